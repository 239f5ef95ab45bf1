//! The examples, as cards with a picture of each start.

use egui::{Rect, Role, Sense, StrokeKind, Ui, vec2};

use super::Scene;
use crate::figures::drawing::Drawing;
use crate::figures::ink::Ink;
use crate::figures::ring_layout::RingLayout;
use crate::figures::token::Tokens;
use crate::figures::{marks, ring};
use crate::scenario::examples::{self, Example};
use crate::window::look::{paint, widgets};
use crate::window::state::{Departure, FileCommand, Show};
use crate::wording::scope::ResultScope;

const CARD: egui::Vec2 = vec2(168.0, 178.0);
const PICTURE_HEIGHT: f32 = 118.0;

pub fn show(ui: &mut Ui, scene: &mut Scene) {
    let examples = Vec::from_iter(examples::all().iter().enumerate());
    for group in examples.chunk_by(|(_, a), (_, b)| a.section == b.section) {
        let section = group[0].1.section;
        widgets::section(ui, section);
        if let Some(about) = examples::about(section) {
            widgets::hint(ui, about);
        }
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().item_spacing = vec2(8.0, 8.0);
            for &(index, example) in group {
                if card(ui, scene.ink, example).clicked() {
                    scene.send(Show::Dialog(None));
                    scene.send(FileCommand::Depart(Departure::Example(index)));
                }
            }
        });
    }
}

fn card(ui: &mut Ui, ink: &Ink, example: &Example) -> egui::Response {
    let scenario = &example.scenario;
    let (rect, response) = ui.allocate_exact_size(CARD, Sense::click());
    widgets::name(&response, Role::Button, || scenario.title.clone());
    if response.gained_focus() {
        response.scroll_to_me(None);
    }
    if ui.is_rect_visible(rect) {
        let is_lit = response.hovered() || response.has_focus();
        let border = if is_lit { (2.0, ink.accent) } else { (1.0, ink.faint) };
        ui.painter().rect(rect, 8, ink.canvas, border, StrokeKind::Inside);
        let (picture, words) = rect.shrink(6.0).split_top_bottom_at_y(rect.top() + PICTURE_HEIGHT);
        paint(ui.painter(), &thumbnail(ink, example, picture));
        let mut title = egui::text::LayoutJob::simple(
            scenario.title.clone(),
            egui::FontId::proportional(12.5),
            ink.text,
            words.width(),
        );
        title.halign = egui::Align::Center;
        title.wrap.max_rows = 2;
        ui.painter().galley(words.center_top() + vec2(0.0, 3.0), ui.painter().layout_job(title), ink.text);
        let model = format!("φ = {} · {}", scenario.phi, crate::wording::scope::model(scenario.model()));
        ui.painter().text(
            words.center_bottom(),
            egui::Align2::CENTER_BOTTOM,
            model,
            egui::FontId::proportional(10.5),
            ink.weak,
        );
    }
    response.on_hover_cursor(egui::CursorIcon::PointingHand).on_hover_ui(|ui| {
        ui.label(scenario.exercise.as_ref().map_or(&scenario.notes, |exercise| &exercise.instructions));
        ui.weak(ResultScope::of_start(scenario, &example.checks).rules_and_range());
    })
}

fn thumbnail(ink: &Ink, example: &Example, frame: Rect) -> Drawing {
    let tokens = Tokens::of_start(&example.scenario.ring);
    let checks = &example.checks;
    let layout = RingLayout::thumbnail(frame, checks.n);
    let mut drawing = Drawing::default();
    if let Some(likeness) = marks::fatal_symmetry(None, checks, checks) {
        likeness.draw(&mut drawing, ink, &layout, &tokens);
    }
    ring::draw_track(&mut drawing, ink, &layout);
    for token in ring::visible_tokens(&layout, &tokens) {
        token.draw(&mut drawing, ink, &layout, token.node as f64, token.level as f32);
    }
    drawing
}
