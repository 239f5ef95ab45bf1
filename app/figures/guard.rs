//! One term of a guard, or one node of a view: a box with some nodes above a caption.

use egui::{Align, Color32, Rect, Vec2, vec2};

use super::drawing::Drawing;
use super::fonts;
use super::guard_node::Node;
use super::ink::Ink;
use crate::wording::abridged;

/// No more terms of a guard are drawn.
pub const MOST_TERMS: usize = 80;

const CAPTION: f32 = 12.0;
/// A term that covers more nodes shows this many, and an ellipsis.
const NODES_IN_A_TERM: usize = 6;

pub struct Cell {
    nodes: Vec<Node>,
    goes_on: bool,
    caption: String,
    outline: Color32,
}

impl Cell {
    pub fn new(nodes: &[Node], caption: &str, outline: Color32) -> Self {
        Self {
            nodes: nodes.iter().take(NODES_IN_A_TERM).cloned().collect(),
            goes_on: nodes.len() > NODES_IN_A_TERM,
            caption: abridged(caption, 30).into(),
            outline,
        }
    }

    fn row(&self) -> f32 {
        self.nodes.iter().map(Node::width).sum::<f32>() + if self.goes_on { 12.0 } else { 0.0 }
    }

    pub fn size(&self, drawing: &Drawing) -> Vec2 {
        vec2(
            self.row().max(fonts::notation_width(&self.caption, drawing.notation_size(CAPTION))).max(20.0)
                + 8.0,
            38.0,
        )
    }

    pub fn draw(&self, drawing: &mut Drawing, ink: &Ink, rect: Rect) {
        drawing.rectangle(rect.shrink(0.5), 4.0, ink.canvas, (1.0, self.outline));
        let mut at = rect.center_top() + vec2(-self.row() / 2.0, 12.0);
        for node in &self.nodes {
            node.draw(drawing, ink, at);
            at.x += node.width();
        }
        if self.goes_on {
            drawing.aligned_text(at, Align::Min, '…', 11.0, ink.weak);
        }
        drawing.notation(
            rect.center_bottom() - vec2(0.0, 9.5),
            Align::Center,
            &self.caption,
            CAPTION,
            ink.text,
        );
    }
}
