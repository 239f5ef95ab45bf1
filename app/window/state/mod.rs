//! What the window knows, in five parts that own their data and do not know each other. [`State`]
//! hands each [`Command`] to its part, and tells the others what has come of it.

mod action;
mod availability;
mod command;
mod document;
mod editing;
mod exporting;
mod filing;
mod gesture;
pub(super) mod keys;
mod links;
mod perform;
mod permission;
pub(super) mod playback;
mod queue;
pub(super) mod searches;
mod show;
mod view;

use std::collections::VecDeque;

pub use action::Action;
pub use command::Command;
use document::{Circumstances, Document};
pub use document::{Edit, FoundRun, Setting};
use engine::classes::StartSet;
use engine::model::Color;
use engine::run::{Outcome, Recording};
use filing::{Content, FileEvent, Filing};
pub use filing::{Departure, FileCommand, Preferences, Prompt, Purpose, Reply};
use gesture::{Gesture, Gestures};
pub use permission::{Modes, Permission};
use playback::Playback;
pub use playback::{Landmark, Now, Picture, Playing, Run, Way};
use searches::Searches;
pub use searches::{SearchKind, SearchSettings, Searching};
pub use show::{Camera, Dialog, Middle, Show, SideTab, Switch, TimeWindow, TimelineTab};
use view::View;

use crate::costs;
use crate::figures::lanes::MANY_LANES;
use crate::scenario::{AlgorithmChoice, RuleText, Scenario, examples};
use crate::window::job;
use crate::window::platform::Autosave;
use crate::window::platform::disk::link;
pub use crate::window::ring_edit::RingEdit;
pub use crate::window::selection::Selection;
use crate::window::tasks::views::MaterialSource;
use crate::wording::checks::Subject;
use crate::wording::goal::Reveal;
use crate::wording::scope::ResultScope;
use engine::verify::Failures;

pub struct State {
    ctx: egui::Context,
    pub document: Document,
    pub playback: Playback,
    pub searches: Searches,
    pub view: View,
    pub filing: Filing,
    pub gestures: Gestures,
    /// It grows by one each time that another scenario takes the place of the open one.
    pub document_number: u64,
    waiting: VecDeque<queue::Waiting>,
    clipboard: editing::Clipboard,
    last_exported: Option<exporting::Screen>,
}

fn rule_text<'a>(scenario: &'a Scenario, playback: &'a Playback) -> &'a str {
    match (&scenario.algorithm, &playback.session.algorithm) {
        (AlgorithmChoice::Custom(text), _) => text,
        (_, running) => running.as_ref().map_or("", |algorithm| algorithm.rules().text()),
    }
}

fn material(scenario: &Scenario, playback: &Playback, searches: &Searches) -> MaterialSource {
    let map = searches.map.as_ref().and_then(|map| map.latest()).cloned();
    let costs = searches.cost_plot.as_ref().and_then(|plot| plot.latest()).cloned();
    let run = playback.session.verifiable().and(playback.session.run.latest()).map(Run::shared);
    MaterialSource { scenario: playback.on_show(scenario), run, map, costs }
}

impl State {
    pub fn new(ctx: &egui::Context, preferences: Preferences) -> Self {
        let scenario = &examples::all()[0].scenario;
        let playback = Playback::new(ctx, scenario);
        let mut state = Self {
            ctx: ctx.clone(),
            document: Document::new(scenario.clone()),
            searches: Searches::new(ctx, scenario, playback.session.verifiable(), None),
            playback,
            view: View::default(),
            filing: Filing::new(ctx, preferences, scenario),
            gestures: Gestures::new(ctx),
            document_number: 0,
            waiting: VecDeque::new(),
            clipboard: Default::default(),
            last_exported: None,
        };
        state.propagate();
        state
    }

    pub fn scenario(&self) -> &Scenario {
        self.document.scenario()
    }

    /// The time of the moment on show.
    pub fn time(&self) -> usize {
        self.playback.time()
    }

    pub fn time_window(&self) -> TimeWindow {
        let events = self.playback.session.events();
        self.view.time_window.map_or(TimeWindow::whole(events), |window| window.within(events))
    }

    /// An edit changes the view of time only if it brings far too many robots for lanes.
    pub fn timeline_tab(&self) -> TimelineTab {
        let is_crowded =
            self.view.opened_with_many_robots || self.playback.session.start.checks.robots > MANY_LANES;
        self.view.timeline_tab.unwrap_or(if is_crowded {
            TimelineTab::SpaceTime
        } else {
            TimelineTab::Robots
        })
    }

    pub fn rule_text(&self) -> &str {
        rule_text(self.scenario(), &self.playback)
    }

    /// All that a figure can show.
    pub(super) fn material(&self) -> MaterialSource {
        material(self.scenario(), &self.playback, &self.searches)
    }

    /// The color that a click adds.
    pub fn brush(&self) -> Color {
        let colors = &self.playback.session.colors;
        self.view.brush.filter(|color| colors.contains(color)).unwrap_or(colors[0])
    }

    pub(super) fn subject(&self) -> Subject<'_> {
        let checks = &self.playback.start().checks;
        let scenario = self.scenario();
        Subject {
            ring: &self.playback.start().ring,
            checks,
            phi: scenario.phi,
            timing: scenario.timing,
            builtin: scenario.builtin(checks),
            lints: self.playback.session.lints.latest(),
        }
    }

    /// What a result on the start on show speaks of.
    pub(super) fn scope(&self) -> ResultScope {
        ResultScope::of_start(self.scenario(), &self.playback.start().checks)
    }

    /// The starts of the map and the proof.
    pub fn starts(&self) -> Option<StartSet> {
        self.searches.starts(self.scenario())
    }

    /// Whether the run on show fails, or some other run of this start does.
    pub fn has_a_failure(&self) -> bool {
        let outcome = self.playback.session.recording().and_then(Recording::outcome);
        matches!(outcome, Some(Outcome::Stuck | Outcome::Livelock { .. }))
            || self.counterexample().is_some()
            || self.subject().impossibility().is_some()
    }

    /// The tab Why is there only while something fails, and Costs only for a goal that runs can end in.
    pub fn side_tabs(&self) -> impl Iterator<Item = (SideTab, &'static str)> {
        let has_why = self.may(Permission::SeeVerdict) && self.has_a_failure();
        let has_costs = costs::has_costs(self.scenario().goal);
        let is_offered = move |tab| match tab {
            SideTab::Why => has_why,
            SideTab::Costs => has_costs,
            _ => true,
        };
        SideTab::ALL.into_iter().filter(move |(tab, _)| is_offered(*tab))
    }

    pub fn side_tab(&self) -> SideTab {
        self.side_tabs().map(|(tab, _)| tab).find(|&tab| tab == self.view.side_tab).unwrap_or_default()
    }

    pub fn modes(&self) -> Modes {
        Modes {
            is_exercise: self.scenario().exercise.is_some(),
            is_mending: self.scenario().is_to_be_mended(),
            is_challenge: self.is_challenge(),
            is_verdict_hidden: self.view.is_on(Switch::VerdictHidden),
            is_presenting: self.view.is_on(Switch::Presenting),
            is_embedded: self.view.is_on(Switch::Embedded),
            is_small: self.view.is_tiny,
        }
    }

    pub fn may(&self, permission: Permission) -> bool {
        self.modes().refusal(permission).is_none()
    }

    pub(super) fn reveal(&self) -> Reveal {
        if self.may(Permission::SeeVerdict) { Reveal::WholeRun } else { Reveal::UpToTheMoment }
    }

    pub fn is_challenge(&self) -> bool {
        self.playback.challenge.is_some()
    }

    /// Whether the user may switch to a branch. `None` is the scheduler's own run.
    pub fn may_show_branch(&self, branch: Option<usize>) -> bool {
        self.playback.challenge.as_ref().is_none_or(|challenge| challenge.is_attempt(branch))
    }

    /// Whether a click on a robot runs its next phase, instead of selecting it.
    pub fn click_runs(&self) -> bool {
        self.view.is_on(Switch::ClickRuns) || self.is_challenge()
    }

    /// Whether a dialog covers the window.
    pub fn is_covered(&self) -> bool {
        self.filing.prompt.is_some() || self.filing.access.is_running() || self.view.dialog.is_some()
    }

    /// Whether any work is still going on in the background.
    pub fn is_busy(&self) -> bool {
        self.is_behind()
            || self.playback.is_busy()
            || self.searches.is_busy()
            || self.filing.is_busy()
            || job::is_deriving(&self.ctx)
    }

    /// Keeps unsaved work from now on, and offers what a crashed window has left.
    pub fn recover_with(&mut self, autosave: Autosave) {
        self.filing.recover_with(autosave, self.document.scenario());
        self.propagate();
    }

    /// Collects finished work, and lets time pass. Called once a frame.
    pub fn tick(&mut self) {
        let seconds = self.ctx.input(|input| input.stable_dt.min(0.25));
        if let Some(gesture) = self.gestures.follow(&self.ctx, self.is_covered()) {
            self.let_go();
            self.enqueue(Edit::Cancel(gesture).into());
        }
        self.playback.tick(seconds);
        self.searches.poll();
        self.view.tick(&self.ctx);
        if let Some(message) = job::take_failure(&self.ctx) {
            self.view.notify(format!("Some work has stopped, because {message}. Your scenario is unharmed."));
        }
        self.propagate();
        self.execute_waiting();
    }

    fn execute(&mut self, command: Command) {
        if let Some(refusal) = self.modes().first_refusal(command.needs()) {
            return self.view.notify(refusal);
        }
        let scenario = self.document.scenario();
        let session = &self.playback.session;
        match command {
            Command::Do(action) if self.allows(action) => self.perform(action),
            Command::Do(_) | Command::Key(_) => {}
            Command::Preview(edit) => self.preview(edit),
            Command::Watch(run) => self.watch(run),
            Command::Paste { text, .. } if link::is_pasted(&text) => {
                self.execute(FileCommand::Depart(Departure::Link(text)).into())
            }
            Command::Paste { text, node } => self.paste(&text, node),
            Command::RequestPaste { node } => self.request_paste(Some(node)),
            Command::AddByClick { node } => self.add_by_click(node),
            Command::Edit(edit) => self.edit(edit),
            Command::Play(command) => {
                if matches!(command, Playing::Compare(Some(_))) {
                    self.view.middle = Middle::Ring;
                }
                if let Err(message) = self.playback.apply(command, scenario) {
                    self.view.notify(message);
                }
            }
            Command::Search(command) => self.searches.apply(command, scenario, session.verifiable()),
            Command::Show(command) => self.view.apply(command, session.events()),
            Command::File(command) => self.with_filing(|filing, content| filing.apply(command, content)),
        }
        self.propagate();
    }

    fn with_filing(&mut self, work: impl FnOnce(&mut Filing, &Content)) {
        let scenario = self.document.scenario();
        let playback = &self.playback;
        let searches = &self.searches;
        work(
            &mut self.filing,
            &Content {
                scenario,
                rule_text: rule_text(scenario, playback),
                material: &|| material(scenario, playback, searches),
                outcome: self.searches.discovery.latest().and_then(|search| search.outcome.as_ref()),
                claim: searches.proof.latest().and_then(|proof| Some(&proof.every_range.as_ref()?.0)),
                limits: searches.limits(usize::MAX),
            },
        );
    }

    /// Passes on what one part has for the others.
    fn propagate(&mut self) {
        if let Some(extension) = self.playback.extending.take() {
            self.edit(Edit::Replace(extension.addition.name(), Box::new(extension.scenario)));
            self.playback.go_on(&extension.addition);
        }
        if let Some(failures) = self.searches.failures.take() {
            self.watch_another(&failures);
        }
        // Rules that the user has written are replaced only on request.
        if !self.gestures.is_pointer_down()
            && self.searches.follow_search_for_the_start(self.document.scenario())
            && !matches!(self.scenario().algorithm, AlgorithmChoice::Custom(_))
        {
            self.enqueue(Action::AcceptRules.into());
        }
        if self.view.middle != Middle::Ring || self.is_challenge() {
            self.playback.comparison = None;
        }
        self.searches.follow_proof(self.document.scenario());
        self.with_filing(Filing::poll);
        for event in std::mem::take(&mut self.filing.events) {
            match event {
                FileEvent::Opened(scenario) => self.begin(*scenario),
                FileEvent::FollowedLink(opening) => self.follow_link(opening),
                FileEvent::CopiedLink(link) => self.tell_of_link(&link),
                FileEvent::OpenedRules(text) => {
                    self.edit(Edit::Replace(
                        "open rules",
                        Box::new(self.scenario().with_new_algorithm(text)),
                    ));
                    self.view.side_tab = SideTab::Rules;
                    self.open_faulty_rules();
                }
                FileEvent::RulesFileChanged { before } => self.reload_rules(&before),
                FileEvent::OpenedSweep(map) => {
                    self.searches.adopt(*map, self.playback.session.verifiable());
                    self.view.apply(Show::Side(SideTab::AllStarts), 0);
                }
                FileEvent::OpenedCertificate(certificate) => {
                    self.searches.check_certificate(*certificate, self.document.scenario());
                    self.enqueue(Show::Middle(Middle::Discover).into());
                }
                FileEvent::Notice(text) => self.view.notify(text),
            }
        }
        if self.playback.follow_cursor() {
            self.view.time_window = self.view.time_window.map(|window| window.showing(self.playback.time()));
        }
    }

    /// Follows a change of the rules' file, unless the window no longer has the text from `before` it.
    fn reload_rules(&mut self, before: &RuleText) {
        let Some(file) = &self.filing.rules_file else { return };
        let name = file.name();
        let path = file.path.clone();
        let text = file.text.clone();
        let running = self.scenario().algorithm.text().filter(|running| running.has_the_rules_of(before));
        let Some(running) = running.filter(|_| self.may(Permission::EditRules)) else {
            let message =
                format!("{name} has changed on disk. The rules in this window were left as they are.");
            return self.view.notify_with_button(message, "Load it", FileCommand::Open(path));
        };
        let text =
            if text.name().is_some() { text } else { text.with_name(running.name().unwrap_or_default()) };
        let reloaded = self.scenario().with_rule_text(text);
        self.edit(Edit::Replace("load the rules again", Box::new(reloaded)));
        let surprises = self.view.notice.take().map(|notice| notice.text).unwrap_or_default();
        let message = format!("{name} has changed on disk, and was loaded again. {surprises}");
        self.view.notify_with_button(message.trim_end(), "Undo that", Action::Undo);
    }

    fn preview(&mut self, edit: Option<RingEdit>) {
        let scenario = self.document.scenario();
        let edited = edit.and_then(|edit| edit.applied_to(&scenario.ring).ok());
        let dropped = edited.map(|edited| document::with_next_start(scenario, edited.ring));
        self.playback.preview = dropped.as_ref().map(Picture::of_start);
        self.searches.preview(dropped.as_ref());
    }

    /// Ends the drag of a robot without a drop. What it holds would be other robots after an edit.
    fn let_go(&mut self) {
        egui::DragAndDrop::clear_payload(&self.ctx);
        self.preview(None);
    }

    fn edit(&mut self, edit: Edit) {
        self.edit_during(None, edit);
    }

    fn edit_during(&mut self, gesture: Option<Gesture>, edit: Edit) {
        self.let_go();
        let at = Circumstances {
            cursor: self.playback.playhead.time,
            has_file: self.filing.path.is_some(),
            colors: self.playback.session.colors.clone(),
            modes: self.modes(),
            gesture,
        };
        let change = match self.document.apply(edit, &at) {
            Ok(Some(change)) => change,
            Ok(None) => return,
            Err(message) => return self.view.notify(message),
        };
        let (before, after) = (&change.before, self.document.scenario());
        self.playback.follow_edit(before, after);
        self.searches.follow_edit(before, after, self.playback.session.verifiable());
        self.filing.track_unsaved(after);
        if let Some(cursor) = change.cursor {
            self.playback.playhead.jump(cursor);
        }
        if before.ring != after.ring {
            self.playback.select(change.selection);
        }
        self.view.time_window.take_if(|_| !before.has_the_setup_of(after));
        // One node more or less leaves the rest in place.
        if before.ring.nodes().abs_diff(after.ring.nodes()) > 1 {
            self.view.camera = Camera::WholeRing;
        }
        self.view.notice = None;
        if !change.surprises.is_empty() {
            self.view.notify_with_button(change.surprises.join("\n"), "Undo that", Action::Undo);
        }
    }

    fn watch(&mut self, run: FoundRun) {
        let first = if run.schedule.is_some() { Playing::PlayFromStart } else { Playing::Seek(0) };
        let fails = run.name == FoundRun::COUNTEREXAMPLE;
        self.edit(Edit::Open(run));
        self.view.time_window = None;
        self.view.show_the_run();
        if fails {
            self.view.side_tab = SideTab::Why;
        }
        self.execute(first.into());
    }

    /// Shows the failure that comes after the one on show.
    fn watch_another(&mut self, failures: &Failures) {
        let shown = self.scenario().branch().map(|branch| &*branch.schedule);
        let place = failures.examples.iter().position(|example| Some(&example.schedule) == shown);
        let others = failures.examples.iter().cycle().skip(place.map_or(1, |place| place + 1));
        match (others.take(failures.examples.len().saturating_sub(1)).next(), failures.limit) {
            (Some(example), _) => self.watch(FoundRun::of(example, self.scenario().timing)),
            (None, None) => self.view.notify("Every failure of these robots ends this way."),
            (None, Some(why)) => self.view.notify(format!("No other failure was found, because {why}.")),
        }
    }

    /// Takes `scenario` as another document.
    fn begin(&mut self, scenario: Scenario) {
        self.let_go();
        self.playback = Playback::new(&self.ctx, &scenario);
        self.searches = Searches::new(
            &self.ctx,
            &scenario,
            self.playback.session.verifiable(),
            Some(self.searches.settings.memory_mib),
        );
        self.view.meet_document(&self.playback.session.start.checks, scenario.exercise_kind());
        self.filing.track_unsaved(&scenario);
        self.document = Document::new(scenario);
        self.document_number += 1;
        self.open_faulty_rules();
    }

    fn open_faulty_rules(&mut self) {
        if self.playback.session.rule_error.is_some() {
            self.view.middle = Middle::Editor;
        }
    }
}
