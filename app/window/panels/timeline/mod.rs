//! The run over time: the transport, a ruler, and several views on one cursor.

mod axis;
mod bookmarks;
mod events;
mod lanes;
mod plots;
pub mod ruler;
mod space_time;
mod transport;

use egui::Ui;
pub use transport::{buttons, counter, narration, speed};

use super::draw;
use crate::window::state::{State, Switch, TimelineTab};

#[derive(Default)]
pub struct Timeline {
    lanes: lanes::Lanes,
    space_time: space_time::SpaceTime,
    events: events::EventTable,
    plots: plots::Plots,
}

/// The height of the controls and the ruler alone.
pub fn folded_height(state: &State) -> f32 {
    72.0 + ruler::height(state)
}

impl Timeline {
    pub fn show(&mut self, ui: &mut Ui, state: &mut State) {
        if state.playback.preview.is_some() {
            // This is still the run of the start before the drag.
            ui.multiply_opacity(0.4);
        }
        draw(ui, state, transport::controls);
        draw(ui, state, transport::tabs);
        ui.spacing_mut().item_spacing.y = 2.0;
        draw(ui, state, |ui, scene| ruler::show(ui, scene, 1.0));
        if !state.view.is_on(Switch::TimeViews) {
            return;
        }
        let area = ui.available_rect_before_wrap();
        ui.allocate_rect(area, egui::Sense::hover());
        let ui = &mut ui.new_child(egui::UiBuilder::new().max_rect(area));
        ui.shrink_clip_rect(area);
        draw(ui, state, |ui, scene| {
            let Some(run) = scene.state.playback.session.run.latest() else { return };
            match scene.state.timeline_tab() {
                TimelineTab::Robots => self.lanes.show(ui, scene, run),
                TimelineTab::SpaceTime => self.space_time.show(ui, scene, run),
                TimelineTab::Plots => self.plots.show(ui, scene, run),
                TimelineTab::Events => self.events.show(ui, scene, run),
                TimelineTab::Bookmarks => bookmarks::show(ui, scene),
            }
        });
    }
}
