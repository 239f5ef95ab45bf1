//! The second pass over a start that gathers: where, and in how many moves.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap, VecDeque};
use std::ops::ControlFlow;

use super::graph::{Graph, StateId};
use super::local::{Amount, Step};
use super::realize::Cast;
use super::report::{Budget, Undecided};
use super::search::{Finding, search_from};
use super::systems::{Counted, System};
use super::{cycles, scc};
use crate::Setup;
use crate::run::{Recorder, Schedule, Scheduler};

/// What gathering takes, over all fair executions.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Costs {
    /// The states of the given robots.
    pub states: usize,
    /// The nodes on which gathering can happen, in order.
    pub gathering_nodes: Vec<usize>,
    /// The fewest moves.
    pub fewest_moves: usize,
    /// The most moves and a run that makes them, or `None` if there is no bound.
    pub most_moves: Option<(usize, Schedule)>,
}

/// Searches all states of the given robots. `Ok(None)` if some execution does not gather.
pub fn costs(setup: &Setup, budget: &Budget) -> Result<Option<Costs>, Undecided> {
    let mut system = Counted::new(setup);
    let graph = match search_from(setup, &mut system, budget) {
        (graph, Finding::Gathers) => graph,
        (_, Finding::Limit(limit)) => return Err(limit),
        _ => return Ok(None),
    };
    let states = 0..graph.len() as StateId;
    let mut is_final: Vec<bool> = states.clone().map(|state| graph.successors(state).is_empty()).collect();
    cycles::visit_fair(&graph, 0, &mut system, budget, |component| {
        component.states().for_each(|state| is_final[state as usize] = true);
        ControlFlow::<()>::Continue(())
    })?;
    let finals = states.filter(|&state| is_final[state as usize]);
    let gathering_nodes: BTreeSet<usize> = finals.map(|state| graph.state(state)[0].0.node()).collect();

    let mut weighted = Weighted { graph: &graph, system: &mut system, budget };
    let fewest_moves = weighted.fewest_moves(&is_final)?;
    let most_moves = match weighted.most_moves()? {
        Some((moves, steps)) => Some((moves, finished(setup, &steps).ok_or(Undecided::Unconfirmed)?)),
        None => None,
    };
    Ok(Some(Costs {
        states: graph.len(),
        gathering_nodes: gathering_nodes.into_iter().collect(),
        fewest_moves,
        most_moves,
    }))
}

fn finished(setup: &Setup, steps: &[Step]) -> Option<Schedule> {
    let schedule = Cast::perform(setup, steps, &[])?.schedule(setup)?;
    let run = Recorder::replay(setup, &schedule).ok()?.scheduled_by(Scheduler::RoundRobin, 0).finish();
    Some(run.schedule(run.len()))
}

struct Weighted<'a> {
    graph: &'a Graph,
    system: &'a mut dyn System,
    budget: &'a Budget,
}

impl Weighted<'_> {
    /// Each successor of `state`, with the number of moves on the way.
    fn edges(&mut self, state: StateId) -> Result<Vec<(StateId, usize)>, Undecided> {
        if self.budget.progress.is_cancelled() {
            return Err(Undecided::Cancelled);
        }
        let moves = |step: &Step| {
            let moving = step.iter().filter(|transfer| transfer.is_move());
            moving
                .map(
                    |transfer| {
                        if let Amount::Exactly(robots) = transfer.amount { robots as usize } else { 0 }
                    },
                )
                .sum()
        };
        let steps = self.graph.steps(state, self.system);
        Ok(self.graph.successors(state).iter().copied().zip(steps.iter().map(moves)).collect())
    }

    fn fewest_moves(&mut self, is_final: &[bool]) -> Result<usize, Undecided> {
        let mut best = vec![usize::MAX; self.graph.len()];
        let mut queue = BinaryHeap::from([Reverse((0, 0))]);
        while let Some(Reverse((moves, state))) = queue.pop() {
            if is_final[state as usize] {
                return Ok(moves);
            }
            if moves > best[state as usize] {
                continue;
            }
            for (next, more) in self.edges(state)? {
                if moves + more < best[next as usize] {
                    best[next as usize] = moves + more;
                    queue.push(Reverse((moves + more, next)));
                }
            }
        }
        Err(Undecided::Unconfirmed)
    }

    /// A cycle with a move, though unfair, can be taken any number of times before the run goes on.
    fn most_moves(&mut self) -> Result<Option<(usize, Vec<Step>)>, Undecided> {
        let ids = scc::components(self.graph.len(), |state| self.graph.successors(state));
        let id_of = |state: StateId| ids[state as usize] as usize;
        let mut order: Vec<StateId> = (0..self.graph.len() as StateId).collect();
        order.sort_by_key(|&state| id_of(state));
        let mut ahead = vec![0; self.graph.len()];
        for state in order {
            for (next, moves) in self.edges(state)? {
                if id_of(next) == id_of(state) && moves > 0 {
                    return Ok(None);
                }
                ahead[id_of(state)] = ahead[id_of(state)].max(moves + ahead[id_of(next)]);
            }
        }

        let mut reached_by: Vec<Option<(StateId, u32)>> = vec![None; self.graph.len()];
        let (mut queue, mut state) = (VecDeque::new(), 0);
        while ahead[id_of(state)] > 0 {
            for (edge, (next, moves)) in self.edges(state)?.into_iter().enumerate() {
                let loses_nothing = moves + ahead[id_of(next)] == ahead[id_of(state)];
                if loses_nothing && next != 0 && reached_by[next as usize].is_none() {
                    reached_by[next as usize] = Some((state, edge as u32));
                    queue.push_back(next);
                }
            }
            state = queue.pop_front().ok_or(Undecided::Unconfirmed)?;
        }
        let edges = std::iter::successors(reached_by[state as usize], |&(from, _)| reached_by[from as usize]);
        let mut steps: Vec<Step> = edges
            .map(|(from, edge)| self.graph.steps(from, self.system).swap_remove(edge as usize))
            .collect();
        steps.reverse();
        Ok(Some((ahead[id_of(0)], steps)))
    }
}
