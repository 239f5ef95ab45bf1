//! The file system: text as people save it, writes that lose nothing, and recovery after a crash.

mod decode;
mod identity;
mod kind;
pub mod link;
pub mod recent;
pub mod recovery;
mod save;

pub use decode::{cannot_read, decode, read_bytes, read_text};
pub use identity::Identity;
pub use kind::{Input, Kind, read_as};
pub use save::{abandon_saves, check_writable, save_text, write_atomically};

use std::borrow::Cow;
use std::path::Path;

use engine::limits::LimitError;

use crate::fault::Fault;

/// The largest file that is read, and so the largest scenario that is written. A page has less memory, and holds
/// a copy of the scenario in each of its workers.
const FILE_BYTES: usize = if cfg!(target_family = "wasm") { 64 << 20 } else { 256 << 20 };

pub fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|found| found.eq_ignore_ascii_case(extension))
}

pub fn check_size(bytes: u64) -> Result<(), LimitError> {
    LimitError::check("file size in bytes", bytes.into(), 0..=FILE_BYTES)
}

/// Refuses to save a text that would be too large to open again.
pub fn check_size_to_save(path: &Path, text: &str) -> Result<(), Fault> {
    check_size(text.len() as u64).map_err(|limit| Fault::on_file("save", path, limit))
}

/// `-` is standard input where a file is read, and standard output where one is written.
pub fn is_standard_stream(path: &Path) -> bool {
    path == Path::new("-")
}

pub fn is_standard_output(path: &Path) -> bool {
    is_standard_stream(path) || ["/dev/stdout", "/dev/fd/1", "/proc/self/fd/1"].map(Path::new).contains(&path)
}

/// What errors call the text that was read from `path`.
pub fn name_of_input(path: &Path) -> Cow<'_, str> {
    if is_standard_stream(path) {
        "standard input".into()
    } else if link::in_place_of(path).is_some() {
        link::NAME.into()
    } else {
        path.to_string_lossy()
    }
}
