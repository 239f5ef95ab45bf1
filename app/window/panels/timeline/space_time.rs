//! The space-time diagram on the screen, with the cursor across it.

use std::ops::Range;

use egui::{Rect, Role, Sense, Ui};

use super::axis::TimeAxis;
use super::ruler;
use crate::figures::drawing::Drawing;

use crate::window::job::Derived;
use crate::window::look::{paint, widgets};
use crate::window::panels::Scene;
use crate::window::state::Run;
use crate::window::tasks::views::DrawSpaceTime;

#[derive(Clone, PartialEq)]
struct Key {
    run: u64,
    events: Range<usize>,
    area: Rect,
    is_dark: bool,
}

#[derive(Default)]
pub struct SpaceTime(Derived<Key, Drawing>);

impl SpaceTime {
    pub fn show(&mut self, ui: &mut Ui, scene: &mut Scene, run: &Run) {
        let (frame, response) =
            ui.allocate_exact_size(ui.available_size(), Sense::click_and_drag() - Sense::FOCUSABLE);
        widgets::name(&response, Role::Canvas, || "Space-time diagram".into());
        let ink = scene.ink;
        let axis = TimeAxis::across(scene, frame);
        let events = axis.window.events(run.recording.len());
        let area = Rect::from_x_y_ranges(
            axis.position(events.start)..=axis.position(events.end),
            frame.y_range().shrink(4.0),
        );
        ruler::backdrop(ui, scene, axis, frame.y_range());
        let drawing = |key: &Key| DrawSpaceTime {
            run: run.shared(),
            events: key.events.clone(),
            area: key.area,
            is_dark: key.is_dark,
        };
        if area.is_positive()
            && let Some((_, drawing)) =
                self.0.get(ui.ctx(), Key { run: run.id, events, area, is_dark: ink.is_dark }, drawing)
        {
            paint(&ui.painter_at(frame), drawing);
        }
        ruler::cursor(ui, scene, axis, frame.y_range());
        axis.interact(ui, scene, &response);
    }
}
