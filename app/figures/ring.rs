//! The ring at one moment: nodes, span and robots.

use std::cmp::Reverse;

use egui::{Color32, Pos2, Stroke};
use engine::checks::{Checks, Stretch};
use engine::model::Goal;

use super::drawing::{Drawing, round_step};
use super::ink::Ink;
use super::ring_layout::{Distance, RingLayout};
use super::robot::DETAILED;
use super::token::{SINGLES, Token};

/// Where robots are mere dots, the borders and the tallest towers are drawn again at a legible size. Returns the
/// points that a caption has to keep clear of.
pub fn draw_close_ups(
    drawing: &mut Drawing,
    ink: &Ink,
    layout: &RingLayout,
    tokens: &[Token],
    span: Option<Stretch>,
) -> Vec<Pos2> {
    const MOST: usize = 12;
    if layout.robot_radius >= DETAILED {
        return Vec::new();
    }
    let is_border = |node| span.is_some_and(|span| node == span.first || node == span.last(layout.nodes));
    let height = |tower: &[Token]| tower.iter().map(|token| token.count).sum::<usize>();
    let mut towers: Vec<&[Token]> = tokens.chunk_by(|a, b| a.node == b.node).collect();
    towers.retain(|tower| {
        (is_border(tower[0].node) || height(tower) > SINGLES)
            && layout.viewport.contains(tower[0].center(layout))
    });
    towers.sort_by_key(|tower| Reverse((is_border(tower[0].node), height(tower))));
    // A tower must leave the middle of the ring free, however large its numbers are.
    let robot_radius = layout.label_size().min((layout.radius / 15.0).max(11.0));
    let enlarged = RingLayout { robot_radius, ..*layout };
    let mut taken = Vec::new();
    let mut drawn: Vec<(Pos2, f32)> = Vec::new();
    for tower in towers.into_iter().take(MOST) {
        let node = tower[0].node as f64;
        let foot = tower[0].center(layout);
        // Two borders with a short hole between them lean apart.
        let lean = match span {
            Some(span)
                if layout.row.is_none() && span.len * 2 > layout.nodes && tower[0].node == span.first =>
            {
                1.0
            }
            Some(span) if layout.row.is_none() && span.len * 2 > layout.nodes && is_border(tower[0].node) => {
                -1.0
            }
            _ => 0.0,
        };
        let place = node + lean * f64::from(enlarged.robot_radius * 5.0 / layout.spacing());
        let base = enlarged.point(place, enlarged.stacked(1.2));
        if drawn.iter().all(|(other, room)| other.distance(base) > *room) {
            drawing.line(vec![foot, base], (1.0, ink.weak));
            for token in tower.iter().take(5) {
                let level = token.level as f32 + 1.2;
                token.draw(drawing, ink, &enlarged, place, level);
                taken.push(enlarged.point(place, enlarged.stacked(level)));
            }
            drawn.push((base, enlarged.robot_radius * 5.0));
        }
    }
    taken
}

/// The nodes that an unrolled ring shows: the span of the start with one node on each side, or all
/// of them if there are `tokens` elsewhere.
pub fn row(start: &Checks, tokens: &[Token]) -> Stretch {
    let n = start.n;
    let (Some(span), Goal::Gather) = (start.span, start.model.goal) else {
        return Stretch { first: 0, len: n };
    };
    let around = |len: usize| Stretch { first: (span.first + n - (len - span.len) / 2) % n, len };
    let near = around((span.len + 2).min(n));
    if tokens.iter().all(|token| (token.node + n - near.first) % n < near.len) { near } else { around(n) }
}

/// The ring itself, and its nodes.
pub fn draw_track(drawing: &mut Drawing, ink: &Ink, layout: &RingLayout) {
    let stroke = (layout.line_width(), ink.track);
    for arc in layout.arcs(0.0, layout.nodes as f64, 0.0) {
        drawing.line(arc, stroke);
    }
    if layout.spacing() >= 7.0 {
        for node in layout.visible_nodes() {
            drawing.circle(layout.spot(node, 0), (layout.robot_radius * 0.36).max(1.5), ink.canvas, stroke);
        }
    }
}

/// The numbers of as many nodes as have room.
pub fn draw_node_numbers(drawing: &mut Drawing, ink: &Ink, layout: &RingLayout) {
    let room = layout.label_size() * if layout.nodes > 100 { 6.0 } else { 2.2 };
    let step = round_step(f64::from(room / layout.spacing()));
    let color = if layout.distance == Distance::Far { ink.text } else { ink.weak };
    for node in layout.visible_nodes() {
        if node % step == 0 && layout.nodes - node > step / 2 {
            drawing.text(
                layout.point(node as f64, layout.label_offset(node)),
                node,
                layout.label_size(),
                color,
            );
        }
    }
}

/// A bracket beside the ring, whose hooks mark the first and last node of `stretch`.
pub fn draw_bracket(drawing: &mut Drawing, layout: &RingLayout, stretch: Stretch, stroke: impl Into<Stroke>) {
    let stroke = stroke.into();
    let inset = layout.rim();
    let (from, to) = (stretch.first as f64, (stretch.first + stretch.len - 1) as f64);
    layout.arcs(from, to, inset).into_iter().for_each(|arc| drawing.line(arc, stroke));
    for border in [from, to] {
        drawing.line(vec![layout.point(border, inset + 1.0), layout.point(border, inset - 6.0)], stroke);
    }
}

pub fn band_width(layout: &RingLayout) -> f32 {
    (layout.robot_radius * 2.5).max(10.0)
}

/// A band along the ring, as wide as a robot.
pub fn draw_band(drawing: &mut Drawing, layout: &RingLayout, from: f64, to: f64, color: Color32) {
    for arc in layout.arcs(from, to.min(from + layout.nodes as f64), 0.0) {
        drawing.line(arc, (band_width(layout), color));
    }
}

/// The tokens that are worth drawing: in the viewport, and not hidden under their neighbor.
pub fn visible_tokens<'a>(layout: &'a RingLayout, tokens: &'a [Token]) -> impl Iterator<Item = &'a Token> {
    let nodes_per_dot = (1.5 / layout.spacing()) as usize;
    let mut previous: Option<&Token> = None;
    let distinct = tokens.iter().filter(move |&token| {
        let hidden = previous.is_some_and(|last| {
            token.level == 0
                && token.node < last.node + nodes_per_dot
                && (token.looks.color == last.looks.color || nodes_per_dot > 8)
        });
        previous = if hidden { previous } else { Some(token) };
        !hidden
    });
    distinct.filter(|token| layout.viewport.expand(40.0).contains(token.center(layout)))
}
