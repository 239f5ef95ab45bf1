//! The window in front of a class: the ring, the event's rule and views, its sentence and the timeline, all large.

use egui::{CentralPanel, Frame, Label, Margin, Panel, RichText, ScrollArea, Sides, Ui};

use super::middle::{self, MiddlePanel};
use super::{Scene, challenge, comparison, draw, exercise, headline, legend, strips, timeline};
use crate::window::look::{self, widgets};
use crate::window::state::{Action, Permission, Show, State, Switch};
use crate::wording::{abridged, rules};

pub fn show(ui: &mut Ui, state: &mut State, stage: &mut MiddlePanel) {
    let size = ui.available_size();
    let scale = (size.y / 720.0).clamp(1.0, 3.0);
    let frame = Frame::new().fill(look::ink(ui).canvas).inner_margin(Margin::symmetric(20, 6));
    // The panels leave room for separators that are not drawn.
    ui.painter().rect_filled(ui.max_rect(), 0, look::ink(ui).canvas);
    look::magnify(ui, 1.25 * scale);
    let plain = |panel: Panel| panel.frame(frame).resizable(false).show_separator_line(false);
    plain(Panel::top("presented answer")).show(ui, |ui| draw(ui, state, |ui, scene| top(ui, scene, scale)));
    if state.playback.comparison.is_some() {
        plain(Panel::bottom("presented runs")).show(ui, |ui| draw(ui, state, comparison::timeline_if_any));
        CentralPanel::no_frame().show(ui, |ui| draw(ui, state, |ui, scene| stage.stage(ui, scene, None)));
        return;
    }
    plain(Panel::bottom("presented time"))
        .exact_size(136.0 * scale + 14.0)
        .show(ui, |ui| draw(ui, state, |ui, scene| bottom(ui, scene, scale)));

    // The ring keeps a square, and the columns share what is left.
    let spare = size.x - ui.available_height();
    let has_two_columns = spare > 560.0 * scale;
    let mut legend_has_a_column = false;
    if !state.view.is_on(Switch::Unrolled) || has_two_columns {
        let width = if has_two_columns { spare * 0.55 } else { spare.max(size.x * 0.3) };
        legend_has_a_column = has_two_columns && !state.view.is_on(Switch::Unrolled);
        plain(Panel::right("presented rule")).exact_size(width.min(440.0 * scale)).show(ui, |ui| {
            draw(ui, state, |ui, scene| {
                let shows_legend = scene.state.view.is_on(Switch::Legend) && !legend_has_a_column;
                ScrollArea::vertical()
                    .show(ui, |ui| if shows_legend { key(ui, scene) } else { decision(ui, scene) });
            })
        });
    }
    if legend_has_a_column {
        plain(Panel::left("presented legend"))
            .exact_size((spare * 0.45).min(340.0 * scale))
            .show(ui, |ui| draw(ui, state, |ui, scene| ScrollArea::vertical().show(ui, |ui| key(ui, scene))));
    }
    CentralPanel::no_frame()
        .frame(frame.inner_margin(0))
        .show(ui, |ui| draw(ui, state, |ui, scene| stage.stage(ui, scene, None)));
}

fn top(ui: &mut Ui, scene: &mut Scene, scale: f32) {
    let state = scene.state;
    let (left, right) = Sides::new().shrink_left().show(
        ui,
        |ui| {
            let mut scene = Scene { state, ink: look::ink(ui), commands: Vec::new() };
            headline::line(ui, &mut scene, 20.0 * scale);
            scene.commands
        },
        |ui| {
            let mut scene = Scene { state, ink: look::ink(ui), commands: Vec::new() };
            look::magnify(ui, 0.8);
            controls(ui, &mut scene);
            scene.commands
        },
    );
    scene.commands.extend(left.into_iter().chain(right));
    if let Some(exercise) = &state.scenario().exercise {
        exercise::instructions(ui, exercise, 70.0 * scale);
    }
    if state.is_challenge() {
        challenge::instructions(ui, scene);
    }
}

fn controls(ui: &mut Ui, scene: &mut Scene) {
    let state = scene.state;
    scene.trigger(ui, Action::Present, egui::Button::new("Leave"));
    if state.may(Permission::SeeVerdict) {
        scene.trigger(ui, Action::HideVerdict, egui::Button::new("Hide verdict"));
    }
    scene.toggle(ui, Action::RobotNumbers, "Numbers");
    if !state.scenario().bookmarks().is_empty() && state.playback.comparison.is_none() {
        let label = if state.clicker_strides() { "By bookmarks" } else { "By events" };
        scene
            .command_button(ui, label, || Show::Toggle(Switch::ClickerByEvents))
            .on_hover_text("What Page Down steps through (B)");
    }
}

fn key(ui: &mut Ui, scene: &Scene) {
    widgets::section(ui, "On the ring");
    legend::show(ui, &scene.state.playback.session.colors, scene.state.scenario().model(), look::scale(ui));
}

/// What the robot that acts has seen, what is there now, and the rule that decides.
fn decision(ui: &mut Ui, scene: &Scene) {
    let playback = &scene.state.playback;
    let Some((sighting, recording)) = playback.sighting().zip(playback.session.recording()) else {
        widgets::section(ui, "Views and rules");
        ui.label("Step forward, or click a robot, to see its view and the rule that decides.");
        return;
    };
    let algorithm = recording.setup().algorithm();
    let is_outdated = sighting.is_outdated();
    widgets::section(
        ui,
        &format!("What robot {} {}", sighting.robot, if sighting.has_looked { "saw" } else { "sees" }),
    );
    strips::sighting(ui, &sighting, &sighting.seen, algorithm);
    if is_outdated {
        let has_acted = playback.last_event().is_some_and(|event| event.robot == sighting.robot);
        widgets::section(ui, if has_acted { "What was there when it acted" } else { "What is there now" });
        strips::sighting(ui, &sighting, &sighting.now, algorithm);
    }
    let Some(decision) = algorithm.decide_counted(&sighting.seen) else {
        widgets::section(ui, "No rule matches");
        return;
    };
    widgets::section(ui, "The rule that decides");
    ui.label(widgets::strong(format!(
        "{}: {}",
        rules::label(algorithm, decision.rule),
        rules::plan(&decision, sighting.seen.own)
    )));
    let fit = &algorithm.explain_counted(&sighting.seen)[decision.rule];
    strips::guard(ui, algorithm, decision.rule, Some((&sighting.seen, fit)));
    ui.label(abridged(rules::comment(algorithm, decision.rule), 200));
}

fn bottom(ui: &mut Ui, scene: &mut Scene, scale: f32) {
    let state = scene.state;
    ui.spacing_mut().item_spacing.y = 2.0;
    let bookmarks = if state.clicker_strides() { state.scenario().bookmarks() } else { &[] };
    let bookmark = bookmarks.iter().find(|bookmark| bookmark.time == state.time());
    let sentence =
        bookmark.map_or_else(|| timeline::narration(state), |bookmark| abridged(&bookmark.name, 200).into());
    let (room, _) =
        ui.allocate_exact_size(egui::vec2(ui.available_width(), 56.0 * scale), egui::Sense::hover());
    ui.put(room, Label::new(RichText::new(sentence).size(23.0 * scale)).wrap());
    ui.allocate_ui(egui::vec2(ui.available_width(), 24.0 * scale), |ui| {
        middle::goal_line(ui, scene, 17.0 * scale)
    });

    timeline::ruler::show(ui, scene, 1.25 * scale);
}
