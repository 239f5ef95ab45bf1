//! Has the `ron` crate read a file one level at a time, so that every value keeps its place.

use std::borrow::Cow;
use std::io::{Cursor, Write};
use std::marker::PhantomData;
use std::ops::Range;

use engine::TextError;
use ron::value::RawValue;
use serde::Deserialize;
use serde::de::{DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};

use super::Keyword;

pub type Read<T> = Result<T, TextError>;

pub struct Document<'a> {
    typed: &'a str,
    /// With plain spaces for the blanks that RON does not know, byte for byte. It gives the
    /// structure, and `typed` gives the strings.
    spaced: Cow<'a, str>,
}

impl<'a> Document<'a> {
    pub fn new(typed: &'a str) -> Self {
        let is_odd_blank = |c: char| {
            matches!(
                c,
                '\u{a0}' | '\u{2000}'
                    ..='\u{200b}' | '\u{202f}' | '\u{205f}' | '\u{2060}' | '\u{3000}' | '\u{feff}'
            )
        };
        let mut spaced = Cow::Borrowed(typed);
        for (at, blank) in typed.match_indices(is_odd_blank) {
            spaced.to_mut().replace_range(at..at + blank.len(), &"   "[..blank.len()]);
        }
        Self { typed, spaced }
    }

    pub fn whole(&self) -> Value<'_> {
        Value { file: self.typed, spaced: &self.spaced, text: &self.spaced }
    }
}

/// A value that has not been interpreted yet.
#[derive(Clone, Copy)]
pub struct Value<'a> {
    file: &'a str,
    spaced: &'a str,
    /// A slice of `spaced`.
    text: &'a str,
}

impl<'a> Value<'a> {
    pub fn span(self) -> Range<usize> {
        let start = self.text.as_ptr().addr() - self.spaced.as_ptr().addr();
        self.file.floor_char_boundary(start)..self.file.ceil_char_boundary(start + self.text.len())
    }

    pub fn error(self, message: impl ToString) -> TextError {
        TextError::new(self.file, self.span(), message)
    }

    /// Moves an error in `content`, the text of this string value, to its place in the file.
    pub fn locate(self, content: &str, error: TextError) -> TextError {
        let quote = self.text.find('"').map_or(0, |quote| quote + 1);
        // Escapes before the fault would shift it, so then the whole value is marked.
        if !self.file[self.span()][quote..].starts_with(&content[..error.span.end]) {
            return self.error(format!(
                "{} (line {}, column {} of this text)",
                error.message, error.line, error.column
            ));
        }
        let start = self.span().start + quote;
        TextError::new(self.file, start + error.span.start..start + error.span.end, error.message)
    }

    pub fn parse<T: Deserialize<'a>>(self) -> Read<T> {
        self.read(&self.file[self.span()], PhantomData)
    }

    /// `text` is this value as it was typed, or spaced.
    fn read<S: DeserializeSeed<'a>>(self, text: &'a str, seed: S) -> Read<S::Value> {
        ron::Options::default().from_str_seed(text, seed).map_err(|error| {
            let ron::error::Position { line, col } = error.span.end;
            let line_start: usize =
                text.split_inclusive('\n').take(line.saturating_sub(1)).map(str::len).sum();
            let column: usize =
                text[line_start..].chars().take(col.saturating_sub(1)).map(char::len_utf8).sum();
            let at = self.file.floor_char_boundary(self.span().start + line_start + column);
            let message = match error.code {
                ron::Error::ExceededRecursionLimit => "this is nested more deeply than any scenario".into(),
                ron::Error::ExpectedNamedStructLike(_) => {
                    "expected fields in parentheses, such as `(ring: \"W.W...\", phi: 2)`".into()
                }
                ron::Error::InvalidEscape(_) => {
                    format!("a backslash in a string begins an escape, and this is none; {BACKSLASH_ADVICE}")
                }
                other => short_message(&other),
            };
            TextError::new(self.file, at..at + 1, message)
        })
    }

    /// A keyword, as a string or as a bare name.
    pub fn keyword<T: Keyword>(self, what: &str) -> Read<T> {
        let word = self
            .parse::<String>()
            .or_else(|_| self.parse().map(|Name(name)| name))
            .unwrap_or_else(|_| self.text.into());
        T::from_keyword(word.trim())
            .ok_or_else(|| self.error(unknown(what, word.trim(), &T::keywords().collect::<Vec<_>>())))
    }

    fn inner(self, raw: &'a RawValue) -> Self {
        Self { text: raw.trim().get_ron(), ..self }
    }

    /// Gives each item of a list to `take`. Holding them all first would take many times the memory of the text.
    pub fn for_each_item(self, mut take: impl FnMut(Self) -> Read<()>) -> Read<()> {
        let mut failure = None;
        let mut visit = |raw| {
            if failure.is_none() {
                failure = take(self.inner(raw)).err();
            }
        };
        self.read(self.text, Items(&mut visit))?;
        failure.map_or(Ok(()), Err)
    }

    /// The record may have its `name` before it.
    pub fn fields(self, name: &'static str) -> Read<Fields<'a>> {
        let entries = self.read(self.text, Record(name))?.into_iter();
        Ok(Fields {
            whole: self,
            entries: entries.map(|(Name(name), raw)| (name, self.inner(raw))).collect(),
        })
    }
}

/// An error of RON may quote a word, and that may be as long as the file.
fn short_message(error: &ron::Error) -> String {
    let mut message = Cursor::new([0; 200]);
    let ending = if write!(message, "{error}").is_ok() { "" } else { "…" };
    let written = &message.get_ref()[..message.position() as usize];
    written.utf8_chunks().next().map_or("", |chunk| chunk.valid()).to_owned() + ending
}

fn unknown(what: &str, word: &str, valid: &[&str]) -> String {
    let word: String = word.chars().take(40).collect();
    let nearest = valid.iter().min_by_key(|name| strsim::damerau_levenshtein(&word.to_lowercase(), name));
    format!(
        "unknown {what} `{word}`; did you mean `{}`? The choices are {}",
        nearest.unwrap_or(&""),
        valid.join(", ")
    )
}

/// The fields of a record. Their names match in any letter case.
pub struct Fields<'a> {
    whole: Value<'a>,
    entries: Vec<(String, Value<'a>)>,
}

impl<'a> Fields<'a> {
    /// Refuses a field that is not `valid`, or is given twice.
    pub fn allow_only(&self, valid: &[&str]) -> Read<()> {
        for (index, (name, value)) in self.entries.iter().enumerate() {
            let message = if !valid.iter().any(|valid| valid.eq_ignore_ascii_case(name)) {
                unknown("field", name, valid)
            } else if self.entries[..index].iter().any(|earlier| earlier.0.eq_ignore_ascii_case(name)) {
                format!("field `{name}` is given twice")
            } else {
                continue;
            };
            let start = value.file[..value.span().start].rfind(name.as_str()).unwrap_or(0);
            return Err(TextError::new(value.file, start..start + name.len(), message));
        }
        Ok(())
    }

    pub fn get(&self, name: &str) -> Option<Value<'a>> {
        self.entries.iter().find(|entry| entry.0.eq_ignore_ascii_case(name)).map(|entry| entry.1)
    }

    pub fn require(&self, name: &str) -> Read<Value<'a>> {
        self.get(name).ok_or_else(|| self.whole.error(format!("field `{name}` is missing")))
    }

    pub fn or_default<T: Deserialize<'a> + Default>(&self, name: &str) -> Read<T> {
        self.get(name).map_or_else(|| Ok(T::default()), Value::parse)
    }

    pub fn for_each_item(&self, name: &str, take: impl FnMut(Value<'a>) -> Read<()>) -> Read<()> {
        self.get(name).map_or(Ok(()), |list| list.for_each_item(take))
    }
}

/// A piece of well-formed RON that is not structure.
enum Literal {
    Comment,
    /// The bytes between the quotation marks.
    Text {
        content: Range<usize>,
        is_raw: bool,
    },
}

fn literals(text: &str) -> impl Iterator<Item = Literal> {
    let mut done = 0;
    std::iter::from_fn(move || {
        let at = done + text[done..].find(['"', '/'])?;
        let before = &text[done..at];
        let rest = &text[at + 1..];
        let find = |closing: &str| rest.find(closing).unwrap_or(rest.len());
        if text[at..].starts_with('/') {
            let closing = if rest.starts_with('*') { "*/" } else { "\n" };
            done = (at + 1 + find(closing) + closing.len()).min(text.len());
            return Some(Literal::Comment);
        }
        let unhashed = before.trim_end_matches('#');
        let is_raw = unhashed.ends_with('r');
        let length =
            if is_raw { find(&format!("\"{}", &before[unhashed.len()..])) } else { escaped_length(rest) };
        done = (at + 2 + length).min(text.len());
        Some(Literal::Text { content: at + 1..at + 1 + length, is_raw })
    })
}

/// The bytes before the first quotation mark that has no backslash of its own.
fn escaped_length(text: &str) -> usize {
    let mut characters = text.char_indices();
    while let Some((at, character)) = characters.next() {
        match character {
            '"' => return at,
            '\\' => drop(characters.next()),
            _ => {}
        }
    }
    text.len()
}

/// Whether well-formed RON has a comment outside its strings.
pub fn has_comments(text: &str) -> bool {
    literals(text).any(|literal| matches!(literal, Literal::Comment))
}

const BACKSLASH_ADVICE: &str = r##"write `\\` for a backslash, or a raw string such as r#"…"#"##;

/// The first escape that looks like a LaTeX command or a Windows path, such as the `\t` of `\times`.
pub fn misread_backslash(text: &str) -> Option<TextError> {
    // Any word may follow a line break that is meant, so only these are suspect.
    const AFTER_N: [&str; 10] = ["e", "eg", "eq", "i", "u", "otin", "abla", "ewline", "oindent", "mid"];
    for literal in literals(text) {
        let Literal::Text { content, is_raw: false } = literal else { continue };
        let mut from = content.start;
        while let Some(at) = text[from..content.end].find('\\').map(|offset| from + offset) {
            let after = &text[at + 1..content.end];
            let word =
                after.split(|character: char| !character.is_ascii_alphabetic()).next().unwrap_or_default();
            let meaning = match word.split_at_checked(1) {
                Some(("r", rest)) if rest.starts_with(char::is_lowercase) => Some("a carriage return"),
                Some(("t", rest)) if rest.starts_with(char::is_lowercase) => Some("a tab"),
                Some(("n", rest)) if AFTER_N.contains(&rest) => Some("a line break"),
                _ => None,
            };
            if let Some(meaning) = meaning {
                let shown = &word[..word.len().min(40)];
                let message =
                    format!("`\\{shown}` is read as {meaning} and `{}`; {BACKSLASH_ADVICE}", &shown[1..]);
                return Some(TextError::new(text, at..at + 1 + word.len(), message));
            }
            from = at + 1 + after.ceil_char_boundary(1);
        }
    }
    None
}

struct Name(String);
/// Reads the entries of a record with this name.
struct Record(&'static str);

type Entries<'a> = Vec<(Name, &'a RawValue)>;

impl<'de> Deserialize<'de> for Name {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct NameVisitor;
        impl Visitor<'_> for NameVisitor {
            type Value = Name;
            fn expecting(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
                f.write_str("a field name")
            }
            fn visit_str<E>(self, name: &str) -> Result<Name, E> {
                Ok(Name(name.into()))
            }
        }
        deserializer.deserialize_identifier(NameVisitor)
    }
}

impl<'de> DeserializeSeed<'de> for Record {
    type Value = Entries<'de>;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Self::Value, D::Error> {
        deserializer.deserialize_struct(self.0, &[], self)
    }
}

impl<'de> Visitor<'de> for Record {
    type Value = Entries<'de>;

    fn expecting(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str("fields in parentheses")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        // No record has this many different fields, so one of these is refused anyway.
        const MOST_FIELDS: usize = 200;
        let mut entries = Vec::new();
        while let Some(entry) = map.next_entry()? {
            if entries.len() < MOST_FIELDS {
                entries.push(entry);
            }
        }
        Ok(entries)
    }
}

/// Reads a list, and gives away each item.
struct Items<'f, 'de>(&'f mut dyn FnMut(&'de RawValue));

impl<'de> DeserializeSeed<'de> for Items<'_, 'de> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_seq(self)
    }
}

impl<'de> Visitor<'de> for Items<'_, 'de> {
    type Value = ();

    fn expecting(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str("a sequence")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<(), A::Error> {
        while let Some(item) = items.next_element()? {
            self.0(item);
        }
        Ok(())
    }
}
