//! The starts of a sweep as a grid of M against O.

use egui::{Pos2, Rect, Stroke, Vec2, vec2};
use engine::classes::{Class, Totals};

use super::drawing::Drawing;
use super::ink::Ink;
use crate::sweeps::Map;
use crate::wording::Tone;

/// Longer spans count in the totals alone.
pub const LARGEST_SPAN: usize = 32;
pub const KEY: &str = "✓ gathers   ✗ fails   ± mixed   ? undecided";
pub const PAPER_KEY: &str = "• the paper has an algorithm for these";

pub fn standing(totals: &Totals) -> (Tone, &'static str, &'static str) {
    match (totals.gathers, totals.fails, totals.undecided) {
        (_, 0, 0) => (Tone::Good, "✓", "gathers"),
        (0, 1.., _) => (Tone::Bad, "✗", "fails"),
        (_, 0, _) => (Tone::Neutral, "?", "undecided"),
        _ => (Tone::Doubtful, "±", "mixed"),
    }
}

pub struct Grid<'a> {
    map: &'a Map,
    largest: usize,
    cell: f32,
}

impl<'a> Grid<'a> {
    /// As wide as `room`, unless that makes the cells too small or too large.
    pub fn new(map: &'a Map, room: f32, smallest_cell: f32) -> Self {
        let largest = map.plan.max_span.min(LARGEST_SPAN);
        Self { map, largest, cell: (room / (largest as f32 + 0.9)).clamp(smallest_cell, 30.0) }
    }

    pub fn size(&self) -> Vec2 {
        vec2(self.largest as f32 + 0.9, self.largest as f32 - 0.3) * self.cell
    }

    /// From the grid's corner.
    pub fn rect(&self, m: usize, o: usize) -> Rect {
        Rect::from_center_size(
            Pos2::new(o as f32 + 0.3, m as f32 - 0.8) * self.cell,
            Vec2::splat(self.cell - 3.0),
        )
    }

    pub fn draw(&self, drawing: &mut Drawing, ink: &Ink, corner: Pos2) {
        let plan = &self.map.plan;
        let rect = |m, o| self.rect(m, o).translate(corner.to_vec2());
        for value in 2..=self.largest {
            for (at, name) in [
                (rect(value, 1).center() - vec2(self.cell * 0.3, 0.0), "M"),
                (rect(1, value).center() + vec2(0.0, self.cell * 0.15), "O"),
            ] {
                let (label, shift) = if value == 2 {
                    (format!("{name}=2"), 13.0 - self.cell / 2.0)
                } else {
                    (value.to_string(), 0.0)
                };
                drawing.text(at - vec2(shift.max(0.0), 0.0), label, (self.cell * 0.6).min(11.0), ink.weak);
            }
        }
        let cells = (2..=self.largest)
            .flat_map(|m| ((m - 1).div_ceil(plan.scenario.phi) + 1..=m).map(move |o| (m, o)));
        for (m, o) in cells.filter(|&(m, o)| plan.class.contains(m, o)) {
            let Some((tone, mark, _)) = self.map.cells.get(&(m, o)).map(|cell| standing(&cell.totals)) else {
                drawing.rectangle(rect(m, o), 4.0, ink.raised, Stroke::NONE);
                continue;
            };
            drawing.rectangle(rect(m, o), 4.0, ink.panel.lerp_to_gamma(ink.tone(tone), 0.22), Stroke::NONE);
            drawing.text(rect(m, o).center(), mark, (self.cell * 0.65).min(14.0), ink.tone(tone));
            if plan.is_in_the_papers_model && Class::EitherOdd.contains(m, o) {
                drawing.circle(
                    rect(m, o).right_top() + vec2(-0.15, 0.15) * self.cell,
                    self.cell / 15.0,
                    ink.text,
                    Stroke::NONE,
                );
            }
        }
    }
}
