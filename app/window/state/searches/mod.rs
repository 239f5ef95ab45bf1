//! The searches over every schedule: one start, a map of starts, a proof, and new rules.

mod kinds;

use engine::Setup;
use engine::checks::{Checks, Verdict};
use engine::classes::{Class, Heights, StartSet};
use engine::discover::{Actors, Certificate};
use engine::every_range::Claim;
use engine::model::{Model, Reduction};
use engine::rules::{Algorithm, Builtin};
use engine::verify::{Failures, Report, Towers};
use kinds::Change;
pub use kinds::SearchKind;

use super::permission::Permission;
use crate::costs::{CostPlot, CostRow};
use crate::grading::Grade;
use crate::scenario::{Bounds, Scenario};
use crate::sweeps::{self, Map};
use crate::window::job::{Job, frame_deadline};
use crate::window::platform::{self, Instant, Running};
pub use crate::window::tasks::discovery::{Aim, Argument, DiscoveryOptions, DiscoveryRun};
use crate::window::tasks::discovery::{Discover, Within};
use crate::window::tasks::searches::{
    CheckAnswer, CheckCertificate, FindCosts, FindFailures, Limits, PlotCosts, Prove, SweepMap, Verify,
};
pub use crate::window::tasks::searches::{Proof, Soundness};
use crate::wording::results;

/// Each start of a map that nobody has asked to be thorough gets this many states.
const MAP_STATES: usize = 50_000;
const UNASKED_STATES: usize = 300_000;
const UNASKED_BYTES: usize = 128 << 20;

#[derive(Debug, Clone, Copy)]
pub enum Searching {
    Configure(SearchSettings),
    Start(SearchKind),
    Cancel(SearchKind),
    /// Looks for a small change of the rules that gathers this class or, without one, the set that they claim.
    Fix(Option<Class>),
    /// Looks for any rules that gather the start on show.
    ForTheStart,
    /// Begins a search that a panel shows unasked, with a small limit on each start, unless it is up to date.
    Want(SearchKind),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct SearchSettings {
    pub any_towers: bool,
    pub memory_mib: usize,
    pub discovery_options: DiscoveryOptions,
}

impl Searching {
    pub fn needs(self) -> &'static [Permission] {
        match self {
            Self::Start(search) | Self::Want(search) => search.needs(),
            Self::Fix(_) | Self::ForTheStart => &[Permission::SeeSolution, Permission::EditRules],
            Self::Configure(_) | Self::Cancel(_) => &[],
        }
    }
}

pub struct Searches {
    ctx: egui::Context,
    pub settings: SearchSettings,
    /// The set of a sweep that was opened, in place of the claim.
    pub opened_set: Option<StartSet>,
    /// The bounds of a sweep that was opened, until the user chooses others.
    opened_bounds: Option<Bounds>,
    pub verification: Job<Report>,
    preview: Option<Job<Report>>,
    /// Whether the user asked for the verification, which lifts the small limits.
    pub was_asked: bool,
    /// Like the map, these two are `None` until a panel shows them.
    pub costs: Option<Job<Vec<CostRow>>>,
    pub cost_plot: Option<Job<CostPlot>>,
    /// It is taken when it ends.
    pub failures: Job<Failures>,
    /// `None` until a panel shows it, and again when it is out of date.
    pub map: Option<Job<Map>>,
    pub proof: Job<Proof>,
    /// Whether a thorough sweep is to follow if that proof does not apply.
    awaits_proof: bool,
    pub open_start: Job<Report>,
    opened_certificate: Option<Certificate>,
    pub certificate: Job<Soundness>,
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

/// The start under `compare-halves`, if it is an all-White span that the paper leaves open, and other rules run.
fn with_compare_halves(setup: &Setup) -> Option<Setup> {
    let phi = setup.algorithm().phi();
    let mut model = setup.model();
    model.counts = false;
    let checks = Checks::in_model(setup.ring(), phi, model);
    let rules = Builtin::CompareHalves.rules();
    let is_open = checks.verdict() == Verdict::Open && checks.all_white() && checks.span.is_some();
    if !is_open || model != setup.timing().into() || rules.text() == setup.algorithm().rules().text() {
        return None;
    }
    Setup::new(setup.ring().clone(), Algorithm::new(rules, phi).ok()?, setup.timing()).ok()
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
            discovery_options: DiscoveryOptions::default(),
        };
        let mut searches = Self {
            ctx: ctx.clone(),
            settings,
            opened_set: None,
            opened_bounds: None,
            verification: Job::default(),
            preview: None,
            was_asked: false,
            costs: None,
            cost_plot: None,
            failures: Job::default(),
            map: None,
            proof: Job::default(),
            awaits_proof: false,
            open_start: Job::default(),
            opened_certificate: None,
            certificate: Job::default(),
            discovery: Job::default(),
            discovery_began: Instant::now(),
            can_seek_for_the_start: DiscoveryRun::for_the_start(scenario).is_some(),
            awaits_rules_for_the_start: false,
            answer: Job::default(),
        };
        searches.meet_start(setup);
        searches
    }

    pub fn poll(&mut self) {
        for &kind in SearchKind::ALL {
            self.job_mut(kind).poll();
        }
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

    /// The starts of the map and the proof.
    pub fn starts(&self, scenario: &Scenario) -> Option<StartSet> {
        self.opened_set.clone().or_else(|| scenario.algorithm.claim())
    }

    /// The bounds of the map. `None` takes the usual ones for the set.
    pub fn bounds(&self, scenario: &Scenario) -> Option<Bounds> {
        self.opened_bounds.or(scenario.bounds_for(&self.starts(scenario)?))
    }

    /// Where no proof applies, a sweep is the strongest check that is left.
    pub fn follow_proof(&mut self, scenario: &Scenario) {
        if self.proof.is_running() || !std::mem::take(&mut self.awaits_proof) {
            return;
        }
        let is_swept = self.map.as_ref().and_then(Job::latest).is_some_and(Map::is_decided);
        if self.proof.latest().and_then(Proof::doubt).is_some_and(results::is_beyond_proofs) && !is_swept {
            self.start(SearchKind::Map, scenario, None);
        }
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
        if before.own_algorithms() != after.own_algorithms() {
            self.drop_outdated(Change::Algorithms);
        }
        if before.model() != after.model() {
            self.drop_outdated(Change::Model);
        }
        if before.phi != after.phi {
            self.drop_outdated(Change::Range);
        }
        let claims = [before, after].map(|scenario| scenario.algorithm.claim());
        if claims[0] != claims[1] || (has_other_rules && self.opened_set.is_some()) {
            self.opened_set = None;
            self.opened_bounds = None;
            self.drop_outdated(Change::Claim);
            // Without a claim nothing was plotted.
            self.cost_plot.take_if(|job| job.latest().is_none());
        }
        if before.bounds != after.bounds {
            self.opened_bounds = None;
            self.drop_outdated(Change::MapSize);
        }
        if !before.has_the_setup_of(after) {
            self.can_seek_for_the_start = DiscoveryRun::for_the_start(after).is_some();
            self.meet_start(setup);
        }
        if !after.is_to_be_mended() && before.branches != after.branches {
            self.drop_outdated(Change::AnswerRuns);
        }
    }

    /// Shows a map that was swept elsewhere, with the rules and the model that run.
    pub fn adopt(&mut self, map: Map, setup: Option<&Setup>) {
        self.opened_bounds = Some(map.plan.bounds);
        self.settings.any_towers = map.plan.bounds.heights == Heights::Any;
        self.opened_set = Some(map.plan.starts.clone())
            .filter(|set| map.plan.scenario.algorithm.claim().as_ref() != Some(set));
        self.map = Some(Job::done(map));
        self.meet_start(setup);
    }

    pub fn check_certificate(&mut self, certificate: Certificate, scenario: &Scenario) {
        self.opened_certificate = Some(certificate);
        self.start(SearchKind::Certificate, scenario, None);
    }

    /// Verifies the start that a drop would make, or with `None` forgets it.
    pub fn preview(&mut self, scenario: Option<&Scenario>) {
        self.preview = scenario.map(|scenario| self.verify_unasked(scenario.setup().ok().as_ref()));
    }

    fn meet_start(&mut self, setup: Option<&Setup>) {
        self.drop_outdated(Change::Setup);
        self.was_asked = false;
        self.verification = self.verify_unasked(setup);
        self.verify_open_start(setup);
    }

    fn verify_open_start(&mut self, setup: Option<&Setup>) {
        let Some(setup) = setup.and_then(with_compare_halves) else { return };
        self.open_start =
            Job::start(&self.ctx, Verify { setup, towers: Towers::Given, limits: self.unasked_limits() });
    }

    fn unasked_limits(&self) -> Limits {
        let limits = self.limits(UNASKED_STATES);
        Limits { max_bytes: limits.max_bytes.min(UNASKED_BYTES), ..limits }
    }

    pub(in crate::window) fn limits(&self, max_states: usize) -> Limits {
        Limits { max_states, max_bytes: self.settings.memory_mib.saturating_mul(1 << 20) }
    }

    fn verify_unasked(&self, setup: Option<&Setup>) -> Job<Report> {
        let Some(setup) = setup else { return Job::default() };
        let mut job = self.verify(setup.clone(), self.unasked_limits());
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
            }
            Searching::Start(search) => self.start(search, scenario, setup),
            Searching::Cancel(search) => self.running(search).into_iter().for_each(Running::cancel),
            Searching::Fix(class) => {
                let colors = setup.map_or(1, |setup| setup.algorithm().rules().colors().len());
                let mut options =
                    DiscoveryOptions { class, colors, stays_close: true, ..DiscoveryOptions::default() };
                // A class needs a proof, and so rules in which only borders act.
                if class.is_none() && scenario.algorithm.claim().is_some_and(|claim| claim.class().is_none())
                {
                    options.actors = Actors::Everyone;
                }
                self.settings.discovery_options = options;
                self.discover_for_a_set(scenario, Aim::Fix);
            }
            Searching::ForTheStart => {
                self.start_discovery(DiscoveryRun::for_the_start(scenario), None);
                self.awaits_rules_for_the_start = true;
            }
            Searching::Want(SearchKind::Map) if self.map.is_none() => {
                self.map = Some(self.sweep(scenario, MAP_STATES).unwrap_or_default())
            }
            Searching::Want(SearchKind::Costs) if self.costs.is_none() => {
                self.find_costs(scenario, UNASKED_STATES)
            }
            Searching::Want(SearchKind::CostPlot) if !self.has_the_plot_of(scenario) => {
                self.plot_costs(scenario, 2 * MAP_STATES)
            }
            Searching::Want(_) => {}
        }
    }

    fn find_costs(&mut self, scenario: &Scenario, max_states: usize) {
        let task = FindCosts { scenario: scenario.clone(), limits: self.limits(max_states) };
        self.costs = Some(Job::start(&self.ctx, task));
    }

    fn has_the_plot_of(&self, scenario: &Scenario) -> bool {
        let is_of_the_claim = |plot: &CostPlot| Some(&plot.plan.starts) == self.starts(scenario).as_ref();
        self.cost_plot.as_ref().is_some_and(|job| job.latest().is_none_or(is_of_the_claim))
    }

    fn plot_costs(&mut self, scenario: &Scenario, max_states: usize) {
        let Some(starts) = self.starts(scenario) else {
            self.cost_plot = Some(Job::default());
            return;
        };
        let (bounds, limits) = (self.bounds(scenario), self.limits(max_states));
        self.cost_plot =
            Some(Job::start(&self.ctx, PlotCosts { scenario: scenario.clone(), starts, bounds, limits }));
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
            SearchKind::Costs => self.find_costs(scenario, usize::MAX),
            SearchKind::CostPlot => self.plot_costs(scenario, usize::MAX),
            SearchKind::Failures => {
                let Some(setup) = setup else { return };
                let limits = self.limits(UNASKED_STATES);
                self.failures = Job::start(&self.ctx, FindFailures { setup, limits });
            }
            SearchKind::OpenStart => self.verify_open_start(setup.as_ref()),
            SearchKind::Map => self.map = Some(self.sweep(scenario, usize::MAX).unwrap_or_default()),
            SearchKind::Proof => {
                let Some(starts) = self.starts(scenario) else { return };
                let (Ok(family), Ok(rules)) = (sweeps::family(scenario, &starts), scenario.algorithm.rules())
                else {
                    return;
                };
                let claim = scenario
                    .has_the_papers_model()
                    .then(|| Claim::of_set(starts, rules).under(scenario.timing));
                self.proof = Job::start(&self.ctx, Prove { claim, family, limits });
                self.awaits_proof = true;
            }
            SearchKind::Discovery => self.discover_for_a_set(scenario, Aim::Class),
            SearchKind::Certificate => {
                let Some(certificate) = self.opened_certificate.clone() else { return };
                self.certificate = Job::start(&self.ctx, CheckCertificate { certificate, limits });
            }
            SearchKind::Answer => {
                let Some(kind) = scenario.exercise_kind().cloned() else { return };
                let answer = scenario.on_its_own_start().into_owned();
                self.answer = Job::start(&self.ctx, CheckAnswer { answer, kind, limits });
            }
        }
    }

    fn discover_for_a_set(&mut self, scenario: &Scenario, aim: Aim) {
        let options = self.settings.discovery_options;
        let starts = options.starts(scenario);
        let bounds = scenario.bounds_for(&starts);
        let class = starts.class();
        let search = DiscoveryRun::new(scenario, class.unwrap_or(Class::All), options);
        let within =
            class.is_none().then(|| Within { scenario: sweeps::without_start(scenario), starts, bounds });
        self.start_discovery(search.map(|search| DiscoveryRun { aim, ..search }), within);
    }

    fn start_discovery(&mut self, search: Option<DiscoveryRun>, within: Option<Within>) {
        let limits = self.limits(usize::MAX);
        self.discovery = search
            .map_or_else(Job::default, |search| Job::start(&self.ctx, Discover { search, within, limits }));
        self.discovery_began = Instant::now();
        self.certificate = Job::default();
    }

    fn sweep(&self, scenario: &Scenario, max_states: usize) -> Option<Job<Map>> {
        let task = SweepMap {
            scenario: sweeps::without_start(scenario),
            starts: self.starts(scenario)?,
            bounds: self.bounds(scenario),
            limits: self.limits(max_states),
        };
        Some(Job::start(&self.ctx, task))
    }
}
