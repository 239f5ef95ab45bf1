//! The reads and writes behind the File menu.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};

use engine::discover::Certificate;
use engine::every_range::{self, Claim};
use engine::{Progress, impossibility};
use serde::{Deserialize, Serialize};

use super::searches::Limits;
use crate::allowance::Allowance;
use crate::fault::Fault;
use crate::scenario::{Scenario, Source, has_comments};
use crate::sweeps::Map;
use crate::sweeps::table::Table;
use crate::window::platform::disk::link::{self, Opening};
use crate::window::platform::disk::{self, Input, Kind, absolute};
use crate::window::platform::{self, ClipboardPicture, Task};

pub(super) const EXISTS: &str = "A file of this name exists.";

/// Tells whether a file still has the text that was read from it or written to it.
#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Fingerprint(u64);

impl Fingerprint {
    fn of(text: &str) -> Self {
        let mut hasher = DefaultHasher::new();
        text.hash(&mut hasher);
        Self(hasher.finish())
    }
}

/// What the window knows of the file that it is about to write.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub enum OnDisk {
    /// It is not the open file.
    OtherFile,
    /// It is the open file, which had this text when it was last read or written.
    Known(Fingerprint),
    /// It is the open file, but the work was recovered after a crash.
    Unknown,
}

/// What the user has agreed to, should the file exist.
#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Consent {
    None,
    ToReplace,
    ToAnything,
}

#[derive(Serialize, Deserialize)]
pub enum Payload {
    Scenario(Scenario),
    Exercise(Scenario),
    Rules(String),
    Certificate(Certificate),
    Lean(Claim, Limits),
    /// The theorem that this scenario's start cannot be gathered.
    Impossibility(Scenario),
}

#[derive(Serialize, Deserialize)]
pub enum FileOutcome {
    Opened {
        scenario: Scenario,
        /// `None` if it came from standard input.
        file: Option<(PathBuf, Fingerprint)>,
        warning: Option<Fault>,
    },
    OpenedLink {
        scenario: Scenario,
        opening: Opening,
    },
    Linked(String),
    OpenedRules {
        text: String,
        path: PathBuf,
    },
    SavedRules {
        text: String,
        path: PathBuf,
    },
    OpenedSweep(Box<Map>),
    OpenedCertificate(Box<Certificate>),
    Pictured(ClipboardPicture),
    Saved(Scenario, PathBuf, Fingerprint),
    Written {
        path: PathBuf,
        warning: Option<String>,
    },
    /// Nothing was written, because the user must first agree to this.
    HeldBack {
        path: PathBuf,
        warning: String,
    },
}

#[derive(Serialize, Deserialize)]
pub enum FileAccess {
    Open(PathBuf),
    OpenLink(String),
    MakeLink { address: String, scenario: Box<Scenario>, opening: Opening },
    OpenRules(PathBuf),
    Write { payload: Box<Payload>, path: PathBuf, on_disk: OnDisk, consent: Consent },
}

impl Task for FileAccess {
    type Report = Result<FileOutcome, Fault>;

    fn run(self, progress: &Progress, report: &(dyn Fn(Self::Report) + Sync)) {
        report(match self {
            Self::Open(path) => read(&path, progress),
            Self::OpenLink(link) => {
                Input::of_link(&link).and_then(|input| read_linked(link::NAME, &input, progress))
            }
            Self::MakeLink { address, scenario, opening } => {
                link::write(&address, &scenario, opening).map(FileOutcome::Linked)
            }
            Self::OpenRules(path) => read_rules(&path),
            Self::Write { payload, path, on_disk, consent } => {
                match warning(&payload, &path, on_disk, consent) {
                    Some(warning) => Ok(FileOutcome::HeldBack { path, warning }),
                    None => write(*payload, path, progress),
                }
            }
        });
    }
}

/// Reads a scenario, a sweep, rules or a certificate, whatever the file is called.
fn read(path: &Path, progress: &Progress) -> Result<FileOutcome, Fault> {
    let input = disk::read_as(path, &[Kind::Scenario, Kind::Sweep, Kind::Rules, Kind::Certificate])?;
    if input.opening.is_some() {
        return read_linked(&disk::name_of_input(path), &input, progress);
    }
    let text = input.text;
    let source = Source { name: &disk::name_of_input(path), text: &text };
    match Kind::of(&text).or(Kind::by_extension(path)) {
        Some(Kind::Sweep) => Ok(FileOutcome::OpenedSweep(Box::new(Table::map(&source)?))),
        Some(Kind::Certificate) => {
            let certificate = text.parse().map_err(|error| Fault::in_text(source.name, &text, error))?;
            Ok(FileOutcome::OpenedCertificate(Box::new(certificate)))
        }
        Some(Kind::Rules) => Ok(FileOutcome::OpenedRules { text, path: absolute(path) }),
        _ => {
            let file = (!disk::is_standard_stream(path)).then(|| (absolute(path), Fingerprint::of(&text)));
            Ok(FileOutcome::Opened {
                scenario: source.read_within(&Allowance::until_cancelled(progress))?,
                file,
                warning: source.warning(),
            })
        }
    }
}

/// It has no file to be saved to, even if a file held the link.
fn read_linked(name: &str, input: &Input, progress: &Progress) -> Result<FileOutcome, Fault> {
    let scenario = Source { name, text: &input.text }.read_within(&Allowance::until_cancelled(progress))?;
    Ok(FileOutcome::OpenedLink { scenario, opening: input.opening.unwrap_or_default() })
}

fn read_rules(path: &Path) -> Result<FileOutcome, Fault> {
    Ok(FileOutcome::OpenedRules { text: disk::read_as(path, &[Kind::Rules])?.text, path: absolute(path) })
}

/// What writing to `path` would cost that the user has not agreed to.
fn warning(payload: &Payload, path: &Path, on_disk: OnDisk, consent: Consent) -> Option<String> {
    if consent == Consent::ToAnything || !disk::is_regular_file(path) {
        return None;
    }
    let text = if matches!(payload, Payload::Scenario(_) | Payload::Exercise(_)) {
        platform::read_text(path).ok()
    } else {
        None
    };
    let mut warnings = Vec::new();
    if consent == Consent::None {
        warnings.push(EXISTS);
    }
    match on_disk {
        OnDisk::Known(known) if text.as_deref().map(Fingerprint::of) != Some(known) => {
            warnings.push("It has changed on disk since it was opened or saved here.");
        }
        OnDisk::Unknown => warnings.push("This work was recovered, and the file may have changed since."),
        OnDisk::Known(_) | OnDisk::OtherFile => {}
    }
    if text.is_some_and(|text| has_comments(&text)) {
        warnings.push("It has typed comments, which saving drops.");
    }
    (!warnings.is_empty()).then(|| warnings.join(" "))
}

fn no_lean_file(reason: impl std::fmt::Display) -> Fault {
    Fault::new(format!("there is no file for Lean: {reason}"))
}

fn write(payload: Payload, path: PathBuf, progress: &Progress) -> Result<FileOutcome, Fault> {
    match payload {
        Payload::Scenario(scenario) => {
            let text = scenario.to_text()?;
            disk::save_text(&path, &text, progress)?;
            return Ok(FileOutcome::Saved(scenario, absolute(&path), Fingerprint::of(&text)));
        }
        Payload::Rules(text) => {
            disk::save_text(&path, &text, progress)?;
            return Ok(FileOutcome::SavedRules { text, path: absolute(&path) });
        }
        Payload::Exercise(exercise) => disk::save_text(&path, &exercise.to_text()?, progress)?,
        Payload::Lean(claim, limits) => {
            let text = every_range::lean(&claim, &limits.budget(progress)).map_err(no_lean_file)?;
            disk::save_text(&path, &text, progress)?;
        }
        Payload::Impossibility(scenario) => {
            let text = impossibility::lean_for_start(&scenario.ring, scenario.phi, scenario.checks().model)
                .map_err(no_lean_file)?;
            disk::save_text(&path, &text, progress)?;
        }
        Payload::Certificate(certificate) => disk::save_text(&path, &certificate.to_string(), progress)?,
    }
    Ok(FileOutcome::Written { path, warning: None })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scenario::examples;

    #[test]
    fn a_cancelled_transfer_neither_replaces_a_file_nor_replays_its_runs() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.ron");
        let save = |scenario, progress| write(Payload::Scenario(scenario), path.clone(), progress);
        let running = Progress::default();
        let cancelled = Progress::default();
        cancelled.cancel();
        let with_runs = examples::all().iter().find(|example| !example.scenario.branches.is_empty()).unwrap();

        assert!(save(with_runs.scenario.clone(), &running).is_ok());
        assert!(save(Scenario::blank(), &cancelled).is_err());
        assert!(
            matches!(read(&path, &running), Ok(FileOutcome::Opened { scenario, .. }) if scenario == with_runs.scenario)
        );
        assert!(read(&path, &cancelled).is_err());
    }
}
