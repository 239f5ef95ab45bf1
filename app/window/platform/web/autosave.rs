//! Keeps unsaved work in the browser's storage.

use std::cell::{Cell, RefCell};
use std::path::PathBuf;

use super::host;
use crate::fault::Fault;
use crate::files::recovery::Work;
use crate::scenario::{Scenario, Source};

/// More would not fit the storage, and writing them out would hold up a frame.
const MOST_CHOICES: usize = 400_000;
const MOST_TEXT_BYTES: usize = 5 << 20;

/// Work that a tab has left behind.
pub struct Slot(host::LeftWork);

impl Slot {
    /// Whether this very tab had it before it was loaded again.
    pub fn is_own(&self) -> bool {
        self.0.is_own()
    }

    pub fn was_saved(&self) -> bool {
        self.0.is_saved()
    }

    pub fn discard(self) {
        self.0.discard();
    }
}

#[derive(Default)]
pub struct Autosave {
    is_failing: Cell<bool>,
    new_fault: RefCell<Option<Fault>>,
}

impl Autosave {
    /// `None` says that nothing is unsaved.
    pub fn keep(&self, work: Option<Work>) {
        let result = work.as_ref().map_or(Ok(()), store);
        // An older copy must not come back in place of work that could not be stored.
        if work.is_none() || result.is_err() {
            host::keep_work(None, None, false);
        }
        host::ask_before_leaving(result.is_err());
        if !self.is_failing.replace(result.is_err()) {
            self.new_fault.replace(result.err());
        }
    }

    /// Saved work comes back after a reload too, if it fits. It is not offered to another tab.
    pub fn note_saved(&self, work: Work) {
        self.keep(None);
        if let Ok(text) = text_of(&work) {
            host::keep_work(Some(text), file_name(&work), true);
        }
    }

    /// A download may have been cancelled or forbidden. Returns whether the browser has taken the copy.
    pub fn keep_copy_of_download(&self, work: &Work) -> bool {
        text_of(work).is_ok_and(|text| host::keep_download(&file_name(work).unwrap_or_default(), &text))
    }

    pub fn copies_of_downloads(&self) -> Vec<String> {
        host::names_of_downloads()
    }

    pub fn copy_of_download(&self, name: &str) -> Option<Scenario> {
        Source { name, text: &host::text_of_download(name)? }.read().ok()
    }

    pub fn orphan(&self) -> Option<(Slot, Work)> {
        let left = host::left_work()?;
        let scenario = Source { name: "unsaved work", text: &left.text() }.read().ok()?;
        let origin = left.file_name().map(PathBuf::from);
        Some((Slot(left), Work { scenario, origin }))
    }

    /// Restored work is kept as this tab's own from now on.
    pub fn adopt(&self, slot: Slot) {
        slot.discard();
    }

    pub fn fault(&self) -> Option<Fault> {
        self.new_fault.take()
    }
}

fn file_name(work: &Work) -> Option<String> {
    work.origin.as_ref().map(|path| path.to_string_lossy().into())
}

fn text_of(Work { scenario, .. }: &Work) -> Result<String, Fault> {
    if scenario.all_branches().map(|branch| branch.schedule.choices()).sum::<usize>() > MOST_CHOICES {
        return Err(Fault::new("its runs are too long for the browser's storage"));
    }
    if scenario.notes.len() + scenario.own_algorithms().iter().map(|text| text.len()).sum::<usize>()
        > MOST_TEXT_BYTES
    {
        return Err(Fault::new("its texts are too long for the browser's storage"));
    }
    scenario.to_text()
}

fn store(work: &Work) -> Result<(), Fault> {
    if host::keep_work(Some(text_of(work)?), file_name(work), false) {
        Ok(())
    } else {
        Err(Fault::new("the browser's storage is full or turned off"))
    }
}
