//! One robot's state, its three phases, and what it sees.

use crate::track::{LARGEST_CLAIM, Track};

/// A color, as its place among the [letters](crate::Scope::letters) of the scope.
pub type Light = u8;

/// A way along the line or the ring.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Direction {
    /// Toward higher nodes.
    Clockwise,
    /// Toward lower nodes.
    Counterclockwise,
}

impl Direction {
    pub(crate) fn opposite(self) -> Self {
        match self {
            Self::Clockwise => Self::Counterclockwise,
            Self::Counterclockwise => Self::Clockwise,
        }
    }
}

/// What a robot decides at its Look.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Decision {
    /// The light that it shows after its Compute.
    pub light: Light,
    /// Its Move, if it has one.
    pub direction: Option<Direction>,
}

impl Decision {
    /// The decision of a robot with this light to do nothing.
    pub fn to_wait(light: Light) -> Self {
        Self { light, direction: None }
    }

    pub(crate) fn mirrored(self) -> Self {
        Self { light: self.light, direction: self.direction.map(Direction::opposite) }
    }
}

/// All that a robot's future depends on. Robots are anonymous, so two with equal states are interchangeable.
///
/// A phase that changes nothing is left out: a robot that already shows the light it has decided on goes
/// straight to its Move, or is idle if it has none. Nobody can tell when such a phase happens.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Robot {
    /// Where it stands.
    pub node: i32,
    /// The light that it shows.
    pub light: Light,
    /// What it has decided and not yet done. For an idle or a crashed robot, that is to wait.
    pub pending: Decision,
    /// Whether it has stopped for good. Its light stays visible.
    pub has_crashed: bool,
}

impl Robot {
    /// A robot whose next phase is a Look.
    pub fn idle(node: i32, light: Light) -> Self {
        Self { node, light, pending: Decision::to_wait(light), has_crashed: false }
    }

    /// Whether it has nothing left to do of a cycle. That is also so after a crash.
    pub(crate) fn is_idle(self) -> bool {
        self.pending == Decision::to_wait(self.light)
    }

    pub(crate) fn compute(&mut self) {
        self.light = self.pending.light;
    }

    pub(crate) fn make_move(&mut self, track: Track) {
        if let Some(direction) = self.pending.direction.take() {
            self.node = track.ahead(self.node, if direction == Direction::Clockwise { 1 } else { -1 });
        }
    }

    /// The Compute if that is still to come, and else the Move.
    pub(crate) fn run_next_phase(&mut self, track: Track) {
        if self.light != self.pending.light {
            self.compute();
        } else {
            self.make_move(track);
        }
    }

    pub(crate) fn crash(&mut self) {
        self.pending = Decision::to_wait(self.light);
        self.has_crashed = true;
    }
}

/// The lights on one node, with a bit for each. It does not tell how many robots show them.
pub(crate) type LightSet = u8;

/// What a robot sees at a Look.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct View {
    pub own_light: Light,
    /// An odd number of nodes in clockwise order, with the robot's own in the middle.
    pub nodes: Vec<LightSet>,
}

impl View {
    /// What `viewer`, which is one of `robots`, sees within the range `phi`. On a small ring it sees some nodes twice.
    pub fn of(viewer: Robot, robots: &[Robot], phi: usize, track: Track) -> Self {
        let mut nodes = Vec::new();
        for offset in -(phi as i32)..=phi as i32 {
            let node = track.ahead(viewer.node, offset);
            let there = robots.iter().filter(|other| other.node == node);
            nodes.push(there.fold(0, |lights, other| lights | 1 << other.light));
        }
        Self { own_light: viewer.light, nodes }
    }

    /// Keeps three nodes in the middle, and of those beyond on each side only whether anybody is there.
    pub fn near(self) -> Self {
        let middle = self.nodes.len() / 2;
        if middle == 1 {
            return self;
        }
        let far_left = LightSet::from(has_robots(&self.nodes[..middle - 1]));
        let far_right = LightSet::from(has_robots(&self.nodes[middle + 2..]));
        let nodes =
            vec![far_left, self.nodes[middle - 1], self.nodes[middle], self.nodes[middle + 1], far_right];
        Self { own_light: self.own_light, nodes }
    }

    pub fn mirrored(&self) -> Self {
        Self { own_light: self.own_light, nodes: self.nodes.iter().rev().copied().collect() }
    }

    pub fn sees_robots(&self, direction: Direction) -> bool {
        let middle = self.nodes.len() / 2;
        match direction {
            Direction::Clockwise => has_robots(&self.nodes[middle + 1..]),
            Direction::Counterclockwise => has_robots(&self.nodes[..middle]),
        }
    }
}

fn has_robots(nodes: &[LightSet]) -> bool {
    nodes.iter().any(|&lights| lights != 0)
}

/// The robots in order of their nodes, so that states which differ only in the robots' numbers are equal.
pub(crate) fn sorted(robots: &[Robot]) -> Vec<Robot> {
    let mut robots = robots.to_vec();
    robots.sort_unstable();
    robots
}

pub(crate) fn are_on_one_node(robots: &[Robot]) -> bool {
    robots.iter().all(|robot| robot.node == robots[0].node)
}

pub(crate) fn fit_on(robots: &[Robot], track: Track) -> bool {
    match track {
        Track::Line => true,
        Track::Ring(nodes) => {
            (3..=LARGEST_CLAIM).contains(&nodes)
                && robots.iter().all(|robot| (0..nodes as i32).contains(&robot.node))
        }
    }
}

/// A shifted or mirrored copy of `robots`, which is the same for all such copies.
pub(crate) fn least_copy(robots: &[Robot], track: Track) -> Vec<Robot> {
    let mirrored: Vec<Robot> = robots
        .iter()
        .map(|&robot| Robot { node: -robot.node, pending: robot.pending.mirrored(), ..robot })
        .collect();
    let mut copies = Vec::new();
    for image in [sorted(robots), sorted(&mirrored)] {
        let mut origins: Vec<i32> = image.iter().map(|robot| robot.node).collect();
        origins.dedup();
        // On a line a copy begins at its lowest robot, and on a ring at any.
        if track == Track::Line {
            origins.truncate(1);
        }
        for origin in origins {
            let shifted = |&robot: &Robot| Robot { node: track.ahead(robot.node, -origin), ..robot };
            copies.push(sorted(&Vec::from_iter(image.iter().map(shifted))));
        }
    }
    copies.into_iter().min().unwrap_or_default()
}
