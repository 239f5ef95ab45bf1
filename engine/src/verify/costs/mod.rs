//! What reaching the goal takes, at least and at most, over all fair runs.

mod order;
mod rounds;
mod sums;

use std::collections::BTreeSet;
use std::ops::ControlFlow;

use order::Order;

use super::concretize::ConcreteRun;
use super::graph::{Graph, StateId};
use super::search::{Finding, Search};
use super::systems::{Counted, RingState, System};
use super::{Budget, Undecided, cycles};
use crate::Setup;
use crate::model::Goal;
use crate::run::{Cost, Recorder, Schedule, Scheduler};

/// What reaching the goal takes, over all fair executions.
#[derive(Debug, Clone, PartialEq, Eq)]
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Costs {
    /// The states that were searched for the moves and the changes.
    pub states: usize,
    /// The nodes on which gathering can happen, in order. It is empty for another goal.
    pub gathering_nodes: Vec<usize>,
    /// The fewest moves.
    pub fewest_moves: usize,
    /// The most moves and a run that makes them, or `None` if there is no bound.
    pub most_moves: Option<(usize, Schedule)>,
    moves: CostRange,
    changes: CostRange,
    rounds: Result<CostRange, Undecided>,
}

impl Costs {
    /// The fewest and the most of `cost`. Rounds need a larger search, which may reach a limit although the others did not.
    pub fn range(&self, cost: Cost) -> Result<&CostRange, Undecided> {
        match cost {
            Cost::Rounds => self.rounds.as_ref().map_err(|&why| why),
            Cost::Moves => Ok(&self.moves),
            Cost::Changes => Ok(&self.changes),
        }
    }
}

/// The best and the worst case of one cost.
#[derive(Debug, Clone, PartialEq, Eq)]
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct CostRange {
    /// The best case. Where gathered robots blink for ever, it counts up to the beginning of that loop.
    pub fewest: Extreme,
    /// The worst case, or `None` if there is no bound.
    pub most: Option<Extreme>,
}

/// A best or worst case.
#[derive(Debug, Clone, PartialEq, Eq)]
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Extreme {
    /// Its cost.
    pub value: usize,
    /// A run that has this cost.
    pub schedule: Schedule,
}

/// Searches all runs of the given robots. `Ok(None)` if some execution misses its goal. A patrol has no end, and so no costs.
///
/// In a model with crashes, the runs are those in which a robot crashes only while it could act.
pub fn costs(setup: &Setup, budget: &Budget) -> Result<Option<Costs>, Undecided> {
    if setup.model().goal == Goal::Patrol {
        return Err(Undecided::OtherGoal);
    }
    let late_looks = || Counted::of(setup).with_late_looks();
    // Postponed Computes leave fewer states where there are towers, but they hide which robot a round waits for.
    let has_towers = setup.groups().any(|(_, _, robots)| robots > 1);
    let system = if has_towers { late_looks().with_late_computes() } else { late_looks() };
    let serves_for_rounds = !system.computes_late();
    let Some(mut runs) = Runs::of(setup, system, budget)? else { return Ok(None) };
    let states = runs.graph.len();
    let gathering_nodes = runs.gathering_nodes();
    let [moves, changes] = sums::ranges(&runs, budget)?;
    let rounds = if serves_for_rounds {
        rounds::range(&runs, budget)
    } else {
        runs.graph = Graph::default();
        Runs::of(setup, late_looks(), budget)
            .and_then(|runs| rounds::range(&runs.ok_or(Undecided::Unconfirmed)?, budget))
    };
    Ok(Some(Costs {
        states,
        gathering_nodes,
        fewest_moves: moves.fewest.value,
        most_moves: moves.most.clone().map(|most| (most.value, most.schedule)),
        moves,
        changes,
        rounds,
    }))
}

/// All runs of a start from which every fair run meets its goal.
struct Runs<'a> {
    setup: &'a Setup,
    graph: Graph<RingState>,
    system: Counted,
    order: Order,
    /// The states in which a run ends, or blinks for ever, in order.
    finals: Vec<StateId>,
    has_fair_loop: bool,
}

impl<'a> Runs<'a> {
    /// `None` if some run misses its goal.
    fn of(setup: &'a Setup, system: Counted, budget: &Budget) -> Result<Option<Self>, Undecided> {
        let mut search =
            Search::new(system).in_batches(Counted::fresh_copy).with_root(&RingState::start(setup));
        let Finding::Gathers = search.resume(budget)? else { return Ok(None) };
        let Search { graph, mut system, .. } = search;
        let mut finals: Vec<StateId> =
            (0..graph.len() as StateId).filter(|&state| graph.successors(state).is_empty()).collect();
        let order = Order::of(&graph);
        let mut has_fair_loop = false;
        if order.has_cycle(&graph) {
            cycles::visit_fair(&graph, 0, &mut system, budget, |component| {
                finals.extend(component.states());
                has_fair_loop = true;
                ControlFlow::<()>::Continue(())
            })?;
        }
        finals.sort_unstable();
        Ok(Some(Self { setup, graph, system, order, finals, has_fair_loop }))
    }

    fn gathering_nodes(&self) -> Vec<usize> {
        let model = self.system.model();
        let node_of = |&state: &StateId| {
            let robots = self.graph.state(state).robots;
            let mut gathered =
                robots.iter().filter(|entry| model.gathers_the_crashed() || !entry.local.has_crashed());
            gathered.next().filter(|_| model.goal == Goal::Gather).map(|entry| entry.node())
        };
        self.finals.iter().filter_map(node_of).collect::<BTreeSet<usize>>().into_iter().collect()
    }

    /// The simulator replays `run`, and ends it.
    fn extreme(&self, value: u32, run: &ConcreteRun) -> Result<Extreme, Undecided> {
        let schedule = run.schedule(self.setup)?;
        let recorder = Recorder::replay(self.setup, &schedule).map_err(|_| Undecided::Unconfirmed)?;
        let run = recorder.scheduled_by(Scheduler::RoundRobin, 0).finish();
        Ok(Extreme { value: value as usize, schedule: run.schedule(run.len()) })
    }
}

/// Which end of a range a pass seeks.
#[derive(Clone, Copy, PartialEq)]
enum Seeking {
    Fewest,
    Most,
}

impl Seeking {
    fn prefers(self, value: u32, other: u32) -> bool {
        if self == Self::Most { value > other } else { value < other }
    }
}
