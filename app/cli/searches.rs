//! The commands over every schedule: `verify`, `sweep` and `prove`.

use std::fs::File;
use std::io::{self, IsTerminal};
use std::ops::ControlFlow;
use std::path::Path;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use engine::classes::{self, Heights, Sweep, SweptStart};
use engine::model::Timing;
use engine::verify::{Answer, Budget, Report, Towers, Undecided};
use indicatif::{ProgressBar, ProgressStyle};
use serde_json::json;

use super::{Reply, Status, args};
use crate::fault::Fault;
use crate::scenario::Scenario;
use crate::wording::scope::Scope;
use crate::wording::{Statement, results, some_of};

/// A sweep with more starts than this shows a count instead of a bar.
const COUNTED_STARTS: usize = 1_000_000;

fn progress_bar(total: Option<usize>, unit: &str) -> ProgressBar {
    let (bar, template) = match total {
        Some(total) => (
            ProgressBar::new(total as u64),
            format!("{{wide_bar}} {{human_pos}} of {{human_len}} {unit}, {{elapsed}}"),
        ),
        None => (ProgressBar::new_spinner(), format!("{{spinner}} {{human_pos}} {unit}, {{elapsed}}")),
    };
    bar.with_style(ProgressStyle::with_template(&template).unwrap_or_else(|_| ProgressStyle::default_bar()))
}

/// Runs `search`, and on a terminal shows how many states it has.
fn watched<T>(budget: &Budget, search: impl FnOnce() -> T) -> T {
    if !io::stderr().is_terminal() {
        return search();
    }
    let (running, ended) = mpsc::channel::<()>();
    std::thread::scope(|scope| {
        scope.spawn(move || {
            let bar = progress_bar(Some(budget.max_states).filter(|&limit| limit < usize::MAX), "states");
            while ended.recv_timeout(Duration::from_millis(100)) == Err(RecvTimeoutError::Timeout) {
                bar.set_position(budget.progress.states() as u64);
            }
            bar.finish_and_clear();
        });
        let result = search();
        drop(running);
        result
    })
}

fn require_async(wanted: bool, timing: Timing) -> Result<(), Fault> {
    if wanted && timing != Timing::Async { Err(Fault::new(Undecided::NeedsAsync)) } else { Ok(()) }
}

/// `scenario` has the rules, the range and the timing that were searched.
fn reply(report: &Report, statement: &Statement, scenario: &Scenario, scope: &Scope) -> Reply {
    let (status, ring) = match &report.answer {
        Answer::Gathers => (Status::Success, None),
        Answer::Fails(example) => (Status::DoesNotGather, Some(example.ring.to_string())),
        Answer::Undecided(_) => (Status::Undecided, None),
    };
    let json = json!({
        "verdict": report.answer.name(),
        "reason": results::reason(&report.answer),
        "states": report.states,
        "any_towers": report.towers == Towers::Any,
        "failing_start": ring,
    });
    let mut reply = Reply::new(status, vec![scope.to_string(), statement.to_string()], json);
    if let Answer::Fails(example) = &report.answer {
        let failing = scenario.with_run("", &example.ring, &example.schedule);
        if let Some(recorder) = failing.setup().ok().and_then(|setup| failing.recorder(&setup).ok()) {
            reply.explain(recorder.recording());
        }
    }
    reply
}

pub fn verify(args: &args::Verify) -> Result<Reply, Fault> {
    let (scenario, setup) = args.start.load()?;
    require_async(args.any_towers, scenario.timing)?;
    let (budget, towers) = (args.limits.budget(), if args.any_towers { Towers::Any } else { Towers::Given });
    let report = watched(&budget, || engine::verify::verify(&setup, towers, &budget));
    let mut reply = reply(
        &report,
        &results::verification(&report, scenario.timing),
        &scenario,
        &Scope::of_start(&scenario, &scenario.checks()),
    );
    if let (Answer::Fails(example), Some(path)) = (&report.answer, &args.counterexample) {
        reply.save =
            Some((path.clone(), scenario.with_run("Counterexample", &example.ring, &example.schedule)));
    } else if report.answer == Answer::Gathers && (args.costs || args.worst_run.is_some()) {
        let budget = args.limits.budget();
        match watched(&budget, || engine::verify::costs(&setup, &budget)) {
            Ok(Some(costs)) => {
                reply.lines.push(results::costs(&costs));
                reply.json["gathering_nodes"] = json!(costs.gathering_nodes);
                reply.json["fewest_moves"] = json!(costs.fewest_moves);
                reply.json["most_moves"] = json!(costs.most_moves.as_ref().map(|most| most.0));
                if let (Some((_, schedule)), Some(path)) = (&costs.most_moves, &args.worst_run) {
                    reply.save = Some((path.clone(), scenario.with_run("Worst run", setup.ring(), schedule)));
                }
            }
            Ok(None) => {}
            Err(why) => super::remark(&format!("note: the costs are not known, because {why}")),
        }
    }
    Ok(reply)
}

pub fn prove(args: &args::Prove) -> Result<Reply, Fault> {
    require_async(true, args.timing)?;
    let ((family, scenario), budget) =
        (args.common.family(args.class, args.phi, args.timing)?, args.limits.budget());
    let report = watched(&budget, || classes::prove(&family, &budget));
    let scope = Scope::of_class(&scenario, args.class);
    let mut reply = reply(&report, &results::proof(&report, &scope), &scenario, &scope);
    if let (Answer::Fails(example), Some(path)) = (&report.answer, &args.counterexample) {
        reply.save =
            Some((path.clone(), scenario.with_run("Counterexample", &example.ring, &example.schedule)));
    }
    Ok(reply)
}

fn write_row(table: &mut csv::Writer<File>, start: &SweptStart) -> io::Result<()> {
    table.serialize((
        start.ring.to_string(),
        start.m,
        start.o,
        start.answer.name(),
        results::reason(&start.answer),
    ))?;
    table.flush()
}

pub fn sweep(args: &args::Sweep) -> Result<Reply, Fault> {
    require_async(args.any_towers, args.timing)?;
    let heights = if args.any_towers { Heights::Any } else { Heights::UpTo(args.max_tower) };
    let (family, scenario) = args.common.family(args.class, args.phi, args.timing)?;
    let mut sweep = Sweep::new(family, args.max_span, heights, args.timing)?;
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
            written = write_row(table, &start);
        }
        if written.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    bar.finish_and_clear();
    let is_whole = match written {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => return Err(unwritable(error)),
        other => other.is_ok(),
    };

    let mut lines = vec![Scope::of_class(&scenario, args.class).to_string(), results::totals(&totals)];
    if !failures.is_empty() {
        lines.push(format!("First failures: {}", some_of(failures.into_iter())));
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
        "unused_rules": totals.unused_rules,
    });
    Ok(Reply::new(status, lines, json))
}
