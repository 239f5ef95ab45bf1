//! One robot: its letter tells its color, and its shape tells its phase.

use egui::{Color32, Pos2, Stroke, Vec2, vec2};
use engine::model::{Color, Direction};
use engine::run::{Phase, Robot};

use super::drawing::Drawing;
use super::ink::Ink;

/// Below this radius a robot is a plain dot.
pub const DETAILED: f32 = 5.5;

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
            Stage::Looked(_) => {
                let corners = [vec2(-1.0, -1.0), vec2(1.0, -1.0), vec2(1.0, 1.0), vec2(-1.0, 1.0)];
                drawing.polygon(corners.map(|corner| center + corner * radius * 0.86).into(), fill, outline);
            }
            Stage::AboutToMove => {
                let back =
                    (0..=16).map(|i| center + Vec2::angled(forward.angle() + 0.9 + i as f32 * 0.28) * radius);
                drawing.polygon(back.chain([center + forward * radius * 1.6]).collect(), fill, outline);
            }
        }
        drawing.text(center, self.color, radius * 1.1, ink.on_light(self.color));
        // Badges sit at the front corners, clear of the robots above and below in a stack.
        let corner = |outward: f32| center + (forward * 0.95 + clockwise.rot90() * outward) * radius;
        if let Stage::Looked(next) = self.stage {
            if self.heading.is_some() {
                drawing.arrowhead(center + forward * radius * 2.0, forward, radius * 0.6, ink.text);
            }
            if next != self.color {
                badge(drawing, ink, corner(-0.62), radius, (ink.light(next), ink.on_light(next)), next);
            }
        }
        if self.outdated {
            badge(drawing, ink, corner(0.62), radius, (ink.outdated, ink.on_pale()), '!');
        }
    }

    /// The way that the robot faces, given the way round the ring.
    pub fn forward(self, clockwise: Vec2) -> Vec2 {
        if self.heading == Some(Direction::Counterclockwise) { -clockwise } else { clockwise }
    }
}

/// A small disc with a sign, on the edge of a robot of this `radius`. `colors` are the disc's and the sign's.
pub fn badge(
    drawing: &mut Drawing,
    ink: &Ink,
    at: Pos2,
    radius: f32,
    colors: (Color32, Color32),
    sign: impl ToString,
) {
    // In print the disc grows with its sign, or goes without one where that would crowd the robot.
    let size = Some((radius * 0.68).max(drawing.legible)).filter(|&size| size <= radius);
    drawing.circle(at, (radius * 0.46).max(size.unwrap_or(0.0) * 0.58), colors.0, (0.8, ink.robot_outline));
    size.into_iter().for_each(|size| drawing.text(at, sign.to_string(), size, colors.1));
}
