//! The rules as a table of pictures.

use std::collections::BTreeMap;

use egui::{Align, Pos2, Rect, pos2, vec2};
use engine::rules::Algorithm;

use super::sheet::{CAPTION, LEGIBLE, Mark, Sheet};
use crate::figures::drawing::Drawing;
use crate::figures::fonts;
use crate::figures::guard::{Cell, MOST_TERMS};
use crate::figures::guard_node::Node;
use crate::figures::ink::Ink;
use crate::wording::{abridged, rules};

const NARROWEST_COMMENT: f32 = 105.0;
const GAP: f32 = 2.0;

/// One term of a guard. Its column counts from the robot's own node, so that this stands in one place in each rule.
struct Term {
    cell: Cell,
    column: isize,
    width: f32,
}

fn terms(algorithm: &Algorithm, rule: usize, ink: &Ink, drawing: &Drawing) -> Vec<Term> {
    let parts = algorithm.guard(rule);
    let own = parts.iter().position(|part| part.positions.contains(&algorithm.phi())).unwrap_or(0);
    let mut terms = Vec::new();
    for (index, (part, pictures)) in
        parts.iter().zip(Node::of_guard(algorithm, rule)).enumerate().take(MOST_TERMS)
    {
        let outline = if index == own { ink.accent } else { ink.faint };
        let cell = Cell::new(&pictures, &part.signs, outline);
        terms.push(Term { width: cell.size(drawing).x, cell, column: index as isize - own as isize });
    }
    terms
}

/// The width of each column, which is that of its widest term.
fn columns(guards: &[Vec<Term>]) -> BTreeMap<isize, f32> {
    let mut widths = BTreeMap::<isize, f32>::new();
    for term in guards.iter().flatten() {
        let width = widths.entry(term.column).or_default();
        *width = width.max(term.width);
    }
    widths
}

/// It stands at `beside` if it fits there, and else on lines of its own.
fn claim(sheet: &mut Sheet, text: &str, beside: Pos2) {
    let color = sheet.ink.weak;
    sheet.copy_as(beside.y + 9.0, text);
    if beside.x + fonts::width(text, CAPTION) <= sheet.extent.max {
        return sheet.drawing.aligned_text(beside, Align::Min, text, CAPTION, color);
    }
    for line in fonts::wrap(&abridged(text, 400), CAPTION, sheet.extent.span()) {
        let at = sheet.take(14.0).left_center();
        sheet.drawing.aligned_text(at, Align::Min, line, CAPTION, color);
    }
}

pub fn draw(sheet: &mut Sheet) {
    let algorithm = sheet.material.recording.setup().algorithm();
    let ink = sheet.ink;
    let list = algorithm.rules().list();
    let action = |index: usize| rules::action(algorithm, index);
    let widest = |text: &dyn Fn(usize) -> String| {
        (0..list.len()).map(|index| fonts::width(&text(index), 12.0)).fold(0.0, f32::max) + 10.0
    };
    let label = |index: usize| abridged(list[index].label(), 12).into_owned();
    let (left, right) = (sheet.extent.min + widest(&label), sheet.extent.max - widest(&action) - 12.0);
    let guards = Vec::from_iter((0..list.len()).map(|index| terms(algorithm, index, ink, &sheet.drawing)));
    let columns = columns(&guards);
    let before = |column: isize| columns.range(..column).map(|(_, width)| width + GAP).sum::<f32>();
    let widest_guard = before(isize::MAX);
    // Guards that are too long for columns go on in the next line.
    let has_columns = left + widest_guard <= right;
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
    sheet.copy_as(heading.y - 2.0, &colors);
    if let Some(starts) = algorithm.rules().starts() {
        claim(
            sheet,
            &format!("starts: {starts}"),
            heading + vec2(fonts::width(&colors, CAPTION) + 16.0, 0.0),
        );
    }
    for (index, rule) in list.iter().enumerate() {
        let divider = sheet.take(2.0);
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
        for &Term { ref cell, column, mut width } in &guards[index] {
            if has_columns {
                x = left + before(column);
                width = columns[&column];
            } else if x > left && x + width > right {
                row = sheet.take(40.0);
                x = left;
            }
            cell.draw(&mut sheet.drawing, ink, Rect::from_min_size(pos2(x, row.top()), vec2(width, 38.0)));
            x += width + GAP;
        }
        let proviso = rules::proviso(algorithm, index).map(|sentence| sentence + " ").unwrap_or_default();
        sheet.drawing.aligned_text(
            pos2(right + 6.0, row.center().y),
            Align::Min,
            format!(":: {}", action(index)),
            12.0,
            ink.text,
        );
        let comment = proviso
            + &abridged(if sheet.options.legend { rules::comment(algorithm, index) } else { "" }, 400);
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
    let pictures =
        Vec::from_iter((0..list.len()).flat_map(|index| Node::of_guard(algorithm, index)).flatten());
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
