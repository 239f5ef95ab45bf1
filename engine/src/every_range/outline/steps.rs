//! All steps between some states, with the rules that decide in them.

use std::ops::ControlFlow;

use smallvec::SmallVec;

use crate::every_range::end::NODES;
use crate::rules::Algorithm;
use crate::verify::graph::StateId;
use crate::verify::search::Search;
use crate::verify::systems::{System, deciding_rule};
use crate::verify::{Budget, Undecided, cycles};

pub(super) struct Edge {
    pub to: usize,
    /// Those that decide at its Looks.
    pub rules: SmallVec<[usize; 2]>,
}

pub(super) struct Steps {
    /// For each state, those that leave it.
    pub edges: Vec<Vec<Edge>>,
    /// For each state, whether it is stuck or on a fair loop that does not gather.
    pub fails: Vec<bool>,
}

impl Steps {
    /// Explores all that the roots of `search` lead to, past any failure.
    pub fn of_all(
        search: &mut Search<impl System>,
        algorithm: &Algorithm,
        budget: &Budget,
    ) -> Result<Self, Undecided> {
        while search.expand(usize::MAX, budget)?.is_some() {}
        let mut bytes = search.memory();
        let Search { graph, system, .. } = search;
        let mut steps = Self { edges: Vec::new(), fails: Vec::new() };
        for id in 0..graph.len() as StateId {
            let state = graph.state(id);
            let mut edges = Vec::new();
            for (step, &to) in graph.steps(id, system).iter().zip(graph.successors(id)) {
                let looks = step.iter().filter(|robots| robots.from.is_idle());
                let rules =
                    looks.filter_map(|robots| deciding_rule(algorithm, NODES, &state, robots.from)).collect();
                edges.push(Edge { to: to as usize, rules });
            }
            bytes += edges.capacity() * size_of::<Edge>();
            budget.check(bytes)?;
            steps.fails.push(edges.is_empty() && !system.may_rest_in(&state));
            steps.edges.push(edges);
        }
        cycles::visit_fair(graph, 0, system, budget, |component| {
            if component.is_livelock() {
                component.states().for_each(|id| steps.fails[id as usize] = true);
            }
            ControlFlow::<()>::Continue(())
        })?;
        Ok(steps)
    }
}
