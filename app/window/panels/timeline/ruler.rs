//! The ruler, with its stages, loop, bookmarks and cursor.

use std::ops::Range;

use egui::{Align2, FontId, Painter, Pos2, Rangef, Rect, Role, Sense, Shape, Stroke, Ui, Vec2, pos2, vec2};

use super::axis::{GUTTER, TimeAxis};
use crate::figures::drawing::{Drawing, round_step};
use crate::figures::time::{self, Stages};
use crate::window::look::{paint, widgets};
use crate::window::panels::{Scene, menu};
use crate::window::state::{Permission, Setting, State};
use crate::window::tasks::forks::Fork;
use crate::wording::{abridged, number};

const HEIGHT: f32 = 38.0;
const FORKS: f32 = 16.0;

fn forks(state: &State) -> Vec<&Fork> {
    let forks = state.playback.session.run.latest().into_iter().flat_map(|run| &run.forks);
    let exists = |fork: &Fork| fork.branch.is_none_or(|index| index < state.scenario().branches.len());
    forks.filter(|fork| exists(fork) && state.may_show_branch(fork.branch)).collect()
}

pub fn height(state: &State) -> f32 {
    if forks(state).is_empty() { HEIGHT } else { HEIGHT + FORKS }
}

/// The fair loop that the run ends in, unless it would give the verdict away.
pub fn endless(state: &State) -> Option<Range<usize>> {
    if state.may(Permission::SeeVerdict) { time::endless(state.playback.session.recording()?) } else { None }
}

fn loop_color(scene: &Scene) -> egui::Color32 {
    scene
        .state
        .playback
        .session
        .recording()
        .map_or(scene.ink.bad, |recording| time::loop_color(scene.ink, recording))
}

/// The ruler has three strips, so that no line crosses a number: bands, numbers, and the rail with the cursor.
pub fn show(ui: &mut Ui, scene: &mut Scene, scale: f32) {
    let state = scene.state;
    let ink = scene.ink;
    let (row, _) = ui.allocate_exact_size(vec2(ui.available_width(), HEIGHT * scale), Sense::hover());
    let mut axis = TimeAxis::across(scene, row);
    axis.pixels.min += GUTTER * (scale - 1.0);
    if scale == 1.0 && !forks(state).is_empty() {
        branches(ui, scene, axis);
    }
    let area = Rect::from_x_y_ranges(axis.pixels, row.y_range());
    let id = ui.scope_id().with("ruler");
    let response = ui.interact(area.expand2(vec2(8.0, 0.0)), id, Sense::click_and_drag() - Sense::FOCUSABLE);
    widgets::name(&response, Role::Canvas, || "Timeline".into());
    axis.interact(ui, scene, &response);

    let font = FontId::proportional(10.5 * scale);
    let (bands, rest) = area.split_top_bottom_at_y(area.top() + 13.0 * scale);
    let (numbers, rail) = rest.split_top_bottom_at_y(rest.top() + 13.0 * scale);
    let bands_name = Stages::name(state.playback.session.builtin, state.scenario().goal);
    for (name, strip) in [(bands_name, bands), ("Event", numbers)] {
        let at = pos2(row.left(), strip.center().y);
        let label = ui.painter().text(at, Align2::LEFT_CENTER, name, font.clone(), ink.weak);
        let label = ui.interact(label, id.with(name), Sense::hover());
        widgets::name(&label, Role::Label, || name.into());
        widgets::with_terms(label, name);
    }
    stages(&ui.painter_at(area), scene, axis, bands.y_range(), time::Labels::Shown);
    loop_bands(ui, scene, axis, bands, &font);
    let painter = ui.painter_at(response.rect.expand(2.0));
    event_numbers(&painter, scene, axis, numbers, &font);

    let (x, y) = (axis.position(state.time()), rail.center().y);
    painter.hline(axis.pixels, y, (2.0 * scale, ink.faint));
    painter.hline(axis.pixels.min..=axis.pixels.clamp(x), y, (2.0 * scale, ink.accent));
    let pointed = bookmarks(&painter, scene, axis, rail, response.hover_pos());
    point_of_no_return(ui, &painter, scene, axis, rail);
    painter.circle_filled(pos2(x, y), 5.0 * scale, ink.accent);
    if let Some(name) = pointed {
        response.on_hover_text_at_pointer(abridged(name, 200));
    }
}

/// The run's own loop, and the range that the user repeats.
fn loop_bands(ui: &Ui, scene: &Scene, axis: TimeAxis, strip: Rect, font: &FontId) {
    let state = scene.state;
    let ink = scene.ink;
    let fair = endless(state).map(|looped| (looped, "↻ fair loop, for ever", loop_color(scene)));
    let chosen = state.playback.playhead.looped.clone().map(|looped| (looped, "↻ repeated", ink.accent));
    for (looped, label, color) in fair.into_iter().chain(chosen) {
        let band = axis.scale().band(looped, strip.y_range());
        ui.painter().rect_filled(band, 3, ink.panel.lerp_to_gamma(color, 0.35));
        ui.painter_at(band).text(band.center(), Align2::CENTER_CENTER, label, font.clone(), ink.text);
    }
}

fn event_numbers(painter: &Painter, scene: &Scene, axis: TimeAxis, strip: Rect, font: &FontId) {
    let range = axis.window.events(scene.state.playback.session.events());
    let room = font.size * (3.2 + 0.67 * number(range.end).len() as f32);
    let step = round_step(f64::from(room / axis.pixels_per_event()));
    for time in (range.start.next_multiple_of(step)..=range.end).step_by(step) {
        let x = axis.position(time);
        painter.vline(x, strip.bottom() + 1.0..=strip.bottom() + font.size * 0.5, (1.0, scene.ink.track));
        let label = painter.layout_no_wrap(number(time), font.clone(), scene.ink.weak);
        let left = (x - label.size().x / 2.0).min(painter.clip_rect().right() - label.size().x);
        let corner = pos2(left.max(painter.clip_rect().left()), strip.center().y - label.size().y / 2.0);
        painter.galley(corner, label, scene.ink.weak);
    }
}

/// A cross on the rail at the event after which no schedule can gather. The rail is red from there on.
fn point_of_no_return(ui: &Ui, painter: &Painter, scene: &Scene, axis: TimeAxis, rail: Rect) {
    let state = scene.state;
    let Some(run) = state.playback.session.run.latest().filter(|_| state.may(Permission::SeeSolution)) else {
        return;
    };
    let Some(clue) = run.explanation.iter().find(|clue| clue.is_point_of_no_return) else { return };
    let center = pos2(axis.position(clue.time), rail.center().y);
    let stroke = Stroke::new(rail.height() / 6.0, scene.ink.bad);
    let end = axis.position(run.recording.len());
    painter.hline(axis.pixels.clamp(center.x)..=axis.pixels.clamp(end), center.y, stroke);
    if axis.pixels.expand(1.0).contains(center.x) {
        let cross = Rect::from_center_size(center, Vec2::splat(rail.height() * 0.8));
        painter.line_segment([cross.left_top(), cross.right_bottom()], stroke);
        painter.line_segment([cross.left_bottom(), cross.right_top()], stroke);
        let mark = ui.interact(cross.expand(2.0), ui.scope_id().with("no return"), Sense::hover());
        widgets::name(&mark, Role::Label, || format!("Point of no return at event {}", number(clue.time)));
        mark.on_hover_text(&clue.text);
    }
}

/// A diamond on the rail for each bookmark. Returns the name of the one under the `pointer`.
fn bookmarks<'a>(
    painter: &Painter,
    scene: &Scene<'a>,
    axis: TimeAxis,
    rail: Rect,
    pointer: Option<Pos2>,
) -> Option<&'a str> {
    let range = axis.window.events(scene.state.playback.session.events());
    let size = rail.height() * 0.38;
    let mut last_drawn = f32::MIN;
    let mut pointed = None;
    for bookmark in scene.state.scenario().bookmarks() {
        if !(range.start..=range.end).contains(&bookmark.time) {
            continue;
        }
        let center = pos2(axis.position(bookmark.time), rail.center().y);
        if center.x - last_drawn >= 1.0 {
            last_drawn = center.x;
            let corners = [Vec2::UP, Vec2::RIGHT, Vec2::DOWN, Vec2::LEFT].map(|way| center + way * size);
            painter.add(Shape::convex_polygon(corners.into(), scene.ink.text, Stroke::NONE));
        }
        if pointer.is_some_and(|pointer| (pointer.x - center.x).abs() < 6.0) {
            pointed = Some(&*bookmark.name);
        }
    }
    pointed
}

/// The cursor across a view of time. What is still to come lies in shade, so that the present stands out.
pub fn cursor(ui: &Ui, scene: &Scene, axis: TimeAxis, heights: Rangef) {
    let x = axis.position(scene.state.time());
    let extent = axis.pixels.expand(4.0);
    let future = Rect::from_x_y_ranges(extent.clamp(x)..=extent.max, heights);
    // At the start that would be all of it.
    if scene.state.time() > 0 {
        ui.painter().rect_filled(future, 0, scene.ink.canvas.gamma_multiply(0.45));
    }
    if extent.contains(x) {
        ui.painter().vline(x, heights, (2.0, scene.ink.accent));
    }
}

/// The other branches, each leaving the run at its fork. A click switches to one.
fn branches(ui: &mut Ui, scene: &mut Scene, axis: TimeAxis) {
    let (row, _) = ui.allocate_exact_size(vec2(ui.available_width(), FORKS - 2.0), Sense::hover());
    let ink = scene.ink;
    let font = FontId::proportional(10.5);
    let mut free = axis.pixels.min;
    ui.painter().text(row.left_center(), Align2::LEFT_CENTER, "Branches", font.clone(), ink.weak);
    let state = scene.state;
    for fork in
        forks(state).into_iter().filter(|fork| axis.pixels.expand(1.0).contains(axis.position(fork.time)))
    {
        let x = axis.position(fork.time);
        let name = menu::branch_name(state, fork.branch);
        let label = ui.painter().layout_no_wrap(name.clone(), font.clone(), ink.text);
        let left = (x + 12.0).max(free).min(row.right() - label.size().x);
        ui.painter().line(
            vec![
                pos2(x, row.top() - 8.0),
                pos2(x, row.top() + 2.0),
                pos2(x + 5.0, row.center().y),
                pos2(x + 10.0, row.center().y),
            ],
            (1.5, ink.weak),
        );
        if left >= free {
            let rect = Rect::from_min_size(pos2(left, row.top()), label.size());
            ui.painter().galley(rect.min, label, ink.text);
            let link = ui
                .interact(rect, ui.scope_id().with(fork.branch), Sense::CLICK)
                .on_hover_cursor(egui::CursorIcon::PointingHand);
            widgets::name(&link, Role::Link, || format!("{name} forks at {}", number(fork.time)));
            scene.offer(link.clicked().then_some(Setting::Branch(fork.branch)));
            free = rect.right() + 12.0;
        }
    }
}

/// What lies behind every view of time: the loop if there is one, and else the stages.
pub fn backdrop(ui: &Ui, scene: &Scene, axis: TimeAxis, heights: Rangef) {
    let area = Rect::from_x_y_ranges(axis.pixels.expand(4.0), heights);
    let painter = ui.painter_at(area);
    painter.rect_filled(area, 4, scene.ink.canvas);
    let Some(looped) = endless(scene.state) else {
        return stages(&painter, scene, axis, heights, time::Labels::Hidden);
    };
    let band = axis.scale().band(looped, heights);
    let mut drawing = Drawing::default();
    time::draw_loop(&mut drawing, scene.ink, band, loop_color(scene));
    paint(&painter, &drawing);
    widgets::name(&ui.interact(band, ui.scope_id().with("loop"), Sense::hover()), Role::Label, || {
        "The loop".into()
    });
}

fn stages(painter: &Painter, scene: &Scene, axis: TimeAxis, heights: Rangef, labels: time::Labels) {
    let session = &scene.state.playback.session;
    let mut drawing = Drawing::default();
    if let Some(analysis) = session.analysis() {
        Stages::of(analysis, session.builtin, scene.state.scenario().goal).draw(
            &mut drawing,
            scene.ink,
            axis.scale(),
            heights,
            labels,
        );
    }
    paint(painter, &drawing);
}
