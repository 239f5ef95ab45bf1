//! Errors for people: a cause, and where there is one, a place in some text.

use std::fmt;
use std::ops::Range;
use std::path::Path;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use engine::TextError;
use engine::limits::LimitError;
use serde::{Deserialize, Serialize};

use crate::terminal::printable;

/// How many bytes of a long line are quoted on each side of a fault's start.
const CONTEXT: usize = 120;

/// Its texts are safe to print.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Fault {
    message: String,
    place: Option<Box<Place>>,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
struct Place {
    origin: String,
    line: usize,
    column: usize,
    excerpt: String,
    marked: Range<usize>,
}

impl Fault {
    pub fn new(message: impl ToString) -> Self {
        Self { message: printable(&message.to_string()).into(), place: None }
    }

    /// `verb` says what could not be done, such as "read".
    pub fn on_file(verb: &str, path: &Path, cause: impl fmt::Display) -> Self {
        Self::new(format!("cannot {verb} {}: {cause}", path.display()))
    }

    /// `origin` names `text`: a file, or an option.
    pub fn in_text(origin: &str, text: &str, error: TextError) -> Self {
        let at = error.span.start;
        let before = &text[text.ceil_char_boundary(at.saturating_sub(CONTEXT))..at];
        let before = before.rsplit(['\n', '\r']).next().unwrap_or_default();
        let after =
            text[at..text.floor_char_boundary(at + CONTEXT)].split(['\n', '\r']).next().unwrap_or_default();
        let (marked, rest) = after.split_at(after.floor_char_boundary(error.span.len()));
        let [before, marked, rest] = [before, marked, rest].map(printable);
        let place = Place {
            origin: printable(origin).into(),
            line: error.line,
            column: error.column,
            excerpt: [&*before, &marked, &rest].concat(),
            marked: before.len()..before.len() + marked.len(),
        };
        Self { message: printable(&error.message).into(), place: Some(Box::new(place)) }
    }

    /// The line at fault, or the part of it around the fault.
    pub fn excerpt(&self) -> Option<&str> {
        self.place.as_ref().map(|place| place.excerpt.trim())
    }

    /// The fault as a compiler would print it, in color and with the place underlined.
    pub fn render(&self) -> String {
        let snippet = self.place.iter().map(|place| {
            let marked = AnnotationKind::Primary.span(place.marked.clone());
            Snippet::source(&place.excerpt).line_start(place.line).annotation(marked)
        });

        Renderer::styled().render(&[Level::ERROR.primary_title(self.to_string()).elements(snippet)])
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(place) = &self.place {
            write!(f, "{}, line {}, column {}: ", place.origin, place.line, place.column)?;
        }
        f.write_str(&self.message)
    }
}

impl std::error::Error for Fault {}

impl From<LimitError> for Fault {
    fn from(limit: LimitError) -> Self {
        Self::new(limit)
    }
}
