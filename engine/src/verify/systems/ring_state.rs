//! The state of the given robots.

use crate::Setup;
use crate::model::Goal;
use crate::run::Moment;
use crate::verify::local::{Entry, Local, Robots, locals_of, merged};
use crate::verify::packed::{Reader, State, Writer};

/// The given robots on their ring.
#[derive(Debug, Default, Clone, PartialEq, Eq, Hash)]
pub(crate) struct RingState {
    pub robots: Robots,
    /// It is empty unless the goal is exploration.
    pub unvisited: NodeSet,
}

impl RingState {
    pub fn start(setup: &Setup) -> Self {
        let entry = |(node, light, count)| Entry { local: Local::idle(node, light), count: count as u32 };
        let mut robots: Robots = setup.groups().map(entry).collect();
        robots.sort_unstable();
        Self::with_unvisited(robots, setup, setup.ring().towers().iter().map(|tower| tower.is_empty()))
    }

    pub fn at(moment: &Moment, setup: &Setup) -> Self {
        let robots = merged(&locals_of(moment, setup.algorithm()));
        Self::with_unvisited(robots, setup, moment.last_visits().iter().map(Option::is_none))
    }

    fn with_unvisited(robots: Robots, setup: &Setup, is_unvisited: impl Iterator<Item = bool>) -> Self {
        let mut state = Self::from(robots);
        if setup.model().goal == Goal::Explore {
            for (node, _) in is_unvisited.enumerate().filter(|&(_, is_unvisited)| is_unvisited) {
                state.unvisited.insert(node);
            }
        }
        state
    }
}

impl From<Robots> for RingState {
    fn from(robots: Robots) -> Self {
        Self { robots, unvisited: NodeSet::default() }
    }
}

impl State for RingState {
    fn robots(&self) -> &[Entry] {
        &self.robots
    }

    #[inline]
    fn pack(&self, writer: &mut Writer) {
        writer.robots(&self.robots);
        if !self.unvisited.is_empty() {
            writer.rest(&self.unvisited.0);
        }
    }

    fn unpack(&mut self, reader: &mut Reader) {
        reader.robots(&mut self.robots);
        self.unvisited.0.clear();
        self.unvisited.0.extend_from_slice(reader.rest());
    }
}

/// A bit for each node. The last byte is never 0, so equal sets have equal bytes.
#[derive(Debug, Default, Clone, PartialEq, Eq, Hash)]
pub(crate) struct NodeSet(Vec<u8>);

impl NodeSet {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    fn insert(&mut self, node: usize) {
        if self.0.len() <= node / 8 {
            self.0.resize(node / 8 + 1, 0);
        }
        self.0[node / 8] |= 1 << (node % 8);
    }

    pub fn remove(&mut self, node: usize) {
        if let Some(byte) = self.0.get_mut(node / 8) {
            *byte &= !(1 << (node % 8));
        }
        while self.0.last() == Some(&0) {
            self.0.pop();
        }
    }

    /// Unlike a clone, this allocates nothing.
    pub fn copy_from(&mut self, other: &Self) {
        self.0.clone_from(&other.0);
    }
}
