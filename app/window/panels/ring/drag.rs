//! Dragging robots: what is held, where it would land, and the edit that a drop makes.

use egui::{DragAndDrop, Id, LayerId, Order, PointerButton, Pos2, Response, Ui, Vec2};

use super::robots;
use super::stage::{Stage, Target};
use crate::figures::drawing::Drawing;
use crate::figures::ring_layout::RingLayout;
use crate::figures::robot::Looks;
use crate::window::look::paint;
use crate::window::panels::Scene;
use crate::window::ring_edit::Dragged;
use crate::window::state::{Command, Permission, Playing, RingEdit, Selection};
use crate::wording::count;

/// A click may slip this far.
const SLIP: f32 = 14.0;

#[derive(Default)]
pub struct Drag {
    /// The edit that the state shows a preview of.
    previewed: Option<RingEdit>,
    /// The unzoomed layout as it was when the drag began. A preview must not move the nodes under the pointer.
    layout: Option<RingLayout>,
    /// Where the robot was picked up, unless it comes from the palette.
    origin: Option<Origin>,
}

/// A drop here leaves the start as it is.
#[derive(Clone, Copy)]
struct Origin {
    point: Pos2,
    reach: f32,
    /// In mid-run, that is not the node on which the robot began.
    node: usize,
}

/// What is being dragged, as the keys that are held change it: Shift adds the tower, and Ctrl leaves one robot.
pub fn dragged(ui: &Ui, scene: &Scene) -> Option<Dragged> {
    let mut dragged = Dragged::clone(&*DragAndDrop::payload(ui.ctx())?);
    let modifiers = ui.input(|input| input.modifiers);
    if let Dragged::Placed { robots, robot, node, .. } = &mut dragged {
        if modifiers.shift {
            *robots = robots.union(&Selection::on_node(&scene.state.scenario().ring, *node));
        } else if modifiers.command {
            *robots = Selection::one(*robot);
        }
    }
    Some(dragged)
}

impl Drag {
    /// `present` is the layout that the ring would have without a drag.
    pub fn steady(&mut self, ui: &Ui, present: RingLayout) -> RingLayout {
        if !DragAndDrop::has_any_payload(ui.ctx()) {
            self.layout = Some(present);
            self.origin = None;
        }
        self.layout.unwrap_or(present)
    }

    /// Picks up the robot on which a drag has begun, with the selection if it is part of it.
    pub fn pick_up(&mut self, ui: &Ui, scene: &mut Scene, stage: &Stage, canvas: &Response) {
        let state = scene.state;
        if !canvas.drag_started_by(PointerButton::Primary)
            || !state.may(Permission::EditStart)
            || state.gestures.has_closed_a_menu
        {
            return;
        }
        let Some(point) = ui.input(|input| input.pointer.press_origin()) else { return };
        let Some(Target::Robot(token)) = stage.target(point) else { return };
        let selection = &state.playback.selection;
        let own = stage.robots_of(&token);
        let selected = own.robots().iter().copied().find(|&robot| selection.contains(robot));
        let robots = if selected.is_some() { selection.clone() } else { own };
        // Edits are made to the start, so the robot is picked up where it began.
        let robot = selected.unwrap_or(token.robot);
        let Some(group) = Selection::one(robot).groups(&state.scenario().ring).pop() else { return };
        // On a crowded start the next node is nearer than a slip, and must still be within reach.
        let reach = if state.time() == 0 { SLIP.min(stage.layout.spacing() / 2.0) } else { SLIP };
        self.origin = Some(Origin { point, reach, node: token.node });
        scene.send(Playing::Pause);
        scene.send(Playing::Select(robots.clone()));
        DragAndDrop::set_payload(
            ui.ctx(),
            Dragged::Placed { robots, robot, node: group.node, color: group.color },
        );
    }

    /// Previews the drop while `dragged` is held, and makes it when the button is released.
    pub fn follow(
        &mut self,
        ui: &Ui,
        scene: &mut Scene,
        stage: &Stage,
        dragged: Option<&Dragged>,
        drawing: &mut Drawing,
    ) {
        if ui.input(|input| input.multi_touch().is_some()) {
            // A second finger zooms.
            DragAndDrop::clear_payload(ui.ctx());
        }
        let edit = dragged.and_then(|dragged| aim(ui, scene, stage, dragged, self.origin, drawing));
        if dragged.is_some() && ui.input(|input| input.pointer.any_released()) {
            DragAndDrop::clear_payload(ui.ctx());
            self.previewed = None;
            scene.send(edit.map_or(Command::Preview(None), Command::from));
        } else if edit != self.previewed {
            self.previewed.clone_from(&edit);
            scene.send(Command::Preview(edit));
        }
    }

    /// A line on what the drop would do, or on how to change it.
    pub fn hint(&self, scene: &Scene, dragged: &Dragged) -> Option<String> {
        let Dragged::Placed { robots, node, .. } = dragged else { return None };
        let held = robots.robots().len();
        match self.previewed.as_ref()? {
            RingEdit::Remove(_) => Some(format!("Drop to remove {}", count(held, "robot"))),
            _ if scene.state.time() > 0 => Some("This changes the start".into()),
            _ if held > 1 => Some(format!("{}; Ctrl takes one", count(held, "robot"))),
            _ if scene.state.scenario().ring.towers().get(*node)?.height() > 1 => {
                Some("Shift takes the tower".into())
            }
            _ => None,
        }
    }
}

/// Draws where `dragged` would land, and returns the edit that a drop would make.
fn aim(
    ui: &Ui,
    scene: &Scene,
    stage: &Stage,
    dragged: &Dragged,
    origin: Option<Origin>,
    drawing: &mut Drawing,
) -> Option<RingEdit> {
    let pointer = ui.input(|input| input.pointer.interact_pos())?;
    let layout = stage.layout;
    // The preview's stacks change with the target, so aiming at them would make it flicker.
    let start = Stage { picture: &scene.state.playback.session.start, now: None, ..*stage };
    if let Some(origin) = origin {
        let picked_from = Stage {
            picture: scene.state.playback.now.as_ref().map_or(start.picture, |now| &now.picture),
            ..start
        };
        if origin.point.distance(pointer) <= origin.reach
            || picked_from.node_near(pointer) == Some(origin.node)
        {
            return None;
        }
    }
    if let Some(node) = start.node_near(pointer) {
        robots::outline(drawing, layout.spot(node, 0), layout.robot_radius, scene.ink.accent);
        return Some(dragged.dropped_on(node, layout.nodes));
    }
    let (Dragged::New(color) | Dragged::Placed { color, .. }) = dragged;
    let mut held = Drawing::default();
    Looks::idle(*color).draw(&mut held, scene.ink, pointer, 13.0, Vec2::X);
    paint(&ui.ctx().layer_painter(LayerId::new(Order::Tooltip, Id::unique("dragged"))), &held);
    match dragged {
        Dragged::New(_) => None,
        Dragged::Placed { robots, .. } => Some(RingEdit::Remove(robots.clone())),
    }
}
