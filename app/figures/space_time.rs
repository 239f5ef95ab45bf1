//! Nodes across, time down, and each robot a line in its light's color.

use std::collections::HashSet;
use std::ops::Range;

use egui::{Align, Rect, pos2, vec2};
use engine::model::{Color, Ring};
use engine::run::Recording;

use super::drawing::{Drawing, round_step};
use super::ink::Ink;

/// Bounds the work: the diagram enters the recording at most this often, divided by the ring's size.
const EFFORT: usize = 300_000;
/// Up to this many robots get parallel lines where they share a node.
const SEPARATE_LINES: usize = 12;

/// The part of `frame` that holds the lines. The rest holds the axes.
pub fn plot_area(frame: Rect) -> Rect {
    Rect::from_min_max(frame.min + vec2(62.0, 22.0), frame.max - vec2(12.0, 8.0))
}

/// The node in the middle of the start's longest hole, where the ring is cut open.
fn cut(ring: &Ring) -> usize {
    let mut occupied: Vec<usize> = ring.groups().map(|group| group.0).collect();
    occupied.push(occupied[0] + ring.nodes());
    let widest = occupied.windows(2).max_by_key(|pair| pair[1] - pair[0]);
    widest.map_or(0, |pair| (pair[0] + pair[1]).div_ceil(2) % ring.nodes())
}

/// A robot in `color`, from one row and column to another.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Segment {
    from: (usize, usize),
    to: (usize, usize),
    color: Color,
    lane: usize,
}

fn segments(recording: &Recording, times: &[usize], cut: usize) -> Vec<Segment> {
    let ring = recording.setup().ring();
    let (nodes, separate) = (ring.nodes(), ring.robots() <= SEPARATE_LINES);
    let (mut segments, mut known, mut open) = (Vec::new(), HashSet::new(), Vec::<Segment>::new());
    let mut close = |segment: Segment| {
        segments.extend((segment.from != segment.to && known.insert(segment)).then_some(segment))
    };
    for (row, &time) in times.iter().enumerate() {
        for (index, robot) in recording.moment(time).robots().iter().enumerate() {
            let here = (row, (robot.node + nodes - cut) % nodes);
            let fresh =
                Segment { from: here, to: here, color: robot.color, lane: if separate { index } else { 0 } };
            let Some(line) = open.get_mut(index) else {
                open.push(fresh);
                continue;
            };
            if here.1 == line.to.1 {
                line.to = here;
            } else if here.1.abs_diff(line.to.1) <= nodes / 2 {
                close(Segment { from: line.to, to: here, ..*line });
            }
            if line.to != here || line.color != robot.color {
                close(std::mem::replace(line, fresh));
            }
        }
    }
    open.into_iter().for_each(close);
    segments
}

/// Draws the events in `range`, from at most `most_rows` evenly spaced moments.
pub fn draw(
    drawing: &mut Drawing,
    ink: &Ink,
    recording: &Recording,
    range: Range<usize>,
    frame: Rect,
    most_rows: usize,
) {
    let (ring, area) = (recording.setup().ring(), plot_area(frame));
    let events = range.len().max(1);
    let rows = events.min((EFFORT / (ring.robots() + ring.nodes())).clamp(3, most_rows));
    let times: Vec<usize> = (0..=rows).map(|row| range.start + row * events / rows).collect();
    let cut = cut(ring);
    let segments = segments(recording, &times, cut);

    let columns = || segments.iter().flat_map(|segment| [segment.from.1, segment.to.1]);
    let (first, last) = (columns().min().unwrap_or(0), columns().max().unwrap_or(0));
    let spacing = area.width() / (last - first + 1) as f32;
    let x = |column: usize| area.left() + ((column - first) as f32 + 0.5) * spacing;
    let y = |time: usize| area.top() + area.height() * (time - range.start) as f32 / events as f32;

    let labelled = round_step(f64::from(44.0 / spacing));
    for (column, node) in (first..=last)
        .map(|column| (column, (column + cut) % ring.nodes()))
        .filter(|pair| pair.1 % labelled == 0)
    {
        drawing.line(vec![pos2(x(column), area.top()), pos2(x(column), area.bottom())], (1.0, ink.faint));
        drawing.text(pos2(x(column), area.top() - 11.0), node, 10.5, ink.weak);
    }
    drawing.aligned_text(pos2(area.left() - 8.0, area.top() - 12.0), Align::Max, "node →", 10.5, ink.weak);
    drawing.aligned_text(pos2(area.left() - 8.0, area.top() + 1.0), Align::Max, "event ↓", 10.5, ink.weak);
    let step = round_step(events as f64 * 26.0 / f64::from(area.height()));
    for time in (range.start.next_multiple_of(step)..=range.end)
        .step_by(step)
        .filter(|&time| y(time) > area.top() + 13.0)
    {
        drawing.aligned_text(pos2(area.left() - 8.0, y(time)), Align::Max, time, 10.5, ink.weak);
    }

    let lanes = if ring.robots() <= SEPARATE_LINES { ring.robots() } else { 1 };
    let (lane_width, width) = ((spacing * 0.6 / lanes as f32).min(4.0), spacing.clamp(1.0, 2.0));
    let mut drawn = HashSet::new();
    for segment in &segments {
        let shift = (segment.lane as f32 - (lanes - 1) as f32 / 2.0) * lane_width;
        let ends = [segment.from, segment.to].map(|(row, column)| pos2(x(column) + shift, y(times[row])));
        if spacing >= 1.0 || drawn.insert((ends.map(|end| (end.x as i32, end.y as i32)), segment.color)) {
            drawing.line(ends.into(), (width, ink.trace(segment.color)));
        }
    }
}
