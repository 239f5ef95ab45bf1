//! Finding a piece of rule text.

use std::ops::Range;

use egui::text::CCursorRange;
use egui::{Button, Id, Key, TextEdit, Ui};

use crate::window::look::widgets;

pub fn field_id() -> Id {
    Id::unique("find in the rules")
}

#[derive(Default)]
pub struct Find {
    pub is_open: bool,
    wanted: String,
    /// Whether the field's text is to be selected once it has the focus.
    selects_all: bool,
    /// The index of the match that is on show.
    pub current: usize,
}

/// Signs that are hard to type can be found by their ASCII spellings.
fn in_signs(typed: &str) -> String {
    let spellings = [("<->", "↔"), ("->", "→"), ("<-", "←"), ("phi", "φ"), ("_", "∅"), ("~", "¬")];
    spellings.into_iter().fold(typed.into(), |text, (ascii, sign)| text.replace(ascii, sign))
}

impl Find {
    /// The last search is selected, so that typing replaces it.
    pub fn open(&mut self) {
        self.is_open = true;
        self.selects_all = true;
    }

    /// In order, and in any letter case.
    pub fn matches(&self, text: &str) -> Vec<Range<usize>> {
        if !self.is_open || self.wanted.is_empty() {
            return Vec::new();
        }
        // Only ASCII is folded, which keeps every byte in its place.
        let text = text.to_ascii_lowercase();
        let typed = self.wanted.to_ascii_lowercase();
        let mut matches = Vec::new();
        for wanted in [in_signs(&typed), typed] {
            matches.extend(text.match_indices(&wanted).map(|(at, found)| at..at + found.len()));
        }
        matches.sort_by_key(|found| found.start);
        matches.dedup_by(|later, earlier| later.start < earlier.end);
        matches
    }

    /// Returns the match that the user has gone to, or has closed the search on.
    pub fn show(&mut self, ui: &mut Ui, text: &str) -> Option<Range<usize>> {
        let field =
            TextEdit::singleline(&mut self.wanted).id(field_id()).hint_text("Find").desired_width(130.0);
        let mut output = field.background_color(ui.visuals().widgets.inactive.weak_bg_fill).show(ui);
        let field = output.response.response.clone().accessible_name("Text to find");
        if self.selects_all && field.has_focus() {
            self.selects_all = false;
            output.state.cursor.set_char_range(Some(CCursorRange::select_all(&output.galley)));
            output.state.store(ui.ctx(), field_id());
        }
        let pressed = |key| field.lost_focus() && ui.input(|input| input.key_pressed(key));
        let has_entered = pressed(Key::Enter);
        let has_escaped = pressed(Key::Escape);
        let with_shift = ui.input(|input| input.modifiers.shift);
        let matches = self.matches(text);
        let mut button = |sign: &str, name: &str| {
            ui.add(Button::new(sign)).accessible_name(name).on_hover_text(name).clicked()
        };
        let goes_back = button("↑", "Previous match") || (has_entered && with_shift);
        let goes_on = button("↓", "Next match") || (has_entered && !with_shift);
        if button("×", "Close the search") || has_escaped {
            self.is_open = false;
        }
        if has_entered {
            field.request_focus();
        }
        if matches.is_empty() {
            widgets::hint(ui, if self.wanted.is_empty() { "" } else { "No match" });
            return None;
        }
        if field.changed() {
            self.current = 0;
        }
        self.current =
            (self.current + matches.len() + usize::from(goes_on) - usize::from(goes_back)) % matches.len();
        widgets::hint(ui, format!("{} of {}", self.current + 1, matches.len()));
        (field.changed() || goes_on || goes_back || !self.is_open).then(|| matches[self.current].clone())
    }
}
