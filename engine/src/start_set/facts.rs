//! Decides a condition from what is known of a start, which may be only a part.
//!
//! The one evaluation serves to test a ring, to prune an enumeration, and to find the parities that a set can have.

use std::ops::{Index, IndexMut};

use super::condition::{Condition, Quantity, Test};
use crate::arithmetic::Relation;
use crate::model::verdict::Verdict;

/// Looking for a contradiction in a condition ends after this many cases.
const MOST_CASES: usize = 2_000;

/// The values that a quantity may have.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Values {
    pub least: usize,
    pub most: usize,
    pub is_odd: Option<bool>,
    /// Whether the start may have no such quantity.
    pub may_lack: bool,
}

impl Values {
    pub const UNKNOWN: Self = Self { least: 0, most: usize::MAX, is_odd: None, may_lack: true };
    const LACKING: Self = Self { least: 1, most: 0, is_odd: None, may_lack: true };

    pub fn between(least: usize, most: usize) -> Self {
        Self { least, most, is_odd: None, may_lack: false }
    }

    pub fn exactly(value: usize) -> Self {
        Self::between(value, value)
    }

    pub fn of(value: Option<usize>) -> Self {
        value.map_or(Self::LACKING, Self::exactly)
    }

    fn has(self, value: usize) -> bool {
        (self.least..=self.most).contains(&value)
            && self.is_odd.is_none_or(|is_odd| is_odd == (value % 2 == 1))
    }

    fn has_parity(self, parity: usize) -> bool {
        self.has(self.least + (self.least + parity) % 2)
    }

    /// Whether a test holds that is true of some values if `may_hold`, and false of some if `may_fail`.
    fn outcome(self, may_hold: bool, may_fail: bool) -> Option<bool> {
        if may_hold && (may_fail || self.may_lack) { None } else { Some(may_hold) }
    }

    fn compare(self, relation: Relation, bound: i64) -> Option<bool> {
        let has_any = self.least <= self.most;
        let occurs = [
            has_any && (self.least as i128) < bound.into(),
            usize::try_from(bound).is_ok_and(|bound| self.has(bound)),
            has_any && self.most as i128 > bound.into(),
        ];
        let gives = |wanted| {
            occurs.into_iter().zip(relation.outcomes()).any(|(occurs, holds)| occurs && holds == wanted)
        };
        self.outcome(gives(true), gives(false))
    }
}

/// What is known of a start.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Facts {
    pub phi: Option<usize>,
    /// Those that it may have.
    pub verdicts: &'static [Verdict],
    pub is_periodic: Option<bool>,
    values: [Values; 8],
}

impl Facts {
    pub const NONE: Self = Self {
        phi: None,
        verdicts: &Verdict::ALL,
        is_periodic: None,
        values: [Values::UNKNOWN; Quantity::ALL.len()],
    };

    pub fn with_verdict(self, verdict: Verdict) -> Self {
        let verdicts: &'static [Verdict] = &Verdict::ALL;
        Self { verdicts: &verdicts[verdict as usize..][..1], ..self }
    }

    fn test(&self, test: Test) -> Option<bool> {
        match test {
            Test::Odd(quantity) => {
                self[quantity].outcome(self[quantity].has_parity(1), self[quantity].has_parity(0))
            }
            Test::Even(quantity) => {
                self[quantity].outcome(self[quantity].has_parity(0), self[quantity].has_parity(1))
            }
            Test::Compare(_, _, sum) if sum.phis != 0 && self.phi.is_none() => None,
            Test::Compare(quantity, relation, sum) => {
                self[quantity].compare(relation, sum.value(self.phi.unwrap_or(0), 0))
            }
            Test::Periodic => self.is_periodic,
            Test::Verdict(verdict) if !self.verdicts.contains(&verdict) => Some(false),
            Test::Verdict(_) => (self.verdicts.len() == 1).then_some(true),
        }
    }

    /// Cases that cover these facts, and in each of which more is known of what `test` asks.
    fn cases(self, test: Test, all_tests: &[Test]) -> Vec<Self> {
        let Some(quantity) = test.quantity() else {
            return match test {
                Test::Periodic => [false, true].map(|is| Self { is_periodic: Some(is), ..self }).into(),
                _ => self.verdicts.iter().map(|&verdict| self.with_verdict(verdict)).collect(),
            };
        };
        // Between two bounds, values of one parity pass the same tests. So those next to a bound stand for all.
        let known = self[quantity];
        let mut values = vec![known.least, known.least + 1];
        for other in all_tests.iter().filter(|other| other.quantity() == Some(quantity)) {
            if let Test::Compare(_, _, sum) = other {
                let bound = usize::try_from(sum.value(self.phi.unwrap_or(0), 0)).unwrap_or(0);
                values.extend([bound, bound.saturating_add(1), bound.saturating_add(2)]);
            }
        }
        values.sort_unstable();
        values.dedup();
        let values = values.into_iter().filter(|&value| known.has(value)).map(Values::exactly);
        let case = |values| {
            let mut case = self;
            case[quantity] = values;
            case
        };
        values.chain(known.may_lack.then_some(Values::LACKING)).map(case).collect()
    }
}

impl Index<Quantity> for Facts {
    type Output = Values;

    fn index(&self, quantity: Quantity) -> &Values {
        &self.values[quantity as usize]
    }
}

impl IndexMut<Quantity> for Facts {
    fn index_mut(&mut self, quantity: Quantity) -> &mut Values {
        &mut self.values[quantity as usize]
    }
}

impl Condition {
    /// `None` is "perhaps", as in Kleene's three-valued logic.
    pub fn holds(&self, facts: &Facts) -> Option<bool> {
        let (parts, decisive) = match self {
            Self::Test(test) => return facts.test(*test),
            Self::Not(inner) => return inner.holds(facts).map(|holds| !holds),
            Self::All(parts) => (parts, false),
            Self::Any(parts) => (parts, true),
        };
        let mut result = Some(!decisive);
        for part in parts {
            match part.holds(facts) {
                Some(value) if value == decisive => return Some(decisive),
                Some(_) => {}
                None => result = None,
            }
        }
        result
    }

    /// False only if it cannot hold. Unlike [`holds`](Self::holds), it sees through `R odd and R even`.
    pub fn may_hold(&self, facts: &Facts) -> bool {
        let tests = self.tests();
        if facts.phi.is_none()
            && tests.iter().any(|test| matches!(test, Test::Compare(_, _, sum) if sum.phis != 0))
        {
            return self.holds(facts) != Some(false);
        }
        let mut waiting = vec![*facts];
        for _ in 0..MOST_CASES {
            let Some(case) = waiting.pop() else { return false };
            if self.holds(&case) == Some(false) {
                continue;
            }
            let Some(&open) = tests.iter().find(|&&test| case.test(test).is_none()) else { return true };
            waiting.extend(case.cases(open, &tests));
        }
        true
    }
}
