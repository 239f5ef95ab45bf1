//! Keeps unsaved work in the browser's storage.

use std::cell::{Cell, RefCell};
use std::path::PathBuf;

use super::host;
use crate::fault::Fault;
use crate::files::recovery::Work;
use crate::scenario::Source;

/// More would not fit the storage, and writing them out would hold up a frame.
const MOST_CHOICES: usize = 400_000;

/// Work that a tab has left behind.
pub struct Slot(host::LeftWork);

impl Slot {
    /// Whether this very tab had it before it was loaded again.
    pub fn is_own(&self) -> bool {
        self.0.is_own()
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
            host::keep_work(None, None);
        }
        host::ask_before_leaving(result.is_err());
        if !self.is_failing.replace(result.is_err()) {
            self.new_fault.replace(result.err());
        }
    }

    /// The user may cancel a download, and the page never learns of it. So the work still survives a reload.
    pub fn note_saved(&self, work: Work) {
        self.keep(None);
        if store(&work).is_ok() {
            host::mark_work_downloaded();
        }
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

fn store(work: &Work) -> Result<(), Fault> {
    if work.scenario.all_branches().map(|branch| branch.schedule.choices()).sum::<usize>() > MOST_CHOICES {
        return Err(Fault::new("its runs are too long for the browser's storage"));
    }
    let file_name = work.origin.as_ref().map(|path| path.to_string_lossy().into());
    if host::keep_work(Some(work.scenario.to_text()?), file_name) {
        Ok(())
    } else {
        Err(Fault::new("the browser's storage is full or turned off"))
    }
}
