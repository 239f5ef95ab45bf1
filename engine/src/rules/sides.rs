//! What a guard plainly demands of the two sides of a view.
//!
//! A guard that begins with `∅^φ` matches no robot that sees others on both sides, whatever the other rules are.
//! That needs no decision diagram. The test looks at one rule at a time, so it may miss a property that holds.

use std::ops::Range;

use super::{Algorithm, PartialNode};
use crate::model::{Direction, Motion};

#[derive(Clone, Copy)]
struct Side {
    is_empty: bool,
    has_a_robot: bool,
}

impl Side {
    fn of(algorithm: &Algorithm, rule: usize, positions: Range<usize>) -> Self {
        let may_have_a_robot_at = |occupied| {
            algorithm.may_match(rule, |at| {
                if at == occupied { PartialNode::Occupied } else { PartialNode::Unknown }
            })
        };
        let may_be_empty = algorithm.may_match(rule, |at| {
            if positions.contains(&at) { PartialNode::Known(0) } else { PartialNode::Unknown }
        });
        Self { is_empty: !positions.into_iter().any(may_have_a_robot_at), has_a_robot: !may_be_empty }
    }
}

/// What is so of every view that one rule matches.
pub(super) struct Sides {
    left: Side,
    right: Side,
}

impl Sides {
    pub fn of(algorithm: &Algorithm, rule: usize) -> Self {
        let phi = algorithm.phi();
        Self {
            left: Side::of(algorithm, rule, 0..phi),
            right: Side::of(algorithm, rule, phi + 1..2 * phi + 1),
        }
    }

    pub fn one_is_empty(&self) -> bool {
        self.left.is_empty || self.right.is_empty
    }

    pub fn are_of_a_border(&self) -> bool {
        (self.left.is_empty && self.right.has_a_robot) || (self.right.is_empty && self.left.has_a_robot)
    }

    /// A guard that matches both ways round has its robot on both sides, so the adversary's choice is cautious too.
    pub fn have_a_robot_toward(&self, motion: Motion) -> bool {
        match motion {
            Motion::Stay => true,
            Motion::Toward(Direction::Clockwise) => self.right.has_a_robot,
            Motion::Toward(Direction::Counterclockwise) => self.left.has_a_robot,
            Motion::Either => self.left.has_a_robot && self.right.has_a_robot,
        }
    }
}

impl Algorithm {
    /// Whether each rule that has an action demands an empty side.
    pub(crate) fn inner_robots_plainly_wait(&self) -> bool {
        let mut rules = self.rules().list().iter().enumerate();
        rules.all(|(index, rule)| !rule.has_action() || Sides::of(self, index).one_is_empty())
    }
}
