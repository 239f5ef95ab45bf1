//! What the ring shows in one frame, and what lies under a point of it.

use egui::Pos2;

use crate::figures::ring_layout::RingLayout;
use crate::figures::step::Step;
use crate::figures::token::Token;
use crate::window::state::{Now, Picture, Selection};

pub struct Stage<'a> {
    pub layout: RingLayout,
    pub picture: &'a Picture,
    /// `None` while the picture is a start that is not running.
    pub now: Option<&'a Now>,
    /// How much of the last step's animation is over, from 0 to 1.
    pub part_of_step: f32,
}

/// What a point of the view belongs to.
#[derive(Clone, Copy)]
pub enum Target {
    Robot(Token),
    /// The free level of a node, on which a new robot would stand.
    Free {
        node: usize,
        level: usize,
    },
}

impl Stage<'_> {
    pub fn step(&self) -> Option<&Step> {
        self.now?.step.as_ref()
    }

    /// The token that shows `robot` in the run.
    pub fn token_of(&self, robot: usize) -> Option<&Token> {
        self.now?.picture.tokens.showing(robot)
    }

    pub fn robots_of(&self, token: &Token) -> Selection {
        self.picture.tokens.robots_in(|other| other.robot == token.robot).collect()
    }

    fn reach(&self) -> f32 {
        (self.layout.robot_radius * 1.25).max(7.0)
    }

    /// The node at which a drop at `point` would land. It need only be near the ring or the node's stack.
    pub fn node_near(&self, point: Pos2) -> Option<usize> {
        let (place, outward) = self.layout.place_of(point);
        let node = place.round() as usize % self.layout.nodes;
        let top = self.layout.stacked(self.picture.tokens.on_node(node).len() as f32);
        let is_near = (top - self.reach() - 12.0..self.reach() + 36.0).contains(&outward);
        (is_near && self.layout.viewport.contains(point)).then_some(node)
    }

    pub fn target(&self, point: Pos2) -> Option<Target> {
        let node = self.node_near(point)?;
        let stack = self.picture.tokens.on_node(node);
        let distance = |level: usize| self.layout.spot(node, level).distance(point);
        let level = (0..=stack.len()).min_by(|&a, &b| distance(a).total_cmp(&distance(b)))?;
        if distance(level) > self.reach() {
            return None;
        }
        Some(stack.get(level).map_or(Target::Free { node, level }, |&token| Target::Robot(token)))
    }
}
