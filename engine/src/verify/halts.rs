//! Finds the failures of a span in which its two ends never meet.
//!
//! An end *halts* if it gets stuck, or enters a fair cycle, while it is searched alone. If both ends can halt while
//! they are still apart, neither affects the other. The two runs can then be interleaved into one fair run, in which
//! the robots never gather.

use std::ops::ControlFlow;

use super::graph::StateId;
use super::local::{Step, has_crash};
use super::packed::State;
use super::search::Search;
use super::systems::System;
use super::{Budget, Undecided, cycles};

/// The steps of one end of a given span, for as long as the other end does not matter.
pub(super) trait OneEnd: System {
    /// Whether the next step from `state` depends on the other end. Such a state has no successors, but is not stuck.
    fn needs_other_end(&mut self, state: &Self::State) -> bool;

    /// How many nodes the border has come.
    fn advance(&self, state: &Self::State) -> usize;
}

/// A state in which one end is stuck or, if `cycle` has steps, can loop fairly.
#[derive(Clone)]
pub(super) struct Halt {
    pub at: StateId,
    pub cycle: Vec<Step>,
    advance: usize,
}

/// The halts of one end that leave the most room for the other. If these are not apart from its, no others are.
#[derive(Default)]
pub(super) struct EarliestHalts {
    any: Option<Halt>,
    without_crash: Option<Halt>,
}

impl EarliestHalts {
    /// The end must have been explored.
    pub fn of<S: OneEnd>(end: &mut Search<S>, budget: &Budget) -> Result<Self, Undecided> {
        let Search { graph, system, .. } = end;
        let mut found = Vec::new();
        for at in 0..graph.len() as StateId {
            if graph.successors(at).is_empty() && !system.needs_other_end(&graph.state(at)) {
                found.push((at, Vec::new()));
            }
        }
        cycles::visit_fair(graph, 0, system, budget, |component| {
            found.push((component.entry(), component.fair_cycle()));
            ControlFlow::<()>::Continue(())
        })?;
        let mut earliest = Self::default();
        for (at, cycle) in found {
            let state = graph.state(at);
            let halt = Halt { at, cycle, advance: system.advance(&state) };
            if !has_crash(state.robots()) {
                keep_earlier(&mut earliest.without_crash, &halt);
            }
            keep_earlier(&mut earliest.any, &halt);
        }
        Ok(earliest)
    }

    /// A halt of this end and one of the `other`, in which the borders together have come fewer than `room` nodes.
    pub fn apart_from(self, other: Self, room: usize) -> Option<(Halt, Halt)> {
        // Robots crash on one node only, so at most one of the two ends may have a crash.
        let pairs = [self.any.zip(other.without_crash), self.without_crash.zip(other.any)];
        pairs.into_iter().flatten().find(|(own, others)| own.advance + others.advance < room)
    }
}

fn keep_earlier(kept: &mut Option<Halt>, halt: &Halt) {
    if kept.as_ref().is_none_or(|kept| halt.advance < kept.advance) {
        *kept = Some(halt.clone());
    }
}
