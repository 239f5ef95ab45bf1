//! Expands many states of a breadth-first search at once, on several threads.
//!
//! A batch is cut into a fixed number of chunks, which are expanded side by side without the graph. One thread then
//! adds their states to the graph, in the order in which a plain search would have met them, while the others
//! expand the next batch. So the graph, and every answer, is the same on any number of threads.

use std::ops::{ControlFlow, Range};

use hashbrown::HashTable;
use rayon::prelude::*;

use super::graph::{Graph, StateId};
use super::packed::{self, Packed, spread};
use super::systems::System;
use super::{Budget, Undecided};

const CHUNKS: usize = 8;
/// A search is batched once it has this many states, and while this many wait to be expanded.
const LEAST_STATES: usize = 20_000;
const LEAST_WAITING: usize = 512;
/// A chunk gets as many states as have this many edges on average.
const USUAL_EDGES: usize = 16_000;
/// A chunk ends early at this many edges, which bounds its time and its memory.
const MOST_EDGES: usize = 4 * USUAL_EDGES;

/// The successors of a chunk's states, each once, in the order in which it has met them.
#[derive(Default)]
struct Successors {
    bytes: Vec<u8>,
    list: Vec<Successor>,
    indices: HashTable<u32>,
}

struct Successor {
    bytes: Range<usize>,
    hash: u32,
}

impl Successors {
    fn get(&self, index: u32) -> Packed<'_> {
        let Successor { bytes, hash } = &self.list[index as usize];
        Packed { bytes: &self.bytes[bytes.clone()], hash: *hash }
    }

    fn find(&self, packed: Packed) -> Option<u32> {
        self.indices.find(spread(packed.hash), |&index| self.get(index).bytes == packed.bytes).copied()
    }

    fn add(&mut self, packed: Packed) -> u32 {
        let index = self.list.len() as u32;
        let start = self.bytes.len();
        self.bytes.extend_from_slice(packed.bytes);
        self.list.push(Successor { bytes: start..self.bytes.len(), hash: packed.hash });
        self.indices
            .insert_unique(spread(packed.hash), index, |&index| spread(self.list[index as usize].hash));
        index
    }

    fn clear(&mut self) {
        self.bytes.clear();
        self.list.clear();
        self.indices.clear();
    }
}

// The alignment keeps two threads from writing to one cache line.
#[repr(align(128))]
struct Chunk<S> {
    /// A system has caches, so each chunk has its own.
    system: S,
    states: Range<usize>,
    /// A packed copy of the `states`, so that the graph can grow meanwhile.
    bytes: Vec<u8>,
    /// Where each of them ends in `bytes`.
    ends: Vec<usize>,
    successors: Successors,
    /// Indices of `successors`.
    targets: Vec<u32>,
    /// Where the edges of each state end in `targets`. There are fewer than `states` if the chunk has ended early.
    edge_ends: Vec<usize>,
}

impl<S: System> Chunk<S> {
    fn new(system: S) -> Self {
        Self {
            system,
            states: 0..0,
            bytes: Vec::new(),
            ends: Vec::new(),
            successors: Successors::default(),
            targets: Vec::new(),
            edge_ends: Vec::new(),
        }
    }

    fn take_on(&mut self, states: Range<usize>, graph: &Graph<S::State>) {
        self.bytes.clear();
        self.ends.clear();
        self.edge_ends.clear();
        for id in states.clone() {
            self.bytes.extend_from_slice(graph.packed_bytes(id as StateId));
            self.ends.push(self.bytes.len());
        }
        self.states = states;
    }

    /// It ends before a state that is refused or stuck, or that has too many edges. The plain search treats that one.
    fn expand(&mut self) {
        self.successors.clear();
        self.targets.clear();
        let mut state = S::State::default();
        let mut buffer = Vec::new();
        let mut start = 0;
        for &end in &self.ends {
            packed::unpack(&self.bytes[start..end], &mut state);
            start = end;
            let first_edge = self.targets.len();
            let expansion = self.system.expand(&state, &mut |_, next| {
                let packed = Packed::of(next, &mut buffer);
                self.targets
                    .push(self.successors.find(packed).unwrap_or_else(|| self.successors.add(packed)));
                if self.targets.len() < MOST_EDGES {
                    ControlFlow::Continue(())
                } else {
                    ControlFlow::Break(())
                }
            });
            let is_stuck = self.targets.len() == first_edge && !self.system.may_rest_in(&state);
            if expansion.is_err() || is_stuck || self.targets.len() >= MOST_EDGES {
                return;
            }
            self.edge_ends.push(self.targets.len());
        }
    }

    fn add_to(&self, graph: &mut Graph<S::State>, budget: &Budget) -> Result<(), Undecided> {
        let mut successor_ids = Vec::with_capacity(self.successors.list.len());
        let mut ids = Vec::new();
        let mut first_edge = 0;
        for (parent, &end) in self.states.clone().zip(&self.edge_ends) {
            ids.clear();
            for &target in &self.targets[first_edge..end] {
                // Successors are numbered as they are met, so this is the first edge to it.
                if target as usize == successor_ids.len() {
                    successor_ids.push(graph.intern_packed(
                        self.successors.get(target),
                        parent as StateId,
                        budget,
                    )?);
                }
                ids.push(successor_ids[target as usize]);
            }
            graph.add_edges(&ids);
            first_edge = end;
        }
        budget.check(graph.memory())
    }

    fn memory(&self) -> usize {
        let Successors { bytes, list, indices } = &self.successors;
        let successors =
            bytes.capacity() + list.capacity() * size_of::<Successor>() + indices.allocation_size();
        self.system.memory() + self.bytes.capacity() + successors + self.targets.capacity() * size_of::<u32>()
    }
}

pub(super) struct Batches<S> {
    /// Makes a system that has the same steps as the given one.
    copy: fn(&S) -> S,
    /// Those of two batches: one is added to the graph while the other is expanded.
    chunks: Vec<Chunk<S>>,
    /// No batch is begun until this many states are expanded.
    paused_until: usize,
}

impl<S: System> Batches<S> {
    pub fn new(copy: fn(&S) -> S) -> Self {
        Self { copy, chunks: Vec::new(), paused_until: 0 }
    }

    pub fn systems(&self) -> impl Iterator<Item = &S> {
        self.chunks.iter().map(|chunk| &chunk.system)
    }

    pub fn memory(&self) -> usize {
        self.chunks.iter().map(Chunk::memory).sum()
    }

    /// Expands some of the states before `until`, if there are enough for a batch. After a limit it can be called again.
    pub fn expand(
        &mut self,
        graph: &mut Graph<S::State>,
        system: &S,
        until: usize,
        budget: &Budget,
    ) -> Result<(), Undecided> {
        let before = graph.expanded();
        let waiting = until.min(graph.len()) - before;
        if graph.len() < LEAST_STATES || waiting < LEAST_WAITING || before < self.paused_until {
            return Ok(());
        }
        self.chunks.resize_with(2 * CHUNKS, || Chunk::new((self.copy)(system)));
        if budget.may_use_threads() {
            // On a thread of the pool, no batch has to wait for a sleeping thread to hand it over.
            rayon::scope(|_| self.expand_batch_after_batch(graph, until, budget))?;
        } else {
            self.expand_batch_after_batch(graph, until, budget)?;
        }
        // A chunk that ends early wastes the chunks after it, and states with too many edges tend to come in a row.
        if graph.expanded() < before + CHUNKS {
            self.paused_until = before + LEAST_WAITING;
        }
        Ok(())
    }

    fn expand_batch_after_batch(
        &mut self,
        graph: &mut Graph<S::State>,
        until: usize,
        budget: &Budget,
    ) -> Result<(), Undecided> {
        let mut end_of_ready = graph.expanded();
        // At first no batch is ready.
        self.chunks.iter_mut().for_each(|chunk| chunk.take_on(end_of_ready..end_of_ready, graph));
        loop {
            let budget = budget.without(self.memory());
            let (ready, next) = self.chunks.split_at_mut(CHUNKS);
            let end_of_next = share_out(next, end_of_ready..until.min(graph.len()), graph);
            let mut add_ready = || add_to(graph, ready, &budget);
            if budget.may_use_threads() {
                rayon::join(add_ready, || next.par_iter_mut().with_max_len(1).for_each(Chunk::expand)).0?;
            } else {
                next.iter_mut().for_each(Chunk::expand);
                add_ready()?;
            }
            if graph.expanded() < end_of_ready || end_of_next == end_of_ready {
                return Ok(());
            }
            ready.swap_with_slice(next);
            end_of_ready = end_of_next;
        }
    }
}

/// Gives the `chunks` some of the `waiting` states, or none if they are too few. Returns where their states end.
fn share_out<S: System>(chunks: &mut [Chunk<S>], waiting: Range<usize>, graph: &Graph<S::State>) -> usize {
    let edges_per_state = (graph.edge_count() / graph.expanded().max(1)).max(1);
    // Half of the states are left for the batch after this one.
    let most = if waiting.len() < LEAST_WAITING / 4 { 0 } else { waiting.len() / (2 * CHUNKS) };
    let size = (USUAL_EDGES / edges_per_state).max(1).min(most);
    for (index, chunk) in chunks.iter_mut().enumerate() {
        chunk.take_on(waiting.start + index * size..waiting.start + (index + 1) * size, graph);
    }
    waiting.start + chunks.len() * size
}

/// It stops after a chunk that has ended early.
fn add_to<S: System>(
    graph: &mut Graph<S::State>,
    chunks: &mut [Chunk<S>],
    budget: &Budget,
) -> Result<(), Undecided> {
    for chunk in chunks {
        chunk.add_to(graph, budget)?;
        if graph.expanded() < chunk.states.end {
            break;
        }
    }
    Ok(())
}
