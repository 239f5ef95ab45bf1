//! Verifies what can still happen after a run has begun.

use super::concretize::ConcreteRun;
use super::local::locals_of;
use super::search::{Finding, Search};
use super::systems::{Counted, RingState};
use super::{Answer, Budget, Counterexample, Undecided};
use crate::run::{Choice, Phase, Recording};

/// Whether every fair execution that begins as `recording` does, up to the
/// [step boundary](Recording::step_boundary) of `time`, gathers. A failing run has that beginning.
pub fn verify_onward(recording: &Recording, time: usize, budget: &Budget) -> Answer {
    let setup = recording.setup();
    let moment = recording.moment(recording.step_boundary(time));
    let locals = locals_of(&moment, setup.algorithm());
    let mut search =
        Search::new(Counted::of(setup).with_late_looks()).with_root(&RingState::at(&moment, setup));
    let trace = match search.resume(budget) {
        Ok(Finding::Fails { at, cycle }) => search.trace(at, cycle),
        Ok(Finding::Gathers) => return Answer::Gathers,
        Ok(Finding::Refused { .. }) => return Answer::Undecided(Undecided::Unconfirmed),
        Err(limit) => return Answer::Undecided(limit),
    };
    drop(search);
    let mut beginning = recording.schedule(moment.time()).without_loop();
    // The search takes a Compute that keeps the color as done.
    for (index, robot) in moment.robots().iter().enumerate() {
        if robot
            .pending
            .is_some_and(|pending| pending.phase == Phase::Compute && pending.color == robot.color)
        {
            beginning.push([Choice::new(index, None)]);
        }
    }
    ConcreteRun::of_trace_from(locals.into_iter().map(|local| (local, 1)), &trace, budget)
        .and_then(|run| {
            Counterexample::replayed(setup, &run.after(beginning, setup)?).ok_or(Undecided::Unconfirmed)
        })
        .map_or_else(Answer::Undecided, Answer::Fails)
}
