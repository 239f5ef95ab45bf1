//! The commands over every schedule: `verify` and `prove`.

use std::io::{self, IsTerminal};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use engine::classes::{self, StartSet};
use engine::model::{Goal, Model};
use engine::run::{Cost, Recording};
use engine::verify::{
    self, Answer, Budget, Costs, Counterexample, Failures, Report, Strategy, Towers, Undecided,
};
use indicatif::{ProgressBar, ProgressStyle};
use serde_json::json;

use super::{Reply, Status, args, provenance, remark, sets};
use crate::fault::Fault;
use crate::scenario::{Keyword, Scenario};
use crate::sweeps::{self, Plan};
use crate::wording::scope::ResultScope;
use crate::wording::{self, Statement, count, number, results};

pub fn progress_bar(total: Option<usize>, unit: &str) -> ProgressBar {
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
pub fn watched<T>(budget: &Budget, search: impl FnOnce() -> T) -> T {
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

/// Refuses `--any-towers` in a model in which they cannot be searched.
fn check_any_towers(model: Model) -> Result<(), Fault> {
    match Undecided::of_any_height(model) {
        Some(why) => Err(Fault::new(format!("--any-towers: {why}; give the heights that you mean"))),
        None => Ok(()),
    }
}

pub fn replay(scenario: &Scenario, example: &Counterexample) -> Option<Recording> {
    let failing = scenario.with_run("", &example.ring, &example.schedule);
    Some(failing.recorder(&failing.setup().ok()?).ok()?.recording().clone())
}

pub fn status_and_example(answer: &Answer) -> (Status, Option<&Counterexample>) {
    match answer {
        Answer::Gathers => (Status::Success, None),
        Answer::Fails(example) => (Status::DoesNotGather, Some(example)),
        Answer::Undecided(_) => (Status::Undecided, None),
    }
}

/// `scenario` has the rules, the range and the timing that were searched.
fn reply(
    report: &Report,
    statement: &Statement,
    scenario: &Scenario,
    scope: &ResultScope,
    budget: &Budget,
) -> Reply {
    let (status, example) = status_and_example(&report.answer);
    let json = json!({
        "verdict": results::verdict(&report.answer, scenario.goal),
        "reason": results::reason(&report.answer),
        "states": report.states,
        "strategy": report.strategy.map(Strategy::name),
        "any_towers": report.towers == Towers::Any,
        "failing_start": example.map(|example| example.ring.to_string()),
    });
    let mut reply = Reply::new(status, vec![scope.to_string(), statement.to_string()], json);
    example.and_then(|example| replay(scenario, example)).iter().for_each(|run| reply.explain(run, budget));
    reply
}

/// The scenario with a branch for each example, the first of them on show.
pub fn with_examples(scenario: &Scenario, examples: &[Counterexample]) -> Scenario {
    let add = |scenario: Scenario, example: &Counterexample| {
        scenario.with_run("Counterexample", &example.ring, &example.schedule)
    };
    examples.iter().chain(examples.first()).fold(scenario.clone(), add)
}

fn list_failures(reply: &mut Reply, scenario: &Scenario, examples: &[Counterexample], search: &Failures) {
    let runs: Vec<Recording> = examples.iter().filter_map(|example| replay(scenario, example)).collect();
    let rows = runs.iter().map(|run| {
        (
            run.outcome().map_or("", |outcome| outcome.name()),
            run.len(),
            run.moment(run.len()).ring().to_string(),
        )
    });
    reply.lines.push(match search.limit {
        None => format!("{}, with the fewest events first:", count(runs.len(), "failure")),
        Some(why) => format!("There may be shorter failures, or others, because {why}:"),
    });
    reply.lines.extend(
        rows.clone()
            .map(|(reason, events, end)| format!("  {reason} at “{end}”, in {}", count(events, "event"))),
    );
    reply.json["shortest"] = json!(search.limit.is_none());
    reply.json["counterexamples"] =
        rows.map(|(reason, events, end)| json!({"reason": reason, "events": events, "final": end})).collect();
}

pub fn verify(args: &args::Verify) -> Result<Reply, Fault> {
    let (scenario, setup) = args.start.load()?;
    if args.any_towers {
        check_any_towers(setup.model())?;
    }
    if scenario.crashes && scenario.goal == Goal::Patrol {
        remark(&format!("note: {}; --max-crashes sets a bound", wording::scope::NO_PATROL_WITH_CRASHES));
    }
    let budget = args.limits.budget();
    let towers = if args.any_towers { Towers::Any } else { Towers::Given };
    let mut report = watched(&budget, || verify::verify(&setup, towers, &budget));
    let mut examples = Vec::new();
    let mut failures = None;
    if let Answer::Fails(example) = &mut report.answer {
        let wanted = args.counterexamples.map(usize::from).or(args.shortest.then_some(1));
        let start = scenario.with_run("", &example.ring, &example.schedule).setup().map_err(Fault::new)?;
        failures =
            wanted.map(|wanted| watched(&budget, || verify::shortest_failures(&start, wanted, &budget)));
        examples = failures.iter().flat_map(|found| found.examples.clone()).collect();
        match examples.first() {
            Some(shortest) => example.clone_from(shortest),
            None => examples.push(example.clone()),
        }
    }
    let scope = ResultScope::naming_the_start(&scenario);
    let mut reply = reply(&report, &results::verification(&report, &scope), &scenario, &scope, &budget);
    reply.json["provenance"] = args.limits.noted_in(provenance::of_start(&scenario));
    failures.iter().for_each(|search| list_failures(&mut reply, &scenario, &examples, search));
    if let Some(path) = &args.counterexample
        && !examples.is_empty()
    {
        reply.save_run(path, with_examples(&scenario, &examples));
    } else if report.answer == Answer::Gathers && (args.costs || args.worst_run.is_some()) {
        match watched(&budget, || verify::costs(&setup, &budget)) {
            Ok(Some(costs)) => {
                reply.lines.extend(cost_lines(&costs));
                reply.json["gathering_nodes"] = json!(costs.gathering_nodes);
                for &cost in Cost::ALL {
                    let Ok(range) = costs.range(cost) else { continue };
                    reply.json[format!("fewest_{}", cost.name())] = json!(range.fewest.value);
                    reply.json[format!("most_{}", cost.name())] =
                        json!(range.most.as_ref().map(|most| most.value));
                }
                if let (Some((_, schedule)), Some(path)) = (&costs.most_moves, &args.worst_run) {
                    reply.save_run(path, scenario.with_run("Worst run", setup.ring(), schedule));
                }
            }
            Ok(None) => {}
            Err(why) => remark(&format!("note: the costs are not known, because {why}")),
        }
    }
    Ok(reply)
}

/// `text` as one word for this system's shell. cmd.exe knows only double quotes.
fn quoted(text: String) -> String {
    if cfg!(windows) { format!("\"{text}\"") } else { format!("'{}'", text.replace('\'', r"'\''")) }
}

/// Says which sweep can stand in for a proof.
pub fn advise_a_sweep(reply: &mut Reply, subject: &args::Subject, scenario: &Scenario, set: &StartSet) {
    let mut words = vec!["ringlight sweep".to_owned()];
    words.extend(subject.scenario.iter().map(|path| quoted(path.display().to_string().trim().into())));
    words.extend(
        subject
            .common
            .algorithm
            .iter()
            .map(|path| format!("--algorithm {}", quoted(path.display().to_string()))),
    );
    words.push(format!("--phi {} --timing {}", scenario.phi, scenario.timing.keyword()));
    words.extend((scenario.goal != Goal::Gather).then(|| format!("--goal {}", scenario.goal.keyword())));
    words.extend(scenario.crashes.then(|| "--crashes".into()));
    words.extend((scenario.max_crashes > 0).then(|| format!("--max-crashes {}", scenario.max_crashes)));
    let size = Plan::usual(scenario, set.clone()).bounds.max_size;
    words.push(format!("--starts {} {} {size}", quoted(set.to_string()), sets::size_option(set)));
    reply.lines.push(format!("To check it within bounds, run: {}", words.join(" ")));
}

pub fn prove(args: &args::Prove) -> Result<Reply, Fault> {
    if args.lean.is_some() {
        return Err(Fault::new("--lean writes a theorem for every range; give --phi all"));
    }
    let scenario = args.subject.load(args.phi)?;
    let set = args.subject.set.or_claim_of(&scenario.algorithm)?;
    sets::refuse_if_empty(&set, Some(scenario.phi))?;
    let family = sweeps::family(&scenario, &set)?;
    let budget = args.limits.budget();
    let report = watched(&budget, || classes::prove(&family, &budget));
    let scope = ResultScope::of_set(&scenario, &set);
    let mut reply = reply(&report, &results::proof(&report, &set, &scope), &scenario, &scope, &budget);
    reply.json["provenance"] = args.limits.noted_in(provenance::of_set(&scenario, &set));
    if matches!(report.answer, Answer::Undecided(why) if results::is_beyond_proofs(why)) {
        advise_a_sweep(&mut reply, &args.subject, &scenario, &set);
    }
    if let (Answer::Fails(example), Some(path)) = (&report.answer, &args.counterexample) {
        reply.save_run(path, with_examples(&scenario, std::slice::from_ref(example)));
    }
    Ok(reply)
}

/// Where the robots gather, and then each cost.
fn cost_lines(costs: &Costs) -> Vec<String> {
    let line = |&cost: &Cost| match costs.range(cost) {
        Ok(range) => {
            let most = range.most.as_ref().map_or("no bound".into(), |most| number(most.value));
            format!("{}: fewest {}, most {most}.", cost.label(), number(range.fewest.value))
        }
        Err(why) => format!("{}: not known, because {why}.", cost.label()),
    };
    wording::costs::gathering_nodes(&costs.gathering_nodes)
        .into_iter()
        .chain(Cost::ALL.iter().map(line))
        .collect()
}
