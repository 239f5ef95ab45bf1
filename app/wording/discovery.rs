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

const CLAIM: &str = "Proved to gather";
pub const CANDIDATE: &str = "A candidate, which is not proved.";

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
    let actors = if scope.actors == Actors::Borders {
        "in which only borders act (robots that see others on exactly one side)"
    } else {
        "whichever robots act"
    };
    let sight = match scope.sight {
        Eyesight::Near if scope.phi > 1 => "deciding on the next node and on whether anybody is beyond it",
        _ => "deciding on the whole view",
    };
    format!(
        "No cautious algorithm with at most {}, {actors}, {sight} and not counting, gathers {}. Each fails on {}{}.",
        count(scope.colors, "color"),
        starts(scope),
        if witnesses.len() > 1 { "one of " } else { "" },
        some_of(witnesses.iter().map(super::quoted))
    )
}

fn claim(scope: Scope) -> String {
    format!(
        "{CLAIM} {} (connected, two borders, all in the initial color; any ring, any towers).",
        starts(scope)
    )
}

/// `rules` under a first comment that says what has been proved of them.
pub fn with_claim(rules: &Rules, scope: Scope) -> Result<Rules, TextError> {
    if rules.text().lines().next().is_some_and(|first| first.contains(&claim(scope))) {
        Ok(rules.clone())
    } else {
        rules.with_heading(&claim(scope))
    }
}

/// What the comments of the `old` rules said was proved does not hold of rules that were changed.
pub fn drop_old_claims(outcome: &mut Outcome, old: Option<&Rules>) {
    let Discovery::Found(rules) = &mut outcome.discovery else { return };
    let is_changed = old.is_some_and(|old| old.text() != rules.text());
    let is_stale = |line: &str| {
        line.strip_prefix("# ").is_some_and(|comment| {
            comment.starts_with(CANDIDATE) || (is_changed && comment.starts_with(CLAIM))
        })
    };
    if let Ok(kept) =
        String::from_iter(rules.text().split_inclusive('\n').filter(|line| !is_stale(line))).parse()
    {
        *rules = kept;
    }
}

pub fn statement(outcome: &Outcome, scope: Scope) -> Statement {
    let mut statement = verdict(outcome, scope);
    // At φ = 1 a span has no holes, so M = O and it reads the same both ways.
    if scope.phi == 1 && matches!(scope.class, Class::EvenEven | Class::MEvenOOdd) {
        statement.reason += " There is no such start at φ = 1, so this says nothing.";
    }
    statement
}

fn verdict(outcome: &Outcome, scope: Scope) -> Statement {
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
                Some(None) => " The candidate passes some small starts, and is not proved.".into(),
                None => String::new(),
            };
            let question = format!(
                "It is not known whether rules with {} can gather {}",
                count(scope.colors, "color"),
                starts(scope)
            );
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
