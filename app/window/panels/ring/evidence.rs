//! What the checks rest on, drawn on the ring.

use egui::Color32;
use engine::checks::{Axis, Stretch};
use engine::model::Color;
use engine::run::Scheduler;

use super::Stage;
use crate::figures::drawing::Drawing;
use crate::figures::ring::{self, Token};
use crate::figures::robot::DETAILED;
use crate::window::panels::Scene;
use crate::wording::checks::Check;
use crate::wording::number;

/// Twins, groups and the like are drawn for no more than this many.
const MOST_MARKS: usize = 60;

/// The row of the checks that the user is pointing at.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Evidence {
    Start(Check),
    Now(Check),
}

pub fn draw_span(drawing: &mut Drawing, scene: &Scene, stage: &Stage, evidence: Option<Evidence>) {
    let (layout, checks) = (&stage.layout, &stage.picture.checks);
    if checks.span.is_some() || checks.groups.len() > 1 {
        let groups = checks.groups.iter().filter(|group| group.len > 1).take(MOST_MARKS);
        groups.for_each(|&group| ring::draw_bracket(drawing, layout, group, (1.6, scene.ink.accent)));
    }
    let tallest = stage.picture.tokens.iter().map(|token| token.level + 1).max().unwrap_or(0);
    let size = layout.label_size() * 1.2;
    // Close-ups of small robots reach further in than the robots themselves.
    let depth = match layout.robot_radius < DETAILED {
        true => size * 2.0 * (tallest as f32 + 0.8),
        false => -layout.stacked(tallest as f32 - 0.4),
    };
    let (at, has_room) = match layout.row {
        Some(_) => (
            egui::pos2(layout.viewport.center().x, layout.center.y + layout.label_offset(0) + size * 2.0),
            true,
        ),
        None => (
            layout.center,
            layout.radius - depth > size * 4.0
                && evidence.is_none()
                && !scene.state.subject().is_about_symmetry(),
        ),
    };
    if let Some(m) = checks.m().filter(|&m| m > 1 && has_room && layout.viewport.shrink(20.0).contains(at)) {
        drawing.text(at, format!("Span M = {}", number(m)), size, scene.ink.accent);
    }
}

pub fn draw_behind(drawing: &mut Drawing, scene: &Scene, stage: &Stage, evidence: Option<Evidence>) {
    let (ink, layout, checks) = (scene.ink, &stage.layout, &stage.picture.checks);
    // Twins take turns under ASYNC, so the symmetry that this adversary keeps is not there at every event.
    let is_kept = evidence.is_none()
        && scene.state.scenario().scheduler == Scheduler::Symmetric
        && scene.state.scenario().current.is_none();
    let (symmetry, wash) = (
        if is_kept { scene.state.playback.start().checks.symmetry } else { checks.symmetry },
        ink.wash(ink.warning),
    );
    let band = |drawing: &mut Drawing, stretch: Stretch| {
        ring::draw_band(
            drawing,
            layout,
            stretch.first as f64 - 0.4,
            (stretch.first + stretch.len) as f64 - 0.6,
            wash,
        );
    };
    let halo = |drawing: &mut Drawing, token: &Token| {
        drawing.circle(token.center(layout), layout.robot_radius * 1.6 + 2.0, wash, (1.5, ink.warning))
    };
    let occupied = || ring::visible_tokens(layout, &stage.picture.tokens).filter(|token| token.level == 0);
    let check = match evidence {
        Some(Evidence::Start(check) | Evidence::Now(check)) => check,
        // The symmetry that makes a start impossible stays in sight for as long as the run keeps it.
        None if !scene.state.subject().is_about_symmetry() || !scene.state.shows_verdict() => return,
        None if symmetry.period.is_some() && symmetry.edge_axis().is_none() => Check::Rotation,
        None => Check::Mirror,
    };
    match check {
        Check::Mirror => symmetry
            .axis
            .into_iter()
            .for_each(|axis| draw_axis(drawing, stage, axis, ink.warning, evidence.is_some())),
        Check::Rotation => {
            symmetry.period.into_iter().for_each(|period| draw_rotation(drawing, stage, period, ink.warning))
        }
        Check::Connected => {
            checks.groups.iter().take(MOST_MARKS * 10).for_each(|&group| band(drawing, group))
        }
        Check::SpanParity | Check::Algorithm => checks.span.into_iter().for_each(|span| band(drawing, span)),
        Check::Borders if checks.span.is_some() || checks.groups.len() > 1 => {
            let borders: std::collections::HashSet<usize> =
                checks.groups.iter().flat_map(|group| [group.first, group.last(checks.n)]).collect();
            stage
                .picture
                .tokens
                .iter()
                .filter(|token| token.level == 0 && borders.contains(&token.node))
                .take(MOST_MARKS)
                .for_each(|token| halo(drawing, token));
        }
        Check::Borders => band(drawing, Stretch { first: 0, len: checks.n + 1 }),
        Check::OccupiedParity => occupied().for_each(|token| halo(drawing, token)),
        Check::Colors => {
            let tokens = ring::visible_tokens(layout, &stage.picture.tokens);
            tokens
                .filter(|token| checks.all_white() || token.looks.color != Color::WHITE)
                .for_each(|token| halo(drawing, token));
        }
    }
}

fn draw_axis(drawing: &mut Drawing, stage: &Stage, axis: Axis, color: Color32, with_twins: bool) {
    let layout = &stage.layout;
    ring::draw_axis(drawing, layout, axis, color);
    let twins = stage.picture.tokens.iter().filter(|token| {
        with_twins && layout.row.is_none() && token.level == 0 && token.node < axis.mirror(token.node)
    });
    for token in twins.take(MOST_MARKS) {
        drawing.line(
            vec![token.center(layout), layout.point(axis.mirror(token.node) as f64, 0.0)],
            (1.2, color.gamma_multiply(0.5)),
        );
    }
}

fn draw_rotation(drawing: &mut Drawing, stage: &Stage, period: usize, color: Color32) {
    let (layout, first) = (&stage.layout, stage.picture.tokens.first().map_or(0, |token| token.node));
    let (inset, gap) = (-layout.robot_radius.max(DETAILED) * 1.3 - 14.0, period as f64 * 0.06);
    for from in (first..first + layout.nodes).step_by(period).take(MOST_MARKS) {
        let to = (from + period) as f64 - gap;
        layout.arcs(from as f64 + gap, to, inset).into_iter().for_each(|arc| drawing.line(arc, (2.0, color)));
        drawing.arrowhead(
            layout.point(to, inset) + layout.clockwise(to) * 5.0,
            layout.clockwise(to),
            10.0,
            color,
        );
    }
}
