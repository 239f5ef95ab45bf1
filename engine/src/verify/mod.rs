//! Decides whether every fair execution from one start gathers for good.

mod continuation;
mod costs;
pub(crate) mod cycles;
pub(crate) mod graph;
pub(crate) mod local;
mod promela;
pub(crate) mod realize;
mod report;
mod scc;
pub(crate) mod search;
pub(crate) mod systems;

pub use continuation::verify_onward;
pub use costs::{Costs, costs};
pub use promela::promela;
pub use report::{Answer, Budget, Counterexample, Failure, Report, Towers, Undecided};

use crate::Setup;
use crate::model::{Ring, Timing};
use crate::run::{Outcome, Recorder, Scheduler};
use realize::Cast;
use search::Finding;
use systems::{Counted, Rulebook, Sets, System};

/// Up to this many states, the given robots are searched before anything else is tried.
const TINY_SEARCH: usize = 250;
/// A start with more states than this is first tried in cheaper ways.
const SMALL_SEARCH: usize = 10_000;
/// The most states of one such try.
const SIDE_SEARCH: usize = 500_000;
const TRIAL_EVENTS: usize = 2_000_000;
/// For a trial's recording, its schedule and their replay.
const BYTES_PER_TRIAL_EVENT: usize = 64;

/// Searches every schedule of `setup`.
///
/// A failure has been replayed by the simulator. A search that reaches a limit is undecided.
pub fn verify(setup: &Setup, towers: Towers, budget: &Budget) -> Report {
    let mut inquiry = Inquiry { setup, towers, budget, undecided: None };
    let decided = match towers {
        Towers::Given => inquiry.given_towers(),
        Towers::Any if setup.timing() == Timing::Async => inquiry.any_towers(),
        Towers::Any => None,
    };
    decided.or(inquiry.undecided).unwrap_or_else(|| Report::undecided(Undecided::NeedsAsync, 0))
}

/// Tries one search after another. Each method gives a report only if it settles the question.
struct Inquiry<'a> {
    setup: &'a Setup,
    towers: Towers,
    budget: &'a Budget,
    /// The last search that could have settled the question both ways.
    undecided: Option<Report>,
}

impl Inquiry<'_> {
    fn given_towers(&mut self) -> Option<Report> {
        let ring = self.setup.ring();
        let small = self
            .counted(ring, TINY_SEARCH)
            .or_else(|| self.proof_by_sets(SMALL_SEARCH))
            .or_else(|| self.counted(ring, SMALL_SEARCH));
        small
            .map(|report| self.shortened(report))
            .or_else(|| self.lower_towers(SMALL_SEARCH))
            .or_else(|| self.trial_runs())
            .or_else(|| self.sets(SIDE_SEARCH))
            .or_else(|| self.lower_towers(SIDE_SEARCH))
            .or_else(|| self.counted(ring, SIDE_SEARCH))
            .or_else(|| self.proof_by_sets(usize::MAX))
            .or_else(|| self.counted(ring, usize::MAX))
    }

    fn lower_towers(&mut self, max_states: usize) -> Option<Report> {
        let ring = self.setup.ring();
        [1, 2]
            .into_iter()
            .map(|height| ring.capped(height))
            .filter(|lower| lower != ring)
            .find_map(|lower| self.counted(&lower, max_states))
    }

    /// A loop closes only when all towers have come round at once, which copycats can do far sooner.
    fn shortened(&mut self, report: Report) -> Report {
        let steps = |report: &Report| match &report.answer {
            Answer::Fails(example) => example.schedule.steps().count(),
            _ => usize::MAX,
        };
        if !matches!(&report.answer, Answer::Fails(example) if example.failure == Failure::Livelock) {
            return report;
        }
        self.lower_towers(SMALL_SEARCH).filter(|lifted| steps(lifted) < steps(&report)).unwrap_or(report)
    }

    fn any_towers(&mut self) -> Option<Report> {
        let uniform = |height| self.setup.ring().with_heights(|_| height);
        let fits = |height: &usize| height * self.setup.groups().count() <= crate::limits::ROBOTS;
        self.proof_by_sets(SMALL_SEARCH)
            .or_else(|| self.counted(&uniform(1), SMALL_SEARCH))
            .or_else(|| self.sets(usize::MAX))
            .or_else(|| (1..=4).filter(fits).find_map(|height| self.counted(&uniform(height), SIDE_SEARCH)))
    }

    /// Under ASYNC the sets are usually fewer than the counted states. Failures are left to the
    /// counted search, whose runs are shorter.
    fn proof_by_sets(&mut self, max_states: usize) -> Option<Report> {
        let report = (self.setup.timing() == Timing::Async).then(|| self.sets(max_states))??;
        (report.answer == Answer::Gathers).then_some(report)
    }

    /// Searches `ring`, which is the start with other heights. Its failures carry over to taller towers.
    fn counted(&mut self, ring: &Ring, max_states: usize) -> Option<Report> {
        let setup = self.setup.with_towers(ring.clone());
        let is_the_question = self.towers == Towers::Given && ring == self.setup.ring();
        let report = self.search(&mut Counted::new(&setup), &setup, max_states);
        self.conclude(report, is_the_question)
    }

    /// Every synchronous execution is also an asynchronous one, so a proof here holds for all timings.
    fn sets(&mut self, max_states: usize) -> Option<Report> {
        let singles = self.setup.with_towers(self.setup.ring().capped(1));
        let mut system = Sets::new(Rulebook::new(singles.algorithm(), singles.ring().nodes()));
        let report = self.search(&mut system, &singles, max_states);
        self.conclude(Report { towers: Towers::Any, ..report }, true)
    }

    fn conclude(&mut self, report: Report, can_prove: bool) -> Option<Report> {
        match report.answer {
            Answer::Fails(_) => return Some(Report { towers: self.towers, ..report }),
            Answer::Gathers if can_prove => return Some(report),
            Answer::Undecided(_) if can_prove => {
                self.undecided = Some(Report { towers: self.towers, ..report })
            }
            _ => {}
        }
        None
    }

    fn search(&self, system: &mut dyn System, start: &Setup, max_states: usize) -> Report {
        let budget = self.budget.capped(max_states);
        let (graph, finding) = search::search_from(start, system, &budget);
        let confirm = |stem: &[_], cycle: &[_]| {
            let replayable = system.counts_robots() || self.setup.timing() == Timing::Async;
            let cast = Cast::perform(start, stem, cycle).filter(|_| replayable)?;
            cast.counterexample(self.setup, self.towers)
        };
        let unconfirmed = Answer::Undecided(Undecided::Unconfirmed);
        let answer = match finding {
            Finding::Gathers => Answer::Gathers,
            Finding::Limit(reason) => Answer::Undecided(reason),
            Finding::Fails { stem, cycle, .. } => confirm(&stem, &cycle).map_or(unconfirmed, Answer::Fails),
            Finding::Refused { .. } => unconfirmed,
        };
        Report {
            answer,
            states: graph.len(),
            towers: Towers::Given,
            rules_used: system.rulebook().used().to_vec(),
        }
    }

    /// Stuck ends lie deep, where a breadth-first search comes last and a single run comes at once.
    fn trial_runs(&self) -> Option<Report> {
        let schedulers = [Scheduler::Symmetric, Scheduler::RoundRobin, Scheduler::Stale, Scheduler::Random];
        let events = TRIAL_EVENTS.min(self.budget.max_bytes / BYTES_PER_TRIAL_EVENT);
        let failure = schedulers.into_iter().filter(|_| !self.budget.progress.is_cancelled()).find_map(
            |scheduler| {
                let run = Recorder::new(self.setup).scheduled_by(scheduler, 0).limited_to(events).finish();
                let fails = matches!(run.outcome(), Some(Outcome::Stuck | Outcome::Livelock { .. }));
                fails.then(|| Counterexample::replayed(self.setup, &run.schedule(run.len())))?
            },
        )?;
        Some(Report { answer: Answer::Fails(failure), ..self.undecided.clone()? })
    }
}
