//! Fair-cycle detection: finds the strongly connected components in which a weakly fair run can stay for ever.

use std::collections::VecDeque;
use std::collections::hash_map::Entry::Vacant;
use std::ops::ControlFlow;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::graph::{Graph, StateId};
use super::local::{Local, Step, visited};
use super::packed::State;
use super::systems::System;
use super::{Budget, Undecided, scc};
use crate::model::{Goal, Timing};

/// A robot under ASYNC needs at least this many steps to come back to a local state.
const SHORTEST_LOCAL_CYCLE: usize = 4;
const BYTES_PER_EDGE: usize = 128;

#[derive(Clone)]
pub(crate) struct Edge {
    pub from: StateId,
    pub to: StateId,
    pub step: Step,
}

#[derive(Clone)]
struct StateLabels {
    may_rest: bool,
    /// The local states that can act. Fairness owes each of them a step.
    waiting: SmallVec<[Local; 8]>,
}

impl StateLabels {
    fn of<T: State>(graph: &Graph<T>, state: StateId, system: &mut dyn System<State = T>) -> Self {
        let mut waiting: SmallVec<_> = graph
            .steps(state, system)
            .iter()
            .flatten()
            .filter(|local_step| !local_step.to.has_crashed())
            .map(|local_step| local_step.from)
            .collect();
        waiting.sort_unstable();
        waiting.dedup();
        Self { may_rest: system.may_rest_in(&graph.state(state)), waiting }
    }
}

/// Strongly connected edges, ordered by the state that they leave.
pub(crate) struct Component {
    edges: Vec<Edge>,
    labels: FxHashMap<StateId, StateLabels>,
    /// Whether every cycle in it misses the goal, or none. `None` where that depends on its edges.
    is_all_bad: Option<bool>,
}

/// A state, and a fair cycle from it that has a move or an ungathered state.
pub(super) fn find_livelock<T: State>(
    graph: &Graph<T>,
    examined: usize,
    system: &mut dyn System<State = T>,
    budget: &Budget,
) -> Result<Option<(StateId, Vec<Step>)>, Undecided> {
    visit_fair(graph, examined, system, budget, |component| match component.is_livelock() {
        true => ControlFlow::Break((component.entry(), component.fair_cycle())),
        false => ControlFlow::Continue(()),
    })
}

/// Visits the fair components, those nearest to a root first, until `visit` breaks.
///
/// A component within the first `examined` states is left out: it was whole at an earlier call.
pub(crate) fn visit_fair<T: State, B>(
    graph: &Graph<T>,
    examined: usize,
    system: &mut dyn System<State = T>,
    budget: &Budget,
    mut visit: impl FnMut(&Component) -> ControlFlow<B>,
) -> Result<Option<B>, Undecided> {
    // Every cycle has an edge that does not lead to a later state. Looking for one is far quicker than Tarjan's algorithm.
    if (0..graph.expanded() as StateId).all(|state| graph.successors(state).iter().all(|&next| next > state))
    {
        return Ok(None);
    }
    let ids = scc::components(graph.len(), |id| graph.successors(id));
    let id_of = |state: StateId| ids[state as usize];
    let mut inner_edges = vec![0u32; graph.len()];
    for state in 0..graph.expanded() as StateId {
        let inner = graph.successors(state).iter().filter(|&&next| id_of(next) == id_of(state)).count();
        inner_edges[id_of(state) as usize] = inner_edges[id_of(state) as usize].saturating_add(inner as u32);
    }
    let fewest = if system.counts_robots() || system.model().timing != Timing::Async {
        1
    } else {
        SHORTEST_LOCAL_CYCLE
    };
    let mut cyclic: Vec<StateId> = (0..graph.expanded() as StateId)
        .filter(|&state| inner_edges[id_of(state) as usize] as usize >= fewest)
        .collect();
    cyclic.sort_by_key(|&state| id_of(state));
    let mut candidates: Vec<&[StateId]> = cyclic.chunk_by(|&a, &b| id_of(a) == id_of(b)).collect();
    candidates.retain(|states| states.iter().any(|&state| state as usize >= examined));
    candidates.sort_unstable_by_key(|states| states[0]);

    let mut state = T::default();
    for states in candidates {
        budget.check_memory(
            graph.memory() + BYTES_PER_EDGE * inner_edges[id_of(states[0]) as usize] as usize,
        )?;
        let mut edges = Vec::new();
        for &from in states {
            budget.check_time()?;
            let mut successors = graph.successors(from).iter();
            graph.read(from, &mut state);
            let _ = system.expand(&state, &mut |step, _| {
                let inner = successors.next().filter(|&&to| id_of(to) == id_of(from));
                edges.extend(inner.map(|&to| Edge { from, to, step: Step::from_slice(step) }));
                ControlFlow::Continue(())
            });
        }
        for edges in if system.counts_robots() { vec![edges] } else { real_parts(edges, budget)? } {
            let sources = edges.chunk_by(|a, b| a.from == b.from).map(|leaving| leaving[0].from);
            let labels = sources
                .map(|from| budget.check_time().map(|()| (from, StateLabels::of(graph, from, system))))
                .collect::<Result<_, _>>()?;
            let goal = system.model().goal;
            let component = Component {
                edges,
                labels,
                is_all_bad: (goal != Goal::Gather).then_some(goal == Goal::Explore),
            };
            if !component.is_fair() {
                continue;
            }
            if let ControlFlow::Break(found) = visit(&component) {
                return Ok(Some(found));
            }
            if goal == Goal::Patrol
                && let Some(found) =
                    component.visit_parts_that_miss_a_node(graph, system.nodes(), budget, &mut visit)?
            {
                return Ok(Some(found));
            }
        }
    }
    Ok(None)
}

/// Finitely many robots can repeat a step for ever only if it lies on a cycle of local steps.
/// Drops all other steps, and decomposes again until nothing changes.
fn real_parts(edges: Vec<Edge>, budget: &Budget) -> Result<Vec<Vec<Edge>>, Undecided> {
    let mut real = Vec::new();
    let mut pending = vec![edges];
    while let Some(mut edges) = pending.pop() {
        budget.check_time()?;
        let before = edges.len();
        edges.retain(|edge| !edge.step.is_empty());
        let local_steps: Vec<_> = edges
            .iter()
            .flat_map(|edge| &edge.step)
            .map(|local_step| (local_step.from.0, local_step.to.0))
            .collect();
        let mut on_local_cycle = scc::cycles_of(&local_steps).into_iter();
        edges.retain(|edge| {
            on_local_cycle.by_ref().take(edge.step.len()).flatten().count() == edge.step.len()
        });
        if edges.len() == before {
            real.push(edges);
        } else if !edges.is_empty() {
            pending.extend(strong_parts(edges));
        }
    }
    real.sort_unstable_by_key(|edges| edges[0].from);
    Ok(real)
}

fn strong_parts(edges: Vec<Edge>) -> impl Iterator<Item = Vec<Edge>> {
    let parts = scc::cycles_of(&edges.iter().map(|edge| (edge.from, edge.to)).collect::<Vec<_>>());
    let mut split: FxHashMap<u32, Vec<Edge>> = FxHashMap::default();
    for (part, edge) in parts.into_iter().zip(edges).filter_map(|(part, edge)| Some((part?, edge))) {
        split.entry(part).or_default().push(edge);
    }
    split.into_values()
}

impl Component {
    /// A patrol fails in each fair part that is left without the states in which some one node is visited.
    fn visit_parts_that_miss_a_node<B>(
        &self,
        graph: &Graph<impl State>,
        nodes: usize,
        budget: &Budget,
        visit: &mut impl FnMut(&Self) -> ControlFlow<B>,
    ) -> Result<Option<B>, Undecided> {
        let mut visiting = vec![Vec::new(); nodes];
        self.states().for_each(|state| {
            visited(graph.state(state).robots()).for_each(|node| visiting[node].push(state))
        });
        visiting.sort_unstable();
        visiting.dedup();
        // One cycle falls apart without any one of its states.
        let is_one_cycle = self.edges.len() == self.labels.len();
        for states in visiting.iter().filter(|states| states.is_empty() || !is_one_cycle) {
            budget.check_time()?;
            let avoids =
                |edge: &&Edge| [edge.from, edge.to].iter().all(|state| states.binary_search(state).is_err());
            for edges in strong_parts(self.edges.iter().filter(avoids).cloned().collect()) {
                let labels = edges.iter().map(|edge| (edge.from, self.labels[&edge.from].clone())).collect();
                let part = Self { edges, labels, is_all_bad: Some(true) };
                if part.is_fair()
                    && let ControlFlow::Break(found) = visit(&part)
                {
                    return Ok(Some(found));
                }
            }
        }
        Ok(None)
    }

    pub fn entry(&self) -> StateId {
        self.edges[0].from
    }

    pub fn states(&self) -> impl Iterator<Item = StateId> + '_ {
        self.edges.chunk_by(|a, b| a.from == b.from).map(|leaving| leaving[0].from)
    }

    pub fn is_livelock(&self) -> bool {
        self.edges.iter().any(|edge| self.is_bad(edge))
    }

    pub fn is_bad(&self, edge: &Edge) -> bool {
        self.is_all_bad.unwrap_or_else(|| {
            !self.labels[&edge.to].may_rest || edge.step.iter().any(|local_step| local_step.is_move())
        })
    }

    /// Whether `local` takes this step, or is absent or disabled after it.
    fn serves(&self, edge: &Edge, local: Local) -> bool {
        edge.step.iter().any(|local_step| local_step.from == local) || !self.waits(edge.to, local)
    }

    fn is_fair(&self) -> bool {
        self.labels[&self.entry()]
            .waiting
            .iter()
            .all(|&local| self.edges.iter().any(|edge| self.serves(edge, local)))
    }

    /// Whether the robots in `local` can act in `state`.
    pub fn waits(&self, state: StateId, local: Local) -> bool {
        self.labels[&state].waiting.contains(&local)
    }

    pub fn leaving(&self, state: StateId) -> impl Iterator<Item = &Edge> {
        self.edges[self.edges.partition_point(|edge| edge.from < state)..]
            .iter()
            .take_while(move |edge| edge.from == state)
    }

    /// A fair cycle from the [entry](Self::entry) that has a move or an ungathered state, if any has.
    pub fn fair_cycle(&self) -> Vec<Step> {
        let mut walk: Vec<&Edge> = Vec::new();
        let mut include = |wanted: &dyn Fn(&Edge) -> bool| {
            if !walk.iter().any(|edge| wanted(edge)) {
                walk.extend(self.shortest_walk(walk.last().map_or(self.entry(), |edge| edge.to), wanted));
            }
        };
        let is_livelock = self.is_livelock();
        include(&|edge| self.is_bad(edge) || !is_livelock);
        for &local in &self.labels[&self.entry()].waiting {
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
            for edge in self.leaving(state) {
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
