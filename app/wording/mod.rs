//! Plain sentences about the engine's results, shared by the window and the command line.

pub mod checks;
pub mod costs;
pub mod discovery;
pub mod every_range;
pub mod explanation;
pub mod glossary;
pub mod goal;
pub mod results;
pub mod rules;
pub mod scope;
pub mod starts;

use engine::model::{Color, Direction, Ring};
use serde::{Deserialize, Serialize};

pub fn color_name(color: Color) -> String {
    match color.letter() {
        'W' => "White".into(),
        'R' => "Red".into(),
        'B' => "Blue".into(),
        'P' => "Purple".into(),
        'G' => "Green".into(),
        'Y' => "Yellow".into(),
        'O' => "Orange".into(),
        other => format!("color {other}"),
    }
}

pub fn direction_name(direction: Direction) -> &'static str {
    match direction {
        Direction::Clockwise => "clockwise",
        Direction::Counterclockwise => "counterclockwise",
    }
}

/// A number with its thousands set apart.
pub fn number(value: usize) -> String {
    match value {
        0..1000 => value.to_string(),
        _ => format!("{},{:03}", number(value / 1000), value % 1000),
    }
}

/// "1 move", "2 moves".
pub fn count(value: usize, noun: &str) -> String {
    format!("{} {noun}{}", number(value), if value == 1 { "" } else { "s" })
}

/// The first few of `items`, joined by commas.
pub fn some_of(items: impl ExactSizeIterator<Item = String>) -> String {
    const SHOWN: usize = 12;
    let more = items.len().saturating_sub(SHOWN);
    let shown = items.take(SHOWN).collect::<Vec<_>>().join(", ");
    if more == 0 { shown } else { format!("{shown} and {} more", number(more)) }
}

/// "robot 1", "robots 1, 2 and 4", or "301 robots".
pub fn numbered(noun: &str, numbers: &[usize]) -> String {
    match numbers {
        [only] => format!("{noun} {only}"),
        [first @ .., last] if first.len() < 5 => {
            format!("{noun}s {} and {last}", some_of(first.iter().map(usize::to_string)))
        }
        _ => count(numbers.len(), noun),
    }
}

/// How a piece of news bears on gathering.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Tone {
    Good,
    Bad,
    /// Something that is so, and stands in the way. A cross would read as if it were not so.
    Obstacle,
    Doubtful,
    Neutral,
}

impl Tone {
    pub fn mark(self) -> &'static str {
        match self {
            Self::Good => "✓",
            Self::Bad => "✗",
            Self::Doubtful => "?",
            Self::Obstacle => "⚠",
            Self::Neutral => "•",
        }
    }
}

/// A heading, and the sentences behind it.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Statement {
    pub tone: Tone,
    pub heading: String,
    pub reason: String,
}

impl Statement {
    pub fn new(tone: Tone, heading: impl Into<String>, reason: impl Into<String>) -> Self {
        Self { tone, heading: heading.into(), reason: reason.into() }
    }
}

impl std::fmt::Display for Statement {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}. {}", self.heading, self.reason)
    }
}

/// An error's text as a sentence of its own.
pub fn sentence(message: &impl std::fmt::Display) -> String {
    capitalized(format!("{message}."))
}

/// A spreadsheet runs a cell that begins like a formula, unless an apostrophe comes first.
pub fn spreadsheet_text(cell: &str) -> String {
    if cell.trim_start().starts_with(['=', '+', '-', '@']) { format!("'{cell}") } else { cell.into() }
}

pub fn capitalized(mut text: String) -> String {
    if let Some(first) = text.get_mut(..1) {
        first.make_ascii_uppercase();
    }
    text
}

/// Ring text for a sentence. Without the quotation marks, a full stop after it would be one more node.
pub fn quoted(ring: &Ring) -> String {
    format!("“{ring}”")
}

/// The beginning of a text that the user wrote, which may be of any length.
pub fn abridged(text: &str, characters: usize) -> std::borrow::Cow<'_, str> {
    text.char_indices().nth(characters).map_or(text.into(), |(end, _)| format!("{}…", &text[..end]).into())
}
