//! The sums and comparisons that rule text and sets of starts have.

use std::cmp::Ordering;
use std::fmt;

use crate::text::{Scanner, TextError};

/// How a number compares with a bound.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Relation {
    /// `<`
    Less,
    /// `≤`
    AtMost,
    /// `=`
    Equal,
    /// `≥`
    AtLeast,
    /// `>`
    More,
}

impl Relation {
    /// Each with its spellings, those that begin with another one first.
    const ALL: [(Self, &[&str]); 5] = [
        (Self::AtMost, &["≤", "<="]),
        (Self::AtLeast, &["≥", ">="]),
        (Self::Less, &["<"]),
        (Self::More, &[">"]),
        (Self::Equal, &["="]),
    ];

    /// Reads a sign such as `≤`, if one comes next.
    pub(crate) fn eat(scanner: &mut Scanner) -> Option<Self> {
        let found = Self::ALL.into_iter().find(|known| known.1.iter().any(|sign| scanner.eat(sign)));
        found.map(|known| known.0)
    }

    /// Whether it holds of a number that stands in this `order` to the bound.
    pub(crate) fn holds(self, order: Ordering) -> bool {
        self.outcomes()[(order as isize + 1) as usize]
    }

    /// Whether it holds below, at and above the bound.
    pub(crate) fn outcomes(self) -> [bool; 3] {
        [
            matches!(self, Self::Less | Self::AtMost),
            matches!(self, Self::AtMost | Self::Equal | Self::AtLeast),
            matches!(self, Self::AtLeast | Self::More),
        ]
    }
}

impl fmt::Display for Relation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(Self::ALL.iter().find(|known| known.0 == *self).map_or("", |known| known.1[0]))
    }
}

/// The number `phis`·φ + `ks`·k + `constant`, where k tells the copies of a rule apart.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Sum {
    /// How many times φ counts.
    pub phis: i64,
    /// How many times k counts.
    pub ks: i64,
    /// What is added.
    pub constant: i64,
}

pub(crate) fn eat_phi(scanner: &mut Scanner) -> bool {
    ["φ", "phi", "\\phi"].into_iter().any(|name| scanner.eat(name))
}

impl Sum {
    pub(crate) fn value(self, phi: usize, k: i64) -> i64 {
        let of_phi = self.phis.saturating_mul(phi as i64);
        of_phi.saturating_add(self.ks.saturating_mul(k)).saturating_add(self.constant)
    }

    /// Reads a number, `φ` or `k`.
    pub(crate) fn read_term(scanner: &mut Scanner) -> Result<Self, TextError> {
        if eat_phi(scanner) {
            return Ok(Self { phis: 1, ..Self::default() });
        }
        if scanner.eat("k") {
            return Ok(Self { ks: 1, ..Self::default() });
        }
        let number = scanner.number().ok_or_else(|| scanner.expected("a number or `φ`"))?;
        Ok(Self { constant: number.try_into().unwrap_or(i64::MAX), ..Self::default() })
    }

    /// Reads the terms that are added to it, and those that are taken from it.
    pub(crate) fn read_further_terms(mut self, scanner: &mut Scanner) -> Result<Self, TextError> {
        while let Some((_, sign)) = [("+", 1), ("-", -1)].into_iter().find(|sign| scanner.eat(sign.0)) {
            let term = Self::read_term(scanner)?;
            self.phis += sign * term.phis;
            self.ks += sign * term.ks;
            self.constant = self.constant.saturating_add(sign * term.constant);
        }
        Ok(self)
    }

    /// Reads a sum of numbers and φ.
    pub(crate) fn read_without_k(scanner: &mut Scanner) -> Result<Self, TextError> {
        let start = scanner.position();
        let sum = Self::read_term(scanner)?.read_further_terms(scanner)?;
        if sum.ks != 0 {
            return Err(scanner.error_since(start, "only numbers and φ can stand here, and not k"));
        }
        Ok(sum)
    }
}

impl fmt::Display for Sum {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let repeated = |term: &str, times: i64| term.repeat(times.max(0) as usize);
        let constant = if self.constant == 0 { String::new() } else { format!("{:+}", self.constant) };
        let text = [
            repeated("+φ", self.phis),
            repeated("+k", self.ks),
            constant,
            repeated("-φ", -self.phis),
            repeated("-k", -self.ks),
        ]
        .concat();
        // A sum cannot begin with a sign.
        match text.strip_prefix('+') {
            Some(rest) => f.write_str(rest),
            None => write!(f, "0{text}"),
        }
    }
}
