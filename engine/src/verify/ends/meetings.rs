//! The pairs of advances from which two ends must be searched together.

use rustc_hash::FxHashMap;

use super::advances::{Advances, Key, Spans};
use super::end::EndState;
use crate::verify::graph::Graph;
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

/// Under FSYNC both ends have had the same number of rounds. These are the pairs of advances that
/// can be reached so, each with the pair before it.
#[derive(Default)]
pub(super) struct Lockstep(FxHashMap<[u32; 2], [u32; 2]>);

impl Lockstep {
    pub fn of(advances: &Advances, graph: &Graph<EndState>, budget: &Budget) -> Result<Self, Undecided> {
        let roots =
            || (0..).take_while(|&index| (index as usize) < advances.list.len() && advances.is_root(index));
        let mut queue: std::collections::VecDeque<[u32; 2]> =
            roots().flat_map(|a| roots().map(move |b| [a, b])).collect();
        let mut pairs = Self(queue.iter().map(|&pair| (pair, pair)).collect());
        let is_silent = |index: u32| advances.seam(index).must_reveal || advances.seam(index).must_shift;
        while let Some(pair) = queue.pop_front() {
            // The table may be about to double.
            budget.check(3 * pairs.memory())?;
            let acts = [is_silent(pair[0]) || !is_silent(pair[1]), !is_silent(pair[0])];
            let [lefts, rights] = [0, 1].map(|side| {
                let index = pair[side];
                let state = advances.list[pair[side] as usize].state;
                let successors = graph.successors(state);
                if !acts[side] || successors.is_empty() {
                    return vec![index];
                }
                successors.iter().map(|&next| advances.successor(index, next)).collect()
            });
            for next in lefts.iter().flat_map(|&a| rights.iter().map(move |&b| [a, b])) {
                pairs.0.entry(next).or_insert_with(|| {
                    queue.push_back(next);
                    pair
                });
            }
        }
        Ok(pairs)
    }

    pub fn memory(&self) -> usize {
        20 * self.0.capacity()
    }

    pub fn meetings(
        &self,
        spans: Spans,
        phi: usize,
        advances: &Advances,
        meet: &mut Meet,
    ) -> Result<(), Undecided> {
        let pairs = self.0.keys().flat_map(|&[a, b]| [(a, b), (b, a)]);
        let mut meetings: Vec<_> =
            pairs.filter(|&(a, b)| collide(spans, phi, (advances, a), (advances, b))).collect();
        meetings.sort_unstable_by_key(|&(a, b)| (a + b, a));
        meetings.into_iter().try_for_each(|(a, b)| meet(a, b))
    }

    /// The routes by which two ends come to a meeting.
    pub fn routes(&self, [a, b]: [u32; 2]) -> [Vec<u32>; 2] {
        let (last, sides) = if self.0.contains_key(&[a, b]) { ([a, b], [0, 1]) } else { ([b, a], [1, 0]) };
        let mut pairs: Vec<[u32; 2]> =
            std::iter::successors(Some(last), |pair| Some(self.0[pair]).filter(|before| before != pair))
                .collect();
        pairs.reverse();
        sides.map(|side| {
            let mut route: Vec<u32> = pairs.iter().map(|pair| pair[side]).collect();
            route.dedup();
            route
        })
    }
}
