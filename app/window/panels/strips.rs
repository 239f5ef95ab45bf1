//! Views and guards, drawn as strips of nodes.

use egui::{Color32, Pos2, Rect, Response, Role, Sense, Ui, Vec2};
use engine::model::{Color, CountedView, View};
use engine::rules::{Algorithm, GuardMatch};

use crate::figures::drawing::Drawing;
use crate::figures::guard::{Cell, MOST_TERMS};
use crate::figures::guard_node::Node;
use crate::figures::notation;
use crate::figures::sighting::Sighting;
use crate::window::look::{ink, paint, scale, widgets};
use crate::wording::{rules, sentence};

fn cell(ui: &mut Ui, nodes: &[Node], caption: &str, outline: Color32) -> Response {
    let cell = Cell::new(nodes, caption, outline);
    let mut drawing = Drawing::default();
    let size = cell.size(&drawing);
    let (rect, response) = ui.allocate_exact_size(size * scale(ui), Sense::hover());
    widgets::name(&response, Role::Label, || {
        notation::pieces(caption).into_iter().map(|piece| piece.1).collect()
    });
    cell.draw(&mut drawing, ink(ui), Rect::from_min_size(Pos2::ZERO, size));
    drawing.transform(scale(ui), rect.min.to_vec2());
    paint(ui.painter(), &drawing);
    response
}

fn strip(ui: &mut Ui, cells: impl FnOnce(&mut Ui)) {
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing = Vec2::splat(2.0);
        cells(ui);
    });
}

/// The nodes of a view, clockwise, each with its distance from the robot.
pub fn view(ui: &mut Ui, view: &View) {
    strip(ui, |ui| {
        for (index, &colors) in view.nodes.iter().enumerate() {
            match index as isize - view.nodes.len() as isize / 2 {
                0 => cell(ui, &[Node::Exactly(colors)], "self", ink(ui).accent),
                offset => cell(ui, &[Node::Exactly(colors)], &format!("{offset:+}"), ink(ui).faint),
            };
        }
    });
}

/// One of the two views of a `sighting`, with the numbers of its nodes. Those that have changed are marked.
pub fn sighting(ui: &mut Ui, sighting: &Sighting, view: &CountedView, algorithm: &Algorithm) {
    strip(ui, |ui| {
        for (index, tower) in view.nodes.iter().enumerate() {
            let outline = if sighting.changed[index] {
                ink(ui).outdated
            } else if index == algorithm.phi() {
                ink(ui).accent
            } else {
                ink(ui).faint
            };
            let mut caption = sighting.nodes[index].to_string();
            if algorithm.counts() {
                caption.extend(tower.groups().map(|(_, robots)| format!(" ×{robots}")));
            }
            cell(ui, &[Node::Exactly(tower.colors())], &caption, outline);
        }
    });
}

/// A guard, term by term. Laid on a view, each term shows the nodes under it and whether it holds.
pub fn guard(ui: &mut Ui, algorithm: &Algorithm, rule: usize, laid_on: Option<(&CountedView, &GuardMatch)>) {
    let pictures = Node::of_guard(algorithm, rule);
    strip(ui, |ui| {
        for (index, part) in algorithm
            .guard_of_copy(rule, laid_on.and_then(|(_, fit)| fit.k))
            .iter()
            .enumerate()
            .take(MOST_TERMS)
        {
            let positions = part.positions.clone();
            let (nodes, caption, outline): (Vec<_>, _, _) = match laid_on {
                Some((view, fit)) => {
                    let node = |position: usize| {
                        Node::Exactly(
                            view.nodes[if fit.mirrored { view.nodes.len() - 1 - position } else { position }]
                                .colors(),
                        )
                    };
                    let (mark, color) =
                        if fit.holds[index] { ('✓', ink(ui).good) } else { ('✗', ink(ui).bad) };
                    (positions.map(node).collect(), format!("{} {mark}", part.signs), color)
                }
                None => {
                    let outline =
                        if positions.contains(&algorithm.phi()) { ink(ui).accent } else { ink(ui).faint };
                    (pictures[index].clone(), part.signs.clone(), outline)
                }
            };
            cell(ui, &nodes, &caption, outline).on_hover_text(rules::marks(&part.signs));
        }
    });
}

/// Explains every mark of a guard's picture.
pub fn key(ui: &mut Ui) {
    for (node, sign, meaning) in Node::key(Color::WHITE) {
        ui.horizontal(|ui| (cell(ui, &[node], &sign, ink(ui).faint), widgets::hint(ui, sentence(&meaning))));
    }
    widgets::hint(
        ui,
        "The colored frame is the robot's own node. A slash parts two things of which one must hold.",
    );
    widgets::hint(ui, rules::marks("[∅?*!{^¬&,=@k W "));
    widgets::hint(
        ui,
        "After “then” come the new color and the move: → toward the right of the picture, ← toward its left, ↔ as the adversary picks, ⊥ none. A rule also matches its mirror image.",
    );
}
