//! Two ends that have met.

use super::end;
use crate::model::{Direction, Model};
use crate::verify::local::Entry;
use crate::verify::systems::{Emit, Refusal, Sets, System};

/// Sets of local states that shift down whenever node 0 is left for good.
pub(super) struct Joined(pub Sets);

/// The left end with all that it knows, and after it the right end's zone.
pub(super) fn join(left: &[Entry], right: &[Entry], state: &mut Vec<Entry>) {
    let last = end::frontier(left) + 2;
    state.clear();
    state.extend(end::robots(left));
    let zone = right.iter().take_while(|entry| entry.0.node() < 2);
    state.extend(zone.map(|entry| (entry.0.turned().at(last - entry.0.node()), 1)));
    state[left.len() - 1..].sort_unstable();
}

impl System for Joined {
    fn expand(&mut self, state: &[Entry], emit: &mut Emit) -> Result<(), Refusal> {
        // Cautious robots come back to a node only by a move that is pending already.
        let mut first = state.iter().take_while(|entry| entry.0.node() == state[0].0.node());
        if end::has_left_its_node(state)
            && first.all(|entry| entry.0.direction() != Some(Direction::Counterclockwise))
        {
            let _ = end::shift(state, emit);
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
