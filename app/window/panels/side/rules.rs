//! The running algorithm: its rules as pictures or as text, and what can be said of them.

use egui::{Frame, Margin, RichText, Sides, Ui};
use engine::rules::{Algorithm, Property};

use super::{map, rule_editor, strips};
use crate::window::look::widgets::{self, hint, section, strong};
use crate::window::panels::Scene;
use crate::window::state::{Action, Command, Search};
use crate::wording::checks::algorithm_name;
use crate::wording::{Statement, Tone, abridged, count};

pub fn show(ui: &mut Ui, scene: &mut Scene) {
    let (session, as_text) = (&scene.state.session, scene.state.viewpoint.shows_rule_text);
    Sides::new().show(
        ui,
        |ui| ui.heading(algorithm_name(session.builtin)),
        |ui| {
            for (label, text) in [("Edit text", true), ("Pictures", false)] {
                scene.offer(widgets::tab(ui, as_text == text, label).then_some(Command::ShowRuleText(text)));
            }
        },
    );
    match &session.algorithm {
        Some(algorithm) if !as_text => {
            rule_editor::error(ui, scene);
            pictures(ui, scene, algorithm);
        }
        _ => rule_editor::show(ui, scene),
    }
    if let (None, Some(algorithm)) = (&session.rule_error, &session.algorithm) {
        if session.builtin.is_none() {
            smallest_failure(ui, scene);
        }
        lints(ui, scene, algorithm);
    }
    ui.add_space(4.0);
    ui.horizontal(|ui| [Action::OpenRules, Action::SaveRules].map(|action| scene.button(ui, action)));
}

fn pictures(ui: &mut Ui, scene: &Scene, algorithm: &Algorithm) {
    let (rules, firing) = (algorithm.rules(), scene.state.last_event().map(|event| event.rule));
    for index in widgets::page(ui, "rules", rules.list().len(), 30, None) {
        let (rule, is_lit) = (&rules.list()[index], firing == Some(index));
        let frame = Frame::new().corner_radius(6).inner_margin(Margin::symmetric(6, 4));
        let row = frame.fill(if is_lit { ui.visuals().selection.bg_fill } else { scene.ink.panel }).show(
            ui,
            |ui| {
                ui.spacing_mut().item_spacing.y = 2.0;
                ui.spacing_mut().interact_size.y = 16.0;
                let action = RichText::new(abridged(&rules.text()[rule.action_span()], 24)).monospace();
                Sides::new().show(
                    ui,
                    |ui| ui.label(strong(abridged(rule.label(), 20))),
                    |ui| (ui.label(action), ui.weak(if is_lit { "fires:" } else { "then" })),
                );
                if !rule.sentence().is_empty() {
                    hint(ui, rule.sentence());
                }
                strips::guard(ui, algorithm, index, None);
            },
        );
        if is_lit && scene.state.playhead.is_playing {
            row.response.scroll_to_me(None);
        }
    }
}

fn smallest_failure(ui: &mut Ui, scene: &mut Scene) {
    section(ui, "Do they still work?");
    ui.horizontal(|ui| {
        ui.label("On small starts with");
        map::class_picker(ui, scene);
    });
    let (found, timing) = (map::current(scene), scene.state.scenario.timing);
    match found.map(|map| (map, map.smallest_failure())) {
        Some((_, Some(start))) => {
            let statement = Statement::new(
                Tone::Bad,
                format!("It fails on “{}”", start.ring),
                "No smaller start is known to fail.",
            );
            widgets::card(ui, &statement, |ui| {
                drop(scene.command_button(ui, "Watch the counterexample", || map::open(start, timing)))
            });
        }
        Some((map, None)) if map.is_whole && map.totals.undecided == 0 => {
            let reach = format!(
                "Up to span {}. The Map panel can go further, or prove it.",
                scene.state.searches.settings.map.max_span
            );
            widgets::row(
                ui,
                &Statement::new(
                    Tone::Good,
                    format!("No failure in {}", count(map.totals.gathers, "start")),
                    reach,
                ),
            );
        }
        _ if scene.progress(ui, Search::Map) => {}
        _ => drop(hint(ui, "Undecided. The Map panel has the details.")),
    }
}

fn lints(ui: &mut Ui, scene: &Scene, algorithm: &Algorithm) {
    let Some(lints) = scene.state.session.lints.latest() else { return };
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
            ["Only borders act", "Inner robots act", "only for borders"],
            "A robot that sees others on both sides waits.",
            "acts with robots on both sides",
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
            strips::view(
                ui,
                view,
                |position| {
                    if position == algorithm.phi() {
                        "self".into()
                    } else {
                        format!("{:+}", position as isize - algorithm.phi() as isize)
                    }
                },
                None,
            );
        }
    }
}
