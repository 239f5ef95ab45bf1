//! What the window can be asked to show: tabs, dialogs, switches, and the part of the ring and of the run.

use std::ops::Range;

use egui::Vec2;
use engine::checks::Stretch;
use engine::model::Color;
use engine::run::Cost;

use super::permission::Permission;
use crate::costs::Axis;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum SideTab {
    #[default]
    Checks,
    Rules,
    AllStarts,
    Costs,
    Why,
}

impl SideTab {
    pub const ALL: [(Self, &str); 5] = [
        (Self::Checks, "Checks"),
        (Self::Rules, "Rules"),
        (Self::AllStarts, "All starts"),
        (Self::Costs, "Costs"),
        (Self::Why, "Why"),
    ];

    pub fn needs(self) -> &'static [Permission] {
        match self {
            Self::Checks | Self::Why | Self::Costs | Self::AllStarts => &[Permission::SeeVerdict],
            Self::Rules => &[],
        }
    }

    pub fn tooltip(self) -> &'static str {
        match self {
            Self::Checks => "What the paper's results say of this start",
            Self::Why => "Why the run on show fails, and how things stand at the cursor",
            Self::Rules => "The rules that run, as pictures",
            Self::Costs => {
                "Rounds, moves and changes of color, at best and at worst, beside other algorithms"
            }
            Self::AllStarts => {
                "The starts that these rules claim: a map of the small ones, and a proof for all"
            }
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
    /// The tab Costs shows the plot, and not the table.
    CostsOfAllStarts,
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
    /// What the plot of costs shows.
    Cost(Cost),
    CostAxis(Axis),
}
