//! What a search for algorithms has found.

use engine::TextError;
use engine::classes::{Class, Heights, StartSet};
use engine::discover::{
    Actors, BoundedSet, Certificate, Discovery, Eyesight, Flaw, Moves, Outcome, Question, Scope,
};
use engine::model::Ring;
use engine::rules::Rules;
use similar::TextDiff;

use super::Tone::{Bad, Doubtful, Good};
use super::{Statement, abridged, count, quoted, sentence, some_of, starts as sets};
use crate::scenario::{Bounds, Keyword, RuleText};

const CLAIM_FOR_CLASS: &str = "Proved to gather";
const CLAIM_FOR_GIVEN_STARTS: &str = "Verified to gather";
const MENDED: &str = "Mended: ";
pub const CANDIDATE: &str = "A candidate, which is not proved.";

/// What an algorithm must gather.
pub fn starts(question: &Question) -> String {
    let Some(set) = &question.set else { return class_or_given(question.scope, &question.starts) };
    format!(
        "every start of “{}” {} {}",
        sets::label(&set.starts),
        within(set),
        range_and_model(question.scope)
    )
}

fn within(set: &BoundedSet) -> String {
    let bounds = Bounds { max_size: set.max_size, heights: Heights::UpTo(set.max_tower) };
    format!("with {}", sets::bounds(&set.starts, bounds).join(" and "))
}

fn range_and_model(scope: Scope) -> String {
    format!("at φ = {} under {}", scope.phi, super::scope::model(scope.model))
}

/// What rules that answer `question` claim. `None` if that is too long for a line.
fn claimed_set(question: &Question) -> Option<StartSet> {
    match &question.set {
        Some(set) => Some(set.starts.clone()),
        None if question.starts.is_empty() => Some(question.scope.class.into()),
        None => StartSet::of_rings(&question.starts),
    }
}

fn class_or_given(scope: Scope, given: &[Ring]) -> String {
    let starts = match (given, scope.class) {
        ([only], _) => quoted(only),
        ([_, ..], _) => format!("each of {}", some_of(given.iter().map(quoted))),
        ([], Class::All) => "every start".into(),
        ([], Class::EvenEven) => "every start with M and O even that is not its own mirror image".into(),
        ([], class) => format!("every start with {}", class.label()),
    };
    format!("{starts} {}", range_and_model(scope))
}

/// Exactly which algorithms a certificate rules out, and on which starts.
pub fn ruled_out(certificate: &Certificate) -> String {
    let scope = certificate.scope();
    let witnesses = certificate.starts();
    let (algorithm, caution) = match scope.moves {
        Moves::Cautious => ("cautious algorithm", ""),
        _ => ("algorithm", ", cautious or not"),
    };
    let actors = if scope.actors == Actors::Borders {
        "in which only borders act (robots that see others on exactly one side)"
    } else {
        "whichever robots act"
    };
    let sight = match scope.sight {
        Eyesight::Near if scope.phi > 1 => "deciding on the next node and on whether anybody is beyond it",
        _ => "deciding on the whole view",
    };
    let algorithms = format!(
        "No {algorithm} with at most {}{caution}, {actors}, {sight} and not counting,",
        count(scope.colors, "color")
    );
    if certificate.is_for_given_starts() {
        return format!("{algorithms} gathers {}.", class_or_given(scope, &witnesses));
    }
    format!(
        "{algorithms} gathers {}. Each fails on {}{}.",
        class_or_given(scope, &[]),
        if witnesses.len() > 1 { "one of " } else { "" },
        some_of(witnesses.iter().map(quoted))
    )
}

/// What the check of a certificate has found.
pub fn soundness(certificate: &Certificate, result: &Result<(), Flaw>) -> Statement {
    match result {
        Ok(()) => Statement::new(Good, "Sound", ruled_out(certificate)),
        Err(Flaw::Undecided(why)) => Statement::new(Doubtful, "Undecided", sentence(why)),
        Err(flaw) => Statement::new(Bad, "Not accepted", sentence(flaw)),
    }
}

/// The answer where [`Question::is_ruled_out_by_argument`].
pub fn by_argument(question: &Question) -> Statement {
    let reason = format!(
        "With any number of colors, no cautious algorithm in which only borders act, and which does not count, \
         gathers {}. A border cannot tell all that it has crossed, so some lopsided start becomes its own mirror \
         image. This rests on an argument, which the manual gives under “The paper's three questions”. Lean \
         checks it for ASYNC.",
        starts(question)
    );
    Statement::new(Bad, "There is none, by an argument", reason)
}

/// Why a search has gone on to more colors.
pub fn fewer_colors(question: &Question, colors: usize, is_ruled_out: bool) -> String {
    let colors = count(colors, "color");
    if !is_ruled_out {
        return format!("The search with {colors} was undecided at its limit.");
    }
    let kind = if question.scope.moves == Moves::Cautious {
        " if only cautious borders act"
    } else {
        ", cautious or not"
    };
    format!("No rules with {colors} can do it{kind}, as a checked certificate shows.")
}

fn claim(question: &Question) -> String {
    if question.starts.is_empty() {
        format!(
            "{CLAIM_FOR_CLASS} {} (connected, two borders, all in the initial color; any ring, any towers).",
            starts(question)
        )
    } else if question.set.is_some() {
        format!("{CLAIM_FOR_GIVEN_STARTS} {}. Nothing is known beyond these bounds.", starts(question))
    } else {
        format!("{CLAIM_FOR_GIVEN_STARTS} {} (with just these nodes and robots).", starts(question))
    }
}

/// What rules that were found for just this start are called.
pub fn name_for_start(start: &Ring) -> String {
    format!("Found for “{}”", abridged(&start.to_string(), 24))
}

/// `rules` with a name that says where they come from, and with their starts. Rules that needed no change keep theirs.
pub fn named(rules: &Rules, question: &Question) -> Result<Rules, TextError> {
    let text = RuleText::from(rules.text());
    let name = match (&question.from, &question.starts[..]) {
        (Some(old), _) if old.text() == rules.text() => return Ok(rules.clone()),
        (Some(old), _) => match old.name() {
            Some(name) => format!("{MENDED}{}", name.trim_start_matches(MENDED)),
            None => "Mended rules".into(),
        },
        (None, _) if let Some(set) = &question.set => format!("Found for {}", sets::label(&set.starts)),
        (None, []) => format!("Found for {}", question.scope.class.label()),
        (None, [only]) => name_for_start(only),
        (None, starts) => format!("Found for {}", count(starts.len(), "start")),
    };
    // A repair for one start leaves the wider claim of the rules as it is.
    let keeps_its_claim = text.starts().is_some() && question.set.is_none() && !question.starts.is_empty();
    let claim = if keeps_its_claim { text.starts().cloned() } else { claimed_set(question) };
    text.with_name(&name).with_starts(claim.as_ref()).parse()
}

/// `rules` under a first comment that says what has been proved of them.
pub fn with_claim(rules: &Rules, question: &Question) -> Result<Rules, TextError> {
    let claim = claim(question);
    if rules.text().lines().next().is_some_and(|first| first.contains(&claim)) {
        Ok(rules.clone())
    } else {
        rules.with_heading(&claim)
    }
}

/// What the comments of the `old` rules said was proved does not hold of rules that were changed.
pub fn drop_old_claims(outcome: &mut Outcome, old: Option<&Rules>) {
    let Discovery::Found(rules) = &mut outcome.discovery else { return };
    let is_changed = old.is_some_and(|old| old.text() != rules.text());
    let is_stale = |line: &str| {
        line.strip_prefix("# ").is_some_and(|comment| {
            let is_claim =
                comment.starts_with(CLAIM_FOR_CLASS) || comment.starts_with(CLAIM_FOR_GIVEN_STARTS);
            comment.starts_with(CANDIDATE) || (is_changed && is_claim)
        })
    };
    if let Ok(kept) =
        String::from_iter(rules.text().split_inclusive('\n').filter(|line| !is_stale(line))).parse()
    {
        *rules = kept;
    }
}

pub fn statement(outcome: &Outcome, question: &Question) -> Statement {
    let scope = question.scope;
    let is_empty = scope.phi == 1
        && question.starts.is_empty()
        && matches!(scope.class, Class::EvenEven | Class::MEvenOOdd);
    if !is_empty {
        return verdict(outcome, question);
    }
    let consequence = if scope.class == Class::EvenEven {
        "each with M even is its own mirror image, and the question leaves those out"
    } else {
        "M = O, and no start has M even and O odd"
    };
    let reason =
        format!("At φ = 1 a span has no holes, so {consequence}. There is nothing to gather; try φ = 2.");
    Statement::new(Doubtful, "The class is empty", reason)
}

fn verdict(outcome: &Outcome, question: &Question) -> Statement {
    match &outcome.discovery {
        Discovery::Found(rules) => {
            let heading = format!(
                "Found: {} with {}",
                count(rules.list().len(), "rule"),
                count(rules.colors().len(), "color")
            );
            Statement::new(Good, heading, claim(question))
        }
        Discovery::None(certificate) => {
            let heading = format!("There is none with {}", count(certificate.scope().colors, "color"));
            let of_the_set = question
                .set
                .as_ref()
                .map(|set| format!(" So none gathers the whole set “{}”.", sets::label(&set.starts)));
            Statement::new(Bad, heading, ruled_out(certificate) + &of_the_set.unwrap_or_default())
        }
        Discovery::Undecided(why, candidate) => {
            let offer = match candidate.as_ref().map(|candidate| &candidate.failure) {
                Some(Some(failure)) => format!(" The best candidate fails on {}.", quoted(&failure.ring)),
                Some(None) => " The candidate passes some small starts, and is not proved.".into(),
                None => String::new(),
            };
            let doubt = format!(
                "It is not known whether rules with {} can gather {}",
                count(question.scope.colors, "color"),
                starts(question)
            );
            Statement::new(Doubtful, "Undecided", format!("{doubt}, because {why}.{offer}"))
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
