//! One thread's search: propose a table, examine it, learn from its failures.

use std::sync::Arc;
use std::sync::atomic::AtomicU64;

use super::examiner::{Examiner, Grade};
use super::lessons::Lessons;
use super::proposer::Proposer;
use super::table::Table;
use super::{Actors, Eyesight, Question, Scope};
use crate::classes::starts::Span;
use crate::model::Color;
use crate::rules::{Algorithm, Rules};
use crate::sat::Meter;
use crate::verify::{Budget, Undecided};

/// The work of a conflict in the solver is taken as that of this many states.
const STATES_PER_CONFLICT: usize = 50;

/// For each thread, the proposals after which it forgets its concessions.
const PATIENCE: [usize; super::SEEKERS] = [50, 400];

pub(super) enum End {
    /// With a rule for each row that acts.
    Proved(Rules),
    Unprovable(Undecided),
    /// The lessons leave no table.
    Refuted,
}

/// A table that has failed.
#[derive(Clone)]
pub(super) struct Attempt {
    pub table: Table,
    pub examiner: Examiner,
    /// The number of starts that it passed first.
    pub passed: usize,
    pub fails_on: Span,
}

pub(super) struct Seeker<'a> {
    question: &'a Question,
    /// Tells the threads apart.
    index: usize,
    budget: Budget,
    pub table: Table,
    pub examiner: Examiner,
    pub lessons: Lessons,
    pub proposals: usize,
    pub work: u64,
    pub best: Option<Attempt>,
}

impl<'a> Seeker<'a> {
    pub fn new(
        question: &'a Question,
        base: Option<Algorithm>,
        colors: Vec<Color>,
        index: usize,
        budget: Budget,
    ) -> Self {
        let (table, examiner) =
            (Table::new(question.scope, base), Examiner::new(question.scope, colors, &[]));
        Self {
            question,
            index,
            budget,
            table,
            examiner,
            lessons: Lessons::default(),
            proposals: 0,
            work: 0,
            best: None,
        }
    }

    fn scopes(&self) -> Vec<Scope> {
        let whole = self.question.scope;
        let near = Scope { sight: if whole.phi > 1 { Eyesight::Near } else { whole.sight }, ..whole };
        let mut scopes = vec![Scope { actors: Actors::Borders, ..near }, near, whole];
        scopes.dedup();
        if self.question.begins_simple { scopes } else { vec![whole] }
    }

    /// Goes on until its `work` passes `most_work`. `observe` is called after each failure.
    pub fn run(
        &mut self,
        most_work: &Arc<AtomicU64>,
        observe: &mut dyn FnMut(&Self),
    ) -> Result<End, Undecided> {
        for scope in self.scopes() {
            let starts: Vec<Span> = self.examiner.spans_in_use().cloned().collect();
            self.table = Table::new(scope, self.table.base.take());
            self.examiner = Examiner::new(scope, std::mem::take(&mut self.examiner.colors), &starts);
            self.lessons = Lessons::default();
            let is_simplest =
                scope.actors == Actors::Borders && (scope.sight == Eyesight::Near || scope.phi == 1);
            // Outlines are soon searched, if at all. The other thread does not wait for them.
            let tries_outlines = is_simplest && self.index == 0;
            for by_outline in [true, false].into_iter().skip(usize::from(!tries_outlines)) {
                match self.search(by_outline, most_work, observe)? {
                    End::Refuted => {}
                    other => return Ok(other),
                }
            }
        }
        Ok(End::Refuted)
    }

    fn search(
        &mut self,
        by_outline: bool,
        most_work: &Arc<AtomicU64>,
        observe: &mut dyn FnMut(&Self),
    ) -> Result<End, Undecided> {
        let seed = self.question.seed.wrapping_mul(2).wrapping_add(self.index as u64);
        let mut proposer = Proposer::new(
            Meter::new(&self.budget, most_work.clone()),
            seed,
            PATIENCE[self.index],
            by_outline,
        );
        proposer.encoding.sat.meter().work = self.work;

        loop {
            let has_table = proposer.propose(&mut self.table, &self.lessons)?;
            let meter = proposer.encoding.sat.meter();
            self.work = meter.work;
            if !has_table {
                return Ok(End::Refuted);
            }
            self.proposals += 1;
            let grade = self.examiner.grade(&mut self.table, &self.budget.without(self.lessons.bytes))?;
            meter.work += (std::mem::take(&mut self.examiner.states) / STATES_PER_CONFLICT) as u64 + 3;
            self.work = meter.work;
            meter.check(self.lessons.bytes)?;
            let failures = match grade {
                Grade::Fails(failures) => failures,
                Grade::Proved(rules) => return Ok(End::Proved(rules)),
                Grade::Unprovable(why) => return Ok(End::Unprovable(why)),
            };
            if self.best.as_ref().is_none_or(|best| best.passed < self.examiner.last_failure.1) {
                self.best = Some(self.attempt());
            }
            observe(self);
            self.lessons.add_start(&self.examiner.last_failure.0);
            self.lessons.learn(failures, &mut self.table);
        }
    }

    /// The table that has just failed.
    pub fn attempt(&self) -> Attempt {
        let (fails_on, passed) = self.examiner.last_failure.clone();
        let mut examiner = self.examiner.clone();
        examiner.also_met = self.table.asked.clone();
        Attempt { table: self.table.clone(), examiner, passed, fails_on }
    }
}
