//! What the checks say of a ring, drawn on it: the span, and a symmetry that stands in the way.

use egui::{Color32, vec2};
use engine::checks::{Axis, Checks, Verdict};
use engine::run::Scheduler;

use super::caption::Line;
use super::drawing::Drawing;
use super::ink::Ink;
use super::ring;
use super::ring_layout::RingLayout;
use super::robot::DETAILED;
use super::token::{SINGLES, Tokens};

use crate::wording::number;

/// Twins, groups and the like are drawn for no more than this many.
pub const MOST_MARKS: usize = 60;

/// How a ring is like itself.
#[derive(Clone, Copy)]
pub enum Likeness {
    Mirrored(Axis),
    /// By this many nodes.
    Turned(usize),
}

pub fn is_doomed_by_symmetry(start: &Checks) -> bool {
    start.verdict() == Verdict::Impossible
        || (start.verdict() == Verdict::ImpossibleIfCautious && start.groups.len() == 1)
}

/// The symmetry that makes a start impossible, for as long as the run keeps it. A branch has no `scheduler`.
pub fn fatal_symmetry(scheduler: Option<Scheduler>, start: &Checks, now: &Checks) -> Option<Likeness> {
    // Twins take turns under ASYNC, so the symmetry that this adversary keeps is not there at every event.
    let is_kept = scheduler == Some(Scheduler::Symmetric);
    let symmetry =
        is_doomed_by_symmetry(start).then_some(if is_kept { start.symmetry } else { now.symmetry })?;
    symmetry.kept_period().map(Likeness::Turned).or(symmetry.axis.map(Likeness::Mirrored))
}

pub fn twin_color(ink: &Ink) -> Color32 {
    ink.canvas.lerp_to_gamma(ink.warning, 0.55)
}

impl Likeness {
    pub fn draw(self, drawing: &mut Drawing, ink: &Ink, layout: &RingLayout, tokens: &Tokens) {
        self.join_twins(drawing, ink, layout, tokens);
        match self {
            Self::Mirrored(axis) => draw_axis(drawing, layout, axis, ink.warning),
            Self::Turned(period) => {
                draw_turns(drawing, layout, tokens.first().map_or(0, |token| token.node), period, ink.warning)
            }
        }
    }

    /// A line between each two occupied nodes that the symmetry maps to each other.
    fn join_twins(self, drawing: &mut Drawing, ink: &Ink, layout: &RingLayout, tokens: &Tokens) {
        let stroke = (layout.line_width(), twin_color(ink));
        let twin_of = |node: usize| match self {
            Self::Mirrored(axis) => axis.mirror(node),
            Self::Turned(period) => (node + period) % layout.nodes,
        };
        let pairs =
            tokens.iter().filter(|token| token.level == 0).map(|token| (token.node, twin_of(token.node)));
        // A pair that maps to each other is joined once.
        let pairs = pairs.filter(|&(node, twin)| {
            !tokens.on_node(twin).is_empty() && (node < twin || twin_of(twin) != node)
        });
        for (node, twin) in pairs.take(MOST_MARKS) {
            let (from, to) = (layout.spot(node, 0), layout.spot(twin, 0));
            if layout.row.is_none() {
                drawing.line(vec![from, to], stroke);
                continue;
            }
            // In a row a straight line would lie on the track, so it is bent into an arch.
            let rise = (from.distance(to) * 0.3).min(from.y - layout.viewport.top() - 4.0);
            let point = |part: f32| from.lerp(to, part) - vec2(0.0, 4.0 * rise * part * (1.0 - part));
            drawing.line((0..=24).map(|step| point(step as f32 / 24.0)).collect(), stroke);
        }
    }
}

/// A mirror axis. It ends short of the nodes' numbers.
fn draw_axis(drawing: &mut Drawing, layout: &RingLayout, axis: Axis, color: Color32) {
    let reach = layout.viewport.size().length();
    if layout.row.is_none() && layout.radius < reach {
        return drawing
            .dashed(axis.crossings().map(|place| layout.point(place, layout.rim())).into(), (2.0, color));
    }
    // Dashing the whole diameter of a ring that is zoomed far in would take for ever.
    let depth = if layout.row.is_some() {
        layout.stacked(SINGLES as f32).min(-60.0).max(layout.viewport.top() + 2.0 - layout.center.y)
    } else {
        -reach
    };
    for place in axis
        .crossings()
        .into_iter()
        .filter(|&place| !layout.arcs(place - 0.005, place + 0.005, 0.0).is_empty())
    {
        drawing.dashed(vec![layout.point(place, layout.rim()), layout.point(place, depth)], (2.0, color));
    }
}

fn draw_turns(drawing: &mut Drawing, layout: &RingLayout, first: usize, period: usize, color: Color32) {
    let inset = -layout.robot_radius.max(DETAILED) * 1.3 - 14.0;
    let gap = period as f64 * 0.06;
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

/// A bracket beside the span, or beside each group.
pub fn draw_brackets(drawing: &mut Drawing, ink: &Ink, layout: &RingLayout, checks: &Checks) {
    if checks.span.is_some() || checks.groups.len() > 1 {
        for &group in checks.groups.iter().filter(|group| group.len > 1).take(MOST_MARKS) {
            ring::draw_bracket(drawing, layout, group, (layout.line_width(), ink.accent));
        }
    }
}

/// What the bracket of the span is.
pub fn span_line(ink: &Ink, checks: &Checks) -> Option<Line> {
    let m = checks.m().filter(|&m| m > 1)?;
    Some(Line::plain(format!("Span M = {}", number(m)), ink.accent))
}
