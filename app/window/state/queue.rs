//! Commands wait here for the work that they depend on, so that none is dropped or applied to an older state. The
//! same input then gives the same document, however late that work answers.

use super::gesture::Gesture;
use super::{Action, Command, Edit, FileCommand, Playing, Searching, Setting, Show, State};

/// What must have arrived before a command is carried out. Each includes those before it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Awaited {
    /// It changes no document, or stops the work that others wait for, and so passes them.
    Nothing,
    /// All that earlier commands do to the document.
    EarlierCommands,
    /// The run, as far as the cursor.
    Cursor,
    WholeRun,
    /// The verification that follows each edit.
    Verdict,
}

pub struct Waiting {
    command: Command,
    /// The session that was on show when it was given.
    session: u64,
    gesture: Option<Gesture>,
}

fn awaited_by(action: Action) -> Awaited {
    use Action::*;
    match action {
        ShowWhy | Another | Challenge | SuggestFix => Awaited::Verdict,
        AddBookmark | Export | Loop | LoopFromHere | LoopToHere => Awaited::WholeRun,
        Play | StepBack | StepForward | ToEnd | NextMove | PreviousMove | NextRule | PreviousRule
        | NextOutdated | PreviousOutdated | NextBookmark | PreviousBookmark | Activate | Crash
        | CrashBeforeMove | RunRound | Finish | UseMoment | MakeRule | CopyLink => Awaited::Cursor,
        New | Open | Save | SaveAs | Share | OpenLink | MakeExercise | CheckAnswer | WatchFailure
        | BackToExercise | CorrectExercise | HandIn | OpenRules | SaveRules | BuiltInDialog | Quit | Undo
        | Redo | RotateClockwise | RotateBack | Mirror | Clear | Cut | Copy | Paste | Delete | SelectAll
        | MoveClockwise | MoveBack | NextColor | EditRules | DuplicateAlgorithm | RenameAlgorithm
        | DeleteAlgorithm | ToStart | NextRobot | PreviousRobot | ClickRuns | Deselect | DeleteBranch
        | ShowSymmetry | Discover | FindAlgorithm | AcceptRules | Verify | ZoomIn | ZoomOut | FitTimeline
        | FitRing | FitSpan | ShowRing | ShowDiagram | EditorBesideRing | Unroll | RobotNumbers | Legend
        | ShowStartPanel | ShowSidePanel | ShowTimeViews | Present | HideVerdict | Examples | Keys
        | Model | About => Awaited::EarlierCommands,
    }
}

fn awaited(command: &Command) -> Awaited {
    match command {
        Command::Do(action) => awaited_by(*action),
        Command::Preview(_)
        | Command::Show(Show::Camera(_) | Show::TimeWindow(_))
        | Command::Search(Searching::Cancel(_) | Searching::Want(_))
        | Command::Play(Playing::Abandon | Playing::SetSpeed(_))
        | Command::File(FileCommand::Abandon) => Awaited::Nothing,
        Command::Play(
            Playing::Activate(..) | Playing::Crash(..) | Playing::FinishWith(_) | Playing::AskForHint,
        ) => Awaited::Cursor,
        _ => Awaited::EarlierCommands,
    }
}

impl State {
    /// Carries out `command`, now or as soon as the work that it depends on has answered.
    pub fn apply(&mut self, command: impl Into<Command>) {
        let command = command.into();
        if matches!(command, Command::Play(Playing::Abandon) | Command::File(FileCommand::Abandon)) {
            // What waits was meant for the result.
            self.waiting.clear();
        }
        if awaited(&command) == Awaited::Nothing {
            self.execute(command);
        } else {
            self.enqueue(command);
        }
        self.execute_waiting();
    }

    pub(super) fn enqueue(&mut self, command: Command) {
        if matches!(command, Command::Edit(Edit::Set(Setting::RuleText(_) | Setting::Notes(_)))) {
            self.gestures.note_prose(&self.ctx);
        }
        self.waiting.push_back(Waiting {
            command,
            session: self.playback.session.id,
            gesture: self.gestures.current(),
        });
    }

    /// Whether the document has yet to show all commands that were given.
    pub fn is_behind(&self) -> bool {
        !self.waiting.is_empty() || !self.has_arrived(Awaited::EarlierCommands)
    }

    pub(super) fn execute_waiting(&mut self) {
        while let Some(mut next) = self.waiting.pop_front() {
            if !self.has_arrived(awaited(&next.command)) {
                return self.waiting.push_front(next);
            }
            match next.command {
                // What a key means depends on the commands before it.
                Command::Key(keys) => {
                    if let Some(command) = self.command_of_key(keys) {
                        self.let_go();
                        next.command = command;
                        self.waiting.push_front(next);
                    }
                }
                // A run that was picked on the screen does not fit a start or rules that have changed since.
                Command::Watch(_) | Command::Edit(Edit::Replace(..))
                    if next.session != self.playback.session.id => {}
                Command::Edit(edit) => {
                    self.edit_during(next.gesture, edit);
                    self.propagate();
                }
                command => self.execute(command),
            }
        }
    }

    fn has_arrived(&self, awaited: Awaited) -> bool {
        let playback = &self.playback;
        let session = &playback.session;
        let is_whole = !session.is_recording();
        // Only the recording can tell whether the cursor lies beyond its end.
        let is_cursor_settled = is_whole || playback.playhead.time == 0 || session.recording().is_some();
        let are_earlier_done = is_cursor_settled
            && !playback.is_pairing()
            && !playback.extending.is_running()
            && !self.filing.access.is_running();
        let is_verifying = self.searches.verification.is_running() && !self.searches.was_asked;
        match awaited {
            Awaited::Nothing => true,
            Awaited::EarlierCommands => are_earlier_done,
            Awaited::Cursor => are_earlier_done && (is_whole || session.events() > playback.playhead.time),
            Awaited::WholeRun => are_earlier_done && is_whole,
            Awaited::Verdict => are_earlier_done && is_whole && !is_verifying,
        }
    }
}
