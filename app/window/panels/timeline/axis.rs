//! Maps time to the screen, and gives every view the same scrubbing, zooming and panning.

use egui::{PointerButton, Rangef, Rect, Response, Ui};

use crate::figures::time::Scale;
use crate::window::panels::Scene;
use crate::window::state::{Playing, Show, TimeWindow};

/// The room for names, left of a horizontal axis.
pub const GUTTER: f32 = 84.0;

#[derive(Clone, Copy)]
pub struct TimeAxis {
    pub window: TimeWindow,
    pub pixels: Rangef,
}

impl TimeAxis {
    /// The axis that the ruler and all views under it share.
    pub fn across(scene: &Scene, area: Rect) -> Self {
        Self {
            window: scene.state.time_window(),
            pixels: Rangef::new(area.left() + GUTTER, area.right() - 14.0),
        }
    }

    pub fn scale(self) -> Scale {
        Scale { start: self.window.start, events: self.window.len, extent: self.pixels }
    }

    pub fn pixels_per_event(self) -> f32 {
        self.scale().per_event()
    }

    pub fn position(self, time: usize) -> f32 {
        self.scale().position(time)
    }

    pub fn time(self, point: egui::Pos2) -> f64 {
        self.window.start
            + f64::from((self.pixels.clamp(point.x) - self.pixels.min) / self.pixels_per_event())
    }

    /// Dragging scrubs, with Shift picks a loop, and with another button pans. Ctrl+scroll zooms.
    pub fn interact(self, ui: &Ui, scene: &mut Scene, response: &Response) {
        let (origin, shift, is_primary) = ui.input(|input| {
            (input.pointer.press_origin(), input.modifiers.shift, input.pointer.primary_down())
        });
        let snapped = |point| (self.time(point).round() as usize).min(scene.state.playback.session.events());
        match (response.interact_pointer_pos().map(snapped), origin.map(snapped)) {
            (Some(to), Some(from)) if is_primary && shift => {
                scene.send(Playing::SetLoop(Some(from.min(to)..from.max(to))))
            }
            (Some(time), _)
                if (is_primary || response.clicked())
                    && !shift
                    && (time != scene.state.time() || scene.state.playback.playhead.is_playing) =>
            {
                scene.send(Playing::Seek(time))
            }
            _ => {}
        }
        let Some(pointer) = response.hover_pos() else { return };
        let (zoom, scroll) = ui.input(|input| (input.zoom_delta(), input.smooth_scroll_delta()));
        let dragged = if response.dragged() && !response.dragged_by(PointerButton::Primary) {
            response.drag_delta().x
        } else {
            0.0
        };
        let pan = f64::from((scroll.x + dragged) / self.pixels_per_event());
        if zoom != 1.0 || pan != 0.0 {
            let zoomed = self.window.zoomed(zoom.into(), self.time(pointer));
            scene.send(Show::TimeWindow(Some(TimeWindow { start: zoomed.start - pan, ..zoomed })));
        }
    }
}
