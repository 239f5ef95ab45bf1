//! The step functions that the searches explore.

mod counted;
mod ring_state;
mod rulebook;
mod sets;

use std::ops::ControlFlow;

pub(crate) use counted::Counted;
pub(crate) use ring_state::RingState;
pub(crate) use rulebook::{Lookup, Policy, Rulebook, deciding_rule};
pub(crate) use sets::Sets;

use super::local::{Entry, Local, LocalStep, Robots, is_on_one_node};
use super::packed::State;
use crate::model::Model;

/// Receives each step from a state, and the state that it leads to.
///
/// A step without local steps is *silent*. It only changes how the state is written, and a real run
/// has finitely many, so it is part of no cycle.
pub(crate) type Emit<'a, T> = dyn FnMut(&[LocalStep], &T) -> ControlFlow<()> + 'a;

/// The state lies outside what the system can stand for.
pub(crate) struct Refusal;

pub(crate) trait System: Send {
    type State: State;

    /// Emits the successors of `state`, always in the same order.
    fn expand(&mut self, state: &Self::State, emit: &mut Emit<Self::State>) -> Result<(), Refusal>;

    /// Whether states hold real counts, and not just which local states are present.
    fn counts_robots(&self) -> bool;

    fn model(&self) -> Model;

    /// The bytes of its caches.
    fn memory(&self) -> usize;

    /// The size of the ring, for the goals that depend on it.
    fn nodes(&self) -> usize {
        0
    }

    /// Whether a run that stays in `state` has not failed.
    fn may_rest_in(&self, state: &Self::State) -> bool {
        is_on_one_node(state.robots())
    }
}

/// The count of `local`, which is 0 if it was not there.
fn place(robots: &mut Robots, local: Local) -> &mut u32 {
    let index = robots.partition_point(|entry| entry.local < local);
    if robots.get(index).is_none_or(|entry| entry.local != local) {
        robots.insert(index, Entry { local, count: 0 });
    }
    &mut robots[index].count
}
