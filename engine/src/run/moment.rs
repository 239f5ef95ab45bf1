//! All robots at one point of a run.

use super::event::{Phase, RobotState};
use super::field::Field;
use super::visits::Visits;
use crate::Setup;
use crate::model::{Color, CountedView, Decision, Direction, Ring, Timing, View};
use crate::rules::{Algorithm, ViewTable};

/// A decision that a robot has taken and not yet carried out in full.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pending {
    /// The next phase: Compute or Move.
    pub phase: Phase,
    /// The index of the rule that decided.
    pub rule: usize,
    /// The color after Compute.
    pub color: Color,
    /// The decided move.
    pub direction: Option<Direction>,
    /// The index of the Look event.
    pub looked_at: usize,
    /// Whether others have changed the view since.
    pub outdated: bool,
}

/// One robot at one moment.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Robot {
    /// Where it stands.
    pub node: usize,
    /// Its light.
    pub color: Color,
    /// Its unfinished cycle, or `None` if it is idle.
    pub pending: Option<Pending>,
    /// What it would decide on a Look now, or `None` if no rule matches.
    pub decision: Option<Decision>,
    /// Whether it has stopped for good. It then has no decision.
    pub has_crashed: bool,
}

impl Robot {
    /// Whether activating the robot does anything.
    pub fn can_act(&self) -> bool {
        self.pending.is_some() || self.decision.is_some_and(|decision| decision.acts)
    }
}

/// All robots at one time of a recording.
#[derive(Debug, Clone)]
pub struct Moment {
    time: usize,
    robots: Vec<Robot>,
    field: Field,
    last_visits: Vec<Option<usize>>,
    algorithm: Algorithm,
}

impl Moment {
    pub(super) fn new(
        setup: &Setup,
        time: usize,
        states: &[RobotState],
        visits: Option<Visits>,
        seen: &ViewTable,
    ) -> Self {
        let algorithm = setup.algorithm().clone();
        let field = Field::new(setup.ring().nodes(), &algorithm, states);
        let mut decisions = ViewTable::new(&algorithm);
        let describe = |state: &RobotState| Robot {
            node: state.node as usize,
            color: algorithm.palette().color(state.light),
            pending: (state.next != Phase::Look).then(|| Pending {
                phase: state.next,
                rule: seen.acted_on(state.view).rule,
                color: algorithm.palette().color(state.target),
                direction: state.direction,
                looked_at: state.looked_at as usize,
                outdated: setup.timing() == Timing::Async && field.is_outdated(state, seen),
            }),
            decision: if state.has_crashed() {
                None
            } else {
                decisions.decide(field.sight(state.node as usize, state.light))
            },
            has_crashed: state.has_crashed(),
        };
        let last_visits = visits.iter().flat_map(|visits| visits.last(time)).collect();
        Self { time, robots: states.iter().map(describe).collect(), field, last_visits, algorithm }
    }

    /// The number of events that have happened.
    pub fn time(&self) -> usize {
        self.time
    }

    /// The robots, by number.
    pub fn robots(&self) -> &[Robot] {
        &self.robots
    }

    /// The positions and colors, without the pending decisions.
    pub fn ring(&self) -> Ring {
        Ring::of_robots(self.field.nodes(), self.robots.iter().map(|robot| (robot.node, robot.color)))
    }

    /// For each node, the last time at which it was visited. It is empty where the goal is gathering.
    pub fn last_visits(&self) -> &[Option<usize>] {
        &self.last_visits
    }

    /// What `robot` would see now if it could count.
    pub fn counted_view(&self, robot: usize) -> CountedView {
        let (Robot { node, color, .. }, nodes, phi) =
            (self.robots[robot], self.field.nodes(), self.algorithm.phi());
        let tower = |position: usize| {
            let counts = self.field.counts((node + position + phi * (nodes - 1)) % nodes);
            self.algorithm
                .palette()
                .0
                .iter()
                .zip(counts)
                .map(|(&color, count)| (color, count as usize))
                .collect()
        };
        CountedView::new(color, (0..=2 * phi).map(tower).collect(), self.robots.len())
    }

    /// What `robot` would see now.
    pub fn view(&self, robot: usize) -> View {
        let Robot { node, color, .. } = self.robots[robot];
        View { own: color, ..self.algorithm.view_of(self.field.sight(node, 0)) }
    }
}
