//! The searches over every schedule, and over every view.

use engine::classes::{self, Class, Family};
use engine::every_range::{self, Claim};
use engine::rules::{Algorithm, Lints};
use engine::verify::{self, Answer, Budget, Costs, Failures, Report, Towers, Undecided};
use engine::{Progress, Setup};
use serde::{Deserialize, Serialize};

use crate::grading::{self, Grade};
use crate::scenario::{ExerciseKind, Scenario};
use crate::sweeps::{Map, Plan, class_guess};
use crate::window::platform::Task;

/// A failure is shortened if that takes no more states than this, on a small start.
const SHORTEST_STATES: usize = 30_000;
const OTHER_FAILURES: usize = 8;

/// The part of a [`Budget`] that the window sets.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Limits {
    pub max_states: usize,
    pub max_bytes: usize,
}

impl Limits {
    pub(super) fn budget(self, progress: &Progress) -> Budget {
        let mut budget = Budget::default();
        budget.max_states = self.max_states;
        budget.max_bytes = self.max_bytes;
        budget.progress = progress.clone();
        budget
    }
}

#[derive(Serialize, Deserialize)]
pub struct Verify {
    pub setup: Setup,
    pub towers: Towers,
    pub limits: Limits,
}

impl Task for Verify {
    type Report = Report;

    fn run(self, progress: &Progress, report: &(dyn Fn(Self::Report) + Sync)) {
        let Self { setup, towers, limits } = self;
        let mut result = verify::verify(&setup, towers, &limits.budget(progress));
        if let Answer::Fails(example) = &mut result.answer
            && example.ring == *setup.ring()
        {
            let max_states = SHORTEST_STATES / setup.ring().groups().count().div_ceil(8);
            let mut found =
                verify::shortest_failures(&setup, 1, &Limits { max_states, ..limits }.budget(progress));
            if found.limit.is_none()
                && let Some(shortest) = found.examples.pop()
            {
                *example = shortest;
            }
        }
        report(result);
    }
}

#[derive(Serialize, Deserialize)]
pub struct FindCosts {
    pub setup: Setup,
    pub limits: Limits,
}

impl Task for FindCosts {
    type Report = Result<Option<Costs>, Undecided>;

    fn run(self, progress: &Progress, report: &(dyn Fn(Self::Report) + Sync)) {
        report(verify::costs(&self.setup, &self.limits.budget(progress)));
    }
}

/// Finds failures that end in different ways.
#[derive(Serialize, Deserialize)]
pub struct FindFailures {
    pub setup: Setup,
    pub limits: Limits,
}

impl Task for FindFailures {
    type Report = Failures;

    fn run(self, progress: &Progress, report: &(dyn Fn(Self::Report) + Sync)) {
        report(verify::shortest_failures(&self.setup, OTHER_FAILURES, &self.limits.budget(progress)));
    }
}

#[derive(Serialize, Deserialize)]
pub struct Prove {
    pub family: Family,
    pub limits: Limits,
}

impl Task for Prove {
    type Report = Report;

    fn run(self, progress: &Progress, report: &(dyn Fn(Self::Report) + Sync)) {
        report(classes::prove(&self.family, &self.limits.budget(progress)));
    }
}

/// Reports the map as it grows.
#[derive(Serialize, Deserialize)]
pub struct SweepMap {
    pub plan: Plan,
    pub limits: Limits,
}

impl Task for SweepMap {
    type Report = Map;

    fn run(self, progress: &Progress, report: &(dyn Fn(Self::Report) + Sync)) {
        if let Ok(map) = Map::sweep(self.plan, &self.limits.budget(progress), report) {
            report(map);
        }
    }
}

#[derive(Serialize, Deserialize)]
pub struct Lint(pub Algorithm);

impl Task for Lint {
    type Report = Lints;

    fn run(self, _: &Progress, report: &(dyn Fn(Self::Report) + Sync)) {
        report(Lints::of(&self.0));
    }
}

/// Grades an exercise as the student has left it.
#[derive(Serialize, Deserialize)]
pub struct CheckAnswer {
    pub answer: Scenario,
    pub kind: ExerciseKind,
    pub limits: Limits,
}

impl Task for CheckAnswer {
    type Report = Grade;

    fn run(self, progress: &Progress, report: &(dyn Fn(Self::Report) + Sync)) {
        report(grading::grade(&self.answer, self.kind, &self.answer, &self.limits.budget(progress)));
    }
}

/// Finds out whether an exercise is fit to be set.
#[derive(Serialize, Deserialize)]
pub struct CheckExercise {
    pub exercise: Scenario,
    pub kind: ExerciseKind,
    pub limits: Limits,
}

impl Task for CheckExercise {
    type Report = Option<String>;

    fn run(self, progress: &Progress, report: &(dyn Fn(Self::Report) + Sync)) {
        report(grading::flaw_of(&self.exercise, self.kind, &self.limits.budget(progress)));
    }
}

#[derive(Serialize, Deserialize)]
pub struct ProveEveryRange {
    pub claim: Claim,
    pub limits: Limits,
}

impl Task for ProveEveryRange {
    type Report = (Claim, every_range::Report);

    fn run(self, progress: &Progress, report: &(dyn Fn(Self::Report) + Sync)) {
        let result = every_range::prove(&self.claim, &self.limits.budget(progress));
        report((self.claim, result));
    }
}

#[derive(Serialize, Deserialize)]
pub struct GuessClass(pub Scenario);

impl Task for GuessClass {
    type Report = Class;

    fn run(self, progress: &Progress, report: &(dyn Fn(Self::Report) + Sync)) {
        report(class_guess::guess(&self.0, progress));
    }
}
