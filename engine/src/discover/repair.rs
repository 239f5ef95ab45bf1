//! Repairs the user's own rules with a small change, and keeps their labels, order and comments.

use std::collections::BTreeSet;

use super::guards::{self, rows_of};
use super::proof::{Prover, QuickProof};
use super::table::Table;
use super::tidy::{NEW_LABEL, renumbered, without_dead_rules, without_needless_new_rules};
use super::tuning::TUNING;
use super::{Actors, cover, simplify};
use crate::model::{Color, Direction, Motion, Sight};
use crate::random::Random;
use crate::rules::{Algorithm, Property, RuleValue, Rules};
use crate::verify::Budget;

/// The rules themselves if they are proved. Otherwise the first proved variant in which one rule is removed,
/// has another action, or is followed by a copy with two colors swapped.
pub(super) fn by_one_edit(given: &Rules, prover: Prover, budget: &Budget) -> Option<Rules> {
    let budget = &budget.capped(TUNING.quick_states);
    let indices = (0..given.list().len().min(TUNING.most_edited_rules)).rev();
    let other_actions = indices.clone().flat_map(|index| without_or_with_other_action(given, index));
    let copies = indices.flat_map(|index| with_swapped_copy(given, index)).take(TUNING.most_swapped_copies);
    let variants = std::iter::once(given.clone()).chain(other_actions).chain(copies);
    let mut variants = variants.take_while(|_| budget.check_time().is_ok());
    let rules =
        variants.find(|rules| prover.quick(rules, budget).holds && is_in_scope(rules, prover, budget))?;
    Some(without_dead_rules(rules, given, prover, budget))
}

fn is_in_scope(rules: &Rules, Prover { scope, starts }: Prover, budget: &Budget) -> bool {
    // For given starts, the quick proof has checked each view that occurs.
    if !starts.is_empty() {
        return true;
    }
    let Ok(algorithm) = Algorithm::new(rules.clone(), scope.phi) else { return false };
    let Ok(lints) = budget.lints(&algorithm) else { return false };
    let actors = match scope.actors {
        Actors::Borders => &lints.only_borders_act,
        Actors::Everyone => &lints.inner_robots_wait,
    };
    lints.cautious == Property::Holds && *actors == Property::Holds
}

/// The rule sets that lack the rule at `index`, or differ from `rules` in that rule's action. Each is parsed only
/// when it is needed, because it is as large as all of the rules.
fn without_or_with_other_action(rules: &Rules, index: usize) -> impl Iterator<Item = Rules> {
    let changed = rules.value(index).map(|old| with_other_actions(&old, rules.colors())).unwrap_or_default();
    let removed = std::iter::once_with(move || rules.removed(index));
    removed.chain(changed.into_iter().map(move |rule| rules.replaced(index, &rule))).flatten()
}

fn with_other_actions(old: &RuleValue, palette: &[Color]) -> Vec<RuleValue> {
    // The old motion and the old color come first, so that the smaller edits are tried first.
    let motions = [
        old.motion,
        Motion::Stay,
        Motion::Toward(Direction::Clockwise),
        Motion::Toward(Direction::Counterclockwise),
    ];
    let mut colors = vec![old.color, None];
    colors.extend(palette.iter().copied().map(Some));
    let mut tried = vec![(old.color, old.motion)];
    let mut variants = Vec::new();
    for motion in motions {
        for &color in &colors {
            if !tried.contains(&(color, motion)) {
                tried.push((color, motion));
                let mut rule = old.clone();
                rule.color = color;
                rule.motion = motion;
                variants.push(rule);
            }
        }
    }
    variants
}

/// The rule sets in which the rule at `index` is followed by a copy that has two colors swapped.
fn with_swapped_copy(rules: &Rules, index: usize) -> impl Iterator<Item = Rules> {
    let mut copies = Vec::new();
    if let Some(mut rule) = rules.value(index) {
        rule.label = rules.free_label(NEW_LABEL);
        rule.comment.clear();
        for (place, &second) in rules.colors().iter().enumerate() {
            for &first in &rules.colors()[..place] {
                copies.push(rule.clone().with_swapped(first, second));
            }
        }
        copies.retain(|copy| *copy != rule);
    }
    copies.into_iter().flat_map(move |copy| rules.inserted(index + 1, &copy))
}

/// The `given` rules, changed as little as the proved `table` allows.
pub(super) fn from_table(
    given: &Rules,
    table: &mut Table,
    prover: Prover,
    seed: u64,
    budget: &Budget,
) -> Option<Rules> {
    let budget = &budget.capped(TUNING.repair_states);
    // The search may have proved merged rules in place of the table itself.
    if !proof_of(table, given.colors(), prover, budget)?.holds {
        return None;
    }
    undo_needless_changes(table, given.colors(), prover, budget);
    let proof = proof_of(table, given.colors(), prover, budget).filter(|proof| proof.holds)?;
    let mut views = proof.add_views_to(table);
    let mut random = Random::new(seed);
    let rules = simplify::write_until_proved(table, &mut views, prover, budget, |table, views| {
        let rules = made_to_agree(given.clone(), table, views, &mut random, budget)?;
        Some((rules.clone(), rules))
    })?;
    let rules = without_needless_new_rules(rules, given, prover, budget);
    renumbered(without_dead_rules(rules, given, prover, budget), given)
}

/// Gives each row its preferred action back, where the table is still proved then.
fn undo_needless_changes(table: &mut Table, colors: &[Color], prover: Prover, budget: &Budget) {
    let mut states = 0;
    for row in (0..table.rows.len()).rev() {
        let chosen = table.rows[row].chosen;
        if chosen != table.rows[row].preferred
            && states < TUNING.states_to_shorten
            && budget.check_time().is_ok()
        {
            table.rows[row].chosen = table.rows[row].preferred;
            let proof = proof_of(table, colors, prover, budget).unwrap_or_default();
            states += proof.states();
            if !proof.holds {
                table.rows[row].chosen = chosen;
            }
        }
    }
}

/// An attempt to prove `table`, which then has a row for each view that was met.
fn proof_of(table: &mut Table, colors: &[Color], prover: Prover, budget: &Budget) -> Option<QuickProof> {
    loop {
        let rules = guards::rule_for_each_row(table, colors).ok()?;
        let proof = prover.quick(&rules, budget);
        // If a new row acts, the rules lack it, and must be written again.
        let known_rows = table.rows.len();
        proof.add_views_to(table);
        if table.rows[known_rows..].iter().all(|row| row.action().is_none()) {
            return Some(proof);
        }
    }
}

/// What some rules do on one view, compared with the table.
struct Comparison {
    view: usize,
    /// The rule that decides, if one matches.
    rule: Option<usize>,
    agrees: bool,
}

fn compare(rules: &Rules, table: &Table, views: &BTreeSet<usize>) -> Option<Vec<Comparison>> {
    let algorithm = Algorithm::new(rules.clone(), table.scope.phi).ok()?;
    let mut comparisons = Vec::new();
    for &view in views {
        let decision = algorithm.decide_on(Sight::new(table.views[view].own, &table.views[view].nodes));
        let agrees = decision.and_then(|decision| decision.action()) == table.action_on(view);
        comparisons.push(Comparison { view, rule: decision.map(|decision| decision.rule), agrees });
    }
    Some(comparisons)
}

fn disagreements(rules: &Rules, table: &Table, views: &BTreeSet<usize>) -> Option<Vec<Comparison>> {
    let mut comparisons = compare(rules, table, views)?;
    comparisons.retain(|comparison| !comparison.agrees);
    Some(comparisons)
}

/// `rules`, changed so that they do as `table` does on the `views`.
fn made_to_agree(
    mut rules: Rules,
    table: &Table,
    views: &BTreeSet<usize>,
    random: &mut Random,
    budget: &Budget,
) -> Option<Rules> {
    for index in (0..rules.list().len()).rev() {
        budget.check_time().ok()?;
        rules = with_rule_edited(rules, index, table, views, budget)?;
    }
    // Where a rule still does the wrong thing, an exception goes before it. Where none matches, a rule is added.
    rules = with_new_rules(rules, |wrong| wrong.rule.is_some(), table, views, random)?;
    with_new_rules(rules, |wrong| wrong.rule.is_none(), table, views, random)
}

/// Edits the rule at `index` if that mends every view on which it is wrong, and makes no other view wrong.
fn with_rule_edited(
    rules: Rules,
    index: usize,
    table: &Table,
    views: &BTreeSet<usize>,
    budget: &Budget,
) -> Option<Rules> {
    let (by_this_rule, by_others): (Vec<_>, Vec<_>) =
        disagreements(&rules, table, views)?.into_iter().partition(|wrong| wrong.rule == Some(index));
    if by_this_rule.is_empty() {
        return Some(rules);
    }
    let was_wrong_anyway = |wrong: &Comparison| by_others.iter().any(|old| old.view == wrong.view);
    for variant in without_or_with_other_action(&rules, index) {
        budget.check_time().ok()?;
        if disagreements(&variant, table, views).is_some_and(|after| after.iter().all(was_wrong_anyway)) {
            return Some(variant);
        }
    }
    Some(rules)
}

/// Inserts rules for the wrong views that are `selected`, before the first rule that decides on one of them.
fn with_new_rules(
    mut rules: Rules,
    selected: impl Fn(&Comparison) -> bool,
    table: &Table,
    views: &BTreeSet<usize>,
    random: &mut Random,
) -> Option<Rules> {
    let comparisons = compare(&rules, table, views)?;
    let to_mend = || comparisons.iter().filter(|comparison| !comparison.agrees && selected(comparison));
    let place = to_mend().filter_map(|wrong| wrong.rule).min().unwrap_or(rules.list().len());
    // A view that an earlier rule decides never reaches the new rules, so they may do anything on it.
    let reaching = comparisons.iter().filter(|comparison| comparison.rule.is_none_or(|rule| rule >= place));
    let wanted = rows_of(table, to_mend().map(|wrong| &wrong.view));
    let others = rows_of(table, reaching.map(|comparison| &comparison.view));
    for (index, guard) in
        (place..).zip(cover::cover(&wanted, &others, table.scope, TUNING.repair_covers, random))
    {
        let rule = guard.value(rules.free_label(NEW_LABEL), table.scope, rules.colors());
        rules = rules.inserted(index, &rule).ok()?;
    }
    Some(rules)
}
