//! The step functions that the searches explore.

use std::ops::ControlFlow;

use smallvec::SmallVec;

use super::local::{Amount, Entry, Local, Transfer};
use crate::Setup;
use crate::model::{Direction, Sightlines, Timing};
use crate::rules::{Algorithm, ViewTable};

/// Receives each step from a state, and the state that it leads to.
pub(crate) type Emit<'a> = dyn FnMut(&[Transfer], &[Entry]) -> ControlFlow<()> + 'a;

/// The state lies outside what the system can stand for.
pub(crate) struct Refusal;

pub(crate) trait System {
    /// Emits the successors of `state`, always in the same order.
    fn expand(&mut self, state: &[Entry], emit: &mut Emit) -> Result<(), Refusal>;

    /// Whether states hold real counts, and not just which local states are present.
    fn counts_robots(&self) -> bool;

    fn rulebook(&self) -> &Rulebook;
}

/// Finds what each local state can do next.
pub(crate) struct Rulebook {
    views: ViewTable,
    lines: Sightlines,
    nodes: usize,
    used: Vec<bool>,
    cautious_only: bool,
    /// For the current state: the index of an entry, and a local state that its robots can go to.
    options: Vec<(usize, Local)>,
}

impl Rulebook {
    pub fn new(algorithm: &Algorithm, nodes: usize) -> Self {
        Self {
            views: ViewTable::new(algorithm),
            lines: Sightlines::new(nodes, algorithm.phi()),
            nodes,
            used: vec![false; algorithm.rules().list().len()],
            cautious_only: false,
            options: Vec::new(),
        }
    }

    /// Refuses any state in which a robot would move toward a side where it sees nobody.
    pub fn cautious_only(self) -> Self {
        Self { cautious_only: true, ..self }
    }

    pub fn used(&self) -> &[bool] {
        &self.used
    }

    /// The rule that decides for the idle robots in `local`.
    pub fn deciding_rule(&self, state: &[Entry], local: Local) -> Option<usize> {
        let mut lines = self.lines.clone();
        state
            .iter()
            .for_each(|(other, _)| lines.set(other.node(), lines.get(other.node()) | 1 << other.light()));
        Some(self.views.algorithm().decide_on(lines.sight(local.node(), local.light()))?.rule)
    }

    /// Fills `options` for the robots on nodes up to `last_node`.
    fn consult(&mut self, state: &[Entry], last_node: usize) -> Result<(), Refusal> {
        for (local, _) in state {
            self.lines.set(local.node(), self.lines.get(local.node()) | 1 << local.light());
        }
        self.options.clear();
        let mut acting = state.iter().enumerate().take_while(|(_, entry)| entry.0.node() <= last_node);
        let result = acting.try_for_each(|(index, entry)| self.add_options(index, entry.0));
        state.iter().for_each(|entry| self.lines.set(entry.0.node(), 0));
        result
    }

    fn add_options(&mut self, index: usize, local: Local) -> Result<(), Refusal> {
        let (node, light) = (local.node(), local.light());
        if local.target() != light {
            self.options.push((index, Local::new(node, local.target(), local.target(), local.direction())));
        } else if local.direction().is_some() {
            self.options.push((index, self.after_cycle(local)));
        } else if let Some(decision) = self.views.decide(self.lines.sight(node, light)) {
            self.used[decision.rule] = true;
            for &direction in decision.motion.options().iter().filter(|_| decision.acts) {
                let is_blind = |direction| !self.lines.sight(node, light).sees_robots(direction);
                if self.cautious_only && direction.is_some_and(is_blind) {
                    return Err(Refusal);
                }
                self.options.push((index, Local::new(node, light, decision.light, direction)));
            }
        }
        Ok(())
    }

    fn after_cycle(&self, local: Local) -> Local {
        let hop = |direction: Direction| direction.neighbor(local.node(), self.nodes);
        Local::idle(local.direction().map_or(local.node(), hop), local.target())
    }
}

fn place(state: &mut Vec<Entry>, local: Local) -> &mut u32 {
    let index = state.partition_point(|entry| entry.0 < local);
    if state.get(index).is_none_or(|entry| entry.0 != local) {
        state.insert(index, (local, 0));
    }
    &mut state[index].1
}

/// The given robots, with equal ones merged.
pub(crate) struct Counted {
    rulebook: Rulebook,
    timing: Timing,
    next: Vec<Entry>,
}

impl Counted {
    pub fn new(setup: &Setup) -> Self {
        Self {
            rulebook: Rulebook::new(setup.algorithm(), setup.ring().nodes()),
            timing: setup.timing(),
            next: Vec::new(),
        }
    }

    /// Emits the state in which `amounts[i]` robots have taken option `i`.
    fn take(
        &mut self,
        state: &[Entry],
        amounts: impl Iterator<Item = (usize, u32)>,
        emit: &mut Emit,
    ) -> ControlFlow<()> {
        let transfer = |(option, amount): (usize, u32)| {
            let (index, to) = self.rulebook.options[option];
            let to = if self.timing == Timing::Async { to } else { self.rulebook.after_cycle(to) };
            (index, amount, Transfer { from: state[index].0, to, amount: Amount::Exactly(amount) })
        };
        let mut step = SmallVec::<[Transfer; 8]>::new();
        self.next.clear();
        self.next.extend_from_slice(state);
        for (index, amount, transfer) in amounts.map(transfer) {
            self.next[index].1 -= amount;
            step.push(transfer);
        }
        for transfer in &step {
            if let Amount::Exactly(amount) = transfer.amount {
                *place(&mut self.next, transfer.to) += amount;
            }
        }
        self.next.retain(|entry| entry.1 > 0);
        emit(&step, &self.next)
    }

    /// Emits every way to share out the enabled robots among their options, like an odometer.
    /// Under FSYNC an entry's first option takes the robots that its second one leaves.
    fn rounds(&mut self, state: &[Entry], emit: &mut Emit) -> ControlFlow<()> {
        let entries: Vec<usize> = self.rulebook.options.iter().map(|option| option.0).collect();
        let twin = |option: usize| {
            [option.wrapping_sub(1), option + 1]
                .into_iter()
                .find(|&other| entries.get(other) == Some(&entries[option]))
        };
        let everyone = self.timing == Timing::Fsync;
        let takes_rest = |option: usize| everyone && twin(option).is_none_or(|twin| twin > option);
        let mut dials = vec![0u32; entries.len()];
        loop {
            let room = |dials: &[u32], option: usize| {
                state[entries[option]].1 - twin(option).map_or(0, |twin| dials[twin])
            };
            let amount =
                |option| (option, if takes_rest(option) { room(&dials, option) } else { dials[option] });
            let mut amounts = (0..entries.len()).map(amount).filter(|&(_, amount)| amount > 0).peekable();
            if amounts.peek().is_some() {
                self.take(state, amounts, emit)?;
            }
            let turned = (0..entries.len()).filter(|&option| !takes_rest(option)).any(|option| {
                dials[option] = if dials[option] < room(&dials, option) { dials[option] + 1 } else { 0 };
                dials[option] > 0
            });
            if !turned {
                return ControlFlow::Continue(());
            }
        }
    }
}

impl System for Counted {
    fn expand(&mut self, state: &[Entry], emit: &mut Emit) -> Result<(), Refusal> {
        self.rulebook.consult(state, usize::MAX)?;
        let _ = match self.timing {
            Timing::Async => (0..self.rulebook.options.len())
                .try_for_each(|option| self.take(state, [(option, 1)].into_iter(), emit)),
            Timing::Ssync | Timing::Fsync => self.rounds(state, emit),
        };
        Ok(())
    }

    fn counts_robots(&self) -> bool {
        true
    }

    fn rulebook(&self) -> &Rulebook {
        &self.rulebook
    }
}

/// Any number of robots under ASYNC. Every count is 1, and stands for "one or more".
pub(crate) struct Sets {
    rulebook: Rulebook,
    next: Vec<Entry>,
}

impl Sets {
    pub fn new(rulebook: Rulebook) -> Self {
        Self { rulebook, next: Vec::new() }
    }

    /// Like [`System::expand`], but robots beyond `last_node` are only scenery.
    pub fn expand_up_to(
        &mut self,
        last_node: usize,
        state: &[Entry],
        emit: &mut Emit,
    ) -> Result<(), Refusal> {
        self.rulebook.consult(state, last_node)?;
        let _ = self.rulebook.options.iter().try_for_each(|&(index, to)| {
            let from = state[index].0;
            self.next.clear();
            self.next.extend(state.iter().filter(|entry| entry.0 != from));
            *place(&mut self.next, to) = 1;
            emit(&[Transfer { from, to, amount: Amount::All }], &self.next)?;
            *place(&mut self.next, from) = 1;
            emit(&[Transfer { from, to, amount: Amount::Part }], &self.next)
        });
        Ok(())
    }
}

impl System for Sets {
    fn expand(&mut self, state: &[Entry], emit: &mut Emit) -> Result<(), Refusal> {
        self.expand_up_to(usize::MAX, state, emit)
    }

    fn counts_robots(&self) -> bool {
        false
    }

    fn rulebook(&self) -> &Rulebook {
        &self.rulebook
    }
}
