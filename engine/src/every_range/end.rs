//! One end of a span of four nodes or more. For near-sighted rules φ drops out of its state.

use std::ops::ControlFlow;

use super::claim::Parities;
use super::sight::Ranges;
use crate::model::Model;
use crate::rules::Algorithm;
use crate::verify::local::{Entry, Local, Robots, mapped};
use crate::verify::packed::{Reader, State, Writer};
use crate::verify::systems::{Emit, Lookup, Refusal, Rulebook, Sets, System};

/// On a ring of this size no view reaches round it.
pub(super) const NODES: usize = 16;

/// The steps of any number of robots on the first few nodes of a ring.
pub(super) fn steps_of(algorithm: &Algorithm, model: Model) -> Sets {
    Sets::new(Rulebook::new(Lookup::new(algorithm), algorithm.phi(), NODES, model))
}

#[derive(Debug, Default, Clone, PartialEq, Eq)]
pub(super) struct NearSightedEnd {
    /// Those on the border's node, which is node 0, and on the next.
    pub robots: Robots,
    pub sees_beyond: bool,
    /// Of the nodes that the end has left, and of the occupied nodes that it has reached, the next included.
    pub parities: Parities,
}

impl State for NearSightedEnd {
    fn robots(&self) -> &[Entry] {
        &self.robots
    }

    /// Near-sighted rules do not ask where the robots beyond the next node are, or what colors they have.
    fn stand_in(&self) -> Option<usize> {
        self.sees_beyond.then_some(2)
    }

    fn pack(&self, writer: &mut Writer) {
        writer.robots(&self.robots);
        writer.rest_as_numbers([self.sees_beyond.into(), self.parities.0.into()]);
    }

    fn unpack(&mut self, reader: &mut Reader) {
        reader.robots(&mut self.robots);
        let [sees_beyond, parities] = reader.rest_as_numbers();
        self.sees_beyond = sees_beyond == 1;
        self.parities = Parities(parities as u8);
    }
}

impl NearSightedEnd {
    /// At the start, an end is taken to have just left the node outside the span.
    pub fn start() -> Self {
        Self { robots: vec![untouched_next()], sees_beyond: false, parities: Parities::new(0, 1) }
    }

    /// Whether all robots have left the border's node.
    pub fn has_left(&self) -> bool {
        self.robots[0].node() > 0
    }

    /// The robots of the next node, as the new border.
    fn new_border(&self) -> Robots {
        mapped(&self.robots, |local| local.at(0))
    }

    /// What an end that has left its node becomes. Beyond an untouched node the following robot may be just out of
    /// sight. Beyond an empty node it is in sight, since the start is connected.
    pub fn shifts(&self, ranges: Ranges) -> Vec<Self> {
        let mut shifts = Vec::new();
        for &sees_beyond in ranges.beyond() {
            let mut robots = self.new_border();
            robots.push(untouched_next());
            shifts.push(Self { robots, sees_beyond, parities: self.parities.plus(Parities::new(1, 1)) });
            if sees_beyond {
                let robots = self.new_border();
                shifts.push(Self { robots, sees_beyond, parities: self.parities.plus(Parities::new(1, 0)) });
            }
        }
        shifts
    }

    /// The last three nodes, if this end has left its node in a span of four.
    pub fn meeting(&self, other: &Self) -> Robots {
        let mut robots = self.new_border();
        robots.extend(mapped(&other.robots, |local| local.turned().at(2 - local.node())));
        robots
    }
}

fn untouched_next() -> Entry {
    Entry::one(Local::idle(1, 0))
}

/// The steps of an end. Going on to the next node is a silent step, and so is somebody coming into sight.
pub(super) struct NearSightedSystem {
    pub steps: Sets,
    pub ranges: Ranges,
}

impl System for NearSightedSystem {
    type State = NearSightedEnd;

    fn expand(&mut self, end: &NearSightedEnd, emit: &mut Emit<NearSightedEnd>) -> Result<(), Refusal> {
        let mut silent = Vec::new();
        if end.has_left() {
            silent = end.shifts(self.ranges);
        } else {
            let mut next = end.clone();
            let mut last = None;
            self.steps.expand_up_to(0, end, &mut |step, robots| {
                next.robots.clone_from(robots);
                *last.insert(emit(step, &next))
            })?;
            // A border that waits for somebody to come into sight is stuck, as the other one may wait too.
            if last != Some(ControlFlow::Continue(())) {
                return Ok(());
            }
        }
        if self.ranges == Ranges::FromTwo && !end.sees_beyond {
            silent.push(NearSightedEnd { sees_beyond: true, ..end.clone() });
        }
        let _ = silent.iter().try_for_each(|next| emit(&[], next));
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

    fn may_rest_in(&self, _: &NearSightedEnd) -> bool {
        false
    }
}
