//! The automatic adversaries. Each is fair, and none spends a step on a disabled robot.

use std::collections::VecDeque;

use super::event::Phase;
use super::schedule::{Choice, Crash};
use super::world::{Group, World};
use crate::checks::Symmetry;
use crate::model::{Direction, Motion, Timing};
use crate::random::Random;

/// A stale decision is held for at most this many events.
const PATIENCE: usize = 48;

/// Who picks the steps of a run.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Scheduler {
    /// Each robot in turn does a whole cycle.
    RoundRobin,
    /// Seeded random choices, and random crashes where the model has them.
    #[default]
    Random,
    /// Like `Random`, but under ASYNC it holds decisions back, so that their views go stale.
    Stale,
    /// The adversary of Theorem 21: it activates the robots of one node and color together with
    /// their images under the start's mirror or rotation, which keeps that symmetry. Under the sequential timing
    /// it is `RoundRobin`.
    Symmetric,
}

pub(super) struct Adversary {
    scheduler: Scheduler,
    random: Random,
    symmetry: Symmetry,
    /// The robots or groups whose turn is still to come in this pass, last first.
    turns: Vec<usize>,
    /// Robots whose cycle the current turn still has to finish.
    in_turn: VecDeque<usize>,
    ready: Vec<usize>,
    /// Robots held back, each with the time of its release.
    held: VecDeque<(usize, usize)>,
    previous: Option<usize>,
}

impl Adversary {
    pub fn new(scheduler: Scheduler, seed: u64, symmetry: Symmetry, world: &World) -> Self {
        let busy = || world.busy.members().iter().map(|&robot| robot as usize);
        Self {
            scheduler,
            random: Random::new(seed),
            symmetry,
            turns: Vec::new(),
            in_turn: busy().collect(),
            ready: busy().collect(),
            held: VecDeque::new(),
            previous: None,
        }
    }

    /// Fills `step` with the next step. Some robot must be able to act.
    pub fn choose(&mut self, world: &World, step: &mut Vec<Choice>) {
        step.clear();
        if world.model.timing == Timing::Async {
            let robot = self.next_robot(world);
            step.push(Choice::new(robot, self.direction(world, robot)));
        } else {
            let round = self.next_round(world);
            step.extend(round.into_iter().map(|robot| Choice::new(robot, self.direction(world, robot))));
        }
        if world.model.has_crashes() && matches!(self.scheduler, Scheduler::Random | Scheduler::Stale) {
            self.crash_some(world, step);
        }
    }

    /// A robot that acts crashes about once in as many cycles as there are robots, twice over.
    fn crash_some(&mut self, world: &World, step: &mut [Choice]) {
        let is_async = world.model.timing == Timing::Async;
        let odds = world.robots.len() * if is_async { 6 } else { 2 };
        let mut crashes = world.crashes;
        for choice in step {
            let robot = choice.robot();
            let here = world.robots[robot].node as usize;
            // The draws depend only on earlier steps, which keeps the run of each seed as it has always been.
            let is_drawn = world.model.allows_crash(world.crashes, here) && self.random.below(odds) == 0;
            if is_drawn && world.model.allows_crash(crashes, here) {
                crashes.add(here, 1);
                *choice = match !is_async && world.motion(robot) != Some(Motion::Stay) && self.random.coin() {
                    true => choice.crashing(Some(Crash::BeforeMove)),
                    false => Choice::new(robot, None).crashing(Some(Crash::AtOnce)),
                };
            }
        }
    }

    fn next_robot(&mut self, world: &World) -> usize {
        let busy = world.busy.members();
        match self.scheduler {
            Scheduler::Random => {
                self.pick(world, busy.len()).map_or_else(|looker| looker, |index| busy[index] as usize)
            }
            Scheduler::Stale => self.next_stale(world),
            Scheduler::RoundRobin | Scheduler::Symmetric => self.next_in_turn(world),
        }
    }

    fn next_round(&mut self, world: &World) -> Vec<usize> {
        let mut round = Vec::new();
        match (world.model.timing, self.scheduler) {
            (Timing::Fsync, _) => round.extend(world.enabled_robots()),
            (Timing::Sequential, Scheduler::Random | Scheduler::Stale) => {
                round.extend(self.pick(world, 0).err())
            }
            (_, Scheduler::Random | Scheduler::Stale) => {
                while round.is_empty() {
                    round.extend(world.enabled_robots().filter(|_| self.random.coin()));
                }
            }
            _ => round = self.next_turn(world),
        }
        round.sort_unstable();
        round
    }

    /// Picks evenly an index below `others`, or else the longest waiting robot of an enabled group.
    #[inline(always)]
    fn pick(&mut self, world: &World, others: usize) -> Result<usize, usize> {
        let groups = world.enabled.members();
        let index = self.random.below(others + groups.len());
        match index.checked_sub(others) {
            None => Ok(index),
            Some(group) => {
                Err(world.members(groups[group] as Group).next().expect("enabled groups have robots"))
            }
        }
    }

    fn next_stale(&mut self, world: &World) -> usize {
        if let Some(robot) = self.previous.filter(|&robot| world.busy.contains(robot)) {
            if self.random.below(3) == 0 {
                self.held.push_back((robot, world.time + PATIENCE));
            } else {
                self.ready.push(robot);
            }
        }
        let nobody_else = self.ready.is_empty() && world.enabled.members().is_empty();
        let robot = match self.held.pop_front_if(|&mut (_, release)| nobody_else || release <= world.time) {
            Some((robot, _)) => robot,
            None => self
                .pick(world, self.ready.len())
                .map_or_else(|looker| looker, |index| self.ready.swap_remove(index)),
        };
        self.previous = Some(robot);
        robot
    }

    /// Under ASYNC a turn is spelt out: all Look, then all Compute, then all Move.
    fn next_in_turn(&mut self, world: &World) -> usize {
        self.in_turn.extend(self.previous.filter(|&robot| world.robots[robot].next != Phase::Look));
        if self.in_turn.is_empty() {
            self.in_turn = self.next_turn(world).into();
        }
        self.previous = self.in_turn.pop_front();
        self.previous.expect("a turn has robots")
    }

    fn next_turn(&mut self, world: &World) -> Vec<usize> {
        let by_group = self.scheduler == Scheduler::Symmetric && world.model.keeps_symmetry();
        loop {
            match self.turns.pop() {
                Some(group) if by_group && world.enabled.contains(group) => {
                    return self.with_images(world, group);
                }
                Some(robot) if !by_group && world.can_act(robot) => return vec![robot],
                Some(_) => continue,
                None if by_group => {
                    self.turns.extend(world.enabled.members().iter().map(|&group| group as Group))
                }
                None => self.turns.extend(world.enabled_robots()),
            }
            self.turns.sort_unstable_by(|a, b| b.cmp(a));
        }
    }

    fn with_images(&self, world: &World, group: Group) -> Vec<usize> {
        let (node, light) = world.place_of(group);
        let mut nodes: Vec<usize> = match self.symmetry.kept_period() {
            Some(period) => (node % period..world.field.nodes()).step_by(period).collect(),
            None => [node].into_iter().chain(self.symmetry.axis.map(|axis| axis.mirror(node))).collect(),
        };
        nodes.dedup();
        let groups = nodes.into_iter().map(|node| world.group(node, light));
        groups.filter(|&group| world.enabled.contains(group)).flat_map(|group| world.members(group)).collect()
    }

    fn direction(&mut self, world: &World, robot: usize) -> Option<Direction> {
        if world.motion(robot) != Some(Motion::Either) {
            return None;
        }
        let clockwise = match self.scheduler {
            Scheduler::RoundRobin => true,
            Scheduler::Random | Scheduler::Stale => self.random.coin(),
            Scheduler::Symmetric => {
                let axis = if self.symmetry.kept_period().is_some() { None } else { self.symmetry.axis };
                axis.is_none_or(|axis| axis.is_on_first_side(world.robots[robot].node as usize))
            }
        };
        Some(if clockwise { Direction::Clockwise } else { Direction::Counterclockwise })
    }
}
