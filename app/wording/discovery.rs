//! What a search for algorithms has found.

use engine::TextError;
use engine::classes::Class;
use engine::discover::{Actors, Discovery, Eyesight, Outcome, Scope};
use engine::model::Ring;
use engine::rules::Rules;
use similar::TextDiff;

use super::Tone::{Bad, Doubtful, Good};
use super::{Statement, count, some_of};
use crate::scenario::Keyword;

pub fn starts(scope: Scope) -> String {
    let class = match scope.class {
        Class::All => "every start".into(),
        Class::EvenEven => "every start with M and O even that is not its own mirror image".into(),
        class => format!("every start with {}", class.label()),
    };
    format!("{class} at φ = {} under {}", scope.phi, super::scope::model(scope.model))
}

/// Exactly which algorithms a certificate rules out, and on which starts.
pub fn ruled_out(scope: Scope, witnesses: &[Ring]) -> String {
    let actors =
        if scope.actors == Actors::Borders { "in which only borders act" } else { "whichever robots act" };
    let sight = match scope.sight {
        Eyesight::Near if scope.phi > 1 => "deciding on the next node and on whether anybody is beyond it",
        _ => "deciding on the whole view",
    };
    format!(
        "No cautious algorithm with at most {}, {actors}, {sight}, gathers {}. Each fails on {}{}.",
        count(scope.colors, "color"),
        starts(scope),
        if witnesses.len() > 1 { "one of " } else { "" },
        some_of(witnesses.iter().map(Ring::to_string))
    )
}

fn claim(scope: Scope) -> String {
    format!("Proved to gather {}, on every ring and with towers of any height.", starts(scope))
}

/// `rules` under a first comment that says what has been proved of them.
pub fn with_claim(rules: &Rules, scope: Scope) -> Result<Rules, TextError> {
    if rules.text().lines().next().is_some_and(|first| first.contains(&claim(scope))) {
        Ok(rules.clone())
    } else {
        rules.with_heading(&claim(scope))
    }
}

pub fn statement(outcome: &Outcome, scope: Scope) -> Statement {
    match &outcome.discovery {
        Discovery::Found(rules) => {
            let heading = format!(
                "Found: {} with {}",
                count(rules.list().len(), "rule"),
                count(rules.colors().len(), "color")
            );
            Statement::new(Good, heading, claim(scope))
        }
        Discovery::None(certificate) => {
            Statement::new(Bad, "There is none", ruled_out(certificate.scope(), &outcome.starts))
        }
        Discovery::Undecided(why, candidate) => {
            let offer = match candidate.as_ref().map(|candidate| &candidate.failure) {
                Some(Some(failure)) => format!(" The best candidate fails on {}.", failure.ring),
                Some(None) => " The candidate gathers every start that was tried, and is not proved.".into(),
                None => String::new(),
            };
            let question =
                format!("It is not known whether {} gather {}", count(scope.colors, "color"), starts(scope));
            Statement::new(Doubtful, "Undecided", format!("{question}, because {why}.{offer}"))
        }
    }
}

/// How `new` differs from `old`, if it is a change of those rules and not a fresh text.
pub fn diff(old: &Rules, new: &Rules) -> Option<String> {
    let labels = |rules: &Rules| Vec::from_iter(rules.list().iter().map(|rule| rule.label().to_owned()));
    let kept = labels(old).into_iter().filter(|label| labels(new).contains(label)).count();
    let [before, after] = [old, new].map(|rules| format!("{}\n", rules.text().trim_end()));
    (new.colors().starts_with(old.colors()) && 2 * kept >= old.list().len())
        .then(|| TextDiff::from_lines(&before, &after).unified_diff().context_radius(1).to_string())
}
