//! The ring: the start to edit, and the run to watch.

mod camera;
mod captions;
mod evidence;
mod node_menu;
mod pointer;
mod robots;

use egui::{Id, Rect, Role, Sense, Ui, Vec2};
pub use evidence::Evidence;
pub use pointer::Carried;

use super::Scene;
use crate::figures::drawing::Drawing;
use crate::figures::ring;
use crate::figures::ring_layout::RingLayout;
use crate::figures::token::SINGLES;
use crate::figures::visits;
use crate::window::look::{paint, widgets};
use crate::window::state::{Now, Picture, RingEdit, Switch};
use engine::model::Goal;

/// On rings up to this size each node has an accessible name of its own.
const NAMED_NODES: usize = 64;

#[derive(Default)]
pub struct RingView {
    /// The edit that the state shows a preview of.
    previewed: Option<RingEdit>,
    /// The node that the context menu is about.
    menu_node: Option<usize>,
}

/// What the ring shows in this frame.
struct Stage<'a> {
    layout: RingLayout,
    picture: &'a Picture,
    /// `None` while the picture is a start that is not running.
    now: Option<&'a Now>,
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
        self.handle_pointer(ui, scene, &stage, &response, &mut drawing);
        paint(&ui.painter_at(viewport), &drawing);

        name_nodes(ui, &stage.layout);
        captions::corners(ui, scene, area);
        captions::direction_question(ui, scene, &stage);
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
