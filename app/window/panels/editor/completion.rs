//! Suggestions for what to type next. The popup is our own, because egui's stands at the edge of the
//! whole text and not at the caret.

use std::ops::Range;

use egui::{Area, Button, Frame, Id, Key, Modifiers, Order, Pos2, RichText, Ui};
use engine::model::Color;
use engine::rules::{find_name, find_starts};

use crate::wording::color_name;

/// A word this long brings up suggestions unasked. A single letter is a color.
const SHORTEST_WORD: usize = 2;

const OF_STARTS: [(&str, &str); 16] = [
    ("M ", "span, in nodes"),
    ("O ", "occupied nodes"),
    ("R ", "robots"),
    ("N ", "nodes of the ring"),
    ("tower ", "tower, the tallest"),
    ("groups ", "groups"),
    ("H_init ", "longest step between robots"),
    ("H_center ", "center hole"),
    ("odd", "odd"),
    ("even", "even"),
    ("any shape, ", "any shape"),
    ("any colors, ", "any colors"),
    ("periodic", "periodic"),
    ("guaranteed", "guaranteed, as a verdict"),
    ("open", "open, as a verdict"),
    ("impossible", "impossible, as a verdict"),
];

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Suggestion {
    /// What replaces the word before the caret.
    pub text: String,
    /// It is found by the beginning of any of these words.
    meaning: String,
}

fn suggestion(text: impl Into<String>, meaning: impl Into<String>) -> Suggestion {
    Suggestion { text: text.into(), meaning: meaning.into() }
}

/// All that makes sense after `line`, which ends where the word at the caret begins.
fn candidates(line: &str, colors: &[Color], free_label: &str) -> Vec<Suggestion> {
    let named = |&color: &Color| (color, color_name(color));
    let mut all = Vec::new();
    if line.trim().is_empty() {
        let first = colors.first().unwrap_or(&Color::WHITE);
        all.push(suggestion(format!("{free_label}: ∅^φ [{first}] ¬(∅^φ) :: →"), "new rule for a border"));
        all.push(suggestion("colors: W R B", "colors of the lights"));
        all.push(suggestion("name: ", "name of these rules"));
        all.push(suggestion("starts: ", "starts that these rules claim"));
    } else if find_starts(line).is_some() {
        all.extend(OF_STARTS.map(|(text, meaning)| suggestion(text, meaning)));
    } else if find_name(line).is_some() {
        // A name is free text.
    } else if line.contains("::") {
        all.extend(
            colors
                .iter()
                .map(named)
                .map(|(color, name)| suggestion(color.to_string(), format!("turn {name}"))),
        );
        all.extend(
            [
                ("→", "move right"),
                ("←", "move left"),
                ("↔", "move either way"),
                ("⊥", "stay"),
                ("when φ = ", "when the range is"),
                ("for k = 1..φ", "for a family of rules"),
            ]
            .map(|(text, meaning)| suggestion(text, meaning)),
        );
    } else if line.ends_with(['^', '(', '{']) && line.trim_end_matches(['(', '{']).ends_with('^') {
        all.push(suggestion("φ", "phi, the range"));
        all.push(suggestion("k", "k, in a family of rules"));
    } else if line.contains(':') && !line.trim_start().to_lowercase().starts_with("colors") {
        all.extend(
            [
                ("∅", "empty node"),
                ("∅^φ", "nobody on this side"),
                ("¬(∅^φ)", "somebody on this side"),
                ("?", "occupied node"),
                ("*", "any node"),
                ("¬", "not"),
                ("@", "nearest robots on this side"),
                ("?<half", "count, fewer than half of all robots"),
            ]
            .map(|(text, meaning)| suggestion(text, meaning)),
        );
        for (color, name) in colors.iter().map(named) {
            all.push(suggestion(color.to_string(), format!("has {name}")));
            all.push(suggestion(format!("{color}!"), format!("only {name}")));
        }
    }
    all
}

#[derive(Default)]
pub struct Completion {
    /// Whether the user has asked for all suggestions, even without a word to complete.
    pub is_asked_for: bool,
    /// Whether the user has typed since the list was last closed.
    pub is_typing: bool,
    suggestions: Vec<Suggestion>,
    /// The bytes that a suggestion replaces.
    word: Range<usize>,
    chosen: usize,
}

impl Completion {
    pub fn is_open(&self) -> bool {
        !self.suggestions.is_empty()
    }

    pub fn close(&mut self) {
        *self = Self::default();
    }

    /// Finds the suggestions for the word that ends at `caret`.
    pub fn update(&mut self, text: &str, caret: usize, colors: &[Color], free_label: &str) {
        let line = text[..caret].rsplit('\n').next().unwrap_or_default();
        let before_word = line.trim_end_matches(|character: char| character.is_ascii_alphabetic());
        let word = line[before_word.len()..].to_lowercase();
        // These are whole words of the language, after which Enter has to begin a new line.
        let is_complete = [
            "stay",
            "phi",
            "when",
            "for",
            "half",
            "colors",
            "name",
            "starts",
            "odd",
            "even",
            "open",
            "periodic",
            "guaranteed",
            "impossible",
            "cautious",
        ]
        .contains(&&*word);
        let is_wanted = self.is_asked_for || (self.is_typing && word.len() >= SHORTEST_WORD && !is_complete);
        let mut suggestions = Vec::new();
        if is_wanted && !line.contains('#') {
            suggestions = candidates(before_word, colors, free_label);
            suggestions.retain(|suggestion| {
                suggestion.meaning.to_lowercase().split(' ').any(|key| key.starts_with(&word))
            });
        }
        if suggestions != self.suggestions {
            self.chosen = 0;
        }
        self.is_asked_for &= !suggestions.is_empty();
        self.word = caret - word.len()..caret;
        self.suggestions = suggestions;
    }

    fn accept(&mut self, index: usize) -> (Range<usize>, String) {
        let accepted = (self.word.clone(), self.suggestions[index].text.clone());
        self.close();
        accepted
    }

    /// Takes the keys of the list before the text sees them. Returns what to replace, and by what.
    pub fn read_keys(&mut self, ui: &Ui) -> Option<(Range<usize>, String)> {
        if !self.is_open() {
            return None;
        }
        let pressed = |key| ui.input_mut(|input| input.consume_key(Modifiers::NONE, key));
        let count = self.suggestions.len();
        self.chosen = (self.chosen + count + usize::from(pressed(Key::ArrowDown))
            - usize::from(pressed(Key::ArrowUp)))
            % count;
        if pressed(Key::Escape) {
            self.close();
            return None;
        }
        (pressed(Key::Enter) || pressed(Key::Tab)).then(|| self.accept(self.chosen))
    }

    /// Shows the list under the caret. Returns what a click replaces, and by what.
    pub fn show(&mut self, ui: &Ui, under_caret: Pos2) -> Option<(Range<usize>, String)> {
        if !self.is_open() {
            return None;
        }
        let mut clicked = None;
        let area = Area::new(Id::unique("completion"))
            .order(Order::Foreground)
            .fixed_pos(under_caret)
            .fade_in(false);
        area.show(ui.ctx(), |ui| {
            Frame::popup(ui.style()).show(ui, |ui| {
                ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
                ui.spacing_mut().item_spacing.y = 0.0;
                for (index, Suggestion { text, meaning }) in self.suggestions.iter().enumerate() {
                    let entry = Button::selectable(index == self.chosen, RichText::new(text).monospace());
                    let entry = ui.add(
                        entry.right_text(RichText::new(meaning).weak()).min_size(egui::vec2(200.0, 0.0)),
                    );
                    // The press itself takes the focus from the text, which closes the list.
                    if entry.is_pointer_button_down_on() || entry.clicked() {
                        clicked = Some(index);
                    }
                }
            });
        });
        clicked.map(|index| self.accept(index))
    }
}
