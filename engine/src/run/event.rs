//! Events, and the state of one robot.

use crate::model::{Color, Direction, Light};
use crate::rules::{ViewId, ViewTable};

/// One third of a robot's cycle. A cycle that decides on no move ends after Compute.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
pub enum Phase {
    /// Takes the view and fixes the decision.
    Look,
    /// Sets the light.
    Compute,
    /// Hops to a neighboring node.
    Move,
}

/// One phase of one robot, with the decision that it belongs to.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Event {
    /// The robot.
    pub robot: usize,
    /// The phase.
    pub phase: Phase,
    /// The node on which the robot stands before the event.
    pub node: usize,
    /// The index of the rule that decided.
    pub rule: usize,
    /// The robot's color at the Look.
    pub old_color: Color,
    /// The robot's color after the Compute.
    pub color: Color,
    /// The decided move.
    pub direction: Option<Direction>,
    /// Whether others have changed the view since the Look. Only ASYNC has this.
    pub outdated: bool,
    /// Whether the event ends a step: always under ASYNC, else at the end of a round.
    pub ends_step: bool,
    /// Whether the robot stops for good here, in place of a phase. Then `phase` and `rule` mean nothing,
    /// both colors are the light that it keeps, and `direction` is the move that it never makes.
    pub crashes: bool,
}

/// An event in 8 bytes. The rule and the colors follow from the view.
#[derive(Debug, Clone, Copy)]
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct PackedEvent(u64);

const NUMBER_MASK: u64 = (1 << 17) - 1;
const NODE: u32 = 17;
const PHASE: u32 = 34;
const DIRECTION: u32 = 36;
const OUTDATED: u32 = 38;
const ENDS_STEP: u32 = 39;
const VIEW: u32 = 40;

const _: () = {
    use crate::limits::{EVENTS, NODES, ROBOTS};
    assert!(NODES as u64 <= NUMBER_MASK && ROBOTS as u64 <= NUMBER_MASK && EVENTS < 1 << (64 - VIEW));
};

impl PackedEvent {
    pub fn new(robot: usize, phase: Phase, state: &RobotState, outdated: bool) -> Self {
        let direction = state.direction.map_or(0, |direction| direction as u64 + 1);
        Self(
            robot as u64
                | u64::from(state.node) << NODE
                | (phase as u64) << PHASE
                | direction << DIRECTION
                | u64::from(outdated) << OUTDATED
                | u64::from(state.view) << VIEW,
        )
    }

    /// A crash has the spare phase, and the robot's light in place of a view.
    pub fn crash(robot: usize, state: &RobotState) -> Self {
        Self(
            Self::new(robot, Phase::Look, &RobotState { view: state.light.into(), ..*state }, false).0
                | 3 << PHASE,
        )
    }

    pub fn is_crash(self) -> bool {
        self.0 >> PHASE & 3 == 3
    }

    pub fn end_step(&mut self) {
        self.0 |= 1 << ENDS_STEP;
    }

    pub fn robot(self) -> usize {
        (self.0 & NUMBER_MASK) as usize
    }

    pub fn node(self) -> usize {
        (self.0 >> NODE & NUMBER_MASK) as usize
    }

    /// `None` for a crash.
    pub fn phase(self) -> Option<Phase> {
        [Some(Phase::Look), Some(Phase::Compute), Some(Phase::Move), None][(self.0 >> PHASE & 3) as usize]
    }

    pub fn direction(self) -> Option<Direction> {
        match self.0 >> DIRECTION & 3 {
            0 => None,
            1 => Some(Direction::Clockwise),
            _ => Some(Direction::Counterclockwise),
        }
    }

    pub fn view(self) -> ViewId {
        (self.0 >> VIEW) as ViewId
    }

    pub fn ends_step(self) -> bool {
        self.0 >> ENDS_STEP & 1 == 1
    }

    pub fn unpack(self, views: &ViewTable) -> Event {
        let (rule, old_color, color) = if self.is_crash() {
            let color = views.algorithm().palette().color(self.view() as Light);
            (0, color, color)
        } else {
            let decision = views.acted_on(self.view());
            (decision.rule, views.own_color(self.view()), decision.color)
        };
        Event {
            robot: self.robot(),
            phase: self.phase().unwrap_or(Phase::Look),
            node: self.node(),
            rule,
            old_color,
            color,
            crashes: self.is_crash(),
            direction: self.direction(),
            outdated: self.0 >> OUTDATED & 1 == 1,
            ends_step: self.ends_step(),
        }
    }
}

/// One robot between events, in 16 bytes.
#[derive(Debug, Clone, Copy)]
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct RobotState {
    pub node: u32,
    pub light: Light,
    /// The light after the next Compute.
    pub target: Light,
    pub next: Phase,
    pub direction: Option<Direction>,
    /// The view at the last Look.
    pub view: ViewId,
    /// `u32::MAX` once it has crashed.
    pub looked_at: u32,
}

impl RobotState {
    pub fn idle(node: usize, light: Light) -> Self {
        Self {
            node: node as u32,
            light,
            target: light,
            next: Phase::Look,
            direction: None,
            view: 0,
            looked_at: 0,
        }
    }

    pub fn look(&mut self, view: ViewId, target: Light, direction: Option<Direction>, time: usize) {
        *self = Self { next: Phase::Compute, view, target, direction, looked_at: time as u32, ..*self };
    }

    pub fn compute(&mut self) {
        self.light = self.target;
        self.next = if self.direction.is_some() { Phase::Move } else { Phase::Look };
    }

    pub fn hop(&mut self, nodes: usize) {
        if let Some(direction) = self.direction.take() {
            self.node = direction.neighbor(self.node as usize, nodes) as u32;
        }
        self.next = Phase::Look;
    }

    pub fn crash(&mut self) {
        *self = Self { looked_at: u32::MAX, ..Self::idle(self.node as usize, self.light) };
    }

    pub fn has_crashed(&self) -> bool {
        self.looked_at == u32::MAX
    }

    /// All that the robot's future depends on.
    pub fn essence(&self) -> u64 {
        let direction = self.direction.map_or(0, |direction| direction as u64 + 1);
        u64::from(self.node) << 10
            | u64::from(self.light) << 7
            | u64::from(self.target) << 4
            | (if self.has_crashed() { 3 } else { self.next as u64 }) << 2
            | direction
    }
}
