//! Evidence that no algorithm exists.
//!
//! The format and the checker are in the crate `ringlight-certificate`, which cannot reach the search or the
//! verifier. This file only translates between that crate's types and the engine's.

use std::cell::Cell;
use std::fmt;
use std::str::FromStr;

use checker::{Claim, Formula, Rejection, ShouldStop, Track};

use super::case_search::{self, NoCases};
use super::cases::Cases;
use super::start;
use super::{Actors, Eyesight, Moves, Question, Scope};
use crate::classes::Class;
use crate::model::{Model, Ring, Timing};
use crate::text::TextError;
use crate::verify::{Budget, Undecided};

/// Claims that together rule out every algorithm of a [`Scope`]. It parses from text, and prints as text.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Certificate(checker::Certificate);

/// Why a certificate is not accepted.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Flaw {
    /// A claim is not true.
    #[error("the claim on line {line} is not justified: {reason}")]
    Unjustified {
        /// The line, counted from 1.
        line: usize,
        /// What is wrong with it.
        reason: &'static str,
    },
    /// Every claim is true, and some algorithm escapes them all.
    #[error("every claim is justified, but together they do not rule out every algorithm")]
    Satisfiable,
    /// The check reached a limit. The certificate may be sound.
    #[error(transparent)]
    Undecided(Undecided),
}

impl Certificate {
    pub(super) fn new(question: &Question, claims: Vec<(Track, Claim)>) -> Self {
        Self(checker::Certificate::new(to_checker(question), claims))
    }

    /// Which algorithms it rules out, and for which class. For given starts the class is [`Class::All`].
    pub fn scope(&self) -> Scope {
        from_checker(self.0.scope)
    }

    /// Whether it speaks of its [starts](Self::starts) alone, each on its own ring, and not of a class.
    pub fn is_for_given_starts(&self) -> bool {
        self.0.scope.starts == checker::Starts::Given
    }

    /// Each algorithm fails on at least one of these.
    pub fn starts(&self) -> Vec<Ring> {
        self.0.claims.iter().filter_map(|claim| start::listed_by(claim, self.0.scope)).collect()
    }

    /// The number of claims, each of which is one clause.
    pub fn clauses(&self) -> usize {
        self.0.claims.len()
    }

    /// Replays each claim, and then shows that their clauses are unsatisfiable.
    pub fn check(&self, budget: &Budget) -> Result<(), Flaw> {
        within(budget, |should_stop| Formula::of(&self.0, should_stop)?.refute(should_stop))
    }

    /// Replays each claim, and gives the clauses for another solver to refute. Comments say what each variable means.
    pub fn to_dimacs(&self, budget: &Budget) -> Result<String, Flaw> {
        within(budget, |should_stop| Ok(Formula::of(&self.0, should_stop)?.to_dimacs()))
    }

    /// Replays each claim, and gives them as a tree of cases. `None` if no tree is found that is small enough to read.
    pub fn cases(&self, budget: &Budget) -> Result<Option<Cases>, Flaw> {
        let formula = within(budget, |should_stop| Formula::of(&self.0, should_stop))?;
        match case_search::cases(&self.0, &formula, budget) {
            Ok(cases) => Ok(Some(cases)),
            Err(NoCases::TooLarge) => Ok(None),
            Err(NoCases::Satisfiable) => Err(Flaw::Satisfiable),
            Err(NoCases::Limit(limit)) => Err(Flaw::Undecided(limit)),
        }
    }
}

impl fmt::Display for Certificate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl FromStr for Certificate {
    type Err = TextError;

    fn from_str(text: &str) -> Result<Self, TextError> {
        match text.parse::<checker::Certificate>() {
            Ok(certificate) => Ok(Self(certificate)),
            Err(error) => Err(TextError::new(text, error.span, error.message)),
        }
    }
}

/// Runs the checker, and stops it at a limit of `budget`.
fn within<T>(budget: &Budget, check: impl FnOnce(ShouldStop) -> Result<T, Rejection>) -> Result<T, Flaw> {
    let limit_reached = Cell::new(None);
    let should_stop = |bytes| {
        if let Err(limit) = budget.check(bytes) {
            limit_reached.set(Some(limit));
        }
        limit_reached.get().is_some()
    };
    check(&should_stop).map_err(|rejection| match rejection {
        Rejection::Unjustified { line, reason } => Flaw::Unjustified { line, reason },
        Rejection::InvalidScope => Flaw::Unjustified { line: 2, reason: "the scope is outside the limits" },
        Rejection::Satisfiable => Flaw::Satisfiable,
        Rejection::Stopped => Flaw::Undecided(limit_reached.get().unwrap_or(Undecided::Inconclusive)),
    })
}

fn to_checker(question: &Question) -> checker::Scope {
    let scope = question.scope;
    let mut letters = checker::USUAL_LETTERS;
    let mut starts = checker::Starts::Class(match scope.class {
        Class::MOdd => checker::Class::MOdd,
        Class::OOdd => checker::Class::OOdd,
        Class::MEvenOOdd => checker::Class::MEvenOOdd,
        Class::EitherOdd => checker::Class::EitherOdd,
        Class::EvenEven => checker::Class::EvenEven,
        Class::All => checker::Class::All,
    });
    if !question.starts.is_empty() {
        starts = checker::Starts::Given;
        for (letter, color) in letters.iter_mut().zip(question.colors()) {
            *letter = color.letter();
        }
    }
    checker::Scope {
        phi: scope.phi,
        colors: scope.colors,
        letters,
        starts,
        moves: match scope.moves {
            Moves::Cautious => checker::Moves::Cautious,
            Moves::Any => checker::Moves::Any,
        },
        timing: match scope.model.timing {
            Timing::Fsync => checker::Timing::Fsync,
            // No search is made under the sequential timing.
            Timing::Ssync | Timing::Sequential => checker::Timing::Ssync,
            Timing::Async => checker::Timing::Async,
        },
        crashes: scope.model.crashes,
        actors: match scope.actors {
            Actors::Borders => checker::Actors::Borders,
            Actors::Everyone => checker::Actors::Everyone,
        },
        sight: match scope.sight {
            Eyesight::Near => checker::Eyesight::Near,
            Eyesight::Full => checker::Eyesight::Full,
        },
    }
}

fn from_checker(scope: checker::Scope) -> Scope {
    let timing = match scope.timing {
        checker::Timing::Fsync => Timing::Fsync,
        checker::Timing::Ssync => Timing::Ssync,
        checker::Timing::Async => Timing::Async,
    };
    Scope {
        phi: scope.phi,
        colors: scope.colors,
        class: match scope.starts {
            checker::Starts::Class(checker::Class::MOdd) => Class::MOdd,
            checker::Starts::Class(checker::Class::OOdd) => Class::OOdd,
            checker::Starts::Class(checker::Class::MEvenOOdd) => Class::MEvenOOdd,
            checker::Starts::Class(checker::Class::EitherOdd) => Class::EitherOdd,
            checker::Starts::Class(checker::Class::EvenEven) => Class::EvenEven,
            checker::Starts::Class(checker::Class::All) | checker::Starts::Given => Class::All,
        },
        moves: match scope.moves {
            checker::Moves::Cautious => Moves::Cautious,
            checker::Moves::Any => Moves::Any,
        },
        model: Model { crashes: scope.crashes, ..timing.into() },
        actors: match scope.actors {
            checker::Actors::Borders => Actors::Borders,
            checker::Actors::Everyone => Actors::Everyone,
        },
        sight: match scope.sight {
            checker::Eyesight::Near => Eyesight::Near,
            checker::Eyesight::Full => Eyesight::Full,
        },
    }
}
