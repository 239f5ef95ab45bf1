//! The list of recent files. All windows share it, so each change is made to the list as it is on disk.

use std::fs::{self, File};
use std::io::{self, Read, Seek, Write};
use std::path::{Path, PathBuf};

const MOST: usize = 8;

/// Puts `path` first, and drops the oldest entries.
pub fn put_first(recent: &mut Vec<PathBuf>, path: &Path) {
    // The list has a line of text for each path.
    if path.to_str().is_some_and(|text| !text.contains('\n')) {
        recent.retain(|known| known != path);
        recent.insert(0, path.into());
        recent.truncate(MOST);
    }
}

/// Reads the file `list`, puts the `used` path first if there is one, and returns the result.
/// An empty list begins as `initial`.
pub fn update(list: &Path, initial: Vec<PathBuf>, used: Option<&Path>) -> io::Result<Vec<PathBuf>> {
    if let Some(folder) = list.parent() {
        fs::create_dir_all(folder)?;
    }
    let mut file = File::options().read(true).write(true).create(true).truncate(false).open(list)?;
    file.lock()?;
    let mut text = String::new();
    file.read_to_string(&mut text)?;
    let mut recent = if text.is_empty() { initial } else { text.lines().map(PathBuf::from).collect() };
    if let Some(path) = used {
        put_first(&mut recent, path);
    }
    let new: String = recent.iter().map(|path| format!("{}\n", path.display())).collect();
    if new != text {
        file.rewind()?;
        file.write_all(new.as_bytes())?;
        file.set_len(new.len() as u64)?;
    }
    Ok(recent)
}
