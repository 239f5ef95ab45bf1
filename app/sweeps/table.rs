//! The rows of a sweep as CSV. A `.sweep` file is the same table under one line that says what was swept.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::io::{self, Write};
use std::num::NonZero;

use engine::TextError;
use engine::checks::Checks;
use engine::classes::{Class, Family, Heights, Shape, StartSet};
use engine::limits;
use engine::model::{Goal, Ring};
use serde::{Deserialize, Serialize};

use super::columns::{COLUMNS, COST_COLUMNS, Cells, Columns, whole_number};
use super::{CostCell, Plan, Row, RowAnswer};
use crate::fault::Fault;
use crate::scenario::{AlgorithmChoice, Bounds, Keyword, Scenario, Source, named_class};

pub const EXTENSION: &str = "sweep";
const VERSION: u32 = 2;

/// Part I of N.
pub type Shard = (usize, NonZero<usize>);

/// The first line of a `.sweep` file, after its `#`.
#[derive(Serialize, Deserialize)]
struct Heading {
    sweep: u32,
    made_by: String,
    phi: usize,
    /// Version 1 has a class and a span.
    #[serde(skip_serializing_if = "Option::is_none")]
    class: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    starts: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    max_span: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    max_nodes: Option<usize>,
    /// `None` is any height.
    max_tower: Option<usize>,
    timing: String,
    goal: String,
    crashes: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    max_crashes: Option<usize>,
    shard: Option<Shard>,
    algorithm: String,
    rules: Option<String>,
}

impl Heading {
    fn of(plan: &Plan, shard: Option<Shard>) -> Self {
        let scenario = &plan.scenario;
        let class = named_class(&plan.starts);
        let is_of_spans = plan.starts.shape() == Shape::Span;
        Self {
            sweep: if class.is_some() && !scenario.has_a_newer_adversary() { 1 } else { VERSION },
            made_by: crate::NAME_AND_VERSION.into(),
            phi: scenario.phi,
            class: class.map(|class| class.keyword().into()),
            starts: class.is_none().then(|| plan.starts.to_string()),
            max_span: is_of_spans.then_some(plan.bounds.max_size),
            max_nodes: (!is_of_spans).then_some(plan.bounds.max_size),
            max_tower: plan.bounds.max_tower(),
            timing: scenario.timing.keyword().into(),
            goal: scenario.goal.keyword().into(),
            crashes: scenario.crashes,
            max_crashes: Some(scenario.max_crashes).filter(|&most| most > 0),
            shard,
            algorithm: scenario.algorithm.keyword().into(),
            rules: if let AlgorithmChoice::Custom(text) = &scenario.algorithm {
                Some(text.to_string())
            } else {
                None
            },
        }
    }

    fn read(line: &str) -> Result<(Plan, Option<Shard>), String> {
        fn named<T: Keyword>(what: &str, word: &str) -> Result<T, String> {
            T::from_keyword(word).ok_or(format!("unknown {what} `{word}`"))
        }
        let unreadable = |error: serde_json::Error| format!("this line does not say what was swept: {error}");
        let value: serde_json::Value = serde_json::from_str(line).map_err(unreadable)?;
        if let Some(version) = value["sweep"].as_u64().filter(|&version| version > VERSION.into()) {
            return Err(format!("this sweep has format version {version}, from a newer Ringlight"));
        }
        let heading: Self = serde_json::from_value(value).map_err(unreadable)?;
        limits::check_phi(heading.phi).map_err(|limit| limit.to_string())?;
        let algorithm = heading.rules.map_or_else(
            || named("algorithm", &heading.algorithm),
            |rules| Ok(AlgorithmChoice::Custom(rules.into())),
        )?;
        let scenario = Scenario {
            phi: heading.phi,
            algorithm,
            timing: named("timing", &heading.timing)?,
            goal: named("goal", &heading.goal)?,
            crashes: heading.crashes,
            max_crashes: heading.max_crashes.unwrap_or(0),
            ..Scenario::blank()
        };
        let starts: StartSet = match (heading.starts, heading.class) {
            (Some(starts), _) => {
                starts.parse().map_err(|error: TextError| format!("in the starts, {}", error.message))?
            }
            (None, Some(class)) => named::<Class>("class", &class)?.into(),
            (None, None) => {
                return Err("this line does not say what was swept: it has no `class` and no `starts`".into());
            }
        };
        let max_size =
            heading.max_span.or(heading.max_nodes).ok_or("this line has no `max_span` and no `max_nodes`")?;
        let heights = heading.max_tower.map_or(Heights::Any, Heights::UpTo);
        let plan = Plan::new(&scenario, starts, Bounds { max_size, heights });
        plan.sweep().map_err(|fault| fault.to_string())?;
        Ok((plan, heading.shard))
    }
}

/// Whether `text` is plain CSV with just the columns that Ringlight writes.
pub fn has_own_header(text: &str) -> bool {
    let header = text.lines().next().unwrap_or_default();
    [Layout::Plain, Layout::WithCosts].iter().any(|layout| header == layout.columns().join(","))
}

const UNBOUNDED: &str = "Inf";

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Layout {
    #[default]
    Plain,
    WithCosts,
}

impl Layout {
    fn columns(self) -> Vec<&'static str> {
        if self == Self::Plain { COLUMNS.into() } else { [&COLUMNS[..], &COST_COLUMNS].concat() }
    }
}

/// Writes each row through at once, so that a sweep that is killed keeps what it has found.
pub struct Writer<W: Write> {
    table: csv::Writer<W>,
    goal: Goal,
    layout: Layout,
}

impl<W: Write> Writer<W> {
    pub fn csv(out: W, goal: Goal, layout: Layout) -> io::Result<Self> {
        let mut writer = Self { table: csv::Writer::from_writer(out), goal, layout };
        writer.table.write_record(layout.columns())?;
        writer.table.flush().map(|()| writer)
    }

    pub fn sweep_file(mut out: W, plan: &Plan, shard: Option<Shard>, layout: Layout) -> io::Result<Self> {
        writeln!(out, "# {}", serde_json::to_string(&Heading::of(plan, shard))?)?;
        Self::csv(out, plan.scenario.goal, layout)
    }

    pub fn add(&mut self, row: &Row) -> io::Result<()> {
        let verdict = match row.verdict {
            RowAnswer::Gathers if self.goal == Goal::Gather => "gathers",
            RowAnswer::Gathers => "holds",
            RowAnswer::Fails => "fails",
            RowAnswer::Undecided => "undecided",
        };
        let text = |cell: &CostCell| match cell {
            CostCell::Unknown => String::new(),
            CostCell::Unbounded => UNBOUNDED.into(),
            CostCell::Exactly(value) => value.to_string(),
        };
        let costs = Vec::from_iter(row.costs.iter().filter(|_| self.layout == Layout::WithCosts).map(text));
        self.table.serialize((
            row.ring.to_string(),
            Some(row.m).filter(|&m| m > 0),
            row.o,
            verdict,
            &row.reason,
            costs,
        ))?;
        self.table.flush()
    }
}

/// What some files hold.
#[derive(Default)]
pub struct Table {
    /// Plain CSV does not say.
    pub plan: Option<Plan>,
    /// Whether the goal is another than gathering, by the words of the rows.
    pub has_other_goal: bool,
    /// It has costs if any file has.
    pub layout: Layout,
    /// The names of the files that have a header and no rows.
    pub empty_files: Vec<String>,
    /// Each with its place in the whole sweep, as far as its file tells that.
    rows: Vec<(usize, Row)>,
    places: HashMap<String, usize>,
    nodes: usize,
    first_file: Option<String>,
}

fn read_row(cells: Cells, plan: Option<&(&Plan, Family)>) -> Result<Row, String> {
    let Cells { ring, m, o, verdict, reason, costs } = cells;
    if ring.is_empty() {
        return Err("the column `ring` is empty in this row".into());
    }
    let ring: Ring = ring.parse().map_err(|error: TextError| format!("in the ring, {}", error.message))?;
    // A start without a span has no M, which R writes as NA.
    let m = if ["", "NA"].contains(&m) { Some(0) } else { whole_number(m) };
    let (Some(m), Some(o)) = (m, whole_number(o)) else {
        return Err("M and O must be whole numbers".into());
    };
    let occupied = ring.towers().iter().filter(|tower| tower.height() > 0).count();
    if occupied != o {
        return Err(format!("O is {o} in this row, but its ring has {occupied} occupied nodes"));
    }
    let verdict = match &*verdict.to_ascii_lowercase() {
        "gathers" | "holds" => RowAnswer::Gathers,
        "fails" => RowAnswer::Fails,
        "undecided" => RowAnswer::Undecided,
        other => return Err(format!("unknown verdict `{other}`")),
    };
    let fits = |(plan, family): &(&Plan, Family)| {
        let span = Checks::in_model(&ring, plan.scenario.phi, plan.scenario.model()).m().unwrap_or(0);
        let size = if plan.starts.shape() == Shape::Span { m } else { ring.nodes() };
        let tallest = plan.bounds.max_tower().unwrap_or(1);
        let is_low = plan.starts.shape() == Shape::Listed
            || ring.towers().iter().all(|tower| tower.height() <= tallest);
        span == m && size <= plan.bounds.max_size && is_low && family.contains(&ring)
    };
    if !plan.is_none_or(fits) {
        return Err("this start is not one of those that the first line names".into());
    }
    let mut cost_cells = [CostCell::Unknown; 6];
    for ((cell, text), column) in cost_cells.iter_mut().zip(costs).zip(COST_COLUMNS) {
        *cell = match text {
            "" | "NA" => CostCell::Unknown,
            _ if text.eq_ignore_ascii_case(UNBOUNDED) => CostCell::Unbounded,
            _ => CostCell::Exactly(
                whole_number(text)
                    .ok_or(format!("`{column}` must be a whole number, `{UNBOUNDED}` or empty"))?,
            ),
        };
    }
    Ok(Row {
        ring,
        m,
        o,
        verdict,
        reason: Some(reason.to_owned()).filter(|reason| !["", "NA"].contains(&reason.as_str())),
        example: None,
        costs: cost_cells,
    })
}

impl Table {
    /// Adds the rows of one file. A start that is known keeps its answer, unless that is "undecided".
    pub fn read(&mut self, source: &Source) -> Result<(), Fault> {
        let text = source.text;
        let fault = |at: usize, message: &str| {
            let at = text.len() - text[text.floor_char_boundary(at)..].trim_start().len();
            Fault::in_text(
                source.name,
                text,
                TextError::new(text, at..at + text[at..].find('\n').unwrap_or(text.len() - at), message),
            )
        };
        let (first, rest) = text.trim_start().split_once('\n').unwrap_or((text, ""));
        // A spreadsheet pads every line to the same number of cells.
        let heading = first
            .trim_end_matches([',', ';', '\t', ' '])
            .strip_prefix('#')
            .map(Heading::read)
            .transpose()
            .map_err(|message| fault(0, &message))?;
        let (body, (plan, shard)) = (if heading.is_some() { rest } else { text }, heading.unzip());
        match self.first_file.replace(source.name.into()) {
            Some(other) if plan != self.plan => {
                let what = |plan: &Option<Plan>| plan.as_ref().map_or("plain CSV".into(), Plan::to_string);
                let (this, that) = (what(&plan), what(&self.plan));
                let how = if this == that {
                    "the rules differ".into()
                } else {
                    format!("one is {that}, and the other {this}")
                };
                return Err(Fault::new(format!(
                    "{other} and {} are not parts of one sweep: {how}",
                    source.name
                )));
            }
            _ => self.plan = plan,
        }
        let (index, shards) =
            shard.flatten().map_or((0, 1), |(index, shards)| (index % shards, shards.get()));
        let offset = text.len() - body.len();
        let columns = Columns::find(body).ok_or_else(|| {
            fault(offset, &format!("expected a header with the columns of a sweep: {}", COLUMNS.join(",")))
        })?;
        if columns.has_costs() {
            self.layout = Layout::WithCosts;
        }
        let plan = self.plan.clone();
        let swept = plan.as_ref().map(|plan| Ok::<_, Fault>((plan, plan.family()?))).transpose()?;
        let mut rows = 0usize;
        for (at, record) in columns.records(body) {
            let at = offset + at;
            let cells = columns.cells(&record).map_err(|message| fault(at, &message))?;
            self.has_other_goal |= cells.verdict.eq_ignore_ascii_case("holds");
            let row = read_row(cells, swept.as_ref()).map_err(|message| fault(at, &message))?;
            self.add(rows.saturating_mul(shards).saturating_add(index), row)
                .map_err(|message| fault(at, &message))?;
            rows += 1;
        }
        if rows == 0 {
            self.empty_files.push(source.name.into());
        }
        Ok(())
    }

    fn add(&mut self, place: usize, row: Row) -> Result<(), String> {
        // A few bytes of ring text can stand for many nodes.
        self.nodes += row.ring.nodes();
        limits::LimitError::check("nodes of all rows", self.nodes as u128, 0..=100_000_000)
            .map_err(|limit| limit.to_string())?;
        match self.places.entry(row.ring.to_string()) {
            Entry::Vacant(new) => {
                new.insert(self.rows.len());
                self.rows.push((place, row));
            }
            Entry::Occupied(known) => match &mut self.rows[*known.get()].1 {
                old if old.verdict == RowAnswer::Undecided => *old = row,
                old if row.verdict == RowAnswer::Undecided || row.verdict == old.verdict => {
                    for (known, new) in old.costs.iter_mut().zip(row.costs) {
                        if *known == CostCell::Unknown {
                            *known = new;
                        } else if new != CostCell::Unknown && new != *known {
                            return Err("an earlier row has other costs for this start".into());
                        }
                    }
                }
                _ => return Err("an earlier row has the opposite verdict on this start".into()),
            },
        }
        Ok(())
    }

    /// In the order of a sweep that is not split.
    pub fn rows(&self) -> Vec<Row> {
        let mut rows = self.rows.clone();
        rows.sort_by_key(|(place, row)| (row.ring.nodes(), *place));
        rows.into_iter().map(|(_, row)| row).collect()
    }

    /// The map of one `.sweep` file.
    pub fn map(source: &Source) -> Result<super::Map, Fault> {
        let mut table = Self::default();
        table.read(source)?;
        let plan = table.plan.clone().ok_or(Fault::new(format!(
            "{} does not say what was swept; `sweep --save` writes a file that does",
            source.name
        )))?;
        super::Map::of_rows(plan, &table.rows())
    }
}
