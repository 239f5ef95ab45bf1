use std::fmt::Display;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::save::check_last_save;
use super::{check_size, is_standard_stream, name_of_input};
use crate::allowance::Allowance;
use crate::fault::Fault;

/// How a zip archive begins. A Word document is one, with this folder in it.
pub(super) const ZIP: &str = "PK\u{3}\u{4}";
pub(super) const WORD_FOLDER: &str = "word/";

pub fn read_text(path: &Path) -> Result<String, Fault> {
    decode(read_bytes(path, &Allowance::unlimited())?).map_err(|cause| cannot_read(path, cause))
}

pub fn cannot_read(path: &Path, cause: impl Display) -> Fault {
    Fault::new(format!("cannot read {}: {cause}", name_of_input(path)))
}

pub fn read_bytes(path: &Path, allowance: &Allowance) -> Result<Vec<u8>, Fault> {
    const PIECE: u64 = 1 << 20;
    let read = || -> Result<Vec<u8>, Box<dyn std::error::Error>> {
        let mut known_size = 0;
        let mut input: Box<dyn Read> = if is_standard_stream(path) {
            Box::new(std::io::stdin())
        } else {
            let file = File::open(path)?;
            known_size = file.metadata()?.len();
            Box::new(file)
        };
        check_size(known_size)?;
        allowance.take(known_size as usize)?;
        let mut bytes = Vec::with_capacity(known_size as usize);
        input.by_ref().take(known_size).read_to_end(&mut bytes)?;
        // A pipe or a device has no size to check beforehand.
        loop {
            let more = input.by_ref().take(PIECE).read_to_end(&mut bytes)?;
            check_size(bytes.len() as u64)?;
            allowance.take(2 * more)?;
            if more == 0 {
                break;
            }
        }
        if !is_standard_stream(path) {
            check_last_save(path, &bytes)?;
        }
        Ok(bytes)
    };
    read().map_err(|cause| cannot_read(path, cause))
}

/// Reads UTF-8, UTF-16 or Windows-1252, and turns every line ending into `\n`. UTF-8 is not copied.
pub fn decode(mut bytes: Vec<u8>) -> Result<String, Fault> {
    if bytes.starts_with(b"\xff\xfe\0\0") || bytes.starts_with(b"\0\0\xfe\xff") {
        return Err(Fault::new("it is encoded as UTF-32; save it as UTF-8"));
    }
    // These are no text, but a reader should still be able to say what they are.
    if [&b"%PDF-"[..], b"\x89PNG", b"GIF8"].iter().any(|magic| bytes.starts_with(magic)) {
        return Ok(WINDOWS_1252.decode(&bytes[..bytes.len().min(8)]).0.into_owned());
    }
    if bytes.starts_with(ZIP.as_bytes()) {
        let is_of_word = bytes.windows(WORD_FOLDER.len()).any(|name| name == WORD_FOLDER.as_bytes());
        return Ok([ZIP, if is_of_word { WORD_FOLDER } else { "" }].concat());
    }
    let (encoding, mark) = Encoding::for_bom(&bytes).unwrap_or_else(|| (guess(&bytes), 0));
    let damaged = || {
        Fault::new(format!(
            "it looks like {} text, but has bytes that are not; save it as UTF-8",
            encoding.name()
        ))
    };
    bytes.drain(..mark);
    if encoding != UTF_8 {
        let text =
            encoding.decode_without_bom_handling_and_without_replacement(&bytes).ok_or_else(damaged)?;
        bytes = text.into_owned().into_bytes();
    }
    if bytes.contains(&b'\r') {
        let mut follows_return = false;
        bytes.retain_mut(|byte| {
            let is_second_half = std::mem::replace(&mut follows_return, *byte == b'\r') && *byte == b'\n';
            if *byte == b'\r' {
                *byte = b'\n';
            }
            !is_second_half
        });
    }
    String::from_utf8(bytes).map_err(|_| damaged())
}

/// Both formats start with an ASCII character, which gives UTF-16 away.
fn guess(bytes: &[u8]) -> &'static Encoding {
    match bytes {
        [0, 1..=127, ..] => UTF_16BE,
        [1..=127, 0, ..] => UTF_16LE,
        _ if bytes.is_ascii() || bytes.utf8_chunks().any(|chunk| !chunk.valid().is_ascii()) => UTF_8,
        _ => WINDOWS_1252,
    }
}
