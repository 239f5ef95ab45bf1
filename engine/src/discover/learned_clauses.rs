//! What the failures of tables show, as clauses over "this row has this action" and "this state is reachable".
//!
//! Each step of a failing run gives a clause of its own. So a later table is excluded as soon as it reaches a
//! known bad state by any known steps, and not only if it repeats one whole run.

use checker::{Claim, Track};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::claims::{self, NumberedRobots};
use super::failures::{BadState, FailureKind, Failures, Transition};
use super::hopeless::Hopeless;
use super::start::Start;
use super::table::Table;
use crate::model::Timing;
use crate::verify::local::{Entry, Local, LocalStep, Robots, mapped};
use crate::verify::shape::{self, Detail};

/// An estimate for a clause in the list and in the set, with its share of the states.
const BYTES_PER_CLAUSE: usize = 400;

/// The statement that a row of the table has one of its actions. Both are indices.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Choice {
    pub row: u32,
    pub action: u8,
}

type Choices = SmallVec<[Choice; 2]>;

/// If the state `from` is reachable and the table makes all the `choices`, then the state `to` is reachable.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Clause {
    /// `None` for a start, which needs no premise.
    pub from: Option<u32>,
    pub choices: Choices,
    /// `None` for a failure, whose premises must not all hold.
    pub to: Option<u32>,
}

/// A clause, and the claim from which the checker can derive it again.
pub(super) struct Learned {
    pub clause: Clause,
    pub track: Track,
    pub claim: Claim,
}

#[derive(Default)]
pub(super) struct LearnedClauses {
    /// The number of each state. Shifted and mirrored copies share one, because robots cannot tell them apart.
    states: FxHashMap<(Track, Robots), u32>,
    known: FxHashSet<Clause>,
    pub list: Vec<Learned>,
    pub bytes: usize,
}

impl LearnedClauses {
    pub fn states(&self) -> usize {
        self.states.len()
    }

    pub fn add_failures(&mut self, start: &Start, failures: Failures, table: &mut Table) {
        let track = start.track();
        let to = Some(self.number_of(&start.state(), track));
        self.add(Clause { from: None, choices: Choices::new(), to }, track, || start.claim());
        for transition in &failures.paths {
            self.add_step(transition, track, table);
        }
        for bad_state in &failures.bad_states {
            self.add_bad_state(bad_state, track, table);
        }
    }

    fn add_step(&mut self, Transition { before, step, after }: &Transition, track: Track, table: &mut Table) {
        let is_fsync = table.scope.model.timing == Timing::Fsync;
        // Under FSYNC the step is what it is only because the other robots wait.
        let clause = Clause {
            from: Some(self.number_of(before, track)),
            choices: choices(table, before, track, |local| is_fsync || leaves(step, local)),
            to: Some(self.number_of(after, track)),
        };
        self.add(clause, track, || {
            let mut robots = NumberedRobots::of(before, track);
            let listed = robots.list();
            let waits = robots.waits(|local| is_fsync && !leaves(step, local));
            let mut activations = robots.take(step, |local_step| {
                let crashes_in_a_round = local_step.from.is_idle() && local_step.to.has_crashed();
                if crashes_in_a_round { table.direction_in(before, local_step.from, track) } else { None }
            });
            activations.extend(waits);
            Claim::Step(listed, activations)
        });
    }

    fn add_bad_state(&mut self, BadState { state, kind }: &BadState, track: Track, table: &mut Table) {
        let robots = NumberedRobots::of(state, track).list();
        let (choices, claim) = match kind {
            FailureKind::Hopeless(Hopeless::Split) => (Choices::new(), Claim::Split(robots)),
            FailureKind::Hopeless(Hopeless::Mirrored) => (Choices::new(), Claim::Mirrored(robots)),
            FailureKind::Hopeless(Hopeless::Periodic) => (Choices::new(), Claim::Periodic(robots)),
            FailureKind::Stuck => (choices(table, state, track, |_| true), Claim::Stuck(robots)),
            FailureKind::Cycle(transitions) => cycle(table, transitions, track),
        };
        let from = Some(self.number_of(state, track));
        self.add(Clause { from, choices, to: None }, track, || claim);
    }

    /// Most clauses are known already, so the `claim` is made only for a new one.
    fn add(&mut self, mut clause: Clause, track: Track, claim: impl FnOnce() -> Claim) {
        clause.choices.sort_unstable();
        clause.choices.dedup();
        let is_tautology = clause.from == clause.to;
        if !is_tautology && self.known.insert(clause.clone()) {
            let claim = claim();
            self.bytes += BYTES_PER_CLAUSE + claims::bytes(&claim);
            self.list.push(Learned { clause, track, claim });
        }
    }

    fn number_of(&mut self, state: &[Entry], track: Track) -> u32 {
        let least_copy = match track {
            Track::Line => least_copy_on_a_line(state),
            Track::Ring(nodes) => shape::on_ring(state, nodes, Detail::Phases),
        };
        let next = self.states.len() as u32;
        *self.states.entry((track, least_copy)).or_insert(next)
    }
}

fn least_copy_on_a_line(state: &[Entry]) -> Robots {
    let first = state[0].node();
    let last = state[state.len() - 1].node();
    let shifted = mapped(state, |local| local.at(local.node() - first));
    let mirrored = mapped(state, |local| local.turned().at(last - local.node()));
    shifted.min(mirrored)
}

/// Whether `step` takes a robot out of the local state `local`.
fn leaves(step: &[LocalStep], local: Local) -> bool {
    step.iter().any(|local_step| local_step.from == local)
}

/// What the table says to the idle robots that look. A row with only one action is no choice, and is left out.
fn choices(table: &mut Table, state: &[Entry], track: Track, looks: impl Fn(Local) -> bool) -> Choices {
    let mut choices = Choices::new();
    for &Entry { local, .. } in state {
        if local.is_idle() && looks(local) {
            let row = table.row_in(state, local, track);
            if table.rows[row].actions.len() > 1 {
                choices.push(Choice { row: row as u32, action: table.rows[row].chosen as u8 });
            }
        }
    }
    choices
}

/// A robot that never acts in a cycle gets its fair turn at one step, at which it looks and waits.
#[derive(PartialEq)]
struct Turn {
    local: Local,
    step: usize,
}

/// The choices that make `transitions` a fair cycle, and the claim for it. Fewer choices exclude more tables.
fn cycle(table: &mut Table, transitions: &[Transition], track: Track) -> (Choices, Claim) {
    let is_fsync = table.scope.model.timing == Timing::Fsync;
    // Under FSYNC every robot has a turn at every step.
    let turns = if is_fsync { Vec::new() } else { turns_of_waiting_robots(table, transitions, track) };
    let mut robots = NumberedRobots::of(&transitions[0].before, track);
    let first = robots.list();
    let mut all_choices = Choices::new();
    let mut steps = Vec::new();
    for (index, Transition { before, step, .. }) in transitions.iter().enumerate() {
        let has_turn = |local| turns.contains(&Turn { local, step: index });
        all_choices.extend(choices(table, before, track, |local| {
            is_fsync || has_turn(local) || leaves(step, local)
        }));
        for activation in robots.waits(has_turn) {
            steps.push(vec![activation]);
        }
        let waits = robots.waits(|local| is_fsync && !leaves(step, local));
        let mut activations = robots.take(step, |_| None);
        activations.extend(waits);
        steps.push(activations);
    }
    (all_choices, Claim::Cycle(first, steps))
}

/// For each local state that is present throughout the cycle and never left, a step at which the table lets
/// it wait. Best is a step at which its row has only one action, because that adds no literal to the clause.
fn turns_of_waiting_robots(table: &mut Table, transitions: &[Transition], track: Track) -> Vec<Turn> {
    let mut turns = Vec::new();
    for &Entry { local, .. } in &transitions[0].before {
        let stays = |transition: &Transition| {
            transition.before.iter().any(|other| other.local == local) && !leaves(&transition.step, local)
        };
        if local.has_crashed() || !transitions.iter().all(stays) {
            continue;
        }
        let cost = |&step: &usize| {
            let row = table.row_in(&transitions[step].before, local, track);
            (table.rows[row].action().is_some(), table.rows[row].actions.len())
        };
        if let Some(step) = (0..transitions.len()).min_by_key(cost) {
            turns.push(Turn { local, step });
        }
    }
    turns
}
