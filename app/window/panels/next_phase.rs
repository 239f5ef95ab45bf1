//! The buttons with which the user plays the adversary for the selected robot.

use egui::{Button, Ui};
use engine::model::Timing;
use engine::run::Phase;

use super::Scene;
use crate::window::state::Action;
use crate::wording::results;

pub fn buttons(ui: &mut Ui, scene: &mut Scene) {
    if scene.state.allows(Action::Activate) {
        activation(ui, scene);
    }
    for crash in [Action::Crash, Action::CrashBeforeMove] {
        if scene.state.allows(crash) {
            scene.button(ui, crash);
        }
    }
}

/// It names what a click will run.
fn activation(ui: &mut Ui, scene: &mut Scene) {
    let playback = &scene.state.playback;
    let Some((index, robot)) = playback.selected_robot() else { return };
    let label = match scene.state.scenario().timing {
        Timing::Async => {
            let phase = robot.pending.map_or(Phase::Look, |pending| pending.phase);
            format!("Run its {}", results::phase_name(phase))
        }
        Timing::Ssync if playback.hand.has(index) => "Leave it out of the round".into(),
        Timing::Ssync => "Pick it for the round".into(),
        Timing::Sequential => "Run its cycle".into(),
        _ => "Run the round".into(),
    };
    scene.trigger(ui, Action::Activate, Button::new(label).stroke((1.0, scene.ink.accent)));
}
