//! The figures that are of no one run: the state diagram, the map of starts and the rule table.

use std::collections::BTreeSet;

use egui::{Align, Rect, Vec2, pos2, vec2};
use engine::Progress;
use engine::rules::Lints;

use super::sheet::{CAPTION, LEGIBLE, Mark, Sheet, UNITS_PER_CENTIMETER};
use crate::fault::Fault;
use crate::figures::diagram::{self, Chart, Flow, Form, Lit};
use crate::figures::drawing::Drawing;
use crate::figures::fonts;
use crate::figures::guard::{Cell, MOST_TERMS};
use crate::figures::guard_node::Node;
use crate::figures::map::{self, Grid};
use crate::wording::results::DiagramOf;
use crate::wording::scope::Scope;
use crate::wording::{abridged, results, rules};

/// Of a diagram that does not fit, this many configurations are tried.
const MOST_TRIED: usize = 40;
const NARROWEST_COMMENT: f32 = 115.0;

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
        sheet.scope = Scope::of_rules(&sheet.material.scenario);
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
    let map = sheet.material.map.as_ref().ok_or(Fault::new("no start has been swept yet"))?;
    let ink = sheet.ink;
    let grid = Grid::new(map, sheet.extent.span(), 13.0);
    sheet.take(4.0);
    inset(sheet, grid.size(), |drawing| grid.draw(drawing, ink, pos2(0.0, 0.0)));
    map::KEY.split("   ").for_each(|entry| sheet.explain(Mark::None, entry));
    if map.plan.is_in_the_papers_model {
        sheet.explain(Mark::None, map::PAPER_KEY);
    }
    sheet.explain(Mark::None, map.summary());
    sheet.scope = map.plan.to_string();
    Ok(())
}

pub fn rules(sheet: &mut Sheet) {
    let algorithm = sheet.material.recording.setup().algorithm();
    let ink = sheet.ink;
    let list = algorithm.rules().list();
    let action = |index: usize| rules::action(algorithm, index);
    let widest = |text: &dyn Fn(usize) -> String| {
        (0..list.len()).map(|index| fonts::width(&text(index), 12.0)).fold(0.0, f32::max) + 10.0
    };
    let label = |index: usize| abridged(list[index].label(), 12).into_owned();
    let (left, right) = (sheet.extent.min + widest(&label), sheet.extent.max - widest(&action) - 12.0);
    let cells = |index: usize| {
        let parts = algorithm.guard(index).into_iter().zip(Node::of_guard(algorithm, index)).take(MOST_TERMS);
        Vec::from_iter(parts.map(|(part, picture)| {
            let outline = if part.positions.contains(&algorithm.phi()) { ink.accent } else { ink.faint };
            Cell::new(&vec![picture; part.positions.len()], &part.signs, outline)
        }))
    };
    let guard_width =
        |index: usize| cells(index).iter().map(|cell| cell.size(&sheet.drawing).x + 2.0).sum::<f32>();
    let widest_guard = (0..list.len()).map(guard_width).fold(0.0, f32::max);
    // Where there is room, the actions follow the guards closely and the comments stand beside them.
    let beside = right - left - widest_guard - 4.0;
    let has_comments_beside = sheet.options.legend && beside >= NARROWEST_COMMENT;
    let right = if has_comments_beside { left + widest_guard } else { right };
    let colors: Vec<String> = algorithm.rules().colors().iter().map(ToString::to_string).collect();
    let title = sheet.options.title(&sheet.material.scenario);
    if !title.trim().is_empty() {
        sheet.copy_as(10.0, &format!("# {}", abridged(title, 200)));
    }
    let colors = format!("colors: {}", colors.join(" "));
    let heading = sheet.take(16.0).left_center();
    sheet.drawing.aligned_text(heading, Align::Min, &colors, CAPTION, ink.weak);
    sheet.copy_as(heading.y, &colors);
    for (index, rule) in list.iter().enumerate() {
        let divider = sheet.take(3.0);
        sheet.drawing.line(vec![divider.left_center(), divider.right_center()], (0.7, ink.faint));
        let mut row = sheet.take(38.0);
        sheet.drawing.aligned_text(row.left_center(), Align::Min, label(index), 12.0, ink.text);
        if !rule.sentence().is_empty() {
            sheet.copy_as(row.top() + 10.0, &format!("# {}", abridged(rule.sentence(), 200)));
        }
        if let Some(value) = algorithm.rules().value(index) {
            sheet.copy_as(row.bottom() - 10.0, &value.to_string());
        }
        let mut x = left;
        for cell in cells(index) {
            let size = cell.size(&sheet.drawing);
            if x > left && x + size.x > right {
                row = sheet.take(40.0);
                x = left;
            }
            cell.draw(&mut sheet.drawing, ink, Rect::from_min_size(pos2(x, row.top()), size));
            x += size.x + 2.0;
        }
        let range = rule.range().map(|phi| format!("Only when φ = {phi}. ")).unwrap_or_default();
        sheet.drawing.aligned_text(
            pos2(right + 6.0, row.center().y),
            Align::Min,
            format!(":: {}", action(index)),
            12.0,
            ink.text,
        );
        let comment =
            range + &abridged(if sheet.options.legend { rules::comment(algorithm, index) } else { "" }, 400);
        if has_comments_beside {
            let lines = fonts::wrap(&comment, LEGIBLE, beside);
            let height = lines.len() as f32 * 11.5;
            sheet.take((height - row.height()).max(0.0));
            let top = row.top().max(row.center().y - height / 2.0);
            for (place, line) in lines.into_iter().enumerate() {
                let at = pos2(sheet.extent.max - beside, top + (place as f32 + 0.5) * 11.5);
                sheet.drawing.aligned_text(at, Align::Min, line, LEGIBLE, ink.weak);
            }
            continue;
        }
        for line in fonts::wrap(&comment, CAPTION - 1.0, sheet.extent.max - left) {
            let y = sheet.take(13.0).center().y;
            sheet.drawing.aligned_text(pos2(left, y), Align::Min, line, CAPTION - 1.0, ink.weak);
        }
    }
    sheet.take(4.0);
    sheet.explain(Mark::Patch(ink.accent), "the robot's own node");
    let pictures = Vec::from_iter((0..list.len()).flat_map(|index| Node::of_guard(algorithm, index)));
    for (example, _, meaning) in Node::key(algorithm.rules().colors()[0]) {
        if pictures.iter().any(|picture| picture.needs(&example)) {
            sheet.explain(Mark::Node(example), meaning);
        }
    }
    if pictures.iter().any(|picture| matches!(picture, Node::Either(_))) {
        sheet.explain(Mark::None, "/ or");
    }
    sheet.explain(Mark::None, "after :: come the new color and the move");
}
