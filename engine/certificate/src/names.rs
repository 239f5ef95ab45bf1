//! Says in words what each variable of a formula means. No check depends on this.

use std::fmt::{self, Display, Formatter};

use crate::robot::{Decision, Direction, LightSet, Robot, View};
use crate::scope::{Eyesight, Scope};
use crate::track::Track;
use crate::write::state_text;

/// What a variable says of an algorithm.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Meaning {
    /// Some robots, or a shifted or mirrored copy of them, are reachable. They are written as in a claim.
    Reachable(String),
    /// A robot may decide so.
    MayDecide {
        /// Who decides, such as `a robot of color W that sees ..[W]R.`.
        robot: String,
        /// What it does, such as `turn R and move right`.
        action: String,
    },
}

impl Meaning {
    pub(crate) fn of_state(robots: &[Robot], track: Track, scope: Scope) -> Self {
        Self::Reachable(state_text(robots, track, scope))
    }

    pub(crate) fn of_decision(view: &View, decision: Decision, scope: Scope) -> Self {
        let motion = match decision.direction {
            None => None,
            Some(_) if view.mirrored() == *view => Some("move either way"),
            Some(Direction::Clockwise) => Some("move right"),
            Some(Direction::Counterclockwise) => Some("move left"),
        };
        let color = scope.letter(decision.light);
        let action = match (decision.light == view.own_light, motion) {
            (true, None) => "wait".into(),
            (true, Some(motion)) => motion.into(),
            (false, None) => format!("turn {color}"),
            (false, Some(motion)) => format!("turn {color} and {motion}"),
        };
        let robot =
            format!("a robot of color {} that sees {}", scope.letter(view.own_light), view_text(view, scope));
        Self::MayDecide { robot, action }
    }
}

impl Display for Meaning {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Self::Reachable(robots) => write!(f, "reachable: {robots}"),
            Self::MayDecide { robot, action } => write!(f, "{robot} may {action}"),
        }
    }
}

/// Ring text, with the robot's own node in brackets. Under near sight, `?` is somebody beyond the next node.
fn view_text(view: &View, scope: Scope) -> String {
    let middle = view.nodes.len() / 2;
    let mut text = String::new();
    for (place, &lights) in view.nodes.iter().enumerate() {
        let colors = colors_text(lights, scope);
        if place == middle {
            text += &format!("[{colors}]");
        } else if lights == 0 {
            text.push('.');
        } else if scope.sight == Eyesight::Near && place.abs_diff(middle) > 1 {
            text.push('?');
        } else if colors.len() > 1 {
            text += &format!("({colors})");
        } else {
            text += &colors;
        }
    }
    text
}

fn colors_text(lights: LightSet, scope: Scope) -> String {
    (0..).zip(scope.letters).filter(|(light, _)| lights >> light & 1 == 1).map(|(_, letter)| letter).collect()
}
