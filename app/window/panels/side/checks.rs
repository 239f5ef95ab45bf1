//! What the paper says of the start, check by check.

use egui::Ui;

use crate::figures::marks::is_doomed_by_symmetry;
use crate::scenario::AlgorithmChoice;
use crate::window::look::widgets::{self, section};
use crate::window::panels::Scene;
use crate::window::panels::ring::Evidence;
use crate::window::state::{Action, Setting};
use crate::wording::Tone;
use crate::wording::checks::{Check, algorithm_name};

pub fn definition(check: Check) -> &'static str {
    match check {
        Check::Mirror => {
            "A mirror axis that cuts two edges gives every robot a twin with the same view. If it cuts \
             only the span's middle edge, robots could meet in the hole, but cautious ones never go there."
        }
        Check::Rotation => {
            "A start is periodic if a rotation maps it to itself. Robots one period apart have the same view."
        }
        Check::Connected => {
            "Holes of φ or more empty nodes cut the robots into groups that cannot see each other. H_init \
             is the largest distance between neighbors in the span."
        }
        Check::Borders => {
            "With exactly one hole of φ or more nodes, the robots at its two ends are the borders. H_max \
             is the longest hole."
        }
        Check::SpanParity => "The span runs from one border to the other. M counts its nodes, ends included.",
        Check::OccupiedParity => "O counts the nodes that have a robot.",
        Check::Colors => "The paper's algorithms begin with every light White.",
        Check::Algorithm => "Whether a theorem says that the chosen algorithm gathers this start.",
    }
}

/// Returns the check that the pointer is on.
pub fn show(ui: &mut Ui, scene: &mut Scene) -> Option<Evidence> {
    let subject = scene.state.subject();
    if subject.checks.o == 0 {
        return None;
    }
    let verdict = subject.verdict();
    ui.label(widgets::strong(verdict.heading).color(match verdict.tone {
        Tone::Neutral => scene.ink.text,
        tone => scene.ink.tone(tone),
    }));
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
            let row = widgets::row(ui, statement).on_hover_text(widgets::notation(ui, definition(*check)));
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
