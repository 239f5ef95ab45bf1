//! The commands that have a menu entry. Each owns its label, its tooltip and its shortcut.

use egui::{Key, KeyboardShortcut, Modifiers};

use super::permission::Permission;
use crate::window::platform;

const PLAIN: Modifiers = Modifiers::NONE;
const SHIFT: Modifiers = Modifiers::SHIFT;
const ALT: Modifiers = Modifiers::ALT;
const CTRL: Modifiers = Modifiers::COMMAND;
const CTRL_SHIFT: Modifiers = CTRL.plus(SHIFT);

macro_rules! actions {
    ($($name:ident: $label:literal, $tooltip:literal $(, $modifiers:ident + $key:ident)?;)+) => {
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        pub enum Action {
            $($name),+
        }

        impl Action {
            pub const ALL: &[Self] = &[$(Self::$name),+];

            pub fn label(self) -> &'static str {
                match self {
                    $(Self::$name => $label),+
                }
            }

            pub fn tooltip(self) -> &'static str {
                match self {
                    $(Self::$name => $tooltip),+
                }
            }

            fn usual_shortcut(self) -> Option<KeyboardShortcut> {
                match self {
                    $(Self::$name => None$(.or(Some(KeyboardShortcut::new($modifiers, Key::$key))))?),+
                }
            }
        }
    };
}

actions! {
    New: "New", "Begin with an empty ring", CTRL + N;
    Open: "Open…", "Open a scenario, or the result of a sweep", CTRL + O;
    Save: "Save", "Save the scenario with its branches and bookmarks", CTRL + S;
    SaveAs: "Save as…", "Save the scenario under another name", CTRL_SHIFT + S;
    Export: "Export…", "Preview a figure, an animation or a table, and save or copy it", CTRL_SHIFT + E;
    CopyLink: "Copy link", "Copy a link that holds the whole scenario and the event on show";
    Share: "Link for a slide or a page…", "Copy a link that embeds or presents, and set the address of the page";
    OpenLink: "Open a link…", "Open a scenario from a link; pasting one into the window does it too";
    MakeExercise: "Make an exercise…", "Save this start and these rules as a task for students, without its answer";
    CheckAnswer: "Check my answer", "Grade the exercise as your lecturer will";
    WatchFailure: "Watch it fail", "Play the run on which the check has found your rules to fail";
    BackToExercise: "Back to the exercise's start", "Put the start that the exercise was set with on the ring again";
    CorrectExercise: "Correct this exercise…", "Change its title or its instructions, and save it anew";
    HandIn: "Hand in…", "Save your answer to the exercise as a file, or copy it as a link";
    OpenRules: "Open rules…", "Add the rules of a .rules file to the scenario, and run them";
    SaveRules: "Save rules…", "Save the rule text as a .rules file";
    BuiltInDialog: "Use the built-in file dialog", "For desktops on which the system's dialog does not open";
    Quit: "Quit", "Close the window", CTRL + Q;

    Undo: "Undo", "Take back the last edit", CTRL + Z;
    Redo: "Redo", "Make the edit again", CTRL_SHIFT + Z;
    RotateClockwise: "Rotate clockwise", "Move every robot one node on", CTRL + R;
    RotateBack: "Rotate counterclockwise", "Move every robot one node back", CTRL_SHIFT + R;
    Mirror: "Mirror", "Reflect the ring through node 0", CTRL + M;
    Clear: "Clear", "Remove all robots";
    Cut: "Cut", "Copy the selected robots as ring text, and remove them", CTRL + X;
    Copy: "Copy", "Copy the selected robots as ring text; with none selected, the whole start", CTRL + C;
    Paste: "Paste", "Add the robots of some ring text at the node under the pointer; a whole ring replaces the start", CTRL + V;
    Delete: "Delete", "Remove the selected robots from the start", PLAIN + Delete;
    SelectAll: "Select all", "Select every robot", CTRL + A;
    MoveClockwise: "Move clockwise", "Move the selected robots one node on; after a click on the start, → does it too", ALT + ArrowRight;
    MoveBack: "Move counterclockwise", "Move the selected robots one node back; after a click on the start, ← does it too", ALT + ArrowLeft;
    NextColor: "Next color", "Give the selected robots the next color; a click on the palette picks one", PLAIN + C;
    UseMoment: "Use this moment as the start", "Make a new start from the positions and colors at the cursor";
    EditRules: "Edit the rules", "Change the rule text; a built-in algorithm is copied into the scenario", CTRL + E;
    DuplicateAlgorithm: "Duplicate the algorithm", "Add a copy of it and of its runs to the scenario, and run the copy";
    RenameAlgorithm: "Rename the algorithm…", "Give it the name that lists, results and figures show";
    DeleteAlgorithm: "Delete the algorithm", "Remove it from the scenario, with its runs";
    MakeRule: "Make a rule from this view", "Add a rule that matches exactly what the selected robot sees";

    Play: "Play or pause", "Watch the run", PLAIN + Space;
    StepBack: "Step back", "Go back one step", PLAIN + Comma;
    StepForward: "Step forward", "Go on one step", PLAIN + Period;
    ToStart: "Go to the start", "Go to the start, before any event", PLAIN + Home;
    ToEnd: "Go to the end", "Go to the last event", PLAIN + End;
    NextMove: "Next move", "Go to the next Move event", PLAIN + M;
    PreviousMove: "Previous move", "Go to the last Move event before this one", SHIFT + M;
    NextRule: "Next rule", "Go to the next Look that another rule decides", PLAIN + R;
    PreviousRule: "Previous rule", "Go to the last Look that another rule decided", SHIFT + R;
    NextOutdated: "Next outdated action", "Go to the next action on a view that is no longer true", PLAIN + O;
    PreviousOutdated: "Previous outdated action", "Go to the last action on a view that was no longer true", SHIFT + O;
    NextBookmark: "Next bookmark", "Go to the next bookmark", PLAIN + N;
    PreviousBookmark: "Previous bookmark", "Go to the bookmark before the cursor", SHIFT + N;
    AddBookmark: "Add a bookmark", "Mark this moment; the run is then saved with the scenario", PLAIN + B;
    Loop: "Loop", "Repeat the visible range, or stop repeating; Shift-drag on the ruler picks a range", PLAIN + L;
    LoopFromHere: "Loop from here", "Start the repeated range at the cursor", PLAIN + OpenBracket;
    LoopToHere: "Loop to here", "End the repeated range at the cursor", PLAIN + CloseBracket;

    NextRobot: "Select the next robot", "Select the robot with the next number", PLAIN + ArrowDown;
    PreviousRobot: "Select the previous robot", "Select the robot with the number before", PLAIN + ArrowUp;
    ClickRuns: "Play the adversary", "While this is on, a click on a robot runs its next phase", PLAIN + P;
    Activate: "Activate the selected robot", "Run its next phase, or under SSYNC pick it for the round", PLAIN + A;
    Crash: "Crash it", "Stop the selected robot for good; all crashes must be on one node", PLAIN + X;
    CrashBeforeMove: "Crash it before its move", "Let it look and compute in this round, and stop it in place of its move", SHIFT + X;
    RunRound: "Run the round", "Let the picked robots do one cycle together", PLAIN + Enter;
    Deselect: "Deselect", "Forget the selected and the picked robots", PLAIN + Escape;
    Finish: "Let the scheduler finish", "Go on from the cursor with the chosen scheduler, as a branch", PLAIN + G;
    DeleteBranch: "Delete this branch", "Remove the branch on show, with its bookmarks";
    ShowSymmetry: "Show me the adversary", "Play the adversary that keeps the symmetry";
    ShowWhy: "Show me why", "Play a run that fails, and explain it", PLAIN + Y;
    Another: "Another", "Play a failure that ends differently";
    SuggestFix: "Suggest a fix", "Search for a small change of these rules that is proved for the whole class";
    Discover: "Discover an algorithm", "Search for rules that gather a class, or for proof that there are none", PLAIN + Num3;
    FindAlgorithm: "Is there an algorithm?", "Search for rules that gather this start, with one color, then two, then three";
    AcceptRules: "Use the rules that were found", "Add them to the scenario's algorithms, and run them";
    Challenge: "Challenge", "Play the adversary yourself, and try to make these rules fail";
    Verify: "Verify this start", "Search every schedule, within the memory budget", PLAIN + V;

    ZoomIn: "Zoom in on time", "Ctrl+scroll does it too", PLAIN + Equals;
    ZoomOut: "Zoom out of time", "Ctrl+scroll does it too", PLAIN + Minus;
    FitTimeline: "Fit the timeline", "Show the whole run", PLAIN + F;
    FitRing: "Show the whole ring", "Undo zooming and panning", PLAIN + W;
    FitSpan: "Zoom to the span", "Fill the view with the robots", PLAIN + S;

    ShowRing: "The ring", "Show the robots in the middle of the window", PLAIN + Num1;
    ShowDiagram: "State diagram", "Show every configuration that can be reached", PLAIN + Num2;
    EditorBesideRing: "Ring beside the rule editor", "Keep the ring in sight while the rules are edited";
    Unroll: "Unroll the ring", "Draw the span as a row, as the paper does", PLAIN + U;
    RobotNumbers: "Robot numbers", "Label each robot with its number", PLAIN + I;
    Legend: "Legend", "Say what the lights, shapes and arrows mean", PLAIN + K;
    ShowStartPanel: "Start panel", "Show or fold the panel on the left", CTRL + Num1;
    ShowSidePanel: "Answer panel", "Show or fold the panel on the right", CTRL + Num2;
    ShowTimeViews: "Views of time", "Show or fold the lanes, plots and events", CTRL + Num3;
    Present: "Present", "Fill the screen with the ring, the event and the timeline", PLAIN + F11;
    HideVerdict: "Hide the verdict", "Keep the answer back until the class has guessed", PLAIN + H;

    Examples: "Examples", "Open the gallery of examples", PLAIN + E;
    Keys: "Keys", "List the shortcuts", PLAIN + Questionmark;
    Model: "The model and its marks", "One screen on the robots, and on how they are drawn", PLAIN + F1;
    About: "About Ringlight", "Version, source and licenses";
}

impl Action {
    pub fn shortcut(self) -> Option<KeyboardShortcut> {
        self.usual_shortcut().filter(|&keys| !platform::is_reserved(keys))
    }

    /// A page has no folders and no window of its own.
    pub fn is_offered(self) -> bool {
        platform::IS_DESKTOP || !matches!(self, Self::SaveAs | Self::BuiltInDialog | Self::Quit)
    }

    pub fn needs(self) -> &'static [Permission] {
        use Action::*;
        use Permission as P;
        match self {
            Cut | Delete | MoveClockwise | MoveBack | NextColor | RotateClockwise | RotateBack | Mirror
            | Clear | UseMoment | DeleteAlgorithm => &[P::EditStart],
            OpenRules | MakeRule | DuplicateAlgorithm | RenameAlgorithm => &[P::UseWholeWindow, P::EditRules],
            Verify => &[P::SeeVerdict],
            ShowSymmetry | ShowWhy | Another | Challenge => &[P::SeeSolution],
            Discover => &[P::UseWholeWindow, P::SeeSolution],
            SuggestFix | FindAlgorithm | AcceptRules => &[P::SeeSolution, P::EditRules],
            ShowDiagram => &[P::UseWholeWindow, P::LookAhead],
            Finish | DeleteBranch | ClickRuns => &[P::ManageRuns],
            HideVerdict => &[P::Teach],
            MakeExercise => &[P::UseWholeWindow, P::Teach, P::SeeVerdict],
            CheckAnswer | HandIn | WatchFailure | BackToExercise => &[P::Answer],
            CorrectExercise => &[P::UseWholeWindow, P::Answer],
            // What is pasted may be a link, and so is judged when it arrives.
            Paste | New | Open | Save | SaveAs | Export | Share | OpenLink | SaveRules | BuiltInDialog
            | EditRules | EditorBesideRing | ShowStartPanel | ShowSidePanel | ShowTimeViews | Present
            | Examples | Keys | Model | About => &[P::UseWholeWindow],
            // Undo and Redo are judged by what they would change.
            Undo | Redo | CopyLink | Quit | Copy | SelectAll | Play | StepBack | StepForward | ToStart
            | ToEnd | NextMove | PreviousMove | NextRule | PreviousRule | NextOutdated | PreviousOutdated
            | NextBookmark | PreviousBookmark | AddBookmark | Loop | LoopFromHere | LoopToHere
            | NextRobot | PreviousRobot | Activate | Crash | CrashBeforeMove | RunRound | Deselect
            | ZoomIn | ZoomOut | FitTimeline | FitRing | FitSpan | ShowRing | Unroll | RobotNumbers
            | Legend => &[],
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_two_actions_share_a_shortcut_or_a_label() {
        for (index, first) in Action::ALL.iter().enumerate() {
            for second in &Action::ALL[..index] {
                assert!(
                    first.shortcut().is_none() || first.shortcut() != second.shortcut(),
                    "{first:?}, {second:?}"
                );
                assert_ne!(first.label(), second.label());
            }
        }
    }
}
