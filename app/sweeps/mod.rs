//! What a sweep asks and what it has found: as rows, as a map, and as files.

pub mod class_guess;
mod columns;
mod plan;
pub mod table;

use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::sync::Arc;
use std::time::Duration;

use engine::classes::{Sweep, SweptStart, Totals};
use engine::model::{Color, Ring};
use engine::run::Cost;
use engine::verify::{Answer, Budget, Costs, Counterexample};
pub use plan::{Axes, Plan, family, without_start};
use serde::{Deserialize, Serialize};
use web_time::Instant;

use crate::fault::Fault;
use crate::scenario::Scenario;
use crate::wording::{Tone, number, results};

/// A cell of the map lists at most this many starts.
const LISTED: usize = 100;
/// At ten thousand starts a second, this many take a day.
const MOST_STARTS: f64 = 1e9;
const REPORT_EVERY: Duration = Duration::from_millis(80);

/// Three robots in a row in the rules' first color, for where a scenario is wanted for its rules alone.
pub fn any_start(scenario: &Scenario) -> Scenario {
    let color = scenario.algorithm.rules().ok().flatten().map_or(Color::WHITE, |rules| rules.colors()[0]);
    let ring = format!("{color}^3 .^{}", scenario.phi + 1).parse().map_or(scenario.ring.clone(), Arc::new);
    scenario.edited(|scenario| scenario.ring = ring)
}

/// Roughly how many starts a sweep has, if nobody could wait for them all.
pub fn too_many(sweep: &Sweep) -> Option<f64> {
    Some(sweep.estimate()).filter(|&starts| starts > MOST_STARTS)
}

/// In the order in which the map lists starts.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum RowAnswer {
    Fails,
    Undecided,
    Gathers,
}

impl RowAnswer {
    pub fn tone(self) -> Tone {
        match self {
            Self::Fails => Tone::Bad,
            Self::Undecided => Tone::Neutral,
            Self::Gathers => Tone::Good,
        }
    }

    pub fn count_in(self, totals: &mut Totals) {
        *match self {
            Self::Fails => &mut totals.fails,
            Self::Undecided => &mut totals.undecided,
            Self::Gathers => &mut totals.gathers,
        } += 1;
    }
}

/// One start and its answer.
#[derive(Clone, Serialize, Deserialize)]
pub struct Row {
    pub ring: Ring,
    /// 0 if it has no span.
    pub m: usize,
    pub o: usize,
    pub verdict: RowAnswer,
    /// How it fails, or why it is undecided.
    pub reason: Option<String>,
    /// A row that was read from a file has none.
    pub example: Option<Counterexample>,
    /// The fewest and the most of each cost, in the order of the columns.
    pub costs: [CostCell; 6],
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub enum CostCell {
    #[default]
    Unknown,
    Unbounded,
    Exactly(usize),
}

fn cost_cells(costs: &Costs) -> [CostCell; 6] {
    let mut cells = [CostCell::Unknown; 6];
    for (pair, &cost) in cells.chunks_mut(2).zip(Cost::ALL) {
        let Ok(range) = costs.range(cost) else { continue };
        pair[0] = CostCell::Exactly(range.fewest.value);
        pair[1] = range.most.as_ref().map_or(CostCell::Unbounded, |most| CostCell::Exactly(most.value));
    }
    cells
}

impl From<SweptStart> for Row {
    fn from(start: SweptStart) -> Self {
        let reason = results::reason(&start.answer);
        let (verdict, example) = match start.answer {
            Answer::Gathers => (RowAnswer::Gathers, None),
            Answer::Fails(example) => (RowAnswer::Fails, Some(example)),
            Answer::Undecided(_) => (RowAnswer::Undecided, None),
        };
        let costs = start.costs.and_then(Result::ok).as_ref().map(cost_cells).unwrap_or_default();
        Self { ring: start.ring, m: start.m, o: start.o, verdict, reason, example, costs }
    }
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Cell {
    pub totals: Totals,
    /// Failures first, then undecided starts; within each, the fewest robots first.
    pub starts: Vec<Arc<Row>>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Map {
    pub plan: Plan,
    pub axes: Axes,
    /// By row and column.
    pub cells: BTreeMap<(usize, usize), Cell>,
    pub totals: Totals,
    /// The number of starts of the plan, unless it is far more than have been swept.
    pub expected: Option<usize>,
    pub is_whole: bool,
    /// Roughly how many starts there are, if nobody could wait for them all.
    pub too_many: Option<f64>,
}

impl Map {
    fn empty(plan: Plan, expected: Option<usize>) -> Self {
        Self {
            axes: Axes::of(&plan.starts),
            plan,
            cells: BTreeMap::new(),
            totals: Totals::default(),
            expected,
            is_whole: false,
            too_many: None,
        }
    }

    /// `report` is shown the map as it grows.
    pub fn sweep(plan: Plan, budget: &Budget, report: &dyn Fn(Self)) -> Result<Self, Fault> {
        let sweep = plan.sweep()?;
        let mut map = Self::empty(plan, sweep.count(100_000));
        map.too_many = map.expected.is_none().then(|| too_many(&sweep)).flatten();
        let mut reported = Instant::now();
        map.totals = sweep.run(budget, |start| {
            let is_first_failure = map.totals.fails == 0 && matches!(start.answer, Answer::Fails(_));
            map.add(start.into());
            if is_first_failure || reported.elapsed() >= REPORT_EVERY {
                report(map.clone());
                reported = Instant::now();
            }
            ControlFlow::Continue(())
        });
        Ok(Self { is_whole: map.totals.stopped.is_none() && !budget.progress.is_cancelled(), ..map })
    }

    /// `rows` are of different starts of the plan.
    pub fn of_rows(plan: Plan, rows: &[Row]) -> Result<Self, Fault> {
        let expected = plan.sweep()?.count(rows.len() + 1_000_000);
        let mut map = Self { is_whole: expected == Some(rows.len()), ..Self::empty(plan, expected) };
        rows.iter().for_each(|row| map.add(row.clone()));
        Ok(map)
    }

    fn add(&mut self, row: Row) {
        let rank = |row: &Row| (row.verdict, row.ring.robots());
        let cell = self.cells.entry(self.axes.cell(&row.ring, row.m, row.o)).or_default();
        row.verdict.count_in(&mut self.totals);
        row.verdict.count_in(&mut cell.totals);
        let place = cell.starts.partition_point(|known| rank(known) <= rank(&row));
        cell.starts.insert(place, Arc::new(row));
        cell.starts.truncate(LISTED);
    }

    /// Whether each start has its answer.
    pub fn is_decided(&self) -> bool {
        self.is_whole && self.totals.undecided == 0
    }

    pub fn smallest_failure(&self) -> Option<&Row> {
        let failures = self.cells.values().filter(|cell| cell.totals.fails > 0).map(|cell| &*cell.starts[0]);
        failures.min_by_key(|row| row.ring.nodes())
    }

    /// The totals, and what they leave out.
    pub fn summary(&self) -> String {
        let totals = results::totals(&self.totals, self.plan.scenario.goal);
        let starts = self.totals.starts();
        match self.expected {
            _ if self.is_whole || self.totals.stopped.is_some() => totals,
            _ if starts == 0 => "No start has been checked.".into(),
            Some(all) => {
                format!("{totals} The other {} have not been checked.", number(all.saturating_sub(starts)))
            }
            None => format!("{totals} The other starts have not been checked."),
        }
    }
}
