//! Turns a path of nameless steps into a schedule of named robots.
//!
//! It rests on one fact: robots cannot count, so a *copycat* that repeats each phase of another
//! robot, straight after it, changes no view.

use std::collections::{BTreeMap, VecDeque};
use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::local::{Amount, Local, Step, Transfer};
use super::report::{Counterexample, Towers};
use crate::Setup;
use crate::limits;
use crate::model::{Direction, Ring, Timing};
use crate::run::{Choice, Schedule};

/// A cycle may swap equal robots, so it is repeated until each is back in its own place.
const MOST_LAPS: usize = 1_000;
/// A cycle that needs fresh copycats in this many laps is taken to need them for ever.
const MOST_LAPS_WITH_COPYCATS: usize = 16;

#[derive(Clone)]
struct Actor {
    /// The index of the start's group that the robot comes from.
    group: usize,
    /// The steps that it takes part in.
    history: Vec<(usize, Transfer)>,
}

pub(crate) struct Cast {
    actors: Vec<Actor>,
    /// Who is in each local state, the longest waiting first. Taking turns makes a cycle fair to each.
    queues: BTreeMap<Local, VecDeque<usize>>,
    steps: usize,
    loop_start: Option<usize>,
}

impl Cast {
    /// Plays `stem` from `start`, and then `cycle` until it closes. Adds copycats where a step needs them.
    pub fn perform(start: &Setup, stem: &[Step], cycle: &[Step]) -> Option<Self> {
        Self::perform_from(
            start.groups().map(|(node, light, count)| (Local::idle(node, light), count)),
            stem,
            cycle,
        )
    }

    /// Like [`perform`](Self::perform), from groups of robots in any local states.
    pub fn perform_from(
        groups: impl Iterator<Item = (Local, usize)>,
        stem: &[Step],
        cycle: &[Step],
    ) -> Option<Self> {
        let mut cast = Self { actors: Vec::new(), queues: BTreeMap::new(), steps: 0, loop_start: None };
        for (group, (local, count)) in groups.enumerate() {
            let first = cast.actors.len();
            cast.actors.resize(first + count, Actor { group, history: Vec::new() });
            cast.queues.entry(local).or_default().extend(first..first + count);
        }
        stem.iter().try_for_each(|step| cast.play(step))?;
        if cycle.is_empty() {
            return Some(cast);
        }
        let (mut laps, mut laps_with_copycats) = (FxHashMap::default(), 0);
        while laps.len() < MOST_LAPS
            && laps_with_copycats < MOST_LAPS_WITH_COPYCATS
            && cast.steps < limits::EVENTS
        {
            // A hash will do, because the simulator checks that the loop closes.
            cast.loop_start = laps.insert(FxBuildHasher.hash_one(&cast.queues), cast.steps);
            if cast.loop_start.is_some() {
                return Some(cast);
            }
            let actors = cast.actors.len();
            cycle.iter().try_for_each(|step| cast.play(step))?;
            if cast.actors.len() > actors {
                laps_with_copycats += 1;
            }
        }
        None
    }

    fn play(&mut self, step: &Step) -> Option<()> {
        let mut leaving = Vec::new();
        for &transfer in step {
            let queue = self.queues.get_mut(&transfer.from)?;
            if transfer.amount == Amount::Part && queue.len() == 1 {
                queue.push_back(self.actors.len());
                self.actors.push(self.actors[queue[0]].clone());
            }
            let count = match transfer.amount {
                Amount::Exactly(count) => count as usize,
                Amount::All => queue.len(),
                Amount::Part => 1,
            };
            leaving.extend(queue.drain(..count).map(|actor| (actor, transfer)));
        }
        for (actor, transfer) in leaving {
            self.actors[actor].history.push((self.steps, transfer));
            self.queues.entry(transfer.to).or_default().push_back(actor);
        }
        self.queues.retain(|_, queue| !queue.is_empty());
        self.steps += 1;
        Some(())
    }

    /// The run on `setup`'s own towers, or on the lowest ones that it needs, if the simulator confirms it.
    pub fn counterexample(&self, setup: &Setup, towers: Towers) -> Option<Counterexample> {
        let setup = match towers {
            Towers::Given => setup.clone(),
            Towers::Any if self.actors.len() > limits::ROBOTS => return None,
            Towers::Any => {
                let groups: Vec<_> = setup.ring().groups().collect();
                let robots = self.actors.iter().map(|actor| (groups[actor.group].0, groups[actor.group].1));
                setup.with_towers(Ring::of_robots(setup.ring().nodes(), robots))
            }
        };
        Counterexample::replayed(&setup, &self.schedule(&setup)?)
    }

    /// The schedule for `setup`, whose spare robots become copycats. `None` if it has too few robots.
    pub fn schedule(&self, setup: &Setup) -> Option<Schedule> {
        let mut by_group = vec![Vec::new(); setup.groups().count()];
        self.actors.iter().for_each(|actor| by_group[actor.group].push(actor));
        let mut robots: Vec<&Actor> = Vec::new();
        for (mut actors, (_, _, count)) in by_group.into_iter().zip(setup.groups()) {
            let copied = *actors.last().filter(|_| actors.len() <= count)?;
            actors.resize(count, copied);
            robots.append(&mut actors);
        }
        self.appended(Schedule::default(), &robots, setup)
    }

    /// `schedule`, and then the steps of a cast that has one actor for each robot, in order.
    pub fn after(&self, schedule: Schedule, setup: &Setup) -> Option<Schedule> {
        self.appended(schedule, &self.actors.iter().collect::<Vec<_>>(), setup)
    }

    fn appended(&self, mut schedule: Schedule, robots: &[&Actor], setup: &Setup) -> Option<Schedule> {
        if robots.iter().map(|actor| actor.history.len()).sum::<usize>() > limits::EVENTS {
            return None;
        }
        let mut parts = vec![Vec::new(); self.steps];
        for (robot, actor) in robots.iter().enumerate() {
            actor.history.iter().for_each(|&(step, transfer)| parts[step].push((robot, transfer)));
        }

        for (index, step) in parts.into_iter().enumerate() {
            if self.loop_start == Some(index) {
                schedule.start_loop();
            }
            match setup.timing() {
                Timing::Async => {
                    step.into_iter().for_each(|(robot, transfer)| push_phases(&mut schedule, robot, transfer))
                }
                _ => schedule.push(
                    step.into_iter().map(|(robot, transfer)| Choice::new(robot, heading(transfer, setup))),
                ),
            }
        }
        Some(schedule)
    }
}

fn push_phases(schedule: &mut Schedule, robot: usize, Transfer { from, to, .. }: Transfer) {
    schedule.push([Choice::new(robot, to.direction().filter(|_| from.is_idle()))]);
    // The search skips a Compute that keeps the color, and the simulator does not.
    if from.is_idle() && to.target() == to.light() {
        schedule.push([Choice::new(robot, None)]);
    }
}

fn heading(transfer: Transfer, setup: &Setup) -> Option<Direction> {
    let leads_there =
        |way: &Direction| way.neighbor(transfer.from.node(), setup.ring().nodes()) == transfer.to.node();
    [Direction::Clockwise, Direction::Counterclockwise].into_iter().find(leads_there)
}
