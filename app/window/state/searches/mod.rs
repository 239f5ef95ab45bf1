//! The searches over every schedule: one start, a map of starts, a proof, and new rules.

mod kinds;

use engine::Setup;
use engine::classes::{Class, Family, Heights};
use engine::every_range::{self, Claim};
use engine::model::{Model, Reduction};
use engine::verify::{Costs, Failures, Report, Towers, Undecided};
use kinds::Change;
pub use kinds::SearchKind;

use super::permission::Permission;
use crate::grading::Grade;
use crate::scenario::{AlgorithmChoice, ExerciseKind, Scenario};
use crate::sweeps::{Map, Plan};
use crate::window::job::{Job, frame_deadline};
use crate::window::platform::{self, Instant, Running};

use crate::window::tasks::discovery::Discover;
pub use crate::window::tasks::discovery::{Aim, Argument, DiscoveryOptions, DiscoveryRun};
use crate::window::tasks::searches::{
    CheckAnswer, FindCosts, FindFailures, GuessClass, Limits, Prove, ProveEveryRange, SweepMap, Verify,
};

/// Each start of a map that nobody has asked to be thorough gets this many states.
const MAP_STATES: usize = 50_000;
const UNASKED_STATES: usize = 300_000;
const UNASKED_BYTES: usize = 128 << 20;

#[derive(Debug, Clone, Copy)]
pub enum Searching {
    Configure(SearchSettings),
    Start(SearchKind),
    Cancel(SearchKind),
    /// Looks for a small change of the rules that gathers this class.
    Fix(Class),
    /// Looks for any rules that gather the start on show.
    ForTheStart,
    /// Begins the map, with a limit on each start, unless there is one.
    WantMap,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct SearchSettings {
    pub any_towers: bool,
    pub memory_mib: usize,
    /// For the map, the proof and the rule editor alike.
    pub class: Class,
    pub max_span: usize,
    pub heights: Heights,
    pub discovery_options: DiscoveryOptions,
}

impl Searching {
    pub fn needs(self) -> &'static [Permission] {
        match self {
            Self::Start(search) => search.needs(),
            Self::WantMap => SearchKind::Map.needs(),
            Self::Fix(_) | Self::ForTheStart => &[Permission::SeeSolution, Permission::EditRules],
            Self::Configure(_) | Self::Cancel(_) => &[],
        }
    }
}

pub struct Searches {
    ctx: egui::Context,
    pub settings: SearchSettings,
    /// Whether the user has picked the class, which is guessed until then.
    is_class_picked: bool,
    /// The guess may have to try the rules on a few starts.
    class_guess: Job<Class>,
    pub verification: Job<Report>,
    preview: Option<Job<Report>>,
    /// Whether the user asked for the verification, which lifts the small limits.
    pub was_asked: bool,
    pub costs: Job<Result<Option<Costs>, Undecided>>,
    /// It is taken when it ends.
    pub failures: Job<Failures>,
    /// `None` until a panel shows it, and again when it is out of date.
    pub map: Option<Job<Map>>,
    pub proof: Job<Report>,
    pub every_range: Job<(Claim, every_range::Report)>,
    pub discovery: Job<DiscoveryRun>,
    pub discovery_began: Instant,
    /// Whether the start on show is one for which an algorithm can be sought.
    pub can_seek_for_the_start: bool,
    /// Whether the search for the start on show has an end that nobody has acted on.
    awaits_rules_for_the_start: bool,
    pub answer: Job<Grade>,
}

/// Whether one start can be verified for towers of any height.
pub fn has_any_towers(model: Model) -> bool {
    model.allows(Reduction::AnyHeight)
}

impl Searches {
    pub fn new(
        ctx: &egui::Context,
        scenario: &Scenario,
        setup: Option<&Setup>,
        memory_mib: Option<usize>,
    ) -> Self {
        let settings = SearchSettings {
            any_towers: false,
            memory_mib: memory_mib.unwrap_or(platform::USUAL_MEMORY_MIB),
            class: Class::MOdd,
            max_span: 7,
            heights: Heights::UpTo(2),
            discovery_options: DiscoveryOptions::default(),
        };
        let mut searches = Self {
            ctx: ctx.clone(),
            settings,
            is_class_picked: false,
            class_guess: Job::default(),
            verification: Job::default(),
            preview: None,
            was_asked: false,
            costs: Job::default(),
            failures: Job::default(),
            map: None,
            proof: Job::default(),
            every_range: Job::default(),
            discovery: Job::default(),
            discovery_began: Instant::now(),
            can_seek_for_the_start: DiscoveryRun::for_the_start(scenario).is_some(),
            awaits_rules_for_the_start: false,
            answer: Job::default(),
        };
        searches.guess_class(scenario);
        searches.meet_start(setup);
        searches
    }

    pub fn poll(&mut self) {
        for &kind in SearchKind::ALL {
            self.job_mut(kind).poll();
        }
        self.take_class_guess();
    }

    /// The search for rules that gather the start on show.
    pub fn for_the_start(&self) -> Option<&DiscoveryRun> {
        self.discovery.latest().filter(|search| search.aim == Aim::Start)
    }

    /// Drops that search if the start is another now. True once, when it has found rules.
    pub fn follow_search_for_the_start(&mut self, scenario: &Scenario) -> bool {
        let Some(search) = self.for_the_start() else { return false };
        if !search.is_for_the_start_of(scenario) {
            self.discovery = Job::default();
            return false;
        }
        search.found().is_some() && std::mem::take(&mut self.awaits_rules_for_the_start)
    }

    /// The class of the outline of a proof. Automatic's class needs two algorithms, so there it is left to the one that runs.
    pub fn class_to_outline(&self, scenario: &Scenario) -> Option<Class> {
        (scenario.algorithm != AlgorithmChoice::Auto).then_some(self.settings.class)
    }

    /// The verification of the start on show.
    pub fn headline(&self) -> &Job<Report> {
        self.preview.as_ref().unwrap_or(&self.verification)
    }

    /// The task of `kind`, while it runs. During a drag the preview stands for the verification.
    pub fn running(&self, kind: SearchKind) -> Option<&Running> {
        if kind == SearchKind::Verification { self.headline().running() } else { self.job(kind).running() }
    }

    pub fn is_busy(&self) -> bool {
        SearchKind::ALL.iter().any(|&kind| self.running(kind).is_some())
    }

    fn drop_outdated(&mut self, change: Change) {
        for &kind in SearchKind::ALL {
            if kind.is_outdated_by(change) {
                self.job_mut(kind).clear();
            }
        }
    }

    /// Drops what an edit has outdated.
    pub fn follow_edit(&mut self, before: &Scenario, after: &Scenario, setup: Option<&Setup>) {
        let has_other_rules = !before.algorithm.has_the_rules_of(&after.algorithm);
        if has_other_rules {
            self.drop_outdated(Change::Rules);
        }
        if before.model() != after.model() {
            self.drop_outdated(Change::Model);
        }
        if before.phi != after.phi {
            self.drop_outdated(Change::Range);
        }
        let is_typing = before.algorithm.text().is_some() && after.revises_the_algorithm_of(before);
        if has_other_rules && !is_typing && !self.is_class_picked {
            // A first keystroke may leave the copy of a built-in algorithm unreadable.
            let copied =
                if after.algorithm.rules().is_err() { before.builtin(&before.checks()) } else { None };
            self.guess_class(&after.edited(|guessed| {
                guessed.algorithm = copied.map_or(after.algorithm.clone(), AlgorithmChoice::Builtin)
            }));
        }
        if !before.has_the_setup_of(after) {
            self.can_seek_for_the_start = DiscoveryRun::for_the_start(after).is_some();
            self.meet_start(setup);
        }
        let is_mending = matches!(after.exercise_kind(), Some(ExerciseKind::Mend(_)));
        if !is_mending && before.branches != after.branches {
            self.drop_outdated(Change::AnswerRuns);
        }
    }

    pub fn guess_class(&mut self, scenario: &Scenario) {
        self.is_class_picked = false;
        self.drop_outdated(Change::Class);
        self.class_guess = Job::start(&self.ctx, GuessClass(scenario.clone()));
        self.class_guess.collect(frame_deadline(&self.ctx));
        self.take_class_guess();
    }

    fn take_class_guess(&mut self) {
        if let Some(class) = self.class_guess.take()
            && !self.is_class_picked
            && class != self.settings.class
        {
            self.settings.class = class;
            self.drop_outdated(Change::Class);
        }
    }

    /// Shows a map that was swept elsewhere, with the rules and the model that run.
    pub fn adopt(&mut self, map: Map, setup: Option<&Setup>) {
        let Plan { class, max_span, heights, .. } = map.plan;
        self.settings =
            SearchSettings { class, max_span, heights, any_towers: heights == Heights::Any, ..self.settings };
        self.map = Some(Job::done(map));
        self.is_class_picked = true;
        self.meet_start(setup);
    }

    /// Verifies the start that a drop would make, or with `None` forgets it.
    pub fn preview(&mut self, scenario: Option<&Scenario>) {
        self.preview = scenario.map(|scenario| self.verify_unasked(scenario.setup().ok().as_ref()));
    }

    fn meet_start(&mut self, setup: Option<&Setup>) {
        self.drop_outdated(Change::Setup);
        self.was_asked = false;
        self.verification = self.verify_unasked(setup);
    }

    pub(in crate::window) fn limits(&self, max_states: usize) -> Limits {
        Limits { max_states, max_bytes: self.settings.memory_mib.saturating_mul(1 << 20) }
    }

    fn verify_unasked(&self, setup: Option<&Setup>) -> Job<Report> {
        let Some(setup) = setup else { return Job::default() };
        let mut limits = self.limits(UNASKED_STATES);
        limits.max_bytes = limits.max_bytes.min(UNASKED_BYTES);
        let mut job = self.verify(setup.clone(), limits);
        job.collect(frame_deadline(&self.ctx));
        job
    }

    fn verify(&self, setup: Setup, limits: Limits) -> Job<Report> {
        let towers = if self.settings.any_towers && has_any_towers(setup.model()) {
            Towers::Any
        } else {
            Towers::Given
        };
        Job::start(&self.ctx, Verify { setup, towers, limits })
    }

    pub fn apply(&mut self, command: Searching, scenario: &Scenario, setup: Option<&Setup>) {
        match command {
            Searching::Configure(settings) => {
                let before = std::mem::replace(&mut self.settings, settings);
                if before.any_towers != settings.any_towers {
                    self.meet_start(setup);
                }
                if (before.max_span, before.heights) != (settings.max_span, settings.heights) {
                    self.drop_outdated(Change::MapSize);
                }
                if before.class != settings.class {
                    self.drop_outdated(Change::Class);
                    self.is_class_picked = true;
                }
            }
            Searching::Start(search) => self.start(search, scenario, setup),
            Searching::Cancel(search) => self.running(search).into_iter().for_each(Running::cancel),
            Searching::Fix(class) => {
                let colors = setup.map_or(1, |setup| setup.algorithm().rules().colors().len());
                let options = DiscoveryOptions { colors, stays_close: true, ..DiscoveryOptions::default() };
                self.apply(
                    Searching::Configure(SearchSettings {
                        class,
                        discovery_options: options,
                        ..self.settings
                    }),
                    scenario,
                    setup,
                );
                self.start_discovery(
                    DiscoveryRun::new(scenario, class, options).map(DiscoveryRun::for_a_fix),
                );
            }
            Searching::ForTheStart => {
                self.start_discovery(DiscoveryRun::for_the_start(scenario));
                self.awaits_rules_for_the_start = true;
            }
            Searching::WantMap if self.map.is_none() => {
                self.map = Some(self.sweep(scenario, MAP_STATES).unwrap_or_default())
            }
            Searching::WantMap => {}
        }
    }

    fn family(&self, scenario: &Scenario) -> Option<Family> {
        Family::new(self.settings.class, scenario.algorithm.rules().ok()?, scenario.phi).ok()
    }

    /// Does nothing if the scenario lacks what that search needs.
    fn start(&mut self, kind: SearchKind, scenario: &Scenario, setup: Option<&Setup>) {
        let limits = self.limits(usize::MAX);
        let setup = setup.cloned();
        match kind {
            SearchKind::Verification => {
                let Some(setup) = setup else { return };
                self.verification = self.verify(setup, limits);
                self.was_asked = true;
            }
            SearchKind::Preview => self.preview(Some(scenario)),
            SearchKind::Costs => {
                let Some(setup) = setup else { return };
                self.costs = Job::start(&self.ctx, FindCosts { setup, limits });
            }
            SearchKind::Failures => {
                let Some(setup) = setup else { return };
                let limits = self.limits(UNASKED_STATES);
                self.failures = Job::start(&self.ctx, FindFailures { setup, limits });
            }
            SearchKind::ClassGuess => self.guess_class(scenario),
            SearchKind::Map => self.map = Some(self.sweep(scenario, usize::MAX).unwrap_or_default()),
            SearchKind::Proof => {
                let Some(family) = self.family(scenario) else { return };
                let family = family.in_model(scenario.model());
                self.proof = Job::start(&self.ctx, Prove { family, limits });
            }
            SearchKind::EveryRange => {
                let Ok(rules) = scenario.algorithm.rules() else { return };
                let claim = Claim::new(self.settings.class, rules).under(scenario.timing);
                self.every_range = Job::start(&self.ctx, ProveEveryRange { claim, limits });
            }
            SearchKind::Discovery => {
                let SearchSettings { class, discovery_options, .. } = self.settings;
                self.start_discovery(DiscoveryRun::new(scenario, class, discovery_options));
            }
            SearchKind::Answer => {
                let Some(kind) = scenario.exercise_kind() else { return };
                let answer = scenario.on_its_own_start().into_owned();
                self.answer = Job::start(&self.ctx, CheckAnswer { answer, kind, limits });
            }
        }
    }

    fn start_discovery(&mut self, search: Option<DiscoveryRun>) {
        let limits = self.limits(usize::MAX);
        self.discovery =
            search.map_or_else(Job::default, |search| Job::start(&self.ctx, Discover { search, limits }));
        self.discovery_began = Instant::now();
    }

    fn sweep(&self, scenario: &Scenario, max_states: usize) -> Option<Job<Map>> {
        let SearchSettings { max_span, heights, .. } = self.settings;
        let family = self.family(scenario)?;
        let heights = if heights == Heights::Any && !has_any_towers(family.model(scenario.model())) {
            Heights::UpTo(2)
        } else {
            heights
        };
        let plan = Plan::new(scenario, self.settings.class, max_span, heights);
        Some(Job::start(&self.ctx, SweepMap { plan, limits: self.limits(max_states) }))
    }
}
