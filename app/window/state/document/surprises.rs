//! What an edit does that the user may not have expected, in sentences.

use engine::model::Ring;

use super::{Document, Edit, RingEdit, Setting};
use crate::scenario::{AlgorithmChoice, Keyword, Scenario};
use crate::wording::{abridged, count};

/// `document` is as it was before `edit`, with its cursor at `cursor`.
pub fn of(edit: &Edit, document: &Document, after: &Scenario, cursor: usize) -> Vec<String> {
    let before = document.scenario();
    let mut surprises = Vec::new();
    if after.ring != before.ring {
        let text = |ring: &Ring| abridged(&ring.to_string(), 30).into_owned();
        match edit {
            Edit::Open(_) => surprises.push(format!(
                "This run starts from “{}”, in place of your “{}”.",
                text(&after.ring),
                text(&before.ring)
            )),
            Edit::Ring(RingEdit::PasteRing(_)) => {
                surprises.push("The pasted ring has replaced the start.".into())
            }
            _ if cursor > 0 => surprises.push("That changed the start, so the run begins again.".into()),
            _ => {}
        }
    }
    if after.timing != before.timing && matches!(edit, Edit::Open(_)) {
        surprises.push(format!("The timing is now {}.", after.timing.label()));
    }
    if after.algorithm != before.algorithm {
        surprises.extend(on_the_algorithm(edit, document).map(String::from));
    }
    if !after.has_the_start_of(before) && !before.branches.is_empty() {
        surprises.push(format!(
            "The edit dropped {} from the old start.",
            count(before.branches.len(), "recorded run")
        ));
    }
    surprises
}

/// For an edit that has changed the algorithm.
fn on_the_algorithm(edit: &Edit, document: &Document) -> Option<&'static str> {
    let was_custom = matches!(document.scenario().algorithm, AlgorithmChoice::Custom(_));
    match edit {
        Edit::Set(Setting::Algorithm(_)) if was_custom => {
            Some("Your rules wait in the Algorithm list. They are saved only while they run.")
        }
        Edit::Set(Setting::RuleText(_)) if !was_custom && document.waiting_rules().next().is_some() => Some(
            "Typing has made a new copy of the built-in rules. Your earlier rules still wait in the Algorithm list.",
        ),
        Edit::Ring(_) | Edit::Set(Setting::Phi(_)) => {
            Some("Algorithm 1 has no Purple, so the algorithm is now Algorithm 2.")
        }
        _ => None,
    }
}
