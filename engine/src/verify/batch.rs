//! Expands many states of a breadth-first search at once, on several threads.
//!
//! A batch is cut into a fixed number of chunks. Each chunk is expanded against the graph as it was, which is only
//! read. One thread then adds the new states, in the order in which a plain search would have met them. So the
//! graph, and every answer, is the same on any number of threads.

use std::ops::{ControlFlow, Range};

use hashbrown::HashTable;
use rayon::prelude::*;

use super::graph::{Graph, StateId};
use super::packed::{Packed, spread};
use super::systems::System;
use super::{Budget, Undecided};

const CHUNKS: usize = 8;
/// A search is batched once it has this many states, and while this many wait to be expanded.
const LEAST_STATES: usize = 20_000;
const LEAST_WAITING: usize = 512;
/// A chunk gets as many states as have this many edges on average.
const USUAL_EDGES: usize = 8_000;
/// A chunk ends early at this many edges, which bounds its time and its memory.
const MOST_EDGES: usize = 8 * USUAL_EDGES;

#[derive(Clone, Copy)]
enum Target {
    Known(StateId),
    /// The index among the chunk's new states.
    New(u32),
}

/// States that the graph did not have, in the order in which a chunk has met them.
#[derive(Default)]
struct NewStates {
    bytes: Vec<u8>,
    list: Vec<NewState>,
    indices: HashTable<u32>,
}

struct NewState {
    bytes: Range<usize>,
    hash: u32,
}

impl NewStates {
    fn get(&self, index: u32) -> Packed<'_> {
        let NewState { bytes, hash } = &self.list[index as usize];
        Packed { bytes: &self.bytes[bytes.clone()], hash: *hash }
    }

    fn find(&self, packed: Packed) -> Option<u32> {
        self.indices.find(spread(packed.hash), |&index| self.get(index).bytes == packed.bytes).copied()
    }

    fn add(&mut self, packed: Packed) -> u32 {
        let index = self.list.len() as u32;
        let start = self.bytes.len();
        self.bytes.extend_from_slice(packed.bytes);
        self.list.push(NewState { bytes: start..self.bytes.len(), hash: packed.hash });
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
    new_states: NewStates,
    targets: Vec<Target>,
    /// Where the edges of each state end in `targets`. There are fewer than `states` if the chunk has ended early.
    edge_ends: Vec<usize>,
}

impl<S: System> Chunk<S> {
    /// It ends before a state that is refused or stuck, or that has too many edges. The plain search treats that one.
    fn expand(&mut self, graph: &Graph) {
        self.new_states.clear();
        self.targets.clear();
        self.edge_ends.clear();
        let mut state = Vec::new();
        let mut buffer = Vec::new();
        for id in self.states.clone() {
            graph.read(id as StateId, &mut state);
            let first_edge = self.targets.len();
            let expansion = self.system.expand(&state, &mut |_, next| {
                let packed = Packed::of(next, &mut buffer);
                self.targets.push(match self.new_states.find(packed) {
                    Some(index) => Target::New(index),
                    None => graph
                        .find(packed)
                        .map_or_else(|| Target::New(self.new_states.add(packed)), Target::Known),
                });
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

    fn add_to(&self, graph: &mut Graph, budget: &Budget) -> Result<(), Undecided> {
        let mut new_ids = Vec::with_capacity(self.new_states.list.len());
        let mut ids = Vec::new();
        let mut first_edge = 0;
        for (parent, &end) in self.states.clone().zip(&self.edge_ends) {
            ids.clear();
            for &target in &self.targets[first_edge..end] {
                ids.push(match target {
                    Target::Known(id) => id,
                    Target::New(index) => {
                        // New states are numbered as they are met, so this is the first edge to it.
                        if index as usize == new_ids.len() {
                            new_ids.push(graph.intern_packed(
                                self.new_states.get(index),
                                parent as StateId,
                                budget,
                            )?);
                        }
                        new_ids[index as usize]
                    }
                });
            }
            graph.add_edges(&ids);
            first_edge = end;
        }
        budget.check(graph.memory())
    }

    fn memory(&self) -> usize {
        let NewStates { bytes, list, indices } = &self.new_states;
        let new_states =
            bytes.capacity() + list.capacity() * size_of::<NewState>() + indices.allocation_size();
        self.system.memory() + new_states + self.targets.capacity() * size_of::<Target>()
    }
}

pub(super) struct Batches<S> {
    /// Makes a system that has the same steps as the given one.
    copy: fn(&S) -> S,
    chunks: Vec<Chunk<S>>,
}

impl<S: System> Batches<S> {
    pub fn new(copy: fn(&S) -> S) -> Self {
        Self { copy, chunks: Vec::new() }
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
        graph: &mut Graph,
        system: &S,
        until: usize,
        budget: &Budget,
    ) -> Result<(), Undecided> {
        let first = graph.expanded();
        let waiting = until.min(graph.len()) - first;
        if graph.len() < LEAST_STATES || waiting < LEAST_WAITING {
            return Ok(());
        }
        self.chunks.resize_with(CHUNKS, || Chunk {
            system: (self.copy)(system),
            states: 0..0,
            new_states: NewStates::default(),
            targets: Vec::new(),
            edge_ends: Vec::new(),
        });
        let edges_per_state = (graph.edge_count() / first.max(1)).max(1);
        let size = (USUAL_EDGES / edges_per_state).clamp(1, waiting / CHUNKS);
        for (index, chunk) in self.chunks.iter_mut().enumerate() {
            chunk.states = first + index * size..first + (index + 1) * size;
        }
        if budget.may_use_threads() {
            self.chunks.par_iter_mut().with_max_len(1).for_each(|chunk| chunk.expand(graph));
        } else {
            self.chunks.iter_mut().for_each(|chunk| chunk.expand(graph));
        }
        let budget = budget.without(self.memory());
        for chunk in &self.chunks {
            chunk.add_to(graph, &budget)?;
            if graph.expanded() < chunk.states.end {
                break;
            }
        }
        Ok(())
    }
}
