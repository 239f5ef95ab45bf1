//! Where the start is to blame, or a configuration that is as bad as such a start.

use engine::checks::{Checks, Verdict};
use engine::classes::{Class, Shape, StartSet};
use engine::rules::Property;
use engine::run::{Moment, Outcome, Recording};
use engine::verify::Budget;

use super::Clue;
use crate::scenario::Keyword;
use crate::wording::{color_name, starts};

/// The rules claim `set`, and the start is not in it.
pub fn unclaimed(set: &StartSet, recording: &Recording) -> Clue {
    let setup = recording.setup();
    let checks = Checks::in_model(setup.ring(), setup.algorithm().phi(), setup.model());
    let initial = setup.algorithm().rules().colors()[0];
    let is_recolored = setup.ring().groups().any(|(_, color, _)| color != initial);
    let cause = match checks.m() {
        None if set.shape() == Shape::Span => "These robots do not form one group between two borders".into(),
        _ if is_recolored && set.shape() != Shape::Listed && !set.has_any_colors() => {
            format!("Not all these robots are {}", color_name(initial))
        }
        Some(m) => format!("Here M = {m}, O = {} and R = {}", checks.o, checks.robots),
        None => format!("Here O = {} and R = {}", checks.o, checks.robots),
    };
    let text = format!(
        "This start is outside what these rules claim, which is {}. {cause}.",
        starts::every(set, initial)
    );
    Clue::new(0, text)
}

/// The rules are proved for `class`, and the start is not in it.
pub fn outside(class: Class, recording: &Recording) -> Clue {
    let setup = recording.setup();
    let checks = Checks::in_model(setup.ring(), setup.algorithm().phi(), setup.model());
    let initial = setup.algorithm().rules().colors()[0];
    let (needs, has) = match checks.m() {
        None => (" and two borders", "these robots do not form one group between two borders".into()),
        Some(m) if !class.contains(m, checks.o) => ("", format!("here M = {m} and O = {}", checks.o)),
        Some(_) => (" and one color", format!("not all these robots are {}", color_name(initial))),
    };
    let text = format!(
        "This start is outside the class for which these rules are proved under {}. That class has {}{needs}, but {has}.",
        setup.timing().label(),
        class.label()
    );
    Clue::new(0, text)
}

/// What keeps idle robots that stand as at `moment` from gathering, and whether only cautious ones.
fn obstacle(recording: &Recording, moment: &Moment) -> Option<(String, bool)> {
    let setup = recording.setup();
    let checks = Checks::in_model(&moment.ring(), setup.algorithm().phi(), setup.model());
    let mirrored = "is its own mirror image about an edge";
    match (checks.verdict(), checks.groups.len()) {
        (Verdict::Impossible, _) if checks.symmetry.edge_axis().is_some() => Some((mirrored.into(), false)),
        (Verdict::Impossible, _) => Some(("looks the same after a turn of the ring".into(), false)),
        (Verdict::ImpossibleIfCautious, 1) => Some((mirrored.into(), true)),
        (Verdict::ImpossibleIfCautious, groups) => {
            Some((format!("has {groups} groups that cannot see each other"), true))
        }
        _ => None,
    }
}

/// Robots that count could break a symmetry that those of this run cannot.
fn unless_counting<'a>(recording: &Recording, words: &'a str) -> &'a str {
    if recording.setup().model().counts { "" } else { words }
}

/// Where the start itself is to blame, no step of the run is.
pub fn hopeless(recording: &Recording, budget: &Budget) -> Option<Clue> {
    let (flaw, needs_caution) = obstacle(recording, &recording.moment(0))?;
    let is_cautious =
        || budget.lints(recording.setup().algorithm()).is_ok_and(|lints| lints.cautious == Property::Holds);
    let rules = if needs_caution { "cautious rules" } else { "rules" };
    let text = format!(
        "The start {flaw}, so the adversary can defeat any {rules}{}.",
        unless_counting(recording, " that do not count")
    );
    (!needs_caution || is_cautious()).then_some(Clue::new(0, text))
}

/// Keeps the reader from adding a rule for a view in which none can help.
pub fn hopeless_end(recording: &Recording) -> Option<Clue> {
    let time = recording.len();
    let end = recording.moment(recording.len());
    let is_plain =
        recording.outcome() == Some(Outcome::Stuck) && end.robots().iter().all(|robot| !robot.has_crashed);
    if !is_plain {
        return None;
    }
    let (flaw, needs_caution) = obstacle(recording, &end)?;
    let rule = if needs_caution { "cautious rule" } else { "rule" };
    let text = format!(
        "This end {flaw}, so no {rule} for it can help{}. The fault lies earlier.",
        unless_counting(recording, " without counting")
    );
    (time > 0).then_some(Clue::new(time, text))
}
