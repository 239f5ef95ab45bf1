//! Turns a table that works into rule text that a person can read.

use std::collections::BTreeSet;

use super::cover;
use super::guards::{self, Guard};
use super::proof::Prover;
use super::table::Table;
use super::tuning::TUNING;
use crate::model::{Color, Motion};
use crate::random::Random;
use crate::rules::{Algorithm, Rules};
use crate::verify::Budget;

/// Few rules that are proved, in place of many that are. This is a local search: it merges and generalizes the
/// guards in turn, until some rounds in a row have saved no rule.
pub(super) fn shortened(mut rules: Rules, prover: Prover, seed: u64, budget: &Budget) -> Option<Rules> {
    let colors = rules.colors().to_vec();
    let mut simplifier = Simplifier {
        prover,
        colors: &colors,
        random: Random::new(seed),
        budget,
        proof_states: 0,
        all_states: 0,
    };
    let mut best: Option<Vec<Guard>> = None;
    let mut rounds_without_gain = 0;
    while rounds_without_gain < most_rounds_without_gain(best.as_deref()) && simplifier.may_go_on() {
        rounds_without_gain += 1;
        let Some(mut guards) = simplifier.merge(&rules) else { continue };
        simplifier.generalize(&mut guards);
        rules = simplifier.text(&guards)?;
        if best.as_ref().is_none_or(|best| guards.len() < best.len()) {
            rounds_without_gain = 0;
        }
        if best.as_ref().is_none_or(|best| cover::size(&guards) < cover::size(best)) {
            best = Some(guards);
        }
    }
    let mut guards = best?;
    simplifier.sort(&mut guards);
    Some(without_unused_colors(simplifier.text(&guards)?, prover))
}

/// The first color stays, because the robots of a class begin with it.
fn without_unused_colors(mut rules: Rules, prover: Prover) -> Rules {
    let values: Vec<_> = (0..rules.list().len()).filter_map(|index| rules.value(index)).collect();
    let is_in_a_start = |color| prover.starts.iter().any(|start| start.colors().contains(color));
    for index in (1..rules.colors().len()).rev() {
        let mut colors = rules.colors().to_vec();
        // Rules that name a color cannot be built without it.
        if !is_in_a_start(colors.remove(index))
            && let Ok(with_fewer) = Rules::build(&colors, &values)
        {
            rules = with_fewer;
        }
    }
    rules
}

/// Long rule sets have more to gain, so they get more rounds.
fn most_rounds_without_gain(best: Option<&[Guard]>) -> usize {
    match best {
        Some(guards) => guards.len().saturating_sub(TUNING.few_rules).min(TUNING.most_rounds_without_gain),
        None => TUNING.rounds_without_rules,
    }
}

/// Few guards that do as the table does on the `views`.
pub(super) fn merged(
    table: &Table,
    views: &BTreeSet<usize>,
    tries: usize,
    random: &mut Random,
) -> Vec<Guard> {
    let (acting, waiting): (Vec<_>, Vec<_>) =
        guards::rows_of(table, views).into_iter().partition(|row| row.action().is_some());
    cover::cover(&acting, &waiting, table.scope, tries, random)
}

/// Has `write` make rules that agree with `table` on the `views`, and returns what else it made if they are
/// proved. The rules may act differently on a view that was not among those. If the proof then fails, the new
/// views are added, and the rules are written again.
pub(super) fn write_until_proved<T>(
    table: &mut Table,
    views: &mut BTreeSet<usize>,
    prover: Prover,
    budget: &Budget,
    mut write: impl FnMut(&Table, &BTreeSet<usize>) -> Option<(T, Rules)>,
) -> Option<T> {
    loop {
        let (written, rules) = write(table, views)?;
        let proof = prover.quick(&rules, budget);
        if proof.holds {
            return Some(written);
        }
        let known_views = views.len();
        views.extend(proof.add_views_to(table));
        if views.len() == known_views {
            return None;
        }
    }
}

struct Simplifier<'a> {
    prover: Prover<'a>,
    colors: &'a [Color],
    random: Random,
    budget: &'a Budget,
    /// The states of the last proof. A change whose proof needs many more is given up.
    proof_states: usize,
    /// The states of all proofs so far.
    all_states: usize,
}

impl Simplifier<'_> {
    fn text(&self, guards: &[Guard]) -> Option<Rules> {
        guards::text(guards, self.prover.scope, self.colors).ok()
    }

    fn may_go_on(&self) -> bool {
        self.all_states < TUNING.states_to_simplify
    }

    /// False also if the effort is spent, so that no further change is made.
    fn is_proved(&mut self, guards: &[Guard]) -> bool {
        if !self.may_go_on() {
            return false;
        }
        let Some(rules) = self.text(guards) else { return false };
        let growth = self.proof_states * TUNING.proof_growth_percent / 100 + TUNING.proof_growth_states;
        let proof = self.prover.quick(&rules, &self.budget.capped(self.proof_states + growth));
        self.all_states += proof.states();
        if proof.holds {
            self.proof_states = proof.states();
        }
        proof.holds
    }

    /// Few guards that do as `rules` do on every view that occurs.
    fn merge(&mut self, rules: &Rules) -> Option<Vec<Guard>> {
        let mut table =
            Table::new(self.prover.scope, Algorithm::new(rules.clone(), self.prover.scope.phi).ok());
        let proof = self.prover.quick(rules, self.budget);
        self.proof_states = 2 * proof.states();
        let mut views = proof.add_views_to(&mut table);
        let budget = self.budget.capped(self.proof_states + TUNING.merge_growth_states);
        write_until_proved(&mut table, &mut views, self.prover, &budget, |table, views| {
            let guards = merged(table, views, TUNING.merge_covers, &mut self.random);
            let rules = self.text(&guards)?;
            Some((guards, rules))
        })
    }

    fn remove_needless(&mut self, guards: &mut Vec<Guard>) {
        for index in (0..guards.len()).rev() {
            let guard = guards.remove(index);
            if !self.is_proved(guards) {
                guards.insert(index, guard);
            }
        }
    }

    /// Lets each guard match more, for as long as the proof holds. That may make other rules needless.
    fn generalize(&mut self, guards: &mut Vec<Guard>) {
        self.remove_needless(guards);
        for index in 0..guards.len() {
            let mut random = Random::new(self.random.below(usize::MAX) as u64);
            let mut changed = guards.clone();
            guards[index] =
                cover::generalized(guards[index].clone(), self.prover.scope, &mut random, |wider| {
                    changed[index] = wider.clone();
                    self.is_proved(&changed)
                });
        }
        self.remove_needless(guards);
    }

    /// Rules read best if those that only change a color come first, and then by color. The order of rules
    /// matters, so this is an insertion sort that undoes each swap which breaks the proof.
    fn sort(&mut self, guards: &mut [Guard]) {
        let rank = |guard: &Guard| {
            let first_color_on_own_node = guard.own_node().has.trailing_zeros() as u8;
            (guard.motion != Motion::Stay, guard.own.unwrap_or(first_color_on_own_node))
        };
        for mut index in 1..guards.len() {
            while index > 0 && rank(&guards[index]) < rank(&guards[index - 1]) {
                guards.swap(index - 1, index);
                if !self.is_proved(guards) {
                    guards.swap(index - 1, index);
                    break;
                }
                index -= 1;
            }
        }
    }
}
