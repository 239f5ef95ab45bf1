//! What the readers of ring text, rule text and certificates share.

use std::ops::Range;

/// A fault in ring text or rule text, and its place.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("line {line}, column {column}: {message}")]
#[non_exhaustive]
pub struct TextError {
    /// What is wrong.
    pub message: String,
    /// The bytes of the text at fault.
    pub span: Range<usize>,
    /// The line, counted from 1.
    pub line: usize,
    /// The character within the line, counted from 1.
    pub column: usize,
}

impl TextError {
    /// An error at the bytes `span` of `text`.
    pub fn new(text: &str, span: Range<usize>, message: impl ToString) -> Self {
        let span = text.floor_char_boundary(span.start)..text.ceil_char_boundary(span.end);
        let before = &text[..span.start];
        let line_start = before.rfind(['\n', '\r']).map_or(0, |end| end + 1);
        let breaks = before.matches(['\n', '\r']).count() - before.matches("\r\n").count();
        let column = before[line_start..].chars().count() + 1;
        Self { message: message.to_string(), span, line: breaks + 1, column }
    }
}

/// Maps the look-alikes that PDFs and word processors produce to the characters meant.
fn plain(character: char) -> char {
    match character {
        'ϕ' | 'Φ' | 'ɸ' | '𝜙' | '𝜑' => 'φ',
        'Ø' | 'ø' | '⌀' | '_' => '∅',
        '−' | '–' | '—' | '‐' | '‑' => '-',
        '~' | '∼' => '¬',
        '∗' => '*',
        'ˆ' => '^',
        '⟂' => '⊥',
        other => other,
    }
}

pub(crate) fn is_blank(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{feff}' | '\u{200b}')
}

/// Reads a stretch of text character by character, skipping blanks.
#[derive(Clone)]
pub(crate) struct Scanner<'a> {
    text: &'a str,
    at: usize,
    end: usize,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str, span: Range<usize>) -> Self {
        Self { text, at: span.start, end: span.end }
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..self.end]
    }

    /// Where the last character read ends.
    pub fn read_to(&self) -> usize {
        self.text[..self.at].trim_end_matches(is_blank).len()
    }

    /// Where the next character starts.
    pub fn position(&mut self) -> usize {
        self.at = self.end - self.rest().trim_start_matches(is_blank).len();
        self.at
    }

    pub fn peek(&mut self) -> Option<char> {
        self.position();
        self.rest().chars().next().map(plain)
    }

    pub fn skip(&mut self) {
        self.position();
        self.at += self.rest().chars().next().map_or(0, char::len_utf8);
    }

    /// Reads `word`, in any letter case, if it comes next.
    pub fn eat(&mut self, word: &str) -> bool {
        self.position();
        let mut ahead = self.rest().chars();
        let mut matches = |wanted| ahead.next().is_some_and(|c| plain(c).eq_ignore_ascii_case(&wanted));
        if !word.chars().all(&mut matches) {
            return false;
        }
        self.at = self.end - ahead.as_str().len();
        true
    }

    /// Reads a run of letters, which may have `_` and `-` between them.
    pub fn word(&mut self) -> &'a str {
        self.position();
        let rest = self.rest();
        let length =
            rest.find(|c: char| !c.is_ascii_alphabetic() && !matches!(c, '_' | '-')).unwrap_or(rest.len());
        let word = rest[..length].trim_end_matches(['_', '-']);
        self.at += word.len();
        word
    }

    /// Reads up to the next of the `ends`, or to the end of the text, and gives the bytes that it has read.
    pub fn until(&mut self, ends: &[char]) -> Range<usize> {
        let start = self.at;
        self.at += self.rest().find(ends).unwrap_or(self.rest().len());
        start..self.at
    }

    pub fn expect(&mut self, word: &str) -> Result<(), TextError> {
        if self.eat(word) { Ok(()) } else { Err(self.expected(&format!("`{word}`"))) }
    }

    /// Reads a decimal number, saturating at `u64::MAX`.
    pub fn number(&mut self) -> Option<u64> {
        let mut value = None;
        while let Some(digit) = self.peek().and_then(|c| c.to_digit(10)) {
            value = Some(value.unwrap_or(0u64).saturating_mul(10).saturating_add(digit.into()));
            self.skip();
        }
        value
    }

    pub fn expected(&mut self, what: &str) -> TextError {
        let start = self.position();
        let next = self.rest().chars().next();
        let found = next.map_or("nothing more".into(), |c| format!("`{}`", c.escape_debug()));
        let span = start..start + next.map_or(0, char::len_utf8);
        TextError::new(self.text, span, format!("expected {what}, found {found}"))
    }

    /// The run of ASCII letters that the byte `at` lies in, as far as an error would quote it.
    pub fn word_at(&self, at: usize) -> (Range<usize>, &'a str) {
        let letters =
            |bytes: &mut dyn Iterator<Item = u8>| bytes.take(20).take_while(u8::is_ascii_alphabetic).count();
        let span =
            at - letters(&mut self.text[..at].bytes().rev())..at + letters(&mut self.text[at..].bytes());
        (span.clone(), &self.text[span])
    }

    pub fn error_at(&self, span: Range<usize>, message: impl ToString) -> TextError {
        TextError::new(self.text, span, message)
    }

    /// An error that covers what was read since `start`.
    pub fn error_since(&self, start: usize, message: impl ToString) -> TextError {
        TextError::new(self.text, start..self.read_to().max(start), message)
    }
}

/// Each line that holds more than a comment, with the comment beside it or just above.
pub(crate) fn lines(text: &str) -> impl Iterator<Item = (Range<usize>, &str)> {
    let mut next = 0;
    let mut above = "";
    text.split_inclusive(['\n', '\r']).filter_map(move |line| {
        let start = next;
        next += line.len();
        if line == "\n" && text[..start].ends_with('\r') {
            return None;
        }
        let (code, comment) = line.split_once('#').unwrap_or((line, ""));
        let code = code.trim_end_matches(is_blank);
        let comment = comment.trim();
        let above = std::mem::replace(&mut above, if code.is_empty() { comment } else { "" });
        let indent = code.len() - code.trim_start_matches(is_blank).len();
        let sentence = if comment.is_empty() { above } else { comment };
        (!code.is_empty()).then_some((start + indent..start + code.len(), sentence))
    })
}
