//! What is to be proved for every φ.

use crate::classes::Class;
use crate::model::Timing;
use crate::rules::{Builtin, Rules};

/// That some rules gather every start of a class, at every range φ ≥ 1.
#[derive(Debug, Clone)]
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Claim {
    /// The starts.
    pub class: Class,
    /// Without rules, each start gets the built-in algorithm that [`Builtin::for_span`] picks.
    pub rules: Option<Rules>,
    /// The timing.
    pub timing: Timing,
}

impl Claim {
    /// The claim under ASYNC.
    pub fn new(class: Class, rules: Option<Rules>) -> Self {
        Self { class, rules, timing: Timing::Async }
    }

    /// The same claim under another timing.
    pub fn under(self, timing: Timing) -> Self {
        Self { timing, ..self }
    }

    /// Whether its starts do not all get the same algorithm. An outline and a theorem in Lean speak of only one.
    pub fn needs_two_algorithms(&self) -> bool {
        let has_starts = |m| (0..2).any(|o| self.class.contains(m, o));
        self.rules.is_none() && has_starts(0) && has_starts(1)
    }

    /// `None` if the starts do not all get the same algorithm.
    pub(super) fn only_part(&self) -> Option<Part> {
        let [part] = self.parts().try_into().ok()?;
        Some(part)
    }

    /// Each algorithm that some start gets.
    pub(super) fn parts(&self) -> Vec<Part> {
        let admitted = Parities::ALL.into_iter().filter(|start| self.class.contains(start.m(), start.o()));
        if let Some(rules) = &self.rules {
            return vec![Part { rules: rules.clone(), starts: admitted.collect() }];
        }
        let mut parts = Vec::new();
        for m in [1, 0] {
            let starts: Vec<Parities> = admitted.clone().filter(|start| start.m() == m).collect();
            if !starts.is_empty() {
                parts.push(Part { rules: Builtin::for_span(Some(m)).rules(), starts });
            }
        }
        parts
    }
}

/// One algorithm, and the parities of the starts that it must gather.
pub(super) struct Part {
    pub rules: Rules,
    pub starts: Vec<Parities>,
}

/// The parities of a number of nodes, and of the occupied ones among them, as two bits.
#[derive(Debug, Default, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Parities(pub u8);

impl Parities {
    pub const ALL: [Self; 4] = [Self(0), Self(1), Self(2), Self(3)];

    pub fn new(m: usize, o: usize) -> Self {
        Self((m % 2 + 2 * (o % 2)) as u8)
    }

    pub fn m(self) -> usize {
        usize::from(self.0 % 2)
    }

    pub fn o(self) -> usize {
        usize::from(self.0 / 2)
    }

    pub fn plus(self, other: Self) -> Self {
        Self(self.0 ^ other.0)
    }
}
