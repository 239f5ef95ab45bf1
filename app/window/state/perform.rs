//! The commands that each [`Action`] stands for.

use std::sync::Arc;

use engine::checks::Stretch;
use engine::model::Direction;
use engine::run::{self, Outcome, Recording, Schedule, Scheduler};
use engine::verify::{Answer, Counterexample};

use super::document::{new_rule, with_ring};
use super::playback::challenge;
use super::searches::has_any_towers;
use super::{
    Action, Camera, Command, Departure, Dialog, Edit, FileCommand, FoundRun, Landmark, Middle, Playing,
    Purpose, RingEdit, SearchKind, Searching, Selection, Setting, Show, SideTab, State, Switch, Way,
};
use crate::scenario::{AlgorithmChoice, Scenario};
use crate::window::platform;
use crate::window::platform::disk::link::Layout;
use crate::wording::discovery;
use engine::classes::Class;

fn switch(action: Action) -> Option<Switch> {
    Some(match action {
        Action::ShowStartPanel => Switch::StartPanel,
        Action::ShowSidePanel => Switch::SidePanel,
        Action::ShowTimeViews => Switch::TimeViews,
        Action::Unroll => Switch::Unrolled,
        Action::RobotNumbers => Switch::RobotNumbers,
        Action::Legend => Switch::Legend,
        Action::Present => Switch::Presenting,
        Action::ClickRuns => Switch::ClickRuns,
        Action::EditorBesideRing => Switch::EditorBesideRing,
        Action::HideVerdict => Switch::VerdictHidden,
        _ => return None,
    })
}

impl State {
    /// Whether an action that is a switch is on.
    pub fn is_on(&self, action: Action) -> bool {
        match action {
            Action::ClickRuns => self.click_runs(),
            Action::Loop => self.playback.playhead.looped.is_some(),
            Action::BuiltInDialog => self.filing.preferences.built_in_dialog,
            _ => switch(action).is_some_and(|switch| self.view.is_on(switch)),
        }
    }

    pub(super) fn perform(&mut self, action: Action) {
        for command in self.commands_of(action) {
            self.execute(command);
        }
        match action {
            Action::Copy => self.copy(),
            Action::Export => self.open_export(),
            Action::Cut => self.cut(),
            Action::Paste => self.request_paste(None),
            Action::Present => platform::set_fullscreen(&self.ctx, self.is_on(action)),
            _ => {}
        }
    }

    fn commands_of(&self, action: Action) -> Vec<Command> {
        use Action::*;
        use Way::{Back, Forward};
        macro_rules! all {
            ($($command:expr),*) => { vec![$($command.into()),*] };
        }
        let time = self.time();
        let events = self.playback.session.events();
        let scenario = self.scenario();
        let zoomed =
            |factor| Show::TimeWindow(Some(self.time_window().showing(time).zoomed(factor, time as f64)));
        match action {
            New => all![FileCommand::Depart(Departure::New)],
            Open => all![FileCommand::ChoosePath(Purpose::Open)],
            Save => all![FileCommand::Save],
            SaveAs => all![FileCommand::ChoosePath(Purpose::Save)],
            CopyLink => all![self.copy_link(Layout::Window)],
            Share => all![Show::Dialog(Some(Dialog::Share))],
            OpenLink => all![Show::Dialog(Some(Dialog::OpenLink))],
            MakeExercise | CorrectExercise => all![Show::Dialog(Some(Dialog::MakeExercise))],
            CheckAnswer => all![Searching::Start(SearchKind::Answer)],
            WatchFailure => match self.searches.answer.latest().and_then(|grade| grade.failure.as_ref()) {
                Some(failure) => all![
                    Edit::Replace(
                        "watch the failure",
                        Box::new(scenario.with_failing_run(&failure.ring, &failure.schedule))
                    ),
                    Playing::PlayFromStart
                ],
                None => all![],
            },
            BackToExercise => all![Edit::Replace(
                "go back to the exercise",
                Box::new(scenario.on_its_own_start().into_owned())
            )],
            HandIn => all![Searching::Start(SearchKind::Answer), Show::Dialog(Some(Dialog::HandIn))],
            OpenRules => all![FileCommand::ChoosePath(Purpose::OpenRules)],
            SaveRules => all![FileCommand::ChoosePath(Purpose::SaveRules)],
            BuiltInDialog => all![FileCommand::ToggleBuiltInDialog],
            Quit => all![FileCommand::Depart(Departure::Quit)],

            Undo => all![Edit::Undo],
            Redo => all![Edit::Redo],
            RotateClockwise => all![RingEdit::Rotate(Direction::Clockwise)],
            RotateBack => all![RingEdit::Rotate(Direction::Counterclockwise)],
            Mirror => all![RingEdit::Mirror],
            Clear => all![RingEdit::Clear],
            Cut | Copy | Paste | Export => all![],
            Delete => all![RingEdit::Remove(self.playback.selection.clone())],
            SelectAll => all![Playing::Select((0..scenario.ring.robots()).collect())],
            MoveClockwise => all![self.shift_of_selection(Direction::Clockwise)],
            MoveBack => all![self.shift_of_selection(Direction::Counterclockwise)],
            NextColor => {
                all![RingEdit::Recolor { robots: self.playback.selection.clone(), color: self.next_color() }]
            }
            UseMoment => Vec::from_iter(self.moment_as_start()),
            EditRules => all![Show::Middle(Middle::Editor)],
            DuplicateAlgorithm => {
                all![Edit::Replace("duplicate an algorithm", Box::new(scenario.with_duplicate()))]
            }
            RenameAlgorithm => all![Show::Dialog(Some(Dialog::RenameAlgorithm))],
            DeleteAlgorithm => {
                all![Edit::Replace("delete an algorithm", Box::new(scenario.without_the_algorithm()))]
            }
            MakeRule => {
                self.with_new_rule().into_iter().chain([Show::Middle(Middle::Editor).into()]).collect()
            }

            Play => all![Playing::PlayOrPause],
            StepBack => all![Playing::Step(Back)],
            StepForward => all![Playing::Step(Forward)],
            ToStart => all![Playing::Seek(0)],
            ToEnd => all![Playing::SeekEnd],
            NextMove => all![Playing::Jump(Forward, Landmark::Move)],
            PreviousMove => all![Playing::Jump(Back, Landmark::Move)],
            NextRule => all![Playing::Jump(Forward, Landmark::OtherRule)],
            PreviousRule => all![Playing::Jump(Back, Landmark::OtherRule)],
            NextOutdated => all![Playing::Jump(Forward, Landmark::OutdatedAction)],
            PreviousOutdated => all![Playing::Jump(Back, Landmark::OutdatedAction)],
            NextBookmark => all![Playing::Jump(Forward, Landmark::Bookmark)],
            PreviousBookmark => all![Playing::Jump(Back, Landmark::Bookmark)],
            AddBookmark => all![Playing::AddBookmark],
            Loop => all![Playing::SetLoop((!self.is_on(Loop)).then(|| self.time_window().events(events)))],
            LoopFromHere => all![Playing::EndLoopHere(Back)],
            LoopToHere => all![Playing::EndLoopHere(Forward)],
            NextRobot => all![Playing::SelectNeighbor(Forward)],
            PreviousRobot => all![Playing::SelectNeighbor(Back)],
            Activate => {
                Vec::from_iter(self.playback.selected().map(|robot| Playing::Activate(robot, None).into()))
            }
            Crash | CrashBeforeMove => {
                let when = if action == Crash { run::Crash::AtOnce } else { run::Crash::BeforeMove };
                Vec::from_iter(self.playback.selected().map(|robot| Playing::Crash(robot, when).into()))
            }
            RunRound => all![Playing::RunRound],
            Deselect => all![Playing::Select(Selection::default())],
            Finish => all![Playing::FinishWith(scenario.scheduler)],
            DeleteBranch => all![self.edited("delete a branch", |scenario| drop(
                scenario.current.take().map(|index| scenario.branches.remove(index))
            ))],
            ShowSymmetry => all![
                Setting::Branch(None),
                Playing::Demonstrate(Some(Scheduler::Symmetric)),
                Playing::PlayFromStart,
                Show::Side(SideTab::Why)
            ],
            ShowWhy => self
                .failing_run()
                .into_iter()
                .chain([Playing::Select(Selection::default()).into(), Show::Side(SideTab::Why).into()])
                .collect(),
            Challenge => self
                .challenge()
                .into_iter()
                .chain(all![Playing::BeginChallenge, Playing::Seek(0), Show::Middle(Middle::Ring)])
                .collect(),
            Another => all![Searching::Start(SearchKind::Failures)],
            SuggestFix => self.fix().map_or(all![], |fix| all![fix, Show::Middle(Middle::Discover)]),
            Discover => all![Show::Middle(Middle::Discover)],
            FindAlgorithm => all![Searching::ForTheStart],
            AcceptRules => {
                let place =
                    if self.searches.for_the_start().is_some() { Middle::Ring } else { Middle::Editor };
                self.with_found_rules().into_iter().chain([Show::Middle(place).into()]).collect()
            }
            Verify => all![Searching::Start(SearchKind::Verification)],

            ZoomIn => all![zoomed(2.0)],
            ZoomOut => all![zoomed(0.5)],
            FitTimeline => all![Show::TimeWindow(None)],
            FitRing => all![Show::Camera(Camera::WholeRing)],
            FitSpan => all![Show::Camera(self.span_on_show().map_or(Camera::WholeRing, Camera::Span))],
            ShowRing => all![Show::Middle(Middle::Ring)],
            ShowDiagram => all![Show::Middle(Middle::Diagram)],
            ShowStartPanel | ShowSidePanel | ShowTimeViews | Unroll | RobotNumbers | Legend | Present
            | HideVerdict | ClickRuns | EditorBesideRing => {
                Vec::from_iter(switch(action).map(|switch| Show::Toggle(switch).into()))
            }
            Examples => all![Show::Dialog(Some(Dialog::Examples))],
            Keys => all![Show::Dialog(Some(Dialog::Keys))],
            Model => all![Show::Dialog(Some(Dialog::Model))],
            About => all![Show::Dialog(Some(Dialog::About))],
        }
    }

    fn edited(&self, name: &'static str, change: impl FnOnce(&mut Scenario)) -> Command {
        Edit::Replace(name, Box::new(self.scenario().edited(change))).into()
    }

    pub(super) fn counterexample(&self) -> Option<&Counterexample> {
        match &self.searches.verification.latest()?.answer {
            Answer::Fails(example) if self.playback.preview.is_none() => Some(example),
            _ => None,
        }
    }

    /// A saved run that fails is the one that its author wants shown.
    fn failing_run(&self) -> Option<Command> {
        let fails = matches!(
            self.playback.session.recording().and_then(Recording::outcome),
            Some(Outcome::Stuck | Outcome::Livelock { .. })
        );
        Some(match fails && self.scenario().current.is_some() {
            true => Playing::PlayFromStart.into(),
            false => FoundRun::of(self.counterexample()?, self.scenario().timing).into(),
        })
    }

    fn challenge(&self) -> Option<Command> {
        let mut scenario = with_ring(self.scenario(), self.counterexample()?.ring.clone());
        scenario.add_branch(challenge::NAME, Schedule::default(), Vec::new());
        Some(Edit::Replace("begin a challenge", Box::new(scenario)).into())
    }

    /// What a fix for the start on show must gather: the claim of the rules or, if they have none of their own, a class
    /// that has this start and can be solved.
    pub(super) fn fix(&self) -> Option<Searching> {
        let session = &self.playback.session;
        let checks = &session.start.checks;
        let algorithm = &self.scenario().algorithm;
        if !has_any_towers(checks.model) {
            return None;
        }
        if *algorithm != AlgorithmChoice::Auto && algorithm.claim().is_some() {
            return (!session.is_unclaimed).then_some(Searching::Fix(None));
        }
        let m = checks.m().filter(|_| checks.colors.iter().eq([session.colors[0]]))?;
        let class = [Class::MOdd, Class::OOdd].into_iter().find(|class| class.contains(m, checks.o))?;
        Some(Searching::Fix(Some(class)))
    }

    fn with_found_rules(&self) -> Option<Command> {
        let search = self.searches.discovery.latest()?;
        let rules = search.rules()?;
        // The user will go on editing their own text, and a claim in it would go stale.
        let is_new = search.diff.is_none() && search.found().is_some();
        let rules = if is_new { discovery::with_claim(rules, &search.question).ok()? } else { rules.clone() };
        let rules = discovery::named(&rules, &search.question).ok()?;
        let scenario = self.scenario().with_new_algorithm(rules.text().into());
        Some(Edit::Replace("use the rules that were found", Box::new(scenario)).into())
    }

    pub(super) fn span_on_show(&self) -> Option<Stretch> {
        self.playback.now.as_ref().map_or(&self.playback.session.start, |now| &now.picture).checks.span
    }

    fn moment_as_start(&self) -> Option<Command> {
        let ring = self.playback.now.as_ref()?.moment.ring();
        let builtin = self.playback.session.builtin;
        Some(self.edited("use a moment as the start", |scenario| {
            scenario.ring = Arc::new(ring);
            // Halfway through a run, the automatic choice may fall on the other algorithm.
            if let Some(running) = builtin
                && scenario.builtin(&scenario.checks()) != builtin
            {
                scenario.algorithm = AlgorithmChoice::Builtin(running);
            }
        }))
    }

    fn with_new_rule(&self) -> Option<Command> {
        let view = self.playback.now.as_ref()?.moment.counted_view(self.playback.selected()?);
        let rules = new_rule::with_rule_for(self.playback.session.algorithm.as_ref()?, &view)?;
        Some(
            Edit::Replace("make a rule", Box::new(self.scenario().with_rule_text(rules.text().into())))
                .into(),
        )
    }
}
