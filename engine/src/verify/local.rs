//! Counter abstraction. The searches know no robot by its number, and a state says how many robots are in each *local state*.

use smallvec::SmallVec;

use crate::model::{Direction, Light, Lights, Model, Timing};
use crate::rules::Algorithm;
use crate::run::{Moment, Robot};

/// Node, light, light after Compute, and pending move, packed so that the order is by node.
///
/// A phase that changes nothing is left out: with the right light already, a robot is ready to
/// move, or idle if it has no move.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Local(pub u32);

impl Local {
    pub fn new(node: usize, light: Light, target: Light, direction: Option<Direction>) -> Self {
        let direction = direction.map_or(0, |direction| direction as u32 + 1);
        Self((node as u32) << 8 | u32::from(light) << 5 | u32::from(target) << 2 | direction)
    }

    pub fn idle(node: usize, light: Light) -> Self {
        Self::new(node, light, light, None)
    }

    pub fn node(self) -> usize {
        (self.0 >> 8) as usize
    }

    pub fn light(self) -> Light {
        (self.0 >> 5 & 7) as Light
    }

    pub fn target(self) -> Light {
        (self.0 >> 2 & 7) as Light
    }

    pub fn direction(self) -> Option<Direction> {
        match self.0 & 3 {
            1 => Some(Direction::Clockwise),
            2 => Some(Direction::Counterclockwise),
            _ => None,
        }
    }

    /// Stopped for good, with the light that it shows. The two bits for a pending move have a fourth value, 3,
    /// which marks a crash.
    pub fn crashed(self) -> Self {
        Self(Self::idle(self.node(), self.light()).0 | 3)
    }

    pub fn has_crashed(self) -> bool {
        self.0 & 3 == 3
    }

    pub fn is_idle(self) -> bool {
        self == Self::idle(self.node(), self.light())
    }

    pub fn computed(self) -> Self {
        Self::new(self.node(), self.target(), self.target(), self.direction())
    }

    /// After the rest of its cycle, on a ring of `nodes` nodes.
    pub fn finished(self, nodes: usize) -> Self {
        let hop = |direction: Direction| direction.neighbor(self.node(), nodes);
        Self::idle(self.direction().map_or(self.node(), hop), self.target())
    }

    /// After its next phase that others can see. It must have a pending decision.
    pub fn acted(self, nodes: usize) -> Self {
        if self.target() == self.light() { self.finished(nodes) } else { self.computed() }
    }

    /// The same state, heading the other way.
    pub fn turned(self) -> Self {
        if self.direction().is_some() { Self(self.0 ^ 3) } else { self }
    }

    pub fn at(self, node: usize) -> Self {
        Self((node as u32) << 8 | self.0 & 0xff)
    }
}

/// A local state and its number of robots.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Entry {
    pub local: Local,
    pub count: u32,
}

impl Entry {
    pub fn one(local: Local) -> Self {
        Self { local, count: 1 }
    }

    pub fn node(self) -> usize {
        self.local.node()
    }
}

/// The robots of a state, in order, with each local state once.
pub(crate) type Robots = Vec<Entry>;

/// The same robots with each local state replaced by its `image`. No two may have the same image.
pub(crate) fn mapped(robots: &[Entry], image: impl Fn(Local) -> Local) -> Robots {
    let mut robots: Robots =
        robots.iter().map(|&entry| Entry { local: image(entry.local), ..entry }).collect();
    robots.sort_unstable();
    robots
}

/// The nodes that robots are visiting, in order.
pub(crate) fn visited(robots: &[Entry]) -> impl Iterator<Item = usize> + '_ {
    let towers = robots.chunk_by(|a, b| a.node() == b.node());
    towers.filter(|tower| tower.iter().any(|entry| !entry.local.has_crashed())).map(|tower| tower[0].node())
}

pub(crate) fn has_crash(robots: &[Entry]) -> bool {
    robots.iter().any(|entry| entry.local.has_crashed())
}

/// The local state of each robot, by number.
pub(crate) fn locals_of(moment: &Moment, algorithm: &Algorithm) -> Vec<Local> {
    let light = |color| algorithm.palette().light(color).unwrap_or(0);
    let local = |robot: &Robot| match robot.pending {
        _ if robot.has_crashed => Local::idle(robot.node, light(robot.color)).crashed(),
        Some(pending) => Local::new(robot.node, light(robot.color), light(pending.color), pending.direction),
        None => Local::idle(robot.node, light(robot.color)),
    };
    moment.robots().iter().map(local).collect()
}

pub(crate) fn merged(locals: &[Local]) -> Robots {
    let mut sorted = locals.to_vec();
    sorted.sort_unstable();
    sorted.chunk_by(|a, b| a == b).map(|same| Entry { local: same[0], count: same.len() as u32 }).collect()
}

pub(crate) fn lights_on(robots: &[Entry], node: usize) -> Lights {
    robots
        .iter()
        .filter(|entry| entry.node() == node)
        .fold(0, |lights, entry| lights | 1 << entry.local.light())
}

pub(crate) fn is_on_one_node(robots: &[Entry]) -> bool {
    robots.first().map(|entry| entry.node()) == robots.last().map(|entry| entry.node())
}

/// Whether the robots that the goal of gathering speaks of are on one node.
pub(crate) fn is_gathered(robots: &[Entry], model: Model) -> bool {
    if model.gathers_the_crashed() { is_on_one_node(robots) } else { visited(robots).count() <= 1 }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Amount {
    Exactly(u32),
    All,
    /// At least one robot goes, and at least one stays.
    Part,
}

/// Robots go from one local state to another.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct LocalStep {
    pub from: Local,
    pub to: Local,
    pub amount: Amount,
}

impl LocalStep {
    pub fn is_move(self) -> bool {
        self.from.node() != self.to.node()
    }

    pub fn changes_color(self) -> bool {
        self.from.light() != self.to.light()
    }

    /// The fewest robots that take it.
    pub fn robots(self) -> u32 {
        if let Amount::Exactly(robots) = self.amount { robots } else { 1 }
    }

    /// The simulator's events for each of its robots.
    pub fn events(self, timing: Timing) -> u32 {
        match timing {
            _ if self.to.has_crashed() => {
                if self.to.light() == self.from.light() {
                    1
                } else {
                    3
                }
            }
            // The search skips a Compute that keeps the color, and the simulator does not.
            Timing::Async if self.from.is_idle() => {
                1 + u32::from(self.to.target() == self.to.light()) + u32::from(self.is_move())
            }
            Timing::Async => 1,
            Timing::Ssync | Timing::Fsync | Timing::Sequential => 2 + u32::from(self.is_move()),
        }
    }
}

/// The local steps of one edge: one after another under ASYNC, and a whole round otherwise. Under ASYNC a local step
/// is one phase that changes something, or else a Look together with the first such phase.
pub(crate) type Step = SmallVec<[LocalStep; 1]>;

/// For each step, its robots by number, each with its local step.
pub(crate) type NamedSteps = Vec<Vec<(usize, LocalStep)>>;

/// A failing run of nameless robots. After `stem` it repeats `cycle`, or is stuck if that is empty.
#[derive(Default)]
pub(crate) struct Trace {
    pub stem: Vec<Step>,
    pub cycle: Vec<Step>,
}

impl Trace {
    /// The same run with each local state replaced by its `image`.
    pub fn mapped(mut self, image: impl Fn(Local) -> Local) -> Self {
        for local_step in self.stem.iter_mut().chain(&mut self.cycle).flatten() {
            local_step.from = image(local_step.from);
            local_step.to = image(local_step.to);
        }
        self
    }
}
