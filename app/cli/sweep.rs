//! The command on every small start: `sweep`.

use std::fs::File;
use std::io::{self, IsTerminal};
use std::ops::ControlFlow;
use std::path::Path;

use engine::classes::{Heights, Sweep, SweptStart};
use engine::verify::Answer;
use serde_json::json;

use super::searches::{check_any_towers, progress_bar};
use super::{Reply, Status, args, remark};
use crate::fault::Fault;
use crate::wording::scope::Scope;
use crate::wording::{results, some_of};
use engine::model::Goal;

/// A sweep with more starts than this shows a count instead of a bar.
const COUNTED_STARTS: usize = 1_000_000;

fn write_row(table: &mut csv::Writer<File>, start: &SweptStart, goal: Goal) -> io::Result<()> {
    table.serialize((
        start.ring.to_string(),
        start.m,
        start.o,
        results::verdict(&start.answer, goal),
        results::reason(&start.answer),
    ))?;
    table.flush()
}

pub fn sweep(args: &args::Sweep) -> Result<Reply, Fault> {
    let heights = if args.any_towers { Heights::Any } else { Heights::UpTo(args.max_tower) };
    let (family, scenario) = args.common.family(args.class, args.phi, args.model.over(args.timing))?;
    check_any_towers(args.any_towers, family.model(scenario.model()))?;
    let mut sweep = Sweep::new(family, args.max_span, heights, args.timing)?.in_model(scenario.model());
    if let Some((index, shards)) = args.shard {
        sweep = sweep.shard(index, shards);
    }
    let unwritable =
        |error: io::Error| Fault::on_file("write", args.csv.as_deref().unwrap_or(Path::new("")), error);
    let mut table =
        args.csv.as_ref().map(File::create).transpose().map_err(unwritable)?.map(csv::Writer::from_writer);
    let mut written = table.iter_mut().try_for_each(|table| {
        table.write_record(["ring", "m", "o", "verdict", "reason"])?;
        table.flush()
    });

    let bar =
        progress_bar(io::stderr().is_terminal().then(|| sweep.count(COUNTED_STARTS)).flatten(), "starts");
    let mut failures = Vec::new();
    let totals = sweep.run(&args.limits.budget(), |start| {
        bar.inc(1);
        if matches!(start.answer, Answer::Fails(_)) && failures.len() < 5 {
            failures.push(start.ring.to_string());
        }
        if let (Some(table), Ok(())) = (&mut table, &written) {
            written = write_row(table, &start, scenario.goal);
        }
        if written.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    bar.finish_and_clear();
    let is_whole = match written {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => return Err(unwritable(error)),
        other => other.is_ok() && totals.stopped.is_none(),
    };

    let mut lines =
        vec![Scope::of_class(&scenario, args.class).to_string(), results::totals(&totals, scenario.goal)];
    if !failures.is_empty() {
        lines.push(format!("First failures: {}", some_of(failures.into_iter())));
    }
    if let Some(conflicts) = results::conflicts(&totals) {
        remark(&format!("error: {conflicts}"));
    }
    if totals.starts() == 0 && args.common.json {
        remark(&format!("note: {}", results::totals(&totals, scenario.goal)));
    }
    let status = match (totals.fails, totals.undecided) {
        (0, 0) if is_whole => Status::Success,
        (0, _) => Status::Undecided,
        _ => Status::DoesNotGather,
    };
    let json = json!({
           "starts": totals.starts(),
           "gathers": totals.gathers,
           "fails": totals.fails,
           "undecided": totals.undecided,
           "unused_rules": totals.unused_rules, "stopped": totals.stopped.map(|why| why.to_string()),
    "conflicts": totals.conflicts.iter().map(ToString::to_string).collect::<Vec<_>>(),
       });
    Ok(Reply::new(status, lines, json))
}
