//! Tests of how many robots are on a node.

use std::fmt;

use crate::arithmetic::Relation;
use crate::model::{Counts, Light};

/// What a number of robots is compared with.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Bound {
    /// This many.
    Robots(u32),
    /// Half of all robots on the ring.
    Half,
    /// Half of all robots, and so many more, or fewer. It is not 0.
    HalfPlus(i32),
}

/// `light` is `None` for robots of any color.
#[derive(Debug, Clone, Copy)]
pub(crate) struct CountTest {
    pub light: Option<Light>,
    pub relation: Relation,
    pub bound: Bound,
}

impl fmt::Display for Bound {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Robots(robots) => write!(f, "{robots}"),
            Self::Half => f.write_str("half"),
            Self::HalfPlus(offset) => write!(f, "half{offset:+}"),
        }
    }
}

impl CountTest {
    pub fn holds(self, counts: Counts, robots: u32) -> bool {
        let count: u64 = self.light.map_or(counts.iter().map(|&count| u64::from(count)).sum(), |light| {
            counts[usize::from(light)].into()
        });
        let order = match self.bound {
            Bound::Robots(bound) => count.cmp(&bound.into()),
            Bound::Half => (2 * count).cmp(&robots.into()),
            Bound::HalfPlus(offset) => (2 * count as i64).cmp(&(i64::from(robots) + 2 * i64::from(offset))),
        };
        self.relation.holds(order)
    }
}
