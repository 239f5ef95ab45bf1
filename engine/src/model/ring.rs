//! A ring of towers.

use smallvec::SmallVec;

use super::{Color, ColorSet};
use crate::limits::{self, LimitError};

/// A way round the ring, as an onlooker names it. The robots share no such names.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
pub enum Direction {
    /// Toward higher node numbers.
    Clockwise,
    /// Toward lower node numbers.
    Counterclockwise,
}

impl Direction {
    /// The other way round.
    pub fn opposite(self) -> Self {
        match self {
            Self::Clockwise => Self::Counterclockwise,
            Self::Counterclockwise => Self::Clockwise,
        }
    }

    /// The neighbor of `node` in this direction on a ring of `nodes` nodes.
    pub fn neighbor(self, node: usize, nodes: usize) -> usize {
        match self {
            Self::Clockwise if node + 1 == nodes => 0,
            Self::Clockwise => node + 1,
            Self::Counterclockwise if node == 0 => nodes - 1,
            Self::Counterclockwise => node - 1,
        }
    }
}

/// The robots on one node, counted by color. It may be empty.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
pub struct Tower(SmallVec<[(Color, u32); 2]>);

impl Tower {
    /// A tower of `count` robots of one color.
    pub fn of(color: Color, count: usize) -> Self {
        let mut tower = Self::default();
        tower.set(color, count);
        tower
    }

    /// The number of robots of `color`.
    pub fn count(&self, color: Color) -> usize {
        self.groups().find(|group| group.0 == color).map_or(0, |group| group.1)
    }

    /// Sets the number of robots of `color`.
    pub fn set(&mut self, color: Color, count: usize) {
        self.0.retain(|group| group.0 != color);
        if count > 0 {
            let place = self.0.partition_point(|group| group.0 < color);
            self.0.insert(place, (color, count.try_into().unwrap_or(u32::MAX)));
        }
    }

    /// Adds `count` robots of `color`.
    pub fn add(&mut self, color: Color, count: usize) {
        self.set(color, self.count(color).saturating_add(count));
    }

    /// Each color present, in order, with its number of robots.
    pub fn groups(&self) -> impl Iterator<Item = (Color, usize)> + '_ {
        self.0.iter().map(|&(color, count)| (color, count as usize))
    }

    /// The number of robots.
    pub fn height(&self) -> usize {
        self.groups().map(|group| group.1).sum()
    }

    /// Whether the node is empty.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The colors present.
    pub fn colors(&self) -> ColorSet {
        self.groups().map(|group| group.0).collect()
    }
}

impl FromIterator<(Color, usize)> for Tower {
    fn from_iter<I: IntoIterator<Item = (Color, usize)>>(groups: I) -> Self {
        let mut tower = Self::default();
        groups.into_iter().for_each(|(color, count)| tower.add(color, count));
        tower
    }
}

/// Robots on a ring of nodes. It parses from ring text, and displays as ring text.
///
/// Nodes are numbered clockwise from 0. Robots are numbered from 0, by node and then by color.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
pub struct Ring {
    towers: Vec<Tower>,
}

impl Ring {
    /// A ring with one tower for each node, if it is within the [`limits`].
    pub fn new(towers: Vec<Tower>) -> Result<Self, LimitError> {
        let ring = Self { towers };
        let robots = ring.groups().map(|group| group.2 as u128).sum();
        check_size(ring.nodes() as u128, robots)?;
        LimitError::check("colors", ring.colors().len() as u128, 0..=limits::COLORS)?;
        Ok(ring)
    }

    /// A ring made from the robots of another, which therefore keeps its limits.
    pub(crate) fn of_robots(nodes: usize, robots: impl Iterator<Item = (usize, Color)>) -> Self {
        let mut towers = vec![Tower::default(); nodes];
        robots.for_each(|(node, color)| towers[node].add(color, 1));
        Self { towers }
    }

    /// The towers, by node.
    pub fn towers(&self) -> &[Tower] {
        &self.towers
    }

    /// N, the number of nodes.
    pub fn nodes(&self) -> usize {
        self.towers.len()
    }

    /// The number of robots.
    pub fn robots(&self) -> usize {
        self.towers.iter().map(Tower::height).sum()
    }

    /// Every color on the ring.
    pub fn colors(&self) -> ColorSet {
        self.groups().map(|group| group.1).collect()
    }

    /// Node, color and count of each set of equal robots, in the order of robot numbers.
    pub fn groups(&self) -> impl Iterator<Item = (usize, Color, usize)> + '_ {
        let towers = self.towers.iter().enumerate();
        towers.flat_map(|(node, tower)| tower.groups().map(move |(color, n)| (node, color, n)))
    }

    /// The same ring with no more than `height` robots of each color on each node.
    pub(crate) fn capped(&self, height: usize) -> Self {
        self.with_heights(|count| count.min(height))
    }

    pub(crate) fn with_heights(&self, height: impl Fn(usize) -> usize) -> Self {
        let robots =
            self.groups().flat_map(|(node, color, count)| std::iter::repeat_n((node, color), height(count)));
        Self::of_robots(self.nodes(), robots)
    }
}

pub(super) fn check_size(nodes: u128, robots: u128) -> Result<(), LimitError> {
    LimitError::check("nodes", nodes, limits::MIN_NODES..=limits::NODES)?;
    LimitError::check("robots", robots, 0..=limits::ROBOTS)
}
