//! The types in which the window talks to either platform.

use std::path::{Path, PathBuf};

use engine::Progress;
use serde::Serialize;
use serde::de::DeserializeOwned;

/// Work for the background, as plain data. A browser's workers share no memory with the page, so a task and
/// its reports must be able to travel as bytes.
pub trait Task: Serialize + DeserializeOwned + Send + 'static {
    type Report: Serialize + DeserializeOwned + Send + 'static;
    /// Whether the page runs it in its second program, which can write PDF and pixels.
    const RENDERS: bool = false;

    fn run(self, progress: &Progress, report: &(dyn Fn(Self::Report) + Sync));
}

/// What comes back from a task.
pub enum Message<T> {
    Report(T),
    Finished,
    /// It has panicked or run out of memory, and this says how.
    Failed(String),
}

/// What [`Message::Failed`] says of a panic with this `message`.
pub fn cause_of_panic(message: &str) -> String {
    format!("it met a bug in Ringlight ({message})")
}

pub fn to_bytes(value: &impl Serialize) -> Vec<u8> {
    postcard::to_stdvec(value).expect("tasks and reports hold only what can be written")
}

pub fn from_bytes<T: DeserializeOwned>(bytes: &[u8]) -> T {
    postcard::from_bytes(bytes).expect("the same build has written these bytes")
}

pub enum Mode {
    Open,
    Save,
}

/// What a file dialog asks for.
#[cfg_attr(
    target_family = "wasm",
    expect(dead_code, reason = "a browser's dialog has no title and no filter")
)]
pub struct Request<'a> {
    pub mode: Mode,
    pub title: &'a str,
    pub extensions: &'a [&'a str],
    /// The folder in which the dialog begins, and the name that it offers for saving.
    pub suggestion: &'a Path,
}

pub enum Answer {
    Chosen(PathBuf),
    Cancelled,
    /// The system has no file dialog.
    #[cfg_attr(target_family = "wasm", expect(dead_code, reason = "every browser has one"))]
    Unavailable,
}
