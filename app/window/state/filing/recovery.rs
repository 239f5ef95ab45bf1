//! Keeps track of unsaved work, and brings it back after a crash.

use super::{FileEvent, Filing, Prompt};
use crate::scenario::Scenario;
use crate::window::platform::disk::Work;
use crate::window::platform::{Autosave, Slot};
use crate::window::tasks::file_access::OnDisk;

impl Filing {
    pub fn track_unsaved(&mut self, scenario: &Scenario) {
        // Looking at another branch is no work that could be lost.
        self.is_unsaved = self.saved.as_ref().is_none_or(|saved| !saved.has_the_work_of(scenario));
        let Some(autosave) = &self.autosave else { return };
        let work = Work { scenario: scenario.clone(), origin: self.path.clone() };
        if self.is_unsaved { autosave.keep(Some(work)) } else { autosave.note_saved(work) }
    }

    /// The names of the downloads that a page has kept a copy of, the newest first.
    pub fn copies_of_downloads(&self) -> Vec<String> {
        self.autosave.as_ref().map_or(Vec::new(), Autosave::copies_of_downloads)
    }

    pub(super) fn open_copy_of_download(&mut self, name: &str) {
        let Some(scenario) = self.autosave.as_ref().and_then(|autosave| autosave.copy_of_download(name))
        else {
            return self.notify(format!("The browser no longer has the copy of {name}."));
        };
        self.load(scenario, None);
        self.saved = None;
        self.path = Some(name.into());
    }

    /// Keeps unsaved work from now on, and offers what a crashed window has left.
    pub fn recover_with(&mut self, autosave: Autosave, scenario: &Scenario) {
        let orphan = autosave.orphan();
        self.autosave = Some(autosave);
        match orphan {
            Some((slot, work)) if slot.is_own() => self.restore(slot, work),
            orphan => {
                // The first example must not come back after a reload in place of a link that is still being read.
                if self.is_unsaved {
                    self.track_unsaved(scenario);
                }
                self.offer(orphan);
            }
        }
    }

    pub(super) fn offer_orphan(&mut self) {
        self.offer(self.autosave.as_ref().and_then(Autosave::orphan));
    }

    fn offer(&mut self, orphan: Option<(Slot, Work)>) {
        self.prompt = self.prompt.take().or(orphan.map(|(slot, work)| Prompt::Recover(slot, Box::new(work))));
    }

    pub(super) fn restore(&mut self, slot: Slot, work: Work) {
        self.saved = slot.was_saved().then(|| work.scenario.clone());
        if let Some(autosave) = &self.autosave {
            autosave.adopt(slot);
        }
        self.path = work.origin;
        self.on_disk = OnDisk::Unknown;
        self.events.push(FileEvent::Opened(Box::new(work.scenario)));
    }

    pub(super) fn poll_autosave(&mut self) {
        if let Some(fault) = self.autosave.as_ref().and_then(Autosave::fault) {
            log::warn!("autosave has failed: {fault}");
            self.notify(format!("Unsaved work would not survive a crash: {fault}."));
        }
    }
}
