//! Puts the lines of a printed listing back together, so that each rule is one line again.

use super::{find_name, find_starts};
use crate::limits::RULE_BYTES;
use crate::text::is_blank;
use crate::typography::Sign;

/// One line, without its line break.
struct Line {
    signs: Vec<Sign>,
    /// Without its comment and the blanks around it.
    code: String,
    has_comment: bool,
}

impl Line {
    fn new(signs: &[Sign]) -> Self {
        let text: String = signs.iter().map(|sign| sign.character).collect();
        let code = text.split('#').next().unwrap_or_default().trim_matches(is_blank).into();
        Self { signs: signs.to_vec(), code, has_comment: text.contains('#') }
    }

    fn has_label(&self) -> bool {
        self.code.find(':').is_some_and(|colon| !self.code[colon..].starts_with("::"))
    }

    fn is_word(&self, word: &str) -> bool {
        self.code.trim_end_matches(':').eq_ignore_ascii_case(word)
    }

    /// The heading above the rules, or the number of a page.
    fn is_furniture(&self) -> bool {
        self.is_word("rules")
            || (!self.code.is_empty() && self.code.chars().all(|character| character.is_ascii_digit()))
    }

    /// Adds `text`, as if it had been typed just after the line.
    fn push(&mut self, text: &str) {
        let end = self.signs.last().map_or(0, |sign| sign.typed.end);
        self.signs.extend(text.chars().map(|character| Sign { character, typed: end..end }));
    }
}

/// Collects lines, and knows whether the last one waits for more.
#[derive(Default)]
struct Listing {
    lines: Vec<Line>,
    lines_with_code: usize,
    /// Whether the lines that follow are the rows of a stacked node, which must all hold.
    is_in_stack: bool,
}

impl Listing {
    fn is_before_the_colors(&self) -> bool {
        let is_header = |line: &Line| find_name(&line.code).or(find_starts(&line.code)).is_some();
        let code = self.lines.iter().rev().filter(|line| !line.code.is_empty());
        self.lines_with_code <= 2
            && self.lines.last().is_some_and(is_header)
            && code.take(self.lines_with_code).all(is_header)
    }

    fn add(&mut self, mut line: Line) {
        let is_comment = line.code.is_empty() && line.has_comment;
        let may_continue = !line.has_label() && !is_comment;
        // Before the colors there is no rule yet, so a line with the label `name` or `starts` is complete.
        let may_continue = may_continue && !self.is_before_the_colors();
        let Some(last) = self.lines.last_mut().filter(|last| may_continue && is_unfinished(last)) else {
            self.is_in_stack = false;
            if (line.is_word("colors") || line.is_word("colours")) && !line.has_label() && !line.has_comment {
                line.push(":");
                line.code.push(':');
            }
            if !line.is_furniture() {
                self.lines_with_code += usize::from(!line.code.is_empty());
                self.lines.push(line);
            }
            return;
        };
        if line.code.is_empty() {
            return;
        }
        // A tall bracket ends its line, and each row of the stack in it has a line of its own.
        let opens_stack = last.code.ends_with(['(', '[']);
        self.is_in_stack = (self.is_in_stack || opens_stack) && !line.code.starts_with([')', ']']);
        last.push(if self.is_in_stack && !opens_stack { " & " } else { " " });
        last.signs.append(&mut line.signs);
        last.code += &line.code;
        last.has_comment = line.has_comment;
    }
}

/// A PDF breaks a line after an exponent, or around a stacked node, so a rule goes on until it has its `::`.
fn is_unfinished(line: &Line) -> bool {
    // The reader refuses a rule of this length, and joining more to it would take quadratic time.
    if line.has_comment || line.code.len() > RULE_BYTES || !line.has_label() {
        return false;
    }
    let label = line.code.split(':').next().unwrap_or_default().trim_matches(is_blank);
    if label.eq_ignore_ascii_case("colors") || label.eq_ignore_ascii_case("colours") {
        return line.code.ends_with(':');
    }
    !line.code.contains("::")
}

pub(super) fn join_lines(signs: &[Sign]) -> Vec<Sign> {
    let mut listing = Listing::default();
    // The two halves of `\r\n` are one line break, or a comment would no longer stand just above its rule.
    let is_half_break = |index: usize| {
        signs[index].character == '\r' && signs.get(index + 1).is_some_and(|next| next.character == '\n')
    };
    let signs: Vec<Sign> =
        (0..signs.len()).filter(|&index| !is_half_break(index)).map(|index| signs[index].clone()).collect();
    for line in signs.split(|sign| matches!(sign.character, '\n' | '\r')) {
        listing.add(Line::new(line));
    }
    let mut joined: Vec<Sign> = Vec::new();
    for mut line in listing.lines {
        joined.append(&mut line.signs);
        let end = joined.last().map_or(0, |sign| sign.typed.end);
        joined.push(Sign { character: '\n', typed: end..end });
    }
    joined
}
