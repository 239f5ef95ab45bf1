//! Visits the states of a graph so that each comes after all that lead to it.

use std::collections::BTreeSet;
use std::ops::ControlFlow;

use crate::verify::graph::{Graph, StateId};
use crate::verify::local::{Entry, LocalStep};
use crate::verify::systems::{Counted, RingState, System};
use crate::verify::{Budget, Undecided, scc};

const STATES_BETWEEN_CHECKS: usize = 1024;

/// An edge, by its place among those of the state that it leaves.
#[derive(Clone, Copy)]
pub(super) struct Edge<'a> {
    pub from: StateId,
    pub index: u32,
    pub to: StateId,
    pub step: &'a [LocalStep],
    pub is_on_a_cycle: bool,
}

/// Carries what is known of each state along its edges.
pub(super) trait Pass {
    /// Comes before the edges of `state`. The `local_steps` are those of all its edges.
    fn enter(&mut self, state: StateId, robots: &[Entry], local_steps: &[LocalStep]);

    /// Returns whether more is known of the edge's target now.
    fn follow(&mut self, edge: Edge) -> bool;

    /// The state will not be entered again.
    fn finish(&mut self, state: StateId);

    fn memory(&self) -> usize;
}

pub(super) struct Order {
    components: Vec<u32>,
    /// Grouped by component.
    states: Vec<StateId>,
}

impl Order {
    pub fn of(graph: &Graph<RingState>) -> Self {
        let components = scc::components(graph.len(), |state| graph.successors(state));
        let mut states: Vec<StateId> = (0..graph.len() as StateId).collect();
        states.sort_unstable_by_key(|&state| std::cmp::Reverse(components[state as usize]));
        Self { components, states }
    }

    fn are_together(&self, state: StateId, other: StateId) -> bool {
        self.components[state as usize] == self.components[other as usize]
    }

    pub fn has_cycle(&self, graph: &Graph<RingState>) -> bool {
        (0..graph.len() as StateId)
            .any(|state| graph.successors(state).iter().any(|&next| self.are_together(state, next)))
    }

    /// Within a cycle, a state is entered again whenever more is known of it.
    pub fn visit(
        &self,
        graph: &Graph<RingState>,
        system: &mut Counted,
        pass: &mut impl Pass,
        budget: &Budget,
    ) -> Result<(), Undecided> {
        let mut state = RingState::default();
        let mut local_steps = Vec::new();
        let mut step_ends = Vec::new();
        let mut again = BTreeSet::new();
        let mut entered = 0usize;
        for component in self.states.chunk_by(|&a, &b| self.are_together(a, b)) {
            let mut first_visits = component.iter().copied();
            while let Some(from) = first_visits.next().or_else(|| again.pop_first()) {
                if entered.is_multiple_of(STATES_BETWEEN_CHECKS) {
                    budget.check(pass.memory())?;
                }
                entered += 1;
                graph.read(from, &mut state);
                local_steps.clear();
                step_ends.clear();
                let _ = system.expand(&state, &mut |step, _| {
                    local_steps.extend_from_slice(step);
                    step_ends.push(local_steps.len());
                    ControlFlow::Continue(())
                });
                pass.enter(from, &state.robots, &local_steps);
                let mut start = 0;
                for ((index, &to), &end) in (0..).zip(graph.successors(from)).zip(&step_ends) {
                    let is_on_a_cycle = (component.len() > 1 || to == from) && self.are_together(from, to);
                    let step = &local_steps[start..end];
                    if pass.follow(Edge { from, index, to, step, is_on_a_cycle }) && is_on_a_cycle {
                        again.insert(to);
                    }
                    start = end;
                }
            }
            component.iter().for_each(|&state| pass.finish(state));
        }
        Ok(())
    }
}
