//! Work on another thread, so that no frame waits for it.

use std::panic::Location;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

use engine::Progress;

use super::platform::{self, Instant};

/// Work that ends this soon is shown in the frame that began it, which avoids a flicker.
pub const BLINK: Duration = Duration::from_millis(12);

enum Message<T> {
    Report(T),
    Panic(String),
}

/// Holds the latest result of its work. Dropping it cancels the work.
pub struct Job<T> {
    latest: Option<T>,
    inbox: Option<Receiver<Message<T>>>,
    progress: Progress,
    panic: Option<String>,
}

impl<T> Default for Job<T> {
    fn default() -> Self {
        Self { latest: None, inbox: None, progress: Progress::default(), panic: None }
    }
}

impl<T> Drop for Job<T> {
    fn drop(&mut self) {
        self.progress.cancel();
    }
}

impl<T: Send + 'static> Job<T> {
    pub fn done(result: T) -> Self {
        let mut job = Self::default();
        job.latest = Some(result);
        job
    }

    #[track_caller]
    pub fn start(ctx: &egui::Context, work: impl FnOnce(&Progress) -> T + Send + 'static) -> Self {
        Self::stream(ctx, |progress, report| report(work(progress)))
    }

    /// Work that reports as it goes. Each report replaces the one before.
    #[track_caller]
    pub fn stream(
        ctx: &egui::Context,
        work: impl FnOnce(&Progress, &(dyn Fn(T) + Sync)) + Send + 'static,
    ) -> Self {
        let (outbox, inbox) = mpsc::channel();
        let mut job = Self::default();
        job.inbox = Some(inbox);
        // Sending fails only if the job has been dropped, and then nobody wants the message.
        let run = {
            let ctx = ctx.clone();
            let outbox = outbox.clone();
            let progress = job.progress.clone();
            move || {
                work(&progress, &|value| {
                    let _ = outbox.send(Message::Report(value));
                    ctx.request_repaint();
                })
            }
        };
        let origin = Location::caller();
        let began = Instant::now();
        let ctx = ctx.clone();
        platform::spawn(run, move |result| {
            match result {
                Ok(()) => log::debug!("the job from {origin} has ended after {:.1?}", began.elapsed()),
                Err(message) => {
                    log::error!("the job from {origin} has panicked: {message}");
                    ctx.data_mut(|data| data.insert_temp(last_panic_id(), message.clone()));
                    let _ = outbox.send(Message::Panic(message));
                }
            }
            drop(outbox);
            ctx.request_repaint();
        });
        job
    }

    /// Collects reports until the work ends or `patience` runs out.
    pub fn collect(&mut self, patience: Duration) {
        let deadline = Instant::now() + patience;
        while let Some(inbox) = &self.inbox {
            match inbox.recv_timeout(deadline.saturating_duration_since(Instant::now())) {
                Ok(Message::Report(value)) => self.latest = Some(value),
                Ok(Message::Panic(message)) => self.panic = Some(message),
                Err(RecvTimeoutError::Timeout) => break,
                Err(RecvTimeoutError::Disconnected) => self.inbox = None,
            }
        }
    }

    pub fn poll(&mut self) {
        self.collect(Duration::ZERO);
    }

    pub fn is_running(&self) -> bool {
        self.inbox.is_some()
    }

    /// The progress of the work, while it runs.
    pub fn running(&self) -> Option<&Progress> {
        self.inbox.as_ref().map(|_| &self.progress)
    }

    pub fn latest(&self) -> Option<&T> {
        self.latest.as_ref()
    }

    /// The message of the panic that has ended the work, if one has.
    pub fn panic(&self) -> Option<&str> {
        self.panic.as_deref()
    }

    /// The result, once. The job is idle afterwards.
    pub fn take(&mut self) -> Option<T> {
        self.poll();
        self.latest.take().inspect(|_| self.inbox = None)
    }
}

fn last_panic_id() -> egui::Id {
    egui::Id::unique("last panic of a job")
}

/// The message of a panic in any job, once. The window shows it, so that no job fails in silence.
pub fn take_panic(ctx: &egui::Context) -> Option<String> {
    ctx.data_mut(|data| data.remove_temp(last_panic_id()))
}

/// A value that follows a key. The last one stays on show while the next is worked out. Dropping it cancels
/// that work.
pub struct Derived<K, T> {
    shown: Option<(K, T)>,
    /// The key of the last job. Work that has panicked is not begun again until the key changes.
    attempted: Option<K>,
    job: Job<(K, T)>,
}

impl<K, T> Default for Derived<K, T> {
    fn default() -> Self {
        Self { shown: None, attempted: None, job: Job::default() }
    }
}

impl<K: Clone + PartialEq + Send + 'static, T: Send + 'static> Derived<K, T> {
    /// `prepare` is called only when the key has changed. It returns the work.
    ///
    /// Work for an older key is let finish. Otherwise nothing would show while the key changes in every frame.
    #[track_caller]
    pub fn get<F>(&mut self, ctx: &egui::Context, key: K, prepare: impl FnOnce() -> F) -> Option<&(K, T)>
    where
        F: FnOnce(&K, &Progress) -> T + Send + 'static,
    {
        if let Some(result) = self.job.take() {
            self.shown = Some(result);
        }
        if !self.job.is_running() && self.attempted.as_ref() != Some(&key) {
            self.attempted = Some(key.clone());
            let work = prepare();
            self.job = Job::start(ctx, move |progress| {
                let value = work(&key, progress);
                (key, value)
            });
        }
        if self.job.is_running() {
            let pass = ctx.cumulative_pass_nr();
            ctx.data_mut(|data| data.insert_temp(last_wait_id(), pass));
        }
        self.shown.as_ref()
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
    use super::*;

    const AMPLE: Duration = Duration::from_secs(60);

    #[test]
    fn a_job_that_panics_says_so() {
        let ctx = egui::Context::default();
        let mut job: Job<()> = Job::start(&ctx, |_| panic!("node {} is missing", 7));
        job.collect(AMPLE);
        assert_eq!((job.is_running(), job.panic()), (false, Some("node 7 is missing")));
        assert_eq!([take_panic(&ctx), take_panic(&ctx)], [Some("node 7 is missing".into()), None]);
    }

    #[test]
    fn a_derived_value_that_panics_waits_for_another_key() {
        let ctx = egui::Context::default();
        let mut derived: Derived<u8, u8> = Derived::default();
        let mut attempts = 0;
        for key in [0, 0, 0, 4, 4] {
            derived.get(&ctx, key, || {
                attempts += 1;
                |key: &u8, _: &Progress| 12 / key
            });
            derived.job.collect(AMPLE);
        }
        assert_eq!((attempts, derived.shown), (2, Some((4, 3))));
    }

    #[test]
    fn dropping_a_derived_value_cancels_its_work() {
        let (cancelled, inbox) = mpsc::channel();
        let work = move |_: &(), progress: &Progress| {
            while !progress.is_cancelled() {
                platform::sleep(Duration::from_millis(1));
            }
            cancelled.send(()).unwrap();
        };
        Derived::default().get(&egui::Context::default(), (), || work);
        assert_eq!(inbox.recv_timeout(AMPLE), Ok(()));
    }
}
