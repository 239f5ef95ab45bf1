//! The algorithms that are built in.

use std::sync::LazyLock;

use super::Rules;

/// The two algorithms of the paper, and two of Ringlight's own.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Builtin {
    /// Algorithm 1: three colors, for an odd span M.
    OddSpan,
    /// Algorithm 2: four colors, for an odd number O of occupied nodes.
    OddOccupied,
    /// Three colors for an odd O. The tests prove it at each φ within the limits.
    ThreeColors,
    /// Five colors for every White span that is not its own mirror image with M even. It is checked within bounds,
    /// and not proved.
    CompareHalves,
}

impl Builtin {
    /// The choice that `auto` makes: Algorithm 1 if there is a span and its M is odd.
    pub fn for_span(m: Option<usize>) -> Self {
        if m.is_some_and(|m| m % 2 == 1) { Self::OddSpan } else { Self::OddOccupied }
    }

    /// The algorithm's rules.
    pub fn rules(self) -> Rules {
        static RULES: LazyLock<[Rules; 4]> = LazyLock::new(|| {
            [
                include_str!("../../algorithms/odd-span.rules"),
                include_str!("../../algorithms/odd-occupied.rules"),
                include_str!("../../algorithms/three-colors.rules"),
                include_str!("../../algorithms/compare-halves.rules"),
            ]
            .map(|text| text.parse().expect("the built-in rules parse"))
        });
        RULES[self as usize].clone()
    }
}
