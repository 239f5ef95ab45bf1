//! One term of a guard, or one node of a view: a box with some nodes above a caption.

use egui::{Align, Color32, Pos2, Rect, Vec2, vec2};
use engine::model::{Color, ColorSet};
use engine::rules::GuardPart;

use super::drawing::Drawing;
use super::fonts;
use super::ink::Ink;
use super::robot::Looks;
use crate::wording::abridged;

/// No more terms of a guard are drawn.
pub const MOST_TERMS: usize = 80;
const RADIUS: f32 = 7.5;
const CAPTION: f32 = 12.0;
/// A term that covers more nodes shows this many, and an ellipsis.
const NODES_IN_A_TERM: usize = 6;

pub struct Cell {
    nodes: Vec<Option<ColorSet>>,
    goes_on: bool,
    caption: String,
    outline: Color32,
}

impl Cell {
    pub fn new(nodes: &[Option<ColorSet>], caption: &str, outline: Color32) -> Self {
        Self {
            nodes: nodes.iter().copied().take(NODES_IN_A_TERM).collect(),
            goes_on: nodes.len() > NODES_IN_A_TERM,
            caption: abridged(caption, 30).into(),
            outline,
        }
    }

    fn row(&self) -> f32 {
        self.nodes.iter().copied().map(width).sum::<f32>() + if self.goes_on { 12.0 } else { 0.0 }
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
        for &node in &self.nodes {
            draw_node(drawing, ink, at + vec2(width(node) / 2.0, 0.0), node);
            at.x += width(node);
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

fn width(node: Option<ColorSet>) -> f32 {
    3.0 + 2.0 * RADIUS + 1.5 * RADIUS * node.map_or(0, |colors| colors.len().saturating_sub(1)) as f32
}

/// `None` is a node that a guard allows to be one of several things.
fn draw_node(drawing: &mut Drawing, ink: &Ink, center: Pos2, node: Option<ColorSet>) {
    let Some(colors) = node else {
        return drawing.circle(center, RADIUS * 0.75, ink.track, (0.0, ink.track));
    };
    if colors.is_empty() {
        drawing.circle(center, RADIUS * 0.55, Color32::TRANSPARENT, (1.4, ink.track));
    }
    for (index, color) in colors.iter().enumerate() {
        let shift = (index as f32 - (colors.len() - 1) as f32 / 2.0) * 1.5 * RADIUS;
        Looks::idle(color).draw(drawing, ink, center + vec2(shift, 0.0), RADIUS, Vec2::X);
    }
}

/// What each node of a term must be, where that is one thing: empty, or with one named color.
pub fn pictured(part: &GuardPart) -> Option<ColorSet> {
    let test = part.signs.split('^').next()?.trim_matches(['[', ']', '!', ' ']);
    match test.chars().collect::<Vec<_>>()[..] {
        ['∅'] => Some(ColorSet::default()),
        [letter] | [letter, '=' | '≥', '1'..='9', ..] | [letter, '>', ..] => {
            Color::from_letter(letter).map(|color| [color].into_iter().collect())
        }
        _ => None,
    }
}
