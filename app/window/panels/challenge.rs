//! What a student reads during a challenge: the task, hints, and the win.

use egui::{Align2, Area, Frame, Id, Order, Rect, RichText, Ui};
use engine::model::Timing;
use engine::run::{Choice, Crash, Outcome};
use engine::verify::Answer;

use super::Scene;
use crate::window::look::strong_font;
use crate::window::state::{Action, Permission, Playing, Setting, Show, SideTab, State};
use crate::wording::{Tone, count, direction_name, numbered};

/// How the attempt on show has ended, once the cursor has reached its end.
fn outcome(state: &State) -> Option<Outcome> {
    let recording = state.playback.session.recording()?;
    if state.time() == recording.len() { recording.outcome() } else { None }
}

fn hint_on(step: &[Choice], timing: Timing) -> String {
    let robots: Vec<usize> = step.iter().map(|choice| choice.robot()).collect();
    let named = numbered("robot", &robots);
    for choice in step {
        let robot = choice.robot();
        match choice.crash() {
            Some(Crash::AtOnce) => return format!("Hint: Shift-click robot {robot}, and crash it."),
            Some(_) => return format!("Hint: in a round of {named}, crash robot {robot} before its move."),
            None => {}
        }
    }
    let verb = if timing == Timing::Ssync { "run a round of" } else { "activate" };
    match step[0].direction() {
        Some(way) => format!("Hint: {verb} {named}, and send robot {} {}.", robots[0], direction_name(way)),
        None => format!("Hint: {verb} {named}."),
    }
}

/// The task, or the hint that the student has asked for.
fn advice(state: &State) -> (Tone, String) {
    if outcome(state).is_some_and(Outcome::is_success) {
        return (Tone::Bad, "The robots have won. Step back, and try another way.".into());
    }
    let recording = state.playback.session.recording();
    let hint = state.playback.hint.latest();
    let Some(hint) =
        hint.filter(|hint| recording.is_some_and(|recording| hint.is_about(recording, state.time())))
    else {
        let task = "You are the adversary. Click robots with a halo, so that they get stuck or loop.";
        return (Tone::Neutral, task.into());
    };
    match (hint.next_step(), &hint.answer) {
        (Some(step), _) => (Tone::Neutral, hint_on(step, state.scenario().timing)),
        (None, Answer::Gathers) => {
            (Tone::Doubtful, "Hint: from here every schedule succeeds. Step back.".into())
        }
        (None, _) => (Tone::Doubtful, "There is no hint: the search is undecided.".into()),
    }
}

pub fn instructions(ui: &mut Ui, scene: &mut Scene) {
    let (tone, text) = advice(scene.state);
    let color = if tone == Tone::Neutral { scene.ink.accent } else { scene.ink.tone(tone) };
    ui.label(RichText::new(text).color(color));
    ui.horizontal(|ui| {
        if !scene.state.may(Permission::LookAhead) {
            return drop(scene.command_button(ui, "Start over", || Playing::Seek(0)));
        }
        ui.add_enabled_ui(outcome(scene.state).is_none(), |ui| {
            scene.command_button(ui, "Hint", || Playing::AskForHint)
        });
        scene.command_button(ui, "Start over", || Playing::Seek(0));
        if ui.button("Leave the challenge").clicked() {
            scene.send(Playing::EndChallenge);
            scene.send(Setting::Branch(None));
        }
    });
}

/// A card in the middle of `area`, once the student has defeated the rules.
pub fn victory(ui: &Ui, scene: &mut Scene, area: Rect) {
    let state = scene.state;
    let Some(challenge) = &state.playback.challenge else { return };
    let defeat = match outcome(state) {
        Some(Outcome::Stuck) => "The robots are stuck: none of them can ever act again.",
        Some(Outcome::Livelock { .. }) => "You can repeat this fair loop for ever.",
        _ => return,
    };
    let hints = match challenge.hints {
        _ if !state.may(Permission::LookAhead) => String::new(),
        0 => " and no hint".into(),
        hints => format!(" and {}", count(hints, "hint")),
    };
    let scale = (area.height() / 560.0).clamp(0.85, 2.0);
    let good = scene.ink.good;
    let card = Frame::popup(ui.style())
        .fill(scene.ink.panel.lerp_to_gamma(good, 0.14))
        .stroke((2.0, good))
        .corner_radius(12)
        .inner_margin(14.0 * scale);
    let place = Area::new(Id::unique("victory"))
        .order(Order::Middle)
        .pivot(Align2::CENTER_CENTER)
        .fixed_pos(area.center());
    place.show(ui.ctx(), |ui| {
        card.show(ui, |ui| {
            ui.set_width(200.0 * scale);
            ui.vertical_centered(|ui| {
                ui.label(RichText::new("★").size(38.0 * scale).color(good));
                ui.label(RichText::new("You have won").font(strong_font(23.0 * scale)).color(good));
                ui.label(RichText::new(defeat).size(14.0 * scale));
                let effort = format!("It took {}{hints}.", count(state.time(), "event"));
                ui.label(RichText::new(effort).size(13.0 * scale).weak());
                ui.add_space(4.0);
                if state.may(Permission::Answer) {
                    scene.button(ui, Action::HandIn);
                } else if ui.button("See why the rules fail").clicked() {
                    scene.send(Playing::EndChallenge);
                    scene.send(Show::Side(SideTab::Why));
                }
            });
        });
    });
}
