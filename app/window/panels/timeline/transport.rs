//! The two rows of controls above the ruler.

use egui::text::LayoutJob;
use egui::{Align, ComboBox, FontId, Layout, RichText, Slider, Ui, vec2};

use crate::figures::step::step_before;
use crate::scenario::Keyword;
use crate::window::look::{Icon, widgets};
use crate::window::panels::{Scene, menu};
use crate::window::state::playback::playhead::SPEEDS;
use crate::window::state::{Action, Playing, Show, State, Switch, TimelineTab};
use crate::wording::{abridged, number, results};

pub fn controls(ui: &mut Ui, scene: &mut Scene) {
    let state = scene.state;
    ui.allocate_ui_with_layout(
        vec2(ui.available_width(), 30.0),
        Layout::left_to_right(Align::Center),
        |ui| {
            ui.spacing_mut().item_spacing.x = 1.0;
            ui.spacing_mut().button_padding.x = 4.0;
            buttons(ui, scene);
            ui.spacing_mut().item_spacing.x = 8.0;
            ui.add_space(8.0);
            speed(ui, scene);
            counter(ui, state);
            if state.playback.session.is_recording() || state.playback.extending.is_running() {
                widgets::busy(ui);
            }
            if state.playback.extending.is_running() {
                scene.command_button(ui, "Cancel", || Playing::Abandon);
            }
            let text = narration(state);
            let mut sentence = LayoutJob::simple(
                text.clone(),
                FontId::proportional(12.5),
                scene.ink.text,
                ui.available_width(),
            );
            (sentence.wrap.max_rows, sentence.sections[0].format.line_height) = (2, Some(14.0));
            widgets::with_terms(ui.label(ui.fonts_mut(|fonts| fonts.layout_job(sentence))), &text);
        },
    );
}

pub fn buttons(ui: &mut Ui, scene: &mut Scene) {
    let state = scene.state;
    scene.icon(ui, Action::ToStart, Icon::TO_START);
    scene.icon(ui, Action::StepBack, Icon::STEP_BACK);
    let (icon, name) =
        if state.playback.is_playing() { (Icon::PAUSE, "Pause") } else { (Icon::PLAY, "Play") };
    let play = egui::Button::new((
        egui::Atom::grow(),
        icon.image(ui.ctx()).tint(scene.ink.canvas),
        egui::Atom::grow(),
    ))
    .gap(0.0);
    scene
        .trigger(ui, Action::Play, play.fill(scene.ink.accent).min_size(vec2(44.0, 26.0)))
        .accessible_name(name);
    scene.icon(ui, Action::StepForward, Icon::STEP_FORWARD);
    scene.icon(ui, Action::ToEnd, Icon::TO_END);
}

pub fn counter(ui: &mut Ui, state: &State) {
    // The moment on show stays while its run is recorded anew.
    let total = number(state.playback.session.events().max(state.time()));
    let counter = format!("{:>width$} / {total}", number(state.time()), width = total.len());
    ui.label(RichText::new(counter).monospace().weak()).on_hover_text("Events so far, and in all");
}

pub fn speed(ui: &mut Ui, scene: &mut Scene) {
    let mut speed = scene.state.playback.playhead.speed;
    ui.spacing_mut().slider_width = 52.0;
    ui.spacing_mut().interact_size.y = 16.0;
    ui.label(RichText::new("Speed").small().weak());
    let range = *SPEEDS.start()
        ..=(scene.state.playback.session.events() as f32).max(speed).clamp(60.0, *SPEEDS.end());
    let slider =
        ui.add(Slider::new(&mut speed, range).logarithmic(true).show_value(false)).accessible_name("Speed");
    scene.offer(
        slider
            .on_hover_text(format!("Speed: {speed:.1} steps a second"))
            .changed()
            .then_some(Playing::SetSpeed(speed)),
    );
}

/// One sentence on the moment at the cursor.
pub fn narration(state: &State) -> String {
    match state.playback.last_event().zip(state.playback.session.recording()) {
        _ if state.playback.preview.is_some() => "The run follows once you have dropped the robot.".into(),
        Some((event, recording)) => {
            let together = state.time() - step_before(recording, state.time());
            let others = if together > 1 {
                format!(" It is one of {} in this round.", number(together))
            } else {
                String::new()
            };
            let turn = if state.playback.session.is_open_ended() && state.time() == recording.len() {
                " Your turn."
            } else {
                ""
            };
            format!("{}{others}{turn}", abridged(&results::event(&event, recording.setup()), 400))
        }
        _ if state.click_runs() && state.allows(Action::Finish) => {
            "The start. You pick the steps: click a robot with a halo to run its next phase.".into()
        }
        _ if state.playback.session.events() > 0 => "The start. Press Play, or step forward.".into(),
        _ if state.allows(Action::Finish) => "The start. Your turn: the robots with a halo can act.".into(),
        _ => "The start.".into(),
    }
}

pub fn tabs(ui: &mut Ui, scene: &mut Scene) {
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        for (tab, label) in TimelineTab::ALL {
            let is_open = tab == scene.state.timeline_tab() && scene.state.view.is_on(Switch::TimeViews);
            scene.offer(widgets::tab(ui, is_open, label, tab.tooltip()).then_some(if is_open {
                Show::Toggle(Switch::TimeViews)
            } else {
                Show::Timeline(tab)
            }));
        }
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            ui.spacing_mut().button_padding.x = 5.0;
            scene.icon(ui, Action::FitTimeline, Icon::FIT_TIMELINE);
            scene.icon(ui, Action::Loop, Icon::LOOP);
            scene.icon(ui, Action::AddBookmark, Icon::BOOKMARK);
            ui.menu_button("Jump", |ui| menu::list(ui, scene, menu::JUMPS));
            if !scene.state.scenario().branches.is_empty() || scene.state.playback.demonstration.is_some() {
                branches(ui, scene);
            }
            if scene.state.playback.session.is_open_ended() && scene.permits(Action::Finish.needs()) {
                scene.trigger(ui, Action::Finish, egui::Button::new("Finish"));
            }
        });
    });
}

fn branches(ui: &mut Ui, scene: &mut Scene) {
    let name = match scene.state.playback.demonstration {
        Some(scheduler) => scheduler.label().into(),
        None => menu::branch_name(scene.state, scene.state.scenario().current),
    };
    let width = (ui.available_width()
        - if scene.state.playback.session.is_open_ended() { 60.0 } else { 6.0 })
    .clamp(70.0, 170.0);
    let list = ui.allocate_ui(vec2(width, ui.available_height()), |ui| {
        ComboBox::from_id_salt("branch")
            .selected_text(name)
            .width(width)
            .truncate()
            .show_ui(ui, |ui| menu::branches(ui, scene))
    });
    list.inner
        .response
        .accessible_name("Branch")
        .on_hover_text("The run on show. Acting in the past starts a branch, and keeps the old future.");
}
