//! Says in words what each variable of a formula means. No check depends on this.

use std::fmt::{self, Display, Formatter};

use crate::robot::{Decision, Direction, LightSet, Robot, View};
use crate::scope::Eyesight;
use crate::write::{LETTERS, letter, write_robots};

/// What a variable says of an algorithm.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Meaning {
    /// These robots, or a shifted or mirrored copy of them, are reachable.
    Reachable(Vec<Robot>),
    /// A robot may decide so.
    MayDecide {
        /// Who decides, such as `a robot of color W that sees ..[W]R.`.
        robot: String,
        /// What it does, such as `turn R and move right`.
        action: String,
    },
}

impl Meaning {
    pub(crate) fn of_decision(view: &View, decision: Decision, sight: Eyesight) -> Self {
        let motion = match decision.direction {
            None => None,
            Some(_) if view.mirrored() == *view => Some("move either way"),
            Some(Direction::Clockwise) => Some("move right"),
            Some(Direction::Counterclockwise) => Some("move left"),
        };
        let color = letter(decision.light);
        let action = match (decision.light == view.own_light, motion) {
            (true, None) => "wait".into(),
            (true, Some(motion)) => motion.into(),
            (false, None) => format!("turn {color}"),
            (false, Some(motion)) => format!("turn {color} and {motion}"),
        };
        let robot =
            format!("a robot of color {} that sees {}", letter(view.own_light), view_text(view, sight));
        Self::MayDecide { robot, action }
    }
}

impl Display for Meaning {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Self::Reachable(robots) => write_robots(f, "reachable:", robots),
            Self::MayDecide { robot, action } => write!(f, "{robot} may {action}"),
        }
    }
}

/// Ring text, with the robot's own node in brackets. Under near sight, `?` is somebody beyond the next node.
fn view_text(view: &View, sight: Eyesight) -> String {
    let middle = view.nodes.len() / 2;
    let mut text = String::new();
    for (place, &lights) in view.nodes.iter().enumerate() {
        let colors = colors_text(lights);
        if place == middle {
            text += &format!("[{colors}]");
        } else if lights == 0 {
            text.push('.');
        } else if sight == Eyesight::Near && place.abs_diff(middle) > 1 {
            text.push('?');
        } else if colors.len() > 1 {
            text += &format!("({colors})");
        } else {
            text += &colors;
        }
    }
    text
}

fn colors_text(lights: LightSet) -> String {
    (0..).zip(LETTERS).filter(|(light, _)| lights >> light & 1 == 1).map(|(_, letter)| letter).collect()
}
