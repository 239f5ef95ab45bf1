//! The largest inputs that the engine accepts.

/// The fewest nodes of a ring.
pub const MIN_NODES: usize = 3;
/// The most nodes of a ring.
pub const NODES: usize = 100_000;
/// The most robots on a ring.
pub const ROBOTS: usize = 100_000;
/// The largest visibility range φ.
pub const PHI: usize = 32;
/// The most colors in a ring or a rule set.
pub const COLORS: usize = 8;
/// The most rules in a rule set.
pub const RULES: usize = 1_000;
/// The most bytes of one rule. It bounds the memory of a parsed rule, and the time to match it.
pub(crate) const RULE_BYTES: usize = 10_000;
/// The deepest nesting in a guard.
pub const NESTING: usize = 32;
/// The most events in a recording.
pub const EVENTS: usize = 10_000_000;

/// A quantity lies outside its limits.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{what}: {found} is {} {side} of {bound}", found.abs_diff(*bound))]
pub struct LimitError {
    what: &'static str,
    side: &'static str,
    found: u128,
    bound: u128,
}

impl LimitError {
    /// Checks that `found` lies in `allowed`. `what` names the quantity in the error.
    pub fn check(
        what: &'static str,
        found: u128,
        allowed: std::ops::RangeInclusive<usize>,
    ) -> Result<(), Self> {
        let (side, bound) = match (*allowed.start() as u128, *allowed.end() as u128) {
            (least, _) if found < least => ("under the minimum", least),
            (_, most) if found > most => ("over the limit", most),
            _ => return Ok(()),
        };
        Err(Self { what, side, found, bound })
    }
}

/// Checks a visibility range.
pub fn check_phi(phi: usize) -> Result<(), LimitError> {
    LimitError::check("range φ", phi as u128, 1..=PHI)
}
