//! One end of a span with its real robots, while the other end stands still.

use crate::Setup;
use crate::model::Model;
use crate::verify::graph::StateId;
use crate::verify::halts::OneEnd;
use crate::verify::local::{Robots, Step};
use crate::verify::search::{Finding, Search};
use crate::verify::systems::{Counted, Emit, Refusal, RingState, Rulebook, System};
use crate::verify::{Budget, Undecided};

/// A state has all robots of the span, with this end first. Only those on its border act.
pub(super) struct Border {
    pub counted: Counted,
    /// From this node on, the border is too near the other end to be searched alone.
    limit: usize,
}

fn border_of(state: &RingState) -> usize {
    state.robots[0].node()
}

impl System for Border {
    type State = RingState;

    fn expand(&mut self, state: &RingState, emit: &mut Emit<RingState>) -> Result<(), Refusal> {
        let border = border_of(state);
        if border < self.limit { self.counted.expand_up_to(border, state, emit) } else { Ok(()) }
    }

    fn counts_robots(&self) -> bool {
        true
    }

    fn model(&self) -> Model {
        self.counted.model()
    }

    fn memory(&self) -> usize {
        self.counted.memory()
    }

    /// The other end may still come all the way.
    fn may_rest_in(&self, _: &RingState) -> bool {
        true
    }
}

impl OneEnd for Border {
    fn needs_other_end(&mut self, state: &RingState) -> bool {
        border_of(state) >= self.limit
    }

    fn advance(&self, state: &RingState) -> usize {
        border_of(state)
    }
}

pub(super) struct CountedEnd {
    pub search: Search<Border>,
    /// The states by the node of their border. It is filled once the end is explored.
    pub by_border: Vec<Vec<StateId>>,
    /// Of those, the states in which the last robot has just left the node before.
    pub arrivals: Vec<Vec<StateId>>,
}

impl CountedEnd {
    pub fn new(setup: &Setup, start: Robots, limit: usize) -> Self {
        let counted = Counted::new(Rulebook::of(setup).cautious_only());
        Self {
            search: Search::new(Border { counted, limit }).with_root(&start.into()),
            by_border: Vec::new(),
            arrivals: Vec::new(),
        }
    }

    /// After a limit it can be called again.
    pub fn explore(&mut self, budget: &Budget) -> Result<(), Undecided> {
        if let Some(Finding::Refused { .. }) = self.search.expand(usize::MAX, budget)? {
            return Err(Undecided::Inconclusive);
        }
        if self.by_border.is_empty() {
            self.sort_by_border();
        }
        Ok(())
    }

    fn sort_by_border(&mut self) {
        let graph = &self.search.graph;
        let ids = 0..graph.len() as StateId;
        let borders: Vec<usize> = ids.clone().map(|id| border_of(&graph.state(id))).collect();
        self.by_border = vec![Vec::new(); self.search.system.limit + 1];
        self.arrivals = self.by_border.clone();
        for id in ids {
            let border = borders[id as usize];
            self.by_border[border].push(id);
            let arrivals = graph.successors(id).iter().filter(|&&next| borders[next as usize] > border);
            for &next in arrivals {
                self.arrivals[border + 1].push(next);
            }
        }
        for arrivals in &mut self.arrivals {
            arrivals.sort_unstable();
            arrivals.dedup();
        }
    }

    /// Steps to the state `id` of which the last advances the border, if it has such a way in. The shortest way need
    /// not be one: it may advance earlier, and then change colors.
    pub fn steps_to_arrive(&mut self, id: StateId) -> Option<Vec<Step>> {
        let Search { graph, system, .. } = &mut self.search;
        let behind = self.by_border.get(border_of(&graph.state(id)).checked_sub(1)?)?;
        let before = *behind.iter().find(|&&before| graph.successors(before).contains(&id))?;
        let mut trail = graph.trail(before);
        trail.push(id);
        Some(graph.steps_along(&trail, system))
    }

    /// The robots that this end may have touched: those on its border and on the next node.
    pub fn zone(&self, id: StateId) -> Robots {
        let mut state = self.search.graph.state(id);
        let border = border_of(&state);
        state.robots.retain(|entry| entry.node() <= border + 1);
        state.robots
    }

    pub fn memory(&self) -> usize {
        self.search.memory() + 2 * size_of::<StateId>() * self.search.graph.len()
    }
}
