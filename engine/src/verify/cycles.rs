//! Finds the parts of a graph in which a fair run can stay for ever.

use std::collections::VecDeque;
use std::collections::hash_map::Entry::Vacant;
use std::ops::ControlFlow;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::graph::{Graph, StateId};
use super::local::{Local, Step, is_on_one_node};
use super::report::{Budget, Undecided};
use super::scc;
use super::systems::System;

/// A robot under ASYNC needs at least this many steps to come back to a local state.
const SHORTEST_LOCAL_CYCLE: usize = 4;
const BYTES_PER_EDGE: usize = 128;

struct Edge {
    from: StateId,
    to: StateId,
    step: Step,
}

struct Facts {
    on_one_node: bool,
    /// The local states that can act. Fairness owes each of them a step.
    waiting: SmallVec<[Local; 8]>,
}

impl Facts {
    fn of(graph: &Graph, state: StateId, system: &mut dyn System) -> Self {
        let mut waiting: SmallVec<_> =
            graph.steps(state, system).iter().flatten().map(|transfer| transfer.from).collect();
        waiting.sort_unstable();
        waiting.dedup();
        Self { on_one_node: is_on_one_node(&graph.state(state)), waiting }
    }
}

/// Strongly connected edges, ordered by the state that they leave.
pub(crate) struct Component {
    edges: Vec<Edge>,
    facts: FxHashMap<StateId, Facts>,
}

/// A state, and a fair cycle from it that has a move or an ungathered state.
pub(super) fn find_livelock(
    graph: &Graph,
    examined: usize,
    system: &mut dyn System,
    budget: &Budget,
) -> Result<Option<(StateId, Vec<Step>)>, Undecided> {
    visit_fair(graph, examined, system, budget, |component| match component.is_livelock() {
        true => ControlFlow::Break((component.entry(), component.fair_bad_cycle())),
        false => ControlFlow::Continue(()),
    })
}

/// Visits the fair components, those nearest to a root first, until `visit` breaks.
///
/// A component within the first `examined` states is left out: it was whole at an earlier call.
pub(crate) fn visit_fair<T>(
    graph: &Graph,
    examined: usize,
    system: &mut dyn System,
    budget: &Budget,
    mut visit: impl FnMut(&Component) -> ControlFlow<T>,
) -> Result<Option<T>, Undecided> {
    let ids = scc::components(graph.len(), |id| graph.successors(id));
    let id_of = |state: StateId| ids[state as usize];
    let mut inner_edges = vec![0u32; graph.len()];
    for state in 0..graph.expanded() as StateId {
        let inner = graph.successors(state).iter().filter(|&&next| id_of(next) == id_of(state)).count();
        inner_edges[id_of(state) as usize] = inner_edges[id_of(state) as usize].saturating_add(inner as u32);
    }
    let fewest = if system.counts_robots() { 1 } else { SHORTEST_LOCAL_CYCLE };
    let mut cyclic: Vec<StateId> = (0..graph.expanded() as StateId)
        .filter(|&state| inner_edges[id_of(state) as usize] as usize >= fewest)
        .collect();
    cyclic.sort_by_key(|&state| id_of(state));
    let mut candidates: Vec<&[StateId]> = cyclic.chunk_by(|&a, &b| id_of(a) == id_of(b)).collect();
    candidates.retain(|states| states.iter().any(|&state| state as usize >= examined));
    candidates.sort_unstable_by_key(|states| states[0]);

    let mut state = Vec::new();
    for states in candidates {
        if graph.memory() + BYTES_PER_EDGE * inner_edges[id_of(states[0]) as usize] as usize
            > budget.max_bytes
        {
            return Err(Undecided::MemoryLimit);
        }
        let mut edges = Vec::new();
        for &from in states {
            if budget.progress.is_cancelled() {
                return Err(Undecided::Cancelled);
            }
            let mut successors = graph.successors(from).iter();
            graph.read(from, &mut state);
            let _ = system.expand(&state, &mut |step, _| {
                let inner = successors.next().filter(|&&to| id_of(to) == id_of(from));
                edges.extend(inner.map(|&to| Edge { from, to, step: Step::from_slice(step) }));
                ControlFlow::Continue(())
            });
        }
        for edges in if system.counts_robots() { vec![edges] } else { real_parts(edges) } {
            let sources = edges.chunk_by(|a, b| a.from == b.from).map(|leaving| leaving[0].from);
            let facts = sources
                .take_while(|_| !budget.progress.is_cancelled())
                .map(|from| (from, Facts::of(graph, from, system)))
                .collect();
            if budget.progress.is_cancelled() {
                return Err(Undecided::Cancelled);
            }
            let component = Component { edges, facts };
            if component.is_fair()
                && let ControlFlow::Break(found) = visit(&component)
            {
                return Ok(Some(found));
            }
        }
    }
    Ok(None)
}

/// Finitely many robots can repeat a step for ever only if it lies on a cycle of local steps.
/// Drops all other steps, and decomposes again until nothing changes.
fn real_parts(edges: Vec<Edge>) -> Vec<Vec<Edge>> {
    let (mut real, mut pending) = (Vec::new(), vec![edges]);
    while let Some(mut edges) = pending.pop() {
        let before = edges.len();
        edges.retain(|edge| !edge.step.is_empty());
        let local_steps: Vec<_> = edges.iter().map(|edge| (edge.step[0].from.0, edge.step[0].to.0)).collect();
        let mut on_local_cycle = scc::cycles_of(&local_steps).into_iter();
        edges.retain(|_| on_local_cycle.next().flatten().is_some());
        if edges.len() == before {
            real.push(edges);
        } else if !edges.is_empty() {
            let parts = scc::cycles_of(&edges.iter().map(|edge| (edge.from, edge.to)).collect::<Vec<_>>());
            let mut split: FxHashMap<u32, Vec<Edge>> = FxHashMap::default();
            for (part, edge) in parts.into_iter().zip(edges).filter_map(|(part, edge)| Some((part?, edge))) {
                split.entry(part).or_default().push(edge);
            }
            pending.extend(split.into_values());
        }
    }
    real.sort_unstable_by_key(|edges| edges[0].from);
    real
}

impl Component {
    fn entry(&self) -> StateId {
        self.edges[0].from
    }

    pub fn states(&self) -> impl Iterator<Item = StateId> + '_ {
        self.edges.iter().map(|edge| edge.from)
    }

    pub fn is_livelock(&self) -> bool {
        self.edges.iter().any(|edge| self.is_bad(edge))
    }

    fn is_bad(&self, edge: &Edge) -> bool {
        !self.facts[&edge.to].on_one_node || edge.step.iter().any(|transfer| transfer.is_move())
    }

    /// Whether `local` takes this step, or is absent or disabled after it.
    fn serves(&self, edge: &Edge, local: Local) -> bool {
        edge.step.iter().any(|transfer| transfer.from == local)
            || !self.facts[&edge.to].waiting.contains(&local)
    }

    fn is_fair(&self) -> bool {
        self.facts[&self.entry()]
            .waiting
            .iter()
            .all(|&local| self.edges.iter().any(|edge| self.serves(edge, local)))
    }

    fn fair_bad_cycle(&self) -> Vec<Step> {
        let mut walk: Vec<&Edge> = Vec::new();
        let mut include = |wanted: &dyn Fn(&Edge) -> bool| {
            if !walk.iter().any(|edge| wanted(edge)) {
                walk.extend(self.shortest_walk(walk.last().map_or(self.entry(), |edge| edge.to), wanted));
            }
        };
        include(&|edge| self.is_bad(edge));
        for &local in &self.facts[&self.entry()].waiting {
            include(&|edge| self.serves(edge, local));
        }
        if let Some(last) = walk.last().filter(|last| last.to != self.entry()) {
            walk.extend(self.shortest_walk(last.to, &|edge| edge.to == self.entry()));
        }
        walk.into_iter().map(|edge| edge.step.clone()).collect()
    }

    /// A shortest walk from `start` whose last edge is `wanted`.
    fn shortest_walk(&self, start: StateId, wanted: &dyn Fn(&Edge) -> bool) -> Vec<&Edge> {
        let mut reached_by: FxHashMap<StateId, Option<&Edge>> = [(start, None)].into_iter().collect();
        let mut queue = VecDeque::from([start]);
        while let Some(state) = queue.pop_front() {
            let first = self.edges.partition_point(|edge| edge.from < state);
            for edge in self.edges[first..].iter().take_while(|edge| edge.from == state) {
                if wanted(edge) {
                    let mut walk: Vec<&Edge> =
                        std::iter::successors(Some(edge), |edge| reached_by[&edge.from]).collect();
                    walk.reverse();
                    return walk;
                }
                if let Vacant(slot) = reached_by.entry(edge.to) {
                    slot.insert(Some(edge));
                    queue.push_back(edge.to);
                }
            }
        }
        Vec::new()
    }
}
