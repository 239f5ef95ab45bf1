//! Makes a recording, and notices when the run has ended or loops.

use super::event::{PackedEvent, RobotState};
use super::recording::{Outcome, Recording};
use super::schedule::{Choice, Crash, Schedule, ScheduleError};
use super::scheduler::{Adversary, Scheduler};
use super::stable_gathering::StableGathering;
use super::world::World;
use crate::Setup;
use crate::checks::Checks;
use crate::limits::{self, LimitError};
use crate::model::{Crashes, Goal, Motion, Timing};

/// Runs a setup and records it: first along a schedule, if there is one, and then by a scheduler.
pub struct Recorder {
    world: World,
    recording: Recording,
    max_events: usize,
    scheduler: (Scheduler, u64),
    adversary: Option<Adversary>,
    stable_gathering: StableGathering,
    /// An earlier state to compare with. It moves up at doubling distances, as in Brent's cycle search.
    anchor: Anchor,
    events: Vec<PackedEvent>,
}

struct Anchor {
    time: usize,
    moves: usize,
    fingerprint: u64,
    robots: Vec<RobotState>,
}

impl Anchor {
    fn at(world: &World, recording: &Recording) -> Self {
        Self {
            time: world.time,
            moves: recording.moves(),
            fingerprint: world.fingerprint,
            robots: world.robots.clone(),
        }
    }
}

impl Recorder {
    /// A run at its start, with the random scheduler, seed 0 and the largest limit of events.
    pub fn new(setup: &Setup) -> Self {
        let world = World::new(setup);
        let recording = Recording::new(setup);
        let mut recorder = Self {
            anchor: Anchor::at(&world, &recording),
            world,
            recording,
            max_events: limits::EVENTS,
            scheduler: (Scheduler::Random, 0),
            adversary: None,
            stable_gathering: StableGathering::default(),
            events: Vec::new(),
        };
        recorder.recording.outcome = recorder.ending();
        recorder
    }

    /// A run that has followed `schedule`. If the schedule has a loop, that must close and be fair.
    pub fn replay(setup: &Setup, schedule: &Schedule) -> Result<Self, ScheduleError> {
        let mut recorder = Self::new(setup);
        for (index, step) in schedule.steps().enumerate() {
            if schedule.loop_start() == Some(index) {
                recorder.anchor = Anchor::at(&recorder.world, &recorder.recording);
            }
            recorder.check(step).map_err(|reason| ScheduleError { step: index, reason })?;
            recorder.record(step);
        }
        recorder.recording.outcome = match schedule.loop_start() {
            None => recorder.ending(),
            Some(step) => match recorder.closed_loop() {
                Some(outcome) if step < schedule.steps().count() => Some(outcome),
                _ => {
                    let reason =
                        "the loop that starts here is unfair, or does not come back to its first state";
                    return Err(ScheduleError { step, reason: reason.into() });
                }
            },
        };
        recorder.anchor = Anchor::at(&recorder.world, &recorder.recording);
        Ok(recorder)
    }

    /// Sets who picks the coming steps.
    pub fn scheduled_by(mut self, scheduler: Scheduler, seed: u64) -> Self {
        self.scheduler = (scheduler, seed);
        self.adversary = None;
        self
    }

    /// Ends the run before it has more than `events` events. [`limits::EVENTS`] always applies.
    pub fn limited_to(mut self, events: usize) -> Self {
        self.max_events = events.min(limits::EVENTS);
        self
    }

    /// The run so far.
    pub fn recording(&self) -> &Recording {
        &self.recording
    }

    /// Lets the scheduler add about `events` events. Returns the outcome once there is one.
    pub fn advance(&mut self, events: usize) -> Option<Outcome> {
        let mut adversary = self.adversary.take().unwrap_or_else(|| self.new_adversary());
        let until = self.world.time.saturating_add(events);
        let mut step = Vec::new();
        while self.recording.outcome.is_none() && self.world.time < until {
            adversary.choose(&self.world, &mut step);
            if self.world.time + self.world.events_in(&step) > self.max_events {
                self.recording.outcome = Some(Outcome::Limit);
                break;
            }
            self.record(&step);
            let may_be_back = self.world.fingerprint == self.anchor.fingerprint;
            self.recording.outcome = self.ending().or_else(|| may_be_back.then(|| self.closed_loop())?);
            if self.world.time >= 2 * self.anchor.time {
                self.anchor = Anchor::at(&self.world, &self.recording);
            }
        }
        self.adversary = Some(adversary);
        self.recording.outcome
    }

    /// Lets the scheduler go on to the end.
    pub fn finish(mut self) -> Recording {
        self.advance(usize::MAX);
        self.recording
    }

    fn new_adversary(&self) -> Adversary {
        let (scheduler, seed) = self.scheduler;
        let now = self.recording.moment(self.world.time).ring();
        Adversary::new(
            scheduler,
            seed,
            Checks::in_model(&now, self.phi(), self.world.model).symmetry,
            &self.world,
        )
    }

    fn phi(&self) -> usize {
        self.recording.setup().algorithm().phi()
    }

    #[inline(always)]
    fn record(&mut self, step: &[Choice]) {
        self.world.step(step, &mut self.recording.seen, &mut self.events);
        self.events.iter().for_each(|&event| self.recording.push(event, &self.world.robots));
        self.events.clear();
    }

    #[inline]
    fn ending(&mut self) -> Option<Outcome> {
        let phi = self.phi();
        if self.world.is_quiet() {
            let world = &self.world;
            Some(match world.model.goal {
                Goal::Gather if world.is_on_one_node() => Outcome::Gathered,
                Goal::Explore if world.has_visited_all_since(0) => Outcome::Explored,
                Goal::Patrol if world.has_visited_all_since(world.time) => {
                    Outcome::Patrolling { loop_start: world.time }
                }
                _ => Outcome::Stuck,
            })
        } else {
            // With nobody enabled, the last Computes are about to end the run anyway.
            let blinks = self.world.model.goal == Goal::Gather && !self.world.enabled.members().is_empty();
            (blinks && self.stable_gathering.holds(&mut self.world, phi)).then_some(Outcome::Gathered)
        }
    }

    /// The outcome of repeating the run from the anchor for ever, if that is a fair loop.
    fn closed_loop(&self) -> Option<Outcome> {
        let world = &self.world;
        let anchor = &self.anchor;
        let is_back = |robot: usize| {
            world.robots[robot].essence() == anchor.robots[robot].essence()
                && world.was_served_since(robot, anchor.time)
        };
        if world.time == anchor.time || !(0..world.robots.len()).all(is_back) {
            return None;
        }
        Some(match world.model.goal {
            Goal::Gather if world.is_on_one_node() && self.recording.moves() == anchor.moves => {
                Outcome::Gathered
            }
            Goal::Patrol if world.has_visited_all_since(anchor.time) => {
                Outcome::Patrolling { loop_start: anchor.time }
            }
            _ => Outcome::Livelock { loop_start: anchor.time },
        })
    }

    fn check_crash(&self, robot: usize, crash: Crash, so_far: Crashes) -> Result<(), String> {
        let world = &self.world;
        let is_allowed = world.model.allows_crash(so_far, world.robots[robot].node as usize);
        let has_move = world.model.timing != Timing::Async
            && world.motion(robot).is_some_and(|motion| motion != Motion::Stay);
        Err(match crash {
            _ if !world.model.has_crashes() => "this model has no crashes".into(),
            _ if world.robots[robot].has_crashed() => format!("robot {robot} has crashed already"),
            _ if !is_allowed && world.model.max_crashes > 0 => {
                format!("this model has no more crashes than {}", world.model.max_crashes)
            }
            _ if !is_allowed => "all crashes must be on one node".into(),
            Crash::BeforeMove if !has_move => format!("robot {robot} has no move in a round to crash before"),
            _ => return Ok(()),
        })
    }

    fn check(&self, step: &[Choice]) -> Result<(), String> {
        let world = &self.world;
        let mut crashes = world.crashes;
        for choice in step {
            let robot = choice.robot();
            if robot >= world.robots.len() {
                return Err(format!("there is no robot {robot}; the last is {}", world.robots.len() - 1));
            }
            if let Some(crash) = choice.crash() {
                self.check_crash(robot, crash, crashes)?;
                crashes.add(world.robots[robot].node as usize, 1);
                continue;
            }
            match (world.can_act(robot), world.motion(robot), choice.direction()) {
                _ if world.robots[robot].has_crashed() => return Err(format!("robot {robot} has crashed")),
                (false, ..) => return Err(format!("robot {robot} is disabled")),
                (_, Some(Motion::Either), None) => return Err(format!("robot {robot} needs a direction")),
                (_, Some(Motion::Either), _) | (_, _, None) => {}
                (_, Some(Motion::Toward(fixed)), Some(picked)) if fixed == picked => {}
                _ => return Err(format!("robot {robot} cannot be given that direction")),
            }
        }
        if step.len() > 1 {
            let mut robots: Vec<usize> = step.iter().map(|choice| choice.robot()).collect();
            robots.sort_unstable();
            if let Some(pair) = robots.windows(2).find(|pair| pair[0] == pair[1]) {
                return Err(format!("robot {} is named twice", pair[0]));
            }
        }
        let only_crashes = || step.iter().all(|choice| choice.crash() == Some(Crash::AtOnce));
        match world.model.timing {
            Timing::Async if step.len() > 1 => Err("under ASYNC a step is one robot".into()),
            Timing::Sequential if step.len() > 1 => {
                Err("under the sequential timing a step is one robot".into())
            }
            Timing::Fsync
                if !only_crashes()
                    && step.iter().filter(|choice| world.can_act(choice.robot())).count()
                        != world.enabled_robots().count() =>
            {
                Err("under FSYNC a round has every robot that is not disabled".into())
            }
            _ => {
                LimitError::check("events", (world.time + world.events_in(step)) as u128, 0..=limits::EVENTS)
                    .map_err(|limit| limit.to_string())
            }
        }
    }
}
