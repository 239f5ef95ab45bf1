//! Concretizes an abstract counterexample: turns steps of anonymous robots into a schedule of numbered ones.
//!
//! An abstract step may split a tower that has only one robot. That robot then gets a *copycat*, which is added
//! to the start and repeats each of its earlier phases straight after it. Robots cannot count, so a copycat
//! changes no view, and the run so far stays valid. The simulator replays the result in any case.

use std::collections::{BTreeMap, VecDeque};
use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::local::{Amount, Local, LocalStep, NamedSteps, Step, Trace};
use super::{Budget, Counterexample, Towers, Undecided};
use crate::Setup;
use crate::limits;
use crate::model::{Direction, Reduction, Ring, Timing};
use crate::run::{Choice, Crash, Schedule};

/// A cycle may swap equal robots, so it is repeated until each is back in its own place.
const MOST_LAPS: usize = 1_000;
/// A cycle that needs fresh copycats in this many laps is taken to need them for ever.
const MOST_LAPS_WITH_COPYCATS: usize = 16;
/// For the concrete run, the schedule, its replay, and the schedule that the replay gives.
const BYTES_PER_EVENT: usize = 40;

/// Whether a run of `events` events can be made and replayed.
pub(super) fn check_length(events: usize, budget: &Budget) -> Result<(), Undecided> {
    if events > limits::EVENTS { Err(Undecided::EventLimit) } else { budget.check(events * BYTES_PER_EVENT) }
}

#[derive(Clone)]
struct NamedRobot {
    /// The index of the start's group that the robot comes from.
    group: usize,
    /// The indices of the local steps that it takes part in.
    history: Vec<u32>,
}

pub(crate) struct ConcreteRun<'a> {
    budget: &'a Budget,
    named_robots: Vec<NamedRobot>,
    /// Who is in each local state, the longest waiting first. Taking turns makes a cycle fair to each.
    queues: BTreeMap<Local, VecDeque<usize>>,
    /// Each local step so far, with the number of its step.
    local_steps: Vec<(usize, LocalStep)>,
    steps: usize,
    /// The length of all histories.
    history_length: usize,
    loop_start: Option<usize>,
}

impl<'a> ConcreteRun<'a> {
    /// Follows `trace` from `start`, and repeats its cycle until each robot is back in its own place.
    /// Adds copycats where a step needs them.
    pub fn of_trace(start: &Setup, trace: &Trace, budget: &'a Budget) -> Result<Self, Undecided> {
        Self::of_trace_from(
            start.groups().map(|(node, light, count)| (Local::idle(node, light), count)),
            trace,
            budget,
        )
    }

    /// Like [`of_trace`](Self::of_trace), from groups of robots in any local states.
    pub fn of_trace_from(
        groups: impl Iterator<Item = (Local, usize)>,
        trace: &Trace,
        budget: &'a Budget,
    ) -> Result<Self, Undecided> {
        let local_steps = trace.stem.iter().chain(&trace.cycle).flatten();
        check_length(local_steps.map(|local_step| local_step.robots() as usize).sum(), budget)?;
        let mut run = Self {
            budget,
            named_robots: Vec::new(),
            queues: BTreeMap::new(),
            local_steps: Vec::new(),
            steps: 0,
            history_length: 0,
            loop_start: None,
        };
        for (group, (local, count)) in groups.enumerate() {
            let first = run.named_robots.len();
            run.named_robots.resize(first + count, NamedRobot { group, history: Vec::new() });
            run.queues.entry(local).or_default().extend(first..first + count);
        }
        trace.stem.iter().try_for_each(|step| run.take_step(step))?;
        if trace.cycle.is_empty() {
            return Ok(run);
        }
        let mut laps = FxHashMap::default();
        let mut laps_with_copycats = 0;
        while laps.len() < MOST_LAPS && laps_with_copycats < MOST_LAPS_WITH_COPYCATS {
            // A hash will do, because the simulator checks that the loop closes.
            run.loop_start = laps.insert(FxBuildHasher.hash_one(&run.queues), run.steps);
            if run.loop_start.is_some() {
                return Ok(run);
            }
            let named_robots = run.named_robots.len();
            trace.cycle.iter().try_for_each(|step| run.take_step(step))?;
            if run.named_robots.len() > named_robots {
                laps_with_copycats += 1;
            }
        }
        Err(Undecided::Unconfirmed)
    }

    fn take_step(&mut self, step: &Step) -> Result<(), Undecided> {
        let mut leaving = Vec::new();
        for &local_step in step {
            let queue = self.queues.get_mut(&local_step.from).ok_or(Undecided::Unconfirmed)?;
            if local_step.amount == Amount::Part && queue.len() == 1 {
                queue.push_back(self.named_robots.len());
                self.history_length += self.named_robots[queue[0]].history.len();
                self.named_robots.push(self.named_robots[queue[0]].clone());
            }
            let count =
                if local_step.amount == Amount::All { queue.len() } else { local_step.robots() as usize };
            leaving.push((local_step, queue.drain(..count).collect::<Vec<_>>()));
            if queue.is_empty() {
                self.queues.remove(&local_step.from);
            }
        }
        for (local_step, named_robots) in &leaving {
            self.queues.entry(local_step.to).or_default().extend(named_robots);
        }
        self.record(leaving)
    }

    fn record(&mut self, step: Vec<(LocalStep, Vec<usize>)>) -> Result<(), Undecided> {
        for (local_step, named_robots) in step {
            named_robots
                .iter()
                .for_each(|&named| self.named_robots[named].history.push(self.local_steps.len() as u32));
            self.history_length += named_robots.len();
            self.local_steps.push((self.steps, local_step));
        }
        self.steps += 1;
        check_length(self.history_length, self.budget)
    }

    /// Takes `steps`, in which robots have the numbers that they have in `start`.
    pub fn of_named_steps(start: &Setup, steps: NamedSteps, budget: &'a Budget) -> Result<Self, Undecided> {
        let mut run = Self::of_trace(start, &Trace::default(), budget)?;
        for step in steps {
            run.record(step.into_iter().map(|(robot, local_step)| (local_step, vec![robot])).collect())?;
        }
        Ok(run)
    }

    /// Ends with a loop in which robots are named by their rank, in the order of their local states.
    pub fn with_loop(mut self, steps: &[Vec<(usize, LocalStep)>]) -> Result<Self, Undecided> {
        let named_robots: Vec<usize> = self.queues.values().flatten().copied().collect();
        self.loop_start = Some(self.steps);
        for step in steps {
            self.record(
                step.iter().map(|&(rank, local_step)| (local_step, vec![named_robots[rank]])).collect(),
            )?;
        }
        Ok(self)
    }

    /// The run on `setup`'s own towers, or on the lowest ones that it needs, if the simulator confirms it.
    pub fn counterexample(&self, setup: &Setup, towers: Towers) -> Result<Counterexample, Undecided> {
        let setup = match towers {
            Towers::Given => setup.clone(),
            Towers::Any if self.named_robots.len() > limits::ROBOTS => return Err(Undecided::Unconfirmed),
            Towers::Any => {
                let groups: Vec<_> = setup.ring().groups().collect();
                let robots =
                    self.named_robots.iter().map(|named| (groups[named.group].0, groups[named.group].1));
                setup.with_towers(Ring::of_robots(setup.ring().nodes(), robots))
            }
        };
        Counterexample::replayed(&setup, &self.schedule(&setup)?).ok_or(Undecided::Unconfirmed)
    }

    /// The schedule for `setup`, whose spare robots become copycats. It must have enough robots.
    pub fn schedule(&self, setup: &Setup) -> Result<Schedule, Undecided> {
        let mut by_group = vec![Vec::new(); setup.groups().count()];
        self.named_robots.iter().for_each(|named| by_group[named.group].push(named));
        let mut robots = Vec::new();
        let may_copy = setup.model().allows(Reduction::Copycats);
        for (mut named_robots, (_, _, count)) in by_group.into_iter().zip(setup.groups()) {
            let fits = named_robots.len() == count || (may_copy && named_robots.len() < count);
            if !fits {
                return Err(Undecided::Unconfirmed);
            }
            let copied = *named_robots.last().ok_or(Undecided::Unconfirmed)?;
            named_robots.resize(count, copied);
            robots.append(&mut named_robots);
        }
        self.appended(Schedule::default(), &robots, setup)
    }

    /// `schedule`, and then the steps of a concrete run that has the same robots, in the same order.
    pub fn after(&self, schedule: Schedule, setup: &Setup) -> Result<Schedule, Undecided> {
        self.appended(schedule, &self.named_robots.iter().collect::<Vec<_>>(), setup)
    }

    fn appended(
        &self,
        mut schedule: Schedule,
        robots: &[&NamedRobot],
        setup: &Setup,
    ) -> Result<Schedule, Undecided> {
        let events_of = |named: &NamedRobot| -> usize {
            named
                .history
                .iter()
                .map(|&index| self.local_steps[index as usize].1.events(setup.timing()) as usize)
                .sum()
        };
        let copies = robots.chunk_by(|a, b| std::ptr::eq(*a, *b));
        check_length(copies.map(|same| same.len() * events_of(same[0])).sum(), self.budget)?;
        let mut takers = vec![Vec::new(); self.local_steps.len()];
        for (robot, named) in (0u32..).zip(robots) {
            named.history.iter().for_each(|&index| takers[index as usize].push(robot));
        }
        let mut takers = takers.into_iter();
        for step in self.local_steps.chunk_by(|a, b| a.0 == b.0) {
            if self.loop_start == Some(step[0].0) {
                schedule.start_loop();
            }
            let history_length = step.iter().zip(&mut takers).flat_map(|(&(_, local_step), robots)| {
                robots.into_iter().map(move |robot| (robot as usize, local_step))
            });
            match setup.timing() {
                Timing::Async => push_phases(&mut schedule, &Vec::from_iter(history_length), setup),
                _ => {
                    let mut round: Vec<Choice> = history_length
                        .map(|(robot, local_step)| {
                            Choice::new(robot, heading(local_step, setup)).crashing(crash(local_step))
                        })
                        .collect();
                    round.sort_unstable_by_key(|choice| choice.robot());
                    schedule.push(round)
                }
            }
        }
        Ok(schedule)
    }
}

/// Robots that take the same local step all look before any of them acts, or a copycat would see another view.
fn push_phases(schedule: &mut Schedule, step: &[(usize, LocalStep)], setup: &Setup) {
    for takers in step.chunk_by(|a, b| a.1 == b.1) {
        let local_step = takers[0].1;
        let direction = local_step.to.direction().or(heading(local_step, setup));
        for &(robot, _) in takers {
            let direction = direction.filter(|_| local_step.from.is_idle());
            schedule.push([Choice::new(robot, direction).crashing(crash(local_step))]);
        }
        for &(robot, _) in takers {
            for _ in 1..local_step.events(Timing::Async) {
                schedule.push([Choice::new(robot, None)]);
            }
        }
    }
}

fn crash(LocalStep { from, to, .. }: LocalStep) -> Option<Crash> {
    to.has_crashed().then_some(if to.light() == from.light() { Crash::AtOnce } else { Crash::BeforeMove })
}

fn heading(local_step: LocalStep, setup: &Setup) -> Option<Direction> {
    let leads_there =
        |way: &Direction| way.neighbor(local_step.from.node(), setup.ring().nodes()) == local_step.to.node();
    [Direction::Clockwise, Direction::Counterclockwise].into_iter().find(leads_there)
}
