//! Mends the size and place that a window inherits from the one before.

use egui::{Pos2, Rect, ViewportCommand};

/// What a desktop's panels and a window's frame may take of the screen's height.
const RESERVED_HEIGHT: f32 = 0.06;

#[derive(Default)]
pub struct Placement {
    has_left_fullscreen: bool,
    has_been_fitted: bool,
}

impl Placement {
    /// Called each frame, and acts once. `screen_origin` gives the corner of the window's screen among all screens.
    pub fn mend(&mut self, ctx: &egui::Context, screen_origin: impl FnOnce() -> Option<Pos2>) {
        if !std::mem::replace(&mut self.has_left_fullscreen, true) {
            // The last window may have been closed while presenting, and this one is not presenting.
            ctx.send_viewport_cmd(ViewportCommand::Fullscreen(false));
        }
        if self.has_been_fitted {
            return;
        }
        let viewport = ctx.input(|input| input.viewport().clone());
        let (Some(outer), Some(inner), Some(size)) =
            (viewport.outer_rect, viewport.inner_rect, viewport.monitor_size)
        else {
            return;
        };
        if viewport.fullscreen == Some(true) {
            return;
        }
        self.has_been_fitted = true;
        let screen = Rect::from_min_size(screen_origin().unwrap_or_default(), size);
        if viewport.maximized == Some(true) || screen.contains_rect(outer) {
            return;
        }
        let fitting = outer.size().min(size * egui::vec2(1.0, 1.0 - RESERVED_HEIGHT));
        ctx.send_viewport_cmd(ViewportCommand::InnerSize(fitting - (outer.size() - inner.size())));
        ctx.send_viewport_cmd(ViewportCommand::OuterPosition(screen.center() - fitting / 2.0));
    }
}
