//! Places boxes and routes arrows with the `layout` crate.

use std::cell::Cell;
use std::panic::{self, UnwindSafe};
use std::sync::Once;

use egui::epaint::CubicBezierShape;
use egui::{Color32, Pos2, Rect, Stroke, Vec2, pos2, vec2};
use layout::core::base::Orientation;
use layout::core::format::{ClipHandle, RenderBackend};
use layout::core::geometry::{Point, Position};
use layout::core::style::StyleAttr;
use layout::std_shapes::shapes::{Arrow, Element, ShapeKind};
use layout::topo::layout::VisualGraph;

use crate::figures::fonts;

const GAP: f64 = 22.0;
const MARGIN: f32 = 14.0;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Flow {
    Across,
    Down,
}

#[derive(Clone, Default)]
pub struct Route {
    /// From the tail to the head.
    pub points: Vec<Pos2>,
    pub label: Pos2,
}

fn pos(point: Point) -> Pos2 {
    pos2(point.x as f32, point.y as f32)
}

fn halfway(points: &[Pos2]) -> Pos2 {
    let mut left = points.windows(2).map(|pair| pair[0].distance(pair[1])).sum::<f32>() / 2.0;
    let reached = points.windows(2).find(|pair| {
        left -= pair[0].distance(pair[1]);
        left <= 0.0
    });
    reached.map_or(points[0], |pair| pair[1] + (pair[1] - pair[0]).normalized() * left)
}

/// Keeps the routes. Each arrow carries its index as its property.
struct Routes(Vec<Route>);

impl RenderBackend for Routes {
    fn draw_rect(&mut self, _: Point, _: Point, _: &StyleAttr, _: Option<String>, _: Option<ClipHandle>) {}
    fn draw_line(&mut self, _: Point, _: Point, _: &StyleAttr, _: Option<String>) {}
    fn draw_circle(&mut self, _: Point, _: Point, _: &StyleAttr, _: Option<String>) {}
    fn draw_text(&mut self, _: Point, _: &str, _: &StyleAttr) {}

    fn create_clip(&mut self, _: Point, _: Point, _: usize) -> ClipHandle {
        0
    }

    /// The first pair is a point and the control after it. Each other pair is a control and its point.
    fn draw_arrow(
        &mut self,
        path: &[(Point, Point)],
        _: bool,
        heads: (bool, bool),
        _: &StyleAttr,
        index: Option<String>,
        _: &str,
    ) {
        let Some(route) = index.and_then(|index| self.0.get_mut(index.parse::<usize>().ok()?)) else {
            return;
        };
        let (mut from, mut leaving) = (pos(path[0].0), pos(path[0].1));
        route.points = vec![from];
        for (arriving, to) in path[1..].iter().map(|pair| (pos(pair.0), pos(pair.1))) {
            let curve = CubicBezierShape::from_points_stroke(
                [from, leaving, arriving, to],
                false,
                Color32::TRANSPARENT,
                Stroke::NONE,
            );
            route.points.extend((1..=10).map(|part| curve.sample(part as f32 / 10.0)));
            (from, leaving) = (to, to + (to - arriving));
        }
        route.label = if path.len() > 3 { pos(path[1].1) } else { halfway(&route.points) };
        if heads.0 {
            route.points.reverse();
        }
    }
}

/// The size of the whole, the boxes and the routes.
pub type Placement = (Vec2, Vec<Rect>, Vec<Route>);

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

/// `links` are the indices of two boxes and a label.
pub fn place(sizes: &[Vec2], links: &[(usize, usize, String)], label_size: f32, flow: Flow) -> Placement {
    // Straightening an arrow can push one label over the next, and the crate then fails an assertion.
    let careful = |effort| quietly(|| lay_out(sizes, links, label_size, flow, effort));
    careful(Effort::Untangled)
        .or_else(|| careful(Effort::Centered))
        .unwrap_or_else(|| lay_out(sizes, links, label_size, flow, Effort::InRows))
}

fn lay_out(
    sizes: &[Vec2],
    links: &[(usize, usize, String)],
    label_size: f32,
    flow: Flow,
    effort: Effort,
) -> Placement {
    if sizes.is_empty() {
        return Default::default();
    }
    let orientation = if flow == Flow::Across { Orientation::LeftToRight } else { Orientation::TopToBottom };
    let mut graph = VisualGraph::new(orientation);
    let mut add = |size: &Vec2| {
        let size = Point::new(size.x.into(), size.y.into());
        let mut element = Element::create(ShapeKind::new_box(""), StyleAttr::simple(), orientation, size);
        element.pos = Position::new(
            Point::zero(),
            size,
            Point::zero(),
            Point::new(GAP, GAP * if flow == Flow::Across { 1.0 } else { 0.8 }),
        );
        graph.add_node(element)
    };
    let handles: Vec<_> = sizes.iter().map(&mut add).collect();
    for (index, (from, to, label)) in links.iter().enumerate() {
        let mut arrow = Arrow::simple_with_properties(label, index.to_string());
        // The crate takes each character to be as wide as it is high.
        arrow.look.font_size = (label_size * 0.7) as usize;
        graph.add_edge(arrow, handles[*from], handles[*to]);
    }
    let mut routes = Routes(vec![Route::default(); links.len()]);
    graph.do_it(false, effort != Effort::Untangled, effort == Effort::InRows, &mut routes);
    let rects: Vec<Rect> = handles
        .iter()
        .zip(sizes)
        .map(|(&handle, &size)| Rect::from_center_size(pos(graph.pos(handle).center()), size))
        .collect();
    let corners = rects
        .iter()
        .flat_map(|rect| [rect.min, rect.max])
        .chain(routes.0.iter().flat_map(|route| route.points.iter().copied()));
    let labels = routes.0.iter().zip(links).flat_map(|(route, link)| {
        [-0.5, 0.5].map(|side| route.label + vec2(side * fonts::width(&link.2, label_size), 0.0))
    });
    let bounds = Rect::from_points(&corners.chain(labels).collect::<Vec<_>>()).expand(MARGIN);
    let shift = -vec2(bounds.left(), bounds.top());
    for route in &mut routes.0 {
        route.points.iter_mut().chain([&mut route.label]).for_each(|point| *point += shift);
    }
    (bounds.size(), rects.into_iter().map(|rect| rect.translate(shift)).collect(), routes.0)
}
