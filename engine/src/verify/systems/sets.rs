//! Any number of robots, by the {0, many} counter abstraction. Every count is 1, and stands for "one or more".

use std::ops::ControlFlow;

use super::{Emit, Policy, Refusal, Rulebook, System, place};
use crate::model::{Model, Timing};
use crate::verify::local::{Amount, Entry, Local, LocalStep, Robots};
use crate::verify::packed::State;

pub(crate) struct Sets {
    pub rulebook: Rulebook,
    step: Vec<LocalStep>,
    next: Robots,
}

impl Sets {
    pub fn fresh_copy(&self) -> Self {
        Self::new(self.rulebook.fresh_copy())
    }

    pub fn new(rulebook: Rulebook) -> Self {
        Self { rulebook, step: Vec::new(), next: Vec::new() }
    }

    /// Like [`System::expand`], but robots beyond `last_node` are only scenery. It emits the robots alone.
    pub fn expand_up_to(
        &mut self,
        last_node: usize,
        state: &impl State,
        emit: &mut Emit<Robots>,
    ) -> Result<(), Refusal> {
        self.rulebook.consult(state, last_node)?;
        let _ = match self.model().timing {
            Timing::Async => self.phases(state.robots(), emit),
            Timing::Ssync | Timing::Fsync => self.rounds(state.robots(), emit),
            Timing::Sequential => return Err(Refusal),
        };
        Ok(())
    }

    fn phases(&mut self, robots: &[Entry], emit: &mut Emit<Robots>) -> ControlFlow<()> {
        self.rulebook.options.iter().try_for_each(|&(index, to)| {
            let from = robots[index].local;
            self.next.clear();
            self.next.extend(robots.iter().filter(|entry| entry.local != from));
            *place(&mut self.next, to) = 1;
            emit(&[LocalStep { from, to, amount: Amount::All }], &self.next)?;
            *place(&mut self.next, from) = 1;
            emit(&[LocalStep { from, to, amount: Amount::Part }], &self.next)
        })
    }

    /// The robots of each entry split among its options. Under SSYNC some may also be left out.
    fn rounds(&mut self, robots: &[Entry], emit: &mut Emit<Robots>) -> ControlFlow<()> {
        let entries: Vec<&[(usize, Local)]> = self.rulebook.options.chunk_by(|a, b| a.0 == b.0).collect();
        let left_out = usize::from(self.model().timing == Timing::Ssync);
        // A bit for each option that is taken, and one above them for the robots that are left out.
        let mut dials = vec![1u32; entries.len()];
        loop {
            self.step.clear();
            self.next.clear();
            self.next.extend_from_slice(robots);
            for (options, &dial) in entries.iter().zip(&dials) {
                for (bit, &(index, to)) in options.iter().enumerate().filter(|(bit, _)| dial >> bit & 1 == 1)
                {
                    let amount = if dial >> bit == 1 { Amount::All } else { Amount::Part };
                    self.next[index].count = u32::from(amount == Amount::Part);
                    self.step.push(LocalStep { from: robots[index].local, to, amount });
                }
            }
            self.step.iter().for_each(|local_step| *place(&mut self.next, local_step.to) = 1);
            self.next.retain(|entry| entry.count > 0);
            if !self.step.is_empty() && self.rulebook.allows(robots, &self.step) {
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

impl System for Sets {
    type State = Robots;

    fn expand(&mut self, state: &Robots, emit: &mut Emit<Robots>) -> Result<(), Refusal> {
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
