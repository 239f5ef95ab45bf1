//! Ctrl-C ends a search, which then says what it knows. A second one ends the program at once.

use std::sync::OnceLock;

use engine::Progress;

use super::Status;

static PROGRESS: OnceLock<Progress> = OnceLock::new();

/// The handle that Ctrl-C cancels from now on.
pub fn progress() -> Progress {
    let listen = || {
        let progress = Progress::default();
        let cancelled = progress.clone();
        // Without a handler, Ctrl-C still ends the program.
        let _ = ctrlc::set_handler(move || match cancelled.is_cancelled() {
            true => std::process::exit(Status::Interrupted as i32),
            false => cancelled.cancel(),
        });
        progress
    };
    PROGRESS.get_or_init(listen).clone()
}

pub fn has_happened() -> bool {
    PROGRESS.get().is_some_and(Progress::is_cancelled)
}
