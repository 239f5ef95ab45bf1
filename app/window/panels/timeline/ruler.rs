//! The ruler, with its mega-cycles, loop, bookmarks and cursor.

use std::ops::Range;

use egui::{Align2, FontId, Painter, Rangef, Rect, Role, Sense, Shape, Stroke, Ui, pos2, vec2};

use super::axis::{GUTTER, TimeAxis};
use crate::figures::drawing::{Drawing, round_step};
use crate::figures::time::{self, MegaCycles};
use crate::window::look::{paint, widgets};
use crate::window::panels::{Scene, menu};
use crate::window::state::playback::Fork;
use crate::window::state::{Setting, State};
use crate::wording::{abridged, number};
use engine::model::Goal;

const HEIGHT: f32 = 30.0;
const FORKS: f32 = 16.0;

fn forks(state: &State) -> &[Fork] {
    state.playback.session.run.latest().map_or(&[], |run| &run.forks)
}

pub fn height(state: &State) -> f32 {
    if forks(state).is_empty() { HEIGHT } else { HEIGHT + FORKS }
}

/// The fair loop that the run ends in, unless it would give the verdict away.
pub fn endless(state: &State) -> Option<Range<usize>> {
    time::endless(state.playback.session.recording()?).filter(|_| state.shows_verdict())
}

fn loop_color(scene: &Scene) -> egui::Color32 {
    scene
        .state
        .playback
        .session
        .recording()
        .map_or(scene.ink.bad, |recording| time::loop_color(scene.ink, recording))
}

pub fn show(ui: &mut Ui, scene: &mut Scene, scale: f32) {
    let (state, ink) = (scene.state, scene.ink);
    let (row, _) = ui.allocate_exact_size(vec2(ui.available_width(), HEIGHT * scale), Sense::hover());
    let mut axis = TimeAxis::across(scene, row);
    axis.pixels.min += GUTTER * (scale - 1.0);
    if scale == 1.0 && !forks(state).is_empty() {
        branches(ui, scene, axis);
    }
    let area = Rect::from_x_y_ranges(axis.pixels, row.y_range());
    let response = ui.interact(
        area.expand2(vec2(8.0, 0.0)),
        ui.scope_id().with("ruler"),
        Sense::click_and_drag() - Sense::FOCUSABLE,
    );
    widgets::name(&response, Role::Canvas, || "Timeline".into());
    axis.interact(ui, scene, &response);

    let (painter, font) = (ui.painter_at(response.rect), FontId::proportional(10.5 * scale));
    let (bands, ticks) = area.split_top_bottom_at_y(area.top() + 14.0 * scale);
    for (name, strip) in
        [(if state.scenario().goal == Goal::Gather { "Mega-cycle" } else { "" }, bands), ("Event", ticks)]
    {
        ui.painter().text(
            pos2(row.left(), strip.center().y),
            Align2::LEFT_CENTER,
            name,
            font.clone(),
            ink.weak,
        );
    }
    mega_cycles(&ui.painter_at(area), scene, axis, bands.y_range(), true);

    let range = axis.window.events(state.playback.session.events());
    let chosen = state.playback.playhead.looped.clone().map(|looped| (looped, "↻ repeated", ink.accent));
    for (looped, label, color) in endless(state)
        .map(|looped| (looped, "↻ fair loop, for ever", loop_color(scene)))
        .into_iter()
        .chain(chosen)
    {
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
    let step = round_step(f64::from(
        (34.0 + 7.0 * number(range.end).len() as f32) * scale / axis.pixels_per_event(),
    ));
    for time in (range.start.next_multiple_of(step)..=range.end).step_by(step) {
        painter.vline(axis.position(time), ticks.top() + 3.0..=ticks.bottom(), (1.0, ink.track));
        let label = painter.layout_no_wrap(number(time), font.clone(), ink.weak);
        // The last label goes before its tick if there is no room after it.
        let fits = axis.position(time) + 4.0 + label.size().x <= response.rect.right();
        let left = axis.position(time) + if fits { 4.0 } else { -4.0 - label.size().x };
        painter.galley(pos2(left, ticks.center().y - label.size().y / 2.0), label, ink.weak);
    }
    let (mut last_flag, mut pointed) = (f32::MIN, None);
    for bookmark in state
        .scenario()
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
    painter.circle_filled(pos2(x, ticks.center().y), 5.0, ink.accent);
    if let Some(name) = pointed {
        response.on_hover_text_at_pointer(abridged(name, 200));
    }
}

/// The other branches, each leaving the run at its fork. A click switches to one.
fn branches(ui: &mut Ui, scene: &mut Scene, axis: TimeAxis) {
    let (row, _) = ui.allocate_exact_size(vec2(ui.available_width(), FORKS - 2.0), Sense::hover());
    let (ink, scenario, font, mut free) =
        (scene.ink, scene.state.scenario(), FontId::proportional(10.5), axis.pixels.min);
    ui.painter().text(row.left_center(), Align2::LEFT_CENTER, "Branches", font.clone(), ink.weak);
    let exists = |fork: &&Fork| fork.branch.is_none_or(|index| index < scenario.branches.len());
    let state = scene.state;
    for fork in forks(state)
        .iter()
        .filter(exists)
        .filter(|fork| state.may_show_branch(fork.branch))
        .filter(|fork| axis.pixels.expand(1.0).contains(axis.position(fork.time)))
    {
        let (x, name) = (axis.position(fork.time), menu::branch_name(state, fork.branch));
        let label = ui.painter().layout_no_wrap(name.clone(), font.clone(), ink.text);
        let left = (x + 12.0).max(free).min(row.right() - label.size().x);
        ui.painter().line(
            vec![
                pos2(x, row.top() - 12.0),
                pos2(x, row.top() + 2.0),
                pos2(x + 5.0, row.center().y),
                pos2(x + 10.0, row.center().y),
            ],
            (1.5, ink.warning),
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

/// What lies behind every view of time: the loop if there is one, and else the mega-cycles.
pub fn backdrop(ui: &Ui, scene: &Scene, axis: TimeAxis, heights: Rangef) {
    let area = Rect::from_x_y_ranges(axis.pixels.expand(4.0), heights);
    let painter = ui.painter_at(area);
    painter.rect_filled(area, 4, scene.ink.canvas);
    let Some(looped) = endless(scene.state) else {
        return mega_cycles(&painter, scene, axis, heights, false);
    };
    let (band, mut drawing) = (axis.scale().band(looped, heights), Drawing::default());
    time::draw_loop(&mut drawing, scene.ink, band, loop_color(scene));
    paint(&painter, &drawing);
    widgets::name(&ui.interact(band, ui.scope_id().with("loop"), Sense::hover()), Role::Label, || {
        "The loop".into()
    });
}

fn mega_cycles(painter: &Painter, scene: &Scene, axis: TimeAxis, heights: Rangef, labelled: bool) {
    let (session, mut drawing) = (&scene.state.playback.session, Drawing::default());
    if let Some(analysis) = session.analysis() {
        MegaCycles::of(analysis, session.builtin, scene.state.scenario().goal).draw(
            &mut drawing,
            scene.ink,
            axis.scale(),
            heights,
            labelled,
        );
    }
    paint(painter, &drawing);
}
