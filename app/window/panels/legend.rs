//! What the marks on the ring mean.

use egui::{Sense, Ui, Vec2, vec2};
use engine::model::{Color, Direction, Goal, Model, Tower};

use crate::figures::drawing::Drawing;
use crate::figures::robot::{Looks, Stage};
use crate::figures::sighting::draw_ghost;
use crate::window::look::{ink, paint};
use crate::wording::color_name;

fn entry(ui: &mut Ui, looks: Looks, room: f32, meaning: &str, scale: f32) {
    let (rect, _) = ui.allocate_exact_size(vec2(room, 28.0) * scale, Sense::hover());
    let mut drawing = Drawing::default();
    let center = rect.left_center() + vec2(14.0 * scale, 0.0);
    looks.draw_halo(&mut drawing, ink(ui), center, 10.0 * scale);
    looks.draw(&mut drawing, ink(ui), center, 10.0 * scale, Vec2::X);
    paint(ui.painter(), &drawing);
    ui.add(egui::Label::new(meaning).wrap());
}

/// `colors` are the lights that there are.
pub fn show(ui: &mut Ui, colors: &[Color], model: Model, scale: f32) {
    ui.spacing_mut().item_spacing = vec2(2.0, 3.0) * scale;
    let in_a_row = ((ui.available_width() / (68.0 * scale)) as usize).clamp(1, 3);
    for row in colors.chunks(in_a_row) {
        ui.horizontal(|ui| {
            row.iter().for_each(|&color| entry(ui, Looks::idle(color), 26.0, &color_name(color), scale))
        });
    }
    let (first, last) = (colors[0], colors[colors.len() - 1]);
    let idle = Looks::idle(first);
    let heading = Some(Direction::Clockwise);
    let moving = Looks { color: last, stage: Stage::AboutToMove, heading, ..idle };
    for (looks, meaning) in [
        (
            Looks { stage: Stage::Looked(last), heading, ..idle },
            "Square: it has looked. The corner is its next light, and the tip its move",
        ),
        (moving, "Drop: about to move where it points"),
        (Looks { outdated: true, ..moving }, "Dashed: its view is outdated"),
        (Looks { can_act: true, ..idle }, "Thin halo: it can act, when you play the adversary"),
    ] {
        ui.horizontal(|ui| entry(ui, looks, 40.0, meaning, scale));
    }
    ui.horizontal(|ui| {
        let (rect, _) = ui.allocate_exact_size(vec2(40.0, 28.0) * scale, Sense::hover());
        let mut drawing = Drawing::default();
        draw_ghost(
            &mut drawing,
            ink(ui),
            rect.left_center() + vec2(14.0 * scale, 0.0),
            11.0 * scale,
            &Tower::of(last, 1),
        );
        paint(ui.painter(), &drawing);
        ui.add(egui::Label::new("Ghost: what an outdated robot saw there").wrap());
    });
    if model.has_crashes() {
        ui.horizontal(|ui| entry(ui, Looks::crashed(first), 40.0, "Cross: it has crashed", scale));
    }
    match model.goal {
        Goal::Explore => drop(ui.label("A green node with ✓ has been visited.")),
        Goal::Patrol => drop(ui.label("A green node tells how many events ago it was visited.")),
        _ => {}
    }
    ui.add_space(4.0);
    ui.label("The robot that has just acted glows. A colored band is a Look, rays are a Compute, and an arrow is a Move. A gray band is what the selected robot sees. “#3” is robot 3, and “×12” counts equal robots.");
}
