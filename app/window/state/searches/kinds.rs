//! The table of searches. Polling, cancelling, being busy and dropping what is outdated all go by it.

use super::Searches;
use crate::window::job::AnyJob;
use crate::window::state::Permission;

/// What can make a result outdated.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Change {
    Rules,
    Model,
    Range,
    /// The start, or the rules, range, model or towers with which it is searched.
    Setup,
    /// The texts of the user's algorithms, whichever of them runs.
    Algorithms,
    /// The set of starts that the rules claim.
    Claim,
    /// The sizes and heights that the map covers.
    MapSize,
    /// The runs that are a student's answer.
    AnswerRuns,
}

/// Each row has a kind, the field of [`Searches`] with its job, the permissions to start it, and what outdates it.
macro_rules! table {
    ($($(#[$doc:meta])* $kind:ident: $field:ident, [$($need:ident),*], [$($change:ident),*];)+) => {
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        pub enum SearchKind {
            $($(#[$doc])* $kind),+
        }

        impl SearchKind {
            pub(super) const ALL: &[Self] = &[$(Self::$kind),+];

            pub fn needs(self) -> &'static [Permission] {
                match self {
                    $(Self::$kind => &[$(Permission::$need),*]),+
                }
            }

            pub(super) fn is_outdated_by(self, change: Change) -> bool {
                let changes: &[Change] = match self {
                    $(Self::$kind => &[$(Change::$change),*]),+
                };
                changes.contains(&change)
            }
        }

        impl Searches {
            pub(super) fn job(&self, kind: SearchKind) -> &dyn AnyJob {
                match kind {
                    $(SearchKind::$kind => &self.$field),+
                }
            }

            pub(super) fn job_mut(&mut self, kind: SearchKind) -> &mut dyn AnyJob {
                match kind {
                    $(SearchKind::$kind => &mut self.$field),+
                }
            }
        }
    };
}

table! {
    Verification: verification, [SeeVerdict], [Setup];
    /// The verification of the start that a drop would make.
    Preview: preview, [SeeVerdict], [Setup];
    /// The costs of the start on show, under each algorithm.
    Costs: costs, [SeeVerdict], [Setup, Algorithms];
    /// It stays while another algorithm runs, so that its points can be opened one after another.
    CostPlot: cost_plot, [SeeVerdict], [Model, Range, Algorithms, MapSize];
    /// Other ways to fail.
    Failures: failures, [SeeSolution], [Setup];
    /// The verification of `compare-halves`, on a start that the paper leaves open.
    OpenStart: open_start, [SeeSolution], [Setup];
    Map: map, [SeeVerdict], [Rules, Model, Range, Claim, MapSize];
    Proof: proof, [SeeVerdict], [Rules, Model, Range, Claim];
    /// It keeps its own question, so edits leave it running, unless that is about the start on show.
    Discovery: discovery, [SeeSolution], [];
    /// The check of a certificate that was opened.
    Certificate: certificate, [SeeSolution], [];
    /// Whether the exercise is solved.
    Answer: answer, [Answer], [Rules, AnswerRuns];
}
