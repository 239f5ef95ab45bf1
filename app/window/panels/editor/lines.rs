//! Edits of whole lines of rule text. They need no valid rules.

use std::ops::Range;

use engine::rules::find_name;

use crate::window::state::Way;

/// The text after an edit, and the bytes of it that are selected.
#[derive(Debug, PartialEq, Eq)]
pub struct Edited {
    pub text: String,
    pub selection: Range<usize>,
}

fn line_start(text: &str, at: usize) -> usize {
    text[..at].rfind('\n').map_or(0, |end| end + 1)
}

/// Without the line break.
fn line_end(text: &str, at: usize) -> usize {
    text[at..].find('\n').map_or(text.len(), |length| at + length)
}

fn is_comment(line: &str) -> bool {
    line.trim_start().starts_with('#')
}

/// Turns the selected lines into comments, or back if all of them are comments.
pub fn toggle_comment(text: &str, selection: Range<usize>) -> Edited {
    // A selection that ends just after a line break does not take in the next line.
    let last = if !selection.is_empty() && text[..selection.end].ends_with('\n') {
        selection.end - 1
    } else {
        selection.end
    };
    let lines = line_start(text, selection.start)..line_end(text, last);
    let old = &text[lines.clone()];
    let uncomments = old.lines().all(|line| is_comment(line) || line.trim().is_empty());
    let toggled = |line: &str| match line.split_once('#') {
        _ if line.trim().is_empty() => line.to_owned(),
        Some((indent, rest)) if uncomments => format!("{indent}{}", rest.strip_prefix(' ').unwrap_or(rest)),
        _ => format!("# {line}"),
    };
    let new = old.split('\n').map(toggled).collect::<Vec<_>>().join("\n");
    let end = lines.start + new.len();
    Edited {
        text: [&text[..lines.start], &new, &text[lines.end..]].concat(),
        selection: if selection.is_empty() { end..end } else { lines.start..end },
    }
}

/// The bytes of each rule with the comment just above it, without the last line break.
fn rules(text: &str) -> Vec<Range<usize>> {
    let mut rules = Vec::new();
    let mut start = 0;
    let mut comment = None;
    for line in text.split('\n') {
        let is_heading = line.trim_start().to_lowercase().starts_with("colors") || find_name(line).is_some();
        if !is_comment(line) && !is_heading && !line.trim().is_empty() {
            rules.push(comment.unwrap_or(start)..start + line.len());
        }
        comment = is_comment(line).then_some(start);
        start += line.len() + 1;
    }
    rules
}

/// Swaps the rule at `caret` with its neighbor. `None` if there is no such rule or neighbor.
pub fn move_rule(text: &str, caret: usize, way: Way) -> Option<Edited> {
    let rules = rules(text);
    let index = rules.iter().position(|rule| (rule.start..=rule.end).contains(&caret))?;
    let upper_index = if way == Way::Back { index.checked_sub(1)? } else { index };
    let (upper, lower) = (rules[upper_index].clone(), rules.get(upper_index + 1)?.clone());
    let caret = match way {
        Way::Back => caret - (lower.start - upper.start),
        Way::Forward => caret + (lower.end - upper.end),
    };
    let parts = [0..upper.start, lower.clone(), upper.end..lower.start, upper, lower.end..text.len()];
    Some(Edited { text: parts.map(|part| &text[part]).concat(), selection: caret..caret })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn comments_toggle_there_and_back() {
        let text = "A: ∅\n\n# Note\nB: b\nC: c";
        let commented = toggle_comment(text, 1..text.len() - 4);
        assert_eq!(commented.text, "# A: ∅\n\n# # Note\n# B: b\nC: c");
        assert_eq!(toggle_comment(&commented.text, commented.selection).text, text);
    }

    #[test]
    fn a_rule_moves_with_its_comment_and_the_caret() {
        let text = "colors: W\n# First\nA: ∅\n\nB: b";
        let down = move_rule(text, text.find('∅').unwrap(), Way::Forward).unwrap();
        assert_eq!(down.text, "colors: W\nB: b\n\n# First\nA: ∅");
        assert_eq!(&down.text[down.selection.start..], "∅");
        assert_eq!(move_rule(&down.text, down.selection.start, Way::Forward), None);
        assert_eq!(move_rule(&down.text, down.selection.start, Way::Back).unwrap().text, text);
        assert_eq!(move_rule(text, text.find('∅').unwrap(), Way::Back), None);
    }
}
