//! The command that searches for algorithms, and checks certificates: `discover`.

use std::path::Path;

use engine::discover::{self, Certificate, Discovery, Flaw, Question, Scope, SearchProgress};
use engine::rules::{Builtin, Rules};
use serde_json::json;

use super::searches::progress_bar;
use super::{Reply, Saved, Status, args, inputs, provenance};
use crate::fault::Fault;
use crate::files::{self, Kind};
use crate::scenario::{AlgorithmChoice, Keyword};
use crate::wording::{count, discovery, sentence};

fn scope_as_json(scope: Scope) -> serde_json::Value {
    json!({
        "phi": scope.phi,
        "colors": scope.colors,
        "class": scope.class.keyword(),
        "timing": scope.model.timing.keyword(),
        "crashes": scope.model.crashes, "actors": scope.actors.keyword(),
        "sight": Some(scope.sight).keyword(),
    })
}

pub fn discover(args: &args::Discover) -> Result<Reply, Fault> {
    let (None, Some(phi), Some(colors), Some(class)) = (&args.check, args.phi, args.colors, args.class)
    else {
        return check(args, args.check.as_deref().unwrap_or(Path::new("")));
    };
    let mut scope = Scope::new(phi, colors, class)?;
    scope.model = args.model.over(args.timing);
    scope.actors = args.actors;
    scope.sight = args.sight.unwrap_or(scope.sight);
    let choice = args.from.as_deref().map(inputs::algorithm_named).transpose()?;
    let locate = |error| {
        choice
            .as_ref()
            .map_or(Fault::new(&error), |choice| inputs::locate(choice, args.from.as_deref(), error))
    };
    let automatic = || Builtin::for_span(Some(if class.contains(3, 2) { 3 } else { 2 })).rules();
    let mut question = Question::new(scope);
    question.from = choice
        .as_ref()
        .map(|choice| choice.rules().map(|rules| rules.unwrap_or_else(automatic)))
        .transpose()
        .map_err(locate)?;
    question.seed = args.seed;
    question.begins_simple = args.sight.is_none();

    let bar = progress_bar(None, "proposals{msg}");
    let watch = |progress: &SearchProgress| {
        bar.set_message(format!(", {} in use", count(progress.starts, "start")));
        bar.set_position(progress.proposals as u64);
    };
    let outcome = discover::discover(&question, &args.limits.budget(), &watch);
    bar.finish_and_clear();
    let mut outcome = outcome.map_err(locate)?;
    discovery::drop_old_claims(&mut outcome, question.from.as_ref());

    let (status, verdict, reason) = match &outcome.discovery {
        Discovery::Found(_) => (Status::Success, "found", None),
        Discovery::None(_) => (Status::DoesNotGather, "none", None),
        Discovery::Undecided(why, _) => (Status::Undecided, "undecided", Some(why.to_string())),
    };
    let mut origin = args.limits.noted_in(provenance::of_model(phi, scope.model));
    origin["rules"] =
        provenance::rules(question.from.iter().map(|rules| AlgorithmChoice::Custom(rules.text().into())));
    (origin["seed"], origin["sight"]) = (json!(args.seed), json!(args.sight.keyword()));
    let json = json!({
        "verdict": verdict,
        "rules": null,
        "starts": outcome.starts.iter().map(ToString::to_string).collect::<Vec<_>>(),
        "reason": reason,
        "proposals": outcome.proposals,
        "scope": scope_as_json(scope),
        "provenance": origin,
    });
    let mut reply = Reply::new(status, vec![discovery::statement(&outcome, scope).to_string()], json);
    let offer = |reply: &mut Reply, key: &str, rules: &Rules| {
        let diff = question.from.as_ref().and_then(|old| discovery::diff(old, rules));
        reply.lines.push(format!(
            "\n{}",
            diff.as_deref().filter(|diff| !diff.is_empty()).unwrap_or(rules.text()).trim_end()
        ));
        (reply.json[key], reply.json["diff"]) = (json!(rules.text()), json!(diff));
        reply.saved.extend(
            args.output.clone().map(|path| (path, Saved::Text("The rules are", rules.text().into()))),
        );
    };
    match &outcome.discovery {
        Discovery::Found(rules) => {
            if question.from.as_ref().is_some_and(|old| old.text() == rules.text()) {
                reply.lines.push("These rules need no change.".into());
            }
            offer(&mut reply, "rules", &discovery::with_claim(rules, scope).map_err(Fault::new)?)
        }
        Discovery::None(certificate) => {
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
        Discovery::Undecided(_, Some(candidate)) => {
            reply.json["failing_start"] =
                json!(candidate.failure.as_ref().map(|failure| failure.ring.to_string()));
            offer(
                &mut reply,
                "candidate",
                &candidate.rules.with_heading(discovery::CANDIDATE).map_err(Fault::new)?,
            );
            if let Some(path) = args.output.as_deref().filter(|path| holds_other_rules(path)) {
                reply.saved.clear();
                reply
                    .lines
                    .push(format!("{} is left as it is, since a candidate would be a loss.", path.display()));
            }
        }
        Discovery::Undecided(..) => {}
    }
    Ok(reply)
}

/// Whether the file holds anything but an earlier candidate.
fn holds_other_rules(path: &Path) -> bool {
    let is_expendable = |text: String| text.trim().is_empty() || text.contains(discovery::CANDIDATE);
    !files::is_standard_output(path) && path.is_file() && !files::read_text(path).is_ok_and(is_expendable)
}

fn check(args: &args::Discover, path: &Path) -> Result<Reply, Fault> {
    let text = files::read_as(path, &[Kind::Certificate])?;
    let budget = args.limits.budget();
    let certificate: Certificate =
        text.parse().map_err(|error| Fault::in_text(&files::name_of_input(path), &text, error))?;
    let result = certificate.check(&budget);
    let starts = certificate.starts();
    let (status, verdict, line) = match &result {
        Ok(()) => (
            Status::Success,
            "sound",
            format!("Sound. {}", discovery::ruled_out(certificate.scope(), &starts)),
        ),
        Err(Flaw::Undecided(why)) => {
            (Status::Undecided, "undecided", format!("Undecided. {}", sentence(why)))
        }
        Err(flaw) => (Status::DoesNotGather, "unsound", format!("Not accepted. {}", sentence(flaw))),
    };
    let json = json!({
        "verdict": verdict,
        "reason": result.err().map(|flaw| flaw.to_string()),
        "starts": starts.iter().map(ToString::to_string).collect::<Vec<_>>(),
        "clauses": certificate.clauses(),
        "scope": scope_as_json(certificate.scope()),
        "provenance": args.limits.noted_in(provenance::of_model(certificate.scope().phi, certificate.scope().model)),
    });
    let mut reply = Reply::new(status, vec![line], json);
    if args.cases && matches!(status, Status::Success) {
        let cases = certificate.cases(&budget).map(|cases| cases.map(|cases| cases.to_string()));
        reply.json["cases"] = json!(cases.as_ref().ok());
        reply.lines.push(match cases {
            Ok(Some(cases)) => cases.trim_end().into(),
            Ok(None) => "No tree of cases was found that is small enough to read.".into(),
            Err(flaw) => format!("There is no tree of cases: {flaw}."),
        });
    }
    if let Some(path) = &args.dimacs {
        // A check that has run out of time is what another solver is most wanted for.
        let clauses = certificate.to_dimacs(&Default::default());
        reply.saved.extend(clauses.map(|clauses| (path.clone(), Saved::Text("The clauses are", clauses))));
    }
    Ok(reply)
}
