//! The text of the rules itself, with its line numbers and the picture of the guard under the pointer.

use std::ops::Range;

use egui::text::{CCursor, CCursorRange};
use egui::text_edit::TextEditOutput;
use egui::{
    Align2, CursorIcon, EventFilter, FontId, Frame, Id, Margin, Sense, TextBuffer, TextEdit, TextStyle, Ui,
    Vec2, vec2,
};

use super::Editor;
use super::highlight::{self, Marks};
use crate::window::look::widgets;
use crate::window::panels::{Scene, strips};
use crate::wording::{results, rules};

pub fn id() -> Id {
    Id::unique("rule text")
}

/// egui counts characters, and the rest of the editor counts bytes.
fn byte_at(text: &str, cursor: CCursor) -> usize {
    text.char_indices().nth(cursor.index.0).map_or(text.len(), |(at, _)| at)
}

fn cursor_at(text: &str, byte: usize) -> CCursor {
    CCursor::new(text[..text.floor_char_boundary(byte)].chars().count())
}

/// The selected bytes. Before the first click, that is the end of the text.
pub fn selection(ui: &Ui, text: &str) -> Range<usize> {
    let Some(range) = TextEdit::load_state(ui.ctx(), id()).and_then(|state| state.cursor.char_range()) else {
        return text.len()..text.len();
    };
    let (a, b) = (byte_at(text, range.primary), byte_at(text, range.secondary));
    a.min(b)..a.max(b)
}

pub fn select(ui: &Ui, text: &str, bytes: Range<usize>) {
    let mut state = TextEdit::load_state(ui.ctx(), id()).unwrap_or_default();
    state
        .cursor
        .set_char_range(Some(CCursorRange::two(cursor_at(text, bytes.start), cursor_at(text, bytes.end))));
    state.store(ui.ctx(), id());
}

impl Editor {
    pub(super) fn text_area(&mut self, ui: &mut Ui, scene: &Scene, text: &mut String) {
        let found = self.find.matches(text);
        let marks = marks(scene, &found, self.find.current);
        let mut layouter = |ui: &Ui, text: &dyn TextBuffer, width: f32| {
            let mut job = highlight::layout(ui, scene.ink, text.as_str(), &marks);
            job.wrap.max_width = width;
            ui.fonts_mut(|fonts| fonts.layout_job(job))
        };
        // While suggestions are listed, Tab and Escape are theirs, and must not move the focus.
        let is_listing = self.completion.is_open();
        let keys = EventFilter {
            tab: is_listing,
            escape: is_listing,
            horizontal_arrows: true,
            vertical_arrows: true,
        };
        let output = TextEdit::multiline(text)
            .id(id())
            .event_filter(keys)
            .font(TextStyle::Monospace)
            .frame(Frame::new().inner_margin(Margin { left: 32, ..Margin::same(4) }))
            .desired_width(f32::INFINITY)
            .desired_rows(1)
            .layouter(&mut layouter)
            .show(ui);
        let response = output.response.response.clone().accessible_name("Rule text");
        line_numbers(ui, scene, &output);
        let place_of = |byte: usize| {
            output.galley.pos_from_cursor(cursor_at(text, byte)).translate(output.galley_pos.to_vec2())
        };
        if let Some(byte) = self.reveal.take() {
            ui.scroll_to_rect(place_of(byte).expand(20.0), None);
        }

        let caret = selection(ui, text).end;
        let clicked = self.completion.show(ui, place_of(caret).left_bottom() + vec2(0.0, 2.0));
        if let Some((word, replacement)) = clicked {
            self.replace(ui, text, word, &replacement);
        } else if response.has_focus() && !response.clicked() {
            let session = &scene.state.playback.session;
            let label =
                session.algorithm.as_ref().map_or("R1".into(), |algorithm| algorithm.rules().free_label("R"));
            let was_open = self.completion.is_open();
            self.completion.is_typing = response.changed() || (self.completion.is_typing && was_open);
            self.completion.update(text, caret, &session.colors, &label);
            if self.completion.is_open() != was_open {
                ui.ctx().request_repaint();
            }
        } else if self.wants_focus.is_none() && !ui.input(|input| input.pointer.any_down()) {
            self.completion.close();
        }
        if !self.completion.is_open() {
            guard_under_pointer(scene, &output, text);
        }

        let below = ui.allocate_response(ui.available_size().max(Vec2::splat(24.0)), Sense::CLICK);
        if below.on_hover_cursor(CursorIcon::Text).clicked() {
            select(ui, text, text.len()..text.len());
            self.wants_focus = Some(id());
        }
    }
}

fn marks<'a>(scene: &Scene, found: &'a [Range<usize>], current_match: usize) -> Marks<'a> {
    let playback = &scene.state.playback;
    let ink = scene.ink;
    let session = &playback.session;
    let warnings = session.lints.latest().into_iter().flat_map(|lints| &lints.warnings);
    let mut underlined: Vec<_> = warnings.map(|warning| (warning.span.clone(), ink.warning)).collect();
    underlined.extend(session.rule_error.iter().map(|error| (error.span.clone(), ink.bad)));
    let rule = playback.last_event().and_then(|event| results::rule_of(&event));
    let firing = rule
        .zip(session.verifiable())
        .map(|(rule, setup)| setup.algorithm().rules().list()[rule].action_span().start);
    Marks { underlined, firing, found, current_match }
}

fn line_numbers(ui: &Ui, scene: &Scene, output: &TextEditOutput) {
    let faulty = scene.state.playback.session.rule_error.as_ref().map(|error| error.line);
    for (line, rows) in (1..).zip(output.galley.rows.split_inclusive(|row| row.ends_with_newline)) {
        let at = output.galley_pos + vec2(-10.0, rows[0].rect().center().y);
        if ui.clip_rect().y_range().expand(10.0).contains(at.y) {
            let color = if faulty == Some(line) { scene.ink.bad } else { scene.ink.weak };
            ui.painter().text(at, Align2::RIGHT_CENTER, line, FontId::monospace(11.0), color);
        }
    }
}

fn guard_under_pointer(scene: &Scene, output: &TextEditOutput, text: &str) {
    let response = &output.response.response;
    let session = &scene.state.playback.session;
    let (Some(pointer), Some(algorithm)) = (response.hover_pos(), &session.algorithm) else { return };
    // With an error in the text, the rules that run are those of another text.
    if algorithm.rules().text() != text {
        return;
    }
    let cursor = output.galley.cursor_from_pos(pointer - output.galley_pos);
    let at = byte_at(text, cursor);
    let Some(index) = algorithm.rules().list().iter().position(|rule| rule.span().contains(&at)) else {
        return;
    };
    response.clone().on_hover_ui_at_pointer(|ui| {
        ui.label(widgets::strong(format!("The guard of {}", rules::label(algorithm, index))));
        strips::guard(ui, algorithm, index, None);
    });
}
