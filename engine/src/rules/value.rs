//! Rules as values, which print as rule text.

use std::fmt;

use super::guard::{Form, NodeTest, Pattern};
use super::{Bound, Exponent, Proviso, Relation, Rules, Sum};
use crate::model::{Color, ColorSet, Direction, Motion, Palette};

/// A test of one node, or of several in a row.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Term {
    /// `*`
    Any,
    /// `?`
    Occupied,
    /// `R`
    Has(Color),
    /// `∅`, `R!` or `{R,B}`
    Exactly(ColorSet),
    /// `[W]`, within the own node
    OwnColor(Color),
    /// `W≥2`, or without a color `?<half`
    Count(Option<Color>, Relation, Bound),
    /// `¬p`
    Not(Box<Term>),
    /// `p^φ`
    Repeat(Box<Term>, Exponent),
    /// `p q`
    Sequence(Vec<Term>),
    /// `(p & q)`
    All(Vec<Term>),
    /// `(p, q)`
    Either(Vec<Term>),
    /// `@p`, a whole side whose nearest occupied node matches `p`
    Nearest(Box<Term>),
    /// `p^k` or `p^(φ-k)`, in a family
    RepeatByK(Box<Term>, Sum),
}

impl Term {
    /// `∅`
    pub fn empty() -> Self {
        Self::Exactly(ColorSet::default())
    }

    /// `¬self`
    pub fn negated(self) -> Self {
        Self::Not(Box::new(self))
    }

    /// `self`, on φ − `less` nodes.
    pub fn to_range(self, less: u8) -> Self {
        Self::Repeat(Box::new(self), Exponent { phis: 1, constant: -i64::from(less) })
    }

    fn recolor(&mut self, new: &impl Fn(Color) -> Color) {
        match self {
            Self::Any | Self::Occupied | Self::Count(None, ..) => {}
            Self::Has(color) | Self::OwnColor(color) | Self::Count(Some(color), ..) => *color = new(*color),
            Self::Exactly(colors) => *colors = colors.iter().map(new).collect(),
            Self::Not(term) | Self::Nearest(term) | Self::Repeat(term, _) | Self::RepeatByK(term, _) => {
                term.recolor(new)
            }
            Self::Sequence(terms) | Self::All(terms) | Self::Either(terms) => {
                terms.iter_mut().for_each(|term| term.recolor(new))
            }
        }
    }

    /// A term of a guard in the usual signs, however it was typed.
    pub(super) fn signs_of(pattern: &Pattern, palette: &Palette) -> String {
        let term = Self::of(pattern, palette);
        if matches!(pattern.form, Form::OwnNode(_)) { format!("[{}]", term.bare()) } else { term.to_string() }
    }

    fn of(pattern: &Pattern, palette: &Palette) -> Self {
        let list = |patterns: &[Pattern], make: fn(Vec<Self>) -> Self| match patterns {
            [only] => Self::of(only, palette),
            _ => make(patterns.iter().map(|pattern| Self::of(pattern, palette)).collect()),
        };
        match &pattern.form {
            Form::Node(NodeTest::Any) => Self::Any,
            Form::Node(NodeTest::Occupied) => Self::Occupied,
            Form::Node(NodeTest::Has(light)) => Self::Has(palette.color(*light)),
            Form::Node(NodeTest::Exactly(lights)) => Self::Exactly(palette.colors(*lights)),
            Form::Node(NodeTest::OwnColor(light)) => Self::OwnColor(palette.color(*light)),
            Form::Node(NodeTest::Count(test)) => {
                Self::Count(test.light.map(|light| palette.color(light)), test.relation, test.bound)
            }
            Form::OwnNode(inner) => Self::of(inner, palette),
            Form::Not(inner) => Self::of(inner, palette).negated(),
            Form::Nearest(inner) => Self::Nearest(Box::new(Self::of(inner, palette))),
            &Form::Repeat(ref inner, Sum { phis, ks: 0, constant }) => {
                Self::Repeat(Box::new(Self::of(inner, palette)), Exponent { phis, constant })
            }
            Form::Repeat(inner, sum) => Self::RepeatByK(Box::new(Self::of(inner, palette)), *sum),
            Form::Sequence(patterns) => list(patterns, Self::Sequence),
            Form::All(patterns) => list(patterns, Self::All),
            Form::Any(patterns) => list(patterns, Self::Either),
        }
    }

    /// The text without its outermost parentheses.
    fn bare(&self) -> String {
        let joined = |terms: &[Self], separator, text: fn(&Self) -> String| {
            terms.iter().map(text).collect::<Vec<_>>().join(separator)
        };
        let grouped =
            |term: &Self| if matches!(term, Self::Sequence(_)) { term.bare() } else { term.to_string() };
        match self {
            Self::Sequence(terms) if !terms.is_empty() => joined(terms, " ", Self::to_string),
            Self::All(terms) if !terms.is_empty() => joined(terms, " & ", grouped),
            Self::Either(terms) if !terms.is_empty() => joined(terms, ", ", |term| {
                if matches!(term, Self::Either(_)) { term.to_string() } else { term.bare() }
            }),
            _ => self.to_string(),
        }
    }
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let tight = |term: &Self| match term {
            Self::Not(_) | Self::Nearest(_) | Self::Repeat(..) | Self::RepeatByK(..) | Self::Count(..) => {
                format!("({term})")
            }
            _ => term.to_string(),
        };
        match self {
            Self::Any => f.write_str("*"),
            Self::Occupied => f.write_str("?"),
            Self::Has(color) => write!(f, "{color}"),
            Self::OwnColor(color) => write!(f, "[{color}]"),
            Self::Exactly(colors) => {
                match &colors.iter().map(|color| color.to_string()).collect::<Vec<_>>()[..] {
                    [] => f.write_str("∅"),
                    [only] => write!(f, "{only}!"),
                    several => write!(f, "{{{}}}", several.join(",")),
                }
            }
            Self::Count(color, relation, bound) => {
                write!(f, "{}{relation}{bound}", color.map_or('?', Color::letter))
            }
            Self::Not(term) => write!(f, "¬{}", tight(term)),
            Self::Nearest(term) => write!(f, "@{}", tight(term)),
            Self::RepeatByK(term, Sum { phis: 0, ks: 1, constant: 0 }) => write!(f, "{}^k", tight(term)),
            Self::RepeatByK(term, sum) => write!(f, "{}^({sum})", tight(term)),
            Self::Repeat(term, exponent) => write!(f, "{}^{exponent}", tight(term)),
            Self::Sequence(terms) | Self::All(terms) if terms.is_empty() => f.write_str("(*^0)"),
            Self::Either(terms) if terms.is_empty() => f.write_str("(¬*^0)"),
            Self::Sequence(_) | Self::All(_) | Self::Either(_) => write!(f, "({})", self.bare()),
        }
    }
}

impl fmt::Display for Exponent {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.phis, self.constant) {
            (0, constant @ 0..) => write!(f, "{constant}"),
            (1, 0) => f.write_str("φ"),
            (phis @ 1.., constant) => write!(f, "(φ{}{constant:+})", "+φ".repeat(phis as usize - 1)),
            (phis, constant @ 0..) => write!(f, "({constant}{})", "-φ".repeat(phis.unsigned_abs() as usize)),
            (phis, constant) => write!(f, "(0{constant}{})", "-φ".repeat(phis.unsigned_abs() as usize)),
        }
    }
}

/// One rule. It prints as one line, without its comment.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct RuleValue {
    /// The name before the colon.
    pub label: String,
    /// What is said of the rule. It may be empty.
    pub comment: String,
    /// The φ nodes on the guard's left.
    pub left: Vec<Term>,
    /// The robot's own node.
    pub own: Term,
    /// The φ nodes on the guard's right.
    pub right: Vec<Term>,
    /// The new color, if the rule names one.
    pub color: Option<Color>,
    /// The move. Clockwise stands for the guard's right.
    pub motion: Motion,
    /// The one φ at which it is in force, if there is one.
    pub range: Option<usize>,
    /// What else follows the action. A `range` takes the place of its `when`.
    pub proviso: Proviso,
}

impl RuleValue {
    /// A rule that changes nothing, until it is given a color or a motion.
    pub fn new(label: impl Into<String>, left: Vec<Term>, own: Term, right: Vec<Term>) -> Self {
        Self {
            label: label.into(),
            comment: String::new(),
            left,
            own,
            right,
            color: None,
            motion: Motion::Stay,
            range: None,
            proviso: Proviso::default(),
        }
    }

    /// The same rule, in which the two colors have each other's part.
    pub(crate) fn with_swapped(mut self, a: Color, b: Color) -> Self {
        let other = |color| {
            if color == a {
                b
            } else if color == b {
                a
            } else {
                color
            }
        };
        self.left
            .iter_mut()
            .chain([&mut self.own])
            .chain(&mut self.right)
            .for_each(|term| term.recolor(&other));
        Self { color: self.color.map(other), ..self }
    }

    /// The new color and the move, as they stand after `::`.
    pub fn action(&self) -> String {
        let arrow = match self.motion {
            Motion::Stay => "⊥",
            Motion::Toward(Direction::Clockwise) => "→",
            Motion::Toward(Direction::Counterclockwise) => "←",
            Motion::Either => "↔",
        };
        match self.color {
            Some(color) if self.motion == Motion::Stay => color.to_string(),
            Some(color) => format!("{color}, {arrow}"),
            None => arrow.into(),
        }
    }
}

impl fmt::Display for RuleValue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:", self.label)?;
        self.left.iter().try_for_each(|term| write!(f, " {term}"))?;
        write!(f, " [{}]", self.own.bare())?;
        self.right.iter().try_for_each(|term| write!(f, " {term}"))?;
        write!(f, " :: {}", self.action())?;
        let mut proviso = self.proviso;
        proviso.when = self.range.map(|phi| (Relation::Equal, phi)).or(proviso.when);
        if proviso == Proviso::default() { Ok(()) } else { write!(f, " {proviso}") }
    }
}

impl Rules {
    /// The rule at `index`. `None` if there is none, or if its guard has not exactly one own node.
    pub fn value(&self, index: usize) -> Option<RuleValue> {
        let rule = self.list().get(index)?;
        let palette = &self.0.palette;
        let terms =
            |patterns: &[Pattern]| patterns.iter().map(|pattern| Term::of(pattern, palette)).collect();
        let [left, right] = rule
            .parts
            .split(|part| matches!(part.form, Form::OwnNode(_)))
            .collect::<Vec<_>>()
            .try_into()
            .ok()?;
        let guard = RuleValue::new(
            rule.label(),
            terms(left),
            Term::of(&rule.parts[left.len()], palette),
            terms(right),
        );
        let mut proviso = rule.proviso;
        proviso.when.take_if(|_| rule.range().is_some());
        Some(RuleValue {
            proviso,
            comment: rule.sentence().into(),
            color: rule.light.map(|light| palette.color(light)),
            motion: rule.motion,
            range: rule.range(),
            ..guard
        })
    }
}
