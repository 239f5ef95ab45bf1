//! Where the nodes of a ring lie. Round, node 0 is at the top and numbers rise clockwise. Unrolled,
//! they rise to the right. Towers grow inward or upward, and labels stand on the other side.

use std::f64::consts::TAU;

use egui::{Pos2, Rect, Vec2, vec2};
use engine::checks::Stretch;

use super::robot::DETAILED;

/// The robots of a tower are this many of their radii apart, which keeps their outlines apart.
const STACKING: f32 = 2.4;
/// A robot's radius, in distances between nodes.
const ROOM: f32 = 0.4;

/// From how far away a ring is looked at.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Distance {
    /// On a page, or on one's own screen.
    Near,
    /// From the back of a lecture room.
    Far,
}

#[derive(Debug, Clone, Copy)]
pub struct RingLayout {
    pub center: Pos2,
    /// Of an unrolled ring, the radius that it would have if it were rolled up again.
    pub radius: f32,
    pub robot_radius: f32,
    pub nodes: usize,
    /// Nothing outside this is drawn.
    pub viewport: Rect,
    /// The nodes on show, if the ring is unrolled.
    pub row: Option<Stretch>,
    pub distance: Distance,
}

fn largest_robot(viewport: Rect, distance: Distance) -> f32 {
    let side = viewport.size().min_elem();
    match distance {
        Distance::Near => (side * 0.036).clamp(10.0, 40.0),
        Distance::Far => (side * 0.04).max(10.0),
    }
}

impl RingLayout {
    /// The largest ring that leaves room in `viewport` for stacks of `stack` robots.
    pub fn fit(viewport: Rect, nodes: usize, stack: f32, distance: Distance) -> Self {
        let half = (viewport.size().min_elem() / 2.0).max(20.0);
        let share = ROOM * TAU as f32 / nodes as f32;
        let depth = STACKING * (stack - 1.0);
        let fitting = |radius: f32| (radius * share / (1.0 + share * depth)).min(radius / (depth + 2.0));
        let robot_radius = fitting(half * 0.84).clamp(2.0, largest_robot(viewport, distance));
        let mut layout = Self {
            center: viewport.center(),
            radius: half,
            robot_radius,
            nodes,
            viewport,
            row: None,
            distance,
        };
        // A number of three digits or more reaches further to the side than it does up or down.
        let half_width = (0.33 * (nodes.ilog10() + 1) as f32).max(0.7);
        let radius = |layout: &Self| {
            let room = (half - layout.label_size() * 0.7)
                .min(viewport.width() / 2.0 - layout.label_size() * half_width);
            (room - layout.label_offset(nodes)).max(10.0)
        };
        // In a small frame the labels leave the ring less room than was assumed.
        layout.robot_radius = robot_radius.min(fitting(radius(&layout)) * 1.1).max(2.0);
        layout.radius = radius(&layout);
        layout
    }

    /// A ring that fills a small `viewport`, with no room left for the numbers of its nodes.
    pub fn thumbnail(viewport: Rect, nodes: usize) -> Self {
        let radius = viewport.size().min_elem() * 0.42;
        let robot_radius = (radius * ROOM * TAU as f32 / nodes as f32).clamp(2.0, radius * 0.145);
        Self {
            center: viewport.center(),
            radius,
            robot_radius,
            nodes,
            viewport,
            row: None,
            distance: Distance::Near,
        }
    }

    /// The nodes of `row` side by side.
    pub fn unrolled(viewport: Rect, nodes: usize, stack: f32, row: Stretch, distance: Distance) -> Self {
        let largest = largest_robot(viewport, distance)
            .max(viewport.width() * 0.03)
            .min((viewport.height() - 30.0) / (STACKING * stack + 1.0))
            .max(2.0);
        let spacing = ((viewport.width() - 24.0).max(10.0) / row.len as f32).min(largest * 4.0);
        let radius = spacing * nodes as f32 / TAU as f32;
        // Robots stand a little closer where that keeps their letters.
        let least = if spacing * 0.42 >= DETAILED { DETAILED } else { 2.0 };
        let robot_radius = (spacing * 0.34).max(least).min(largest);
        let center = viewport.center() + vec2(0.0, robot_radius * STACKING * (stack - 1.0) / 2.0 - 10.0);
        Self { center, radius, robot_radius, nodes, viewport, row: Some(row), distance }
    }

    /// Magnifies the ring about its center, and then shifts it.
    pub fn zoomed(self, zoom: f32, shift: Vec2) -> Self {
        let mut layout = Self { center: self.center + shift, radius: self.radius * zoom, ..self };
        layout.robot_radius =
            (self.robot_radius * zoom).min(layout.spacing() * 0.36).min(15.0).max(self.robot_radius);
        layout
    }

    /// The distance from one node to the next.
    pub fn spacing(&self) -> f32 {
        (TAU * f64::from(self.radius) / self.nodes as f64) as f32
    }

    /// How far outside the ring the robot at `level` of a stack stands. It is never positive.
    pub fn stacked(&self, level: f32) -> f32 {
        -level * STACKING * self.robot_radius
    }

    /// How far outside the ring the robots and their halos end.
    pub fn rim(&self) -> f32 {
        self.robot_radius * 1.3 + 4.0
    }

    /// Of the track and of other plain lines. It grows with the robots.
    pub fn line_width(&self) -> f32 {
        match self.distance {
            Distance::Near => (self.robot_radius * 0.1).max(1.5),
            Distance::Far => self.label_size() * 0.18,
        }
    }

    pub fn label_size(&self) -> f32 {
        let side = self.viewport.size().min_elem();
        match self.distance {
            Distance::Near => (self.robot_radius * 0.6).max(side / 50.0).clamp(11.0, 22.0),
            Distance::Far => (side / 26.0).max(18.0),
        }
    }

    /// How far outside the ring the number of `node` stands.
    pub fn label_offset(&self, node: usize) -> f32 {
        let digits = if self.row.is_some() { 0 } else { node.max(1).ilog10() };
        self.rim() + 2.0 + self.label_size() * (0.7 + 0.3 * digits as f32)
    }

    fn middle(row: Stretch) -> f64 {
        row.first as f64 + (row.len - 1) as f64 / 2.0
    }

    /// A `place` is a node number, or a fraction for a point on an edge.
    pub fn point(&self, place: f64, outward: f32) -> Pos2 {
        let n = self.nodes as f64;
        if let Some(row) = self.row {
            let offset = (place - Self::middle(row) + n / 2.0).rem_euclid(n) - n / 2.0;
            return self.center + vec2(offset as f32 * self.spacing(), outward);
        }
        let (sin, cos) = (TAU * place / n).sin_cos();
        let radius = f64::from(self.radius + outward);
        self.center + vec2((sin * radius) as f32, (-cos * radius) as f32)
    }

    /// The center of the robot at `level` of the stack on `node`.
    pub fn spot(&self, node: usize, level: usize) -> Pos2 {
        self.point(node as f64, self.stacked(level as f32))
    }

    pub fn clockwise(&self, place: f64) -> Vec2 {
        if self.row.is_some() { Vec2::X } else { Vec2::angled((TAU * place / self.nodes as f64) as f32) }
    }

    /// The unit vector along which the tower at `place` grows.
    pub fn inward(&self, place: f64) -> Vec2 {
        if self.row.is_some() { Vec2::UP } else { -self.clockwise(place).rot90() }
    }

    /// The place nearest to `point`, and how far outside the ring the point is.
    pub fn place_of(&self, point: Pos2) -> (f64, f32) {
        let offset = point - self.center;
        let n = self.nodes as f64;
        if let Some(row) = self.row {
            let reach = row.len as f64 / 2.0 - 0.01;
            return (
                (Self::middle(row) + f64::from(offset.x / self.spacing()).clamp(-reach, reach)).rem_euclid(n),
                offset.y,
            );
        }
        let turn = f64::from(offset.x).atan2(f64::from(-offset.y)).rem_euclid(TAU) / TAU;
        (turn * n, offset.length() - self.radius)
    }

    /// The first and last place that may be in the viewport. They can lie outside `0..nodes`.
    pub fn visible(&self) -> (f64, f64) {
        if let Some(row) = self.row {
            let reach = row.len as f64 / 2.0 - 0.01;
            let edge = |x: f32| {
                Self::middle(row) + f64::from((x - self.center.x) / self.spacing()).clamp(-reach, reach)
            };
            return (edge(self.viewport.left()), edge(self.viewport.right()));
        }
        let (middle, outward) = self.place_of(self.viewport.center());
        let ratio = f64::from(self.viewport.size().length() / 2.0 / (outward + self.radius));
        let reach = ratio.asin() / TAU * self.nodes as f64;
        if ratio < 1.0 { (middle - reach, middle + reach) } else { (0.0, self.nodes as f64) }
    }

    pub fn visible_nodes(&self) -> impl Iterator<Item = usize> {
        let (first, last) = self.visible();
        (first.ceil() as i64..last.ceil() as i64).map(|place| place.rem_euclid(self.nodes as i64) as usize)
    }

    /// The visible pieces of the arc from one place clockwise to another.
    pub fn arcs(&self, from: f64, to: f64, outward: f32) -> Vec<Vec<Pos2>> {
        let ((first, last), n) = (self.visible(), self.nodes as f64);
        let clipped = [-2.0 * n, -n, 0.0, n].map(|turn| ((from + turn).max(first), (to + turn).min(last)));
        let pieces = if last - first >= n { &[(from, to)][..] } else { &clipped };
        let trace = |&(from, to): &(f64, f64)| {
            let segments = if self.row.is_some() {
                1.0
            } else {
                (120.0 * (to - from) / (last - first)).ceil().clamp(2.0, 120.0)
            };
            (0..=segments as usize)
                .map(|i| self.point(from + (to - from) * i as f64 / segments, outward))
                .collect()
        };
        pieces.iter().filter(|(from, to)| from < to).map(trace).collect()
    }
}
