//! Finds a start on which a table fails, or proves the table.

use std::collections::BTreeSet;

use super::proof::{self, Quick};
use super::table::Table;
use super::trial::{self, Failures};
use super::{Scope, guards};
use crate::Setup;
use crate::classes::starts::{self, Span};
use crate::model::Color;
use crate::rules::{Algorithm, Rules};
use crate::run::Recorder;
use crate::verify::{Answer, Budget, Counterexample, Undecided};

/// Before a proof is tried, a table must pass this many of the smallest starts.
const RUNGS: usize = 10;
/// A table that cannot be proved must pass this many to be a candidate.
const CANDIDATE_RUNGS: usize = 120;
/// Then it must pass this many starts without towers, which are longer. Tables soon fit the short ones.
const FLAT_STARTS: usize = 400;
const LONGEST_FLAT_START: usize = 16;

/// A start with more states than this waits until a quick proof has failed.
const CHEAP_STATES: usize = 1_500;
/// A start with more is left to the prover.
const DEAR_STATES: usize = 20_000;

/// A start, and what is known of the table on it.
#[derive(Clone)]
struct Start {
    span: Span,
    /// Of the last table that passed.
    states: usize,
    /// If the table has passed: the views that were met, each with the action that its row had.
    passed_with: Option<Vec<(usize, usize)>>,
}

pub(super) enum Grade {
    Fails(Failures),
    Proved(Rules),
    /// It passes every start that was tried.
    Unprovable(Undecided),
}

#[derive(Clone)]
pub(super) struct Examiner {
    /// Those in use come first, the smallest first.
    starts: Vec<Start>,
    pub in_use: usize,
    /// The start on which the last table failed, and the number that it had passed.
    pub last_failure: (Span, usize),
    pub colors: Vec<Color>,
    /// Views to count as met, beside those of the starts that were passed.
    pub also_met: Vec<usize>,
    pub states: usize,
}

fn size(span: &[usize]) -> (usize, usize) {
    (span.iter().sum::<usize>() + span.len(), span.len())
}

/// The smallest starts of a scope, with towers of up to two robots.
fn ladder(scope: Scope, rungs: usize) -> Vec<Span> {
    let patterns =
        starts::patterns(scope.class, scope.phi, 13).filter(|span| scope.has_start(span)).take(rungs);
    let mut spans: Vec<Span> =
        patterns.flat_map(|span| starts::with_towers(span, 2).take(4 * rungs)).collect();
    spans.sort_by_key(|span| size(span));
    spans.truncate(rungs);
    spans
}

impl Examiner {
    pub fn new(scope: Scope, colors: Vec<Color>, first: &[Span]) -> Self {
        let mut examiner = Self {
            starts: Vec::new(),
            in_use: first.len(),
            last_failure: Default::default(),
            colors,
            also_met: Vec::new(),
            states: 0,
        };
        for span in first.iter().cloned().chain(ladder(scope, RUNGS)) {
            examiner.place_of(span);
        }
        examiner
    }

    pub fn spans_in_use(&self) -> impl Iterator<Item = &Span> {
        self.starts[..self.in_use].iter().map(|start| &start.span)
    }

    fn place_of(&mut self, span: Span) -> usize {
        self.starts.iter().position(|start| start.span == span).unwrap_or_else(|| {
            self.starts.push(Start { span, states: 0, passed_with: None });
            self.starts.len() - 1
        })
    }

    /// `None` if the table passes the start at `index`. Otherwise that start is in use from now on.
    fn try_start(
        &mut self,
        index: usize,
        table: &mut Table,
        budget: &Budget,
    ) -> Result<Option<Failures>, Undecided> {
        let start = &mut self.starts[index];
        if start.passed_with.as_ref().is_some_and(|views| {
            views.iter().all(|&(met, chosen)| table.rows[table.met[met].row].chosen == chosen)
        }) {
            return Ok(None);
        }
        let failures = trial::run(table, &start.span, budget)?;
        self.states += failures.states;
        if failures.dooms.is_empty() {
            start.states = failures.states;
            start.passed_with =
                Some(table.asked.iter().map(|&met| (met, table.rows[table.met[met].row].chosen)).collect());
            return Ok(None);
        }
        self.note_failure(index);
        Ok(Some(failures))
    }

    fn note_failure(&mut self, index: usize) {
        self.last_failure = (self.starts[index].span.clone(), index);
        if index >= self.in_use {
            self.starts[self.in_use..=index].rotate_right(1);
            self.in_use += 1;
            self.starts[..self.in_use].sort_by_key(|start| size(&start.span));
        }
    }

    /// The first failures on the known starts that have had no more than `most_states`.
    fn try_all(
        &mut self,
        table: &mut Table,
        most_states: usize,
        budget: &Budget,
    ) -> Result<Option<Failures>, Undecided> {
        for index in 0..self.starts.len() {
            if self.starts[index].states <= most_states {
                match self.try_start(index, table, &budget.capped(DEAR_STATES)) {
                    Ok(None) => {}
                    Err(Undecided::StateLimit) if budget.max_states > DEAR_STATES => {
                        self.starts[index].states = usize::MAX
                    }
                    other => return other,
                }
            }
        }
        Ok(None)
    }

    /// Learns from a failure that the prover has found.
    fn adopt(&mut self, example: &Counterexample, rules: Rules, table: &mut Table) -> Option<Failures> {
        let Scope { phi, model, .. } = table.scope;
        let setup = Setup::new(example.ring.clone(), Algorithm::new(rules, phi).ok()?, model.timing)
            .ok()?
            .in_model(model);
        let heights = example.ring.towers().iter().map(|tower| tower.height());
        let index = self.place_of(heights.take(example.ring.nodes() - phi - 1).collect());
        self.note_failure(index);
        Some(trial::retell(Recorder::replay(&setup, &example.schedule).ok()?.recording(), table))
    }

    /// The indices of the views that the table met on the starts that it has passed.
    pub fn views(&self) -> BTreeSet<usize> {
        self.starts
            .iter()
            .filter_map(|start| start.passed_with.as_ref())
            .flatten()
            .map(|view| view.0)
            .chain(self.also_met.iter().copied())
            .collect()
    }

    pub fn grade(&mut self, table: &mut Table, budget: &Budget) -> Result<Grade, Undecided> {
        if let Some(failures) = self.try_all(table, CHEAP_STATES, budget)? {
            return Ok(Grade::Fails(failures));
        }
        let rules = loop {
            let (rows, Ok(rules)) = (table.rows.len(), guards::one_by_one(table, &self.colors)) else {
                break None;
            };
            let proof = Quick::of(&rules, table.scope, &budget.capped(proof::QUICK_STATES));
            self.states += proof.states() + 500;
            proof.views(table);
            match proof.holds {
                // The text lacked a view on which the table has a usual action.
                _ if table.rows[rows..].iter().any(|row| row.action().is_some()) => {}
                true => return Ok(Grade::Proved(rules)),
                false => break Some(rules),
            }
        };
        if let Some(failures) = self.try_all(table, DEAR_STATES, budget)? {
            return Ok(Grade::Fails(failures));
        }
        self.states += DEAR_STATES;
        let why = match rules.map(|rules| (proof::verdict(&rules, table.scope, budget), rules)) {
            Some((Answer::Gathers, rules)) => return Ok(Grade::Proved(rules)),
            Some((Answer::Fails(example), rules)) => {
                return self.adopt(&example, rules, table).map(Grade::Fails).ok_or(Undecided::Unconfirmed);
            }
            Some((Answer::Undecided(why), _)) => why,
            None => Undecided::IntricateGuards,
        };
        budget.check_time()?;
        for span in ladder(table.scope, CANDIDATE_RUNGS) {
            let index = self.place_of(span);
            if let Some(failures) = self.try_start(index, table, budget)? {
                return Ok(Grade::Fails(failures));
            }
        }
        let scope = table.scope;
        let flat = starts::patterns(scope.class, scope.phi, LONGEST_FLAT_START);
        for span in flat.filter(|span| scope.has_start(span)).take(FLAT_STARTS) {
            self.place_of(span);
        }
        Ok(self.try_all(table, DEAR_STATES, budget)?.map_or(Grade::Unprovable(why), Grade::Fails))
    }
}
