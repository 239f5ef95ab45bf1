//! The ruler, with its mega-cycles, loop, bookmarks and cursor.

use egui::{Align2, FontId, Painter, Rangef, Rect, Role, Sense, Shape, Stroke, Ui, pos2, vec2};
use engine::rules::Builtin;

use super::axis::TimeAxis;
use crate::figures::drawing::round_step;
use crate::window::look::widgets;
use crate::window::panels::Scene;
use crate::window::state::playhead;
use crate::wording::{abridged, number};

pub fn show(ui: &mut Ui, scene: &mut Scene) {
    let (state, ink) = (scene.state, scene.ink);
    let (row, _) = ui.allocate_exact_size(vec2(ui.available_width(), 30.0), Sense::hover());
    let axis = TimeAxis::across(scene, row);
    let area = Rect::from_x_y_ranges(axis.pixels, row.y_range());
    let response = ui.interact(
        area.expand2(vec2(8.0, 0.0)),
        ui.scope_id().with("ruler"),
        Sense::click_and_drag() - Sense::FOCUSABLE,
    );
    widgets::name(&response, Role::Canvas, || "Timeline".into());
    axis.interact(ui, scene, &response);

    let (painter, font) = (ui.painter_at(response.rect), FontId::proportional(10.5));
    let (bands, scale) = area.split_top_bottom_at_y(area.top() + 14.0);
    for (name, strip) in [("Mega-cycle", bands), ("Event", scale)] {
        ui.painter().text(
            pos2(row.left(), strip.center().y),
            Align2::LEFT_CENTER,
            name,
            font.clone(),
            ink.weak,
        );
    }
    mega_cycles(&ui.painter_at(area), scene, axis, bands.y_range(), true);

    let range = axis.window.events(state.session.events());
    if let Some(looped) = state.session.recording().and_then(|recording| state.playhead.repeated(recording)) {
        let is_livelock = state.session.recording().and_then(playhead::livelock).as_ref() == Some(&looped);
        let (label, color) =
            if is_livelock { ("↻ fair loop, for ever", ink.bad) } else { ("↻ loop", ink.accent) };
        let stretch =
            Rect::from_x_y_ranges(axis.position(looped.start)..=axis.position(looped.end), bands.y_range());
        ui.painter_at(area).rect_filled(stretch, 3, ink.panel.lerp_to_gamma(color, 0.35));
        ui.painter_at(stretch.intersect(area)).text(
            stretch.intersect(area).center(),
            Align2::CENTER_CENTER,
            label,
            font.clone(),
            ink.text,
        );
    }
    let step = round_step(f64::from((34.0 + 7.0 * number(range.end).len() as f32) / axis.pixels_per_event()));
    for time in (range.start.next_multiple_of(step)..=range.end).step_by(step) {
        painter.vline(axis.position(time), scale.top() + 3.0..=scale.bottom(), (1.0, ink.track));
        painter.text(
            pos2(axis.position(time) + 4.0, scale.center().y),
            Align2::LEFT_CENTER,
            number(time),
            font.clone(),
            ink.weak,
        );
    }

    let (mut last_flag, mut pointed) = (f32::MIN, None);
    for bookmark in state
        .scenario
        .bookmarks()
        .iter()
        .filter(|bookmark| (range.start..=range.end).contains(&bookmark.time))
    {
        let x = axis.position(bookmark.time);
        if x - std::mem::replace(&mut last_flag, x.floor()) >= 1.0 {
            painter.vline(x, area.y_range(), (1.0, ink.warning));
            painter.add(Shape::convex_polygon(
                vec![pos2(x, area.top()), pos2(x + 8.0, area.top() + 4.0), pos2(x, area.top() + 8.0)],
                ink.warning,
                Stroke::NONE,
            ));
        }
        pointed = response
            .hover_pos()
            .filter(|pointer| (pointer.x - x - 2.0).abs() < 6.0)
            .map(|_| &bookmark.name)
            .or(pointed);
    }
    let x = axis.position(state.time());
    painter.vline(x, area.y_range(), (2.0, ink.accent));
    painter.circle_filled(pos2(x, scale.center().y), 5.0, ink.accent);
    if let Some(name) = pointed {
        response.on_hover_text_at_pointer(abridged(name, 200));
    }
}

/// Shades every other mega-cycle between `heights`.
pub fn mega_cycles(painter: &Painter, scene: &Scene, axis: TimeAxis, heights: Rangef, labelled: bool) {
    let (session, ink) = (&scene.state.session, scene.ink);
    let Some(analysis) = session.analysis() else { return };
    let ends = if session.builtin == Some(Builtin::OddOccupied) {
        &analysis.white_inner_falls
    } else {
        &analysis.d_falls
    };
    let range = axis.window.events(session.events());
    let visible = ends.partition_point(|&end| end <= range.start)
        ..(ends.partition_point(|&end| end < range.end) + 1).min(ends.len());
    // Where they are too narrow to tell apart, a band stands for several.
    let together = round_step(visible.len() as f64 * 12.0 / f64::from(axis.pixels.span().max(1.0)));
    for first in (visible.start / together * together..visible.end).step_by(together) {
        let (start, end) = (
            first.checked_sub(1).map_or(0, |before| ends[before]),
            ends[(first + together).min(ends.len()) - 1],
        );
        let band = Rect::from_x_y_ranges(axis.position(start)..=axis.position(end), heights);
        let fills = if labelled {
            [ink.raised, ink.hovered]
        } else {
            [ink.canvas, ink.canvas.lerp_to_gamma(ink.raised, 0.4)]
        };
        painter.rect_filled(band, 0, fills[first / together % 2]);
        let (shown, label) = (band.intersect(painter.clip_rect()), number(first + 1));
        if labelled && shown.width() > 8.0 + 7.0 * label.len() as f32 {
            painter.text(shown.center(), Align2::CENTER_CENTER, label, FontId::proportional(10.0), ink.text);
        }
    }
}
