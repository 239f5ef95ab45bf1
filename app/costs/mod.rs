//! What algorithms cost: on one start as a table, and over a set of starts as a plot.

mod plot;

use std::sync::Arc;

use engine::Setup;
use engine::model::Goal;
use engine::run::{Analysis, Cost, Outcome, Recorder, Schedule, Scheduler};
use engine::verify::{self, Answer, Budget, Costs, Towers, Undecided};
pub use plot::{Axis, CostPlot, Curve, Point};
use serde::{Deserialize, Serialize};

use crate::causes;
use crate::scenario::{AlgorithmChoice, Keyword, Scenario};

/// Where a search is out of reach, each of these schedulers makes runs, until they have this many events in all.
const SAMPLERS: [Scheduler; 3] = [Scheduler::RoundRobin, Scheduler::Stale, Scheduler::Random];
const SAMPLED_SEEDS: u64 = 8;
const SAMPLED_EVENTS: usize = 2_000_000;

/// A run, and what it costs.
#[derive(Clone, Serialize, Deserialize)]
pub struct Case {
    pub value: usize,
    pub schedule: Arc<Schedule>,
}

/// The best and the worst run for one cost.
#[derive(Clone, Serialize, Deserialize)]
pub struct Extremes {
    pub fewest: Case,
    /// `None` if there is no bound.
    pub most: Option<Case>,
    /// Otherwise they are only the best and the worst of some runs.
    pub is_exact: bool,
}

#[derive(Clone, Serialize, Deserialize)]
pub enum Measured {
    Known {
        /// In the order of [`Cost::ALL`]. One is `None` if neither a search nor a run has ended.
        extremes: Vec<Option<Extremes>>,
        gathering_nodes: Vec<usize>,
    },
    /// Some run misses the goal.
    Fails,
    /// Why, as a clause.
    CannotRun(String),
}

impl Measured {
    pub fn of(setup: &Setup, budget: &Budget) -> Self {
        // This finds a failure far sooner than the search for costs does.
        if let Answer::Fails(_) = verify::verify(setup, Towers::Given, budget).answer {
            return Self::Fails;
        }
        match verify::costs(setup, budget).transpose() {
            Some(searched) => Self::with_samples(setup, searched, budget),
            None => Self::Fails,
        }
    }

    /// Runs stand in for what the search has not found.
    fn with_samples(setup: &Setup, searched: Result<Costs, Undecided>, budget: &Budget) -> Self {
        let exact = |&cost: &Cost| {
            let range = searched.as_ref().ok()?.range(cost).ok()?.clone();
            let case = |extreme: verify::Extreme| Case {
                value: extreme.value,
                schedule: Arc::new(extreme.schedule),
            };
            Some(Extremes { fewest: case(range.fewest), most: range.most.map(case), is_exact: true })
        };
        let mut extremes = Vec::from_iter(Cost::ALL.iter().map(exact));
        let mut events_left = if extremes.iter().any(Option::is_none) { SAMPLED_EVENTS } else { 0 };
        let samples = (0..SAMPLED_SEEDS).flat_map(|seed| SAMPLERS.map(|scheduler| (scheduler, seed)));
        for (scheduler, seed) in
            samples.filter(|&(scheduler, seed)| seed == 0 || scheduler != Scheduler::RoundRobin)
        {
            if events_left == 0 {
                break;
            }
            let run = Recorder::new(setup).scheduled_by(scheduler, seed).limited_to(events_left).finish();
            events_left -= run.len();
            match (run.outcome(), Analysis::of(&run, &budget.progress)) {
                (Some(Outcome::Stuck | Outcome::Livelock { .. }), _) => return Self::Fails,
                (Some(outcome), Some(analysis)) if outcome.is_success() => {
                    let schedule = Arc::new(run.schedule(run.len()));
                    for (known, &cost) in extremes.iter_mut().zip(Cost::ALL) {
                        add_sample(known, Case { value: analysis.cost(cost), schedule: schedule.clone() });
                    }
                }
                _ => break,
            }
        }
        Self::Known {
            extremes,
            gathering_nodes: searched.map(|costs| costs.gathering_nodes).unwrap_or_default(),
        }
    }

    /// Whether a longer search could tell more.
    pub fn is_inexact(&self) -> bool {
        let Self::Known { extremes, .. } = self else { return false };
        extremes.iter().any(|known| known.as_ref().is_none_or(|known| !known.is_exact))
    }
}

fn add_sample(known: &mut Option<Extremes>, case: Case) {
    match known {
        None => *known = Some(Extremes { fewest: case.clone(), most: Some(case), is_exact: false }),
        Some(known) if known.is_exact => {}
        Some(known) if case.value < known.fewest.value => known.fewest = case,
        Some(known) => known.most = known.most.take().filter(|most| most.value >= case.value).or(Some(case)),
    }
}

/// A patrol never ends.
pub fn has_costs(goal: Goal) -> bool {
    goal != Goal::Patrol
}

/// The algorithm that runs, the user's others, and then the built-in ones for which `is_fit` holds.
fn contenders(
    scenario: &Scenario,
    running: AlgorithmChoice,
    is_fit: impl Fn(&AlgorithmChoice) -> bool,
) -> Vec<AlgorithmChoice> {
    let own = scenario.own_algorithms().into_iter().map(|text| AlgorithmChoice::Custom(text.clone()));
    let built_in = AlgorithmChoice::ALL
        .iter()
        .map(|entry| entry.0.clone())
        .filter(|choice| *choice != AlgorithmChoice::Auto && scenario.goal == Goal::Gather && is_fit(choice));
    let others = Vec::from_iter(own.chain(built_in).filter(|choice| *choice != running));
    [vec![running], others].concat()
}

/// The algorithms that are worth comparing on the start of `scenario`. The one that runs is the first.
pub fn contenders_on_the_start(scenario: &Scenario) -> Vec<AlgorithmChoice> {
    let claims_it = |choice: &AlgorithmChoice| {
        let setup = Scenario { algorithm: choice.clone(), ..scenario.clone() }.setup();
        setup.is_ok_and(|setup| causes::missed_claim(&setup).is_none())
    };
    contenders(scenario, scenario.running_algorithm(), claims_it)
}

#[derive(Clone, Serialize, Deserialize)]
pub struct CostRow {
    pub algorithm: AlgorithmChoice,
    /// `None` until its turn has come.
    pub measured: Option<Measured>,
}

/// Shows `report` the table each time that a row is filled in.
pub fn table(scenario: &Scenario, budget: &Budget, report: &dyn Fn(Vec<CostRow>)) {
    let empty_row = |algorithm| CostRow { algorithm, measured: None };
    let mut rows = Vec::from_iter(contenders_on_the_start(scenario).into_iter().map(empty_row));
    report(rows.clone());
    for index in 0..rows.len() {
        let measured =
            match (Scenario { algorithm: rows[index].algorithm.clone(), ..scenario.clone() }).setup() {
                Ok(setup) => Measured::of(&setup, budget),
                Err(problem) => Measured::CannotRun(problem.to_string()),
            };
        if budget.progress.is_cancelled() {
            return;
        }
        rows[index].measured = Some(measured);
        report(rows.clone());
    }
}
