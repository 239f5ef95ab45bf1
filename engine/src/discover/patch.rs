//! Writes a table as a small change to the user's own rules.

use std::collections::BTreeSet;

use super::guards::{self, rows_of};
use super::proof::{QUICK_STATES, Quick};
use super::table::{Table, turned};
use super::{Actors, Scope, merge, polish};
use crate::model::{Color, Direction, Motion, Sight};
use crate::random::Random;
use crate::rules::{Algorithm, Property, Rules};
use crate::verify::Budget;

const TRIES: usize = 40;

/// The rule sets that differ from `rules` in the action of the rule at `index`, or lack that rule.
fn retouched(rules: &Rules, index: usize) -> Vec<Rules> {
    let Some(old) = rules.value(index) else { return Vec::new() };
    let motions = [
        old.motion,
        Motion::Stay,
        Motion::Toward(Direction::Clockwise),
        Motion::Toward(Direction::Counterclockwise),
    ];
    let colors = [old.color, None].into_iter().chain(rules.colors().iter().copied().map(Some));
    let mut seen = vec![(old.color, old.motion)];
    let mut variants = Vec::from_iter(rules.removed(index));
    for action in motions.into_iter().flat_map(|motion| colors.clone().map(move |color| (color, motion))) {
        if !seen.contains(&action) {
            seen.push(action);
            let mut rule = old.clone();
            (rule.color, rule.motion) = action;
            variants.extend(rules.replaced(index, &rule));
        }
    }
    variants
}

/// The rule sets in which the rule at `index` is followed by a twin that has two colors swapped.
fn twinned(rules: &Rules, index: usize) -> Vec<Rules> {
    let (Some(mut rule), colors) = (rules.value(index), rules.colors()) else { return Vec::new() };
    (rule.label, rule.comment) = (rules.free_label("Fix"), String::new());
    let pairs = (0..colors.len()).flat_map(|second| (0..second).map(move |first| (first, second)));
    let twins = pairs.map(|(first, second)| rule.clone().with_swapped(colors[first], colors[second]));
    twins.filter(|twin| *twin != rule).flat_map(|twin| rules.inserted(index + 1, &twin)).collect()
}

/// For each of the `views`: the rule that decides, and whether it does as the table does.
fn compare(
    rules: &Rules,
    table: &Table,
    views: &BTreeSet<usize>,
) -> Option<Vec<(usize, Option<usize>, bool)>> {
    let algorithm = Algorithm::new(rules.clone(), table.scope.phi).ok()?;
    let judge = |&id: &usize| {
        let met = &table.met[id];
        let decision = algorithm.decide_on(Sight::new(met.own, &met.nodes));
        let agrees = decision.and_then(|decision| decision.action())
            == turned(table.rows[met.row].action(), met.is_mirrored);
        (id, decision.map(|decision| decision.rule), agrees)
    };
    Some(views.iter().map(judge).collect())
}

/// `rules`, changed so that they do as `table` does on the `views`.
fn patched(mut rules: Rules, table: &Table, views: &BTreeSet<usize>, random: &mut Random) -> Option<Rules> {
    let wrong = |rules: &Rules| {
        Some(compare(rules, table, views)?.into_iter().filter(|view| !view.2).collect::<Vec<_>>())
    };
    for index in (0..rules.list().len()).rev() {
        let before = wrong(&rules)?;
        let mends_the_rule = |variant: &Rules| {
            wrong(variant).is_some_and(|after| {
                after.iter().all(|view| before.iter().any(|old| old.0 == view.0 && old.1 != Some(index)))
            })
        };
        if before.iter().any(|view| view.1 == Some(index)) {
            rules = retouched(&rules, index).into_iter().find(mends_the_rule).unwrap_or(rules);
        }
    }
    // First the exceptions, before the first rule that they overrule. Then the additions, at the end.
    for is_exception in [true, false] {
        let standing = compare(&rules, table, views)?;
        let wanted: Vec<_> =
            standing.iter().filter(|view| !view.2 && view.1.is_some() == is_exception).collect();
        let place = wanted.iter().filter_map(|view| view.1).min().unwrap_or(rules.list().len());
        let others =
            standing.iter().filter(|view| view.1.is_none_or(|rule| rule >= place)).map(|view| &view.0);
        let guards = merge::cover(
            &rows_of(table, wanted.iter().map(|view| &view.0)),
            &rows_of(table, others),
            table.scope,
            TRIES,
            random,
        );
        for (index, guard) in (place..).zip(guards) {
            rules = rules
                .inserted(index, &guard.value(rules.free_label("Fix"), table.scope, rules.colors()))
                .ok()?;
        }
    }
    Some(rules)
}

/// The rules themselves if they are proved, or else with one rule removed, given another action or given a twin.
pub(super) fn retouch(own: &Rules, scope: Scope, budget: &Budget) -> Option<Rules> {
    const MOST_RULES: usize = 40;
    const MOST_TWINS: usize = 100;
    let budget = &budget.capped(QUICK_STATES);
    let indices = (0..own.list().len().min(MOST_RULES)).rev();
    let twins = indices.clone().flat_map(|index| twinned(own, index)).take(MOST_TWINS);
    let variants = indices.flat_map(|index| retouched(own, index)).chain(twins);
    let is_in_scope = |algorithm: Algorithm| {
        let lints = algorithm.lints();
        let actors =
            if scope.actors == Actors::Borders { &lints.only_borders_act } else { &lints.inner_robots_wait };
        lints.cautious == Property::Holds && *actors == Property::Holds
    };
    let is_proved = |rules: &Rules| {
        Quick::of(rules, scope, budget).holds
            && Algorithm::new(rules.clone(), scope.phi).is_ok_and(is_in_scope)
    };
    [own.clone()].into_iter().chain(variants).find(is_proved)
}

/// The views that `table` needs, if it is proved.
fn proved_views(table: &mut Table, colors: &[Color], budget: &Budget) -> Option<BTreeSet<usize>> {
    loop {
        let (rows, proof) =
            (table.rows.len(), Quick::of(&guards::one_by_one(table, colors).ok()?, table.scope, budget));
        let views = proof.views(table);
        if table.rows[rows..].iter().all(|row| row.action().is_none()) {
            return proof.holds.then_some(views);
        }
    }
}

/// The user's `own` rules, changed as little as `table` allows.
pub(super) fn repaired(own: &Rules, table: &mut Table, seed: u64, budget: &Budget) -> Option<Rules> {
    let budget = &budget.capped(10 * QUICK_STATES);
    for row in (0..table.rows.len()).rev() {
        let usual = table.rows[row].usual;
        let chosen = std::mem::replace(&mut table.rows[row].chosen, usual);
        if chosen != usual && proved_views(table, own.colors(), budget).is_none() {
            table.rows[row].chosen = chosen;
        }
    }
    let (mut views, mut random) = (proved_views(table, own.colors(), budget)?, Random::new(seed));
    let write = |table: &Table, views: &BTreeSet<usize>| {
        patched(own.clone(), table, views, &mut random).map(|rules| (rules.clone(), rules))
    };
    let mut rules = polish::proved(table, &mut views, budget, write)?;
    let is_new = |rules: &Rules, index: usize| {
        own.list().iter().all(|rule| rule.label() != rules.list()[index].label())
    };
    let holds = |rules: &Rules| Quick::of(rules, table.scope, budget).holds;
    for index in (0..rules.list().len()).rev() {
        let Some(shorter) = rules.removed(index).ok().filter(|_| is_new(&rules, index)) else { continue };
        // An exception that only silences one of the user's rules goes with that rule.
        let silences =
            rules.value(index).is_some_and(|rule| rule.color.is_none() && rule.motion == Motion::Stay);
        let silenced =
            (index..shorter.list().len()).filter(|_| silences).flat_map(|later| shorter.removed(later));
        rules = [shorter.clone()].into_iter().chain(silenced).find(holds).unwrap_or(rules);
    }
    Some(rules)
}
