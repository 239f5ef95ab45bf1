//! What may follow the action of a rule: `when φ ≥ 5`, and `for odd k = 1..φ-2`.

use std::fmt;

use crate::arithmetic::{Relation, Sum, eat_phi};
use crate::limits::{self, LimitError};
use crate::text::{Scanner, TextError};

/// The ranges at which a rule is in force, and the copies for which it stands. It prints as in rule text.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Proviso {
    pub(super) when: Option<(Relation, usize)>,
    family: Option<ValuesOfK>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
struct ValuesOfK {
    /// `None` takes both the odd and the even ones.
    is_odd: Option<bool>,
    first: Sum,
    last: Sum,
}

impl Proviso {
    /// Whether it makes the rule a family.
    pub fn is_family(self) -> bool {
        self.family.is_some()
    }

    pub(super) fn comes_next(scanner: &Scanner) -> bool {
        scanner.clone().eat("when") || scanner.clone().eat("for")
    }

    /// Reads up to the end of the rule.
    pub(super) fn read(scanner: &mut Scanner) -> Result<Self, TextError> {
        let mut proviso = Self::default();
        while scanner.peek().is_some() {
            let start = scanner.position();
            if proviso.when.is_none() && scanner.eat("when") {
                proviso.when = Some(read_ranges(scanner, start)?);
            } else if proviso.family.is_none() && scanner.eat("for") {
                proviso.family = Some(ValuesOfK::read(scanner)?);
            } else {
                return Err(scanner.expected("the end of the rule after its range"));
            }
        }
        Ok(proviso)
    }

    /// The k of each copy that is in force at `phi`, in order. A rule that is no family has one copy, without a k.
    pub(super) fn copies(self, phi: usize) -> Box<dyn Iterator<Item = Option<i64>>> {
        if self.when.is_some_and(|(relation, bound)| !relation.holds(phi.cmp(&bound))) {
            return Box::new(std::iter::empty());
        }
        let Some(ValuesOfK { is_odd, first, last }) = self.family else {
            return Box::new(std::iter::once(None));
        };
        let values = first.value(phi, 0)..=last.value(phi, 0);
        Box::new(values.filter(move |k| is_odd.is_none_or(|is_odd| is_odd == (k % 2 != 0))).map(Some))
    }
}

fn read_ranges(scanner: &mut Scanner, start: usize) -> Result<(Relation, usize), TextError> {
    let relation = if eat_phi(scanner) { Relation::eat(scanner) } else { None };
    let Some((relation, phi)) = relation.and_then(|relation| Some((relation, scanner.number()?))) else {
        return Err(scanner.expected("a range, as in `when φ = 5` or `when φ ≥ 3`"));
    };
    LimitError::check("range φ", phi.into(), 1..=limits::PHI)
        .map_err(|limit| scanner.error_since(start, limit))?;
    Ok((relation, phi as usize))
}

impl ValuesOfK {
    fn read(scanner: &mut Scanner) -> Result<Self, TextError> {
        let parity = [("odd", true), ("even", false)].into_iter().find(|parity| scanner.eat(parity.0));
        if !(scanner.eat("k") && scanner.eat("=")) {
            return Err(scanner.expected("the values of k, as in `for k = 1..φ` or `for odd k = 1..φ-2`"));
        }
        let first = Sum::read_without_k(scanner)?;
        scanner.expect("..")?;
        Ok(Self { is_odd: parity.map(|parity| parity.1), first, last: Sum::read_without_k(scanner)? })
    }
}

impl fmt::Display for Proviso {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut parts = Vec::new();
        if let Some(ValuesOfK { is_odd, first, last }) = self.family {
            let parity = is_odd.map_or("", |is_odd| if is_odd { "odd " } else { "even " });
            parts.push(format!("for {parity}k = {first}..{last}"));
        }
        if let Some((relation, phi)) = self.when {
            parts.push(format!("when φ {relation} {phi}"));
        }
        f.write_str(&parts.join(" "))
    }
}
