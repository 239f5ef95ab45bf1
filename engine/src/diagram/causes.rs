//! A search forgets which rule a pending robot follows. This carries the rules along the edges again.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::rules::Algorithm;
use crate::verify::Budget;
use crate::verify::graph::{Graph, StateId};
use crate::verify::local::{Entry, Local, Step};
use crate::verify::packed::State;
use crate::verify::systems::{System, deciding_rule};

type RuleSet = SmallVec<[usize; 2]>;

pub(super) struct Edge {
    pub from: StateId,
    pub to: StateId,
    pub rules: RuleSet,
    /// Whether given robots move in it.
    pub travels: bool,
}

/// Returns whether `set` has grown.
fn include(set: &mut RuleSet, rules: &[usize]) -> bool {
    let before = set.len();
    for rule in rules {
        if !set.contains(rule) {
            set.push(*rule);
        }
    }
    set.len() > before
}

pub(super) fn of_edges<S: System>(
    graph: &Graph<S::State>,
    system: &mut S,
    algorithm: &Algorithm,
    nodes: usize,
    budget: &Budget,
) -> Vec<Edge> {
    let mut behind: FxHashMap<(StateId, Local), RuleSet> = FxHashMap::default();
    let mut edges: Vec<Vec<Edge>> = (0..graph.expanded()).map(|_| Vec::new()).collect();
    let system_counts = system.counts_robots();
    let mut due: BTreeSet<StateId> = (0..graph.expanded() as StateId).collect();
    while let Some(from) = due.pop_first()
        && budget.check_time().is_ok()
    {
        let state = graph.state(from);
        let robots = state.robots();
        let steps = graph.steps(from, system);
        let rules: Vec<RuleSet> = (robots.iter())
            .map(|&Entry { local, .. }| match local.is_idle() {
                true if !steps.iter().flatten().any(|local_step| local_step.from == local) => RuleSet::new(),
                true => deciding_rule(algorithm, nodes, &state, local).into_iter().collect(),
                false => behind.get(&(from, local)).cloned().unwrap_or_default(),
            })
            .collect();
        let rules_of = |local: Local| &rules[robots.partition_point(|entry| entry.local < local)];
        let mut follow = |(&to, step): (&StateId, &Step)| {
            let next = graph.state(to);
            let next = next.robots();
            // An edge without local steps shifts the whole state.
            let shift = if step.is_empty() { robots[0].node() - next[0].node() } else { 0 };
            let staying = robots.iter().map(|entry| (entry.local, entry.local.at(entry.node() - shift)));
            for (before, after) in
                staying.chain(step.iter().map(|local_step| (local_step.from, local_step.to)))
            {
                let is_pending = !after.is_idle()
                    && !after.has_crashed()
                    && next.binary_search_by_key(&after, |entry| entry.local).is_ok();
                if is_pending && include(behind.entry((to, after)).or_default(), rules_of(before)) {
                    due.extend(Some(to).filter(|&to| (to as usize) < graph.expanded()));
                }
            }
            let mut rules = RuleSet::new();
            for local_step in step.iter().filter(|local_step| local_step.to != local_step.from.crashed()) {
                include(&mut rules, rules_of(local_step.from));
            }
            let travels = system_counts && step.iter().any(|local_step| local_step.is_move());
            Edge { from, to, rules, travels }
        };
        edges[from as usize] = graph.successors(from).iter().zip(&steps).map(&mut follow).collect();
    }
    edges.into_iter().flatten().collect()
}
