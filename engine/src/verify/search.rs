//! Breadth-first search that stops at the first failure, and can go on after a limit.

use super::batch::Batches;
use super::graph::{Graph, StateId};
use super::local::{Step, Trace};
use super::systems::System;
use super::{Budget, Undecided, Usage, cycles};

/// Failing rules can blow a search up, so it looks for cycles each time that it has grown this much.
const GROWTH_BETWEEN_CYCLE_SEARCHES: usize = 8;
const FIRST_CYCLE_SEARCH: usize = 512;

pub(crate) enum Finding {
    Gathers,
    /// The run is stuck in the state `at` if `cycle` is empty.
    Fails {
        at: StateId,
        cycle: Vec<Step>,
    },
    Refused {
        at: StateId,
    },
}

pub(crate) struct Search<S: System> {
    pub graph: Graph<S::State>,
    pub system: S,
    /// This many states have been searched for cycles.
    examined: usize,
    batches: Option<Batches<S>>,
}

impl<S: System> Search<S> {
    pub fn new(system: S) -> Self {
        Self::in_graph(Graph::default(), system)
    }

    pub fn in_graph(graph: Graph<S::State>, system: S) -> Self {
        Self { graph, system, examined: 0, batches: None }
    }

    /// Adds a root, whatever the limits.
    pub fn with_root(mut self, root: &S::State) -> Self {
        let _ = self.graph.add_root(root, &Budget::default());
        self
    }

    /// Lets a large search use several threads, each with a `copy` of the system. The graph must have no weights.
    pub fn in_batches(self, copy: fn(&S) -> S) -> Self {
        Self { batches: Some(Batches::new(copy)), ..self }
    }

    /// The system and its copies.
    pub fn systems(&self) -> impl Iterator<Item = &S> {
        std::iter::once(&self.system).chain(self.batches.iter().flat_map(Batches::systems))
    }

    pub fn memory(&self) -> usize {
        self.graph.memory() + self.system.memory() + self.batches.as_ref().map_or(0, Batches::memory)
    }

    pub fn usage(&self) -> Usage {
        Usage { states: self.graph.len(), bytes: self.memory() }
    }

    /// Expands states until `until` of them are, or all. Gives the first that is refused or stuck.
    pub fn expand(&mut self, until: usize, budget: &Budget) -> Result<Option<Finding>, Undecided> {
        let mut state = S::State::default();
        let mut left = budget.clone();
        while self.graph.expanded() < self.graph.len().min(until) {
            let at = self.graph.expanded() as StateId;
            left.max_bytes = budget.max_bytes.saturating_sub(self.system.memory());
            if self.graph.expand_next(&mut self.system, &mut state, &left)?.is_err() {
                return Ok(Some(Finding::Refused { at }));
            }
            if self.graph.successors(at).is_empty() && !self.system.may_rest_in(&state) {
                return Ok(Some(Finding::Fails { at, cycle: Vec::new() }));
            }
            // A batch stops before a state that needs the tests above, so single states and batches take turns.
            if let Some(batches) = &mut self.batches {
                batches.expand(&mut self.graph, &self.system, until, &left)?;
            }
        }
        Ok(None)
    }

    /// Explores all that the roots lead to.
    pub fn resume(&mut self, budget: &Budget) -> Result<Finding, Undecided> {
        while self.examined < self.graph.len() {
            let pause = (self.examined * GROWTH_BETWEEN_CYCLE_SEARCHES).max(FIRST_CYCLE_SEARCH);
            let limit = match self.expand(pause, budget) {
                Ok(Some(finding)) => return Ok(finding),
                other => other.err(),
            };
            budget.check_time()?;
            let livelock = cycles::find_livelock(&self.graph, self.examined, &mut self.system, budget);
            if let Some((at, cycle)) = livelock.map_err(|later| limit.unwrap_or(later))? {
                return Ok(Finding::Fails { at, cycle });
            }
            self.examined = self.graph.expanded();
            limit.map_or(Ok(()), Err)?;
        }
        Ok(Finding::Gathers)
    }

    /// A shortest way to the state `at`, and then `cycle`.
    pub fn trace(&mut self, at: StateId, cycle: Vec<Step>) -> Trace {
        Trace { stem: self.graph.steps_along(&self.graph.trail(at), &mut self.system), cycle }
    }
}
