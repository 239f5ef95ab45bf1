//! The text of one of the user's algorithms, and its name.

use std::ops::{Deref, Range};
use std::sync::Arc;

use engine::rules::find_name;
use serde::{Deserialize, Serialize};

/// It may have an error.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct RuleText {
    text: Arc<String>,
    /// Every frame shows the name, and the text can be long, so it is looked for only once.
    name: Option<Range<usize>>,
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

    /// Whether the two differ in nothing but their names.
    pub fn has_the_rules_of(&self, other: &Self) -> bool {
        fn unnamed(text: &RuleText) -> impl Iterator<Item = u8> {
            text.around_the_name().into_iter().flat_map(str::bytes)
        }
        self == other || unnamed(self).eq(unnamed(other))
    }

    /// The text before and after the line of the name. Without one, that line belongs under the opening comments.
    fn around_the_name(&self) -> [&str; 2] {
        let text = self.text.as_str();
        let Some(name) = &self.name else {
            let is_comment = |line: &&str| line.trim_start().starts_with('#') && line.ends_with('\n');
            let comments = text.split_inclusive('\n').take_while(is_comment).map(str::len).sum();
            return text.split_at(comments).into();
        };
        let start = text[..name.start].rfind(['\n', '\r']).map_or(0, |end| end + 1);
        let rest = text[name.end..].trim_start_matches(|sign| !matches!(sign, '\n' | '\r'));
        let after = ["\r\n", "\n", "\r"].into_iter().find_map(|ending| rest.strip_prefix(ending));
        [&text[..start], after.unwrap_or(rest)]
    }
}

impl From<&str> for RuleText {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

impl From<String> for RuleText {
    fn from(text: String) -> Self {
        Self { name: find_name(&text), text: Arc::new(text) }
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
