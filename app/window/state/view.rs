//! How the scenario is being looked at. None of this is saved with it.

use std::ops::Range;
use std::time::Duration;

use crate::scenario::ExerciseKind;
use crate::window::platform::Instant;

use egui::Vec2;
use engine::checks::{Checks, Stretch};
use engine::model::Color;

use super::Command;
use super::permission::Permission;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum SideTab {
    #[default]
    Checks,
    Why,
    Rules,
    Verify,
    Map,
}

impl SideTab {
    pub const ALL: [(Self, &str); 5] = [
        (Self::Checks, "Checks"),
        (Self::Why, "Why"),
        (Self::Rules, "Rules"),
        (Self::Verify, "Verify"),
        (Self::Map, "Map"),
    ];

    pub fn needs(self) -> &'static [Permission] {
        match self {
            Self::Checks | Self::Why | Self::Verify | Self::Map => &[Permission::SeeVerdict],
            Self::Rules => &[],
        }
    }

    pub fn tooltip(self) -> &'static str {
        match self {
            Self::Checks => "What the paper's results say of this start",
            Self::Why => "Why the run on show fails, and how things stand at the cursor",
            Self::Rules => "The rules that run, as pictures",
            Self::Verify => {
                "Every schedule of this start: any tower height, and where and how soon it gathers"
            }
            Self::Map => "All small starts of a class, and a proof for every ring",
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum TimelineTab {
    Robots,
    SpaceTime,
    Plots,
    Events,
    Bookmarks,
}

impl TimelineTab {
    pub const ALL: [(Self, &str); 5] = [
        (Self::Robots, "Robots"),
        (Self::SpaceTime, "Space-time"),
        (Self::Plots, "Plots"),
        (Self::Events, "Events"),
        (Self::Bookmarks, "Bookmarks"),
    ];

    pub fn tooltip(self) -> &'static str {
        match self {
            Self::Robots => {
                "A lane for each robot. L, C and M are Look, Compute and Move, and the line between them is dashed where the view is outdated"
            }
            Self::SpaceTime => "The node of each robot over time, in the color of its light",
            Self::Plots => "The paper's quantities over time",
            Self::Events => "A table of all events, with a filter",
            Self::Bookmarks => "The named moments of the branch on show",
        }
    }
}

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub enum Camera {
    #[default]
    WholeRing,
    Span(Stretch),
    /// The shift is in radii of the unzoomed ring, so that it outlives a change of the window's size.
    Free {
        zoom: f32,
        shift: Vec2,
    },
}

/// The stretch of the timeline that is on show, in events.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct TimeWindow {
    pub start: f64,
    pub len: f64,
}

impl TimeWindow {
    const SHORTEST: f64 = 6.0;

    /// A short run leaves room to the right, so that steps by hand do not rescale the timeline.
    pub fn whole(events: usize) -> Self {
        Self { start: 0.0, len: events.max(24) as f64 }
    }

    pub fn within(self, events: usize) -> Self {
        let most = Self::whole(events).len;
        let len = self.len.clamp(Self::SHORTEST, most);
        Self { start: self.start.clamp(0.0, most - len), len }
    }

    /// Magnified by `factor`, with the time `anchor` staying in its place.
    pub fn zoomed(self, factor: f64, anchor: f64) -> Self {
        let len = (self.len / factor).max(Self::SHORTEST);
        Self { start: anchor - (anchor - self.start) * len / self.len, len }
    }

    pub fn showing(self, time: usize) -> Self {
        let is_shown = (self.start..=self.start + self.len).contains(&(time as f64));
        if is_shown { self } else { Self { start: time as f64 - self.len * 0.25, ..self } }
    }

    pub fn events(self, events: usize) -> Range<usize> {
        (self.start as usize).min(events)..((self.start + self.len).ceil() as usize).min(events)
    }
}

/// What fills the middle of the window.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Middle {
    #[default]
    Ring,
    Diagram,
    Editor,
    Discover,
}

impl Middle {
    pub fn needs(self) -> &'static [Permission] {
        match self {
            Self::Ring | Self::Editor => &[],
            Self::Diagram => &[Permission::LookAhead],
            Self::Discover => &[Permission::SeeSolution],
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Switch {
    StartPanel,
    SidePanel,
    TimeViews,
    Unrolled,
    RobotNumbers,
    Legend,
    Presenting,
    /// A click on a robot runs its next phase.
    ClickRuns,
    /// A clicker steps through events although the run has bookmarks.
    ClickerByEvents,
    VerdictHidden,
    /// The inspector is unfolded even while the start is being edited.
    InspectorAtStart,
    EditorBesideRing,
    /// A link has asked for the ring, the sentence and the timeline alone.
    Embedded,
}

/// What covers the window until the user closes it, and holds up no work.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Dialog {
    Examples,
    Keys,
    Model,
    About,
    Share,
    OpenLink,
    /// For a screen that has no panel for them.
    Rules,
    RenameAlgorithm,
    MakeExercise,
    HandIn,
}

#[derive(Debug, Clone, Copy)]
pub enum Show {
    Side(SideTab),
    Timeline(TimelineTab),
    Middle(Middle),
    Toggle(Switch),
    Dialog(Option<Dialog>),
    Camera(Camera),
    /// `None` shows the whole run.
    TimeWindow(Option<TimeWindow>),
    Brush(Color),
}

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
        }
    }

    /// Brings up the ring, unless the middle of the window already follows the run.
    pub fn show_the_run(&mut self) {
        if self.middle != Middle::Diagram && !self.has_editor_beside_ring() {
            self.middle = Middle::Ring;
        }
    }

    /// Frames a start that has just been opened.
    pub fn meet_document(&mut self, checks: &Checks, exercise: Option<ExerciseKind>) {
        let small_span = checks
            .span
            .filter(|span| checks.n > 60 && span.len < checks.n / 3 && !self.is_on(Switch::Unrolled));
        self.opened_with_many_robots = checks.robots > ROOM_FOR_LANES;
        self.camera = small_span.map_or(Camera::WholeRing, Camera::Span);
        self.time_window = None;
        self.notice = None;
        self.is_exercise = exercise.is_some();
        self.middle = if matches!(exercise, Some(ExerciseKind::Mend(_))) && !self.is_tiny {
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
