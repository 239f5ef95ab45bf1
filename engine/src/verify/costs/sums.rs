//! Moves and changes of color, which are sums over the steps of a run.

use super::order::{Edge, Pass};
use super::{CostRange, Extreme, Runs, Seeking};
use crate::verify::concretize::ConcreteRun;
use crate::verify::graph::StateId;
use crate::verify::local::{Entry, LocalStep, Step, Trace};
use crate::verify::{Budget, Undecided};

/// The best way to a state that is known so far.
#[derive(Clone, Copy)]
struct Way {
    sum: u32,
    /// The state before, and the index of its edge. The start has none that counts.
    last_edge: (StateId, u32),
}

struct Sum {
    seeking: Seeking,
    is_counted: fn(LocalStep) -> bool,
    ways: Vec<Option<Way>>,
    /// A cycle may be unfair, but it can be taken any number of times before the run goes on.
    is_unbounded: bool,
}

impl Sum {
    fn follow(&mut self, edge: Edge) -> bool {
        let Some(before) = self.ways[edge.from as usize].filter(|_| !self.is_unbounded) else { return false };
        let counted = edge.step.iter().filter(|&&local_step| (self.is_counted)(local_step));
        let sum = before.sum.saturating_add(counted.map(|local_step| local_step.robots()).sum());
        self.is_unbounded = self.seeking == Seeking::Most && edge.is_on_a_cycle && sum > before.sum;
        let known = &mut self.ways[edge.to as usize];
        let is_better = !self.is_unbounded && known.is_none_or(|known| self.seeking.prefers(sum, known.sum));
        if is_better {
            *known = Some(Way { sum, last_edge: (edge.from, edge.index) });
        }
        is_better
    }

    fn extreme(&self, runs: &Runs, budget: &Budget) -> Result<Extreme, Undecided> {
        let way_to = |state: StateId| self.ways[state as usize].ok_or(Undecided::Unconfirmed);
        let mut state = *runs.finals.first().ok_or(Undecided::Unconfirmed)?;
        for &other in &runs.finals {
            if self.seeking.prefers(way_to(other)?.sum, way_to(state)?.sum) {
                state = other;
            }
        }
        let sum = way_to(state)?.sum;
        let mut system = runs.system.fresh_copy();
        let mut stem: Vec<Step> = Vec::new();
        while state != 0 {
            let (before, edge) = way_to(state)?.last_edge;
            stem.push(runs.graph.steps(before, &mut system).swap_remove(edge as usize));
            state = before;
        }
        stem.reverse();
        runs.extreme(sum, &ConcreteRun::of_trace(runs.setup, &Trace { stem, ..Trace::default() }, budget)?)
    }
}

/// The fewest and the most of one cost, and then of another.
impl Pass for [[Sum; 2]; 2] {
    fn enter(&mut self, _: StateId, _: &[Entry], _: &[LocalStep]) {}

    fn follow(&mut self, edge: Edge) -> bool {
        let mut is_better = false;
        for sum in self.as_flattened_mut() {
            is_better |= sum.follow(edge);
        }
        is_better
    }

    fn finish(&mut self, _: StateId) {}

    fn memory(&self) -> usize {
        self.as_flattened().iter().map(|sum| size_of_val(&sum.ways[..])).sum()
    }
}

/// The range of the moves, and that of the changes.
pub(super) fn ranges(runs: &Runs, budget: &Budget) -> Result<[CostRange; 2], Undecided> {
    let budget = &budget.without(runs.graph.memory());
    budget.check_memory(4 * runs.graph.len() * size_of::<Option<Way>>())?;
    let mut sums = [LocalStep::is_move, LocalStep::changes_color].map(|is_counted| {
        [Seeking::Fewest, Seeking::Most].map(|seeking| {
            let mut ways = vec![None; runs.graph.len()];
            ways[0] = Some(Way { sum: 0, last_edge: (0, 0) });
            Sum { seeking, is_counted, ways, is_unbounded: false }
        })
    });
    runs.order.visit(&runs.graph, &mut runs.system.fresh_copy(), &mut sums, budget)?;
    let [moves, changes] = sums.map(|[fewest, most]| {
        let most = (!most.is_unbounded).then(|| most.extreme(runs, budget)).transpose()?;
        Ok(CostRange { fewest: fewest.extreme(runs, budget)?, most })
    });
    Ok([moves?, changes?])
}
