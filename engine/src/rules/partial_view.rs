//! Decisions on views of which a part is not known.

use super::{Algorithm, Guard, NodeTest, Orientation};
use crate::model::{Action, Light, Lights, Sight};

/// What is known of one node of a view.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum PartialNode {
    Known(Lights),
    Occupied,
    Unknown,
}

/// "And" in Kleene's three-valued logic, in which `None` is "perhaps".
fn all(values: impl Iterator<Item = Option<bool>>) -> Option<bool> {
    let mut result = Some(true);
    for value in values {
        match value {
            Some(false) => return Some(false),
            Some(true) => {}
            None => result = None,
        }
    }
    result
}

/// "Or" in the same logic, by De Morgan's law.
fn any(values: impl Iterator<Item = Option<bool>>) -> Option<bool> {
    let not = |value: Option<bool>| value.map(|value| !value);
    not(all(values.map(not)))
}

fn holds(guard: &Guard, own: Light, node: &impl Fn(usize) -> PartialNode, at: usize) -> Option<bool> {
    let laid = |guard, at| holds(guard, own, node, at);
    match guard {
        Guard::Node(test) => match (*test, node(at)) {
            (NodeTest::Count(_), _) => None,
            (test, PartialNode::Known(lights)) => Some(test.holds(Sight::new(own, &[lights]), 0)),
            (NodeTest::Any, _) | (NodeTest::Occupied, PartialNode::Occupied) => Some(true),
            (NodeTest::Exactly(0), PartialNode::Occupied) => Some(false),
            _ => None,
        },
        Guard::Not(guard) => laid(guard, at).map(|holds| !holds),
        Guard::Nearest { guard, width } => {
            let mut result = Some(false);
            for position in Guard::outward(at, *width).rev() {
                let here = laid(guard, position);
                result = match node(position) {
                    PartialNode::Known(0) => result,
                    PartialNode::Known(_) | PartialNode::Occupied => here,
                    PartialNode::Unknown => here.filter(|_| here == result),
                };
            }
            result
        }
        Guard::Repeat { guard, width, times } => all((0..*times).map(|i| laid(guard, at + i * width))),
        Guard::All(parts) => all(parts.iter().map(|(offset, guard)| laid(guard, at + offset))),
        Guard::Any(guards) => any(guards.iter().map(|guard| laid(guard, at))),
    }
}

impl Algorithm {
    /// Whether the guard of `rule`, as written, may match a view whose nodes are as `node` says.
    pub(super) fn may_match(&self, rule: usize, node: impl Fn(usize) -> PartialNode) -> bool {
        self.palette().all().any(|own| {
            self.copies(rule).iter().any(|copy| {
                all(copy.parts.iter().map(|part| holds(&part.guard, own, &node, part.positions.start)))
                    != Some(false)
            })
        })
    }

    /// Gives `visit` each rule that may decide on a view that fits `nodes`, or `None` if perhaps none
    /// does, with what the robot then does. It may name too many, and never too few.
    pub(crate) fn possible_decisions(
        &self,
        own: Light,
        nodes: &[PartialNode],
        mut visit: impl FnMut(Option<usize>, Option<Action>),
    ) {
        for (rule, copy) in self.all_copies() {
            let matches = Orientation::BOTH.map(|orientation| {
                let node = |at: usize| nodes[orientation.node(at, nodes.len())];
                all(copy.parts.iter().map(|part| holds(&part.guard, own, &node, part.positions.start)))
            });
            for ways in [[true, false], [false, true], [true, true]] {
                if ways.iter().zip(matches).all(|(&way, known)| known.is_none_or(|known| known == way)) {
                    visit(Some(rule), self.decision(rule, own, ways).and_then(|decision| decision.action()));
                }
            }
            if matches.contains(&Some(true)) {
                return;
            }
        }
        visit(None, None);
    }
}
