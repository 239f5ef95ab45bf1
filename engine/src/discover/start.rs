//! One start that a table must gather.

use checker::{Claim, NumberedClaim, Track};

use super::claims::NumberedRobots;
use crate::classes::ring_of;
use crate::classes::starts::Span;
use crate::model::{Color, Palette, Ring};
use crate::verify::local::{Entry, Local, Robots, merged};

#[derive(Clone, PartialEq)]
pub(super) enum Start {
    /// A start of the class, as the heights of its towers. A hole of φ + 1 nodes follows them.
    OfClass(Span),
    Given {
        robots: Robots,
        nodes: usize,
    },
}

impl Start {
    /// The `colors` must include those of the ring.
    pub fn given(ring: &Ring, colors: &[Color]) -> Self {
        let palette = Palette(colors.to_vec());
        let mut robots = Vec::new();
        for (node, color, count) in ring.groups() {
            robots.extend(
                palette
                    .light(color)
                    .map(|light| Entry { local: Local::idle(node, light), count: count as u32 }),
            );
        }
        robots.sort_unstable();
        Self::Given { robots, nodes: ring.nodes() }
    }

    pub fn state(&self) -> Robots {
        match self {
            Self::OfClass(span) => {
                let towers = span.iter().enumerate().filter(|&(_, &height)| height > 0);
                towers
                    .map(|(node, &height)| Entry { local: Local::idle(node, 0), count: height as u32 })
                    .collect()
            }
            Self::Given { robots, .. } => robots.clone(),
        }
    }

    pub fn nodes(&self, phi: usize) -> usize {
        match self {
            Self::OfClass(span) => span.len() + phi + 1,
            Self::Given { nodes, .. } => *nodes,
        }
    }

    /// The starts of a class share a line, so that what is learned on one serves for the others.
    pub fn track(&self) -> Track {
        match self {
            Self::OfClass(_) => Track::Line,
            Self::Given { nodes, .. } => Track::Ring(*nodes),
        }
    }

    /// Starts are ordered by robots and nodes together, and then by nodes.
    pub fn size(&self) -> (usize, usize) {
        let robots: usize = self.state().iter().map(|entry| entry.count as usize).sum();
        (robots + self.nodes(0), self.nodes(0))
    }

    pub fn claim(&self) -> Claim {
        match self {
            Self::OfClass(span) => Claim::Start(span.clone()),
            Self::Given { robots, .. } => Claim::GivenStart(NumberedRobots::of(robots, self.track()).list()),
        }
    }

    /// `None` if it is over the limits of a ring.
    pub fn ring(&self, phi: usize, colors: &[Color]) -> Option<Ring> {
        match self {
            Self::OfClass(span) => ring_of(&[span, &vec![0; phi + 1][..]].concat(), colors[0]).ok(),
            Self::Given { robots, nodes } => {
                let each_robot = |&Entry { local, count }: &Entry| {
                    std::iter::repeat_n((local.node(), colors[usize::from(local.light())]), count as usize)
                };
                Some(Ring::of_robots(*nodes, robots.iter().flat_map(each_robot)))
            }
        }
    }
}

/// The start that a claim of a certificate lists, if it lists one.
pub(super) fn listed_by(claim: &NumberedClaim, scope: checker::Scope) -> Option<Ring> {
    let start = match (&claim.claim, claim.track) {
        (Claim::Start(span), _) => Start::OfClass(span.clone()),
        (Claim::GivenStart(listed), Track::Ring(nodes)) => {
            let locals: Vec<Local> =
                listed.iter().map(|robot| Local::idle(robot.node as usize, robot.light)).collect();
            Start::Given { robots: merged(&locals), nodes }
        }
        _ => return None,
    };
    start.ring(scope.phi, &Vec::from_iter(scope.letters.into_iter().filter_map(Color::from_letter)))
}
