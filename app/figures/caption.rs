//! A few lines of text in the free middle of a ring.

use egui::{Color32, Pos2, Rect, Stroke, pos2, vec2};

use super::drawing::Drawing;
use super::fonts;
use super::ink::Ink;
use super::ring_layout::{Distance, RingLayout};
use super::robot::DETAILED;

pub struct Line {
    pub text: String,
    color: Color32,
    /// The size of the text, in sizes of a node's number.
    scale: f32,
}

impl Line {
    pub fn plain(text: impl Into<String>, color: Color32) -> Self {
        Self { text: text.into(), color, scale: 1.1 }
    }

    pub fn heading(text: impl Into<String>, color: Color32) -> Self {
        Self { text: text.into(), color, scale: 2.0 }
    }
}

const LINE_HEIGHT: f32 = 1.4;

/// Where `lines` go in text of the size `unit`.
fn frame(layout: &RingLayout, lines: &[Line], unit: f32) -> Rect {
    let width = lines.iter().map(|line| fonts::width(&line.text, unit * line.scale)).fold(0.0, f32::max);
    let size = vec2(width, lines.iter().map(|line| unit * line.scale * LINE_HEIGHT).sum());
    let center = if layout.row.is_some() {
        let top = layout.center.y + layout.label_offset(0) + unit * 1.6;
        pos2(layout.viewport.center().x, top + size.y / 2.0)
    } else if layout.viewport.contains_rect(Rect::from_center_size(layout.center, size)) {
        layout.center
    } else {
        // The ring is zoomed in on, and its middle is out of sight.
        layout.viewport.center_bottom() - vec2(0.0, size.y / 2.0 + 8.0)
    };
    Rect::from_center_size(center, size)
}

/// Draws as many of `lines` as fit, from the first on, and returns where. They keep clear of robots at `robots`.
pub fn draw(
    drawing: &mut Drawing,
    ink: &Ink,
    layout: &RingLayout,
    robots: &[Pos2],
    lines: &[Line],
) -> Option<Rect> {
    let unit = layout.label_size() * if layout.distance == Distance::Far { 0.8 } else { 1.0 };
    // Small robots have close-ups, which reach further in than they do.
    let clearance = if layout.robot_radius < DETAILED { unit * 4.0 } else { layout.robot_radius * 1.2 };
    let fits = |area: Rect| {
        let is_inside = layout.row.is_some()
            || area.center() != layout.center
            || area.size().length() / 2.0 < layout.radius - clearance;
        is_inside
            && layout.viewport.contains_rect(area)
            && (area.center() != layout.center
                || robots.iter().all(|&robot| area.distance_to_pos(robot) > clearance))
    };
    let shown = (1..=lines.len()).rfind(|&count| fits(frame(layout, &lines[..count], unit)))?;
    let area = frame(layout, &lines[..shown], unit);
    // The ground keeps a mirror axis from striking the text.
    drawing.rectangle(area.expand2(vec2(6.0, 2.0)), 6.0, ink.canvas, Stroke::NONE);
    let mut top = area.top();
    for line in &lines[..shown] {
        let size = unit * line.scale;
        drawing.text(pos2(area.center().x, top + size * LINE_HEIGHT / 2.0), &line.text, size, line.color);
        top += size * LINE_HEIGHT;
    }
    Some(area)
}
