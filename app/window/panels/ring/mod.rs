//! The ring: the start to edit, and the run to watch.

mod camera;
mod captions;
mod drag;
mod drop_verdicts;
mod evidence;
mod node_menu;
mod pointer;
mod robots;
mod stage;

use egui::{Id, Popup, PopupCloseBehavior, Pos2, Rect, Response, Role, Sense, Ui, Vec2};
use engine::model::Goal;
pub use evidence::Evidence;
use stage::Stage;

use super::Scene;
use crate::figures::caption::{self, Line};
use crate::figures::drawing::Drawing;
use crate::figures::ring_layout::{Distance, RingLayout};
use crate::figures::robot::DETAILED;
use crate::figures::sighting::Sighting;
use crate::figures::token::SINGLES;
use crate::figures::{marks, ring, visits};
use crate::window::look::{paint, widgets};
use crate::window::ring_edit::Dragged;
use crate::window::state::{Permission, Switch};
use crate::wording::rules::occupants;

/// On rings up to this size each node has an accessible name of its own.
const NAMED_NODES: usize = 64;

#[derive(Default)]
pub struct RingView {
    drag: drag::Drag,
    drop_verdicts: drop_verdicts::DropVerdicts,
    rubber_band: Option<pointer::RubberBand>,
    /// The node that the context menu is about.
    menu_node: Option<usize>,
    /// The node that the pointer is on or near.
    pub pointed_node: Option<usize>,
}

impl RingView {
    pub fn show(&mut self, ui: &mut Ui, scene: &mut Scene, evidence: Option<Evidence>) {
        let area = ui.available_rect_before_wrap();
        let beside = if captions::has_legend(scene) { captions::LEGEND_WIDTH + 12.0 } else { 0.0 };
        let viewport = area.with_max_x(area.right() - beside.min(area.width() / 2.0));
        // The margin leaves the edges of the panels around it free to be dragged.
        let canvas = ui.allocate_rect(viewport.shrink(7.0), Sense::click_and_drag() - Sense::FOCUSABLE);
        widgets::name(&canvas, Role::Canvas, || "The ring".into());
        let stage = stage(ui, scene, &mut self.drag, &canvas, viewport, evidence);
        self.drag.pick_up(ui, scene, &stage, &canvas);
        let dragged = drag::dragged(ui, scene);

        let mut drawing = Drawing::default();
        draw_ground(&mut drawing, scene, &stage, evidence);
        let outdated = if stage.now.is_some() { scene.state.playback.outdated_sighting() } else { None };
        let mut lines = Vec::new();
        if let Some(dragged) = &dragged {
            lines = self.drop_verdicts.show(ui, scene, &stage.layout, dragged, &mut drawing);
        }
        if lines.is_empty() {
            ring::draw_node_numbers(&mut drawing, scene.ink, &stage.layout);
            // In mid-run the bracket would compete with the marks of the step.
            if scene.state.scenario().goal == Goal::Gather && stage.step().is_none() {
                marks::draw_brackets(&mut drawing, scene.ink, &stage.layout, &stage.picture.checks);
            }
            lines = caption_of(scene, &stage, outdated.as_ref());
        }
        if let Some(hint) = dragged.as_ref().and_then(|dragged| self.drag.hint(scene, dragged)) {
            let hint = widgets::with_own_keys(ui.ctx(), &hint);
            lines.insert(0, Line::plain(hint, scene.ink.text));
        }
        let mut on_top = Drawing::default();
        let mut taken = captions::points_of_button(ui);
        let picture = stage.picture;
        taken.extend(ring::draw_close_ups(
            &mut on_top,
            scene.ink,
            &stage.layout,
            &picture.tokens,
            picture.checks.span,
        ));
        if let Some(sighting) = &outdated {
            taken.extend(draw_ghosts(ui, &mut on_top, scene, &stage, sighting));
        }
        draw_caption(ui, &mut drawing, scene, &stage, taken, &lines);
        robots::draw(&mut drawing, scene, &stage);
        drawing.shapes.append(&mut on_top.shapes);
        self.handle_pointer(ui, scene, &stage, &canvas, dragged.as_ref(), &mut drawing);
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
        let pointer = if canvas.dragged() { None } else { canvas.hover_pos() };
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

/// What is on show, and where, after this frame's zooming and panning.
fn stage<'a>(
    ui: &Ui,
    scene: &mut Scene<'a>,
    drag: &mut drag::Drag,
    canvas: &Response,
    viewport: Rect,
    evidence: Option<Evidence>,
) -> Stage<'a> {
    let state = scene.state;
    let playback = &state.playback;
    let shows_start =
        playback.preview.is_some() || (matches!(evidence, Some(Evidence::Start(_))) && state.time() > 0);
    let now = if shows_start { None } else { playback.now.as_ref() };
    let picture = now.map_or(playback.start(), |now| &now.picture);
    let lasting = playback.now.as_ref().map_or(&playback.session.start, |now| &now.picture);
    let tallest = lasting.tokens.iter().map(|token| token.level + 1).max().unwrap_or(0);
    let stack = ui.ctx().animate_value_with_time(Id::unique("stack"), tallest.clamp(SINGLES, 8) as f32, 0.25);
    let distance = if state.view.is_on(Switch::Presenting) { Distance::Far } else { Distance::Near };
    let whole = if state.view.is_on(Switch::Unrolled) {
        let row = ring::row(&playback.session.start.checks, &picture.tokens);
        RingLayout::unrolled(viewport, picture.checks.n, stack, row, distance)
    } else {
        RingLayout::fit(viewport, picture.checks.n, stack, distance)
    };
    let whole = drag.steady(ui, whole);
    let is_animated = now.is_some_and(|now| now.has_advanced);
    let part_of_step = if is_animated { 1.0 - playback.playhead.glide_left } else { 1.0 };
    Stage { layout: camera::follow(ui, scene, canvas, whole), picture, now, part_of_step }
}

/// The track, and all that lies under it or beside it.
fn draw_ground(drawing: &mut Drawing, scene: &Scene, stage: &Stage, evidence: Option<Evidence>) {
    let state = scene.state;
    let ink = scene.ink;
    let layout = &stage.layout;
    robots::draw_range(drawing, scene, stage);
    if let Some(step) = stage.step() {
        step.draw_ranges(drawing, ink, layout, stage.part_of_step);
    }
    evidence::draw_behind(drawing, scene, stage, evidence);
    if let Some((now, recording)) = stage.now.zip(state.playback.session.recording()) {
        visits::draw(drawing, ink, layout, recording, &now.moment, state.reveal());
    }
    ring::draw_track(drawing, ink, layout);
}

/// What the middle of the ring says while nothing is dragged.
fn caption_of(scene: &Scene, stage: &Stage, outdated: Option<&Sighting>) -> Vec<Line> {
    let checks = &stage.picture.checks;
    if let Some(step) = stage.step() {
        let mut lines = step.caption(scene.ink);
        if let Some(sighting) = outdated {
            lines.extend(sighting.caption(scene.ink, *step.last(), checks.model));
        }
        lines
    } else if scene.state.may(Permission::SeeVerdict) && marks::is_doomed_by_symmetry(checks) {
        vec![
            Line::plain("Joined robots are twins:", scene.ink.warning),
            Line::plain("they see the same", scene.ink.warning),
        ]
    } else if checks.model.goal == Goal::Gather {
        Vec::from_iter(marks::span_line(scene.ink, checks))
    } else {
        Vec::new()
    }
}

/// Returns the points that the caption has to keep clear of.
fn draw_ghosts(
    ui: &Ui,
    drawing: &mut Drawing,
    scene: &Scene,
    stage: &Stage,
    sighting: &Sighting,
) -> Vec<Pos2> {
    let layout = &stage.layout;
    let tokens = &stage.picture.tokens;
    if layout.robot_radius < DETAILED {
        return Vec::new();
    }

    for (node, tower) in sighting.ghosts() {
        let spot = Rect::from_center_size(
            Sighting::ghost_center(layout, tokens, node),
            Vec2::splat(layout.robot_radius * 2.0),
        );
        let text = format!(
            "Robot {} saw {} on node {node}",
            sighting.robot,
            occupants(tower, stage.picture.checks.model)
        );
        let ghost = ui.interact(spot, Id::unique(("ghost", node)), Sense::hover());
        widgets::name(&ghost, Role::Label, || text.clone());
        ghost.on_hover_text(format!("{text} at its Look. That has changed since, so its view is outdated."));
    }
    if let Some(owner) = tokens.showing(sighting.robot)
        && !stage.step().is_some_and(|step| step.is_by(sighting.robot))
    {
        owner.draw_number(drawing, scene.ink, layout);
    }
    sighting.draw_ghosts(drawing, scene.ink, layout, tokens)
}

fn draw_caption(
    ui: &Ui,
    drawing: &mut Drawing,
    scene: &Scene,
    stage: &Stage,
    mut taken: Vec<Pos2>,
    lines: &[Line],
) {
    let layout = &stage.layout;
    taken.extend(
        stage.picture.tokens.iter().filter(|token| token.level > 0).map(|token| token.center(layout)),
    );
    if let Some(area) = caption::draw(drawing, scene.ink, layout, &taken, lines) {
        let texts: Vec<&str> = lines.iter().map(|line| &*line.text).collect();
        let text = texts.join(". ");
        let response = widgets::with_terms(ui.interact(area, Id::unique("caption"), Sense::hover()), &text);
        widgets::name(&response, Role::Label, || text.clone());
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
