//! What an edit does that the user may not have expected, in sentences.

use engine::model::Ring;

use super::{Edit, RingEdit, Setting};
use crate::scenario::{Keyword, Scenario};
use crate::wording::{abridged, count};

/// `cursor` is where the cursor stood before `edit`.
pub fn of(edit: &Edit, before: &Scenario, after: &Scenario, cursor: usize) -> Vec<String> {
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
            _ if after.exercise.is_some() => {}
            _ if cursor > 0 => surprises.push("That changed the start, so the run begins again.".into()),
            _ => {}
        }
    }
    if after.timing != before.timing && matches!(edit, Edit::Open(_)) {
        surprises.push(format!("The timing is now {}.", after.timing.label()));
    }
    if after.phi != before.phi && matches!(edit, Edit::Open(_)) {
        surprises.push(format!("The range is now φ = {}.", after.phi));
    }
    if after.algorithm != before.algorithm {
        surprises.extend(on_the_algorithm(edit, before, after));
    }
    let dropped = before.all_branches().count().saturating_sub(after.all_branches().count());
    if !after.has_the_setup_of(before) && dropped > 0 && after.exercise == before.exercise {
        let origin = if after.has_the_start_of(before) { "of the old rules" } else { "from the old start" };
        surprises.push(format!("The edit dropped {} {origin}.", count(dropped, "recorded run")));
    }
    surprises
}

/// For an edit that has changed the algorithm.
fn on_the_algorithm(edit: &Edit, before: &Scenario, after: &Scenario) -> Option<String> {
    let [old, new] = [before, after].map(|scenario| abridged(scenario.algorithm.name(), 40));
    let is_of_the_start = matches!(edit, Edit::Ring(_) | Edit::RandomStart(_) | Edit::Set(Setting::Phi(_)));
    if after.own_algorithms().len() < before.own_algorithms().len() {
        Some(format!("“{old}” is deleted, and {new} runs."))
    } else if is_of_the_start && before.algorithm.text().is_some() {
        Some(format!(
            "The rules that were found for the old start stay in the Algorithm list. {new} runs now."
        ))
    } else if is_of_the_start {
        Some("Algorithm 1 has no Purple, so the algorithm is now Algorithm 2.".into())
    } else {
        None
    }
}
