//! What stands under the rule text: its error, or how the rules do on small starts.

use egui::{RichText, Ui};

use crate::fault::Fault;
use crate::window::look::widgets::{self, hint};
use crate::window::panels::Scene;
use crate::window::panels::side::map;
use crate::window::state::{Action, Middle, Permission, SearchKind, Searching, Show, SideTab};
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
        hint(ui, "The ring runs these rules as you type. “Check my answer” tries them on the whole class.");
    }
    for warning in session.lints.latest().iter().flat_map(|lints| &lints.warnings).take(5) {
        ui.small(RichText::new(sentence(&warning.message)).color(scene.ink.warning));
    }
}

/// Whether the rules work on the small starts of the class.
fn trial(ui: &mut Ui, scene: &mut Scene) {
    ui.horizontal(|ui| {
        ui.label("Do they work on small starts with");
        map::class_picker(ui, scene);
    });
    let scope = scene.state.class_scope();
    let timing = scene.state.scenario().timing;
    let class = scene.state.searches.settings.class;
    match map::current(scene).map(|map| (map, map.smallest_failure())) {
        Some((_, Some(start))) => {
            let statement =
                Statement::new(Tone::Bad, format!("It fails on “{}”", start.ring), scope.to_string());
            ui.horizontal(|ui| {
                scene.command_button(ui, "Show me", || map::open(start, timing));
                if scene
                    .command_button(ui, "Fix", || Searching::Fix(class))
                    .on_hover_text(Action::SuggestFix.tooltip())
                    .clicked()
                {
                    scene.send(Show::Middle(Middle::Discover));
                }
                widgets::row(ui, &statement);
            });
        }
        Some((map, None)) if map.is_whole && map.totals.undecided == 0 => {
            let reach = format!("{scope}, up to span {}.", scene.state.searches.settings.max_span);
            ui.horizontal(|ui| {
                if ui.button("Prove it").on_hover_text("Decide every ring of the class").clicked() {
                    scene.send(Show::Side(SideTab::Map));
                    scene.send(Searching::Start(SearchKind::Proof));
                }
                widgets::row(
                    ui,
                    &Statement::new(
                        Tone::Good,
                        format!("No failure in {}", count(map.totals.gathers, "start")),
                        reach,
                    ),
                );
            });
        }
        _ if scene.progress(ui, SearchKind::Map) => {}
        _ => drop(hint(ui, "Undecided. The Map panel has the details.")),
    }
}
