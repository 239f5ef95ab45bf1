//! The commands on one start and one run: `check` and `run`.

use engine::limits::{self, LimitError};
use engine::rules::Lints;
use engine::run::{Analysis, Cost, Outcome, Recorder, Recording};
use engine::{Progress, Setup, impossibility};
use serde_json::json;

use super::{Reply, Status, args, provenance};
use crate::fault::Fault;

use crate::scenario::{Keyword, Scenario};
use crate::wording::checks::Subject;
use crate::wording::scope::ResultScope;
use crate::wording::{costs, count, results};

pub fn check(args: &args::Check) -> Result<Reply, Fault> {
    let (scenario, setup) = args.start.load()?;
    let checks = scenario.checks();
    let lints = Lints::of(setup.algorithm());
    let builtin = scenario.builtin(&checks);
    let subject = Subject {
        ring: &scenario.ring,
        checks: &checks,
        phi: scenario.phi,
        timing: scenario.timing,
        builtin,
        lints: Some(&lints),
    };
    let mut lines = vec![
        format!(
            "{}: {} on {}, φ = {}",
            scenario.ring,
            count(checks.robots, "robot"),
            count(checks.n, "node"),
            scenario.phi
        ),
        format!("Verdict: {}", checks.verdict().name()),
        subject.verdict().to_string(),
        String::new(),
    ];
    lines.extend(subject.rows().iter().map(|(_, row)| format!("  {} {row}", row.tone.mark())));
    lines.extend(subject.notes().iter().map(|note| format!("Note on its class. {note}")));
    if builtin.is_none() {
        lines.extend(lints.warnings.iter().map(|warning| format!("Warning: {}.", warning.message)));
    }
    let json = json!({
        "n": checks.n,
        "robots": checks.robots,
        "m": checks.m(),
        "o": checks.o,
        "h_init": checks.h_init,
        "h_max": checks.h_max,
        "groups": checks.groups.len(),
        "verdict": checks.verdict().name(),
        "provenance": provenance::of_start(&scenario),
    });
    let mut reply = Reply::new(Status::Success, lines, json);
    if let Some(path) = &args.lean {
        reply.add_lean_file(path, impossibility::lean_for_start(&scenario.ring, scenario.phi, checks.model));
    }
    Ok(reply)
}

impl args::Scheduling {
    /// Applies the options to `scenario`, and replays its current branch as far as they allow.
    pub fn recorder(&self, scenario: &mut Scenario, setup: &Setup) -> Result<Recorder, Fault> {
        let max_events = self.max_events.unwrap_or(limits::EVENTS);
        LimitError::check("events", max_events as u128, 0..=limits::EVENTS)?;
        if self.seed.is_some() || self.scheduler.is_some() {
            scenario.current = None;
        }
        scenario.seed = self.seed.unwrap_or(scenario.seed);
        scenario.scheduler = self.scheduler.unwrap_or(scenario.scheduler);
        let recorder = scenario.recorder(setup).map_err(Fault::new)?;
        if recorder.recording().len() > max_events {
            let kept = recorder.recording().step_boundary(max_events);
            return Ok(Recorder::replay(setup, &recorder.recording().schedule(kept))
                .map_err(Fault::new)?
                .limited_to(kept));
        }
        Ok(recorder.limited_to(max_events))
    }
}

pub fn run(args: &args::Run) -> Result<Reply, Fault> {
    let (mut scenario, setup) = args.start.load()?;
    let recording = args.scheduling.recorder(&mut scenario, &setup)?.finish();
    let end = recording.moment(recording.len()).ring();
    let chooser = match scenario.branch() {
        Some(branch) => format!("saved schedule “{}”", branch.name),
        None => format!("{} scheduler, seed {}", scenario.scheduler.keyword(), scenario.seed),
    };
    let analysis = Analysis::of(&recording, &Progress::default());
    let cost = |cost| analysis.as_ref().map(|analysis| analysis.cost(cost));
    let mut lines = vec![
        format!("{} · {chooser}", ResultScope::naming_the_start(&scenario)),
        results::outcome(&recording).to_string(),
        format!("Final ring: {end}"),
    ];
    lines.extend(analysis.as_ref().map(|analysis| format!("Costs: {}", costs::of_run(analysis))));

    let status = match recording.outcome() {
        Some(outcome) if outcome.is_success() => Status::Success,
        Some(Outcome::Stuck | Outcome::Livelock { .. }) => Status::DoesNotGather,
        _ => Status::Undecided,
    };
    let mut origin = provenance::of_run(&scenario);
    origin["limits"] = json!({ "max_events": args.scheduling.max_events.unwrap_or(limits::EVENTS) });
    let json = json!({
        "outcome": recording.outcome().map(Outcome::name),
        "events": recording.len(),
        "moves": recording.moves(),
        "rounds": cost(Cost::Rounds),
        "changes": cost(Cost::Changes),
        "final": end.to_string(),
        "provenance": origin,
    });
    let mut reply = Reply::new(status, lines, json);
    if let Some(path) = &args.save {
        reply.save_run(path, with_run(scenario, &recording));
    }
    let mut budget = engine::verify::Budget::default();
    budget.progress = super::interrupt::progress();
    reply.explain(&recording, &budget);
    Ok(reply)
}

fn with_run(mut scenario: Scenario, recording: &Recording) -> Scenario {
    let schedule = recording.schedule(recording.len());
    if scenario.branch().is_none_or(|branch| *branch.schedule != schedule) {
        scenario.add_branch("Run", schedule, scenario.bookmarks_until(recording.len()));
    }
    scenario
}
