//! Any number of robots, by the {0, many} counter abstraction. Every count is 1, and stands for "one or more".

use std::ops::ControlFlow;

use super::{Emit, Lookup, Policy, Refusal, Rulebook, System, place};
use crate::model::{Model, Timing};
use crate::verify::local::{Amount, Entry, Local, LocalStep};

pub(crate) struct Sets<P = Lookup> {
    pub rulebook: Rulebook<P>,
    step: Vec<LocalStep>,
    next: Vec<Entry>,
}

impl Sets {
    pub fn fresh_copy(&self) -> Self {
        Self::new(self.rulebook.fresh_copy())
    }
}

impl<P: Policy> Sets<P> {
    pub fn new(rulebook: Rulebook<P>) -> Self {
        Self { rulebook, step: Vec::new(), next: Vec::new() }
    }

    /// Like [`System::expand`], but robots beyond `last_node` are only scenery.
    pub fn expand_up_to(
        &mut self,
        last_node: usize,
        state: &[Entry],
        emit: &mut Emit,
    ) -> Result<(), Refusal> {
        self.rulebook.consult(state, last_node)?;
        let _ = match self.model().timing {
            Timing::Async => self.phases(state, emit),
            Timing::Ssync | Timing::Fsync => self.rounds(state, emit),
        };
        Ok(())
    }

    fn phases(&mut self, state: &[Entry], emit: &mut Emit) -> ControlFlow<()> {
        self.rulebook.options.iter().try_for_each(|&(index, to)| {
            let from = state[index].0;
            self.next.clear();
            self.next.extend(state.iter().filter(|entry| entry.0 != from));
            *place(&mut self.next, to) = 1;
            emit(&[LocalStep { from, to, amount: Amount::All }], &self.next)?;
            *place(&mut self.next, from) = 1;
            emit(&[LocalStep { from, to, amount: Amount::Part }], &self.next)
        })
    }

    /// The robots of each entry split among its options. Under SSYNC some may also be left out.
    fn rounds(&mut self, state: &[Entry], emit: &mut Emit) -> ControlFlow<()> {
        let entries: Vec<&[(usize, Local)]> = self.rulebook.options.chunk_by(|a, b| a.0 == b.0).collect();
        let left_out = usize::from(self.model().timing == Timing::Ssync);
        // A bit for each option that is taken, and one above them for the robots that are left out.
        let mut dials = vec![1u32; entries.len()];
        loop {
            self.step.clear();
            self.next.clear();
            self.next.extend_from_slice(state);
            for (options, &dial) in entries.iter().zip(&dials) {
                for (bit, &(index, to)) in options.iter().enumerate().filter(|(bit, _)| dial >> bit & 1 == 1)
                {
                    let amount = if dial >> bit == 1 { Amount::All } else { Amount::Part };
                    self.next[index].1 = u32::from(amount == Amount::Part);
                    self.step.push(LocalStep { from: state[index].0, to, amount });
                }
            }
            self.step.iter().for_each(|local_step| *place(&mut self.next, local_step.to) = 1);
            self.next.retain(|entry| entry.1 > 0);
            if !self.step.is_empty() && self.rulebook.allows(&self.step) {
                emit(&self.step, &self.next)?;
            }
            let turned = entries.iter().zip(&mut dials).any(|(options, dial)| {
                *dial = if *dial + 1 < 1 << (options.len() + left_out) { *dial + 1 } else { 1 };
                *dial > 1
            });
            if !turned {
                return ControlFlow::Continue(());
            }
        }
    }
}

impl<P: Policy> System for Sets<P> {
    fn expand(&mut self, state: &[Entry], emit: &mut Emit) -> Result<(), Refusal> {
        self.expand_up_to(usize::MAX, state, emit)
    }

    fn counts_robots(&self) -> bool {
        false
    }

    fn model(&self) -> Model {
        self.rulebook.model
    }

    fn memory(&self) -> usize {
        self.rulebook.policy.memory()
    }
}
