//! One end of a span whose middle never ends.
//!
//! Nodes up to the *frontier* hold whatever the run has made of them. The φ nodes after it, the
//! *window*, are still untouched. Before anything could touch the window, the end *reveals* one more
//! node of the middle, empty or occupied, and everything shifts down by one.

use std::collections::VecDeque;

use super::starts::Span;
use crate::model::Direction;
use crate::rules::Algorithm;
use crate::verify::graph::{Graph, StateId};
use crate::verify::local::{Entry, Local};
use crate::verify::systems::{Emit, Refusal, Rulebook, Sets, System};

/// The occupied nodes of a window, the one next to the frontier in bit 0. It is never empty.
pub(super) type Window = u64;

pub(super) fn untouched(node: usize) -> Entry {
    (Local::idle(node, 0), 1)
}

pub(crate) struct End {
    sets: Sets,
    pub phi: usize,
    /// Leaves room behind it for all robots of a connected end.
    pub frontier: usize,
}

impl End {
    pub fn new(algorithm: &Algorithm) -> Self {
        let phi = algorithm.phi();
        let frontier = 2 * phi + 4;
        Self {
            sets: Sets::new(Rulebook::new(algorithm, frontier + 1 + 2 * phi).cautious_only()),
            phi,
            frontier,
        }
    }

    /// The untouched ends: a border on the frontier, before each possible window.
    pub fn roots(&self) -> impl Iterator<Item = Vec<Entry>> + use<> {
        let (phi, frontier) = (self.phi, self.frontier);
        (1..(1 as Window) << phi).map(move |window| {
            let nodes = (0..=phi).filter(|offset| (window << 1 | 1) >> offset & 1 == 1);
            nodes.map(|offset| untouched(frontier + offset)).collect()
        })
    }

    /// The entries up to the frontier, and those in the window.
    pub fn split<'a>(&self, state: &'a [Entry]) -> (&'a [Entry], &'a [Entry]) {
        state.split_at(state.partition_point(|entry| entry.0.node() <= self.frontier))
    }

    pub fn window(&self, state: &[Entry]) -> Window {
        self.split(state).1.iter().map(|entry| 1 << (entry.0.node() - self.frontier - 1)).sum()
    }

    /// Whether a robot is heading into the window, or one in the window has become a border.
    pub fn must_reveal(&self, state: &[Entry]) -> bool {
        let (zone, window) = self.split(state);
        let enters = |entry: &Entry| {
            entry.0.node() == self.frontier && entry.0.direction() == Some(Direction::Clockwise)
        };
        zone.iter().any(enters)
            || zone.last().is_none_or(|last| window[0].0.node() - last.0.node() > self.phi)
    }
}

impl System for End {
    fn expand(&mut self, state: &[Entry], emit: &mut Emit) -> Result<(), Refusal> {
        if !self.must_reveal(state) {
            return self.sets.expand_up_to(self.frontier, state, emit);
        }
        if state[0].0.node() == 0 {
            return Err(Refusal);
        }
        // A reveal has no transfer, which keeps it out of every cycle.
        let mut next: Vec<Entry> =
            state.iter().map(|&(local, count)| (local.at(local.node() - 1), count)).collect();
        if self.window(&next) == 0 || emit(&[], &next).is_continue() {
            next.push(untouched(self.frontier + self.phi));
            let _ = emit(&[], &next);
        }
        Ok(())
    }

    fn counts_robots(&self) -> bool {
        false
    }

    fn rulebook(&self) -> &Rulebook {
        self.sets.rulebook()
    }
}

/// A state of an end, with the parities of the nodes and of the occupied nodes that the start had
/// up to the frontier.
#[derive(Debug, Clone, Copy)]
pub(super) struct Advance {
    pub state: StateId,
    pub m: u8,
    pub o: u8,
    /// The index of the advance that led here, and the height of the node that the step revealed, if any.
    from: Option<(u32, Option<u8>)>,
}

/// All advances of an explored end, in breadth-first order.
pub(super) struct Advances(pub Vec<Advance>);

impl Advances {
    pub fn of(end: &End, graph: &Graph, roots: usize) -> Self {
        let mut seen = vec![[[false; 2]; 2]; graph.len()];
        let mut queue: VecDeque<_> =
            (0..roots as StateId).map(|state| Advance { state, m: 1, o: 1, from: None }).collect();
        let (mut advances, mut state) = (Vec::new(), Vec::new());
        while let Some(advance) = queue.pop_front() {
            if std::mem::replace(
                &mut seen[advance.state as usize][usize::from(advance.m)][usize::from(advance.o)],
                true,
            ) {
                continue;
            }
            graph.read(advance.state, &mut state);
            let revealed = end.must_reveal(&state).then(|| (end.window(&state) & 1) as u8);
            let (m, o) =
                revealed.map_or((advance.m, advance.o), |height| (advance.m ^ 1, advance.o ^ height));
            let from = Some((advances.len() as u32, revealed));
            queue.extend(graph.successors(advance.state).iter().map(|&state| Advance { state, m, o, from }));
            advances.push(advance);
        }
        Self(advances)
    }

    /// The start of the span, up to the frontier, from which the advance at `index` is reached.
    pub fn origin(&self, index: usize) -> Span {
        let steps =
            std::iter::successors(self.0[index].from, |&(previous, _)| self.0[previous as usize].from);
        let mut span: Span = steps.filter_map(|(_, revealed)| revealed.map(usize::from)).chain([1]).collect();
        span.reverse();
        span
    }
}
