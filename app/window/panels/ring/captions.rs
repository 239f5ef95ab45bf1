//! The words and buttons around the ring.

use egui::{Align, Align2, Area, Frame, Id, Layout, Margin, Order, Rect, RichText, Ui, UiBuilder};
use engine::model::{Direction, Timing};

use super::Stage;
use crate::window::look::Icon;
use crate::window::panels::{Scene, legend};
use crate::window::state::{Action, Camera, Playing, Switch};
use crate::wording::{abridged, count};

/// A class reads the legend from further away.
fn legend_scale(ui: &Ui, scene: &Scene) -> f32 {
    let is_presenting = scene.state.view.is_on(Switch::Presenting);
    if is_presenting { (ui.ctx().content_rect().height() / 600.0).clamp(1.0, 3.0) } else { 1.0 }
}

pub fn legend_width(ui: &Ui, scene: &Scene) -> f32 {
    200.0 * legend_scale(ui, scene)
}

pub fn corners(ui: &mut Ui, scene: &mut Scene, viewport: Rect) {
    let (state, area) = (scene.state, viewport.shrink(6.0));
    let is_presenting = state.view.is_on(Switch::Presenting);
    if !is_presenting {
        let mut right = ui.new_child(UiBuilder::new().max_rect(area).layout(Layout::bottom_up(Align::Max)));
        right.spacing_mut().item_spacing.y = 0.0;
        for (action, sign) in
            [(Action::Legend, "Legend"), (Action::RobotNumbers, "Numbers"), (Action::Unroll, "Unroll")]
        {
            scene.sign(&mut right, action, sign);
        }
        if state.scenario().ring.nodes() > 30 || state.view.camera != Camera::WholeRing {
            scene.icon(&mut right, Action::FitSpan, Icon::FIT_SPAN);
            scene.icon(&mut right, Action::FitRing, Icon::FIT_RING);
        }
    }
    let chip = Frame::new()
        .fill(scene.ink.panel)
        .stroke((1.0, scene.ink.faint))
        .corner_radius(7)
        .inner_margin(Margin::symmetric(9, 6));
    let corner = |name: &str, pivot: Align2| {
        Area::new(Id::unique(name))
            .order(Order::Middle)
            .pivot(pivot)
            .fixed_pos(pivot.pos_in_rect(&area))
            .fade_in(false)
    };
    if state.view.is_on(Switch::Legend) {
        corner("legend", Align2::RIGHT_TOP).interactable(false).show(ui.ctx(), |ui| {
            ui.set_width(legend_width(ui, scene));
            let scale = legend_scale(ui, scene);
            ui.style_mut().override_font_id = Some(egui::FontId::proportional(11.5 * scale));
            chip.show(ui, |ui| {
                legend::show(ui, &state.playback.session.colors, state.scenario().model(), scale)
            });
        });
    }
    let picked = state.playback.hand.picked.len();
    corner("status", Align2::LEFT_BOTTOM).interactable(picked > 0).show(ui.ctx(), |ui| {
        ui.set_max_width(((area.width() - area.height() * 0.7) / 2.0).clamp(130.0, 300.0));
        if let Some(bookmark) = state
            .scenario()
            .bookmarks()
            .iter()
            .find(|bookmark| bookmark.time == state.time() && !is_presenting)
        {
            chip.show(ui, |ui| {
                ui.label(RichText::new(format!("⚑ {}", abridged(&bookmark.name, 200))).size(12.0))
            });
        }
        if state.scenario().timing == Timing::Ssync && picked > 0 {
            chip.show(ui, |ui| {
                ui.label(format!("{} picked", count(picked, "robot")));
                scene.button(ui, Action::RunRound);
            });
        }
    });
}

/// Where a rule leaves the direction to the adversary, asks the user.
pub fn direction_question(ui: &Ui, scene: &mut Scene, stage: &Stage) {
    let Some((robot, token)) =
        scene.state.playback.hand.asking.and_then(|robot| Some((robot, stage.token_of(robot)?)))
    else {
        return;
    };
    let below = stage
        .layout
        .viewport
        .clamp(token.center(&stage.layout) + egui::vec2(0.0, stage.layout.robot_radius + 10.0));
    Area::new(Id::unique("direction"))
        .order(Order::Foreground)
        .pivot(egui::Align2::CENTER_TOP)
        .fixed_pos(below)
        .show(ui.ctx(), |ui| {
            Frame::popup(ui.style()).show(ui, |ui| {
                ui.label(format!("Which way does robot {robot} go?"));
                ui.horizontal(|ui| {
                    for (label, direction) in [
                        ("↺ Counterclockwise", Direction::Counterclockwise),
                        ("↻ Clockwise", Direction::Clockwise),
                    ] {
                        scene.command_button(ui, label, || Playing::Activate(robot, Some(direction)));
                    }
                });
            });
        });
}
