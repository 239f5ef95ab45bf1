//! The one answer: whether these rules gather this start under every schedule.

use egui::{RichText, Ui};
use engine::verify::{Answer, Undecided};

use super::{Scene, exercise};
use crate::figures::marks::is_doomed_by_symmetry;
use crate::scenario::Keyword;
use crate::window::look::{strong_font, widgets};
use crate::window::state::{Action, Edit, Permission, SearchKind, State};
use crate::wording::{Statement, Tone, results, sentence};
use engine::run::Outcome;

fn answer(state: &State) -> Option<&Answer> {
    state.searches.headline().latest().map(|report| &report.answer)
}

/// What the paper rules out is a fault of the start, and not of the rules.
fn impossibility(state: &State) -> Option<Statement> {
    let may_show = state.may(Permission::SeeVerdict) && state.playback.session.rule_error.is_none();
    if may_show { state.subject().impossibility() } else { None }
}

/// Whether the headline says that some run misses the goal.
pub fn denies_success(state: &State) -> bool {
    state.may(Permission::SeeVerdict)
        && (impossibility(state).is_some() || matches!(answer(state), Some(Answer::Fails(_))))
}

fn scope(state: &State) -> String {
    let mut scope = state.scope();
    if impossibility(state).is_some() {
        scope.algorithm = "Any colors".into();
    }
    scope.to_string()
}

fn statement(state: &State) -> Statement {
    let session = &state.playback.session;
    if let Some(impossibility) = impossibility(state) {
        return impossibility;
    }
    if let Some(kind) = state.scenario().exercise_kind() {
        return exercise::task(state.scenario(), kind);
    }
    match answer(state) {
        _ if !state.may(Permission::SeeVerdict) => Statement::new(
            Tone::Neutral,
            format!("Will they always {}?", state.scenario().goal.keyword()),
            "",
        ),
        Some(answer) => results::headline(answer, state.scenario().goal),
        None if let Some(message) = state.searches.headline().failure() => {
            Statement::new(Tone::Doubtful, "Undecided: the search has stopped", sentence(&message))
        }
        None if state.searches.headline().is_running() => Statement::new(Tone::Neutral, "Verifying…", ""),
        None if session.rule_error.is_some() => {
            let running = if session.setup.is_some() { "The last good ones are running." } else { "" };
            Statement::new(Tone::Doubtful, "The rules have an error", running)
        }
        None if state.playback.start().checks.robots == 0 => state.subject().verdict(),
        None => Statement::new(
            Tone::Doubtful,
            "Cannot run",
            session.start_error.as_ref().map(sentence).unwrap_or_default(),
        ),
    }
}

pub fn text(state: &State) -> String {
    let heading = statement(state).heading;
    let stop = if heading.ends_with(['?', '…']) { "" } else { "." };
    format!("{heading}{stop} {}.", scope(state))
}

/// The button that leads on from the answer.
fn next_step(ui: &mut Ui, scene: &mut Scene) {
    let state = scene.state;
    match answer(state) {
        _ if !state.may(Permission::SeeVerdict) && state.allows(Action::HideVerdict) => {
            drop(scene.trigger(ui, Action::HideVerdict, egui::Button::new("Reveal")))
        }
        _ if !state.may(Permission::SeeSolution) => {}
        _ if impossibility(state).is_some() => {
            let by_symmetry = is_doomed_by_symmetry(&state.playback.start().checks);
            let action = if by_symmetry { Action::ShowSymmetry } else { Action::ShowWhy };
            scene.trigger(ui, action, egui::Button::new(Action::ShowWhy.label()));
        }
        Some(Answer::Fails(_)) => {
            scene.button(ui, Action::ShowWhy);
            if state.allows(Action::SuggestFix) {
                scene.button(ui, Action::SuggestFix);
            }
            if state.allows(Action::Challenge) {
                scene.button(ui, Action::Challenge);
            }
        }
        Some(Answer::Undecided(why))
            if *why != Undecided::Unconfirmed
                && (!state.searches.was_asked || *why == Undecided::Cancelled) =>
        {
            scene.trigger(ui, Action::Verify, egui::Button::new("Search further"));
        }
        None if state.playback.session.rule_error.is_some() => scene.button(ui, Action::EditRules),
        None if state.playback.session.start_error.is_some() && state.may(Permission::EditStart) => {
            if let Some(claim) = state.scenario().algorithm.claim() {
                scene.command_button(ui, "Take a start that the rules claim", || Edit::RandomStart(claim));
            }
        }
        _ => {}
    }
}

pub fn card(ui: &mut Ui, scene: &mut Scene) {
    let state = scene.state;
    if let Some(exercise) = &state.scenario().exercise {
        return exercise::card(ui, scene, exercise);
    }
    widgets::card(ui, &statement(state), |ui| {
        let scope = widgets::hint(ui, scope(state));
        if let Some(report) =
            state.searches.headline().latest().filter(|_| state.may(Permission::SeeSolution))
        {
            scope.on_hover_ui(|ui| drop(ui.label(results::verification(report, &state.scope()).reason)));
        }
        let report = state.searches.headline().latest().filter(|_| state.may(Permission::SeeSolution));
        if let Some(report) = report.filter(|_| state.searches.settings.any_towers) {
            widgets::hint(ui, results::verification(report, &state.scope()).reason);
        }
        let fails = state.may(Permission::SeeVerdict) && matches!(answer(state), Some(Answer::Fails(_)));
        if fails
            && impossibility(state).is_none()
            && state.playback.session.is_unclaimed
            && state.playback.preview.is_none()
        {
            ui.label("These rules do not claim this start.");
        }
        let succeeds = state
            .playback
            .session
            .recording()
            .is_some_and(|recording| recording.outcome().is_some_and(Outcome::is_success));
        if succeeds && denies_success(state) && state.playback.preview.is_none() {
            ui.label("The run on show happens to succeed. This answer is about all runs, and the adversary can choose one that does not.");
        }
        let is_searching = impossibility(state).is_none() && scene.progress(ui, SearchKind::Verification);
        if !is_searching && (!state.may(Permission::SeeVerdict) || answer(state) != Some(&Answer::Gathers)) {
            ui.horizontal_wrapped(|ui| next_step(ui, scene));
        }
    });
}

fn heading_and_scope(ui: &mut Ui, scene: &Scene, size: f32) {
    let Statement { tone, heading, .. } = statement(scene.state);
    ui.spacing_mut().item_spacing.x = size * 0.6;
    ui.label(
        RichText::new(format!("{} {heading}", tone.mark()))
            .font(strong_font(size))
            .color(scene.ink.tone(tone)),
    );
    ui.label(RichText::new(scope(scene.state)).size(size * 0.8).weak());
}

/// For when the panel is folded.
pub fn line(ui: &mut Ui, scene: &mut Scene, size: f32) {
    ui.horizontal_wrapped(|ui| {
        heading_and_scope(ui, scene, size);
        next_step(ui, scene);
    });
}

/// Without the buttons that lead to panels.
pub fn brief(ui: &mut Ui, scene: &Scene, size: f32) {
    ui.horizontal_wrapped(|ui| heading_and_scope(ui, scene, size));
}
