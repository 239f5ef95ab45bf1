//! Time across, nodes down, and each robot a line in its light's color.

use std::collections::HashSet;
use std::ops::Range;

use egui::{Align, Rect, pos2};
use engine::model::{Color, Ring};
use engine::run::Recording;

use super::drawing::{Drawing, round_step};
use super::ink::Ink;

/// Bounds the work: the diagram enters the recording at most this often, divided by the ring's size.
const EFFORT: usize = 300_000;
/// Up to this many robots get parallel lines where they share a node.
const SEPARATE_LINES: usize = 12;
const LABEL: f32 = 10.5;

/// The node in the middle of the start's longest hole, where the ring is cut open.
fn cut(ring: &Ring) -> usize {
    let mut occupied: Vec<usize> = ring.groups().map(|group| group.0).collect();
    occupied.push(occupied[0] + ring.nodes());
    let widest = occupied.windows(2).max_by_key(|pair| pair[1] - pair[0]);
    widest.map_or(0, |pair| (pair[0] + pair[1]).div_ceil(2) % ring.nodes())
}

/// A robot in `color`, from one sample of time and place to another.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Segment {
    from: (usize, usize),
    to: (usize, usize),
    color: Color,
    lane: usize,
}

fn segments(recording: &Recording, times: &[usize], cut: usize) -> Vec<Segment> {
    let ring = recording.setup().ring();
    let nodes = ring.nodes();
    let separate = ring.robots() <= SEPARATE_LINES;
    let mut segments = Vec::new();
    let mut known = HashSet::new();
    let mut open = Vec::<Segment>::new();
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

fn time_to_x(range: &Range<usize>, area: Rect) -> impl Fn(usize) -> f32 {
    let start = range.start;
    let events = range.len().max(1);
    move |time| area.left() + area.width() * time.saturating_sub(start) as f32 / events as f32
}

/// Draws the events in `range` across `area`, from at most `most_samples` evenly spaced moments. The
/// nodes are numbered to its left.
pub fn draw(
    drawing: &mut Drawing,
    ink: &Ink,
    recording: &Recording,
    range: Range<usize>,
    area: Rect,
    most_samples: usize,
) {
    let ring = recording.setup().ring();
    let events = range.len().max(1);
    let samples = events.min((EFFORT / (ring.robots() + ring.nodes())).clamp(3, most_samples));
    let times: Vec<usize> = (0..=samples).map(|sample| range.start + sample * events / samples).collect();
    let cut = cut(ring);
    let segments = segments(recording, &times, cut);
    let places = || segments.iter().flat_map(|segment| [segment.from.1, segment.to.1]);
    let (first, last) = (places().min().unwrap_or(0), places().max().unwrap_or(0));
    let spacing = area.height() / (last - first + 1) as f32;
    let (x, y) =
        (time_to_x(&range, area), |place: usize| area.top() + ((place - first) as f32 + 0.5) * spacing);

    let labelled = round_step(f64::from(13.0 / spacing));
    let numbered = (first..=last).map(|place| (place, (place + cut) % ring.nodes()));
    for (index, (place, node)) in
        numbered.filter(|(_, node)| node % labelled == 0 && ring.nodes() - node >= labelled).enumerate()
    {
        drawing.line(vec![pos2(area.left(), y(place)), pos2(area.right(), y(place))], (1.0, ink.faint));
        let label = if index == 0 { format!("node {node}") } else { node.to_string() };
        drawing.aligned_text(
            pos2(area.left() - 8.0, y(place).max(area.top() + 2.0)),
            Align::Max,
            label,
            LABEL,
            ink.weak,
        );
    }

    let lanes = if ring.robots() <= SEPARATE_LINES { ring.robots() } else { 1 };
    let lane_width = (spacing * 0.7 / lanes as f32).min(4.0);
    let width = spacing.clamp(1.0, 2.0);
    // Where waiting robots merge into a sheet, it is kept pale so that those that act stand out.
    let (mut waiting, acting): (Vec<&Segment>, Vec<&Segment>) = segments
        .iter()
        .partition(|segment| spacing < 3.0 && segment.from.0 == 0 && segment.from.1 == segment.to.1);
    let pale = waiting.len();
    let mut drawn = HashSet::new();
    waiting.extend(acting);
    for (index, segment) in waiting.into_iter().enumerate() {
        let shift = (segment.lane as f32 - (lanes - 1) as f32 / 2.0) * lane_width;
        let ends = [segment.from, segment.to].map(|(sample, place)| pos2(x(times[sample]), y(place) + shift));
        if spacing >= 1.0 || drawn.insert((ends.map(|end| (end.x as i32, end.y as i32)), segment.color)) {
            let color = ink.trace(segment.color);
            drawing.line(
                ends.into(),
                if index < pale { (width, ink.canvas.lerp_to_gamma(color, 0.3)) } else { (2.0, color) },
            );
        }
    }
    // A crashed robot's line goes on, from a cross.
    let crashes = range
        .clone()
        .zip(recording.events(range.clone()))
        .take(if recording.setup().model().has_crashes() { usize::MAX } else { 0 });
    for (time, event) in crashes.filter(|(_, event)| event.crashes).take(SEPARATE_LINES) {
        drawing.text(
            pos2(x(time + 1), y(((event.node + ring.nodes() - cut) % ring.nodes()).max(first))),
            '×',
            22.0,
            ink.bad,
        );
    }
}
