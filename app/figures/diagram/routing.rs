//! Spaces the ranks of a diagram, and leads each arrow through them.
//!
//! An arrow runs straight through a rank and bends only between two, so it never crosses a box or a label.

use egui::epaint::CubicBezierShape;
use egui::{Color32, Pos2, Rect, Stroke, Vec2, pos2, vec2};
use serde::{Deserialize, Serialize};

const MARGIN: f32 = 10.0;
/// The room between two ranks grows with the way that an arrow must go sideways there.
const GAPS: (f32, f32) = (15.0, 50.0);
/// An arrow meets a box in a straight piece that is as long as its head.
const HEAD: f32 = 7.0;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Flow {
    Across,
    Down,
}

impl Flow {
    /// Between the page and the terms of this file, in which arrows run down.
    pub fn turn(self, vector: Vec2) -> Vec2 {
        if self == Self::Down { vector } else { vector.yx() }
    }
}

/// A box or a label.
#[derive(Clone, Copy)]
pub struct RankedBox {
    pub rank: usize,
    pub x: f32,
    pub size: Vec2,
}

pub struct Link {
    /// The indices of the two boxes.
    pub ends: [usize; 2],
    /// Where it passes each rank between them, from the top.
    pub passes: Vec<f32>,
    pub label: RankedBox,
}

#[derive(Serialize, Deserialize)]
pub struct Route {
    /// From the tail to the head.
    pub points: Vec<Pos2>,
    pub label: Pos2,
}

/// The size of the whole, the boxes and the routes.
pub type Placement = (Vec2, Vec<Rect>, Vec<Route>);

fn curve(controls: [Pos2; 4]) -> impl Iterator<Item = Pos2> {
    let curve = CubicBezierShape::from_points_stroke(controls, false, Color32::TRANSPARENT, Stroke::NONE);
    (0..=10).map(move |part| curve.sample(part as f32 / 10.0))
}

/// For each link, its upper box and where it is in each rank from there on. Links share a box's side evenly.
fn tracks(boxes: &[RankedBox], links: &[Link]) -> Vec<(usize, Vec<f32>)> {
    let mut ports = vec![[Vec::new(), Vec::new()]; boxes.len()];
    let mut tracks = Vec::new();
    for (index, link) in links.iter().enumerate() {
        let mut ends = link.ends;
        ends.sort_by_key(|&end| boxes[end].rank);
        if let Some((&first, &last)) = link.passes.first().zip(link.passes.last()) {
            ports[ends[0]][0].push((first, index, 0));
            ports[ends[1]][1].push((last, index, link.passes.len() + 1));
        }
        tracks.push((ends[0], [&[boxes[ends[0]].x], &link.passes[..], &[boxes[ends[1]].x]].concat()));
    }
    for (ranked, sides) in boxes.iter().zip(&mut ports) {
        for side in sides {
            side.sort_by(|a, b| a.0.total_cmp(&b.0));
            for (place, &(_, link, end)) in side.iter().enumerate() {
                tracks[link].1[end] += ranked.size.x * ((place + 1) as f32 / (side.len() + 1) as f32 - 0.5);
            }
        }
    }
    tracks
}

/// The top and the bottom of each rank.
fn ranks(boxes: &[RankedBox], links: &[Link], tracks: &[(usize, Vec<f32>)]) -> Vec<(f32, f32)> {
    let count = boxes.iter().map(|ranked| ranked.rank + 1).max().unwrap_or(0);
    let mut heights = vec![0.0_f32; count];
    let mut gaps = vec![GAPS.0; count];
    for ranked in boxes.iter().chain(links.iter().map(|link| &link.label)) {
        heights[ranked.rank] = heights[ranked.rank].max(ranked.size.y);
    }
    for (upper, track) in tracks {
        for (gap, pair) in gaps[boxes[*upper].rank..].iter_mut().zip(track.windows(2)) {
            *gap = gap.max(HEAD + (pair[1] - pair[0]).abs() * 0.2).min(GAPS.1);
        }
    }
    let stack = |top: &mut f32, (height, gap): (f32, f32)| {
        let rank = (*top, *top + height);
        *top += height + gap;
        Some(rank)
    };
    heights.into_iter().zip(gaps).scan(0.0, stack).collect()
}

/// From a box back to itself, on the side of its label.
fn round_trip(rect: Rect, label: Rect) -> Vec<Pos2> {
    let side = (label.center().x - rect.center().x).signum();
    let foot = rect.center() + vec2(side * rect.width() / 2.0, 0.0);
    let reach = ((label.center().x - foot.x).abs() - label.width() / 2.0).max(12.0) * 1.3 * side;
    curve([vec2(0.0, -9.0), vec2(reach, -16.0), vec2(reach, 16.0), vec2(0.0, 9.0)].map(|way| foot + way))
        .collect()
}

/// The box at which an arrow points.
#[derive(Clone, Copy, PartialEq)]
enum Head {
    AtUpper,
    AtLower,
}

/// From the `upper` box down to the `lower`, along a `track` through these `ranks`.
fn descent([upper, lower]: [Rect; 2], track: &[f32], ranks: &[(f32, f32)], head: Head) -> Vec<Pos2> {
    let is_upward = head == Head::AtUpper;
    let last = track.len() - 1;
    let mut points = vec![pos2(track[0], upper.bottom())];
    for step in 0..last {
        let from = pos2(track[step], ranks[step].1 + if is_upward && step == 0 { HEAD } else { 0.0 });
        let to = pos2(
            track[step + 1],
            ranks[step + 1].0 - if !is_upward && step + 1 == last { HEAD } else { 0.0 },
        );
        let pull = vec2(0.0, (to.y - from.y) / 2.0);
        points.extend(curve([from, from + pull, to - pull, to]));
    }
    points.push(pos2(track[last], lower.top()));
    points.dedup_by(|a, b| a.distance(*b) < 0.01);
    if is_upward {
        points.reverse();
    }
    points
}

pub fn route(boxes: &[RankedBox], links: &[Link], flow: Flow) -> Placement {
    let tracks = tracks(boxes, links);
    let ranks = ranks(boxes, links, &tracks);
    let rect = |ranked: &RankedBox| {
        Rect::from_center_size(
            pos2(ranked.x, ranks[ranked.rank].0.midpoint(ranks[ranked.rank].1)),
            ranked.size,
        )
    };
    let path = |(link, (upper, track)): (&Link, &(usize, Vec<f32>))| match link.ends {
        [from, to] if from == to => round_trip(rect(&boxes[from]), rect(&link.label)),
        [from, to] => {
            let ends = [*upper, from + to - upper].map(|end| rect(&boxes[end]));
            descent(
                ends,
                track,
                &ranks[boxes[*upper].rank..],
                if *upper == to { Head::AtUpper } else { Head::AtLower },
            )
        }
    };
    let paths: Vec<Vec<Pos2>> = links.iter().zip(&tracks).map(path).collect();
    let placed = boxes.iter().chain(links.iter().map(|link| &link.label));
    let bounds = placed.map(rect).chain(paths.iter().map(|path| Rect::from_points(path)));
    let bounds = bounds.fold(Rect::NOTHING, Rect::union).expand(MARGIN);
    let on_page = |point: Pos2| flow.turn(point - bounds.min).to_pos2();
    let route = |(path, link): (Vec<Pos2>, &Link)| Route {
        points: path.into_iter().map(on_page).collect(),
        label: on_page(rect(&link.label).center()),
    };
    (
        flow.turn(bounds.size()),
        boxes.iter().map(rect).map(|rect| Rect::from_min_max(on_page(rect.min), on_page(rect.max))).collect(),
        paths.into_iter().zip(links).map(route).collect(),
    )
}
