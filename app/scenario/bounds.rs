//! How far a sweep goes in a set of starts.

use engine::classes::{Heights, Shape, StartSet};
use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Bounds {
    /// The largest M for a set of spans, and else the largest N.
    pub max_size: usize,
    pub heights: Heights,
}

impl Default for Bounds {
    fn default() -> Self {
        Self { max_size: 7, heights: Heights::UpTo(2) }
    }
}

impl Bounds {
    /// The most that a scenario can hold.
    pub const LARGEST_SIZE: usize = engine::limits::NODES;
    pub const TALLEST_TOWER: usize = 8;

    /// `None` is any height.
    pub fn max_tower(self) -> Option<usize> {
        if let Heights::UpTo(height) = self.heights { Some(height) } else { None }
    }
}

/// The bounds that the user has chosen for the map. They are saved, so that whoever opens the scenario sees the same result.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct ChosenBounds {
    /// The size of a span says nothing of that of a ring.
    pub are_of_spans: bool,
    pub bounds: Bounds,
}

impl ChosenBounds {
    pub fn new(starts: &StartSet, bounds: Bounds) -> Self {
        Self { are_of_spans: starts.shape() == Shape::Span, bounds }
    }

    /// `None` if they were chosen for another kind of set.
    pub fn of(self, starts: &StartSet) -> Option<Bounds> {
        (self == Self::new(starts, self.bounds)).then_some(self.bounds)
    }
}
