//! Work on another thread, so that no frame waits for it.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

use engine::Progress;

/// Work that ends this soon is shown in the frame that began it, which avoids a flicker.
pub const BLINK: Duration = Duration::from_millis(12);

/// Holds the latest result of its work. Dropping it cancels the work.
pub struct Job<T> {
    latest: Option<T>,
    inbox: Option<Receiver<T>>,
    progress: Progress,
}

impl<T> Default for Job<T> {
    fn default() -> Self {
        Self { latest: None, inbox: None, progress: Progress::default() }
    }
}

impl<T> Drop for Job<T> {
    fn drop(&mut self) {
        self.progress.cancel();
    }
}

impl<T: Send + 'static> Job<T> {
    pub fn done(result: T) -> Self {
        Self { latest: Some(result), inbox: None, progress: Progress::default() }
    }

    pub fn start(ctx: &egui::Context, work: impl FnOnce(&Progress) -> T + Send + 'static) -> Self {
        Self::stream(ctx, |progress, report| report(work(progress)))
    }

    /// Work that reports as it goes. Each report replaces the one before.
    pub fn stream(
        ctx: &egui::Context,
        work: impl FnOnce(&Progress, &(dyn Fn(T) + Sync)) + Send + 'static,
    ) -> Self {
        let (outbox, inbox) = mpsc::channel();
        let job = Self { latest: None, inbox: Some(inbox), progress: Progress::default() };
        let (ctx, progress) = (ctx.clone(), job.progress.clone());
        std::thread::spawn(move || {
            work(&progress, &|value| {
                let _ = outbox.send(value);
                ctx.request_repaint();
            });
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
                Ok(value) => self.latest = Some(value),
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

    /// The result, once. The job is idle afterwards.
    pub fn take(&mut self) -> Option<T> {
        self.poll();
        self.latest.take().inspect(|_| self.inbox = None)
    }
}

/// A value that follows a key. The last one stays on show while the next is worked out.
pub struct Derived<K, T> {
    shown: Option<(K, T)>,
    job: Job<(K, T)>,
}

impl<K, T> Default for Derived<K, T> {
    fn default() -> Self {
        Self { shown: None, job: Job::default() }
    }
}

impl<K: PartialEq + Send + 'static, T: Send + 'static> Derived<K, T> {
    /// `prepare` is called only when the key has changed. It returns the work.
    pub fn get<F>(&mut self, ctx: &egui::Context, key: K, prepare: impl FnOnce() -> F) -> Option<&(K, T)>
    where
        F: FnOnce(&K) -> T + Send + 'static,
    {
        self.shown = self.job.take().or(self.shown.take());
        if !self.job.is_running() && self.shown.as_ref().is_none_or(|shown| shown.0 != key) {
            let work = prepare();
            self.job = Job::start(ctx, move |_| {
                let value = work(&key);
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
