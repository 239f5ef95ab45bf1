//! The ring: the start to edit, and the run to watch.

mod camera;
mod captions;
mod drag;
mod evidence;
mod node_menu;
mod pointer;
mod robots;
mod stage;

pub use drag::Dragged;
use egui::{Id, Popup, PopupCloseBehavior, Rect, Response, Role, Sense, Ui, Vec2};
pub use evidence::Evidence;
use stage::Stage;

use super::Scene;
use crate::figures::drawing::Drawing;
use crate::figures::ring;
use crate::figures::ring_layout::RingLayout;
use crate::figures::token::SINGLES;
use crate::figures::visits;
use crate::window::look::{paint, widgets};
use crate::window::state::Switch;
use engine::model::Goal;

/// On rings up to this size each node has an accessible name of its own.
const NAMED_NODES: usize = 64;

#[derive(Default)]
pub struct RingView {
    drag: drag::Drag,
    rubber_band: Option<pointer::RubberBand>,
    /// The node that the context menu is about.
    menu_node: Option<usize>,
    /// The node that the pointer is on or near.
    pub pointed_node: Option<usize>,
}

impl RingView {
    pub fn show(&mut self, ui: &mut Ui, scene: &mut Scene, evidence: Option<Evidence>) {
        let state = scene.state;

        let area = ui.available_rect_before_wrap();
        let beside =
            if state.view.is_on(Switch::Legend) { captions::legend_width(ui, scene) + 12.0 } else { 0.0 };
        let viewport = area.with_max_x(area.right() - beside.min(area.width() / 2.0));
        // The margin leaves the edges of the panels around it free to be dragged.
        let response = ui.allocate_rect(viewport.shrink(7.0), Sense::click_and_drag() - Sense::FOCUSABLE);
        widgets::name(&response, Role::Canvas, || "The ring".into());

        let shows_start = state.playback.preview.is_some()
            || (matches!(evidence, Some(Evidence::Start(_))) && state.time() > 0);
        let now = state.playback.now.as_ref().filter(|_| !shows_start);
        let picture = now.map_or(state.playback.start(), |now| &now.picture);
        let tallest = now
            .map_or(&state.playback.session.start, |now| &now.picture)
            .tokens
            .iter()
            .map(|token| token.level + 1)
            .max();
        let stack = ui.ctx().animate_value_with_time(
            Id::unique("stack"),
            tallest.unwrap_or(0).clamp(SINGLES, 8) as f32,
            0.25,
        );
        let whole = match state.view.is_on(Switch::Unrolled) {
            true => RingLayout::unrolled(
                viewport,
                picture.checks.n,
                stack,
                ring::row(&state.playback.session.start.checks, &picture.tokens),
            ),
            false => RingLayout::fit(viewport, picture.checks.n, stack),
        };
        let stage = Stage { layout: camera::follow(ui, scene, &response, whole), picture, now };

        drag::pick_up(ui, scene, &stage, &response);
        let dragged = drag::dragged(ui, scene);

        let mut drawing = Drawing::default();
        robots::draw_range(&mut drawing, scene, &stage);
        evidence::draw_behind(&mut drawing, scene, &stage, evidence);
        if let Some((now, recording)) = now.zip(state.playback.session.recording()) {
            visits::draw(
                &mut drawing,
                scene.ink,
                &stage.layout,
                recording,
                &now.moment,
                state.shows_verdict(),
            );
        }
        ring::draw_track(&mut drawing, scene.ink, &stage.layout);
        if state.scenario().goal == Goal::Gather {
            evidence::draw_span(&mut drawing, scene, &stage, evidence);
        }
        robots::draw(&mut drawing, scene, &stage);
        self.handle_pointer(ui, scene, &stage, &response, dragged.as_ref(), &mut drawing);
        if let Some(hint) = dragged.as_ref().and_then(|dragged| self.drag.hint(scene, dragged)) {
            drawing.text(stage.layout.center + Vec2::new(0.0, 24.0), hint, 12.0, scene.ink.text);
        }
        paint(&ui.painter_at(viewport), &drawing);

        name_nodes(ui, &stage.layout);
        captions::corners(ui, scene, area);
        if dragged.is_none() && self.rubber_band.is_none() {
            captions::beside_robot(ui, scene, &stage);
        }
    }

    fn handle_pointer(
        &mut self,
        ui: &Ui,
        scene: &mut Scene,
        stage: &Stage,
        canvas: &Response,
        dragged: Option<&Dragged>,
        drawing: &mut Drawing,
    ) {
        self.drag.follow(ui, scene, stage, dragged, drawing);
        if dragged.is_some() {
            return;
        }
        pointer::rubber_band(&mut self.rubber_band, ui, scene, stage, canvas, drawing);
        let pointer = canvas.hover_pos().filter(|_| !canvas.dragged());
        self.pointed_node = pointer.and_then(|point| stage.node_near(point));
        pointer::hover_and_click(
            ui,
            scene,
            stage,
            canvas,
            pointer.and_then(|point| stage.target(point)),
            drawing,
        );
        if canvas.secondary_clicked() {
            self.menu_node = canvas.interact_pointer_pos().and_then(|point| stage.node_near(point));
        }
        let menu = Popup::context_menu(canvas).close_behavior(PopupCloseBehavior::CloseOnClickOutside);
        menu.show(|ui| node_menu::show(ui, scene, self.menu_node));
    }
}

fn name_nodes(ui: &Ui, layout: &RingLayout) {
    for node in (0..layout.nodes).take_while(|_| layout.nodes <= NAMED_NODES) {
        let spot = Rect::from_center_size(layout.point(node as f64, 0.0), Vec2::splat(layout.robot_radius));
        widgets::name(&ui.interact(spot, Id::unique(("node", node)), Sense::hover()), Role::Label, || {
            format!("Node {node}")
        });
    }
}
