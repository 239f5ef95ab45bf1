//! Turns a table that works into rule text that a person can read.

use std::collections::BTreeSet;

use super::guards::{self, Guard};
use super::proof::Quick;
use super::table::Table;
use super::{Scope, merge};
use crate::model::{Color, Motion};
use crate::random::Random;
use crate::rules::{Algorithm, Rules};
use crate::verify::Budget;
use std::cell::Cell;

const MERGE_TRIES: usize = 30;

/// The table on some `views`, in few guards.
pub(super) fn merged(
    table: &Table,
    views: &BTreeSet<usize>,
    tries: usize,
    random: &mut Random,
) -> Vec<Guard> {
    let (acting, resting): (Vec<_>, Vec<_>) =
        guards::rows_of(table, views).into_iter().partition(|row| row.action().is_some());
    merge::cover(&acting, &resting, table.scope, tries, random)
}

/// What `write` makes of the `views` of `table`, if that is proved. Where the text does something new on
/// a view that had not been met, that view is added, and it is written again.
pub(super) fn proved<T>(
    table: &mut Table,
    views: &mut BTreeSet<usize>,
    budget: &Budget,
    mut write: impl FnMut(&Table, &BTreeSet<usize>) -> Option<(T, Rules)>,
) -> Option<T> {
    loop {
        let (known, (written, rules)) = (views.len(), write(table, views)?);
        let proof = Quick::of(&rules, table.scope, budget);
        if proof.holds {
            return Some(written);
        }
        views.extend(proof.views(table));
        if views.len() == known {
            return None;
        }
    }
}

struct Polisher<'a> {
    scope: Scope,
    colors: &'a [Color],
    random: Random,
    budget: &'a Budget,
    /// Of the last proof. A change that needs many more is not worth knowing.
    states: Cell<usize>,
}

impl Polisher<'_> {
    fn text(&self, guards: &[Guard]) -> Option<Rules> {
        guards::text(guards, self.scope, self.colors).ok()
    }

    fn holds(&self, guards: &[Guard]) -> bool {
        let proof = self
            .text(guards)
            .map(|rules| Quick::of(&rules, self.scope, &self.budget.capped(self.states.get() * 5 / 4 + 200)));
        proof.filter(|proof| proof.holds).map(|proof| self.states.set(proof.states())).is_some()
    }

    /// Guards that do as `rules` do on every view that occurs.
    fn merge(&mut self, rules: &Rules) -> Option<Vec<Guard>> {
        let mut table = Table::new(self.scope, Algorithm::new(rules.clone(), self.scope.phi).ok());
        let proof = Quick::of(rules, self.scope, self.budget);
        self.states.set(2 * proof.states());
        let mut views = proof.views(&mut table);
        proved(&mut table, &mut views, &self.budget.capped(self.states.get() + 2000), |table, views| {
            let guards = merged(table, views, MERGE_TRIES, &mut self.random);
            self.text(&guards).map(|rules| (guards, rules))
        })
    }

    fn drop_spare(&self, guards: &mut Vec<Guard>) {
        for index in (0..guards.len()).rev() {
            let guard = guards.remove(index);
            if !self.holds(guards) {
                guards.insert(index, guard);
            }
        }
    }

    /// Lets each rule do more, for as long as the proof holds. That may make others spare.
    fn loosen(&mut self, guards: &mut Vec<Guard>) {
        self.drop_spare(guards);
        for index in 0..guards.len() {
            let (mut random, guard) =
                (Random::new(self.random.below(usize::MAX) as u64), guards[index].clone());
            guards[index] = merge::loosest(guard, self.scope, &mut random, |looser| {
                self.holds(&[&guards[..index], std::slice::from_ref(looser), &guards[index + 1..]].concat())
            });
        }
        self.drop_spare(guards);
    }

    /// Rules that only change a color read best at the top, if they may stand there.
    fn sort(&self, guards: &mut [Guard]) {
        let rank = |guard: &Guard| {
            (
                guard.motion != Motion::Stay,
                guard.own.or(Some(guard.tests[guard.tests.len() / 2].has.trailing_zeros() as u8)),
            )
        };
        for mut index in 1..guards.len() {
            while index > 0 && rank(&guards[index]) < rank(&guards[index - 1]) {
                guards.swap(index - 1, index);
                if !self.holds(guards) {
                    guards.swap(index - 1, index);
                    break;
                }
                index -= 1;
            }
        }
    }
}

/// Few rules that are proved, in place of many that are. It merges and loosens in turn until that gains nothing.
pub(super) fn shortened(mut rules: Rules, scope: Scope, seed: u64, budget: &Budget) -> Option<Rules> {
    let colors = rules.colors().to_vec();
    let mut polisher =
        Polisher { scope, colors: &colors, random: Random::new(seed), budget, states: Cell::new(0) };
    let (mut best, mut idle_rounds) = (None::<Vec<Guard>>, 0);
    // Long rule sets have more to gain, and get more patience.
    while idle_rounds < best.as_ref().map_or(4, |best| best.len().saturating_sub(7).min(8)) {
        idle_rounds += 1;
        let Some(mut guards) = polisher.merge(&rules) else { continue };
        polisher.loosen(&mut guards);
        rules = polisher.text(&guards)?;
        if best.as_ref().is_none_or(|best| guards.len() < best.len()) {
            idle_rounds = 0;
        }
        best = best.into_iter().chain([guards]).min_by_key(|guards| merge::size(guards));
    }
    let mut guards = best?;
    polisher.sort(&mut guards);
    polisher.text(&guards)
}
