//! Files in a browser. A path is only a name: that of a file which the user has picked or dropped, or that of a
//! download.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use wasm_bindgen::closure::Closure;

use super::host;
use crate::fault::Fault;
use crate::files::{check_size, decode};
use crate::window::platform::interface::{Answer, Mode, Request};

/// A download is held in memory, by the worker and again by the page.
const DOWNLOAD_BYTES: usize = 512 << 20;

/// The browser decides where a download goes, so saving needs no dialog.
pub fn show_dialog(request: Request, answered: impl FnOnce(Answer) + 'static) {
    match request.mode {
        Mode::Save => answered(Answer::Chosen(request.suggestion.into())),
        Mode::Open => host::pick_file(Closure::once_into_js(move |name: Option<String>| {
            answered(name.map_or(Answer::Cancelled, |name| Answer::Chosen(PathBuf::from(name))))
        })),
    }
}

/// Only a task may call this.
pub fn read_text(path: &Path) -> Result<String, Fault> {
    let name = path.to_string_lossy();
    let gone = || Fault::new("the browser cannot read it; pick it again");
    let read = || {
        check_size(host::file_size(&name).ok_or_else(gone)? as u64)?;
        decode(host::read_file(&name).ok_or_else(gone)?)
    };
    read().map_err(|cause| Fault::on_file("read", path, cause))
}

struct Download(Vec<u8>);

impl Write for Download {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.0.len() + bytes.len() > DOWNLOAD_BYTES {
            let limit = DOWNLOAD_BYTES >> 20;
            return Err(io::Error::other(format!(
                "it is over {limit} MiB, which only the desktop program can write"
            )));
        }
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Only a task may call this.
pub fn write_file(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Fault> {
    let mut download = Download(Vec::new());
    write(&mut download).map_err(|error| Fault::on_file("save", path, error))?;
    host::send_download(&path.to_string_lossy(), &download.0);
    Ok(())
}
