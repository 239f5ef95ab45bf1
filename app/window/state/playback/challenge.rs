//! A student plays the adversary against flawed rules.

use engine::run::{Choice, Moment, Outcome, Recorder, Recording, Robot, Schedule};
use engine::verify::{Answer, Budget, verify_onward};
use engine::{Progress, Setup};

use crate::scenario::Scenario;

/// The name that the branch of an attempt is given.
pub const NAME: &str = "Challenge";
/// A run by hand is searched for a loop while it has no more choices than this.
const LONGEST_LOOPED: usize = 1_000;
const HINT_STATES: usize = 500_000;

/// While it lasts, the start is locked, and only the student's own attempts can be shown.
pub struct Challenge {
    /// The index of the first branch that is an attempt. Earlier ones may give the answer away.
    first_attempt: usize,
    pub hints: usize,
}

impl Challenge {
    /// Begins with the branch on show as the first attempt.
    pub fn begin(scenario: &Scenario) -> Option<Self> {
        Some(Self { first_attempt: scenario.current?, hints: 0 })
    }

    /// A file that was saved during a challenge opens as one. It is known by the name of the branch on show.
    pub fn saved_in(scenario: &Scenario) -> Option<Self> {
        let until_current = &scenario.branches[..=scenario.current?];
        let attempts = until_current.iter().rev().take_while(|branch| branch.name.starts_with(NAME)).count();
        (attempts > 0).then(|| Self { first_attempt: until_current.len() - attempts, hints: 0 })
    }

    /// `None` is the scheduler's own run.
    pub fn is_attempt(&self, branch: Option<usize>) -> bool {
        branch.is_some_and(|index| index >= self.first_attempt)
    }
}

/// `schedule`, with its loop marked if its last step has closed a fair one that does not gather.
pub fn with_loop_closed(setup: &Setup, schedule: Schedule) -> Schedule {
    let replayed = (schedule.choices() <= LONGEST_LOOPED).then(|| Recorder::replay(setup, &schedule).ok());
    let Some(recorder) = replayed.flatten() else { return schedule };
    let recording = recorder.recording();
    let essence = |moment: Moment| -> Vec<_> {
        let of = |robot: &Robot| {
            (
                robot.node,
                robot.color,
                robot.has_crashed,
                robot.pending.map(|next| (next.phase, next.color, next.direction)),
            )
        };
        moment.robots().iter().map(of).collect()
    };
    let end = essence(recording.moment(recording.len()));
    let boundaries = (0..recording.len()).filter(|&time| recording.step_boundary(time) == time);
    let returns: Vec<_> =
        boundaries.enumerate().filter(|&(_, time)| essence(recording.moment(time)) == end).collect();
    let looped = returns.into_iter().rev().find_map(|(first, _)| {
        let mut looped = Schedule::default();
        for (index, step) in schedule.steps().enumerate() {
            if index == first {
                looped.start_loop();
            }
            looped.push(step.iter().copied());
        }
        let outcome = Recorder::replay(setup, &looped).ok()?.recording().outcome();
        matches!(outcome, Some(Outcome::Livelock { .. })).then_some(looped)
    });
    looped.unwrap_or(schedule)
}

/// Whether the adversary can still win after some steps, and how.
pub struct Hint {
    steps: Schedule,
    pub time: usize,
    pub answer: Answer,
}

impl Hint {
    /// A student who has followed the `earlier` hint keeps its plan, which a loop needs in order to close.
    pub fn at(recording: &Recording, time: usize, earlier: Option<Self>, progress: &Progress) -> Self {
        let steps = recording.schedule(time).without_loop();
        let kept = earlier.map(|hint| hint.answer).filter(|answer| {
            matches!(answer, Answer::Fails(plan) if plan.schedule.steps().take(steps.steps().count()).eq(steps.steps()))
        });
        let mut budget = Budget::default();
        budget.max_states = HINT_STATES;
        budget.progress = progress.clone();
        Self { answer: kept.unwrap_or_else(|| verify_onward(recording, time, &budget)), steps, time }
    }

    pub fn next_step(&self) -> Option<&[Choice]> {
        let Answer::Fails(plan) = &self.answer else { return None };
        plan.schedule.steps().nth(self.steps.steps().count())
    }

    pub fn is_about(&self, recording: &Recording, time: usize) -> bool {
        self.time == time && self.steps == recording.schedule(time).without_loop()
    }
}
