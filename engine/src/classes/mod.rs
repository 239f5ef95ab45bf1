//! Sets of starts: a sweep over the small ones, and a proof for all.

mod backtracking;
mod members;
mod membership;
mod prove;
mod sampling;
pub(crate) mod starts;
mod sweep;

pub use members::Members;
pub use prove::prove;
#[allow(deprecated)]
pub use prove::prove_in;
pub use sweep::{Heights, Sweep, SweptStart, Totals};

use crate::Setup;
use crate::checks::Checks;
use crate::limits::LimitError;
use crate::model::{Color, Model, Ring, Tower};
use crate::rules::{Algorithm, Builtin, Rules};
pub use crate::start_set::{Shape, StartSet};
use crate::text::TextError;

/// Spans in the initial color, by the parities of M and of the number O of occupied nodes. Each is a [`StartSet`] too.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Class {
    /// M is odd.
    MOdd,
    /// O is odd.
    OOdd,
    /// M is even and O is odd.
    MEvenOOdd,

    /// M and O are even.
    EvenEven,
    /// Any parities.
    All,
    /// M or O is odd.
    EitherOdd,
}

impl Class {
    /// Whether starts with these quantities belong to the class.
    pub fn contains(self, m: usize, o: usize) -> bool {
        let m_odd = m % 2 == 1;
        let o_odd = o % 2 == 1;
        match self {
            Self::MOdd => m_odd,
            Self::OOdd => o_odd,
            Self::MEvenOOdd => !m_odd && o_odd,
            Self::EvenEven => !m_odd && !o_odd,
            Self::All => true,
            Self::EitherOdd => m_odd || o_odd,
        }
    }

    /// A seeded random start of this class, with robots of `color`, on a ring of `nodes` nodes.
    /// `None` if no such start fits.
    pub fn random_start(self, nodes: usize, phi: usize, color: Color, seed: u64) -> Option<Ring> {
        StartSet::from(self).random_start(nodes, phi, &[color], Model::default(), seed)
    }
}

/// A set of starts, and the rules to try on it at one range φ.
#[derive(Debug, Clone)]
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
pub struct Family {
    starts: StartSet,
    /// One algorithm for all starts, or one for an even M and one for an odd M.
    algorithms: Vec<Algorithm>,
    model: Model,
}

impl Family {
    /// Without `rules`, each start gets the built-in algorithm that [`Builtin::for_span`] picks.
    pub fn new(class: Class, rules: Option<Rules>, phi: usize) -> Result<Self, TextError> {
        Self::of_set(class.into(), rules, phi)
    }

    /// Like [`new`](Self::new), for any set. The rules must have each color of a ring that it lists.
    pub fn of_set(starts: StartSet, rules: Option<Rules>, phi: usize) -> Result<Self, TextError> {
        let by_parity = || [2, 3].map(|m| Builtin::for_span(Some(m)).rules()).to_vec();
        let rules = rules.map_or_else(by_parity, |rules| vec![rules]);
        let algorithms =
            rules.into_iter().map(|rules| Algorithm::new(rules, phi)).collect::<Result<_, _>>()?;
        let family = Self { starts, algorithms, model: Model::default() };
        if let Some(color) = family.starts.color_outside(family.colors()) {
            return Err(TextError::new(
                "",
                0..0,
                format!("a start of the set has the color {color}, which the rules lack"),
            ));
        }
        Ok(family)
    }

    /// The same family in another model than the paper's, which is ASYNC gathering without crashes.
    pub fn in_model(self, model: Model) -> Self {
        Self { model, ..self }
    }

    /// Its starts.
    pub fn starts(&self) -> &StartSet {
        &self.starts
    }

    /// The narrowest class that has its starts, or [`Class::All`] if none has.
    pub fn class(&self) -> Class {
        self.starts.parities().map_or(Class::All, |parities| parities.class_around())
    }

    /// Whether `ring` is one of its starts, in its model.
    pub fn contains(&self, ring: &Ring) -> bool {
        self.starts.contains(ring, self.phi(), self.model(self.model), self.colors()[0])
    }

    /// The colors that each of its algorithms has.
    fn colors(&self) -> &[Color] {
        self.algorithms[self.algorithms.len() - 1].rules().colors()
    }

    fn members(&self, model: Model, max_size: usize, max_tower: usize) -> Result<Members, LimitError> {
        Members::new(self.starts.clone(), self.phi(), self.colors(), model, max_size, max_tower)
    }

    /// The visibility range.
    pub fn phi(&self) -> usize {
        self.algorithms[0].phi()
    }

    /// `model`, with counts if the rules count.
    pub fn model(&self, model: Model) -> Model {
        Model { counts: self.algorithms.iter().any(Algorithm::counts), ..model }
    }

    fn algorithm_index(&self, m: usize) -> usize {
        m % self.algorithms.len()
    }

    /// The start whose span has these heights, followed by φ + 1 empty nodes.
    fn setup(&self, span: &[usize], model: Model) -> Option<Setup> {
        self.setup_on(ring_of(&[span, &vec![0; self.phi() + 1]].concat(), self.colors()[0]).ok()?, model)
    }

    fn setup_on(&self, ring: Ring, model: Model) -> Option<Setup> {
        let algorithm = &self.algorithms[self.algorithm_index(self.span_of(&ring))];
        Some(Setup::new(ring, algorithm.clone(), model.timing).ok()?.in_model(model))
    }

    /// The M of one of its starts, or 0 if that has no span.
    fn span_of(&self, ring: &Ring) -> usize {
        if self.starts.shape() == Shape::Span {
            return ring.nodes() - self.phi() - 1;
        }
        Checks::in_model(ring, self.phi(), self.model).m().unwrap_or(0)
    }
}

pub(crate) fn ring_of(heights: &[usize], color: Color) -> Result<Ring, LimitError> {
    Ring::new(heights.iter().map(|&height| Tower::of(color, height)).collect())
}
