//! Folds the states of the last three nodes by the two borders that have met.

use std::collections::{BTreeMap, BTreeSet};

use super::hops::Hops;
use super::steps::Steps;
use super::{Finish, Ground, Place};
use crate::every_range::claim::Part;
use crate::every_range::end::NearSightedEnd;
use crate::every_range::states::{Meeting, States};
use crate::verify::graph::StateId;
use crate::verify::local::{is_on_one_node, lights_on};
use crate::verify::{Budget, Undecided};

/// The border on node 0, the other border, and the node between them.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Pair {
    left: usize,
    right: usize,
    between: Option<Ground>,
}

impl Pair {
    fn ordered(self) -> Self {
        Self { left: self.left.min(self.right), right: self.left.max(self.right), ..self }
    }

    /// What `node` is in the ordered pair. Of two equal borders either can be the first.
    fn places(self, node: usize) -> Vec<Place> {
        if node == 1 && self.between.is_some() {
            vec![Place::Between]
        } else if self.left == self.right {
            vec![Place::First, Place::Second]
        } else if (node == 0) == (self.left < self.right) {
            vec![Place::First]
        } else {
            vec![Place::Second]
        }
    }
}

/// What the runs of one ordered pair come to.
#[derive(Default)]
struct Outcomes {
    rules: BTreeSet<usize>,
    places: BTreeSet<Place>,
    lights: BTreeSet<u8>,
    may_fail: bool,
}

pub(super) fn of(
    states: &mut States,
    ends: &[NearSightedEnd],
    hops: &Hops,
    part: &Part,
    budget: &Budget,
) -> Result<Vec<Finish>, Undecided> {
    let budget = &budget.beside(states.ends.usage());
    let roots = roots(states, ends, hops, part, budget)?;
    let steps = Steps::of_all(&mut states.spans, &states.algorithm, budget)?;
    let mut outcomes: BTreeMap<Pair, Outcomes> = BTreeMap::new();
    for (pair, roots) in roots {
        budget.check_time()?;
        let outcomes = outcomes.entry(pair.ordered()).or_default();
        let mut is_reached = vec![false; steps.edges.len()];
        let mut pending = roots;
        while let Some(id) = pending.pop() {
            if std::mem::replace(&mut is_reached[id], true) {
                continue;
            }
            outcomes.may_fail |= steps.fails[id];
            for edge in &steps.edges[id] {
                outcomes.rules.extend(&edge.rules);
                pending.push(edge.to);
            }
            if steps.edges[id].is_empty() {
                let state = states.spans.graph.state(id as StateId);
                if is_on_one_node(&state) {
                    outcomes.places.extend(pair.places(state[0].node()));
                    outcomes.lights.insert(lights_on(&state, state[0].node()));
                }
            }
        }
    }
    let finish = |(pair, outcomes): (Pair, Outcomes)| Finish {
        first: pair.left,
        second: pair.right,
        between: pair.between,
        rules: outcomes.rules.into_iter().collect(),
        places: outcomes.places.into_iter().collect(),
        colors: outcomes.lights.into_iter().map(|lights| states.algorithm.palette().colors(lights)).collect(),
        may_fail: outcomes.may_fail,
    };
    Ok(outcomes.into_iter().map(finish).collect())
}

/// The states in which each pair begins.
fn roots(
    states: &mut States,
    ends: &[NearSightedEnd],
    hops: &Hops,
    part: &Part,
    budget: &Budget,
) -> Result<BTreeMap<Pair, Vec<usize>>, Undecided> {
    let mut roots: BTreeMap<Pair, Vec<usize>> = BTreeMap::new();
    for Meeting { left, right } in states.meetings(ends, part, budget)? {
        let [left, right] = [left, right].map(|id| id as usize);
        let border = hops.border_of[&left];
        let mut pairs: Vec<Pair> = (hops.departures[right].iter())
            .map(|other| Pair { left: border, right: other.from, between: Some(other.onto) })
            .collect();
        // The first end is that of a start, so these two make the start of two nodes.
        if left == 0 && right == 0 {
            pairs.push(Pair { left: border, right: border, between: None });
        }
        for pair in pairs {
            let id = states.spans.graph.root(&ends[left].meeting(&ends[right]), budget)?;
            roots.entry(pair).or_default().push(id as usize);
        }
    }
    Ok(roots)
}
