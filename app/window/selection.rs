//! The robots that the user has selected.

use std::ops::Range;

use engine::model::{Color, Ring};
use serde::{Deserialize, Serialize};

/// Robots by their numbers. A robot has the same number in the start and throughout its run.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Selection {
    /// In rising order, and each once.
    robots: Vec<usize>,
}

/// Some robots of one color on one node of a start.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Group {
    pub node: usize,
    pub color: Color,
    pub count: usize,
}

/// Each group of `ring`, with the numbers of its robots.
fn numbered_groups(ring: &Ring) -> impl Iterator<Item = (Group, Range<usize>)> {
    let mut next = 0;
    ring.groups().map(move |(node, color, count)| {
        next += count;
        (Group { node, color, count }, next - count..next)
    })
}

impl FromIterator<usize> for Selection {
    fn from_iter<I: IntoIterator<Item = usize>>(robots: I) -> Self {
        let mut robots: Vec<usize> = robots.into_iter().collect();
        robots.sort_unstable();
        robots.dedup();
        Self { robots }
    }
}

impl Selection {
    pub fn one(robot: usize) -> Self {
        Self { robots: vec![robot] }
    }

    /// The robots that begin on `node`.
    pub fn on_node(ring: &Ring, node: usize) -> Self {
        numbered_groups(ring).filter(|(group, _)| group.node == node).flat_map(|(_, robots)| robots).collect()
    }

    /// As many robots of each node and color as `part` has there. It must be a part of `ring`.
    pub fn of_part(ring: &Ring, part: &Ring) -> Self {
        let mut robots = Vec::new();
        for (group, numbers) in numbered_groups(ring) {
            let wanted = part.towers()[group.node].count(group.color);
            robots.extend(numbers.end - wanted..numbers.end);
        }
        Self { robots }
    }

    pub fn robots(&self) -> &[usize] {
        &self.robots
    }

    pub fn is_empty(&self) -> bool {
        self.robots.is_empty()
    }

    pub fn contains(&self, robot: usize) -> bool {
        self.robots.binary_search(&robot).is_ok()
    }

    pub fn union(&self, other: &Self) -> Self {
        self.robots.iter().chain(&other.robots).copied().collect()
    }

    /// Takes the `other` robots out if all of them are selected, and otherwise adds them.
    pub fn toggled(&self, other: &Self) -> Self {
        if other.robots.iter().all(|&robot| self.contains(robot)) {
            self.robots.iter().copied().filter(|&robot| !other.contains(robot)).collect()
        } else {
            self.union(other)
        }
    }

    /// Where the selected robots stand in the start `ring`, in order of node and color.
    pub fn groups(&self, ring: &Ring) -> Vec<Group> {
        let below = |number: usize| self.robots.partition_point(|&robot| robot < number);
        numbered_groups(ring)
            .map(|(group, numbers)| Group { count: below(numbers.end) - below(numbers.start), ..group })
            .filter(|group| group.count > 0)
            .collect()
    }
}
