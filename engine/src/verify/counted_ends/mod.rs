//! Searches one span from both ends, with the real numbers of robots. It serves rules that count.
//!
//! Only borders act, and only inward. So an end changes just its border and the next node, and it sees φ nodes
//! beyond its border. While the two borders are more than φ + 1 nodes apart, neither end sees what the other has
//! changed, and each is searched alone. That stage of a run ends with a step in which one border advances. So it is
//! enough to join each state in which an end has just arrived on a node with each state of the other end whose
//! border is φ + 1 nodes away. From those, all robots are searched together.

mod end;

use end::CountedEnd;

use super::ends::TwoEnds;
use super::graph::StateId;
use super::halts::EarliestHalts;
use super::local::{Entry, Local, Robots, Step, Trace, mapped};
use super::search::{Finding, Search};
use super::systems::{Counted, Lookup, RingState};
use super::{Budget, Undecided, Usage};
use crate::Setup;
use crate::checks::{Checks, Stretch};
use crate::model::Goal;

/// A state of each end. The left end is the span's first.
#[derive(Clone, Copy)]
struct Pair {
    left: StateId,
    right: StateId,
}

pub(super) struct CountedEnds {
    span: Stretch,
    /// The start, with the span's first node as node 0. The joined search and the left end number nodes so.
    start: Robots,
    /// The sum of the nodes that the two borders have advanced when they first matter to each other.
    meeting_sum: usize,
    left: CountedEnd,
    /// It numbers the nodes from the other side.
    right: CountedEnd,
    joined: Search<Counted>,
    /// Where each root of the joined search comes from.
    origins: Vec<Pair>,
    have_met: bool,
}

fn mirrored(local: Local, span: Stretch) -> Local {
    local.turned().at(span.len - 1 - local.node())
}

impl CountedEnds {
    /// `None` unless the goal is gathering, inner robots wait, and there is a span whose ends begin apart.
    pub fn of(setup: &Setup, budget: &Budget) -> Option<Self> {
        let phi = setup.algorithm().phi();
        let nodes = setup.ring().nodes();
        let span = Checks::in_model(setup.ring(), phi, setup.model()).span?;
        if setup.model().goal != Goal::Gather || span.len <= phi + 2 {
            return None;
        }
        TwoEnds::check(setup.algorithm(), budget).ok()?;
        let meeting_sum = span.len - 1 - (phi + 1);
        let start = mapped(&RingState::start(setup).robots, |local| {
            local.at((local.node() + nodes - span.first) % nodes)
        });
        Some(Self {
            span,
            meeting_sum,
            left: CountedEnd::new(setup, start.clone(), meeting_sum),
            right: CountedEnd::new(setup, mapped(&start, |local| mirrored(local, span)), meeting_sum),
            start,
            joined: Search::new(Counted::of(setup).with_late_looks()).in_batches(Counted::fresh_copy),
            origins: Vec::new(),
            have_met: false,
        })
    }

    pub fn states(&self) -> usize {
        self.left.search.graph.len() + self.right.search.graph.len() + self.joined.graph.len()
    }

    pub fn memory(&self) -> usize {
        self.left.memory()
            + self.right.memory()
            + self.joined.memory()
            + self.origins.capacity() * size_of::<Pair>()
    }

    /// Every rule that decides in some run, and perhaps more.
    pub fn rules_used(&self, budget: &Budget) -> Vec<bool> {
        let ends = [&self.left, &self.right].map(|end| &end.search.system.counted);
        let mut used =
            Lookup::used_by_any(self.joined.systems().chain(ends).map(|system| &system.rulebook.policy));
        for rule in budget.inner_rules(self.joined.system.rulebook.policy.algorithm()) {
            used[rule] = true;
        }
        used
    }

    fn usage(&self) -> Usage {
        Usage { states: self.states(), bytes: self.memory() }
    }

    /// A run that fails, on the nodes of the ring, or `None` if all gather. After a limit it can be called again.
    pub fn find_failure(&mut self, budget: &Budget) -> Result<Option<Trace>, Undecided> {
        if !self.have_met {
            self.left.explore(&budget.beside(self.usage() - self.left.search.usage()))?;
            self.right.explore(&budget.beside(self.usage() - self.right.search.usage()))?;
            if let Some(trace) = self.halt_apart(budget)? {
                return Ok(Some(self.on_the_ring(trace)));
            }
            self.meet(budget)?;
            self.have_met = true;
        }
        match self.joined.resume(&budget.beside(self.usage() - self.joined.usage()))? {
            Finding::Gathers => Ok(None),
            Finding::Refused { .. } => Err(Undecided::Inconclusive),
            Finding::Fails { at, cycle } => {
                let origin = self.origins[self.joined.graph.trail(at)[0] as usize];
                let mut trace = self.trace_to(origin, Vec::new(), Vec::new());
                let finish = self.joined.trace(at, cycle);
                trace.stem.extend(finish.stem);
                trace.cycle = finish.cycle;
                Ok(Some(self.on_the_ring(trace)))
            }
        }
    }

    /// A run in which the ends never meet. It is fair only if each of them gets stuck or loops fairly.
    fn halt_apart(&mut self, budget: &Budget) -> Result<Option<Trace>, Undecided> {
        let lefts = EarliestHalts::of(&mut self.left.search, &budget.without(self.right.memory()))?;
        let rights = EarliestHalts::of(&mut self.right.search, &budget.without(self.left.memory()))?;
        let Some((left, right)) = lefts.apart_from(rights, self.meeting_sum) else { return Ok(None) };
        Ok(Some(self.trace_to(Pair { left: left.at, right: right.at }, left.cycle, right.cycle)))
    }

    fn meet(&mut self, budget: &Budget) -> Result<(), Undecided> {
        let share = budget.beside(self.usage() - self.joined.graph.usage());
        for left_border in 0..=self.meeting_sum {
            let right_border = self.meeting_sum - left_border;
            // A border that has just arrived has no crashed robot behind it, so the two ends never both have one.
            let sides = [
                (&self.left.arrivals[left_border], &self.right.by_border[right_border]),
                (&self.left.by_border[left_border], &self.right.arrivals[right_border]),
            ];
            for (lefts, rights) in sides {
                for &left in lefts {
                    for &right in rights {
                        share.check_time()?;
                        let pair = Pair { left, right };
                        let state = RingState::from(self.join(pair));
                        if self.joined.graph.add_root(&state, &share)? {
                            self.origins.push(pair);
                        }
                    }
                }
            }
        }
        Ok(())
    }

    /// The zones of both ends, and the untouched nodes between them.
    fn join(&self, pair: Pair) -> Robots {
        let mut left = self.left.zone(pair.left);
        let mut right = mapped(&self.right.zone(pair.right), |local| mirrored(local, self.span));
        let left_next = left[0].node() + 1;
        let right_next = right[right.len() - 1].node() - 1;
        // At φ = 1 the two zones share a node. The end that has just arrived has left it as it was at the start.
        if left_next == right_next {
            let is_shared = |entry: &Entry| entry.node() == left_next;
            let untouched = self.start.iter().copied().filter(is_shared);
            let zone =
                if left.iter().copied().filter(is_shared).eq(untouched) { &mut left } else { &mut right };
            zone.retain(|entry| !is_shared(entry));
        }
        let between = self.start.iter().filter(|entry| (left_next + 1..right_next).contains(&entry.node()));
        left.into_iter().chain(between.copied()).chain(right).collect()
    }

    /// The steps of one end and then those of the other, to `pair` and round the cycles.
    fn trace_to(&mut self, pair: Pair, left_cycle: Vec<Step>, right_cycle: Vec<Step>) -> Trace {
        let span = self.span;
        let mut left = self.left.search.trace(pair.left, left_cycle);
        let mut right = self.right.search.trace(pair.right, right_cycle);
        // An end that arrives goes second, because its last step is the first that the other could notice.
        let mut right_goes_second = true;
        if let Some(steps) = self.right.steps_to_arrive(pair.right) {
            right.stem = steps;
        } else if let Some(steps) = self.left.steps_to_arrive(pair.left) {
            left.stem = steps;
            right_goes_second = false;
        }
        let right = right.mapped(|local| mirrored(local, span));
        let [first, second] = if right_goes_second { [left, right] } else { [right, left] };
        Trace { stem: [first.stem, second.stem].concat(), cycle: [first.cycle, second.cycle].concat() }
    }

    fn on_the_ring(&self, trace: Trace) -> Trace {
        let nodes = self.joined.system.rulebook.nodes;
        trace.mapped(|local| local.at((self.span.first + local.node()) % nodes))
    }
}
