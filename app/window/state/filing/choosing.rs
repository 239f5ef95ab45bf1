//! Asks the user which file is meant.

use std::path::{Path, PathBuf};
use std::sync::mpsc;

use super::{Content, Filing, Prompt, Purpose, Reply};
use crate::figures::Format;
use crate::scenario::{ExerciseKind, Keyword, Scenario};
use crate::window::platform::disk::{self, has_extension};
use crate::window::platform::{self, Answer, Mode, Request};
use crate::window::tasks::file_access::{Consent, FileAccess};

/// The first words of `text`, joined by hyphens.
fn as_file_name(text: &str) -> Option<String> {
    let text = text.replace('\'', "").to_lowercase();
    let words: Vec<&str> =
        text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).take(6).collect();
    (!words.is_empty()).then(|| words.join("-"))
}

/// Exercises without a title differ by a checksum, so that each gets a name of its own.
fn stem_of(scenario: &Scenario) -> String {
    if let Some(title) = as_file_name(&scenario.title) {
        return title;
    }
    let Some(exercise) = &scenario.exercise else { return "scenario".into() };
    let mut checksum = flate2::Crc::new();
    for text in [&scenario.ring.to_string(), &exercise.instructions] {
        checksum.update(text.as_bytes());
    }
    checksum.update(scenario.algorithm.text().map_or(scenario.algorithm.keyword(), |text| text).as_bytes());
    let verb = if exercise.kind == ExerciseKind::Defeat { "defeat" } else { "mend" };
    format!("{verb}-{:04x}", checksum.sum() as u16)
}

impl Filing {
    /// Where a file dialog begins.
    pub fn suggestion(&self, purpose: Purpose, scenario: &Scenario) -> PathBuf {
        let folder = self
            .path
            .iter()
            .chain(&self.preferences.recent)
            .filter_map(|path| path.parent())
            .find(|folder| disk::is_folder(folder));
        let from_title = stem_of(scenario);
        let stem = self
            .path
            .as_deref()
            .and_then(Path::file_stem)
            .map_or(from_title, |stem| stem.to_string_lossy().into());
        let name = match purpose {
            Purpose::Export(format) if format.is_a_figure() => {
                format!("{stem}-{}", self.export.options.figure.keyword())
            }
            Purpose::SaveRules => {
                scenario.algorithm.text().and_then(|text| as_file_name(text.name()?)).unwrap_or(stem)
            }
            Purpose::SaveExercise => {
                format!("{}-exercise", stem_of(self.exercise.as_deref().unwrap_or(scenario)))
            }
            // Forty answers must not all have one name.
            Purpose::Save => {
                match scenario.exercise.as_ref().and_then(|exercise| as_file_name(&exercise.student)) {
                    Some(student) if !stem.ends_with(&student) => format!("{stem}-{student}"),
                    _ => stem,
                }
            }
            _ => stem,
        };
        folder
            .map_or_else(disk::current_folder, Path::to_owned)
            .join(name)
            .with_added_extension(purpose.extension())
    }

    pub(super) fn choose_path(&mut self, purpose: Purpose, content: &Content) {
        if self.preferences.built_in_dialog {
            self.prompt = Some(Prompt::Browse(purpose));
            return;
        }
        let request = Request {
            mode: if purpose.writes() { Mode::Save } else { Mode::Open },
            title: &purpose.title(),
            extensions: &purpose.extensions(),
            suggestion: &self.suggestion(purpose, content.scenario),
        };
        let (outbox, inbox) = mpsc::channel();
        let ctx = self.ctx.clone();
        platform::show_dialog(request, move |answer| {
            // Sending fails only if another dialog has been opened since.
            let _ = outbox.send(answer);
            ctx.request_repaint();
        });
        self.dialog = Some(inbox);
        self.prompt = Some(Prompt::SystemDialog(purpose));
    }

    pub(super) fn poll_dialog(&mut self, content: &Content) {
        let Some(answer) = self.dialog.as_ref().and_then(|inbox| inbox.try_recv().ok()) else { return };
        let Some(Prompt::SystemDialog(purpose)) = self.prompt else { return };
        match answer {
            Answer::Chosen(path) => self.reply(Reply::Path(path), content),
            Answer::Cancelled => self.reply(Reply::Cancel, content),
            Answer::Unavailable => self.prompt = Some(Prompt::Browse(purpose)),
        }
    }

    pub(super) fn use_path(
        &mut self,
        mut purpose: Purpose,
        mut path: PathBuf,
        mut consent: Consent,
        content: &Content,
    ) {
        let typed = Format::ALL.iter().map(|entry| entry.0).find(|format| {
            has_extension(&path, format.keyword()) && format.suits(self.export.options.figure)
        });
        if let (Purpose::Export(_), Some(format)) = (purpose, typed) {
            purpose = Purpose::Export(format);
            self.export.format = format;
        }
        match purpose {
            Purpose::Open => self.open(path),
            Purpose::OpenRules => self.start_access(FileAccess::OpenRules(path)),
            _ => {
                if !has_extension(&path, purpose.extension()) {
                    path.add_extension(purpose.extension());
                    consent = Consent::None;
                }
                self.write(purpose, path, consent, content);
            }
        }
    }
}
