//! The search for an algorithm for a class or for one start, or for a fix of the rules that run.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use engine::classes::{Class, StartSet};
use engine::discover::{
    self, Actors, Candidate, Discovery, Eyesight, Moves, Outcome, Question, Scope, SearchProgress,
};
use engine::model::Ring;
use engine::rules::{Algorithm, Builtin, Rules};
use engine::run::{Recorder, Recording};
use engine::verify::{Budget, Undecided};
use engine::{Progress, Setup};
use serde::{Deserialize, Serialize};

use super::searches::Limits;
use crate::scenario::{AlgorithmChoice, Bounds, RuleText, Scenario};
use crate::sweeps::Plan;
use crate::window::platform::{Instant, Task};
use crate::wording::discovery;

/// A fix may add colors up to this many, where there is none without.
const MOST_COLORS_OF_A_FIX: usize = 4;
const MOST_COLORS_FOR_A_START: usize = 3;
/// Ruling out a number of colors can take hours, where one more is found at once.
const TIME_FOR_EACH_NUMBER_OF_COLORS: Duration = Duration::from_secs(20);
const BETWEEN_SAMPLES: Duration = Duration::from_millis(1000);

/// The part of the question that the scenario does not give.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct DiscoveryOptions {
    /// `None` is the set that the rules claim.
    pub class: Option<Class>,
    pub colors: usize,
    pub actors: Actors,
    pub sight: Option<Eyesight>,
    pub stays_close: bool,
    pub seed: u64,
}

impl Default for DiscoveryOptions {
    fn default() -> Self {
        Self { class: None, colors: 3, actors: Actors::Borders, sight: None, stays_close: false, seed: 0 }
    }
}

impl DiscoveryOptions {
    /// For rules that claim nothing, it is the paper's first class.
    pub fn starts(self, scenario: &Scenario) -> StartSet {
        self.class
            .map(StartSet::from)
            .or_else(|| scenario.algorithm.claim())
            .unwrap_or_else(|| Class::MOdd.into())
    }
}

/// What a search is for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Aim {
    /// An algorithm for a set, with the colors that the user has set.
    Class,
    /// A change of the rules that run. It adds colors where fewer are ruled out.
    Fix,
    /// Any algorithm for the start on show. It begins with the fewest colors.
    Start,
}

/// A search with fewer colors, which found nothing.
#[derive(Clone, Serialize, Deserialize)]
pub struct Attempt {
    pub colors: usize,
    /// Otherwise it was undecided.
    pub is_ruled_out: bool,
}

/// An answer that needs no search.
#[derive(Clone, Serialize, Deserialize)]
pub struct Argument {
    /// A start on which the rules that ran fail under FSYNC, if they are of the kind that it speaks of.
    pub lopsided_start: Option<Ring>,
}

/// How a search stands.
#[derive(Clone, Serialize, Deserialize)]
pub struct DiscoveryRun {
    pub question: Question,
    pub aim: Aim,
    /// The rules that ran when it began.
    pub algorithm: AlgorithmChoice,
    /// Why the question could not be asked.
    pub refusal: Option<String>,
    pub attempts: Vec<Attempt>,
    pub argument: Option<Argument>,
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
    /// For a set that is no class, [`Discover`] lists the starts.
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
        Some(Self::begin(question, Aim::Class, scenario))
    }

    /// `None` if the start is too large to ask about, or has no robot.
    pub fn for_the_start(scenario: &Scenario) -> Option<Self> {
        let colors = scenario.ring.colors().iter().count();
        let mut question = Question::new(Scope::new(scenario.phi, colors, Class::All).ok()?);
        question.starts = vec![Ring::clone(&scenario.ring)];
        question.scope.model = scenario.model();
        question.scope.actors = Actors::Everyone;
        question.scope.moves = Moves::Any;
        question.check().ok()?;
        Some(Self::begin(question, Aim::Start, scenario))
    }

    fn begin(question: Question, aim: Aim, scenario: &Scenario) -> Self {
        Self {
            question,
            aim,
            algorithm: scenario.algorithm.clone(),
            refusal: None,
            attempts: Vec::new(),
            argument: None,
            proposals: 0,
            starts: 0,
            sample: None,
            outcome: None,
            diff: None,
        }
    }

    /// Whether it asks about the start of `scenario`, in its model.
    pub fn is_for_the_start_of(&self, scenario: &Scenario) -> bool {
        let scope = self.question.scope;
        self.question.starts.first() == Some(&*scenario.ring)
            && (scope.phi, scope.model) == (scenario.phi, scenario.model())
    }

    /// Whether an edit has changed what it was asked about: the range, the model, or the rules that it mends.
    pub fn is_outdated(&self, scenario: &Scenario) -> bool {
        let scope = self.question.scope;
        (scope.phi, scope.model) != (scenario.phi, scenario.model())
            || (self.question.from.is_some() && !self.algorithm.has_the_rules_of(&scenario.algorithm))
    }

    /// Whether `scenario` runs the rules of the outcome. They may have got a name, and a comment before them.
    pub fn is_in_use(&self, scenario: &Scenario) -> bool {
        let (Some(found), Some(running)) = (self.rules(), scenario.algorithm.text()) else { return false };
        running.with_name("").ends_with(&*RuleText::from(found.text()).with_name(""))
    }

    /// The rules that are found and proved.
    pub fn found(&self) -> Option<&Rules> {
        match &self.outcome.as_ref()?.discovery {
            Discovery::Found(rules) => Some(rules),
            _ => None,
        }
    }

    /// What the outcome offers to run.
    pub fn rules(&self) -> Option<&Rules> {
        match &self.outcome.as_ref()?.discovery {
            Discovery::Found(rules) | Discovery::Undecided(_, Some(Candidate { rules, .. })) => Some(rules),
            _ => None,
        }
    }

    fn lopsided_start(&self, budget: &Budget) -> Option<Ring> {
        // The automatic choice is Algorithm 2 for every start with M even.
        let rules = self.algorithm.rules().ok()?.unwrap_or_else(|| Builtin::OddOccupied.rules());
        let algorithm = Algorithm::new(rules, self.question.scope.phi).ok()?;
        Some(discover::lopsided_failure(&algorithm, budget).ok()?.ring)
    }

    /// One search, with the colors of the question.
    fn search(&self, budget: &Budget, report: &(dyn Fn(Self) + Sync)) -> Option<Outcome> {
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
        let mut budget = budget.clone();
        if self.aim == Aim::Start {
            budget.deadline = Some(Instant::now() + TIME_FOR_EACH_NUMBER_OF_COLORS);
        }
        discover::discover(&self.question, &budget, &watch).ok()
    }

    fn goes_on_after(&self, discovery: &Discovery) -> bool {
        let colors = self.question.scope.colors;
        match (self.aim, discovery) {
            (_, Discovery::Found(_) | Discovery::Undecided(Undecided::Cancelled, _)) => false,
            (Aim::Start, _) => colors < MOST_COLORS_FOR_A_START,
            // One more color would give a set with any colors more starts.
            (Aim::Fix, Discovery::None(_)) => {
                colors < MOST_COLORS_OF_A_FIX
                    && !self.question.set.as_ref().is_some_and(|set| set.starts.has_any_colors())
            }
            _ => false,
        }
    }

    fn run(mut self, budget: &Budget, report: &(dyn Fn(Self) + Sync)) {
        if self.question.is_ruled_out_by_argument() {
            self.argument = Some(Argument { lopsided_start: self.lopsided_start(budget) });
            return report(self);
        }
        let mut outcome = loop {
            let Some(outcome) = self.search(budget, report) else { return };
            if !self.goes_on_after(&outcome.discovery) {
                break outcome;
            }
            let is_ruled_out = matches!(outcome.discovery, Discovery::None(_));
            // What rules out some colors rules out fewer too.
            if is_ruled_out {
                self.attempts.clear();
            }
            self.attempts.push(Attempt { colors: self.question.scope.colors, is_ruled_out });
            self.question.scope.colors += 1;
        };
        if matches!(outcome.discovery, Discovery::None(_)) {
            self.attempts.clear();
        }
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

/// A set that takes the place of the class of a search, as far as the map of `scenario` goes.
#[derive(Serialize, Deserialize)]
pub struct Within {
    pub scenario: Scenario,
    pub starts: StartSet,
    pub bounds: Option<Bounds>,
}

#[derive(Serialize, Deserialize)]
pub struct Discover {
    pub search: DiscoveryRun,
    pub within: Option<Within>,
    pub limits: Limits,
}

impl Task for Discover {
    type Report = DiscoveryRun;

    fn run(self, progress: &Progress, report: &(dyn Fn(Self::Report) + Sync)) {
        let mut search = self.search;
        if let Some(Within { scenario, starts, bounds }) = self.within {
            let Plan { starts, bounds, .. } = Plan::within(&scenario, starts, bounds);
            match search.question.clone().within(starts, bounds.max_size, bounds.max_tower().unwrap_or(1)) {
                Ok(question) => search.question = question,
                Err(error) => return report(DiscoveryRun { refusal: Some(error.to_string()), ..search }),
            }
        }
        search.run(&self.limits.budget(progress), report);
    }
}
