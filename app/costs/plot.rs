//! The worst cost of each algorithm over a set of starts, by the size of the start.

use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::time::Duration;

use engine::classes::{Heights, Members, Shape, StartSet, SweptStart};
use engine::model::Ring;
use engine::rules::Builtin;
use engine::run::Cost;
use engine::verify::{Answer, Budget, Undecided};
use serde::{Deserialize, Serialize};
use web_time::Instant;

use super::{Case, Measured, contenders};
use crate::scenario::{AlgorithmChoice, Bounds, Keyword, Scenario};
use crate::sweeps::Plan;

const REPORT_EVERY: Duration = Duration::from_millis(150);
/// Bounds that nobody has set go up to this span, and take in at most this many starts.
const USUAL_SPAN: usize = 9;
const USUAL_STARTS: usize = 200;
/// A built-in algorithm gets a curve if it claims this many of the smallest starts, or all.
const STARTS_TO_CLAIM: usize = 2_000;

/// The size against which costs are plotted.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Axis {
    #[default]
    Span,
    Robots,
    Nodes,
}

impl Keyword for Axis {
    const ALL: &[(Self, &str, &str)] =
        &[(Self::Span, "m", "Span M"), (Self::Robots, "r", "Robots R"), (Self::Nodes, "n", "Nodes N")];
}

impl Axis {
    /// Only spans are sure to have an M.
    pub fn for_set(self, starts: &StartSet) -> Self {
        if self == Self::Span && starts.shape() != Shape::Span { Self::Nodes } else { self }
    }

    pub fn letter(self) -> String {
        self.keyword().to_uppercase()
    }
}

/// The worst case of one cost among the starts of one size.
#[derive(Clone, Serialize, Deserialize)]
pub struct Point {
    pub ring: Ring,
    pub case: Case,
    /// Otherwise the true worst case may be higher.
    pub is_exact: bool,
}

/// What is known of the starts of one size.
#[derive(Clone, Default, Serialize, Deserialize)]
struct Size {
    /// In the order of [`Cost::ALL`].
    worst: [Option<Point>; 3],
    is_inexact: [bool; 3],
    is_unbounded: [bool; 3],
    has_failure: bool,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Curve {
    pub algorithm: AlgorithmChoice,
    sizes: BTreeMap<(Axis, usize), Size>,
    /// The starts on which it misses its goal.
    pub fails: usize,
    /// Why it cannot run on this set, as a clause.
    pub problem: Option<String>,
    /// The axis along which the sweep goes, and the size that it has reached. `None` once it has ended.
    front: Option<(Axis, usize)>,
}

impl Curve {
    fn add(&mut self, start: &SweptStart, measured: &Measured) {
        let ring = &start.ring;
        self.fails += usize::from(matches!(measured, Measured::Fails));
        for key in [(Axis::Span, start.m), (Axis::Robots, ring.robots()), (Axis::Nodes, ring.nodes())] {
            if let Some(front) = self.front.as_mut().filter(|front| front.0 == key.0) {
                front.1 = key.1;
            }
            let size = self.sizes.entry(key).or_default();
            let Measured::Known { extremes, .. } = measured else {
                size.has_failure = true;
                continue;
            };
            for (cost, known) in extremes.iter().enumerate() {
                size.is_inexact[cost] |= known.as_ref().is_none_or(|known| !known.is_exact);
                size.is_unbounded[cost] |= known.as_ref().is_some_and(|known| known.most.is_none());
                if let Some(case) = known.as_ref().and_then(|known| known.most.as_ref())
                    && size.worst[cost].as_ref().is_none_or(|worst| case.value > worst.case.value)
                {
                    size.worst[cost] = Some(Point { ring: ring.clone(), case: case.clone(), is_exact: true });
                }
            }
        }
    }

    fn sizes_along(&self, axis: Axis) -> impl Iterator<Item = (usize, &Size)> {
        self.sizes.range((axis, 0)..=(axis, usize::MAX)).map(|(key, size)| (key.1, size))
    }

    /// Each with its size. A size at which some start fails, or has no bound, has none.
    pub fn points(&self, cost: Cost, axis: Axis) -> Vec<(usize, Point)> {
        let cost = place_of(cost);
        let point = |(value, size): (usize, &Size)| {
            let worst = size.worst[cost].clone().filter(|_| !size.has_failure && !size.is_unbounded[cost])?;
            let is_swept = self.front.is_none_or(|front| front.0 == axis && value < front.1);
            Some((value, Point { is_exact: is_swept && !size.is_inexact[cost], ..worst }))
        };
        self.sizes_along(axis).filter_map(point).collect()
    }

    pub fn is_unbounded(&self, cost: Cost) -> bool {
        self.sizes.values().any(|size| size.is_unbounded[place_of(cost)])
    }
}

fn place_of(cost: Cost) -> usize {
    Cost::ALL.iter().position(|&listed| listed == cost).unwrap_or(0)
}

#[derive(Clone, Serialize, Deserialize)]
pub struct CostPlot {
    /// It has the algorithm that ran when the plot was begun.
    pub plan: Plan,
    pub curves: Vec<Curve>,
    /// The starts so far, of all curves together.
    pub measured: usize,
}

/// Costs are those of given robots, so towers of any height stand for towers of two.
fn plan(scenario: &Scenario, starts: StartSet, bounds: Option<Bounds>) -> Plan {
    if let Some(bounds) = bounds {
        let heights = Heights::UpTo(bounds.max_tower().unwrap_or(2));
        return Plan::new(scenario, starts, Bounds { heights, ..bounds });
    }
    let mut plan = Plan::usual(scenario, starts);
    if plan.starts.shape() == Shape::Span {
        plan.bounds.max_size = plan.bounds.max_size.max(USUAL_SPAN);
    }
    if !plan.starts.depends_on_heights() {
        plan.bounds.heights = Heights::UpTo(1);
    }
    while plan.bounds.max_size > 3 && plan.sweep().is_ok_and(|sweep| sweep.count(USUAL_STARTS).is_none()) {
        plan.bounds.max_size -= 1;
    }
    plan
}

/// Whether a built-in algorithm claims the starts of `plan`.
fn claims(choice: &AlgorithmChoice, plan: &Plan) -> bool {
    let (Some(claim), Ok(Some(rules))) = (choice.claim(), choice.rules()) else { return false };
    let model = plan.scenario.model();
    let max_size = plan.bounds.max_size;
    let max_tower = plan.bounds.max_tower().unwrap_or(1);
    let Ok(members) =
        Members::new(plan.starts.clone(), plan.scenario.phi, rules.colors(), model, max_size, max_tower)
    else {
        return false;
    };
    let mut starts = members.search().take(100 * STARTS_TO_CLAIM).flatten().take(STARTS_TO_CLAIM);
    starts.all(|ring| claim.contains(&ring, plan.scenario.phi, model, rules.colors()[0]))
}

impl CostPlot {
    /// `None` takes the usual bounds. `report` is shown the plot as it grows.
    pub fn sweep(
        scenario: &Scenario,
        starts: StartSet,
        bounds: Option<Bounds>,
        budget: &Budget,
        report: &dyn Fn(Self),
    ) -> Self {
        let plan = plan(scenario, starts, bounds);
        let front = Some((Axis::Span.for_set(&plan.starts), 0));
        let curve = |algorithm| Curve { algorithm, sizes: BTreeMap::new(), fails: 0, problem: None, front };
        let mut algorithms = contenders(scenario, scenario.algorithm.clone(), |choice| claims(choice, &plan));
        // Where Algorithm 1 claims every start, Automatic is just that.
        if algorithms.contains(&AlgorithmChoice::Builtin(Builtin::OddSpan)) {
            algorithms.retain(|choice| *choice != AlgorithmChoice::Auto);
        }
        let mut plot = Self { plan, curves: algorithms.into_iter().map(curve).collect(), measured: 0 };
        for index in 0..plot.curves.len() {
            report(plot.clone());
            if let Err(problem) = plot.sweep_curve(index, budget, report) {
                plot.curves[index].problem = Some(problem);
            }
        }
        plot
    }

    fn sweep_curve(&mut self, index: usize, budget: &Budget, report: &dyn Fn(Self)) -> Result<(), String> {
        let scenario =
            Scenario { algorithm: self.curves[index].algorithm.clone(), ..self.plan.scenario.clone() };
        let plan = Plan { scenario, ..self.plan.clone() };
        let sweep = plan.sweep().map_err(|fault| fault.to_string())?.with_costs();
        let mut reported = Instant::now();
        let totals = sweep.run(budget, |mut start| {
            let setup = Scenario { ring: start.ring.clone().into(), ..plan.scenario.clone() }.setup();
            let measured = match (&start.answer, setup) {
                (Answer::Fails(_), _) | (_, Err(_)) => Measured::Fails,
                (_, Ok(setup)) => Measured::with_samples(
                    &setup,
                    start.costs.take().unwrap_or(Err(Undecided::StateLimit)),
                    budget,
                ),
            };
            self.curves[index].add(&start, &measured);
            self.measured += 1;
            if reported.elapsed() >= REPORT_EVERY {
                report(self.clone());
                reported = Instant::now();
            }
            ControlFlow::Continue(())
        });
        if totals.stopped.is_none() && !budget.progress.is_cancelled() {
            self.curves[index].front = None;
        }
        Ok(())
    }

    /// Whether some point is only a lower bound.
    pub fn has_lower_bounds(&self, cost: Cost, axis: Axis) -> bool {
        self.curves.iter().flat_map(|curve| curve.points(cost, axis)).any(|(_, point)| !point.is_exact)
    }
}
