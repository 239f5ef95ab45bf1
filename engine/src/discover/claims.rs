//! Writes the search's states and steps as the claims of a certificate.
//!
//! The search counts equal robots, and a claim lists them one by one. Nothing here needs to be trusted, because
//! the checker replays each claim.

use checker::{Activation, Claim, Decision, Robot, Track};

use crate::model::{Direction, Light};
use crate::verify::local::{Entry, Local, LocalStep};

/// The robots of a state, each with a number. Steps change them in place, so that they keep their numbers.
pub(super) struct NumberedRobots {
    locals: Vec<Local>,
    track: Track,
}

impl NumberedRobots {
    pub fn of(state: &[Entry], track: Track) -> Self {
        let locals =
            state.iter().flat_map(|&Entry { local, count }| std::iter::repeat_n(local, count as usize));
        Self { locals: locals.collect(), track }
    }

    pub fn list(&self) -> Vec<Robot> {
        let robot = |local: &Local| Robot {
            node: local.node() as i32,
            light: local.light(),
            pending: decision(local.target(), local.direction()),
            has_crashed: local.has_crashed(),
        };
        self.locals.iter().map(robot).collect()
    }

    /// The activations of the robots in the local states that are `chosen`, which look and decide to wait.
    pub fn waits(&self, chosen: impl Fn(Local) -> bool) -> Vec<Activation> {
        let mut activations = Vec::new();
        for (robot, &local) in self.locals.iter().enumerate() {
            if chosen(local) && !local.has_crashed() {
                activations.push(activation(robot, local, local, None, self.track));
            }
        }
        activations
    }

    /// Carries out `step`, and returns its activations. If a crash cuts a Move short, the state after it does
    /// not show that Move, so `move_cut_short` is asked for it.
    pub fn take(
        &mut self,
        step: &[LocalStep],
        mut move_cut_short: impl FnMut(&LocalStep) -> Option<Direction>,
    ) -> Vec<Activation> {
        let mut is_activated = vec![false; self.locals.len()];
        let mut activations = Vec::new();
        for local_step in step {
            let direction = move_cut_short(local_step);
            let mut wanted = local_step.robots();
            for (robot, local) in self.locals.iter_mut().enumerate() {
                if wanted > 0 && *local == local_step.from && !is_activated[robot] {
                    activations.push(activation(
                        robot,
                        local_step.from,
                        local_step.to,
                        direction,
                        self.track,
                    ));
                    *local = local_step.to;
                    is_activated[robot] = true;
                    wanted -= 1;
                }
            }
        }
        activations
    }
}

fn decision(light: Light, direction: Option<Direction>) -> Decision {
    let direction = direction.map(|direction| match direction {
        Direction::Clockwise => checker::Direction::Clockwise,
        Direction::Counterclockwise => checker::Direction::Counterclockwise,
    });
    Decision { light, direction }
}

/// The activation that takes a robot from one local state to another.
fn activation(
    robot: usize,
    from: Local,
    to: Local,
    move_cut_short: Option<Direction>,
    track: Track,
) -> Activation {
    if to.has_crashed() {
        let has_computed = to.light() != from.light();
        return Activation {
            robot,
            decision: has_computed.then(|| decision(to.light(), move_cut_short)),
            crashes: true,
        };
    }
    if !from.is_idle() {
        return Activation { robot, decision: None, crashes: false };
    }
    // Under ASYNC the Move is still pending. In a round it has been made.
    let nodes = match track {
        Track::Line => usize::MAX,
        Track::Ring(nodes) => nodes,
    };
    let mut ways = [Direction::Clockwise, Direction::Counterclockwise].into_iter();
    let direction = ways.find(|way| way.neighbor(from.node(), nodes) == to.node()).or(to.direction());
    Activation { robot, decision: Some(decision(to.target(), direction)), crashes: false }
}

/// An estimate of the memory that a claim holds beyond its own size.
pub(super) fn bytes(claim: &Claim) -> usize {
    match claim {
        Claim::Step(robots, activations) => size_of_val(&robots[..]) + size_of_val(&activations[..]),
        Claim::Cycle(_, steps) => steps.iter().map(|activations| 64 + size_of_val(&activations[..])).sum(),
        _ => 0,
    }
}
