//! What the paper says of the start, check by check.

use egui::Ui;

use crate::figures::marks::is_doomed_by_symmetry;
use crate::scenario::AlgorithmChoice;
use crate::window::look::widgets::{self, section};
use crate::window::panels::Scene;
use crate::window::panels::ring::Evidence;
use crate::window::state::{Action, Setting};
use crate::wording::Tone;
use crate::wording::checks::algorithm_name;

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
        let label = format!("Switch to {}", algorithm_name(Some(better)));
        scene.command_button(ui, &label, || Setting::Algorithm(AlgorithmChoice::Builtin(better)));
    }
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
