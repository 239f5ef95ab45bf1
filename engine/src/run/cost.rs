//! The measures of what a run takes.

/// What a run takes. [`Analysis::cost`](super::Analysis::cost) measures one run, and [`costs`](crate::verify::costs) all.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Cost {
    /// The rounds that have begun. One ends when every robot has ended a cycle in it, or has been idle and disabled.
    Rounds,
    /// The hops of all robots.
    Moves,
    /// How often a light takes another color.
    Changes,
}

impl Cost {
    /// Every cost. Later releases may add more.
    pub const ALL: &[Self] = &[Self::Rounds, Self::Moves, Self::Changes];

    /// The name that the command line prints, such as `rounds`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Rounds => "rounds",
            Self::Moves => "moves",
            Self::Changes => "changes",
        }
    }
}
