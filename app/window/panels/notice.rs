//! The short message that follows an edit or a refusal.

use egui::{Frame, Label, Ui};

use super::Scene;
use crate::wording::abridged;

/// It stands at the window's left edge, above `foot`, where it covers neither a robot nor a rule.
pub fn show(ui: &Ui, scene: &mut Scene, foot: f32) {
    let Some(notice) = &scene.state.view.notice else { return };
    let area = egui::Area::new(egui::Id::unique("notice"))
        .pivot(egui::Align2::LEFT_BOTTOM)
        .fixed_pos(egui::pos2(8.0, foot - 4.0));
    area.interactable(notice.button.is_some()).fade_in(false).show(ui.ctx(), |ui| {
        Frame::popup(ui.style()).stroke((1.0, scene.ink.warning)).show(ui, |ui| {
            ui.set_width(186.0);
            ui.add(Label::new(abridged(&notice.text, 400)).wrap());
            if let Some((label, command)) = &notice.button {
                scene.command_button(ui, label, || command.clone());
            }
        });
    });
}
