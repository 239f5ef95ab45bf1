//! Keeps track of unsaved work, and brings it back after a crash.

use super::{FileEvent, Filing, Prompt};
use crate::scenario::Scenario;
use crate::window::platform::disk::Work;
use crate::window::platform::{Autosave, Slot};
use crate::window::tasks::transfer::OnDisk;

impl Filing {
    pub fn track_unsaved(&mut self, scenario: &Scenario) {
        self.is_unsaved = self.saved.as_ref() != Some(scenario);
        let Some(autosave) = &self.autosave else { return };
        let work = || Work { scenario: scenario.clone(), origin: self.path.clone() };
        if self.is_unsaved {
            autosave.keep(Some(work()));
        } else if self.has_saved {
            autosave.note_saved(work());
        } else {
            autosave.keep(None);
        }
    }

    /// Keeps unsaved work from now on, and offers what a crashed window has left.
    pub fn recover_with(&mut self, autosave: Autosave, scenario: &Scenario) {
        let orphan = autosave.orphan();
        self.autosave = Some(autosave);
        match orphan {
            Some((slot, work)) if slot.is_own() => self.restore(slot, work),
            orphan => {
                self.track_unsaved(scenario);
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
