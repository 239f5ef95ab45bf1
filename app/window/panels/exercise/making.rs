//! The dialog in which a lecturer makes an exercise of the open scenario.

use egui::{Align, Button, ComboBox, Layout, Ui};
use engine::classes::{Class, Heights, StartSet};

use crate::scenario::{AlgorithmChoice, Bounds, ExerciseKind, Keyword, Scenario, examples};
use crate::sweeps::Plan;
use crate::window::job::Derived;
use crate::window::look::GAP;
use crate::window::look::widgets::{self, hint};
use crate::window::panels::Scene;
use crate::window::platform::disk::link::Opening;
use crate::window::state::{FileCommand, Reply, State};
use crate::window::tasks::searches::CheckExercise;
use crate::wording::{abridged, starts};

/// The check of an exercise gives up after this many states, and the exercise may then be set.
const CHECK_STATES: usize = 500_000;

pub struct MakingDialog {
    document_number: u64,
    /// The instructions as they were last saved or copied.
    published_instructions: String,
    is_mending: bool,
    starts: StartSet,
    bounds: Bounds,
    title: String,
    instructions: String,
    drops_comments: bool,
    /// By the id of the session, and the kind.
    flaw: Derived<(u64, ExerciseKind), Option<String>>,
}

/// The starts that the rules claim, within the bounds of their map. A set that a proof decides needs none.
fn claimed(state: &State) -> Option<(StartSet, Bounds)> {
    let starts = state.starts()?;
    if starts.is_told_by_parities() {
        return Some((starts, Bounds::default()));
    }
    let mut bounds =
        Plan::within(state.scenario(), starts.clone(), state.scenario().bounds_for(&starts)).bounds;
    bounds.heights = Heights::UpTo(bounds.max_tower().unwrap_or(2));
    Some((starts, bounds))
}

impl MakingDialog {
    pub fn new(state: &State) -> Self {
        let scenario = state.scenario();
        // An example's title may tell its answer.
        let is_example = examples::all().iter().any(|example| example.scenario.title == scenario.title);
        // An exercise that is being corrected begins as it is.
        let exercise = scenario.exercise.as_ref();
        let instructions = exercise.map(|exercise| exercise.instructions.clone()).unwrap_or_default();
        let (starts, bounds) = match scenario.exercise_kind() {
            Some(ExerciseKind::Mend(starts, bounds)) => (starts.clone(), *bounds),
            _ => claimed(state).unwrap_or((Class::MOdd.into(), Bounds::default())),
        };
        Self {
            document_number: state.document_number,
            published_instructions: instructions.clone(),
            is_mending: scenario.is_to_be_mended(),
            starts,
            bounds,
            title: if is_example && exercise.is_none() { String::new() } else { scenario.title.clone() },
            instructions,
            drops_comments: exercise.is_none(),
            flaw: Derived::default(),
        }
    }

    /// Whether it has text that closing it must not lose.
    pub fn has_instructions(&self) -> bool {
        !self.instructions.is_empty()
    }

    fn kind(&self) -> ExerciseKind {
        if self.is_mending {
            ExerciseKind::Mend(self.starts.clone(), self.bounds)
        } else {
            ExerciseKind::Defeat
        }
    }

    /// Begins anew for another scenario. Only instructions that exist nowhere else are kept.
    fn follow_document(&mut self, state: &State) {
        if self.document_number == state.document_number {
            return;
        }
        let old = std::mem::replace(self, Self::new(state));
        if old.instructions != old.published_instructions && self.instructions.is_empty() {
            self.instructions = old.instructions;
        }
    }

    fn publish(&mut self, state: &State) -> Scenario {
        self.published_instructions.clone_from(&self.instructions);
        let exercise = state.scenario().to_exercise(self.kind(), &self.title, &self.instructions);
        if self.drops_comments { exercise.without_rule_comments() } else { exercise }
    }

    /// It stays open after saving, because a lecturer needs the link and a copy. Returns a reply once it is closed.
    pub fn show(&mut self, ui: &mut Ui, scene: &mut Scene) -> Option<Reply> {
        let state = scene.state;
        self.follow_document(state);
        widgets::set_dialog_width(ui);
        if state.scenario().exercise.is_some() {
            ui.heading("Correct this exercise");
            hint(
                ui,
                "It is saved with the rules as they are now. Answers to the old version can still be graded with it.",
            );
        } else {
            ui.heading("Make an exercise");
            self.pick_kind(ui, state);
        }
        widgets::section(ui, "What students read");
        if let Some(title) = widgets::text_field(ui, "Title of the exercise", &self.title, 1) {
            self.title = title;
        }
        egui::ScrollArea::vertical().max_height(160.0).show(ui, |ui| {
            if let Some(instructions) = widgets::text_field(ui, "Instructions", &self.instructions, 5) {
                self.instructions = instructions;
            }
        });
        let notes = &state.scenario().notes;
        if self.instructions.is_empty()
            && !notes.is_empty()
            && ui.small_button("Begin with my notes").clicked()
        {
            self.instructions.clone_from(notes);
        }
        if self.is_mending || matches!(state.scenario().algorithm, AlgorithmChoice::Custom(_)) {
            ui.checkbox(&mut self.drops_comments, "Leave out the name and the comments of the rules");
        }
        hint(
            ui,
            "The start is locked and the verdict is hidden. Your notes, runs and other algorithms are left out. \
            Keep a copy, to grade the answers against.",
        );
        let is_fit = self.check(ui, state);
        ui.add_space(GAP);
        let row = ui.allocate_ui_with_layout(
            egui::vec2(ui.available_width(), 26.0),
            Layout::right_to_left(Align::Center),
            |ui| {
                ui.spacing_mut().interact_size.y = 26.0;
                if ui.add_enabled(is_fit, Button::new("Save a file…").selected(true)).clicked() {
                    scene.send(FileCommand::SaveExercise(Box::new(self.publish(state))));
                }
                if ui.add_enabled(is_fit, Button::new("Copy a link")).clicked() {
                    scene.send(FileCommand::CopyLink(Box::new(self.publish(state)), Opening::default()));
                }
                ui.button("Close").clicked().then_some(Reply::Cancel)
            },
        );
        row.inner
    }

    fn pick_kind(&mut self, ui: &mut Ui, state: &State) {
        ui.radio_value(&mut self.is_mending, false, "Defeat these rules, by playing the adversary");
        ui.horizontal(|ui| {
            ui.radio_value(&mut self.is_mending, true, "Mend these rules, for");
            ui.add_enabled_ui(self.is_mending, |ui| self.pick_starts(ui, state));
        });
        if self.is_mending && !self.starts.is_told_by_parities() {
            let bounds = starts::bounds(&self.starts, self.bounds).join(" and ");
            hint(ui, format!("Answers are checked with {bounds}, as the tab All starts has it."));
        }
    }

    fn pick_starts(&mut self, ui: &mut Ui, state: &State) {
        let label = abridged(&starts::label(&self.starts), 24).into_owned();
        let list = ComboBox::from_id_salt("starts").selected_text(label).width(120.0).show_ui(ui, |ui| {
            if state.starts().is_some()
                && ui.button("What the rules claim").clicked()
                && let Some(claimed) = claimed(state)
            {
                (self.starts, self.bounds) = claimed;
            }
            for &(class, _, label) in Class::ALL {
                if ui.selectable_label(self.starts.class() == Some(class), label).clicked() {
                    (self.starts, self.bounds) = (class.into(), Bounds::default());
                }
            }
        });
        list.response.accessible_name("Class of the exercise");
    }

    /// Whether the exercise may be set. If not, it says why.
    fn check(&mut self, ui: &mut Ui, state: &State) -> bool {
        let kind = self.kind();
        let checking = |_: &_| CheckExercise {
            exercise: state.scenario().to_exercise(kind.clone(), "", ""),
            kind: kind.clone(),
            limits: state.searches.limits(CHECK_STATES),
        };
        let key = (state.playback.session.id, kind.clone());
        match self.flaw.get(ui.ctx(), key.clone(), checking).filter(|checked| checked.0 == key) {
            Some((_, None)) => return true,
            Some((_, Some(flaw))) => drop(widgets::problem(ui, flaw)),
            None => widgets::waiting(ui, self.flaw.failure()),
        }
        false
    }
}
