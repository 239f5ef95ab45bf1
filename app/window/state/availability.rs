//! When each [`Action`] can be taken.

use engine::checks::Verdict;
use engine::model::{Motion, Timing};

use super::searches::has_any_towers;
use super::{Action, Permission, State};

impl State {
    /// Whether `action` is listed at all. Tools that cannot serve the goal or the adversary are not.
    pub fn offers(&self, action: Action) -> bool {
        let needs_gathering = matches!(
            action,
            Action::Discover
                | Action::FindAlgorithm
                | Action::SuggestFix
                | Action::AcceptRules
                | Action::ShowSymmetry
        );
        let scenario = self.scenario();
        action.is_offered() && (!needs_gathering || has_any_towers(scenario.model()))
    }

    /// Whether the modes permit `action`, and there is something for it to do.
    pub fn allows(&self, action: Action) -> bool {
        self.offers(action)
            && self.modes().first_refusal(action.needs()).is_none()
            && self.is_possible(action)
    }

    fn is_possible(&self, action: Action) -> bool {
        use Action::*;
        let playback = &self.playback;
        let scenario = self.scenario();
        let session = &playback.session;
        let (time, events) = match &playback.comparison {
            Some(comparison) => (comparison.tick, comparison.ticks()),
            None => (self.time(), session.events()),
        };
        let checks = &session.start.checks;
        // A run that is still on its way counts, because commands wait for it.
        let has_run = session.verifiable().is_some();
        let may_grow = session.is_recording() || playback.is_pairing();
        match action {
            Undo => self.document.history.previous().is_some(),
            Redo => self.document.history.next().is_some(),
            Clear | SelectAll | NextRobot | PreviousRobot => checks.robots > 0,
            Cut | Delete | MoveClockwise | MoveBack | NextColor | Deselect => !playback.selection.is_empty(),
            MakeRule => has_run && playback.selected_robot().is_some_and(|(_, robot)| !robot.has_crashed),
            RenameAlgorithm | DeleteAlgorithm => scenario.algorithm.text().is_some(),

            Play | Loop | ZoomIn | ZoomOut => events > 0 || may_grow,
            StepBack | ToStart | UseMoment | LoopToHere | PreviousMove | PreviousRule | PreviousOutdated => {
                time > 0
            }
            StepForward | ToEnd | LoopFromHere | NextMove | NextRule | NextOutdated => {
                time < events || may_grow
            }
            NextBookmark => scenario.bookmarks().last().is_some_and(|bookmark| bookmark.time > time),
            PreviousBookmark => scenario.bookmarks().first().is_some_and(|bookmark| bookmark.time < time),
            AddBookmark => has_run && scenario.bookmarks().iter().all(|bookmark| bookmark.time != time),
            Finish => playback.can_branch(),
            Activate => has_run && playback.selected_robot().is_some_and(|(_, robot)| robot.can_act()),
            Crash => has_run && playback.selected().is_some_and(|robot| playback.may_crash(robot, scenario)),
            CrashBeforeMove => {
                self.is_possible(Crash)
                    && scenario.timing != Timing::Async
                    && playback.selected_robot().is_some_and(|(_, robot)| {
                        robot.decision.is_some_and(|decision| decision.motion != Motion::Stay)
                    })
            }
            RunRound => scenario.timing == Timing::Ssync && !playback.hand.picked.is_empty(),
            DeleteBranch => scenario.current.is_some(),
            FitSpan => self.span_on_show().is_some(),

            ShowSymmetry => {
                has_run
                    && checks.model.keeps_symmetry()
                    && (checks.symmetry.axis.is_some() || checks.symmetry.period.is_some())
            }
            ShowWhy | Another => self.counterexample().is_some(),
            Challenge => self.counterexample().is_some_and(|example| {
                example.schedule.choices() > 0
                    && (self.may(Permission::EditStart) || example.ring == *scenario.ring)
            }),
            Verify | MakeExercise => has_run,
            WatchFailure => self.searches.answer.latest().is_some_and(|grade| grade.failure.is_some()),
            BackToExercise => scenario.exercise.as_ref().is_some_and(|exercise| exercise.own_start.is_some()),
            CorrectExercise => {
                has_run && scenario.exercise.as_ref().is_some_and(|exercise| exercise.student.is_empty())
            }
            Export => session.rule_error.is_none(),
            SuggestFix => self.counterexample().is_some() && self.fix().is_some(),
            FindAlgorithm => {
                matches!(checks.verdict(), Verdict::Open | Verdict::ImpossibleIfCautious)
                    && has_any_towers(checks.model)
                    && self.searches.can_seek_for_the_start
            }
            AcceptRules => {
                let search = self.searches.discovery.latest();
                search.is_some_and(|search| search.rules().is_some() && !search.is_outdated(scenario))
            }

            New | Open | Save | SaveAs | CopyLink | Share | OpenLink | CheckAnswer | HandIn | OpenRules
            | SaveRules | BuiltInDialog | Quit | RotateClockwise | RotateBack | Mirror | Copy | Paste
            | EditRules | DuplicateAlgorithm | ClickRuns | Discover | FitTimeline | FitRing | ShowRing
            | ShowDiagram | EditorBesideRing | Unroll | RobotNumbers | Legend | ShowStartPanel
            | ShowSidePanel | ShowTimeViews | Present | HideVerdict | Examples | Keys | Model | About => true,
        }
    }
}
