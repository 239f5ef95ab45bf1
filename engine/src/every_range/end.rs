//! One end of a span of four nodes or more. For near-sighted rules φ drops out of its state.

use std::ops::ControlFlow;

use super::claim::Parities;
use super::sight::Ranges;
use crate::model::Model;
use crate::rules::Algorithm;
use crate::verify::local::{Entry, Local};
use crate::verify::systems::{Emit, Lookup, Refusal, Rulebook, Sets, System};

/// A robot on this node of a state stands for whoever is in sight beyond the next node.
const BEYOND: usize = 2;
/// The last entry of a state gives the parities, by how far it is past this node. Nobody sees that far.
const PARITIES: usize = 8;
/// On a ring of this size no view reaches round to the other entries.
pub(super) const NODES: usize = 16;

/// The steps of any number of robots on the first few nodes of a ring.
pub(super) fn steps_of(algorithm: &Algorithm, model: Model) -> Sets {
    Sets::new(Rulebook::new(Lookup::new(algorithm), algorithm.phi(), NODES, model))
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) struct End {
    /// The local states on the border's node, which is node 0, and on the next, in order.
    pub locals: Vec<Local>,
    pub sees_beyond: bool,
    /// Of the nodes that the end has left, and of the occupied nodes that it has reached, the next included.
    pub parities: Parities,
}

impl End {
    /// At the start, an end is taken to have just left the node outside the span.
    pub fn start() -> Self {
        Self { locals: vec![Local::idle(1, 0)], sees_beyond: false, parities: Parities::new(0, 1) }
    }

    pub fn read(state: &[Entry]) -> Self {
        let locals = state.iter().map(|entry| entry.0);
        Self {
            locals: locals.clone().filter(|local| local.node() < BEYOND).collect(),
            sees_beyond: locals.clone().any(|local| local.node() == BEYOND),
            parities: Parities((state[state.len() - 1].0.node() - PARITIES) as u8),
        }
    }

    pub fn state(&self) -> Vec<Entry> {
        let beyond = self.sees_beyond.then_some(Local::idle(BEYOND, 0));
        let parities = Local::idle(PARITIES + usize::from(self.parities.0), 0);
        self.locals.iter().copied().chain(beyond).chain([parities]).map(|local| (local, 1)).collect()
    }

    /// Whether all robots have left the border's node.
    pub fn has_left(&self) -> bool {
        self.locals[0].node() > 0
    }

    /// The robots of the next node, as the new border.
    fn new_border(&self) -> impl Iterator<Item = Local> {
        self.locals.iter().map(|local| local.at(0))
    }

    /// What an end that has left its node becomes. Beyond an untouched node the following robot may be just out of
    /// sight. Beyond an empty node it is in sight, since the start is connected.
    pub fn shifts(&self, ranges: Ranges) -> Vec<Self> {
        let mut shifts = Vec::new();
        for &sees_beyond in ranges.beyond() {
            let locals = self.new_border().chain([Local::idle(1, 0)]).collect();
            shifts.push(Self { locals, sees_beyond, parities: self.parities.plus(Parities::new(1, 1)) });
            if sees_beyond {
                let locals = self.new_border().collect();
                shifts.push(Self { locals, sees_beyond, parities: self.parities.plus(Parities::new(1, 0)) });
            }
        }
        shifts
    }

    /// The last three nodes, if this end has left its node in a span of four.
    pub fn meeting(&self, other: &Self) -> Vec<Entry> {
        let facing = other.locals.iter().map(|local| local.turned().at(2 - local.node()));
        let mut state: Vec<Entry> = self.new_border().chain(facing).map(|local| (local, 1)).collect();
        state.sort_unstable();
        state
    }
}

/// The steps of an end. Going on to the next node is a silent step, and so is somebody coming into sight.
pub(super) struct EndSystem {
    pub steps: Sets,
    pub ranges: Ranges,
}

impl System for EndSystem {
    fn expand(&mut self, state: &[Entry], emit: &mut Emit) -> Result<(), Refusal> {
        let end = End::read(state);
        let mut silent = Vec::new();
        if end.has_left() {
            silent = end.shifts(self.ranges);
        } else {
            let mut last = None;
            self.steps.expand_up_to(0, state, &mut |step, next| *last.insert(emit(step, next)))?;
            // A border that waits for somebody to come into sight is stuck, as the other one may wait too.
            if last != Some(ControlFlow::Continue(())) {
                return Ok(());
            }
        }
        if self.ranges == Ranges::FromTwo && !end.sees_beyond {
            silent.push(End { sees_beyond: true, ..end });
        }
        let _ = silent.iter().try_for_each(|next| emit(&[], &next.state()));
        Ok(())
    }

    fn counts_robots(&self) -> bool {
        false
    }

    fn model(&self) -> Model {
        self.steps.model()
    }

    fn memory(&self) -> usize {
        self.steps.memory()
    }

    fn may_rest_in(&self, _: &[Entry]) -> bool {
        false
    }
}
