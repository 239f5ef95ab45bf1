//! The first comment of a candidate, whose checksum shows whether the rules have been edited since they were written.

use engine::TextError;
use engine::rules::Rules;

use crate::wording::discovery::CANDIDATE;

pub fn with_heading(rules: &Rules) -> Result<Rules, TextError> {
    rules.with_heading(&heading(rules.text()))
}

pub fn is_unedited(text: &str) -> bool {
    text.split_once('\n').is_some_and(|(first, rest)| first == format!("# {}", heading(rest)))
}

fn heading(text: &str) -> String {
    let mut checksum = flate2::Crc::new();
    checksum.update(text.as_bytes());
    format!(
        "{CANDIDATE} A later candidate replaces it, unless you edit it (checksum {:08x}).",
        checksum.sum()
    )
}
