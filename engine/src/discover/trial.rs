//! Runs a table on one start, and says how it fails.

use std::ops::ControlFlow;

use super::table::Table;
use crate::model::{Lights, Model};
use crate::run::{Outcome, Recording};
use crate::verify::graph::StateId;
use crate::verify::local::{Amount, Entry, Local, Step, Transfer, locals_of, merged};
use crate::verify::search::{Finding, Search};
use crate::verify::systems::{Counted, Emit, Refusal, Rulebook, System};
use crate::verify::{Budget, Undecided, cycles};

const MOST_DOOMS: usize = 4;
/// The search ends at the first pause that has a doom. Each pause is four times as far as the last.
const FIRST_PAUSE: usize = 128;

/// Why a state dooms every table that agrees with this one on a few views.
#[derive(Clone)]
pub(super) enum Doom {
    /// All are idle, in groups that cannot see each other.
    Split,
    /// All are idle, and mirrored about an edge.
    Mirrored,
    Stuck,
    /// Each state of a fair cycle after the first, with the step that leads to it.
    Cycle(Vec<(Step, Vec<Entry>)>),
}

/// What one trial shows.
#[derive(Default)]
pub(super) struct Failures {
    /// Each step on the ways to the dooms: the state before, the step, and the state after.
    pub steps: Vec<(Vec<Entry>, Step, Vec<Entry>)>,
    pub dooms: Vec<(Vec<Entry>, Doom)>,
    pub states: usize,
}

pub(super) fn first_state(span: &[usize]) -> Vec<Entry> {
    span.iter()
        .enumerate()
        .filter(|(_, height)| **height > 0)
        .map(|(node, &height)| (Local::idle(node, 0), height as u32))
        .collect()
}

fn hopeless(state: &[Entry], phi: usize) -> Option<Doom> {
    if !state.iter().all(|entry| entry.0.is_idle()) {
        return None;
    }
    if state.windows(2).any(|pair| pair[1].0.node() - pair[0].0.node() > phi) {
        return Some(Doom::Split);
    }
    let sum = state[0].0.node() + state[state.len() - 1].0.node();
    let lights = |node| {
        state
            .iter()
            .filter(|entry| entry.0.node() == node)
            .fold(0 as Lights, |all, entry| all | 1 << entry.0.light())
    };
    (sum % 2 == 1 && state.iter().all(|entry| lights(sum - entry.0.node()) >> entry.0.light() & 1 == 1))
        .then_some(Doom::Mirrored)
}

/// Refuses the states that are hopeless.
struct Hopeful<'a>(Counted<&'a mut Table>);

impl System for Hopeful<'_> {
    fn expand(&mut self, state: &[Entry], emit: &mut Emit) -> Result<(), Refusal> {
        match hopeless(state, self.0.rulebook.policy.scope.phi) {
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

/// Finds a few dooms that lie near the first. Afterwards `table.asked` has the views that were met.
pub(super) fn run(table: &mut Table, span: &[usize], budget: &Budget) -> Result<Failures, Undecided> {
    let (phi, model) = (table.scope.phi, table.scope.model);
    table.begin_search();
    let system = Hopeful(Counted::new(Rulebook::new(table, phi, span.len() + phi + 1, model)));
    let mut search = Search::new(system).from(&first_state(span));
    let (mut found, mut until): (Vec<(StateId, Vec<Step>)>, _) = (Vec::new(), FIRST_PAUSE);
    let mut examined = 0;
    while found.is_empty() && examined < search.graph.len() {
        while let Some(Finding::Fails { at, .. } | Finding::Refused { at }) = search.expand(until, budget)? {
            found.push((at, Vec::new()));
            if found.len() >= MOST_DOOMS {
                break;
            }
        }
        if found.len() < MOST_DOOMS {
            cycles::visit_fair(&search.graph, examined, &mut search.system, budget, |component| {
                found.extend(component.is_livelock().then(|| (component.entry(), component.fair_cycle())));
                if found.len() < MOST_DOOMS { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
            })?;
        }
        (examined, until) = (search.graph.expanded(), 4 * until);
    }
    let (graph, system) = (&search.graph, &mut search.system);
    let (mut failures, mut is_told) =
        (Failures { states: graph.len(), ..Failures::default() }, vec![false; graph.len()]);
    for (at, cycle) in found {
        for pair in
            graph.trail(at).windows(2).filter(|pair| !std::mem::replace(&mut is_told[pair[1] as usize], true))
        {
            let step = graph.steps_along(pair, system).remove(0);
            failures.steps.push((graph.state(pair[0]), step, graph.state(pair[1])));
        }
        let mut here = at;
        let follow = |step: Step| {
            let edge = graph.steps(here, system).iter().position(|other| *other == step).unwrap_or(0);
            here = graph.successors(here)[edge];
            (step, graph.state(here))
        };
        let state = graph.state(at);
        let doom = if cycle.is_empty() {
            hopeless(&state, phi).unwrap_or(Doom::Stuck)
        } else {
            Doom::Cycle(cycle.into_iter().map(follow).collect())
        };
        failures.dooms.push((state, doom));
    }
    Ok(failures)
}

/// What a failing `run` of the table's rules shows, without a search of its start.
pub(super) fn retell(run: &Recording, table: &mut Table) -> Failures {
    let (algorithm, known_rows) = (run.setup().algorithm(), table.rows.len());
    let loop_start =
        if let Some(Outcome::Livelock { loop_start }) = run.outcome() { loop_start } else { usize::MAX };
    let (mut failures, mut cycle) = (Failures::default(), Vec::new());
    let mut robots = locals_of(&run.moment(0), algorithm);
    let mut last = merged(&robots);
    for time in (1..=run.len()).filter(|&time| run.step_boundary(time) == time) {
        if cycle.is_empty() && hopeless(&last, table.scope.phi).is_some() {
            break;
        }
        let before = std::mem::replace(&mut robots, locals_of(&run.moment(time), algorithm));
        let changes = before.into_iter().zip(&robots).filter(|(from, to)| from != *to);
        let step: Step =
            changes.map(|(from, &to)| Transfer { from, to, amount: Amount::Exactly(1) }).collect();
        match step.is_empty() {
            true => {}
            false if time > loop_start => cycle.push((step, merged(&robots))),
            false => {
                failures.steps.push((std::mem::replace(&mut last, merged(&robots)), step, merged(&robots)))
            }
        }
    }
    // The rules did nothing on a view that had no row.
    for state in
        failures.steps.iter().map(|step| &step.0).chain(cycle.iter().map(|step| &step.1)).chain([&last])
    {
        for entry in state.iter().filter(|entry| entry.0.is_idle()) {
            table.row_in(state, entry.0);
        }
    }
    table.rows[known_rows..].iter_mut().for_each(|row| row.chosen = 0);
    let doom = if cycle.is_empty() {
        hopeless(&last, table.scope.phi).unwrap_or(Doom::Stuck)
    } else {
        Doom::Cycle(cycle)
    };
    failures.dooms.push((last, doom));
    failures
}
