//! Where robots stand: on an endless line, or on a ring.

use crate::robot::{Direction, Robot, sorted};

/// The most nodes, and the most robots, of one claim. The checker's work grows with their product.
pub const LARGEST_CLAIM: usize = 1_000;

/// The nodes on which a claim takes place.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Track {
    /// An endless line, which stands for all rings of a class.
    Line,
    /// A ring with this many nodes, numbered clockwise from 0.
    Ring(usize),
}

impl Track {
    /// The node that is `offset` nodes clockwise from `node`.
    pub(crate) fn ahead(self, node: i32, offset: i32) -> i32 {
        match self {
            Self::Line => node + offset,
            Self::Ring(nodes) => (node + offset).rem_euclid(nodes as i32),
        }
    }

    pub(crate) fn neighbor(self, node: i32, direction: Direction) -> i32 {
        match direction {
            Direction::Clockwise => self.ahead(node, 1),
            Direction::Counterclockwise => self.ahead(node, -1),
        }
    }

    pub(crate) fn holds(self, robots: &[Robot]) -> bool {
        match self {
            Self::Line => true,
            Self::Ring(nodes) => {
                (3..=LARGEST_CLAIM).contains(&nodes)
                    && robots.iter().all(|robot| (0..nodes as i32).contains(&robot.node))
            }
        }
    }

    /// A shifted or mirrored copy of `robots`, which is the same for all such copies.
    pub(crate) fn least_copy(self, robots: &[Robot]) -> Vec<Robot> {
        let mirrored: Vec<Robot> = robots
            .iter()
            .map(|&robot| Robot { node: -robot.node, pending: robot.pending.mirrored(), ..robot })
            .collect();
        let mut copies = Vec::new();
        for image in [sorted(robots), sorted(&mirrored)] {
            let mut origins: Vec<i32> = image.iter().map(|robot| robot.node).collect();
            origins.dedup();
            // On a line a copy begins at its lowest robot, and on a ring at any.
            if self == Self::Line {
                origins.truncate(1);
            }
            for origin in origins {
                let shifted = |&robot: &Robot| Robot { node: self.ahead(robot.node, -origin), ..robot };
                copies.push(sorted(&Vec::from_iter(image.iter().map(shifted))));
            }
        }
        copies.into_iter().min().unwrap_or_default()
    }
}
