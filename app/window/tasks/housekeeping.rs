//! Small jobs on the disk. A network drive can make each of them slow.

use std::path::PathBuf;

use engine::Progress;
use serde::{Deserialize, Serialize};

use crate::window::platform::disk::{self, Entry, has_extension, recent};
use crate::window::platform::{self, Task};

/// Lists the subfolders of a folder, and its files that have one of some extensions.
#[derive(Serialize, Deserialize)]
pub struct ListFolder {
    pub folder: PathBuf,
    pub extensions: Vec<String>,
}

impl Task for ListFolder {
    type Report = Result<Vec<Entry>, String>;

    fn run(self, _: &Progress, report: &(dyn Fn(Self::Report) + Sync)) {
        let is_listed = |entry: &Entry| {
            !entry.is_file || self.extensions.iter().any(|extension| has_extension(&entry.path, extension))
        };
        report(match disk::list(&self.folder) {
            Ok(entries) => Ok(entries.into_iter().filter(is_listed).collect()),
            Err(error) => Err(error.to_string()),
        });
    }
}

/// Reads the `list` that all windows share, and puts the path that was `used` first.
#[derive(Serialize, Deserialize)]
pub struct UpdateRecentFiles {
    pub list: PathBuf,
    pub known: Vec<PathBuf>,
    pub used: Option<PathBuf>,
}

impl Task for UpdateRecentFiles {
    type Report = Vec<PathBuf>;

    fn run(self, _: &Progress, report: &(dyn Fn(Self::Report) + Sync)) {
        if let Ok(paths) = recent::update(&self.list, self.known, self.used.as_deref()) {
            report(paths);
        }
    }
}

/// Reports each new text of a file, until it is cancelled.
#[derive(Serialize, Deserialize)]
pub struct WatchFile {
    pub path: PathBuf,
    pub known: String,
}

impl Task for WatchFile {
    type Report = String;

    fn run(self, progress: &Progress, report: &(dyn Fn(Self::Report) + Sync)) {
        let Self { path, mut known } = self;
        let mut last_seen = None;
        let mut last_read = None;
        while !progress.is_cancelled() {
            let seen = disk::stamp(&path);
            // A file is read once it has stayed the same for one poll, and so is not half written.
            if seen == last_seen
                && seen != last_read
                && let Ok(text) = platform::read_text(&path)
            {
                last_read = seen;
                if text != known {
                    known.clone_from(&text);
                    report(text);
                }
            }
            last_seen = seen;
            disk::wait_before_next_poll();
        }
    }
}
