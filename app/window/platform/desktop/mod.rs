//! The platform of Linux, Windows and macOS.

mod dialogs;
mod threads;

use std::path::Path;

pub use dialogs::show_dialog;
use egui::{ColorImage, Context, KeyboardShortcut, ViewportCommand};
use engine::Progress;
use serde::{Deserialize, Serialize};
pub use threads::{Running, hold_messages, receive, spawn};

use crate::fault::Fault;
use crate::figures::{Export, Material};
pub use crate::files::recovery::{Autosave, Slot};
pub use crate::files::{read_text, write_atomically as write_file};

/// Whether there are folders to browse, paths to remember and a window to close.
pub const IS_DESKTOP: bool = true;
/// The memory of a search in MiB, until the user sets it.
pub const USUAL_MEMORY_MIB: usize = 2048;
pub const MOST_MEMORY_MIB: usize = 1 << 20;
/// Past this, the oldest undo steps are forgotten. It takes huge rings or runs to get there.
pub const UNDO_BYTES: usize = 512 << 20;
/// The most states of the diagram on the screen.
pub const DIAGRAM_STATES: usize = crate::figures::diagram::MOST_STATES;

/// The address of the page, if this is one.
pub fn own_address() -> Option<String> {
    None
}

/// Whether the system keeps these keys for itself.
pub fn is_reserved(_: KeyboardShortcut) -> bool {
    false
}

pub fn set_title(ctx: &Context, title: &str) {
    ctx.send_viewport_cmd(ViewportCommand::Title(title.into()));
}

/// Only a page has an address bar that shows a link.
pub fn forget_link() {}

/// The sentence that follows a write.
pub fn tell_of_writing(path: &Path) -> String {
    format!("Wrote {}.", path.display())
}

/// Only a page must ask for the clipboard before its content is ready.
pub fn reserve_clipboard(_media_type: &str) {}

/// `on_done` learns whether the clipboard has taken it.
pub fn copy_link(ctx: &Context, link: &str, on_done: impl FnOnce(bool) + 'static) {
    ctx.copy_text(link.into());
    on_done(true);
}

pub fn set_fullscreen(ctx: &Context, is_on: bool) {
    ctx.send_viewport_cmd(ViewportCommand::Fullscreen(is_on));
}

/// The text arrives as an event of egui's.
pub fn request_paste(ctx: &Context) {
    ctx.send_viewport_cmd(ViewportCommand::RequestPaste);
}

/// A figure in the form that the clipboard takes.
#[derive(Serialize, Deserialize)]
pub struct ClipboardPicture(ColorImage);

impl ClipboardPicture {
    pub fn of(export: &Export, material: &Material, progress: &Progress) -> Result<Self, Fault> {
        export.image(material, progress).map(Self)
    }

    pub fn copy(self, ctx: &Context, on_done: impl FnOnce(bool) + 'static) {
        ctx.copy_image(self.0);
        on_done(true);
    }
}
