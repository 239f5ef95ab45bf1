use super::Timing;

/// What is assumed of the robots and of the adversary. The default is the paper's model.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Model {
    /// How the adversary may time the phases.
    pub timing: Timing,
}

/// A way to search less than every run. [`Model::allows`] says where it is sound.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Reduction {
    /// A state says which local states are present, and not how many robots are in each.
    AnyHeight,
    /// A run of low towers is one of tall towers too, in which the other robots copy.
    Copycats,
    /// The middle of a span is left out for as long as only the borders act.
    UntouchedMiddle,
    /// Each end of a span is searched alone, as any state of one can meet any state of the other.
    EndsApart,
    /// A Compute that nobody can see waits until it matters.
    LateComputes,
}

impl Model {
    /// Whether a search may use `reduction`. No search assumes one without asking here.
    pub fn allows(self, reduction: Reduction) -> bool {
        match reduction {
            Reduction::AnyHeight | Reduction::Copycats | Reduction::UntouchedMiddle => true,
            Reduction::EndsApart => self.timing != Timing::Fsync,
            Reduction::LateComputes => self.timing == Timing::Async,
        }
    }
}

impl From<Timing> for Model {
    fn from(timing: Timing) -> Self {
        Self { timing }
    }
}
