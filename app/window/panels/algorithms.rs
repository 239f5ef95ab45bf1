//! The list of the scenario's algorithms, and the dialog that renames one.

use egui::text::CCursorRange;
use egui::{ComboBox, Key, TextEdit, Ui};

use super::Scene;
use super::menu::{self, Entry};
use crate::scenario::{AlgorithmChoice, Keyword};
use crate::window::look::widgets::{self, hint};
use crate::window::state::{Action, Reply, Setting};
use crate::wording::{abridged, count};

pub const ACTIONS: &[Entry] = &[
    Entry::Do(Action::DuplicateAlgorithm),
    Entry::Do(Action::RenameAlgorithm),
    Entry::Do(Action::DeleteAlgorithm),
];

/// The built-in algorithms, the user's own, and what can be done with the one that runs.
pub fn picker(ui: &mut Ui, scene: &mut Scene, width: f32) {
    let name = abridged(&scene.state.scenario().algorithm.title(), 60).into_owned();
    let list =
        ComboBox::from_id_salt("Algorithm").selected_text(&*name).width(width).height(420.0).truncate();
    let list = ui.allocate_ui(egui::vec2(width, ui.spacing().interact_size.y), |ui| {
        list.show_ui(ui, |ui| {
            choices(ui, scene);
            ui.separator();
            menu::list(ui, scene, ACTIONS);
        })
    });
    widgets::with_terms(list.inner.response.accessible_name("Algorithm").on_hover_text(&name), &name);
}

pub fn choices(ui: &mut Ui, scene: &mut Scene) {
    let scenario = scene.state.scenario();
    ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
    for (choice, ..) in AlgorithmChoice::ALL {
        entry(ui, scene, choice.clone());
    }
    let own = scenario.own_algorithms();
    if !own.is_empty() {
        widgets::section(ui, "In this scenario");
    }
    for &text in &own[widgets::page(ui, "algorithms", own.len(), 100, None)] {
        entry(ui, scene, AlgorithmChoice::Custom(text.clone()));
    }
}

fn entry(ui: &mut Ui, scene: &mut Scene, choice: AlgorithmChoice) {
    let scenario = scene.state.scenario();
    let name = abridged(&choice.title(), 60).into_owned();
    let mut entry = ui.selectable_label(choice == scenario.algorithm, &name);
    let stored = scenario.other_algorithms.iter().find(|other| other.choice == choice);
    if let Some(stored) = stored.filter(|stored| !stored.branches.is_empty()) {
        entry = entry.on_hover_text(format!("With {}", count(stored.branches.len(), "recorded run")));
    }
    scene.offer(widgets::with_terms(entry, &name).clicked().then_some(Setting::Algorithm(choice)));
}

/// `typed` is `None` in the dialog's first frame. Returns a reply once the dialog is done.
pub fn rename(ui: &mut Ui, scene: &mut Scene, typed: &mut Option<String>) -> Option<Reply> {
    let scenario = scene.state.scenario();
    widgets::set_dialog_width(ui);
    ui.heading("Rename the algorithm");
    let is_new = typed.is_none();
    let name = typed.get_or_insert_with(|| scenario.algorithm.name().into());
    let mut field = TextEdit::singleline(name).desired_width(f32::INFINITY).show(ui);
    let response = field.response.response.clone().accessible_name("Name of the algorithm");
    let is_entered = response.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
    if is_new {
        field.state.cursor.set_char_range(Some(CCursorRange::select_all(&field.galley)));
        field.state.store(ui.ctx(), response.id);
    }
    if ui.memory(|memory| memory.focused().is_none()) {
        response.request_focus();
    }
    let name = name.trim();
    let is_taken = name != scenario.algorithm.name() && scenario.has_algorithm_named(name);
    let problem = if is_taken {
        Some("Another algorithm has this name.")
    } else if name.contains('#') || name.contains("::") {
        Some("A name cannot have `#` or `::`, which mean something else in rule text.")
    } else {
        None
    };
    match problem {
        Some(problem) => widgets::problem(ui, problem),
        None => hint(ui, "It is the line “name:” of the rule text."),
    };
    let clicked = widgets::buttons(ui, &[("Rename", Reply::Yes), ("Cancel", Reply::Cancel)]);
    match if is_entered { Some(Reply::Yes) } else { clicked } {
        Some(Reply::Yes) if problem.is_some() => None,
        Some(Reply::Yes) => {
            scene.send(Setting::AlgorithmName(name.into()));
            Some(Reply::Yes)
        }
        reply => reply,
    }
}
