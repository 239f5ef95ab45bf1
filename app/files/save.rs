//! Saving, so that a kill or a full disk at any moment leaves a whole version, and so that links stay links.

use std::fs::{self, File, Metadata};
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use tempfile::NamedTempFile;

use super::{check_size_to_save, is_standard_output};
use crate::fault::Fault;
use crate::terminal::Printing;

/// As many as Linux follows.
const MOST_LINKS: usize = 40;
const TEMPORARY_PREFIX: &str = ".ringlight-";
const TEMPORARY_SUFFIX: &str = ".tmp";

/// Saves a scenario or rules, unless they are too large to open again.
pub fn save_text(path: &Path, text: &str) -> Result<(), Fault> {
    check_size_to_save(path, text)?;
    write_atomically(path, |out| out.write_all(text.as_bytes()))
}

/// Writes beside `path` and then renames, so that a failure leaves the old file whole.
pub fn write_atomically(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Fault> {
    if is_standard_output(path) {
        let out = io::stdout();
        let written = if out.is_terminal() {
            write_buffered(Printing::new(out), write)
        } else {
            write_buffered(out, write)
        };
        return match written {
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                Err(Fault::new(format!("cannot write the output: {error}")))
            }
            _ => Ok(()),
        };
    }
    replace(path, write).map_err(|error| refusal(path, error))
}

/// Tells beforehand whether [`write_atomically`] could begin, and leaves `path` as it is.
pub fn check_writable(path: &Path) -> Result<(), Fault> {
    if is_standard_output(path) {
        return Ok(());
    }
    let probe = || match existing(path)? {
        Some(old) if !old.is_file() => Ok(()),
        _ => Temporary::beside(&follow_links(path)?).map(drop),
    };
    probe().map_err(|error| refusal(path, error))
}

/// What is at `path`, unless it must not be written to.
fn existing(path: &Path) -> io::Result<Option<Metadata>> {
    match fs::metadata(path) {
        Ok(old) if old.is_dir() => Err(io::Error::other("it is a folder")),
        Ok(old) if old.permissions().readonly() => Err(io::Error::other("the file is read-only")),
        found => Ok(found.ok()),
    }
}

fn refusal(path: &Path, error: io::Error) -> Fault {
    /// What Windows answers for a file that is in use, such as a table that is open in Excel.
    const ACCESS_DENIED_OR_SHARING_VIOLATION: [Option<i32>; 2] = [Some(5), Some(32)];
    if cfg!(windows) && ACCESS_DENIED_OR_SHARING_VIOLATION.contains(&error.raw_os_error()) {
        return Fault::on_file("save", path, "permission denied, or another program has it open");
    }
    match error.kind() {
        io::ErrorKind::NotFound => Fault::on_file("save", path, "its folder does not exist"),
        // The error's own text would name the temporary file.
        io::ErrorKind::Other => Fault::on_file("save", path, error),
        kind => Fault::on_file("save", path, kind),
    }
}

/// The temporary files that are being written. A save holds the lock while it puts one in place.
static UNFINISHED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn unfinished() -> MutexGuard<'static, Vec<PathBuf>> {
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// For a program that is about to exit without unwinding: removes the temporary files, and stops all saves for good.
pub fn abandon_saves() {
    let unfinished = unfinished();
    for path in unfinished.iter() {
        let _ = fs::remove_file(path);
    }
    std::mem::forget(unfinished);
}

/// A new file that is removed unless it is persisted, even if the program is interrupted.
struct Temporary {
    file: NamedTempFile,
    _listing: Listing,
}

/// Takes its path off the list of unfinished files when it is dropped.
struct Listing(PathBuf);

impl Drop for Listing {
    fn drop(&mut self) {
        unfinished().retain(|path| *path != self.0);
    }
}

impl Temporary {
    fn beside(target: &Path) -> io::Result<Self> {
        let mut unfinished = unfinished();
        let file = tempfile::Builder::new()
            .prefix(TEMPORARY_PREFIX)
            .suffix(TEMPORARY_SUFFIX)
            .make_in(folder_of(target), |path| File::create_new(path))?;
        // The lock tells other saves that this one lives. Where there are no locks, they remove nothing.
        let _ = file.as_file().try_lock();
        unfinished.push(file.path().into());
        Ok(Self { _listing: Listing(file.path().into()), file })
    }
}

/// The file that `path` leads to, which need not exist.
pub(super) fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let next = |link: &PathBuf| Some(folder_of(link).join(fs::read_link(link).ok()?));
    let last = std::iter::successors(Some(path.to_owned()), next).take(MOST_LINKS + 1).last();
    last.filter(|last| !last.is_symlink()).ok_or(io::Error::other("its symbolic links form a loop"))
}

pub(super) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn replace(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let old = existing(path)?;
    // Renaming would replace a device or a pipe, where the user means to write into it.
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return write_buffered(File::create(path)?, write);
    }
    let target = follow_links(path)?;
    let Temporary { file: new, _listing } = Temporary::beside(&target)?;
    let is_replaceable = old.as_ref().is_none_or(|old| take_over(new.as_file(), old));
    old.into_iter().try_for_each(|old| new.as_file().set_permissions(old.permissions()))?;
    write_buffered(new.as_file(), write)?;
    new.as_file().sync_all()?;
    // An interruption now waits until the file is in place.
    let _lock = unfinished();
    if is_replaceable {
        rename(new, &target)?;
    } else {
        overwrite(&target, new)?;
    }
    // What a save that was cut short has left is no longer needed.
    let _ = fs::remove_file(spare_of(&target));
    remove_leftovers(folder_of(&target));
    sync_folder(&target);
    Ok(())
}

/// Unlike `persist`, this replaces a file on Windows while another program is reading it, if that program allows it.
fn rename(mut new: NamedTempFile, target: &Path) -> io::Result<()> {
    fs::rename(new.path(), target)?;
    new.disable_cleanup(true);
    Ok(())
}

/// Removes the temporary files of saves that were killed. The system drops the lock of a process that dies.
fn remove_leftovers(folder: &Path) {
    /// A save locks its file just after making it, and before it writes.
    const TIME_TO_LOCK: Duration = Duration::from_secs(60);
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        let name = entry.file_name();
        let name = name.to_string_lossy();
        if !name.starts_with(TEMPORARY_PREFIX) || !name.ends_with(TEMPORARY_SUFFIX) {
            continue;
        }
        let Ok(metadata) = entry.metadata() else { continue };
        let is_old = metadata.modified().is_ok_and(|time| time.elapsed().is_ok_and(|age| age > TIME_TO_LOCK));
        if metadata.is_file()
            && (metadata.len() > 0 || is_old)
            && File::open(entry.path()).is_ok_and(|file| file.try_lock().is_ok())
        {
            let _ = fs::remove_file(entry.path());
        }
    }
}

/// Gives `new` the owner of `old`. Returns whether it can stand for `old`, which it cannot under a second name.
#[cfg(unix)]
fn take_over(new: &File, old: &Metadata) -> bool {
    use std::os::unix::fs::{MetadataExt, fchown};
    let has_owner = new.metadata().is_ok_and(|new| (new.uid(), new.gid()) == (old.uid(), old.gid()));
    (has_owner || fchown(new, Some(old.uid()), Some(old.gid())).is_ok()) && old.nlink() <= 1
}

#[cfg(not(unix))]
fn take_over(_: &File, _: &Metadata) -> bool {
    true
}

/// Makes a rename last through a power cut. Not every system can, and the file is saved all the same.
fn sync_folder(file: &Path) {
    let _ = File::open(folder_of(file)).and_then(|folder| folder.sync_all());
}

/// Where the new version of `target` lies for as long as `target` is being overwritten.
fn spare_of(target: &Path) -> PathBuf {
    target.with_added_extension("ringlight-new")
}

fn overwrite(target: &Path, new: NamedTempFile) -> io::Result<()> {
    let mut file = File::options().write(true).open(target)?;
    let spare = spare_of(target);
    rename(new, &spare)?;
    let mut bytes = fs::read(&spare)?;
    sync_folder(target);
    // One write covers all of the old text, so that the file reads as the new one before it is cut to size.
    let length = bytes.len();
    bytes.resize(length.max(file.metadata()?.len() as usize), b'\n');
    let written =
        file.write_all(&bytes).and_then(|()| file.set_len(length as u64)).and_then(|()| file.sync_all());
    written.map_err(|error| {
        io::Error::other(format!("{}; the new version is whole in {}", error.kind(), spare.display()))
    })
}

/// Refuses a file that an overwrite may have left half old and half new.
pub(super) fn check_last_save(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let Ok(spare) = follow_links(path).map(|target| spare_of(&target)) else { return Ok(()) };
    match fs::read(&spare) {
        Ok(new) if new.trim_ascii_end() != bytes.trim_ascii_end() => Err(io::Error::other(format!(
            "a save of it was cut short. The new version is whole in {}: copy that over it, or delete that to keep this one",
            spare.display()
        ))),
        _ => Ok(()),
    }
}

fn write_buffered(file: impl Write, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut out = BufWriter::new(file);
    write(&mut out)?;
    out.flush()
}
