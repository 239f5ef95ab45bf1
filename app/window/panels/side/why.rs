//! Why the run fails, and how things stand at the cursor.

use egui::Ui;

use super::progress;
use crate::window::look::widgets::{self, section};
use crate::window::look::{strong_font, typeset};
use crate::window::panels::Scene;
use crate::window::panels::ring::Evidence;
use crate::window::state::{Action, Playing, SearchKind};
use crate::wording::number;

/// Returns the quantity that the pointer is on.
pub fn show(ui: &mut Ui, scene: &mut Scene) -> Option<Evidence> {
    scene.state.playback.now.as_ref()?;
    explanation(ui, scene);
    progress::show(ui, scene)
}

/// Each sentence is a link to its event.
fn explanation(ui: &mut Ui, scene: &mut Scene) {
    let state = scene.state;
    let playback = &scene.state.playback;
    let Some(run) = playback.session.run.latest().filter(|run| {
        !run.explanation.is_empty() && playback.preview.is_none() && playback.session.rule_error.is_none()
    }) else {
        widgets::hint(ui, "The run on show does not fail, but another does.");
        if state.allows(Action::ShowWhy) {
            scene.trigger(ui, Action::ShowWhy, egui::Button::new("Play one that fails"));
        }
        return;
    };
    section(ui, "Why this run fails");
    for clue in &run.explanation {
        let mut text =
            typeset(&format!("Event {}. ", number(clue.time)), strong_font(13.0), scene.ink.accent);
        let rest = widgets::notation(ui, &clue.text);
        rest.sections.iter().for_each(|piece| {
            text.append(
                &rest.text[piece.byte_range.start.0..piece.byte_range.end.0],
                0.0,
                piece.format.clone(),
            )
        });
        let link = egui::Button::selectable(state.time() == clue.time, text)
            .wrap()
            .right_text("")
            .min_size(egui::vec2(ui.available_width(), 0.0));
        if ui.add(link).on_hover_cursor(egui::CursorIcon::PointingHand).clicked() {
            scene.send(Playing::Seek(clue.time));
            scene.send(Playing::Point(clue.robot));
        }
    }
    if !scene.progress(ui, SearchKind::Failures) && state.allows(Action::Another) {
        scene.button(ui, Action::Another);
    }
}
