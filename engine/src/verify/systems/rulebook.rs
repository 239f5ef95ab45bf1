//! Finds what each local state can do next.

use super::Refusal;
use crate::Setup;
use crate::model::{Action, Direction, Model, Sight, Sightlines, Timing};
use crate::rules::{Algorithm, ViewTable};
use crate::verify::local::{Entry, Local, LocalStep};
use crate::verify::packed::State;

/// Says what a robot does on a view.
pub(crate) trait Policy: Send {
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

    /// For each rule, whether it has decided in one of the `lookups`.
    pub fn used_by_any<'a>(lookups: impl Iterator<Item = &'a Self>) -> Vec<bool> {
        let mut used = Vec::new();
        for lookup in lookups {
            used.resize(lookup.used.len(), false);
            for (is_used, &is_used_here) in used.iter_mut().zip(&lookup.used) {
                *is_used |= is_used_here;
            }
        }
        used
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

    /// The same rulebook with empty caches.
    pub fn fresh_copy(&self) -> Self {
        let algorithm = self.policy.algorithm();
        Self {
            cautious_only: self.cautious_only,
            ..Self::new(Lookup::new(algorithm), algorithm.phi(), self.nodes, self.model)
        }
    }
}

impl<P: Policy> Rulebook<P> {
    pub fn new(policy: P, phi: usize, nodes: usize, model: Model) -> Self {
        Self {
            policy,
            model,
            lines: Sightlines::new(nodes, phi).counting(model.counts),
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
    pub(super) fn consult(&mut self, state: &impl State, last_node: usize) -> Result<(), Refusal> {
        show(&mut self.lines, state);
        let robots = state.robots();
        self.options.clear();
        let mut acting = robots.iter().enumerate().take_while(|(_, entry)| entry.node() <= last_node);
        let crash_node = self.crash_node(robots);
        let result = acting.try_for_each(|(index, &Entry { local, .. })| {
            let first = self.options.len();
            self.add_options(index, local)?;
            if self.model.crashes
                && self.options.len() > first
                && crash_node.is_none_or(|node| node == local.node())
            {
                self.add_crashes(index, local, self.options[first].1);
            }
            Ok(())
        });
        for &Entry { local, count } in robots {
            self.lines.set(local.node(), 0);
            if self.model.counts {
                self.lines.count(local.node(), local.light(), -(count as i32));
            }
        }
        if let Some(node) = state.stand_in() {
            self.lines.set(node, 0);
        }
        result
    }

    pub(super) fn crash_node(&self, robots: &[Entry]) -> Option<usize> {
        if !self.model.crashes {
            return None;
        }
        robots.iter().find(|entry| entry.local.has_crashed()).map(|entry| entry.node())
    }

    /// For robots that can act, and would become `next`.
    fn add_crashes(&mut self, index: usize, local: Local, next: Local) {
        self.options.push((index, local.crashed()));
        if next.node() != local.node() && next.light() != local.light() {
            self.options.push((index, next.at(local.node()).crashed()));
        }
    }

    /// Whether the crashes of one round are all on one node.
    pub(super) fn allows(&self, round: &[LocalStep]) -> bool {
        let mut nodes = round
            .iter()
            .filter(|local_step| self.model.crashes && local_step.to.has_crashed())
            .map(|local_step| local_step.to.node());
        nodes.next().is_none_or(|first| nodes.all(|node| node == first))
    }

    fn add_options(&mut self, index: usize, local: Local) -> Result<(), Refusal> {
        let node = local.node();
        let light = local.light();
        if local.has_crashed() {
            return Ok(());
        }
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

/// A stand-in has no count, so a state with one serves only rules that do not count.
fn show(lines: &mut Sightlines, state: &impl State) {
    if let Some(node) = state.stand_in() {
        lines.set(node, 1);
    }
    for &Entry { local, count } in state.robots() {
        lines.set(local.node(), lines.get(local.node()) | 1 << local.light());
        if lines.is_counting() {
            lines.count(local.node(), local.light(), count as i32);
        }
    }
}

/// The rule that decides for the idle robots in `local`, on a ring of `nodes` nodes.
pub(crate) fn deciding_rule(
    algorithm: &Algorithm,
    nodes: usize,
    state: &impl State,
    local: Local,
) -> Option<usize> {
    let mut lines = Sightlines::new(nodes, algorithm.phi()).counting(algorithm.counts());
    show(&mut lines, state);
    Some(algorithm.decide_on(lines.sight(local.node(), local.light()))?.rule)
}
