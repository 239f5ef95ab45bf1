//! What a robot sees, and what it decides.

use super::{Color, ColorSet, Direction, Light, Lights, Tower};

/// What a robot sees at a Look.
#[derive(Debug, Clone, PartialEq, Eq)]
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
pub struct View {
    /// The robot's own color.
    pub own: Color,
    /// The 2φ+1 nodes in clockwise order, with the robot's own in the middle.
    pub nodes: Vec<ColorSet>,
}

/// What a robot sees if its rules count.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct CountedView {
    /// The robot's own color.
    pub own: Color,
    /// The 2φ+1 nodes in clockwise order, with the robot's own in the middle.
    pub nodes: Vec<Tower>,
    /// The number of robots on the whole ring.
    pub robots: usize,
}

impl CountedView {
    /// The view of a robot of color `own`, on a ring with `robots` robots.
    pub fn new(own: Color, nodes: Vec<Tower>, robots: usize) -> Self {
        Self { own, nodes, robots }
    }

    /// What a robot that cannot count sees of it.
    pub fn colors(&self) -> View {
        View { own: self.own, nodes: self.nodes.iter().map(Tower::colors).collect() }
    }
}

/// One robot of each color that shows, and no others on the ring.
impl From<&View> for CountedView {
    fn from(view: &View) -> Self {
        let tower = |colors: &ColorSet| colors.iter().map(|color| (color, 1)).collect();
        Self::new(
            view.own,
            view.nodes.iter().map(tower).collect(),
            view.nodes.iter().map(|colors| colors.len()).sum(),
        )
    }
}

/// The move that a rule asks for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
pub enum Motion {
    /// No move.
    Stay,
    /// One hop in a direction that the view fixes.
    Toward(Direction),
    /// One hop in a direction that the adversary picks.
    Either,
}

impl Motion {
    /// The move of a rule whose guard `matches` as written, mirrored, or both. `None` if neither.
    pub(crate) fn when_matched(self, matches: [bool; 2]) -> Option<Self> {
        match (matches, self) {
            ([false, false], _) => None,
            ([true, true], Self::Toward(_)) => Some(Self::Either),
            ([false, true], Self::Toward(written)) => Some(Self::Toward(written.opposite())),
            (_, written) => Some(written),
        }
    }

    /// The directions that the robot may take. `None` stands for staying.
    pub(crate) fn options(self) -> &'static [Option<Direction>] {
        const BOTH: &[Option<Direction>] = &[Some(Direction::Clockwise), Some(Direction::Counterclockwise)];
        match self {
            Self::Stay => &[None],
            Self::Toward(Direction::Clockwise) => &BOTH[..1],
            Self::Toward(Direction::Counterclockwise) => &BOTH[1..],
            Self::Either => BOTH,
        }
    }
}

/// What the rules tell a robot to do on a view.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Decision {
    /// The index of the deciding rule.
    pub rule: usize,
    /// The color after Compute.
    pub color: Color,
    /// The move.
    pub motion: Motion,
    /// Whether anything changes. If not, the robot is disabled.
    pub acts: bool,
    pub(crate) light: Light,
}

impl Decision {
    /// `None` if the robot is disabled.
    pub(crate) fn action(self) -> Option<Action> {
        self.acts.then_some(Action { light: self.light, motion: self.motion })
    }
}

/// A decision that changes something, whichever rule it comes from.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Action {
    pub light: Light,
    pub motion: Motion,
}

/// A [`View`] in the palette of a rule set.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Sight<'a> {
    pub own: Light,
    pub nodes: &'a [Lights],
    /// It is there for rules that count.
    pub census: Option<Census<'a>>,
}

/// The robots on one node, by light.
pub(crate) type Counts = [u32; crate::limits::COLORS];

#[derive(Clone, Copy, PartialEq, Hash)]
pub(crate) struct Census<'a> {
    pub nodes: &'a [Counts],
    /// On the whole ring.
    pub robots: u32,
}

impl<'a> Sight<'a> {
    pub fn new(own: Light, nodes: &'a [Lights]) -> Self {
        Self { own, nodes, census: None }
    }

    /// Without a census, one for each light that shows.
    pub fn counts(self, node: usize) -> Counts {
        self.census.map_or_else(
            || std::array::from_fn(|light| u32::from(self.nodes[node] >> light & 1)),
            |census| census.nodes[node],
        )
    }

    pub fn sees_robots(self, direction: Direction) -> bool {
        let phi = self.nodes.len() / 2;
        let side = match direction {
            Direction::Clockwise => &self.nodes[phi + 1..],
            Direction::Counterclockwise => &self.nodes[..phi],
        };
        side.iter().any(|&lights| lights != 0)
    }

    /// Whether the robot sees others on exactly one side.
    pub fn is_border(self) -> bool {
        self.sees_robots(Direction::Clockwise) != self.sees_robots(Direction::Counterclockwise)
    }
}
