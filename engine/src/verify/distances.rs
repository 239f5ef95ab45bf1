//! Shortest ways through a weighted graph, by Dijkstra's algorithm.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::graph::{Graph, StateId};
use super::local::Step;
use super::packed::State;
use super::systems::System;
use super::{Budget, Undecided};

/// For each state, its distance from the first one, and the state before it on the way.
pub(super) struct Distances(Vec<(u32, StateId)>);

impl Distances {
    pub fn of(graph: &Graph<impl State>, budget: &Budget) -> Result<Self, Undecided> {
        let mut best = vec![(u32::MAX, 0); graph.len()];
        let mut queue = BinaryHeap::from([Reverse((0, 0))]);
        best[0].0 = 0;
        while let Some(Reverse((distance, state))) = queue.pop() {
            if state % 1024 == 0 {
                budget.check_time()?;
            }
            if distance > best[state as usize].0 {
                continue;
            }
            for (next, length) in graph.edges(state) {
                let through = distance.saturating_add(length as u32);
                if through < best[next as usize].0 {
                    best[next as usize] = (through, state);
                    queue.push(Reverse((through, next)));
                }
            }
        }
        Ok(Self(best))
    }

    pub fn to(&self, state: StateId) -> usize {
        self.0[state as usize].0 as usize
    }

    pub fn steps_to<S: System>(
        &self,
        mut state: StateId,
        graph: &Graph<S::State>,
        system: &mut S,
    ) -> Vec<Step> {
        let mut steps = Vec::new();
        while state != 0 {
            let before = self.0[state as usize].1;
            let edge = graph.edges(before).position(|edge| edge == (state, self.to(state) - self.to(before)));
            steps.extend(edge.map(|edge| graph.steps(before, system).swap_remove(edge)));
            state = before;
        }
        steps.reverse();
        steps
    }
}
