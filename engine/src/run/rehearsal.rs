//! The simulator's phases, for robots whose decisions are dictated and not looked up.

use super::event::{Phase, RobotState};
use super::field::Field;
use crate::model::{Direction, Light, Lights};

/// Where a robot stands, its light, and the light and the move that it has decided on, and whether it has crashed.
pub(crate) type Stance = (usize, Light, Light, Option<Direction>, bool);

pub(crate) struct Rehearsal {
    robots: Vec<RobotState>,
    nodes: usize,
    phi: usize,
}

impl Rehearsal {
    pub fn new(stances: impl Iterator<Item = Stance>, nodes: usize, phi: usize) -> Self {
        let mut rehearsal = Self { robots: Vec::new(), nodes, phi };
        for (robot, (node, light, target, direction, has_crashed)) in stances.enumerate() {
            rehearsal.robots.push(RobotState::idle(node, light));
            if has_crashed { rehearsal.crash(robot) } else { rehearsal.look(robot, target, direction) }
        }
        rehearsal
    }

    pub fn stances(&self) -> impl Iterator<Item = Stance> + '_ {
        self.robots.iter().map(|robot| {
            (robot.node as usize, robot.light, robot.target, robot.direction, robot.has_crashed())
        })
    }

    pub fn is_idle(&self, robot: usize) -> bool {
        self.robots[robot].next == Phase::Look
    }

    /// The nodes that each robot sees now.
    pub fn views(&self) -> Vec<Vec<Lights>> {
        let field = Field::new(self.nodes, self.phi, false, &self.robots);
        self.robots.iter().map(|robot| field.sight(robot.node as usize, robot.light).nodes.to_vec()).collect()
    }

    /// A Compute that keeps the color follows at once.
    pub fn look(&mut self, robot: usize, target: Light, direction: Option<Direction>) {
        self.robots[robot].look(0, target, direction, 0);
        if self.robots[robot].light == target {
            self.robots[robot].compute();
        }
    }

    pub fn crash(&mut self, robot: usize) {
        self.robots[robot].crash();
    }

    /// The next phase of a robot that is not idle.
    pub fn go_on(&mut self, robot: usize) {
        match self.robots[robot].next {
            Phase::Compute => self.robots[robot].compute(),
            Phase::Look | Phase::Move => self.robots[robot].hop(self.nodes),
        }
    }
}
