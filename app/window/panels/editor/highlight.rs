//! The colors and underlines of rule text.

use std::ops::Range;

use egui::text::LayoutJob;
use egui::{Color32, Stroke, TextFormat, TextStyle, Ui};
use engine::model::Color;
use engine::rules::{find_name, find_starts};

use crate::figures::ink::Ink;

/// What is marked in the text, in bytes.
pub struct Marks<'a> {
    pub underlined: Vec<(Range<usize>, Color32)>,
    /// A place in the rule that the last event has carried out.
    pub firing: Option<usize>,
    /// The matches of a search, in order.
    pub found: &'a [Range<usize>],
    /// The index of the match that the user has gone to.
    pub current_match: usize,
}

impl Marks<'_> {
    fn background_of_match(&self, ink: &Ink, at: usize) -> Option<Color32> {
        let index = self.found.partition_point(|found| found.end <= at);
        let strength = if self.current_match == index { 0.5 } else { 0.22 };
        self.found.get(index)?.contains(&at).then(|| ink.canvas.lerp_to_gamma(ink.outdated, strength))
    }
}

pub fn layout(ui: &Ui, ink: &Ink, text: &str, marked: &Marks) -> LayoutJob {
    let mut job = LayoutJob::default();
    let mut line_start = 0;
    let mut run = (0, TextFormat::simple(TextStyle::Monospace.resolve(ui.style()), ink.text));
    for line in text.split_inclusive('\n') {
        let comment = line.find('#').unwrap_or(line.len());
        let bytes = line_start..line_start + line.len();
        let label = line[..comment].find(':').unwrap_or(0);
        // In a name or a set, a capital is no color.
        let is_header = find_name(line).or(find_starts(line)).is_some();
        let code_end = line[..comment].trim_end().len();
        let background = if marked.firing.is_some_and(|at| bytes.contains(&at)) {
            ui.visuals().selection.bg_fill
        } else {
            Color32::TRANSPARENT
        };
        // A fault at the end of a line has nothing of its own to underline, so it takes the last character.
        let last = line_start + line.floor_char_boundary(code_end.saturating_sub(1));
        let marks: Vec<_> = marked
            .underlined
            .iter()
            .filter(|mark| {
                (bytes.start..=bytes.start + line.trim_end_matches('\n').len()).contains(&mark.0.start)
            })
            .collect();
        for (offset, character) in line.char_indices() {
            let at = line_start + offset;
            let color = match Color::from_letter(character) {
                _ if offset >= comment => ink.weak,
                _ if offset < label => ink.accent,
                _ if is_header => ink.text,
                Some(color) if color != Color::WHITE && character.is_uppercase() => {
                    ink.light(color).lerp_to_gamma(ink.text, 0.3)
                }
                _ => ink.text,
            };
            let mark = marks.iter().find(|(span, _)| span.contains(&at) || at == span.start.min(last));
            let font_id =
                if offset >= comment { TextStyle::Small } else { TextStyle::Monospace }.resolve(ui.style());
            let format = TextFormat {
                font_id,
                color,
                background: marked.background_of_match(ink, at).unwrap_or(background),
                underline: mark.map_or(Stroke::NONE, |mark| Stroke::new(2.0, mark.1)),
                ..run.1.clone()
            };
            if format != run.1 {
                let (start, format) = std::mem::replace(&mut run, (at, format));
                job.append(&text[start..at], 0.0, format);
            }
        }
        line_start = bytes.end;
    }
    job.append(&text[run.0..], 0.0, run.1);
    job
}
