//! Clears up after a repair: drops the rules that it does not need, and numbers those that it has added.

use std::collections::BTreeSet;

use super::proof::Prover;
use crate::model::{Motion, Sight};
use crate::rules::{Algorithm, Rules};
use crate::verify::Budget;

/// The label of a new rule, before its number.
pub(super) const NEW_LABEL: &str = "Fix";

/// The indices of the `rules` whose labels are not among the `given` ones.
pub(super) fn new_rules(rules: &Rules, given: &Rules) -> Vec<usize> {
    let is_given = |label: &str| given.list().iter().any(|rule| rule.label() == label);
    (0..rules.list().len()).filter(|&index| !is_given(rules.list()[index].label())).collect()
}

pub(super) fn without_needless_new_rules(
    mut rules: Rules,
    given: &Rules,
    prover: Prover,
    budget: &Budget,
) -> Rules {
    // Only this rule and later ones are removed, so the earlier indices stay right.
    for index in new_rules(&rules, given).into_iter().rev() {
        let Ok(shorter) = rules.removed(index) else { continue };
        // A new rule that only waits is there to switch off a later one, so the two may go together.
        let only_waits =
            rules.value(index).is_some_and(|rule| rule.color.is_none() && rule.motion == Motion::Stay);
        let later = if only_waits { index..shorter.list().len() } else { 0..0 };
        let variants = std::iter::once(shorter.clone()).chain(later.flat_map(|later| shorter.removed(later)));
        let mut variants = variants.take_while(|_| budget.check_time().is_ok());
        if let Some(proved) = variants.find(|rules| prover.quick(rules, budget).holds) {
            rules = proved;
        }
    }
    rules
}

/// The labels of the rules that decide on one of the `sights`.
fn deciding<'a>(rules: &Rules, phi: usize, sights: impl Iterator<Item = Sight<'a>>) -> BTreeSet<String> {
    let Ok(algorithm) = Algorithm::new(rules.clone(), phi) else { return BTreeSet::new() };
    let indices: BTreeSet<usize> =
        sights.filter_map(|sight| Some(algorithm.decide_on(sight)?.rule)).collect();
    indices.into_iter().map(|index| rules.list()[index].label().to_owned()).collect()
}

/// Removes the `given` rules that had a use before the repair, and have none now. One that never had a use is
/// none of the repair's business.
pub(super) fn without_dead_rules(mut rules: Rules, given: &Rules, prover: Prover, budget: &Budget) -> Rules {
    let phi = prover.scope.phi;
    let before = prover.quick(given, budget);
    let after = prover.quick(&rules, budget);
    let were_used = deciding(given, phi, before.sights().chain(after.sights()));
    let are_used = deciding(&rules, phi, after.sights());
    for index in (0..rules.list().len()).rev() {
        let label = rules.list()[index].label();
        if budget.check_time().is_ok()
            && were_used.contains(label)
            && !are_used.contains(label)
            && let Ok(shorter) = rules.removed(index)
            && prover.quick(&shorter, budget).holds
        {
            rules = shorter;
        }
    }
    rules
}

/// Numbers the new rules from the top, without gaps.
pub(super) fn renumbered(mut rules: Rules, given: &Rules) -> Option<Rules> {
    let mut labelled = given.clone();
    for index in new_rules(&rules, given) {
        let mut rule = rules.value(index)?;
        rule.label = labelled.free_label(NEW_LABEL);
        labelled = labelled.inserted(0, &rule).ok()?;
        rules = rules.replaced(index, &rule).ok()?;
    }
    Some(rules)
}
