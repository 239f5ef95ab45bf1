//! The given robots, with equal ones merged.

use std::ops::ControlFlow;

use smallvec::SmallVec;

use super::{Emit, Lookup, Policy, Refusal, RingState, Rulebook, System, place};
use crate::Setup;
use crate::model::{Goal, Model, Reduction, Timing};
use crate::verify::local::{self, Amount, Entry, LocalStep};

pub(crate) struct Counted<P = Lookup> {
    pub rulebook: Rulebook<P>,
    computes_late: bool,
    next: RingState,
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
        Self { rulebook, computes_late: false, next: RingState::default() }
    }

    /// Leaves out the states that differ only in how many robots have made a Compute that nobody can see.
    pub fn with_late_computes(self) -> Self {
        Self { computes_late: self.model().allows(Reduction::LateComputes), ..self }
    }

    /// Emits the state in which each amount of robots has taken its option.
    fn take(
        &mut self,
        state: &RingState,
        amounts: impl IntoIterator<Item = (usize, u32)>,
        emit: &mut Emit<RingState>,
    ) -> ControlFlow<()> {
        let mut step = SmallVec::<[LocalStep; 8]>::new();
        self.next.robots.clone_from(&state.robots);
        for (option, amount) in amounts {
            let (index, to) = self.rulebook.options[option];
            self.next.robots[index].count -= amount;
            step.push(LocalStep { from: state.robots[index].local, to, amount: Amount::Exactly(amount) });
        }
        if !self.rulebook.allows(&step) {
            return ControlFlow::Continue(());
        }
        for local_step in &step {
            *place(&mut self.next.robots, local_step.to) += local_step.robots();
        }
        if self.model().goal == Goal::Explore {
            self.next.unvisited.copy_from(&state.unvisited);
            for local_step in &step {
                self.next.unvisited.remove(local_step.to.node());
            }
        }
        self.next.robots.retain(|entry| entry.count > 0);
        emit(&step, &self.next)
    }

    /// Crashes of disabled robots, each as a step of its own.
    fn early_crashes(&mut self, state: &RingState, emit: &mut Emit<RingState>) -> ControlFlow<()> {
        let crash_node = self.rulebook.crash_node(&state.robots);
        let acting = self.rulebook.options.len();
        for (index, &Entry { local, .. }) in state.robots.iter().enumerate() {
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
    fn phase(&mut self, state: &RingState, option: usize, emit: &mut Emit<RingState>) -> ControlFlow<()> {
        let (options, (index, to)) = (&self.rulebook.options, self.rulebook.options[option]);
        let Entry { local: from, count: waiting } = state.robots[index];
        let may_wait =
            self.computes_late && waiting > 1 && from.direction().is_some() && to == from.computed();
        let leaving =
            may_wait.then(|| options.iter().position(|other| state.robots[other.0].local == to)).flatten();
        let Some(leaving) = leaving else { return self.take(state, [(option, 1)], emit) };
        if state.robots[options[leaving].0].count == 1 {
            self.take(state, [(option, 1), (leaving, 1)], emit)?;
        }
        self.take(state, [(option, waiting)], emit)
    }

    /// Emits every way to share out the enabled robots among their options, like an odometer.
    /// Under FSYNC an entry's first option takes the robots that the others leave.
    fn rounds(&mut self, state: &RingState, emit: &mut Emit<RingState>) -> ControlFlow<()> {
        let entries: SmallVec<[usize; 8]> = self.rulebook.options.iter().map(|option| option.0).collect();
        let everyone = self.model().timing == Timing::Fsync;
        let takes_rest = |option: usize| everyone && (option == 0 || entries[option - 1] != entries[option]);
        let mut dials: SmallVec<[u32; 8]> = SmallVec::from_elem(0, entries.len());
        let mut spare: SmallVec<[u32; 8]> = state.robots.iter().map(|entry| entry.count).collect();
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
        state: &RingState,
        emit: &mut Emit<RingState>,
    ) -> Result<(), Refusal> {
        self.rulebook.consult(state, last_node)?;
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
    type State = RingState;

    fn expand(&mut self, state: &RingState, emit: &mut Emit<RingState>) -> Result<(), Refusal> {
        self.expand_up_to(usize::MAX, state, emit)
    }

    fn may_rest_in(&self, state: &RingState) -> bool {
        match self.model().goal {
            Goal::Gather => local::is_on_one_node(&state.robots),
            Goal::Explore => state.unvisited.is_empty(),
            Goal::Patrol => local::visited(&state.robots).count() == self.rulebook.nodes,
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
