//! The panel that sets up a start: robots to drag, the ring's size, the algorithm and the timing.

use std::sync::Arc;

use egui::{
    CollapsingHeader, CursorIcon, DragAndDrop, Grid, Popup, Role, ScrollArea, Sense, TextEdit, TextStyle, Ui,
    Vec2,
};
use engine::limits;
use engine::model::{Color, Goal, Ring};

use super::{Scene, algorithms, menu};
use crate::figures::drawing::Drawing;
use crate::figures::robot::Looks;
use crate::numbers;
use crate::window::look::widgets::{self, number_field, pick, section};
use crate::window::look::{Icon, paint};
use crate::window::ring_edit::Dragged;
use crate::window::state::{Action, Permission, RingEdit, Setting, Show};
use crate::wording::{abridged, color_name, scope, sentence};

/// A ring whose text is longer is left out of the field, which then takes a replacement.
const RING_TEXT_BYTES: usize = 2_000;

#[derive(Default)]
pub struct StartPanel {
    /// The ring that `ring_text` was last in step with.
    ring: Option<Arc<Ring>>,
    ring_text: String,
    ring_error: Option<String>,
    /// The seed as it is being typed.
    seed_text: Option<String>,
}

impl StartPanel {
    pub fn show(&mut self, ui: &mut Ui, scene: &mut Scene) {
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            if !scene.admits(ui, &[Permission::EditStart]) {
                ui.disable();
            }
            section(ui, "Robots to drag");
            ui.horizontal_wrapped(|ui| {
                scene.state.playback.session.colors.iter().for_each(|&color| swatch(ui, scene, color))
            });
            section(ui, "Ring");
            sizes(ui, scene);
            self.ring_field(ui, scene);
            ui.horizontal(|ui| tools(ui, scene));
            section(ui, "Run");
            Grid::new("run").num_columns(2).spacing([6.0, 5.0]).show(ui, |ui| self.run_settings(ui, scene));
            ui.add_space(2.0);
            wider_model(ui, scene);
            ui.collapsing("Title and notes", |ui| {
                if !scene.admits(ui, &[Permission::SeeTitles]) {
                    return;
                }
                scene.offer(
                    widgets::text_field(ui, "Title", &scene.state.scenario().title, 1).map(Setting::Title),
                );
                scene.offer(
                    widgets::text_field(ui, "Notes", &scene.state.scenario().notes, 3).map(Setting::Notes),
                );
            });
        });
    }

    fn ring_field(&mut self, ui: &mut Ui, scene: &mut Scene) {
        let ring = &scene.state.scenario().ring;
        if self.ring.as_ref() != Some(ring) {
            self.ring_text =
                Some(ring.to_string()).filter(|text| text.len() <= RING_TEXT_BYTES).unwrap_or_default();
            self.ring_error = None;
        }
        self.ring = Some(ring.clone());
        let field = TextEdit::singleline(&mut self.ring_text)
            .font(TextStyle::Monospace)
            .hint_text("Type a new ring")
            .desired_width(f32::INFINITY);
        let help = "The start as text. A dot is an empty node, W3 a tower of three White robots, (WR2) a \
            mixed tower, and .^40 forty empty nodes.";
        let field = ui.add(field).accessible_name("Ring text").on_hover_text(help);
        if field.changed() {
            let typed = self.ring_text.parse::<Ring>();
            self.ring_error =
                typed.as_ref().err().map(|error| format!("Column {}: {}.", error.column, error.message));
            if let Ok(typed) = typed {
                self.ring = Some(Arc::new(typed.clone()));
                scene.send(RingEdit::Type(typed));
            }
        } else if field.lost_focus() && self.ring_error.is_none() {
            self.ring = None;
        }
        if let Some(error) = &self.ring_error {
            widgets::problem(ui, error);
        }
    }

    fn run_settings(&mut self, ui: &mut Ui, scene: &mut Scene) {
        const WIDTH: f32 = 132.0;
        let scenario = scene.state.scenario();
        ui.label("Algorithm").on_hover_text(
            "Algorithm 1 needs an odd span M, and Algorithm 2 an odd \
            number O of occupied nodes. Automatic takes Algorithm 1 if M is odd.",
        );
        algorithms::picker(ui, scene, WIDTH);
        ui.end_row();
        ui.label("Timing").on_hover_text(
            "FSYNC: all robots do a cycle together.\nSSYNC: any of them do a \
            cycle together.\nASYNC: single phases interleave freely.\nSequential: one robot at a time does a whole cycle.",
        );
        scene.offer(pick(ui, "Timing", &scenario.timing, WIDTH).map(Setting::Timing));
        ui.end_row();
        ui.label("Scheduler").on_hover_text(
            "Who picks the steps when you do not. “Outdated views” holds \
            decisions back, and “Keep symmetry” is the adversary of Theorem 21.",
        );
        scene.offer(pick(ui, "Scheduler", &scenario.scheduler, WIDTH).map(Setting::Scheduler));
        ui.end_row();
        ui.label("Seed").on_hover_text("The same seed gives the same run.");
        ui.horizontal(|ui| {
            // A text field, because a DragValue would round seeds beyond 2^53.
            let mut text = self.seed_text.take().unwrap_or_else(|| scenario.seed.to_string());
            let field =
                ui.add(TextEdit::singleline(&mut text).desired_width(WIDTH - 38.0)).accessible_name("Seed");
            if field.changed() {
                let seed = numbers::whole(&text);
                scene.offer(seed.map(Setting::Seed));
                if seed.is_none() && !text.trim().is_empty() {
                    let limit = "a whole number below 2⁶⁴";
                    widgets::refuse(
                        &field,
                        format!(
                            "“{}” is not {limit}, so the seed stays {}.",
                            abridged(&text, 24),
                            scenario.seed
                        ),
                    );
                }
            }
            widgets::show_refusal(&field);
            // Undo changes the seed under the text.
            let is_in_step =
                field.changed() || numbers::whole(&text).is_none_or(|seed| seed == scenario.seed);
            self.seed_text = (field.has_focus() && is_in_step).then_some(text);
            scene
                .command_button(ui, "+1", || Setting::Seed(scenario.seed.wrapping_add(1)))
                .on_hover_text("Another run");
        });
        ui.end_row();
    }
}

/// Folded away for as long as the model is the paper's.
fn wider_model(ui: &mut Ui, scene: &mut Scene) {
    let scenario = scene.state.scenario();
    let is_wider = !scenario.has_the_papers_model();
    CollapsingHeader::new("Other models").open(is_wider.then_some(true)).show_unindented(ui, |ui| {
        ui.horizontal(|ui| {
            ui.label("Goal").on_hover_text("Gather: meet on one node.\nExplore: visit every node, and stop.\nPatrol: visit every node again and again, with any robot.");
            scene.offer(pick(ui, "Goal", &scenario.goal, 120.0).map(Setting::Goal));
        });
        crashes(ui, scene);
    });
}

fn crashes(ui: &mut Ui, scene: &mut Scene) {
    let scenario = scene.state.scenario();
    let mut on_one_node = scenario.crashes;
    // It stays in sight if a file has it, so that it can be switched off.
    if scenario.goal != Goal::Patrol || on_one_node {
        let choice = ui
            .checkbox(&mut on_one_node, "Robots may crash on one node")
            .on_hover_text("The adversary may stop any number of robots for good, all on one node. They stay visible, and the others must gather there.");
        scene.offer(choice.changed().then_some(Setting::Crashes(on_one_node)));
    }
    if scenario.goal == Goal::Patrol && scenario.crashes {
        widgets::problem(ui, sentence(&scope::NO_PATROL_WITH_CRASHES));
    }
    ui.horizontal(|ui| {
        ui.label("Crashes on any nodes").on_hover_text(
            "The adversary may stop up to this many robots for good. They stay visible, and the goal speaks only of the others.",
        );
        ui.spacing_mut().interact_size.x = 34.0;
        let most = number_field(ui, "Most crashes", scenario.max_crashes, 0..=limits::ROBOTS);
        scene.offer(most.map(Setting::MaxCrashes));
    });
}

fn swatch(ui: &mut Ui, scene: &mut Scene, color: Color) {
    let (rect, response) = ui.allocate_exact_size(Vec2::splat(36.0), Sense::click_and_drag());
    widgets::name(&response, Role::Button, || format!("{} robot", color_name(color)));
    if scene.state.brush() == color || response.hovered() || response.has_focus() {
        ui.painter().rect_filled(
            rect,
            7,
            if scene.state.brush() == color { ui.visuals().selection.bg_fill } else { scene.ink.raised },
        );
    }
    let mut drawing = Drawing::default();
    Looks::idle(color).draw(&mut drawing, scene.ink, rect.center(), 13.0, Vec2::X);
    paint(ui.painter(), &drawing);
    // egui ends a drag when a finger rests, but the robot stays in the hand.
    if response.drag_started() || response.long_touched() {
        DragAndDrop::set_payload(ui.ctx(), Dragged::New(color));
    }
    let selection = &scene.state.playback.selection;
    if response.clicked() && !response.long_touched() {
        scene.send(Show::Brush(color));
        if !selection.is_empty() {
            scene.send(RingEdit::Recolor { robots: selection.clone(), color });
        }
    }
    let click =
        if selection.is_empty() { "pick it here and click nodes" } else { "click to recolor the selection" };
    response
        .on_hover_cursor(CursorIcon::Grab)
        .on_hover_text(format!("Drag a {} robot onto a node, or {click}.", color_name(color)));
}

fn sizes(ui: &mut Ui, scene: &mut Scene) {
    let scenario = scene.state.scenario();
    Grid::new("sizes").num_columns(2).min_col_width(60.0).spacing([6.0, 5.0]).show(ui, |ui| {
        let help = "The number of nodes. The longest hole grows or shrinks, and no robot is dropped.";
        scene.offer(
            stepper(ui, "Nodes N", help, scenario.ring.nodes(), limits::MIN_NODES..=limits::NODES)
                .map(RingEdit::Resize),
        );
        scene.offer(
            stepper(ui, "Range φ", "How many nodes a robot sees each way.", scenario.phi, 1..=limits::PHI)
                .map(Setting::Phi),
        );
    });
}

fn stepper(
    ui: &mut Ui,
    label: &str,
    help: &str,
    value: usize,
    range: std::ops::RangeInclusive<usize>,
) -> Option<usize> {
    ui.label(label).on_hover_text(help);
    let step = |ui: &mut Ui, sign: &str, verb: &str, to: usize| {
        let button = ui.add_enabled(range.contains(&to), egui::Button::new(sign).min_size(Vec2::splat(22.0)));
        button.accessible_name(format!("{verb} {label}")).clicked().then_some(to)
    };
    let row = ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 3.0;
        ui.spacing_mut().interact_size.x = 74.0;
        step(ui, "−", "Lower", value - 1).or(number_field(ui, label, value, range.clone())).or(step(
            ui,
            "+",
            "Raise",
            value + 1,
        ))
    });
    ui.end_row();
    row.inner
}

fn tools(ui: &mut Ui, scene: &mut Scene) {
    ui.spacing_mut().item_spacing.x = 6.0;
    for (action, icon) in [
        (Action::RotateBack, Icon::ROTATE_BACK),
        (Action::RotateClockwise, Icon::ROTATE),
        (Action::Mirror, Icon::MIRROR),
    ] {
        scene.icon(ui, action, icon);
    }
    let dice = ui
        .add(widgets::icon_button(ui, Icon::RANDOM))
        .accessible_name("Random start")
        .on_hover_text("Make a random start of a class");
    Popup::menu(&dice).show(|ui| menu::random_starts(ui, scene));
    scene.icon(ui, Action::Clear, Icon::CLEAR);
}
