//! What a certificate consists of.

use crate::robot::{Decision, Robot};
use crate::scope::Scope;
use crate::track::Track;

/// The adversary activates one robot.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Activation {
    /// The robot's place in the claim's list of robots.
    pub robot: usize,
    /// What it decides, if this activation begins with a Look.
    pub decision: Option<Decision>,
    /// Whether the robot crashes. If it has a `decision`, it does so after its Compute and in place of its Move.
    /// Otherwise it crashes before it does anything more.
    pub crashes: bool,
}

/// A fact about every algorithm of the scope that gathers all starts. Each claim yields one clause.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Claim {
    /// The start of the class whose span has these tower heights is reachable.
    Start(Vec<usize>),
    /// These idle robots are one of the given starts, and so are reachable.
    GivenStart(Vec<Robot>),
    /// If these robots are reachable and may decide so, then what the step makes of them is reachable.
    Step(Vec<Robot>, Vec<Activation>),
    /// These robots are idle and apart. A gathering algorithm never reaches them, or lets one of them act.
    Stuck(Vec<Robot>),
    /// These steps are a fair loop that does not gather. A gathering algorithm never reaches these robots, or
    /// does not allow all decisions of the loop.
    Cycle(Vec<Robot>, Vec<Vec<Activation>>),
    /// These idle robots are in groups that cannot see each other. A gathering algorithm never reaches them.
    Split(Vec<Robot>),
    /// These idle robots are mirrored about an edge. A gathering algorithm never reaches them.
    Mirrored(Vec<Robot>),
    /// These idle robots look the same after a turn of the ring. A gathering algorithm never reaches them.
    Periodic(Vec<Robot>),
}

impl Claim {
    /// The robots that the claim lists.
    pub(crate) fn robots(&self) -> &[Robot] {
        match self {
            Self::Start(_) => &[],
            Self::GivenStart(robots)
            | Self::Step(robots, _)
            | Self::Stuck(robots)
            | Self::Cycle(robots, _)
            | Self::Split(robots)
            | Self::Mirrored(robots)
            | Self::Periodic(robots) => robots,
        }
    }
}

/// A claim, and where it stands in the text.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct NumberedClaim {
    /// The line, counted from 1.
    pub line: usize,
    /// The nodes on which its robots stand.
    pub track: Track,
    /// The claim.
    pub claim: Claim,
}

/// Claims that together are meant to rule out every algorithm of a scope. It parses from text, and prints as text.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Certificate {
    /// The algorithms and the starts.
    pub scope: Scope,
    /// The claims, in any order.
    pub claims: Vec<NumberedClaim>,
}

impl Certificate {
    /// Numbers the claims by the lines that they get when the certificate is printed.
    pub fn new(scope: Scope, claims: Vec<(Track, Claim)>) -> Self {
        const FIRST_CLAIM_LINE: usize = 3;
        let numbered = (FIRST_CLAIM_LINE..).zip(claims).map(|(line, (track, claim))| NumberedClaim {
            line,
            track,
            claim,
        });
        Self { scope, claims: numbered.collect() }
    }
}
