//! Evidence that no algorithm exists, and its checker. The checker uses none of the search's code.

mod check;
mod text;

use super::{Scope, start_ring};
use crate::model::{Color, Direction, Light, Ring};
use crate::verify::local::Local;
use crate::verify::{Budget, Undecided};

/// One robot is activated.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Deed {
    /// Its place in the list of robots.
    pub robot: usize,
    /// At a Look, the light and the move that it decides on. Its own light and no move is doing nothing.
    pub decision: Option<(Light, Option<Direction>)>,
    /// With a decision, it crashes in place of that move. Without one, at once.
    pub crashes: bool,
}

impl Deed {
    pub fn between(robot: usize, from: Local, to: Local, never_made: Option<Direction>) -> Self {
        if to.has_crashed() {
            return Self {
                robot,
                decision: (to.light() != from.light()).then_some((to.light(), never_made)),
                crashes: true,
            };
        }
        let hop = (from.node() != to.node()).then(|| {
            if to.node() > from.node() { Direction::Clockwise } else { Direction::Counterclockwise }
        });
        Self {
            robot,
            decision: from.is_idle().then_some((to.target(), to.direction().or(hop))),
            crashes: false,
        }
    }
}

/// What justifies one clause.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) enum Claim {
    /// The span with these heights is reachable.
    Start(Vec<usize>),
    /// If these robots are reachable, and decide so, then what the step makes of them is reachable.
    Step(Vec<Local>, Vec<Deed>),
    /// These idle robots are not reachable, or one of them acts.
    Stuck(Vec<Local>),
    /// These robots are not reachable, or do not decide as in this fair cycle.
    Cycle(Vec<Local>, Vec<Vec<Deed>>),
    /// These idle robots are not reachable, as their groups cannot see each other.
    Split(Vec<Local>),
    /// These idle robots are not reachable, as they are mirrored about an edge.
    Mirrored(Vec<Local>),
}

impl Claim {
    pub fn bytes(&self) -> usize {
        match self {
            Self::Step(robots, deeds) => size_of_val(&robots[..]) + size_of_val(&deeds[..]),
            Self::Cycle(_, steps) => steps.iter().map(|deeds| 64 + size_of_val(&deeds[..])).sum(),
            _ => 0,
        }
    }
}

/// Claims that together rule out every algorithm of a [`Scope`]. It parses from text, and prints as text.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Certificate {
    scope: Scope,
    /// Each with its line in the text.
    claims: Vec<(usize, Claim)>,
}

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
    pub(super) fn new(scope: Scope, claims: Vec<Claim>) -> Self {
        Self { scope, claims: (text::FIRST_CLAIM_LINE..).zip(claims).collect() }
    }

    /// Which algorithms it rules out, and for which class.
    pub fn scope(&self) -> Scope {
        self.scope
    }

    /// Each algorithm fails on at least one of these.
    pub fn starts(&self) -> Vec<Ring> {
        let ring = |(_, claim): &(usize, Claim)| match claim {
            Claim::Start(span) => start_ring(span, self.scope.phi, Color::WHITE),
            _ => None,
        };
        self.claims.iter().filter_map(ring).collect()
    }

    /// The number of claims, each of which is one clause.
    pub fn clauses(&self) -> usize {
        self.claims.len()
    }

    /// Replays each claim with the simulator's phases, and then shows their clauses unsatisfiable.
    pub fn check(&self, budget: &Budget) -> Result<(), Flaw> {
        match check::Formula::of(self, budget)?.is_satisfiable(budget).map_err(Flaw::Undecided)? {
            true => Err(Flaw::Satisfiable),
            false => Ok(()),
        }
    }

    /// Replays each claim, and gives the clauses for another solver to refute.
    pub fn to_dimacs(&self, budget: &Budget) -> Result<String, Flaw> {
        check::Formula::of(self, budget).map(|formula| formula.dimacs())
    }
}
