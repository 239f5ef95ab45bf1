//! What the paper says of the start, check by check.

use egui::Ui;
use engine::discover::Discovery;
use engine::verify::Answer;

use crate::figures::marks::is_doomed_by_symmetry;
use crate::scenario::AlgorithmChoice;
use crate::window::look::widgets::{self, section};
use crate::window::panels::ring::Evidence;
use crate::window::panels::{Scene, discover};
use crate::window::state::{Action, FileCommand, Permission, Purpose, SearchKind, Setting};
use crate::wording::checks::builtin_name;
use crate::wording::{Tone, count, discovery};

/// Returns the check that the pointer is on.
pub fn show(ui: &mut Ui, scene: &mut Scene) -> Option<Evidence> {
    let subject = scene.state.subject();
    if subject.checks.o == 0 {
        return None;
    }
    let verdict = subject.verdict();
    let color = if verdict.tone == Tone::Neutral { scene.ink.text } else { scene.ink.tone(verdict.tone) };
    widgets::with_terms(ui.label(widgets::strong(&verdict.heading).color(color)), &verdict.heading);
    widgets::prose(ui, &verdict.reason);
    // Where the headline speaks of the impossibility, it has this button.
    if is_doomed_by_symmetry(subject.checks) && subject.impossibility().is_none() {
        scene.button(ui, Action::ShowSymmetry);
    }
    if subject.builtin.is_some()
        && let Some(better) = subject.better_algorithm()
    {
        let label = format!("Switch to {}", builtin_name(better));
        scene.command_button(ui, &label, || Setting::Algorithm(AlgorithmChoice::Builtin(better)));
    }
    search_for_the_start(ui, scene);
    let mut evidence = None;
    for rows in subject.rows().chunk_by(|a, b| a.0.is_for_impossibility() == b.0.is_for_impossibility()) {
        let title =
            if rows[0].0.is_for_impossibility() { "Impossibility checks" } else { "What the theorems need" };
        section(ui, title);
        for (check, statement) in rows {
            let row = widgets::row(ui, statement);
            if row.contains_pointer() {
                evidence = Some(Evidence::Start(*check));
            }
        }
    }
    let notes = subject.notes();
    if !notes.is_empty() {
        section(ui, "Results on starts like this one");
    }
    for note in notes {
        widgets::hint(ui, note);
    }
    evidence
}

/// Offers to settle a start that the paper does not, and then shows how that search stands.
fn search_for_the_start(ui: &mut Ui, scene: &mut Scene) {
    let state = scene.state;
    let Some(search) = state.searches.for_the_start().filter(|_| state.may(Permission::SeeSolution)) else {
        let is_gathered =
            state.searches.headline().latest().is_some_and(|report| report.answer == Answer::Gathers);
        if state.allows(Action::FindAlgorithm) && !is_gathered {
            scene.button(ui, Action::FindAlgorithm);
        }
        return;
    };
    let Some(outcome) = &search.outcome else {
        discover::attempts(ui, search);
        if state.searches.discovery.is_running() {
            let status = format!("Trying {}…", count(search.question.scope.colors, "color"));
            scene.cancellable(ui, SearchKind::Discovery, &status);
        }
        return;
    };
    widgets::card(ui, &discovery::statement(outcome, &search.question), |ui| {
        discover::attempts(ui, search);
        ui.horizontal_wrapped(|ui| match &outcome.discovery {
            Discovery::Found(_) if search.is_in_use(state.scenario()) => {
                scene.trigger(ui, Action::EditRules, egui::Button::new("Show the rules"));
            }
            Discovery::Found(_) => {
                scene.trigger(ui, Action::AcceptRules, egui::Button::new("Run these rules"));
            }
            Discovery::None(_) => {
                scene.command_button(ui, "Save the certificate…", || {
                    FileCommand::ChoosePath(Purpose::SaveCertificate)
                });
            }
            Discovery::Undecided(..) => {
                scene.trigger(ui, Action::FindAlgorithm, egui::Button::new("Try again"));
            }
        });
    });
}
