//! Counts the work of a search, and cancels it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

/// Watches and cancels long work from another thread. Clones share one state.
#[derive(Debug, Clone, Default)]
pub struct Progress(Arc<Shared>);

#[derive(Debug, Default)]
struct Shared {
    states: AtomicUsize,
    cancelled: AtomicBool,
}

impl Progress {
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
        self.0.cancelled.load(Relaxed)
    }

    pub(crate) fn add_states(&self, states: usize) {
        self.0.states.fetch_add(states, Relaxed);
    }
}
