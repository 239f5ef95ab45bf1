//! What a student sees of an exercise: the task, the check of the answer, and handing it in.

mod making;

use egui::{Button, RichText, ScrollArea, Ui};
pub use making::MakingDialog;

use super::Scene;
use crate::grading::Mark;
use crate::scenario::{Exercise, ExerciseKind, Keyword, Scenario};
use crate::window::look::widgets::{self, hint};
use crate::window::state::{Action, Command, Dialog, FileCommand, Purpose, Reply, SearchKind, Setting, Show};
use crate::wording::{Statement, Tone, abridged, scope, sentence, starts};

const LONGEST_INSTRUCTIONS: usize = 20_000;

/// The heading of an exercise, and what counts as an answer.
pub fn task(scenario: &Scenario, kind: &ExerciseKind) -> Statement {
    let model = scope::model(scenario.model());
    match kind {
        ExerciseKind::Defeat => Statement::new(
            Tone::Neutral,
            "Defeat these rules",
            format!("Play the adversary under {model}, so that the robots get stuck or loop."),
        ),
        ExerciseKind::Mend(set, bounds) => {
            let which = if set.is_told_by_parities() {
                format!("gather every start of the class “{}”", starts::label(set))
            } else {
                let bounds = starts::bounds(set, *bounds).join(" and ");
                format!(
                    "{} from every start of “{}” with {bounds},",
                    scenario.goal.keyword(),
                    starts::label(set)
                )
            };
            let task = format!("Edit them, so that they {which} at φ = {} under {model}.", scenario.phi);
            Statement::new(Tone::Neutral, "Mend these rules", task)
        }
    }
}

fn buttons(ui: &mut Ui, scene: &mut Scene) {
    scene.button(ui, Action::CheckAnswer);
    let is_solved = scene.state.searches.answer.latest().is_some_and(|grade| grade.mark == Mark::Pass);
    scene.trigger(ui, Action::HandIn, Button::new(Action::HandIn.label()).selected(is_solved));
}

/// The way to the start on which mended rules fail, and back.
fn failure(ui: &mut Ui, scene: &mut Scene) {
    let actions = Vec::from_iter(
        [Action::WatchFailure, Action::BackToExercise]
            .into_iter()
            .filter(|&action| scene.state.allows(action)),
    );
    if !actions.is_empty() {
        ui.horizontal_wrapped(|ui| actions.into_iter().for_each(|action| scene.button(ui, action)));
    }
}

/// The check of the answer, if the student has asked for one since the last edit.
fn result(ui: &mut Ui, scene: &mut Scene) {
    let check = &scene.state.searches.answer;
    let statement = match (check.latest(), check.failure()) {
        (Some(grade), _) => match grade.mark {
            Mark::Pass => Statement::new(Tone::Good, "Solved", &grade.reason),
            Mark::Fail => Statement::new(Tone::Bad, "Not solved yet", &grade.reason),
            Mark::Undecided | Mark::Unreadable => Statement::new(Tone::Doubtful, "Undecided", &grade.reason),
        },
        (None, Some(cause)) => Statement::new(Tone::Doubtful, "Undecided", sentence(&cause)),
        (None, None) => {
            scene.progress(ui, SearchKind::Answer);
            return;
        }
    };
    widgets::row(ui, &statement);
}

pub fn instructions(ui: &mut Ui, exercise: &Exercise, height: f32) {
    if !exercise.instructions.is_empty() {
        ScrollArea::vertical().id_salt("instructions").max_height(height).show(ui, |ui| {
            ui.label(abridged(&exercise.instructions, LONGEST_INSTRUCTIONS));
        });
    }
}

/// It stands in the place of the verdict.
pub fn card(ui: &mut Ui, scene: &mut Scene, exercise: &Exercise) {
    let height = ui.available_height() * 0.35;
    widgets::card(ui, &task(scene.state.scenario(), &exercise.kind), |ui| {
        instructions(ui, exercise, height);
        ui.horizontal_wrapped(|ui| buttons(ui, scene));
        result(ui, scene);
        failure(ui, scene);
    });
}

/// For when there is no panel beside the ring.
pub fn lines(ui: &mut Ui, scene: &mut Scene, exercise: &Exercise) {
    let Statement { heading, reason, .. } = task(scene.state.scenario(), &exercise.kind);
    ui.horizontal_wrapped(|ui| {
        ui.label(widgets::strong(format!("{heading}.")));
        // The line on playing the adversary says as much.
        if exercise.kind != ExerciseKind::Defeat {
            ui.label(RichText::new(reason).weak());
        }
    });
    instructions(ui, exercise, ui.ctx().content_rect().height() * 0.14);
    ui.horizontal_wrapped(|ui| {
        buttons(ui, scene);
        scene.command_button(ui, "The rules", || Show::Dialog(Some(Dialog::Rules)));
    });
    result(ui, scene);
    failure(ui, scene);
}

/// Returns a reply once the dialog is done.
pub fn hand_in(ui: &mut Ui, scene: &mut Scene) -> Option<Reply> {
    let state = scene.state;
    let Some(exercise) = &state.scenario().exercise else { return Some(Reply::Cancel) };
    widgets::set_dialog_width(ui);
    ui.heading("Hand in your answer");
    result(ui, scene);
    widgets::section(ui, "Your name");
    scene.offer(widgets::text_field(ui, "Name", &exercise.student, 1).map(Setting::Student));
    if exercise.student.trim().is_empty() {
        hint(ui, "Type your name, and then save a file or copy a link.");
        return widgets::buttons(ui, &[("Close", Reply::Cancel)]);
    }
    hint(ui, "Send the file or the link to your lecturer. Ringlight sends nothing itself.");
    let save = Command::from(FileCommand::ChoosePath(Purpose::Save));
    let choices =
        [("Save a file…", Some(save)), ("Copy a link", Some(Action::CopyLink.into())), ("Close", None)];
    let chosen = widgets::buttons(ui, &choices)?;
    scene.offer(chosen);
    Some(Reply::Yes)
}
