//! All that a panel can ask for, and what each request does.

use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;

use engine::classes::Class;
use engine::model::{Color, Direction, Ring, Timing};
use engine::run::{Schedule, Scheduler};

use super::filing::{Departure, Purpose, Reply};
use super::session::Picture;
use super::{
    Action, Camera, RingEdit, Search, SearchSettings, Setting, SideTab, State, TimeWindow, TimelineTab,
    playhead,
};
use crate::scenario::Keyword;
use crate::window::job::Job;
use crate::wording::sentence;

#[derive(Debug, Clone)]
pub enum Command {
    Do(Action),
    EditRing(RingEdit),
    /// Shows what an edit would do, during a drag.
    Preview(Option<RingEdit>),
    RandomStart(Class),
    Set(Setting),
    Seek(usize),
    SetSpeed(f32),
    SetLoop(Range<usize>),
    Select(usize),
    Activate(usize, Option<Direction>),
    FinishWith(Scheduler),
    /// Puts a run that a search found on the timeline. Without a schedule, only its start.
    ShowRun {
        name: &'static str,
        ring: Ring,
        timing: Timing,
        schedule: Option<Schedule>,
    },
    Configure(SearchSettings),
    Start(Search),
    Cancel(Search),
    /// Stops waiting for a file, or for the scheduler to finish a branch.
    Abandon,
    /// Begins the map, with a limit on each start, unless there is one.
    WantMap,
    Open(PathBuf),
    OpenExample(usize),
    ChoosePath(Purpose),
    Reply(Reply),
    ShowSide(SideTab),
    ShowTimeline(TimelineTab),
    ShowRuleText(bool),
    MoveCamera(Camera),
    MoveTimeWindow(TimeWindow),
    PickBrush(Color),
}

impl From<Action> for Command {
    fn from(action: Action) -> Self {
        Self::Do(action)
    }
}

impl From<RingEdit> for Command {
    fn from(edit: RingEdit) -> Self {
        Self::EditRing(edit)
    }
}

impl From<Setting> for Command {
    fn from(setting: Setting) -> Self {
        Self::Set(setting)
    }
}

impl State {
    pub fn apply(&mut self, command: Command) {
        match command {
            Command::Do(action) if self.allows(action) => self.perform(action),
            Command::Do(_) => {}
            Command::EditRing(edit) => self.edit_ring(&edit),
            Command::Preview(edit) => {
                let ring = edit.as_ref().and_then(|edit| edit.applied_to(&self.scenario.ring).ok());
                self.preview = ring.map(|ring| Picture::of_start(&ring, self.scenario.phi));
            }
            Command::RandomStart(class) => self.random_start(class),
            Command::Set(setting) => self.set(setting),
            Command::Seek(time) => self.playhead.jump(time.min(self.session.events())),
            Command::SetSpeed(speed) => self.playhead.speed = speed,
            Command::SetLoop(range) => self.playhead.looped = Some(range).filter(|range| !range.is_empty()),
            Command::Select(robot) => {
                self.selected = Some(robot).filter(|&robot| robot < self.session.start.checks.robots)
            }
            Command::Activate(robot, direction) => self.activate(robot, direction),
            Command::FinishWith(scheduler) => self.finish_with(scheduler),
            Command::ShowRun { name, ring, timing, schedule } => self.show_run(name, ring, timing, schedule),
            Command::Configure(settings) => self.configure(settings),
            Command::Start(search) => {
                self.searches.start(&self.ctx, search, &self.scenario, self.session.setup.as_ref())
            }
            Command::Cancel(search) => {
                self.searches.running(search).into_iter().for_each(engine::Progress::cancel)
            }
            Command::Abandon => {
                (self.filing.transfer, self.finishing, self.filing.after_saving) = Default::default()
            }
            Command::WantMap => self.searches.want_map(&self.ctx, &self.scenario),
            Command::Open(path) => self.open(path),
            Command::OpenExample(index) => self.ask_to_depart(Departure::Example(index)),
            Command::ChoosePath(purpose) => self.choose_path(purpose),
            Command::Reply(reply) => self.reply(reply),
            Command::ShowSide(tab) => self.viewpoint.side_tab = tab,
            Command::ShowTimeline(tab) => self.viewpoint.timeline_tab = tab,
            Command::ShowRuleText(shown) => self.show_rules(shown),
            Command::MoveCamera(camera) => self.viewpoint.camera = camera,
            Command::MoveTimeWindow(window) => self.move_time_window(window),
            Command::PickBrush(color) => self.viewpoint.brush = Some(color),
        }
        self.follow_cursor();
    }

    pub(super) fn set(&mut self, setting: Setting) {
        let (name, gradual) = setting.step();
        self.edit_gradually(name, gradual, |scenario| setting.apply(scenario));
    }

    pub(super) fn edit_ring(&mut self, edit: &RingEdit) {
        self.preview = None;
        match edit.applied_to(&self.scenario.ring) {
            Ok(ring) => {
                self.edit_gradually(edit.name(), edit.is_gradual(), |scenario| scenario.ring = Arc::new(ring))
            }
            Err(fault) => self.notify(sentence(&fault)),
        }
    }

    fn random_start(&mut self, class: Class) {
        let (nodes, phi) = (self.scenario.ring.nodes(), self.scenario.phi);
        self.random_starts += 1;
        match class.random_start(
            nodes,
            phi,
            self.session.colors[0],
            self.scenario.seed.wrapping_add(self.random_starts),
        ) {
            Some(ring) => self.edit("make a random start", |scenario| scenario.ring = Arc::new(ring)),
            None => self.notify(format!(
                "No start with {} was found for N = {nodes} and φ = {phi}. Try a larger N or φ.",
                class.label()
            )),
        }
    }

    pub(super) fn show_rules(&mut self, as_text: bool) {
        (self.viewpoint.side_tab, self.viewpoint.shows_rule_text) = (SideTab::Rules, as_text);
    }

    fn show_run(&mut self, name: &'static str, ring: Ring, timing: Timing, schedule: Option<Schedule>) {
        let start =
            self.scenario.edited(|scenario| (scenario.ring, scenario.timing) = (Arc::new(ring), timing));
        let shown =
            schedule.as_ref().map_or(start.clone(), |schedule| start.with_run(name, &start.ring, schedule));
        self.record_edit("open a found run", false, shown);
        self.playhead =
            playhead::Playhead::new(self.playhead.speed.min(2.0).max(self.session.events() as f32 / 15.0));
        self.viewpoint.time_window = None;
        if schedule.is_some() {
            self.playhead.play();
        }
    }

    fn configure(&mut self, settings: SearchSettings) {
        let before = std::mem::replace(&mut self.searches.settings, settings);
        if before.any_towers != settings.any_towers {
            self.meet_start();
        }
        if before.map != settings.map {
            self.searches.map = None;
        }
        if before.proof_class != settings.proof_class {
            self.searches.proof = Job::default();
        }
    }

    pub(super) fn move_time_window(&mut self, window: TimeWindow) {
        let events = self.session.events();
        self.viewpoint.time_window =
            Some(window.within(events)).filter(|&window| window != TimeWindow::whole(events));
    }
}
