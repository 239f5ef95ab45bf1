//! A chart of the ways from the start to the ends alone, for a page that has no room for more.

use egui::{Rect, Vec2, pos2, vec2};
use engine::diagram::Diagram;
use engine::rules::Algorithm;

use super::routing::Route;
use super::{Chart, Edge, Form, Spot, label_size, leaving};
use crate::wording::count;

/// Between two boxes: room for an arrow with its label, and for the number of the ways that are left out.
const GAP: Vec2 = vec2(34.0, 23.0);

/// The places on a way that are kept if only `most` fit: its two ends, and evenly spread ones between.
fn thinned(len: usize, most: usize) -> Vec<usize> {
    let kept = len.min(most.max(2));
    (0..kept).map(|place| place * (len - 1) / (kept - 1).max(1)).collect()
}

fn route(from: Rect, to: Rect, label: &str) -> Route {
    if from.x_range().intersects(to.x_range()) {
        let (tail, head) = if from.top() < to.top() {
            (from.center_bottom(), to.center_top())
        } else {
            (from.center_top(), to.center_bottom())
        };
        Route {
            points: vec![tail, head],
            label: tail.lerp(head, 0.5) + vec2(label_size(label).x / 2.0 + 6.0, 0.0),
        }
    } else {
        // The label would not fit between two columns, so the arrow goes round their ends.
        let is_at_the_foot = from.top() > from.height();
        let y = if is_at_the_foot {
            from.bottom().max(to.bottom()) + 16.0
        } else {
            from.top().min(to.top()) - 16.0
        };
        let [tail, head] =
            [from, to].map(|rect| if is_at_the_foot { rect.center_bottom() } else { rect.center_top() });
        Route {
            points: vec![tail, pos2(tail.x, y), pos2(head.x, y), head],
            label: pos2(tail.x.midpoint(head.x), y),
        }
    }
}

impl Chart {
    /// Each way has a column. One alone has two, and runs down the first and up the second. A way that is still too
    /// long has shortcuts.
    pub fn of_ways(diagram: &Diagram, algorithm: &Algorithm, ways: &[Vec<usize>], room: Vec2) -> Self {
        let form = Form::Row;
        let size = |index: usize| form.size(&diagram.configurations()[index].groups) + vec2(0.0, 16.0);
        let width = ways.iter().flatten().map(|&index| size(index).x).fold(0.0, f32::max);
        let columns_of_a_way = if ways.len() == 1 && 2.0 * width + GAP.x <= room.x { 2 } else { 1 };
        let mut chart = Self { size: Vec2::ZERO, boxes: Vec::new(), arrows: Vec::new(), form };
        for (number, way) in ways.iter().enumerate() {
            let lay_out = |places: &[usize]| {
                let rows = places.len().div_ceil(columns_of_a_way);
                let cell = |at: usize| if at < rows { (0, at) } else { (1, 2 * rows - 1 - at) };
                let mut heights = vec![0.0_f32; rows];
                for (at, &place) in places.iter().enumerate() {
                    heights[cell(at).1] = heights[cell(at).1].max(size(way[place]).y);
                }
                let rect = |at: usize| {
                    let (column, row) = cell(at);
                    let top: f32 = heights[..row].iter().map(|height| height + GAP.y).sum();
                    Rect::from_min_size(
                        pos2((number + column) as f32 * (width + GAP.x), top + 2.0),
                        vec2(width, heights[row]),
                    )
                };
                Vec::from_iter((0..places.len()).map(rect))
            };
            let fits =
                |places: &Vec<usize>| lay_out(places).iter().all(|rect| rect.bottom() + GAP.y <= room.y);
            let most = way.len().min(super::WHOLE);
            let places = (2..=most)
                .rev()
                .map(|most| thinned(way.len(), most))
                .find(fits)
                .unwrap_or(thinned(way.len(), 2));
            chart.add_way(diagram, algorithm, way, &places, &lay_out(&places));
        }
        let corner = chart.boxes.iter().fold(Vec2::ZERO, |corner, spot| corner.max(spot.rect.max.to_vec2()));
        chart.size = corner + vec2(18.0, GAP.y + 2.0);
        chart
    }

    fn add_way(
        &mut self,
        diagram: &Diagram,
        algorithm: &Algorithm,
        way: &[usize],
        places: &[usize],
        rects: &[Rect],
    ) {
        for (at, (&place, &rect)) in places.iter().zip(rects).enumerate() {
            let index = way[place];
            let next = way.get(place + 1).copied();
            let folded = leaving(diagram, index).filter(|arrow| Some(arrow.to) != next).count();
            self.boxes.push(Spot { index, rect, folded });
            let Some(&later) = places.get(at + 1) else { continue };
            let direct = leaving(diagram, index).find(|arrow| later == place + 1 && arrow.to == way[later]);
            let edge = match direct {
                Some(arrow) => Edge::of(arrow, algorithm),
                None => Edge {
                    from: index,
                    to: way[later],
                    label: count(later - place, "arrow"),
                    is_shortcut: true,
                },
            };
            let route = route(rect, rects[at + 1], &edge.label);
            self.arrows.push((edge, route));
        }
    }
}
