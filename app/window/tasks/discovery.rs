//! The search for an algorithm, or for a fix of the rules that run.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use engine::classes::Class;
use engine::discover::{
    self, Actors, Candidate, Discovery, Eyesight, Outcome, Question, Scope, SearchProgress,
};
use engine::rules::{Algorithm, Rules};
use engine::run::{Recorder, Recording};
use engine::verify::Budget;
use engine::{Progress, Setup};
use serde::{Deserialize, Serialize};

use super::searches::Limits;
use crate::scenario::Scenario;
use crate::window::platform::{Instant, Task};
use crate::wording::discovery;

/// A fix may add colors up to this many, where there is none without.
const MOST_COLORS_OF_A_FIX: usize = 4;
const BETWEEN_SAMPLES: Duration = Duration::from_millis(1000);

/// The part of the question that the scenario and the class picker do not give.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct DiscoveryOptions {
    pub colors: usize,
    pub actors: Actors,
    pub sight: Option<Eyesight>,
    pub stays_close: bool,
    pub seed: u64,
}

impl Default for DiscoveryOptions {
    fn default() -> Self {
        Self { colors: 3, actors: Actors::Borders, sight: None, stays_close: false, seed: 0 }
    }
}

/// How a search stands.
#[derive(Clone, Serialize, Deserialize)]
pub struct DiscoveryRun {
    pub question: Question,
    pub is_fix: bool,

    pub proposals: usize,
    pub starts: usize,
    /// How a table that was tried of late fails.
    pub sample: Option<Arc<Recording>>,
    pub outcome: Option<Arc<Outcome>>,
    /// How the rules of the outcome differ from those that it began with.
    pub diff: Option<String>,
}

/// The failure that a search last showed, and when it took that.
#[derive(Default)]
struct Sampled {
    at: Option<Instant>,
    failure: Option<Arc<Recording>>,
}

fn failure_of(candidate: &Candidate, scope: Scope) -> Option<Arc<Recording>> {
    let failure = candidate.failure.as_ref()?;
    let setup = Setup::new(
        failure.ring.clone(),
        Algorithm::new(candidate.rules.clone(), scope.phi).ok()?,
        scope.model.timing,
    )
    .ok()?;
    Some(Arc::new(
        Recorder::replay(&setup.in_model(scope.model), &failure.schedule).ok()?.recording().clone(),
    ))
}

impl DiscoveryRun {
    pub fn new(scenario: &Scenario, class: Class, options: DiscoveryOptions) -> Option<Self> {
        let mut question = Question::new(Scope::new(scenario.phi, options.colors, class).ok()?);
        question.scope.model = scenario.model();
        question.scope.actors = options.actors;
        question.scope.sight = options.sight.unwrap_or(Eyesight::Full);
        question.seed = options.seed;
        question.begins_simple = options.sight.is_none();
        if options.stays_close
            && let Ok(algorithm) = scenario.bound_algorithm()
        {
            question.from = Some(algorithm.rules().clone());
        }
        Some(Self {
            question,
            is_fix: false,

            proposals: 0,
            starts: 0,
            sample: None,
            outcome: None,
            diff: None,
        })
    }

    /// A search for a fix goes on with more colors if it finds none.
    pub fn for_a_fix(self) -> Self {
        Self { is_fix: true, ..self }
    }

    /// What the outcome offers to run.
    pub fn rules(&self) -> Option<&Rules> {
        match &self.outcome.as_ref()?.discovery {
            Discovery::Found(rules) | Discovery::Undecided(_, Some(Candidate { rules, .. })) => Some(rules),
            _ => None,
        }
    }

    fn run(mut self, budget: &Budget, report: &(dyn Fn(Self) + Sync)) {
        let mut outcome = loop {
            report(self.clone());
            let sampled = Mutex::new(Sampled::default());
            let watch = |progress: &SearchProgress| {
                let Ok(mut sampled) = sampled.lock() else { return };
                if sampled.at.is_none_or(|at| at.elapsed() >= BETWEEN_SAMPLES) {
                    sampled.at = Some(Instant::now());
                    sampled.failure =
                        progress.latest().and_then(|latest| failure_of(&latest, self.question.scope));
                }
                report(Self {
                    proposals: progress.proposals,
                    starts: progress.starts,
                    sample: sampled.failure.clone(),
                    ..self.clone()
                });
            };
            let Ok(outcome) = discover::discover(&self.question, budget, &watch) else { return };
            if !(self.is_fix
                && matches!(outcome.discovery, Discovery::None(_))
                && self.question.scope.colors < MOST_COLORS_OF_A_FIX)
            {
                break outcome;
            }
            self.question.scope.colors += 1;
        };
        discovery::drop_old_claims(&mut outcome, self.question.from.as_ref());
        if let Discovery::Undecided(_, Some(candidate)) = &outcome.discovery {
            self.sample = failure_of(candidate, self.question.scope);
        }
        self.outcome = Some(Arc::new(outcome));
        self.diff =
            self.question.from.as_ref().zip(self.rules()).and_then(|(old, new)| discovery::diff(old, new));
        report(self);
    }
}

#[derive(Serialize, Deserialize)]
pub struct Discover {
    pub search: DiscoveryRun,
    pub limits: Limits,
}

impl Task for Discover {
    type Report = DiscoveryRun;

    fn run(self, progress: &Progress, report: &(dyn Fn(Self::Report) + Sync)) {
        self.search.run(&self.limits.budget(progress), report);
    }
}
