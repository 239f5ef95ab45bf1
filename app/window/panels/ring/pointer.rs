//! Clicks and drags on the ring.

use egui::{
    CursorIcon, DragAndDrop, Id, LayerId, Order, PointerButton, Popup, PopupCloseBehavior, Pos2, Response,
    Ui, Vec2,
};
use engine::model::Color;

use super::{RingView, Stage, node_menu, robots};
use crate::figures::drawing::Drawing;
use crate::figures::robot::Looks;
use crate::figures::token::Token;
use crate::window::look::paint;
use crate::window::panels::Scene;
use crate::window::state::{Action, Command, Playing, RingEdit};
use crate::wording::{color_name, count};

/// What is being dragged.
#[derive(Debug, Clone, Copy)]
pub enum Carried {
    New(Color),
    /// A robot of the start. Holding Shift takes its whole tower along.
    Placed {
        node: usize,
        color: Color,
    },
}

/// What a point of the view belongs to.
#[derive(Clone, Copy)]
enum Target {
    Robot(Token),
    /// The free level of a node, on which a new robot would stand.
    Free {
        node: usize,
        level: usize,
    },
}

impl Target {
    fn node(self) -> usize {
        match self {
            Self::Robot(Token { node, .. }) | Self::Free { node, .. } => node,
        }
    }
}

impl Stage<'_> {
    /// With `is_lenient`, a point needs only to be near the ring, as befits a drop.
    fn target(&self, point: Pos2, is_lenient: bool) -> Option<Target> {
        let (layout, tokens) = (&self.layout, &self.picture.tokens);
        let (place, outward) = layout.place_of(point);
        let node = place.round() as usize % layout.nodes;
        let stack = &tokens[tokens.partition_point(|token| token.node < node)
            ..tokens.partition_point(|token| token.node <= node)];
        let reach = (layout.robot_radius * 1.25).max(7.0);
        let distance = |level: usize| layout.point(node as f64, layout.stacked(level as f32)).distance(point);
        let nearest = (0..=stack.len()).min_by(|&a, &b| distance(a).total_cmp(&distance(b)))?;
        let is_near = if is_lenient {
            (layout.stacked(stack.len() as f32) - reach - 12.0..reach + 24.0).contains(&outward)
        } else {
            distance(nearest) <= reach
        };
        (is_near && layout.viewport.contains(point)).then(|| {
            stack.get(nearest).map_or(Target::Free { node, level: nearest }, |&token| Target::Robot(token))
        })
    }
}

impl RingView {
    pub(super) fn handle_pointer(
        &mut self,
        ui: &Ui,
        scene: &mut Scene,
        stage: &Stage,
        canvas: &Response,
        drawing: &mut Drawing,
    ) {
        let pressed_at = ui
            .input(|input| input.pointer.press_origin())
            .filter(|_| canvas.drag_started_by(PointerButton::Primary));
        if let Some(Target::Robot(token)) = pressed_at.and_then(|point| stage.target(point, false)) {
            // Edits are made to the start, so this robot is picked up where it began.
            let mut robots =
                scene.state.scenario().ring.groups().flat_map(|(node, color, count)| {
                    std::iter::repeat_n(Carried::Placed { node, color }, count)
                });
            if let Some(carried) = robots.nth(token.robot) {
                DragAndDrop::set_payload(ui.ctx(), carried);
            }
        }
        let carried = DragAndDrop::payload::<Carried>(ui.ctx());
        let edit = carried.as_deref().and_then(|&carried| carry(ui, scene, stage, carried, drawing));
        if ui.input(|input| input.pointer.any_released()) && carried.is_some() {
            DragAndDrop::clear_payload(ui.ctx());
            self.previewed = None;
            scene.send(edit.map_or(Command::Preview(None), Command::from));
        } else if edit != self.previewed {
            self.previewed.clone_from(&edit);
            scene.send(Command::Preview(edit));
        }

        let target = canvas
            .hover_pos()
            .filter(|_| carried.is_none() && !canvas.dragged())
            .and_then(|point| stage.target(point, false));
        match target {
            Some(Target::Robot(token)) => point_at_robot(ui, scene, stage, canvas, token, drawing),
            // In mid-run, the spot that a robot has just left is too easily clicked once more.
            Some(Target::Free { .. }) if scene.state.time() > 0 => {}
            Some(Target::Free { node, level }) => {
                let center = stage.layout.point(node as f64, stage.layout.stacked(level as f32));
                drawing.circle(
                    center,
                    stage.layout.robot_radius.max(6.0),
                    scene.ink.raised,
                    (1.5, scene.ink.accent),
                );
                drawing.text(center, '+', stage.layout.robot_radius.max(6.0) * 1.3, scene.ink.accent);
                scene.offer(canvas.clicked().then_some(RingEdit::Add { node, color: scene.state.brush() }));
            }
            None => scene.offer(canvas.clicked().then_some(Action::Deselect)),
        }

        if canvas.secondary_clicked() {
            self.menu_node =
                canvas.interact_pointer_pos().and_then(|point| stage.target(point, true)).map(Target::node);
        }
        let menu = Popup::context_menu(canvas).close_behavior(PopupCloseBehavior::CloseOnClickOutside);
        menu.show(|ui| node_menu::show(ui, scene, self.menu_node));
    }
}

/// Draws what is carried and where it would land, and returns the edit that a drop would make.
fn carry(ui: &Ui, scene: &Scene, stage: &Stage, carried: Carried, drawing: &mut Drawing) -> Option<RingEdit> {
    let (pointer, with_tower) = ui.input(|input| (input.pointer.interact_pos(), input.modifiers.shift));
    let (pointer, layout, ink) = (pointer?, &stage.layout, scene.ink);
    // The preview's stacks change with the target, so aiming at them would make it flicker.
    let start = Stage { layout: *layout, picture: &scene.state.playback.session.start, now: None };
    let to = start.target(pointer, true).map(Target::node);
    if let Some(node) = to {
        robots::outline(drawing, layout.point(node as f64, 0.0), layout.robot_radius * 1.15, ink.accent);
    }
    let (color, edit, caption) = match carried {
        Carried::New(color) => (color, to.map(|node| RingEdit::Add { node, color }), None),
        Carried::Placed { node, color } => {
            let height = scene.state.scenario().ring.towers().get(node)?.height();
            let caption = match to {
                None => Some("Drop to remove".into()),
                Some(_) if height > 1 => {
                    Some(if with_tower { count(height, "robot") } else { "Shift takes the tower".into() })
                }
                Some(_) => None,
            };
            (color, Some(RingEdit::Carry { from: node, color: (!with_tower).then_some(color), to }), caption)
        }
    };
    let caption =
        if scene.state.time() > 0 && to.is_some() { Some("This changes the start".into()) } else { caption };
    let mut ghost = Drawing::default();
    // Over a node, the preview already shows the robot.
    if to.is_none() {
        Looks::idle(color).draw(&mut ghost, ink, pointer, 13.0, Vec2::X);
    }
    if let Some(caption) = caption {
        ghost.text(
            pointer + Vec2::new(0.0, 34.0),
            caption,
            12.0,
            if to.is_some() { ink.text } else { ink.bad },
        );
    }
    paint(&ui.ctx().layer_painter(LayerId::new(Order::Tooltip, Id::unique("carried"))), &ghost);
    edit
}

fn point_at_robot(
    ui: &Ui,
    scene: &mut Scene,
    stage: &Stage,
    canvas: &Response,
    token: Token,
    drawing: &mut Drawing,
) {
    robots::outline(drawing, token.center(&stage.layout), stage.layout.robot_radius, scene.ink.track);
    ui.ctx().set_cursor_icon(if token.looks.can_act { CursorIcon::PointingHand } else { CursorIcon::Grab });
    // Among equal robots, repeated clicks pick one after another for a round.
    let is_free = |robot: &usize| !scene.state.playback.hand.has(*robot);
    let alike = (token.robot..stage.picture.checks.robots)
        .filter(|&robot| stage.token_of(robot).is_some_and(|other| other.robot == token.robot));
    let robot = alike.take(token.count).find(is_free).unwrap_or(token.robot);
    if canvas.clicked() {
        let only_selects = ui.input(|input| input.modifiers.shift);
        scene.send(if only_selects { Playing::Select(Some(robot)) } else { Playing::Activate(robot, None) });
    }
    canvas.clone().on_hover_ui_at_pointer(|ui| {
        ui.label(format!("Robot {robot}, {}, on node {}", color_name(token.looks.color), token.node));
        let click = if token.looks.can_act {
            "Click to activate it, Shift-click to inspect it."
        } else if token.looks == Looks::crashed(token.looks.color) {
            "It has crashed."
        } else {
            "It is disabled. Click to see why."
        };
        ui.weak(format!("{click}\nDrag to move it, right-click for more."));
    });
}
