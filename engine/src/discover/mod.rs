//! Searches for algorithms: finds one and proves it, or shows that there is none.
//!
//! The method is counterexample-guided inductive synthesis (CEGIS). An algorithm is a table from views to
//! actions. A SAT solver proposes a table, a model checker looks for a start on which it fails, and each
//! failure becomes clauses that exclude every table which fails in the same way. The loop ends when a table is
//! proved for the whole class or the given starts, or when the clauses are unsatisfiable. They are then a [`Certificate`].

// The loop: `worker` runs it, `synthesizer` proposes a `table`, `verifier` finds `failures` or a `proof`, and
// `learned_clauses` keeps what the failures show. `portfolio` runs two workers side by side, and
// `tuning` has all numbers that steer them and the steps below.
mod failures;
mod hopeless;
mod learned_clauses;
mod portfolio;
mod proof;
mod question;
mod sat;
mod start;
mod synthesizer;
mod table;
mod tuning;
mod verifier;
mod worker;

// From a proved table to rule text: `guards` writes rows as rules, `cover` merges them, `simplify` shortens
// the result, and `repair` writes it as a small change to given rules, which `tidy` clears up.
mod cover;
mod guards;
mod repair;
mod simplify;
mod tidy;

// From unsatisfiable clauses to a certificate, and from that to a tree of `cases`.
mod case_search;
mod cases;
mod certificate;
mod claims;
mod unsat_core;

// One answer rests on an argument, and needs no search.
mod lopsided;

pub use cases::{Branch, Cases, Ending};
pub use certificate::{Certificate, Flaw};
pub use lopsided::lopsided_failure;
use proof::Prover;
pub use question::{Actors, BoundedSet, Eyesight, Moves, Question, QuestionError, Scope};
use tuning::TUNING;
use worker::{Conclusion, FailedTable, Worker};

use crate::classes::Class;
use crate::every_range::is_near_sighted;
use crate::limits;
use crate::model::{Color, Ring};
use crate::rules::{Algorithm, Rules};
use crate::text::TextError;
use crate::verify::{Budget, Counterexample, Undecided};

/// Rules that are not proved.
#[derive(Debug, Clone)]
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Candidate {
    /// The rules.
    pub rules: Rules,
    /// A run in which they fail, if one is known.
    pub failure: Option<Counterexample>,
}

/// Whether there is an algorithm.
#[derive(Debug, Clone)]
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
pub enum Discovery {
    /// These rules, as printed, have been proved for the whole class, or verified on each given start.
    Found(Rules),
    /// No algorithm of the scope exists, as the certificate shows.
    None(Certificate),
    /// It is not known. The candidate is the best that was met.
    Undecided(Undecided, Option<Candidate>),
}

/// A discovery, and what it took.
#[derive(Debug, Clone)]
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Outcome {
    /// The answer.
    pub discovery: Discovery,
    /// The starts that the answer needed.
    pub starts: Vec<Ring>,
    /// The tables that were tried on the way to it.
    pub proposals: usize,
}

impl Outcome {
    fn without_search(discovery: Discovery) -> Self {
        Self { discovery, starts: Vec::new(), proposals: 0 }
    }
}

/// How far a search has come.
#[non_exhaustive]
pub struct SearchProgress {
    /// The tables that have been tried, on all threads.
    pub proposals: usize,
    /// The number of starts on which some table has failed.
    pub starts: usize,
    latest: FailedTable,
}

/// The former name of [`SearchProgress`].
#[deprecated(note = "use `SearchProgress`")]
pub type Glance = SearchProgress;

impl SearchProgress {
    /// The table that has just been tried, and how it fails.
    pub fn latest(&self) -> Option<Candidate> {
        self.latest.candidate(1)
    }
}

/// Searches on two threads, if the budget allows that. Several times a second, `watch` is told how far the search has come.
///
/// The error is for a question that fails its [check](Question::check), or for rules to start from that do not fit its range.
pub fn discover(
    question: &Question,
    budget: &Budget,
    watch: &(dyn Fn(&SearchProgress) + Sync),
) -> Result<Outcome, TextError> {
    let scope = question.scope;
    question.check().map_err(|error| TextError::new("", 0..0, error))?;
    if let Some(why) = Undecided::of_any_height(scope.model) {
        return Ok(Outcome::without_search(Discovery::Undecided(why, None)));
    }
    let starting_point = StartingPoint::of(question)?;
    // At φ = 1 a span has no holes, so each of these is its own mirror image, and is left out.
    if question.starts.is_empty() && scope.class == Class::EvenEven && scope.phi == 1 {
        return Ok(Outcome::without_search(Discovery::Undecided(Undecided::EmptyClass, None)));
    }
    if let Some(rules) = repair_by_one_edit(&starting_point, question, budget) {
        return Ok(Outcome {
            starts: question.starts.clone(),
            ..Outcome::without_search(Discovery::Found(rules))
        });
    }

    let portfolio::Finish { mut worker, conclusion } =
        portfolio::run(question, &starting_point, budget, watch);
    let mut starts = question.starts.clone();
    if starts.is_empty() {
        starts.extend(
            worker.verifier.hard_starts().filter_map(|start| start.ring(scope.phi, &starting_point.colors)),
        );
    }
    let discovery = match conclusion {
        Ok(Conclusion::Proved(rules)) => {
            readable_rules(rules, &mut worker, &starting_point, question, budget)
        }
        Ok(Conclusion::Refuted) => {
            let claims = unsat_core::needed_claims(&worker.learned, &worker.table, budget);
            let certificate = Certificate::new(question, claims);
            starts = certificate.starts();
            checked(certificate, budget)
        }
        Ok(Conclusion::Unprovable(why)) => Discovery::Undecided(why, worker.unproved_candidate()),
        Err(why) => Discovery::Undecided(why, worker.best_failing_candidate()),
    };
    Ok(Outcome { discovery, starts, proposals: worker.proposals })
}

/// The colors of a search, and the algorithm that it stays close to.
struct StartingPoint {
    colors: Vec<Color>,
    /// The rules of [`Question::from`], with any further colors of the scope.
    algorithm: Option<Algorithm>,
}

impl StartingPoint {
    fn of(question: &Question) -> Result<Self, TextError> {
        let colors = question.colors();
        let Some(given) = question.rules_to_follow() else { return Ok(Self { colors, algorithm: None }) };
        let mut rules = given.clone();
        for &color in colors.iter().skip(given.colors().len()) {
            rules = rules.with_color(color)?;
        }
        Ok(Self { colors, algorithm: Some(Algorithm::new(rules, question.scope.phi)?) })
    }

    /// The given rules, unless they count robots or have more colors than the scope, and must be written anew.
    fn rules_to_edit(&self) -> Option<&Rules> {
        let rules = self.algorithm.as_ref()?.rules();
        if rules.colors() == self.colors && !rules.count_robots() { Some(rules) } else { None }
    }
}

/// Most broken rules are one edit away from working ones, and trying each edit is quicker than a search.
fn repair_by_one_edit(starting_point: &StartingPoint, question: &Question, budget: &Budget) -> Option<Rules> {
    let scope = question.scope;
    let prover = Prover { scope, starts: &question.starts };
    // The given rules may depend on the whole view, and would then be outside a scope of near sight.
    if scope.hides_part_of_the_view() {
        return None;
    }
    let rules = repair::by_one_edit(starting_point.rules_to_edit()?, prover, budget)?;
    prover.proves(&rules, budget).then_some(rules)
}

/// Turns the `proved` rules, which may have one for each row of the worker's table, into text that a person can read. The
/// text is proved again as it stands, so a fault in the shortening cannot give a wrong answer.
fn readable_rules(
    proved: Rules,
    worker: &mut Worker,
    starting_point: &StartingPoint,
    question: &Question,
    budget: &Budget,
) -> Discovery {
    let prover = Prover { scope: worker.table.scope, starts: &question.starts };
    let mut repaired = None;
    if let Some(given) = starting_point.rules_to_edit()
        && let Some(rules) = repair::from_table(given, &mut worker.table, prover, question.seed, budget)
        // A repair keeps the user's guards, which may see further than the question allows.
        && (!question.scope.hides_part_of_the_view() || is_near_sighted(&rules, budget))
        && prover.proves(&rules, budget)
    {
        // The user's own text is worth a few more rules, but not a repair that buries it.
        if tidy::new_rules(&rules, given).len() <= TUNING.small_repair.max(given.list().len() / 2) {
            return Discovery::Found(rules);
        }
        repaired = Some(rules);
    }
    let shortened = simplify::shortened(proved.clone(), prover, question.seed, budget);
    let afresh = shortened.or((proved.list().len() <= limits::RULES).then_some(proved));
    let is_shorter =
        |rules: &&Rules| repaired.as_ref().is_none_or(|repaired| rules.list().len() < repaired.list().len());
    if let Some(rules) = afresh.as_ref().filter(is_shorter)
        && prover.proves(rules, budget)
    {
        return Discovery::Found(rules.clone());
    }
    if let Some(rules) = repaired {
        return Discovery::Found(rules);
    }
    let why = budget.check_time().err().unwrap_or(Undecided::Unconfirmed);
    let candidate = afresh.map(|rules| Candidate { rules, failure: None });
    Discovery::Undecided(why, candidate.or_else(|| worker.unproved_candidate()))
}

/// The answer is "none" only if the independent checker agrees.
fn checked(certificate: Certificate, budget: &Budget) -> Discovery {
    match certificate.check(budget) {
        Ok(()) => Discovery::None(certificate),
        Err(Flaw::Undecided(why)) => Discovery::Undecided(why, None),
        Err(_) => Discovery::Undecided(Undecided::Unconfirmed, None),
    }
}
