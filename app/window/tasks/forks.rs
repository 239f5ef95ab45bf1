//! Where the other branches part from the run on show.

use engine::run::{Recorder, Recording, Schedule};
use serde::{Deserialize, Serialize};

use crate::scenario::Scenario;

pub const BY_HAND: &str = "By hand";
const MOST_FORKS: usize = 50;

#[derive(Clone, Serialize, Deserialize)]
pub struct Fork {
    /// `None` is the scheduler's own run.
    pub branch: Option<usize>,
    pub time: usize,
}

/// In order of time.
pub fn of(scenario: &Scenario, recording: &Recording) -> Vec<Fork> {
    if scenario.branches.is_empty() {
        return Vec::new();
    }
    let shown = recording.schedule(recording.len());
    let fork = |branch, other: &Schedule| {
        let shared = shown.steps().zip(other.steps()).take_while(|(own, other)| own == other).count();
        let mut ends = (1..).zip(recording.events(0..recording.len())).filter(|(_, event)| event.ends_step);
        Fork { branch, time: shared.checked_sub(1).and_then(|last| ends.nth(last)).map_or(0, |end| end.0) }
    };
    let others = scenario.branches.iter().enumerate().filter(|(index, _)| Some(*index) != scenario.current);
    let mut forks: Vec<Fork> =
        others.take(MOST_FORKS).map(|(index, other)| fork(Some(index), &other.schedule)).collect();
    if scenario.branch().is_some_and(|branch| branch.name.starts_with(BY_HAND)) {
        let scheduled = Recorder::new(recording.setup()).scheduled_by(scenario.scheduler, scenario.seed);
        forks.push(fork(None, &scheduled.limited_to(recording.len()).finish().schedule(usize::MAX)));
    }
    forks.sort_by_key(|fork| fork.time);
    forks
}
