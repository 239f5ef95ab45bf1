//! The searches over every schedule, and over every view.

use engine::classes::{self, Family, StartSet};
use engine::discover::{Certificate, Scope};
use engine::every_range::{self, Claim};
use engine::model::Ring;
use engine::rules::{Algorithm, Lints};
use engine::verify::{self, Answer, Budget, Failures, Report, Towers, Undecided};
use engine::{Progress, Setup};
use serde::{Deserialize, Serialize};

use crate::costs::{self, CostPlot, CostRow};
use crate::grading::{self, Grade};
use crate::scenario::{Bounds, ExerciseKind, Scenario};
use crate::sweeps::{Map, Plan};
use crate::window::platform::Task;
use crate::wording::{Statement, discovery};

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
    pub scenario: Scenario,
    pub limits: Limits,
}

impl Task for FindCosts {
    type Report = Vec<CostRow>;

    fn run(self, progress: &Progress, report: &(dyn Fn(Self::Report) + Sync)) {
        costs::table(&self.scenario, &self.limits.budget(progress), report);
    }
}

/// Reports the plot as it grows.
#[derive(Serialize, Deserialize)]
pub struct PlotCosts {
    pub scenario: Scenario,
    pub starts: StartSet,
    /// `None` takes the usual ones.
    pub bounds: Option<Bounds>,
    pub limits: Limits,
}

impl Task for PlotCosts {
    type Report = CostPlot;

    fn run(self, progress: &Progress, report: &(dyn Fn(Self::Report) + Sync)) {
        report(CostPlot::sweep(
            &self.scenario,
            self.starts,
            self.bounds,
            &self.limits.budget(progress),
            report,
        ));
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

/// Tries the strongest proof first.
#[derive(Serialize, Deserialize)]
pub struct Prove {
    /// `None` in a model that the proof for every φ does not know.
    pub claim: Option<Claim>,
    pub family: Family,
    pub limits: Limits,
}

#[derive(Serialize, Deserialize)]
pub struct Proof {
    pub every_range: Option<(Claim, every_range::Report)>,
    /// For the range of the scenario. `None` if the rules are proved for every range.
    pub every_ring: Option<Report>,
}

impl Proof {
    /// Why nothing is known for the range of the scenario.
    pub fn doubt(&self) -> Option<Undecided> {
        match self.every_ring.as_ref()?.answer {
            Answer::Undecided(why) => Some(why),
            _ => None,
        }
    }
}

impl Task for Prove {
    type Report = Proof;

    fn run(self, progress: &Progress, report: &(dyn Fn(Self::Report) + Sync)) {
        let budget = self.limits.budget(progress);
        let every_range = self.claim.map(|claim| {
            let result = every_range::prove(&claim, &budget);
            (claim, result)
        });
        let is_proved = every_range.as_ref().is_some_and(|(_, result)| result.answer == Answer::Gathers);
        report(Proof {
            every_range,
            every_ring: (!is_proved).then(|| classes::prove(&self.family, &budget)),
        });
    }
}

/// Reports the map as it grows.
#[derive(Serialize, Deserialize)]
pub struct SweepMap {
    pub scenario: Scenario,
    pub starts: StartSet,
    /// `None` takes the usual ones.
    pub bounds: Option<Bounds>,
    pub limits: Limits,
}

impl Task for SweepMap {
    type Report = Map;

    fn run(self, progress: &Progress, report: &(dyn Fn(Self::Report) + Sync)) {
        let plan = Plan::within(&self.scenario, self.starts, self.bounds);
        if let Ok(map) = Map::sweep(plan, &self.limits.budget(progress), report) {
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
        report(grading::grade(&self.answer, &self.kind, &self.answer, &self.limits.budget(progress)));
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
        report(grading::flaw_of(&self.exercise, &self.kind, &self.limits.budget(progress)));
    }
}

#[derive(Serialize, Deserialize)]
pub struct CheckCertificate {
    pub certificate: Certificate,
    pub limits: Limits,
}

/// What the check of a certificate has found.
#[derive(Serialize, Deserialize)]
pub struct Soundness {
    pub statement: Statement,
    pub starts: Vec<Ring>,
    pub scope: Scope,
}

impl Task for CheckCertificate {
    type Report = Soundness;

    fn run(self, progress: &Progress, report: &(dyn Fn(Self::Report) + Sync)) {
        let certificate = &self.certificate;
        let statement = discovery::soundness(certificate, &certificate.check(&self.limits.budget(progress)));
        report(Soundness { statement, starts: certificate.starts(), scope: certificate.scope() });
    }
}
