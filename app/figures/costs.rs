//! What the plot of costs has in common in the window and on paper.

use egui::Color32;
use engine::model::Color;
use engine::run::Cost;

use super::ink::Ink;
use crate::costs::{Axis, CostPlot, Curve};
use crate::wording::{abridged, costs, count, scope, sentence, starts};

pub const LOWER_BOUND: &str = "A hollow point is a lower bound: the worst of the runs that were tried.";

pub fn curve_color(ink: &Ink, index: usize) -> Color32 {
    let light = |letter| Color::from_letter(letter).map_or(ink.text, |color| ink.light(color));
    let colors = [ink.accent, ink.warning, light('B'), light('R'), light('P'), ink.weak];
    colors[index % colors.len()]
}

pub fn curve_name(curve: &Curve) -> String {
    abridged(&curve.algorithm.title(), 40).into()
}

pub fn cost_label(cost: Cost) -> String {
    format!("Most {}", costs::name(cost))
}

/// The starts, the range and the model.
pub fn scope(plot: &CostPlot) -> String {
    let plan = &plot.plan;
    let bounds = starts::bounds(&plan.starts, plan.bounds).join(" · ");
    let model = scope::model(plan.scenario.model());
    format!("φ = {} · {} · {model} · {bounds}", plan.scenario.phi, starts::label(&plan.starts))
}

/// Sentences on what the curves leave out.
pub fn notes(plot: &CostPlot, cost: Cost, axis: Axis) -> Vec<String> {
    let mut notes = Vec::from_iter(plot.has_lower_bounds(cost, axis).then(|| LOWER_BOUND.into()));
    for curve in &plot.curves {
        let name = curve_name(curve);
        if let Some(problem) = &curve.problem {
            notes.push(sentence(&format!("{name} cannot run: {problem}")));
        }
        if curve.fails > 0 {
            notes.push(format!(
                "{name} fails on {}, and has no point at their sizes.",
                count(curve.fails, "start")
            ));
        }
        if curve.is_unbounded(cost) {
            notes.push(format!("At some sizes, the {} of {name} have no bound.", costs::name(cost)));
        }
    }
    notes
}
