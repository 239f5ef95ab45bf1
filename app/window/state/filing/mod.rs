//! Opening, saving and exporting, with the questions that keep work from being lost.

mod purpose;
mod rules_file;
mod transfer;

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use engine::Progress;

pub use purpose::Purpose;
use rules_file::RulesFile;
use serde::{Deserialize, Serialize};
use transfer::{Consent, Fingerprint, Payload, Transferred};

use crate::fault::Fault;
use crate::figures::{Export, Format, Material, Options};
use crate::files::recovery::{Keeper, Slot, Work};
use crate::files::{has_extension, recent};
use crate::scenario::{Keyword, Scenario, examples};
use crate::sweeps::{Map, any_start};
use crate::window::job::{BLINK, Job};
use crate::wording::sentence;
use engine::discover::{Discovery, Outcome};
use std::sync::Arc;

/// Without a system dialog rfd answers as if cancelled, only faster than a person could.
const FASTEST_CANCEL: Duration = Duration::from_millis(300);

/// A step that would discard the open scenario.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Departure {
    New,
    Example(usize),
    Open(PathBuf),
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
    Reply(Reply),
    /// Stops waiting for a file.
    Abandon,
    ToggleBuiltInDialog,
}

/// All that may be written.
pub struct Desk<'a> {
    pub scenario: &'a Scenario,
    pub rule_text: &'a str,
    pub material: &'a dyn Fn() -> Result<Material, Fault>,
    pub outcome: Option<&'a Arc<Outcome>>,
}

/// What the rest of the window has to learn.
pub enum News {
    Opened(Box<Scenario>),
    OpenedRules(String),
    /// The file of the rules has changed on disk, from this text.
    RulesFileChanged {
        before: String,
    },
    OpenedSweep(Box<Map>),
    Notice(String),
}

pub struct Filing {
    ctx: egui::Context,
    pub path: Option<PathBuf>,
    pub is_unsaved: bool,
    pub prompt: Option<Prompt>,
    pub preferences: Preferences,
    pub transfer: Job<Result<Transferred, Fault>>,
    pub may_close: bool,
    pub rules_file: Option<RulesFile>,
    /// It stays as it was last set.
    pub export: Export,
    pub(super) news: Vec<News>,
    /// The scenario as it was opened or saved. `None` for recovered work.
    saved: Option<Scenario>,
    on_disk: Option<Fingerprint>,
    after_saving: Option<Departure>,
    dialog: Job<(Option<PathBuf>, Duration)>,
    keeper: Option<Keeper>,
    /// The file in which all windows list their recent files.
    recent_list: Option<PathBuf>,
    recent_update: Job<Option<Vec<PathBuf>>>,
}

impl Filing {
    pub fn new(ctx: &egui::Context, preferences: Preferences, scenario: &Scenario) -> Self {
        Self {
            ctx: ctx.clone(),
            path: None,
            is_unsaved: false,
            prompt: None,
            preferences,
            transfer: Job::default(),
            may_close: false,
            rules_file: None,
            export: Export { format: Format::Pdf, options: Options::default(), dpi: None },
            news: Vec::new(),
            saved: Some(scenario.clone()),
            on_disk: None,
            after_saving: None,
            dialog: Job::default(),
            keeper: None,
            recent_list: None,
            recent_update: Job::default(),
        }
    }

    pub fn apply(&mut self, command: FileCommand, desk: &Desk) {
        match command {
            FileCommand::Open(path) => self.open(path),
            FileCommand::Depart(departure) => self.ask_to_depart(departure),
            FileCommand::Save => self.save(desk),
            FileCommand::ChoosePath(purpose) => self.choose_path(purpose, desk),
            FileCommand::Preview(export) => (self.export, self.prompt) = (export, Some(Prompt::Export)),
            FileCommand::CopyFigure => {
                let (export, material) = (self.export.clone(), (desk.material)());
                self.prompt = None;
                self.start_transfer(move |progress| {
                    export.image(&material?, progress).map(Transferred::Pictured)
                });
            }
            FileCommand::Reply(reply) => self.reply(reply, desk),
            FileCommand::Abandon => (self.transfer, self.after_saving) = Default::default(),
            FileCommand::ToggleBuiltInDialog => {
                self.preferences.built_in_dialog = !self.preferences.built_in_dialog
            }
        }
    }

    fn notify(&mut self, text: String) {
        self.news.push(News::Notice(text));
    }

    pub fn file_name(&self) -> String {
        self.path
            .as_deref()
            .and_then(Path::file_name)
            .map_or("Untitled".into(), |name| name.to_string_lossy().into())
    }

    /// Where a file dialog begins.
    pub fn suggestion(&self, purpose: Purpose, scenario: &Scenario) -> PathBuf {
        let folder = self
            .path
            .iter()
            .chain(&self.preferences.recent)
            .filter_map(|path| path.parent())
            .find(|folder| folder.is_dir());
        let title = scenario.title.replace('\'', "").to_lowercase();
        let words: Vec<&str> =
            title.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).take(6).collect();
        let from_title = if words.is_empty() { "scenario".into() } else { words.join("-") };
        let stem = self
            .path
            .as_deref()
            .and_then(Path::file_stem)
            .map_or(from_title, |stem| stem.to_string_lossy().into());
        let name = match purpose {
            Purpose::Export(format) if format.is_a_figure() => {
                format!("{stem}-{}", self.export.options.figure.keyword())
            }
            _ => stem,
        };
        folder
            .map_or_else(|| std::env::current_dir().unwrap_or_default(), Path::to_owned)
            .join(name)
            .with_added_extension(purpose.extension())
    }

    fn open(&mut self, path: PathBuf) {
        if has_extension(&path, Purpose::OpenRules.extension()) {
            self.start_transfer(move |_| transfer::read_rules(&path));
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
            Departure::Open(path) => self.start_transfer(move |_| transfer::read(&path)),
            Departure::Quit => {
                self.keeper.iter().for_each(|keeper| keeper.keep(None));
                self.may_close = true;
                self.ctx.send_viewport_cmd(egui::ViewportCommand::Close);
            }
        }
    }

    fn load(&mut self, scenario: Scenario, file: Option<(PathBuf, Fingerprint)>) {
        self.rules_file = None;
        self.note_saved(scenario.clone(), file);
        self.news.push(News::Opened(Box::new(scenario)));
    }

    fn note_saved(&mut self, scenario: Scenario, file: Option<(PathBuf, Fingerprint)>) {
        self.saved = Some(scenario);
        (self.path, self.on_disk) = file.unzip();
        if let Some(path) = self.path.clone() {
            recent::put_first(&mut self.preferences.recent, &path);
            self.update_recent_files(Some(path));
        }
    }

    /// Keeps the recent files in the file `list`, which other windows use too.
    pub fn share_recent_files(&mut self, list: PathBuf) {
        self.recent_list = Some(list);
        self.update_recent_files(None);
    }

    fn update_recent_files(&mut self, used: Option<PathBuf>) {
        let Some(list) = self.recent_list.clone() else { return };
        let known = self.preferences.recent.clone();
        self.recent_update =
            Job::start(&self.ctx, move |_| recent::update(&list, known, used.as_deref()).ok());
    }

    fn save(&mut self, desk: &Desk) {
        match self.path.clone() {
            Some(path) => self.write(Purpose::Save, path, Consent::ToReplace, desk),
            None => self.choose_path(Purpose::Save, desk),
        }
    }

    fn choose_path(&mut self, purpose: Purpose, desk: &Desk) {
        if self.preferences.built_in_dialog {
            self.prompt = Some(Prompt::Browse(purpose));
            return;
        }
        let suggestion = self.suggestion(purpose, desk.scenario);
        let dialog = rfd::AsyncFileDialog::new()
            .set_title(purpose.title())
            .add_filter(format!("*.{}", purpose.extensions().join(", *.")), &purpose.extensions())
            .set_directory(suggestion.parent().unwrap_or(&suggestion));
        // macOS wants the dialog opened on this thread; only the waiting goes to another.
        let answer: std::pin::Pin<Box<dyn Future<Output = _> + Send>> = if purpose.writes() {
            Box::pin(
                dialog
                    .set_file_name(suggestion.file_name().unwrap_or_default().to_string_lossy())
                    .save_file(),
            )
        } else {
            Box::pin(dialog.pick_file())
        };
        let asked = Instant::now();
        self.dialog =
            Job::start(&self.ctx, move |_| (pollster::block_on(answer).map(PathBuf::from), asked.elapsed()));
        self.prompt = Some(Prompt::SystemDialog(purpose));
    }

    fn use_path(&mut self, mut purpose: Purpose, mut path: PathBuf, mut consent: Consent, desk: &Desk) {
        let typed = Format::ALL.iter().map(|entry| entry.0).find(|format| {
            has_extension(&path, format.keyword()) && format.suits(self.export.options.figure)
        });
        if let (Purpose::Export(_), Some(format)) = (purpose, typed) {
            (purpose, self.export.format) = (Purpose::Export(format), format);
        }
        match purpose {
            Purpose::Open => self.open(path),
            Purpose::OpenRules => self.start_transfer(move |_| transfer::read_rules(&path)),
            _ => {
                if !has_extension(&path, purpose.extension()) {
                    path.add_extension(purpose.extension());
                    consent = Consent::None;
                }
                self.write(purpose, path, consent, desk);
            }
        }
    }

    fn write(&mut self, purpose: Purpose, path: PathBuf, consent: Consent, desk: &Desk) {
        let payload = match purpose {
            Purpose::SaveRules => Payload::Rules(desk.rule_text.into()),
            Purpose::SaveCertificate => match desk.outcome.map(|outcome| &outcome.discovery) {
                Some(Discovery::None(certificate)) => Payload::Certificate(certificate.clone()),
                _ => return,
            },
            Purpose::Export(_) => match (desk.material)() {
                Ok(material) => Payload::Export(self.export.clone(), Box::new(material)),
                Err(fault) => return self.prompt = Some(Prompt::Failed(fault)),
            },
            _ => Payload::Scenario(desk.scenario.clone()),
        };
        let expected = (self.path.as_ref() == Some(&path)).then_some(self.on_disk);
        self.start_transfer(move |progress| match transfer::warning(purpose, &path, expected, consent) {
            Some(warning) => Ok(Transferred::HeldBack { purpose, path, warning }),
            None => transfer::write(payload, path, progress),
        });
    }

    fn start_transfer(
        &mut self,
        work: impl FnOnce(&Progress) -> Result<Transferred, Fault> + Send + 'static,
    ) {
        self.transfer = Job::start(&self.ctx, work);
        self.transfer.collect(BLINK * 4);
    }

    fn reply(&mut self, reply: Reply, desk: &Desk) {
        match (self.prompt.take(), reply) {
            (Some(Prompt::Unsaved(departure)), Reply::Yes) => {
                self.after_saving = Some(departure);
                self.save(desk);
            }
            (Some(Prompt::Unsaved(departure)), Reply::No) => self.depart(departure),
            (Some(Prompt::Overwrite { purpose, path, .. }), Reply::Yes) => {
                self.write(purpose, path, Consent::ToAnything, desk)
            }
            (Some(Prompt::Overwrite { purpose, .. }), Reply::No) => self.choose_path(purpose, desk),
            (Some(Prompt::Browse(purpose)), Reply::Path(path)) => {
                self.use_path(purpose, path, Consent::None, desk)
            }
            (Some(Prompt::SystemDialog(purpose)), Reply::Path(path)) => {
                self.use_path(purpose, path, Consent::ToReplace, desk)
            }
            (Some(Prompt::SystemDialog(purpose)), Reply::No) => self.prompt = Some(Prompt::Browse(purpose)),
            (Some(Prompt::Export), Reply::Yes) => self.choose_path(Purpose::Export(self.export.format), desk),
            (Some(Prompt::Browse(Purpose::Export(_)) | Prompt::SystemDialog(Purpose::Export(_))), _) => {
                self.prompt = Some(Prompt::Export)
            }
            (Some(Prompt::Recover(slot, work)), Reply::Yes) => {
                if let Some(keeper) = &self.keeper {
                    keeper.adopt(slot);
                }
                (self.saved, self.path, self.on_disk) = (None, work.origin, None);
                self.news.push(News::Opened(Box::new(work.scenario)));
            }
            (Some(Prompt::Recover(slot, _)), Reply::No) => {
                slot.discard();
                self.offer_orphan();
            }
            _ => self.after_saving = None,
        }
    }

    pub fn is_busy(&self) -> bool {
        self.transfer.is_running() || self.recent_update.is_running()
    }

    pub fn poll(&mut self, desk: &Desk) {
        if let Some(Some(recent)) = self.recent_update.take() {
            self.preferences.recent = recent;
        }
        // Another window may have opened a file while this one was in the background.
        if self.ctx.input(|input| input.events.contains(&egui::Event::WindowFocused(true))) {
            self.update_recent_files(None);
        }
        if let (Some((path, took)), Some(Prompt::SystemDialog(_))) = (self.dialog.take(), &self.prompt) {
            self.reply(
                path.map_or(if took < FASTEST_CANCEL { Reply::No } else { Reply::Cancel }, Reply::Path),
                desk,
            );
        }
        if let Some(fault) = self.keeper.as_ref().and_then(Keeper::fault) {
            self.notify(format!("Unsaved work would not survive a crash: {fault}."));
        }
        if let Some(before) = self.rules_file.as_mut().and_then(RulesFile::poll) {
            self.news.push(News::RulesFileChanged { before });
        }
        match self.transfer.take() {
            None => {}
            Some(Ok(Transferred::Opened { scenario, file, warning })) => {
                let is_piped = file.is_none();
                self.load(scenario, file);
                if let Some(warning) = warning {
                    self.notify(format!("{warning}."));
                }
                // A pipe cannot be read again.
                self.saved.take_if(|_| is_piped);
            }
            Some(Ok(Transferred::OpenedSweep(map))) => {
                let mut scenario = any_start(&map.plan.scenario);
                let first = map.smallest_failure().or(map.cells.values().next().map(|cell| &*cell.starts[0]));
                scenario.ring = first.map_or(scenario.ring, |row| Arc::new(row.ring.clone()));
                self.load(scenario, None);
                self.news.push(News::OpenedSweep(map));
            }
            Some(Ok(Transferred::Pictured(image))) => {
                self.ctx.copy_image(image);
                self.notify("The picture is on the clipboard.".into());
            }
            Some(Ok(Transferred::OpenedRules { text, path })) => {
                self.rules_file = RulesFile::watch(&self.ctx, path, text.clone());
                self.news.push(News::OpenedRules(text));
            }
            Some(Ok(Transferred::SavedRules { text, path })) => {
                self.notify(format!("Wrote {}.", path.display()));
                self.rules_file = RulesFile::watch(&self.ctx, path, text);
            }
            Some(Ok(Transferred::Saved(scenario, path, fingerprint))) => {
                self.note_saved(scenario, Some((path, fingerprint)));
                self.track_unsaved(desk.scenario);
                self.notify(format!("Saved {}.", self.file_name()));
                if let Some(departure) = self.after_saving.take() {
                    self.ask_to_depart(departure);
                }
            }
            Some(Ok(Transferred::Written { path, warning })) => {
                let warning = warning.as_ref().map(sentence).unwrap_or_default();
                self.notify(format!("Wrote {}. {warning}", path.display()).trim_end().into());
            }
            Some(Ok(Transferred::HeldBack { purpose, path, warning })) => {
                self.prompt = Some(Prompt::Overwrite { purpose, path, warning })
            }
            Some(Err(fault)) => self.prompt = Some(Prompt::Failed(fault)),
        }
    }

    pub fn track_unsaved(&mut self, scenario: &Scenario) {
        self.is_unsaved = self.saved.as_ref() != Some(scenario);
        if let Some(keeper) = &self.keeper {
            keeper.keep(
                self.is_unsaved.then(|| Work { scenario: scenario.clone(), origin: self.path.clone() }),
            );
        }
    }

    /// Keeps unsaved work under `folder`, and offers what a crashed window has left there.
    pub fn recover_from(&mut self, folder: PathBuf, scenario: &Scenario) {
        self.keeper = Some(Keeper::start(folder));
        self.track_unsaved(scenario);
        self.offer_orphan();
    }

    fn offer_orphan(&mut self) {
        let orphan = self.keeper.as_ref().and_then(|keeper| Slot::orphan(&keeper.root));
        self.prompt = self.prompt.take().or(orphan.map(|(slot, work)| Prompt::Recover(slot, Box::new(work))));
    }
}
