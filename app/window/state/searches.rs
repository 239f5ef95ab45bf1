//! The searches over every schedule: one start, a map of starts, and a proof.

use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::sync::Arc;
use std::time::{Duration, Instant};

use engine::Progress;
use engine::Setup;
use engine::classes::{self, Class, Family, Heights, Sweep, SweptStart, Totals};
use engine::model::Timing;
use engine::verify::{self, Answer, Budget, Costs, Report, Towers, Undecided};

use crate::scenario::Scenario;
use crate::window::job::Job;

/// A start with no more sets of equal robots, and no more robots, is verified unasked.
const SMALL_GROUPS: usize = 32;
const SMALL_ROBOTS: usize = 500;
/// Each start of a map that nobody has asked to be thorough gets this many states.
const MAP_STATES: usize = 50_000;
const UNASKED_STATES: usize = 300_000;
const UNASKED_BYTES: usize = 128 << 20;
/// A cell of the map lists at most this many starts.
const LISTED: usize = 100;
const REPORT_EVERY: Duration = Duration::from_millis(80);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct SearchSettings {
    pub any_towers: bool,
    pub memory_mib: usize,
    pub map: MapSettings,
    pub proof_class: Class,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct MapSettings {
    pub class: Class,
    pub max_span: usize,
    pub heights: Heights,
}

impl Default for SearchSettings {
    fn default() -> Self {
        let map = MapSettings { class: Class::All, max_span: 7, heights: Heights::UpTo(2) };
        Self {
            any_towers: false,
            memory_mib: Budget::default().max_bytes >> 20,
            map,
            proof_class: Class::MOdd,
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Search {
    Verification,
    Costs,
    Map,
    Proof,
}

#[derive(Clone, Default)]
pub struct Cell {
    pub totals: Totals,
    /// Failures first, then undecided starts; within each, the fewest robots first.
    pub starts: Vec<Arc<SweptStart>>,
}

#[derive(Clone, Default)]
pub struct Map {
    /// By M and O.
    pub cells: BTreeMap<(usize, usize), Cell>,
    pub totals: Totals,
    pub expected: Option<usize>,
    pub is_whole: bool,
}

impl Map {
    fn add(&mut self, start: SweptStart) {
        let rank = |start: &SweptStart| {
            (!matches!(start.answer, Answer::Fails(_)), start.answer == Answer::Gathers, start.ring.robots())
        };
        let cell = self.cells.entry((start.m, start.o)).or_default();
        self.totals.add(&start.answer);
        cell.totals.add(&start.answer);
        let place = cell.starts.partition_point(|known| rank(known) <= rank(&start));
        cell.starts.insert(place, Arc::new(start));
        cell.starts.truncate(LISTED);
    }

    pub fn smallest_failure(&self) -> Option<&SweptStart> {
        self.cells.values().find(|cell| cell.totals.fails > 0).map(|cell| &*cell.starts[0])
    }
}

#[derive(Default)]
pub struct Searches {
    pub settings: SearchSettings,
    pub verification: Job<Report>,
    /// Whether the user asked for the verification, which lifts the small limits.
    pub was_asked: bool,
    pub costs: Job<Result<Option<Costs>, Undecided>>,
    /// `None` until a panel shows it, and again when it is out of date.
    pub map: Option<Job<Map>>,
    pub proof: Job<(Report, Family)>,
}

fn budget(max_states: usize, max_bytes: usize, progress: &Progress) -> Budget {
    let mut budget = Budget::default();
    (budget.max_states, budget.max_bytes, budget.progress) = (max_states, max_bytes, progress.clone());
    budget
}

fn family(scenario: &Scenario, class: Class) -> Option<Family> {
    Family::new(class, scenario.algorithm.rules().ok()?, scenario.phi).ok()
}

impl Searches {
    pub fn poll(&mut self) {
        self.verification.poll();
        self.costs.poll();
        self.map.iter_mut().for_each(Job::poll);
        self.proof.poll();
    }

    /// The progress of `search`, while it runs.
    pub fn running(&self, search: Search) -> Option<&Progress> {
        match search {
            Search::Verification => self.verification.running(),
            Search::Costs => self.costs.running(),
            Search::Map => self.map.as_ref()?.running(),
            Search::Proof => self.proof.running(),
        }
    }

    /// Drops what was known of the start before, and verifies this one if it is small.
    pub fn meet_start(&mut self, ctx: &egui::Context, setup: Option<&Setup>) {
        (self.verification, self.costs, self.was_asked) = (Job::default(), Job::default(), false);
        if let Some(setup) = setup.filter(|setup| {
            setup.ring().robots() <= SMALL_ROBOTS && setup.ring().groups().nth(SMALL_GROUPS).is_none()
        }) {
            self.verify(ctx, setup.clone(), UNASKED_STATES, UNASKED_BYTES.min(self.max_bytes()));
            self.verification.collect(Duration::from_millis(4));
        }
    }

    fn max_bytes(&self) -> usize {
        self.settings.memory_mib.saturating_mul(1 << 20)
    }

    fn verify(&mut self, ctx: &egui::Context, setup: Setup, max_states: usize, max_bytes: usize) {
        let towers = if self.settings.any_towers && setup.timing() == Timing::Async {
            Towers::Any
        } else {
            Towers::Given
        };
        self.verification = Job::start(ctx, move |progress| {
            verify::verify(&setup, towers, &budget(max_states, max_bytes, progress))
        });
    }

    pub fn start(&mut self, ctx: &egui::Context, search: Search, scenario: &Scenario, setup: Option<&Setup>) {
        let max_bytes = self.max_bytes();
        match (search, setup.cloned()) {
            (Search::Verification, Some(setup)) => {
                self.verify(ctx, setup, usize::MAX, max_bytes);
                self.was_asked = true;
            }
            (Search::Costs, Some(setup)) => {
                self.costs = Job::start(ctx, move |progress| {
                    verify::costs(&setup, &budget(usize::MAX, max_bytes, progress))
                })
            }
            (Search::Map, _) => self.map = Some(self.sweep(ctx, scenario, usize::MAX).unwrap_or_default()),
            (Search::Proof, _) => {
                let Some(family) = family(scenario, self.settings.proof_class) else { return };
                self.proof = Job::start(ctx, move |progress| {
                    (classes::prove(&family, &budget(usize::MAX, max_bytes, progress)), family)
                });
            }
            (_, None) => {}
        }
    }

    pub fn want_map(&mut self, ctx: &egui::Context, scenario: &Scenario) {
        self.map =
            self.map.take().or_else(|| Some(self.sweep(ctx, scenario, MAP_STATES).unwrap_or_default()));
    }

    fn sweep(&self, ctx: &egui::Context, scenario: &Scenario, max_states: usize) -> Option<Job<Map>> {
        let (MapSettings { class, max_span, heights }, max_bytes) = (self.settings.map, self.max_bytes());
        let sweep = Sweep::new(family(scenario, class)?, max_span, heights, scenario.timing).ok()?;
        Some(Job::stream(ctx, move |progress, report| {
            let (mut map, mut reported) =
                (Map { expected: sweep.count(100_000), ..Map::default() }, Instant::now());
            map.totals = sweep.run(&budget(max_states, max_bytes, progress), |start| {
                let is_first_failure = map.totals.fails == 0 && matches!(start.answer, Answer::Fails(_));
                map.add(start);
                if is_first_failure || reported.elapsed() >= REPORT_EVERY {
                    report(map.clone());
                    reported = Instant::now();
                }
                ControlFlow::Continue(())
            });
            report(Map { is_whole: !progress.is_cancelled(), ..map });
        }))
    }
}
