//! What each mode of the window permits. Commands and panels name what they need, and only this file knows which
//! mode refuses it.

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Permission {
    /// To change the robots, the ring, the range or the model, or to run a built-in algorithm.
    EditStart,
    /// To change the rules that run.
    EditRules,
    /// To learn how things end.
    SeeVerdict,
    /// To be shown a run that fails, or rules that work.
    SeeSolution,
    /// To read titles and the names of branches, which may give away how things end.
    SeeTitles,
    /// To look beyond the run on show, by the state diagram or a hint.
    LookAhead,
    /// To leave the steps to a scheduler, or to delete a run.
    ManageRuns,
    /// To hide the verdict, or to set an exercise.
    Teach,
    /// To check an answer, and hand it in.
    Answer,
    /// To open files, dialogs and panels.
    UseWholeWindow,
}

/// All that restricts the user. Several can hold at once.
#[derive(Debug, Clone, Copy)]
pub struct Modes {
    pub is_exercise: bool,
    /// The exercise is to mend its rules.
    pub is_mending: bool,
    pub is_challenge: bool,
    pub is_verdict_hidden: bool,
    pub is_presenting: bool,
    pub is_embedded: bool,
    /// The screen has no room for panels.
    pub is_small: bool,
}

impl Modes {
    /// Why `permission` is not given, as a sentence.
    pub fn refusal(self, permission: Permission) -> Option<&'static str> {
        use Permission::*;
        const HIDDEN: &str = "This would give the verdict away.";
        const NOT_IN_AN_EXERCISE: &str = "This would give the answer of the exercise away.";
        let is_exercise = self.is_exercise;
        // Of the modes that refuse it, the first gives the reason.
        let refusals: &[(bool, &str)] = match permission {
            EditStart => &[
                (is_exercise, "The start of an exercise is locked."),
                (self.is_challenge, "The start is locked until you leave the challenge."),
                (self.is_presenting, "The start is locked while you present."),
                (self.is_embedded || self.is_small, "The start is locked in this small view."),
            ],
            EditRules if self.is_mending => &[],
            EditRules => return self.refusal(EditStart),
            SeeVerdict => &[(is_exercise, NOT_IN_AN_EXERCISE), (self.is_verdict_hidden, HIDDEN)],
            SeeSolution => &[
                (is_exercise, NOT_IN_AN_EXERCISE),
                (self.is_verdict_hidden, HIDDEN),
                (self.is_challenge, "Leave the challenge to see a solution."),
            ],
            // Those of an exercise are meant to be read.
            SeeTitles => &[(self.is_verdict_hidden && !is_exercise, HIDDEN)],
            LookAhead => &[(is_exercise, NOT_IN_AN_EXERCISE)],
            ManageRuns => {
                &[(self.is_challenge, "In a challenge you choose each step, and every attempt is kept.")]
            }
            Teach => &[(is_exercise, "This is an exercise already.")],
            Answer => &[(!is_exercise, "This is no exercise.")],
            UseWholeWindow => &[(self.is_embedded, "This view only plays the run.")],
        };
        refusals.iter().find(|(applies, _)| *applies).map(|(_, reason)| *reason)
    }

    /// Why one of `needs` is not given.
    pub fn first_refusal(self, needs: &[Permission]) -> Option<&'static str> {
        needs.iter().find_map(|&need| self.refusal(need))
    }
}
