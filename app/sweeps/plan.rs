//! Which starts are swept, and with what.

use std::fmt;

use engine::classes::{Family, Heights, Shape, StartSet, Sweep};
use engine::model::Ring;
use engine::verify::Undecided;
use serde::{Deserialize, Serialize};

use crate::fault::Fault;
use crate::scenario::{Bounds, Scenario};
use crate::wording::scope::ResultScope;
use crate::wording::starts;

/// Bounds that nobody has set take in at most this many starts.
const USUAL_STARTS: usize = 2_000;
/// They grow up to this size, for a set that has no smaller start.
const LARGEST_USUAL_SIZE: usize = 24;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Plan {
    /// It has the rules, the range and the model, and no robots.
    pub scenario: Scenario,
    pub starts: StartSet,
    pub bounds: Bounds,
    pub is_in_the_papers_model: bool,
}

impl Plan {
    pub fn new(like: &Scenario, starts: StartSet, bounds: Bounds) -> Self {
        let scenario = without_start(like);
        let is_in_the_papers_model = scenario.checks().model == scenario.timing.into();
        Self { scenario, starts, bounds, is_in_the_papers_model }
    }

    /// With bounds that give a sweep of some seconds. They depend on the scenario alone, so whoever opens it sees the same.
    pub fn usual(like: &Scenario, starts: StartSet) -> Self {
        let mut bounds = Bounds::default();
        if starts.shape() != Shape::Span {
            bounds.max_size =
                starts.largest_size().or(starts.size_for_each_entry().map(|size| size.max(12))).unwrap_or(9);
        }
        // Towers are cheap where a proof for any height covers them, and needed where the set speaks of them.
        if !starts.is_told_by_parities() && !starts.depends_on_heights() {
            bounds.heights = Heights::UpTo(1);
        }
        let mut plan = Self::new(like, starts, bounds);
        let count = |plan: &Self| plan.sweep().map_or(Some(0), |sweep| sweep.count(USUAL_STARTS));
        while count(&plan) == Some(0) && plan.bounds.max_size < LARGEST_USUAL_SIZE {
            plan.bounds.max_size += 1;
        }
        if count(&plan) == Some(0) {
            plan.bounds = bounds;
        }
        if count(&plan).is_none() {
            plan.bounds.heights = Heights::UpTo(1);
        }
        while count(&plan).is_none() && plan.bounds.max_size > 3 {
            plan.bounds.max_size -= 1;
        }
        plan
    }

    /// `None` takes the usual bounds.
    pub fn within(like: &Scenario, starts: StartSet, bounds: Option<Bounds>) -> Self {
        let Some(bounds) = bounds else { return Self::usual(like, starts) };
        let mut plan = Self::new(like, starts, bounds);
        if bounds.heights == Heights::Any && plan.obstacle_to_any_height().is_some() {
            plan.bounds.heights = Bounds::default().heights;
        }
        plan
    }

    /// What the bounds leave out that a reader would not expect.
    pub fn warning(&self) -> Option<String> {
        let size = self.starts.size_for_each_entry().filter(|&size| size > self.bounds.max_size)?;
        Some(format!("a listed ring has {size} nodes or more, and so is not checked"))
    }

    pub fn family(&self) -> Result<Family, Fault> {
        family(&self.scenario, &self.starts)
    }

    pub fn sweep(&self) -> Result<Sweep, Fault> {
        Ok(Sweep::new(self.family()?, self.bounds.max_size, self.bounds.heights, self.scenario.timing)?)
    }

    /// Why towers of any height cannot be swept, if they cannot.
    pub fn obstacle_to_any_height(&self) -> Option<String> {
        let of_the_model = self
            .family()
            .ok()
            .and_then(|family| Undecided::of_any_height(family.model(self.scenario.model())));
        match of_the_model {
            Some(why) => Some(why.to_string()),
            None => self
                .starts
                .depends_on_heights()
                .then(|| "this set depends on which robots stand on a node".into()),
        }
    }
}

/// Only the rules, the range and the model of a scenario.
pub fn without_start(like: &Scenario) -> Scenario {
    let mut scenario = Scenario { algorithm: like.algorithm.clone(), phi: like.phi, ..Scenario::blank() };
    scenario.set_model(like.model());
    scenario
}

/// The rules of `scenario` on a set, at its range and in its model.
pub fn family(scenario: &Scenario, starts: &StartSet) -> Result<Family, Fault> {
    let rules = scenario.algorithm.rules().map_err(Fault::new)?;
    let family =
        Family::of_set(starts.clone(), rules, scenario.phi).map_err(|error| Fault::new(error.message))?;
    Ok(family.in_model(scenario.model()))
}

impl fmt::Display for Plan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let scope = ResultScope::of_set(&self.scenario, &self.starts);
        write!(f, "{scope} · {}", starts::bounds(&self.starts, self.bounds).join(" · "))
    }
}

/// The quantities of the rows and the columns of a map.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Axes {
    SpanAndOccupied,
    SpanAndRobots,
    RobotsAndNodes,
}

impl Axes {
    pub fn of(starts: &StartSet) -> Self {
        match starts.shape() {
            Shape::Span if starts.depends_on_heights() => Self::SpanAndRobots,
            Shape::Span => Self::SpanAndOccupied,
            _ => Self::RobotsAndNodes,
        }
    }

    pub fn names(self) -> [&'static str; 2] {
        match self {
            Self::SpanAndOccupied => ["M", "O"],
            Self::SpanAndRobots => ["M", "R"],
            Self::RobotsAndNodes => ["R", "N"],
        }
    }

    /// The row and the column of a start with this M and O.
    pub(super) fn cell(self, ring: &Ring, m: usize, o: usize) -> (usize, usize) {
        match self {
            Self::SpanAndOccupied => (m, o),
            Self::SpanAndRobots => (m, ring.robots()),
            Self::RobotsAndNodes => (ring.robots(), ring.nodes()),
        }
    }

    /// "M = 5, O = 3".
    pub fn place(self, (row, column): (usize, usize)) -> String {
        let [rows, columns] = self.names();
        format!("{rows} = {row}, {columns} = {column}")
    }
}
