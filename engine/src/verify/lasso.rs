//! The shortest fair loop of named robots through one state.
//!
//! A cycle of merged robots may swap equal ones, or leave one out. So this search keeps, for each
//! robot, where it began and whether it has had its turn.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use super::cycles::{Component, Edge};
use super::graph::StateId;
use super::local::{Entry, Local, LocalStep, NamedSteps};
use super::{Budget, Undecided};
use crate::model::Timing;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Robot {
    home: Local,
    now: Local,
    is_served: bool,
}

struct Visit {
    state: StateId,
    robots: Vec<Robot>,
    is_bad: bool,
    /// The visit before, and the step from there.
    from: Option<(usize, Vec<(usize, LocalStep)>)>,
}

/// Adds to `all` every way to give the `rest` of a step's parts to robots, up to swapping equal ones.
fn castings(robots: &[Robot], rest: &[LocalStep], given: &mut Vec<(usize, LocalStep)>, all: &mut NamedSteps) {
    let Some((&local_step, later)) = rest.split_first() else { return all.push(given.clone()) };
    let same_before =
        given.last().filter(|last| (last.1.from, last.1.to) == (local_step.from, local_step.to));
    let mut tried = Vec::new();
    for rank in same_before.map_or(0, |last| last.0 + 1)..robots.len() {
        let robot = robots[rank];
        if robot.now == local_step.from
            && !tried.contains(&robot)
            && given.iter().all(|taken| taken.0 != rank)
        {
            tried.push(robot);
            given.push((rank, local_step));
            castings(robots, later, given, all);
            given.pop();
        }
    }
}

impl Visit {
    fn after(&self, index: usize, edge: &Edge, step: Vec<(usize, LocalStep)>, component: &Component) -> Self {
        let mut robots = self.robots.clone();
        step.iter().for_each(|&(rank, local_step)| {
            robots[rank] = Robot { now: local_step.to, is_served: true, ..robots[rank] }
        });
        robots.iter_mut().for_each(|robot| robot.is_served |= !component.waits(edge.to, robot.now));
        Self {
            state: edge.to,
            robots,
            is_bad: self.is_bad || component.is_bad(edge),
            from: Some((index, step)),
        }
    }
}

/// The failing loop from the state `at` with the fewest events, if it has fewer than `bound`. It names robots by
/// their rank in that state.
pub(super) fn shortest_loop(
    component: &Component,
    (at, state): (StateId, &[Entry]),
    bound: usize,
    timing: Timing,
    budget: &Budget,
) -> Result<Option<(usize, NamedSteps)>, Undecided> {
    let at_home = |&Entry { local, count }: &Entry| {
        vec![Robot { home: local, now: local, is_served: false }; count as usize]
    };
    let robots: Vec<Robot> = state.iter().flat_map(at_home).collect();
    let bytes_per_visit = 160 + 2 * size_of_val(&robots[..]);
    let mut visits = vec![Visit { state: at, robots, is_bad: false, from: None }];
    let mut queue = BinaryHeap::from([Reverse((0, 0))]);
    let mut done = FxHashSet::default();
    while let Some(Reverse((events, index))) = queue.pop() {
        let mut key = (visits[index].robots.clone(), visits[index].is_bad);
        if key.1 && key.0.iter().all(|robot| robot.is_served && robot.now == robot.home) {
            let way = std::iter::successors(visits[index].from.as_ref(), |from| visits[from.0].from.as_ref());
            let mut steps: NamedSteps = way.map(|from| from.1.clone()).collect();
            steps.reverse();
            return Ok(Some((events, steps)));
        }
        key.0.sort_unstable();
        if !done.insert((visits[index].state, key)) {
            continue;
        }
        for edge in component.leaving(visits[index].state) {
            let parts: Vec<LocalStep> = edge
                .step
                .iter()
                .flat_map(|&local_step| vec![local_step; local_step.robots() as usize])
                .collect();
            let further = events + parts.iter().map(|part| part.events(timing) as usize).sum::<usize>();
            let mut steps = Vec::new();
            if further < bound {
                castings(&visits[index].robots, &parts, &mut Vec::new(), &mut steps);
            }
            for step in steps {
                budget.check(visits.len() * bytes_per_visit)?;
                if visits.len() >= budget.max_states {
                    return Err(Undecided::StateLimit);
                }
                queue.push(Reverse((further, visits.len())));
                visits.push(visits[index].after(index, edge, step, component));
            }
        }
    }
    Ok(None)
}
