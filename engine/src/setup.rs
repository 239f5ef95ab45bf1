//! A start, an algorithm and a model that fit together.

use std::sync::Arc;

use crate::model::{Color, Light, Model, Ring, Timing};
use crate::rules::Algorithm;

/// Why a start and an algorithm do not go together.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SetupError {
    /// The ring is empty.
    #[error("the ring has no robot")]
    NoRobots,
    /// A robot has a color that the rules do not declare.
    #[error("node {node} has a robot of color {color}, which the algorithm lacks")]
    UnknownColor {
        /// The first node with that color.
        node: usize,
        /// The color.
        color: Color,
    },
}

/// A start, an algorithm and a model that fit together: all that a run or a search needs.
#[derive(Debug, Clone)]
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
pub struct Setup {
    ring: Arc<Ring>,
    algorithm: Algorithm,
    model: Model,
}

impl Setup {
    /// Checks that the ring has robots, and that the algorithm knows their colors.
    pub fn new(ring: Ring, algorithm: Algorithm, timing: Timing) -> Result<Self, SetupError> {
        if ring.robots() == 0 {
            return Err(SetupError::NoRobots);
        }
        let unknown = ring.groups().find(|group| algorithm.palette().light(group.1).is_none());
        match unknown {
            Some((node, color, _)) => Err(SetupError::UnknownColor { node, color }),
            None => {
                Ok(Self { ring: Arc::new(ring), algorithm, model: Model::default() }.in_model(timing.into()))
            }
        }
    }

    /// The start.
    pub fn ring(&self) -> &Ring {
        &self.ring
    }

    /// The rules, bound to a range φ.
    pub fn algorithm(&self) -> &Algorithm {
        &self.algorithm
    }

    /// The timing.
    pub fn timing(&self) -> Timing {
        self.model.timing
    }

    /// The model.
    pub fn model(&self) -> Model {
        self.model
    }

    /// The same start and algorithm in another model.
    pub fn in_model(self, model: Model) -> Self {
        Self { model: Model { counts: self.algorithm.counts(), ..model }, ..self }
    }

    /// The same setup on a ring that differs only in the heights of its towers.
    pub(crate) fn with_towers(&self, ring: Ring) -> Self {
        Self { ring: Arc::new(ring), ..self.clone() }
    }

    /// Node, light and count of each set of equal robots, in the order of robot numbers.
    pub(crate) fn groups(&self) -> impl Iterator<Item = (usize, Light, usize)> + '_ {
        let palette = self.algorithm.palette();
        self.ring.groups().filter_map(|(node, color, n)| Some((node, palette.light(color)?, n)))
    }
}
