//! The sentences on a proof for every φ.

use engine::classes::StartSet;
use engine::every_range::{Claim, Report};
use engine::verify::Answer;

use super::scope::ResultScope;
use super::{Statement, Tone, abridged, count, results, starts};
use crate::scenario::{Keyword, Scenario};

pub fn scope(scenario: &Scenario, set: &StartSet) -> String {
    let algorithm = ResultScope::of_set(scenario, set).algorithm;
    format!("{algorithm} · every φ · {} · {}", starts::label(set), scenario.timing.label())
}

/// The rule that keeps the rules from being shown near-sighted, with its text.
pub fn obstacle(report: &Report, claim: &Claim) -> Option<String> {
    let obstacle = report.obstacle.as_ref()?;
    let rules = claim.rules.as_ref()?;
    let text = abridged(&rules.text()[rules.list()[obstacle.rule].span()], 200);
    Some(format!("the rules are not shown to be near-sighted: {obstacle} (“{text}”)"))
}

pub fn proof(report: &Report, claim: &Claim) -> Statement {
    if let Some(obstacle) = obstacle(report, claim) {
        let reason = format!(
            "There is no answer for every φ, because {obstacle}. One range at a time may still be proved."
        );
        return Statement::new(Tone::Doubtful, "Undecided", reason);
    }
    match &report.answer {
        Answer::Gathers => {
            let reason = format!(
                "At every range, every fair {} execution gathers for good from {} ({}).",
                claim.timing.label(),
                results::proved_starts(&claim.set()),
                count(report.states, "state")
            );
            Statement::new(Tone::Good, "Proved for every φ", reason)
        }
        Answer::Fails(example) => {
            let mut statement = results::failure(example);
            if let Some(phi) = report.failing_phi {
                statement.heading += &format!(" at φ = {phi}");
                if phi > 1 {
                    statement.reason += " No failure was found at a smaller range.";
                }
            }
            statement
        }
        Answer::Undecided(why) => results::undecided(*why, report.states),
    }
}
