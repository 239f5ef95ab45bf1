//! The states met so far, packed and numbered in breadth-first order, and the edges between them.

use std::marker::PhantomData;
use std::ops::ControlFlow;

use hashbrown::HashTable;

use super::local::{LocalStep, Step};
use super::packed::{self, Packed, State, spread};
use super::systems::{Refusal, System};
use super::{Budget, Undecided, Usage};
use crate::model::Timing;

pub(crate) type StateId = u32;

/// What the search for cycles will need beside the graph.
const WORKING_BYTES_PER_STATE: usize = 24;

/// The length of an edge, by its local steps.
pub(crate) type Weigh = fn(&[LocalStep], Timing) -> u32;

#[derive(Default)]
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize), serde(bound = ""))]
pub(crate) struct Graph<T> {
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
    /// Room for packing a state.
    buffer: Vec<u8>,
    state_type: PhantomData<fn() -> T>,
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

fn part(ends: &[usize], index: StateId) -> std::ops::Range<usize> {
    let index = index as usize;
    index.checked_sub(1).map_or(0, |previous| ends[previous])..ends[index]
}

impl<T: State> Graph<T> {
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

    pub fn usage(&self) -> Usage {
        Usage { states: self.len(), bytes: self.memory() }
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
    pub fn add_root(&mut self, state: &T, budget: &Budget) -> Result<bool, Undecided> {
        let next = self.len() as StateId;
        Ok(self.root(state, budget)? == next)
    }

    /// The id of `state`, which is added as a start if it is new.
    pub fn root(&mut self, state: &T, budget: &Budget) -> Result<StateId, Undecided> {
        self.intern(state, self.len() as StateId, budget)
    }

    fn intern(&mut self, state: &T, parent: StateId, budget: &Budget) -> Result<StateId, Undecided> {
        let mut buffer = std::mem::take(&mut self.buffer);
        let id = self.intern_packed(Packed::of(state, &mut buffer), parent, budget);
        self.buffer = buffer;
        id
    }

    #[inline]
    fn find(&self, packed: Packed) -> Option<StateId> {
        let same = |&(id, hash): &(StateId, u32)| {
            hash == packed.hash && self.bytes[part(&self.ends, id)] == *packed.bytes
        };
        self.ids.find(spread(packed.hash), same).map(|&(id, _)| id)
    }

    #[inline]
    pub(super) fn intern_packed(
        &mut self,
        packed: Packed,
        parent: StateId,
        budget: &Budget,
    ) -> Result<StateId, Undecided> {
        if let Some(id) = self.find(packed) {
            return Ok(id);
        }
        let Packed { bytes, hash } = packed;
        if self.len() >= budget.max_states.min(StateId::MAX as usize - 1) {
            return Err(Undecided::StateLimit);
        }
        // While the table doubles, the old one is there too.
        let doubling = if self.ids.len() == self.ids.capacity() { 2 * self.ids.allocation_size() } else { 0 };
        budget.check_memory(self.memory() + doubling)?;
        let id = self.len() as StateId;
        append(&mut self.bytes, bytes);
        append(&mut self.ends, &[self.bytes.len()]);
        append(&mut self.parents, &[parent]);
        self.ids.insert_unique(spread(hash), (id, hash), |&(_, hash)| spread(hash));
        if self.len().is_multiple_of(256) {
            budget.progress.add_states(256);
        }
        Ok(id)
    }

    pub(super) fn packed_bytes(&self, id: StateId) -> &[u8] {
        &self.bytes[part(&self.ends, id)]
    }

    pub fn read(&self, id: StateId, state: &mut T) {
        packed::unpack(self.packed_bytes(id), state);
    }

    pub fn state(&self, id: StateId) -> T {
        let mut state = T::default();
        self.read(id, &mut state);
        state
    }

    /// Finds the edges of the first state that has none yet, and leaves that state in `state`. After
    /// a limit it can be called again.
    pub fn expand_next(
        &mut self,
        system: &mut dyn System<State = T>,
        state: &mut T,
        budget: &Budget,
    ) -> Result<Result<(), Refusal>, Undecided> {
        const EDGES_BETWEEN_CHECKS: usize = 64;
        let id = self.expanded() as StateId;
        let first_edge = self.targets.len();
        let timing = system.model().timing;
        self.read(id, state);
        let mut add = |step: &[LocalStep], next: &T| {
            if self.targets.len().is_multiple_of(EDGES_BETWEEN_CHECKS) {
                budget.check(self.memory())?;
            }
            let target = if *next == *state { id } else { self.intern(next, id, budget)? };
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

    /// Gives the first state that has no edges yet these `targets`. The graph must have no weights.
    pub(super) fn add_edges(&mut self, targets: &[StateId]) {
        append(&mut self.targets, targets);
        append(&mut self.edge_ends, &[self.targets.len()]);
    }

    pub(super) fn edge_count(&self) -> usize {
        self.targets.len()
    }

    /// The steps of an expanded state, in the order of its successors. They are not stored, but found again.
    pub fn steps(&self, id: StateId, system: &mut dyn System<State = T>) -> Vec<Step> {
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

    pub fn steps_along(&self, trail: &[StateId], system: &mut dyn System<State = T>) -> Vec<Step> {
        let step = |pair: &[StateId]| {
            let edge = self.successors(pair[0]).iter().position(|&target| target == pair[1])?;
            Some(self.steps(pair[0], system).swap_remove(edge))
        };
        trail.windows(2).filter_map(step).collect()
    }
}
