//! The states met so far, packed and numbered in breadth-first order, and the edges between them.

use std::hash::Hasher;
use std::ops::ControlFlow;

use hashbrown::HashTable;
use rustc_hash::FxHasher;

use super::local::{Entry, Local, Step, Transfer};
use super::systems::{Refusal, System};
use super::{Budget, Undecided};
use crate::model::Timing;

pub(crate) type StateId = u32;

/// What the search for cycles will need beside the graph.
const WORKING_BYTES_PER_STATE: usize = 24;

/// The length of an edge, by its transfers.
pub(crate) type Weigh = fn(&[Transfer], Timing) -> u32;

#[derive(Default)]
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Graph {
    bytes: Vec<u8>,
    /// Where each state ends in `bytes`.
    ends: Vec<usize>,
    /// Each state with 32 bits of its hash, so that growing the table need not touch `bytes`.
    /// Only adding a state needs it, and a graph that has been transferred is only read.
    #[cfg_attr(feature = "transfer", serde(skip))]
    ids: HashTable<(StateId, u32)>,
    /// The state from which each was first reached. A root is its own parent.
    parents: Vec<StateId>,
    /// Where the edges of each expanded state end in `targets`.
    edge_ends: Vec<usize>,
    targets: Vec<StateId>,
    /// Beside `targets`, if there is a way to `weigh`.
    weights: Vec<u32>,
    #[cfg_attr(feature = "transfer", serde(skip))]
    weigh: Option<Weigh>,
    packed: Vec<u8>,
}

fn allocated<T>(list: &Vec<T>) -> usize {
    list.capacity() * size_of::<T>()
}

/// Grows by an eighth, where doubling would leave up to half of a memory budget unused.
#[inline]
fn append<T: Copy>(list: &mut Vec<T>, items: &[T]) {
    if list.capacity() - list.len() < items.len() {
        list.reserve_exact(items.len() + 64 + if list.len() < 1 << 12 { list.len() } else { list.len() / 8 });
    }
    list.extend_from_slice(items);
}

fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

fn part(ends: &[usize], index: StateId) -> std::ops::Range<usize> {
    let index = index as usize;
    index.checked_sub(1).map_or(0, |previous| ends[previous])..ends[index]
}

fn push_number(bytes: &mut Vec<u8>, mut number: u32) {
    while number >= 0x80 {
        bytes.push(number as u8 | 0x80);
        number >>= 7;
    }
    bytes.push(number as u8);
}

fn read_number(bytes: &mut std::slice::Iter<u8>) -> Option<u32> {
    let mut number = 0;
    let mut shift = 0;
    loop {
        let byte = bytes.next()?;
        number |= u32::from(byte & 0x7f) << shift;
        if byte & 0x80 == 0 {
            return Some(number);
        }
        shift += 7;
    }
}

impl Graph {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// The number of states whose edges are known. They are the first ones.
    pub fn expanded(&self) -> usize {
        self.edge_ends.len()
    }

    pub fn weighted(weigh: Weigh) -> Self {
        Self { weigh: Some(weigh), ..Self::default() }
    }

    pub fn memory(&self) -> usize {
        let states = allocated(&self.bytes) + allocated(&self.ends) + allocated(&self.parents);
        let edges = allocated(&self.edge_ends) + allocated(&self.targets) + allocated(&self.weights);
        states + edges + self.ids.allocation_size() + WORKING_BYTES_PER_STATE * self.len()
    }

    /// The successors in a weighted graph, each with the length of its edge.
    pub fn edges(&self, id: StateId) -> impl Iterator<Item = (StateId, usize)> + '_ {
        let range = if (id as usize) < self.expanded() { part(&self.edge_ends, id) } else { 0..0 };
        range.map(|edge| (self.targets[edge], self.weights[edge] as usize))
    }

    pub fn successors(&self, id: StateId) -> &[StateId] {
        if (id as usize) < self.expanded() { &self.targets[part(&self.edge_ends, id)] } else { &[] }
    }

    /// Adds a start, and says whether it is new.
    pub fn add_root(&mut self, state: &[Entry], budget: &Budget) -> Result<bool, Undecided> {
        let next = self.len() as StateId;
        Ok(self.root(state, budget)? == next)
    }

    /// The id of `state`, which is added as a start if it is new.
    pub fn root(&mut self, state: &[Entry], budget: &Budget) -> Result<StateId, Undecided> {
        self.intern(state, self.len() as StateId, budget)
    }

    fn intern(&mut self, state: &[Entry], parent: StateId, budget: &Budget) -> Result<StateId, Undecided> {
        // Each entry is the distance from the previous local state, and a count unless that is 1.
        self.packed.clear();
        let mut previous = 0;
        for &(Local(local), count) in state {
            push_number(&mut self.packed, (local - previous) << 1 | u32::from(count > 1));
            if count > 1 {
                push_number(&mut self.packed, count);
            }
            previous = local;
        }
        let mut hasher = FxHasher::default();
        hasher.write(&self.packed);
        let hash = hasher.finish() as u32;
        let same = |&(id, known): &(StateId, u32)| {
            known == hash && self.bytes[part(&self.ends, id)] == self.packed[..]
        };
        if let Some(&(id, _)) = self.ids.find(spread(hash), same) {
            return Ok(id);
        }
        if self.len() >= budget.max_states.min(StateId::MAX as usize - 1) {
            return Err(Undecided::StateLimit);
        }
        // While the table doubles, the old one is there too.
        let doubling = if self.ids.len() == self.ids.capacity() { 2 * self.ids.allocation_size() } else { 0 };
        budget.check_memory(self.memory() + doubling)?;
        let id = self.len() as StateId;
        append(&mut self.bytes, &self.packed);
        append(&mut self.ends, &[self.bytes.len()]);
        append(&mut self.parents, &[parent]);
        self.ids.insert_unique(spread(hash), (id, hash), |&(_, hash)| spread(hash));
        if self.len().is_multiple_of(256) {
            budget.progress.add_states(256);
        }
        Ok(id)
    }

    pub fn read(&self, id: StateId, state: &mut Vec<Entry>) {
        state.clear();
        let mut bytes = self.bytes[part(&self.ends, id)].iter();
        let mut local = 0;
        while let Some(number) = read_number(&mut bytes) {
            local += number >> 1;
            let count = if number & 1 == 1 { read_number(&mut bytes) } else { None };
            state.push((Local(local), count.unwrap_or(1)));
        }
    }

    pub fn state(&self, id: StateId) -> Vec<Entry> {
        let mut state = Vec::new();
        self.read(id, &mut state);
        state
    }

    /// Finds the edges of the first state that has none yet, and leaves that state in `state`. After
    /// a limit it can be called again.
    pub fn expand_next(
        &mut self,
        system: &mut dyn System,
        state: &mut Vec<Entry>,
        budget: &Budget,
    ) -> Result<Result<(), Refusal>, Undecided> {
        const EDGES_BETWEEN_CHECKS: usize = 64;
        let id = self.expanded() as StateId;
        let first_edge = self.targets.len();
        let timing = system.model().timing;
        self.read(id, state);
        let mut add = |step: &[Transfer], next: &[Entry]| {
            if self.targets.len().is_multiple_of(EDGES_BETWEEN_CHECKS) {
                budget.check(self.memory())?;
            }
            let target = if next == &state[..] { id } else { self.intern(next, id, budget)? };
            append(&mut self.targets, &[target]);
            if let Some(weigh) = self.weigh {
                append(&mut self.weights, &[weigh(step, timing)]);
            }
            Ok(())
        };
        let mut within_budget = Ok(());
        let expansion = system.expand(state, &mut |step, next| {
            within_budget = add(step, next);
            if within_budget.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
        if within_budget.is_err() {
            self.targets.truncate(first_edge);
            self.weights.truncate(first_edge);
        }
        within_budget?;
        append(&mut self.edge_ends, &[self.targets.len()]);
        Ok(expansion)
    }

    /// The steps of an expanded state, in the order of its successors. They are not stored, but found again.
    pub fn steps(&self, id: StateId, system: &mut dyn System) -> Vec<Step> {
        let mut steps = Vec::new();
        let _ = system.expand(&self.state(id), &mut |step, _| {
            steps.push(Step::from_slice(step));
            ControlFlow::Continue(())
        });
        steps
    }

    /// The states of a shortest path from a root to `id`.
    pub fn trail(&self, id: StateId) -> Vec<StateId> {
        let parent = |&id: &StateId| Some(self.parents[id as usize]).filter(|&parent| parent != id);
        let mut trail: Vec<StateId> = std::iter::successors(Some(id), parent).collect();
        trail.reverse();
        trail
    }

    pub fn steps_along(&self, trail: &[StateId], system: &mut dyn System) -> Vec<Step> {
        let step = |pair: &[StateId]| {
            let edge = self.successors(pair[0]).iter().position(|&target| target == pair[1])?;
            Some(self.steps(pair[0], system).swap_remove(edge))
        };
        trail.windows(2).filter_map(step).collect()
    }
}
