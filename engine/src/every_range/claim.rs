//! What is to be proved for every φ.

use crate::classes::{Class, StartSet};
use crate::model::Timing;
use crate::rules::{Builtin, Rules};

/// That some rules gather every start of a class, at every range φ ≥ 1.
#[derive(Debug, Clone)]
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Claim {
    /// The starts.
    pub class: Class,
    /// If there is a set, only its starts are claimed. The class must have them all.
    pub starts: Option<StartSet>,
    /// Without rules, each start gets the built-in algorithm that [`Builtin::for_span`] picks.
    pub rules: Option<Rules>,
    /// The timing.
    pub timing: Timing,
}

impl Claim {
    /// The claim under ASYNC.
    pub fn new(class: Class, rules: Option<Rules>) -> Self {
        Self { class, starts: None, rules, timing: Timing::Async }
    }

    /// Like [`new`](Self::new), for a set. What is proved is its [cover](StartSet::parity_cover), so a set without one
    /// can only fail.
    pub fn of_set(starts: StartSet, rules: Option<Rules>) -> Self {
        let class = starts.parities().map_or(Class::All, |parities| parities.class_around());
        Self { starts: Some(starts), ..Self::new(class, rules) }
    }

    /// The starts that are claimed.
    pub fn set(&self) -> StartSet {
        self.starts.clone().unwrap_or_else(|| self.class.into())
    }

    fn admitted(&self) -> Vec<Parities> {
        let of_set = self.starts.as_ref().and_then(StartSet::parities);
        let is_admitted = |start: &Parities| {
            self.class.contains(start.m(), start.o())
                && of_set.is_none_or(|set| set.contains(start.m(), start.o()))
        };
        Parities::ALL.into_iter().filter(is_admitted).collect()
    }

    pub(super) fn has_a_cover(&self) -> bool {
        self.starts.as_ref().is_none_or(|starts| starts.parities().is_some())
    }

    /// Whether a proof of it covers its whole class.
    pub(super) fn fills_its_class(&self) -> bool {
        self.has_a_cover() && self.admitted() == Self::new(self.class, None).admitted()
    }

    /// The same claim under another timing.
    pub fn under(self, timing: Timing) -> Self {
        Self { timing, ..self }
    }

    /// Whether its starts do not all get the same algorithm. An outline and a theorem in Lean speak of only one.
    pub fn needs_two_algorithms(&self) -> bool {
        let has_starts = |m| self.admitted().iter().any(|start| start.m() == m);
        self.rules.is_none() && has_starts(0) && has_starts(1)
    }

    /// `None` if the starts do not all get the same algorithm.
    pub(super) fn only_part(&self) -> Option<Part> {
        let [part] = self.parts().try_into().ok()?;
        Some(part)
    }

    /// Each algorithm that some start gets.
    pub(super) fn parts(&self) -> Vec<Part> {
        let admitted = self.admitted().into_iter();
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
