//! Which nodes have been visited, or how long ago.

use egui::Color32;
use engine::model::Goal;
use engine::run::{Moment, Recording};

use super::drawing::Drawing;
use super::ink::Ink;
use super::ring_layout::RingLayout;
use super::robot::DETAILED;
use crate::wording::goal::Reveal;

/// It goes behind the ring. The nodes that a failing run misses are marked as soon as `reveal` allows.
pub fn draw(
    drawing: &mut Drawing,
    ink: &Ink,
    layout: &RingLayout,
    recording: &Recording,
    moment: &Moment,
    reveal: Reveal,
) {
    let visits = moment.last_visits();
    let radius = layout.robot_radius.max(3.0);
    let is_patrol = recording.setup().model().goal == Goal::Patrol;
    let longest = visits.iter().flatten().map(|last| moment.time() - last).max().unwrap_or(0).max(1);
    let fails_from = match recording.outcome().and_then(|outcome| outcome.loop_start()) {
        Some(loop_start) if reveal == Reveal::WholeRun => loop_start,
        _ => recording.len(),
    };
    let missed = if moment.time() >= fails_from { recording.missed_nodes() } else { Vec::new() };
    let shown = (0..visits.len()).step_by(((2.0 / layout.spacing()) as usize).max(1));
    for (node, last) in shown.filter_map(|node| Some((node, visits[node]?))) {
        let center = layout.point(node as f64, 0.0);
        let age = if is_patrol { moment.time() - last } else { 0 };
        if !layout.viewport.expand(radius).contains(center) {
            continue;
        }
        let tint = ink.canvas.lerp_to_gamma(ink.good, 0.5 - 0.38 * age as f32 / longest as f32);
        drawing.circle(center, radius * 0.9, tint, (0.0, Color32::TRANSPARENT));
        if radius >= DETAILED && last < moment.time() && missed.binary_search(&node).is_err() {
            let sign = if is_patrol { age.to_string() } else { "✓".into() };
            drawing.text(layout.point(node as f64, layout.stacked(0.7)), sign, layout.label_size(), ink.good);
        }
    }
    for (index, &node) in missed.iter().take(200).enumerate() {
        drawing.circle(layout.point(node as f64, 0.0), radius * 1.05, ink.wash(ink.bad), (2.0, ink.bad));
        if index == 0 || radius >= 2.0 * DETAILED {
            drawing.text(
                layout.point(node as f64, layout.stacked(1.0).min(-24.0)),
                "missed",
                layout.label_size(),
                ink.bad,
            );
        }
    }
}
