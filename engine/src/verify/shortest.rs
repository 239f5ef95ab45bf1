//! The failures with the fewest events, one for each way to end.

use std::ops::ControlFlow;

use rustc_hash::FxHashSet;

use super::concretize::ConcreteRun;
use super::cycles::{self, Component};
use super::distances::Distances;
use super::graph::{Graph, StateId};
use super::lasso;
use super::local::{LocalStep, NamedSteps, Robots, Trace};
use super::search::Search;
use super::shape::{self, Detail};
use super::systems::{Counted, RingState, System};
use super::{Budget, Counterexample, Undecided};
use crate::Setup;
use crate::model::Timing;

const FIRST_PAUSE: usize = 2_000;
/// Loops are searched robot by robot, which is hopeless beyond this many.
const MOST_NAMED_ROBOTS: usize = 64;

/// Failures of one start.
#[derive(Debug, Clone, PartialEq, Eq)]
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Failures {
    /// Runs that end differently, up to shift and mirror, those with the fewest events first.
    pub examples: Vec<Counterexample>,
    /// If there is none, no run has fewer events than the first example, and no way to end is left
    /// out unless enough were found. Otherwise the examples are the best that were met.
    pub limit: Option<Undecided>,
}

struct Ending {
    events: usize,
    at: StateId,
    lap: Option<NamedSteps>,
    /// What tells it from other endings.
    shape: Robots,
}

fn events(step: &[LocalStep], timing: Timing) -> u32 {
    step.iter().map(|local_step| local_step.robots() * local_step.events(timing)).sum()
}

/// Searches the given robots for up to `wanted` failures that end differently.
///
/// In a loop, a Compute that keeps the color counts as part of its Look.
pub fn shortest_failures(setup: &Setup, wanted: usize, budget: &Budget) -> Failures {
    let mut search =
        Search::in_graph(Graph::weighted(events), Counted::of(setup)).with_root(&RingState::start(setup));
    let mut found = Failures { examples: Vec::new(), limit: None };
    let mut pause = FIRST_PAUSE;
    loop {
        let limit = std::iter::from_fn(|| search.expand(pause, budget).transpose()).find_map(Result::err);
        match best_so_far(&mut search, setup, wanted, budget) {
            Ok((better, is_final)) if is_final || better.limit.is_some() => return better,
            Ok((better, _)) => found = Failures { limit, ..better },
            Err(later) => found.limit = limit.or(Some(later)),
        }
        if found.limit.is_some() {
            return found;
        }
        pause *= 4;
    }
}

/// Also says whether the states that are still unexplored can change nothing.
fn best_so_far(
    search: &mut Search<Counted>,
    setup: &Setup,
    wanted: usize,
    budget: &Budget,
) -> Result<(Failures, bool), Undecided> {
    let Search { graph, system, .. } = search;
    let distances = Distances::of(graph, budget)?;
    let left = budget.without(graph.memory());
    let shape = |state| shape::on_ring(&graph.state(state).robots, setup.ring().nodes(), Detail::Heights);
    let stuck = (0..graph.expanded() as StateId)
        .filter(|&at| graph.successors(at).is_empty() && !system.may_rest_in(&graph.state(at)));
    let mut endings: Vec<Ending> =
        stuck.map(|at| Ending { events: distances.to(at), at, lap: None, shape: shape(at) }).collect();
    let mut bound = keep_best(&mut endings, wanted);
    let limit = cycles::visit_fair(graph, 0, system, budget, |component| {
        let mut best = None;
        let result = best_loop(component, graph, &distances, setup, bound, &left, &mut best);
        if let Some((events, at, lap)) = best {
            endings.push(Ending {
                events,
                at,
                lap: Some(lap),
                shape: component.states().map(shape).min().unwrap_or_default(),
            });
            bound = keep_best(&mut endings, wanted);
        }
        result.map_or_else(ControlFlow::Break, ControlFlow::Continue)
    })?;
    let horizon = (graph.expanded()..graph.len()).map(|state| distances.to(state as StateId)).min();
    let mut replay = |ending: &Ending| {
        let trace = Trace { stem: distances.steps_to(ending.at, graph, system), ..Trace::default() };
        let run = ConcreteRun::of_trace(setup, &trace, &left)?;
        match &ending.lap {
            Some(lap) => run.with_loop(lap)?.counterexample(setup, super::Towers::Given),
            None => run.counterexample(setup, super::Towers::Given),
        }
    };
    let examples = endings.iter().map(&mut replay).collect::<Result<_, _>>()?;
    Ok((Failures { examples, limit }, horizon.is_none_or(|horizon| bound <= horizon)))
}

/// Keeps the shortest of each kind, `wanted` in all. Returns the events that another must stay under.
fn keep_best(endings: &mut Vec<Ending>, wanted: usize) -> usize {
    let mut kinds = FxHashSet::default();
    endings.sort_by_key(|ending| ending.events);
    endings.retain(|ending| kinds.insert((ending.lap.is_some(), ending.shape.clone())));
    endings.truncate(wanted);
    if endings.len() < wanted { usize::MAX } else { endings.last().map_or(0, |last| last.events) }
}

/// Leaves in `best` the run into a loop of `component` that has the fewest events, if that is under `bound`.
fn best_loop(
    component: &Component,
    graph: &Graph<RingState>,
    distances: &Distances,
    setup: &Setup,
    mut bound: usize,
    budget: &Budget,
    best: &mut Option<(usize, StateId, NamedSteps)>,
) -> Result<(), Undecided> {
    if !component.is_livelock() {
        return Ok(());
    }
    let mut entries: Vec<StateId> = component.states().collect();
    entries.sort_by_key(|&state| distances.to(state));
    for at in entries {
        let Some(room) = bound.checked_sub(distances.to(at)) else { break };
        if setup.ring().robots() > MOST_NAMED_ROBOTS {
            return Err(Undecided::StateLimit);
        }
        if let Some((events, lap)) =
            lasso::shortest_loop(component, (at, &graph.state(at).robots), room, setup.timing(), budget)?
        {
            bound = distances.to(at) + events;
            *best = Some((bound, at, lap));
        }
    }
    Ok(())
}
