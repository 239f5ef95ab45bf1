//! The starts that the rules claim, as a sentence and as a form.

use egui::{Button, CollapsingHeader, ComboBox, RichText, Sides, Ui};
use engine::classes::{Class, Shape, StartSet};

use crate::scenario::Keyword;
use crate::window::look::widgets::{self, hint, number_field};
use crate::window::panels::Scene;
use crate::window::state::{Permission, Setting};
use crate::wording::starts;

const QUANTITIES: [(&str, &str); 8] = [
    ("R", "Robots R"),
    ("M", "Span M"),
    ("O", "Occupied nodes O"),
    ("N", "Nodes N"),
    ("tower", "Tallest tower"),
    ("groups", "Groups"),
    ("H_init", "Longest step"),
    ("H_center", "Center hole"),
];
/// Those that end in a blank take a number.
const RELATIONS: [(&str, &str); 5] =
    [("= ", "is"), ("≤ ", "is at most"), ("≥ ", "is at least"), ("odd", "is odd"), ("even", "is even")];
const VERDICTS: [(&str, &str); 4] = [
    ("guaranteed", "The paper guarantees it"),
    ("open", "The paper leaves it open"),
    ("not impossible and not impossible-if-cautious", "The paper does not rule it out"),
    ("not periodic", "It is not periodic"),
];
const SHAPES: [(Shape, &str); 3] = [
    (Shape::Span, "One group with two borders"),
    (Shape::Any, "Any ring"),
    (Shape::Listed, "A list of rings"),
];

/// The condition that is being put together.
pub struct ClaimForm {
    quantity: usize,
    relation: usize,
    number: usize,
}

impl Default for ClaimForm {
    fn default() -> Self {
        Self { quantity: 0, relation: 0, number: 3 }
    }
}

/// A set, in the pieces that the form edits.
#[derive(Clone, PartialEq)]
struct Draft {
    shape: Shape,
    has_any_colors: bool,
    /// The conditions, or the rings of a list.
    parts: Vec<String>,
}

impl Draft {
    fn of(set: Option<&StartSet>) -> Self {
        Self {
            shape: set.map_or(Shape::Span, StartSet::shape),
            has_any_colors: set.is_some_and(StartSet::has_any_colors),
            parts: set.map(StartSet::parts).unwrap_or_default(),
        }
    }

    /// `None` is a list without a ring.
    fn to_set(&self) -> Option<StartSet> {
        if self.shape == Shape::Listed {
            return self.parts.join(", ").parse().ok();
        }
        let shape = if self.shape == Shape::Any { "any shape, " } else { "" };
        let colors = if self.has_any_colors { "any colors, " } else { "" };
        let condition = if self.parts.is_empty() { "all".into() } else { self.parts.join(" and ") };
        format!("{shape}{colors}{condition}").parse().ok()
    }
}

/// The entries of a menu that makes the rules claim a class.
pub fn classes(ui: &mut Ui, scene: &mut Scene) {
    for &(class, _, label) in Class::ALL {
        scene.command_button(ui, label, || Setting::Claim(Some(class.into())));
    }
}

impl ClaimForm {
    pub fn show(&mut self, ui: &mut Ui, scene: &mut Scene) {
        let state = scene.state;
        let claim = state.scenario().algorithm.claim();
        let initial = state.playback.session.colors[0];
        let sentence = match (&state.searches.opened_set, &claim) {
            (Some(set), _) => format!("The sweep that you opened is of {}.", starts::every(set, initial)),
            (None, Some(set)) => starts::claim(set, initial, state.scenario().goal),
            (None, None) => {
                "These rules claim no starts yet. Say which they are for, and Ringlight checks them all."
                    .into()
            }
        };
        widgets::prose(ui, &sentence);
        if !state.may(Permission::EditRules) {
            return;
        }
        // Without a claim the form is all there is to see, and it stays open while the claim is put together.
        let header = CollapsingHeader::new("Change the claim").open(claim.is_none().then_some(true));
        header.show_unindented(ui, |ui| self.form(ui, scene, claim.as_ref()));
    }

    fn form(&mut self, ui: &mut Ui, scene: &mut Scene, claim: Option<&StartSet>) {
        let before = Draft::of(claim);
        let mut draft = before.clone();
        let on_show = || format!("\"{}\"", scene.state.scenario().ring);
        ui.horizontal_wrapped(|ui| {
            let shapes = SHAPES.map(|(_, label)| label);
            let current = SHAPES.iter().position(|shape| shape.0 == draft.shape).unwrap_or(0);
            draft.shape = SHAPES[choose(ui, "Shape of the starts", &shapes, current)].0;
            if draft.shape != Shape::Listed {
                ui.checkbox(&mut draft.has_any_colors, "Any colors");
            }
        });
        if (draft.shape == Shape::Listed) != (before.shape == Shape::Listed) {
            draft.parts = if draft.shape == Shape::Listed { vec![on_show()] } else { Vec::new() };
        }
        draft.parts.retain(|part| !is_removed(ui, part));
        if draft.shape != Shape::Listed {
            draft.parts.extend(self.new_condition(ui));
        } else if ui.button("Add the start on show").clicked() {
            draft.parts.push(on_show());
        }
        ui.horizontal_wrapped(|ui| {
            if draft.shape != Shape::Listed {
                ui.menu_button("Add a verdict", |ui| {
                    for (condition, label) in VERDICTS {
                        draft.parts.extend(ui.button(label).clicked().then(|| condition.into()));
                    }
                });
            }
            ui.menu_button("Take a class", |ui| classes(ui, scene));
            if claim.is_some() {
                scene.command_button(ui, "Claim nothing", || Setting::Claim(None));
            }
        });
        scene.offer((draft != before).then(|| Setting::Claim(draft.to_set())));
        let is_built_in = scene.state.scenario().algorithm.text().is_none();
        hint(
            ui,
            if is_built_in {
                "A change makes a copy of this algorithm."
            } else {
                "This edits the line “starts:” of the rules."
            },
        );
    }

    /// Its text, once the user adds it.
    fn new_condition(&mut self, ui: &mut Ui) -> Option<String> {
        let row = ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().item_spacing.x = 3.0;
            ui.weak("New:");
            self.quantity = choose(ui, "Quantity", &QUANTITIES.map(|(_, label)| label), self.quantity);
            self.relation = choose(ui, "Relation", &RELATIONS.map(|(_, label)| label), self.relation);
            let mut condition = format!("{} {}", QUANTITIES[self.quantity].0, RELATIONS[self.relation].0);
            if condition.ends_with(' ') {
                self.number =
                    number_field(ui, "Number", self.number, 0..=engine::limits::NODES).unwrap_or(self.number);
                condition += &self.number.to_string();
            }
            ui.button("Add")
                .on_hover_text(format!("Claim only starts with {condition}"))
                .clicked()
                .then_some(condition)
        });
        row.inner
    }
}

/// Shows one part of the claim, with a button that removes it.
fn is_removed(ui: &mut Ui, part: &str) -> bool {
    let remove =
        |ui: &mut Ui| ui.add(Button::new("✕").small()).accessible_name(format!("Remove {part}")).clicked();
    Sides::new().shrink_left().truncate().show(ui, |ui| ui.label(RichText::new(part).monospace()), remove).1
}

/// A drop-down list. Returns the index that is chosen.
fn choose(ui: &mut Ui, name: &str, labels: &[&str], mut chosen: usize) -> usize {
    let list = ComboBox::from_id_salt(name).selected_text(labels[chosen]).width(0.0).height(400.0).show_ui(
        ui,
        |ui| {
            for (index, label) in labels.iter().enumerate() {
                ui.selectable_value(&mut chosen, index, *label);
            }
        },
    );
    list.response.accessible_name(name);
    chosen
}
