//! Searches for algorithms: finds one and proves it, or shows that there is none.
//!
//! A SAT solver proposes a table from views to actions. The table is run on a few starts, and each
//! failure becomes clauses. Once those starts pass, the prover accepts the table or names another start.

mod certificate;
mod examiner;
mod guards;
mod lessons;
mod merge;
mod patch;
mod polish;
mod proof;
mod proposer;
mod question;
mod seeker;
mod table;
mod trial;
mod trim;

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::time::{Duration, Instant};

pub use certificate::{Certificate, Flaw};

pub use question::{Actors, Eyesight, Question, Scope};
use seeker::{Attempt, End, Seeker};

use crate::classes::{Family, ring_of};
use crate::model::{Color, Ring};
use crate::random::Random;
use crate::rules::{Algorithm, Rules};
use crate::text::TextError;
use crate::verify::{Answer, Budget, Counterexample, Towers, Undecided, verify};

/// The answer must not depend on the machine, so neither does the number of threads.
const SEEKERS: usize = 2;
const BETWEEN_GLANCES: Duration = Duration::from_millis(250);

/// Rules that are not proved.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Candidate {
    /// The rules.
    pub rules: Rules,
    /// A run in which they fail, if one is known.
    pub failure: Option<Counterexample>,
}

/// Whether there is an algorithm.
#[derive(Debug, Clone)]
pub enum Discovery {
    /// These rules, as printed, have been proved for the whole class.
    Found(Rules),
    /// There is none.
    None(Certificate),
    /// It is not known. The candidate is the best that was met.
    Undecided(Undecided, Option<Candidate>),
}

/// A discovery, and what it took.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Outcome {
    /// The answer.
    pub discovery: Discovery,
    /// The starts that the answer needed.
    pub starts: Vec<Ring>,
    /// The tables that were tried on the way to it.
    pub proposals: usize,
}

/// How a search stands.
#[non_exhaustive]
pub struct Glance {
    /// The tables that have been tried, on all threads.
    pub proposals: usize,
    /// The number of starts in use.
    pub starts: usize,
    latest: Attempt,
}

impl Glance {
    /// The table that has just been tried, and how it fails.
    pub fn latest(&self) -> Option<Candidate> {
        self.latest.candidate(1)
    }
}

impl Attempt {
    fn candidate(&self, tries: usize) -> Option<Candidate> {
        let (scope, rules) = (self.table.scope, unproved(&self.table, &self.examiner, tries)?);
        let setup = Family::new(scope.class, Some(rules.clone()), scope.phi)
            .ok()?
            .setup(&self.fails_on, scope.model)?;
        let failure = match verify(&setup, Towers::Given, &Budget::default().capped(200_000)).answer {
            Answer::Fails(example) => Some(example),
            _ => None,
        };
        Some(Candidate { rules, failure })
    }
}

fn unproved(table: &table::Table, examiner: &examiner::Examiner, tries: usize) -> Option<Rules> {
    let guards = polish::merged(table, &examiner.views(), tries, &mut Random::new(0));
    guards::text(&guards, table.scope, &examiner.colors).ok()
}

fn start_ring(span: &[usize], phi: usize, color: Color) -> Option<Ring> {
    ring_of(&[span, &vec![0; phi + 1]].concat(), color).ok()
}

/// Searches on two threads. Several times a second, `watch` is told how it stands.
///
/// The error is for a scope outside the limits, or rules to start from that do not fit its range.
pub fn discover(
    question: &Question,
    budget: &Budget,
    watch: &(dyn Fn(&Glance) + Sync),
) -> Result<Outcome, TextError> {
    let scope = question.scope;
    scope.check().map_err(|limit| TextError::new("", 0..0, limit))?;
    if let Some(why) = Undecided::of_any_height(scope.model) {
        return Ok(Outcome { discovery: Discovery::Undecided(why, None), starts: Vec::new(), proposals: 0 });
    }
    let colors = question::palette(question.from.as_ref().map_or(&[], Rules::colors), scope.colors);
    let widened = |rules: &Rules| {
        colors
            .iter()
            .skip(rules.colors().len())
            .try_fold(rules.clone(), |rules, &color| rules.with_color(color))
    };
    let base = question.from.as_ref().map(|rules| Algorithm::new(widened(rules)?, scope.phi)).transpose()?;
    let own =
        base.as_ref().map(Algorithm::rules).filter(|rules| rules.colors() == colors && !rules.count_robots());
    let may_keep_sight = scope.sight == Eyesight::Full || scope.phi == 1;
    let retouched = own.filter(|_| may_keep_sight).and_then(|own| patch::retouch(own, scope, budget));
    if let Some(rules) = retouched.filter(|rules| proof::verdict(rules, scope, budget) == Answer::Gathers) {
        return Ok(Outcome { discovery: Discovery::Found(rules), starts: Vec::new(), proposals: 0 });
    }
    let (mut seeker, end) = race(question, base.as_ref(), &colors, budget, watch);
    let mut starts: Vec<Ring> =
        seeker.examiner.spans_in_use().filter_map(|span| start_ring(span, scope.phi, colors[0])).collect();
    let discovery = match end {
        Ok(End::Proved(long)) => {
            let is_accepted = |rules: &Rules| proof::verdict(rules, scope, budget) == Answer::Gathers;
            let repaired = own
                .and_then(|own| patch::repaired(own, &mut seeker.table, question.seed, budget))
                .filter(is_accepted);
            let short = repaired
                .or_else(|| polish::shortened(long.clone(), seeker.table.scope, question.seed, budget));
            match short.unwrap_or(long) {
                rules if is_accepted(&rules) => Discovery::Found(rules),
                rules => Discovery::Undecided(
                    budget.check_time().err().unwrap_or(Undecided::Unconfirmed),
                    Some(Candidate { rules, failure: None }),
                ),
            }
        }
        Ok(End::Refuted) => {
            let certificate = Certificate::new(scope, trim::claims(&seeker.lessons, &seeker.table, budget));
            starts = certificate.starts();
            match certificate.check(budget) {
                Ok(()) => Discovery::None(certificate),
                Err(Flaw::Undecided(why)) => Discovery::Undecided(why, None),
                Err(_) => Discovery::Undecided(Undecided::Unconfirmed, None),
            }
        }
        Ok(End::Unprovable(why)) => Discovery::Undecided(
            why,
            unproved(&seeker.table, &seeker.examiner, 20).map(|rules| Candidate { rules, failure: None }),
        ),
        Err(why) => {
            // This table is known to fail, so it is not offered without the run that shows it.
            let best = seeker.best.as_ref().and_then(|best| best.candidate(5));
            Discovery::Undecided(why, best.filter(|best| best.failure.is_some()))
        }
    };
    Ok(Outcome { discovery, starts, proposals: seeker.proposals })
}

/// The seeker that comes to an end with the least work wins, whichever is first by the clock.
fn race<'a>(
    question: &'a Question,
    base: Option<&Algorithm>,
    colors: &[Color],
    budget: &Budget,
    watch: &(dyn Fn(&Glance) + Sync),
) -> (Seeker<'a>, Result<End, Undecided>) {
    let (least_work, proposals) = (Arc::new(AtomicU64::new(u64::MAX)), AtomicUsize::new(0));
    let seek = |index: usize| {
        let share = Budget { max_bytes: budget.max_bytes / SEEKERS, ..budget.clone() };
        let (mut seeker, mut glanced) =
            (Seeker::new(question, base.cloned(), colors.to_vec(), index, share), Instant::now());
        let end = seeker.run(&least_work, &mut |seeker| {
            let proposals = proposals.fetch_add(1, Relaxed) + 1;
            if index == 0 && glanced.elapsed() >= BETWEEN_GLANCES {
                watch(&Glance { proposals, starts: seeker.examiner.in_use, latest: seeker.attempt() });
                glanced = Instant::now();
            }
        });
        if end.is_ok() {
            least_work.fetch_min(seeker.work, Relaxed);
        }
        (seeker, end)
    };
    let (first, second) = std::thread::scope(|threads| {
        let second = threads.spawn(|| seek(1));
        (seek(0), second.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    });

    let rank = |(seeker, end): &(Seeker, Result<End, Undecided>)| match end {
        Ok(_) => (false, seeker.work),
        Err(_) => (true, u64::MAX - seeker.best.as_ref().map_or(0, |best| best.passed as u64)),
    };
    if rank(&second) < rank(&first) { second } else { first }
}
