//! Rule text, highlighted and checked as it is typed.

use std::ops::Range;

use egui::text::{CCursor, CCursorRange, LayoutJob};
use egui::{Color32, Id, RichText, ScrollArea, Stroke, TextBuffer, TextEdit, TextFormat, TextStyle, Ui};
use engine::model::Color;

use crate::fault::Fault;
use crate::figures::ink::{self, Ink};
use crate::window::look::widgets::{self, EDITABLE_BYTES, hint};
use crate::window::panels::Scene;
use crate::window::state::Setting;
use crate::wording::sentence;

const SYMBOLS: [(&str, &str); 7] = [
    ("∅", "An empty node. Type _"),
    ("φ", "The range. Type phi"),
    ("¬", "Not. Type ~"),
    ("→", "Move toward the guard's right. Type ->"),
    ("←", "Move toward the guard's left. Type <-"),
    ("↔", "Move as the adversary picks. Type <->"),
    ("⊥", "Do not move. Type stay"),
];

const SYNTAX: &str = "label: guard :: new color, move

A guard is φ nodes, [the own node], φ nodes.
∅ empty    ? not empty    * any node
R has Red    R! only Red    {R,B} exactly these
p^3, p^φ, p^(φ-1) repeat    ¬p not
(p & q) both    (p, q) either
[R & [W]] a White robot on a node with Red
The line “colors: W R B” names up to 8 colors.";

pub fn error(ui: &mut Ui, scene: &Scene) {
    if let Some(error) = &scene.state.session.rule_error {
        widgets::problem(ui, sentence(error));
        let line = Fault::in_text("", scene.state.rule_text(), error.clone());
        ui.add(
            egui::Label::new(RichText::new(line.excerpt().unwrap_or_default()).monospace().weak()).truncate(),
        );
    }
}

pub fn show(ui: &mut Ui, scene: &mut Scene) {
    let (state, id) = (scene.state, Id::unique("rule text"));
    if state.rule_text().len() > EDITABLE_BYTES {
        hint(ui, "This text is too long to edit here. Save it, and use a text editor.");
        return error(ui, scene);
    }
    let mut text = state.rule_text().to_owned();
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing.x = 3.0;
        for (symbol, meaning) in SYMBOLS {
            if ui.button(RichText::new(symbol).monospace()).on_hover_text(meaning).clicked() {
                insert(ui, id, &mut text, symbol);
            }
        }
        ui.add_space(4.0);
        ui.weak("Syntax").on_hover_text(SYNTAX);
    });

    let error_span = state.session.rule_error.as_ref().map(|error| (error.span.clone(), scene.ink.bad));
    let warnings = state.session.lints.latest().into_iter().flat_map(|lints| &lints.warnings);
    let underlined: Vec<_> =
        warnings.map(|warning| (warning.span.clone(), scene.ink.warning)).chain(error_span.clone()).collect();
    let firing = state.last_event().zip(state.session.algorithm.as_ref().filter(|_| error_span.is_none()));
    let lit = firing.map(|(event, algorithm)| algorithm.rules().list()[event.rule].action_span().start);
    let mut layouter = |ui: &Ui, text: &dyn TextBuffer, width: f32| {
        let mut job = highlight(ui, scene.ink, text.as_str(), &underlined, lit);
        job.wrap.max_width = width;
        ui.fonts_mut(|fonts| fonts.layout_job(job))
    };
    let height = (ui.clip_rect().height() * 0.52).max(120.0);
    egui::Frame::new().fill(scene.ink.canvas).corner_radius(5).show(ui, |ui| {
        ScrollArea::vertical()
            .max_height(height)
            .min_scrolled_height(height)
            .auto_shrink([false, true])
            .show(ui, |ui| {
                let editor = TextEdit::multiline(&mut text)
                    .id(id)
                    .font(TextStyle::Monospace)
                    .frame(egui::Frame::new().inner_margin(6));
                ui.add(editor.desired_width(f32::INFINITY).desired_rows(8).layouter(&mut layouter))
                    .accessible_name("Rule text");
            });
    });
    if text != state.rule_text() {
        scene.send(Setting::RuleText(text));
    }
    error(ui, scene);
    if state.session.builtin.is_some() {
        hint(ui, "Typing here makes a copy in the scenario.");
    }
}

/// Types `symbol` at the editor's cursor.
fn insert(ui: &Ui, editor: Id, text: &mut String, symbol: &str) {
    let mut state = TextEdit::load_state(ui.ctx(), editor).unwrap_or_default();
    let selection =
        state.cursor.char_range().unwrap_or(CCursorRange::one(CCursor::new(text.chars().count())));
    let mut cursor = text.delete_selected(&selection);
    text.insert_text_at(&mut cursor, symbol, usize::MAX);
    state.cursor.set_char_range(Some(CCursorRange::one(cursor)));
    state.store(ui.ctx(), editor);
    ui.memory_mut(|memory| memory.request_focus(editor));
}

fn highlight(
    ui: &Ui,
    ink: &Ink,
    text: &str,
    underlined: &[(Range<usize>, Color32)],
    lit: Option<usize>,
) -> LayoutJob {
    let (mut job, mut line_start) = (LayoutJob::default(), 0);
    let mut run = (0, TextFormat::simple(TextStyle::Monospace.resolve(ui.style()), ink.text));
    for line in text.split_inclusive('\n') {
        let (comment, bytes) = (line.find('#').unwrap_or(line.len()), line_start..line_start + line.len());
        let (label, code_end) = (line[..comment].find(':').unwrap_or(0), line[..comment].trim_end().len());
        let background = if lit.is_some_and(|at| bytes.contains(&at)) {
            ui.visuals().selection.bg_fill
        } else {
            Color32::TRANSPARENT
        };
        // A fault at the end of a line has nothing of its own to underline, so it takes the last character.
        let last = line_start + line.floor_char_boundary(code_end.saturating_sub(1));
        let marks: Vec<_> = underlined
            .iter()
            .filter(|mark| {
                (bytes.start..=bytes.start + line.trim_end_matches('\n').len()).contains(&mark.0.start)
            })
            .collect();
        for (offset, character) in line.char_indices() {
            let at = line_start + offset;
            let color = match Color::from_letter(character).filter(|_| character.is_uppercase()) {
                _ if offset >= comment => ink.weak,
                _ if offset < label => ink.accent,
                Some(Color::WHITE) | None => ink.text,
                Some(color) => ink::light(color).lerp_to_gamma(ink.text, 0.3),
            };
            let mark = marks.iter().find(|(span, _)| span.contains(&at) || at == span.start.min(last));
            let font_id =
                if offset >= comment { TextStyle::Small } else { TextStyle::Monospace }.resolve(ui.style());
            let format = TextFormat {
                font_id,
                color,
                background,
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
