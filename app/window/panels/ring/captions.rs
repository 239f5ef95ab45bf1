//! The words and buttons around the ring.

use egui::{
    Align, Align2, Area, Frame, Id, LayerId, Layout, Margin, Order, Pos2, Rect, RichText, Ui, UiBuilder, vec2,
};
use engine::model::{Direction, Timing};

use super::Stage;
use crate::window::look::Icon;
use crate::window::panels::{Scene, legend, next_phase};
use crate::window::state::{Action, Camera, Playing, Switch};
use crate::wording::{abridged, count};

pub const LEGEND_WIDTH: f32 = 210.0;

/// While presenting, the legend has a place of its own.
pub fn has_legend(scene: &Scene) -> bool {
    scene.state.view.is_on(Switch::Legend) && !scene.state.view.is_on(Switch::Presenting)
}

pub fn corners(ui: &mut Ui, scene: &mut Scene, viewport: Rect) {
    let state = scene.state;
    let area = viewport.shrink(6.0);
    let is_presenting = state.view.is_on(Switch::Presenting);
    // In a small square view, the buttons would cover the ring. The menus have them too.
    let has_buttons = !is_presenting && !state.view.is_compact() && area.size().max_elem() >= 440.0;
    if has_buttons {
        let mut right = ui.new_child(UiBuilder::new().max_rect(area).layout(Layout::bottom_up(Align::Max)));
        right.spacing_mut().item_spacing.y = 4.0;
        for (action, sign) in
            [(Action::Legend, "Legend"), (Action::RobotNumbers, "Numbers"), (Action::Unroll, "Unroll")]
        {
            scene.toggle(&mut right, action, sign);
        }
        if state.scenario().ring.nodes() > 30 || state.view.camera != Camera::WholeRing {
            scene.icon(&mut right, Action::FitSpan, Icon::FIT_SPAN);
            scene.icon(&mut right, Action::FitRing, Icon::FIT_RING);
        }
    }
    if has_buttons && state.allows(Action::ClickRuns) && state.playback.session.recording().is_some() {
        let mut left = ui.new_child(UiBuilder::new().max_rect(area.shrink2(vec2(6.0, 0.0))));
        scene.toggle(&mut left, Action::ClickRuns, Action::ClickRuns.label());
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
    if has_legend(scene) {
        corner("legend", Align2::RIGHT_TOP).interactable(false).show(ui.ctx(), |ui| {
            ui.set_width(LEGEND_WIDTH);
            ui.style_mut().override_font_id = Some(egui::FontId::proportional(11.5));
            chip.show(ui, |ui| {
                legend::show(ui, &state.playback.session.colors, state.scenario().model(), 0.85)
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

fn button_id() -> Id {
    Id::unique("beside the robot")
}

/// Points along the button beside the selected robot, as it stood in the last frame.
pub fn points_of_button(ui: &Ui) -> Vec<Pos2> {
    let layer = LayerId::new(Order::Middle, button_id());
    let shown = ui.memory(|memory| {
        if memory.areas().visible_last_frame(&layer) { memory.area_rect(button_id()) } else { None }
    });
    shown.map_or(Vec::new(), |rect| vec![rect.left_center(), rect.center(), rect.right_center()])
}

/// The button that runs the selected robot's next phase, or the question which way a robot goes.
pub fn beside_robot(ui: &Ui, scene: &mut Scene, stage: &Stage) {
    let playback = &scene.state.playback;
    let Some(robot) = playback.hand.asking.or(playback.selected()) else { return };
    let Some(token) = stage.token_of(robot) else { return };
    let is_asking = playback.hand.asking.is_some();
    let layout = &stage.layout;
    let may_run = scene.state.allows(Action::Activate) && !scene.state.click_runs();
    let has_button = (may_run || scene.state.allows(Action::Crash))
        && !playback.playhead.is_playing
        && layout.viewport.contains(token.center(layout));
    if !is_asking && !has_button {
        return;
    }
    // It stands clear of the stack, and of the spot above it.
    let height = stage.picture.tokens.on_node(token.node).len() as f32;
    let edge = layout.point(token.node as f64, layout.stacked(height + 0.5).min(-16.0));
    let inward = layout.inward(token.node as f64);
    let side = |part: f32| {
        if part > 0.4 {
            Align::Min
        } else if part < -0.4 {
            Align::Max
        } else {
            Align::Center
        }
    };
    let area = Area::new(if is_asking { Id::unique("direction") } else { button_id() })
        .order(Order::Middle)
        .pivot(Align2([side(inward.x), side(inward.y)]))
        .fixed_pos(edge)
        .constrain_to(layout.viewport)
        .fade_in(false);
    area.show(ui.ctx(), |ui| {
        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
        if is_asking {
            Frame::popup(ui.style()).show(ui, |ui| direction_question(ui, scene, robot));
        } else {
            next_phase::buttons(ui, scene);
        }
    });
}

fn direction_question(ui: &mut Ui, scene: &mut Scene, robot: usize) {
    ui.label(format!("Which way does robot {robot} go?"));
    ui.horizontal(|ui| {
        for (label, direction) in
            [("↺ Counterclockwise", Direction::Counterclockwise), ("↻ Clockwise", Direction::Clockwise)]
        {
            scene.command_button(ui, label, || Playing::Activate(robot, Some(direction)));
        }
    });
}
