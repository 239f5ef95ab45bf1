//! The pairs of advances from which two ends must be searched together.

use rustc_hash::FxHashMap;

use super::advances::{Advances, Key, Spans};
use super::end::EndState;
use crate::verify::graph::Graph;
use crate::verify::lockstep::{Lockstep, Successors};
use crate::verify::{Budget, Undecided};

pub(super) type Meet<'a> = dyn FnMut(u32, u32) -> Result<(), Undecided> + 'a;

fn collide(spans: Spans, phi: usize, (left, a): (&Advances, u32), (right, b): (&Advances, u32)) -> bool {
    left.seam(a).collides_with(right.seam(b))
        && spans.has(phi, (left.seam(a), left.list[a as usize]), (right.seam(b), right.list[b as usize]))
}

/// Where the steps of two ends commute, any advance of one can meet any advance of the other.
pub(super) fn apart(
    spans: Spans,
    phi: usize,
    left: &Advances,
    right: &Advances,
    budget: &Budget,
    meet: &mut Meet,
) -> Result<(), Undecided> {
    // For each key, all right ends and those that are about to shift.
    let mut sorted: FxHashMap<Key, [Vec<u32>; 2]> = FxHashMap::default();
    for index in 0..right.list.len() as u32 {
        let [all, shifting] = sorted.entry(spans.key_of(right.seam(index))).or_default();
        all.push(index);
        shifting.extend(right.seam(index).must_shift.then_some(index));
    }
    for a in 0..left.list.len() as u32 {
        budget.check_time()?;
        let seam = left.seam(a);
        for lists in spans.keys_beside(seam).filter_map(|key| sorted.get(&key)) {
            let mut others = lists[usize::from(!seam.must_reveal)]
                .iter()
                .filter(|&&b| collide(spans, phi, (left, a), (right, b)));
            others.try_for_each(|&b| meet(a, b))?;
        }
    }
    Ok(())
}

/// The pairs of advances that have had the same number of rounds.
pub(super) fn lockstep(
    advances: &Advances,
    graph: &Graph<EndState>,
    budget: &Budget,
) -> Result<Lockstep, Undecided> {
    let roots = (0..advances.list.len() as u32).take_while(|&index| advances.is_root(index)).count();
    let successors = |index: u32| {
        let states = graph.successors(advances.list[index as usize].state);
        let all = states.iter().map(|&next| advances.successor(index, next)).collect();
        let seam = advances.seam(index);
        if seam.must_reveal || seam.must_shift {
            Successors { silent: all, rounds: Vec::new() }
        } else {
            Successors { silent: Vec::new(), rounds: all }
        }
    };
    Lockstep::of(roots as u32, successors, budget)
}

/// Under FSYNC only the pairs of the `lockstep` can meet.
pub(super) fn in_step(
    spans: Spans,
    phi: usize,
    advances: &Advances,
    lockstep: &Lockstep,
    meet: &mut Meet,
) -> Result<(), Undecided> {
    for [a, b] in lockstep.pairs(|[a, b]| collide(spans, phi, (advances, a), (advances, b))) {
        meet(a, b)?;
    }
    Ok(())
}
