//! The answer, and under it the reasons: the explanation, the rules, the searches and the inspector.

pub mod all_starts;
mod checks;
pub mod claim;
pub mod cost_plot;
mod costs;
mod inspector;
pub mod map;
mod progress;
mod why;

pub mod rules;

use egui::{Frame, Margin, Panel, ScrollArea, Ui};

use super::ring::Evidence;
use super::{Scene, headline};
use crate::window::look::widgets;
use crate::window::state::{Permission, Show, SideTab, Switch};

#[derive(Default)]
pub struct SidePanel {
    all_starts: all_starts::AllStartsPanel,
}

impl SidePanel {
    pub fn show(&mut self, ui: &mut Ui, scene: &mut Scene) -> Option<Evidence> {
        // A student can never open the other tabs, so they are not offered.
        let has_tabs = !scene.state.may(Permission::Answer);
        let current = if has_tabs { scene.state.side_tab() } else { SideTab::Rules };
        headline::card(ui, scene);
        if has_tabs {
            tabs(ui, scene);
        }
        ui.add_space(2.0);
        // The headline and the checks follow a drag. The run does not, so nothing is said of it meanwhile.
        let is_previewing = scene.state.playback.preview.is_some();
        if scene.state.playback.selected_robot().is_some() && !is_previewing {
            inspector_panel(ui, scene);
        }
        let content = ScrollArea::vertical()
            .id_salt(current as u8)
            .auto_shrink(false)
            .content_margin(Margin::symmetric(2, 0))
            .show(ui, |ui| {
                match current {
                    _ if !scene.admits(ui, current.needs()) => {}
                    SideTab::Why | SideTab::Costs if is_previewing => {
                        widgets::hint(ui, "This follows once you have dropped the robot.");
                    }
                    SideTab::Rules => rules::show(ui, scene),
                    SideTab::Checks => return checks::show(ui, scene),
                    SideTab::Why => return why::show(ui, scene),
                    SideTab::Costs => costs::show(ui, scene),
                    SideTab::AllStarts => self.all_starts.show(ui, scene),
                }
                None
            });
        content.inner
    }
}

fn tabs(ui: &mut Ui, scene: &mut Scene) {
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        for (tab, label) in scene.state.side_tabs() {
            let is_open = tab == scene.state.side_tab();
            scene.offer(widgets::tab(ui, is_open, label, tab.tooltip()).then_some(Show::Side(tab)));
        }
    });
}

/// While the start is being edited, it is one line, so that the checks stay in sight.
fn inspector_panel(ui: &mut Ui, scene: &mut Scene) {
    let view = &scene.state.view;
    let is_editing = scene.state.time() == 0 && scene.state.side_tab() == SideTab::Checks;
    let frame = Frame::new().inner_margin(Margin { top: 8, ..Margin::ZERO });
    if is_editing && !view.is_on(Switch::InspectorAtStart) {
        Panel::bottom("folded inspector")
            .frame(frame)
            .resizable(false)
            .show(ui, |ui| inspector::folded(ui, scene));
        return;
    }
    let room = ui.available_height();
    let panel = Panel::bottom("inspector")
        .frame(frame)
        .resizable(true)
        .default_size(room * 0.5)
        .size_range(90.0..=(room * 0.8).max(90.0));
    panel.show(ui, |ui| ScrollArea::vertical().auto_shrink(false).show(ui, |ui| inspector::show(ui, scene)));
}
