//! Builds and changes rule sets. What is not changed keeps its text, and all is parsed again.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use super::{RuleValue, Rules, parse};
use crate::model::Color;
use crate::text::TextError;

fn as_comment(text: &str) -> String {
    text.split_terminator(['\n', '\r']).map(|line| format!("# {line}\n")).collect()
}

fn lines_of(rule: &RuleValue) -> String {
    format!("{}{rule}\n", as_comment(&rule.comment))
}

fn text_of(colors: &[Color], rules: &[RuleValue]) -> String {
    let colors: String = colors.iter().map(|color| format!(" {color}")).collect();
    format!("colors:{colors}\n{}", rules.iter().map(lines_of).collect::<String>())
}

impl Rules {
    /// A rule set with these colors, of which the first is the initial one.
    pub fn build(colors: &[Color], rules: &[RuleValue]) -> Result<Self, TextError> {
        text_of(colors, rules).parse()
    }

    /// Like [`build`](Self::build), without the limit on the number of rules. The result is for a proof alone,
    /// because no reader would take its text.
    pub(crate) fn build_unlimited(colors: &[Color], rules: &[RuleValue]) -> Result<Self, TextError> {
        Ok(Self(Arc::new(parse::read(&text_of(colors, rules), usize::MAX)?)))
    }

    /// With `comment` above all else.
    pub fn with_heading(&self, comment: &str) -> Result<Self, TextError> {
        self.spliced(0..0, &as_comment(comment))
    }

    /// `stem` and the lowest number with which no rule is labelled yet.
    pub fn free_label(&self, stem: &str) -> String {
        let is_free =
            |label: &String| self.list().iter().all(|rule| !rule.label().eq_ignore_ascii_case(label));
        (1..).map(|number| format!("{stem}{number}")).find(is_free).unwrap_or_default()
    }

    /// With one more color.
    pub fn with_color(&self, color: Color) -> Result<Self, TextError> {
        let end = self.0.colors_span.end;
        self.spliced(end..end, &format!(" {color}"))
    }

    /// With `rule` before the one at `index`, or last if there is none.
    pub fn inserted(&self, index: usize, rule: &RuleValue) -> Result<Self, TextError> {
        let at = if index < self.list().len() { self.lines(index).start } else { self.text().len() };
        let line_break = if self.text()[..at].ends_with(['\n', '\r']) { "" } else { "\n" };
        self.spliced(at..at, &format!("{line_break}{}", lines_of(rule)))
    }

    /// Without the rule at `index` and its comment.
    ///
    /// # Panics
    /// If there is no such rule.
    pub fn removed(&self, index: usize) -> Result<Self, TextError> {
        self.spliced(self.lines(index), "")
    }

    /// With `rule` in place of the one at `index`. The old comment stays, and so does the text of an equal guard.
    ///
    /// # Panics
    /// If there is no such rule.
    pub fn replaced(&self, index: usize, rule: &RuleValue) -> Result<Self, TextError> {
        let old = &self.list()[index];
        let guard = |rule: &RuleValue| {
            (
                rule.label.clone(),
                rule.left.clone(),
                rule.own.clone(),
                rule.right.clone(),
                rule.range,
                rule.proviso,
            )
        };
        match !old.action_span().is_empty() && self.value(index).is_some_and(|old| guard(&old) == guard(rule))
        {
            true => self.spliced(old.action_span(), &rule.action()),
            false => self.spliced(old.span(), &rule.to_string()),
        }
    }

    /// The line of a rule, and the comment on the line above it.
    fn lines(&self, index: usize) -> Range<usize> {
        let text = self.text();
        let span = self.list()[index].span();
        let line_start = |at: usize| text[..at].rfind(['\n', '\r']).map_or(0, |end| end + 1);
        let start = line_start(span.start);
        let above = line_start(start.saturating_sub(if text[..start].ends_with("\r\n") { 2 } else { 1 }));
        let end = text[span.end..]
            .find('\n')
            .or(text[span.end..].find('\r'))
            .map_or(text.len(), |end| span.end + end + 1);
        if text[above..start].trim_start().starts_with('#') { above..end } else { start..end }
    }

    fn spliced(&self, range: Range<usize>, new: &str) -> Result<Self, TextError> {
        [&self.text()[..range.start], new, &self.text()[range.end..]].concat().parse()
    }
}

impl fmt::Display for Rules {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.text())
    }
}
