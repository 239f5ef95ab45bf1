//! The robots on the ring, with their glides and their marks.

use egui::{Color32, Pos2, Vec2};

use super::stage::Stage;
use crate::figures::drawing::Drawing;
use crate::figures::robot::DETAILED;
use crate::figures::token::Token;
use crate::figures::{glide, ring};
use crate::window::panels::Scene;
use crate::window::state::Switch;

/// Shades what the selected robot sees. It is gray, and so is not taken for a Look.
pub fn draw_range(drawing: &mut Drawing, scene: &Scene, stage: &Stage) {
    if let Some(token) = scene.state.playback.marked().and_then(|robot| stage.token_of(robot)) {
        let node = token.node as f64;
        let reach = scene.state.scenario().phi as f64 + 0.35;
        ring::draw_band(drawing, &stage.layout, node - reach, node + reach, scene.ink.wash(scene.ink.track));
    }
}

pub fn draw(drawing: &mut Drawing, scene: &Scene, stage: &Stage) {
    let state = scene.state;
    let ink = scene.ink;
    let layout = &stage.layout;
    let playback = &state.playback;
    let tokens = &stage.picture.tokens;
    let radius = layout.robot_radius;
    let glides = match stage.now {
        Some(now) if playback.playhead.glide_left > 0.0 && radius >= DETAILED => &now.glides[..],
        _ => &[],
    };
    let resting = glide::resting(tokens, glides);
    let visible: Vec<&Token> =
        ring::visible_tokens(layout, &resting).filter(|token| token.count > 0).collect();
    let is_users_turn = state.click_runs() || playback.session.is_open_ended();
    if let Some(step) = stage.step() {
        step.draw_behind_robots(drawing, ink, layout, tokens, stage.part_of_step);
    }
    if is_users_turn && !playback.playhead.is_playing {
        for token in &visible {
            token.looks.draw_halo(drawing, ink, token.center(layout), radius);
        }
    } else if let Some(step) = stage.step() {
        // Among halos, a glow would be taken for one.
        step.draw_glows(drawing, ink, layout, tokens, stage.part_of_step);
    }
    if playback.preview.is_none() {
        draw_selection(drawing, scene, stage, &resting);
    }
    for token in &visible {
        token.draw(drawing, ink, layout, token.node as f64, token.level as f32);
    }
    if state.view.is_on(Switch::RobotNumbers) || state.is_challenge() {
        for token in visible.iter().filter(|token| !stage.step().is_some_and(|step| step.is_by(token.robot)))
        {
            token.draw_number(drawing, ink, layout);
        }
    }
    for glide in glides {
        glide.draw(drawing, ink, layout, tokens, 1.0 - playback.playhead.glide_left);
    }
    if let Some(step) = stage.step() {
        step.draw_over_robots(drawing, ink, layout, tokens, stage.part_of_step);
    }
    for token in playback.hand.picked.iter().filter_map(|choice| stage.token_of(choice.robot())) {
        let at = token.center(layout) + Vec2::splat(0.85) * radius;
        let size = radius.max(12.0) * 0.6;
        drawing.circle(at, size, ink.accent, (0.8, ink.robot_outline));
        drawing.text(at, '✓', size * 1.45, ink.canvas);
    }
}

/// `resting` are the tokens without the robots that are gliding.
fn draw_selection(drawing: &mut Drawing, scene: &Scene, stage: &Stage, resting: &[Token]) {
    let playback = &scene.state.playback;
    let robots = playback.selection.robots().iter().copied().chain(playback.marked());
    let mut indices: Vec<usize> = robots.filter_map(|robot| stage.picture.tokens.index_of(robot)).collect();
    indices.sort_unstable();
    indices.dedup();
    let tokens: Vec<Token> =
        indices.into_iter().map(|index| resting[index]).filter(|token| token.count > 0).collect();
    for token in ring::visible_tokens(&stage.layout, &tokens) {
        outline(drawing, token.center(&stage.layout), stage.layout.robot_radius, scene.ink.text);
    }
}

pub fn outline(drawing: &mut Drawing, center: Pos2, robot_radius: f32, color: Color32) {
    drawing.circle(center, robot_radius * 1.32 + 1.5, Color32::TRANSPARENT, (2.0, color));
}
