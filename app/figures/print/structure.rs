//! The figures that are of no one run: the state diagram and the map of starts.

use std::collections::BTreeSet;

use egui::{Align, Rect, Vec2, pos2, vec2};
use engine::Progress;
use engine::rules::Lints;

use super::sheet::{LEGIBLE, Mark, Sheet, UNITS_PER_CENTIMETER};
use crate::fault::Fault;
use crate::figures::diagram::{self, Chart, Flow, Form, Lit};
use crate::figures::drawing::Drawing;
use crate::figures::map::{self, Grid};
use crate::wording::results;
use crate::wording::results::DiagramOf;
use crate::wording::scope::ResultScope;

/// Of a diagram that does not fit, this many configurations are tried.
const MOST_TRIED: usize = 40;

/// Adds a picture of this `size`, made smaller if it is too wide.
fn inset(sheet: &mut Sheet, size: Vec2, draw: impl FnOnce(&mut Drawing)) {
    let mut drawing = Drawing { legible: LEGIBLE, ..Drawing::default() };
    let scale = (sheet.extent.span() / size.x).min(1.0);
    draw(&mut drawing);
    drawing.transform(
        scale,
        Rect::from_center_size(sheet.take(size.y * scale).center(), size * scale).min.to_vec2(),
    );
    sheet.drawing.shapes.append(&mut drawing.shapes);
}

/// Rules that are not near-sighted have no outline, and get the single steps of a border.
pub fn outline(sheet: &mut Sheet, progress: &Progress) {
    match sheet.material.outline(sheet.options, progress) {
        Ok(outline) => {
            let mut drawing = Drawing { legible: LEGIBLE, ..Drawing::default() };
            let size = outline.draw(&mut drawing, sheet.ink, sheet.extent.span());
            inset(sheet, size, |inset| *inset = drawing);
            sheet.scope = outline.scope;
        }
        Err(error) => {
            diagram(sheet, progress);
            sheet.explain(Mark::None, results::no_outline(&error));
        }
    }
}

pub fn diagram(sheet: &mut Sheet, progress: &Progress) {
    let recording = &sheet.material.recording;
    let options = sheet.options;
    let ink = sheet.ink;
    let setup = recording.setup();
    let of = options.figure.diagram_of();
    let none = BTreeSet::new();
    let diagram = diagram::explore(setup, of, options.detail, diagram::MOST_STATES, progress);
    let run = if of == DiagramOf::Border { Vec::new() } else { diagram::visits(&diagram, recording).0 };
    let room = vec2(sheet.extent.span(), sheet.room_left());
    let excess = |chart: &Chart| (chart.size / room).max_elem();
    let forms = match of {
        DiagramOf::Border => vec![Form::Border],
        DiagramOf::Start => vec![Form::of_ring(setup.ring().nodes(), options.unrolled), Form::Row],
    };
    // The first layout that fits, or else the one that comes nearest.
    let chart_of = |shown: &BTreeSet<usize>| {
        let lay_out = |form, flow| Chart::new(&diagram, setup.algorithm(), shown, form, flow);
        let mut best = lay_out(forms[0], Flow::Across);
        for (form, flow) in forms.iter().flat_map(|&form| [(form, Flow::Across), (form, Flow::Down)]).skip(1)
        {
            if excess(&best) > 1.0 {
                best = std::cmp::min_by(best, lay_out(form, flow), |a, b| excess(a).total_cmp(&excess(b)));
            }
        }
        best
    };
    // All that the window shows if that fits the page, and else as much as does.
    let mut chart = chart_of(&diagram::selection(&diagram, &run, &none));
    if excess(&chart) > 1.0 {
        let wanted = (excess(&chart) * sheet.extent.span() / UNITS_PER_CENTIMETER + 0.3).ceil();
        sheet.advice = Some(format!(
            "{wanted} cm would show {} configurations, and a .dot file has all",
            chart.boxes.len()
        ));
        // A way to each kind of end comes first.
        let ways = diagram::ways_to_ends(&diagram);
        let mut shown: BTreeSet<usize> = ways.iter().flatten().copied().chain([0]).collect();
        match (shown.len() <= MOST_TRIED).then(|| chart_of(&shown)) {
            Some(smallest) if excess(&smallest) <= 1.0 || ways.is_empty() => {
                chart = smallest;
                let mut tried = shown.clone();
                for index in diagram::by_importance(&diagram, &run) {
                    if tried.len() < MOST_TRIED
                        && diagram::follows(&diagram, &shown, index)
                        && tried.insert(index)
                    {
                        let more = shown.iter().copied().chain([index]).collect();
                        let larger = chart_of(&more);
                        if excess(&larger) <= 1.0 {
                            shown = more;
                            chart = larger;
                        }
                    }
                }
            }
            _ => {
                chart = Chart::of_ways(&diagram, setup.algorithm(), &ways, room);
                sheet.explain(
                    Mark::None,
                    if ways.len() > 1 {
                        "a shortest way to each kind of end"
                    } else {
                        "a shortest way to the end"
                    },
                );
            }
        }
    }
    if of == DiagramOf::Border {
        sheet.scope = ResultScope::of_start(&sheet.material.scenario, &sheet.material.scenario.checks())
            .rules_and_range();
    }
    inset(sheet, chart.size, |drawing| {
        chart.draw(drawing, ink, &diagram, &Lit { run: &run, goal: setup.model().goal, ..Lit::default() });
        for spot in chart.boxes.iter().filter(|spot| spot.folded > 0) {
            drawing.aligned_text(
                spot.rect.right_bottom() + vec2(1.0, -1.0),
                Align::Min,
                format!("+{}", spot.folded),
                LEGIBLE,
                ink.weak,
            );
        }
    });
    if run.len() > 1 {
        sheet.explain(Mark::Line(ink.accent), "the run");
    }
    if chart.boxes.iter().any(|spot| spot.folded > 0) {
        sheet.explain(Mark::None, "+2: two more ways on, not drawn");
    }
    let extent = results::diagram(
        &diagram,
        BTreeSet::from_iter(chart.boxes.iter().map(|spot| spot.index)).len(),
        of,
        setup.model(),
        Some(&Lints::of(setup.algorithm())),
    );
    sheet.explain(Mark::None, extent + chart.remark(&diagram));
}

pub fn map(sheet: &mut Sheet) -> Result<(), Fault> {
    let map = sheet
        .material
        .map
        .as_ref()
        .ok_or(Fault::new("no start has been swept yet; a map needs rules that claim some starts"))?;
    let ink = sheet.ink;
    let grid = Grid::new(map, sheet.extent.span(), 13.0);
    sheet.take(4.0);
    inset(sheet, grid.size(), |drawing| grid.draw(drawing, ink, pos2(0.0, 0.0)));
    map::key(map.plan.scenario.goal).into_iter().for_each(|entry| sheet.explain(Mark::None, entry));
    if map::shows_the_paper(map) {
        sheet.explain(Mark::None, map::PAPER_KEY);
    }
    sheet.explain(Mark::None, map.summary());
    sheet.scope = map.plan.to_string();
    Ok(())
}
