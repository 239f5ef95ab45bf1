//! Tests of how many robots are on a node.

use std::fmt;

use crate::model::{Counts, Light};

/// How a number of robots compares with a [`Bound`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Relation {
    /// `<`
    Less,
    /// `≤`
    AtMost,
    /// `=`
    Equal,
    /// `≥`
    AtLeast,
    /// `>`
    More,
}

/// What a number of robots is compared with.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Bound {
    /// This many.
    Robots(u32),
    /// Half of all robots on the ring.
    Half,
}

/// `light` is `None` for robots of any color.
#[derive(Debug, Clone, Copy)]
pub(crate) struct CountTest {
    pub light: Option<Light>,
    pub relation: Relation,
    pub bound: Bound,
}

impl Relation {
    /// Each with its spellings, those that begin with another one first.
    pub(super) const ALL: [(Self, &[&str]); 5] = [
        (Self::AtMost, &["≤", "<="]),
        (Self::AtLeast, &["≥", ">="]),
        (Self::Less, &["<"]),
        (Self::More, &[">"]),
        (Self::Equal, &["="]),
    ];

    /// Whether it holds below, at and above the bound.
    pub(crate) fn outcomes(self) -> [bool; 3] {
        [
            matches!(self, Self::Less | Self::AtMost),
            matches!(self, Self::AtMost | Self::Equal | Self::AtLeast),
            matches!(self, Self::AtLeast | Self::More),
        ]
    }
}

impl fmt::Display for Relation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(Self::ALL.iter().find(|known| known.0 == *self).map_or("", |known| known.1[0]))
    }
}

impl fmt::Display for Bound {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Robots(robots) => write!(f, "{robots}"),
            Self::Half => f.write_str("half"),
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
        };
        self.relation.outcomes()[(order as isize + 1) as usize]
    }
}
