//! The worst costs over a set of starts.

use egui::{Align, Pos2, Rect, lerp, pos2, vec2};

use super::sheet::{CAPTION, Mark, Sheet};
use crate::fault::Fault;
use crate::figures::costs;
use crate::figures::drawing::round_step;
use crate::scenario::Keyword;
use crate::wording::number;

const LEFT_MARGIN: f32 = 36.0;
const POINT: f32 = 3.0;

pub fn draw(sheet: &mut Sheet) -> Result<(), Fault> {
    let plot = sheet.material.cost_plot()?;
    let ink = sheet.ink;
    let cost = sheet.options.cost;
    let axis = sheet.options.against.for_set(&plot.plan.starts);
    let curves = Vec::from_iter(plot.curves.iter().map(|curve| curve.points(cost, axis)));
    let sizes = || curves.iter().flatten().map(|(size, _)| *size);
    let (first, last) = (sizes().min().unwrap_or(0), sizes().max().unwrap_or(1));
    let highest = curves.iter().flatten().map(|(_, point)| point.case.value).max().unwrap_or(0).max(1);

    let heading = sheet.take(18.0).left_center();
    sheet.drawing.aligned_text(heading, Align::Min, costs::cost_label(cost), CAPTION, ink.text);
    let area = sheet.take((sheet.extent.span() * 0.55).min(420.0));
    let frame = Rect::from_min_max(area.min + vec2(LEFT_MARGIN, 8.0), area.max - vec2(4.0, 0.0));
    let step = round_step(highest as f64 * 30.0 / f64::from(frame.height()));
    let top = highest.next_multiple_of(step);
    let place = |size: usize, value: usize| {
        let across = (size as f32 - first as f32 + 0.5) / (last - first + 1) as f32;
        pos2(lerp(frame.x_range(), across), frame.bottom() - frame.height() * value as f32 / top as f32)
    };
    for value in (0..=top).step_by(step) {
        let y = place(first, value).y;
        let color = if value == 0 { ink.track } else { ink.faint };
        sheet.drawing.line(vec![pos2(frame.left(), y), pos2(frame.right(), y)], (0.7, color));
        sheet.drawing.aligned_text(pos2(frame.left() - 4.0, y), Align::Max, number(value), CAPTION, ink.weak);
    }
    let numbers = sheet.take(18.0).center().y;
    let step = round_step(f64::from((last - first + 1) as f32 * 24.0 / frame.width()));
    for size in (first.next_multiple_of(step)..=last).step_by(step) {
        sheet.drawing.text(pos2(place(size, 0).x, numbers), size, CAPTION, ink.weak);
    }
    let under = pos2(frame.center().x, sheet.take(14.0).center().y);
    sheet.drawing.text(under, axis.label(), CAPTION, ink.text);

    for (index, (curve, points)) in plot.curves.iter().zip(&curves).enumerate() {
        let color = costs::curve_color(ink, index);
        let line: Vec<Pos2> = points.iter().map(|(size, point)| place(*size, point.case.value)).collect();
        // Dashes tell curves apart in gray, and where two coincide.
        let is_dashed = index % 2 == 1;
        match line.len() {
            0 => continue,
            1 => {}
            _ if is_dashed => sheet.drawing.dashed(line.clone(), (1.6, color)),
            _ => sheet.drawing.line(line.clone(), (1.6, color)),
        }
        for (&at, (_, point)) in line.iter().zip(points) {
            sheet.drawing.circle(at, POINT, if point.is_exact { color } else { ink.canvas }, (1.3, color));
        }
        sheet.explain(
            if is_dashed { Mark::Dashes(color) } else { Mark::Line(color) },
            costs::curve_name(curve),
        );
    }
    for note in costs::notes(plot, cost, axis) {
        sheet.explain(Mark::None, note);
    }
    sheet.scope = costs::scope(plot);
    Ok(())
}
