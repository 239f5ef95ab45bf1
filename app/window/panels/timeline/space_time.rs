//! The space-time diagram on the screen, with the cursor across it.

use std::ops::Range;

use egui::{Rect, Role, Sense, Ui};

use super::axis::TimeAxis;
use crate::figures::drawing::Drawing;
use crate::figures::space_time;
use crate::window::job::Derived;
use crate::window::look::{paint, widgets};
use crate::window::panels::Scene;
use crate::window::state::{Run, TimeWindow};

#[derive(PartialEq)]
struct Key {
    run: u64,
    events: Range<usize>,
    frame: Rect,
    is_dark: bool,
}

#[derive(Default)]
pub struct SpaceTime(Derived<Key, Drawing>);

impl SpaceTime {
    pub fn show(&mut self, ui: &mut Ui, scene: &mut Scene, run: &Run) {
        let (frame, response) =
            ui.allocate_exact_size(ui.available_size(), Sense::click_and_drag() - Sense::FOCUSABLE);
        widgets::name(&response, Role::Canvas, || "Space-time diagram".into());
        let (ink, area, events) =
            (scene.ink, space_time::plot_area(frame), scene.state.time_window().events(run.recording.len()));
        ui.painter().rect_filled(frame, 4, ink.canvas);
        if !area.is_positive() {
            return;
        }
        let drawing = || {
            let recording = run.recording.clone();
            move |key: &Key| {
                let mut drawing = Drawing::default();
                space_time::draw(
                    &mut drawing,
                    ink,
                    &recording,
                    key.events.clone(),
                    key.frame,
                    (area.height() as usize).max(120),
                );
                drawing
            }
        };
        let Some((key, drawing)) =
            self.0.get(ui.ctx(), Key { run: run.id, events, frame, is_dark: ink.is_dark }, drawing)
        else {
            return;
        };
        paint(&ui.painter_at(frame), drawing);
        let shown = TimeWindow { start: key.events.start as f64, len: key.events.len().max(1) as f64 };
        let axis = TimeAxis { window: shown, pixels: area.y_range(), dimension: 1 };
        ui.painter_at(area.expand(2.0)).hline(
            area.x_range(),
            axis.position(scene.state.time()),
            (2.0, ink.accent),
        );
        let window = scene.state.viewpoint.time_window.map_or(shown, |_| scene.state.time_window());
        TimeAxis { window, ..axis }.interact(ui, scene, &response);
    }
}
