//! Two runs from one start: their rings side by side, over one timeline of rounds.

use egui::{Align, Align2, FontId, Label, Layout, Rect, RichText, Role, Sense, Ui, UiBuilder, pos2, vec2};
use engine::run::{Outcome, Recording};

use super::{Scene, timeline};
use crate::figures::drawing::Drawing;
use crate::figures::pairing::Pairing;
use crate::figures::ring_layout::{Distance, RingLayout};
use crate::figures::token::SINGLES;
use crate::figures::{ring, visits};
use crate::window::look::{self, paint, strong_font, widgets};
use crate::window::state::playback::Comparison;
use crate::window::state::{Now, Permission, Playing, Run, State, Switch};
use crate::wording::{abridged, costs, number, results};

/// Of the transport and the ruler together.
pub const TIMELINE_HEIGHT: f32 = 84.0;

fn recordings<'a>(state: &'a State, comparison: &'a Comparison) -> Option<[&'a Recording; 2]> {
    Some([state.playback.session.recording()?, &comparison.run.latest()?.recording])
}

pub fn rings(ui: &mut Ui, scene: &Scene, comparison: &Comparison) {
    let state = scene.state;
    let area = ui.available_rect_before_wrap();
    ui.allocate_rect(area, Sense::hover());
    let is_upright = area.height() > 1.3 * area.width() || state.view.is_on(Switch::Unrolled);
    let halves = if is_upright {
        area.split_top_bottom_at_fraction(0.5)
    } else {
        area.split_left_right_at_fraction(0.5)
    };
    let nows = [state.playback.now.as_ref(), comparison.now.as_ref()];
    let tokens = nows.iter().flatten().flat_map(|now| now.picture.tokens.iter());
    let stack = tokens.map(|token| token.level + 1).max().unwrap_or(0).clamp(SINGLES, 8) as f32;
    let sides = [
        (halves.0, state.scope().algorithm, state.playback.session.run.latest(), nows[0]),
        (halves.1, comparison.other.title().into_owned(), comparison.run.latest(), nows[1]),
    ];
    for (half, name, run, now) in sides {
        let ui = &mut ui.new_child(
            UiBuilder::new().max_rect(half.shrink2(vec2(8.0, 2.0))).layout(Layout::top_down(Align::Center)),
        );
        ui.spacing_mut().item_spacing.y = 1.0;
        ui.add(
            Label::new(RichText::new(abridged(&name, 60)).font(strong_font(15.0 * look::scale(ui))))
                .truncate(),
        );
        match run.zip(now) {
            Some((run, now)) => side(ui, scene, run, now, stack),
            None => widgets::waiting(ui, None),
        }
    }
}

fn side(ui: &mut Ui, scene: &Scene, run: &Run, now: &Now, stack: f32) {
    let state = scene.state;
    let recording = &run.recording;
    let totals = run.analysis.as_ref().filter(|_| state.may(Permission::SeeVerdict)).map(costs::of_run);
    ui.add(Label::new(RichText::new(totals.unwrap_or_default()).small().weak()).truncate());
    let rest = ui.available_rect_before_wrap();
    let (viewport, foot) = rest.split_top_bottom_at_y(rest.bottom() - 44.0 * look::scale(ui));
    let mut drawing = Drawing::default();
    draw_ring(&mut drawing, scene, recording, now, viewport, stack);
    paint(&ui.painter_at(viewport), &drawing);

    let time = now.moment.time();
    let sentence = match time.checked_sub(1).and_then(|last| recording.event(last)) {
        _ if time == recording.len() && recording.outcome().is_some_and(|end| end != Outcome::Limit) => {
            let outcome = results::outcome(recording);
            RichText::new(format!("{} {}", outcome.tone.mark(), outcome.heading))
                .color(scene.ink.tone(outcome.tone))
        }
        Some(event) => RichText::new(abridged(&results::event(&event, recording.setup()), 200)),
        None => RichText::new("The start."),
    };
    ui.new_child(UiBuilder::new().max_rect(foot).layout(Layout::top_down(Align::Center)))
        .add(Label::new(sentence).wrap());
}

fn draw_ring(
    drawing: &mut Drawing,
    scene: &Scene,
    recording: &Recording,
    now: &Now,
    viewport: Rect,
    stack: f32,
) {
    let state = scene.state;
    let ink = scene.ink;
    let tokens = &now.picture.tokens;
    let start = &state.playback.session.start.checks;
    let distance = if state.view.is_on(Switch::Presenting) { Distance::Far } else { Distance::Near };
    let layout = &if state.view.is_on(Switch::Unrolled) {
        RingLayout::unrolled(viewport, start.n, stack, ring::row(start, tokens), distance)
    } else {
        RingLayout::fit(viewport, start.n, stack, distance)
    };
    // A run that has ended shows its end, and no longer its last step.
    let step = now.step.as_ref().filter(|_| now.moment.time() < recording.len());
    step.iter().for_each(|step| step.draw_ranges(drawing, ink, layout, 1.0));
    visits::draw(drawing, ink, layout, recording, &now.moment, state.reveal());
    ring::draw_track(drawing, ink, layout);
    ring::draw_node_numbers(drawing, ink, layout);
    if let Some(step) = step {
        step.draw_behind_robots(drawing, ink, layout, tokens, 1.0);
        step.draw_glows(drawing, ink, layout, tokens, 1.0);
    }
    for token in ring::visible_tokens(layout, tokens) {
        token.draw(drawing, ink, layout, token.node as f64, token.level as f32);
        if state.view.is_on(Switch::RobotNumbers) && !step.is_some_and(|step| step.is_by(token.robot)) {
            token.draw_number(drawing, ink, layout);
        }
    }
    step.iter().for_each(|step| step.draw_over_robots(drawing, ink, layout, tokens, 1.0));
}

/// Returns whether two runs are compared.
pub fn timeline_if_any(ui: &mut Ui, scene: &mut Scene) -> bool {
    let Some(comparison) = &scene.state.playback.comparison else { return false };
    let paired = comparison.pairing().zip(recordings(scene.state, comparison));
    let difference = paired.and_then(|(pairing, recordings)| pairing.first_difference(recordings));
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing.x = 1.0;
        timeline::buttons(ui, scene);
        ui.spacing_mut().item_spacing.x = 8.0;
        ui.add_space(8.0);
        timeline::speed(ui, scene);
        scene.command_button(ui, "Stop comparing", || Playing::Compare(None));
        match (paired, difference) {
            (None, _) => widgets::busy(ui),
            (Some(_), None) => drop(ui.label("The two runs are the same.")),
            (Some((pairing, _)), Some(tick)) => {
                let label = format!("They first differ in round {}", number(pairing.round_at(tick)));
                scene.command_button(ui, &label, || Playing::Seek(tick)).on_hover_text("Go there");
            }
        }
    });
    if let Some((pairing, _)) = paired {
        ruler(ui, scene, pairing, comparison.tick, difference);
    }
    true
}

fn ruler(ui: &mut Ui, scene: &mut Scene, pairing: &Pairing, tick: usize, difference: Option<usize>) {
    let ink = scene.ink;
    let scale = look::scale(ui);
    let (row, response) = ui.allocate_exact_size(
        vec2(ui.available_width(), 36.0 * scale),
        Sense::click_and_drag() - Sense::FOCUSABLE,
    );
    widgets::name(&response, Role::Canvas, || {
        format!("Timeline of both runs, in round {}", pairing.round_at(tick))
    });
    let font = FontId::proportional(10.5 * scale);
    let area = row.with_min_x(row.left() + 48.0 * scale).with_max_x(row.right() - 8.0);
    let (bands, rail) = area.split_top_bottom_at_y(area.top() + 16.0 * scale);
    let ticks = pairing.ticks().max(1) as f32;
    let x = |tick: usize| area.left() + area.width() * tick as f32 / ticks;
    let painter = ui.painter_at(row.expand(2.0));
    painter.text(pos2(row.left(), bands.center().y), Align2::LEFT_CENTER, "Round", font.clone(), ink.weak);
    painter.rect_filled(bands, 2, ink.raised);
    for (round, ticks) in (1..).zip(pairing.rounds()) {
        let band = Rect::from_x_y_ranges(x(ticks.start)..=x(ticks.end), bands.y_range());
        if round % 2 == 0 && band.width() >= 2.0 {
            painter.rect_filled(band, 2, ink.hovered);
        }
        if band.width() >= font.size * (0.5 + 0.7 * (usize::ilog10(round) + 1) as f32) {
            painter.text(band.center(), Align2::CENTER_CENTER, round, font.clone(), ink.text);
        }
    }
    let y = rail.center().y;
    painter.hline(area.x_range(), y, (2.0 * scale, ink.faint));
    painter.hline(area.left()..=x(tick), y, (2.0 * scale, ink.accent));
    if let Some(difference) = difference {
        painter.vline(x(difference), row.y_range(), (2.0 * scale, ink.warning));
    }
    painter.circle_filled(pos2(x(tick), y), 5.0 * scale, ink.accent);
    let pressed = response
        .interact_pointer_pos()
        .map(|at| ((at.x - area.left()) / area.width() * ticks).round() as usize);
    scene.offer(pressed.filter(|&to| to.min(pairing.ticks()) != tick).map(Playing::Seek));
}
