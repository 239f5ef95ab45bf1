//! FSYNC, SSYNC, ASYNC and the sequential timing.

/// How the adversary may time the robots' phases.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Timing {
    /// All robots do a whole cycle on one snapshot.
    Fsync,
    /// Any non-empty subset does a whole cycle on one snapshot.
    Ssync,
    /// Single phases interleave freely.
    #[default]
    Async,
    /// One robot at a time does a whole cycle.
    Sequential,
}
