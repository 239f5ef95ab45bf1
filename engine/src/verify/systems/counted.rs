//! The given robots, with equal ones merged.

use std::ops::ControlFlow;

use smallvec::SmallVec;

use super::{Emit, Lookup, Policy, Refusal, RingState, Rulebook, System, place};
use crate::Setup;
use crate::model::{Goal, Model, Reduction, Timing};
use crate::verify::local::{self, Amount, Entry, LocalStep};

pub(crate) struct Counted<P = Lookup> {
    pub rulebook: Rulebook<P>,
    postponed: Option<Reduction>,
    /// Room for [`Rulebook::find_lost_looks`].
    lost_looks: Vec<(usize, usize)>,
    next: RingState,
}

impl Counted {
    pub fn of(setup: &Setup) -> Self {
        Self::new(Rulebook::of(setup))
    }

    pub fn fresh_copy(&self) -> Self {
        Self { postponed: self.postponed, ..Self::new(self.rulebook.fresh_copy()) }
    }
}

impl<P: Policy> Counted<P> {
    pub fn new(rulebook: Rulebook<P>) -> Self {
        Self { rulebook, postponed: None, lost_looks: Vec::new(), next: RingState::default() }
    }

    /// Leaves out the states that differ only in how many robots have made a Compute that nobody can see.
    pub fn with_late_computes(self) -> Self {
        self.postponing(Reduction::LateComputes)
    }

    /// Leaves out the states in which a robot holds a decision although its view has never led to another since.
    pub fn with_late_looks(self) -> Self {
        self.postponing(Reduction::LateLooks)
    }

    pub fn computes_late(&self) -> bool {
        self.postponed == Some(Reduction::LateComputes)
    }

    /// It takes the place of the other reduction, because each is shown to be sound only alone.
    fn postponing(self, reduction: Reduction) -> Self {
        if self.model().allows(reduction) { Self { postponed: Some(reduction), ..self } } else { self }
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
        if !self.rulebook.allows(&state.robots, &step) {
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
        let crashes = self.rulebook.crashes(&state.robots);
        let acting = self.rulebook.options.len();
        for (index, &Entry { local, .. }) in state.robots.iter().enumerate() {
            let is_disabled = !local.has_crashed()
                && self.rulebook.options[..acting].iter().all(|option| option.0 != index);
            if is_disabled && self.model().allows_crash(crashes, local.node()) {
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
            self.computes_late() && waiting > 1 && from.direction().is_some() && to == from.computed();
        let leaving =
            may_wait.then(|| options.iter().position(|other| state.robots[other.0].local == to)).flatten();
        let Some(leaving) = leaving else { return self.take(state, [(option, 1)], emit) };
        if state.robots[options[leaving].0].count == 1 {
            self.take(state, [(option, 1), (leaving, 1)], emit)?;
        }
        self.take(state, [(option, waiting)], emit)
    }

    /// A robot looks and acts in one step. Just before that, others may make the Looks that the step would take from them.
    fn visible_phases(&mut self, state: &RingState, emit: &mut Emit<RingState>) -> ControlFlow<()> {
        let mut lost_looks = std::mem::take(&mut self.lost_looks);
        self.rulebook.find_lost_looks(state, &mut lost_looks);
        let mut later = &lost_looks[..];
        let mut amounts = SmallVec::new();
        let options = self.rulebook.options.len();
        let flow = (0..options).try_for_each(|option| {
            let lost;
            (lost, later) = later.split_at(later.partition_point(|lost| lost.0 == option));
            let (index, to) = self.rulebook.options[option];
            let is_look = state.robots[index].local.is_idle() && !to.has_crashed();
            self.rulebook.options.push((index, if is_look { to.acted(self.rulebook.nodes) } else { to }));
            let flow = self.take_after_looks(state, lost, &mut amounts, emit);
            self.rulebook.options.pop();
            flow
        });
        self.lost_looks = lost_looks;
        flow
    }

    /// Emits every way in which robots, beside the `amounts` so far, make the `lost` Looks before one takes the last option.
    fn take_after_looks(
        &mut self,
        state: &RingState,
        lost: &[(usize, usize)],
        amounts: &mut SmallVec<[(usize, u32); 8]>,
        emit: &mut Emit<RingState>,
    ) -> ControlFlow<()> {
        let options = &self.rulebook.options;
        let acting = (options.len() - 1, 1);
        let Some((&(_, look), later)) = lost.split_first() else {
            return self.take(state, amounts.iter().copied().chain([acting]), emit);
        };
        let index = options[look].0;
        let of_the_entry = amounts.iter().chain([&acting]).filter(|amount| options[amount.0].0 == index);
        let spare = state.robots[index].count - of_the_entry.map(|amount| amount.1).sum::<u32>();
        self.take_after_looks(state, later, amounts, emit)?;
        for amount in 1..=spare {
            amounts.push((look, amount));
            self.take_after_looks(state, later, amounts, emit)?;
            amounts.pop();
        }
        ControlFlow::Continue(())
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
            Timing::Async if self.postponed == Some(Reduction::LateLooks) => self.visible_phases(state, emit),
            Timing::Async | Timing::Sequential => {
                (0..self.rulebook.options.len()).try_for_each(|option| self.phase(state, option, emit))
            }
            Timing::Ssync | Timing::Fsync => self.rounds(state, emit),
        };
        if flow.is_continue() && model.has_crashes() && !model.allows(Reduction::LateCrashes) {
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
            Goal::Gather => local::is_gathered(&state.robots, self.model()),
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
