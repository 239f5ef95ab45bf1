//! How the scenario is being looked at. None of this is saved with it.

use std::time::Duration;

use crate::costs::Axis;
use crate::scenario::ExerciseKind;
use crate::window::platform::Instant;

use egui::Vec2;
use engine::checks::Checks;
use engine::model::Color;
use engine::run::Cost;

use super::Command;
use super::show::{Camera, Dialog, Middle, Show, SideTab, Switch, TimeWindow, TimelineTab};

pub struct Notice {
    pub text: String,
    /// A button under the text: its label, and what it does.
    pub button: Option<(&'static str, Command)>,
    since: Instant,
}

const ROOM_FOR_LANES: usize = 7;
const NOTICE_LASTS: Duration = Duration::from_secs(8);
/// In a lower window the views of time begin folded, which leaves the ring half the height.
const ROOM_FOR_TIME_VIEWS: f32 = 760.0;
/// In a narrower window the start panel folds while the editor stands beside the ring.
const ROOM_FOR_ALL_COLUMNS: f32 = 1250.0;

/// In a narrower window, as on a tablet held upright, the answer panel begins folded.
const ROOM_FOR_BOTH_PANELS: f32 = 890.0;
/// A smaller screen, as a phone has, holds no panels at all.
const ROOM_FOR_PANELS: Vec2 = Vec2::new(600.0, 440.0);

#[derive(Default)]
pub struct View {
    pub side_tab: SideTab,
    /// `None` until the user picks one.
    pub timeline_tab: Option<TimelineTab>,
    /// Whether the start had more robots than the timeline has room for lanes, when it was opened.
    pub opened_with_many_robots: bool,
    pub middle: Middle,
    pub dialog: Option<Dialog>,
    pub camera: Camera,
    /// `None` shows the whole run, however it grows.
    pub time_window: Option<TimeWindow>,
    /// The color that a click adds, if the user has picked one.
    pub brush: Option<Color>,
    /// What the plot of costs shows. `None` is the moves.
    cost: Option<Cost>,
    pub cost_axis: Axis,
    pub notice: Option<Notice>,
    /// The switches that the user has set. The others have their usual position.
    switched: Vec<(Switch, bool)>,
    /// Of the window.
    size: Vec2,
    pub(super) is_tiny: bool,
    is_exercise: bool,
}

impl View {
    pub fn is_on(&self, switch: Switch) -> bool {
        let usual = match switch {
            // All that it offers is locked.
            Switch::StartPanel if self.is_exercise => false,
            Switch::StartPanel => !self.has_editor_beside_ring() || self.size.x >= ROOM_FOR_ALL_COLUMNS,
            Switch::SidePanel => self.size.x >= ROOM_FOR_BOTH_PANELS,
            Switch::EditorBesideRing => true,
            Switch::TimeViews => self.size.y >= ROOM_FOR_TIME_VIEWS,
            _ => false,
        };
        self.switched.iter().find(|set| set.0 == switch).map_or(usual, |set| set.1)
    }

    pub fn cost(&self) -> Cost {
        self.cost.unwrap_or(Cost::Moves)
    }

    /// Whether there is only the ring, the sentence and the timeline.
    pub fn is_compact(&self) -> bool {
        self.is_tiny || self.is_on(Switch::Embedded)
    }

    pub fn has_editor_beside_ring(&self) -> bool {
        self.middle == Middle::Editor && self.is_on(Switch::EditorBesideRing)
    }

    pub fn set(&mut self, switch: Switch, on: bool) {
        self.switched.retain(|set| set.0 != switch);
        self.switched.push((switch, on));
    }

    pub fn apply(&mut self, command: Show, events: usize) {
        match command {
            Show::Side(tab) => {
                self.side_tab = tab;
                self.set(Switch::SidePanel, true);
            }
            Show::Timeline(tab) => {
                self.timeline_tab = Some(tab);
                self.set(Switch::TimeViews, true);
            }
            Show::Middle(middle) => self.middle = middle,
            Show::Toggle(switch) => {
                self.set(switch, !self.is_on(switch));
                if switch == Switch::Unrolled {
                    self.camera = Camera::WholeRing;
                    self.show_the_run();
                }
            }
            Show::Dialog(dialog) => self.dialog = dialog,
            Show::Camera(camera) => self.camera = camera,
            Show::TimeWindow(window) => {
                self.time_window = window
                    .map(|window| window.within(events))
                    .filter(|&window| window != TimeWindow::whole(events))
            }
            Show::Brush(color) => self.brush = Some(color),
            Show::Cost(cost) => self.cost = Some(cost),
            Show::CostAxis(axis) => self.cost_axis = axis,
        }
    }

    /// Brings up the ring, unless the middle of the window already follows the run.
    pub fn show_the_run(&mut self) {
        if self.middle != Middle::Diagram && !self.has_editor_beside_ring() {
            self.middle = Middle::Ring;
        }
    }

    /// Frames a start that has just been opened.
    pub fn meet_document(&mut self, checks: &Checks, exercise: Option<&ExerciseKind>) {
        let small_span = checks
            .span
            .filter(|span| checks.n > 60 && span.len < checks.n / 3 && !self.is_on(Switch::Unrolled));
        self.opened_with_many_robots = checks.robots > ROOM_FOR_LANES;
        self.camera = small_span.map_or(Camera::WholeRing, Camera::Span);
        self.time_window = None;
        self.notice = None;
        self.is_exercise = exercise.is_some();
        self.middle = if matches!(exercise, Some(ExerciseKind::Mend(..))) && !self.is_tiny {
            Middle::Editor
        } else {
            Middle::Ring
        };
        self.set(Switch::Embedded, false);
        if self.side_tab == SideTab::Why {
            self.side_tab = SideTab::Checks;
        }
    }

    pub fn notify(&mut self, text: impl Into<String>) {
        self.notice = Some(Notice { text: text.into(), button: None, since: Instant::now() });
    }

    pub fn notify_with_button(
        &mut self,
        text: impl Into<String>,
        label: &'static str,
        command: impl Into<Command>,
    ) {
        self.notice =
            Some(Notice { text: text.into(), button: Some((label, command.into())), since: Instant::now() });
    }

    pub fn tick(&mut self, ctx: &egui::Context) {
        self.size = ctx.content_rect().size();
        // Making everything larger must not take the menu away that makes it smaller again.
        self.is_tiny = (self.size * ctx.zoom_factor() - ROOM_FOR_PANELS).min_elem() < 0.0;
        self.notice.take_if(|notice| notice.since.elapsed() >= NOTICE_LASTS);
        if let Some(notice) = &self.notice {
            ctx.request_repaint_after(NOTICE_LASTS.saturating_sub(notice.since.elapsed()));
        }
    }
}
