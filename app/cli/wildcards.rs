//! Expands `*` and `?` in lists of files, which no shell on Windows does.

use std::path::{Path, PathBuf};

use glob::MatchOptions;

use super::args::Command;
use crate::files::link;

pub fn expand(command: &mut Command) {
    let files = match command {
        Command::Grade(args) => &mut args.answers,
        Command::Merge(args) => &mut args.parts,
        Command::Discover(args) => &mut args.scenarios,
        _ => return,
    };
    // A pattern that matches nothing stays, so that the error names it.
    *files = files.iter().flat_map(|path| matches(path).unwrap_or_else(|| vec![path.clone()])).collect();
}

/// `None` unless `path` is a pattern that matches something.
fn matches(path: &Path) -> Option<Vec<PathBuf>> {
    let text = path.to_str()?;
    if !text.contains(['*', '?']) || path.exists() || link::in_place_of(path).is_some() {
        return None;
    }
    // Brackets are common in the names of downloads, and mean nothing on Windows.
    let pattern = text.replace('[', "[[]");
    let options = MatchOptions {
        case_sensitive: !cfg!(windows),
        require_literal_leading_dot: true,
        ..MatchOptions::new()
    };
    // What cannot be read is kept, so that it gets its error and is not passed over.
    let found = glob::glob_with(&pattern, options)
        .ok()?
        .map(|entry| entry.unwrap_or_else(|error| error.path().into()));
    Some(found.collect::<Vec<_>>()).filter(|paths| !paths.is_empty())
}
