//! State diagrams: the configurations that can be reached, and the rules that lead from one to another.

mod causes;
mod exploration;

use std::collections::{BTreeMap, BTreeSet};

use exploration::Exploration;
pub use exploration::Fate;
use rustc_hash::FxHashMap;

use crate::Setup;
use crate::model::{Color, Direction, Model};
use crate::rules::Algorithm;
use crate::run::{Moment, Schedule};
use crate::verify::concretize::ConcreteRun;
use crate::verify::ends::EndSystem;
use crate::verify::graph::{Graph, StateId};
use crate::verify::local::{Entry, Robots, Trace, locals_of, merged};
pub use crate::verify::shape::Detail;
use crate::verify::systems::{Counted, RingState};
use crate::verify::{Budget, Undecided, shape};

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
type Key = (Robots, bool);

/// A start and its states, from which a run to each configuration can be found.
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
struct Runs {
    setup: Setup,
    graph: Graph<RingState>,
}

/// Configurations and the arrows between them. The first configuration is a start.
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
pub struct Diagram {
    algorithm: Algorithm,
    /// `None` in the diagram of a border.
    runs: Option<Runs>,
    detail: Detail,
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
        let nodes = setup.ring().nodes();
        let mut exploration = Exploration::of(&[RingState::start(setup)], Counted::of(setup), budget);
        let fates = exploration.fates(budget);
        let Exploration { graph, mut system, limit } = exploration;
        let mut diagram = Self::empty(setup.algorithm(), detail, limit);
        let mut places = Vec::new();
        for id in (0..graph.len() as StateId).take_while(|_| budget.check_time().is_ok()) {
            let key = (shape::on_ring(&graph.state(id).robots, nodes, detail), false);
            places.push(diagram.place(key, id, fates[id as usize]));
        }
        let edges = causes::of_edges(&graph, &mut system, setup.algorithm(), nodes, budget);
        diagram.connect(edges, |_, from, to| Some((*places.get(from as usize)?, *places.get(to as usize)?)));
        Self { runs: Some(Runs { setup: setup.clone(), graph }), ..diagram }
    }

    /// What one border of a long span can go through under ASYNC, with towers of any height, until
    /// it has left its node. Only the border and the node beside it are shown, and robots further
    /// in are taken to wait.
    ///
    /// It is empty for rules that count.
    pub fn of_border(algorithm: &Algorithm, detail: Detail, budget: &Budget) -> Self {
        if algorithm.counts() {
            return Self::empty(algorithm, detail, Some(Undecided::RulesCount));
        }
        let end = EndSystem::of_any_span(algorithm, Model::default());
        let mut exploration = Exploration::of(&end.roots(), end, budget);
        let mut diagram = Self::empty(algorithm, detail, exploration.limit);
        let mut places = Vec::new();
        for id in 0..exploration.graph.len() as StateId {
            let robots = exploration.graph.state(id).robots;
            let fate = exploration.fate_without_loops(id);
            let has_border = robots[0].node() == 0;
            places.push(
                has_border.then(|| diagram.place((shape::at_border(&robots, detail), false), id, fate)),
            );
        }
        let Exploration { graph, system, .. } = &mut exploration;
        let edges = causes::of_edges(graph, system, algorithm, EndSystem::nodes(algorithm.phi()), budget);
        diagram.connect(edges, |diagram, from, to| {
            let source = places[from as usize]?;
            let target = places[to as usize].unwrap_or_else(|| {
                let after = graph.state(to).robots;
                let own_node = after.partition_point(|entry| entry.node() == 1);
                diagram.place((shape::at_border(&after[..own_node], detail), true), to, Fate::MovedOn)
            });
            Some((source, target))
        });
        diagram
    }

    fn empty(algorithm: &Algorithm, detail: Detail, limit: Option<Undecided>) -> Self {
        Self {
            algorithm: algorithm.clone(),
            runs: None,
            detail,
            indices: FxHashMap::default(),
            configurations: Vec::new(),
            witnesses: Vec::new(),
            arrows: Vec::new(),
            limit,
        }
    }

    /// The index of the configuration that the state `id` is folded into.
    fn place(&mut self, key: Key, id: StateId, fate: Fate) -> usize {
        let palette = self.algorithm.palette();
        let group = |&Entry { local, count }: &Entry| Group {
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
        edges: Vec<causes::Edge>,
        mut ends: impl FnMut(&mut Self, StateId, StateId) -> Option<(usize, usize)>,
    ) {
        let mut arrows: BTreeMap<(usize, usize), BTreeSet<usize>> = BTreeMap::new();
        for edge in edges {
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
        let shape = shape::on_ring(&state, self.runs.as_ref()?.setup.ring().nodes(), self.detail);
        self.indices.get(&(shape, false)).copied()
    }

    /// A short run from the start to the configuration at `index`. `None` in the diagram of a border.
    pub fn schedule_to(&self, index: usize) -> Option<Schedule> {
        let Runs { setup, graph } = self.runs.as_ref()?;
        let trail = graph.trail(*self.witnesses.get(index)?);
        let trace = Trace { stem: graph.steps_along(&trail, &mut Counted::of(setup)), ..Trace::default() };
        ConcreteRun::of_trace(setup, &trace, &Budget::default()).ok()?.schedule(setup).ok()
    }
}
