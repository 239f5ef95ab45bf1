//! Keeps what users have typed from steering a terminal.

use std::borrow::Cow;
use std::io::{self, Write};

/// Control characters move the cursor or begin commands, and the others turn the rest of a line round.
fn is_unprintable(character: char) -> bool {
    (character.is_control() && !matches!(character, '\n' | '\t'))
        || matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// `text` with a replacement character for each that a terminal would act on. Line breaks and tabs stay.
pub fn printable(text: &str) -> Cow<'_, str> {
    if text.contains(is_unprintable) {
        text.replace("\r\n", "\n").replace(is_unprintable, "\u{fffd}").into()
    } else {
        text.into()
    }
}

/// JSON with an escape for each such character, so that its values stay as they are.
#[cfg(not(target_family = "wasm"))]
pub fn printable_json(json: &str) -> String {
    let mut escaped = String::new();
    for character in json.chars() {
        if is_unprintable(character) {
            escaped += &format!("\\u{:04x}", u32::from(character));
        } else {
            escaped.push(character);
        }
    }
    escaped
}

/// Makes a text file printable on its way to a terminal.
pub struct Printing<W> {
    out: W,
    /// The last line so far. A write may end within a character, and a line never does.
    unfinished: Vec<u8>,
}

impl<W: Write> Printing<W> {
    pub fn new(out: W) -> Self {
        Self { out, unfinished: Vec::new() }
    }

    fn pass_on(&mut self, length: usize) -> io::Result<()> {
        let lines: Vec<u8> = self.unfinished.drain(..length).collect();
        self.out.write_all(printable(&String::from_utf8_lossy(&lines)).as_bytes())
    }
}

impl<W: Write> Write for Printing<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let before = self.unfinished.len();
        self.unfinished.extend(bytes);
        if let Some(last_break) = bytes.iter().rposition(|&byte| byte == b'\n') {
            self.pass_on(before + last_break + 1)?;
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.pass_on(self.unfinished.len())?;
        self.out.flush()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_is_cleaned_however_its_writes_are_cut() {
        let mut shown = Vec::new();
        let mut printing = Printing::new(&mut shown);
        for byte in "φ\u{1b}[2J\r\n\u{9b}\tend".bytes() {
            printing.write_all(&[byte]).unwrap();
        }
        printing.flush().unwrap();
        assert_eq!(String::from_utf8(shown).unwrap(), "φ\u{fffd}[2J\n\u{fffd}\tend");
    }
}
