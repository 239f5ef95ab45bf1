//! The kinds of file that Ringlight writes, told by how they begin.

use std::path::Path;

use super::decode::{WORD_FOLDER, ZIP, cannot_read};
use super::link::{self, Link, Opening};
use super::{has_extension, name_of_input, read_text};
use crate::fault::Fault;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Scenario,
    Rules,
    Certificate,
    Sweep,
    /// The rows of a sweep without the line that says what was swept.
    SweepCsv,
    /// The table that `grade` writes.
    Marks,
    Pdf,
    WordDocument,
    ZipArchive,
    /// A figure, a table of events, a model or clauses, for other programs to read.
    Export,
}

impl Kind {
    /// `None` is any other text, which includes a file of ours with a fault in its first line.
    pub fn of(text: &str) -> Option<Self> {
        const EXPORTS: [&str; 9] = [
            "/-! # The statement",
            "GIF89a",
            "‰PNG",
            "<?xml",
            "% Made by Ringlight",
            "/* Ringlight:",
            "digraph",
            "p cnf ",
            "event,robot",
        ];
        let text = text.trim_start();
        if let Some(content) = text.strip_prefix(ZIP) {
            return Some(if content == WORD_FOLDER { Self::WordDocument } else { Self::ZipArchive });
        }
        if text.strip_prefix('#').is_some_and(|rest| rest.trim_start().starts_with("{\"sweep\"")) {
            return Some(Self::Sweep);
        }
        let is_comment = |line: &str| ["#", "//", "c "].iter().any(|sign| line.starts_with(sign));
        let first = text.lines().map(str::trim).find(|line| !line.is_empty() && !is_comment(line))?;
        let lowercase = first[..first.floor_char_boundary(200)].to_lowercase();
        if EXPORTS.iter().any(|opening| first.starts_with(opening)) {
            Some(Self::Export)
        } else if first.starts_with("%PDF-") {
            Some(Self::Pdf)
        } else if lowercase.replace('"', "") == "answer,student,result,reason" {
            Some(Self::Marks)
        } else if lowercase.starts_with("ringlight certificate") {
            Some(Self::Certificate)
        } else if lowercase.starts_with("colors") || lowercase.starts_with("colours") || is_named_rules(text)
        {
            Some(Self::Rules)
        } else if lowercase.trim_start_matches("scenario").trim_start().starts_with('(') {
            Some(Self::Scenario)
        } else if lowercase.contains("ring")
            && lowercase.contains("verdict")
            && lowercase.contains("reason")
            && !first.contains(':')
        {
            Some(Self::SweepCsv)
        } else {
            None
        }
    }

    /// The kind that a file's name claims.
    pub fn by_extension(path: &Path) -> Option<Self> {
        let kinds = [
            ("ron", Self::Scenario),
            ("rules", Self::Rules),
            ("cert", Self::Certificate),
            ("sweep", Self::Sweep),
        ];
        kinds.into_iter().find(|(extension, _)| has_extension(path, extension)).map(|(_, kind)| kind)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Scenario => "a scenario",
            Self::Rules => "a rule file",
            Self::Certificate => "a certificate",
            Self::Sweep => "a sweep",
            Self::SweepCsv => "the CSV of a sweep",
            Self::Marks => "a table of marks",
            Self::Pdf => "a PDF file",
            Self::WordDocument => "a Word document",
            Self::ZipArchive => "a zip archive",
            Self::Export => "an export",
        }
    }

    /// The error for a file of this kind, where one of the kind `wanted` should be. `name` is what it calls the file.
    pub fn in_place_of(self, wanted: Self, name: &str) -> Fault {
        Fault::new(format!("{name} is {}, not {}; {}", self.name(), wanted.name(), self.place()))
    }

    fn place(self) -> &'static str {
        match self {
            Self::Scenario => {
                "it is the first argument of `check`, `run`, `verify` and `export`, and File ▸ Open opens it"
            }
            Self::Rules => "give it with `--algorithm`, or to `discover` with `--from`",
            Self::Certificate => "`ringlight discover --check` reads it, and File ▸ Open checks it",
            Self::Sweep => "`ringlight merge` and `ringlight export` read it, and File ▸ Open opens it",
            Self::SweepCsv => "`ringlight merge` reads it",
            Self::Pdf | Self::WordDocument => {
                "Ringlight does not look inside it; if it has a link, open it and copy that"
            }
            Self::ZipArchive => "unpack it first",
            Self::Marks | Self::Export => "Ringlight writes it for other programs, and does not read it",
        }
    }
}

/// A mail or a form may begin with `Name:` too, so the colors must follow.
fn is_named_rules(text: &str) -> bool {
    let lines = text.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('#'));
    let mut keys = lines.take(3).map(|line| line.split_once(':').map_or("", |(key, _)| key.trim()));
    let is_among =
        |key: &str, wanted: [&str; 2]| wanted.iter().any(|wanted| key.eq_ignore_ascii_case(wanted));
    keys.find(|key| !is_among(key, ["name", "starts"]))
        .is_some_and(|key| is_among(key, ["colors", "colours"]))
}

/// Refuses `text` if it is plainly of another kind than those `wanted`. `name` is what the error calls it.
fn expect(name: &str, text: &str, wanted: &[Kind]) -> Result<(), Fault> {
    match Kind::of(text) {
        Some(kind) if !wanted.contains(&kind) => Err(kind.in_place_of(wanted[0], name)),
        _ => Ok(()),
    }
}

/// The text of a file or of a link.
pub struct Input {
    pub text: String,
    /// What the link says beside its scenario, if the text came from one.
    pub opening: Option<Opening>,
}

impl From<Link> for Input {
    fn from(link: Link) -> Self {
        Self { text: link.scenario_text, opening: Some(link.opening) }
    }
}

impl Input {
    pub fn of_link(link: &str) -> Result<Self, Fault> {
        link::read(link).map(Self::from)
    }

    /// Reads what should be of one of the kinds `wanted`. An error names the first.
    ///
    /// Where a scenario is wanted, `path` may be a link, or a file that holds one.
    pub fn read(
        path: &Path,
        wanted: &[Kind],
        read_text: fn(&Path) -> Result<String, Fault>,
    ) -> Result<Self, Fault> {
        let takes_links = wanted.contains(&Kind::Scenario);
        if let Some(link) = link::in_place_of(path) {
            if takes_links {
                return Self::of_link(link);
            }
            return Err(Fault::new(format!(
                "a link holds a scenario, and here {} is wanted",
                wanted[0].name()
            )));
        }
        let text = read_text(path)?;
        // A shortcut to a page begins as an SVG figure does.
        if takes_links && matches!(Kind::of(&text), None | Some(Kind::Export)) && link::is_in(&text) {
            return Self::of_link(&text).map_err(|cause| cannot_read(path, cause));
        }
        expect(&name_of_input(path), &text, wanted)?;
        Ok(Self { text, opening: None })
    }
}

/// [`Input::read`] from the disk, for the text alone.
pub fn read_as(path: &Path, wanted: &[Kind]) -> Result<String, Fault> {
    Ok(Input::read(path, wanted, read_text)?.text)
}
