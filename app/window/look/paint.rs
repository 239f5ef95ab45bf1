use std::sync::Arc;

use egui::{Align, Align2, FontId, Mesh, Painter};

use super::{strong_font, typeset};
use crate::figures::drawing::{DASH, Drawing, Shape};

/// Puts a drawing on the screen.
pub fn paint(painter: &Painter, drawing: &Drawing) {
    let mut shapes = Vec::with_capacity(drawing.shapes.len());
    for shape in &drawing.shapes {
        match *shape {
            Shape::Circle { center, radius, fill, stroke } => {
                shapes.push(egui::epaint::CircleShape { center, radius, fill, stroke }.into())
            }
            Shape::Block { rect, fill } => match shapes.last_mut() {
                Some(egui::Shape::Mesh(mesh)) => Arc::make_mut(mesh).add_colored_rect(rect, fill),
                _ => {
                    let mut mesh = Mesh::default();
                    mesh.add_colored_rect(rect, fill);
                    shapes.push(mesh.into());
                }
            },
            Shape::Polygon { ref points, fill, stroke } => {
                shapes.push(egui::Shape::convex_polygon(points.clone(), fill, stroke))
            }
            Shape::Line { ref points, stroke, dashed: true } => {
                shapes.extend(egui::Shape::dashed_line(points, stroke, DASH[0], DASH[1]))
            }
            Shape::Line { ref points, stroke, .. } => shapes.push(match points[..] {
                [from, to] => egui::Shape::line_segment([from, to], stroke),
                _ => egui::Shape::line(points.clone(), stroke),
            }),
            Shape::Text { at, ref text, size, color, align, is_notation } => {
                // Few sizes keep the font atlas small while the ring is zoomed.
                let size = (size * 2.0).round().max(2.0) / 2.0;
                let is_letter = text.len() == 1 && !text.starts_with(|c: char| c.is_ascii_digit());
                let galley = match is_notation {
                    true => painter.layout_job(typeset(text, FontId::proportional(size), color)),
                    false => painter.layout_no_wrap(
                        text.clone(),
                        if is_letter { strong_font(size) } else { FontId::proportional(size) },
                        color,
                    ),
                };
                shapes.push(egui::Shape::galley(
                    Align2([align, Align::Center]).anchor_size(at, galley.size()).min,
                    galley,
                    color,
                ));
            }
        }
    }
    painter.extend(shapes);
}
