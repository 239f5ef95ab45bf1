//! The prover, as the search needs it.

use std::collections::BTreeSet;

use super::table::Table;
use super::{Actors, Scope};

use crate::classes::{Class, Family, prove_in};
use crate::rules::{Algorithm, Rules};
use crate::verify::ends::TwoEnds;
use crate::verify::{Answer, Budget, Undecided};

/// Rules that need more states than this are mostly wild ones that fail.
pub(super) const QUICK_STATES: usize = 60_000;

/// A proof that does not look for a concrete failure.
pub(super) struct Quick {
    pub holds: bool,
    ends: Option<TwoEnds>,
}

impl Quick {
    /// If `scope` is for borders, the rules must be too.
    pub fn of(rules: &Rules, scope: Scope, budget: &Budget) -> Self {
        let is_provable = |algorithm: &Algorithm| {
            scope.class != Class::EvenEven
                && (scope.actors == Actors::Borders || TwoEnds::check(algorithm).is_ok())
        };
        let algorithm = Algorithm::new(rules.clone(), scope.phi).ok().filter(is_provable);
        let mut ends = algorithm
            .map(|algorithm| TwoEnds::of_class(&algorithm, scope.model, |m, o| scope.class.contains(m, o)));
        Self { holds: ends.as_mut().is_some_and(|ends| ends.resume(budget).is_ok()), ends }
    }

    pub fn states(&self) -> usize {
        self.ends.as_ref().map_or(0, TwoEnds::states)
    }

    /// Gives the views that it has met their rows in `table`.
    pub fn views(&self, table: &mut Table) -> BTreeSet<usize> {
        self.ends.iter().flat_map(TwoEnds::sights).map(|sight| table.meet(sight)).collect()
    }
}

/// What `prove` says.
pub(super) fn verdict(rules: &Rules, scope: Scope, budget: &Budget) -> Answer {
    match Family::new(scope.class, Some(rules.clone()), scope.phi) {
        _ if scope.class == Class::EvenEven => Answer::Undecided(Undecided::MirroredStarts),
        Ok(family) => prove_in(scope.model, &family, budget).answer,
        Err(_) => Answer::Undecided(Undecided::IntricateGuards),
    }
}
