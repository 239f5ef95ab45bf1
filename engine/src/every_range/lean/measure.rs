//! Finds a measure that every step lowers, in the form that `lean/Measure.lean` checks.

use std::collections::BTreeMap;

use crate::verify::graph::StateId;
use crate::verify::{Budget, Undecided, scc};

/// A step that takes some robots from the local state `before` to `after`.
#[derive(Debug, Clone, Copy)]
pub(super) struct Edge {
    pub from: StateId,
    pub to: StateId,
    pub before: u32,
    pub after: u32,
}

#[derive(Debug, Clone)]
pub(super) struct Level {
    /// The number of the state's strongly connected component, among the steps that no earlier level lowers.
    pub rank: u32,
    /// The weight of each local state, the same for the whole component. Those that are left out weigh 0.
    pub weights: Vec<u8>,
}

/// The levels of each state. `None` if some steps can be repeated for ever, be it only in an unfair run.
pub(super) fn measure(
    states: usize,
    mut edges: Vec<Edge>,
    budget: &Budget,
) -> Result<Option<Vec<Vec<Level>>>, Undecided> {
    let mut levels = vec![Vec::new(); states];
    while !edges.is_empty() {
        budget.check_time()?;
        let ranks = components(states, edges.iter().map(|edge| (edge.from, edge.to)));
        let mut is_touched = vec![false; states];
        let mut inner: BTreeMap<u32, Vec<Edge>> = BTreeMap::new();
        for edge in &edges {
            is_touched[edge.from as usize] = true;
            is_touched[edge.to as usize] = true;
            if ranks[edge.from as usize] == ranks[edge.to as usize] {
                inner.entry(ranks[edge.from as usize]).or_default().push(*edge);
            }
        }
        let mut weights = BTreeMap::new();
        let mut remaining = Vec::new();
        for (rank, component) in inner {
            let own = weights_of(&component);
            remaining.extend(
                component.iter().filter(|edge| own[edge.before as usize] == own[edge.after as usize]),
            );
            weights.insert(rank, own);
        }
        if remaining.len() == edges.len() {
            return Ok(None);
        }
        for state in (0..states).filter(|&state| is_touched[state]) {
            let rank = ranks[state];
            levels[state].push(Level { rank, weights: weights.get(&rank).cloned().unwrap_or_default() });
        }
        edges = remaining;
    }
    Ok(Some(levels))
}

/// A local state weighs as much as the longest way from it through the components of these local steps.
fn weights_of(edges: &[Edge]) -> Vec<u8> {
    let locals = edges.iter().map(|edge| edge.before.max(edge.after) as usize + 1).max().unwrap_or(0);
    let component = components(locals, edges.iter().map(|edge| (edge.before, edge.after)));
    let mut between: Vec<(u32, u32)> =
        edges.iter().map(|edge| (component[edge.before as usize], component[edge.after as usize])).collect();
    between.retain(|(from, to)| from != to);
    between.sort_unstable();
    let mut heights = vec![0u8; locals];
    for (from, to) in between {
        // Two equal weights only leave their step to the next level.
        heights[from as usize] = heights[from as usize].max(heights[to as usize].saturating_add(1));
    }
    component.iter().map(|&own| heights[own as usize]).collect()
}

/// Each vertex's component. No edge leads to a component with a higher number.
fn components(vertices: usize, edges: impl Iterator<Item = (u32, u32)>) -> Vec<u32> {
    let mut successors = vec![Vec::new(); vertices];
    for (from, to) in edges {
        successors[from as usize].push(to);
    }
    scc::components(vertices, |vertex| &successors[vertex as usize])
}
