//! The command that searches for algorithms, and checks certificates: `discover`.

mod candidate;
mod check;
mod question;

use std::path::Path;
use std::time::{Duration, Instant};

use engine::discover::{self, Discovery, Outcome, Question, Scope, SearchProgress};
use engine::model::Timing;
use engine::rules::{Algorithm, Rules};
use engine::verify::{Budget, Undecided};
use engine::{TextError, impossibility};
use serde_json::json;

use super::searches::progress_bar;
use super::{Reply, Saved, Status, args, provenance, remark};
use crate::fault::Fault;
use crate::files;
use crate::scenario::{AlgorithmChoice, Keyword, Scenario};
use crate::wording::{count, discovery, results};

/// Where the argument settles the question, a certificate with more colors than this takes hours.
const MOST_COLORS_TO_CERTIFY: usize = 2;
const TIME_TO_CERTIFY: Duration = Duration::from_secs(120);

fn scope_as_json(scope: Scope, has_given_starts: bool) -> serde_json::Value {
    json!({
        "phi": scope.phi,
        "colors": scope.colors,
        "class": if has_given_starts { None } else { Some(scope.class.keyword()) },
        "timing": scope.model.timing.keyword(),
        "crashes": scope.model.crashes,
        "actors": scope.actors.keyword(),
        "moves": scope.moves.keyword(),
        "sight": Some(scope.sight).keyword(),
    })
}

pub fn discover(args: &args::Discover) -> Result<Reply, Fault> {
    if let Some(path) = &args.check {
        return check::check(args, path);
    }
    let question = question::of(args)?;
    if args.dimacs.is_some() || args.cases {
        remark("note: --dimacs and --cases are for --check, and do nothing in a search");
    }
    let mut reply = answer(args, &question)?;
    if let Some(path) = &args.lean {
        reply.add_lean_file(path, theorem(&question));
    }
    Ok(reply)
}

fn theorem(question: &Question) -> Result<String, String> {
    impossibility::check_model(question.scope.model).map_err(|reason| reason.to_string())?;
    if !question.is_ruled_out_by_argument() {
        return Err(
            "the theorem in Lean speaks of the class even-even at φ ≥ 2, with only borders acting".into()
        );
    }
    Ok(impossibility::lean_for_even_even())
}

fn answer(args: &args::Discover, question: &Question) -> Result<Reply, Fault> {
    if !question.is_ruled_out_by_argument() {
        if args.counterexample.is_some() {
            remark(
                "note: --counterexample is for the class even-even with only borders acting, and does nothing here",
            );
        }
        return reply_to_search(args, question, &search(question, &args.limits.budget())?);
    }
    let mut certified = None;
    if is_worth_certifying(args, question.scope) {
        let mut budget = args.limits.budget();
        budget.deadline = budget.deadline.or(Some(Instant::now() + TIME_TO_CERTIFY));
        let outcome = search(question, &budget)?;
        if matches!(outcome.discovery, Discovery::None(_) | Discovery::Undecided(Undecided::Cancelled, _)) {
            let mut reply = reply_to_search(args, question, &outcome)?;
            reply.lines.push("More colors do not help either, by an argument that needs no search.".into());
            certified = Some(reply);
        }
    }
    let mut reply = certified.unwrap_or_else(|| reply_by_argument(args, question));
    add_lopsided_failure(&mut reply, args, question)?;
    Ok(reply)
}

/// A certificate is better evidence than the argument. With one color it costs nothing.
fn is_worth_certifying(args: &args::Discover, scope: Scope) -> bool {
    let has_time = scope.colors <= MOST_COLORS_TO_CERTIFY || args.limits.max_seconds.is_some();
    scope.colors == 1 || (args.certificate.is_some() && has_time)
}

fn search(question: &Question, budget: &Budget) -> Result<Outcome, Fault> {
    let bar = progress_bar(None, "proposals{msg}");
    let watch = |progress: &SearchProgress| {
        bar.set_message(format!(", {} in use", count(progress.starts, "start")));
        bar.set_position(progress.proposals as u64);
    };
    let outcome = discover::discover(question, budget, &watch);
    bar.finish_and_clear();
    let mut outcome = outcome.map_err(Fault::new)?;
    discovery::drop_old_claims(&mut outcome, question.from.as_ref());
    Ok(outcome)
}

/// The keys that every answer has, as they stand before any search.
fn answer_as_json(args: &args::Discover, question: &Question, verdict: &str) -> serde_json::Value {
    let scope = question.scope;
    let mut origin = args.limits.noted_in(provenance::of_model(scope.phi, scope.model));
    origin["rules"] =
        provenance::rules(question.from.iter().map(|rules| AlgorithmChoice::Custom(rules.text().into())));
    origin["seed"] = json!(args.seed);
    origin["sight"] = json!(args.sight.keyword());
    if let Some(set) = &question.set {
        origin["set"] = json!(set.starts.to_string());
        provenance::note_bounds(&mut origin, &set.starts, set.max_size, Some(set.max_tower));
    } else if !question.starts.is_empty() {
        origin["starts"] = question.starts.iter().map(ToString::to_string).collect();
    }
    json!({
        "verdict": verdict,
        "rules": null,
        "starts": [],
        "reason": null,
        "proposals": 0,
        "scope": scope_as_json(scope, !question.starts.is_empty()),
        "provenance": origin,
    })
}

fn reply_by_argument(args: &args::Discover, question: &Question) -> Reply {
    let mut json = answer_as_json(args, question, "none");
    json["evidence"] = json!("argument");
    json["clauses"] = json!(0);
    let mut lines = vec![discovery::by_argument(question).to_string()];
    if let Some(path) = &args.certificate {
        lines.push(format!(
            "There is no certificate, so {} is not written. --max-seconds sets how long one is sought.",
            path.display()
        ));
    }
    if args.lean.is_none() && impossibility::check_model(question.scope.model).is_ok() {
        lines.push("--lean FILE.lean writes the argument as a theorem that Lean checks.".into());
    }
    if question.from.is_none() {
        lines.push("--from RULES builds a start that defeats those rules.".into());
    }
    Reply::new(Status::DoesNotGather, lines, json)
}

/// Shows how the argument defeats the rules of `--from`.
fn add_lopsided_failure(reply: &mut Reply, args: &args::Discover, question: &Question) -> Result<(), Fault> {
    let Some(rules) = &question.from else { return Ok(()) };
    let algorithm = Algorithm::new(rules.clone(), question.scope.phi).map_err(Fault::new)?;
    let failure = discover::lopsided_failure(&algorithm, &args.limits.budget());
    reply.lines.push(match &failure {
        Ok(example) => format!("The given rules fail under FSYNC. {}", results::failure(example).reason),
        Err(why) => format!("No start was built for the given rules, because {why}."),
    });
    let Ok(example) = failure else { return Ok(()) };
    reply.json["failing_start"] = json!(example.ring.to_string());
    if let Some(path) = &args.counterexample {
        let mut scenario = Scenario::new(example.ring.clone(), question.scope.phi);
        scenario.algorithm = AlgorithmChoice::Custom(rules.text().into());
        scenario.timing = Timing::Fsync;
        reply.save_run(path, scenario.with_run("Counterexample", &example.ring, &example.schedule));
    }
    Ok(())
}

fn reply_to_search(args: &args::Discover, question: &Question, outcome: &Outcome) -> Result<Reply, Fault> {
    let (status, verdict) = match &outcome.discovery {
        Discovery::Found(_) => (Status::Success, "found"),
        Discovery::None(_) => (Status::DoesNotGather, "none"),
        Discovery::Undecided(..) => (Status::Undecided, "undecided"),
    };
    let mut json = answer_as_json(args, question, verdict);
    json["starts"] = outcome.starts.iter().map(ToString::to_string).collect();
    json["proposals"] = json!(outcome.proposals);
    let mut reply = Reply::new(status, vec![discovery::statement(outcome, question).to_string()], json);
    // The diff leaves out the name and the first comment that `finish` adds.
    let offer =
        |reply: &mut Reply, key: &str, rules: &Rules, finish: &dyn Fn(&Rules) -> Result<Rules, TextError>| {
            let diff = question.from.as_ref().and_then(|old| discovery::diff(old, rules));
            let rules =
                &discovery::named(rules, question).and_then(|named| finish(&named)).map_err(Fault::new)?;
            let shown = diff.as_deref().filter(|diff| !diff.is_empty()).unwrap_or(rules.text());
            reply.lines.push(format!("\n{}", shown.trim_end()));
            reply.json[key] = json!(rules.text());
            reply.json["diff"] = json!(diff);
            if let Some(path) = &args.output {
                reply.saved.push((path.clone(), Saved::Text("The rules are", rules.text().into())));
            }
            Ok::<(), Fault>(())
        };
    match &outcome.discovery {
        Discovery::Found(rules) => {
            if question.from.as_ref().is_some_and(|old| old.text() == rules.text()) {
                reply.lines.push("These rules need no change.".into());
            }
            offer(&mut reply, "rules", rules, &|rules| discovery::with_claim(rules, question))?;
        }
        Discovery::None(certificate) => {
            reply.json["evidence"] = json!("certificate");
            reply.json["clauses"] = json!(certificate.clauses());
            match &args.certificate {
                Some(path) => reply
                    .saved
                    .push((path.clone(), Saved::Text("The certificate is", certificate.to_string()))),
                None => reply.lines.push(format!(
                    "--certificate FILE saves the evidence, which has {}.",
                    count(certificate.clauses(), "clause")
                )),
            }
        }
        Discovery::Undecided(why, candidate) => {
            reply.json["reason"] = json!(why.to_string());
            let Some(candidate) = candidate else { return Ok(reply) };
            reply.json["failing_start"] =
                json!(candidate.failure.as_ref().map(|failure| failure.ring.to_string()));
            offer(&mut reply, "candidate", &candidate.rules, &candidate::with_heading)?;
            if let Some(path) = args.output.as_deref().filter(|path| holds_other_rules(path)) {
                reply.saved.clear();
                reply
                    .lines
                    .push(format!("{} is left as it is, since a candidate would be a loss.", path.display()));
            }
        }
    }
    Ok(reply)
}

/// Whether the file holds anything but an earlier candidate that nobody has edited.
fn holds_other_rules(path: &Path) -> bool {
    let is_expendable = |text: String| text.trim().is_empty() || candidate::is_unedited(&text);
    !files::is_standard_output(path) && path.is_file() && !files::read_text(path).is_ok_and(is_expendable)
}
