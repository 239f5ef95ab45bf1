//! How the scenario is being looked at. None of this is saved with it.

use std::ops::Range;
use std::path::PathBuf;

use egui::Vec2;
use engine::checks::Stretch;
use engine::model::Color;
use serde::{Deserialize, Serialize};

/// What is remembered between windows, beside egui's own theme, zoom and panel sizes.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Preferences {
    pub recent: Vec<PathBuf>,
    pub built_in_dialog: bool,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum SideTab {
    #[default]
    Checks,
    Rules,
    Verify,
    Map,
}

impl SideTab {
    pub const ALL: [(Self, &str); 4] =
        [(Self::Checks, "Checks"), (Self::Rules, "Rules"), (Self::Verify, "Verify"), (Self::Map, "Map")];
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum TimelineTab {
    #[default]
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

#[derive(Default)]
pub struct Viewpoint {
    pub side_tab: SideTab,
    pub timeline_tab: TimelineTab,
    pub shows_rule_text: bool,
    pub camera: Camera,
    /// `None` shows the whole run, however it grows.
    pub time_window: Option<TimeWindow>,
    /// The color that a click adds, if the user has picked one.
    pub brush: Option<Color>,
}
