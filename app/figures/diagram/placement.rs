//! Has the `layout` crate put boxes and labels in ranks, and order each rank.

use std::cell::Cell;
use std::panic::{self, UnwindSafe};
use std::sync::Once;

use egui::Vec2;
use layout::core::base::Orientation;
use layout::core::format::{ClipHandle, RenderBackend};
use layout::core::geometry::{Point, Position};
use layout::core::style::StyleAttr;
use layout::std_shapes::shapes::{Arrow, Element, ShapeKind};
use layout::topo::layout::VisualGraph;

use super::routing::{self, Flow, Link, Placement, Seat};

/// The crate's idea of a character's width.
const CHARACTER: usize = 4;
const GAP: f64 = 20.0;

/// Keeps where each arrow passes the ranks. An arrow carries its index as its property.
struct Passes(Vec<Vec<f32>>);

impl RenderBackend for Passes {
    fn draw_rect(&mut self, _: Point, _: Point, _: &StyleAttr, _: Option<String>, _: Option<ClipHandle>) {}
    fn draw_line(&mut self, _: Point, _: Point, _: &StyleAttr, _: Option<String>) {}
    fn draw_circle(&mut self, _: Point, _: Point, _: &StyleAttr, _: Option<String>) {}
    fn draw_text(&mut self, _: Point, _: &str, _: &StyleAttr) {}

    fn create_clip(&mut self, _: Point, _: Point, _: usize) -> ClipHandle {
        0
    }

    /// Between the two ends, each pair is a control and its point.
    fn draw_arrow(
        &mut self,
        path: &[(Point, Point)],
        _: bool,
        _: (bool, bool),
        _: &StyleAttr,
        index: Option<String>,
        _: &str,
    ) {
        if let Some(passes) = index.and_then(|index| self.0.get_mut(index.parse::<usize>().ok()?)) {
            *passes = path[1..path.len() - 1].iter().map(|pair| pair.1.x as f32).collect();
        }
    }
}

/// Each is given up for the next if the crate fails at it.
#[derive(Clone, Copy, PartialEq)]
enum Effort {
    Untangled,
    Centered,
    InRows,
}

/// `None` if `work` panics, of which nothing is printed.
fn quietly<T>(work: impl FnOnce() -> T + UnwindSafe) -> Option<T> {
    thread_local!(static IS_EXPECTED: Cell<bool> = const { Cell::new(false) });
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let usual = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            if !IS_EXPECTED.get() {
                usual(info)
            }
        }));
    });
    IS_EXPECTED.set(true);
    let result = panic::catch_unwind(work).ok();
    IS_EXPECTED.set(false);
    result
}

/// `links` are the indices of two boxes, and the size of a label.
pub fn place(sizes: &[Vec2], links: &[([usize; 2], Vec2)], flow: Flow) -> Placement {
    if sizes.is_empty() {
        return Default::default();
    }
    // Straightening an arrow can push one label over the next, and the crate then fails an assertion.
    let careful = |effort| quietly(|| lay_out(sizes, links, flow, effort));
    let (boxes, links) = careful(Effort::Untangled)
        .or_else(|| careful(Effort::Centered))
        .unwrap_or_else(|| lay_out(sizes, links, flow, Effort::InRows));
    routing::route(&boxes, &links, flow)
}

/// For each box, its place in an order in which links lead forward, except those that close a cycle.
fn forward_order(boxes: usize, links: &[([usize; 2], Vec2)]) -> Vec<usize> {
    fn visit(from: usize, links: &[([usize; 2], Vec2)], places: &mut [Option<usize>], free: &mut usize) {
        if places[from].is_none() {
            places[from] = Some(0);
            links
                .iter()
                .filter(|link| link.0[0] == from)
                .for_each(|link| visit(link.0[1], links, places, free));
            *free -= 1;
            places[from] = Some(*free);
        }
    }
    let (mut places, mut free) = (vec![None; boxes], boxes);
    (0..boxes).for_each(|root| visit(root, links, &mut places, &mut free));
    places.into_iter().flatten().collect()
}

fn lay_out(
    sizes: &[Vec2],
    links: &[([usize; 2], Vec2)],
    flow: Flow,
    effort: Effort,
) -> (Vec<Seat>, Vec<Link>) {
    let mut graph = VisualGraph::new(Orientation::TopToBottom);
    let mut add = |size: Vec2| {
        let (shape, size) = (ShapeKind::new_box(""), Point::new(size.x.into(), size.y.into()));
        let mut element = Element::create(shape, StyleAttr::simple(), Orientation::TopToBottom, size);
        element.pos = Position::new(Point::zero(), size, Point::zero(), Point::splat(GAP));
        graph.add_node(element)
    };
    let handles: Vec<_> = sizes.iter().map(|&size| add(flow.turn(size))).collect();
    // The crate's search for cycles takes exponential time, unless each link's lower end has no links on yet.
    graph.dag.set_validate(false);
    let places = forward_order(sizes.len(), links);
    let mut sorted: Vec<_> = links.iter().copied().enumerate().collect();
    sorted.iter_mut().for_each(|(_, (ends, _))| ends.sort_by_key(|&end| places[end]));
    sorted.sort_by_key(|(_, (ends, _))| places[ends[0]]);
    for (index, ([from, to], label)) in sorted {
        // The crate gets the link's index for a label, padded to the true label's width.
        let width = (flow.turn(label).x as usize).div_ceil(CHARACTER);
        let mut arrow = Arrow::simple_with_properties(&format!("{index:0width$}"), index.to_string());
        arrow.look.font_size = CHARACTER;
        graph.add_edge(arrow, handles[from], handles[to]);
    }
    let mut passes = Passes(vec![Vec::new(); links.len()]);
    graph.do_it(false, effort != Effort::Untangled, effort == Effort::InRows, &mut passes);

    let seat = |handle, size: Vec2| Seat {
        rank: graph.dag.level(handle),
        x: graph.pos(handle).center().x as f32,
        size: flow.turn(size),
    };
    let mut labels: Vec<_> = graph
        .iter_nodes()
        .filter_map(|handle| match &graph.element(handle).shape {
            ShapeKind::Connector(Some(index)) => Some((index.parse::<usize>().ok()?, handle)),
            _ => None,
        })
        .collect();
    labels.sort_by_key(|label| label.0);
    let link = |((index, handle), passes): ((usize, _), Vec<f32>)| {
        let (ends, size) = links[index];
        Link { ends, passes: if ends[0] == ends[1] { Vec::new() } else { passes }, label: seat(handle, size) }
    };
    (
        handles.iter().zip(sizes).map(|(&handle, &size)| seat(handle, size)).collect(),
        labels.into_iter().zip(passes.0).map(link).collect(),
    )
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};

    use super::*;

    #[test]
    fn a_diagram_with_very_many_paths_is_laid_out() {
        let links: Vec<_> =
            (0..58).flat_map(|from| [1, 2].map(|way| ([from, from + way], Vec2::splat(15.0)))).collect();
        let (_, boxes, _) = place(&[Vec2::splat(40.0); 60], &links, Flow::Down);
        assert!(boxes.is_sorted_by_key(|rect| rect.top()));
    }

    #[test]
    fn every_arrow_joins_its_boxes_and_crosses_none() {
        let mut random = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(1);
        for flow in [Flow::Down, Flow::Across].repeat(20) {
            let sizes: Vec<Vec2> = (0..8).map(|_| Vec2::splat(random.random_range(40.0..120.0))).collect();
            let mut link = |_| ([0; 2].map(|_| random.random_range(0..8)), Vec2::new(30.0, 15.0));
            let links: Vec<_> = (0..12).map(&mut link).collect();
            let (_, boxes, routes) = place(&sizes, &links, flow);
            assert_eq!(routes.len(), links.len());
            for (([from, to], _), route) in links.iter().zip(routes) {
                assert!(boxes[*from].expand(0.1).contains(route.points[0]));
                assert!(boxes[*to].expand(0.1).contains(route.points[route.points.len() - 1]));
                let middles = route.points.windows(2).map(|pair| pair[0].lerp(pair[1], 0.5));
                for point in middles.chain([route.label]) {
                    assert!(boxes.iter().all(|rect| !rect.shrink(0.1).contains(point)), "{links:?}");
                }
            }
        }
    }
}
