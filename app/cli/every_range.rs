//! The command `prove --phi all`.

use engine::every_range::{self, Claim, LeanError};
use engine::model::Timing;
use engine::verify::{Answer, Undecided};
use serde_json::json;

use super::searches::{advise_a_sweep, replay, status_and_example, watched, with_examples};
use super::{Reply, args, provenance, sets};
use crate::fault::Fault;
use crate::scenario::Scenario;
use crate::wording::{self, results};

const MANY_STATES_FOR_LEAN: usize = 50_000;

/// The claim, and a scenario without robots that has its rules.
fn claim(args: &args::Prove) -> Result<(Claim, Scenario), Fault> {
    let scenario = args.subject.load(args.phi)?;
    if !scenario.has_the_papers_model() {
        return Err(Fault::new(
            "--phi all treats gathering without crashes; give one range for other models",
        ));
    }
    let set = args.subject.set.or_claim_of(&scenario.algorithm)?;
    sets::refuse_if_empty(&set, None)?;
    let rules = scenario.algorithm.rules().map_err(Fault::new)?;
    Ok((Claim::of_set(set, rules).under(scenario.timing), scenario))
}

/// Refuses what Lean could not be given, whatever the search finds.
fn check_fit_for_lean(claim: &Claim) -> Result<(), Fault> {
    if claim.timing != Timing::Async {
        return Err(Fault::new(format!("--lean: {}; leave out --timing", LeanError::NeedsAsync)));
    }
    if claim.needs_two_algorithms() {
        return Err(Fault::new(format!("--lean: {}; name one with --algorithm", LeanError::TwoAlgorithms)));
    }
    Ok(())
}

pub fn prove(args: &args::Prove) -> Result<Reply, Fault> {
    let (claim, scenario) = claim(args)?;
    if args.lean.is_some() {
        check_fit_for_lean(&claim)?;
    }
    let budget = args.limits.budget();
    let report = watched(&budget, || every_range::prove(&claim, &budget));
    let (status, example) = status_and_example(&report.answer);
    let mut origin = args.limits.noted_in(provenance::of_set(&scenario, &claim.set()));
    origin["phi"] = json!("all");
    let json = json!({
        "verdict": results::verdict(&report.answer, scenario.goal),
        "reason": wording::every_range::obstacle(&report, &claim).or(results::reason(&report.answer)),
        "states": report.states,
        "failing_phi": report.failing_phi,
        "failing_start": example.map(|example| example.ring.to_string()),
        "rule": report.obstacle.as_ref().map(|obstacle| &obstacle.label),
        "lean": null,
        "provenance": origin,
    });
    let lines = vec![
        wording::every_range::scope(&scenario, &claim.set()),
        wording::every_range::proof(&report, &claim).to_string(),
    ];
    let mut reply = Reply::new(status, lines, json);
    if report.answer == Answer::Undecided(Undecided::NotToldByParities) {
        advise_a_sweep(&mut reply, &args.subject, &scenario, &claim.set());
    }
    if let (Some(example), Some(phi)) = (example, report.failing_phi) {
        let scenario = Scenario { phi, ..scenario };
        if let Some(run) = replay(&scenario, example) {
            reply.explain(&run, &budget);
        }
        if let Some(path) = &args.counterexample {
            reply.save_run(path, with_examples(&scenario, std::slice::from_ref(example)));
        }
    }
    if let (Answer::Gathers, Some(path)) = (&report.answer, &args.lean) {
        reply.add_lean_file(path, watched(&budget, || every_range::lean(&claim, &budget)));
        if report.states > MANY_STATES_FOR_LEAN && !reply.saved.is_empty() {
            reply
                .lines
                .push("Lean takes about a minute for every 7,000 states, so this check will be long.".into());
        }
    }
    Ok(reply)
}
