//! Evaluates guards on what is known of a view, for all φ ≥ 2 at once or for φ = 1.
//!
//! The answer `None` means "it depends". `lean/Sight.lean` has the same functions, and proves them right.

use super::guard::{Pattern, SymbolicRule};
use crate::model::{Direction, Light, Lights};

/// The two cases of a proof. At φ = 1 no node is in sight beyond the next.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Ranges {
    One,
    FromTwo,
}

impl Ranges {
    pub const BOTH: [Self; 2] = [Self::One, Self::FromTwo];

    /// Near-sighted rules decide at this φ as they do at the others.
    pub fn smallest(self) -> usize {
        match self {
            Self::One => 1,
            Self::FromTwo => 2,
        }
    }

    /// Whether somebody can be in sight beyond the next node: no, and perhaps yes.
    pub fn beyond(self) -> &'static [bool] {
        match self {
            Self::One => &[false],
            Self::FromTwo => &[false, true],
        }
    }
}

/// What is known of a node.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Node {
    Shows(Lights),
    Occupied,
}

/// What is known of one side of a view.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Side {
    pub next: Node,
    pub sees_beyond: bool,
}

impl Side {
    pub const NOBODY: Self = Self { next: Node::Shows(0), sees_beyond: false };

    /// The ways in which somebody can be in sight.
    pub fn somebody(ranges: Ranges) -> Vec<Self> {
        let mut sides = vec![Self { next: Node::Occupied, sees_beyond: false }];
        if ranges == Ranges::FromTwo {
            sides.extend([Node::Occupied, Node::Shows(0)].map(|next| Self { next, sees_beyond: true }));
        }
        sides
    }
}

/// What is known of a view.
#[derive(Debug, Clone, Copy)]
pub(super) struct KnownView {
    pub ranges: Ranges,
    pub own: Light,
    pub left: Side,
    pub here: Node,
    pub right: Side,
}

/// What a robot does. Clockwise stands for the right of its view.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Outcome {
    pub light: Light,
    pub direction: Option<Direction>,
}

/// A decision that the rules may make.
#[derive(Debug, Clone, Copy)]
pub(super) struct Candidate {
    /// `None` if no rule matches.
    pub rule: Option<usize>,
    /// Whether the rule's guard matches every such view.
    pub is_certain: bool,
    pub outcome: Outcome,
}

fn both(a: Option<bool>, b: Option<bool>) -> Option<bool> {
    match (a, b) {
        (Some(false), _) | (_, Some(false)) => Some(false),
        (Some(true), Some(true)) => Some(true),
        _ => None,
    }
}

fn negate(answer: Option<bool>) -> Option<bool> {
    answer.map(|holds| !holds)
}

/// Evaluates `¬`, `&` and `,`, and leaves the rest to `atom`.
fn logic(pattern: &Pattern, atom: &impl Fn(&Pattern) -> Option<bool>) -> Option<bool> {
    match pattern {
        Pattern::Not(p) => negate(logic(p, atom)),
        Pattern::And(p, q) => both(logic(p, atom), logic(q, atom)),
        Pattern::Or(p, q) => negate(both(negate(logic(p, atom)), negate(logic(q, atom)))),
        _ => atom(pattern),
    }
}

impl KnownView {
    /// All that the rules may decide on such a view, in their order.
    pub fn candidates(self, rules: &[SymbolicRule]) -> Vec<Candidate> {
        let mirrored = Self { left: self.right, right: self.left, ..self };
        let mut candidates = Vec::new();
        for (index, rule) in rules.iter().enumerate() {
            let light = rule.light.unwrap_or(self.own);
            let answers = [self.matches(rule), mirrored.matches(rule)];
            let turns = [std::convert::identity, Direction::opposite];
            for (answer, turn) in answers.into_iter().zip(turns).filter(|(answer, _)| *answer != Some(false))
            {
                for direction in rule.motion.options() {
                    let outcome = Outcome { light, direction: direction.map(turn) };
                    candidates.push(Candidate { rule: Some(index), is_certain: answer.is_some(), outcome });
                }
            }
            if answers.contains(&Some(true)) {
                return candidates;
            }
        }
        candidates.push(Candidate { rule: None, is_certain: true, outcome: self.disabled() });
        candidates
    }

    /// The outcome that changes nothing.
    pub fn disabled(self) -> Outcome {
        Outcome { light: self.own, direction: None }
    }

    fn matches(self, rule: &SymbolicRule) -> Option<bool> {
        let in_force = match (rule.range, self.ranges) {
            (None, _) => Some(true),
            (Some(phi), Ranges::One) => Some(phi == 1),
            (Some(1), Ranges::FromTwo) => Some(false),
            (Some(_), Ranges::FromTwo) => None,
        };
        let here = both(in_force, self.on_node(self.here, &rule.here));
        if here == Some(false) {
            return here;
        }
        both(here, both(self.on_left(&rule.left), self.on_right(&rule.right)))
    }

    fn on_node(self, node: Node, pattern: &Pattern) -> Option<bool> {
        logic(pattern, &|atom| match (node, atom) {
            (_, Pattern::Any) | (Node::Occupied, Pattern::Occupied) => Some(true),
            (_, Pattern::OwnColor(light)) => Some(self.own == *light),
            (Node::Shows(lights), Pattern::Occupied) => Some(lights != 0),
            (Node::Shows(lights), Pattern::Has(light)) => Some(lights >> light & 1 == 1),
            (Node::Shows(lights), Pattern::Only(wanted)) => Some(lights == *wanted),
            (Node::Occupied, Pattern::Only(0)) => Some(false),
            _ => None,
        })
    }

    /// Whether `pattern` fits each of the φ − 1 nodes beyond the next.
    fn on_each_beyond(self, side: Side, pattern: &Pattern) -> Option<bool> {
        if self.ranges == Ranges::One {
            return Some(true);
        }
        let on_empty = self.on_node(Node::Shows(0), pattern);
        if !side.sees_beyond {
            return on_empty;
        }
        match (self.on_node(Node::Occupied, pattern), on_empty) {
            (Some(false), _) => Some(false),
            (Some(true), Some(true)) => Some(true),
            _ => None,
        }
    }

    fn on_beyond(self, side: Side, pattern: &Pattern) -> Option<bool> {
        logic(pattern, &|atom| match atom {
            Pattern::PhiMinusOne(each) => self.on_each_beyond(side, each),
            _ => None,
        })
    }

    fn on_right(self, pattern: &Pattern) -> Option<bool> {
        let side = self.right;
        logic(pattern, &|atom| match atom {
            Pattern::Phi(each) => both(self.on_node(side.next, each), self.on_each_beyond(side, each)),
            Pattern::Sequence(next, beyond) if next.is_one_node() => {
                both(self.on_node(side.next, next), self.on_beyond(side, beyond))
            }
            _ => self.on_node(side.next, atom),
        })
    }

    fn on_left(self, pattern: &Pattern) -> Option<bool> {
        let side = self.left;
        logic(pattern, &|atom| match atom {
            Pattern::Phi(each) => both(self.on_node(side.next, each), self.on_each_beyond(side, each)),
            Pattern::Sequence(beyond, next) if beyond.is_all_but_one_node() => {
                both(self.on_beyond(side, beyond), self.on_node(side.next, next))
            }
            _ if self.ranges == Ranges::One => self.on_node(side.next, atom),
            _ => None,
        })
    }
}
