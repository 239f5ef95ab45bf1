//! A few lines of text in the free middle of a ring.

use egui::{Color32, Pos2, Rect, Stroke, Vec2, pos2, vec2};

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

fn size(lines: &[Line], unit: f32) -> Vec2 {
    let width = lines.iter().map(|line| fonts::width(&line.text, unit * line.scale)).fold(0.0, f32::max);
    vec2(width, lines.iter().map(|line| unit * line.scale * LINE_HEIGHT).sum())
}

/// A place for a text of this `size`: as near the middle of the ring as the `robots` allow.
fn place(layout: &RingLayout, robots: &[Pos2], size: Vec2) -> Option<Rect> {
    let viewport = layout.viewport;
    if layout.row.is_some() {
        let top = layout.center.y + layout.label_offset(0) + layout.label_size() * 1.2;
        let area = Rect::from_center_size(pos2(viewport.center().x, top + size.y / 2.0), size);
        return viewport.contains_rect(area).then_some(area);
    }
    if !viewport.contains_rect(Rect::from_center_size(layout.center, size)) {
        // The ring is zoomed in on, and its middle is out of sight.
        let area = Rect::from_center_size(viewport.center_bottom() - vec2(0.0, size.y / 2.0 + 8.0), size);
        return viewport.contains_rect(area).then_some(area);
    }
    // Small robots have close-ups, which are larger than they are.
    let clearance =
        if layout.robot_radius < DETAILED { layout.label_size() * 1.2 } else { layout.robot_radius * 1.2 };
    let is_free = |area: &Rect| {
        let furthest = ((area.center() - layout.center).abs() + size / 2.0).length();
        furthest < layout.radius - clearance
            && robots.iter().all(|&robot| area.distance_to_pos(robot) > clearance)
    };
    let shifts = [0.0, 0.15, 0.3, 0.45].into_iter().flat_map(|part| {
        [Vec2::DOWN, Vec2::UP, Vec2::LEFT, Vec2::RIGHT].map(|way| way * part * layout.radius)
    });
    shifts.map(|shift| Rect::from_center_size(layout.center + shift, size)).find(is_free)
}

/// Draws as many of `lines` as fit, from the first on, and returns where. They keep clear of `robots`.
pub fn draw(
    drawing: &mut Drawing,
    ink: &Ink,
    layout: &RingLayout,
    robots: &[Pos2],
    lines: &[Line],
) -> Option<Rect> {
    let unit = layout.label_size() * if layout.distance == Distance::Far { 0.72 } else { 1.0 };
    let (shown, area) = (1..=lines.len())
        .rev()
        .find_map(|count| Some((count, place(layout, robots, size(&lines[..count], unit))?)))?;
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
