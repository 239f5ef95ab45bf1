//! The axis of time, and what lies behind every view of it: stages and the loop.

use std::ops::Range;

use egui::{Color32, Rangef, Rect};
use engine::model::Goal;
use engine::rules::Builtin;
use engine::run::{Analysis, Recording};

use super::drawing::{Drawing, round_step};
use super::ink::Ink;
use crate::wording::number;

/// Time runs to the right.
#[derive(Clone, Copy)]
pub struct Scale {
    /// The time at the left end.
    pub start: f64,
    pub events: f64,
    pub extent: Rangef,
}

impl Scale {
    /// The events on show, of a run that has `events`.
    pub fn range(self, events: usize) -> Range<usize> {
        (self.start as usize).min(events)..((self.start + self.events).ceil() as usize).min(events)
    }

    pub fn per_event(self) -> f32 {
        self.extent.span().max(1.0) / self.events as f32
    }

    pub fn position(self, time: usize) -> f32 {
        let position = f64::from(self.extent.min) + (time as f64 - self.start) * f64::from(self.per_event());
        (position as f32).clamp(self.extent.min - 1000.0, self.extent.max + 1000.0)
    }

    /// The part of `times` that is on show.
    pub fn band(self, times: Range<usize>, heights: Rangef) -> Rect {
        let [left, right] = [times.start, times.end].map(|time| self.extent.clamp(self.position(time)));
        Rect::from_x_y_ranges(left..=right, heights)
    }
}

/// The events that repeat for ever.
pub fn endless(recording: &Recording) -> Option<Range<usize>> {
    Some(recording.outcome()?.loop_start()?..recording.len()).filter(|range| !range.is_empty())
}

pub fn loop_color(ink: &Ink, recording: &Recording) -> Color32 {
    if recording.outcome().is_some_and(|outcome| outcome.is_success()) { ink.good } else { ink.bad }
}

/// The times at which the stages of a run end: mega-cycles under the paper's algorithms, and else rounds.
#[derive(Clone, Copy)]
pub struct Stages<'a>(&'a [usize]);

impl<'a> Stages<'a> {
    pub fn of(analysis: &'a Analysis, builtin: Option<Builtin>, goal: Goal) -> Self {
        Self(match (builtin, goal) {
            (Some(Builtin::OddSpan), Goal::Gather) => &analysis.d_falls,
            (Some(Builtin::OddOccupied), Goal::Gather) => &analysis.white_inner_falls,
            _ => &analysis.round_ends,
        })
    }

    pub fn name(builtin: Option<Builtin>, goal: Goal) -> &'static str {
        match (builtin, goal) {
            (Some(Builtin::OddSpan | Builtin::OddOccupied), Goal::Gather) => "Mega-cycle",
            _ => "Round",
        }
    }

    pub fn is_empty(self) -> bool {
        self.0.is_empty()
    }

    /// Shades every other one: strongly if they have labels, and else as a backdrop.
    pub fn draw(self, drawing: &mut Drawing, ink: &Ink, scale: Scale, heights: Rangef, labels: Labels) {
        let ends = self.0;
        let times = scale.range(usize::MAX);
        let visible = ends.partition_point(|&end| end <= times.start)
            ..(ends.partition_point(|&end| end < times.end) + 1).min(ends.len());
        // Where they are too narrow to tell apart, a band stands for several.
        let together = round_step(visible.len() as f64 * 12.0 / f64::from(scale.extent.span().max(1.0)));
        let fills = if labels == Labels::Shown {
            [ink.raised, ink.hovered]
        } else {
            [ink.canvas, ink.canvas.lerp_to_gamma(ink.raised, 0.4)]
        };
        for first in (visible.start / together * together..visible.end).step_by(together) {
            let start = first.checked_sub(1).map_or(0, |before| ends[before]);
            let band = scale.band(start..ends[(first + together).min(ends.len()) - 1], heights);
            let label = number(first + 1);
            drawing.block(band, fills[first / together % 2]);
            if labels == Labels::Shown && band.width() > 8.0 + 7.0 * label.len() as f32 {
                drawing.text(band.center(), label, heights.span() * 0.72, ink.text);
            }
        }
    }
}

pub fn draw_loop(drawing: &mut Drawing, ink: &Ink, band: Rect, color: Color32) {
    if band.is_positive() {
        drawing.rectangle(band, 0.0, ink.wash(color), (1.0, color));
    }
}

/// Whether the bands of the stages carry their numbers.
#[derive(Clone, Copy, PartialEq)]
pub enum Labels {
    Shown,
    Hidden,
}
