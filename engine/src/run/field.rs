//! How many robots of each color stand on each node.

use super::event::RobotState;

use crate::model::{Counts, Light, Lights, Sight, Sightlines};
use crate::rules::{Algorithm, ViewTable};

/// How many robots of each color stand on each node.
#[derive(Debug, Clone)]
pub(super) struct Field {
    counts: Vec<Counts>,
    lines: Sightlines,
    occupied: usize,
}

impl Field {
    pub fn new(nodes: usize, algorithm: &Algorithm, robots: &[RobotState]) -> Self {
        let mut field = Self {
            counts: vec![Counts::default(); nodes],
            lines: Sightlines::new(nodes, algorithm.phi()).counting(algorithm.counts()),
            occupied: 0,
        };
        for robot in robots {
            field.add(robot.node as usize, robot.light);
        }
        field
    }

    pub fn nodes(&self) -> usize {
        self.counts.len()
    }

    pub fn occupied(&self) -> usize {
        self.occupied
    }

    pub fn lights(&self, node: usize) -> Lights {
        self.lines.get(node)
    }

    pub fn sight(&self, node: usize, own: Light) -> Sight<'_> {
        self.lines.sight(node, own)
    }

    /// Returns whether the node looks different now.
    #[inline(always)]
    pub fn add(&mut self, node: usize, light: Light) -> bool {
        self.counts[node][usize::from(light)] += 1;
        self.show(node, self.lights(node) | 1 << light) | self.count(node, light, 1)
    }

    /// Returns whether the node looks different now.
    pub fn remove(&mut self, node: usize, light: Light) -> bool {
        self.counts[node][usize::from(light)] -= 1;
        (self.counts[node][usize::from(light)] == 0 && self.show(node, self.lights(node) & !(1 << light)))
            | self.count(node, light, -1)
    }

    /// Returns whether robots can tell.
    #[inline(always)]
    fn count(&mut self, node: usize, light: Light, more: i32) -> bool {
        if self.lines.is_counting() {
            self.lines.count(node, light, more);
        }
        self.lines.is_counting()
    }

    pub fn counts(&self, node: usize) -> Counts {
        self.counts[node]
    }

    #[inline(always)]
    fn show(&mut self, node: usize, lights: Lights) -> bool {
        let before = self.lights(node);
        if before == lights {
            return false;
        }
        if before == 0 {
            self.occupied += 1;
        } else if lights == 0 {
            self.occupied -= 1;
        }
        self.lines.set(node, lights);
        true
    }

    /// Whether others have changed what a robot in mid-cycle saw. Its own change of color does not count.
    #[inline(always)]
    pub fn is_outdated(&self, robot: &RobotState, views: &ViewTable) -> bool {
        let node = robot.node as usize;
        let seen = views.sight(robot.view);
        if seen.census.is_some() {
            return self.counts_differ(robot, seen);
        }
        let alone = self.counts[node][usize::from(robot.light)] == 1;
        let own_node = self.lights(node) & !(u8::from(alone) << robot.light) | 1 << seen.own;
        match (seen.nodes, self.sight(node, seen.own).nodes) {
            (&[a, own, b], &[c, _, d]) => [a, own, b] != [c, own_node, d],
            (&[a, b, own, c, d], &[e, f, _, g, h]) => [a, b, own, c, d] != [e, f, own_node, g, h],
            (seen, now) => self.differs(seen, now, own_node),
        }
    }

    /// On a small ring the own node may come round again within the view.
    fn is_own(&self, position: usize, phi: usize) -> bool {
        position == phi || (phi >= self.nodes() && position.abs_diff(phi).is_multiple_of(self.nodes()))
    }

    fn differs(&self, seen: &[Lights], now: &[Lights], own_node: Lights) -> bool {
        (0..now.len()).any(|position| {
            seen[position] != if self.is_own(position, seen.len() / 2) { own_node } else { now[position] }
        })
    }

    #[cold]
    fn counts_differ(&self, robot: &RobotState, seen: Sight) -> bool {
        let now = self.sight(robot.node as usize, seen.own);
        (0..now.nodes.len()).any(|position| {
            let mut counts = now.counts(position);
            if self.is_own(position, now.nodes.len() / 2) {
                counts[usize::from(robot.light)] -= 1;
                counts[usize::from(seen.own)] += 1;
            }
            counts != seen.counts(position)
        })
    }
}
