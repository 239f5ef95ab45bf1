//! How any two borders finish: a table for each kind of node between them.

use std::collections::BTreeSet;

use egui::{Align, Pos2, Rect, Stroke, Vec2, pos2, vec2};
use engine::every_range::{Finish, Ground, Place};

use super::{Canvas, TEXT, labels};
use crate::wording::color_name;

const CELL: Vec2 = vec2(22.0, 13.0);
/// For the numbers of the boxes.
const MARGIN: f32 = 16.0;

fn draw_cell(canvas: &mut Canvas, finish: &Finish, center: Pos2) {
    let ink = canvas.ink;
    let tone = if finish.may_fail { ink.bad } else { ink.good };
    canvas.drawing.rectangle(
        Rect::from_center_size(center, CELL - Vec2::splat(1.5)),
        2.0,
        ink.wash(tone),
        Stroke::NONE,
    );
    if finish.may_fail {
        return canvas.drawing.text(center, '✗', TEXT, ink.bad);
    }
    for (place, shift) in [(Place::First, -6.0), (Place::Between, 0.0), (Place::Second, 6.0)] {
        let fill = if finish.places.contains(&place) { ink.text } else { ink.canvas };
        canvas.drawing.circle(center + vec2(shift, 0.0), 2.2, fill, (0.6, ink.weak));
    }
}

fn draw_table(canvas: &mut Canvas, between: Ground, title: &str, corner: Pos2) {
    let ink = canvas.ink;
    canvas.drawing.aligned_text(corner + vec2(MARGIN, 7.0), Align::Min, title, TEXT, ink.accent);
    let center =
        |row: f32, column: f32| corner + vec2(MARGIN + (column + 0.5) * CELL.x, 14.0 + (row + 1.5) * CELL.y);
    for index in 0..canvas.outline.borders.len() {
        canvas.drawing.text(center(-1.0, index as f32), index + 1, TEXT, ink.weak);
        canvas.drawing.text(
            pos2(corner.x + MARGIN / 2.0, center(index as f32, 0.0).y),
            index + 1,
            TEXT,
            ink.weak,
        );
    }
    for finish in canvas.outline.finishes.iter().filter(|finish| finish.between == Some(between)) {
        draw_cell(canvas, finish, center(finish.first as f32, finish.second as f32));
    }
}

pub(super) fn draw(canvas: &mut Canvas) {
    let outline = canvas.outline;
    canvas.heading("How two borders finish, on the last three nodes");
    let mut text = String::from(
        "The dots are the row's border, the node between, and the column's border. The robots may gather on each dark \
         one. Each pair has at most one cell, and a pair with none cannot meet in this class.",
    );
    if outline.finishes.iter().any(|finish| finish.may_fail) {
        text += " At ✗ a fair run may fail.";
    }
    canvas.paragraph(&text.replace("dark", if canvas.ink.is_dark { "bright" } else { "dark" }));

    let boxes = outline.borders.len() as f32;
    let size = vec2((MARGIN + boxes * CELL.x).max(150.0), 14.0 + (boxes + 1.0) * CELL.y);
    let are_side_by_side = 2.0 * size.x <= canvas.width;
    let occupied = format!("{} robots between", color_name(outline.rules.colors()[0]));
    let first = pos2(0.0, canvas.bottom + 3.0);
    let second =
        first + if are_side_by_side { vec2(canvas.width / 2.0, 0.0) } else { vec2(0.0, size.y + 4.0) };
    draw_table(canvas, Ground::Empty, "an empty node between", first);
    draw_table(canvas, Ground::Occupied, &occupied, second);
    canvas.bottom = second.y + size.y + 4.0;

    let rules: BTreeSet<usize> = outline.finishes.iter().flat_map(|finish| &finish.rules).copied().collect();
    let mut text = if rules.is_empty() {
        String::new()
    } else {
        format!("The finishes use {}.", labels(outline, rules))
    };
    if let Some(pair) = outline.finishes.iter().find(|finish| finish.between.is_none()) {
        text += if pair.may_fail {
            " A start of two nodes may fail."
        } else {
            " A start of two nodes gathers too."
        };
    }
    canvas.paragraph(&text);
}
