//! How much memory the reading of one input may take.

use std::cell::Cell;

use engine::Progress;

use crate::fault::Fault;

/// Readers ask it before they allocate. Nothing is given back, so it also bounds their time.
pub struct Allowance {
    bytes_left: Cell<usize>,
    is_exceeded: Cell<bool>,
    progress: Progress,
}

impl Allowance {
    pub fn of(bytes: usize, progress: &Progress) -> Self {
        Self { bytes_left: Cell::new(bytes), is_exceeded: Cell::new(false), progress: progress.clone() }
    }

    /// Only the limit on the size of a file holds then.
    pub fn unlimited() -> Self {
        Self::until_cancelled(&Progress::default())
    }

    pub fn until_cancelled(progress: &Progress) -> Self {
        Self::of(usize::MAX, progress)
    }

    pub fn take(&self, bytes: usize) -> Result<(), Fault> {
        if self.progress.is_cancelled() {
            return Err(Fault::new("reading was cancelled"));
        }
        let Some(left) = self.bytes_left.get().checked_sub(bytes) else {
            self.is_exceeded.set(true);
            return Err(Fault::new("reading it would take more memory than is allowed"));
        };
        self.bytes_left.set(left);
        Ok(())
    }

    pub fn is_exceeded(&self) -> bool {
        self.is_exceeded.get()
    }
}
