//! Finds the step of a run after which no schedule can gather.

use std::ops::ControlFlow;

use rustc_hash::FxHashSet;

use super::local::{Robots, is_on_one_node, locals_of, merged};
use super::systems::{Counted, RingState, System};
use super::{Budget, Undecided};
use crate::model::Goal;
use crate::run::Recording;

/// An estimate for a state in a set and on the stack, beside its entries.
const BYTES_PER_STATE: usize = 96;

/// The first time at which no schedule can gather any more, however kind the adversary. `None` if some may still do
/// so at the end of `recording`.
///
/// The time is never too early. It can be late for rules that let robots leave a node on which all have met.
pub fn point_of_no_return(recording: &Recording, budget: &Budget) -> Result<Option<usize>, Undecided> {
    let setup = recording.setup();
    if setup.model().goal != Goal::Gather {
        return Err(Undecided::OtherGoal);
    }
    // A kind adversary would crash disabled robots, which the search leaves out.
    if !setup.model().gathers_the_crashed() {
        return Err(Undecided::OtherAdversary);
    }
    let mut search =
        Reachability { system: Counted::of(setup), lost: FxHashSet::default(), states: 0, bytes: 0 };
    let mut may_gather_at = |time| {
        let moment = recording.moment(recording.step_boundary(time));
        search.may_gather(merged(&locals_of(&moment, setup.algorithm())), budget)
    };
    if may_gather_at(recording.len())? {
        return Ok(None);
    }
    // What is lost stays lost, so this is a binary search.
    let mut earliest = 0;
    let mut lost_at = recording.len();
    while earliest < lost_at {
        let middle = earliest.midpoint(lost_at);
        if may_gather_at(middle)? { earliest = middle + 1 } else { lost_at = middle }
    }
    Ok(Some(recording.step_boundary(lost_at)))
}

struct Reachability {
    system: Counted,
    /// The states from which no schedule gathers.
    lost: FxHashSet<Robots>,
    /// Both count what all searches so far have met.
    states: usize,
    bytes: usize,
}

impl Reachability {
    /// It searches depth first, because gathering lies deep.
    fn may_gather(&mut self, root: Robots, budget: &Budget) -> Result<bool, Undecided> {
        let mut met = FxHashSet::from_iter([root.clone()]);
        let mut stack = vec![root];
        while let Some(state) = stack.pop().map(RingState::from) {
            let mut within_budget = Ok(());
            let mut has_step = false;
            let mut has_step_without_move = false;
            let _ = self.system.expand(&state, &mut |step, RingState { robots: next, .. }| {
                has_step = true;
                has_step_without_move |= step
                    .iter()
                    .all(|local_step| !local_step.is_move() && local_step.to.direction().is_none());
                if !self.lost.contains(next) && met.insert(next.to_vec()) {
                    stack.push(next.to_vec());
                    self.bytes += BYTES_PER_STATE + 2 * size_of_val(&next[..]);
                }
                self.states += 1;
                within_budget = if self.states > budget.max_states {
                    Err(Undecided::StateLimit)
                } else {
                    budget.check(self.bytes)
                };
                if within_budget.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
            });
            within_budget?;
            // Every run that gathers for good passes through such a state.
            let is_at_rest = is_on_one_node(&state.robots)
                && state.robots.iter().all(|entry| entry.local.direction().is_none());
            if is_at_rest && (has_step_without_move || !has_step) {
                return Ok(true);
            }
        }
        self.lost.extend(met);
        Ok(false)
    }
}
