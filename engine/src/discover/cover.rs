//! Covers the rows of a table with few guards.
//!
//! This is two-level logic minimization, for a decision list. A row's guard is expanded for as long as it stays
//! right, as in Espresso, and guards are picked by greedy set cover. Views that never occur are don't-cares.

use super::guards::{Guard, NodeTest, Side};
use super::table::Row;
use super::tuning::TUNING;
use super::{Eyesight, Scope};
use crate::model::{Light, Motion};
use crate::random::Random;

/// Guards that, tried in order, decide on each of the `wanted` rows as the table does. On the `others` they
/// either do so too, or do not match. The result is the shortest of `tries`.
pub(super) fn cover(
    wanted: &[&Row],
    others: &[&Row],
    scope: Scope,
    tries: usize,
    random: &mut Random,
) -> Vec<Guard> {
    let covers = (0..tries).map(|_| greedy_cover(wanted, others, scope, random));
    covers.min_by_key(|guards| size(guards)).unwrap_or_default()
}

fn greedy_cover(wanted: &[&Row], others: &[&Row], scope: Scope, random: &mut Random) -> Vec<Guard> {
    let mut guards = Vec::new();
    // A row that an earlier guard has matched never reaches a later one.
    let mut unmatched = [wanted, others].concat();
    let mut uncovered = wanted.to_vec();
    while !uncovered.is_empty() {
        let drafts = (0..TUNING.guard_drafts)
            .map(|_| draft(uncovered[random.below(uncovered.len())], &unmatched, scope, random));
        let rows_covered = |guard: &Guard| uncovered.iter().filter(|row| guard.matches(row)).count();
        let Some(best) = drafts.max_by_key(rows_covered) else { break };
        uncovered.retain(|row| !best.matches(row));
        unmatched.retain(|row| !best.matches(row));
        guards.push(best);
    }
    guards
}

/// A wide guard that matches `row`, and does nothing wrong on the `unmatched` rows.
fn draft(row: &Row, unmatched: &[&Row], scope: Scope, random: &mut Random) -> Guard {
    let mut guard = Guard::of(row, scope);
    // A rule that names the color which this robot keeps may also serve robots that change to that color.
    if guard.light.is_none() && guard.motion != Motion::Stay && random.below(4) == 0 {
        guard.light = Some(row.own);
    }
    let is_right = |guard: &Guard| unmatched.iter().all(|row| !guard.contradicts(row));
    let guard = generalized(guard, scope, random, is_right);
    let keeping_color = Guard { light: None, ..guard.clone() };
    if is_right(&keeping_color) { keeping_color } else { guard }
}

/// A condition of a guard that can be dropped, to make it match more. A `node` is an index of its tests.
#[derive(Clone, Copy)]
enum Condition {
    OwnLight,
    Color { node: usize, light: Light },
    Occupied { node: usize },
    WholeNode { node: usize },
    WholeSide(Side),
}

/// Drops the conditions of `guard` in a random order, each if the wider guard `is_acceptable`.
pub(super) fn generalized(
    mut guard: Guard,
    scope: Scope,
    random: &mut Random,
    mut is_acceptable: impl FnMut(&Guard) -> bool,
) -> Guard {
    let mut conditions = droppable_conditions(&guard, scope);
    random.shuffle(&mut conditions);
    for condition in conditions {
        let wider = without(&guard, condition);
        if wider != guard && wider.can_be_written() && is_acceptable(&wider) {
            guard = wider;
        }
    }
    guard
}

/// A side that must be empty stays so, which keeps a rule for borders from matching other robots.
fn droppable_conditions(guard: &Guard, scope: Scope) -> Vec<Condition> {
    let middle = guard.tests.len() / 2;
    let mut conditions = vec![Condition::OwnLight];
    for side in Side::BOTH {
        if guard.needs_robot_on(side) {
            conditions.push(Condition::WholeSide(side));
        }
    }
    for node in 0..guard.tests.len() {
        let side = if node < middle { Side::Left } else { Side::Right };
        if node != middle && !guard.needs_robot_on(side) {
            continue;
        }
        conditions.push(Condition::WholeNode { node });
        let shows_colors = scope.sight == Eyesight::Full || node.abs_diff(middle) < 2;
        if shows_colors {
            conditions.extend((0..scope.colors as Light).map(|light| Condition::Color { node, light }));
            conditions.push(Condition::Occupied { node });
        }
    }
    conditions
}

fn without(guard: &Guard, condition: Condition) -> Guard {
    let mut guard = guard.clone();
    let middle = guard.tests.len() / 2;
    match condition {
        Condition::OwnLight => guard.own = None,
        Condition::Color { node, light } => {
            guard.tests[node].has &= !(1 << light);
            guard.tests[node].lacks &= !(1 << light);
        }
        // A node that must have some color is occupied in any case.
        Condition::Occupied { node } => guard.tests[node].is_occupied = guard.tests[node].has != 0,
        Condition::WholeNode { node } => guard.tests[node] = NodeTest::ANY,
        Condition::WholeSide(Side::Left) => guard.tests[..middle].fill(NodeTest::ANY),
        Condition::WholeSide(Side::Right) => guard.tests[middle + 1..].fill(NodeTest::ANY),
    }
    guard
}

/// How much there is to read. Fewer rules count first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Size {
    rules: usize,
    colors_tested: u32,
}

pub(super) fn size(guards: &[Guard]) -> Size {
    let tests = guards.iter().flat_map(|guard| &guard.tests);
    Size { rules: guards.len(), colors_tested: tests.map(|test| (test.has | test.lacks).count_ones()).sum() }
}
