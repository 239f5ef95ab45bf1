//! Searches for algorithms: finds one and proves it, or shows that there is none.
//!
//! The method is counterexample-guided inductive synthesis (CEGIS). An algorithm is a table from views to
//! actions. A SAT solver proposes a table, a model checker looks for a start on which it fails, and each
//! failure becomes clauses that exclude every table which fails in the same way. The loop ends when a table is
//! proved for the whole class, or when the clauses are unsatisfiable. They are then a [`Certificate`].

// The loop: `worker` runs it, `synthesizer` proposes a `table`, `verifier` finds `failures` or a `proof`, and
// `learned_clauses` keeps what the failures show. `portfolio` runs two workers side by side.
mod failures;
mod learned_clauses;
mod portfolio;
mod proof;
mod question;
mod sat;
mod synthesizer;
mod table;
mod verifier;
mod worker;

// From a proved table to rule text: `guards` writes rows as rules, `cover` merges them, `simplify` shortens
// the result, and `repair` writes it as a small change to given rules.
mod cover;
mod guards;
mod repair;
mod simplify;

// From unsatisfiable clauses to a certificate, and from that to a tree of `cases`.
mod case_search;
mod cases;
mod certificate;
mod claims;
mod unsat_core;

pub use cases::{Branch, Cases, Ending};
pub use certificate::{Certificate, Flaw};
pub use question::{Actors, Eyesight, Question, Scope};
use worker::{Conclusion, FailedTable, Worker};

use crate::classes::ring_of;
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
    /// These rules, as printed, have been proved for the whole class.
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
/// The error is for a scope outside the limits, or rules to start from that do not fit its range.
pub fn discover(
    question: &Question,
    budget: &Budget,
    watch: &(dyn Fn(&SearchProgress) + Sync),
) -> Result<Outcome, TextError> {
    let scope = question.scope;
    scope.check().map_err(|limit| TextError::new("", 0..0, limit))?;
    if let Some(why) = Undecided::of_any_height(scope.model) {
        return Ok(Outcome::without_search(Discovery::Undecided(why, None)));
    }
    let starting_point = StartingPoint::of(question)?;
    if let Some(rules) = repair_by_one_edit(&starting_point, scope, budget) {
        return Ok(Outcome::without_search(Discovery::Found(rules)));
    }

    let portfolio::Finish { mut worker, conclusion } =
        portfolio::run(question, &starting_point, budget, watch);
    let initial_color = starting_point.colors[0];
    let mut starts: Vec<Ring> =
        worker.verifier.hard_starts().filter_map(|span| start_ring(span, scope.phi, initial_color)).collect();
    let discovery = match conclusion {
        Ok(Conclusion::Proved(rules)) => {
            readable_rules(rules, &mut worker, &starting_point, question, budget)
        }
        Ok(Conclusion::Refuted) => {
            let claims = unsat_core::needed_claims(&worker.learned, &worker.table, budget);
            let certificate = Certificate::new(scope, claims);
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
        let Some(given) = &question.from else {
            return Ok(Self { colors: question::palette(&[], question.scope.colors), algorithm: None });
        };
        let colors = question::palette(given.colors(), question.scope.colors);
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
fn repair_by_one_edit(starting_point: &StartingPoint, scope: Scope, budget: &Budget) -> Option<Rules> {
    // The given rules may depend on the whole view, and would then be outside a scope of near sight.
    if scope.sight == Eyesight::Near && scope.phi > 1 {
        return None;
    }
    let rules = repair::by_one_edit(starting_point.rules_to_edit()?, scope, budget)?;
    proof::is_proved(&rules, scope, budget).then_some(rules)
}

/// Turns the `proved` rules, one for each row of the worker's table, into text that a person can read. The
/// text is proved again as it stands, so a fault in the shortening cannot give a wrong answer.
fn readable_rules(
    proved: Rules,
    worker: &mut Worker,
    starting_point: &StartingPoint,
    question: &Question,
    budget: &Budget,
) -> Discovery {
    if let Some(given) = starting_point.rules_to_edit()
        && let Some(repaired) = repair::from_table(given, &mut worker.table, question.seed, budget)
        && proof::is_proved(&repaired, question.scope, budget)
    {
        return Discovery::Found(repaired);
    }
    let rules =
        simplify::shortened(proved.clone(), worker.table.scope, question.seed, budget).unwrap_or(proved);
    if proof::is_proved(&rules, question.scope, budget) {
        return Discovery::Found(rules);
    }
    let why = budget.check_time().err().unwrap_or(Undecided::Unconfirmed);
    Discovery::Undecided(why, Some(Candidate { rules, failure: None }))
}

/// The answer is "none" only if the independent checker agrees.
fn checked(certificate: Certificate, budget: &Budget) -> Discovery {
    match certificate.check(budget) {
        Ok(()) => Discovery::None(certificate),
        Err(Flaw::Undecided(why)) => Discovery::Undecided(why, None),
        Err(_) => Discovery::Undecided(Undecided::Unconfirmed, None),
    }
}

/// The ring that has these tower heights, followed by a hole of φ + 1 nodes.
fn start_ring(span: &[usize], phi: usize, color: Color) -> Option<Ring> {
    ring_of(&[span, &vec![0; phi + 1]].concat(), color).ok()
}
