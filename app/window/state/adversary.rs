//! The user as the adversary: steps by hand, branches and bookmarks.

use std::sync::Arc;

use engine::model::{Direction, Motion, Timing};
use engine::run::{Choice, Phase, Recorder, Recording, Robot, Schedule, Scheduler};

use super::session::EVENTS_BETWEEN_CHECKS;
use super::{Action, Command, State};
use crate::scenario::{Bookmark, Keyword, Scenario};
use crate::window::job::{BLINK, Job};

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

/// The choices up to `time`, open to more.
fn schedule_until(recording: &Recording, time: usize) -> Schedule {
    let schedule = recording.schedule(time);
    if schedule.loop_start().is_none() {
        return schedule;
    }
    let mut unlooped = Schedule::default();
    schedule.steps().for_each(|step| unlooped.push(step.iter().copied()));
    unlooped
}

/// Where `step` ends, if the recording goes on from `time` with just that step.
fn end_if_recorded(recording: &Recording, time: usize, step: &[Choice]) -> Option<usize> {
    let end = time + recording.events(time..recording.len()).position(|event| event.ends_step)? + 1;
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

impl State {
    /// The time from which a step by hand would go on. A round cannot be entered halfway.
    fn branching_time(&self) -> Option<(Recording, usize)> {
        let recording = self.session.recording().filter(|_| self.allows(Action::Finish))?;
        Some((recording.clone(), recording.step_boundary(self.playhead.time)))
    }

    pub(super) fn activate(&mut self, robot: usize, direction: Option<Direction>) {
        self.apply(Command::Select(robot));
        let Some((recording, time)) = self.branching_time() else { return };
        let moment = recording.moment(time);
        let Some(state) = moment.robots().get(robot) else { return };
        self.hand.asking = None;
        if !state.can_act() {
            return;
        }
        self.playhead.jump(time);
        self.follow_cursor();
        let picked = &mut self.hand.picked;
        if let Some(index) = picked.iter().position(|choice| choice.robot() == robot) {
            picked.remove(index);
            return;
        }
        if needs_direction(state) && direction.is_none() {
            self.hand.asking = Some(robot);
            return;
        }
        picked.push(Choice::new(robot, direction.filter(|_| needs_direction(state))));
        match self.scenario.timing {
            Timing::Ssync => {}
            Timing::Fsync => {
                let is_missing = |(other, state): &(usize, &Robot)| {
                    state.can_act() && picked.iter().all(|choice| choice.robot() != *other)
                };
                let missing: Vec<(usize, &Robot)> =
                    moment.robots().iter().enumerate().filter(is_missing).collect();
                self.hand.asking = missing.iter().find(|entry| needs_direction(entry.1)).map(|entry| entry.0);
                if self.hand.asking.is_none() {
                    picked.extend(missing.iter().map(|entry| Choice::new(entry.0, None)));
                    self.run_picked();
                }
            }
            _ => self.run_picked(),
        }
    }

    pub(super) fn run_picked(&mut self) {
        let mut step = std::mem::take(&mut self.hand).picked;
        let Some((recording, time)) = self.branching_time() else { return };
        step.sort_by_key(|choice| choice.robot());
        if let Some(end) = end_if_recorded(&recording, time, &step) {
            return self.playhead.glide(end);
        }
        if time + 3 * step.len() > engine::limits::EVENTS {
            return self.notify("This run has reached the limit of events.");
        }
        let mut schedule = schedule_until(&recording, time);
        schedule.push(step);
        self.edit("act by hand", |scenario| continue_with(scenario, &recording, time, "By hand", schedule));
        self.playhead.glide(usize::MAX);
    }

    pub(super) fn finish_with(&mut self, scheduler: Scheduler) {
        let Some((recording, time)) = self.branching_time() else { return };
        let mut scenario = self.scenario.clone();
        self.playhead.jump(time);
        self.finishing = Job::start(&self.ctx, move |progress| {
            let recorder = Recorder::replay(recording.setup(), &schedule_until(&recording, time)).ok()?;
            let mut recorder = recorder.scheduled_by(scheduler, scenario.seed);
            while recorder.advance(EVENTS_BETWEEN_CHECKS).is_none() && !progress.is_cancelled() {}
            continue_with(
                &mut scenario,
                &recording,
                time,
                scheduler.label(),
                recorder.recording().schedule(usize::MAX),
            );
            Some(scenario)
        });
        self.finishing.collect(BLINK);
    }

    pub(super) fn take_finished_run(&mut self) {
        if let Some(finished) = self.finishing.take().flatten() {
            self.edit("finish the run", |scenario| *scenario = finished);
            self.playhead.play();
        }
    }

    pub(super) fn add_bookmark(&mut self) {
        let Some(recording) = self.session.recording().cloned() else { return };
        let time = self.time();
        self.edit("add a bookmark", |scenario| {
            // The scheduler's run may differ in a later release, so a bookmark pins its choices.
            if scenario.current.is_none() {
                scenario.add_branch("Bookmarked run", recording.schedule(recording.len()), Vec::new());
            }
            if let Some(branch) = scenario.branch_mut() {
                let place = branch.bookmarks.partition_point(|bookmark| bookmark.time <= time);
                branch.bookmarks.insert(place, Bookmark { time, name: format!("After event {time}") });
            }
        });
    }
}
