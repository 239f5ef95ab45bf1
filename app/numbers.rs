//! Numbers as people type them, in fields and in options.

use unicode_normalization::UnicodeNormalization;

/// Full-width digits become plain ones. A superscript would too, so it is kept, and refused.
fn plain(text: &str) -> String {
    let is_full_width = |character: char| ('\u{ff01}'..='\u{ff5e}').contains(&character);
    let narrow =
        |character: char| if is_full_width(character) { character.nfkc().next() } else { Some(character) };
    text.trim().chars().filter_map(narrow).collect()
}

/// Its thousands may be set apart, as in `100,000` or `100 000`.
pub fn whole(text: &str) -> Option<u64> {
    let text = plain(text);
    let groups: Vec<&str> = text.split([',', '.', '\'', '_', ' ', '\u{a0}', '\u{202f}']).collect();
    if groups[0].is_empty() || groups[1..].iter().any(|group| group.len() != 3) {
        return None;
    }
    groups.concat().parse().ok()
}

/// With a decimal point or a decimal comma. `1,000` could be one or a thousand, and is refused.
pub fn decimal(text: &str) -> Option<f64> {
    let text = plain(text);
    if text.split_once(',').is_some_and(|(_, fraction)| fraction.len() == 3) {
        return None;
    }
    text.replace(',', ".").parse().ok().filter(|number: &f64| !number.is_nan())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn separators_are_read_where_they_are_unambiguous() {
        assert_eq!(
            ["12", " 1,000", "100 000", "１２", "2,5", "1²", ""].map(whole),
            [Some(12), Some(1000), Some(100_000), Some(12), None, None, None]
        );
        assert_eq!(["8,5", "8.5", "1,000", "x"].map(decimal), [Some(8.5), Some(8.5), None, None]);
    }
}
