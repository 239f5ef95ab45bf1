//! Robots as the ring shows them: stacked on their nodes, with those that look alike counted.

use std::f32::consts::PI;
use std::ops::Deref;

use egui::{Color32, Pos2, Vec2, vec2};
use engine::model::Ring;
use engine::run::Moment;

use super::drawing::Drawing;
use super::ink::Ink;
use super::ring_layout::RingLayout;
use super::robot::{DETAILED, Looks};

/// Towers up to this height show each robot. Taller ones show a count for each kind.
pub const SINGLES: usize = 3;

/// One robot, or several that look alike on one node.
#[derive(Debug, Clone, Copy)]
pub struct Token {
    pub node: usize,
    /// Its place in the node's stack, from the ring inward.
    pub level: usize,
    pub is_topmost: bool,
    /// The lowest number among its robots.
    pub robot: usize,
    pub count: usize,
    pub looks: Looks,
}

impl Token {
    pub fn center(&self, layout: &RingLayout) -> Pos2 {
        layout.spot(self.node, self.level)
    }

    pub fn draw(&self, drawing: &mut Drawing, ink: &Ink, layout: &RingLayout, place: f64, level: f32) {
        let center = layout.point(place, layout.stacked(level));
        let radius = layout.robot_radius;
        self.looks.draw(drawing, ink, center, radius, layout.clockwise(place));
        if self.count > 1 && radius >= DETAILED {
            let tag = Tag::plain(ink, layout, format!("×{}", self.count));
            tag.draw(drawing, layout, center, self.free_side(layout, place));
        }
    }

    /// Labels a single robot. Several show their count in that place.
    pub fn draw_number(&self, drawing: &mut Drawing, ink: &Ink, layout: &RingLayout) {
        if self.count == 1 && layout.robot_radius >= DETAILED {
            let tag = Tag::plain(ink, layout, format!("#{}", self.robot));
            tag.draw(drawing, layout, self.center(layout), self.free_side(layout, self.node as f64));
        }
    }

    /// Labels the robot that acts, however small it is.
    pub fn draw_acting_number(&self, drawing: &mut Drawing, ink: &Ink, layout: &RingLayout) {
        let tag = Tag {
            text: format!("#{}", self.robot),
            size: (layout.robot_radius * 0.72).max(11.0),
            fill: ink.accent,
            outline: ink.canvas,
            color: ink.canvas,
        };
        // The side of the ring's middle is clear of the arrow by which the robot has come.
        let place = self.node as f64;
        let inward = layout.inward(place);
        let side = (self.free_side(layout, place) + inward).normalized();
        tag.draw(drawing, layout, self.center(layout), side);
    }

    /// The direction in which a tag hides neither the stack nor an arrow.
    fn free_side(&self, layout: &RingLayout, place: f64) -> Vec2 {
        let behind = -self.looks.forward(layout.clockwise(place));
        // In a row the next node is near, and a tag there would hide its robots.
        match layout.row {
            Some(_) if self.is_topmost => Vec2::UP,
            Some(_) => (behind * 0.7 + Vec2::UP).normalized(),
            None => behind,
        }
    }
}

/// A short text in a rounded frame, on the edge of a robot.
struct Tag {
    text: String,
    size: f32,
    fill: Color32,
    outline: Color32,
    color: Color32,
}

impl Tag {
    fn plain(ink: &Ink, layout: &RingLayout, text: String) -> Self {
        let size = (layout.robot_radius * 0.62).max(8.5);
        Self { text, size, fill: ink.canvas, outline: ink.weak, color: ink.text }
    }

    /// `side` is the unit vector from the center of the `robot` toward the tag.
    fn draw(self, drawing: &mut Drawing, layout: &RingLayout, robot: Pos2, side: Vec2) {
        let size = self.size.max(drawing.legible);
        let half_height = size * 0.64;
        let half_length = size * 0.31 * (self.text.chars().count() as f32 - 1.1);
        let center = robot + side * (layout.robot_radius * 0.9 + half_height + half_length * side.x.abs());
        let cap = |end: f32| {
            let angles = (0..=8).map(move |step| PI * (step as f32 / 8.0 - end / 2.0));
            angles.map(move |angle| center + vec2(end * half_length, 0.0) + Vec2::angled(angle) * half_height)
        };
        drawing.polygon(cap(1.0).chain(cap(-1.0)).collect(), self.fill, (1.0, self.outline));
        drawing.text(center, self.text, size, self.color);
    }
}

/// The tokens of all robots, in order of node and level.
pub struct Tokens {
    list: Vec<Token>,
    /// For each robot, the index of the token that shows it.
    index_of_robot: Vec<usize>,
}

impl Deref for Tokens {
    type Target = [Token];

    fn deref(&self) -> &[Token] {
        &self.list
    }
}

/// A robot that has yet to be put in a token.
#[derive(Clone, Copy)]
struct Placed {
    robot: usize,
    node: usize,
    looks: Looks,
}

impl Tokens {
    /// The robot `apart` gets a token of its own, even if others on its node look like it.
    pub fn of_moment(moment: &Moment, apart: Option<usize>) -> Self {
        let robots = moment.robots().iter().enumerate();
        let placed = robots.map(|(robot, state)| Placed { robot, node: state.node, looks: Looks::of(state) });
        Self::stack(placed.collect(), apart)
    }

    /// For a start that cannot run, or whose run has not begun yet.
    pub fn of_start(ring: &Ring) -> Self {
        let mut placed = Vec::new();
        for (node, color, count) in ring.groups() {
            for _ in 0..count {
                placed.push(Placed { robot: placed.len(), node, looks: Looks::idle(color) });
            }
        }
        Self::stack(placed, None)
    }

    fn stack(mut robots: Vec<Placed>, apart: Option<usize>) -> Self {
        robots.sort_by_key(|placed| placed.node);
        let mut list: Vec<Token> = Vec::new();
        let mut index_of_robot = vec![0; robots.len()];
        for tower in robots.chunk_by(|a, b| a.node == b.node) {
            let is_alone = |robot: usize| tower.len() <= SINGLES || apart == Some(robot);
            let shows = |token: &Token, placed: &Placed| {
                token.robot == placed.robot
                    || (token.looks == placed.looks && !is_alone(token.robot) && !is_alone(placed.robot))
            };
            let base = list.len();
            for placed in tower {
                let Placed { robot, node, looks } = *placed;
                match list[base..].iter_mut().find(|token| shows(token, placed)) {
                    Some(token) => token.count += 1,
                    None => list.push(Token { node, level: 0, is_topmost: false, robot, count: 1, looks }),
                }
            }
            // A count has the most room on top.
            list[base..].sort_by_key(|token| token.count > 1);
            let height = list.len() - base;
            for (level, token) in list[base..].iter_mut().enumerate() {
                token.level = level;
                token.is_topmost = level + 1 == height;
            }
            for placed in tower {
                let level = list[base..].iter().position(|token| shows(token, placed));
                index_of_robot[placed.robot] = base + level.unwrap_or(0);
            }
        }
        Self { list, index_of_robot }
    }

    /// The index of the token that shows `robot`.
    pub fn index_of(&self, robot: usize) -> Option<usize> {
        self.index_of_robot.get(robot).copied()
    }

    pub fn showing(&self, robot: usize) -> Option<&Token> {
        self.list.get(self.index_of(robot)?)
    }

    /// The robots whose tokens are `wanted`, in order.
    pub fn robots_in(&self, wanted: impl Fn(&Token) -> bool) -> impl Iterator<Item = usize> {
        (0..self.index_of_robot.len()).filter(move |&robot| wanted(&self.list[self.index_of_robot[robot]]))
    }

    /// The stack on `node`, from the ring inward.
    pub fn on_node(&self, node: usize) -> &[Token] {
        let first = self.list.partition_point(|token| token.node < node);
        let end = self.list.partition_point(|token| token.node <= node);
        &self.list[first..end]
    }
}
