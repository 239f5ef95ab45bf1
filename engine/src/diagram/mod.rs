//! State diagrams: the configurations that can be reached, and the rules that lead from one to another.

mod causes;

use std::collections::{BTreeMap, BTreeSet};
use std::ops::ControlFlow;

use rustc_hash::FxHashMap;

use crate::Setup;
use crate::model::{Color, Direction, Model};
use crate::rules::Algorithm;
use crate::run::{Moment, Schedule};
use crate::verify::concretize::ConcreteRun;
use crate::verify::ends::End;
use crate::verify::graph::{Graph, StateId};
use crate::verify::local::{Entry, Trace, locals_of, merged, starting_state};
pub use crate::verify::shape::Detail;
use crate::verify::systems::{Counted, System};
use crate::verify::{Budget, Undecided, cycles, shape};

/// Robots that a diagram does not tell apart.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Group {
    /// Their node, counted from the first one after the longest hole.
    pub node: usize,
    /// Their light.
    pub color: Color,
    /// Their light after a pending Compute, or else their light.
    pub next_color: Color,
    /// Their pending move.
    pub direction: Option<Direction>,
    /// How many they are, or 1 where heights are folded.
    pub count: usize,
    /// Whether they have stopped for good.
    pub has_crashed: bool,
}

/// What stands out about a configuration. Of several states folded into one, the last in this list counts.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Fate {
    /// Runs pass through it.
    Passing,
    /// The search ended before it had followed every step from here.
    Unexplored,
    /// The border has just left its node, which ends the diagram of a border.
    MovedOn,
    /// The robots can meet their goal for good here.
    Gathered,
    /// It lies on a fair loop that does not gather.
    Looping,
    /// A run can end here ungathered.
    Stuck,
}

/// One box of a diagram.
#[derive(Debug, Clone, PartialEq, Eq)]
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Configuration {
    /// The robots, in the order of their nodes.
    pub groups: Vec<Group>,
    /// What stands out.
    pub fate: Fate,
}

/// The steps from one configuration to another.
#[derive(Debug, Clone, PartialEq, Eq)]
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Arrow {
    /// The index of the configuration before.
    pub from: usize,
    /// The index of the configuration after.
    pub to: usize,
    /// The indices of the rules that these steps carry out, in order.
    pub rules: Vec<usize>,
}

/// A folded state, and whether the border has just moved on.
type Key = (Vec<Entry>, bool);

/// Configurations and the arrows between them. The first configuration is a start.
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
pub struct Diagram {
    algorithm: Algorithm,
    /// `None` in the diagram of a border.
    setup: Option<Setup>,
    detail: Detail,
    graph: Graph,
    indices: FxHashMap<Key, usize>,
    configurations: Vec<Configuration>,
    /// For each configuration, the nearest state that has its fate.
    witnesses: Vec<StateId>,
    arrows: Vec<Arrow>,
    limit: Option<Undecided>,
}

impl Diagram {
    /// What the robots of `setup` can reach, up to shift and mirror, as far as `budget` goes.
    pub fn of_start(setup: &Setup, detail: Detail, budget: &Budget) -> Self {
        let mut system = Counted::of(setup);
        let nodes = setup.ring().nodes();
        let mut diagram =
            Self::explored(setup.algorithm(), detail, [starting_state(setup)], &mut system, budget);
        let fates = diagram.fates(&mut system, budget);
        let mut places = Vec::new();
        for id in (0..diagram.graph.len() as StateId).take_while(|_| budget.check_time().is_ok()) {
            let key = (shape::on_ring(&diagram.graph.state(id), nodes, detail), false);
            places.push(diagram.place(key, id, fates[id as usize]));
        }
        diagram.connect(&mut system, nodes, budget, |_, from, to| {
            Some((*places.get(from as usize)?, *places.get(to as usize)?))
        });
        Self { setup: Some(setup.clone()), ..diagram }
    }

    /// What one border of a long span can go through under ASYNC, with towers of any height, until
    /// it has left its node. Only the border and the node beside it are shown, and robots further
    /// in are taken to wait.
    ///
    /// It is empty for rules that count.
    pub fn of_border(algorithm: &Algorithm, detail: Detail, budget: &Budget) -> Self {
        let mut end = End::of_any_span(algorithm, Model::default());
        if algorithm.counts() {
            return Self {
                limit: Some(Undecided::RulesCount),
                ..Self::explored(algorithm, detail, [], &mut end, budget)
            };
        }
        let mut diagram = Self::explored(algorithm, detail, end.roots(), &mut end, budget);
        let mut places = Vec::new();
        for id in 0..diagram.graph.len() as StateId {
            let state = diagram.graph.state(id);
            let fate = diagram.end_of(id, &end).unwrap_or(Fate::Passing);
            let has_border = state[0].0.node() == 0;
            places
                .push(has_border.then(|| diagram.place((shape::at_border(&state, detail), false), id, fate)));
        }
        diagram.connect(&mut end, End::nodes(algorithm.phi()), budget, |diagram, from, to| {
            let source = places[from as usize]?;
            let target = places[to as usize].unwrap_or_else(|| {
                let after = diagram.graph.state(to);
                let own_node = after.partition_point(|entry| entry.0.node() == 1);
                diagram.place((shape::at_border(&after[..own_node], detail), true), to, Fate::MovedOn)
            });
            Some((source, target))
        });
        diagram
    }

    fn explored(
        algorithm: &Algorithm,
        detail: Detail,
        roots: impl IntoIterator<Item = Vec<Entry>>,
        system: &mut dyn System,
        budget: &Budget,
    ) -> Self {
        let mut graph = Graph::default();
        let mut state = Vec::new();
        let mut limit = roots.into_iter().try_for_each(|root| graph.add_root(&root, budget).map(drop)).err();
        while limit.is_none() && graph.expanded() < graph.len() {
            limit = match graph.expand_next(system, &mut state, budget) {
                Ok(expansion) => expansion.err().map(|_| Undecided::RobotsStray),
                Err(limit) => Some(limit),
            };
        }
        Self {
            algorithm: algorithm.clone(),
            setup: None,
            detail,
            graph,
            indices: FxHashMap::default(),
            configurations: Vec::new(),
            witnesses: Vec::new(),
            arrows: Vec::new(),
            limit,
        }
    }

    /// The fate of a state that has no known successor.
    fn end_of(&self, id: StateId, system: &dyn System) -> Option<Fate> {
        let is_refused =
            self.limit == Some(Undecided::RobotsStray) && id as usize + 1 == self.graph.expanded();
        if id as usize >= self.graph.expanded() || is_refused {
            return Some(Fate::Unexplored);
        }
        let end = || if system.may_rest_in(&self.graph.state(id)) { Fate::Gathered } else { Fate::Stuck };
        self.graph.successors(id).is_empty().then(end)
    }

    fn fates(&mut self, system: &mut dyn System, budget: &Budget) -> Vec<Fate> {
        let mut fates: Vec<Fate> = (0..self.graph.len() as StateId)
            .map(|id| self.end_of(id, system).unwrap_or(Fate::Passing))
            .collect();
        let visit = cycles::visit_fair(&self.graph, 0, system, budget, |component| {
            let fate = if component.is_livelock() { Fate::Looping } else { Fate::Gathered };
            component.states().for_each(|id| fates[id as usize] = fates[id as usize].max(fate));
            ControlFlow::<()>::Continue(())
        });
        self.limit = self.limit.or(visit.err());
        fates
    }

    /// The index of the configuration that the state `id` is folded into.
    fn place(&mut self, key: Key, id: StateId, fate: Fate) -> usize {
        let palette = self.algorithm.palette();
        let group = |&(local, count): &Entry| Group {
            node: local.node(),
            color: palette.color(local.light()),
            next_color: palette.color(local.target()),
            direction: local.direction(),
            count: count as usize,
            has_crashed: local.has_crashed(),
        };
        let index = *self.indices.entry(key).or_insert_with_key(|key| {
            self.configurations.push(Configuration { groups: key.0.iter().map(group).collect(), fate });
            self.witnesses.push(id);
            self.witnesses.len() - 1
        });
        if fate > self.configurations[index].fate {
            self.configurations[index].fate = fate;
            if fate != Fate::Unexplored {
                self.witnesses[index] = id;
            }
        }
        index
    }

    fn connect(
        &mut self,
        system: &mut dyn System,
        nodes: usize,
        budget: &Budget,
        mut ends: impl FnMut(&mut Self, StateId, StateId) -> Option<(usize, usize)>,
    ) {
        let mut arrows: BTreeMap<(usize, usize), BTreeSet<usize>> = BTreeMap::new();
        for edge in causes::of_edges(&self.graph, system, &self.algorithm, nodes, budget) {
            // A step that shows no change is worth an arrow only if it is a move, as of a wandering tower.
            if let Some(ends) = ends(self, edge.from, edge.to).filter(|ends| ends.0 != ends.1 || edge.travels)
            {
                arrows.entry(ends).or_default().extend(edge.rules);
            }
        }
        let arrow =
            |((from, to), rules): (_, BTreeSet<usize>)| Arrow { from, to, rules: Vec::from_iter(rules) };
        self.arrows = arrows.into_iter().map(arrow).collect();
    }

    /// The configurations, those nearest to the start first.
    pub fn configurations(&self) -> &[Configuration] {
        &self.configurations
    }

    /// The arrows, in the order of their ends.
    pub fn arrows(&self) -> &[Arrow] {
        &self.arrows
    }

    /// Why the diagram is not whole, if it is not.
    pub fn limit(&self) -> Option<Undecided> {
        self.limit
    }

    /// The index of the configuration that shows `moment`. `None` in the diagram of a border.
    pub fn locate(&self, moment: &Moment) -> Option<usize> {
        let state = merged(&locals_of(moment, &self.algorithm));
        let shape = shape::on_ring(&state, self.setup.as_ref()?.ring().nodes(), self.detail);
        self.indices.get(&(shape, false)).copied()
    }

    /// A short run from the start to the configuration at `index`. `None` in the diagram of a border.
    pub fn schedule_to(&self, index: usize) -> Option<Schedule> {
        let setup = self.setup.as_ref()?;
        let trail = self.graph.trail(*self.witnesses.get(index)?);
        let trace =
            Trace { stem: self.graph.steps_along(&trail, &mut Counted::of(setup)), ..Trace::default() };
        ConcreteRun::of_trace(setup, &trace, &Budget::default()).ok()?.schedule(setup).ok()
    }
}
