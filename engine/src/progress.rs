//! Counts the work of a search, and cancels it.

use std::fmt;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

/// Watches and cancels long work from another thread. Clones share one state.
#[derive(Debug, Clone, Default)]
pub struct Progress(Arc<Shared>);

#[derive(Default)]
struct Shared {
    states: AtomicUsize,
    cancelled: AtomicBool,
    observer: Option<Observer>,
}

type Observer = Box<dyn Fn(&Progress) + Send + Sync + RefUnwindSafe + UnwindSafe>;

impl fmt::Debug for Shared {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Shared").field("states", &self.states).field("cancelled", &self.cancelled).finish()
    }
}

impl Progress {
    /// For work that no other thread can watch. `observer` is called each time that the work asks whether it
    /// is cancelled, which can be for every state. It may read [`states`](Self::states) and
    /// [`cancel`](Self::cancel).
    pub fn observed_by(
        observer: impl Fn(&Self) + Send + Sync + RefUnwindSafe + UnwindSafe + 'static,
    ) -> Self {
        Self(Arc::new(Shared { observer: Some(Box::new(observer)), ..Shared::default() }))
    }
    /// The states explored so far, summed over all searches that use this handle.
    pub fn states(&self) -> usize {
        self.0.states.load(Relaxed)
    }

    /// Asks the work to stop soon.
    pub fn cancel(&self) {
        self.0.cancelled.store(true, Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) was called.
    pub fn is_cancelled(&self) -> bool {
        if let Some(observer) = &self.0.observer {
            observer(self);
        }
        self.0.cancelled.load(Relaxed)
    }

    pub(crate) fn add_states(&self, states: usize) {
        self.0.states.fetch_add(states, Relaxed);
    }
}
