//! A certificate as a tree of cases: whatever an algorithm decides on these views, it fails.

use std::fmt;

use crate::model::Ring;

/// Why no algorithm gathers, given the decisions on the way here. It prints as an indented list.
#[derive(Debug, Clone, PartialEq, Eq)]
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Cases {
    /// An algorithm must decide something on one more view.
    #[non_exhaustive]
    Split {
        /// Who decides, such as `a robot of color W that sees ..[W]R.`.
        robot: String,
        /// One for each decision that the scope allows.
        branches: Vec<Branch>,
    },
    /// The decisions so far allow a run that does not gather.
    #[non_exhaustive]
    Fails {
        /// Its start.
        start: Ring,
        /// How it ends.
        ending: Ending,
        /// The lines of the certificate that make up the run, from its start to its end.
        lines: Vec<usize>,
    },
}

/// One decision, and what follows from it.
#[derive(Debug, Clone, PartialEq, Eq)]
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Branch {
    /// What the robot does, such as `turn R and move right`.
    pub action: String,
    /// Why that does not gather.
    pub cases: Cases,
}

/// How a run of a certificate fails to gather.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Ending {
    /// The robots are apart, and all wait.
    Stuck,
    /// They go round a fair loop.
    Livelock,
    /// They are in groups that cannot see each other.
    OutOfSight,
    /// They are mirrored about an edge, and the adversary keeps them so.
    Mirrored,
    /// They look the same after a turn of the ring, and the adversary keeps them so.
    Periodic,
}

impl Cases {
    /// The number of runs at the ends of the tree.
    pub fn ends(&self) -> usize {
        match self {
            Self::Split { branches, .. } => branches.iter().map(|branch| branch.cases.ends()).sum(),
            Self::Fails { .. } => 1,
        }
    }

    fn write(&self, f: &mut fmt::Formatter<'_>, depth: usize) -> fmt::Result {
        match self {
            Self::Split { robot, branches } => {
                writeln!(f, "{robot} may")?;
                for Branch { action, cases } in branches {
                    write!(f, "{}- {action}: ", "  ".repeat(depth))?;
                    cases.write(f, depth + 1)?;
                }
                Ok(())
            }
            Self::Fails { start, ending, lines } => {
                let ending = match ending {
                    Ending::Stuck => "get stuck",
                    Ending::Livelock => "loop for ever",
                    Ending::OutOfSight => "lose sight of each other",
                    Ending::Mirrored => "be kept mirrored about an edge",
                    Ending::Periodic => "be kept periodic",
                };
                let lines: Vec<String> = lines.iter().map(usize::to_string).collect();
                writeln!(f, "from “{start}” the robots can {ending} (lines {})", lines.join(", "))
            }
        }
    }
}

impl fmt::Display for Cases {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(f, 0)
    }
}
