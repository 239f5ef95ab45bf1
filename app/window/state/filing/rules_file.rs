//! The file that the rules came from, which is watched for changes.

use std::path::PathBuf;
use std::time::Duration;

use crate::window::job::Job;
use crate::window::platform::{self, disk};

/// Polling works on every system and on network drives, and follows editors that save by renaming.
const BETWEEN_POLLS: Duration = Duration::from_millis(250);

pub struct RulesFile {
    pub path: PathBuf,
    /// What it held when it was last read or written.
    pub text: String,
    watcher: Job<String>,
}

impl RulesFile {
    /// `None` for a pipe or a device, which cannot be read again.
    pub fn watch(ctx: &egui::Context, path: PathBuf, text: String) -> Option<Self> {
        if !disk::is_regular_file(&path) {
            return None;
        }
        let watched = path.clone();
        let mut known = text.clone();
        let watcher = Job::stream(ctx, move |progress, report| {
            let mut last_seen = None;
            let mut last_read = None;
            while !progress.is_cancelled() {
                let seen = disk::stamp(&watched);
                // A file is read once it has stayed the same for one poll, and so is not half written.
                if seen == last_seen
                    && seen != last_read
                    && let Ok(text) = disk::read_text(&watched)
                {
                    last_read = seen;
                    if text != known {
                        known.clone_from(&text);
                        report(text);
                    }
                }
                last_seen = seen;
                platform::sleep(BETWEEN_POLLS);
            }
        });
        Some(Self { path, text, watcher })
    }

    pub fn name(&self) -> String {
        self.path.file_name().unwrap_or_default().to_string_lossy().into()
    }

    /// Takes over a change on disk, if there has been one, and returns the text from before it.
    pub fn poll(&mut self) -> Option<String> {
        self.watcher.poll();
        let text = self.watcher.latest().filter(|&text| *text != self.text)?;
        Some(std::mem::replace(&mut self.text, text.clone()))
    }
}
