//! One pass over a recording that gathers its curves, totals and broken invariants.

use std::collections::BTreeSet;

use super::cost::Cost;
use super::event::{PackedEvent, Phase};
use super::recording::Recording;
use super::schedule::{Choice, Crash};
use super::world::World;
use crate::model::{Color, Lights};
use crate::progress::Progress;
use crate::rules::ViewTable;

/// Longer runs are sampled at even distances, about this many times.
const SAMPLES: usize = 2048;
const MOST_ROUND_ENDS: usize = 100_000;

/// The paper's quantities at one time.
#[derive(Debug, Clone, PartialEq, Eq)]
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Sample {
    /// The time.
    pub time: usize,
    /// D = M − 1, if there is a span.
    pub d: Option<usize>,
    /// O, the number of occupied nodes.
    pub o: usize,
    /// #O_W, the number of non-border nodes with a White robot.
    pub white_inner_nodes: usize,
    /// The number of robots of each color, in the order of the rules' colors.
    pub by_color: Vec<usize>,
    /// The number of outdated robots.
    pub outdated: usize,
    /// The number of nodes that have not been visited yet. It is 0 where the goal is gathering.
    pub unvisited: usize,
    /// The most events for which a node has been without a visit. It is 0 where the goal is gathering.
    pub longest_wait: usize,
}

/// The time just after the first violation of each of the paper's invariants.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Violations {
    /// A robot that sees others on both sides, or on neither, decides to act.
    pub non_border_acts: Option<usize>,
    /// The visibility graph is not connected.
    pub disconnected: Option<usize>,
    /// A robot decides to move toward a side on which it sees nobody.
    pub incautious_move: Option<usize>,
}

/// What a whole recording shows. Under SSYNC and FSYNC, quantities are taken between rounds.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Analysis {
    /// The quantities after each step, or at about 2,000 times of a longer run.
    pub samples: Vec<Sample>,
    /// The times at which D reaches a new low: the ends of Algorithm 1's mega-cycles.
    pub d_falls: Vec<usize>,
    /// The times at which #O_W reaches a new low: the ends of Algorithm 2's mega-cycles.
    pub white_inner_falls: Vec<usize>,
    /// The first violations.
    pub violations: Violations,
    /// Complete rounds. In a round every robot ends a cycle, or is idle and disabled at some time. Crashes alone begin none.
    pub rounds: usize,
    /// The times at which they end, for up to 100,000 of them.
    pub round_ends: Vec<usize>,
    /// How many Looks each rule decided.
    pub rule_uses: Vec<usize>,
    rounds_begun: usize,
    moves: usize,
    changes: usize,
}

impl Analysis {
    /// Replays `recording` once. `None` if `progress` is cancelled first.
    pub fn of(recording: &Recording, progress: &Progress) -> Option<Self> {
        let mut pass = Pass::new(recording);
        let mut step = Vec::new();
        let mut events = Vec::new();
        pass.observe(&[]);
        for index in 0..recording.len() {
            if index % 4096 == 0 && progress.is_cancelled() {
                return None;
            }
            let event = recording.packed(index);
            recording.add_choice(event, &mut step);
            if event.ends_step() {
                pass.before(&step);
                pass.world.step(&step, &mut pass.seen, &mut events);
                pass.observe(&events);
                step.clear();
                events.clear();
            }
        }
        Some(Self { moves: recording.moves(), ..pass.analysis })
    }

    /// What the run has taken.
    pub fn cost(&self, cost: Cost) -> usize {
        match cost {
            Cost::Rounds => self.rounds_begun,
            Cost::Moves => self.moves,
            Cost::Changes => self.changes,
        }
    }
}

struct Pass<'a> {
    recording: &'a Recording,
    world: World,
    seen: ViewTable,
    outline: Outline,
    analysis: Analysis,
    lowest: (usize, usize),
    round_start: usize,
    /// The robots that the round may still be waiting for.
    awaited: Vec<usize>,
    /// For each robot, the last round, counted from 1, that had served it before it acted again.
    served_in: Vec<usize>,
}

impl<'a> Pass<'a> {
    fn new(recording: &'a Recording) -> Self {
        let world = World::new(recording.setup());
        let algorithm = recording.setup().algorithm();
        let white = algorithm.palette().light(Color::WHITE).map_or(0, |light| 1 << light);
        let mut outline = Outline::new(world.field.nodes(), algorithm.phi(), white);
        (0..world.field.nodes()).for_each(|node| outline.show(node, world.field.lights(node)));
        Self {
            recording,
            seen: ViewTable::new(algorithm),
            analysis: Analysis { rule_uses: vec![0; algorithm.rules().list().len()], ..Analysis::default() },
            lowest: (outline.d().unwrap_or(usize::MAX), outline.white_inner_nodes()),
            outline,
            round_start: 0,
            awaited: Vec::new(),
            served_in: vec![0; world.robots.len()],
            world,
        }
    }

    /// Takes in a step that is about to happen.
    fn before(&mut self, step: &[Choice]) {
        let world = &self.world;
        let is_between_rounds = self.analysis.rounds_begun == self.analysis.rounds;
        if is_between_rounds && step.iter().any(|choice| choice.crash() != Some(Crash::AtOnce)) {
            self.analysis.rounds_begun += 1;
            self.round_start = world.time;
            self.awaited.extend(
                world.enabled_robots().chain(world.busy.members().iter().map(|&robot| robot as usize)),
            );
        }
        // Once a robot has looked, the world no longer tells that it was disabled.
        for robot in step.iter().map(|choice| choice.robot()) {
            if world.was_served_since(robot, self.round_start) {
                self.served_in[robot] = self.analysis.rounds_begun;
            }
        }
    }

    fn observe(&mut self, events: &[PackedEvent]) {
        let now = self.world.time;
        let mut changed = events.is_empty();
        for (time, event) in (now + 1 - events.len()..).zip(events) {
            if event.phase() == Some(Phase::Look) {
                self.observe_look(*event, time);
            }
            if event.phase() == Some(Phase::Compute) {
                let before = self.seen.sight(event.view()).own;
                self.analysis.changes += usize::from(self.seen.acted_on(event.view()).light != before);
            }
            for node in [event.node(), self.world.robots[event.robot()].node as usize] {
                changed |= self.outline.lights[node] != self.world.field.lights(node);
                self.outline.show(node, self.world.field.lights(node));
            }
        }
        if changed {
            self.observe_outline();
        }
        self.count_rounds();
        let due =
            self.analysis.samples.last().map_or(0, |last| last.time + self.recording.len().div_ceil(SAMPLES));
        if now >= due || now == self.recording.len() {
            self.analysis.samples.push(self.sample());
        }
    }

    fn observe_look(&mut self, event: PackedEvent, time: usize) {
        let sight = self.seen.sight(event.view());
        let violations = &mut self.analysis.violations;
        self.analysis.rule_uses[self.seen.acted_on(event.view()).rule] += 1;
        if !sight.is_border() {
            violations.non_border_acts.get_or_insert(time);
        }
        if event.direction().is_some_and(|direction| !sight.sees_robots(direction)) {
            violations.incautious_move.get_or_insert(time);
        }
    }

    fn observe_outline(&mut self) {
        let now = self.world.time;
        if self.outline.wide_holes_after.len() > 1 {
            self.analysis.violations.disconnected.get_or_insert(now);
        }
        if let Some(d) = self.outline.d().filter(|&d| d < self.lowest.0) {
            self.lowest.0 = d;
            self.analysis.d_falls.push(now);
        }
        if self.outline.white_inner_nodes() < self.lowest.1 {
            self.lowest.1 = self.outline.white_inner_nodes();
            self.analysis.white_inner_falls.push(now);
        }
    }

    fn count_rounds(&mut self) {
        let round = self.analysis.rounds_begun;
        let is_served = |robot: &mut usize| {
            self.served_in[*robot] == round || self.world.was_served_since(*robot, self.round_start)
        };
        while self.awaited.pop_if(is_served).is_some() {}
        if self.awaited.is_empty() && self.analysis.rounds < round {
            self.analysis.rounds = round;
            if round <= MOST_ROUND_ENDS {
                self.analysis.round_ends.push(self.world.time);
            }
        }
    }

    fn sample(&self) -> Sample {
        let world = &self.world;
        let mut by_color = vec![0; self.recording.setup().algorithm().rules().colors().len()];
        world.robots.iter().for_each(|robot| by_color[usize::from(robot.light)] += 1);
        let busy = world.busy.members().iter().map(|&robot| &world.robots[robot as usize]);
        let is_outdated = |robot: &&_| world.is_outdated(robot, &self.seen);
        let visits = || world.visits.iter().flat_map(|visits| visits.last(world.time));
        Sample {
            time: world.time,
            d: self.outline.d(),
            o: world.field.occupied(),
            white_inner_nodes: self.outline.white_inner_nodes(),
            by_color,
            outdated: busy.filter(is_outdated).count(),
            unvisited: visits().filter(Option::is_none).count(),
            longest_wait: visits().map(|last| world.time - last.unwrap_or(0)).max().unwrap_or(0),
        }
    }
}

/// The span of a changing ring, kept up to date in logarithmic time.
struct Outline {
    lights: Vec<Lights>,
    phi: usize,
    white: Lights,
    white_nodes: usize,
    occupied: BTreeSet<usize>,
    /// The occupied nodes that a hole of φ or more nodes follows.
    wide_holes_after: BTreeSet<usize>,
}

impl Outline {
    fn new(nodes: usize, phi: usize, white: Lights) -> Self {
        Self {
            lights: vec![0; nodes],
            phi,
            white,
            white_nodes: 0,
            occupied: BTreeSet::new(),
            wide_holes_after: BTreeSet::new(),
        }
    }

    fn show(&mut self, node: usize, lights: Lights) {
        let before = std::mem::replace(&mut self.lights[node], lights);
        self.white_nodes += (lights & self.white).count_ones() as usize;
        self.white_nodes -= (before & self.white).count_ones() as usize;
        if (before == 0) == (lights == 0) {
            return;
        }
        if lights == 0 {
            self.occupied.remove(&node);
        } else {
            self.occupied.insert(node);
        }
        let previous = self.occupied.range(..node).next_back().or(self.occupied.last()).copied();
        for node in [node].into_iter().chain(previous) {
            if self.lights[node] != 0 && self.hole_after(node) >= self.phi {
                self.wide_holes_after.insert(node);
            } else {
                self.wide_holes_after.remove(&node);
            }
        }
    }

    fn hole_after(&self, node: usize) -> usize {
        let next = self.occupied.range(node + 1..).next().or(self.occupied.first()).unwrap_or(&node);
        (next + self.lights.len() - node - 1) % self.lights.len()
    }

    /// The span's last node, and the hole after it.
    fn only_wide_hole(&self) -> Option<(usize, usize)> {
        if self.wide_holes_after.len() != 1 {
            return None;
        }
        let last = *self.wide_holes_after.first()?;
        Some((last, self.hole_after(last)))
    }

    fn d(&self) -> Option<usize> {
        self.only_wide_hole().map(|(_, hole)| self.lights.len() - hole - 1)
    }

    fn white_inner_nodes(&self) -> usize {
        let Some((last, hole)) = self.only_wide_hole() else { return self.white_nodes };
        let first = (last + hole + 1) % self.lights.len();
        let borders = if first == last { &[first][..] } else { &[first, last] };
        self.white_nodes - borders.iter().filter(|&&node| self.lights[node] & self.white != 0).count()
    }
}
