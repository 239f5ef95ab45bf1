//! The simulator. It keeps track of who can act, so that an event's cost depends on φ alone.

use super::event::{PackedEvent, Phase, RobotState};
use super::field::Field;
use super::indexed_set::IndexedSet;
use super::queues::Queues;
use super::schedule::{Choice, Crash};
use super::visits::Visits;
use crate::Setup;
use crate::model::{Crashes, Decision, Direction, Light, Lights, Model, Motion, Timing};
use crate::rules::ViewTable;

/// The idle robots of one color on one node, who all decide alike.
pub(super) type Group = usize;

pub(super) struct World {
    pub model: Model,
    pub crashes: Crashes,
    pub visits: Option<Visits>,
    pub robots: Vec<RobotState>,
    pub field: Field,
    /// The number of events so far.
    pub time: usize,
    /// A hash of how all robots' essences have changed since the start.
    pub fingerprint: u64,
    pub pending_moves: usize,
    /// The robots in mid-cycle.
    pub busy: IndexedSet,
    /// The groups that have robots and a decision that acts.
    pub enabled: IndexedSet,
    pub decisions: ViewTable,
    phi: usize,
    colors: usize,
    idle: Queues,
    /// For each node, the colors whose group has robots.
    idle_lights: Vec<Lights>,
    motions: Vec<Motion>,
    finished_at: Vec<u32>,
    disabled_at: Vec<u32>,
    changed_nodes: Vec<usize>,
    new_groups: Vec<(usize, Light)>,
}

pub(super) fn starting_robots(setup: &Setup) -> Vec<RobotState> {
    setup
        .groups()
        .flat_map(|(node, light, count)| std::iter::repeat_n(RobotState::idle(node, light), count))
        .collect()
}

/// What a robot's essence is multiplied by in the fingerprint.
fn weight(robot: usize) -> u64 {
    let mixed = (robot as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    mixed ^ mixed >> 29
}

impl World {
    pub fn new(setup: &Setup) -> Self {
        let robots = starting_robots(setup);
        let algorithm = setup.algorithm();
        let nodes = setup.ring().nodes();
        let colors = algorithm.palette().all().len();
        let groups = nodes * colors;
        let mut world = Self {
            model: setup.model(),
            crashes: Crashes::default(),
            visits: Visits::of(setup),
            field: Field::new(nodes, algorithm, &robots),
            time: 0,
            fingerprint: 0,
            pending_moves: 0,
            busy: IndexedSet::new(robots.len()),
            enabled: IndexedSet::new(groups),
            decisions: ViewTable::new(algorithm),
            phi: algorithm.phi(),
            colors,
            idle: Queues::new(groups, robots.len()),
            idle_lights: vec![0; nodes],
            motions: vec![Motion::Stay; groups],
            finished_at: vec![0; robots.len()],
            disabled_at: vec![0; groups],
            changed_nodes: Vec::new(),
            new_groups: Vec::new(),
            robots,
        };
        (0..world.robots.len()).for_each(|robot| world.rest(robot));
        world.refresh();
        world
    }

    pub fn group_of(&self, robot: usize) -> Group {
        self.group(self.robots[robot].node as usize, self.robots[robot].light)
    }

    pub fn group(&self, node: usize, light: Light) -> Group {
        node * self.colors + usize::from(light)
    }

    pub fn place_of(&self, group: Group) -> (usize, Light) {
        (group / self.colors, (group % self.colors) as Light)
    }

    /// The group's robots, the one that has waited longest first.
    pub fn members(&self, group: Group) -> impl Iterator<Item = usize> + '_ {
        self.idle.iter(group)
    }

    pub fn enabled_robots(&self) -> impl Iterator<Item = usize> + '_ {
        self.enabled.members().iter().flat_map(|&group| self.members(group as Group))
    }

    pub fn can_act(&self, robot: usize) -> bool {
        self.busy.contains(robot) || self.motion(robot).is_some()
    }

    /// Whether the robots that the goal speaks of are on one node.
    pub fn is_on_one_node(&self) -> bool {
        if self.model.gathers_the_crashed() {
            return self.field.occupied() == 1;
        }
        let mut nodes = self.robots.iter().filter(|robot| !robot.has_crashed()).map(|robot| robot.node);
        nodes.next().is_none_or(|first| nodes.all(|node| node == first))
    }

    pub fn is_quiet(&self) -> bool {
        self.busy.members().is_empty() && self.enabled.members().is_empty()
    }

    /// The move that `robot` would decide on, if it can act and its next phase is a Look.
    #[inline(always)]
    pub fn motion(&self, robot: usize) -> Option<Motion> {
        let group = self.group_of(robot);
        (!self.busy.contains(robot) && self.enabled.contains(group) && !self.robots[robot].has_crashed())
            .then(|| self.motions[group])
    }

    /// Whether `robot` has ended a cycle, or has been disabled, after `time`.
    pub fn was_served_since(&self, robot: usize, time: usize) -> bool {
        let group = self.group_of(robot);
        let was_disabled = !self.enabled.contains(group) || self.disabled_at[group] as usize > time;
        self.robots[robot].has_crashed()
            || self.finished_at[robot] as usize > time
            || (!self.busy.contains(robot) && was_disabled)
    }

    /// The number of events that [`step`](Self::step) would add.
    pub fn events_in(&self, step: &[Choice]) -> usize {
        let phases = |choice: &Choice| match (choice.crash(), self.motion(choice.robot())) {
            (Some(Crash::AtOnce), _) => 1,
            (_, Some(Motion::Stay)) => 2,
            _ => 3,
        };
        if self.model.timing == Timing::Async { step.len() } else { step.iter().map(phases).sum() }
    }

    /// Runs one phase under ASYNC, or else one round. Every chosen robot must be able to act.
    #[inline]
    pub fn step(&mut self, step: &[Choice], seen: &mut ViewTable, events: &mut Vec<PackedEvent>) {
        match *step {
            [choice] if self.model.timing == Timing::Async && choice.crash().is_none() => {
                events.push(self.run_phase(choice, seen))
            }
            _ => self.run_round(step, seen, events),
        }
        if let Some(last) = events.last_mut() {
            last.end_step();
        }
        self.refresh();
    }

    #[inline(never)]
    fn run_round(&mut self, round: &[Choice], seen: &mut ViewTable, events: &mut Vec<PackedEvent>) {
        for phase in [Phase::Look, Phase::Compute, Phase::Move] {
            for &choice in round {
                match (choice.crash(), phase) {
                    (Some(Crash::AtOnce), Phase::Look) | (Some(Crash::BeforeMove), Phase::Move) => {
                        events.push(self.crash(choice.robot()))
                    }
                    (Some(Crash::AtOnce), _) => {}
                    _ if self.robots[choice.robot()].next == phase => {
                        events.push(self.run_phase(choice, seen))
                    }
                    _ => {}
                }
            }
        }
    }

    fn crash(&mut self, robot: usize) -> PackedEvent {
        let (before, mut after) = (self.robots[robot], self.robots[robot]);
        after.crash();
        if before.next == Phase::Look {
            self.wake(robot);
        }
        self.busy.remove(robot);
        self.pending_moves -= before.direction.iter().count();
        self.crashes.add(before.node as usize, 1);
        self.replace(robot, after);
        PackedEvent::crash(robot, &before)
    }

    /// Ends an event, which has made `after` of `robot`.
    #[inline(always)]
    fn replace(&mut self, robot: usize, after: RobotState) {
        let before = std::mem::replace(&mut self.robots[robot], after);
        self.time += 1;
        let change = after.essence().wrapping_sub(before.essence());
        self.fingerprint = self.fingerprint.wrapping_add(change.wrapping_mul(weight(robot)));
        if let Some(visits) = &mut self.visits {
            visits.follow(&before, &after, self.time);
        }
    }

    /// Whether every node has been visited at `time` or since.
    pub fn has_visited_all_since(&self, time: usize) -> bool {
        self.visits.iter().flat_map(|visits| visits.last(self.time)).all(|last| last >= Some(time))
    }

    #[inline(always)]
    fn run_phase(&mut self, choice: Choice, seen: &mut ViewTable) -> PackedEvent {
        let robot = choice.robot();
        let before = self.robots[robot];
        let node = before.node as usize;
        let mut after = before;
        let mut outdated = false;
        match before.next {
            Phase::Look => {
                let view = seen.intern(self.field.sight(node, before.light));
                let Decision { light, motion, .. } = seen.acted_on(view);
                let direction = match choice.direction() {
                    Some(chosen) if motion == Motion::Either => Some(chosen),
                    _ => motion.options()[0],
                };
                after.look(view, light, direction, self.time);
                self.pending_moves += direction.iter().count();
                self.wake(robot);
            }
            Phase::Compute => {
                outdated = self.is_outdated(&before, seen);
                after.compute();
            }
            Phase::Move => {
                outdated = self.is_outdated(&before, seen);
                after.hop(self.field.nodes());
                self.pending_moves -= 1;
            }
        }
        if (after.node, after.light) != (before.node, before.light) {
            if self.field.add(after.node as usize, after.light) {
                self.changed_nodes.push(after.node as usize);
            }
            if self.field.remove(node, before.light) && self.changed_nodes.last() != Some(&node) {
                self.changed_nodes.push(node);
            }
        }
        self.replace(robot, after);
        if after.next == Phase::Look {
            self.rest(robot);
        }
        PackedEvent::new(
            robot,
            before.next,
            if before.next == Phase::Look { &after } else { &before },
            outdated,
        )
    }

    #[inline(always)]
    pub fn is_outdated(&self, robot: &RobotState, seen: &ViewTable) -> bool {
        self.model.timing == Timing::Async && self.field.is_outdated(robot, seen)
    }

    fn wake(&mut self, robot: usize) {
        let group = self.group_of(robot);
        self.idle.remove(robot);
        self.busy.insert(robot);
        if self.idle.is_empty(group) {
            self.idle_lights[self.robots[robot].node as usize] &= !(1 << self.robots[robot].light);
            self.enabled.remove(group);
        }
    }

    fn rest(&mut self, robot: usize) {
        let group = self.group_of(robot);
        if self.idle.is_empty(group) {
            let node = self.robots[robot].node as usize;
            let light = self.robots[robot].light;
            self.idle_lights[node] |= 1 << light;
            self.new_groups.push((node, light));
        }
        self.idle.push(group, robot);
        self.busy.remove(robot);
        self.finished_at[robot] = self.time as u32;
    }

    /// Decides anew wherever a view has changed. It waits for the end of a step, because a robot
    /// that is disabled only in the middle of a round was never really disabled.
    fn refresh(&mut self) {
        let nodes = self.field.nodes();
        while let Some(changed) = self.changed_nodes.pop() {
            let mut node =
                changed.checked_sub(self.phi).unwrap_or_else(|| (changed + nodes - self.phi % nodes) % nodes);
            for _ in 0..nodes.min(2 * self.phi + 1) {
                let mut lights = self.idle_lights[node];
                while lights != 0 {
                    self.decide(node, lights.trailing_zeros() as Light);
                    lights &= lights - 1;
                }
                node = Direction::Clockwise.neighbor(node, nodes);
            }
        }
        while let Some((node, light)) = self.new_groups.pop() {
            self.decide(node, light);
        }
    }

    #[inline(always)]
    fn decide(&mut self, node: usize, light: Light) {
        let group = self.group(node, light);
        match self.decisions.decide(self.field.sight(node, light)) {
            Some(decision) if decision.acts => {
                self.motions[group] = decision.motion;
                self.enabled.insert(group);
            }
            _ => {
                self.disabled_at[group] = self.time as u32;
                self.enabled.remove(group);
            }
        }
    }
}
