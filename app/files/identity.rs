//! Whether two paths lead to one file, through links, `..` or a redirected stream.

use std::path::{Path, PathBuf};

use same_file::Handle;

use super::save::{folder_of, follow_links};
use super::{is_standard_output, is_standard_stream};

#[derive(PartialEq, Eq)]
pub enum Identity {
    Existing(Handle),
    /// Where a file would be made.
    New(PathBuf),
}

impl Identity {
    /// `None` for what writing cannot destroy, such as a pipe or a terminal.
    fn of_handle(handle: std::io::Result<Handle>) -> Option<Self> {
        let handle = handle.ok()?;
        handle.as_file().metadata().ok()?.is_file().then_some(Self::Existing(handle))
    }

    pub fn of_input(path: &Path) -> Option<Self> {
        if is_standard_stream(path) {
            return Self::of_handle(Handle::stdin());
        }
        // Opening a named pipe would wait for its other end.
        if path.is_file() { Self::of_handle(Handle::from_path(path)) } else { None }
    }

    pub fn of_output(path: &Path) -> Option<Self> {
        if is_standard_output(path) {
            return Self::of_handle(Handle::stdout());
        }
        if path.exists() {
            return Self::of_input(path);
        }
        let target = follow_links(path).ok()?;
        Some(Self::New(folder_of(&target).canonicalize().ok()?.join(target.file_name()?)))
    }
}
