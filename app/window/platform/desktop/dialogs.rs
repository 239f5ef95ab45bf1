//! The desktop's own file dialog.

use std::pin::Pin;
use std::time::{Duration, Instant};

use crate::window::platform::interface::{Answer, Mode, Request};

/// Without a system dialog rfd answers as if cancelled, only faster than a person could.
const FASTEST_CANCEL: Duration = Duration::from_millis(300);

/// Shows the dialog, and later gives its answer to `answered`. macOS wants the dialog opened on the window's
/// thread, so only the waiting goes to another.
pub fn show_dialog(request: Request, answered: impl FnOnce(Answer) + Send + 'static) {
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
    std::thread::spawn(move || {
        answered(match pollster::block_on(answer) {
            Some(file) => Answer::Chosen(file.into()),
            None if asked.elapsed() < FASTEST_CANCEL => Answer::Unavailable,
            None => Answer::Cancelled,
        })
    });
}
