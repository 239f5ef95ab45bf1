//! Model checks a table on one start, and says how it fails.

use std::ops::ControlFlow;

use checker::Track;

use super::Scope;
use super::hopeless::Hopeless;
use super::start::Start;
use super::table::Table;
use super::tuning::TUNING;
use crate::model::Model;
use crate::run::{Outcome, Recording};
use crate::verify::graph::StateId;
use crate::verify::local::{Amount, Entry, Local, LocalStep, Robots, Step, locals_of, merged};
use crate::verify::search::{Finding, Search};
use crate::verify::systems::{Counted, Emit, Refusal, RingState, Rulebook, System};
use crate::verify::{Budget, Undecided, cycles};

/// One step of the state graph.
#[derive(Clone)]
pub(super) struct Transition {
    pub before: Robots,
    pub step: Step,
    pub after: Robots,
}

/// Why the robots need never gather from some state.
#[derive(Clone)]
pub(super) enum FailureKind {
    /// No table gathers them.
    Hopeless(Hopeless),
    /// All are idle, and this table lets none of them act.
    Stuck,
    /// This table allows a fair cycle from the state back to it.
    Cycle(Vec<Transition>),
}

pub(super) struct BadState {
    pub state: Robots,
    pub kind: FailureKind,
}

/// What the search of one start shows. The table has passed if there are no bad states.
pub(super) struct Failures {
    pub bad_states: Vec<BadState>,
    /// The steps on the ways from the start to the bad states.
    pub paths: Vec<Transition>,
    /// The number of states that were searched.
    pub states: usize,
}

/// The table's transition system, cut off at the states that are hopeless.
struct Pruned<'a>(Counted<&'a mut Table>);

impl System for Pruned<'_> {
    type State = RingState;

    fn expand(&mut self, state: &RingState, emit: &mut Emit<RingState>) -> Result<(), Refusal> {
        match Hopeless::of(&state.robots, self.0.rulebook.nodes, self.0.rulebook.policy.scope) {
            Some(_) => Err(Refusal),
            None => self.0.expand(state, emit),
        }
    }

    fn counts_robots(&self) -> bool {
        true
    }

    fn model(&self) -> Model {
        self.0.model()
    }

    fn memory(&self) -> usize {
        self.0.memory()
    }
}

/// A bad state of the graph. The cycle is empty unless the failure is a livelock.
struct Found {
    at: StateId,
    cycle: Vec<Step>,
}

/// Searches breadth-first for a few failures near the start. Afterwards `table.views_used` has the views met.
pub(super) fn search(table: &mut Table, start: &Start, budget: &Budget) -> Result<Failures, Undecided> {
    let scope = table.scope;
    let nodes = start.nodes(scope.phi);
    table.begin_check();
    let system = Pruned(Counted::new(Rulebook::new(table, scope.phi, nodes, scope.model)));
    let mut search = Search::new(system).with_root(&start.state().into());
    let found = find_bad_states(&mut search, budget)?;

    let Search { graph, system, .. } = &mut search;
    let mut failures = Failures { bad_states: Vec::new(), paths: Vec::new(), states: graph.len() };
    let mut has_path = vec![false; graph.len()];
    for Found { at, cycle } in found {
        for pair in graph.trail(at).windows(2) {
            if !has_path[pair[1] as usize] {
                has_path[pair[1] as usize] = true;
                let step = graph.steps_along(pair, system).remove(0);
                failures.paths.push(Transition {
                    before: graph.state(pair[0]).robots,
                    step,
                    after: graph.state(pair[1]).robots,
                });
            }
        }
        let mut here = at;
        let mut transitions = Vec::new();
        for step in cycle {
            let edge = graph.steps(here, system).iter().position(|other| *other == step).unwrap_or(0);
            let next = graph.successors(here)[edge];
            transitions.push(Transition {
                before: graph.state(here).robots,
                step,
                after: graph.state(next).robots,
            });
            here = next;
        }
        failures.bad_states.push(bad_state(graph.state(at).robots, transitions, nodes, scope));
    }
    Ok(failures)
}

fn find_bad_states(search: &mut Search<Pruned>, budget: &Budget) -> Result<Vec<Found>, Undecided> {
    let mut found = Vec::new();
    let mut pause = TUNING.first_cycle_search;
    let mut checked_for_cycles = 0;
    while found.is_empty() && checked_for_cycles < search.graph.len() {
        while let Some(Finding::Fails { at, .. } | Finding::Refused { at }) = search.expand(pause, budget)? {
            found.push(Found { at, cycle: Vec::new() });
            if found.len() == TUNING.most_failures {
                return Ok(found);
            }
        }
        cycles::visit_fair(&search.graph, checked_for_cycles, &mut search.system, budget, |component| {
            if component.is_livelock() {
                found.push(Found { at: component.entry(), cycle: component.fair_cycle() });
            }
            if found.len() < TUNING.most_failures {
                ControlFlow::Continue(())
            } else {
                ControlFlow::Break(())
            }
        })?;
        checked_for_cycles = search.graph.expanded();
        pause *= 4;
    }
    Ok(found)
}

fn bad_state(state: Robots, cycle: Vec<Transition>, nodes: usize, scope: Scope) -> BadState {
    let kind = if cycle.is_empty() {
        Hopeless::of(&state, nodes, scope).map_or(FailureKind::Stuck, FailureKind::Hopeless)
    } else {
        FailureKind::Cycle(cycle)
    };
    BadState { state, kind }
}

/// The failure that a recorded `run` of the table's rules shows. Its start is of the class, and may be too large
/// to search.
pub(super) fn of_run(run: &Recording, table: &mut Table) -> Failures {
    let algorithm = run.setup().algorithm();
    let scope = table.scope;
    let nodes = run.setup().ring().nodes();
    let loop_start = match run.outcome() {
        Some(Outcome::Livelock { loop_start }) => loop_start,
        _ => usize::MAX,
    };
    let mut path = Vec::new();
    let mut cycle = Vec::new();
    let mut robots = locals_of(&run.moment(0), algorithm);
    let mut end_of_path = merged(&robots);
    for time in (1..=run.len()).filter(|&time| run.step_boundary(time) == time) {
        if cycle.is_empty() && Hopeless::of(&end_of_path, nodes, scope).is_some() {
            break;
        }
        let before = std::mem::replace(&mut robots, locals_of(&run.moment(time), algorithm));
        let step = step_between(&before, &robots);
        if step.is_empty() {
            continue;
        }
        let transition = Transition { before: merged(&before), step, after: merged(&robots) };
        if time > loop_start {
            cycle.push(transition);
        } else {
            end_of_path = transition.after.clone();
            path.push(transition);
        }
    }

    // The rules did nothing on every view that had no row. The new rows must say so too, whatever they prefer.
    let known_rows = table.rows.len();
    let states = path.iter().map(|transition| &transition.before);
    for state in states.chain(cycle.iter().map(|transition| &transition.after)).chain([&end_of_path]) {
        for &Entry { local, .. } in state {
            if local.is_idle() {
                table.row_in(state, local, Track::Line);
            }
        }
    }
    for row in &mut table.rows[known_rows..] {
        row.chosen = Table::WAIT;
    }
    Failures { bad_states: vec![bad_state(end_of_path, cycle, nodes, scope)], paths: path, states: 0 }
}

fn step_between(before: &[Local], after: &[Local]) -> Step {
    let mut step = Step::new();
    for (&from, &to) in before.iter().zip(after) {
        if from != to {
            step.push(LocalStep { from, to, amount: Amount::Exactly(1) });
        }
    }
    step
}
