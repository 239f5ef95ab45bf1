//! The commands on every small start: `sweep`, and `merge` for its parts.

use std::fs::File;
use std::io::{self, IsTerminal, Write};
use std::ops::ControlFlow;
use std::path::Path;

use engine::classes::{Heights, Sweep, Totals};
use engine::model::Goal;
use engine::run::Cost;
use serde_json::json;

use super::searches::progress_bar;
use super::{Reply, Status, args, provenance, remark, sets};
use crate::costs;
use crate::fault::Fault;
use crate::files::{self, Kind};
use crate::scenario::Source;
use crate::sweeps::table::{Layout, Table, Writer};
use crate::sweeps::{self, CostCell, Map, Plan, Row, RowAnswer};
use crate::wording::{count, number, quoted, results, some_of, starts};

/// A sweep with more starts than this shows a count instead of a bar.
const COUNTED_STARTS: usize = 1_000_000;
const NAMED_FAILURES: usize = 5;

fn create(path: &Path) -> io::Result<Box<dyn Write>> {
    Ok(if files::is_standard_output(path) { Box::new(io::stdout()) } else { Box::new(File::create(path)?) })
}

fn reply(totals: &Totals, is_whole: bool, mut lines: Vec<String>, failures: Vec<String>) -> Reply {
    if !failures.is_empty() {
        lines.push(format!("First failures: {}", some_of(failures.into_iter())));
    }
    let status = match (totals.fails, totals.undecided) {
        (0, 0) if is_whole => Status::Success,
        (0, _) => Status::Undecided,
        _ => Status::DoesNotGather,
    };
    let json = json!({ "starts": totals.starts(), "gathers": totals.gathers, "fails": totals.fails, "undecided": totals.undecided });
    Reply::new(status, lines, json)
}

/// The most of each cost over the starts that meet their goal.
#[derive(Default)]
struct WorstCosts {
    /// Each with the first start that has it. `usize::MAX` stands for no bound.
    most: [Option<(usize, String)>; 3],
    /// The starts of which some cost is not known.
    unknown: usize,
}

impl WorstCosts {
    fn add(&mut self, row: &Row) {
        self.unknown +=
            usize::from(row.verdict == RowAnswer::Gathers && row.costs.contains(&CostCell::Unknown));
        for (most, pair) in self.most.iter_mut().zip(row.costs.chunks(2)) {
            let value = match pair[1] {
                CostCell::Unknown => continue,
                CostCell::Unbounded => usize::MAX,
                CostCell::Exactly(value) => value,
            };
            if most.as_ref().is_none_or(|most| value > most.0) {
                *most = Some((value, quoted(&row.ring)));
            }
        }
    }

    fn tell(&self, reply: &mut Reply) {
        for (most, cost) in self.most.iter().zip(Cost::ALL) {
            let Some((value, ring)) = most else { continue };
            let value = if *value == usize::MAX { "no bound".into() } else { number(*value) };
            reply.lines.push(format!("Most {}: {value}, from {ring}", cost.name()));
        }
        if self.unknown > 0 {
            let starts = count(self.unknown, "start");
            reply
                .lines
                .push(format!("Some costs of {starts} are not known, because a search reached its limit."));
        }
        reply.json["unknown_costs"] = json!(self.unknown);
    }
}

fn plan(args: &args::Sweep) -> Result<Plan, Fault> {
    let subject = &args.subject;
    let scenario = subject.load(args.phi.map(args::Ranges::One))?;
    let set = match subject.set.named()?.or(scenario.algorithm.claim()) {
        Some(set) if subject.scenario.is_some() => set,
        _ => subject.set.to_sweep(&scenario.algorithm)?,
    };
    sets::refuse_if_empty(&set, Some(scenario.phi))?;
    let bounds = args.sizes.bounds(&set, scenario.bounds_for(&set))?;
    let mut plan = Plan::within(&scenario, set, Some(bounds));
    if args.any_towers {
        if let Some(why) = plan.obstacle_to_any_height() {
            return Err(Fault::new(format!("--any-towers: {why}; give the heights that you mean")));
        }
        plan.bounds.heights = Heights::Any;
    }
    Ok(plan)
}

/// A sweep that could never end is refused, unless it has a time limit. Scripts may rely on the first rows of a class.
fn check_size(sweep: &Sweep, plan: &Plan, args: &args::Sweep) -> Result<(), Fault> {
    let Some(count) = sweeps::too_many(sweep) else { return Ok(()) };
    let size = format!(
        "within these bounds the set has {} starts, which is too many to sweep",
        starts::roughly(count)
    );
    if args.limits.max_seconds.is_none()
        && (args.subject.set.starts.is_some() || plan.starts.class().is_none())
    {
        let option = sets::size_option(&plan.starts);
        return Err(Fault::new(format!(
            "{size}; lower {option}, bound R in the set, or give --max-seconds for the smallest starts"
        )));
    }
    remark(&format!("note: {size}; the smallest come first"));
    Ok(())
}

pub fn sweep(args: &args::Sweep) -> Result<Reply, Fault> {
    let plan = plan(args)?;
    let scenario = &plan.scenario;
    let sweep =
        args.shard.into_iter().fold(plan.sweep()?, |sweep, (index, shards)| sweep.shard(index, shards));
    check_size(&sweep, &plan, args)?;
    if args.costs && !costs::has_costs(scenario.goal) {
        return Err(Fault::new("--costs: a patrol never ends, and so has no costs"));
    }
    let (sweep, layout) =
        if args.costs { (sweep.with_costs(), Layout::WithCosts) } else { (sweep, Layout::Plain) };
    if let Some(warning) = plan.warning() {
        remark(&format!("warning: {warning}; raise --max-nodes"));
    }

    let mut tables = Vec::new();
    for (path, has_heading) in [(&args.tables.csv, false), (&args.tables.save, true)] {
        let Some(path) = path else { continue };
        let begin = |out| {
            if has_heading {
                Writer::sweep_file(out, &plan, args.shard, layout)
            } else {
                Writer::csv(out, scenario.goal, layout)
            }
        };
        tables.push((path, create(path).and_then(begin)));
    }
    let bar =
        progress_bar(io::stderr().is_terminal().then(|| sweep.count(COUNTED_STARTS)).flatten(), "starts");
    let mut failures = Vec::new();
    let mut worst = WorstCosts::default();
    let totals = sweep.run(&args.limits.budget(), |start| {
        let row = Row::from(start);
        bar.inc(1);
        worst.add(&row);
        if row.verdict == RowAnswer::Fails && failures.len() < NAMED_FAILURES {
            failures.push(quoted(&row.ring));
        }
        for (_, table) in &mut tables {
            if let Ok(Err(error)) = table.as_mut().map(|table| table.add(&row)) {
                *table = Err(error);
            }
        }
        if tables.iter().all(|table| table.1.is_ok()) {
            ControlFlow::Continue(())
        } else {
            ControlFlow::Break(())
        }
    });
    bar.finish_and_clear();
    // A shard or a class may well be empty, and scripts rely on that being a success.
    let may_be_empty = args.shard.is_some() || plan.starts.class().is_some();
    let mut is_whole = totals.stopped.is_none() && (totals.starts() > 0 || may_be_empty);
    for (path, table) in tables {
        match table {
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                return Err(Fault::on_file("write", path, error));
            }
            other => is_whole &= other.is_ok(),
        }
    }

    let summary = results::totals(&totals, scenario.goal);
    if let Some(conflicts) = results::conflicts(&totals) {
        remark(&format!("error: {conflicts}"));
    }
    if totals.starts() == 0 && args.subject.common.json {
        remark(&format!("note: {summary}"));
    }
    let mut reply = reply(&totals, is_whole, vec![plan.to_string(), summary], failures);
    if args.costs {
        worst.tell(&mut reply);
    }
    reply.json["unused_rules"] = json!(totals.unused_rules);
    reply.json["stopped"] = json!(totals.stopped.map(|why| why.to_string()));
    reply.json["conflicts"] = totals.conflicts.iter().map(ToString::to_string).collect();
    reply.json["provenance"] = args.limits.noted_in(provenance::of_plan(&plan));
    reply.json["provenance"]["shard"] = json!(args.shard);
    Ok(reply)
}

pub fn merge(args: &args::Merge) -> Result<Reply, Fault> {
    let mut table = Table::default();
    for path in &args.parts {
        table.read(&Source {
            name: &files::name_of_input(path),
            text: &files::read_as(path, &[Kind::Sweep, Kind::SweepCsv])?,
        })?;
    }
    let rows = table.rows();
    if rows.is_empty() && table.plan.is_none() {
        return Err(Fault::new(format!(
            "{} has a header and no rows, so there is nothing to merge",
            table.empty_files.join(", ")
        )));
    }
    let map = table.plan.map(|plan| Map::of_rows(plan, &rows)).transpose()?;
    // The rows of plain CSV tell no more of the goal than that it is another.
    let goal = map.as_ref().map_or(if table.has_other_goal { Goal::Explore } else { Goal::Gather }, |map| {
        map.plan.scenario.goal
    });
    let fill = |mut writer: Writer<&mut dyn Write>| rows.iter().try_for_each(|row| writer.add(row));
    if let Some(path) = &args.tables.save {
        let map = map.as_ref().ok_or(Fault::new(
            "plain CSV does not say what was swept, so it merges only into --csv; sweep with --save",
        ))?;
        files::write_atomically(path, |out| fill(Writer::sweep_file(out, &map.plan, None, table.layout)?))?;
    }
    if let Some(path) = &args.tables.csv {
        files::write_atomically(path, |out| fill(Writer::csv(out, goal, table.layout)?))?;
    }

    let mut totals = Totals::default();
    rows.iter().for_each(|row| row.verdict.count_in(&mut totals));
    let failures = rows
        .iter()
        .filter(|row| row.verdict == RowAnswer::Fails)
        .take(NAMED_FAILURES)
        .map(|row| quoted(&row.ring));
    let mut lines = match &map {
        Some(map) => vec![map.plan.to_string(), map.summary()],
        None => vec![
            format!("{} rows: {} hold, {} fail, {} undecided.", totals.starts(), totals.gathers, totals.fails, totals.undecided),
            "Plain CSV does not say what was swept, so a missing part would go unnoticed. `sweep --save` does.".into(),
        ],
    };
    // A sweep file says how many starts there are. Plain CSV shows a missing part only by having no rows.
    let is_whole = map.as_ref().map_or(table.empty_files.is_empty(), |map| map.is_whole);
    if map.is_none() {
        lines.extend(
            table.empty_files.iter().map(|name| format!("{name} has no rows, so its starts may be missing.")),
        );
    }
    let mut reply = reply(&totals, is_whole, lines, failures.collect());
    if table.layout == Layout::WithCosts {
        let mut worst = WorstCosts::default();
        rows.iter().for_each(|row| worst.add(row));
        worst.tell(&mut reply);
    }
    reply.json["complete"] = json!(map.as_ref().map(|map| map.is_whole));
    reply.json["provenance"] =
        map.map_or(json!({ "version": env!("CARGO_PKG_VERSION") }), |map| provenance::of_plan(&map.plan));
    Ok(reply)
}
