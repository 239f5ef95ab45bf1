//! Sets of starts, as they are written. [`classes`](crate::classes) lists their members.

mod condition;
mod facts;
mod read;
mod ring_pattern;

use std::fmt;
use std::sync::Arc;

pub(crate) use condition::{Condition, Quantity};
pub(crate) use facts::{Facts, Values};
pub(crate) use read::read;
pub(crate) use ring_pattern::RingPattern;

use crate::model::{Color, Ring};

/// A set of starts, such as `M odd`, `any shape, R = 3` or `"GW.^k"`. It parses from that text, and prints as it.
///
/// ```
/// use ringlight_engine::classes::{Class, StartSet};
///
/// let set: StartSet = "not (m even and o even)".parse()?;
/// assert_eq!(set.to_string(), "not (M even and O even)");
/// assert_eq!(set.class(), Some(Class::EitherOdd));
/// # Ok::<(), ringlight_engine::TextError>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct StartSet(pub(crate) Arc<Definition>);

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Definition {
    pub shape: Shape,
    pub has_any_colors: bool,
    /// It always holds for a list.
    pub condition: Condition,
    pub patterns: Vec<RingPattern>,
}

/// What the starts of a set look like, before its condition picks among them.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Shape {
    /// One group between two borders, on two nodes or more. The size of such a start is its span M.
    Span,
    /// Any ring with a robot on it. The size of such a start is its number N of nodes.
    Any,
    /// The rings that the set lists. Their size is N too.
    Listed,
}

impl StartSet {
    /// Just these rings. `None` if there is none, or if one has no robot.
    pub fn of_rings(rings: &[Ring]) -> Option<Self> {
        Vec::from_iter(rings.iter().map(|ring| format!("\"{ring}\""))).join(", ").parse().ok()
    }

    /// What its starts look like.
    pub fn shape(&self) -> Shape {
        self.0.shape
    }

    /// Whether each robot may have any color of the algorithm, and not only the initial one.
    pub fn has_any_colors(&self) -> bool {
        self.0.has_any_colors
    }

    /// The conditions that a start must all meet, each as text. For a list they are its rings, in quotes.
    pub fn parts(&self) -> Vec<String> {
        let conditions = self.0.condition.conjuncts().iter().map(Condition::as_conjunct);
        conditions.chain(self.0.patterns.iter().map(ToString::to_string)).collect()
    }

    /// Its condition as a clause, such as "M is odd and R ≤ 4". It is empty if there is no condition.
    pub fn condition_in_words(&self) -> String {
        self.0.condition.in_words()
    }

    /// Whether it may have a start, and not the same with higher or lower towers.
    pub fn depends_on_heights(&self) -> bool {
        let of_heights = [Quantity::Robots, Quantity::Tower, Quantity::CenterHole];
        self.0.shape == Shape::Listed
            || self.0.has_any_colors
            || of_heights.into_iter().any(|quantity| self.0.condition.mentions(quantity))
    }

    /// A color that a listed ring has, and that is not among `colors`.
    pub fn color_outside(&self, colors: &[Color]) -> Option<Color> {
        self.0.patterns.iter().flat_map(|pattern| pattern.colors.iter()).find(|color| !colors.contains(color))
    }

    /// The least bound on the nodes at which each entry of a list has a start. `None` for another shape.
    pub fn size_for_each_entry(&self) -> Option<usize> {
        self.0.patterns.iter().map(RingPattern::least_size).max()
    }

    /// Whether a start may have `color`, which is not the initial one.
    pub(crate) fn may_have(&self, color: Color) -> bool {
        self.has_any_colors() || self.0.patterns.iter().any(|pattern| pattern.colors.contains(color))
    }

    /// The most nodes of a start, if the set is a list without `k`.
    pub fn largest_size(&self) -> Option<usize> {
        let sizes: Option<Vec<usize>> = self.0.patterns.iter().map(RingPattern::only_size).collect();
        sizes?.into_iter().max()
    }
}

impl fmt::Display for StartSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Definition { shape, has_any_colors, condition, patterns } = &*self.0;
        let mut parts = Vec::from_iter(patterns.iter().map(ToString::to_string));
        if *shape == Shape::Any {
            parts.push("any shape".into());
        }
        if *has_any_colors {
            parts.push("any colors".into());
        }
        if parts.is_empty() || !condition.conjuncts().is_empty() {
            parts.push(condition.to_string());
        }
        f.write_str(&parts.join(", "))
    }
}
