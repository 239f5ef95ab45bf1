use std::fs::File;
use std::io::Read;
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::save::check_last_save;
use super::{FILE_BYTES, check_size, is_standard_stream, name_of_input};
use crate::fault::Fault;

pub fn read_text(path: &Path) -> Result<String, Fault> {
    let read = || -> Result<String, Box<dyn std::error::Error>> {
        let input: Box<dyn Read> = if is_standard_stream(path) {
            Box::new(std::io::stdin())
        } else {
            let file = File::open(path)?;
            check_size(file.metadata()?.len())?;
            Box::new(file)
        };
        // A pipe or a device has no size to check beforehand.
        let mut bytes = Vec::new();
        input.take(FILE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
        check_size(bytes.len() as u64)?;
        if !is_standard_stream(path) {
            check_last_save(path, &bytes)?;
        }
        Ok(decode(&bytes)?)
    };
    read().map_err(|cause| Fault::new(format!("cannot read {}: {cause}", name_of_input(path))))
}

/// Reads UTF-8, UTF-16 or Windows-1252, and turns every line ending into `\n`.
pub fn decode(bytes: &[u8]) -> Result<String, Fault> {
    if bytes.starts_with(b"\xff\xfe\0\0") || bytes.starts_with(b"\0\0\xfe\xff") {
        return Err(Fault::new("it is encoded as UTF-32; save it as UTF-8"));
    }
    // These are no text, but a reader should still be able to say what they are.
    if [&b"%PDF-"[..], b"\x89PNG", b"GIF8"].iter().any(|magic| bytes.starts_with(magic)) {
        return Ok(WINDOWS_1252.decode(&bytes[..bytes.len().min(8)]).0.into_owned());
    }
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (guess(bytes), 0));
    let damaged = || {
        Fault::new(format!(
            "it looks like {} text, but has bytes that are not; save it as UTF-8",
            encoding.name()
        ))
    };
    let text =
        encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]).ok_or_else(damaged)?;
    Ok(if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text.into_owned() })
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
