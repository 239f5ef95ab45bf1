//! Begins each read and write, and takes in what it has brought.

use std::path::PathBuf;
use std::sync::{Arc, mpsc};

use engine::discover::Discovery;

use super::rules_file::RulesFile;

use super::{Content, Copied, FileEvent, Filing, Prompt, Purpose};

use crate::fault::Fault;
use crate::scenario::{RuleText, Scenario};
use crate::sweeps::any_start;
use crate::window::job::{Job, frame_deadline};
use crate::window::platform::disk::Work;
use crate::window::platform::{self, Instant, disk};
use crate::window::tasks::Listed;
use crate::window::tasks::file_access::{Consent, FileAccess, FileOutcome, Fingerprint, OnDisk, Payload};
use crate::window::tasks::rendering::{Destination, Render};
use crate::wording::sentence;

impl Filing {
    pub(super) fn save(&mut self, content: &Content) {
        match self.path.clone() {
            Some(path) => self.write(Purpose::Save, path, Consent::ToReplace, content),
            None => self.choose_path(Purpose::Save, content),
        }
    }

    pub(super) fn write(&mut self, purpose: Purpose, path: PathBuf, consent: Consent, content: &Content) {
        self.writing = purpose;
        let payload = match purpose {
            Purpose::SaveRules => Payload::Rules(content.rule_text.into()),
            Purpose::SaveExercise => match &self.exercise {
                Some(exercise) => Payload::Exercise(Scenario::clone(exercise)),
                None => return,
            },
            Purpose::SaveLean => match content.claim {
                Some(claim) => Payload::Lean(claim.clone(), content.limits),
                None => return,
            },
            Purpose::SaveImpossibility => Payload::Impossibility(content.scenario.clone()),
            Purpose::SaveCertificate => match content.outcome.map(|outcome| &outcome.discovery) {
                Some(Discovery::None(certificate)) => Payload::Certificate(certificate.clone()),
                _ => return,
            },
            Purpose::Export(_) => return self.render(Destination::File(path, consent), content),
            _ => Payload::Scenario(content.scenario.clone()),
        };
        let on_disk = if self.path.as_ref() == Some(&path) { self.on_disk } else { OnDisk::OtherFile };
        self.start_access(FileAccess::Write { payload: Box::new(payload), path, on_disk, consent });
    }

    pub(super) fn render(&mut self, destination: Destination, content: &Content) {
        self.start_access(Render { export: self.export.clone(), source: (content.material)(), destination });
    }

    pub(super) fn start_access(&mut self, access: impl Listed<Report = Result<FileOutcome, Fault>>) {
        self.access = Job::start(&self.ctx, access);
        self.access_began = Instant::now();
        self.access.collect(frame_deadline(&self.ctx));
    }

    pub(super) fn poll_access(&mut self, content: &Content) {
        if let Some(cause) = self.access.failure() {
            self.prompt = Some(Prompt::Failed(Fault::new(format!(
                "the work on the file has stopped, because {cause}"
            ))));
            self.access = Job::default();
        }
        match self.access.take() {
            None => {}
            Some(Ok(outcome)) => self.finish_access(outcome, content),
            Some(Err(fault)) => {
                log::warn!("{fault}");
                self.prompt = Some(Prompt::Failed(fault));
            }
        }
    }

    /// Returns what the platform calls with whether the clipboard has taken it.
    fn await_clipboard(&mut self, copied: Copied) -> impl FnOnce(bool) + 'static {
        let (outbox, inbox) = mpsc::channel();
        self.copying = Some((copied, inbox));
        let ctx = self.ctx.clone();
        move |has_arrived| {
            // Sending fails only if something else has been copied since.
            let _ = outbox.send(has_arrived);
            ctx.request_repaint();
        }
    }

    pub(super) fn poll_clipboard(&mut self) {
        let Some(has_arrived) = self.copying.as_ref().and_then(|(_, inbox)| inbox.try_recv().ok()) else {
            return;
        };
        match self.copying.take() {
            _ if !has_arrived => self.notify(
                "The browser keeps this page from the clipboard, so Ringlight has copied nothing.".into(),
            ),
            Some((Copied::Link(link), _)) => self.events.push(FileEvent::CopiedLink(link)),
            _ => self.notify("The picture is on the clipboard.".into()),
        }
    }

    fn finish_saving(
        &mut self,
        scenario: Scenario,
        path: PathBuf,
        fingerprint: Fingerprint,
        content: &Content,
    ) {
        let departure = self.after_saving.take();
        let name = path.file_name().unwrap_or_default().display().to_string();
        let work = Work { scenario, origin: Some(path.clone()) };
        // A page never learns whether a download has arrived, so the work is safe only once the browser has a copy.
        let is_safe = platform::IS_DESKTOP
            || self.autosave.as_ref().is_some_and(|autosave| autosave.keep_copy_of_download(&work));
        let asked = platform::tell_of_writing(&path);
        if !is_safe {
            self.path = Some(path);
            return self.notify(format!(
                "{asked} Ringlight cannot tell whether it has arrived, so the work stays open."
            ));
        }
        self.note_saved(work.scenario, Some((path, fingerprint)));
        self.track_unsaved(content.scenario);
        if let Some(departure) = departure {
            self.ask_to_depart(departure);
        }
        self.notify(if platform::IS_DESKTOP {
            format!("Saved {name}.")
        } else {
            format!("{asked} File ▸ Open recent keeps a copy.")
        });
    }

    fn finish_access(&mut self, outcome: FileOutcome, content: &Content) {
        match outcome {
            FileOutcome::Opened { scenario, file, warning } => {
                let is_piped = file.is_none();
                self.load(scenario, file);
                if let Some(warning) = warning {
                    self.notify(format!("{warning}."));
                }
                // A pipe cannot be read again, so what came from it is unsaved.
                if is_piped {
                    self.saved = None;
                }
            }
            FileOutcome::OpenedLink { scenario, opening } => {
                self.replace_scenario(scenario, None);
                self.events.push(FileEvent::FollowedLink(opening));
            }
            FileOutcome::Linked(link) => {
                let on_done = self.await_clipboard(Copied::Link(link.clone()));
                platform::copy_link(&self.ctx, &link, on_done);
            }
            FileOutcome::OpenedSweep(map) => {
                let mut scenario = any_start(&map.plan.scenario);
                let first = map.smallest_failure().or(map.cells.values().next().map(|cell| &*cell.starts[0]));
                scenario.ring = first.map_or(scenario.ring, |row| Arc::new(row.ring.clone()));
                self.load(scenario, None);
                self.events.push(FileEvent::OpenedSweep(map));
            }
            FileOutcome::OpenedCertificate(certificate) => {
                self.events.push(FileEvent::OpenedCertificate(certificate))
            }
            FileOutcome::Pictured(picture) => {
                let on_done = self.await_clipboard(Copied::Picture);
                picture.copy(&self.ctx, on_done);
            }
            FileOutcome::OpenedRules { text, path } => {
                let mut rules = RuleText::from(text.as_str());
                if rules.name().is_none() && !disk::is_standard_stream(&path) {
                    rules = rules.with_name(&path.file_stem().unwrap_or_default().to_string_lossy());
                }
                self.rules_file = RulesFile::watch(&self.ctx, path, text);
                self.events.push(FileEvent::OpenedRules(rules));
            }
            FileOutcome::SavedRules { text, path } => {
                self.notify(platform::tell_of_writing(&path));
                self.rules_file = RulesFile::watch(&self.ctx, path, text);
            }
            FileOutcome::Saved(scenario, path, fingerprint) => {
                self.finish_saving(scenario, path, fingerprint, content)
            }
            FileOutcome::Written { path, warning } => {
                let warning = warning.as_ref().map(sentence).unwrap_or_default();
                self.notify(format!("{} {warning}", platform::tell_of_writing(&path)).trim_end().into());
            }
            FileOutcome::HeldBack { path, warning } => {
                self.prompt = Some(Prompt::Overwrite { purpose: self.writing, path, warning })
            }
        }
    }
}
