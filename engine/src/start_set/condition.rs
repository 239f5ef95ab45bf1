//! The condition of a set of starts.

use std::fmt;

use crate::arithmetic::{Relation, Sum};
use crate::model::verdict::Verdict;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Quantity {
    Span,
    Occupied,
    LongestStep,
    Groups,
    Nodes,
    Robots,
    Tower,
    CenterHole,
}

impl Quantity {
    pub const ALL: [Self; 8] = [
        Self::Span,
        Self::Occupied,
        Self::LongestStep,
        Self::Groups,
        Self::Nodes,
        Self::Robots,
        Self::Tower,
        Self::CenterHole,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Span => "M",
            Self::Occupied => "O",
            Self::LongestStep => "H_init",
            Self::Groups => "groups",
            Self::Nodes => "N",
            Self::Robots => "R",
            Self::Tower => "tower",
            Self::CenterHole => "H_center",
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Test {
    Odd(Quantity),
    Even(Quantity),
    Compare(Quantity, Relation, Sum),
    Periodic,
    Verdict(Verdict),
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Condition {
    Test(Test),
    Not(Box<Condition>),
    /// With no parts, it always holds.
    All(Vec<Condition>),
    Any(Vec<Condition>),
}

impl Test {
    pub fn quantity(self) -> Option<Quantity> {
        match self {
            Self::Odd(quantity) | Self::Even(quantity) | Self::Compare(quantity, ..) => Some(quantity),
            Self::Periodic | Self::Verdict(_) => None,
        }
    }

    fn signs(self) -> String {
        match self {
            Self::Odd(quantity) => format!("{} odd", quantity.name()),
            Self::Even(quantity) => format!("{} even", quantity.name()),
            Self::Compare(quantity, relation, sum) => format!("{} {relation} {sum}", quantity.name()),
            Self::Periodic => "periodic".into(),
            Self::Verdict(verdict) => verdict.name().into(),
        }
    }

    /// `is` is "is" or "is not". A comparison has no place for it.
    fn words(self, is: &str) -> Option<String> {
        match self {
            Self::Odd(quantity) => Some(format!("{} {is} odd", quantity.name())),
            Self::Even(quantity) => Some(format!("{} {is} even", quantity.name())),
            Self::Compare(..) => None,
            Self::Periodic => Some(format!("the ring {is} periodic")),
            Self::Verdict(verdict) => Some(format!("the verdict {is} “{}”", verdict.name())),
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Style {
    Signs,
    Words,
}

impl Condition {
    pub const ALWAYS: Self = Self::All(Vec::new());

    pub fn tests(&self) -> Vec<Test> {
        match self {
            Self::Test(test) => vec![*test],
            Self::Not(inner) => inner.tests(),
            Self::All(parts) | Self::Any(parts) => parts.iter().flat_map(Self::tests).collect(),
        }
    }

    pub fn mentions(&self, quantity: Quantity) -> bool {
        self.tests().iter().any(|test| test.quantity() == Some(quantity))
    }

    pub fn conjuncts(&self) -> &[Self] {
        match self {
            Self::All(parts) => parts,
            other => std::slice::from_ref(other),
        }
    }

    /// Its text, such that it can stand beside an `and`.
    pub fn as_conjunct(&self) -> String {
        self.part(Style::Signs)
    }

    pub fn in_words(&self) -> String {
        if self.conjuncts().is_empty() { String::new() } else { self.text(Style::Words) }
    }

    fn part(&self, style: Style) -> String {
        match self {
            Self::All(parts) | Self::Any(parts) if !parts.is_empty() => format!("({})", self.text(style)),
            _ => self.text(style),
        }
    }

    fn text(&self, style: Style) -> String {
        let joined =
            |parts: &[Self], word| Vec::from_iter(parts.iter().map(|part| part.part(style))).join(word);
        let words = |test: &Test, is| test.words(is).filter(|_| style == Style::Words);
        match self {
            Self::Test(test) => words(test, "is").unwrap_or_else(|| test.signs()),
            Self::Not(inner) => match &**inner {
                Self::Test(test) if let Some(words) = words(test, "is not") => words,
                _ => format!("not {}", inner.part(style)),
            },
            Self::All(parts) if parts.is_empty() => "all".into(),
            Self::All(parts) => joined(parts, " and "),
            Self::Any(parts) => joined(parts, " or "),
        }
    }
}

impl fmt::Display for Condition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text(Style::Signs))
    }
}
