//! The text of one of the user's algorithms, with its name and its claim.

use std::ops::{Deref, Range};
use std::sync::Arc;

use engine::classes::{Shape, StartSet};
use engine::rules::{Rules, find_name, find_starts};
use serde::{Deserialize, Serialize};

/// It may have an error.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct RuleText {
    text: Arc<String>,
    /// Every frame shows the name, and the text can be long, so it is looked for only once.
    name: Option<Range<usize>>,
    /// The set after `starts:`, and its place. `None` also if it has an error.
    starts: Option<(StartSet, Range<usize>)>,
}

impl RuleText {
    pub fn name(&self) -> Option<&str> {
        self.name.clone().map(|name| &self.text[name]).filter(|name| !name.is_empty())
    }

    /// Signs that would end the name early are left out. With an empty name, the text has no line for it.
    pub fn with_name(&self, name: &str) -> Self {
        let mut name = name.replace(['\n', '\r'], " ").replace('#', "");
        while name.contains("::") {
            name = name.replace("::", ":");
        }
        let name = name.trim();
        let [before, after] = self.around_the_name();
        if name.is_empty() {
            return [before, after].concat().into();
        }
        format!("{before}name: {name}\n{after}").into()
    }

    /// The starts that it claims.
    pub fn starts(&self) -> Option<&StartSet> {
        self.starts.as_ref().map(|(set, _)| set)
    }

    /// With another line `starts:`, or with none. A new one goes under the colors.
    pub fn with_starts(&self, starts: Option<&StartSet>) -> Self {
        let text = self.text.as_str();
        let (replaced, new) = match (find_starts(text), starts) {
            (Some(place), Some(starts)) if !place.is_empty() => (place, starts.to_string()),
            (Some(place), _) => {
                (self.line_of(&place), starts.map(|starts| format!("starts: {starts}\n")).unwrap_or_default())
            }
            (None, None) => return self.clone(),
            (None, Some(starts)) => {
                let first_rule = text
                    .parse()
                    .ok()
                    .and_then(|rules: Rules| rules.list().first().map(|rule| rule.span().start));
                let above =
                    &text[..first_rule.map_or(text.len(), |start| self.line_of(&(start..start)).start)];
                // The comment of the first rule stays beside it.
                let is_code = |line: &&str| !line.trim().is_empty() && !line.trim_start().starts_with('#');
                let last_header = above.split(['\n', '\r']).rfind(is_code).and_then(|line| above.rfind(line));
                let at = last_header.map_or(0, |start| self.line_of(&(start..start)).end);
                let line_break = if at == 0 || text[..at].ends_with(['\n', '\r']) { "" } else { "\n" };
                (at..at, format!("{line_break}starts: {starts}\n"))
            }
        };
        [&text[..replaced.start], &new, &text[replaced.end..]].concat().into()
    }

    /// Whether the two differ in nothing but their names and their claims, and so have the same runs.
    pub fn has_the_rules_of(&self, other: &Self) -> bool {
        self == other || self.without_headers().eq(other.without_headers())
    }

    fn without_headers(&self) -> impl Iterator<Item = u8> {
        let places = [self.name.as_ref(), self.starts.as_ref().map(|(_, place)| place)];
        let lines = places.map(|place| place.map_or(0..0, |place| self.line_of(place)));
        let bytes = self.text.bytes().enumerate();
        bytes.filter(move |(at, _)| !lines.iter().any(|line| line.contains(at))).map(|(_, byte)| byte)
    }

    /// The text before and after the line of the name. Without one, that line belongs under the opening comments.
    fn around_the_name(&self) -> [&str; 2] {
        let text = self.text.as_str();
        let Some(name) = &self.name else {
            let is_comment = |line: &&str| line.trim_start().starts_with('#') && line.ends_with('\n');
            let comments = text.split_inclusive('\n').take_while(is_comment).map(str::len).sum();
            return text.split_at(comments).into();
        };
        let line = self.line_of(name);
        [&text[..line.start], &text[line.end..]]
    }

    /// The line that has `place`, with its line break.
    fn line_of(&self, place: &Range<usize>) -> Range<usize> {
        let text = self.text.as_str();
        let start = text[..place.start].rfind(['\n', '\r']).map_or(0, |end| end + 1);
        let rest = text[place.end..].trim_start_matches(|sign| !matches!(sign, '\n' | '\r'));
        let after = ["\r\n", "\n", "\r"].into_iter().find_map(|ending| rest.strip_prefix(ending));
        start..text.len() - after.unwrap_or(rest).len()
    }
}

impl From<&str> for RuleText {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

impl From<String> for RuleText {
    fn from(text: String) -> Self {
        let starts =
            find_starts(&text).and_then(|place| Some((text[place.clone()].parse::<StartSet>().ok()?, place)));
        // A listed ring can have a color that the rules lack.
        let starts = starts.filter(|(set, _)| set.shape() != Shape::Listed || text.parse::<Rules>().is_ok());
        Self { name: find_name(&text), starts, text: Arc::new(text) }
    }
}

impl Deref for RuleText {
    type Target = str;

    fn deref(&self) -> &str {
        &self.text
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn claiming_changes_one_line_and_no_rule() {
        let odd: StartSet = "M odd".parse().unwrap();
        for (text, starts, claimed) in [
            (
                "colors: W\n\n# Why.\nA: * [W] ? :: →",
                Some(&odd),
                "colors: W\nstarts: M odd\n\n# Why.\nA: * [W] ? :: →",
            ),
            ("starts: R = 3  # Few.\ncolors: W\n", Some(&odd), "starts: M odd  # Few.\ncolors: W\n"),
            ("colors: W\r\nstarts: R = 3\r\n", None, "colors: W\r\n"),
        ] {
            let text = RuleText::from(text);
            assert_eq!((&*text.with_starts(starts), text.with_starts(starts).starts()), (claimed, starts));
            assert!(text.with_starts(starts).has_the_rules_of(&text));
        }
        assert!(
            !RuleText::from("colors: W\nstarts: M od").has_the_rules_of(&"colors: W\nstarts: M odd".into())
        );
    }

    #[test]
    fn naming_changes_one_line_and_no_rule() {
        for (text, name, named) in [
            ("# Mine.\ncolors: W\n", "A", "# Mine.\nname: A\ncolors: W\n"),
            ("name: Old\r\ncolors: W", " B #2:::\n", "name: B 2:\ncolors: W"),
            ("colors: W\nname: Old", "", "colors: W\n"),
            ("# Only a comment", "C", "name: C\n# Only a comment"),
        ] {
            let text = RuleText::from(text);
            assert_eq!(&*text.with_name(name), named);
            assert!(text.with_name(name).has_the_rules_of(&text));
        }
        assert!(!RuleText::from("name: A\ncolors: W").has_the_rules_of(&"name: A\ncolors: R".into()));
    }
}
