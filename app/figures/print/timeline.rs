//! The figures with an axis of time: space-time, lanes and plots.

use egui::{Align, Rangef, Rect, Stroke, Vec2, pos2, vec2};
use engine::Progress;

use super::sheet::{Mark, Sheet};
use super::{Figure, panel_label};
use crate::fault::Fault;
use crate::figures::drawing::round_step;
use crate::figures::lanes::{self, Census, LANE, Layout, MANY_LANES, NARROWEST_EVENT};
use crate::figures::time::{self, Scale, Stages};
use crate::figures::{fonts, plots, space_time};
use crate::wording::{abridged, color_name, number};

const GUTTER: f32 = 62.0;
const LABEL: f32 = 10.0;
/// The legend names no more bookmarks.
const NAMED_BOOKMARKS: usize = 26;

/// Returns the axis, and the heights that it spans.
pub fn draw(sheet: &mut Sheet) -> Result<(Scale, Rangef), Fault> {
    let times = sheet.material.times(sheet.options)?;
    let extent = Rangef::new(sheet.extent.min + GUTTER, sheet.extent.max - 10.0);
    let scale = Scale { start: times.start as f64, events: times.len().max(1) as f64, extent };
    let top = sheet.bottom;
    heading(sheet, scale);
    match sheet.options.figure {
        Figure::Lanes => lanes(sheet, scale),
        Figure::Plots => charts(sheet, scale),
        _ => {
            let rows = sheet
                .material
                .scenario
                .checks()
                .span
                .map_or(sheet.material.scenario.ring.nodes(), |span| span.len);
            let area = backdrop(sheet, scale, (rows as f32 * 22.0).clamp(90.0, extent.span() * 0.55));
            space_time::draw(&mut sheet.drawing, sheet.ink, &sheet.material.recording, times, area, 600);
            explain_colors(sheet);
        }
    }
    let heights = Rangef::new(top, sheet.bottom);
    bookmarks(sheet, scale, top);
    ticks(sheet, scale);
    Ok((scale, heights))
}

fn name(sheet: &mut Sheet, scale: Scale, y: f32, name: &str) {
    sheet.drawing.aligned_text(pos2(scale.extent.min - 8.0, y), Align::Max, name, LABEL, sheet.ink.weak);
}

fn explain_colors(sheet: &mut Sheet) {
    for &color in sheet.material.recording.setup().algorithm().rules().colors() {
        sheet.explain(Mark::Line(sheet.ink.trace(color)), color_name(color));
    }
}

fn stages_of<'a>(sheet: &Sheet<'a>) -> Option<Stages<'a>> {
    let scenario = &sheet.material.scenario;
    Some(Stages::of(sheet.material.analysis()?, scenario.builtin(&scenario.checks()), scenario.goal))
        .filter(|stages| !stages.is_empty())
}

/// The row above the figure, which names the stages and the loop.
fn heading(sheet: &mut Sheet, scale: Scale) {
    let recording = &sheet.material.recording;
    let ink = sheet.ink;
    let stages = stages_of(sheet);
    if !sheet.material.scenario.bookmarks().is_empty() {
        sheet.take(13.0);
    }
    let row = sheet
        .take(if stages.is_some() || time::endless(recording).is_some() { 16.0 } else { 2.0 })
        .shrink2(vec2(0.0, 1.0));
    if let Some(stages) = stages {
        let scenario = &sheet.material.scenario;
        let name = Stages::name(scenario.builtin(&scenario.checks()), scenario.goal).to_lowercase();
        sheet.drawing.aligned_text(row.left_center(), Align::Min, name, LABEL, ink.weak);
        stages.draw(&mut sheet.drawing, ink, scale, row.y_range(), time::Labels::Shown);
    }
    if let Some(band) =
        time::endless(recording).map(|looped| scale.band(looped, row.y_range())).filter(Rect::is_positive)
    {
        let color = time::loop_color(ink, recording);
        sheet.drawing.rectangle(band, 3.0, ink.canvas.lerp_to_gamma(color, 0.35), Stroke::NONE);
        let label = ["↻ fair loop, for ever", "↻ loop", "↻"]
            .into_iter()
            .find(|label| fonts::width(label, LABEL) < band.width());
        label.into_iter().for_each(|label| sheet.drawing.text(band.center(), label, LABEL, ink.text));
        sheet.explain(Mark::Patch(color), "the loop");
    }
}

/// Takes room for a view of time, and shades the loop if there is one, and else the stages.
fn backdrop(sheet: &mut Sheet, scale: Scale, height: f32) -> Rect {
    let recording = &sheet.material.recording;
    let ink = sheet.ink;
    let heights = sheet.take(height).y_range();
    match (time::endless(recording), stages_of(sheet)) {
        (Some(looped), _) => time::draw_loop(
            &mut sheet.drawing,
            ink,
            scale.band(looped, heights),
            time::loop_color(ink, recording),
        ),
        (None, Some(stages)) => stages.draw(&mut sheet.drawing, ink, scale, heights, time::Labels::Hidden),
        (None, None) => {}
    }
    Rect::from_x_y_ranges(scale.extent, heights)
}

fn bookmarks(sheet: &mut Sheet, scale: Scale, top: f32) {
    let times = scale.range(usize::MAX);
    let mut free = f32::MIN;
    let all = sheet.material.scenario.bookmarks().iter().enumerate();
    for (shown, (index, bookmark)) in
        all.filter(|(_, bookmark)| (times.start..=times.end).contains(&bookmark.time)).enumerate()
    {
        let x = scale.position(bookmark.time);
        let label = panel_label(index);
        let half = fonts::width(&label, LABEL) / 2.0;
        sheet.drawing.line(vec![pos2(x, top + 11.0), pos2(x, top + 16.0)], (1.2, sheet.ink.warning));
        if x - half >= free {
            free = x + half + 1.0;
            sheet.drawing.text(pos2(x, top + 5.0), &label, LABEL, sheet.ink.warning);
            if shown < NAMED_BOOKMARKS && !bookmark.name.is_empty() {
                let name = bookmark.name.strip_prefix(&label).unwrap_or(&bookmark.name).trim();
                sheet.notes.push((label, abridged(name, 80).into()));
            }
        }
    }
}

fn ticks(sheet: &mut Sheet, scale: Scale) {
    let row = sheet.take(20.0);
    let times = scale.range(sheet.material.recording.len());
    let ink = sheet.ink;
    let step = round_step(f64::from((fonts::width(&number(times.end), LABEL) + 24.0) / scale.per_event()));
    sheet
        .drawing
        .line(vec![pos2(scale.extent.min, row.top()), pos2(scale.extent.max, row.top())], (1.0, ink.track));
    for time in (times.start.next_multiple_of(step)..=times.end).step_by(step) {
        let x = scale.position(time);
        let half = fonts::width(&number(time), LABEL) / 2.0;
        sheet.drawing.line(vec![pos2(x, row.top()), pos2(x, row.top() + 4.0)], (1.0, ink.track));
        sheet.drawing.text(pos2(x.min(row.right() - half), row.top() + 12.0), number(time), LABEL, ink.weak);
    }
    sheet.drawing.aligned_text(pos2(row.left(), row.top() + 12.0), Align::Min, "event", LABEL, ink.weak);
}

fn lanes(sheet: &mut Sheet, scale: Scale) {
    let recording = &sheet.material.recording;
    let ink = sheet.ink;
    let robots = sheet.material.scenario.ring.robots();
    let area = backdrop(sheet, scale, if robots > MANY_LANES { 200.0 } else { robots as f32 * LANE });
    let layout = Layout::of_all(scale, robots, area.y_range());
    let labelled = round_step(f64::from(14.0 / layout.height) * layout.robots_in_a_lane as f64);
    for robot in (0..robots).step_by(labelled) {
        let y = layout.middle(robot / layout.robots_in_a_lane);
        name(
            sheet,
            scale,
            y.max(area.top() + 5.0),
            &if robot == 0 { "robot 0".into() } else { number(robot) },
        );
        sheet.drawing.line(vec![pos2(area.left(), y), pos2(area.right(), y)], (1.0, ink.faint));
    }
    if robots > MANY_LANES || scale.per_event() < NARROWEST_EVENT {
        explain_colors(sheet);
        let census = Census::of(&layout, layout.lanes.clone(), recording);
        census.draw(&mut sheet.drawing, ink, &layout, &census.count(recording, &Progress::default()));
        return sheet.explain(Mark::None, "a mark stands for the events of a stretch of time");
    }
    lanes::draw_events(&mut sheet.drawing, ink, &layout, recording);
    let has_letters = lanes::has_letters(&sheet.drawing, scale);
    if !has_letters && ink.is_gray {
        for &color in recording.setup().algorithm().rules().colors() {
            sheet.explain(Mark::Light(color), color_name(color));
        }
    } else if !has_letters {
        explain_colors(sheet);
    }
    sheet.explain(
        Mark::None,
        if has_letters {
            "Look, Compute, Move, in the robot's color"
        } else {
            "short: Look, middle: Compute, tall: Move"
        },
    );
    sheet.explain(Mark::Line(ink.track), "in mid-cycle");
    if recording.events(scale.range(recording.len())).any(|event| event.outdated) {
        sheet.explain(Mark::Dashes(ink.outdated), "acts on an outdated view");
    }
}

fn charts(sheet: &mut Sheet, scale: Scale) {
    let (Some(analysis), ink) = (sheet.material.analysis(), sheet.ink) else { return };
    for (_, curves) in plots::charts(sheet.material.recording.setup()) {
        let mark = |curve: &plots::Quantity| if curve.is_dashed() { Mark::Dashes } else { Mark::Line }(curve.color(ink));
        sheet.take(4.0);
        sheet.key(&Vec::from_iter(curves.iter().map(|curve| (mark(curve), curve.name()))));
        let area = backdrop(sheet, scale, 72.0).shrink2(Vec2::new(0.0, 5.0));
        let highest = plots::highest(&curves, &analysis.samples);
        let y = |value: f64| area.bottom() - area.height() * value as f32 / highest as f32;
        for value in (0..=highest).step_by(round_step(highest as f64 * 16.0 / f64::from(area.height()))) {
            sheet.drawing.line(
                vec![pos2(area.left(), y(value as f64)), pos2(area.right(), y(value as f64))],
                (1.0, ink.faint),
            );
            name(sheet, scale, y(value as f64), &number(value));
        }
        for (curve, piece) in curves.iter().flat_map(|curve| {
            curve.steps(&analysis.samples, scale).into_iter().map(move |piece| (curve, piece))
        }) {
            let points = piece
                .iter()
                .map(|&[time, value]| pos2(scale.extent.clamp(scale.position(time as usize)), y(value)))
                .collect();
            if curve.is_dashed() {
                sheet.drawing.dashed(points, (1.6, curve.color(ink)))
            } else {
                sheet.drawing.line(points, (1.6, curve.color(ink)))
            }
        }
    }
}
