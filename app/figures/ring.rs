//! The ring at one moment: nodes, span and robots.

use std::cmp::Reverse;
use std::f32::consts::PI;

use egui::{Color32, Pos2, Stroke, Vec2, vec2};
use engine::checks::Stretch;
use engine::model::Ring;
use engine::run::Moment;

use super::drawing::{Drawing, round_step};
use super::ink::Ink;
use super::ring_layout::RingLayout;
use super::robot::{DETAILED, Looks};

/// Towers up to this height show each robot. Taller ones show a count for each kind.
pub const SINGLES: usize = 3;

/// One robot, or several that look alike on one node.
#[derive(Debug, Clone, Copy)]
pub struct Token {
    pub node: usize,
    /// Its place in the node's stack, from the ring outward.
    pub level: usize,
    /// The lowest number among its robots.
    pub robot: usize,
    pub count: usize,
    pub looks: Looks,
}

impl Token {
    pub fn center(&self, layout: &RingLayout) -> Pos2 {
        layout.point(self.node as f64, layout.outward(self.level as f32))
    }

    pub fn draw(&self, drawing: &mut Drawing, ink: &Ink, layout: &RingLayout, place: f64, level: f32) {
        let (center, radius) = (layout.point(place, layout.outward(level)), layout.robot_radius);
        self.looks.draw(drawing, ink, center, radius, layout.clockwise(place));
        if self.count > 1 && radius >= DETAILED {
            self.draw_count(drawing, ink, center, radius, layout.clockwise(place));
        }
    }

    /// The tag goes behind the robot, where it hides neither the stack nor an arrow.
    fn draw_count(&self, drawing: &mut Drawing, ink: &Ink, robot: Pos2, radius: f32, clockwise: Vec2) {
        let behind = -self.looks.forward(clockwise);
        let edge = robot + (behind * 0.85 + clockwise.rot90() * 0.3) * radius;
        count_tag(drawing, ink, edge, behind, self.count, (radius * 0.72).max(8.5));
    }
}

/// A rounded tag that touches `edge`, and lies in the direction `away` from it.
fn count_tag(drawing: &mut Drawing, ink: &Ink, edge: Pos2, away: Vec2, count: usize, size: f32) {
    let text = format!("×{count}");
    let (half_height, half_length) = (size * 0.64, size * 0.31 * (text.chars().count() as f32 - 1.1));
    let center = edge + away * (half_height + half_length * away.x.abs());
    let cap = |side: f32| {
        (0..=8).map(move |i| {
            center
                + vec2(side * half_length, 0.0)
                + Vec2::angled(PI * (i as f32 / 8.0 - side / 2.0)) * half_height
        })
    };
    drawing.polygon(cap(1.0).chain(cap(-1.0)).collect(), ink.canvas, (1.0, ink.weak));
    drawing.text(center, text, size, ink.text);
}

/// Where robots are mere dots, a tower would pass for one robot. The tallest get a tag inside the ring.
pub fn draw_tower_heights(drawing: &mut Drawing, ink: &Ink, layout: &RingLayout, tokens: &[Token]) {
    const TAGS: usize = 12;
    if layout.robot_radius >= DETAILED {
        return;
    }
    let heights = tokens
        .chunk_by(|a, b| a.node == b.node)
        .map(|tower| (tower.iter().map(|token| token.count).sum::<usize>(), tower[0].node as f64));
    let mut towers: Vec<_> = heights
        .filter(|&(height, node)| height > SINGLES && layout.viewport.contains(layout.point(node, 0.0)))
        .collect();
    towers.sort_by_key(|tower| Reverse(tower.0));
    let mut tagged: Vec<Pos2> = Vec::new();
    for (height, node) in towers.into_iter().take(TAGS) {
        let edge = layout.point(node, -layout.robot_radius - 3.0);
        if tagged.iter().all(|other| other.distance(edge) > 36.0) {
            count_tag(drawing, ink, edge, -layout.clockwise(node).rot90(), height, 10.5);
            tagged.push(edge);
        }
    }
}

/// In order of node and level.
pub fn tokens_of_moment(moment: &Moment) -> Vec<Token> {
    let robots = moment.robots().iter().enumerate();
    stack(robots.map(|(index, robot)| (robot.node, index, Looks::of(robot))).collect())
}

/// For a start that cannot run, or whose run has not begun yet.
pub fn tokens_of_start(ring: &Ring) -> Vec<Token> {
    let robots = ring.groups().flat_map(|(node, color, count)| std::iter::repeat_n((node, color), count));
    stack(robots.enumerate().map(|(index, (node, color))| (node, index, Looks::idle(color))).collect())
}

fn stack(mut robots: Vec<(usize, usize, Looks)>) -> Vec<Token> {
    robots.sort_by_key(|robot| robot.0);
    let mut tokens: Vec<Token> = Vec::new();
    for tower in robots.chunk_by(|a, b| a.0 == b.0) {
        let base = tokens.len();
        for &(node, robot, looks) in tower {
            match tokens[base..].iter_mut().find(|token| tower.len() > SINGLES && token.looks == looks) {
                Some(token) => token.count += 1,
                None => tokens.push(Token { node, level: tokens.len() - base, robot, count: 1, looks }),
            }
        }
    }
    tokens
}

/// The ring itself, its nodes and their numbers.
pub fn draw_track(drawing: &mut Drawing, ink: &Ink, layout: &RingLayout) {
    let spacing = layout.spacing();
    for arc in layout.arcs(0.0, layout.nodes as f64, 0.0) {
        drawing.line(arc, (1.5, ink.track));
    }
    let labelled = round_step(f64::from((if layout.nodes > 100 { 64.0 } else { 30.0 }) / spacing));
    let (first, last) = layout.visible();
    for place in
        (first.ceil() as i64..last.ceil() as i64).map(|place| place.rem_euclid(layout.nodes as i64) as usize)
    {
        if spacing >= 7.0 {
            drawing.circle(
                layout.point(place as f64, 0.0),
                (layout.robot_radius * 0.36).max(1.5),
                ink.canvas,
                (1.4, ink.track),
            );
        }
        if place % labelled == 0 && layout.nodes - place > labelled / 2 {
            let inset = layout.robot_radius * 1.3 + 15.0 + 3.0 * place.max(1).ilog10() as f32;
            drawing.text(
                layout.point(place as f64, -inset),
                place,
                (layout.robot_radius * 0.7).clamp(8.5, 13.0),
                ink.weak,
            );
        }
    }
}

/// A bracket inside the ring, whose hooks mark the first and last node of `stretch`.
pub fn draw_bracket(drawing: &mut Drawing, layout: &RingLayout, stretch: Stretch, stroke: impl Into<Stroke>) {
    let (stroke, inset) = (stroke.into(), -layout.robot_radius * 1.3 - 5.0);
    let (from, to) = (stretch.first as f64, (stretch.first + stretch.len - 1) as f64);
    layout.arcs(from, to, inset).into_iter().for_each(|arc| drawing.line(arc, stroke));
    for border in [from, to] {
        drawing.line(vec![layout.point(border, inset - 2.0), layout.point(border, inset + 6.0)], stroke);
    }
}

/// A band along the ring, as wide as a robot.
pub fn draw_band(drawing: &mut Drawing, layout: &RingLayout, from: f64, to: f64, color: Color32) {
    for arc in layout.arcs(from, to.min(from + layout.nodes as f64), 0.0) {
        drawing.line(arc, ((layout.robot_radius * 2.5).max(10.0), color));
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
