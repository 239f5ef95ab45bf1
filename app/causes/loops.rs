//! How the robots move in the loop that a run ends in.

use std::collections::BTreeSet;
use std::ops::Range;

use engine::model::Direction;
use engine::run::{Phase, Recording};

pub enum Movement {
    /// Only lights change.
    None,
    /// Robots cross one edge in opposite directions, one right after the other.
    Swap {
        nodes: [usize; 2],
    },
    /// Every move goes one way.
    Walk(Direction),
    BackAndForth {
        nodes: Vec<usize>,
    },
}

struct Move {
    robot: usize,
    from: usize,
    to: usize,
    direction: Direction,
}

impl Movement {
    /// The movement in the `events`, and the robots that move.
    pub fn of(recording: &Recording, events: Range<usize>) -> (Self, Vec<usize>) {
        let size = recording.setup().ring().nodes();
        let mut moves = Vec::new();
        for event in recording.events(events).filter(|event| event.phase == Phase::Move && !event.crashes) {
            let Some(direction) = event.direction else { continue };
            moves.push(Move {
                robot: event.robot,
                from: event.node,
                to: direction.neighbor(event.node, size),
                direction,
            });
        }
        let robots = Vec::from_iter(BTreeSet::from_iter(moves.iter().map(|step| step.robot)));
        let nodes = Vec::from_iter(BTreeSet::from_iter(moves.iter().flat_map(|step| [step.from, step.to])));
        let is_swap = |pair: &[Move]| pair[0].robot != pair[1].robot && pair[0].to == pair[1].from;
        let movement = match (moves.first(), &nodes[..]) {
            (None, _) => Self::None,
            (Some(first), _) if moves.iter().all(|step| step.direction == first.direction) => {
                Self::Walk(first.direction)
            }
            (_, &[one, other]) if moves.windows(2).any(is_swap) => Self::Swap { nodes: [one, other] },
            _ => Self::BackAndForth { nodes },
        };
        (movement, robots)
    }
}
