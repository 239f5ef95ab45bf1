//! The states behind a diagram, before they are folded.

use std::ops::ControlFlow;

use crate::verify::graph::{Graph, StateId};
use crate::verify::systems::System;
use crate::verify::{Budget, Undecided, cycles};

/// What stands out about a configuration. Of several states folded into one, the last in this list counts.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Fate {
    /// Runs pass through it.
    Passing,
    /// The search ended before it had followed every step from here.
    Unexplored,
    /// The border has just left its node, which ends the diagram of a border.
    MovedOn,
    /// The robots can meet their goal for good here.
    Gathered,
    /// It lies on a fair loop that does not gather.
    Looping,
    /// A run can end here ungathered.
    Stuck,
}

/// All states that some roots lead to, past any failure, as far as a budget goes.
pub(super) struct Exploration<S: System> {
    pub graph: Graph<S::State>,
    pub system: S,
    pub limit: Option<Undecided>,
}

impl<S: System> Exploration<S> {
    pub fn of(roots: &[S::State], mut system: S, budget: &Budget) -> Self {
        let mut graph = Graph::default();
        let mut state = S::State::default();
        let mut limit = roots.iter().try_for_each(|root| graph.add_root(root, budget).map(drop)).err();
        while limit.is_none() && graph.expanded() < graph.len() {
            limit = match graph.expand_next(&mut system, &mut state, budget) {
                Ok(expansion) => expansion.err().map(|_| Undecided::RobotsStray),
                Err(limit) => Some(limit),
            };
        }
        Self { graph, system, limit }
    }

    /// The fate of a state, with the loops left out.
    pub fn fate_without_loops(&self, id: StateId) -> Fate {
        let is_refused =
            self.limit == Some(Undecided::RobotsStray) && id as usize + 1 == self.graph.expanded();
        if id as usize >= self.graph.expanded() || is_refused {
            Fate::Unexplored
        } else if !self.graph.successors(id).is_empty() {
            Fate::Passing
        } else if self.system.may_rest_in(&self.graph.state(id)) {
            Fate::Gathered
        } else {
            Fate::Stuck
        }
    }

    pub fn fates(&mut self, budget: &Budget) -> Vec<Fate> {
        let mut fates: Vec<Fate> =
            (0..self.graph.len() as StateId).map(|id| self.fate_without_loops(id)).collect();
        let visit = cycles::visit_fair(&self.graph, 0, &mut self.system, budget, |component| {
            let fate = if component.is_livelock() { Fate::Looping } else { Fate::Gathered };
            component.states().for_each(|id| fates[id as usize] = fates[id as usize].max(fate));
            ControlFlow::<()>::Continue(())
        });
        self.limit = self.limit.or(visit.err());
        fates
    }
}
