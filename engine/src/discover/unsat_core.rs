//! Shrinks the learned clauses to an unsatisfiable core, so that the certificate is short.
//!
//! Each clause in question gets a selector variable, which is assumed true. The solver then says which of those
//! assumptions its refutation has used. The core need not be minimal.

use std::sync::Arc;

use checker::{Claim, Track};

use super::learned_clauses::{Clause, LearnedClauses};
use super::sat::{Lit, Meter};
use super::synthesizer::{Encoding, Rows};
use super::table::Table;
use super::tuning::TUNING;
use crate::verify::Budget;

/// The claims of an unsatisfiable part of the `learned` clauses, with the starts first.
pub(super) fn needed_claims(learned: &LearnedClauses, table: &Table, budget: &Budget) -> Vec<(Track, Claim)> {
    let is_start = |clause: &Clause| clause.from.is_none();
    let mut kept: Vec<usize> = (0..learned.list.len()).collect();
    // Leaving out a start is cheap to try, and takes all the clauses with it that only it reaches.
    if let Some(with_fewer_starts) = core(learned, table, &kept, is_start, budget) {
        kept = reachable_from_starts(learned, &with_fewer_starts);
        while kept.len() <= TUNING.most_core_selectors {
            let Some(fewer) = core(learned, table, &kept, |_| true, budget) else { break };
            let has_gained_a_tenth = fewer.len() * 10 < kept.len() * 9;
            kept = fewer;
            if !has_gained_a_tenth {
                break;
            }
        }
    }
    kept.sort_by_key(|&index| !is_start(&learned.list[index].clause));
    kept.into_iter().map(|index| (learned.list[index].track, learned.list[index].claim.clone())).collect()
}

/// The part of `kept` that a refutation uses, where only the clauses that are `optional` may be left out.
fn core(
    learned: &LearnedClauses,
    table: &Table,
    kept: &[usize],
    optional: impl Fn(&Clause) -> bool,
    budget: &Budget,
) -> Option<Vec<usize>> {
    let mut encoding =
        Encoding::new(Meter::new(budget, Arc::new(TUNING.most_core_conflicts.into())), Rows::Independent);
    let mut selectors: Vec<Option<Lit>> = Vec::new();
    for &index in kept {
        let clause = &learned.list[index].clause;
        let selector = optional(clause).then(|| encoding.sat.variable());
        encoding.add(clause, selector, table);
        selectors.push(selector);
    }
    let assumptions: Vec<Lit> = selectors.iter().flatten().copied().collect();
    if encoding.sat.is_satisfiable(&assumptions) != Ok(false) {
        return None;
    }
    let mut used = Vec::new();
    for (&index, selector) in kept.iter().zip(selectors) {
        if selector.is_none_or(|selector| encoding.sat.is_in_unsat_core(selector)) {
            used.push(index);
        }
    }
    Some(used)
}

/// The clauses among `kept` whose premise some chain of them leads to from a start.
fn reachable_from_starts(learned: &LearnedClauses, kept: &[usize]) -> Vec<usize> {
    let mut is_reached = vec![false; learned.states()];
    let applies =
        |clause: &Clause, is_reached: &[bool]| clause.from.is_none_or(|from| is_reached[from as usize]);
    let mut has_grown = true;
    while has_grown {
        has_grown = false;
        for &index in kept {
            let clause = &learned.list[index].clause;
            if let Some(to) = clause.to
                && applies(clause, &is_reached)
                && !is_reached[to as usize]
            {
                is_reached[to as usize] = true;
                has_grown = true;
            }
        }
    }
    kept.iter().copied().filter(|&index| applies(&learned.list[index].clause, &is_reached)).collect()
}
