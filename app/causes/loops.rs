//! How the robots move in the loop that a run ends in.

use std::collections::BTreeSet;
use std::ops::Range;

use engine::model::Direction;
use engine::run::{Event, Phase, Recording};

/// Only so many placements are compared with each other, to find a swap.
const MOST_PLACEMENTS: usize = 200;

pub enum Movement {
    /// Only lights change.
    None,
    /// Two robots stand on these two nodes, first one way round and then the other.
    Swap { nodes: [usize; 2] },
    /// Every move goes one way.
    Walk(Direction),
    /// Each robot keeps to its way, and some go the other.
    WalkBothWays,
    /// Some robot turns round.
    BackAndForth { nodes: Vec<usize> },
}

impl Movement {
    /// The movement in the `events`, and the robots that move.
    pub fn of(recording: &Recording, events: Range<usize>) -> (Self, Vec<usize>) {
        let size = recording.setup().ring().nodes();
        let mut clockwise = BTreeSet::new();
        let mut counterclockwise = BTreeSet::new();
        let mut nodes = BTreeSet::new();
        for event in recording.events(events.clone()) {
            let Some(way) = move_of(&event) else { continue };
            nodes.extend([event.node, way.neighbor(event.node, size)]);
            let robots = if way == Direction::Clockwise { &mut clockwise } else { &mut counterclockwise };
            robots.insert(event.robot);
        }
        let nodes = Vec::from_iter(nodes);
        let movement = match nodes[..] {
            [] => Self::None,
            _ if counterclockwise.is_empty() => Self::Walk(Direction::Clockwise),
            _ if clockwise.is_empty() => Self::Walk(Direction::Counterclockwise),
            _ if clockwise.is_disjoint(&counterclockwise) => Self::WalkBothWays,
            [one, other] if has_swap(recording, events, one) => Self::Swap { nodes: [one, other] },
            _ => Self::BackAndForth { nodes },
        };
        (movement, clockwise.union(&counterclockwise).copied().collect())
    }
}

fn move_of(event: &Event) -> Option<Direction> {
    if event.phase == Phase::Move && !event.crashes { event.direction } else { None }
}

/// Whether `node` has one robot without another after some step, and the other without the one after another step.
fn has_swap(recording: &Recording, events: Range<usize>, node: usize) -> bool {
    let start = recording.moment(events.start);
    let mut on_node: BTreeSet<usize> =
        (0..start.robots().len()).filter(|&robot| start.robots()[robot].node == node).collect();
    let mut placements = vec![on_node.clone()];
    for event in recording.events(events) {
        if move_of(&event).is_some() && !on_node.remove(&event.robot) {
            on_node.insert(event.robot);
        }
        if !event.ends_step || placements.contains(&on_node) {
            continue;
        }
        if placements.iter().any(|other| !other.is_subset(&on_node) && !on_node.is_subset(other)) {
            return true;
        }
        if placements.len() == MOST_PLACEMENTS {
            break;
        }
        placements.push(on_node.clone());
    }
    false
}
