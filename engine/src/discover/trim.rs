//! Keeps of the lessons only those that the refutation needs.

use std::sync::Arc;

use super::certificate::Claim;
use super::lessons::Lessons;
use super::proposer::Encoding;
use super::table::Table;
use crate::sat::Meter;
use crate::verify::Budget;

/// Each pass gives up after this many conflicts.
const EFFORT: u64 = 20_000;
/// With a condition on each of more clauses than this, the solver is too slow.
const MOST_CONDITIONS: usize = 8_000;

/// The part of `kept` that a refutation rests on, where only the `doubted` lessons may be left out.
fn needed(
    lessons: &Lessons,
    table: &Table,
    kept: &[usize],
    doubted: impl Fn(&Claim) -> bool,
    budget: &Budget,
) -> Option<Vec<usize>> {
    let mut encoding = Encoding::new(Meter::new(budget, Arc::new(EFFORT.into())));
    let conditions: Vec<_> = (kept.iter())
        .map(|&index| {
            let (clause, claim) = &lessons.list[index];
            let condition = doubted(claim).then(|| encoding.sat.variable());
            encoding.add(clause, condition, table);
            condition
        })
        .collect();
    let is_refuted =
        encoding.sat.is_satisfiable(&Vec::from_iter(conditions.iter().flatten().copied())) == Ok(false);
    let is_needed = |(_, condition): &(&usize, Option<_>)| {
        condition.is_none_or(|condition| encoding.sat.blames(condition))
    };
    is_refuted.then(|| kept.iter().zip(conditions).filter(is_needed).map(|(index, _)| *index).collect())
}

/// The lessons on the ways from the starts among `kept`.
fn reachable(lessons: &Lessons, kept: &[usize]) -> Vec<usize> {
    let (mut is_reached, mut is_growing) = (vec![false; lessons.states()], true);
    let applies = |is_reached: &[bool], index: usize| {
        lessons.list[index].0.from.is_none_or(|from| is_reached[from as usize])
    };
    while std::mem::take(&mut is_growing) {
        for &index in kept {
            if let Some(to) = lessons.list[index].0.to.filter(|_| applies(&is_reached, index)) {
                is_growing |= !std::mem::replace(&mut is_reached[to as usize], true);
            }
        }
    }
    kept.iter().copied().filter(|&index| applies(&is_reached, index)).collect()
}

pub(super) fn claims(lessons: &Lessons, table: &Table, budget: &Budget) -> Vec<Claim> {
    let mut kept: Vec<usize> = (0..lessons.list.len()).collect();
    if let Some(fewer) = needed(lessons, table, &kept, |claim| matches!(claim, Claim::Start(_)), budget) {
        kept = reachable(lessons, &fewer);
        while let Some(fewer) =
            (kept.len() <= MOST_CONDITIONS).then(|| needed(lessons, table, &kept, |_| true, budget)).flatten()
        {
            let before = std::mem::replace(&mut kept, fewer).len();
            if kept.len() * 10 >= before * 9 {
                break;
            }
        }
    }
    kept.sort_by_key(|&index| lessons.list[index].0.from.is_some());
    kept.into_iter().map(|index| lessons.list[index].1.clone()).collect()
}
