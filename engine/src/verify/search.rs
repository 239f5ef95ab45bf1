//! Breadth-first search that stops at the first failure.

use super::cycles;
use super::graph::{Graph, StateId};
use super::local::{Step, is_on_one_node, starting_state};
use super::report::{Budget, Undecided};
use super::systems::System;
use crate::Setup;

/// Failing rules can blow a search up, so it looks for cycles each time that it has grown this much.
const GROWTH_BETWEEN_CYCLE_SEARCHES: usize = 8;
const FIRST_CYCLE_SEARCH: usize = 512;

pub(crate) enum Finding {
    Gathers,
    /// `stem` leads to the state `at`, where the run is stuck if `cycle` is empty.
    Fails {
        at: StateId,
        stem: Vec<Step>,
        cycle: Vec<Step>,
    },
    Refused {
        at: StateId,
    },
    Limit(Undecided),
}

pub(crate) fn search_from(start: &Setup, system: &mut dyn System, budget: &Budget) -> (Graph, Finding) {
    let mut graph = Graph::default();
    let finding = match graph.add_root(&starting_state(start), budget) {
        Ok(_) => search(&mut graph, system, budget),
        Err(limit) => Finding::Limit(limit),
    };
    (graph, finding)
}

/// Explores all that the roots of `graph` lead to.
pub(crate) fn search(graph: &mut Graph, system: &mut dyn System, budget: &Budget) -> Finding {
    let fails = |graph: &Graph, system: &mut dyn System, at, cycle| Finding::Fails {
        at,
        stem: graph.steps_along(&graph.trail(at), system),
        cycle,
    };
    let (mut state, mut examined, mut pause_at) = (Vec::new(), 0, FIRST_CYCLE_SEARCH);
    loop {
        let mut limit = None;
        while limit.is_none() && graph.expanded() < graph.len().min(pause_at) {
            let at = graph.expanded() as StateId;
            match graph.expand_next(system, &mut state, budget) {
                Err(reached) => limit = Some(reached),
                Ok(Err(_)) => return Finding::Refused { at },
                Ok(Ok(())) if graph.successors(at).is_empty() && !is_on_one_node(&state) => {
                    return fails(graph, system, at, Vec::new());
                }
                Ok(Ok(())) => {}
            }
        }
        match (cycles::find_livelock(graph, examined, system, budget), limit) {
            (Ok(Some((at, cycle))), _) => return fails(graph, system, at, cycle),
            (_, Some(limit)) | (Err(limit), _) => return Finding::Limit(limit),
            _ if graph.expanded() == graph.len() => return Finding::Gathers,
            _ => {
                (examined, pause_at) =
                    (graph.expanded(), pause_at.saturating_mul(GROWTH_BETWEEN_CYCLE_SEARCHES))
            }
        }
    }
}
