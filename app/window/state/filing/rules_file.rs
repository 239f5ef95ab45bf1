//! The file that the rules came from, which is watched for changes.

use crate::scenario::RuleText;
use crate::window::job::Job;
use crate::window::platform::disk;
use crate::window::tasks::housekeeping::WatchFile;
use std::path::PathBuf;

pub struct RulesFile {
    pub path: PathBuf,
    /// What it held when it was last read or written.
    pub text: RuleText,
    watcher: Job<String>,
}

impl RulesFile {
    /// `None` for a pipe or a device, which cannot be read again.
    pub fn watch(ctx: &egui::Context, path: PathBuf, text: String) -> Option<Self> {
        if !disk::is_regular_file(&path) {
            return None;
        }
        let watcher = Job::start(ctx, WatchFile { path: path.clone(), known: text.clone() });
        Some(Self { path, text: text.into(), watcher })
    }

    pub fn name(&self) -> String {
        self.path.file_name().unwrap_or_default().to_string_lossy().into()
    }

    /// Takes over a change on disk, if there has been one, and returns the text from before it.
    pub fn poll(&mut self) -> Option<RuleText> {
        self.watcher.poll();
        let text = self.watcher.latest().filter(|&text| **text != *self.text)?;
        Some(std::mem::replace(&mut self.text, text.as_str().into()))
    }
}
