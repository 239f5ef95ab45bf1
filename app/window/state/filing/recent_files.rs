//! The list of recent files, which all windows share.

use std::path::PathBuf;

use super::Filing;
use crate::window::job::Job;
use crate::window::platform::disk::recent;
use crate::window::tasks::housekeeping::UpdateRecentFiles;

impl Filing {
    /// Keeps the recent files in the file `list`, which other windows use too.
    pub fn share_recent_files(&mut self, list: PathBuf) {
        self.recent_list = Some(list);
        self.update_recent_files(None);
    }

    fn update_recent_files(&mut self, used: Option<PathBuf>) {
        let Some(list) = self.recent_list.clone() else { return };
        let known = self.preferences.recent.clone();
        self.recent_update = Job::start(&self.ctx, UpdateRecentFiles { list, known, used });
    }

    pub(super) fn add_recent_file(&mut self, path: PathBuf) {
        recent::put_first(&mut self.preferences.recent, &path);
        self.update_recent_files(Some(path));
    }

    pub(super) fn poll_recent_files(&mut self) {
        if let Some(recent) = self.recent_update.take() {
            self.preferences.recent = recent;
        }
        // Another window may have opened a file while this one was in the background.
        if self.ctx.input(|input| input.events.contains(&egui::Event::WindowFocused(true))) {
            self.update_recent_files(None);
        }
    }
}
