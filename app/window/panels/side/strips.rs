//! Views and guards, drawn as strips of nodes.

use egui::{Align, Color32, FontId, Pos2, Response, Role, Sense, StrokeKind, Ui, Vec2, vec2};
use engine::model::{Color, ColorSet, CountedView};
use engine::rules::{Algorithm, GuardMatch, GuardPart};

use crate::figures::drawing::Drawing;
use crate::figures::ink::Ink;
use crate::figures::robot::Looks;
use crate::window::look::{ink, paint, typeset, widgets};
use crate::wording::{abridged, rules};

const RADIUS: f32 = 7.5;
/// A term that covers more nodes shows this many, and an ellipsis.
const NODES_IN_A_TERM: usize = 6;

fn width(node: Option<ColorSet>) -> f32 {
    3.0 + 2.0 * RADIUS + 1.5 * RADIUS * node.map_or(0, |colors| colors.len().saturating_sub(1)) as f32
}

/// `None` is a node that a guard allows to be one of several things.
fn draw_node(drawing: &mut Drawing, ink: &Ink, center: Pos2, node: Option<ColorSet>) {
    let Some(colors) = node else {
        return drawing.circle(center, RADIUS * 0.75, ink.track, (0.0, ink.track));
    };
    if colors.is_empty() {
        drawing.circle(center, RADIUS * 0.55, Color32::TRANSPARENT, (1.4, ink.track));
    }
    for (index, color) in colors.iter().enumerate() {
        let shift = (index as f32 - (colors.len() - 1) as f32 / 2.0) * 1.5 * RADIUS;
        Looks::idle(color).draw(drawing, ink, center + vec2(shift, 0.0), RADIUS, Vec2::X);
    }
}

/// A box with some nodes above a caption.
fn cell(ui: &mut Ui, nodes: &[Option<ColorSet>], caption: &str, outline: Color32) -> Response {
    let (ink, shown) = (ink(ui), &nodes[..nodes.len().min(NODES_IN_A_TERM)]);
    let caption =
        ui.painter().layout_job(typeset(&abridged(caption, 30), FontId::proportional(12.0), ink.text));
    let row: f32 =
        shown.iter().copied().map(width).sum::<f32>() + if shown.len() < nodes.len() { 12.0 } else { 0.0 };
    let (rect, response) =
        ui.allocate_exact_size(vec2(row.max(caption.size().x).max(20.0) + 8.0, 38.0), Sense::hover());
    widgets::name(&response, Role::Label, || caption.text().into());
    ui.painter().rect(rect, 4, ink.canvas, (1.0, outline), StrokeKind::Inside);
    let (mut drawing, mut at) = (Drawing::default(), rect.center_top() + vec2(-row / 2.0, 12.0));
    for &node in shown {
        draw_node(&mut drawing, ink, at + vec2(width(node) / 2.0, 0.0), node);
        at.x += width(node);
    }
    if shown.len() < nodes.len() {
        drawing.aligned_text(at, Align::Min, '…', 11.0, ink.weak);
    }
    paint(ui.painter(), &drawing);
    ui.painter().galley(
        rect.center_bottom() - vec2(caption.size().x / 2.0, caption.size().y + 2.0),
        caption,
        ink.text,
    );
    response
}

fn strip(ui: &mut Ui, cells: impl FnOnce(&mut Ui)) {
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing = Vec2::splat(2.0);
        cells(ui);
    });
}

/// The nodes of a view, clockwise, with their heights if the rules `count`. Those that differ in `other` are marked.
pub fn view(
    ui: &mut Ui,
    view: &CountedView,
    count: bool,
    caption: impl Fn(usize) -> String,
    other: Option<&CountedView>,
) {
    strip(ui, |ui| {
        for (index, tower) in view.nodes.iter().enumerate() {
            let outline = match other {
                Some(other) if other.nodes.get(index) != Some(tower) => ink(ui).warning,
                _ if index == view.nodes.len() / 2 => ink(ui).accent,
                _ => ink(ui).faint,
            };
            let heights: Vec<String> =
                tower.groups().filter(|_| count).map(|(_, robots)| format!(" ×{robots}")).collect();
            cell(ui, &[Some(tower.colors())], &(caption(index) + &heights.concat()), outline);
        }
    });
}

/// What each node of a term must be, where that is one thing: empty, or with one named color.
fn pictured(part: &GuardPart) -> Option<ColorSet> {
    let test = part.text.split('^').next()?.trim_matches(['[', ']', '!', ' ']);
    match test.chars().collect::<Vec<_>>()[..] {
        ['∅' | '_'] => Some(ColorSet::default()),
        [letter] | [letter, '=' | '≥', '1'..='9', ..] | [letter, '>', ..] => {
            Color::from_letter(letter).map(|color| [color].into_iter().collect())
        }
        _ => None,
    }
}

/// A guard, term by term. Laid on a view, each term shows the nodes under it and whether it holds.
pub fn guard(ui: &mut Ui, algorithm: &Algorithm, rule: usize, laid_on: Option<(&CountedView, &GuardMatch)>) {
    strip(ui, |ui| {
        for (index, part) in algorithm.guard(rule).iter().enumerate().take(80) {
            let positions = part.positions.clone();
            let (nodes, caption, outline): (Vec<_>, _, _) = match laid_on {
                Some((view, fit)) => {
                    let node = |position: usize| {
                        Some(
                            view.nodes[if fit.mirrored { view.nodes.len() - 1 - position } else { position }]
                                .colors(),
                        )
                    };
                    let (mark, color) =
                        if fit.holds[index] { ('✓', ink(ui).good) } else { ('✗', ink(ui).bad) };
                    (positions.map(node).collect(), format!("{} {mark}", part.text), color)
                }
                None => {
                    let outline =
                        if positions.contains(&algorithm.phi()) { ink(ui).accent } else { ink(ui).faint };
                    (vec![pictured(part); positions.len()], part.text.into(), outline)
                }
            };
            cell(ui, &nodes, &caption, outline).on_hover_text(rules::marks(part.text));
        }
    });
}

/// Explains every mark of a guard's picture.
pub fn key(ui: &mut Ui) {
    let white = Some([Color::WHITE].into_iter().collect());
    for (node, caption, outline, meaning) in [
        (Some(ColorSet::default()), "∅", ink(ui).faint, "A small ring is an empty node."),
        (white, "W", ink(ui).faint, "A disc is a color that the node must have."),
        (None, "?", ink(ui).faint, "A gray dot can be several things; the text under it says which."),
        (white, "[W!]", ink(ui).accent, "The colored frame is the robot's own node."),
    ] {
        ui.horizontal(|ui| (cell(ui, &[node], caption, outline), widgets::hint(ui, meaning)));
    }
    widgets::hint(ui, rules::marks("[∅?*!{^¬&,= W "));
    widgets::hint(
        ui,
        "After “then” come the new color and the move: → toward the right of the picture, ← toward its left, ↔ as the adversary picks, ⊥ none. A rule also matches its mirror image.",
    );
}
