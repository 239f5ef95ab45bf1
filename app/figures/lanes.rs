//! A lane for each robot: its events one by one, or their density when there is no room.

use std::ops::Range;

use egui::{Align, Rangef, Rect, Vec2, pos2, vec2};
use engine::Progress;
use engine::model::Color;
use engine::run::{Event, Phase, Recording};
use serde::{Deserialize, Serialize};

use super::drawing::Drawing;
use super::ink::Ink;
use super::time::Scale;
use crate::wording::results;

pub const LANE: f32 = 20.0;
/// Lanes shrink to this height to fit, and keep their letters.
pub const LOWEST_LANE: f32 = 14.0;
/// With less room than this for an event, the lanes show density.
pub const NARROWEST_EVENT: f32 = 1.5;
/// Where they show density, more robots than this share their lanes.
pub const MANY_LANES: usize = 32;
const DENSITY_COLUMN: f32 = 3.0;

pub struct Layout {
    pub scale: Scale,
    pub lanes: Range<usize>,
    /// The top of the first of `lanes`.
    pub top: f32,
    pub height: f32,
    pub robots_in_a_lane: usize,
}

impl Layout {
    /// All robots at once, several to a lane if need be.
    pub fn of_all(scale: Scale, robots: usize, heights: Rangef) -> Self {
        let robots_in_a_lane = robots.div_ceil((heights.span() as usize / 2).max(1));
        let lanes = robots.div_ceil(robots_in_a_lane);
        Self {
            scale,
            lanes: 0..lanes,
            top: heights.min,
            height: heights.span() / lanes as f32,
            robots_in_a_lane,
        }
    }

    pub fn middle(&self, lane: usize) -> f32 {
        self.top + ((lane - self.lanes.start) as f32 + 0.5) * self.height
    }
}

/// Which events are counted, and how finely.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Census {
    events: Range<usize>,
    lanes: Range<usize>,
    robots_in_a_lane: usize,
    columns: usize,
}

/// The events of one lane in one column.
#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub struct Bin {
    events: u32,
    color: Option<Color>,
}

impl Census {
    pub fn of(layout: &Layout, lanes: Range<usize>, recording: &Recording) -> Self {
        let events = layout.scale.range(recording.len());
        let columns = ((layout.scale.extent.span() / DENSITY_COLUMN) as usize).clamp(1, events.len().max(1));
        Self { events, lanes, robots_in_a_lane: layout.robots_in_a_lane, columns }
    }

    /// The counts are incomplete if `progress` is cancelled.
    pub fn count(&self, recording: &Recording, progress: &Progress) -> Vec<Bin> {
        let mut bins = vec![Bin::default(); self.lanes.len() * self.columns];
        for (offset, event) in recording.events(self.events.clone()).enumerate() {
            if progress.is_cancelled() {
                break;
            }
            let lane = event.robot / self.robots_in_a_lane;
            if self.lanes.contains(&lane) {
                let bin = &mut bins
                    [(lane - self.lanes.start) * self.columns + offset * self.columns / self.events.len()];
                *bin = Bin { events: bin.events + 1, color: Some(event.color) };
            }
        }
        bins
    }

    /// `layout` may have moved on since the `bins` were counted.
    pub fn draw(&self, drawing: &mut Drawing, ink: &Ink, layout: &Layout, bins: &[Bin]) {
        let edge = |column: usize| {
            layout.scale.position(self.events.start + column * self.events.len() / self.columns)
        };
        let busiest = bins.iter().map(|bin| bin.events).max().unwrap_or(1) as f32;
        let is_counted =
            |lane: &usize| self.lanes.contains(lane) && self.robots_in_a_lane == layout.robots_in_a_lane;
        let is_thin = layout.height < LOWEST_LANE;
        for lane in layout.lanes.clone().filter(is_counted) {
            let row = &bins[(lane - self.lanes.start) * self.columns..][..self.columns];
            let middle = layout.middle(lane);
            let mut column = 0;
            for alike in
                row.chunk_by(|a, b| if is_thin { a.color.is_some() == b.color.is_some() } else { a == b })
            {
                let half = if is_thin {
                    layout.height / 2.0
                } else {
                    1.0 + (layout.height / 2.0 - 3.0) * alike[0].events as f32 / busiest
                };
                let rect = Rect::from_x_y_ranges(
                    edge(column)..=edge(column + alike.len()),
                    middle - half..=middle + half,
                );
                if let Some(color) = alike[0].color {
                    // Thin lanes in the colors of single events would form a moiré, so they show only who is busy.
                    drawing.block(rect, if is_thin { ink.track } else { ink.trace(color) });
                }
                column += alike.len();
            }
        }
    }
}

/// Whether events have room for the letter of their phase. Otherwise their height tells it.
pub fn has_letters(drawing: &Drawing, scale: Scale) -> bool {
    scale.per_event() >= (drawing.legible + 1.5).max(9.0)
}

pub fn draw_events(drawing: &mut Drawing, ink: &Ink, layout: &Layout, recording: &Recording) {
    let scale = layout.scale;
    let range = layout.scale.range(recording.len());
    let before = recording.moment(range.start);
    let slot = scale.per_event();
    let events: Vec<(usize, Event)> = range
        .clone()
        .zip(recording.events(range.clone()))
        .filter(|(_, event)| layout.lanes.contains(&event.robot))
        .collect();
    let spot = |robot: usize, time: usize| pos2(scale.position(time) + slot / 2.0, layout.middle(robot));
    let mut bar = |robot: usize, times: [usize; 2], is_outdated: bool| {
        let ends =
            times.map(|time| pos2(scale.extent.clamp(spot(robot, time).x), layout.middle(robot))).into();
        if is_outdated {
            drawing.dashed(ends, (2.0, ink.outdated))
        } else {
            drawing.line(ends, (2.0, ink.track))
        }
    };
    let mut looked_at: Vec<Option<usize>> = layout
        .lanes
        .clone()
        .map(|robot| before.robots()[robot].pending.map(|pending| pending.looked_at))
        .collect();
    for &(time, event) in &events {
        let last = &mut looked_at[event.robot - layout.lanes.start];
        last.iter().for_each(|&from| bar(event.robot, [from, time], event.outdated));
        let goes_on = !event.crashes
            && (event.phase == Phase::Look || (event.phase == Phase::Compute && event.direction.is_some()));
        *last = goes_on.then_some(time);
    }
    for (robot, from) in layout.lanes.clone().zip(looked_at) {
        from.into_iter().for_each(|from| bar(robot, [from, range.end], false));
    }
    let crashed = layout
        .lanes
        .clone()
        .filter(|&robot| before.robots()[robot].has_crashed)
        .map(|robot| (robot, range.start));
    for (robot, since) in crashed
        .chain(events.iter().filter(|(_, event)| event.crashes).map(|(time, event)| (event.robot, *time)))
    {
        let start = spot(robot, since) - vec2(5.0, 0.0);
        drawing.line(vec![start, pos2(scale.extent.max, start.y)], (layout.height - 6.0, ink.wash(ink.bad)));
        drawing.aligned_text(
            start,
            Align::Min,
            if start.x + 56.0 < scale.extent.max { "✗ crashed" } else { "✗" },
            11.0,
            ink.bad,
        );
    }
    for &(time, event) in events.iter().filter(|(_, event)| !event.crashes) {
        let color = if event.phase == Phase::Look { event.old_color } else { event.color };
        let rect = Rect::from_center_size(
            spot(event.robot, time),
            vec2((slot - 1.0).clamp(1.5, 16.0), (layout.height - 3.0).min(LANE - 5.0)),
        );
        if !has_letters(drawing, scale) {
            let mark = rect.scale_from_center2(Vec2::new(1.0, [0.4, 0.68, 1.0][event.phase as usize]));
            // Without an outline, White would be one more shade of the gray line that it lies on.
            if ink.is_gray && slot >= 4.0 {
                drawing.rectangle(mark, 0.0, ink.light(color), (0.7, ink.robot_outline));
            } else {
                drawing.block(mark, ink.trace(color));
            }
            continue;
        }
        drawing.rectangle(rect, 3.0, ink.light(color), (0.7, ink.robot_outline));
        drawing.text(
            rect.center(),
            &results::phase_name(event.phase)[..1],
            if slot < 13.0 { 8.5 } else { 10.0 },
            ink.on_light(color),
        );
    }
}
