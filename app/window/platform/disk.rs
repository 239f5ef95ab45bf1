//! The file system, as far as the window uses it. A page has none: there no path is a file or a folder, and only
//! the files that the user has picked can be read.

use std::io;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use engine::Progress;
use serde::{Deserialize, Serialize};

use super::{read_text, write_file};
use crate::fault::Fault;
use crate::files::check_size_to_save;
pub use crate::files::recovery::Work;
pub use crate::files::{Input, Kind, has_extension, is_standard_stream, link, name_of_input, recent};

/// A folder is read no further than this.
const MOST_ENTRIES: usize = 20_000;

/// Folders are ordered before files.
#[derive(PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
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

/// Reads a file that should be of one of the kinds `wanted`. An error names the first.
pub fn read_as(path: &Path, wanted: &[Kind]) -> Result<Input, Fault> {
    Input::read(path, wanted, read_text)
}

/// Saves a scenario or rules, unless they are too large to open again. If it is cancelled, the old file stays.
pub fn save_text(path: &Path, text: &str, progress: &Progress) -> Result<(), Fault> {
    check_size_to_save(path, text)?;
    write_file(path, |out| {
        out.write_all(text.as_bytes())?;
        if progress.is_cancelled() { Err(io::Error::other("saving was cancelled")) } else { Ok(()) }
    })
}

/// Polling works on every system and on network drives, and follows editors that save by renaming.
pub fn wait_before_next_poll() {
    std::thread::sleep(std::time::Duration::from_millis(250));
}
