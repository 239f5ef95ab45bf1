//! The user as the adversary: steps by hand, branches and bookmarks.

use engine::model::{Direction, Motion, Timing};
use engine::run::{Choice, Crash, Phase, Recording, Robot, Scheduler};

use super::{Playback, challenge};
use crate::scenario::{ATTEMPT, Keyword, Scenario};
use crate::window::job::{Job, frame_deadline};
use crate::window::tasks::extension::{Addition, Extend};
use crate::window::tasks::forks::BY_HAND;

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

impl Playback {
    /// Whether a step can be added at the cursor. Choices made under the last good rules would be
    /// saved beside a text that they do not fit.
    pub fn can_branch(&self) -> bool {
        self.session.rule_error.is_none()
            && self.now.as_ref().is_some_and(|now| now.moment.robots().iter().any(Robot::can_act))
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
        let Some(own) = robots.get(robot).filter(|own| !own.has_crashed) else { return false };
        if scenario.max_crashes > 0 {
            crashed.count() < scenario.max_crashes
        } else {
            scenario.crashes && crashed.all(|other| other.node == own.node)
        }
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
        self.inspect(robot);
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
        let name = match (&self.challenge, &scenario.exercise) {
            (Some(_), Some(_)) => ATTEMPT,
            (Some(_), None) => challenge::NAME,
            (None, _) => BY_HAND,
        };
        self.extend(scenario, time, Addition::Step { choices: step, branch: name.into() });
        Ok(())
    }

    pub(super) fn finish_with(&mut self, scheduler: Scheduler, scenario: &Scenario) {
        let Some((_, time)) = self.branching_time() else { return };
        // A second press finds the first one's branch playing.
        if self.playhead.is_playing
            && scenario.branch().is_some_and(|branch| branch.name.starts_with(scheduler.label()))
        {
            return;
        }
        self.playhead.jump(time);
        self.extend(scenario, time, Addition::RestBy(scheduler));
    }

    pub(super) fn extend(&mut self, scenario: &Scenario, time: usize, addition: Addition) {
        let Some(run) = self.session.run.latest() else { return };
        self.extending =
            Job::start(&self.ctx, Extend { scenario: scenario.clone(), run: run.shared(), time, addition });
        self.extending.collect(frame_deadline(&self.ctx));
    }

    /// Moves the cursor, once `addition` is on the timeline.
    pub fn go_on(&mut self, addition: &Addition) {
        match addition {
            Addition::Step { .. } => self.playhead.glide(usize::MAX),
            Addition::RestBy(_) => self.playhead.play(),
            Addition::Bookmark => {}
        }
    }
}
