//! States of idle robots from which no algorithm of a scope gathers.

use std::collections::HashSet;

use crate::robot::{Light, Robot};
use crate::scope::{Moves, Scope};
use crate::track::Track;

/// Occupied nodes between two holes of φ or more nodes. Nobody sees across such a hole.
#[derive(Clone, Copy)]
struct Group {
    first: i32,
    last: i32,
}

/// There are none on a ring that has no such hole.
fn groups(robots: &[Robot], phi: usize, track: Track) -> Vec<Group> {
    let occupied: HashSet<i32> = robots.iter().map(|robot| robot.node).collect();
    let next_in_sight = |node: i32, way: i32| {
        (1..=phi as i32)
            .map(|distance| track.ahead(node, way * distance))
            .find(|other| occupied.contains(other))
    };
    let mut groups = Vec::new();
    for &first in occupied.iter().filter(|&&node| next_in_sight(node, -1).is_none()) {
        // This ends at the latest at the hole behind `first`.
        let mut last = first;
        while let Some(next) = next_in_sight(last, 1) {
            last = next;
        }
        groups.push(Group { first, last });
    }
    groups
}

/// Whether the robots are cautious, and in groups that cannot see each other.
///
/// A cautious robot moves only toward robots of its own group, so no group ever reaches beyond the nodes that it
/// covers now, and the holes between the groups never shrink.
pub(crate) fn is_split(robots: &[Robot], scope: Scope, track: Track) -> bool {
    scope.moves == Moves::Cautious && groups(robots, scope.phi, track).len() > 1
}

/// Whether the adversary can keep the lights mirrored about an edge.
///
/// On an even ring such an axis cuts two edges, so the mirror fixes no node. On a line it fixes none either.
/// On an odd ring it fixes one, and that must lie in the hole behind a single group, which cautious robots never enter.
pub(crate) fn is_mirrored(robots: &[Robot], scope: Scope, track: Track) -> bool {
    // The mirror takes node `i` to node `sum - i`.
    let has_mirror = |sum: i32| has_symmetry(robots, |node| track.ahead(sum, -node));
    if let Track::Ring(nodes) = track
        && nodes % 2 == 0
    {
        return (1..nodes as i32).step_by(2).any(has_mirror);
    }
    if scope.moves != Moves::Cautious {
        return false;
    }
    let Group { first, last } = match track {
        Track::Ring(_) => match groups(robots, scope.phi, track)[..] {
            [only] => only,
            _ => return false,
        },
        Track::Line => {
            let nodes = robots.iter().map(|robot| robot.node);
            Group { first: nodes.clone().min().unwrap_or(0), last: nodes.max().unwrap_or(0) }
        }
    };
    let distance = track.ahead(last, -first);
    distance % 2 == 1 && has_mirror(first + last)
}

/// Whether a turn of the ring by less than a whole one leaves the lights as they are. It fixes no node.
pub(crate) fn is_periodic(robots: &[Robot], track: Track) -> bool {
    let Track::Ring(nodes) = track else { return false };
    (1..nodes as i32).any(|turn| has_symmetry(robots, |node| track.ahead(node, turn)))
}

/// Whether each light also shows on the `image` of its node, and nobody has crashed.
///
/// If `image` fixes no node that robots can reach, idle robots then never gather. Views hold no counts, so each
/// robot has a partner with the same view. The adversary activates all robots in every round, which each timing
/// allows, and gives partners matching decisions. The symmetry stays, so lights always show on at least two nodes.
fn has_symmetry(robots: &[Robot], image: impl Fn(i32) -> i32) -> bool {
    let shown: HashSet<(i32, Light)> = robots.iter().map(|robot| (robot.node, robot.light)).collect();
    shown.iter().all(|&(node, light)| shown.contains(&(image(node), light)))
        && robots.iter().all(|robot| !robot.has_crashed)
}
