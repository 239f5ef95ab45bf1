//! The window in front of a class: the ring, the event's sentence and the timeline, all large.

use egui::{CentralPanel, Frame, Label, Margin, Panel, RichText, Sides, Ui};

use super::middle::{self, MiddlePanel};
use super::{Scene, challenge, draw, headline, timeline};
use crate::window::look;
use crate::window::state::{Action, Show, State, Switch};
use crate::wording::abridged;

/// Whether a clicker goes from bookmark to bookmark.
pub fn strides(state: &State) -> bool {
    !state.scenario().bookmarks().is_empty() && !state.view.is_on(Switch::ClickerByEvents)
}

pub fn show(ui: &mut Ui, state: &mut State, stage: &mut MiddlePanel) {
    let scale = (ui.available_height() / 640.0).clamp(1.0, 3.0);
    let frame = Frame::new().fill(look::ink(ui).canvas).inner_margin(Margin::symmetric(20, 8));
    let style = ui.style_mut();
    style.text_styles.values_mut().for_each(|font| font.size *= scale.min(1.6));
    let plain = |panel: Panel| panel.frame(frame).resizable(false).show_separator_line(false);
    plain(Panel::top("presented answer")).show(ui, |ui| draw(ui, state, |ui, scene| top(ui, scene, scale)));
    plain(Panel::bottom("presented time"))
        .exact_size(136.0 * scale + 30.0)
        .show(ui, |ui| draw(ui, state, |ui, scene| bottom(ui, scene, scale)));
    CentralPanel::no_frame()
        .frame(frame.inner_margin(0))
        .show(ui, |ui| draw(ui, state, |ui, scene| stage.stage(ui, scene, None)));
}

fn top(ui: &mut Ui, scene: &mut Scene, scale: f32) {
    let state = scene.state;
    let room = egui::vec2(ui.available_width() - 350.0 * scale.min(1.6), 0.0);
    let (_, commands) = Sides::new().show(
        ui,
        |ui| ui.allocate_ui(room, |ui| headline::line(ui, scene, 20.0 * scale)),
        |ui| {
            let mut scene = Scene { state, ink: look::ink(ui), commands: Vec::new() };
            scene.trigger(ui, Action::Present, egui::Button::new("Leave"));
            if state.shows_verdict() {
                scene.trigger(ui, Action::HideVerdict, egui::Button::new("Hide verdict"));
            }
            scene.sign(ui, Action::RobotNumbers, "Numbers");
            if !state.scenario().bookmarks().is_empty() {
                let label = if strides(state) { "By bookmarks" } else { "By events" };
                scene
                    .command_button(ui, label, || Show::Toggle(Switch::ClickerByEvents))
                    .on_hover_text("What Page Down steps through (B)");
            }
            scene.commands
        },
    );
    scene.commands.extend(commands);
    if state.is_challenge() {
        challenge::instructions(ui, scene);
    }
}

fn bottom(ui: &mut Ui, scene: &mut Scene, scale: f32) {
    let state = scene.state;
    let bookmark = state
        .scenario()
        .bookmarks()
        .iter()
        .find(|bookmark| bookmark.time == state.time())
        .filter(|_| strides(state));
    let sentence =
        bookmark.map_or_else(|| timeline::narration(state), |bookmark| abridged(&bookmark.name, 200).into());
    let (room, _) =
        ui.allocate_exact_size(egui::vec2(ui.available_width(), 58.0 * scale), egui::Sense::hover());
    ui.put(room, Label::new(RichText::new(sentence).size(23.0 * scale)).wrap());
    ui.allocate_ui(egui::vec2(ui.available_width(), 28.0 * scale), |ui| {
        middle::goal_line(ui, scene, 17.0 * scale)
    });
    ui.add_space(4.0 * scale);
    timeline::ruler::show(ui, scene, 1.35 * scale);
}
