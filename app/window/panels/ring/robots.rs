//! The robots on the ring, with their glides and their marks.

use crate::window::state::Switch;
use egui::{Color32, Pos2, Vec2};

use super::Stage;
use crate::figures::drawing::Drawing;
use crate::figures::glide;
use crate::figures::ring;
use crate::figures::robot::{DETAILED, badge};
use crate::figures::token::Token;
use crate::window::panels::Scene;

/// Shades what the selected robot sees.
pub fn draw_range(drawing: &mut Drawing, scene: &Scene, stage: &Stage) {
    if let Some(token) = scene.state.playback.marked().and_then(|robot| stage.token_of(robot)) {
        let (node, reach) = (token.node as f64, scene.state.scenario().phi as f64 + 0.35);
        ring::draw_band(drawing, &stage.layout, node - reach, node + reach, scene.ink.wash(scene.ink.accent));
    }
}

pub fn draw(drawing: &mut Drawing, scene: &Scene, stage: &Stage) {
    let (state, ink, layout) = (scene.state, scene.ink, &stage.layout);
    let (left, radius) = (state.playback.playhead.glide_left, layout.robot_radius);
    let glides = stage.now.filter(|_| left > 0.0 && radius >= DETAILED).map_or(&[][..], |now| &now.glides);
    let resting = glide::resting(&stage.picture.tokens, glides);
    let visible: Vec<&Token> =
        ring::visible_tokens(layout, &resting).filter(|token| token.count > 0).collect();
    let is_users_turn = state.click_runs() || state.playback.session.is_open_ended();
    if is_users_turn && !state.playback.playhead.is_playing {
        for token in &visible {
            token.looks.draw_halo(drawing, ink, token.center(layout), radius);
        }
    }
    let spot = |robot: usize| {
        stage
            .token_of(robot)
            .filter(|token| glides.iter().all(|glide| stage.picture.tokens[glide.to].robot != token.robot))
            .map(|token| token.center(layout))
    };
    if state.playback.preview.is_none() {
        let marked = state.playback.selection.robots().iter().copied().chain(state.playback.marked());
        let mut indices: Vec<usize> =
            marked.filter_map(|robot| stage.picture.tokens.index_of(robot)).collect();
        indices.sort_unstable();
        indices.dedup();
        let tokens: Vec<Token> =
            indices.into_iter().map(|index| resting[index]).filter(|token| token.count > 0).collect();
        for token in ring::visible_tokens(layout, &tokens) {
            outline(drawing, token.center(layout), radius, ink.text);
        }
    }
    for token in visible {
        token.draw(drawing, ink, layout, token.node as f64, token.level as f32);
        if state.view.is_on(Switch::RobotNumbers) || state.is_challenge() {
            token.draw_number(drawing, ink, layout);
        }
    }
    ring::draw_close_ups(drawing, ink, layout, &stage.picture.tokens, stage.picture.checks.span);
    glides.iter().for_each(|glide| glide.draw(drawing, ink, layout, &stage.picture.tokens, 1.0 - left));
    for center in state.playback.hand.picked.iter().filter_map(|choice| spot(choice.robot())) {
        badge(
            drawing,
            ink,
            center + Vec2::splat(0.85) * radius,
            radius.max(12.0) * 1.3,
            (ink.accent, ink.canvas),
            '✓',
        );
    }
}

pub fn outline(drawing: &mut Drawing, center: Pos2, robot_radius: f32, color: Color32) {
    drawing.circle(center, robot_radius * 1.3 + 1.5, Color32::TRANSPARENT, (2.0, color));
}
