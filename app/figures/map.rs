//! The starts of a sweep as a grid.

use std::ops::RangeInclusive;

use egui::{Pos2, Rect, Stroke, Vec2, vec2};
use engine::classes::{Class, Totals};
use engine::model::Goal;

use super::drawing::Drawing;
use super::ink::Ink;
use crate::sweeps::{Axes, Map};
use crate::wording::{Tone, results};

/// Starts beyond so many rows or columns count in the totals alone.
const MOST_LINES: usize = 31;
pub const PAPER_KEY: &str = "• the paper has an algorithm for these";

/// What each mark means.
pub fn key(goal: Goal) -> [String; 4] {
    [format!("✓ {}", results::verb(goal)), "✗ fails".into(), "± mixed".into(), "? undecided".into()]
}

/// Whether the cells that the paper's theorems cover are marked.
pub fn shows_the_paper(map: &Map) -> bool {
    map.plan.is_in_the_papers_model && map.axes == Axes::SpanAndOccupied
}

pub fn standing(totals: &Totals, goal: Goal) -> (Tone, &'static str, &'static str) {
    match (totals.gathers, totals.fails, totals.undecided) {
        (_, 0, 0) => (Tone::Good, "✓", results::verb(goal)),
        (0, 1.., _) => (Tone::Bad, "✗", "fails"),
        (_, 0, _) => (Tone::Neutral, "?", "undecided"),
        _ => (Tone::Doubtful, "±", "mixed"),
    }
}

pub struct Grid<'a> {
    map: &'a Map,
    rows: RangeInclusive<usize>,
    columns: RangeInclusive<usize>,
    cell: f32,
}

/// From the least of `values`, as far as there is room.
fn lines(values: impl Iterator<Item = usize> + Clone) -> RangeInclusive<usize> {
    let first = values.clone().min().unwrap_or(2);
    first..=values.max().unwrap_or(first).min(first + MOST_LINES - 1)
}

impl<'a> Grid<'a> {
    /// As wide as `room`, unless that makes the cells too small or too large.
    pub fn new(map: &'a Map, room: f32, smallest_cell: f32) -> Self {
        let spans = || lines([2, map.plan.bounds.max_size].into_iter());
        let (rows, columns) = match map.axes {
            Axes::SpanAndOccupied => (spans(), spans()),
            _ => (lines(map.cells.keys().map(|key| key.0)), lines(map.cells.keys().map(|key| key.1))),
        };
        let cell = (room / (columns.clone().count() as f32 + 1.9)).clamp(smallest_cell, 30.0);
        Self { map, rows, columns, cell }
    }

    pub fn size(&self) -> Vec2 {
        vec2(self.columns.clone().count() as f32 + 1.9, self.rows.clone().count() as f32 + 0.7) * self.cell
    }

    /// From the grid's corner. `None` if the grid has no room for it.
    pub fn rect(&self, (row, column): (usize, usize)) -> Option<Rect> {
        let center = Pos2::new(self.x(column), self.y(row));
        (self.rows.contains(&row) && self.columns.contains(&column))
            .then(|| Rect::from_center_size(center, Vec2::splat(self.cell - 3.0)))
    }

    fn x(&self, column: usize) -> f32 {
        (column as f32 - *self.columns.start() as f32 + 2.3) * self.cell
    }

    fn y(&self, row: usize) -> f32 {
        (row as f32 - *self.rows.start() as f32 + 1.2) * self.cell
    }

    pub fn draw(&self, drawing: &mut Drawing, ink: &Ink, corner: Pos2) {
        self.draw_axes(drawing, ink, corner);
        let plan = &self.map.plan;
        let class = plan.starts.class().filter(|_| self.map.axes == Axes::SpanAndOccupied);
        for row in self.rows.clone() {
            for column in self.columns.clone() {
                let Some(rect) = self.rect((row, column)).map(|rect| rect.translate(corner.to_vec2())) else {
                    continue;
                };
                let Some(cell) = self.map.cells.get(&(row, column)) else {
                    // Of a class it is known which cells are still to come.
                    let is_connected =
                        ((row.max(1) - 1).div_ceil(plan.scenario.phi) + 1..=row).contains(&column);
                    if is_connected && class.is_some_and(|class| class.contains(row, column)) {
                        drawing.rectangle(rect, 4.0, ink.raised, Stroke::NONE);
                    }
                    continue;
                };
                let (tone, mark, _) = standing(&cell.totals, plan.scenario.goal);
                drawing.rectangle(rect, 4.0, ink.panel.lerp_to_gamma(ink.tone(tone), 0.22), Stroke::NONE);
                drawing.text(rect.center(), mark, (self.cell * 0.65).min(14.0), ink.tone(tone));
                if shows_the_paper(self.map) && Class::EitherOdd.contains(row, column) {
                    let at = rect.right_top() + vec2(-0.15, 0.15) * self.cell;
                    drawing.circle(at, self.cell / 15.0, ink.text, Stroke::NONE);
                }
            }
        }
    }

    fn draw_axes(&self, drawing: &mut Drawing, ink: &Ink, corner: Pos2) {
        let [row_name, column_name] = self.map.axes.names();
        let mut label = |at: Vec2, name: &str, value: usize, first: usize| {
            let (text, shift) = if value == first {
                (format!("{name}={value}"), 13.0 - self.cell / 2.0)
            } else {
                (value.to_string(), 0.0)
            };
            drawing.text(
                corner + at - vec2(shift.max(0.0), 0.0),
                text,
                (self.cell * 0.6).min(11.0),
                ink.weak,
            );
        };
        for row in self.rows.clone() {
            label(vec2(self.cell, self.y(row)), row_name, row, *self.rows.start());
        }
        for column in self.columns.clone() {
            label(vec2(self.x(column), self.cell * 0.35), column_name, column, *self.columns.start());
        }
    }
}
