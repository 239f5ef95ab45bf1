//! The window in a slide or on a phone: the ring, the event's sentence and the timeline.

use egui::{CentralPanel, Frame, Label, Margin, Panel, RichText, ScrollArea, Sense, Ui, UiBuilder, vec2};

use super::middle::MiddlePanel;
use super::{Scene, challenge, comparison, draw, exercise, headline, timeline};
use crate::scenario::ExerciseKind;
use crate::window::look::{self, widgets};
use crate::window::platform;
use crate::window::state::{Permission, Show, State, Switch};
use crate::wording::abridged;

/// Three lines, so that the ring keeps its size from one event to the next.
const SENTENCE_HEIGHT: f32 = 54.0;

pub fn show(ui: &mut Ui, state: &mut State, stage: &mut MiddlePanel) {
    let size = ui.available_size();
    let ink = look::ink(ui);
    let frame = Frame::new().fill(ink.panel).inner_margin(Margin::symmetric(10, 6));
    // On a phone that is held sideways, the ring needs all of the height.
    let is_low = size.y < 440.0 && size.x > 1.5 * size.y;
    let has_answer = !state.view.is_on(Switch::Embedded) || state.may(Permission::Answer);
    if is_low {
        Panel::right("compact side").frame(frame).resizable(false).exact_size(size.x * 0.5).show(ui, |ui| {
            if !has_answer {
                return draw(ui, state, time);
            }
            // The controls keep their room, and a long task scrolls.
            Panel::bottom("compact controls")
                .frame(Frame::new())
                .resizable(false)
                .show(ui, |ui| draw(ui, state, time));
            ScrollArea::vertical().auto_shrink(false).show(ui, |ui| draw(ui, state, answer));
        });
    } else {
        if has_answer {
            Panel::top("compact answer").frame(frame).resizable(false).show(ui, |ui| draw(ui, state, answer));
        }
        Panel::bottom("compact time").frame(frame).resizable(false).show(ui, |ui| draw(ui, state, time));
    }
    CentralPanel::no_frame()
        .frame(Frame::new().fill(ink.canvas))
        .show(ui, |ui| draw(ui, state, |ui, scene| stage.stage(ui, scene, None)));
}

fn answer(ui: &mut Ui, scene: &mut Scene) {
    let title = &scene.state.scenario().title;
    if !title.is_empty() && scene.state.may(Permission::SeeTitles) {
        ui.add(Label::new(RichText::new(abridged(title, 120)).heading()).wrap());
    }
    match &scene.state.scenario().exercise {
        Some(exercise) => {
            exercise::lines(ui, scene, exercise);
            if exercise.kind != ExerciseKind::Defeat {
                widgets::hint(ui, "To edit the rules, open this exercise in a larger window of its own.");
            }
        }
        None => headline::brief(ui, scene, 14.0),
    }
    if scene.state.is_challenge() {
        challenge::instructions(ui, scene);
    }
}

fn time(ui: &mut Ui, scene: &mut Scene) {
    if comparison::timeline_if_any(ui, scene) {
        return;
    }
    let (room, _) = ui.allocate_exact_size(vec2(ui.available_width(), SENTENCE_HEIGHT), Sense::hover());
    ui.new_child(UiBuilder::new().max_rect(room))
        .add(Label::new(RichText::new(timeline::narration(scene.state)).size(14.0)).wrap());
    ui.horizontal(|ui| {
        // These are for fingers.
        ui.spacing_mut().interact_size.y = 34.0;
        ui.spacing_mut().button_padding.x = 9.0;
        ui.spacing_mut().item_spacing.x = 1.0;
        timeline::buttons(ui, scene);
        ui.add_space(8.0);
        timeline::counter(ui, scene.state);
        if platform::IS_DESKTOP && scene.state.view.is_on(Switch::Embedded) {
            ui.add_space(8.0);
            scene.command_button(ui, "Show the whole window", || Show::Toggle(Switch::Embedded));
        }
    });
    timeline::ruler::show(ui, scene, 1.25);
}
