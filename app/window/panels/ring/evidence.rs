//! What the checks rest on, drawn on the ring.

use engine::checks::Stretch;
use engine::model::Color;

use super::Stage;
use crate::figures::drawing::Drawing;
use crate::figures::ring;
use crate::figures::token::Token;
use crate::window::state::Permission;

use crate::figures::marks::{self, Likeness, MOST_MARKS};
use crate::window::panels::Scene;

use crate::wording::checks::Check;

/// The row of the checks that the user is pointing at.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Evidence {
    Start(Check),
    Now(Check),
}

pub fn draw_behind(drawing: &mut Drawing, scene: &Scene, stage: &Stage, evidence: Option<Evidence>) {
    let ink = scene.ink;
    let layout = &stage.layout;
    let checks = &stage.picture.checks;
    let wash = ink.wash(ink.warning);
    let band = |drawing: &mut Drawing, stretch: Stretch| {
        ring::draw_band(
            drawing,
            layout,
            stretch.first as f64 - 0.4,
            (stretch.first + stretch.len) as f64 - 0.6,
            wash,
        );
    };
    let halo = |drawing: &mut Drawing, token: &Token| {
        drawing.circle(token.center(layout), layout.robot_radius * 1.6 + 2.0, wash, (1.5, ink.warning))
    };
    let occupied = || ring::visible_tokens(layout, &stage.picture.tokens).filter(|token| token.level == 0);
    let Some(Evidence::Start(check) | Evidence::Now(check)) = evidence else {
        let fatal = marks::fatal_symmetry(
            scene.state.playback.demonstration.or(scene.state.scenario().active_scheduler()),
            &scene.state.playback.start().checks,
            checks,
        );
        if scene.state.may(Permission::SeeVerdict)
            && let Some(mark) = fatal
        {
            mark.draw(drawing, ink, layout, &stage.picture.tokens);
        }
        return;
    };
    match check {
        Check::Mirror => checks
            .symmetry
            .axis
            .into_iter()
            .for_each(|axis| Likeness::Mirrored(axis).draw(drawing, ink, layout, &stage.picture.tokens)),
        Check::Rotation => checks
            .symmetry
            .period
            .into_iter()
            .for_each(|period| Likeness::Turned(period).draw(drawing, ink, layout, &stage.picture.tokens)),
        Check::Connected => {
            checks.groups.iter().take(MOST_MARKS * 10).for_each(|&group| band(drawing, group))
        }
        Check::SpanParity | Check::Algorithm => checks.span.into_iter().for_each(|span| band(drawing, span)),
        Check::Borders if checks.span.is_some() || checks.groups.len() > 1 => {
            let borders: std::collections::HashSet<usize> =
                checks.groups.iter().flat_map(|group| [group.first, group.last(checks.n)]).collect();
            stage
                .picture
                .tokens
                .iter()
                .filter(|token| token.level == 0 && borders.contains(&token.node))
                .take(MOST_MARKS)
                .for_each(|token| halo(drawing, token));
        }
        Check::Borders => band(drawing, Stretch { first: 0, len: checks.n + 1 }),
        Check::OccupiedParity => occupied().for_each(|token| halo(drawing, token)),
        Check::Colors => {
            let tokens = ring::visible_tokens(layout, &stage.picture.tokens);
            tokens
                .filter(|token| checks.all_white() || token.looks.color != Color::WHITE)
                .for_each(|token| halo(drawing, token));
        }
    }
}
