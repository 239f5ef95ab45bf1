//! Two ends that have met.

use super::end::{self, EndState};
use crate::model::{Direction, Model};
use crate::verify::local::{Entry, Robots};
use crate::verify::systems::{Emit, Refusal, Sets, System};

/// Sets of local states that shift down whenever node 0 is left for good.
pub(super) struct Joined(pub Sets);

/// The left end with all that it knows, and after it the right end's zone.
pub(super) fn join(left: &EndState, right: &EndState, joined: &mut Robots) {
    let last = left.frontier + 2;
    joined.clone_from(&left.robots);
    let zone = right.robots.iter().take_while(|entry| entry.node() < 2);
    joined.extend(zone.map(|entry| Entry::one(entry.local.turned().at(last - entry.node()))));
    joined[left.robots.len()..].sort_unstable();
}

impl System for Joined {
    type State = Robots;

    fn expand(&mut self, state: &Robots, emit: &mut Emit<Robots>) -> Result<(), Refusal> {
        // Cautious robots come back to a node only by a move that is pending already.
        let mut first = state.iter().take_while(|entry| entry.node() == state[0].node());
        if end::has_left_its_node(state)
            && first.all(|entry| entry.local.direction() != Some(Direction::Counterclockwise))
        {
            let _ = emit(&[], &end::shifted(state));
            return Ok(());
        }
        self.0.expand(state, emit)
    }

    fn counts_robots(&self) -> bool {
        false
    }

    fn model(&self) -> Model {
        self.0.model()
    }

    fn memory(&self) -> usize {
        self.0.memory()
    }
}
