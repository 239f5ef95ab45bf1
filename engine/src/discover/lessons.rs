//! What the failures of tables teach, as clauses over "this view has this action" and "this state is reachable".

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::certificate::{Claim, Deed};
use super::table::Table;
use super::trial::{Doom, Failures, first_state};
use crate::model::{Direction, Timing};
use crate::verify::local::{Entry, Local, Step, Transfer};

/// Either a state is reachable, or else not all of the premises hold.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Clause {
    /// The number of a state that is reachable.
    pub from: Option<u32>,
    /// Rows of the table, each with the index of an action.
    pub choices: SmallVec<[(u32, u8); 2]>,
    pub to: Option<u32>,
}

#[derive(Default)]
pub(super) struct Lessons {
    /// By shape, up to shift and mirror.
    states: FxHashMap<Vec<Entry>, u32>,
    known: FxHashSet<Clause>,
    pub list: Vec<(Clause, Claim)>,
    pub bytes: usize,
}

fn robots(state: &[Entry]) -> Vec<Local> {
    state.iter().flat_map(|&(local, count)| std::iter::repeat_n(local, count as usize)).collect()
}

/// Turns a step into deeds of `robots`, and carries it out. The `resting` are activated and do nothing.
/// `heading` has, for each transfer, the move that a crash cuts short.
fn deeds(
    robots: &mut [Local],
    step: &[Transfer],
    heading: &[Option<Direction>],
    resting: impl Fn(Local) -> bool,
) -> Vec<Deed> {
    let (before, mut deeds) = (robots.to_vec(), Vec::<Deed>::new());
    for (index, transfer) in step.iter().enumerate() {
        let free: Vec<usize> = (0..before.len())
            .filter(|&robot| before[robot] == transfer.from && deeds.iter().all(|deed| deed.robot != robot))
            .collect();
        for robot in free.into_iter().take(transfer.robots() as usize) {
            deeds.push(Deed::between(
                robot,
                transfer.from,
                transfer.to,
                heading.get(index).copied().flatten(),
            ));
            robots[robot] = transfer.to;
        }
    }
    let rests = |robot: &usize| {
        resting(before[*robot])
            && !before[*robot].has_crashed()
            && step.iter().all(|transfer| transfer.from != before[*robot])
    };
    deeds.extend(
        (0..before.len()).filter(rests).map(|robot| Deed::between(robot, before[robot], before[robot], None)),
    );
    deeds
}

impl Lessons {
    pub fn states(&self) -> usize {
        self.states.len()
    }

    fn number(&mut self, state: &[Entry]) -> u32 {
        let (first, last) = (state[0].0.node(), state[state.len() - 1].0.node());
        let forward: Vec<Entry> =
            state.iter().map(|&(local, count)| (local.at(local.node() - first), count)).collect();
        let mut backward: Vec<Entry> =
            state.iter().map(|&(local, count)| (local.turned().at(last - local.node()), count)).collect();
        backward.sort_unstable();
        let next = self.states.len() as u32;
        *self.states.entry(forward.min(backward)).or_insert(next)
    }

    fn add(&mut self, mut clause: Clause, claim: impl FnOnce() -> Claim) {
        clause.choices.sort_unstable();
        clause.choices.dedup();
        if clause.from != clause.to && self.known.insert(clause.clone()) {
            let claim = claim();
            self.bytes += 400 + claim.bytes();
            self.list.push((clause, claim));
        }
    }

    pub fn add_start(&mut self, span: &[usize]) {
        let to = Some(self.number(&first_state(span)));
        self.add(Clause { from: None, choices: SmallVec::new(), to }, || Claim::Start(span.to_vec()));
    }

    pub fn learn(&mut self, failures: Failures, table: &mut Table) {
        let everyone = table.scope.model.timing == Timing::Fsync;
        for (before, step, after) in failures.steps {
            let looks = |local: Local| everyone || step.iter().any(|transfer| transfer.from == local);
            let clause = Clause {
                from: Some(self.number(&before)),
                choices: choices(table, &before, looks),
                to: Some(self.number(&after)),
            };
            let never_made = |transfer: &Transfer| {
                (transfer.to.has_crashed() && transfer.from.is_idle())
                    .then(|| table.heading_in(&before, transfer.from))?
            };
            let headings: Vec<_> = step.iter().map(never_made).collect();
            self.add(clause, || {
                Claim::Step(robots(&before), deeds(&mut robots(&before), &step, &headings, |_| everyone))
            });
        }
        for (state, doom) in failures.dooms {
            let (choices, claim) = match doom {
                Doom::Split => (SmallVec::new(), Claim::Split(robots(&state))),
                Doom::Mirrored => (SmallVec::new(), Claim::Mirrored(robots(&state))),
                Doom::Stuck => (choices(table, &state, |_| true), Claim::Stuck(robots(&state))),
                Doom::Cycle(steps) => cycle(table, &state, &steps),
            };
            let from = Some(self.number(&state));
            self.add(Clause { from, choices, to: None }, || claim);
        }
    }
}

/// What the table says to the idle robots that look, where it could say anything else.
fn choices(table: &mut Table, state: &[Entry], looks: impl Fn(Local) -> bool) -> SmallVec<[(u32, u8); 2]> {
    let mut choices = SmallVec::new();
    for &(local, _) in state.iter().filter(|entry| entry.0.is_idle() && looks(entry.0)) {
        let row = table.row_in(state, local);
        choices.extend(
            (table.rows[row].actions.len() > 1).then_some((row as u32, table.rows[row].chosen as u8)),
        );
    }
    choices
}

/// Keeps only the decisions that make the steps a cycle, and make it fair.
fn cycle(
    table: &mut Table,
    first: &[Entry],
    steps: &[(Step, Vec<Entry>)],
) -> (SmallVec<[(u32, u8); 2]>, Claim) {
    let everyone = table.scope.model.timing == Timing::Fsync;
    let states: Vec<&[Entry]> =
        [first].into_iter().chain(steps.iter().map(|step| &step.1[..])).take(steps.len()).collect();
    let is_left = |local: Local| steps.iter().flat_map(|step| &step.0).any(|transfer| transfer.from == local);
    let stays = |local: &Local| {
        !everyone
            && !local.has_crashed()
            && !is_left(*local)
            && states.iter().all(|state| state.iter().any(|entry| entry.0 == *local))
    };
    // For each local state that stays, a place where it is disabled: best one where it has no choice.
    let mut rests = Vec::new();
    for local in first.iter().map(|entry| entry.0).filter(stays) {
        let cost = |index: &usize| {
            let row = table.row_in(states[*index], local);
            (table.rows[row].action().is_some(), table.rows[row].actions.len())
        };
        rests.extend((0..states.len()).min_by_key(cost).map(|index| (index, local)));
    }
    let (mut all, mut named, mut rounds) = (SmallVec::new(), robots(first), Vec::new());
    for (index, (state, (step, _))) in states.iter().zip(steps).enumerate() {
        let rests_here = |local: Local| rests.contains(&(index, local));
        all.extend(choices(table, state, |local| {
            everyone || rests_here(local) || step.iter().any(|transfer| transfer.from == local)
        }));
        rounds.extend(deeds(&mut named, &[], &[], rests_here).into_iter().map(|deed| vec![deed]));
        rounds.push(deeds(&mut named, step, &[], |_| everyone));
    }
    (all, Claim::Cycle(robots(first), rounds))
}
