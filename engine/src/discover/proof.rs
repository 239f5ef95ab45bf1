//! Proofs of rule text, for a whole class or for given starts, as the search needs them.

use std::collections::BTreeSet;

use super::table::Table;
use super::{Actors, Moves, Scope};
use crate::Setup;
use crate::classes::{Class, Family, prove};
use crate::model::{Ring, Sight};
use crate::rules::{Algorithm, Rules};
use crate::verify::ends::TwoEnds;
use crate::verify::search::{Finding, Search};
use crate::verify::systems::{Counted, RingState};
use crate::verify::{Answer, Budget, Towers, Undecided, verify};

/// What rules must be proved for.
#[derive(Clone, Copy)]
pub(super) struct Prover<'a> {
    pub scope: Scope,
    /// The given starts. If there are none, it is the scope's class.
    pub starts: &'a [Ring],
}

/// An attempt at a proof that gives up at the first doubt, and does not look for a concrete failure.
#[derive(Default)]
pub(super) struct QuickProof {
    pub holds: bool,
    of_class: Option<TwoEnds>,
    of_given_starts: Vec<Search<Counted>>,
}

impl Prover<'_> {
    pub fn of_class(scope: Scope) -> Self {
        Self { scope, starts: &[] }
    }

    /// If only borders may act in a class, the caller must know that this is so of `rules`. It is not checked
    /// here, because that could take longer than the proof.
    pub fn quick(self, rules: &Rules, budget: &Budget) -> QuickProof {
        let Ok(algorithm) = Algorithm::new(rules.clone(), self.scope.phi) else {
            return QuickProof::default();
        };
        if !self.starts.is_empty() {
            return self.quick_for_given_starts(&algorithm, budget);
        }
        let may_touch_the_middle =
            self.scope.actors != Actors::Borders && TwoEnds::check(&algorithm, budget).is_err();
        if self.scope.class == Class::EvenEven || may_touch_the_middle {
            return QuickProof::default();
        }
        let mut search =
            TwoEnds::of_class(&algorithm, self.scope.model, |m, o| self.scope.class.contains(m, o));
        QuickProof { holds: search.resume(budget).is_ok(), of_class: Some(search), ..QuickProof::default() }
    }

    fn quick_for_given_starts(self, algorithm: &Algorithm, budget: &Budget) -> QuickProof {
        let mut proof = QuickProof::default();
        for ring in self.starts {
            let Some(setup) = self.setup(ring, algorithm) else { return proof };
            let mut search = Search::new(Counted::of(&setup)).with_root(&RingState::start(&setup));
            let left = budget.without(proof.of_given_starts.iter().map(Search::memory).sum());
            let finding = search.resume(&left);
            proof.of_given_starts.push(search);
            if !matches!(finding, Ok(Finding::Gathers)) {
                return proof;
            }
        }
        let is_in_scope = proof.sights().all(|sight| self.allows(algorithm, sight));
        QuickProof { holds: is_in_scope, ..proof }
    }

    /// Whether the scope allows what `algorithm` does on one view.
    fn allows(self, algorithm: &Algorithm, sight: Sight) -> bool {
        let Some(action) = algorithm.decide_on(sight).and_then(|decision| decision.action()) else {
            return true;
        };
        let is_cautious = action.motion.options().iter().flatten().all(|&way| sight.sees_robots(way));
        (is_cautious || self.scope.moves == Moves::Any)
            && (sight.is_border() || self.scope.actors == Actors::Everyone)
    }

    fn setup(self, ring: &Ring, algorithm: &Algorithm) -> Option<Setup> {
        let model = self.scope.model;
        Some(Setup::new(ring.clone(), algorithm.clone(), model.timing).ok()?.in_model(model))
    }

    /// What `prove` says of `rules`, or what `verify` says of the first given start that they may not gather.
    pub fn answer(self, rules: &Rules, budget: &Budget) -> Answer {
        let unusable = Answer::Undecided(Undecided::Unconfirmed);
        let Scope { phi, class, model, .. } = self.scope;
        if self.starts.is_empty() {
            if class == Class::EvenEven {
                return Answer::Undecided(Undecided::MirroredStarts);
            }
            let Ok(family) = Family::new(class, Some(rules.clone()), phi) else { return unusable };
            return prove(&family.in_model(model), budget).answer;
        }
        let Ok(algorithm) = Algorithm::new(rules.clone(), phi) else { return unusable };
        for ring in self.starts {
            let Some(setup) = self.setup(ring, &algorithm) else { return unusable };
            let answer = verify(&setup, Towers::Given, budget).answer;
            if answer != Answer::Gathers {
                return answer;
            }
        }
        Answer::Gathers
    }

    /// Unlike [`quick`](Self::quick), it does not ask whether the rules are in the scope.
    pub fn proves(self, rules: &Rules, budget: &Budget) -> bool {
        self.answer(rules, budget) == Answer::Gathers
    }
}

impl QuickProof {
    pub fn states(&self) -> usize {
        let of_given_starts: usize = self.of_given_starts.iter().map(|search| search.graph.len()).sum();
        self.of_class.as_ref().map_or(0, TwoEnds::states) + of_given_starts
    }

    /// The views that it has met.
    pub fn sights(&self) -> impl Iterator<Item = Sight<'_>> {
        let of_given_starts =
            self.of_given_starts.iter().flat_map(|search| search.system.rulebook.policy.views.sights());
        self.of_class.iter().flat_map(TwoEnds::sights).chain(of_given_starts)
    }

    /// Gives each view that the proof has met a row in `table`, and returns the indices of those views.
    pub fn add_views_to(&self, table: &mut Table) -> BTreeSet<usize> {
        self.sights().map(|sight| table.add_view(sight)).collect()
    }
}
