//! Runs two differently tuned workers side by side, and takes the answer of one.
//!
//! The answer must not depend on the machine. So the winner is the worker that concludes with the least
//! counted work, and not the first by the clock. The other goes on until its own work passes that amount.
//! With one processor, as in a browser, the two take turns.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::time::Duration;

use web_time::Instant;

use super::tuning::TUNING;
use super::worker::{Conclusion, Worker};
use super::{Question, SearchProgress, StartingPoint};
use crate::verify::{Budget, Undecided};

const BETWEEN_REPORTS: Duration = Duration::from_millis(250);

/// A worker that has stopped, and why.
pub(super) struct Finish<'a> {
    pub worker: Worker<'a>,
    pub conclusion: Result<Conclusion, Undecided>,
}

impl Finish<'_> {
    /// Any conclusion beats none. Where neither worker has one, the better candidate wins.
    fn beats(&self, other: &Self) -> bool {
        match (self.conclusion.is_ok(), other.conclusion.is_ok()) {
            (true, true) => self.worker.work < other.worker.work,
            (true, false) => true,
            (false, true) => false,
            (false, false) => self.worker.most_starts_passed() > other.worker.most_starts_passed(),
        }
    }
}

/// A worker, and what it shares with the other.
struct Runner<'a, 'b> {
    worker: Worker<'a>,
    conclusion: Option<Result<Conclusion, Undecided>>,
    least_work: Arc<AtomicU64>,
    proposals: &'b AtomicUsize,
    /// Only one of the two reports.
    watch: Option<&'b (dyn Fn(&SearchProgress) + Sync)>,
    last_report: Instant,
}

impl<'a> Runner<'a, '_> {
    fn step(&mut self) {
        let mut observe = |worker: &Worker| {
            let proposals = self.proposals.fetch_add(1, Relaxed) + 1;
            if let Some(watch) = self.watch
                && self.last_report.elapsed() >= BETWEEN_REPORTS
            {
                let starts = worker.verifier.hard_starts().count();
                watch(&SearchProgress { proposals, starts, latest: worker.failed_table() });
                self.last_report = Instant::now();
            }
        };
        self.conclusion = self.worker.step(&mut observe).transpose();
        if let Some(Ok(_)) = self.conclusion {
            self.least_work.fetch_min(self.worker.work, Relaxed);
        }
    }

    fn finish(mut self) -> Finish<'a> {
        loop {
            match self.conclusion {
                Some(conclusion) => return Finish { worker: self.worker, conclusion },
                None => self.step(),
            }
        }
    }
}

fn on_two_threads<'a>([first, second]: [Runner<'a, '_>; 2]) -> [Finish<'a>; 2] {
    std::thread::scope(|threads| {
        let other_thread = threads.spawn(|| second.finish());
        [first.finish(), other_thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))]
    })
}

/// The worker that has done less work takes the next step.
fn in_turns<'a>([mut first, mut second]: [Runner<'a, '_>; 2]) -> [Finish<'a>; 2] {
    while first.conclusion.is_none() && second.conclusion.is_none() {
        if first.worker.work <= second.worker.work { first.step() } else { second.step() }
    }
    [first.finish(), second.finish()]
}

pub(super) fn run<'a>(
    question: &'a Question,
    starting_point: &StartingPoint,
    budget: &Budget,
    watch: &(dyn Fn(&SearchProgress) + Sync),
) -> Finish<'a> {
    let least_work = Arc::new(AtomicU64::new(u64::MAX));
    let proposals = AtomicUsize::new(0);
    let share = Budget { max_bytes: budget.max_bytes / TUNING.workers.len(), ..budget.clone() };
    let runners = TUNING.workers.map(|tuning| Runner {
        worker: Worker::new(question, starting_point, tuning, share.clone(), least_work.clone()),
        conclusion: None,
        least_work: least_work.clone(),
        proposals: &proposals,
        watch: (tuning.number == 0).then_some(watch),
        last_report: Instant::now(),
    });
    let [first, second] = if budget.may_use_threads() { on_two_threads(runners) } else { in_turns(runners) };
    if second.beats(&first) { second } else { first }
}
