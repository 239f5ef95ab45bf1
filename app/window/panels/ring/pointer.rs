//! Clicks on the ring, and the rubber band.

use egui::{CursorIcon, PointerButton, Pos2, Rect, Response, Ui};

use super::stage::{Stage, Target};
use super::{camera, robots};
use crate::figures::drawing::Drawing;
use crate::figures::robot::Looks;
use crate::figures::token::Token;
use crate::window::panels::Scene;
use crate::window::state::{Action, Command, Permission, Playing, Selection};
use crate::wording::{color_name, count};

/// A rectangle that is being dragged around robots.
pub struct RubberBand {
    origin: Pos2,
    /// What stays selected, whatever the band covers.
    kept: Selection,
}

/// Begins, grows and ends the band. Call it only while no robot is being dragged.
pub fn rubber_band(
    band: &mut Option<RubberBand>,
    ui: &Ui,
    scene: &mut Scene,
    stage: &Stage,
    canvas: &Response,
    drawing: &mut Drawing,
) {
    let selection = &scene.state.playback.selection;
    if canvas.drag_started_by(PointerButton::Primary)
        && !camera::is_panning(ui, canvas)
        && !scene.state.gestures.has_closed_a_menu
        && let Some(origin) = ui.input(|input| input.pointer.press_origin())
    {
        let adds = ui.input(|input| input.modifiers.shift);
        *band =
            Some(RubberBand { origin, kept: if adds { selection.clone() } else { Selection::default() } });
    }
    if !canvas.dragged() || ui.input(|input| input.multi_touch().is_some()) {
        *band = None;
    }
    let (Some(band), Some(pointer)) = (band, canvas.interact_pointer_pos()) else { return };
    let area = Rect::from_two_pos(band.origin, pointer);
    drawing.rectangle(area, 0.0, scene.ink.accent.gamma_multiply(0.1), (1.0, scene.ink.accent));
    let reach = area.expand(stage.layout.robot_radius * 0.5);
    let covered = stage.picture.tokens.robots_in(|token| reach.contains(token.center(&stage.layout)));
    let selected = band.kept.union(&covered.collect());
    if selected != *selection {
        scene.send(Playing::Select(selected));
    }
}

fn is_clicked(scene: &Scene, canvas: &Response) -> bool {
    canvas.clicked() && !scene.state.gestures.has_closed_a_menu
}

/// Shows what a click on `target` would do, and does it.
pub fn hover_and_click(
    ui: &Ui,
    scene: &mut Scene,
    stage: &Stage,
    canvas: &Response,
    target: Option<Target>,
    drawing: &mut Drawing,
) {
    match target {
        Some(Target::Robot(token)) => on_robot(ui, scene, stage, canvas, &token, drawing),
        Some(Target::Free { node, level }) => {
            let state = scene.state;
            let adds = state.time() == 0 && !state.click_runs() && state.may(Permission::EditStart);
            if adds {
                let center = stage.layout.spot(node, level);
                let radius = stage.layout.robot_radius.max(6.0);
                drawing.circle(center, radius, scene.ink.raised, (1.5, scene.ink.accent));
                drawing.text(center, '+', radius * 1.3, scene.ink.accent);
            }
            // The spot above a tower is unmarked unless it adds, so a click there is a click beside the robots.
            let command =
                if adds || level == 0 { Command::AddByClick { node } } else { Action::Deselect.into() };
            scene.offer(is_clicked(scene, canvas).then_some(command));
        }
        None => scene.offer(is_clicked(scene, canvas).then_some(Action::Deselect)),
    }
}

fn on_robot(
    ui: &Ui,
    scene: &mut Scene,
    stage: &Stage,
    canvas: &Response,
    token: &Token,
    drawing: &mut Drawing,
) {
    let playback = &scene.state.playback;
    let with_shift = ui.input(|input| input.modifiers.shift);
    // The picture may not show the last click yet, and the robot can perhaps act after that.
    let may_act = token.looks.can_act || scene.state.is_behind() || stage.now.is_none();
    let runs = scene.state.click_runs() && may_act && !with_shift;
    robots::outline(drawing, token.center(&stage.layout), stage.layout.robot_radius, scene.ink.track);
    ui.ctx().set_cursor_icon(if runs || !scene.state.may(Permission::EditStart) {
        CursorIcon::PointingHand
    } else {
        CursorIcon::Grab
    });
    if is_clicked(scene, canvas) {
        let robots = stage.robots_of(token);
        if runs {
            // Among equal robots, repeated clicks pick one after another for a round.
            let robot = robots.robots().iter().copied().find(|&robot| !playback.hand.has(robot));
            scene.send(Playing::Activate(robot.unwrap_or(token.robot), None));
        } else if with_shift {
            scene.send(Playing::Select(playback.selection.toggled(&robots)));
        } else if canvas.double_clicked() {
            scene.send(Playing::Select(
                stage.picture.tokens.robots_in(|other| other.node == token.node).collect(),
            ));
        } else {
            scene.send(Playing::Select(robots));
        }
    }
    // The button beside a selected robot needs the room.
    if playback.selection.contains(token.robot) {
        return;
    }
    canvas.clone().on_hover_ui_at_pointer(|ui| {
        let who =
            if token.count == 1 { format!("Robot {}", token.robot) } else { count(token.count, "robot") };
        ui.label(format!("{who}, {}, on node {}", color_name(token.looks.color), token.node));
        ui.weak(if runs {
            "Click to run its next phase, or Shift-click to select it."
        } else if token.looks == Looks::crashed(token.looks.color) {
            "It has crashed."
        } else if !scene.state.may(Permission::EditStart) {
            "Click to select it."
        } else {
            "Click to select, drag to move, right-click for more."
        });
    });
}
