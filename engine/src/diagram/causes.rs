//! A search forgets which rule a pending robot follows. This carries the rules along the edges again.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::rules::Algorithm;
use crate::verify::Budget;
use crate::verify::graph::{Graph, StateId};
use crate::verify::local::{Local, Step, robots};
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

pub(super) fn of_edges(
    graph: &Graph,
    system: &mut dyn System,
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
        let steps = graph.steps(from, system);
        let rules: Vec<RuleSet> = (state.iter())
            .map(|&(local, _)| match local.is_idle() {
                true if !steps.iter().flatten().any(|local_step| local_step.from == local) => RuleSet::new(),
                true => deciding_rule(algorithm, nodes, &state, local).into_iter().collect(),
                false => behind.get(&(from, local)).cloned().unwrap_or_default(),
            })
            .collect();
        let rules_of = |local: Local| &rules[state.partition_point(|entry| entry.0 < local)];
        let mut follow = |(&to, step): (&StateId, &Step)| {
            let next = graph.state(to);
            // An edge without local steps shifts the whole state.
            let shift = if step.is_empty() { state[0].0.node() - next[0].0.node() } else { 0 };
            let staying = robots(&state).iter().map(|entry| (entry.0, entry.0.at(entry.0.node() - shift)));
            for (before, after) in
                staying.chain(step.iter().map(|local_step| (local_step.from, local_step.to)))
            {
                let is_pending = !after.is_idle()
                    && !after.has_crashed()
                    && next.binary_search_by_key(&after, |entry| entry.0).is_ok();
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
