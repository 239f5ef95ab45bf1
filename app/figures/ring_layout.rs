//! Where the nodes of a ring lie. Node 0 is at the top, and numbers rise clockwise.

use std::f64::consts::TAU;

use egui::{Pos2, Rect, Vec2, vec2};

/// Robots of a tower are stacked outward, this many of their radii apart.
const STACKING: f32 = 2.1;

#[derive(Debug, Clone, Copy)]
pub struct RingLayout {
    pub center: Pos2,
    pub radius: f32,
    pub robot_radius: f32,
    pub nodes: usize,
    /// Nothing outside this is drawn.
    pub viewport: Rect,
}

impl RingLayout {
    /// The largest ring that leaves room in `viewport` for stacks of `stack` robots.
    pub fn fit(viewport: Rect, nodes: usize, stack: f32) -> Self {
        let half = (viewport.size().min_elem() / 2.0).max(20.0);
        let largest_robot = (half * 0.064).clamp(10.0, 26.0);
        let mut layout =
            Self { center: viewport.center(), radius: half * 0.75, robot_radius: 0.0, nodes, viewport };
        layout.robot_radius = (layout.spacing() * 0.4).clamp(2.0, largest_robot);
        layout.radius = (half - layout.outward(stack - 1.0) - layout.robot_radius * 1.4 - 4.0).max(10.0);
        layout.robot_radius = layout.robot_radius.min(layout.spacing() * 0.42).max(2.0);
        layout
    }

    /// Magnifies the ring about its center, and then shifts it.
    pub fn zoomed(self, zoom: f32, shift: Vec2) -> Self {
        let mut layout = Self { center: self.center + shift, radius: self.radius * zoom, ..self };
        layout.robot_radius =
            (self.robot_radius * zoom).min(layout.spacing() * 0.4).min(15.0).max(self.robot_radius);
        layout
    }

    /// The distance from one node to the next.
    pub fn spacing(&self) -> f32 {
        (TAU * f64::from(self.radius) / self.nodes as f64) as f32
    }

    /// How far outside the ring the robot at `level` of a stack stands.
    pub fn outward(&self, level: f32) -> f32 {
        level * STACKING * self.robot_radius
    }

    /// A `place` is a node number, or a fraction for a point on an edge.
    pub fn point(&self, place: f64, outward: f32) -> Pos2 {
        let (sin, cos) = (TAU * place / self.nodes as f64).sin_cos();
        let radius = f64::from(self.radius + outward);
        self.center + vec2((sin * radius) as f32, (-cos * radius) as f32)
    }

    pub fn clockwise(&self, place: f64) -> Vec2 {
        Vec2::angled((TAU * place / self.nodes as f64) as f32)
    }

    /// The place nearest to `point`, and how far outside the ring the point is.
    pub fn place_of(&self, point: Pos2) -> (f64, f32) {
        let offset = point - self.center;
        let turn = f64::from(offset.x).atan2(f64::from(-offset.y)).rem_euclid(TAU) / TAU;
        (turn * self.nodes as f64, offset.length() - self.radius)
    }

    /// The first and last place that may be in the viewport. They can lie outside `0..nodes`.
    pub fn visible(&self) -> (f64, f64) {
        let (middle, outward) = self.place_of(self.viewport.center());
        let ratio = f64::from(self.viewport.size().length() / 2.0 / (outward + self.radius));
        let reach = ratio.asin() / TAU * self.nodes as f64;
        if ratio < 1.0 { (middle - reach, middle + reach) } else { (0.0, self.nodes as f64) }
    }

    /// The visible pieces of the arc from one place clockwise to another.
    pub fn arcs(&self, from: f64, to: f64, outward: f32) -> Vec<Vec<Pos2>> {
        let ((first, last), n) = (self.visible(), self.nodes as f64);
        let clipped = [-2.0 * n, -n, 0.0, n].map(|turn| ((from + turn).max(first), (to + turn).min(last)));
        let pieces = if last - first >= n { &[(from, to)][..] } else { &clipped };
        let trace = |&(from, to): &(f64, f64)| {
            let segments = (120.0 * (to - from) / (last - first)).ceil().clamp(2.0, 120.0);
            (0..=segments as usize)
                .map(|i| self.point(from + (to - from) * i as f64 / segments, outward))
                .collect()
        };
        pieces.iter().filter(|(from, to)| from < to).map(trace).collect()
    }
}
