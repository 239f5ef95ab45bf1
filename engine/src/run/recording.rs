//! The events of a run, with snapshots so that it can be entered anywhere.

use std::ops::Range;
use std::sync::Arc;

use super::event::{Event, PackedEvent, Phase, RobotState};
use super::moment::Moment;
use super::schedule::{Choice, Crash, Schedule};
use super::visits::Visits;
use super::world::starting_robots;
use crate::Setup;
use crate::model::{CountedView, Goal, Motion, Timing, View};
use crate::rules::ViewTable;

/// How a run ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Outcome {
    /// All robots are on one node, and none moves again.
    Gathered,
    /// No robot can act, and the goal is not met.
    Stuck,
    /// The run came back to an earlier state by a fair loop that misses the goal.
    Livelock {
        /// The time of that earlier state.
        loop_start: usize,
    },
    /// The run reached its limit of events. It has not failed.
    Limit,
    /// Every node has been visited, and no robot can act.
    Explored,
    /// The run came back to an earlier state by a fair loop in which every node is visited.
    Patrolling {
        /// The time of that earlier state.
        loop_start: usize,
    },
}

impl Outcome {
    /// The name that the command line prints.
    pub fn name(self) -> &'static str {
        match self {
            Self::Gathered => "gathered",
            Self::Stuck => "stuck",
            Self::Livelock { .. } => "livelock",
            Self::Limit => "limit",
            Self::Explored => "explored",
            Self::Patrolling { .. } => "patrolling",
        }
    }

    /// Whether the run has met its goal.
    pub fn is_success(self) -> bool {
        matches!(self, Self::Gathered | Self::Explored | Self::Patrolling { .. })
    }

    /// The time from which the run repeats for ever, if it does.
    pub fn loop_start(self) -> Option<usize> {
        match self {
            Self::Livelock { loop_start } | Self::Patrolling { loop_start } => Some(loop_start),
            _ => None,
        }
    }
}

/// A checkpoint and the events that follow it.
#[derive(Debug, Clone)]
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Chunk {
    start: Vec<RobotState>,
    visits: Option<Visits>,
    events: Vec<PackedEvent>,
}

/// Every event of a run. A *time* is the number of events that have happened.
///
/// Clones share all but the latest events, so a run can be watched while it is recorded.
#[derive(Debug, Clone)]
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
pub struct Recording {
    setup: Setup,
    pub(super) full: Vec<Arc<Chunk>>,
    open: Chunk,
    /// A chunk holds 2 to the power of this many events.
    pub(super) chunk_bits: u32,
    moves: usize,
    last_move_ends: usize,
    pub(super) seen: ViewTable,
    pub(super) outcome: Option<Outcome>,
}

impl Recording {
    pub(super) fn new(setup: &Setup) -> Self {
        let start = starting_robots(setup);
        let visits = Visits::of(setup);
        let size = start.len() + visits.as_ref().map_or(0, |_| setup.ring().nodes());
        // Four events or more for each robot keep the checkpoints to 4 bytes an event.
        let chunk_bits = (4 * size).max(1024).next_power_of_two().ilog2();
        Self {
            setup: setup.clone(),
            full: Vec::new(),
            open: Chunk { start, visits, events: Vec::new() },
            chunk_bits,
            moves: 0,
            last_move_ends: 0,
            seen: ViewTable::new(setup.algorithm()),
            outcome: None,
        }
    }

    /// `latest` are the robots at the end of the step that `event` belongs to.
    #[inline(always)]
    pub(super) fn push(&mut self, event: PackedEvent, latest: &[RobotState]) {
        self.open.events.push(event);
        if event.phase() == Some(Phase::Move) {
            self.moves += 1;
            self.last_move_ends = self.len();
        }
        if self.open.events.len() == 1 << self.chunk_bits {
            self.close_chunk(event.ends_step().then_some(latest));
        }
    }

    #[cold]
    fn close_chunk(&mut self, robots: Option<&[RobotState]>) {
        let (start, visits) = match robots {
            Some(robots) if self.open.visits.is_none() => (robots.to_vec(), None),
            _ => self.state_at(self.full.len(), self.open.events.len()),
        };
        let next = Chunk { start, visits, events: Vec::with_capacity(1 << self.chunk_bits) };
        self.full.push(Arc::new(std::mem::replace(&mut self.open, next)));
    }

    /// What was run.
    pub fn setup(&self) -> &Setup {
        &self.setup
    }

    /// The number of events.
    pub fn len(&self) -> usize {
        (self.full.len() << self.chunk_bits) + self.open.events.len()
    }

    /// Whether there is no event.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The number of Move events.
    pub fn moves(&self) -> usize {
        self.moves
    }

    /// How the run ended, or `None` if it can go on.
    pub fn outcome(&self) -> Option<Outcome> {
        self.outcome
    }

    /// The time from which the robots are gathered for good.
    pub fn gathered_at(&self) -> Option<usize> {
        (self.outcome == Some(Outcome::Gathered)).then_some(self.last_move_ends)
    }

    /// The event that leads from time `index` to time `index + 1`.
    pub fn event(&self, index: usize) -> Option<Event> {
        (index < self.len()).then(|| self.packed(index).unpack(&self.seen))
    }

    /// The events at the indices in `range`, as far as they exist.
    pub fn events(
        &self,
        range: Range<usize>,
    ) -> impl DoubleEndedIterator<Item = Event> + ExactSizeIterator + '_ {
        (range.start..range.end.min(self.len())).map(|index| self.packed(index).unpack(&self.seen))
    }

    /// The robots at `time`, or at the end if that is earlier.
    pub fn moment(&self, time: usize) -> Moment {
        let time = time.min(self.len());
        let (robots, visits) = self.state_at(time >> self.chunk_bits, time & ((1 << self.chunk_bits) - 1));
        Moment::new(&self.setup, time, &robots, visits, &self.seen)
    }

    /// The latest time, no later than `time`, that does not lie within a synchronous round.
    pub fn step_boundary(&self, time: usize) -> usize {
        (0..time.min(self.len()))
            .rev()
            .find(|&index| self.packed(index).ends_step())
            .map_or(0, |index| index + 1)
    }

    /// The choices that give this run up to the [step boundary](Self::step_boundary) of `time`.
    pub fn schedule(&self, time: usize) -> Schedule {
        let mut schedule = Schedule::default();
        let mut step = Vec::new();
        let whole = time >= self.len();
        for index in 0..time.min(self.len()) {
            if whole && self.outcome.and_then(Outcome::loop_start) == Some(index) {
                schedule.start_loop();
            }
            let event = self.packed(index);
            self.add_choice(event, &mut step);
            if event.ends_step() {
                schedule.push(step.drain(..));
            }
        }
        schedule
    }

    /// Adds to `step` the choice that caused `event`. Within a round only the Looks and the crashes are chosen.
    pub(super) fn add_choice(&self, event: PackedEvent, step: &mut Vec<Choice>) {
        let is_async = self.setup.timing() == Timing::Async;
        let plain = Choice::new(event.robot(), None);
        match event.phase() {
            Some(Phase::Look) => {
                let is_free = self.seen.acted_on(event.view()).motion == Motion::Either;
                step.push(Choice::new(event.robot(), if is_free { event.direction() } else { None }))
            }
            Some(_) => step.extend(is_async.then_some(plain)),
            None if is_async || event.direction().is_none() => step.push(plain.crashing(Some(Crash::AtOnce))),
            None => {
                let own = step.iter_mut().filter(|choice| choice.robot() == event.robot());
                own.for_each(|choice| *choice = choice.crashing(Some(Crash::BeforeMove)))
            }
        }
    }

    fn chunk(&self, index: usize) -> &Chunk {
        self.full.get(index).map_or(&self.open, |chunk| chunk)
    }

    pub(super) fn packed(&self, index: usize) -> PackedEvent {
        self.chunk(index >> self.chunk_bits).events[index & ((1 << self.chunk_bits) - 1)]
    }

    fn state_at(&self, chunk: usize, events: usize) -> (Vec<RobotState>, Option<Visits>) {
        let mut robots = self.chunk(chunk).start.clone();
        let mut visits = self.chunk(chunk).visits.clone();
        let nodes = self.setup.ring().nodes();
        for (time, event) in (chunk << self.chunk_bits..).zip(&self.chunk(chunk).events[..events]) {
            let before = robots[event.robot()];
            let robot = &mut robots[event.robot()];
            match event.phase() {
                Some(Phase::Look) => {
                    robot.look(event.view(), self.seen.acted_on(event.view()).light, event.direction(), time)
                }
                Some(Phase::Compute) => robot.compute(),
                Some(Phase::Move) => robot.hop(nodes),
                None => robot.crash(),
            }
            if let Some(visits) = &mut visits {
                visits.follow(&before, robot, time + 1);
            }
        }
        (robots, visits)
    }

    /// What the robot saw at the Look that the event at `index` belongs to. A crash belongs to none.
    pub fn view(&self, index: usize) -> Option<View> {
        self.counted_view(index).map(|view| view.colors())
    }

    /// Like [`view`](Self::view). Unless the rules count, each color stands for one robot.
    pub fn counted_view(&self, index: usize) -> Option<CountedView> {
        let event = (index < self.len()).then(|| self.packed(index)).filter(|event| !event.is_crash())?;
        Some(self.setup.algorithm().counted_view_of(self.seen.sight(event.view()), self.open.start.len()))
    }

    /// The nodes that keep a run which has failed from its goal of visiting them.
    pub fn missed_nodes(&self) -> Vec<usize> {
        let since = match (self.outcome, self.setup.model().goal) {
            (Some(Outcome::Stuck | Outcome::Livelock { .. }), Goal::Explore) => 0,
            (Some(Outcome::Stuck), Goal::Patrol) => self.len(),
            (Some(Outcome::Livelock { loop_start }), Goal::Patrol) => loop_start,
            _ => return Vec::new(),
        };
        let end = self.moment(self.len());
        (0..end.last_visits().len()).filter(|&node| end.last_visits()[node] < Some(since)).collect()
    }
}
