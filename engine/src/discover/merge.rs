//! Covers the rows of a table with few guards. Views that never occur are free.

use super::guards::{Guard, Test};
use super::table::Row;
use super::{Eyesight, Scope};
use crate::model::{Light, Motion};
use crate::random::Random;

/// Each guard is the best of this many.
const DRAFTS: usize = 6;

/// One way to make a guard match more.
#[derive(Clone, Copy)]
enum Easing {
    Own,
    Color(usize, Light),
    Occupied(usize),
    Node(usize),
    Side(usize),
}

fn eased(guard: &Guard, easing: Easing) -> Guard {
    let (mut guard, middle) = (guard.clone(), guard.tests.len() / 2);
    match easing {
        Easing::Own => guard.own = None,
        Easing::Color(at, light) => {
            let test = &mut guard.tests[at];
            (test.has, test.lacks) = (test.has & !(1 << light), test.lacks & !(1 << light));
        }
        Easing::Occupied(at) => guard.tests[at].is_occupied = guard.tests[at].has != 0,
        Easing::Node(at) => guard.tests[at] = Test::default(),
        Easing::Side(side) => {
            guard.tests[if side == 0 { 0..middle } else { middle + 1..2 * middle + 1 }].fill(Test::default())
        }
    }
    guard
}

/// Eases `guard` in a random order, for as long as it `is_fine`. A side that is empty stays so.
pub(super) fn loosest(
    mut guard: Guard,
    scope: Scope,
    random: &mut Random,
    mut is_fine: impl FnMut(&Guard) -> bool,
) -> Guard {
    let middle = guard.tests.len() / 2;
    let mut easings = vec![Easing::Own];
    easings.extend((0..2).filter(|&side| guard.needs_company[side]).map(Easing::Side));
    for at in
        (0..guard.tests.len()).filter(|&at| at == middle || guard.needs_company[usize::from(at > middle)])
    {
        easings.push(Easing::Node(at));
        if scope.sight == Eyesight::Full || at.abs_diff(middle) < 2 {
            easings.extend(
                (0..scope.colors as Light)
                    .map(|light| Easing::Color(at, light))
                    .chain([Easing::Occupied(at)]),
            );
        }
    }
    random.shuffle(&mut easings);
    for easing in easings {
        let looser = eased(&guard, easing);
        if looser != guard && looser.is_plain() && is_fine(&looser) {
            guard = looser;
        }
    }
    guard
}

/// A guard for `seed` that decides on the `open` rows only as the table does.
fn draft(seed: &Row, open: &[&Row], scope: Scope, random: &mut Random) -> Guard {
    let mut guard = Guard::of(seed, scope);
    // A color that is named may let the rule serve other colors too.
    if guard.light.is_none() && guard.motion != Motion::Stay && random.below(4) == 0 {
        guard.light = Some(seed.own);
    }
    let agrees =
        |guard: &Guard| open.iter().all(|row| guard.decide(row).is_none_or(|action| action == row.action()));
    let guard = loosest(guard, scope, random, agrees);
    Some(Guard { light: None, ..guard.clone() }).filter(agrees).unwrap_or(guard)
}

/// Guards that, tried in order, decide on each of the `wanted` rows, and on the `others` only as the
/// table does. It is the shortest list of `tries`.
pub(super) fn cover(
    wanted: &[&Row],
    others: &[&Row],
    scope: Scope,
    tries: usize,
    random: &mut Random,
) -> Vec<Guard> {
    let attempt = |_| {
        let (mut guards, mut wanted, mut open) = (Vec::new(), wanted.to_vec(), [wanted, others].concat());
        while !wanted.is_empty() {
            let drafts = (0..DRAFTS).map(|_| draft(wanted[random.below(wanted.len())], &open, scope, random));
            let Some(best) =
                drafts.max_by_key(|guard| wanted.iter().filter(|row| guard.decide(row).is_some()).count())
            else {
                break;
            };
            wanted.retain(|row| best.decide(row).is_none());
            open.retain(|row| best.decide(row).is_none());
            guards.push(best);
        }
        guards
    };
    (0..tries).map(attempt).min_by_key(|guards| size(guards)).unwrap_or_default()
}

/// How much there is to read.
pub(super) fn size(guards: &[Guard]) -> (usize, u32) {
    let tests = guards.iter().flat_map(|guard| &guard.tests).map(|test| (test.has | test.lacks).count_ones());
    (guards.len(), tests.sum())
}
