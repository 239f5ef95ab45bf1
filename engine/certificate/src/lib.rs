//! Reads and checks certificates that no algorithm of some scope gathers a class of starts, or some given starts.
//!
//! This crate is all that a reader has to trust. It uses no other part of Ringlight, and has its own
//! definitions of the classes, the views and the phases. Programs should use it through `ringlight-engine`,
//! whose API stays compatible.
//!
//! # Terms
//!
//! A *start* of a class is a ring with a *span* of idle robots, all with light 0, followed by more than φ empty nodes. An
//! algorithm is *cautious* if a robot moves only toward a side on which it sees another. It *gathers* a start if,
//! in every fair run, all robots come to stay on one node for ever, crashed ones too. A run is *fair* if each
//! robot that has not crashed is activated again and again.
//!
//! # Why a certificate is a proof
//!
//! Suppose that some algorithm of the [`Scope`] gathers all of its starts. Give each variable of
//! [`Formula`] its meaning under that algorithm: "this state is reachable from a start", or "a robot with this
//! view may decide so". Each [`Claim`] is replayed, and yields a clause that is then true. If the clauses are
//! unsatisfiable, there is no such algorithm.
//!
//! For a class, robots stand on an endless line, and not on a ring. That is the same thing for these starts. A cautious
//! robot moves only toward a robot that it has seen, so none ever leaves the span of the start, and none ever
//! sees across the empty nodes behind it. Given starts may have any colors and holes, and their robots need not be
//! cautious. So each of their claims names a real ring.
//!
//! ```
//! use ringlight_certificate::{Certificate, Formula};
//!
//! // Two neighbors are mirror images of each other, and the adversary can keep them so.
//! let text = "ringlight certificate 1
//!     phi 1, colors 2, class all, timing async, actors everyone, sight full
//!     start WW..
//!     mirrored 0W 1W";
//! let certificate: Certificate = text.parse()?;
//! let never_stop = &|_bytes| false;
//! Formula::of(&certificate, never_stop)?.refute(never_stop)?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![warn(missing_docs)]

mod claim;
mod cursor;
mod formula;
mod hopeless;
mod names;
mod read;
mod replay;
mod robot;
mod scope;
mod solve;
mod track;
mod write;

pub use claim::{Activation, Certificate, Claim, NumberedClaim};
pub use cursor::ReadError;
pub use formula::Formula;
pub use names::Meaning;
pub use robot::{Decision, Direction, Light, Robot};
pub use scope::{Actors, Class, Eyesight, Moves, Scope, Starts, Timing, USUAL_LETTERS};
pub use track::{LARGEST_CLAIM, Track};

/// Is asked now and then whether to give up, and is told about how many bytes are in use.
pub type ShouldStop<'a> = &'a dyn Fn(usize) -> bool;

/// Why a certificate is not accepted.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum Rejection {
    /// A claim is not true.
    #[error("the claim on line {line} is not justified: {reason}")]
    Unjustified {
        /// The line, counted from 1.
        line: usize,
        /// What is wrong with the claim.
        reason: &'static str,
    },
    /// The range or the number of colors is outside the limits, or a class has robots that are not cautious. Text with such a scope does not parse.
    #[error("the scope is outside the limits")]
    InvalidScope,
    /// Every claim is true, and some algorithm escapes them all.
    #[error("the clauses are satisfiable")]
    Satisfiable,
    /// The caller has stopped the check. The certificate may be sound.
    #[error("the check was stopped")]
    Stopped,
}
