//! The run of the open scenario, and the cursor in it.

mod adversary;
pub mod challenge;
mod comparison;
mod now;
pub mod playhead;
mod run;
mod session;

use std::ops::Range;

use adversary::Hand;
use challenge::Challenge;
pub use comparison::Comparison;
use engine::model::Direction;
use engine::run::{Crash, Event, Phase, Robot, Scheduler};

pub use now::Now;
use playhead::Playhead;
pub use run::Run;
pub use session::Picture;
use session::Session;

use crate::figures::sighting::Sighting;
use crate::figures::step::step_before;
use crate::scenario::{AlgorithmChoice, Scenario};
use crate::window::job::Job;
use crate::window::selection::Selection;
use crate::window::tasks::extension::{Addition, Extension};
use crate::window::tasks::hint::{FindHint, Hint};

#[derive(Debug, Clone)]
pub enum Playing {
    Seek(usize),
    /// Goes to the end of a run that may still be being replayed.
    SeekEnd,
    PlayOrPause,
    Pause,
    PlayFromStart,
    /// Shows the run of another scheduler than the scenario's own.
    Demonstrate(Option<Scheduler>),
    Step(Way),
    Jump(Way, Landmark),
    SetSpeed(f32),
    SetLoop(Option<Range<usize>>),
    /// Moves the loop's end that lies this way to the cursor.
    EndLoopHere(Way),
    Select(Selection),
    /// Selects a robot without giving the arrow keys to the selection.
    Inspect(usize),
    /// Marks a robot on the ring until the cursor moves, without opening the inspector.
    Point(Option<usize>),
    SelectNeighbor(Way),
    Activate(usize, Option<Direction>),
    Crash(usize, Crash),
    RunRound,
    FinishWith(Scheduler),
    /// Stops waiting for the scheduler to finish a branch.
    Abandon,
    AddBookmark,
    AskForHint,
    /// Makes the branch on show the first attempt of a challenge.
    BeginChallenge,
    EndChallenge,
    /// Shows the run of another algorithm beside the one on show, or with `None` no longer.
    Compare(Option<AlgorithmChoice>),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Way {
    Back,
    Forward,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Landmark {
    Move,
    OtherRule,
    OutdatedAction,
    Bookmark,
}

pub struct Playback {
    ctx: egui::Context,
    pub session: Session,
    /// The start as it would be if the dragged robot were dropped now.
    pub preview: Option<Picture>,
    pub now: Option<Now>,
    pub playhead: Playhead,
    pub selection: Selection,
    /// Whether the selection was made on the ring, and the cursor has stayed at the start since. Only then do the
    /// arrow keys move it, so that stepping through a run cannot turn into an edit.
    pub is_arranging: bool,
    pointed: Option<Pointed>,
    pub hand: Hand,
    pub extending: Job<Extension>,
    /// The scheduler whose run is on show in place of the scenario's own. It is not saved.
    pub demonstration: Option<Scheduler>,
    pub challenge: Option<Challenge>,
    pub hint: Job<Hint>,
    /// While there is one, it has the cursor.
    pub comparison: Option<Comparison>,
}

/// The robot and the time that a sentence speaks of.
#[derive(Clone, Copy)]
struct Pointed {
    robot: usize,
    time: usize,
}

impl Playback {
    pub fn new(ctx: &egui::Context, scenario: &Scenario) -> Self {
        let session = Session::new(ctx, scenario, None);
        // A run has about as many events as there are pairs of robots. A small one is slow enough to follow.
        let speed =
            (session.start.checks.robots.pow(2) as f32 / 40.0).round().clamp(2.0, *playhead::SPEEDS.end());
        Self {
            ctx: ctx.clone(),
            session,
            preview: None,
            now: None,
            playhead: Playhead::new(speed),
            selection: Selection::default(),
            is_arranging: false,
            pointed: None,
            hand: Hand::default(),
            extending: Job::default(),
            demonstration: None,
            challenge: Challenge::saved_in(scenario),
            hint: Job::default(),
            comparison: None,
        }
    }

    /// The time of the moment on show.
    pub fn time(&self) -> usize {
        self.now.as_ref().map_or(0, |now| now.moment.time())
    }

    /// The event that led to the moment on show.
    pub fn last_event(&self) -> Option<Event> {
        self.session.recording()?.event(self.time().checked_sub(1)?)
    }

    /// The robot that stands for the selection, if all selected robots share one token on the ring.
    pub fn selected(&self) -> Option<usize> {
        let tokens = &self.now.as_ref()?.picture.tokens;
        let robots = self.selection.robots();
        let token = tokens.index_of(*robots.first()?)?;
        if robots.iter().any(|&robot| tokens.index_of(robot) != Some(token)) {
            return None;
        }
        // Of equal robots, one after another can be picked for a round.
        robots.iter().copied().find(|&robot| !self.hand.has(robot)).or(Some(robots[0]))
    }

    pub fn selected_robot(&self) -> Option<(usize, &Robot)> {
        let robot = self.selected()?;
        Some((robot, self.now.as_ref()?.moment.robots().get(robot)?))
    }

    pub fn select(&mut self, selection: Selection) {
        let robots = self.session.start.checks.robots;
        self.selection = selection.robots().iter().copied().filter(|&robot| robot < robots).collect();
        self.is_arranging = self.playhead.time == 0 && !self.selection.is_empty();
    }

    /// Selects a robot in order to watch it or to step it, and not to move it.
    fn inspect(&mut self, robot: usize) {
        self.select(Selection::one(robot));
        self.is_arranging = false;
    }

    /// The views of the robot that the ring speaks of: the marked one, or else the one that has just acted.
    pub fn sighting(&self) -> Option<Sighting> {
        let now = self.now.as_ref()?;
        let recording = self.session.recording()?;
        let robot = self.marked().or(self.last_event().map(|event| event.robot))?;
        // A robot that has just ended its cycle has no view any more, so the one that it acted on is shown.
        let moment = if self.action_of(robot).is_some() { now.moment_before(recording) } else { &now.moment };
        Sighting::of(recording, moment, robot)
    }

    /// The last event, if it is a Compute or a Move of `robot`.
    pub fn action_of(&self, robot: usize) -> Option<Event> {
        self.last_event().filter(|event| event.robot == robot && event.phase != Phase::Look && !event.crashes)
    }

    /// The one outdated view that the ring shows as ghosts: that of [`Self::sighting`], or else the newest.
    pub fn outdated_sighting(&self) -> Option<Sighting> {
        if let Some(sighting) = self.sighting().filter(Sighting::is_outdated) {
            return Some(sighting);
        }
        let moment = &self.now.as_ref()?.moment;
        let pending =
            moment.robots().iter().enumerate().filter_map(|(robot, state)| Some((robot, state.pending?)));
        let (robot, _) =
            pending.filter(|(_, pending)| pending.outdated).max_by_key(|(_, pending)| pending.looked_at)?;
        Sighting::of(self.session.recording()?, moment, robot)
    }

    /// The robot that the user has pointed out.
    pub fn marked(&self) -> Option<usize> {
        self.pointed
            .filter(|pointed| pointed.time == self.time())
            .map(|pointed| pointed.robot)
            .or(self.selected())
    }

    /// The start on show: during a drag, the one that a drop would make.
    pub fn start(&self) -> &Picture {
        self.preview.as_ref().unwrap_or(&self.session.start)
    }

    /// The scenario whose run is on show.
    pub fn on_show(&self, scenario: &Scenario) -> Scenario {
        Scenario { scheduler: self.demonstration.unwrap_or(scenario.scheduler), ..scenario.clone() }
    }

    pub fn is_busy(&self) -> bool {
        self.session.run.is_running()
            || self.session.lints.is_running()
            || self.extending.is_running()
            || self.hint.is_running()
            || self.is_pairing()
    }

    /// Whether a comparison still waits for one of its runs.
    pub fn is_pairing(&self) -> bool {
        let is_running =
            |comparison: &Comparison| comparison.run.is_running() || self.session.run.is_running();
        self.comparison.as_ref().is_some_and(is_running)
    }

    pub fn is_playing(&self) -> bool {
        self.comparison.as_ref().map_or(self.playhead.is_playing, |comparison| comparison.is_playing)
    }

    /// The comparison goes on with the new start and scheduler, for as long as both algorithms can run.
    fn compare_anew(&mut self, scenario: &Scenario) {
        let Some(Comparison { other, .. }) = self.comparison.take() else { return };
        let exists = other.text().is_none_or(|text| scenario.own_algorithms().contains(&text));
        if exists && other != scenario.running_algorithm() && self.session.verifiable().is_some() {
            self.comparison = Comparison::begin(&self.ctx, &self.on_show(scenario), other).ok();
        }
    }

    /// Works out again what differs between two versions of the scenario.
    pub fn follow_edit(&mut self, before: &Scenario, after: &Scenario) {
        let run_of = |scenario: &Scenario| {
            scenario.branch().map(|branch| branch.schedule.clone()).ok_or((scenario.scheduler, scenario.seed))
        };
        if !before.has_the_setup_of(after) {
            self.demonstration = None;
            // Rules that have an error must not run as the last good ones of another algorithm.
            let previous = after.revises_the_algorithm_of(before).then_some(&mut self.session);
            self.session = Session::new(&self.ctx, after, previous);
            self.now = None;
            self.preview = None;
            self.hint = Job::default();
            self.playhead = Playhead::new(self.playhead.speed);
            self.hand = Hand::default();
        } else if before.algorithm != after.algorithm {
            // Another name or claim moves each rule to another place in the text.
            self.demonstration = None;
            self.session = Session::new(&self.ctx, after, Some(&mut self.session));
        } else if run_of(before) != run_of(after)
            || (before.current, before.branches.len()) != (after.current, after.branches.len())
        {
            self.demonstration = None;
            self.session.record(&self.ctx, after);
            let is_reseeded = before.current.is_none() && after.current.is_none();
            // A range of another run's events means nothing in this one.
            if is_reseeded || before.current != after.current {
                self.playhead.looped = None;
            }
            self.playhead.jump(if is_reseeded { 0 } else { self.playhead.time });
        }
        let is_the_same_run = before.has_the_setup_of(after)
            && (before.scheduler, before.seed, &before.other_algorithms)
                == (after.scheduler, after.seed, &after.other_algorithms);
        if !is_the_same_run {
            self.compare_anew(after);
        }
        self.extending = Job::default();
        self.pointed = None;
        // Undo can go back to before the challenge began.
        self.challenge.take_if(|challenge| !challenge.is_attempt(after.current));
    }

    /// Collects finished work, and lets `seconds` pass.
    pub fn tick(&mut self, seconds: f32) {
        self.session.run.poll();
        self.session.lints.poll();
        self.hint.poll();
        if let Some(comparison) = &mut self.comparison {
            comparison.run.poll();
            comparison.advance(seconds * self.playhead.speed, self.session.run.latest());
        } else if let Some(recording) = self.session.recording() {
            self.playhead.advance(seconds, recording, self.session.is_recording());
        }
        if self.is_playing() || self.playhead.glide_left > 0.0 {
            self.ctx.request_repaint();
        }
    }

    /// Brings the moment on show in line with the playhead. Returns whether it has changed.
    pub fn follow_cursor(&mut self) -> bool {
        let first = self.session.run.latest();
        if let Some(time) = self.comparison.as_mut().and_then(|comparison| comparison.follow_cursor(first)) {
            self.playhead.jump(time);
        }
        let Some(Run { id, recording, .. }) = self.session.run.latest() else {
            if !self.session.is_recording() {
                self.playhead.jump(0);
            }
            return false;
        };
        let time = self.playhead.time.min(recording.len());
        // A cursor that Undo has brought back waits for the recording to reach it.
        if !self.session.is_recording() {
            self.playhead.time = time;
            self.playhead.looped.take_if(|looped| looped.start >= recording.len());
        }
        if self.now.as_ref().is_some_and(|now| (now.run, now.moment.time()) == (*id, time)) {
            return false;
        }
        self.is_arranging &= time == 0;
        let mut now = Now::at(*id, recording, time);
        if let Some(before) = &self.now
            && self.playhead.glide_left == 1.0
        {
            now.glide_from(before);
        }
        self.now = Some(now);
        self.hand = Hand::default();
        true
    }

    /// The error is a sentence for the user.
    pub fn apply(&mut self, command: Playing, scenario: &Scenario) -> Result<(), String> {
        let time = self.time();
        let events = self.session.events();
        let robots = self.session.start.checks.robots;
        if self
            .comparison
            .as_mut()
            .is_some_and(|comparison| comparison.apply(&command, self.session.run.latest()))
        {
            return Ok(());
        }
        // All else is about the one run.
        if !matches!(command, Playing::SetSpeed(_) | Playing::Point(_)) {
            self.comparison = None;
        }
        match command {
            Playing::Compare(None) => {}
            Playing::Compare(Some(other)) => {
                self.comparison = Some(Comparison::begin(&self.ctx, &self.on_show(scenario), other)?);
                self.select(Selection::default());
                self.playhead.jump(0);
            }
            Playing::Seek(time) => self.playhead.jump(time),
            Playing::SeekEnd => self.playhead.jump(usize::MAX),
            Playing::Pause => self.playhead.is_playing = false,
            Playing::PlayOrPause if self.playhead.is_playing => self.playhead.is_playing = false,
            Playing::PlayOrPause => {
                let repeats = self
                    .session
                    .recording()
                    .is_some_and(|recording| self.playhead.repeated(recording).is_some());
                if time == events && !repeats && !self.session.is_recording() {
                    self.playhead.jump(0);
                }
                self.playhead.play();
            }
            Playing::PlayFromStart => {
                // The recording may not have arrived yet, and each choice is at least one event.
                let events = events.max(scenario.branch().map_or(0, |branch| branch.schedule.choices()));
                self.playhead = Playhead::new(self.playhead.speed.min(1.5).max(events as f32 / 15.0));
                self.playhead.play();
            }
            Playing::Demonstrate(scheduler) => {
                self.demonstration = scheduler;
                self.playhead.looped = None;
                self.session.record(&self.ctx, &self.on_show(scenario));
                self.playhead.jump(0);
            }
            Playing::Step(way) => match (self.session.recording(), way) {
                (Some(recording), Way::Back) => self.playhead.glide(step_before(recording, time)),
                (Some(recording), Way::Forward) => {
                    self.playhead.glide(playhead::steps_after(recording, time, 1))
                }
                (None, _) => {}
            },
            Playing::Jump(way, landmark) => self.playhead.jump(self.find(way, landmark, scenario)?),
            Playing::SetSpeed(speed) => self.playhead.speed = speed,
            Playing::SetLoop(range) => self.playhead.looped = range.filter(|range| !range.is_empty()),
            Playing::EndLoopHere(way) => {
                let old = self.playhead.looped.clone().unwrap_or(0..events);
                self.playhead.looped = Some(match way {
                    Way::Back => time..if old.end > time { old.end } else { events },
                    Way::Forward => (if old.start < time { old.start } else { 0 })..time,
                });
            }
            Playing::Select(selection) => {
                if selection.is_empty() {
                    self.hand = Hand::default();
                }
                self.select(selection);
            }
            Playing::Inspect(robot) => self.inspect(robot),
            Playing::Point(robot) => self.pointed = robot.map(|robot| Pointed { robot, time }),
            Playing::SelectNeighbor(way) => {
                let selected = self.selection.robots();
                let neighbor = match way {
                    Way::Forward => selected.last().map_or(0, |robot| robot + 1),
                    Way::Back => (selected.first().unwrap_or(&0) + robots).saturating_sub(1),
                };
                self.inspect(neighbor % robots.max(1));
            }
            Playing::Activate(robot, direction) => return self.activate(robot, direction, None, scenario),
            Playing::Crash(robot, when) => return self.activate(robot, None, Some(when), scenario),
            Playing::RunRound => return self.run_picked(scenario),
            Playing::FinishWith(scheduler) => self.finish_with(scheduler, scenario),
            Playing::Abandon => self.extending = Job::default(),
            Playing::AddBookmark => self.extend(scenario, time, Addition::Bookmark),
            Playing::BeginChallenge => self.challenge = Challenge::begin(scenario),
            Playing::EndChallenge => self.challenge = None,
            Playing::AskForHint => {
                if let Some(challenge) = &mut self.challenge {
                    challenge.hints += 1;
                }
                if let Some(run) = self.session.run.latest() {
                    let earlier = self.hint.take();
                    self.hint = Job::start(&self.ctx, FindHint { run: run.shared(), time, earlier });
                }
            }
        }
        Ok(())
    }

    fn find(&self, way: Way, landmark: Landmark, scenario: &Scenario) -> Result<usize, String> {
        let time = self.time();
        let rule = self.last_event().map(|event| event.rule);
        let forward = way == Way::Forward;
        let event =
            |wanted: &dyn Fn(Event) -> bool| playhead::find(self.session.recording()?, time, forward, wanted);
        let mut bookmarks = scenario.bookmarks().iter().map(|bookmark| bookmark.time);
        let (found, what) = match landmark {
            Landmark::Move => (event(&|event| event.phase == Phase::Move), "move"),
            Landmark::OtherRule => (
                event(&|event| event.phase == Phase::Look && !event.crashes && Some(event.rule) != rule),
                "Look by another rule",
            ),
            Landmark::OutdatedAction => (event(&|event| event.outdated), "outdated action"),
            Landmark::Bookmark if forward => (bookmarks.find(|&at| at > time), "bookmark"),
            Landmark::Bookmark => (bookmarks.rfind(|&at| at < time), "bookmark"),
        };
        found.ok_or_else(|| format!("There is no {} {what}.", if forward { "later" } else { "earlier" }))
    }
}
