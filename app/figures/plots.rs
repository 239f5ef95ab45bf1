//! The quantities that are charted over time, and their curves.

use egui::Color32;
use engine::Setup;
use engine::checks::Checks;
use engine::model::{Color, Goal};
use engine::run::{Moment, Sample};

use super::ink::Ink;
use super::time::Scale;

/// A curve has no more corners than about twice this.
const POINTS: usize = 200;

#[derive(Clone, Copy, PartialEq)]
pub enum Quantity {
    Distance,
    Occupied,
    WhiteInner,
    /// With the color's place among those of the rules.
    Robots(Color, usize),
    Outdated,
    Unvisited,
    LongestWait,
}

/// Each chart's title and curves.
pub fn charts(setup: &Setup) -> [(&'static str, Vec<Quantity>); 3] {
    let progress = match setup.model().goal {
        Goal::Explore => ("Visits", vec![Quantity::Unvisited]),
        Goal::Patrol => ("Visits", vec![Quantity::LongestWait]),
        _ => ("Span", vec![Quantity::Distance, Quantity::Occupied, Quantity::WhiteInner]),
    };
    let colors = setup.algorithm().rules().colors().iter().enumerate();
    [
        progress,
        ("Colors", colors.map(|(index, &color)| Quantity::Robots(color, index)).collect()),
        ("Outdated", vec![Quantity::Outdated]),
    ]
}

/// The top of a chart.
pub fn highest(curves: &[Quantity], samples: &[Sample]) -> usize {
    curves
        .iter()
        .flat_map(|curve| samples.iter().filter_map(|sample| curve.of(sample)))
        .max()
        .unwrap_or(0)
        .max(1)
}

impl Quantity {
    pub fn name(self) -> String {
        match self {
            Self::Distance => "Distance D".into(),
            Self::Occupied => "Occupied O".into(),
            Self::WhiteInner => "White inner nodes #O_W".into(),
            Self::Robots(color, _) => color.to_string(),
            Self::Outdated => "Outdated robots".into(),
            Self::Unvisited => "Nodes not yet visited".into(),
            Self::LongestWait => "Longest wait of a node, in events".into(),
        }
    }

    pub fn color(self, ink: &Ink) -> Color32 {
        match self {
            Self::Occupied | Self::Outdated => ink.warning,
            Self::WhiteInner => ink.track,
            Self::Robots(color, _) => ink.trace(color),
            Self::Distance | Self::Unvisited | Self::LongestWait => ink.accent,
        }
    }

    pub fn is_dashed(self) -> bool {
        self == Self::Occupied
    }

    fn of(self, sample: &Sample) -> Option<usize> {
        Some(match self {
            Self::Distance => sample.d?,
            Self::Occupied => sample.o,
            Self::WhiteInner => sample.white_inner_nodes,
            Self::Robots(_, index) => sample.by_color[index],
            Self::Outdated => sample.outdated,
            Self::Unvisited => sample.unvisited,
            Self::LongestWait => sample.longest_wait,
        })
    }

    /// The exact value, which the samples of a long run may miss.
    pub fn at(self, moment: &Moment, checks: &Checks) -> Option<usize> {
        let robots = moment.robots().iter();
        let visits = moment.last_visits().iter();
        Some(match self {
            Self::Distance => checks.m()? - 1,
            Self::Occupied => checks.o,
            Self::WhiteInner => checks.white_inner_nodes,
            Self::Robots(color, _) => robots.filter(|robot| robot.color == color).count(),
            Self::Outdated => {
                robots.filter(|robot| robot.pending.is_some_and(|pending| pending.outdated)).count()
            }
            Self::Unvisited => visits.filter(|last| last.is_none()).count(),
            Self::LongestWait => visits.map(|last| moment.time() - last.unwrap_or(0)).max()?,
        })
    }

    /// The corners of the step curve as time and value, in pieces that end where the quantity is not defined.
    pub fn steps(self, samples: &[Sample], scale: Scale) -> Vec<Vec<[f64; 2]>> {
        let times = scale.range(usize::MAX);
        let first = samples.partition_point(|sample| sample.time <= times.start).saturating_sub(1);
        let samples = &samples
            [first..(samples.partition_point(|sample| sample.time < times.end) + 1).min(samples.len())];
        let stride = samples.len().div_ceil(POINTS).max(1);
        let thinned: Vec<_> = samples
            .iter()
            .step_by(stride)
            .chain(samples.last())
            .map(|sample| (sample.time as f64, self.of(sample)))
            .collect();
        let corners = |piece: &[(f64, Option<usize>)]| {
            let levels: Vec<_> = piece.chunk_by(|a, b| a.1 == b.1).collect();
            let ends = levels.iter().skip(1).map(|level| level[0].0).chain(piece.last().map(|last| last.0));
            let stretch = |(level, end): (&&[(f64, Option<usize>)], f64)| {
                [level[0].0, end].map(|time| [time, level[0].1.unwrap_or(0) as f64])
            };
            levels.iter().zip(ends).flat_map(stretch).collect()
        };
        thinned.split(|point| point.1.is_none()).map(corners).collect()
    }
}
