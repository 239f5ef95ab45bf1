//! Guards as written ([`Pattern`]), and bound to a range φ ([`Guard`]).

use std::ops::Range;

use super::CountTest;
use crate::arithmetic::Sum;
use crate::model::{Light, Lights, Sight};

#[derive(Debug, Clone, Copy)]
pub(crate) enum NodeTest {
    Any,
    Occupied,
    Has(Light),
    Exactly(Lights),
    OwnColor(Light),
    Count(CountTest),
}

impl NodeTest {
    pub fn holds(self, sight: Sight, node: usize) -> bool {
        let lights = sight.nodes[node];
        let own = sight.own;
        match self {
            Self::Any => true,
            Self::Occupied => lights != 0,
            Self::Has(light) => lights >> light & 1 == 1,
            Self::Exactly(wanted) => lights == wanted,
            Self::OwnColor(light) => own == light,
            Self::Count(test) => {
                test.holds(sight.counts(node), sight.census.map_or(0, |census| census.robots))
            }
        }
    }
}

/// The exponent `phis`·φ + `constant`.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Exponent {
    /// How many times φ counts.
    pub phis: i64,
    /// What is added.
    pub constant: i64,
}

#[derive(Debug)]
pub(super) struct Pattern {
    pub span: Range<usize>,
    pub form: Form,
}

#[derive(Debug)]
pub(super) enum Form {
    Node(NodeTest),
    OwnNode(Box<Pattern>),
    Not(Box<Pattern>),
    Nearest(Box<Pattern>),
    Repeat(Box<Pattern>, Sum),
    Sequence(Vec<Pattern>),
    All(Vec<Pattern>),
    Any(Vec<Pattern>),
}

/// A test of consecutive nodes. Each child comes with its offset from the parent's first node.
#[derive(Debug)]
pub(crate) enum Guard {
    Node(NodeTest),
    Not(Box<Guard>),
    /// The nearest occupied node of a whole side, which has `width` nodes, passes `guard`.
    Nearest {
        guard: Box<Guard>,
        width: usize,
    },
    Repeat {
        guard: Box<Guard>,
        width: usize,
        times: usize,
    },
    All(Vec<(usize, Guard)>),
    Any(Vec<Guard>),
}

pub(super) type WidthError = (Range<usize>, String);

impl Pattern {
    pub fn visit_spans(&mut self, visit: &mut impl FnMut(&mut Range<usize>)) {
        visit(&mut self.span);
        match &mut self.form {
            Form::Node(_) => {}
            Form::OwnNode(inner) | Form::Not(inner) | Form::Nearest(inner) | Form::Repeat(inner, _) => {
                inner.visit_spans(visit)
            }
            Form::Sequence(patterns) | Form::All(patterns) | Form::Any(patterns) => {
                for pattern in patterns {
                    pattern.visit_spans(visit);
                }
            }
        }
    }

    /// The first pattern within it, itself included, whose form is `wanted`.
    pub fn find(&self, wanted: &impl Fn(&Form) -> bool) -> Option<&Self> {
        match &self.form {
            form if wanted(form) => Some(self),
            Form::Node(_) => None,
            Form::OwnNode(inner) | Form::Not(inner) | Form::Nearest(inner) | Form::Repeat(inner, _) => {
                inner.find(wanted)
            }
            Form::Sequence(patterns) | Form::All(patterns) | Form::Any(patterns) => {
                patterns.iter().find_map(|pattern| pattern.find(wanted))
            }
        }
    }

    /// The guard at this φ and k, and the number of nodes that it covers.
    pub fn bind(&self, phi: usize, k: i64) -> Result<(Guard, usize), WidthError> {
        let misfit = |message: String| Err((self.span.clone(), message));
        let (guard, width) = match &self.form {
            Form::Node(test) => (Guard::Node(*test), 1),
            Form::OwnNode(inner) => match inner.bind(phi, k)? {
                (guard, 1) => (guard, 1),
                (_, width) => return misfit(format!("`[…]` holds one node, not {width}")),
            },
            Form::Not(inner) => {
                let (guard, width) = inner.bind(phi, k)?;
                (Guard::Not(Box::new(guard)), width)
            }
            Form::Nearest(inner) => match inner.bind(phi, k)? {
                (guard, 1) => (Guard::Nearest { guard: Box::new(guard), width: phi }, phi),
                (_, width) => return misfit(format!("`@` takes a test of one node, not of {width}")),
            },
            Form::Repeat(inner, exponent) => {
                let (guard, width) = inner.bind(phi, k)?;
                let times = exponent.value(phi, k);
                let Ok(times) = usize::try_from(times) else {
                    return misfit(format!("this repeats {times} times at φ = {phi}"));
                };
                let times = if width == 0 { times.min(1) } else { times };
                (Guard::Repeat { guard: Box::new(guard), width, times }, width.saturating_mul(times))
            }
            Form::Sequence(patterns) => {
                let mut parts = Vec::new();
                let mut width = 0;
                for pattern in patterns {
                    let (guard, part_width) = pattern.bind(phi, k)?;
                    parts.push((width, guard));
                    width += part_width;
                }
                (Guard::All(parts), width)
            }
            Form::All(patterns) => {
                let (guards, width) = bind_equally_wide(patterns, phi, k)?;
                (Guard::All(guards.into_iter().map(|guard| (0, guard)).collect()), width)
            }
            Form::Any(patterns) => {
                let (guards, width) = bind_equally_wide(patterns, phi, k)?;
                (Guard::Any(guards), width)
            }
        };
        if width > 2 * phi + 1 {
            return misfit(format!("this covers {width} nodes, and a view at φ = {phi} has {}", 2 * phi + 1));
        }
        Ok((guard, width))
    }
}

fn bind_equally_wide(patterns: &[Pattern], phi: usize, k: i64) -> Result<(Vec<Guard>, usize), WidthError> {
    let mut guards = Vec::new();
    let mut common = None;
    for pattern in patterns {
        let (guard, width) = pattern.bind(phi, k)?;
        let first = *common.get_or_insert(width);
        if width != first {
            let message = format!(
                "the sides of `&` and `,` must be equally wide: this one is {width}, and the first is {first}"
            );
            return Err((pattern.span.clone(), message));
        }
        guards.push(guard);
    }
    Ok((guards, common.unwrap_or(0)))
}

impl Guard {
    /// The positions of the side that begins at `at`, from the robot outward.
    pub fn outward(at: usize, width: usize) -> impl DoubleEndedIterator<Item = usize> {
        (0..width).map(move |distance| if at == 0 { width - 1 - distance } else { at + distance })
    }

    /// Gives `visit` each test of a node, once however often it is repeated.
    pub fn visit_tests(&self, visit: &mut dyn FnMut(NodeTest)) {
        match self {
            Self::Node(test) => visit(*test),
            Self::Not(guard) | Self::Nearest { guard, .. } | Self::Repeat { guard, .. } => {
                guard.visit_tests(visit)
            }
            Self::All(parts) => parts.iter().for_each(|part| part.1.visit_tests(visit)),
            Self::Any(guards) => guards.iter().for_each(|guard| guard.visit_tests(visit)),
        }
    }

    /// The first position at which the guard, laid on `sight` from position `at`, fails.
    /// Positions count from the guard's left.
    pub fn first_failure(&self, sight: Sight, orientation: Orientation, at: usize) -> Option<usize> {
        let fails = |guard: &Guard, at| guard.first_failure(sight, orientation, at);
        match self {
            Self::Node(test) => (!test.holds(sight, orientation.node(at, sight.nodes.len()))).then_some(at),
            Self::Not(guard) => fails(guard, at).is_none().then_some(at),
            Self::Nearest { guard, width } => {
                let is_occupied = |&at: &usize| sight.nodes[orientation.node(at, sight.nodes.len())] != 0;
                match Self::outward(at, *width).find(is_occupied) {
                    Some(nearest) => fails(guard, nearest),
                    None => Self::outward(at, *width).next(),
                }
            }
            Self::Repeat { guard, width, times } => (0..*times).find_map(|i| fails(guard, at + i * width)),
            Self::All(parts) => parts.iter().find_map(|(offset, guard)| fails(guard, at + offset)),
            Self::Any(guards) => guards.iter().try_fold(at, |last, guard| Some(last.max(fails(guard, at)?))),
        }
    }
}

/// The way in which a guard is laid on a view. Robots share no left and right, so both ways are tried.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Orientation {
    AsWritten,
    Mirrored,
}

impl Orientation {
    pub const BOTH: [Self; 2] = [Self::AsWritten, Self::Mirrored];

    /// The node of a view of `width` nodes that lies under a `position` of the guard.
    pub fn node(self, position: usize, width: usize) -> usize {
        match self {
            Self::AsWritten => position,
            Self::Mirrored => width - 1 - position,
        }
    }
}
