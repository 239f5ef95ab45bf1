//! What a figure shows, and how. The window and the command line set the same options.

use std::ops::{Range, RangeInclusive};

use engine::classes::Class;
use engine::diagram::Detail;
use engine::run::Cost;
use serde::{Deserialize, Serialize};

use crate::costs::Axis;
use crate::figures::ink::{DARK, GRAY, Ink, LIGHT};
use crate::scenario::{Keyword, Scenario};
use crate::wording::results::DiagramOf;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Figure {
    Ring,
    Strip,
    SpaceTime,
    Lanes,
    Plots,
    Diagram,
    Border,
    Map,
    Costs,
    Rules,
}

impl Keyword for Figure {
    const ALL: &[(Self, &str, &str)] = &[
        (Self::Ring, "ring", "Ring"),
        (Self::Strip, "strip", "Strip of moments"),
        (Self::SpaceTime, "space-time", "Space-time diagram"),
        (Self::Lanes, "lanes", "Lanes"),
        (Self::Plots, "plots", "Plots"),
        (Self::Diagram, "diagram", "State diagram"),
        (Self::Border, "border", "Outline of the proof"),
        (Self::Map, "map", "Map of starts"),
        (Self::Costs, "costs", "Plot of costs"),
        (Self::Rules, "rules", "Rule table"),
    ];
}

impl Figure {
    pub fn has_time_axis(self) -> bool {
        matches!(self, Self::SpaceTime | Self::Lanes | Self::Plots)
    }

    pub fn is_of_a_run(self) -> bool {
        self.has_time_axis() || matches!(self, Self::Ring | Self::Strip)
    }

    /// What it follows, if it is a diagram.
    pub fn diagram_of(self) -> DiagramOf {
        if self == Self::Border { DiagramOf::Border } else { DiagramOf::Start }
    }

    pub fn is_diagram(self) -> bool {
        matches!(self, Self::Diagram | Self::Border)
    }

    /// Otherwise it depends on the rules alone.
    pub fn needs_start(self) -> bool {
        self.is_of_a_run() || self == Self::Diagram
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Theme {
    Light,
    Dark,
    Grayscale,
}

impl Keyword for Theme {
    const ALL: &[(Self, &str, &str)] = &[
        (Self::Light, "light", "Light"),
        (Self::Dark, "dark", "Dark"),
        (Self::Grayscale, "grayscale", "Grayscale"),
    ];
}

impl Keyword for Detail {
    const ALL: &[(Self, &str, &str)] = &[
        (Self::Colors, "colors", "Colors"),
        (Self::Heights, "heights", "Heights"),
        (Self::Phases, "phases", "Phases"),
    ];
}

impl Theme {
    pub fn ink(self) -> &'static Ink {
        match self {
            Self::Light => &LIGHT,
            Self::Dark => &DARK,
            Self::Grayscale => &GRAY,
        }
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Options {
    pub figure: Figure,
    /// The time of a single ring.
    pub at: usize,
    /// From one time to another. It may end after the run does.
    pub events: Option<Range<usize>>,
    /// Whether the bookmarks are shown, unless there is a range. Without a range a strip always shows them.
    pub bookmarks: bool,
    /// A strip of a range has at most this many rings.
    pub moments: usize,
    /// Of a strip. `None` is as many as stay legible.
    pub columns: Option<usize>,
    pub centimeters: f32,
    /// `None` is the scenario's own, for a figure of its start.
    pub title: Option<String>,
    pub legend: bool,
    /// Whether a symmetry that forbids gathering is drawn.
    pub symmetry: bool,
    pub numbers: bool,
    pub unrolled: bool,
    pub theme: Theme,
    pub detail: Detail,
    /// Of the outline of a proof. `None` is the class that the rules seem made for.
    pub class: Option<Class>,
    /// What a plot of costs shows, and against which size.
    pub cost: Cost,
    pub against: Axis,
    /// Of an animation.
    pub steps_per_second: f32,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            figure: Figure::Ring,
            at: 0,
            events: None,
            bookmarks: false,
            moments: 6,
            columns: None,
            centimeters: 12.0,
            title: None,
            legend: true,
            symmetry: true,
            numbers: false,
            unrolled: false,
            theme: Theme::Light,
            detail: Detail::Colors,
            class: None,
            cost: Cost::Moves,
            against: Axis::Span,
            steps_per_second: 3.0,
        }
    }
}

impl Options {
    pub const CENTIMETERS: RangeInclusive<f32> = 5.0..=100.0;
    pub const COLUMNS: RangeInclusive<usize> = 1..=12;
    pub const MOMENTS: RangeInclusive<usize> = 1..=1000;
    pub const STEPS_PER_SECOND: RangeInclusive<f32> = 0.2..=25.0;

    pub fn title<'a>(&'a self, scenario: &'a Scenario) -> &'a str {
        self.title.as_deref().unwrap_or(if self.figure.needs_start() { &scenario.title } else { "" })
    }
}
