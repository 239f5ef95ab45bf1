//! The platform of a page in a browser.

mod autosave;
mod files;
pub mod host;
mod workers;

use std::path::Path;

pub use autosave::{Autosave, Slot};
use egui::{Context, Key, KeyboardShortcut};
use engine::Progress;
pub use files::{read_text, show_dialog, write_file};
use serde::{Deserialize, Serialize};
use wasm_bindgen::closure::Closure;
pub use workers::{Runner, Running, receive, run_from_bytes, spawn};

use crate::fault::Fault;
use crate::figures::{Export, Format, Material};

/// Whether there are folders to browse, paths to remember and a window to close.
pub const IS_DESKTOP: bool = false;
/// The memory of a search in MiB, until the user sets it. A tablet ends a tab that takes much more.
pub const USUAL_MEMORY_MIB: usize = 512;
/// A worker can address 4 GiB, and its allocator wastes some of that.
pub const MOST_MEMORY_MIB: usize = 2048;
/// Past this, the oldest undo steps are forgotten.
pub const UNDO_BYTES: usize = 128 << 20;
/// The most states of the diagram on the screen. Copying more from a worker would hold up the page.
pub const DIAGRAM_STATES: usize = 25_000;

/// The address of the page, if this is one.
pub fn own_address() -> Option<String> {
    Some(host::own_address())
}

/// Whether the browser keeps these keys for itself: to reload, to open a window, to quit, or to switch tabs.
pub fn is_reserved(keys: KeyboardShortcut) -> bool {
    keys.modifiers.command
        && [Key::R, Key::N, Key::Q, Key::Num1, Key::Num2, Key::Num3].contains(&keys.logical_key)
}

pub fn set_title(_: &Context, title: &str) {
    host::set_title(title);
}

/// The address bar must not go on showing the link of a scenario that is no longer open.
pub fn forget_link() {
    host::forget_link();
}

/// The sentence that follows a write. A page never learns whether a download has arrived.
pub fn tell_of_writing(path: &Path) -> String {
    let doubt = if host::is_in_frame() { " The site around this page may forbid that." } else { "" };
    format!("The browser was asked to download {}.{doubt}", path.display())
}

/// WebKit gives a page the clipboard only within a click, so it is asked for before its content is ready.
pub fn reserve_clipboard(media_type: &str) {
    host::reserve_clipboard(media_type);
}

/// `on_done` learns whether the clipboard has taken it.
pub fn copy_link(_: &Context, link: &str, on_done: impl FnOnce(bool) + 'static) {
    host::copy_link(link, Closure::once_into_js(on_done));
}

pub fn set_fullscreen(_: &Context, is_on: bool) {
    host::set_fullscreen(is_on);
}

/// The text arrives as an event of egui's.
pub fn request_paste(ctx: &Context) {
    let ctx = ctx.clone();
    host::request_paste(Closure::once_into_js(move || ctx.request_repaint()));
}

/// A figure in the form that the clipboard takes, which is PNG.
#[derive(Serialize, Deserialize)]
pub struct ClipboardPicture(Vec<u8>);

impl ClipboardPicture {
    pub fn of(export: &Export, material: &Material, progress: &Progress) -> Result<Self, Fault> {
        let export = Export { format: Format::Png, dpi: Some(export.dpi()), ..export.clone() };
        let mut bytes = Vec::new();
        export.render(material, progress)?.write_to(&mut bytes).map_err(Fault::new)?;
        Ok(Self(bytes))
    }

    pub fn copy(self, _: &Context, on_done: impl FnOnce(bool) + 'static) {
        host::copy_png(self.0, Closure::once_into_js(on_done));
    }
}
