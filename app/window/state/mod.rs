//! What the window knows. Panels read it, and change it only through a [`Command`].

mod action;
mod adversary;
mod command;
mod filing;
mod history;
mod new_rule;
mod now;
mod perform;
pub(super) mod playhead;
mod ring_edit;
pub(super) mod searches;
mod session;
mod setting;
mod transfer;
mod viewpoint;

use std::time::{Duration, Instant};

pub use action::Action;
use adversary::Hand;
pub use command::Command;
use engine::Setup;
use engine::classes::Class;
use engine::model::Color;
use engine::rules::Builtin;
use engine::run::{Event, Robot};
use filing::Filing;
pub use filing::{Prompt, Purpose, Reply};
use history::History;
pub use now::Now;
use playhead::Playhead;
pub use ring_edit::RingEdit;
use searches::Searches;
pub use searches::{Search, SearchSettings};
use session::Session;
pub use session::{Picture, Run};
pub use setting::Setting;
use viewpoint::Viewpoint;
pub use viewpoint::{Camera, Preferences, SideTab, TimeWindow, TimelineTab};

use super::job::Job;
use crate::scenario::examples::{self, Example};
use crate::scenario::{AlgorithmChoice, Scenario};
use crate::wording::checks::Subject;
use crate::wording::count;

const NOTICE_LASTS: Duration = Duration::from_secs(6);
/// Typing that pauses this long begins a new undo step.
const TYPING_PAUSE: Duration = Duration::from_millis(1500);

pub struct State {
    ctx: egui::Context,
    pub scenario: Scenario,
    pub is_unsaved: bool,
    pub history: History,
    pub session: Session,
    /// The start as it would be if the dragged robot were dropped now.
    pub preview: Option<Picture>,
    pub now: Option<Now>,
    pub playhead: Playhead,
    pub selected: Option<usize>,
    pub hand: Hand,
    pub finishing: Job<Option<Scenario>>,
    pub searches: Searches,
    pub filing: Filing,
    pub prompt: Option<Prompt>,
    pub notice: Option<(String, Instant)>,
    pub viewpoint: Viewpoint,
    pub preferences: Preferences,
    last_edit: Instant,
    random_starts: u64,
}

impl State {
    pub fn new(ctx: &egui::Context, preferences: Preferences) -> Self {
        let scenario = &examples::all()[0].scenario;
        let mut state = Self {
            ctx: ctx.clone(),
            scenario: scenario.clone(),
            is_unsaved: false,
            history: History::default(),
            session: Session::new(ctx, scenario, None),
            preview: None,
            now: None,
            playhead: Playhead::new(1.0),
            selected: None,
            hand: Hand::default(),
            finishing: Job::default(),
            searches: Searches::default(),
            filing: Filing::default(),
            prompt: None,
            notice: None,
            viewpoint: Viewpoint::default(),
            preferences,
            last_edit: Instant::now(),
            random_starts: 0,
        };
        state.filing.saved = Some(scenario.clone());
        state.meet_document();
        state.follow_cursor();
        state
    }

    /// The time of the moment on show.
    pub fn time(&self) -> usize {
        self.now.as_ref().map_or(0, |now| now.moment.time())
    }

    /// The event that led to the moment on show.
    pub fn last_event(&self) -> Option<Event> {
        self.session.recording()?.event(self.time().checked_sub(1)?)
    }

    pub fn selected_robot(&self) -> Option<(usize, &Robot)> {
        self.selected.zip(self.now.as_ref()?.moment.robots().get(self.selected?))
    }

    pub fn time_window(&self) -> TimeWindow {
        let events = self.session.events();
        self.viewpoint.time_window.map_or(TimeWindow::whole(events), |window| window.within(events))
    }

    pub fn rule_text(&self) -> &str {
        match (&self.scenario.algorithm, &self.session.algorithm) {
            (AlgorithmChoice::Custom(text), _) => text,
            (_, running) => running.as_ref().map_or("", |algorithm| algorithm.rules().text()),
        }
    }

    /// The color that a click adds.
    pub fn brush(&self) -> Color {
        self.viewpoint
            .brush
            .filter(|color| self.session.colors.contains(color))
            .unwrap_or(self.session.colors[0])
    }

    /// The start on show: during a drag, the one that a drop would make.
    pub fn start(&self) -> &Picture {
        self.preview.as_ref().unwrap_or(&self.session.start)
    }

    pub(super) fn subject(&self) -> Subject<'_> {
        let (checks, Scenario { phi, timing, .. }) = (&self.start().checks, &self.scenario);
        Subject {
            checks,
            phi: *phi,
            timing: *timing,
            builtin: self.scenario.builtin(checks),
            lints: self.session.lints.latest(),
        }
    }

    /// The last good rules keep running, but no verdict may seem to be about the text on show.
    pub fn verifiable(&self) -> Option<&Setup> {
        self.session.setup.as_ref().filter(|_| self.session.rule_error.is_none())
    }

    /// Whether a dialog covers the window.
    pub fn is_covered(&self) -> bool {
        self.prompt.is_some() || self.filing.transfer.is_running()
    }

    /// Whether any work is still going on in the background.
    pub fn is_busy(&self) -> bool {
        let searches = [Search::Verification, Search::Costs, Search::Map, Search::Proof];
        self.session.run.is_running()
            || self.session.lints.is_running()
            || self.finishing.is_running()
            || self.filing.transfer.is_running()
            || searches.into_iter().any(|search| self.searches.running(search).is_some())
    }

    /// Collects finished work, and lets time pass. Called once a frame.
    pub fn tick(&mut self) {
        let (seconds, pressed, held) = self.ctx.input(|input| {
            (input.stable_dt.min(0.25), input.pointer.any_pressed(), input.pointer.any_down())
        });
        if pressed || (!held && self.last_edit.elapsed() > TYPING_PAUSE) {
            self.history.end_gesture();
        }
        self.session.run.poll();
        self.session.lints.poll();
        self.searches.poll();
        self.take_finished_run();
        self.poll_files();
        match self.session.recording() {
            Some(recording) => self.playhead.advance(seconds, recording, self.session.is_recording()),
            None if !self.session.run.is_running() => self.playhead.jump(0),
            None => {}
        }
        self.follow_cursor();
        if self.playhead.is_playing || self.playhead.glide_left > 0.0 {
            self.ctx.request_repaint();
        }
        self.notice.take_if(|notice| notice.1.elapsed() >= NOTICE_LASTS);
        if let Some((_, since)) = &self.notice {
            self.ctx.request_repaint_after(NOTICE_LASTS.saturating_sub(since.elapsed()));
        }
    }

    fn notify(&mut self, message: impl Into<String>) {
        self.notice = Some((message.into(), Instant::now()));
    }

    /// Brings the moment on show in line with the playhead.
    fn follow_cursor(&mut self) {
        let Some(Run { id, recording, .. }) = self.session.run.latest() else { return };
        self.playhead.time = self.playhead.time.min(recording.len());
        let time = self.playhead.time;
        if self.now.as_ref().is_some_and(|now| (now.run, now.moment.time()) == (*id, time)) {
            return;
        }
        let mut now = Now::at(*id, recording, time);
        if let Some(before) = self.now.as_ref().filter(|_| self.playhead.glide_left == 1.0) {
            now.glide_from(before);
        }
        (self.now, self.hand) = (Some(now), Hand::default());
        self.viewpoint.time_window = self.viewpoint.time_window.map(|window| window.showing(time));
    }

    fn edit(&mut self, name: &'static str, change: impl FnOnce(&mut Scenario)) {
        self.edit_gradually(name, false, change);
    }

    fn edit_gradually(&mut self, name: &'static str, gradual: bool, change: impl FnOnce(&mut Scenario)) {
        self.record_edit(name, gradual, self.scenario.edited(change));
    }

    fn record_edit(&mut self, name: &'static str, gradual: bool, mut edited: Scenario) {
        if edited == self.scenario {
            return;
        }
        let dropped = if edited.has_the_start_of(&self.scenario) { 0 } else { self.scenario.branches.len() };
        // What an example says of its own start and run would mislead beside others.
        let is_example = |example: &Example| {
            (&example.scenario.title, &example.scenario.notes) == (&edited.title, &edited.notes)
        };
        if (dropped > 0 || edited.ring != self.scenario.ring)
            && self.filing.path.is_none()
            && examples::all().iter().any(is_example)
        {
            (edited.title, edited.notes) = Default::default();
        }
        self.history.record(name, gradual, self.scenario.clone(), &edited);
        self.last_edit = Instant::now();
        self.replace(edited);
        if dropped > 0 {
            self.notify(format!("The edit dropped {}, which Undo brings back.", count(dropped, "saved run")));
        }
    }

    /// Takes `scenario` as the next version of the open one, and works out again what differs.
    fn replace(&mut self, scenario: Scenario) {
        let before = std::mem::replace(&mut self.scenario, scenario);
        let (after, running) = (&self.scenario, self.session.builtin);
        let run_of = |scenario: &Scenario| {
            scenario.branch().map(|branch| branch.schedule.clone()).ok_or((scenario.scheduler, scenario.seed))
        };
        if (before.phi, &before.algorithm) != (after.phi, &after.algorithm) {
            (self.searches.map, self.searches.proof) = (None, Job::default());
        } else if before.timing != after.timing {
            self.searches.map = None;
        }
        if !before.has_the_start_of(after) {
            self.session = Session::new(&self.ctx, after, Some(&mut self.session));
            self.restart();
            if let (Some(copied), None) = (running, self.session.builtin) {
                self.aim_searches_at(if copied == Builtin::OddSpan { Class::MOdd } else { Class::OOdd });
            }
        } else if run_of(&before) != run_of(after) {
            self.session.record(&self.ctx, after);
            self.playhead.jump(if before.current.is_none() && after.current.is_none() {
                0
            } else {
                self.playhead.time
            });
        }
        (self.finishing, self.notice) = (Job::default(), None);
        self.track_unsaved();
    }

    /// Takes `scenario` as another document.
    fn begin(&mut self, scenario: Scenario) {
        self.session = Session::new(&self.ctx, &scenario, None);
        self.searches = Searches {
            settings: SearchSettings {
                memory_mib: self.searches.settings.memory_mib,
                ..SearchSettings::default()
            },
            ..Searches::default()
        };
        (self.scenario, self.history, self.selected, self.finishing, self.notice) =
            (scenario, History::default(), None, Job::default(), None);
        self.meet_document();
    }

    /// Picks the speed, the camera and the class that suit a scenario which has just been opened.
    fn meet_document(&mut self) {
        let checks = &self.session.start.checks;
        // A run has about as many events as there are pairs of robots, and should take seconds to watch.
        self.playhead.speed =
            (checks.robots.pow(2) as f32 / 40.0).round().clamp(4.0, *playhead::SPEEDS.end());
        self.viewpoint.camera = checks
            .span
            .filter(|span| checks.n > 60 && span.len < checks.n / 3)
            .map_or(Camera::WholeRing, Camera::Span);
        if self.session.builtin.is_none() {
            let class = [Class::MOdd, Class::OOdd]
                .into_iter()
                .find(|class| checks.m().is_some_and(|m| class.contains(m, checks.o)));
            self.aim_searches_at(class.unwrap_or(Class::All));
        }
        if self.session.rule_error.is_some() {
            self.show_rules(true);
        }
        self.restart();
        self.track_unsaved();
    }

    fn restart(&mut self) {
        (self.now, self.preview, self.viewpoint.time_window) = (None, None, None);
        (self.playhead, self.hand) = (Playhead::new(self.playhead.speed), Hand::default());
        self.selected = self.selected.filter(|&robot| robot < self.session.start.checks.robots);
        self.meet_start();
    }

    fn meet_start(&mut self) {
        let setup = self.verifiable().cloned();
        self.searches.meet_start(&self.ctx, setup.as_ref());
    }

    /// Custom rules are tried on the class that they were presumably written for.
    fn aim_searches_at(&mut self, class: Class) {
        (self.searches.settings.map.class, self.searches.settings.proof_class) = (class, class);
    }
}
