//! All that the window needs of the system: threads, the clock, files and file dialogs.
//!
//! No other part of the window reaches these directly, and a test checks that. So this folder is all that
//! another platform has to replace.

pub mod dialogs;
pub mod disk;

use std::panic::{self, AssertUnwindSafe};
use std::time::Duration;
pub use std::time::Instant;

/// Runs `work` in the background. `finished` is then called, with the message of a panic if there was one.
pub fn spawn(
    work: impl FnOnce() + Send + 'static,
    finished: impl FnOnce(Result<(), String>) + Send + 'static,
) {
    std::thread::spawn(move || {
        // The work owns all that it can change, and that is dropped with it.
        let result = panic::catch_unwind(AssertUnwindSafe(work));
        finished(result.map_err(|payload| {
            let text = payload.downcast_ref::<&str>().map(|text| text.to_string());
            text.or(payload.downcast_ref::<String>().cloned()).unwrap_or("a panic without a message".into())
        }));
    });
}

/// Only work in the background may call this.
pub fn sleep(time: Duration) {
    std::thread::sleep(time);
}
