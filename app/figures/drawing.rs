//! The few shapes that the screen and every format have. A unit is 1/96 inch, and y grows downward.

use std::f32::consts::FRAC_PI_2;

use super::notation::SCRIPT_SIZE;
use egui::{Align, Color32, Pos2, Rect, Stroke, Vec2};
use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Serialize, Deserialize)]
pub enum Shape {
    Circle {
        center: Pos2,
        radius: f32,
        fill: Color32,
        stroke: Stroke,
    },
    /// An upright rectangle without soft edges, so that many of them leave no seams.
    Block {
        rect: Rect,
        fill: Color32,
    },
    /// It must be convex.
    Polygon {
        points: Vec<Pos2>,
        fill: Color32,
        stroke: Stroke,
    },
    Line {
        points: Vec<Pos2>,
        stroke: Stroke,
        dashed: bool,
    },
    /// One line, centered vertically on `at`.
    Text {
        at: Pos2,
        text: String,
        size: f32,
        color: Color32,
        align: Align,
        /// Whether `_` and `^` begin scripts.
        is_notation: bool,
    },
}

/// The length of a dash, and of the gap after it.
pub const DASH: [f32; 2] = [5.0, 3.5];

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Drawing {
    pub shapes: Vec<Shape>,
    /// No text is added smaller than this.
    pub legible: f32,
}

impl Drawing {
    pub fn circle(&mut self, center: Pos2, radius: f32, fill: Color32, stroke: impl Into<Stroke>) {
        self.shapes.push(Shape::Circle { center, radius, fill, stroke: stroke.into() });
    }

    pub fn polygon(&mut self, points: Vec<Pos2>, fill: Color32, stroke: impl Into<Stroke>) {
        self.shapes.push(Shape::Polygon { points, fill, stroke: stroke.into() });
    }

    pub fn line(&mut self, points: Vec<Pos2>, stroke: impl Into<Stroke>) {
        self.shapes.push(Shape::Line { points, stroke: stroke.into(), dashed: false });
    }

    pub fn dashed(&mut self, points: Vec<Pos2>, stroke: impl Into<Stroke>) {
        self.shapes.push(Shape::Line { points, stroke: stroke.into(), dashed: true });
    }

    pub fn text(&mut self, at: Pos2, text: impl ToString, size: f32, color: Color32) {
        self.aligned_text(at, Align::Center, text, size, color);
    }

    pub fn aligned_text(&mut self, at: Pos2, align: Align, text: impl ToString, size: f32, color: Color32) {
        let text = text.to_string();
        let size = size.max(self.legible);
        self.shapes.push(Shape::Text { at, text, size, color, align, is_notation: false });
    }

    pub fn notation(&mut self, at: Pos2, align: Align, text: impl ToString, size: f32, color: Color32) {
        let text = text.to_string();
        let size = self.notation_size(size);
        self.shapes.push(Shape::Text { at, text, size, color, align, is_notation: true });
    }

    /// The size at which notation is set, so that its scripts too are legible.
    pub fn notation_size(&self, wanted: f32) -> f32 {
        wanted.max(self.legible / SCRIPT_SIZE)
    }

    pub fn block(&mut self, rect: Rect, fill: Color32) {
        self.shapes.push(Shape::Block { rect, fill });
    }

    pub fn rectangle(&mut self, rect: Rect, rounding: f32, fill: Color32, stroke: impl Into<Stroke>) {
        let rounding = rounding.min(rect.size().min_elem() / 2.0);
        let inner = rect.shrink(rounding);
        let corners = [inner.right_bottom(), inner.left_bottom(), inner.left_top(), inner.right_top()]
            .into_iter()
            .enumerate();
        let arc = |(quarter, center): (usize, Pos2)| {
            (0..=4)
                .map(move |i| center + Vec2::angled((quarter as f32 + i as f32 / 4.0) * FRAC_PI_2) * rounding)
        };
        self.polygon(corners.flat_map(arc).collect(), fill, stroke);
    }

    pub fn replace_characters(&mut self, characters: &[char], by: &str) {
        for shape in &mut self.shapes {
            if let Shape::Text { text, .. } = shape {
                *text = text.replace(characters, by);
            }
        }
    }

    /// Magnifies about the origin, and then shifts.
    pub fn transform(&mut self, scale: f32, shift: Vec2) {
        let place = |point: &mut Pos2| *point = *point * scale + shift;
        for shape in &mut self.shapes {
            match shape {
                Shape::Circle { center, radius, stroke, .. } => {
                    place(center);
                    *radius *= scale;
                    stroke.width *= scale;
                }
                Shape::Polygon { points, stroke, .. } | Shape::Line { points, stroke, .. } => {
                    points.iter_mut().for_each(place);
                    stroke.width *= scale;
                }
                Shape::Block { rect, .. } => *rect = (*rect * scale).translate(shift),
                Shape::Text { at, size, .. } => {
                    place(at);
                    *size *= scale;
                }
            }
        }
    }

    /// A filled arrowhead whose point is at `tip`. `heading` is a unit vector.
    pub fn arrowhead(&mut self, tip: Pos2, heading: Vec2, size: f32, color: Color32) {
        let base = tip - heading * size;
        let across = heading.rot90() * size * 0.5;
        self.polygon(vec![tip, base + across, base - across], color, Stroke::NONE);
    }
}

/// The smallest of 1, 2, 5, 10, 20, … that is at least `wanted`: a distance between axis labels.
pub fn round_step(wanted: f64) -> usize {
    let steps = (0..9).flat_map(|power| [1, 2, 5].map(|factor| factor * 10usize.pow(power)));
    steps.into_iter().find(|&step| step as f64 >= wanted).unwrap_or(usize::MAX)
}
