//! Takes RON apart one level at a time, so that every value keeps its place in the file.

use std::ops::Range;

use engine::TextError;
use ron::value::RawValue;
use serde::Deserialize;
use serde::de::{Deserializer, MapAccess, Visitor};

use super::Keyword;

pub type Read<T> = Result<T, TextError>;

/// A value that has not been interpreted yet.
#[derive(Clone, Copy)]
pub struct Value<'a> {
    file: &'a str,
    /// A slice of `file`.
    text: &'a str,
}

impl<'a> Value<'a> {
    pub fn whole(file: &'a str) -> Self {
        Self { file, text: file }
    }

    pub fn span(self) -> Range<usize> {
        let start = self.text.as_ptr().addr() - self.file.as_ptr().addr();
        start..start + self.text.len()
    }

    pub fn error(self, message: impl ToString) -> TextError {
        TextError::new(self.file, self.span(), message)
    }

    /// Moves an error in `content`, the text of this string value, to its place in the file.
    pub fn locate(self, content: &str, error: TextError) -> TextError {
        let quote = self.text.find('"').map_or(0, |quote| quote + 1);
        // Escapes before the fault would shift it, so then the whole value is marked.
        if !self.text[quote..].starts_with(&content[..error.span.end]) {
            return self.error(format!(
                "{} (line {}, column {} of this text)",
                error.message, error.line, error.column
            ));
        }
        let start = self.span().start + quote;
        TextError::new(self.file, start + error.span.start..start + error.span.end, error.message)
    }

    pub fn parse<T: Deserialize<'a>>(self) -> Read<T> {
        ron::from_str(self.text).map_err(|error| {
            let ron::error::Position { line, col } = error.span.end;
            let line_start: usize =
                self.text.split_inclusive('\n').take(line.saturating_sub(1)).map(str::len).sum();
            let column: usize =
                self.text[line_start..].chars().take(col.saturating_sub(1)).map(char::len_utf8).sum();
            let at = self.span().start + line_start + column;
            let message = match error.code {
                ron::Error::ExceededRecursionLimit => "this is nested more deeply than any scenario".into(),
                ron::Error::ExpectedNamedStructLike(_) => {
                    "expected fields in parentheses, such as `(ring: \"W.W...\", phi: 2)`".into()
                }
                other => other.to_string(),
            };
            TextError::new(self.file, at..at + 1, message)
        })
    }

    /// A keyword, with or without quotes.
    pub fn keyword<T: Keyword>(self, what: &str) -> Read<T> {
        let word = self.text.trim_matches('"').trim();
        T::from_keyword(word)
            .ok_or_else(|| self.error(unknown(what, word, &T::keywords().collect::<Vec<_>>())))
    }

    fn inner(self, raw: &'a RawValue) -> Self {
        Self { text: raw.trim().get_ron(), ..self }
    }

    pub fn list(self) -> Read<Vec<Self>> {
        Ok(self.parse::<Vec<&RawValue>>()?.into_iter().map(|raw| self.inner(raw)).collect())
    }

    pub fn fields(self) -> Read<Fields<'a>> {
        let entries = self.parse::<Entries>()?.0.into_iter();
        Ok(Fields {
            whole: self,
            entries: entries.map(|(Name(name), raw)| (name, self.inner(raw))).collect(),
        })
    }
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

    pub fn list(&self, name: &str) -> Read<Vec<Value<'a>>> {
        self.get(name).map_or_else(|| Ok(Vec::new()), Value::list)
    }
}

/// Whether well-formed RON has a comment outside its strings.
pub fn has_comments(mut text: &str) -> bool {
    while let Some(at) = text.find(['"', '/']) {
        let (before, rest) = (&text[..at], &text[at + 1..]);
        if text[at..].starts_with('/') {
            return true;
        }
        let unhashed = before.trim_end_matches('#');
        let end = if unhashed.ends_with('r') {
            rest.find(&format!("\"{}", &before[unhashed.len()..]))
        } else {
            let mut escaped = false;
            rest.find(|c| {
                !std::mem::replace(&mut escaped, false) && {
                    escaped = c == '\\';
                    c == '"'
                }
            })
        };
        text = end.map_or("", |end| &rest[end + 1..]);
    }
    false
}

struct Name(String);
struct Entries<'a>(Vec<(Name, &'a RawValue)>);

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

impl<'de> Deserialize<'de> for Entries<'de> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct EntriesVisitor;
        impl<'de> Visitor<'de> for EntriesVisitor {
            type Value = Entries<'de>;
            fn expecting(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
                f.write_str("fields in parentheses")
            }
            fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Entries<'de>, A::Error> {
                std::iter::from_fn(|| map.next_entry().transpose()).collect::<Result<_, _>>().map(Entries)
            }
        }
        deserializer.deserialize_struct("Scenario", &[], EntriesVisitor)
    }
}
