//! Opening, saving and exporting, with the questions that keep work from being lost.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use engine::Progress;
use engine::model::{Ring, Tower};

use super::transfer::{self, Consent, Fingerprint, Payload, Transferred};
use super::{Setting, State};
use crate::fault::Fault;
use crate::figures::Export;
use crate::files::has_extension;
use crate::files::recovery::{Keeper, Slot, Work};
use crate::scenario::{AlgorithmChoice, Keyword, Scenario, examples};
use crate::window::job::{BLINK, Job};

const RECENT_FILES: usize = 8;
/// Without a system dialog rfd answers as if cancelled, only faster than a person could.
const FASTEST_CANCEL: Duration = Duration::from_millis(300);

/// What a path is wanted for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Open,
    OpenRules,
    Save,
    SaveRules,
    Export(Export),
}

impl Purpose {
    pub fn extension(self) -> &'static str {
        match self {
            Self::Open | Self::Save => "ron",
            Self::OpenRules | Self::SaveRules => "rules",
            Self::Export(export) => export.extension(),
        }
    }

    pub fn writes(self) -> bool {
        !matches!(self, Self::Open | Self::OpenRules)
    }

    pub fn title(self) -> &'static str {
        match self {
            Self::Open => "Open a scenario",
            Self::OpenRules => "Open rules",
            Self::Save => "Save the scenario",
            Self::SaveRules => "Save the rules",
            Self::Export(Export::Svg(_)) => "Export a figure as SVG",
            Self::Export(Export::Tikz(_)) => "Export a figure as TikZ",
            Self::Export(Export::Events) => "Export the events",
            Self::Export(Export::Promela) => "Export a model for Spin",
        }
    }
}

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
    Browse(Purpose),
    SystemDialog(Purpose),
    Failed(Fault),
    Recover(Slot, Box<Work>),
    Keys,
    Model,
    About,
}

/// The user's answer to a [`Prompt`].
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Reply {
    Yes,
    No,
    Cancel,
    Path(PathBuf),
}

#[derive(Default)]
pub struct Filing {
    pub path: Option<PathBuf>,
    /// The scenario as it was opened or saved. `None` for recovered work.
    pub(super) saved: Option<Scenario>,
    on_disk: Option<Fingerprint>,
    pub(super) after_saving: Option<Departure>,
    pub transfer: Job<Result<Transferred, Fault>>,
    dialog: Job<(Option<PathBuf>, Duration)>,
    pub(super) keeper: Option<Keeper>,
    pub may_close: bool,
}

impl State {
    pub fn file_name(&self) -> String {
        self.filing
            .path
            .as_deref()
            .and_then(Path::file_name)
            .map_or("Untitled".into(), |name| name.to_string_lossy().into())
    }

    /// Where a file dialog begins.
    pub fn suggestion(&self, purpose: Purpose) -> PathBuf {
        let folder = self
            .filing
            .path
            .iter()
            .chain(&self.preferences.recent)
            .filter_map(|path| path.parent())
            .find(|folder| folder.is_dir());
        let title = self.scenario.title.replace('\'', "").to_lowercase();
        let words: Vec<&str> =
            title.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).take(6).collect();
        let from_title = if words.is_empty() { "scenario".into() } else { words.join("-") };
        let stem = self
            .filing
            .path
            .as_deref()
            .and_then(Path::file_stem)
            .map_or(from_title, |stem| stem.to_string_lossy().into());
        let name = match purpose {
            Purpose::Export(Export::Svg(figure) | Export::Tikz(figure)) => {
                format!("{stem}-{}", figure.keyword())
            }
            _ => stem,
        };
        folder
            .map_or_else(|| std::env::current_dir().unwrap_or_default(), Path::to_owned)
            .join(name)
            .with_added_extension(purpose.extension())
    }

    /// Opens a file from the command line, the list of recent files or a drop.
    pub(super) fn open(&mut self, path: PathBuf) {
        if has_extension(&path, Purpose::OpenRules.extension()) {
            self.start_transfer(move |_| transfer::read_rules(&path));
        } else {
            self.ask_to_depart(Departure::Open(path));
        }
    }

    pub(super) fn ask_to_depart(&mut self, departure: Departure) {
        if self.is_unsaved { self.prompt = Some(Prompt::Unsaved(departure)) } else { self.depart(departure) }
    }

    fn depart(&mut self, departure: Departure) {
        match departure {
            Departure::New => self.load(
                Scenario::new(
                    Ring::new(vec![Tower::default(); 10]).expect("ten nodes are within the limits"),
                    2,
                ),
                None,
            ),
            Departure::Example(index) => self.load(examples::all()[index].scenario.clone(), None),
            Departure::Open(path) => self.start_transfer(move |_| transfer::read_scenario(&path)),
            Departure::Quit => {
                self.filing.keeper.iter().for_each(|keeper| keeper.keep(None));
                self.filing.may_close = true;
                self.ctx.send_viewport_cmd(egui::ViewportCommand::Close);
            }
        }
    }

    fn load(&mut self, scenario: Scenario, file: Option<(PathBuf, Fingerprint)>) {
        self.note_saved(scenario.clone(), file);
        self.begin(scenario);
    }

    fn note_saved(&mut self, scenario: Scenario, file: Option<(PathBuf, Fingerprint)>) {
        self.filing.saved = Some(scenario);
        (self.filing.path, self.filing.on_disk) = file.unzip();
        if let Some(path) = &self.filing.path {
            let recent = &mut self.preferences.recent;
            recent.retain(|known| known != path);
            // A path that is not Unicode would keep all preferences from being stored.
            recent.splice(0..0, path.to_str().map(PathBuf::from));
            recent.truncate(RECENT_FILES);
        }
    }

    pub(super) fn save(&mut self) {
        match self.filing.path.clone() {
            Some(path) => self.write(Purpose::Save, path, Consent::ToReplace),
            None => self.choose_path(Purpose::Save),
        }
    }

    pub(super) fn choose_path(&mut self, purpose: Purpose) {
        if self.preferences.built_in_dialog {
            self.prompt = Some(Prompt::Browse(purpose));
            return;
        }
        let suggestion = self.suggestion(purpose);
        let dialog = rfd::AsyncFileDialog::new()
            .set_title(purpose.title())
            .add_filter(format!("*.{}", purpose.extension()), &[purpose.extension()])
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
        self.filing.dialog =
            Job::start(&self.ctx, move |_| (pollster::block_on(answer).map(PathBuf::from), asked.elapsed()));
        self.prompt = Some(Prompt::SystemDialog(purpose));
    }

    fn use_path(&mut self, purpose: Purpose, mut path: PathBuf, mut consent: Consent) {
        match purpose {
            Purpose::Open => self.open(path),
            Purpose::OpenRules => self.start_transfer(move |_| transfer::read_rules(&path)),
            _ => {
                if !has_extension(&path, purpose.extension()) {
                    path.add_extension(purpose.extension());
                    consent = Consent::None;
                }
                self.write(purpose, path, consent);
            }
        }
    }

    fn write(&mut self, purpose: Purpose, path: PathBuf, consent: Consent) {
        let payload = match (purpose, self.session.recording()) {
            (Purpose::SaveRules, _) => Payload::Rules(self.rule_text().into()),
            (Purpose::Export(export), Some(recording)) => {
                Payload::Export(export, self.scenario.clone(), Box::new(recording.clone()), self.time())
            }
            (Purpose::Export(_), None) => return,
            _ => Payload::Scenario(self.scenario.clone()),
        };
        let expected = (self.filing.path.as_ref() == Some(&path)).then_some(self.filing.on_disk);
        self.start_transfer(move |progress| match transfer::warning(purpose, &path, expected, consent) {
            Some(warning) => Ok(Transferred::HeldBack { purpose, path, warning }),
            None => transfer::write(payload, path, progress),
        });
    }

    fn start_transfer(
        &mut self,
        work: impl FnOnce(&Progress) -> Result<Transferred, Fault> + Send + 'static,
    ) {
        self.filing.transfer = Job::start(&self.ctx, work);
        self.filing.transfer.collect(BLINK * 4);
        self.poll_files();
    }

    pub(super) fn reply(&mut self, reply: Reply) {
        match (self.prompt.take(), reply) {
            (Some(Prompt::Unsaved(departure)), Reply::Yes) => {
                self.filing.after_saving = Some(departure);
                self.save();
            }
            (Some(Prompt::Unsaved(departure)), Reply::No) => self.depart(departure),
            (Some(Prompt::Overwrite { purpose, path, .. }), Reply::Yes) => {
                self.write(purpose, path, Consent::ToAnything)
            }
            (Some(Prompt::Overwrite { purpose, .. }), Reply::No) => self.choose_path(purpose),
            (Some(Prompt::Browse(purpose)), Reply::Path(path)) => self.use_path(purpose, path, Consent::None),
            (Some(Prompt::SystemDialog(purpose)), Reply::Path(path)) => {
                self.use_path(purpose, path, Consent::ToReplace)
            }
            (Some(Prompt::SystemDialog(purpose)), Reply::No) => self.prompt = Some(Prompt::Browse(purpose)),
            (Some(Prompt::Recover(slot, work)), Reply::Yes) => {
                if let Some(keeper) = &self.filing.keeper {
                    keeper.adopt(slot);
                }
                (self.filing.saved, self.filing.path, self.filing.on_disk) = (None, work.origin, None);
                self.begin(work.scenario);
            }
            (Some(Prompt::Recover(slot, _)), Reply::No) => {
                slot.discard();
                self.offer_orphan();
            }
            _ => self.filing.after_saving = None,
        }
    }

    pub(super) fn poll_files(&mut self) {
        if let (Some((path, took)), Some(Prompt::SystemDialog(_))) = (self.filing.dialog.take(), &self.prompt)
        {
            self.reply(
                path.map_or(if took < FASTEST_CANCEL { Reply::No } else { Reply::Cancel }, Reply::Path),
            );
        }
        if let Some(fault) = self.filing.keeper.as_ref().and_then(Keeper::fault) {
            self.notify(format!("Unsaved work would not survive a crash: {fault}."));
        }
        match self.filing.transfer.take() {
            None => {}
            Some(Ok(Transferred::Opened(scenario, path, fingerprint))) => {
                self.load(scenario, Some((path, fingerprint)))
            }
            Some(Ok(Transferred::OpenedRules(text))) => {
                self.set(Setting::Algorithm(AlgorithmChoice::Custom(text.into())));
                self.show_rules(self.session.rule_error.is_some());
            }
            Some(Ok(Transferred::Saved(scenario, path, fingerprint))) => {
                self.note_saved(scenario, Some((path, fingerprint)));
                self.track_unsaved();
                self.notify(format!("Saved {}.", self.file_name()));
                if let Some(departure) = self.filing.after_saving.take() {
                    self.ask_to_depart(departure);
                }
            }
            Some(Ok(Transferred::Written(path))) => self.notify(format!("Wrote {}.", path.display())),
            Some(Ok(Transferred::HeldBack { purpose, path, warning })) => {
                self.prompt = Some(Prompt::Overwrite { purpose, path, warning })
            }
            Some(Err(fault)) => self.prompt = Some(Prompt::Failed(fault)),
        }
    }

    pub(super) fn track_unsaved(&mut self) {
        self.is_unsaved = self.filing.saved.as_ref() != Some(&self.scenario);
        if let Some(keeper) = &self.filing.keeper {
            keeper.keep(
                self.is_unsaved
                    .then(|| Work { scenario: self.scenario.clone(), origin: self.filing.path.clone() }),
            );
        }
    }

    /// Keeps unsaved work under `folder`, and offers what a crashed window has left there.
    pub fn recover_from(&mut self, folder: PathBuf) {
        self.filing.keeper = Some(Keeper::start(folder));
        self.offer_orphan();
    }

    fn offer_orphan(&mut self) {
        let orphan = self.filing.keeper.as_ref().and_then(|keeper| Slot::orphan(&keeper.root));
        self.prompt = self.prompt.take().or(orphan.map(|(slot, work)| Prompt::Recover(slot, Box::new(work))));
    }
}
