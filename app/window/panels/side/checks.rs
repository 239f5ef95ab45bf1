//! What the paper says of the start, check by check.

use egui::Ui;
use engine::discover::Discovery;
use engine::impossibility;
use engine::model::Goal;
use engine::rules::Builtin;
use engine::verify::Answer;

use super::progress;
use crate::figures::marks::is_doomed_by_symmetry;
use crate::scenario::{AlgorithmChoice, Keyword};
use crate::window::look::widgets::{self, section};
use crate::window::panels::ring::Evidence;
use crate::window::panels::{Scene, discover};
use crate::window::state::{Action, FileCommand, Permission, Purpose, SearchKind, Setting};
use crate::wording::checks::{Check, builtin_name};
use crate::wording::{Statement, Tone, count, discovery};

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
    open_start(ui, scene);
    search_for_the_start(ui, scene);
    let (shown, folded): (Vec<_>, Vec<_>) =
        subject.rows().into_iter().partition(|row| subject.matters(row.0, &row.1));
    let mut evidence = None;
    for part in shown.chunk_by(|a, b| a.0.is_for_impossibility() == b.0.is_for_impossibility()) {
        section(
            ui,
            if part[0].0.is_for_impossibility() { "Impossibility checks" } else { "What the theorems need" },
        );
        evidence = rows(ui, part).or(evidence);
    }
    if impossibility::check_start(subject.checks).is_ok() && scene.state.may(Permission::SeeSolution) {
        scene
            .command_button(ui, "Save the proof for Lean…", || {
                FileCommand::ChoosePath(Purpose::SaveImpossibility)
            })
            .on_hover_text(
                "The theorem for this start, as one file that Lean 4 checks, with no trust in Ringlight",
            );
    }
    let notes = subject.notes();
    if !notes.is_empty() {
        section(ui, "Results on starts like this one");
    }
    for note in notes {
        widgets::hint(ui, note);
    }
    if !folded.is_empty() {
        evidence =
            ui.collapsing("The other checks", |ui| rows(ui, &folded)).body_returned.flatten().or(evidence);
    }
    if scene.state.scenario().goal == Goal::Gather && scene.state.playback.preview.is_none() {
        evidence = ui
            .collapsing("The run on show", |ui| progress::show(ui, scene))
            .body_returned
            .flatten()
            .or(evidence);
    }
    evidence
}

/// Returns the check that the pointer is on.
fn rows(ui: &mut Ui, rows: &[(Check, Statement)]) -> Option<Evidence> {
    let mut evidence = None;
    for (check, statement) in rows {
        if widgets::row(ui, statement).contains_pointer() {
            evidence = Some(Evidence::Start(*check));
        }
    }
    evidence
}

/// Offers `compare-halves` for a start that the paper leaves open, and says only what a search has shown of it.
fn open_start(ui: &mut Ui, scene: &mut Scene) {
    let state = scene.state;
    let is_offered = state.may(Permission::SeeSolution) && state.playback.preview.is_none();
    let Some(report) = state.searches.open_start.latest().filter(|_| is_offered) else { return };
    let timing = state.scenario().timing.label();
    let statement = match report.answer {
        Answer::Gathers => Statement::new(
            Tone::Good,
            "Compare halves gathers it",
            format!("A search of every {timing} schedule shows that."),
        ),
        Answer::Undecided(_) => Statement::new(
            Tone::Neutral,
            "Compare halves may gather it",
            "These rules claim this start, but it is too large for a quick search.",
        ),
        Answer::Fails(_) => return,
    };
    widgets::row(ui, &statement);
    scene.command_button(ui, "Run Compare halves", || {
        Setting::Algorithm(AlgorithmChoice::Builtin(Builtin::CompareHalves))
    });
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
