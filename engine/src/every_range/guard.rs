//! Guards with φ as a symbol. They are the `Pattern` and the `Rule` of `lean/Statement.lean`.

use crate::model::{Light, Lights, Motion, Palette};
use crate::rules::{Exponent, RuleValue, Term};

const ONE: Exponent = Exponent { phis: 0, constant: 1 };
const PHI: Exponent = Exponent { phis: 1, constant: 0 };
const PHI_MINUS_ONE: Exponent = Exponent { phis: 1, constant: -1 };

/// A test of one node, of φ − 1 nodes or of φ nodes. No other width but 0 fits into a side at every φ.
#[derive(Debug)]
pub(super) enum Pattern {
    Any,
    Occupied,
    Has(Light),
    Only(Lights),
    OwnColor(Light),
    Not(Box<Pattern>),
    And(Box<Pattern>, Box<Pattern>),
    Or(Box<Pattern>, Box<Pattern>),
    Sequence(Box<Pattern>, Box<Pattern>),
    Phi(Box<Pattern>),
    PhiMinusOne(Box<Pattern>),
}

impl Pattern {
    /// `None` for a count, for `@`, and for a repetition other than of one node, φ or φ − 1 times.
    fn of(term: &Term, palette: &Palette) -> Option<Self> {
        Some(match term {
            Term::Any => Self::Any,
            Term::Occupied => Self::Occupied,
            Term::Has(color) => Self::Has(palette.light(*color)?),
            Term::Exactly(colors) => Self::Only(palette.lights(*colors)?),
            Term::OwnColor(color) => Self::OwnColor(palette.light(*color)?),
            Term::Count(..) | Term::Nearest(_) | Term::RepeatByK(..) => return None,
            Term::Not(term) => Self::Not(Box::new(Self::of(term, palette)?)),
            Term::Repeat(term, exponent) => {
                let repeated = Self::of(term, palette)?;
                match *exponent {
                    ONE => repeated,
                    PHI if repeated.is_one_node() => Self::Phi(Box::new(repeated)),
                    PHI_MINUS_ONE if repeated.is_one_node() => Self::PhiMinusOne(Box::new(repeated)),
                    _ => return None,
                }
            }
            Term::Sequence(terms) => Self::in_a_row(terms, palette)?,
            Term::All(terms) => Self::joined(terms, palette, Self::And)?,
            Term::Either(terms) => Self::joined(terms, palette, Self::Or)?,
        })
    }

    fn in_a_row(terms: &[Term], palette: &Palette) -> Option<Self> {
        match terms {
            [only] => Self::of(only, palette),
            [first, second] => Some(Self::Sequence(
                Box::new(Self::of(first, palette)?),
                Box::new(Self::of(second, palette)?),
            )),
            _ => None,
        }
    }

    /// Halving keeps a long list from becoming a deep pattern.
    fn joined(terms: &[Term], palette: &Palette, join: fn(Box<Self>, Box<Self>) -> Self) -> Option<Self> {
        if terms.len() < 2 {
            return Self::of(terms.first()?, palette);
        }
        let (first, second) = terms.split_at(terms.len() / 2);
        let first = Self::joined(first, palette, join)?;
        let second = Self::joined(second, palette, join)?;
        (first.width() == second.width()).then(|| join(Box::new(first), Box::new(second)))
    }

    fn width(&self) -> Exponent {
        match self {
            Self::Not(pattern) | Self::And(pattern, _) | Self::Or(pattern, _) => pattern.width(),
            Self::Sequence(first, second) => {
                let (first, second) = (first.width(), second.width());
                Exponent { phis: first.phis + second.phis, constant: first.constant + second.constant }
            }
            Self::Phi(_) => PHI,
            Self::PhiMinusOne(_) => PHI_MINUS_ONE,
            _ => ONE,
        }
    }

    pub fn is_one_node(&self) -> bool {
        self.width() == ONE
    }

    pub fn is_all_but_one_node(&self) -> bool {
        self.width() == PHI_MINUS_ONE
    }
}

/// A rule whose guard is φ nodes, the own node and φ nodes at every φ at which it is in force.
#[derive(Debug)]
pub(super) struct SymbolicRule {
    pub left: Pattern,
    pub here: Pattern,
    pub right: Pattern,
    pub light: Option<Light>,
    pub motion: Motion,
    /// The one φ at which it is in force, if there is one.
    pub range: Option<usize>,
}

impl SymbolicRule {
    pub fn of(rule: &RuleValue, palette: &Palette) -> Option<Self> {
        let fills_a_side =
            |side: &Pattern| side.width() == PHI || (rule.range == Some(1) && side.is_one_node());
        Some(Self {
            left: Pattern::in_a_row(&rule.left, palette).filter(fills_a_side)?,
            here: Pattern::of(&rule.own, palette).filter(Pattern::is_one_node)?,
            right: Pattern::in_a_row(&rule.right, palette).filter(fills_a_side)?,
            light: rule.color.and_then(|color| palette.light(color)),
            motion: rule.motion,
            range: rule.range,
        })
    }
}
