//! Finds what each local state can do next.

use super::Refusal;
use crate::Setup;
use crate::model::{Action, Direction, Model, Sight, Sightlines, Timing};
use crate::rules::{Algorithm, ViewTable};
use crate::verify::local::{Entry, Local};

/// Says what a robot does on a view.
pub(crate) trait Policy {
    fn action(&mut self, sight: Sight) -> Option<Action>;

    fn memory(&self) -> usize;
}

/// An algorithm, and which of its rules have decided.
pub(crate) struct Lookup {
    pub views: ViewTable,
    pub used: Vec<bool>,
}

impl Lookup {
    pub fn new(algorithm: &Algorithm) -> Self {
        Self { views: ViewTable::new(algorithm), used: vec![false; algorithm.rules().list().len()] }
    }

    pub fn algorithm(&self) -> &Algorithm {
        self.views.algorithm()
    }
}

impl Policy for Lookup {
    #[inline]
    fn action(&mut self, sight: Sight) -> Option<Action> {
        let decision = self.views.decide(sight)?;
        self.used[decision.rule] = true;
        decision.action()
    }

    fn memory(&self) -> usize {
        self.views.memory()
    }
}

pub(crate) struct Rulebook<P = Lookup> {
    pub policy: P,
    pub model: Model,
    lines: Sightlines,
    pub nodes: usize,
    cautious_only: bool,
    /// For the current state: the index of an entry, and a local state that one step takes its robots to.
    pub(super) options: Vec<(usize, Local)>,
}

impl Rulebook {
    pub fn of(setup: &Setup) -> Self {
        Self::new(
            Lookup::new(setup.algorithm()),
            setup.algorithm().phi(),
            setup.ring().nodes(),
            setup.model(),
        )
    }
}

impl<P: Policy> Rulebook<P> {
    pub fn new(policy: P, phi: usize, nodes: usize, model: Model) -> Self {
        Self {
            policy,
            model,
            lines: Sightlines::new(nodes, phi),
            nodes,
            cautious_only: false,
            options: Vec::new(),
        }
    }

    /// Refuses any state in which a robot would move toward a side where it sees nobody.
    pub fn cautious_only(self) -> Self {
        Self { cautious_only: true, ..self }
    }

    /// Fills `options` for the robots on nodes up to `last_node`.
    pub(super) fn consult(&mut self, state: &[Entry], last_node: usize) -> Result<(), Refusal> {
        show(&mut self.lines, state);
        self.options.clear();
        let mut acting = state.iter().enumerate().take_while(|(_, entry)| entry.0.node() <= last_node);
        let result = acting.try_for_each(|(index, entry)| self.add_options(index, entry.0));
        state.iter().for_each(|entry| self.lines.set(entry.0.node(), 0));
        result
    }

    fn add_options(&mut self, index: usize, local: Local) -> Result<(), Refusal> {
        let (node, light) = (local.node(), local.light());
        if local.target() != light {
            self.options.push((index, local.computed()));
        } else if local.direction().is_some() {
            self.options.push((index, local.finished(self.nodes)));
        } else if let Some(action) = self.policy.action(self.lines.sight(node, light)) {
            for &direction in action.motion.options() {
                let is_blind = |direction: Direction| !self.lines.sight(node, light).sees_robots(direction);
                if self.cautious_only && direction.is_some_and(is_blind) {
                    return Err(Refusal);
                }
                let looked = Local::new(node, light, action.light, direction);
                let is_async = self.model.timing == Timing::Async;
                self.options.push((index, if is_async { looked } else { looked.finished(self.nodes) }));
            }
        }
        Ok(())
    }
}

fn show(lines: &mut Sightlines, state: &[Entry]) {
    for (local, _) in state {
        lines.set(local.node(), lines.get(local.node()) | 1 << local.light());
    }
}

/// The rule that decides for the idle robots in `local`, on a ring of `nodes` nodes.
pub(crate) fn deciding_rule(
    algorithm: &Algorithm,
    nodes: usize,
    state: &[Entry],
    local: Local,
) -> Option<usize> {
    let mut lines = Sightlines::new(nodes, algorithm.phi());
    show(&mut lines, state);
    Some(algorithm.decide_on(lines.sight(local.node(), local.light()))?.rule)
}
