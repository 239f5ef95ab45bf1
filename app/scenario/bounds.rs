//! How far a sweep goes in a set of starts.

use engine::classes::Heights;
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
    /// `None` is any height.
    pub fn max_tower(self) -> Option<usize> {
        if let Heights::UpTo(height) = self.heights { Some(height) } else { None }
    }
}
