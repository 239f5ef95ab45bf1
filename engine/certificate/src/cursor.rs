//! Reads one line of a certificate, word by word.

use std::ops::{Range, RangeInclusive};

/// A fault in the text of a certificate.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct ReadError {
    /// What is wrong.
    pub message: String,
    /// The bytes of the text at fault.
    pub span: Range<usize>,
}

pub(crate) type Read<T> = Result<T, ReadError>;

fn is_blank(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{feff}' | '\u{200b}')
}

/// A word processor may have replaced a sign by one that looks like it.
fn plain(character: char) -> char {
    match character {
        '−' | '–' | '—' | '‐' | '‑' => '-',
        'ˆ' => '^',
        other => other,
    }
}

/// A place in one line. Blanks and letter case do not matter to it.
pub(crate) struct Cursor<'a> {
    /// The line, counted from 1.
    pub line: usize,
    /// What is left of the line, without its comment and without blanks at either end.
    rest: &'a str,
    /// The byte of the whole text at which `rest` ends.
    end: usize,
}

/// The lines that hold more than a comment. A line ends in `\n`, `\r` or both.
pub(crate) fn lines(text: &str) -> impl Iterator<Item = Cursor<'_>> {
    let mut start = 0;
    let mut line = 0;
    let all_lines = text.split_inclusive(['\n', '\r']).map(move |piece| {
        let ends_crlf = piece == "\n" && text[..start].ends_with('\r');
        if !ends_crlf {
            line += 1;
        }
        let code = piece.split('#').next().unwrap_or_default().trim_end_matches(is_blank);
        let cursor = Cursor { line, rest: code.trim_start_matches(is_blank), end: start + code.len() };
        start += piece.len();
        cursor
    });
    all_lines.filter(|cursor| !cursor.is_at_end())
}

impl Cursor<'_> {
    /// Stands for a line that is missing at the end of `text`.
    pub fn after(text: &str) -> Self {
        Self { line: 0, rest: "", end: text.len() }
    }

    pub fn position(&self) -> usize {
        self.end - self.rest.len()
    }

    pub fn is_at_end(&self) -> bool {
        self.rest.is_empty()
    }

    pub fn peek(&self) -> Option<char> {
        self.rest.chars().next().map(plain)
    }

    /// Reads `word` if it comes next.
    pub fn eat(&mut self, word: &str) -> bool {
        let mut ahead = self.rest.chars();
        for wanted in word.chars() {
            if !ahead.next().is_some_and(|found| plain(found).eq_ignore_ascii_case(&wanted)) {
                return false;
            }
        }
        self.rest = ahead.as_str().trim_start_matches(is_blank);
        true
    }

    pub fn expect(&mut self, word: &str) -> Read<()> {
        if self.eat(word) { Ok(()) } else { Err(self.expected(&format!("`{word}`"))) }
    }

    pub fn expect_end(&self) -> Read<()> {
        if self.is_at_end() { Ok(()) } else { Err(self.expected("the end of the line")) }
    }

    pub fn is_at_number(&self) -> bool {
        self.peek().is_some_and(|next| next.is_ascii_digit())
    }

    /// `what` names the number in an error.
    pub fn number(&mut self, what: &str, allowed: RangeInclusive<usize>) -> Read<usize> {
        if !self.is_at_number() {
            return Err(self.expected("a number"));
        }
        let start = self.position();
        let after = self.rest.trim_start_matches(|next: char| next.is_ascii_digit() || is_blank(next));
        let digits = self.rest[..self.rest.len() - after.len()].trim_end_matches(is_blank);
        self.rest = after;
        match digits.replace(is_blank, "").parse() {
            Ok(number) if allowed.contains(&number) => Ok(number),
            _ => Err(ReadError {
                message: format!("the {what} must be from {} to {}", allowed.start(), allowed.end()),
                span: start..start + digits.len(),
            }),
        }
    }

    pub fn expected(&self, what: &str) -> ReadError {
        let start = self.position();
        match self.rest.chars().next() {
            Some(next) => ReadError {
                message: format!("expected {what}, found `{}`", next.escape_debug()),
                span: start..start + next.len_utf8(),
            },
            None => ReadError { message: format!("expected {what}, found nothing more"), span: start..start },
        }
    }

    /// An error that covers the line from the byte `start` on.
    pub fn error_from(&self, start: usize, message: String) -> ReadError {
        ReadError { message, span: start..self.end }
    }
}
