//! The document: all that a scenario file holds, and nothing of how it is being looked at.

mod algorithms;
mod bounds;
pub mod examples;
mod exercise;
mod keyword;
mod read;
mod ron_text;
mod rule_text;
mod schedule_text;
mod write;

use std::sync::Arc;

pub use algorithms::{AlgorithmChoice, OtherAlgorithm};
pub use bounds::{Bounds, ChosenBounds};
use engine::TextError;
use engine::checks::Checks;
use engine::classes::StartSet;
use engine::model::{Goal, Model, Ring, Timing, Tower};
use engine::rules::{Algorithm, Builtin};
use engine::run::{Recorder, Schedule, ScheduleError, Scheduler};
use engine::{Setup, SetupError};
pub use exercise::{ATTEMPT, Exercise, ExerciseKind};
pub use keyword::{Keyword, named_class};
pub use read::Source;
pub use ron_text::has_comments;
pub use rule_text::RuleText;
use serde::{Deserialize, Serialize};

/// The newest format that this release reads.
pub const VERSION: u32 = 4;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Scenario {
    pub title: String,
    pub notes: String,
    pub ring: Arc<Ring>,
    pub phi: usize,
    /// The algorithm that runs. The `branches` are its runs.
    pub algorithm: AlgorithmChoice,
    pub timing: Timing,
    pub goal: Goal,
    pub crashes: bool,
    /// Unless it is 0, `crashes` is false.
    pub max_crashes: usize,
    pub scheduler: Scheduler,
    pub seed: u64,
    pub branches: Vec<Branch>,
    /// The branch that is shown, or `None` for the scheduler's own run.
    pub current: Option<usize>,
    pub other_algorithms: Vec<OtherAlgorithm>,
    pub bounds: Option<ChosenBounds>,
    pub exercise: Option<Exercise>,
}

/// A run that is stored as its choices.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Branch {
    pub name: String,
    pub schedule: Arc<Schedule>,
    /// In order of time.
    pub bookmarks: Vec<Bookmark>,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Bookmark {
    pub time: usize,
    pub name: String,
}

/// Why a scenario cannot run yet. It still saves and opens.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum Unfinished {
    #[error("in the rules, {0}")]
    Rules(#[from] TextError),
    #[error(transparent)]
    Start(#[from] SetupError),
}

impl Scenario {
    pub fn new(ring: Ring, phi: usize) -> Self {
        Self {
            title: String::new(),
            notes: String::new(),
            ring: Arc::new(ring),
            phi,
            algorithm: AlgorithmChoice::Auto,
            timing: Timing::default(),
            goal: Goal::default(),
            crashes: false,
            max_crashes: 0,
            scheduler: Scheduler::default(),
            seed: 0,
            branches: Vec::new(),
            current: None,
            other_algorithms: Vec::new(),
            bounds: None,
            exercise: None,
        }
    }

    pub fn blank() -> Self {
        Self::new(Ring::new(vec![Tower::default(); 10]).expect("ten nodes are within the limits"), 2)
    }

    /// Whether the goal and the crashes are the paper's.
    pub fn has_the_papers_model(&self) -> bool {
        self.model() == self.timing.into()
    }

    /// Whether robots count is left to the rules.
    pub fn model(&self) -> Model {
        let mut model = Model::from(self.timing);
        model.goal = self.goal;
        model.crashes = self.crashes;
        model.max_crashes = self.max_crashes;
        model
    }

    pub fn set_model(&mut self, model: Model) {
        self.timing = model.timing;
        self.goal = model.goal;
        self.crashes = model.crashes;
        self.max_crashes = model.max_crashes;
    }

    /// The bounds that the user has chosen, if they suit `starts`.
    pub fn bounds_for(&self, starts: &StartSet) -> Option<Bounds> {
        self.bounds?.of(starts)
    }

    pub fn checks(&self) -> Checks {
        let mut model = self.model();
        model.counts = matches!(self.algorithm, AlgorithmChoice::Custom(_))
            && self.bound_algorithm().is_ok_and(|algorithm| algorithm.counts());
        Checks::in_model(&self.ring, self.phi, model)
    }

    /// The built-in algorithm that runs on a start with these `checks`, unless the rules are the user's.
    pub fn builtin(&self, checks: &Checks) -> Option<Builtin> {
        match self.algorithm {
            AlgorithmChoice::Auto => Some(Builtin::for_span(checks.m())),
            AlgorithmChoice::Builtin(builtin) => Some(builtin),
            AlgorithmChoice::Custom(_) => None,
        }
    }

    pub fn bound_algorithm(&self) -> Result<Algorithm, TextError> {
        let rules = self.algorithm.rules()?.unwrap_or_else(|| {
            Builtin::for_span(Checks::in_model(&self.ring, self.phi, Model::default()).m()).rules()
        });
        Algorithm::new(rules, self.phi)
    }

    pub fn setup(&self) -> Result<Setup, Unfinished> {
        Ok(Setup::new(Ring::clone(&self.ring), self.bound_algorithm()?, self.timing)?.in_model(self.model()))
    }

    /// Whether the two have the same ring, range and model, whatever runs on them.
    pub fn has_the_start_of(&self, other: &Self) -> bool {
        (&self.ring, self.phi, self.model()) == (&other.ring, other.phi, other.model())
    }

    /// Whether the schedules of one scenario mean the same in the other.
    pub fn has_the_setup_of(&self, other: &Self) -> bool {
        self.has_the_start_of(other) && self.algorithm.has_the_rules_of(&other.algorithm)
    }

    /// Whether the two differ in nothing but the branches that are on show.
    pub fn has_the_work_of(&self, other: &Self) -> bool {
        let work = |scenario: &Self| {
            let mut work = Self { current: None, ..scenario.clone() };
            work.other_algorithms.iter_mut().for_each(|other| other.current = None);
            work
        };
        work(self) == work(other)
    }

    /// A changed copy. Branches cannot outlive the start and the rules that they were recorded with.
    pub fn edited(&self, change: impl FnOnce(&mut Self)) -> Self {
        let mut edited = self.clone();
        change(&mut edited);
        if !edited.has_the_setup_of(self) {
            edited.branches = Vec::new();
            edited.current = None;
        }
        if !edited.has_the_start_of(self) {
            for other in &mut edited.other_algorithms {
                other.branches = Vec::new();
                other.current = None;
            }
            edited.tidy_other_algorithms();
        }
        edited
    }

    pub fn branch(&self) -> Option<&Branch> {
        self.branches.get(self.current?)
    }

    /// The scheduler that makes the run on show, unless that is a branch.
    pub fn active_scheduler(&self) -> Option<Scheduler> {
        self.current.is_none().then_some(self.scheduler)
    }

    pub fn branch_mut(&mut self) -> Option<&mut Branch> {
        self.branches.get_mut(self.current?)
    }

    pub fn bookmarks(&self) -> &[Bookmark] {
        self.branch().map_or(&[], |branch| &branch.bookmarks)
    }

    pub fn bookmarks_until(&self, time: usize) -> Vec<Bookmark> {
        self.bookmarks().iter().filter(|bookmark| bookmark.time <= time).cloned().collect()
    }

    /// The scenario with `schedule` on show as a branch. If that starts from another `ring`, the other branches go.
    pub fn with_run(&self, name: &str, ring: &Ring, schedule: &Schedule) -> Self {
        let mut scenario = self.edited(|scenario| scenario.ring = Arc::new(ring.clone()));
        scenario.show_branch(name, schedule.clone(), Vec::new());
        scenario
    }

    /// Makes the branch with this `schedule` the current one. It is added unless the scenario has it.
    pub fn show_branch(&mut self, name: &str, schedule: Schedule, bookmarks: Vec<Bookmark>) {
        self.current = self.branches.iter().position(|branch| *branch.schedule == schedule);
        if self.current.is_none() {
            self.add_branch(name, schedule, bookmarks);
        }
    }

    /// Adds a branch, and makes it the current one.
    pub fn add_branch(&mut self, name: &str, schedule: Schedule, bookmarks: Vec<Bookmark>) {
        let numbered = (2..).map(|number| format!("{name} {number}"));
        let mut names = [name.to_owned()].into_iter().chain(numbered);
        let name =
            names.find(|name| self.branches.iter().all(|branch| branch.name != *name)).unwrap_or_default();
        self.current = Some(self.branches.len());
        self.branches.push(Branch { name, schedule: Arc::new(schedule), bookmarks });
    }

    /// A recorder at the end of the current branch, if there is one, with the scheduler ready to go on.
    pub fn recorder(&self, setup: &Setup) -> Result<Recorder, ScheduleError> {
        let recorder = match self.branch() {
            Some(branch) => Recorder::replay(setup, &branch.schedule)?,
            None => Recorder::new(setup),
        };
        Ok(recorder.scheduled_by(self.scheduler, self.seed))
    }
}
