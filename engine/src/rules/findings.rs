//! What examining rules can find.

use std::ops::Range;

use crate::model::View;

/// Something in a rule set that is legal but probably not meant.
#[derive(Debug, Clone, PartialEq, Eq)]
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Warning {
    /// What is odd.
    pub message: String,
    /// The bytes of the rule text concerned.
    pub span: Range<usize>,
}

/// Whether a rule set has a property on every view.
#[derive(Debug, Clone, PartialEq, Eq)]
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
pub enum Property {
    /// It holds on every view.
    Holds,
    /// A rule breaks it on a view.
    Broken {
        /// The index of the rule.
        rule: usize,
        /// A view on which that rule decides.
        view: View,
    },
    /// The guards are too intricate to tell.
    Unknown,
}

/// What can be said of an algorithm without running it.
#[derive(Debug, Clone, PartialEq, Eq)]
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Lints {
    /// Guards that never match, hidden rules and unused colors.
    pub warnings: Vec<Warning>,
    /// Robots move only toward robots that they see.
    pub cautious: Property,
    /// Only robots that see others on exactly one side act.
    pub only_borders_act: Property,
    /// No robot ever changes its color.
    pub keeps_colors: Property,
    /// Robots that see others on both sides never act. One that sees nobody may, which a proof can allow.
    pub inner_robots_wait: Property,
    /// The rules that may decide for a robot that sees others on both sides.
    pub(crate) inner_rules: Vec<usize>,
}
