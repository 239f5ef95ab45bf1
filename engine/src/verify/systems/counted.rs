//! The given robots, with equal ones merged.

use std::ops::ControlFlow;

use smallvec::SmallVec;

use super::{Emit, Lookup, Policy, Refusal, Rulebook, System, place};
use crate::Setup;
use crate::model::{Goal, Model, Reduction, Timing};
use crate::verify::local::{self, Amount, Entry, LocalStep};

pub(crate) struct Counted<P = Lookup> {
    pub rulebook: Rulebook<P>,
    computes_late: bool,
    next: Vec<Entry>,
}

impl Counted {
    pub fn of(setup: &Setup) -> Self {
        Self::new(Rulebook::of(setup))
    }

    pub fn fresh_copy(&self) -> Self {
        Self { computes_late: self.computes_late, ..Self::new(self.rulebook.fresh_copy()) }
    }
}

impl<P: Policy> Counted<P> {
    pub fn new(rulebook: Rulebook<P>) -> Self {
        Self { rulebook, computes_late: false, next: Vec::new() }
    }

    /// Leaves out the states that differ only in how many robots have made a Compute that nobody can see.
    pub fn with_late_computes(self) -> Self {
        Self { computes_late: self.model().allows(Reduction::LateComputes), ..self }
    }

    /// Emits the state in which each amount of robots has taken its option.
    fn take(
        &mut self,
        state: &[Entry],
        amounts: impl IntoIterator<Item = (usize, u32)>,
        emit: &mut Emit,
    ) -> ControlFlow<()> {
        let mut step = SmallVec::<[LocalStep; 8]>::new();
        self.next.clear();
        self.next.extend_from_slice(state);
        for (option, amount) in amounts {
            let (index, to) = self.rulebook.options[option];
            self.next[index].1 -= amount;
            step.push(LocalStep { from: state[index].0, to, amount: Amount::Exactly(amount) });
        }
        if !self.rulebook.allows(&step) {
            return ControlFlow::Continue(());
        }
        for local_step in &step {
            *place(&mut self.next, local_step.to) += local_step.robots();
            if self.model().goal == Goal::Explore {
                local::visit(&mut self.next, local_step.to.node());
            }
        }
        self.next.retain(|entry| entry.1 > 0);
        emit(&step, &self.next)
    }

    /// Crashes of disabled robots, each as a step of its own.
    fn early_crashes(&mut self, state: &[Entry], emit: &mut Emit) -> ControlFlow<()> {
        let crash_node = self.rulebook.crash_node(state);
        let acting = self.rulebook.options.len();
        for (index, &(local, _)) in local::robots(state).iter().enumerate() {
            let is_disabled = !local.has_crashed()
                && self.rulebook.options[..acting].iter().all(|option| option.0 != index);
            if is_disabled && crash_node.is_none_or(|node| node == local.node()) {
                self.rulebook.options.push((index, local.crashed()));
                self.take(state, [(self.rulebook.options.len() - 1, 1)], emit)?;
            }
        }
        ControlFlow::Continue(())
    }

    /// A Compute shows nothing while other robots are before it and after it. It is then made only
    /// by all at once, or by one robot that replaces the last to leave.
    fn phase(&mut self, state: &[Entry], option: usize, emit: &mut Emit) -> ControlFlow<()> {
        let (options, (index, to)) = (&self.rulebook.options, self.rulebook.options[option]);
        let (from, waiting) = state[index];
        let may_wait =
            self.computes_late && waiting > 1 && from.direction().is_some() && to == from.computed();
        let leaving = may_wait.then(|| options.iter().position(|other| state[other.0].0 == to)).flatten();
        let Some(leaving) = leaving else { return self.take(state, [(option, 1)], emit) };
        if state[options[leaving].0].1 == 1 {
            self.take(state, [(option, 1), (leaving, 1)], emit)?;
        }
        self.take(state, [(option, waiting)], emit)
    }

    /// Emits every way to share out the enabled robots among their options, like an odometer.
    /// Under FSYNC an entry's first option takes the robots that the others leave.
    fn rounds(&mut self, state: &[Entry], emit: &mut Emit) -> ControlFlow<()> {
        let entries: SmallVec<[usize; 8]> = self.rulebook.options.iter().map(|option| option.0).collect();
        let everyone = self.model().timing == Timing::Fsync;
        let takes_rest = |option: usize| everyone && (option == 0 || entries[option - 1] != entries[option]);
        let mut dials: SmallVec<[u32; 8]> = SmallVec::from_elem(0, entries.len());
        let mut spare: SmallVec<[u32; 8]> = state.iter().map(|entry| entry.1).collect();
        loop {
            let amount =
                |option| (option, if takes_rest(option) { spare[entries[option]] } else { dials[option] });
            let mut amounts = (0..entries.len()).map(amount).filter(|&(_, amount)| amount > 0).peekable();
            if amounts.peek().is_some() {
                self.take(state, amounts, emit)?;
            }
            let turned = (0..entries.len()).filter(|&option| !takes_rest(option)).any(|option| {
                let dial = &mut dials[option];
                let spare = &mut spare[entries[option]];
                (*dial, *spare) = if *spare > 0 { (*dial + 1, *spare - 1) } else { (0, *dial) };
                *dial > 0
            });
            if !turned {
                return ControlFlow::Continue(());
            }
        }
    }

    /// Like [`System::expand`], but robots beyond `last_node` are only scenery.
    pub fn expand_up_to(
        &mut self,
        last_node: usize,
        state: &[Entry],
        emit: &mut Emit,
    ) -> Result<(), Refusal> {
        self.rulebook.consult(local::robots(state), last_node)?;
        let model = self.model();
        let flow = match model.timing {
            Timing::Async => {
                (0..self.rulebook.options.len()).try_for_each(|option| self.phase(state, option, emit))
            }
            Timing::Ssync | Timing::Fsync => self.rounds(state, emit),
        };
        if flow.is_continue() && model.crashes && !model.allows(Reduction::LateCrashes) {
            let _ = self.early_crashes(state, emit);
        }
        Ok(())
    }
}

impl<P: Policy> System for Counted<P> {
    fn expand(&mut self, state: &[Entry], emit: &mut Emit) -> Result<(), Refusal> {
        self.expand_up_to(usize::MAX, state, emit)
    }

    fn may_rest_in(&self, state: &[Entry]) -> bool {
        match self.model().goal {
            Goal::Gather => local::is_on_one_node(state),
            Goal::Explore => local::robots(state).len() == state.len(),
            Goal::Patrol => local::visited(state).count() == self.rulebook.nodes,
        }
    }

    fn nodes(&self) -> usize {
        self.rulebook.nodes
    }

    fn counts_robots(&self) -> bool {
        true
    }

    fn model(&self) -> Model {
        self.rulebook.model
    }

    fn memory(&self) -> usize {
        self.rulebook.policy.memory()
    }
}
