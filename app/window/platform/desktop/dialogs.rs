//! The desktop's own file dialog.

use std::path::{Path, PathBuf};
use std::pin::Pin;
use std::time::{Duration, Instant};

/// Without a system dialog rfd answers as if cancelled, only faster than a person could.
const FASTEST_CANCEL: Duration = Duration::from_millis(300);

pub enum Mode {
    Open,
    Save,
}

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
    /// The desktop has no file dialog.
    Unavailable,
}

/// Shows the dialog, and returns the function that waits for its answer. macOS wants the dialog opened on the
/// window's thread, so only the waiting may go to another.
pub fn show(request: Request) -> impl FnOnce() -> Answer + Send + use<> {
    let Request { mode, title, extensions, suggestion } = request;
    let dialog = rfd::AsyncFileDialog::new()
        .set_title(title)
        .add_filter(format!("*.{}", extensions.join(", *.")), extensions)
        .set_directory(suggestion.parent().unwrap_or(suggestion));
    let answer: Pin<Box<dyn Future<Output = _> + Send>> = match mode {
        Mode::Open => Box::pin(dialog.pick_file()),
        Mode::Save => {
            let name = suggestion.file_name().unwrap_or_default().to_string_lossy();
            Box::pin(dialog.set_file_name(name).save_file())
        }
    };
    let asked = Instant::now();
    move || match pollster::block_on(answer) {
        Some(file) => Answer::Chosen(file.into()),
        None if asked.elapsed() < FASTEST_CANCEL => Answer::Unavailable,
        None => Answer::Cancelled,
    }
}
