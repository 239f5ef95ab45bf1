//! The lanes on the screen, to scroll, scrub and point at.

use egui::{Align2, Painter, Rect, Role, ScrollArea, Sense, Ui, Vec2, pos2, vec2};

use super::axis::{GUTTER, TimeAxis};
use super::ruler;
use crate::figures::drawing::Drawing;
use crate::figures::ink::Ink;
use crate::figures::lanes::{self, Bin, Census, LANE, LOWEST_LANE, Layout, MANY_LANES, NARROWEST_EVENT};
use crate::figures::robot::Looks;
use crate::window::job::Derived;
use crate::window::look::{paint, widgets};
use crate::window::panels::Scene;
use crate::window::state::{Playing, Run};
use crate::window::tasks::views::CountLanes;
use crate::wording::results;

/// Density is counted for whole blocks of lanes, so that scrolling seldom has to wait for it.
const LANE_BLOCK: usize = 64;

#[derive(Default)]
pub struct Lanes {
    density: Derived<(u64, Census), Vec<Bin>>,
    /// The selected robot and the time that were last scrolled to.
    revealed: (Option<usize>, usize),
}

impl Lanes {
    pub fn show(&mut self, ui: &mut Ui, scene: &mut Scene, run: &Run) {
        let state = scene.state;
        let ink = scene.ink;
        let frame = ui.max_rect();
        let axis = TimeAxis::across(scene, frame);
        let robots = state.playback.session.start.checks.robots;
        ruler::backdrop(ui, scene, axis, frame.y_range());
        if robots > MANY_LANES && axis.pixels_per_event() < NARROWEST_EVENT {
            return self.overview(ui, scene, axis, run);
        }
        let lane = (frame.height() / robots as f32).floor().clamp(LOWEST_LANE, LANE);
        ScrollArea::vertical().id_salt(("lanes", robots)).auto_shrink(false).show_viewport(
            ui,
            |ui, viewport| {
                ui.set_height(robots as f32 * lane);
                let origin = ui.max_rect().min;
                let first = (viewport.top().max(0.0) / lane) as usize;
                let lanes = first.min(robots)..robots.min((viewport.bottom() / lane).ceil() as usize);
                let layout = Layout {
                    scale: axis.scale(),
                    top: origin.y + lanes.start as f32 * lane,
                    lanes,
                    height: lane,
                    robots_in_a_lane: 1,
                };
                let is_detailed = axis.pixels_per_event() >= NARROWEST_EVENT;
                let (selected, time) =
                    std::mem::replace(&mut self.revealed, (state.playback.selected(), state.time()));
                let follows = time != state.time()
                    && is_detailed
                    && !state.playback.playhead.is_playing
                    && !ui.rect_contains_pointer(frame);
                let acting =
                    if follows { state.playback.last_event().map(|event| event.robot) } else { None };
                let newly_selected =
                    if selected == state.playback.selected() { None } else { state.playback.selected() };
                if let Some(robot) = newly_selected.or(acting) {
                    ui.scroll_to_rect(
                        Rect::from_min_size(origin + vec2(0.0, robot as f32 * lane), Vec2::splat(lane)),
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

                layout.lanes.clone().for_each(|robot| {
                    lane_head(ui, scene, robot, pos2(frame.left(), layout.middle(robot)), lane)
                });
                for robot in layout.lanes.clone() {
                    painter.hline(
                        area.x_range(),
                        layout.middle(robot),
                        (1.0, if state.playback.selection.contains(robot) { ink.accent } else { ink.faint }),
                    );
                }
                if is_detailed {
                    let mut drawing = Drawing::default();
                    lanes::draw_events(&mut drawing, ink, &layout, &run.recording);
                    paint(&painter, &drawing);
                } else {
                    self.density(&painter, ink, &layout, run);
                }
                ruler::cursor(ui, scene, axis, area.y_range());

                let pointer = if response.dragged() { None } else { response.hover_pos() };
                let pointed = pointer.and_then(|pointer| {
                    run.recording.event(axis.time(pointer) as usize).filter(|event| {
                        layout.lanes.contains(&event.robot)
                            && (layout.middle(event.robot) - pointer.y).abs() < lane / 2.0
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
        let frame = ui.max_rect();
        let robots = run.recording.setup().ring().robots();
        let layout = Layout::of_all(axis.scale(), robots, frame.y_range());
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
        ruler::cursor(ui, scene, axis, frame.y_range());
    }

    fn density(&mut self, painter: &Painter, ink: &Ink, layout: &Layout, run: &Run) {
        let lanes =
            layout.lanes.start / LANE_BLOCK * LANE_BLOCK..layout.lanes.end.next_multiple_of(LANE_BLOCK);
        let counting = |(_, census): &(u64, Census)| CountLanes { run: run.shared(), census: census.clone() };
        let counted =
            self.density.get(painter.ctx(), (run.id, Census::of(layout, lanes, &run.recording)), counting);
        if let Some(((_, census), bins)) = counted.filter(|shown| shown.0.0 == run.id) {
            let mut drawing = Drawing::default();
            census.draw(&mut drawing, ink, layout, bins);
            paint(painter, &drawing);
        }
    }
}

/// The robot as it is now, and its number. A click inspects it, and changes nothing.
fn lane_head(ui: &Ui, scene: &mut Scene, robot: usize, left: egui::Pos2, height: f32) {
    let Some(state) = scene.state.playback.now.as_ref().and_then(|now| now.moment.robots().get(robot)) else {
        return;
    };
    let ink = scene.ink;
    let rect = Rect::from_min_size(left - vec2(0.0, height / 2.0), vec2(GUTTER - 8.0, height));
    let response = ui.interact(rect, ui.scope_id().with(robot), Sense::CLICK);
    widgets::name(&response, Role::Button, || format!("Robot {robot}"));
    if scene.state.playback.selection.contains(robot) || response.hovered() {
        ui.painter().rect_filled(rect, 4, if response.hovered() { ink.hovered } else { ink.raised });
    }
    let mut drawing = Drawing::default();
    let center = left + vec2(8.0, 0.0);

    Looks::idle(state.color).draw(&mut drawing, ink, center, (height / 2.0 - 1.0).min(6.5), Vec2::X);
    drawing.aligned_text(
        left + vec2(19.0, 0.0),
        egui::Align::Min,
        if scene.state.playback.hand.has(robot) { format!("#{robot} ✓") } else { format!("#{robot}") },
        11.0,
        if state.can_act() { ink.text } else { ink.weak },
    );
    paint(ui.painter(), &drawing);
    if response.on_hover_text("Select this robot").clicked() {
        scene.send(Playing::Inspect(robot));
    }
}
