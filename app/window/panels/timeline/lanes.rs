//! A lane for each robot: its events one by one, or their density when there is no room.

use crate::window::state::{Playing, Run};
use std::ops::Range;

use egui::{Align2, Mesh, Painter, Rect, Role, ScrollArea, Sense, Shape, Ui, Vec2, pos2, vec2};
use engine::model::Color;
use engine::run::{Event, Phase, Recording};

use super::axis::{GUTTER, TimeAxis};
use super::ruler;
use crate::figures::drawing::Drawing;
use crate::figures::ink::{self, Ink};
use crate::figures::robot::Looks;
use crate::window::job::Derived;
use crate::window::look::{paint, strong_font, widgets};
use crate::window::panels::Scene;
use crate::wording::results;

const LANE: f32 = 20.0;
/// With fewer pixels than this for an event, the lanes show density.
const NARROWEST_EVENT: f32 = 1.5;
const DENSITY_COLUMN: f32 = 3.0;
/// Density is counted for whole blocks of lanes, so that scrolling seldom has to wait for it.
const LANE_BLOCK: usize = 64;
/// Zoomed out, more robots than this share the height of the panel.
const MANY_LANES: usize = 32;

#[derive(Clone, PartialEq)]
struct DensityKey {
    run: u64,
    events: Range<usize>,
    lanes: Range<usize>,
    robots_in_a_lane: usize,
    columns: usize,
}

/// The events of one robot in one column.
#[derive(Clone, Copy, Default)]
struct Bin {
    events: u32,
    color: Option<Color>,
}

#[derive(Default)]
pub struct Lanes {
    density: Derived<DensityKey, Vec<Bin>>,
    /// The selected robot and the time that were last scrolled to.
    revealed: (Option<usize>, usize),
}

/// Where the lanes are on the screen.
struct Layout {
    axis: TimeAxis,
    lanes: Range<usize>,
    /// The top of the first of `lanes`.
    top: f32,
    height: f32,
    robots_in_a_lane: usize,
}

impl Layout {
    fn middle(&self, robot: usize) -> f32 {
        self.top + ((robot - self.lanes.start) as f32 + 0.5) * self.height
    }
}

impl Lanes {
    pub fn show(&mut self, ui: &mut Ui, scene: &mut Scene, run: &Run) {
        let (state, ink, frame) = (scene.state, scene.ink, ui.max_rect());
        let (axis, robots) = (TimeAxis::across(scene, frame), state.playback.session.start.checks.robots);
        ruler::backdrop(ui, scene, axis, frame.y_range());
        if robots > MANY_LANES && axis.pixels_per_event() < NARROWEST_EVENT {
            return self.overview(ui, scene, axis, run);
        }
        ScrollArea::vertical().id_salt(("lanes", robots)).auto_shrink(false).show_viewport(
            ui,
            |ui, viewport| {
                ui.set_height(robots as f32 * LANE);
                let (origin, first) = (ui.max_rect().min, (viewport.top().max(0.0) / LANE) as usize);
                let lanes = first.min(robots)..robots.min((viewport.bottom() / LANE).ceil() as usize);
                let layout = Layout {
                    axis,
                    top: origin.y + lanes.start as f32 * LANE,
                    lanes,
                    height: LANE,
                    robots_in_a_lane: 1,
                };
                let is_detailed = axis.pixels_per_event() >= NARROWEST_EVENT;
                let (selected, time) =
                    std::mem::replace(&mut self.revealed, (state.playback.selected, state.time()));
                let follows = time != state.time()
                    && is_detailed
                    && !state.playback.playhead.is_playing
                    && !ui.rect_contains_pointer(frame);
                let acting = state.playback.last_event().map(|event| event.robot).filter(|_| follows);
                if let Some(robot) =
                    state.playback.selected.filter(|_| selected != state.playback.selected).or(acting)
                {
                    ui.scroll_to_rect(
                        Rect::from_min_size(origin + vec2(0.0, robot as f32 * LANE), Vec2::splat(LANE)),
                        None,
                    );
                }

                let area = Rect::from_x_y_ranges(axis.pixels.expand(4.0), frame.y_range());
                let response = ui.interact(
                    area,
                    ui.scope_id().with("lanes"),
                    Sense::click_and_drag() - Sense::FOCUSABLE,
                );
                axis.interact(ui, scene, &response);
                let painter = ui.painter_at(area);

                layout
                    .lanes
                    .clone()
                    .for_each(|robot| lane_head(ui, scene, robot, pos2(frame.left(), layout.middle(robot))));
                for robot in layout.lanes.clone() {
                    painter.hline(
                        area.x_range(),
                        layout.middle(robot),
                        (1.0, if state.playback.selected == Some(robot) { ink.accent } else { ink.faint }),
                    );
                }
                if is_detailed {
                    details(&painter, ink, &layout, &run.recording);
                } else {
                    self.density(&painter, ink, &layout, run);
                }
                painter.vline(axis.position(state.time()), area.y_range(), (2.0, ink.accent));

                let pointed = response.hover_pos().filter(|_| !response.dragged()).and_then(|pointer| {
                    run.recording.event(axis.time(pointer) as usize).filter(|event| {
                        layout.lanes.contains(&event.robot)
                            && (layout.middle(event.robot) - pointer.y).abs() < LANE / 2.0
                    })
                });
                if let Some(event) = pointed {
                    response.on_hover_text_at_pointer(results::event(&event, run.recording.setup()));
                }
            },
        );
    }

    /// All robots at once, several to a lane.
    fn overview(&mut self, ui: &mut Ui, scene: &mut Scene, axis: TimeAxis, run: &Run) {
        let (frame, robots) = (ui.max_rect(), run.recording.setup().ring().robots());
        let robots_in_a_lane = robots.div_ceil((frame.height() as usize / 2).max(1));
        let lanes = robots.div_ceil(robots_in_a_lane);
        let layout = Layout {
            axis,
            lanes: 0..lanes,
            top: frame.top(),
            height: frame.height() / lanes as f32,
            robots_in_a_lane,
        };
        let response =
            ui.interact(frame, ui.scope_id().with("overview"), Sense::click_and_drag() - Sense::FOCUSABLE);
        widgets::name(&response, Role::Canvas, || "All robots".into());
        axis.interact(ui, scene, &response.on_hover_text_at_pointer("Zoom in on time for a lane each"));
        self.density(ui.painter(), scene.ink, &layout, run);
        for (robot, y) in
            [(0, frame.top() + 6.0), (robots / 2, frame.center().y), (robots - 1, frame.bottom() - 6.0)]
        {
            ui.painter().text(
                pos2(frame.left(), y),
                Align2::LEFT_CENTER,
                format!("Robot {robot}"),
                egui::FontId::proportional(10.5),
                scene.ink.weak,
            );
        }
        ui.painter().vline(axis.position(scene.state.time()), frame.y_range(), (2.0, scene.ink.accent));
    }

    fn density(&mut self, painter: &Painter, ink: &Ink, layout: &Layout, run: &Run) {
        let (axis, events) = (layout.axis, layout.axis.window.events(run.recording.len()));
        let lanes =
            layout.lanes.start / LANE_BLOCK * LANE_BLOCK..layout.lanes.end.next_multiple_of(LANE_BLOCK);
        let columns = ((axis.pixels.span() / DENSITY_COLUMN) as usize).clamp(1, events.len().max(1));
        let counting = || {
            let recording = run.recording.clone();
            move |key: &DensityKey| count(&recording, key)
        };
        let Some((key, bins)) = self
            .density
            .get(
                painter.ctx(),
                DensityKey { run: run.id, events, lanes, robots_in_a_lane: layout.robots_in_a_lane, columns },
                counting,
            )
            .filter(|shown| (shown.0.run, shown.0.robots_in_a_lane) == (run.id, layout.robots_in_a_lane))
        else {
            return;
        };
        let edge = |column: usize| axis.position(key.events.start + column * key.events.len() / key.columns);
        let (busiest, mut mesh) =
            (bins.iter().map(|bin| bin.events).max().unwrap_or(1) as f32, Mesh::default());
        for robot in layout.lanes.clone().filter(|robot| key.lanes.contains(robot)) {
            let row = &bins[(robot - key.lanes.start) * key.columns..][..key.columns];
            for (column, bin, color) in
                row.iter().enumerate().filter_map(|(column, bin)| Some((column, bin, bin.color?)))
            {
                let half = if layout.height < LANE {
                    layout.height / 2.0
                } else {
                    1.0 + (LANE / 2.0 - 3.0) * bin.events as f32 / busiest
                };
                mesh.add_colored_rect(
                    Rect::from_x_y_ranges(
                        edge(column)..=edge(column + 1),
                        layout.middle(robot) - half..=layout.middle(robot) + half,
                    ),
                    ink.trace(color),
                );
            }
        }
        painter.add(mesh);
    }
}

fn count(recording: &Recording, key: &DensityKey) -> Vec<Bin> {
    let mut bins = vec![Bin::default(); key.lanes.len() * key.columns];
    for (offset, event) in recording.events(key.events.clone()).enumerate() {
        let Some(lane) = Some(event.robot / key.robots_in_a_lane).filter(|lane| key.lanes.contains(lane))
        else {
            continue;
        };
        let bin = &mut bins[(lane - key.lanes.start) * key.columns + offset * key.columns / key.events.len()];
        *bin = Bin { events: bin.events + 1, color: Some(event.color) };
    }
    bins
}

/// The robot as it is now, and its number. A click inspects it, and changes nothing.
fn lane_head(ui: &Ui, scene: &mut Scene, robot: usize, left: egui::Pos2) {
    let Some(state) = scene.state.playback.now.as_ref().and_then(|now| now.moment.robots().get(robot)) else {
        return;
    };
    let (ink, rect) =
        (scene.ink, Rect::from_min_size(left - vec2(0.0, LANE / 2.0 - 1.0), vec2(GUTTER - 8.0, LANE - 2.0)));
    let response = ui.interact(rect, ui.scope_id().with(robot), Sense::CLICK);
    widgets::name(&response, Role::Button, || format!("Robot {robot}"));
    if scene.state.playback.selected == Some(robot) || response.hovered() {
        ui.painter().rect_filled(rect, 4, if response.hovered() { ink.hovered } else { ink.raised });
    }
    let (mut drawing, center) = (Drawing::default(), left + vec2(13.0, 0.0));
    Looks::of(state).draw_halo(&mut drawing, ink, center, 6.5);
    Looks { heading: None, outdated: false, ..Looks::of(state) }.draw(
        &mut drawing,
        ink,
        center,
        6.5,
        Vec2::X,
    );
    drawing.aligned_text(
        left + vec2(28.0, 0.0),
        egui::Align::Min,
        if scene.state.playback.hand.has(robot) { format!("{robot} ✓") } else { robot.to_string() },
        11.0,
        if state.can_act() { ink.text } else { ink.weak },
    );
    paint(ui.painter(), &drawing);
    if response.on_hover_text("Inspect this robot").clicked() {
        scene.send(Playing::Select(Some(robot)));
    }
}

fn details(painter: &Painter, ink: &Ink, layout: &Layout, recording: &Recording) {
    let (axis, range) = (layout.axis, layout.axis.window.events(recording.len()));
    let before = recording.moment(range.start);
    let mut looked_at: Vec<Option<usize>> = layout
        .lanes
        .clone()
        .map(|robot| before.robots()[robot].pending.map(|pending| pending.looked_at))
        .collect();
    let events: Vec<(usize, Event)> = range
        .clone()
        .zip(recording.events(range.clone()))
        .filter(|(_, event)| layout.lanes.contains(&event.robot))
        .collect();
    let slot = axis.pixels_per_event();
    let bar = |robot: usize, from: usize, to: usize, is_outdated: bool| {
        let ends = [from, to].map(|time| pos2(axis.position(time) + slot / 2.0, layout.middle(robot)));
        if is_outdated {
            painter.extend(Shape::dashed_line(&ends, (4.0, ink.outdated), 5.0, 2.0));
        } else {
            painter.line_segment(ends, (4.0, ink.track));
        }
    };
    for &(time, event) in &events {
        let last = &mut looked_at[event.robot - layout.lanes.start];
        if let Some(from) = *last {
            bar(event.robot, from, time, event.outdated);
        }
        let goes_on = !event.crashes
            && (event.phase == Phase::Look || (event.phase == Phase::Compute && event.direction.is_some()));
        *last = goes_on.then_some(time);
    }
    for (robot, from) in layout.lanes.clone().zip(looked_at) {
        from.into_iter().for_each(|from| bar(robot, from, range.end, false));
    }
    let crashed = layout
        .lanes
        .clone()
        .filter(|&robot| before.robots()[robot].has_crashed)
        .map(|robot| (robot, range.start));
    for (robot, since) in crashed
        .chain(events.iter().filter(|(_, event)| event.crashes).map(|(time, event)| (event.robot, *time)))
    {
        let start = pos2(axis.position(since) + slot / 2.0, layout.middle(robot));
        painter.line_segment([start, pos2(axis.pixels.max, start.y)], (LANE - 8.0, ink.wash(ink.bad)));
        painter.text(start - vec2(5.0, 0.0), Align2::LEFT_CENTER, "✗ crashed", strong_font(11.0), ink.bad);
    }
    for &(time, event) in events.iter().filter(|(_, event)| !event.crashes) {
        let color = if event.phase == Phase::Look { event.old_color } else { event.color };
        let rect = Rect::from_center_size(
            pos2(axis.position(time) + slot / 2.0, layout.middle(event.robot)),
            vec2((slot - 1.0).clamp(1.5, 16.0), LANE - 5.0),
        );
        if slot < 9.0 {
            let height = [0.4, 0.68, 1.0][event.phase as usize];
            painter.rect_filled(rect.scale_from_center2(vec2(1.0, height)), 1, ink.trace(color));
            continue;
        }
        let outline = if event.outdated { (2.0, ink.outdated) } else { (0.7, ink.robot_outline) };
        painter.rect(rect, 3, ink::light(color), outline, egui::StrokeKind::Middle);
        let font = strong_font(if slot < 13.0 { 8.5 } else { 10.0 });
        painter.text(
            rect.center(),
            Align2::CENTER_CENTER,
            &results::phase_name(event.phase)[..1],
            font,
            ink::on_light(color),
        );
    }
}
