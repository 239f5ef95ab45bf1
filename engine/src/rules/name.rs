//! The line `name: …`, which says what a rule set is called.

use std::ops::Range;

use crate::text::{is_blank, lines};

/// Where the name stands in rule text, if the text has a line `name: …`. The rest of the text may have errors.
///
/// ```
/// let text = "name: Walk inward  # A comment.\ncolors: W\nIn: half typed";
/// assert_eq!(&text[ringlight_engine::rules::find_name(text).unwrap()], "Walk inward");
/// ```
pub fn find_name(text: &str) -> Option<Range<usize>> {
    lines(text).find_map(|(line, _)| name_on_line(text, line))
}

/// A line with `::` is a rule, which may have the label `name`.
pub(super) fn name_on_line(text: &str, line: Range<usize>) -> Option<Range<usize>> {
    let (key, value) = text[line.clone()].split_once(':')?;
    if !key.trim_matches(is_blank).eq_ignore_ascii_case("name") || text[line.clone()].contains("::") {
        return None;
    }
    Some(line.end - value.trim_start_matches(is_blank).len()..line.end)
}
