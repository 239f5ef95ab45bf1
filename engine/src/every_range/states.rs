//! The states that cover all runs of near-sighted rules: those of one end, and those of the last three nodes.

use super::claim::Part;
use super::end::{NearSightedEnd, NearSightedSystem, steps_of};
use super::sight::Ranges;
use crate::model::{Model, Reduction, Timing};
use crate::rules::Algorithm;
use crate::verify::graph::StateId;
use crate::verify::lockstep::{Lockstep, Pair, Successors};
use crate::verify::search::{Finding, Search};
use crate::verify::systems::{Sets, System};
use crate::verify::{Budget, Undecided};

const BYTES_PER_PAIR: usize = 32;

pub(super) struct States {
    /// The rules at the smallest of the ranges.
    pub algorithm: Algorithm,
    pub ends: Search<NearSightedSystem>,
    pub spans: Search<Sets>,
}

/// Two ends that can be there at the same time. The first has left its node.
#[derive(Clone, Copy)]
pub(super) struct Meeting {
    pub left: StateId,
    pub right: StateId,
}

impl States {
    /// For near-sighted rules, whose guards fit at every φ.
    pub fn new(part: &Part, ranges: Ranges, timing: Timing) -> Self {
        let algorithm =
            Algorithm::new(part.rules.clone(), ranges.smallest()).expect("near-sighted guards fit every φ");
        let steps = || steps_of(&algorithm, Model::from(timing));
        Self {
            ends: Search::new(NearSightedSystem { steps: steps(), ranges })
                .with_root(&NearSightedEnd::start()),
            spans: Search::new(steps()),
            algorithm,
        }
    }

    pub fn len(&self) -> usize {
        self.ends.graph.len() + self.spans.graph.len()
    }

    pub fn memory(&self) -> usize {
        self.ends.memory() + self.spans.memory()
    }

    /// Explores them all. The states cover more than the real runs, so a failure among them is only
    /// [`Undecided::Unconfirmed`].
    pub fn explore(&mut self, part: &Part, budget: &Budget) -> Result<(), Undecided> {
        all_gather(&mut self.ends, budget)?;
        let budget = budget.beside(self.ends.usage());
        let ends = self.list_ends();
        for Meeting { left, right } in self.meetings(&ends, part, &budget)? {
            self.spans.graph.add_root(&ends[left as usize].meeting(&ends[right as usize]), &budget)?;
        }
        all_gather(&mut self.spans, &budget)
    }

    /// The ends, by their ids.
    pub fn list_ends(&self) -> Vec<NearSightedEnd> {
        (0..self.ends.graph.len() as StateId).map(|id| self.ends.graph.state(id)).collect()
    }

    /// The pairs of ends whose parities add up to those of a start.
    pub fn meetings(
        &mut self,
        ends: &[NearSightedEnd],
        part: &Part,
        budget: &Budget,
    ) -> Result<Vec<Meeting>, Undecided> {
        let can_meet = |[left, right]: Pair| {
            let first = &ends[left as usize];
            first.has_left() && part.starts.contains(&first.parities.plus(ends[right as usize].parities))
        };
        let meeting = |[left, right]: Pair| Meeting { left, right };
        if !self.ends.system.model().allows(Reduction::EndsApart) {
            return Ok(self.lockstep(budget)?.pairs(can_meet).into_iter().map(meeting).collect());
        }
        let mut meetings = Vec::new();
        for left in (0..ends.len() as StateId).filter(|&left| ends[left as usize].has_left()) {
            let pairs = (0..ends.len() as StateId).map(|right| [left, right]);
            meetings.extend(pairs.filter(|&pair| can_meet(pair)).map(meeting));
            budget.check(meetings.len() * BYTES_PER_PAIR)?;
        }
        Ok(meetings)
    }

    fn lockstep(&mut self, budget: &Budget) -> Result<Lockstep, Undecided> {
        let Search { graph, system, .. } = &mut self.ends;
        let mut successors = vec![Successors::default(); graph.len()];
        for (id, own) in (0..).zip(&mut successors) {
            for (step, &next) in graph.steps(id, system).iter().zip(graph.successors(id)) {
                if step.is_empty() { own.silent.push(next) } else { own.rounds.push(next) }
            }
        }
        Lockstep::of(1, |id| successors[id as usize].clone(), budget)
    }
}

fn all_gather(search: &mut Search<impl System>, budget: &Budget) -> Result<(), Undecided> {
    match search.resume(budget)? {
        Finding::Gathers => Ok(()),
        Finding::Fails { .. } | Finding::Refused { .. } => Err(Undecided::Unconfirmed),
    }
}
