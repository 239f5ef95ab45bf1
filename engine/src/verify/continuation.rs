//! Verifies what can still happen after a run has begun.

use super::graph::Graph;
use super::local::{locals_of, merged};
use super::realize::Cast;
use super::search::{Finding, search};
use super::systems::Counted;
use super::{Answer, Budget, Counterexample, Undecided};
use crate::run::{Choice, Phase, Recording};

/// Whether every fair execution that begins as `recording` does, up to the
/// [step boundary](Recording::step_boundary) of `time`, gathers. A failing run has that beginning.
pub fn verify_onward(recording: &Recording, time: usize, budget: &Budget) -> Answer {
    let (setup, moment) = (recording.setup(), recording.moment(recording.step_boundary(time)));
    let (locals, mut graph) = (locals_of(&moment, setup.algorithm()), Graph::default());
    let finding = match graph.add_root(&merged(&locals), budget) {
        Ok(_) => search(&mut graph, &mut Counted::new(setup), budget),
        Err(limit) => Finding::Limit(limit),
    };
    let (stem, cycle) = match finding {
        Finding::Gathers => return Answer::Gathers,
        Finding::Limit(limit) => return Answer::Undecided(limit),
        Finding::Refused { .. } => return Answer::Undecided(Undecided::Unconfirmed),
        Finding::Fails { stem, cycle, .. } => (stem, cycle),
    };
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
    Cast::perform_from(locals.into_iter().map(|local| (local, 1)), &stem, &cycle)
        .and_then(|cast| Counterexample::replayed(setup, &cast.after(beginning, setup)?))
        .map_or(Answer::Undecided(Undecided::Unconfirmed), Answer::Fails)
}
