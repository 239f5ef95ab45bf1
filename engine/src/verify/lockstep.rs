//! Under FSYNC both ends of a span take part in each round. So only states that have had the same number of rounds
//! can be there at the same time.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::{Budget, Undecided};

const BYTES_PER_PAIR: usize = 20;

/// The states of two ends, by their numbers.
pub(crate) type Pair = [u32; 2];

/// Where one end can go from a state.
#[derive(Default, Clone)]
pub(crate) struct Successors {
    /// By a step that takes no time.
    pub silent: Vec<u32>,
    /// By a round.
    pub rounds: Vec<u32>,
}

impl Successors {
    /// An end that is stuck is ready too: it lets each round pass.
    fn is_ready_for_round(&self) -> bool {
        self.silent.is_empty() || !self.rounds.is_empty()
    }

    fn after_round<'a>(&'a self, own: &'a u32) -> &'a [u32] {
        if self.rounds.is_empty() { std::slice::from_ref(own) } else { &self.rounds }
    }
}

/// The pairs of states that two ends which are alike can reach, each with the pair before it.
pub(crate) struct Lockstep(FxHashMap<Pair, Pair>);

impl Lockstep {
    /// The states that are numbered below `roots` are those in which an end can begin.
    pub fn of(
        roots: u32,
        successors: impl Fn(u32) -> Successors,
        budget: &Budget,
    ) -> Result<Self, Undecided> {
        let mut queue: VecDeque<Pair> = (0..roots).flat_map(|a| (0..roots).map(move |b| [a, b])).collect();
        let mut lockstep = Self(queue.iter().map(|&pair| (pair, pair)).collect());
        while let Some(pair) = queue.pop_front() {
            // The table may be about to double.
            budget.check(3 * lockstep.memory())?;
            for next in next_pairs(pair, &successors(pair[0]), &successors(pair[1])) {
                lockstep.0.entry(next).or_insert_with(|| {
                    queue.push_back(next);
                    pair
                });
            }
        }
        Ok(lockstep)
    }

    pub fn memory(&self) -> usize {
        BYTES_PER_PAIR * self.0.capacity()
    }

    /// The pairs that are `wanted`, either way round. Those with low numbers come first.
    pub fn pairs(&self, wanted: impl Fn(Pair) -> bool) -> Vec<Pair> {
        let both_ways = self.0.keys().flat_map(|&[a, b]| [[a, b], [b, a]]);
        let mut pairs: Vec<Pair> = both_ways.filter(|&pair| wanted(pair)).collect();
        pairs.sort_unstable_by_key(|&[a, b]| (a + b, a));
        pairs.dedup();
        pairs
    }

    /// The states through which each end comes to one of the [`pairs`](Self::pairs).
    pub fn routes(&self, [a, b]: Pair) -> [Vec<u32>; 2] {
        let (last, sides) = if self.0.contains_key(&[a, b]) { ([a, b], [0, 1]) } else { ([b, a], [1, 0]) };
        let before = |pair: &Pair| Some(self.0[pair]).filter(|before| before != pair);
        let mut pairs: Vec<Pair> = std::iter::successors(Some(last), before).collect();
        pairs.reverse();
        sides.map(|side| {
            let mut route: Vec<u32> = pairs.iter().map(|pair| pair[side]).collect();
            route.dedup();
            route
        })
    }
}

/// The silent steps of two ends commute, so the second end waits while the first has only such steps. The ends are
/// alike, so the pairs in which the first one waits are these, turned round.
fn next_pairs([a, b]: Pair, first: &Successors, second: &Successors) -> Vec<Pair> {
    let mut pairs: Vec<Pair> = first.silent.iter().map(|&next| [next, b]).collect();
    if !first.is_ready_for_round() {
        return pairs;
    }
    pairs.extend(second.silent.iter().map(|&next| [a, next]));
    if second.is_ready_for_round() {
        for &next in first.after_round(&a) {
            pairs.extend(second.after_round(&b).iter().map(|&other| [next, other]));
        }
    }
    pairs
}
