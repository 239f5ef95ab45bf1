//! Runs two differently tuned workers side by side, and takes the answer of one.
//!
//! The answer must not depend on the machine. So the winner is the worker that concludes with the least
//! counted work, and not the first by the clock. The other goes on until its own work passes that amount.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::time::{Duration, Instant};

use super::worker::{Conclusion, Tuning, Worker};
use super::{Question, SearchProgress, StartingPoint};
use crate::verify::{Budget, Undecided};

const TUNINGS: [Tuning; 2] = [
    Tuning { number: 0, proposals_per_restart: 50, begins_with_outlines: true },
    Tuning { number: 1, proposals_per_restart: 400, begins_with_outlines: false },
];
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

pub(super) fn run<'a>(
    question: &'a Question,
    starting_point: &StartingPoint,
    budget: &Budget,
    watch: &(dyn Fn(&SearchProgress) + Sync),
) -> Finish<'a> {
    let least_work = Arc::new(AtomicU64::new(u64::MAX));
    let proposals = AtomicUsize::new(0);
    let run_worker = |tuning: Tuning| {
        let share = Budget { max_bytes: budget.max_bytes / TUNINGS.len(), ..budget.clone() };
        let mut worker = Worker::new(question, starting_point, tuning, share);
        let mut last_report = Instant::now();
        let conclusion = worker.run(&least_work, &mut |worker| {
            let proposals = proposals.fetch_add(1, Relaxed) + 1;
            if tuning.number == 0 && last_report.elapsed() >= BETWEEN_REPORTS {
                let starts = worker.verifier.hard_starts().count();
                watch(&SearchProgress { proposals, starts, latest: worker.failed_table() });
                last_report = Instant::now();
            }
        });
        if conclusion.is_ok() {
            least_work.fetch_min(worker.work, Relaxed);
        }
        Finish { worker, conclusion }
    };
    std::thread::scope(|threads| {
        let other_thread = threads.spawn(|| run_worker(TUNINGS[1]));
        let first = run_worker(TUNINGS[0]);
        let second = other_thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        if second.beats(&first) { second } else { first }
    })
}
