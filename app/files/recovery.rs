//! Keeps a copy of unsaved work, for after a crash.
//!
//! Each window owns one folder, and holds a lock in it for as long as it lives. The system drops
//! the lock when the process dies, so a folder whose lock is free has been orphaned.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use super::{read_text, save_text};
use crate::fault::Fault;
use crate::scenario::{Scenario, Source};

const WORK: &str = "work.ron";
const ORIGIN: &str = "origin.txt";
/// Edits within this time of the first are written together.
const GATHER: Duration = Duration::from_millis(250);

/// Unsaved work, and the file that it belongs to.
#[derive(Clone)]
pub struct Work {
    pub scenario: Scenario,
    pub origin: Option<PathBuf>,
}

/// A recovery folder that no other window can take.
pub struct Slot {
    folder: PathBuf,
    _lock: File,
}

impl Slot {
    fn claim(folder: PathBuf) -> io::Result<Self> {
        // Windows refuses to lock a file that is open only for appending.
        let lock =
            File::options().read(true).write(true).create(true).truncate(false).open(folder.join("lock"))?;
        lock.try_lock()?;
        Ok(Self { folder, _lock: lock })
    }

    fn create(root: &Path) -> io::Result<Self> {
        fs::create_dir_all(root)?;
        Self::claim(tempfile::Builder::new().prefix("window-").tempdir_in(root)?.keep())
    }

    /// The newest work that a window has left behind.
    pub fn orphan(root: &Path) -> Option<(Self, Work)> {
        let written =
            |folder: PathBuf| Some((fs::metadata(folder.join(WORK)).ok()?.modified().ok()?, folder));
        let mut folders: Vec<_> =
            fs::read_dir(root).ok()?.flatten().filter_map(|entry| written(entry.path())).collect();
        folders.sort();
        folders.into_iter().rev().find_map(|(_, folder)| {
            let slot = Self::claim(folder).ok()?;
            let scenario =
                Source { name: WORK, text: &read_text(&slot.folder.join(WORK)).ok()? }.read().ok()?;
            let origin = fs::read_to_string(slot.folder.join(ORIGIN)).ok().filter(|path| !path.is_empty());
            Some((slot, Work { scenario, origin: origin.map(PathBuf::from) }))
        })
    }

    fn store(&self, work: &Work) -> Result<(), Fault> {
        save_text(&self.folder.join(ORIGIN), work.origin.as_deref().and_then(Path::to_str).unwrap_or(""))?;
        save_text(&self.folder.join(WORK), &work.scenario.to_text()?)
    }

    /// Whether this very window has left it. That can happen only to a page, which is loaded again.
    pub fn is_own(&self) -> bool {
        false
    }

    /// Whether it was saved already. Only a page keeps such work, to show it again after a reload.
    pub fn was_saved(&self) -> bool {
        false
    }

    pub fn discard(self) {
        let folder = self.folder.clone();
        let _ = fs::remove_file(folder.join(WORK));
        drop(self);
        let _ = fs::remove_dir_all(folder);
    }
}

enum Order {
    Keep(Option<Box<Work>>),
    Adopt(Slot),
}

/// Writes the copies on a thread of its own. Dropping it waits for the last one.
pub struct Autosave {
    root: PathBuf,
    orders: Option<Sender<Order>>,
    faults: Receiver<Fault>,
    thread: Option<JoinHandle<()>>,
}

impl Autosave {
    pub fn start(root: PathBuf) -> Self {
        let (orders, inbox) = mpsc::channel();
        let (report, faults) = mpsc::channel();
        let folder = root.clone();
        let thread = std::thread::spawn(move || keep(&folder, &inbox, &report));
        Self { root, orders: Some(orders), faults, thread: Some(thread) }
    }

    /// `None` says that nothing is unsaved.
    pub fn keep(&self, work: Option<Work>) {
        self.send(Order::Keep(work.map(Box::new)));
    }

    /// A saved file needs no copy.
    pub fn note_saved(&self, _: Work) {
        self.keep(None);
    }

    /// Only a page has downloads.
    pub fn keep_copy_of_download(&self, _: &Work) -> bool {
        false
    }

    pub fn copies_of_downloads(&self) -> Vec<String> {
        Vec::new()
    }

    pub fn copy_of_download(&self, _name: &str) -> Option<Scenario> {
        None
    }

    /// The newest work that another window has left behind.
    pub fn orphan(&self) -> Option<(Slot, Work)> {
        Slot::orphan(&self.root)
    }

    /// Goes on in an orphan's folder, so that restored work is on disk at every moment.
    pub fn adopt(&self, slot: Slot) {
        self.send(Order::Adopt(slot));
    }

    pub fn fault(&self) -> Option<Fault> {
        self.faults.try_iter().last()
    }

    fn send(&self, order: Order) {
        if let Some(orders) = &self.orders {
            let _ = orders.send(order);
        }
    }
}

impl Drop for Autosave {
    fn drop(&mut self) {
        self.orders = None;
        let _ = self.thread.take().map(JoinHandle::join);
    }
}

fn keep(root: &Path, inbox: &Receiver<Order>, report: &Sender<Fault>) {
    let mut slot: Option<Slot> = None;
    while let Ok(first) = inbox.recv() {
        let deadline = Instant::now() + GATHER;
        let mut next: Result<Order, RecvTimeoutError> = Ok(first);
        let mut latest = None;
        while let Ok(order) = next {
            match order {
                Order::Keep(work) => latest = Some(work),
                Order::Adopt(orphan) => {
                    slot.replace(orphan).into_iter().for_each(Slot::discard);
                    latest = None;
                }
            }
            next = inbox.recv_timeout(deadline.saturating_duration_since(Instant::now()));
        }
        match latest {
            Some(Some(work)) => {
                let owned = slot.take().map_or_else(|| Slot::create(root), Ok);
                let stored = owned
                    .map_err(|error| Fault::on_file("write in", root, error))
                    .and_then(|owned| slot.insert(owned).store(&work));
                if let Err(fault) = stored {
                    let _ = report.send(fault);
                }
            }
            Some(None) => slot.take().into_iter().for_each(Slot::discard),
            None => {}
        }
    }
}
