//! When each [`Action`] is possible, and what it does.

use std::sync::Arc;

use engine::checks::Stretch;
use engine::model::{Direction, Timing};
use engine::run::{Event, Phase, Scheduler};

use super::adversary::Hand;
use super::filing::{Departure, Prompt, Purpose};
use super::{Action, Camera, Command, RingEdit, Search, Setting, SideTab, State, new_rule, playhead};
use crate::scenario::AlgorithmChoice;

impl State {
    pub fn allows(&self, action: Action) -> bool {
        use Action::*;
        let (time, events, checks) = (self.time(), self.session.events(), &self.session.start.checks);
        // Choices made under the last good rules would be saved beside a text that they do not fit.
        let has_run = self.session.recording().is_some() && self.session.rule_error.is_none();
        match action {
            Undo => self.history.undo_name().is_some(),
            Redo => self.history.redo_name().is_some(),
            Clear | NextRobot | PreviousRobot => checks.robots > 0,
            Play | Loop | ZoomIn | ZoomOut => events > 0,
            StepBack | ToStart | UseMoment | LoopToHere | PreviousMove | PreviousRule | PreviousOutdated => {
                time > 0
            }
            StepForward | ToEnd | LoopFromHere | NextMove | NextRule | NextOutdated => time < events,
            NextBookmark => self.scenario.bookmarks().last().is_some_and(|bookmark| bookmark.time > time),
            PreviousBookmark => {
                self.scenario.bookmarks().first().is_some_and(|bookmark| bookmark.time < time)
            }
            AddBookmark => has_run && !self.session.is_recording(),
            Finish => {
                has_run
                    && self
                        .now
                        .as_ref()
                        .is_some_and(|now| now.moment.robots().iter().any(|robot| robot.can_act()))
            }
            Activate => has_run && self.selected_robot().is_some_and(|(_, robot)| robot.can_act()),
            MakeRule => self.selected_robot().is_some() && self.session.rule_error.is_none(),
            RunRound => self.scenario.timing == Timing::Ssync && !self.hand.picked.is_empty(),
            Deselect => self.selected.is_some(),
            DeleteBranch => self.scenario.current.is_some(),
            ShowSymmetry => has_run && (checks.symmetry.axis.is_some() || checks.symmetry.period.is_some()),
            Verify => self.verifiable().is_some(),
            FitSpan => self.span_on_show().is_some(),
            _ => true,
        }
    }

    /// Whether an action that is a switch is on.
    pub fn is_on(&self, action: Action) -> bool {
        match action {
            Action::Loop => self.playhead.looped.is_some(),
            Action::BuiltInDialog => self.preferences.built_in_dialog,
            _ => false,
        }
    }

    pub(super) fn perform(&mut self, action: Action) {
        use Action::*;
        let (time, events, robots) = (self.time(), self.session.events(), self.session.start.checks.robots);
        let rule = self.last_event().map(|event| event.rule);
        match action {
            New => self.ask_to_depart(Departure::New),
            Open => self.choose_path(Purpose::Open),
            Save => self.save(),
            SaveAs => self.choose_path(Purpose::Save),
            OpenRules => self.choose_path(Purpose::OpenRules),
            SaveRules => self.choose_path(Purpose::SaveRules),
            BuiltInDialog => self.preferences.built_in_dialog = !self.preferences.built_in_dialog,
            Quit => self.ask_to_depart(Departure::Quit),

            Undo => self.history.undo(&self.scenario).into_iter().for_each(|scenario| self.replace(scenario)),
            Redo => self.history.redo(&self.scenario).into_iter().for_each(|scenario| self.replace(scenario)),
            RotateClockwise => self.edit_ring(&RingEdit::Rotate(Direction::Clockwise)),
            RotateBack => self.edit_ring(&RingEdit::Rotate(Direction::Counterclockwise)),
            Mirror => self.edit_ring(&RingEdit::Mirror),
            Clear => self.edit_ring(&RingEdit::Clear),
            CopyRing => self.ctx.copy_text(self.scenario.ring.to_string()),
            UseMoment => self.use_moment(),
            EditRules => self.show_rules(true),
            MakeRule => self.make_rule(),

            Play if self.playhead.is_playing => self.playhead.is_playing = false,
            Play => self.play_on(),
            StepBack | StepForward => {
                let Some(recording) = self.session.recording() else { return };
                self.playhead.glide(if action == StepBack {
                    playhead::step_before(recording, time)
                } else {
                    playhead::steps_after(recording, time, 1)
                });
            }
            ToStart => self.playhead.jump(0),
            ToEnd => self.playhead.jump(events),
            NextMove | PreviousMove => {
                self.jump_to(action == NextMove, "move", |event| event.phase == Phase::Move)
            }
            NextRule | PreviousRule => self.jump_to(action == NextRule, "Look by another rule", |event| {
                event.phase == Phase::Look && Some(event.rule) != rule
            }),
            NextOutdated | PreviousOutdated => {
                self.jump_to(action == NextOutdated, "outdated action", |event| event.outdated)
            }
            NextBookmark | PreviousBookmark => {
                let mut times = self.scenario.bookmarks().iter().map(|bookmark| bookmark.time);
                let found = if action == NextBookmark {
                    times.find(|&at| at > time)
                } else {
                    times.rfind(|&at| at < time)
                };
                self.playhead.jump(found.unwrap_or(time));
            }
            AddBookmark => self.add_bookmark(),
            Loop => {
                self.playhead.looped =
                    self.playhead.looped.is_none().then(|| self.time_window().events(events))
            }
            LoopFromHere => {
                let end = self.playhead.looped.as_ref().map(|range| range.end).filter(|&end| end > time);
                self.playhead.looped = Some(time..end.unwrap_or(events));
            }
            LoopToHere => {
                let start =
                    self.playhead.looped.as_ref().map(|range| range.start).filter(|&start| start < time);
                self.playhead.looped = Some(start.unwrap_or(0)..time);
            }

            NextRobot => self.selected = Some(self.selected.map_or(0, |robot| (robot + 1) % robots)),
            PreviousRobot => self.selected = Some((self.selected.unwrap_or(0) + robots - 1) % robots),
            Activate => self.selected.into_iter().for_each(|robot| self.activate(robot, None)),
            RunRound => self.run_picked(),
            Deselect => (self.selected, self.hand) = (None, Hand::default()),
            Finish => self.finish_with(self.scenario.scheduler),
            DeleteBranch => self.edit("delete a branch", |scenario| {
                drop(scenario.current.take().map(|index| scenario.branches.remove(index)))
            }),
            ShowSymmetry => {
                self.set(Setting::Scheduler(Scheduler::Symmetric));
                self.playhead.jump(0);
                self.playhead.play();
            }
            Verify => {
                self.viewpoint.side_tab = SideTab::Verify;
                self.apply(Command::Start(Search::Verification));
            }

            ZoomIn | ZoomOut => self.move_time_window(
                self.time_window()
                    .showing(time)
                    .zoomed(if action == ZoomIn { 2.0 } else { 0.5 }, time as f64),
            ),
            FitTimeline => self.viewpoint.time_window = None,
            FitRing => self.viewpoint.camera = Camera::WholeRing,
            FitSpan => self.viewpoint.camera = self.span_on_show().map_or(Camera::WholeRing, Camera::Span),

            Keys => self.prompt = Some(Prompt::Keys),
            Model => self.prompt = Some(Prompt::Model),
            About => self.prompt = Some(Prompt::About),
        }
    }

    fn span_on_show(&self) -> Option<Stretch> {
        self.now.as_ref().map_or(&self.session.start, |now| &now.picture).checks.span
    }

    fn use_moment(&mut self) {
        let (Some(ring), builtin) = (self.now.as_ref().map(|now| now.moment.ring()), self.session.builtin)
        else {
            return;
        };
        self.edit("use a moment as the start", |scenario| {
            scenario.ring = Arc::new(ring);
            // Halfway through a run, the automatic choice may fall on the other algorithm.
            if let Some(running) = builtin.filter(|_| scenario.builtin(&scenario.checks()) != builtin) {
                scenario.algorithm = AlgorithmChoice::Builtin(running);
            }
        });
    }

    fn make_rule(&mut self) {
        let (Some(robot), Some(now), Some(algorithm)) = (self.selected, &self.now, &self.session.algorithm)
        else {
            return;
        };
        let text = new_rule::with_rule_for(algorithm, &now.moment.view(robot));
        self.edit("make a rule", |scenario| Setting::RuleText(text).apply(scenario));
        self.show_rules(true);
    }

    fn play_on(&mut self) {
        let repeats =
            self.session.recording().is_some_and(|recording| self.playhead.repeated(recording).is_some());
        if self.time() == self.session.events() && !repeats && !self.session.is_recording() {
            self.playhead.jump(0);
        }
        self.playhead.play();
    }

    fn jump_to(&mut self, forward: bool, what: &str, wanted: impl FnMut(Event) -> bool) {
        match self
            .session
            .recording()
            .and_then(|recording| playhead::find(recording, self.time(), forward, wanted))
        {
            Some(time) => self.playhead.jump(time),
            None => self.notify(format!("There is no {} {what}.", if forward { "later" } else { "earlier" })),
        }
    }
}
