//! The paper's verdicts. The checks give them, and sets of starts name them.

/// What the paper's results say about a start.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Verdict {
    /// One node is occupied.
    Gathered,
    /// The adversary can keep a symmetry for ever, against every algorithm.
    Impossible,
    /// No algorithm succeeds whose robots move only toward robots that they see.
    ImpossibleIfCautious,
    /// Algorithm 1 or Algorithm 2 gathers it.
    Guaranteed,
    /// No result settles it.
    Open,
}

impl Verdict {
    pub(crate) const ALL: [Self; 5] =
        [Self::Gathered, Self::Impossible, Self::ImpossibleIfCautious, Self::Guaranteed, Self::Open];

    /// The name that the command line prints, such as `impossible-if-cautious`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Gathered => "gathered",
            Self::Impossible => "impossible",
            Self::ImpossibleIfCautious => "impossible-if-cautious",
            Self::Guaranteed => "guaranteed",
            Self::Open => "open",
        }
    }
}
