//! Finds what each local state can do next.

use super::{Refusal, RingState};
use crate::Setup;
use crate::model::{Action, Crashes, Direction, Model, Sight, Sightlines, Timing};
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
        let crashes = self.crashes(robots);
        let result = acting.try_for_each(|(index, &Entry { local, .. })| {
            let first = self.options.len();
            self.add_options(index, local)?;
            if self.options.len() > first && self.model.allows_crash(crashes, local.node()) {
                self.add_crashes(index, local, self.options[first].1);
            }
            Ok(())
        });
        hide(&mut self.lines, state);
        result
    }

    /// Fills `lost` with the Looks among the `options` that their robots could no longer make after each one acts. It
    /// gets pairs of indices: of the option that acts, and of the Look.
    pub(super) fn find_lost_looks(&mut self, state: &RingState, lost: &mut Vec<(usize, usize)>) {
        lost.clear();
        let robots = &state.robots;
        let is_look = |(index, to): (usize, Local)| robots[index].local.is_idle() && !to.has_crashed();
        show(&mut self.lines, state);
        for acting in 0..self.options.len() {
            let (actor, to) = self.options[acting];
            let Entry { local: from, count } = robots[actor];
            let to = if is_look((actor, to)) { to.acted(self.nodes) } else { to };
            let before = [from, to].map(|local| self.lines.get(local.node()));
            let shows_the_same =
                |entry: &Entry| (entry.node(), entry.local.light()) == (from.node(), from.light());
            if count == 1 && robots.iter().filter(|entry| shows_the_same(entry)).count() == 1 {
                self.lines.set(from.node(), before[0] & !(1 << from.light()));
            }
            self.lines.set(to.node(), self.lines.get(to.node()) | 1 << to.light());
            self.recount(from, to);
            if self.model.counts || before != [from, to].map(|local| self.lines.get(local.node())) {
                for look in 0..self.options.len() {
                    let (index, looked) = self.options[look];
                    let has_others = index != actor || count > 1;
                    let sees_it =
                        [from, to].iter().any(|local| self.lines.is_in_sight(looked.node(), local.node()));
                    if has_others && sees_it && is_look((index, looked)) && !self.would_decide(looked) {
                        lost.push((acting, look));
                    }
                }
            }
            self.recount(to, from);
            self.lines.set(from.node(), before[0]);
            self.lines.set(to.node(), before[1]);
        }
        hide(&mut self.lines, state);
    }

    /// Counts one robot as in `to`, and no longer as in `from`.
    fn recount(&mut self, from: Local, to: Local) {
        if self.model.counts {
            self.lines.count(from.node(), from.light(), -1);
            self.lines.count(to.node(), to.light(), 1);
        }
    }

    /// Whether a Look at the lights on show could leave a robot as `looked`.
    fn would_decide(&mut self, looked: Local) -> bool {
        self.policy.action(self.lines.sight(looked.node(), looked.light())).is_some_and(|action| {
            action.light == looked.target() && action.motion.options().contains(&looked.direction())
        })
    }

    pub(super) fn crashes(&self, robots: &[Entry]) -> Crashes {
        let mut crashes = Crashes::default();
        if self.model.has_crashes() {
            for entry in robots.iter().filter(|entry| entry.local.has_crashed()) {
                crashes.add(entry.node(), entry.count as usize);
            }
        }
        crashes
    }

    /// For robots that can act, and would become `next`.
    fn add_crashes(&mut self, index: usize, local: Local, next: Local) {
        self.options.push((index, local.crashed()));
        if next.node() != local.node() && next.light() != local.light() {
            self.options.push((index, next.at(local.node()).crashed()));
        }
    }

    /// Whether the model has all the crashes of a `round` of these `robots`.
    pub(super) fn allows(&self, robots: &[Entry], round: &[LocalStep]) -> bool {
        if !self.model.has_crashes() {
            return true;
        }
        let mut crashes = self.crashes(robots);
        for local_step in round.iter().filter(|local_step| local_step.to.has_crashed()) {
            for _ in 0..local_step.robots() {
                if !self.model.allows_crash(crashes, local_step.to.node()) {
                    return false;
                }
                crashes.add(local_step.to.node(), 1);
            }
        }
        true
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

fn hide(lines: &mut Sightlines, state: &impl State) {
    for &Entry { local, count } in state.robots() {
        lines.set(local.node(), 0);
        if lines.is_counting() {
            lines.count(local.node(), local.light(), -(count as i32));
        }
    }
    if let Some(node) = state.stand_in() {
        lines.set(node, 0);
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
