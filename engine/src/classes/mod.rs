//! Whole classes of starts: a sweep over the small ones, and a proof for all.
//!
//! Every start here has two borders, is connected, and has all robots in the initial color.

mod prove;
pub(crate) mod starts;
mod sweep;

pub use prove::prove;
#[allow(deprecated)]
pub use prove::prove_in;
pub use sweep::{Heights, Sweep, SweptStart, Totals};

use crate::Setup;
use crate::limits::LimitError;
use crate::model::{Color, Model, Ring, Tower};
use crate::random::Random;
use crate::rules::{Algorithm, Builtin, Rules};
use crate::text::TextError;

/// Starts, by the parities of the span M and of the number O of occupied nodes.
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
        const TRIES: usize = 200;
        let mut random = Random::new(seed);
        let longest = nodes.checked_sub(phi).filter(|&longest| longest >= 2)?;
        (0..TRIES).find_map(|_| {
            let m = 2 + random.below(longest - 1).max(random.below(longest - 1));
            let mut heights = vec![0; nodes];
            let mut node = 0;
            while heights[m - 1] == 0 {
                heights[node] = if random.below(4) == 0 { 2 } else { 1 };
                node = (node + 1 + random.below(phi)).min(m - 1);
            }
            let o = heights.iter().filter(|&&height| height > 0).count();
            self.contains(m, o).then(|| ring_of(&heights, color).ok())?
        })
    }
}

/// A class of starts, and the rules to try on it at one range φ.
#[derive(Debug, Clone)]
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
pub struct Family {
    class: Class,
    /// One algorithm for all starts, or one for an even M and one for an odd M.
    algorithms: Vec<Algorithm>,
    model: Model,
}

impl Family {
    /// Without `rules`, each start gets the built-in algorithm that [`Builtin::for_span`] picks.
    pub fn new(class: Class, rules: Option<Rules>, phi: usize) -> Result<Self, TextError> {
        let by_parity = || [2, 3].map(|m| Builtin::for_span(Some(m)).rules()).to_vec();
        let rules = rules.map_or_else(by_parity, |rules| vec![rules]);
        let algorithms =
            rules.into_iter().map(|rules| Algorithm::new(rules, phi)).collect::<Result<_, _>>()?;
        Ok(Self { class, algorithms, model: Model::default() })
    }

    /// The same family in another model than the paper's, which is ASYNC gathering without crashes.
    pub fn in_model(self, model: Model) -> Self {
        Self { model, ..self }
    }

    /// The class.
    pub fn class(&self) -> Class {
        self.class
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
    pub(crate) fn setup(&self, span: &[usize], model: Model) -> Option<Setup> {
        let algorithm = &self.algorithms[self.algorithm_index(span.len())];
        let ring = ring_of(&[span, &vec![0; self.phi() + 1]].concat(), algorithm.rules().colors()[0]).ok()?;
        Some(Setup::new(ring, algorithm.clone(), model.timing).ok()?.in_model(model))
    }
}

pub(crate) fn ring_of(heights: &[usize], color: Color) -> Result<Ring, LimitError> {
    Ring::new(heights.iter().map(|&height| Tower::of(color, height)).collect())
}
