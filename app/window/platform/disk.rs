//! The file system, as far as the window uses it.

use std::io;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

pub use crate::files::recovery::{Autosave, Slot, Work};
pub use crate::files::{
    Kind, has_extension, is_standard_stream, name_of_input, read_as, read_text, recent, save_text,
};

/// A folder is read no further than this.
const MOST_ENTRIES: usize = 20_000;

/// Folders are ordered before files.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Entry {
    pub is_file: bool,
    pub path: PathBuf,
}

/// The entries of `folder` that are not hidden, in order.
pub fn list(folder: &Path) -> io::Result<Vec<Entry>> {
    let mut entries = Vec::new();
    for entry in folder.read_dir()?.flatten().take(MOST_ENTRIES) {
        if !entry.file_name().to_string_lossy().starts_with('.') {
            entries.push(Entry { is_file: !entry.path().is_dir(), path: entry.path() });
        }
    }
    entries.sort();
    Ok(entries)
}

/// It changes when the file does.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Stamp {
    modified: SystemTime,
    bytes: u64,
}

pub fn stamp(path: &Path) -> Option<Stamp> {
    let metadata = path.metadata().ok()?;
    Some(Stamp { modified: metadata.modified().ok()?, bytes: metadata.len() })
}

/// False for a pipe or a device.
pub fn is_regular_file(path: &Path) -> bool {
    path.is_file()
}

pub fn is_folder(path: &Path) -> bool {
    path.is_dir()
}

pub fn absolute(path: &Path) -> PathBuf {
    std::path::absolute(path).unwrap_or_else(|_| path.into())
}

pub fn home_folder() -> Option<PathBuf> {
    std::env::home_dir()
}

pub fn current_folder() -> PathBuf {
    std::env::current_dir().unwrap_or_default()
}
