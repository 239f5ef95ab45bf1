//! Proofs for a whole class, as the search needs them.

use std::collections::BTreeSet;

use super::table::Table;
use super::{Actors, Scope};
use crate::classes::{Class, Family, prove};
use crate::rules::{Algorithm, Rules};
use crate::verify::ends::TwoEnds;
use crate::verify::{Answer, Budget, Undecided};

/// Rules whose proof needs more states than this nearly always fail.
pub(super) const QUICK_STATES: usize = 60_000;

/// An attempt at a proof that gives up at the first doubt, and does not look for a concrete failure.
pub(super) struct QuickProof {
    pub holds: bool,
    search: Option<TwoEnds>,
}

impl QuickProof {
    /// If only borders may act in `scope`, the caller must know that this is so of `rules`. It is not checked
    /// here, because that would take longer than the proof.
    pub fn of(rules: &Rules, scope: Scope, budget: &Budget) -> Self {
        let not_attempted = Self { holds: false, search: None };
        let Ok(algorithm) = Algorithm::new(rules.clone(), scope.phi) else { return not_attempted };
        if scope.class == Class::EvenEven {
            return not_attempted;
        }
        if scope.actors != Actors::Borders && TwoEnds::check(&algorithm).is_err() {
            return not_attempted;
        }
        let mut search = TwoEnds::of_class(&algorithm, scope.model, |m, o| scope.class.contains(m, o));
        Self { holds: search.resume(budget).is_ok(), search: Some(search) }
    }

    pub fn states(&self) -> usize {
        self.search.as_ref().map_or(0, TwoEnds::states)
    }

    /// Gives each view that the proof has met a row in `table`, and returns the indices of those views.
    pub fn add_views_to(&self, table: &mut Table) -> BTreeSet<usize> {
        self.search.iter().flat_map(TwoEnds::sights).map(|sight| table.add_view(sight)).collect()
    }
}

/// What `prove` says of `rules`.
pub(super) fn answer(rules: &Rules, scope: Scope, budget: &Budget) -> Answer {
    if scope.class == Class::EvenEven {
        return Answer::Undecided(Undecided::MirroredStarts);
    }
    match Family::new(scope.class, Some(rules.clone()), scope.phi) {
        Ok(family) => prove(&family.in_model(scope.model), budget).answer,
        Err(_) => Answer::Undecided(Undecided::IntricateGuards),
    }
}

pub(super) fn is_proved(rules: &Rules, scope: Scope, budget: &Budget) -> bool {
    answer(rules, scope, budget) == Answer::Gathers
}
