//! The lines `name: …` and `starts: …`, which say what a rule set is called and what it claims.

use std::ops::Range;

use crate::text::{is_blank, lines};

pub(super) const NAME: &str = "name";
pub(super) const STARTS: &str = "starts";

/// Where the name stands in rule text, if the text has a line `name: …`. The rest of the text may have errors.
///
/// ```
/// let text = "name: Walk inward  # A comment.\ncolors: W\nIn: half typed";
/// assert_eq!(&text[ringlight_engine::rules::find_name(text).unwrap()], "Walk inward");
/// ```
pub fn find_name(text: &str) -> Option<Range<usize>> {
    lines(text).find_map(|(line, _)| value_on_line(text, line, NAME))
}

/// Like [`find_name`], for the set after `starts:`.
pub fn find_starts(text: &str) -> Option<Range<usize>> {
    lines(text).find_map(|(line, _)| value_on_line(text, line, STARTS))
}

pub(super) fn is_header(text: &str, line: Range<usize>) -> bool {
    [NAME, STARTS].into_iter().any(|key| value_on_line(text, line.clone(), key).is_some())
}

/// A line with `::` is a rule, which may have the key as its label.
pub(super) fn value_on_line(text: &str, line: Range<usize>, wanted: &str) -> Option<Range<usize>> {
    let (key, value) = text[line.clone()].split_once(':')?;
    if !key.trim_matches(is_blank).eq_ignore_ascii_case(wanted) || text[line.clone()].contains("::") {
        return None;
    }
    Some(line.end - value.trim_start_matches(is_blank).len()..line.end)
}
