//! One robot: its letter tells its color, and its shape tells its phase.

use egui::{Pos2, Rect, Stroke, Vec2, vec2};
use engine::model::{Color, Direction};
use engine::run::{Phase, Robot};

use super::drawing::Drawing;
use super::ink::Ink;

/// Below this radius a robot is a plain dot.
pub const DETAILED: f32 = 5.5;
/// Half the side of a square robot, in radii.
const SQUARE: f32 = 0.86;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    Idle,
    /// With the color that Compute will set.
    Looked(Color),
    AboutToMove,
    Crashed,
}

/// All that shows of a robot. Robots with equal looks can share one token.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Looks {
    pub color: Color,
    pub stage: Stage,
    pub heading: Option<Direction>,
    pub outdated: bool,
    pub can_act: bool,
}

impl Looks {
    pub fn idle(color: Color) -> Self {
        Self { color, stage: Stage::Idle, heading: None, outdated: false, can_act: false }
    }

    pub fn crashed(color: Color) -> Self {
        Self { stage: Stage::Crashed, ..Self::idle(color) }
    }

    pub fn of(robot: &Robot) -> Self {
        if robot.has_crashed {
            return Self::crashed(robot.color);
        }
        let idle = Self { can_act: robot.can_act(), ..Self::idle(robot.color) };
        robot.pending.map_or(idle, |pending| Self {
            stage: if pending.phase == Phase::Compute {
                Stage::Looked(pending.color)
            } else {
                Stage::AboutToMove
            },
            heading: pending.direction,
            outdated: pending.outdated,
            ..idle
        })
    }

    /// Marks a robot that can act. It goes behind the robot.
    pub fn draw_halo(self, drawing: &mut Drawing, ink: &Ink, center: Pos2, radius: f32) {
        if self.can_act && radius >= DETAILED {
            drawing.circle(center, radius * 1.3, ink.wash(ink.accent), (1.4, ink.accent));
        }
    }

    /// `clockwise` is the unit vector along the ring at `center`.
    pub fn draw(self, drawing: &mut Drawing, ink: &Ink, center: Pos2, radius: f32, clockwise: Vec2) {
        let fill = ink.light(self.color);
        if self.stage == Stage::Crashed {
            // A cross behind the robot, whose arms stand out on all sides and leave its letter free.
            let reach = radius.max(4.0) * 1.1;
            for arm in [vec2(reach, reach), vec2(reach, -reach)] {
                drawing.line(vec![center - arm, center + arm], (reach * 0.42, ink.bad));
            }
        }
        if radius < DETAILED {
            drawing.circle(center, radius, ink.trace(self.color), Stroke::NONE);
            return;
        }
        let outline = Stroke::new((radius * 0.09).max(1.0), ink.robot_outline);
        let forward = self.forward(clockwise);
        match self.stage {
            Stage::Idle => drawing.circle(center, radius, fill, outline),
            Stage::Crashed => drawing.circle(center, radius * 0.82, fill, (radius * 0.16, ink.bad)),
            Stage::Looked(_) | Stage::AboutToMove => {
                drawing.polygon(self.corners(center, radius, forward), fill, outline)
            }
        }
        if self.outdated {
            // In gray, only a gap tells the dashes from a dark robot.
            let mut border = self.corners(center, radius * if ink.is_gray { 1.36 } else { 1.17 }, forward);
            border.push(border[0]);
            drawing.dashed(border, ((radius * 0.17).max(1.6), ink.outdated));
        }
        let letter = ink.on_light(self.color);
        let Stage::Looked(next) = self.stage else {
            return drawing.text(center, self.color, radius * 1.1, letter);
        };
        if self.heading.is_some() {
            drawing.arrowhead(center + forward * radius * 1.95, forward, radius * 0.6, ink.text);
        }
        if next == self.color {
            return drawing.text(center, self.color, radius * 1.1, letter);
        }
        // The next light stays inside the square, so that nothing sticks out into the rest of a tower.
        drawing.text(center - vec2(0.2, 0.16) * radius, self.color, radius * 0.95, letter);
        let corner =
            Rect::from_min_max(center + Vec2::splat(radius * 0.14), center + Vec2::splat(radius * SQUARE));
        drawing.rectangle(corner, 0.0, ink.light(next), (0.8, ink.robot_outline));
        if radius * 0.6 >= drawing.legible.max(7.0) {
            drawing.text(corner.center(), next, radius * 0.6, ink.on_light(next));
        }
    }

    /// The shape of a robot in mid-cycle: a square after its Look, and a drop before its Move.
    fn corners(self, center: Pos2, radius: f32, forward: Vec2) -> Vec<Pos2> {
        if self.stage == Stage::AboutToMove {
            let back =
                (0..=16).map(|i| center + Vec2::angled(forward.angle() + 0.9 + i as f32 * 0.28) * radius);
            return back.chain([center + forward * radius * 1.6]).collect();
        }
        let corners = [vec2(-1.0, -1.0), vec2(1.0, -1.0), vec2(1.0, 1.0), vec2(-1.0, 1.0)];
        corners.map(|corner| center + corner * radius * SQUARE).into()
    }

    /// The way that the robot faces, given the way round the ring.
    pub fn forward(self, clockwise: Vec2) -> Vec2 {
        if self.heading == Some(Direction::Counterclockwise) { -clockwise } else { clockwise }
    }
}
