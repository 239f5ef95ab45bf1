//! One worker's loop of counterexample-guided synthesis: propose a table, verify it, learn from its failures.

use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::atomic::AtomicU64;

use super::learned_clauses::LearnedClauses;
use super::sat::Meter;
use super::start::Start;
use super::synthesizer::{Rows, Synthesizer};
use super::table::Table;
use super::tuning::{TUNING, WorkerTuning};
use super::verifier::{FailedStart, Verification, Verifier};
use super::{Actors, Candidate, Eyesight, Moves, Question, Scope, StartingPoint};
use crate::Setup;
use crate::rules::{Algorithm, Rules};
use crate::verify::{Answer, Budget, Towers, Undecided, verify};

pub(super) enum Conclusion {
    /// These rules are proved. They do as the table does on every view that a start has met.
    Proved(Rules),
    /// The table passes every start that was tried, and the prover cannot treat it.
    Unprovable(Undecided),
    /// No table satisfies the learned clauses.
    Refuted,
}

/// A table that has failed, with all that it takes to show it to a person.
#[derive(Clone)]
pub(super) struct FailedTable {
    table: Table,
    verifier: Verifier,
    failure: FailedStart,
}

impl FailedTable {
    /// The table as rule text, which is the shortest of `tries`, and a run in which those rules fail.
    pub fn candidate(&self, tries: usize) -> Option<Candidate> {
        let scope = self.table.scope;
        let rules = self.verifier.rules_of(&self.table, tries)?;
        let ring = self.failure.start.ring(scope.phi, &self.verifier.colors)?;
        let algorithm = Algorithm::new(rules.clone(), scope.phi).ok()?;
        let setup = Setup::new(ring, algorithm, scope.model.timing).ok()?.in_model(scope.model);
        let failure =
            match verify(&setup, Towers::Given, &Budget::default().capped(TUNING.candidate_states)).answer {
                Answer::Fails(example) => Some(example),
                _ => None,
            };
        Some(Candidate { rules, failure })
    }
}

pub(super) struct Worker<'a> {
    question: &'a Question,
    tuning: WorkerTuning,
    budget: Budget,
    pub table: Table,
    pub verifier: Verifier,
    pub learned: LearnedClauses,
    pub proposals: usize,
    /// In conflicts of the SAT solver, which are the same on every machine.
    pub work: u64,
    /// The table that passed the most starts before it failed.
    best: Option<FailedTable>,
    /// The other worker lowers it when it concludes.
    most_work: Arc<AtomicU64>,
    /// Those that have not begun.
    passes: VecDeque<(Scope, Rows)>,
    /// That of the pass under way.
    synthesizer: Option<Box<Synthesizer>>,
}

impl<'a> Worker<'a> {
    pub fn new(
        question: &'a Question,
        starting_point: &StartingPoint,
        tuning: WorkerTuning,
        budget: Budget,
        most_work: Arc<AtomicU64>,
    ) -> Self {
        let mut worker = Self {
            question,
            tuning,
            budget,
            table: Table::new(question.scope, starting_point.algorithm.clone()),
            verifier: Verifier::new(question.scope, starting_point.colors.clone(), &question.starts, &[]),
            learned: LearnedClauses::default(),
            proposals: 0,
            work: 0,
            best: None,
            most_work,
            passes: VecDeque::new(),
            synthesizer: None,
        };
        worker.passes = worker.passes();
        worker
    }

    /// The scopes to search, from narrow to wide. A narrow one has fewer tables, and gives shorter rules. The
    /// last is the whole scope, so "none" always speaks of that.
    fn scopes(&self) -> Vec<Scope> {
        let whole = self.question.scope;
        if !self.question.begins_simple {
            return vec![whole];
        }
        let near = if whole.phi > 1 { Scope { sight: Eyesight::Near, ..whole } } else { whole };
        let mut scopes = vec![Scope { actors: Actors::Borders, moves: Moves::Cautious, ..near }, near, whole];
        scopes.dedup();
        scopes
    }

    /// The searches to make, in order, until one of them has a table that does not fail.
    fn passes(&self) -> VecDeque<(Scope, Rows)> {
        let mut passes = VecDeque::new();
        for scope in self.scopes() {
            let is_narrowest = scope.actors == Actors::Borders
                && scope.moves == Moves::Cautious
                && (scope.sight == Eyesight::Near || scope.phi == 1);
            if is_narrowest && self.tuning.begins_with_outlines {
                passes.push_back((scope, Rows::TiedByOutline));
            }
            passes.push_back((scope, Rows::Independent));
        }
        passes
    }

    /// Proposes one table and verifies it. `observe` is called if it fails. `None` means that the search goes on.
    ///
    /// It ends undecided once its work passes `most_work`.
    pub fn step(&mut self, observe: &mut dyn FnMut(&Self)) -> Result<Option<Conclusion>, Undecided> {
        let Some(mut synthesizer) = self.synthesizer.take().or_else(|| self.begin_next_pass()) else {
            return Ok(Some(Conclusion::Refuted));
        };
        let has_table = synthesizer.propose(&mut self.table, &self.learned)?;
        let meter = synthesizer.meter();
        self.work = meter.work;
        if !has_table {
            return Ok(None);
        }
        self.proposals += 1;

        let verification = self.verifier.verify(&mut self.table, &self.budget.without(self.learned.bytes))?;
        let states = std::mem::take(&mut self.verifier.states_explored);
        meter.work += (states / TUNING.states_per_conflict) as u64 + TUNING.work_per_proposal;
        self.work = meter.work;
        meter.check(self.learned.bytes)?;
        let failures = match verification {
            Verification::Fails(failures) => failures,
            Verification::Proved(rules) => return Ok(Some(Conclusion::Proved(rules))),
            Verification::Unprovable(why) => return Ok(Some(Conclusion::Unprovable(why))),
        };

        if self.best.is_none() || self.most_starts_passed() < self.verifier.last_failure.starts_passed {
            self.best = Some(self.failed_table());
        }
        observe(self);
        self.learned.add_failures(&self.verifier.last_failure.start, failures, &mut self.table);
        self.synthesizer = Some(synthesizer);
        Ok(None)
    }

    fn begin_next_pass(&mut self) -> Option<Box<Synthesizer>> {
        let (scope, rows) = self.passes.pop_front()?;
        if self.table.scope != scope {
            self.begin(scope);
        }
        let seed = self.question.seed.wrapping_mul(2).wrapping_add(self.tuning.number);
        let mut meter = Meter::new(&self.budget, self.most_work.clone());
        meter.work = self.work;
        Some(Box::new(Synthesizer::new(meter, seed, self.tuning.proposals_per_restart, rows)))
    }

    /// Clauses speak of the rows of one scope's table, so they are dropped. The starts that were hard are kept.
    fn begin(&mut self, scope: Scope) {
        let starts: Vec<Start> = self.verifier.hard_starts().cloned().collect();
        self.table = Table::new(scope, self.table.base.take());
        self.verifier = Verifier::new(scope, self.verifier.colors.clone(), &self.question.starts, &starts);
        self.learned = LearnedClauses::default();
    }

    /// The table that has just failed.
    pub fn failed_table(&self) -> FailedTable {
        let mut verifier = self.verifier.clone();
        verifier.further_views = self.table.views_used.clone();
        FailedTable { table: self.table.clone(), verifier, failure: self.verifier.last_failure.clone() }
    }

    pub fn most_starts_passed(&self) -> usize {
        self.best.as_ref().map_or(0, |best| best.failure.starts_passed)
    }

    /// The current table, after it has passed every start that was tried.
    pub fn unproved_candidate(&self) -> Option<Candidate> {
        Some(Candidate {
            rules: self.verifier.rules_of(&self.table, TUNING.candidate_covers)?,
            failure: None,
        })
    }

    /// The best table is known to fail, so it is not offered without the run that shows it, nor if it does nothing.
    pub fn best_failing_candidate(&self) -> Option<Candidate> {
        self.best
            .as_ref()?
            .candidate(5)
            .filter(|candidate| candidate.failure.is_some() && !candidate.rules.list().is_empty())
    }
}
