//! Opening, saving and exporting, with the questions that keep work from being lost.

mod choosing;
mod purpose;
mod recent_files;
mod recovery;
mod rules_file;
mod saving;

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::mpsc::Receiver;

use engine::discover::{Certificate, Outcome};
use engine::every_range::Claim;
pub use purpose::Purpose;
use rules_file::RulesFile;
use serde::{Deserialize, Serialize};

use crate::fault::Fault;
use crate::figures::{Export, Format, Options};
use crate::scenario::{RuleText, Scenario, examples};
use crate::sweeps::Map;
use crate::window::job::Job;
use crate::window::platform::disk::link::Opening;
use crate::window::platform::disk::{Work, has_extension};
use crate::window::platform::{self, Answer, Autosave, Instant, Slot};
use crate::window::tasks::file_access::{Consent, FileAccess, FileOutcome, Fingerprint, OnDisk};
use crate::window::tasks::rendering::Destination;
use crate::window::tasks::searches::Limits;
use crate::window::tasks::views::MaterialSource;

/// A step that would discard the open scenario.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Departure {
    New,
    Example(usize),
    Open(PathBuf),
    Link(String),
    /// The copy that a page has kept of the download with this name.
    CopyOfDownload(String),
    Quit,
}

/// A question or a message that has the user's whole attention.
pub enum Prompt {
    Unsaved(Departure),
    Overwrite { purpose: Purpose, path: PathBuf, warning: String },
    Export,
    Browse(Purpose),
    SystemDialog(Purpose),
    Failed(Fault),
    Recover(Slot, Box<Work>),
}

/// The user's answer to a [`Prompt`].
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Reply {
    Yes,
    No,
    Cancel,
    Path(PathBuf),
}

/// What is remembered between windows, beside egui's own theme, zoom and panel sizes.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Preferences {
    pub recent: Vec<PathBuf>,
    pub built_in_dialog: bool,
    /// What links begin with.
    pub page_address: String,
}

#[derive(Debug, Clone)]
pub enum FileCommand {
    /// Opens a file from the command line, the list of recent files or a drop.
    Open(PathBuf),
    Depart(Departure),
    Save,
    ChoosePath(Purpose),
    /// Shows the preview of an export.
    Preview(Export),
    CopyFigure,
    CopyLink(Box<Scenario>, Opening),
    SetPageAddress(String),
    /// Saves a scenario beside the open one, which stays as it is.
    SaveExercise(Box<Scenario>),
    Reply(Reply),
    /// Stops waiting for a file.
    Abandon,
    ToggleBuiltInDialog,
}

/// All that the user may save or export.
pub struct Content<'a> {
    pub scenario: &'a Scenario,
    pub rule_text: &'a str,
    pub material: &'a dyn Fn() -> MaterialSource,
    pub outcome: Option<&'a Arc<Outcome>>,
    /// What has been decided for every φ.
    pub claim: Option<&'a Claim>,
    pub limits: Limits,
}

/// What the rest of the window has to learn.
pub enum FileEvent {
    Opened(Box<Scenario>),
    /// It follows the `Opened` of a link.
    FollowedLink(Opening),
    CopiedLink(String),
    OpenedRules(RuleText),
    /// The file of the rules has changed on disk, from this text.
    RulesFileChanged {
        before: RuleText,
    },
    OpenedSweep(Box<Map>),
    OpenedCertificate(Box<Certificate>),
    Notice(String),
}

enum Copied {
    Link(String),
    Picture,
}

pub struct Filing {
    ctx: egui::Context,
    pub path: Option<PathBuf>,
    pub is_unsaved: bool,
    pub prompt: Option<Prompt>,
    pub preferences: Preferences,
    pub access: Job<Result<FileOutcome, Fault>>,
    pub access_began: Instant,
    pub may_close: bool,
    pub rules_file: Option<RulesFile>,
    /// It stays as it was last set.
    pub export: Export,
    pub(super) events: Vec<FileEvent>,
    /// The scenario as it was opened or saved. `None` for recovered work.
    saved: Option<Scenario>,
    on_disk: OnDisk,
    after_saving: Option<Departure>,
    /// Where the answer of the system's dialog will arrive.
    dialog: Option<Receiver<Answer>>,
    /// What is being put on the clipboard, and where the system will say whether it has arrived.
    copying: Option<(Copied, Receiver<bool>)>,
    /// What the last write was for.
    writing: Purpose,
    /// The exercise that is being saved.
    exercise: Option<Box<Scenario>>,
    autosave: Option<Autosave>,
    /// The file in which all windows list their recent files.
    recent_list: Option<PathBuf>,
    recent_update: Job<Vec<PathBuf>>,
}

impl Filing {
    pub fn new(ctx: &egui::Context, preferences: Preferences, scenario: &Scenario) -> Self {
        Self {
            ctx: ctx.clone(),
            path: None,
            is_unsaved: false,
            prompt: None,
            preferences,
            access: Job::default(),
            access_began: Instant::now(),
            may_close: false,
            rules_file: None,
            export: Export { format: Format::Pdf, options: Options::default(), dpi: None },
            events: Vec::new(),
            saved: Some(scenario.clone()),
            on_disk: OnDisk::Unknown,
            after_saving: None,
            dialog: None,
            copying: None,
            writing: Purpose::Save,
            exercise: None,
            autosave: None,
            recent_list: None,
            recent_update: Job::default(),
        }
    }

    pub fn apply(&mut self, command: FileCommand, content: &Content) {
        match command {
            FileCommand::Open(path) => self.open(path),
            FileCommand::Depart(departure) => self.ask_to_depart(departure),
            FileCommand::Save => self.save(content),
            FileCommand::ChoosePath(purpose) => self.choose_path(purpose, content),
            FileCommand::Preview(export) => {
                self.export = export;
                self.prompt = Some(Prompt::Export);
            }
            FileCommand::CopyFigure => {
                self.prompt = None;
                platform::reserve_clipboard("image/png");
                self.render(Destination::Clipboard, content);
            }
            FileCommand::CopyLink(scenario, opening) => {
                platform::reserve_clipboard("text/plain");
                self.start_access(FileAccess::MakeLink { address: self.page_address(), scenario, opening })
            }
            FileCommand::SetPageAddress(address) => self.preferences.page_address = address,
            FileCommand::SaveExercise(exercise) => {
                self.exercise = Some(exercise);
                self.choose_path(Purpose::SaveExercise, content);
            }
            FileCommand::Reply(reply) => self.reply(reply, content),
            FileCommand::Abandon => {
                self.access = Job::default();
                self.after_saving = None;
            }
            FileCommand::ToggleBuiltInDialog => {
                self.preferences.built_in_dialog = !self.preferences.built_in_dialog
            }
        }
    }

    fn notify(&mut self, text: String) {
        self.events.push(FileEvent::Notice(text));
    }

    /// A page knows its own address. On the desktop it is a setting, which may be empty.
    pub fn page_address(&self) -> String {
        platform::own_address().unwrap_or_else(|| self.preferences.page_address.clone())
    }

    pub fn file_name(&self) -> String {
        self.path
            .as_deref()
            .and_then(Path::file_name)
            .map_or("Untitled".into(), |name| name.to_string_lossy().into())
    }

    fn open(&mut self, path: PathBuf) {
        if has_extension(&path, Purpose::OpenRules.extension()) {
            self.start_access(FileAccess::OpenRules(path));
        } else {
            self.ask_to_depart(Departure::Open(path));
        }
    }

    fn ask_to_depart(&mut self, departure: Departure) {
        if self.is_unsaved { self.prompt = Some(Prompt::Unsaved(departure)) } else { self.depart(departure) }
    }

    fn depart(&mut self, departure: Departure) {
        match departure {
            Departure::New => self.load(Scenario::blank(), None),
            Departure::Example(index) => self.load(examples::all()[index].scenario.clone(), None),
            Departure::Open(path) => self.start_access(FileAccess::Open(path)),
            Departure::Link(link) => self.start_access(FileAccess::OpenLink(link)),
            Departure::CopyOfDownload(name) => self.open_copy_of_download(&name),
            Departure::Quit => {
                self.autosave.iter().for_each(|autosave| autosave.keep(None));
                self.may_close = true;
                self.ctx.send_viewport_cmd(egui::ViewportCommand::Close);
            }
        }
    }

    fn load(&mut self, scenario: Scenario, file: Option<(PathBuf, Fingerprint)>) {
        platform::forget_link();
        self.replace_scenario(scenario, file)
    }

    fn replace_scenario(&mut self, scenario: Scenario, file: Option<(PathBuf, Fingerprint)>) {
        self.rules_file = None;
        self.note_saved(scenario.clone(), file);
        self.events.push(FileEvent::Opened(Box::new(scenario)));
    }

    fn note_saved(&mut self, scenario: Scenario, file: Option<(PathBuf, Fingerprint)>) {
        self.saved = Some(scenario);
        self.path = None;
        self.on_disk = OnDisk::Unknown;
        if let Some((path, fingerprint)) = file {
            self.path = Some(path.clone());
            self.on_disk = OnDisk::Known(fingerprint);
            self.add_recent_file(path);
        }
    }

    fn reply(&mut self, reply: Reply, content: &Content) {
        match (self.prompt.take(), reply) {
            (Some(Prompt::Unsaved(departure)), Reply::Yes) => {
                self.after_saving = Some(departure);
                self.save(content);
            }
            (Some(Prompt::Unsaved(departure)), Reply::No) => self.depart(departure),
            (Some(Prompt::Overwrite { purpose, path, .. }), Reply::Yes) => {
                self.write(purpose, path, Consent::ToAnything, content)
            }
            (Some(Prompt::Overwrite { purpose, .. }), Reply::No) => self.choose_path(purpose, content),
            (Some(Prompt::Browse(purpose)), Reply::Path(path)) => {
                self.use_path(purpose, path, Consent::None, content)
            }
            (Some(Prompt::SystemDialog(purpose)), Reply::Path(path)) => {
                self.use_path(purpose, path, Consent::ToReplace, content)
            }
            (Some(Prompt::SystemDialog(purpose)), Reply::No) => self.prompt = Some(Prompt::Browse(purpose)),
            (Some(Prompt::Export), Reply::Yes) => {
                self.choose_path(Purpose::Export(self.export.format), content)
            }
            (Some(Prompt::Browse(Purpose::Export(_)) | Prompt::SystemDialog(Purpose::Export(_))), _) => {
                self.prompt = Some(Prompt::Export)
            }
            (Some(Prompt::Recover(slot, work)), Reply::Yes) => self.restore(slot, *work),
            (Some(Prompt::Recover(slot, _)), Reply::No) => {
                slot.discard();
                self.offer_orphan();
            }
            _ => self.after_saving = None,
        }
    }

    pub fn poll(&mut self, content: &Content) {
        self.poll_recent_files();
        self.poll_dialog(content);
        self.poll_autosave();
        if let Some(before) = self.rules_file.as_mut().and_then(RulesFile::poll) {
            self.events.push(FileEvent::RulesFileChanged { before });
        }
        self.poll_access(content);
        self.poll_clipboard();
    }

    pub fn is_busy(&self) -> bool {
        self.access.is_running() || self.recent_update.is_running()
    }
}
