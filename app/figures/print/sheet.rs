//! A page that is filled from the top: a title, pictures and a legend.

use egui::{Align, Color32, Rangef, Rect, Vec2, pos2, vec2};
use serde::{Deserialize, Serialize};

use super::{Material, Options};
use crate::figures::drawing::{Drawing, Shape};
use crate::figures::fonts;
use crate::figures::guard_node::Node;
use crate::figures::ink::Ink;
use crate::figures::robot::{Looks, Stage};
use crate::wording::abridged;
use crate::wording::scope::ResultScope;
use engine::model::Color;

pub const UNITS_PER_CENTIMETER: f32 = 96.0 / 2.54;
/// 7 pt, which is the least that publishers take.
pub const LEGIBLE: f32 = 9.4;
pub const CAPTION: f32 = 11.0;
/// A figure that is longer than this many of its widths would not fit on a page.
const PAGE_SHAPE: f32 = 1.5;
/// A legend is seldom taller.
const LEGEND_HEIGHT: f32 = 80.0;
const TITLE: f32 = 13.5;
const LEGEND: f32 = 10.5;
const MARGIN: f32 = 4.0;

#[derive(Clone, Serialize, Deserialize)]
pub struct Page {
    pub size: Vec2,
    pub ground: Color32,
    pub title: String,
    pub drawing: Drawing,
    /// Unseen text that a reader of the PDF copies in place of that of the drawing.
    pub copied_text: Option<Drawing>,
    /// What would make it better.
    advice: Option<String>,
}
impl Page {
    pub fn centimeters(&self) -> Vec2 {
        self.size / UNITS_PER_CENTIMETER
    }

    /// Its size, with advice if some text is too small for print or something is left out.
    pub fn measure(&self) -> String {
        let Vec2 { x, y } = self.centimeters();
        let small = (self.smallest_text() < LEGIBLE).then(|| {
            format!(
                "its smallest text is {:.1} pt, and {:.0} cm would make that 7 pt",
                self.smallest_text() * 0.75,
                (x * LEGIBLE / self.smallest_text()).ceil()
            )
        });
        [format!("{x:.1} × {y:.1} cm")]
            .into_iter()
            .chain(small)
            .chain(self.advice.clone())
            .collect::<Vec<_>>()
            .join("; ")
    }

    pub fn characters(&self) -> impl Iterator<Item = char> {
        self.drawing.shapes.iter().flat_map(|shape| match shape {
            Shape::Text { text, .. } => text.chars(),
            _ => "".chars(),
        })
    }

    fn smallest_text(&self) -> f32 {
        let sizes = self
            .drawing
            .shapes
            .iter()
            .filter_map(|shape| if let Shape::Text { size, .. } = shape { Some(*size) } else { None });
        sizes.fold(LEGIBLE, f32::min)
    }
}

/// What an entry of a legend shows.
#[derive(Clone, PartialEq)]
pub enum Mark {
    Robot(Looks),
    Node(Node),
    /// The mark of an event in a lane.
    Light(Color),
    Line(Color32),
    Dashes(Color32),
    Patch(Color32),
    /// The text explains itself.
    None,
}

#[derive(Clone)]
pub struct Sheet<'a> {
    pub material: &'a Material,
    pub options: &'a Options,
    pub ink: &'static Ink,
    pub drawing: Drawing,
    /// What may be drawn on, from left to right.
    pub extent: Rangef,
    pub bottom: f32,
    /// What the figure speaks of. It ends the legend.
    pub scope: String,
    pub advice: Option<String>,
    pub copied_text: Option<Drawing>,
    entries: Vec<(Mark, String)>,
    /// Labels and what they stand for. They are listed apart from the key.
    pub notes: Vec<(String, String)>,
}

impl<'a> Sheet<'a> {
    pub fn new(material: &'a Material, options: &'a Options) -> Self {
        let scenario = &material.scenario;
        let extent = Rangef::new(MARGIN, options.centimeters * UNITS_PER_CENTIMETER - MARGIN);
        let drawing = Drawing { legible: LEGIBLE, ..Drawing::default() };
        let scope =
            ResultScope::of_start(scenario, &scenario.checks()).to_string().replace(" · this start", "");
        let mut sheet = Self {
            material,
            options,
            ink: options.theme.ink(),
            drawing,
            extent,
            bottom: MARGIN,
            scope,
            advice: None,
            copied_text: None,
            entries: Vec::new(),
            notes: Vec::new(),
        };
        if !options.title(scenario).trim().is_empty() {
            sheet.bottom =
                sheet.paragraph(options.title(scenario), extent, MARGIN, TITLE, sheet.ink.text) + 4.0;
        }
        sheet
    }

    /// How much more can be added before the figure, with its legend, is too long for a page.
    pub fn room_left(&self) -> f32 {
        let legend = if self.options.legend { LEGEND_HEIGHT } else { 0.0 };
        (self.options.centimeters * UNITS_PER_CENTIMETER * PAGE_SHAPE - self.bottom - legend).max(100.0)
    }

    /// The next stretch of the page.
    pub fn take(&mut self, height: f32) -> Rect {
        self.bottom += height;
        Rect::from_x_y_ranges(self.extent, self.bottom - height..=self.bottom)
    }

    /// Centers `text` in lines from `top` on, and returns where they end.
    pub fn paragraph(&mut self, text: &str, extent: Rangef, top: f32, size: f32, color: Color32) -> f32 {
        fonts::wrap(&abridged(text, 1000), size, extent.span()).into_iter().fold(top, |top, line| {
            self.drawing.text(pos2(extent.center(), top + size * 0.65), line, size, color);
            top + size * 1.3
        })
    }

    /// Adds a line at the height `y` to what is copied from a PDF. It shrinks to fit the width.
    pub fn copy_as(&mut self, y: f32, text: &str) {
        let size = CAPTION.min(self.extent.span() / fonts::width(text, 1.0));
        self.copied_text.get_or_insert_default().aligned_text(
            pos2(self.extent.min, y),
            Align::Min,
            text,
            size,
            self.ink.text,
        );
    }

    /// Adds an entry to the legend, unless it is there.
    pub fn explain(&mut self, mark: Mark, meaning: impl Into<String>) {
        let meaning = meaning.into();
        if self.entries.iter().all(|entry| entry.1 != meaning) {
            self.entries.push((mark, meaning));
        }
    }

    /// Sets marks with their meanings in centered rows.
    pub fn key(&mut self, entries: &[(Mark, String)]) {
        let room = |mark: &Mark| match mark {
            Mark::Node(node) => node.width() + 2.0,
            Mark::Light(_) => 14.0,
            Mark::Robot(looks) if looks.heading.is_some() => 36.0,
            Mark::Robot(looks) if looks.stage != Stage::Idle => 33.0,
            Mark::Robot(_) => 29.0,
            Mark::None => 0.0,
            _ => 22.0,
        };
        let has_script = |text: &str| text.contains("#O_W");
        let size = |text: &str| if has_script(text) { self.drawing.notation_size(LEGEND) } else { LEGEND };
        type Placed = (f32, Mark, String);
        let mut rows: Vec<(f32, Vec<Placed>)> = Vec::new();
        for (mark, meaning) in entries {
            for (index, line) in
                fonts::wrap(meaning, size(meaning), self.extent.span() - room(mark)).into_iter().enumerate()
            {
                let width = room(mark) + fonts::width(&line, size(meaning));
                let mark = if index == 0 { mark.clone() } else { Mark::None };
                match rows.last_mut().filter(|row| index == 0 && row.0 + 12.0 + width <= self.extent.span()) {
                    Some(row) => {
                        row.1.push((row.0 + 12.0, mark, line));
                        row.0 += 12.0 + width;
                    }
                    None => rows.push((width, vec![(0.0, mark, line)])),
                }
            }
        }
        for (width, row) in rows {
            let line = self.take(if row.iter().any(|entry| matches!(entry.1, Mark::Robot(_))) {
                28.0
            } else if row.iter().any(|entry| matches!(entry.1, Mark::Node(_))) {
                22.0
            } else {
                15.0
            });
            for (offset, mark, meaning) in row {
                let left = pos2(line.center().x - width / 2.0 + offset, line.center().y);
                let drawing = &mut self.drawing;
                let ink = self.ink;
                let at = left + vec2(room(&mark), 0.0);
                match mark {
                    Mark::Node(node) => node.draw(drawing, ink, left),
                    Mark::Light(color) => drawing.rectangle(
                        Rect::from_center_size(left + vec2(5.0, 0.0), vec2(8.0, 11.0)),
                        0.0,
                        ink.light(color),
                        (0.7, ink.robot_outline),
                    ),
                    Mark::Robot(looks) => {
                        looks.draw_halo(drawing, ink, left + vec2(13.0, 0.0), 9.5);
                        looks.draw(drawing, ink, left + vec2(13.0, 0.0), 9.5, Vec2::X);
                    }
                    Mark::Line(color) => drawing.line(vec![left, left + vec2(18.0, 0.0)], (2.4, color)),
                    Mark::Dashes(color) => drawing.dashed(vec![left, left + vec2(18.0, 0.0)], (2.4, color)),
                    Mark::Patch(color) => drawing.rectangle(
                        Rect::from_center_size(left + vec2(10.0, 0.0), vec2(15.0, 10.0)),
                        2.0,
                        ink.wash(color),
                        (1.0, color),
                    ),
                    Mark::None => {}
                }

                if has_script(&meaning) {
                    drawing.notation(at, Align::Min, meaning, LEGEND, ink.weak)
                } else {
                    drawing.aligned_text(at, Align::Min, meaning, LEGEND, ink.weak)
                }
            }
        }
    }

    /// Sets the notes flush left, down one column and then down a second.
    fn list_notes(&mut self) {
        const LINE: f32 = LEGEND * 1.25;
        let notes = std::mem::take(&mut self.notes);
        if notes.is_empty() {
            return;
        }
        let divider = self.take(9.0);
        self.drawing.line(vec![divider.left_center(), divider.right_center()], (0.7, self.ink.faint));
        let columns = if notes.len() > 3 && self.extent.span() > 360.0 { 2 } else { 1 };
        let width = self.extent.span() / columns as f32;
        let indent = notes.iter().map(|(label, _)| fonts::width(label, LEGEND)).fold(0.0, f32::max) + 5.0;
        let top = self.bottom;
        for (column, notes) in notes.chunks(notes.len().div_ceil(columns)).enumerate() {
            let mut at = pos2(self.extent.min + column as f32 * width, top + LINE / 2.0);
            for (label, text) in notes {
                self.drawing.aligned_text(at, Align::Min, label, LEGEND, self.ink.warning);
                for line in fonts::wrap(text, LEGEND, width - indent - 8.0) {
                    self.drawing.aligned_text(
                        at + vec2(indent, 0.0),
                        Align::Min,
                        line,
                        LEGEND,
                        self.ink.text,
                    );
                    at.y += LINE;
                }
            }
            self.bottom = self.bottom.max(at.y);
        }
    }

    pub fn finish(mut self) -> Page {
        if self.options.legend {
            let entries = std::mem::take(&mut self.entries);
            let scope = std::mem::take(&mut self.scope);
            self.take(4.0);
            self.key(&entries);
            self.list_notes();
            self.key(&[(Mark::None, scope)]);
        }
        Page {
            size: vec2(self.extent.max, self.bottom.ceil()) + Vec2::splat(MARGIN),
            ground: self.ink.canvas,
            title: abridged(self.options.title(&self.material.scenario), 1000).into(),
            drawing: self.drawing,
            copied_text: self.copied_text,
            advice: self.advice,
        }
    }
}
