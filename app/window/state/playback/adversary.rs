//! The user as the adversary: steps by hand, branches and bookmarks.

use engine::Progress;
use std::sync::Arc;

use engine::model::{Direction, Motion, Timing};
use engine::run::{Choice, Crash, Phase, Recorder, Recording, Robot, Schedule, Scheduler};

use super::forks::BY_HAND;
use super::session::EVENTS_BETWEEN_CHECKS;
use super::{Playback, challenge};
use crate::scenario::{Bookmark, Keyword, Scenario};
use crate::window::job::{BLINK, Job};
use crate::window::state::selection::Selection;

/// A step that is being put together.
#[derive(Default)]
pub struct Hand {
    pub picked: Vec<Choice>,
    /// The robot whose direction the user has to choose.
    pub asking: Option<usize>,
}

impl Hand {
    pub fn has(&self, robot: usize) -> bool {
        self.picked.iter().any(|choice| choice.robot() == robot)
    }
}

fn needs_direction(robot: &Robot) -> bool {
    robot.pending.is_none() && robot.decision.is_some_and(|decision| decision.motion == Motion::Either)
}

/// A scenario whose run has been added to.
pub struct Extension {
    /// The name of its undo step.
    pub name: &'static str,
    pub scenario: Scenario,
    pub then: Then,
}

/// What the cursor does once an extension is on the timeline.
pub enum Then {
    Stay,
    GlideToEnd,
    Play,
}

/// Where `step` ends, if the recording goes on from `time` with just that step.
fn end_if_recorded(recording: &Recording, time: usize, step: &[Choice]) -> Option<usize> {
    let end = time + recording.events(time..recording.len()).position(|event| event.ends_step)? + 1;
    if step.iter().any(|choice| choice.crash().is_some())
        || recording.events(time..end).any(|event| event.crashes)
    {
        return None;
    }
    let is_async = recording.setup().timing() == Timing::Async;
    let mut chosen: Vec<_> =
        recording.events(time..end).filter(|event| is_async || event.phase == Phase::Look).collect();
    chosen.sort_by_key(|event| event.robot);
    let agree = chosen.iter().zip(step).all(|(event, choice)| {
        event.robot == choice.robot() && choice.direction().is_none_or(|way| event.direction == Some(way))
    });
    (agree && chosen.len() == step.len()).then_some(end)
}

/// Grows the current branch if `time` is its end. Otherwise the old future is kept, beside a new branch.
fn continue_with(
    scenario: &mut Scenario,
    recording: &Recording,
    time: usize,
    name: &str,
    schedule: Schedule,
) {
    match scenario.current.map(|index| &mut scenario.branches[index]) {
        Some(branch) if time == recording.len() && branch.schedule.loop_start().is_none() => {
            branch.schedule = Arc::new(schedule)
        }
        _ => scenario.add_branch(name, schedule, scenario.bookmarks_until(time)),
    }
}

impl Playback {
    /// Whether a step can be added at the cursor. Choices made under the last good rules would be
    /// saved beside a text that they do not fit.
    pub fn can_branch(&self) -> bool {
        self.session.rule_error.is_none()
            && !self.extending.is_running()
            && self.now.as_ref().is_some_and(|now| {
                self.session.run.latest().is_some_and(|run| run.id == now.run)
                    && now.moment.robots().iter().any(Robot::can_act)
            })
    }

    /// Whether the model lets `robot` crash at the cursor, given the crashes so far and those that are picked.
    pub fn may_crash(&self, robot: usize, scenario: &Scenario) -> bool {
        let robots = self.now.as_ref().map_or(&[][..], |now| now.moment.robots());
        let picked = self
            .hand
            .picked
            .iter()
            .filter(|choice| choice.crash().is_some())
            .filter_map(|choice| robots.get(choice.robot()));
        let mut crashed = robots.iter().filter(|other| other.has_crashed).chain(picked);
        scenario.crashes
            && robots
                .get(robot)
                .is_some_and(|own| !own.has_crashed && crashed.all(|other| other.node == own.node))
    }

    /// The time from which a step by hand would go on. A round cannot be entered halfway.
    fn branching_time(&self) -> Option<(Recording, usize)> {
        if !self.can_branch() {
            return None;
        }
        let recording = self.session.recording()?;
        Some((recording.clone(), recording.step_boundary(self.playhead.time)))
    }

    pub(super) fn activate(
        &mut self,
        robot: usize,
        direction: Option<Direction>,
        crash: Option<Crash>,
        scenario: &Scenario,
    ) -> Result<(), String> {
        self.select(Selection::one(robot));
        let Some((recording, time)) = self.branching_time() else { return Ok(()) };
        let moment = recording.moment(time);
        self.hand.asking = None;
        let is_possible = |state: &&Robot| match crash {
            Some(Crash::AtOnce) => self.may_crash(robot, scenario),
            Some(_) => state.can_act() && self.may_crash(robot, scenario),
            None => state.can_act(),
        };
        let Some(state) = moment.robots().get(robot).filter(is_possible) else { return Ok(()) };
        self.playhead.jump(time);
        self.follow_cursor();
        let picked = &mut self.hand.picked;
        if crash == Some(Crash::AtOnce) {
            *picked = vec![Choice::new(robot, None).crashing(crash)];
            return self.run_picked(scenario);
        }
        if picked.extract_if(.., |choice| choice.robot() == robot).count() > 0 && crash.is_none() {
            return Ok(());
        }
        if needs_direction(state) && direction.is_none() && crash.is_none() {
            self.hand.asking = Some(robot);
            return Ok(());
        }
        let direction = if needs_direction(state) { direction } else { None };
        picked.push(Choice::new(robot, direction).crashing(crash));
        if scenario.timing == Timing::Fsync {
            let is_missing = |(other, state): &(usize, &Robot)| {
                state.can_act() && picked.iter().all(|choice| choice.robot() != *other)
            };
            let missing: Vec<(usize, &Robot)> =
                moment.robots().iter().enumerate().filter(is_missing).collect();
            self.hand.asking = missing.iter().find(|entry| needs_direction(entry.1)).map(|entry| entry.0);
            if self.hand.asking.is_some() {
                return Ok(());
            }
            picked.extend(missing.iter().map(|entry| Choice::new(entry.0, None)));
        }
        if scenario.timing == Timing::Ssync { Ok(()) } else { self.run_picked(scenario) }
    }

    pub(super) fn run_picked(&mut self, scenario: &Scenario) -> Result<(), String> {
        let mut step = std::mem::take(&mut self.hand).picked;
        let Some((recording, time)) = self.branching_time() else { return Ok(()) };
        step.sort_by_key(|choice| choice.robot());
        if let Some(end) = end_if_recorded(&recording, time, &step) {
            self.playhead.glide(end);
            return Ok(());
        }
        if time + 3 * step.len() > engine::limits::EVENTS {
            return Err("This run has reached the limit of events.".into());
        }
        let name = if self.challenge.is_some() { challenge::NAME } else { BY_HAND };
        self.extend("act by hand", Then::GlideToEnd, scenario, move |scenario, _| {
            let mut schedule = recording.schedule(time).without_loop();
            schedule.push(step);
            continue_with(
                scenario,
                &recording,
                time,
                name,
                challenge::with_loop_closed(recording.setup(), schedule),
            );
            Some(())
        });
        Ok(())
    }

    pub(super) fn finish_with(&mut self, scheduler: Scheduler, scenario: &Scenario) {
        let Some((recording, time)) = self.branching_time() else { return };
        self.playhead.jump(time);
        self.extend("finish the run", Then::Play, scenario, move |scenario, progress| {
            let recorder =
                Recorder::replay(recording.setup(), &recording.schedule(time).without_loop()).ok()?;
            let mut recorder = recorder.scheduled_by(scheduler, scenario.seed);
            while recorder.advance(EVENTS_BETWEEN_CHECKS).is_none() && !progress.is_cancelled() {}
            continue_with(
                scenario,
                &recording,
                time,
                scheduler.label(),
                recorder.recording().schedule(usize::MAX),
            );
            Some(())
        });
    }

    pub(super) fn add_bookmark(&mut self, scenario: &Scenario) {
        let Some(recording) = self.session.recording().cloned() else { return };
        let time = self.time();
        self.extend("add a bookmark", Then::Stay, scenario, move |scenario, _| {
            // The scheduler's run may differ in a later release, so a bookmark pins its choices.
            if scenario.current.is_none() {
                scenario.add_branch("Bookmarked run", recording.schedule(recording.len()), Vec::new());
            }
            let bookmarks = &mut scenario.branch_mut()?.bookmarks;
            let place = bookmarks.partition_point(|bookmark| bookmark.time <= time);
            bookmarks.insert(place, Bookmark { time, name: format!("After event {time}") });
            Some(())
        });
    }

    fn extend(
        &mut self,
        name: &'static str,
        then: Then,
        scenario: &Scenario,
        work: impl FnOnce(&mut Scenario, &Progress) -> Option<()> + Send + 'static,
    ) {
        let mut scenario = scenario.clone();
        self.extending = Job::start(&self.ctx, move |progress| {
            work(&mut scenario, progress).map(|()| Extension { name, scenario, then })
        });
        self.extending.collect(BLINK);
    }

    pub fn go_on(&mut self, then: Then) {
        match then {
            Then::Stay => {}
            Then::GlideToEnd => self.playhead.glide(usize::MAX),
            Then::Play => self.playhead.play(),
        }
    }
}
