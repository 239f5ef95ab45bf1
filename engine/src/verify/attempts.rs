//! Each strategy, as work that can be paused at a limit and taken up again.

use super::concretize::{self, ConcreteRun};
use super::counted_ends::CountedEnds;
use super::ends::{NoProof, TwoEnds, Witness};
use super::local::Trace;
use super::search::{Finding, Search};
use super::systems::{Counted, Lookup, RingState, Rulebook, Sets, System};
use super::{Budget, Counterexample, Towers, Undecided};
use crate::Setup;
use crate::checks::Checks;
use crate::model::{Model, Reduction, Ring};
use crate::run::{Outcome, Recorder, Scheduler};

const TRIAL_EVENTS: usize = 2_000_000;
const TRIAL_EVENTS_PER_STATE: usize = 16;

/// How an attempt ends, short of a limit.
pub(super) enum Conclusion {
    /// With the rules that may have decided.
    Gathers(Vec<bool>),
    Fails(Counterexample),
}

pub(super) trait Attempt {
    /// After [`Undecided::StateLimit`] it can be called again with a larger budget.
    fn resume(&mut self, budget: &Budget) -> Result<Conclusion, Undecided>;

    fn states(&self) -> usize;

    fn memory(&self) -> usize;
}

/// A start, and which heights of its towers are meant.
#[derive(Clone, Copy)]
pub(super) struct Question<'a> {
    pub setup: &'a Setup,
    pub towers: Towers,
    /// That of the whole verification. A strategy that examines the rules before it begins keeps to it.
    pub budget: &'a Budget,
}

impl<'a> Question<'a> {
    fn allows(self, reduction: Reduction) -> Option<()> {
        self.setup.model().allows(reduction).then_some(())
    }

    /// Turns a run from `start`, which may have lower towers, into one that answers the question.
    fn confirm(self, start: &Setup, trace: &Trace, budget: &Budget) -> Result<Conclusion, Undecided> {
        ConcreteRun::of_trace(start, trace, budget)?
            .counterexample(self.setup, self.towers)
            .map(Conclusion::Fails)
    }

    fn singles(self) -> Setup {
        self.setup.with_towers(self.setup.ring().capped(1))
    }

    fn counting(self, ring: Ring, lookup: Option<fn(&Counted) -> &Lookup>) -> Box<dyn Attempt + 'a> {
        let start = self.setup.with_towers(ring);
        let search = Search::new(Counted::of(&start).with_late_looks())
            .in_batches(Counted::fresh_copy)
            .with_root(&RingState::start(&start));
        Box::new(Exhaustive { question: self, start, search, lookup })
    }

    pub fn given_robots(self) -> Option<Box<dyn Attempt + 'a>> {
        (self.towers == Towers::Given)
            .then(|| self.counting(self.setup.ring().clone(), Some(|system| &system.rulebook.policy)))
    }

    /// For rules that count, which no search of sets can treat.
    pub fn counted_ends(self) -> Option<Box<dyn Attempt + 'a>> {
        if self.towers != Towers::Given || !self.setup.model().counts {
            return None;
        }
        self.allows(Reduction::EndsApart)?;
        Some(Box::new(FromCountedEnds { question: self, ends: CountedEnds::of(self.setup, self.budget)? }))
    }

    pub fn low_towers(self, height: usize) -> Option<Box<dyn Attempt + 'a>> {
        self.allows(Reduction::Copycats)?;
        let ring = self.setup.ring();
        match self.towers {
            Towers::Given => ring.groups().any(|group| group.2 > height).then(|| ring.capped(height)),
            Towers::Any => (height * ring.groups().count() <= crate::limits::ROBOTS)
                .then(|| ring.with_heights(|_| height)),
        }
        .map(|lower| self.counting(lower, None))
    }

    pub fn any_height(self) -> Option<Box<dyn Attempt + 'a>> {
        self.allows(Reduction::AnyHeight)?;
        let start = self.singles();
        let search = Search::new(Sets::new(Rulebook::of(&start)))
            .in_batches(Sets::fresh_copy)
            .with_root(&RingState::start(&start).robots);
        Some(Box::new(Exhaustive {
            question: self,
            start,
            search,
            lookup: Some(|system| &system.rulebook.policy),
        }))
    }

    pub fn two_ends(self) -> Option<Box<dyn Attempt + 'a>> {
        self.allows(Reduction::AnyHeight).and(self.allows(Reduction::UntouchedMiddle))?;
        let ring = self.setup.ring();
        let algorithm = self.setup.algorithm();
        let span = Checks::in_model(ring, algorithm.phi(), Model::default()).span?;
        let lights = |offset: usize| {
            algorithm.palette().lights(ring.towers()[(span.first + offset) % ring.nodes()].colors())
        };
        let ends = TwoEnds::of_span(
            algorithm,
            self.setup.model(),
            (0..span.len).map(lights).collect::<Option<_>>()?,
        )?;
        TwoEnds::check(algorithm, self.budget).ok()?;
        Some(Box::new(FromBothEnds { question: self, first_node: span.first, ends }))
    }

    pub fn trial_runs(self) -> Option<Box<dyn Attempt + 'a>> {
        let schedulers =
            vec![Scheduler::Random, Scheduler::Stale, Scheduler::RoundRobin, Scheduler::Symmetric];
        Some(Box::new(Trials { setup: self.setup, schedulers, recorder: None, events: 0 }))
    }
}

/// A search of every state from `start`.
struct Exhaustive<'a, S: System> {
    question: Question<'a>,
    start: Setup,
    search: Search<S>,
    /// Where a system notes the rules that decide. `None` if a search without a failure proves nothing.
    lookup: Option<fn(&S) -> &Lookup>,
}

impl<S: System> Attempt for Exhaustive<'_, S> {
    fn resume(&mut self, budget: &Budget) -> Result<Conclusion, Undecided> {
        match (self.search.resume(budget)?, self.lookup) {
            (Finding::Gathers, Some(lookup)) => {
                Ok(Conclusion::Gathers(Lookup::used_by_any(self.search.systems().map(lookup))))
            }
            (Finding::Fails { at, cycle }, _) => {
                let trace = self.search.trace(at, cycle);
                self.question.confirm(&self.start, &trace, &budget.without(self.memory()))
            }
            _ => Err(Undecided::Inconclusive),
        }
    }

    fn states(&self) -> usize {
        self.search.graph.len()
    }

    fn memory(&self) -> usize {
        self.search.memory()
    }
}

struct FromBothEnds<'a> {
    question: Question<'a>,
    first_node: usize,
    ends: TwoEnds,
}

impl Attempt for FromBothEnds<'_> {
    fn resume(&mut self, budget: &Budget) -> Result<Conclusion, Undecided> {
        match self.ends.resume(budget) {
            Ok(()) => Ok(Conclusion::Gathers(self.ends.rules_used(budget))),
            Err(NoProof::Limit(limit)) => Err(limit),
            Err(NoProof::Strays(_)) => Err(Undecided::Inconclusive),
            Err(NoProof::Fails(Witness { trace, .. })) => {
                let nodes = self.question.setup.ring().nodes();
                let trace = trace.mapped(|local| local.at((self.first_node + local.node()) % nodes));
                self.question.confirm(&self.question.singles(), &trace, &budget.without(self.memory()))
            }
        }
    }

    fn states(&self) -> usize {
        self.ends.states()
    }

    fn memory(&self) -> usize {
        self.ends.memory()
    }
}

struct FromCountedEnds<'a> {
    question: Question<'a>,
    ends: CountedEnds,
}

impl Attempt for FromCountedEnds<'_> {
    fn resume(&mut self, budget: &Budget) -> Result<Conclusion, Undecided> {
        match self.ends.find_failure(budget)? {
            None => Ok(Conclusion::Gathers(self.ends.rules_used(budget))),
            Some(trace) => self.question.confirm(self.question.setup, &trace, &budget.without(self.memory())),
        }
    }

    fn states(&self) -> usize {
        self.ends.states()
    }

    fn memory(&self) -> usize {
        self.ends.memory()
    }
}

/// Stuck ends lie deep, where a breadth-first search comes last and a single run comes at once.
struct Trials<'a> {
    setup: &'a Setup,
    /// Those that are still to run, the next one last.
    schedulers: Vec<Scheduler>,
    recorder: Option<Recorder>,
    /// Of all runs together.
    events: usize,
}

impl Trials<'_> {
    fn simulator_bytes(&self) -> usize {
        100 * (self.setup.ring().nodes() + self.setup.ring().robots())
    }
}

impl Attempt for Trials<'_> {
    fn resume(&mut self, budget: &Budget) -> Result<Conclusion, Undecided> {
        const STRIDE: usize = 4096;
        let budget = &budget.without(self.simulator_bytes());
        // One round may have three events of every robot.
        concretize::check_length(3 * self.setup.ring().robots(), budget)?;
        while self.states() < budget.max_states {
            let mut recorder = match self.recorder.take() {
                Some(recorder) => recorder,
                None => {
                    let scheduler = self.schedulers.pop().ok_or(Undecided::Inconclusive)?;
                    Recorder::new(self.setup).scheduled_by(scheduler, 0).limited_to(TRIAL_EVENTS)
                }
            };
            let before = recorder.recording().len();
            let outcome = recorder.advance(STRIDE);
            let run = recorder.recording();
            self.events += run.len() - before;
            concretize::check_length(run.len(), budget)?;
            match outcome {
                None => self.recorder = Some(recorder),
                Some(Outcome::Stuck | Outcome::Livelock { .. }) => {
                    let example = Counterexample::replayed(self.setup, &run.schedule(run.len()));
                    return example.map(Conclusion::Fails).ok_or(Undecided::Unconfirmed);
                }
                Some(_) => {}
            }
        }
        Err(Undecided::StateLimit)
    }

    fn states(&self) -> usize {
        self.events / TRIAL_EVENTS_PER_STATE
    }

    fn memory(&self) -> usize {
        self.recorder.as_ref().map_or(0, |recorder| 12 * recorder.recording().len() + self.simulator_bytes())
    }
}
