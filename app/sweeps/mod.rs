//! What a sweep asks and what it has found: as rows, as a map of M against O, and as files.

pub mod class_guess;
mod columns;
pub mod table;

use std::collections::BTreeMap;
use std::fmt;
use std::ops::ControlFlow;
use std::sync::Arc;
use std::time::Duration;

use engine::classes::{Class, Family, Heights, Sweep, SweptStart, Totals};
use engine::model::{Color, Ring};
use engine::verify::{Answer, Budget, Counterexample};
use serde::{Deserialize, Serialize};
use web_time::Instant;

use crate::fault::Fault;
use crate::scenario::Scenario;
use crate::wording::scope::ResultScope;
use crate::wording::{Tone, number, results};

/// A cell of the map lists at most this many starts.
const LISTED: usize = 100;
const REPORT_EVERY: Duration = Duration::from_millis(80);

/// Which starts are swept, and with what.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Plan {
    /// It has the rules, the range and the model, and no robots.
    pub scenario: Scenario,
    pub class: Class,
    pub max_span: usize,
    pub heights: Heights,
    pub is_in_the_papers_model: bool,
}

impl Plan {
    pub fn new(like: &Scenario, class: Class, max_span: usize, heights: Heights) -> Self {
        let mut scenario = Scenario { algorithm: like.algorithm.clone(), phi: like.phi, ..Scenario::blank() };
        scenario.set_model(like.model());
        let is_in_the_papers_model = scenario.checks().model == scenario.timing.into();
        Self { scenario, class, max_span, heights, is_in_the_papers_model }
    }

    pub fn sweep(&self) -> Result<Sweep, Fault> {
        let scenario = &self.scenario;
        let family = scenario
            .algorithm
            .rules()
            .and_then(|rules| Family::new(self.class, rules, scenario.phi))
            .map_err(Fault::new)?;
        Ok(Sweep::new(family, self.max_span, self.heights, scenario.timing)?.in_model(scenario.model()))
    }
}

impl fmt::Display for Plan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let towers = match self.heights {
            Heights::UpTo(1) => "no towers".into(),
            Heights::UpTo(height) => format!("towers up to {}", number(height)),
            _ => "towers of any height".into(),
        };
        write!(
            f,
            "{} · M up to {} · {towers}",
            ResultScope::of_class(&self.scenario, self.class),
            number(self.max_span)
        )
    }
}

/// Three robots in a row in the rules' first color, for where a scenario is wanted for its rules alone.
pub fn any_start(scenario: &Scenario) -> Scenario {
    let color = scenario.algorithm.rules().ok().flatten().map_or(Color::WHITE, |rules| rules.colors()[0]);
    let ring = format!("{color}^3 .^{}", scenario.phi + 1).parse().map_or(scenario.ring.clone(), Arc::new);
    scenario.edited(|scenario| scenario.ring = ring)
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
    pub m: usize,
    pub o: usize,
    pub verdict: RowAnswer,
    /// How it fails, or why it is undecided.
    pub reason: Option<String>,
    /// A row that was read from a file has none.
    pub example: Option<Counterexample>,
}

impl From<SweptStart> for Row {
    fn from(start: SweptStart) -> Self {
        let reason = results::reason(&start.answer);
        let (verdict, example) = match start.answer {
            Answer::Gathers => (RowAnswer::Gathers, None),
            Answer::Fails(example) => (RowAnswer::Fails, Some(example)),
            Answer::Undecided(_) => (RowAnswer::Undecided, None),
        };
        Self { ring: start.ring, m: start.m, o: start.o, verdict, reason, example }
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
    /// By M and O.
    pub cells: BTreeMap<(usize, usize), Cell>,
    pub totals: Totals,
    /// The number of starts of the plan, unless it is far more than have been swept.
    pub expected: Option<usize>,
    pub is_whole: bool,
}

impl Map {
    fn empty(plan: Plan, expected: Option<usize>) -> Self {
        Self { plan, cells: BTreeMap::new(), totals: Totals::default(), expected, is_whole: false }
    }

    /// `report` is shown the map as it grows.
    pub fn sweep(plan: Plan, budget: &Budget, report: &dyn Fn(Self)) -> Result<Self, Fault> {
        let sweep = plan.sweep()?;
        let mut map = Self::empty(plan, sweep.count(100_000));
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
        let cell = self.cells.entry((row.m, row.o)).or_default();
        row.verdict.count_in(&mut self.totals);
        row.verdict.count_in(&mut cell.totals);
        let place = cell.starts.partition_point(|known| rank(known) <= rank(&row));
        cell.starts.insert(place, Arc::new(row));
        cell.starts.truncate(LISTED);
    }

    pub fn smallest_failure(&self) -> Option<&Row> {
        self.cells.values().find(|cell| cell.totals.fails > 0).map(|cell| &*cell.starts[0])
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
