//! Hints for a student who plays the adversary.

use engine::Progress;
use engine::run::{Choice, Recording, Schedule};
use engine::verify::{Answer, Budget, verify_onward};
use serde::{Deserialize, Serialize};

use super::recording::SharedRun;
use crate::window::platform::Task;

const HINT_STATES: usize = 500_000;

#[derive(Serialize, Deserialize)]
pub struct FindHint {
    pub run: SharedRun,
    pub time: usize,
    pub earlier: Option<Hint>,
}

impl Task for FindHint {
    type Report = Hint;

    fn run(self, progress: &Progress, report: &(dyn Fn(Self::Report) + Sync)) {
        report(Hint::at(&self.run.into_recording(), self.time, self.earlier, progress));
    }
}

/// Whether the adversary can still win after some steps, and how.
#[derive(Serialize, Deserialize)]
pub struct Hint {
    steps: Schedule,
    pub time: usize,
    pub answer: Answer,
}

impl Hint {
    /// A student who has followed the `earlier` hint keeps its plan, which a loop needs in order to close.
    fn at(recording: &Recording, time: usize, earlier: Option<Self>, progress: &Progress) -> Self {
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
