//! `discover --check`, which checks a certificate.

use std::path::Path;

use engine::discover::{Certificate, Flaw};
use serde_json::json;

use super::scope_as_json;
use crate::cli::{Reply, Saved, Status, args, provenance};
use crate::fault::Fault;
use crate::files::{self, Kind};
use crate::wording::discovery;

pub fn check(args: &args::Discover, path: &Path) -> Result<Reply, Fault> {
    let text = files::read_as(path, &[Kind::Certificate])?;
    let budget = args.limits.budget();
    let certificate: Certificate =
        text.parse().map_err(|error| Fault::in_text(&files::name_of_input(path), &text, error))?;
    let result = certificate.check(&budget);
    let starts = certificate.starts();
    let line = discovery::soundness(&certificate, &result).to_string();
    let (status, verdict) = match &result {
        Ok(()) => (Status::Success, "sound"),
        Err(Flaw::Undecided(_)) => (Status::Undecided, "undecided"),
        Err(_) => (Status::DoesNotGather, "unsound"),
    };
    let json = json!({
        "verdict": verdict,
        "reason": result.err().map(|flaw| flaw.to_string()),
        "starts": starts.iter().map(ToString::to_string).collect::<Vec<_>>(),
        "clauses": certificate.clauses(),
        "scope": scope_as_json(certificate.scope(), certificate.is_for_given_starts()),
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
