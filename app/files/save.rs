use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;

use super::check_size;
use crate::fault::Fault;

/// Saves a scenario or rules, unless they are too large to open again.
pub fn save_text(path: &Path, text: &str) -> Result<(), Fault> {
    check_size(text.len() as u64).map_err(|limit| Fault::on_file("save", path, limit))?;
    write_atomically(path, |out| out.write_all(text.as_bytes()))
}

/// Writes beside `path` and then renames, so that a failure leaves the old file whole.
pub fn write_atomically(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Fault> {
    replace(path, write).map_err(|error| match error.kind() {
        io::ErrorKind::NotFound => Fault::on_file("save", path, "its folder does not exist"),
        // The error's own text would name the temporary file.
        io::ErrorKind::Other => Fault::on_file("save", path, error),
        kind => Fault::on_file("save", path, kind),
    })
}

fn replace(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.into());
    let old = fs::metadata(&target).ok();
    match &old {
        Some(old) if old.permissions().readonly() => return Err(io::Error::other("the file is read-only")),
        // Renaming would replace a device or a pipe, where the user means to write into it.
        Some(old) if !old.is_file() => return write_buffered(&File::create(&target)?, write),
        _ => {}
    }
    let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let new = tempfile::Builder::new().prefix(".ringlight").make_in(folder, |path| File::create_new(path))?;
    write_buffered(new.as_file(), write)?;
    if let Some(old) = old {
        new.as_file().set_permissions(old.permissions())?;
    }
    new.as_file().sync_all()?;
    new.persist(&target)?;
    Ok(())
}

fn write_buffered(file: &File, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut out = BufWriter::new(file);
    write(&mut out)?;
    out.flush()
}
