//! Work in the background, so that no frame waits for it.

use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use super::platform::{self, Instant, Message, Running};
use super::tasks::Listed;

/// How long one frame waits for all its jobs together. A page cannot wait.
const WAIT_PER_FRAME: Duration = Duration::from_millis(12);

/// Work for an old key is cancelled once the new key has stayed the same for this long.
const KEY_HAS_SETTLED: Duration = Duration::from_millis(200);

/// Holds the latest report of a task. Dropping it cancels the task.
pub struct Job<T> {
    latest: Option<T>,
    underway: Option<(Running, Receiver<Message<T>>)>,
    failure: Option<String>,
}

impl<T> Default for Job<T> {
    fn default() -> Self {
        Self { latest: None, underway: None, failure: None }
    }
}

impl<T: Send + 'static> Job<T> {
    pub fn done(result: T) -> Self {
        Self { latest: Some(result), ..Self::default() }
    }

    pub fn start<K: Listed<Report = T>>(ctx: &egui::Context, task: K) -> Self {
        let (outbox, inbox) = mpsc::channel();
        let began = Instant::now();
        let ctx = ctx.clone();
        let running = platform::spawn(K::NAME, task, move |message| {
            match &message {
                Message::Report(_) => {}
                Message::Finished => log::debug!("{} has ended after {:.1?}", K::NAME, began.elapsed()),
                Message::Failed(cause) => {
                    log::error!("{} has failed: {cause}", K::NAME);
                    ctx.data_mut(|data| data.insert_temp(last_failure_id(), cause.clone()));
                }
            }
            // Sending fails only if the job has been dropped, and then nobody wants the message.
            let _ = outbox.send(message);
            ctx.request_repaint();
        });
        Self { underway: Some((running, inbox)), ..Self::default() }
    }

    /// The next report, if one comes before the `deadline`. It is not kept.
    pub fn next_report(&mut self, deadline: Instant) -> Option<T> {
        let (_, inbox) = self.underway.as_ref()?;
        match platform::receive(inbox, deadline.saturating_duration_since(Instant::now()))? {
            Message::Report(report) => return Some(report),
            Message::Finished => {}
            Message::Failed(cause) => self.failure = Some(cause),
        }
        self.underway = None;
        None
    }

    /// Collects reports until the task ends or the `deadline` comes. Each replaces the one before.
    pub fn collect(&mut self, deadline: Instant) {
        while let Some(report) = self.next_report(deadline) {
            self.latest = Some(report);
        }
    }

    pub fn poll(&mut self) {
        self.collect(Instant::now());
    }

    pub fn is_running(&self) -> bool {
        self.underway.is_some()
    }

    pub fn running(&self) -> Option<&Running> {
        self.underway.as_ref().map(|(running, _)| running)
    }

    pub fn latest(&self) -> Option<&T> {
        self.latest.as_ref()
    }

    /// What has stopped the task, if it has panicked or run out of memory.
    pub fn failure(&self) -> Option<&str> {
        self.failure.as_deref()
    }

    /// The result, once. The job is idle afterwards.
    pub fn take(&mut self) -> Option<T> {
        self.poll();
        self.latest.take().inspect(|_| self.underway = None)
    }
}

/// Until when this frame may wait. Work that ends by then is shown in the frame that began it, which avoids a flicker.
pub fn frame_deadline(ctx: &egui::Context) -> Instant {
    let id = egui::Id::unique("deadline of the frame");
    let frame = ctx.cumulative_frame_nr();
    ctx.data_mut(|data| match data.get_temp::<(u64, Instant)>(id) {
        Some((set_in, deadline)) if set_in == frame => deadline,
        _ => {
            let deadline = Instant::now() + WAIT_PER_FRAME;
            data.insert_temp(id, (frame, deadline));
            deadline
        }
    })
}

/// What can be done with a job, whatever it reports.
pub trait AnyJob {
    fn poll(&mut self);

    fn running(&self) -> Option<&Running>;

    /// Cancels the task, and drops its report.
    fn clear(&mut self);
}

impl<T: Send + 'static> AnyJob for Job<T> {
    fn poll(&mut self) {
        Job::poll(self);
    }

    fn running(&self) -> Option<&Running> {
        Job::running(self)
    }

    fn clear(&mut self) {
        *self = Self::default();
    }
}

impl<J: AnyJob> AnyJob for Option<J> {
    fn poll(&mut self) {
        if let Some(job) = self {
            job.poll();
        }
    }

    fn running(&self) -> Option<&Running> {
        self.as_ref()?.running()
    }

    fn clear(&mut self) {
        *self = None;
    }
}

fn last_failure_id() -> egui::Id {
    egui::Id::unique("last failure of a job")
}

/// The failure of any job, once. The window shows it, so that no job fails in silence.
pub fn take_failure(ctx: &egui::Context) -> Option<String> {
    ctx.data_mut(|data| data.remove_temp(last_failure_id()))
}

/// A value that follows a key. The last one stays on show while the next is worked out. Dropping it cancels
/// that work.
pub struct Derived<K, T> {
    shown: Option<(K, T)>,
    /// The key of the last job. Work that has failed is not begun again until the key changes.
    attempted: Option<K>,
    /// The key that waits for that job to end, and since when.
    waiting: Option<(K, Instant)>,
    job: Job<T>,
}

impl<K, T> Default for Derived<K, T> {
    fn default() -> Self {
        Self { shown: None, attempted: None, waiting: None, job: Job::default() }
    }
}

impl<K: Clone + PartialEq, T: Send + 'static> Derived<K, T> {
    /// What has stopped the work for the present key. There is then no value.
    pub fn failure(&self) -> Option<&str> {
        self.job.failure()
    }

    /// `task` is called only when the key has changed.
    ///
    /// While the key keeps changing, work for an older key is let finish. Otherwise nothing would show meanwhile.
    pub fn get<W: Listed<Report = T>>(
        &mut self,
        ctx: &egui::Context,
        key: K,
        task: impl FnOnce(&K) -> W,
    ) -> Option<&(K, T)> {
        if let Some(value) = self.job.take() {
            self.shown = self.attempted.clone().map(|key| (key, value));
        }
        if self.job.failure().is_some() {
            self.shown = None;
        }
        if self.attempted.as_ref() == Some(&key) {
            self.waiting = None;
        } else if !self.job.is_running() || self.has_settled(ctx, &key) {
            self.waiting = None;
            self.job = Job::start(ctx, task(&key));
            self.attempted = Some(key);
        }
        if self.job.is_running() {
            let pass = ctx.cumulative_pass_nr();
            ctx.data_mut(|data| data.insert_temp(last_wait_id(), pass));
        }
        self.shown.as_ref()
    }

    fn has_settled(&mut self, ctx: &egui::Context, key: &K) -> bool {
        self.waiting.take_if(|(waiting, _)| waiting != key);
        let (_, since) = self.waiting.get_or_insert_with(|| (key.clone(), Instant::now()));
        let left = KEY_HAS_SETTLED.saturating_sub(since.elapsed());
        ctx.request_repaint_after(left);
        left.is_zero()
    }
}

fn last_wait_id() -> egui::Id {
    egui::Id::unique("last pass that waited for a derived value")
}

/// Whether the last frame showed a [`Derived`] value that was still being worked out.
pub fn is_deriving(ctx: &egui::Context) -> bool {
    let last_wait = ctx.data(|data| data.get_temp::<u64>(last_wait_id()));
    last_wait.is_some_and(|pass| pass + 1 >= ctx.cumulative_pass_nr())
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicBool, Ordering};

    use engine::Progress;
    use serde::{Deserialize, Serialize};

    use super::*;
    use crate::window::platform::Task;

    const AMPLE: Duration = Duration::from_secs(60);
    static WAS_CANCELLED: AtomicBool = AtomicBool::new(false);

    #[derive(Serialize, Deserialize)]
    enum Trial {
        DivideTwelveBy(u8),
        WaitForCancelling,
        NeverReport,
    }

    impl Listed for Trial {
        const NAME: &str = "Trial";
    }

    impl Task for Trial {
        type Report = u8;

        fn run(self, progress: &Progress, report: &(dyn Fn(u8) + Sync)) {
            match self {
                Self::DivideTwelveBy(divisor) => report(12 / divisor),
                Self::WaitForCancelling => {
                    while !progress.is_cancelled() {}
                    WAS_CANCELLED.store(true, Ordering::Relaxed);
                }
                Self::NeverReport => while !progress.is_cancelled() {},
            }
        }
    }

    #[test]
    fn all_jobs_of_a_frame_share_one_deadline() {
        let ctx = egui::Context::default();
        let first = frame_deadline(&ctx);
        Job::start(&ctx, Trial::NeverReport).collect(first);
        assert_eq!(frame_deadline(&ctx), first);
        ctx.run_ui(egui::RawInput::default(), |_| {}).textures_delta.clear();
        assert!(frame_deadline(&ctx) > first);
    }

    #[test]
    fn a_job_that_panics_says_so() {
        let ctx = egui::Context::default();
        let mut job = Job::start(&ctx, Trial::DivideTwelveBy(0));
        job.collect(Instant::now() + AMPLE);
        let cause = "it met a bug in Ringlight (attempt to divide by zero)";
        assert_eq!((job.is_running(), job.failure()), (false, Some(cause)));
        assert_eq!([take_failure(&ctx), take_failure(&ctx)], [Some(cause.into()), None]);
    }

    #[test]
    fn a_derived_value_that_panics_is_withdrawn_and_waits_for_another_key() {
        let ctx = egui::Context::default();
        let mut derived: Derived<u8, u8> = Derived::default();
        let mut attempts = 0;
        let mut seen = Vec::new();
        for key in [6, 6, 0, 0, 0, 4, 4] {
            let shown = derived.get(&ctx, key, |&key| {
                attempts += 1;
                Trial::DivideTwelveBy(key)
            });
            seen.push(shown.map(|shown| shown.1));
            derived.job.collect(Instant::now() + AMPLE);
            assert_eq!(derived.failure().is_some(), key == 0);
        }
        assert_eq!((attempts, seen), (3, vec![None, Some(2), Some(2), None, None, None, Some(3)]));
    }

    #[test]
    fn a_derived_value_does_not_wait_for_ever_for_outdated_work() {
        let ctx = egui::Context::default();
        let mut derived: Derived<u8, u8> = Derived::default();
        derived.get(&ctx, 0, |_| Trial::NeverReport);
        let began = Instant::now();
        while derived.get(&ctx, 4, |&key| Trial::DivideTwelveBy(key)) != Some(&(4, 3)) {
            assert!(began.elapsed() < AMPLE);
        }
    }

    #[test]
    fn dropping_a_derived_value_cancels_its_work() {
        Derived::default().get(&egui::Context::default(), (), |()| Trial::WaitForCancelling);
        let began = Instant::now();
        while !WAS_CANCELLED.load(Ordering::Relaxed) {
            assert!(began.elapsed() < AMPLE);
        }
    }
}
