//! What stands under the rule text: its error, or how the rules do on small starts.

use egui::{RichText, Ui};

use crate::fault::Fault;
use crate::window::look::widgets::{self, hint};
use crate::window::panels::Scene;
use crate::window::panels::side::{all_starts, claim, map};
use crate::window::state::searches::has_any_towers;
use crate::window::state::{Action, Middle, Permission, SearchKind, Searching, Show, SideTab};
use crate::wording::scope::ResultScope;
use crate::wording::{Statement, Tone, count, sentence};

pub fn show(ui: &mut Ui, scene: &mut Scene) {
    let session = &scene.state.playback.session;
    if let Some(error) = &session.rule_error {
        widgets::problem(ui, sentence(error));
        let line = Fault::in_text("", scene.state.rule_text(), error.clone());
        ui.add(
            egui::Label::new(RichText::new(line.excerpt().unwrap_or_default()).monospace().weak()).truncate(),
        );
        return;
    }
    if scene.state.may(Permission::SeeSolution) {
        trial(ui, scene);
    } else if scene.state.may(Permission::Answer) && scene.state.may(Permission::EditRules) {
        hint(
            ui,
            "The ring runs these rules as you type. “Check my answer” tries them on all starts of the task.",
        );
    }
    for warning in session.lints.latest().iter().flat_map(|lints| &lints.warnings).take(5) {
        ui.small(RichText::new(sentence(&warning.message)).color(scene.ink.warning));
    }
}

/// Whether the rules work on the small starts that they claim.
fn trial(ui: &mut Ui, scene: &mut Scene) {
    let state = scene.state;
    let Some(set) = state.starts() else {
        ui.horizontal_wrapped(|ui| {
            ui.label("These rules claim no starts, so none are tried.");
            ui.menu_button("Claim some", |ui| {
                claim::classes(ui, scene);
                scene.command_button(ui, "Others…", || Show::Side(SideTab::AllStarts));
            });
        });
        return;
    };
    if all_starts::is_empty(ui, state, &set) {
        return;
    }
    match map::current(scene).map(|map| (map, map.smallest_failure())) {
        Some((_, Some(start))) => {
            let scope = ResultScope::of_set(state.scenario(), &set);
            let statement =
                Statement::new(Tone::Bad, format!("It fails on “{}”", start.ring), scope.to_string());
            ui.horizontal(|ui| {
                scene.command_button(ui, "Show me", || map::open(start, state.scenario().timing));
                if has_any_towers(state.playback.session.start.checks.model) {
                    let fix = scene.command_button(ui, "Fix", || Searching::Fix(None));
                    scene.offer(
                        fix.on_hover_text(Action::SuggestFix.tooltip())
                            .clicked()
                            .then_some(Show::Middle(Middle::Discover)),
                    );
                }
                widgets::row(ui, &statement);
            });
        }
        Some((map, None)) if map.is_decided() && map.totals.starts() == 0 => drop(hint(ui, map.summary())),
        Some((map, None)) if map.is_decided() => {
            ui.horizontal(|ui| {
                let is_provable = all_starts::strongest_check(state) == SearchKind::Proof;
                if is_provable
                    && ui.button("Prove it").on_hover_text("Decide all starts that the rules claim").clicked()
                {
                    scene.send(Show::Side(SideTab::AllStarts));
                    scene.send(Searching::Start(SearchKind::Proof));
                }
                let heading = format!("No failure in {}", count(map.totals.gathers, "start"));
                widgets::row(ui, &Statement::new(Tone::Good, heading, map.plan.to_string()));
            });
        }
        _ if scene.progress(ui, SearchKind::Map) => {}
        _ => drop(hint(ui, "Undecided. The tab All starts has the details.")),
    }
}
