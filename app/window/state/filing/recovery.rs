//! Keeps track of unsaved work, and brings it back after a crash.

use std::path::PathBuf;

use super::{FileEvent, Filing, Prompt};
use crate::scenario::Scenario;
use crate::window::platform::disk::Work;
use crate::window::platform::{Autosave, Slot};
use crate::window::tasks::transfer::OnDisk;

impl Filing {
    pub fn track_unsaved(&mut self, scenario: &Scenario) {
        self.is_unsaved = self.saved.as_ref() != Some(scenario);
        if let Some(autosave) = &self.autosave {
            autosave.keep(
                self.is_unsaved.then(|| Work { scenario: scenario.clone(), origin: self.path.clone() }),
            );
        }
    }

    /// Keeps unsaved work under `folder`, and offers what a crashed window has left there.
    pub fn recover_from(&mut self, folder: PathBuf, scenario: &Scenario) {
        self.autosave = Some(Autosave::start(folder));
        self.track_unsaved(scenario);
        self.offer_orphan();
    }

    pub(super) fn offer_orphan(&mut self) {
        let orphan = self.autosave.as_ref().and_then(Autosave::orphan);
        self.prompt = self.prompt.take().or(orphan.map(|(slot, work)| Prompt::Recover(slot, Box::new(work))));
    }

    pub(super) fn restore(&mut self, slot: Slot, work: Work) {
        if let Some(autosave) = &self.autosave {
            autosave.adopt(slot);
        }
        self.saved = None;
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
