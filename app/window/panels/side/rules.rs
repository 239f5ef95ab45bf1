//! The running algorithm: its rules as pictures, and what can be said of them.

use egui::{Frame, Margin, RichText, Sides, Ui};
use engine::rules::{Algorithm, Property};

use crate::window::look::widgets::{self, hint, section, strong};
use crate::window::panels::{Scene, strips};
use crate::window::state::Action;
use crate::wording::rules::{action, comment, proviso};
use crate::wording::scope::algorithm_name;
use crate::wording::{Statement, Tone, abridged, results};

pub fn show(ui: &mut Ui, scene: &mut Scene) {
    let session = &scene.state.playback.session;
    let name = algorithm_name(scene.state.scenario(), &session.start.checks);
    Sides::new().shrink_left().truncate().show(
        ui,
        |ui| ui.heading(name),
        |ui| scene.trigger(ui, Action::EditRules, egui::Button::new("Edit text")),
    );
    pictures_with_key(ui, scene);
    if let Some(algorithm) = &session.algorithm {
        lints(ui, scene, algorithm);
    }
    ui.add_space(4.0);
    ui.horizontal_wrapped(|ui| {
        for action in [Action::OpenRules, Action::SaveRules, Action::Discover] {
            if scene.state.offers(action) {
                scene.button(ui, action);
            }
        }
    });
}

pub fn pictures_with_key(ui: &mut Ui, scene: &Scene) {
    if let Some(algorithm) = &scene.state.playback.session.algorithm {
        ui.collapsing("How to read the pictures", strips::key);
        pictures(ui, scene, algorithm);
    }
}

fn pictures(ui: &mut Ui, scene: &Scene, algorithm: &Algorithm) {
    let rules = algorithm.rules();
    let firing = scene.state.playback.last_event().as_ref().and_then(results::rule_of);
    for index in widgets::page(ui, "rules", rules.list().len(), 30, None) {
        let rule = &rules.list()[index];
        let is_lit = firing == Some(index);
        let frame = Frame::new().corner_radius(6).inner_margin(Margin::symmetric(6, 4));
        let row = frame.fill(if is_lit { ui.visuals().selection.bg_fill } else { scene.ink.panel }).show(
            ui,
            |ui| {
                ui.spacing_mut().item_spacing.y = 2.0;
                ui.spacing_mut().interact_size.y = 16.0;
                let action = RichText::new(action(algorithm, index)).monospace();
                Sides::new().show(
                    ui,
                    |ui| ui.label(strong(abridged(rule.label(), 20))),
                    |ui| (ui.label(action), ui.weak(if is_lit { "fires:" } else { "then" })),
                );
                if !comment(algorithm, index).is_empty() {
                    hint(ui, comment(algorithm, index));
                }
                strips::guard(ui, algorithm, index, None);
                if let Some(proviso) = proviso(algorithm, index).filter(|_| algorithm.is_in_force(index)) {
                    hint(ui, proviso);
                }
            },
        );
        if is_lit && scene.state.playback.playhead.is_playing {
            row.response.scroll_to_me(None);
        }
    }
}

fn lints(ui: &mut Ui, scene: &Scene, algorithm: &Algorithm) {
    let Some(lints) = scene.state.playback.session.lints.latest() else { return };
    section(ui, "On every view");
    for warning in lints.warnings.iter().take(20) {
        widgets::row(ui, &Statement::new(Tone::Doubtful, abridged(&warning.message, 120), ""));
    }
    let properties = [
        (
            &lints.cautious,
            ["Cautious", "Not cautious", "cautious"],
            "Robots move only toward robots that they see.",
            "may move toward nobody",
        ),
        (
            &lints.only_borders_act,
            ["Only borders act", "Not only borders act", "only for borders"],
            "A robot acts only if it sees others on exactly one side.",
            "acts without being a border",
        ),
    ];
    for (property, [holds, broken, adjective], meaning, fault) in properties {
        let statement = match property {
            Property::Holds => Statement::new(Tone::Good, holds, meaning),
            Property::Broken { rule, view } => Statement::new(
                Tone::Doubtful,
                broken,
                format!(
                    "By {}, a robot of color {} {fault} on this view:",
                    algorithm.rules().list()[*rule].label(),
                    view.own
                ),
            ),
            Property::Unknown => Statement::new(
                Tone::Neutral,
                "Not known",
                format!("The guards are too intricate to tell whether they are {adjective}."),
            ),
        };
        widgets::row(ui, &statement);
        if let Property::Broken { view, .. } = property {
            strips::view(ui, view);
        }
    }
}
