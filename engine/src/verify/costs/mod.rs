//! The second pass over a start that gathers: where, and in how many moves.

use std::collections::{BTreeSet, VecDeque};
use std::ops::ControlFlow;

use super::concretize::ConcreteRun;
use super::distances::Distances;
use super::graph::{Graph, StateId};
use super::local::{LocalStep, Step, Trace};
use super::search::{Finding, Search};
use super::systems::{Counted, RingState};
use super::{Budget, Undecided, cycles, scc};
use crate::Setup;
use crate::model::{Goal, Timing};
use crate::run::{Recorder, Schedule, Scheduler};

/// What gathering takes, over all fair executions.
#[derive(Debug, Clone, PartialEq, Eq)]
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Costs {
    /// The states that were searched.
    pub states: usize,
    /// The nodes on which gathering can happen, in order.
    pub gathering_nodes: Vec<usize>,
    /// The fewest moves.
    pub fewest_moves: usize,
    /// The most moves and a run that makes them, or `None` if there is no bound.
    pub most_moves: Option<(usize, Schedule)>,
}

fn moves(step: &[LocalStep], _: Timing) -> u32 {
    step.iter().filter(|local_step| local_step.is_move()).map(|local_step| local_step.robots()).sum()
}

/// Searches all runs of the given robots. `Ok(None)` if some execution does not gather.
pub fn costs(setup: &Setup, budget: &Budget) -> Result<Option<Costs>, Undecided> {
    if setup.model().goal != Goal::Gather {
        return Err(Undecided::OtherGoal);
    }
    let system = Counted::of(setup).with_late_computes();
    let mut search = Search::in_graph(Graph::weighted(moves), system).with_root(&RingState::start(setup));
    let Finding::Gathers = search.resume(budget)? else { return Ok(None) };
    let Search { graph, system, .. } = &mut search;
    let mut finals: Vec<StateId> =
        (0..graph.len() as StateId).filter(|&state| graph.successors(state).is_empty()).collect();
    cycles::visit_fair(graph, 0, system, budget, |component| {
        finals.extend(component.states());
        ControlFlow::<()>::Continue(())
    })?;
    let gathering_nodes: BTreeSet<usize> =
        finals.iter().map(|&state| graph.state(state).robots[0].node()).collect();
    let distances = Distances::of(graph, budget)?;
    let fewest_moves = finals.iter().map(|&state| distances.to(state)).min().ok_or(Undecided::Unconfirmed)?;
    drop(distances);
    let states = graph.len();
    let longest = longest_way(graph, system, budget)?;
    drop(search);
    let most_moves = longest.map(|(moves, stem)| Ok((moves, finished(setup, stem, budget)?))).transpose()?;
    Ok(Some(Costs {
        states,
        gathering_nodes: gathering_nodes.into_iter().collect(),
        fewest_moves,
        most_moves,
    }))
}

fn finished(setup: &Setup, stem: Vec<Step>, budget: &Budget) -> Result<Schedule, Undecided> {
    let schedule =
        ConcreteRun::of_trace(setup, &Trace { stem, ..Trace::default() }, budget)?.schedule(setup)?;
    let recorder = Recorder::replay(setup, &schedule).map_err(|_| Undecided::Unconfirmed)?;
    let run = recorder.scheduled_by(Scheduler::RoundRobin, 0).finish();
    Ok(run.schedule(run.len()))
}

/// `None` if a cycle has a move: though unfair, it can be taken any number of times before the run goes on.
fn longest_way(
    graph: &Graph<RingState>,
    system: &mut Counted,
    budget: &Budget,
) -> Result<Option<(usize, Vec<Step>)>, Undecided> {
    let ids = scc::components(graph.len(), |state| graph.successors(state));
    let id_of = |state: StateId| ids[state as usize] as usize;
    let mut order: Vec<StateId> = (0..graph.len() as StateId).collect();
    order.sort_unstable_by_key(|&state| id_of(state));
    let mut ahead = vec![0; graph.len()];
    for states in order.chunks(1024) {
        budget.check_time()?;
        for (state, (next, moves)) in
            states.iter().flat_map(|&state| graph.edges(state).map(move |edge| (state, edge)))
        {
            if id_of(next) == id_of(state) && moves > 0 {
                return Ok(None);
            }
            ahead[id_of(state)] = ahead[id_of(state)].max(moves + ahead[id_of(next)]);
        }
    }
    drop(order);
    let mut reached_by: Vec<Option<(StateId, u32)>> = vec![None; graph.len()];
    let mut queue = VecDeque::new();
    let mut state = 0;
    while ahead[id_of(state)] > 0 {
        for (edge, (next, moves)) in graph.edges(state).enumerate() {
            let loses_nothing = moves + ahead[id_of(next)] == ahead[id_of(state)];
            if loses_nothing && next != 0 && reached_by[next as usize].is_none() {
                reached_by[next as usize] = Some((state, edge as u32));
                queue.push_back(next);
            }
        }
        state = queue.pop_front().ok_or(Undecided::Unconfirmed)?;
    }
    let edges = std::iter::successors(reached_by[state as usize], |&(from, _)| reached_by[from as usize]);
    let mut steps: Vec<Step> =
        edges.map(|(from, edge)| graph.steps(from, system).swap_remove(edge as usize)).collect();
    steps.reverse();
    Ok(Some((ahead[id_of(0)], steps)))
}
