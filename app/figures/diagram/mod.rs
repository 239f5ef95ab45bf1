//! A state diagram: small pictures of configurations, joined by arrows that carry the rules.

mod picture;
mod placement;
mod routing;
mod ways;

use std::collections::{BTreeSet, VecDeque};

use egui::{Align, Color32, Rect, Vec2, vec2};
use engine::diagram::{Arrow, Detail, Diagram, Fate};
use engine::rules::Algorithm;
use engine::run::Recording;
use engine::verify::Budget;
use engine::{Progress, Setup};
pub use picture::Form;
pub use routing::Flow;
use routing::Route;

use super::drawing::Drawing;
use super::fonts;
use super::ink::Ink;
use crate::wording::abridged;
use crate::wording::results::DiagramOf;
use engine::model::Goal;
use serde::{Deserialize, Serialize};

/// Up to this many configurations are shown at once, unless the user opens more.
const WHOLE: usize = 40;
/// Laying out more would take seconds.
pub const MOST_SHOWN: usize = 150;
const LABEL: f32 = 11.0;
pub const MOST_STATES: usize = 100_000;
/// A state takes time for each group of robots, so a start with more groups than this gets fewer states.
const GROUPS_IN_A_STATE: usize = 30;
/// The run is lit for this many events, divided by the size of the ring.
const EFFORT: usize = 200_000;

/// The part of a diagram that is on show, laid out.
#[derive(Serialize, Deserialize)]
pub struct Chart {
    pub size: Vec2,
    pub boxes: Vec<Spot>,
    arrows: Vec<(Edge, Route)>,
    form: Form,
}

/// An arrow as it is drawn.
#[derive(Serialize, Deserialize)]
struct Edge {
    from: usize,
    to: usize,
    label: String,
    /// Whether it stands for several arrows, and the configurations between them.
    is_shortcut: bool,
}

impl Edge {
    fn of(arrow: &Arrow, algorithm: &Algorithm) -> Self {
        Self { from: arrow.from, to: arrow.to, label: label(arrow, algorithm), is_shortcut: false }
    }
}

#[derive(Serialize, Deserialize)]
pub struct Spot {
    /// The index of the configuration.
    pub index: usize,
    pub rect: Rect,
    /// The number of its successors that are not on show.
    pub folded: usize,
}

/// What stands out in a chart.
#[derive(Default)]
pub struct Lit<'a> {
    /// The configurations of the run, in order.
    pub run: &'a [usize],
    pub current: Option<usize>,
    pub hides_fates: bool,
    pub goal: Goal,
}

fn leaving(diagram: &Diagram, from: usize) -> impl Iterator<Item = &Arrow> {
    let arrows = diagram.arrows();
    arrows[arrows.partition_point(|arrow| arrow.from < from)..]
        .iter()
        .take_while(move |arrow| arrow.from == from)
}

pub fn explore(
    setup: &Setup,
    of: DiagramOf,
    detail: Detail,
    most_states: usize,
    progress: &Progress,
) -> Diagram {
    let mut budget = Budget::default();
    let groups = if of == DiagramOf::Border { 1 } else { setup.ring().groups().count().max(1) };
    budget.max_states = most_states.min(most_states * GROUPS_IN_A_STATE / groups);
    budget.max_bytes = 128 << 20;
    budget.progress = progress.clone();
    match of {
        DiagramOf::Border => Diagram::of_border(setup.algorithm(), detail, &budget),
        DiagramOf::Start => Diagram::of_start(setup, detail, &budget),
    }
}

/// The configurations that `run` goes through, and the time at which each is entered.
pub fn visits(diagram: &Diagram, run: &Recording) -> (Vec<usize>, Vec<usize>) {
    let ring = run.setup().ring();
    let times = (0..=run.len())
        .filter(|&time| run.step_boundary(time) == time)
        .take(EFFORT / (ring.nodes() + ring.robots() + 100));
    let mut visits: Vec<(usize, usize)> =
        times.map_while(|time| Some((diagram.locate(&run.moment(time))?, time))).collect();
    visits.dedup_by_key(|visit| visit.0);
    visits.into_iter().unzip()
}

/// The configurations by their distance from the start, and the one from which each is first reached.
fn by_distance(diagram: &Diagram) -> (Vec<usize>, Vec<Option<usize>>) {
    let mut parents = vec![None; diagram.configurations().len()];
    let mut queue = VecDeque::from([0]);
    let mut order = Vec::new();
    while let Some(from) = queue.pop_front() {
        order.push(from);
        for arrow in leaving(diagram, from).filter(|arrow| arrow.to != 0) {
            if parents[arrow.to].is_none() {
                parents[arrow.to] = Some(from);
                queue.push_back(arrow.to);
            }
        }
    }
    (order, parents)
}

/// A shortest way from the start to each kind of end.
pub fn ways_to_ends(diagram: &Diagram) -> Vec<Vec<usize>> {
    let (order, parents) = by_distance(diagram);
    let mut ways = Vec::new();
    for fate in [Fate::Stuck, Fate::Looping, Fate::Gathered, Fate::MovedOn] {
        let end = order.iter().copied().find(|&index| diagram.configurations()[index].fate == fate);
        let mut way = Vec::from_iter(std::iter::successors(end, |&index| parents[index]));
        way.reverse();
        ways.extend((!way.is_empty()).then_some(way));
    }
    ways
}

fn first_distinct(indices: impl Iterator<Item = usize>, most: usize) -> BTreeSet<usize> {
    let mut shown = BTreeSet::new();
    for index in indices {
        if shown.len() < most {
            shown.insert(index);
        }
    }
    shown
}

/// All of a small diagram. Of a large one the run or else the nearest configurations, a way to each
/// kind of end, and what was `opened`.
pub fn selection(diagram: &Diagram, run: &[usize], opened: &BTreeSet<usize>) -> BTreeSet<usize> {
    if let all @ ..=WHOLE = diagram.configurations().len() {
        return (0..all).collect();
    }
    let (order, _) = by_distance(diagram);
    let successors =
        opened.iter().flat_map(|&from| leaving(diagram, from).map(|arrow| arrow.to).chain([from]));
    let nearest = order.iter().copied().take(if run.len() > 1 { 1 } else { WHOLE / 2 });
    let ways = ways_to_ends(diagram).into_iter().flat_map(|way| way.into_iter().rev().take(WHOLE));
    first_distinct(
        nearest.chain(successors).chain(run.iter().copied().take(WHOLE * 2)).chain(ways),
        MOST_SHOWN,
    )
}

/// The run, and then the rest by distance. One may come more than once.
pub fn by_importance(diagram: &Diagram, run: &[usize]) -> Vec<usize> {
    run.iter().copied().chain(by_distance(diagram).0).collect()
}

/// Whether an arrow leads to `index` from one of those that are `shown`.
pub fn follows(diagram: &Diagram, shown: &BTreeSet<usize>, index: usize) -> bool {
    shown.iter().flat_map(|&from| leaving(diagram, from)).any(|arrow| arrow.to == index)
}

fn label(arrow: &Arrow, algorithm: &Algorithm) -> String {
    let labels: Vec<_> =
        arrow.rules.iter().map(|&rule| abridged(algorithm.rules().list()[rule].label(), 10)).collect();
    abridged(&labels.join(", "), 24).into()
}

fn label_size(label: &str) -> Vec2 {
    vec2(fonts::width(label, LABEL) + 4.0, LABEL + 3.0)
}

/// The mark and the word for a fate that stands out.
pub fn fate_name(fate: Fate, goal: Goal) -> Option<&'static str> {
    match fate {
        Fate::Gathered if goal != Goal::Gather => Some("✓ goal met"),
        Fate::Gathered => Some("✓ gathered"),
        Fate::Stuck => Some("✗ stuck"),
        Fate::Looping => Some("↻ loop"),
        Fate::MovedOn => Some("→ next node"),
        Fate::Unexplored => Some("? unexplored"),
        _ => None,
    }
}

pub fn fate_color(fate: Fate, ink: &Ink) -> Option<Color32> {
    match fate {
        Fate::Gathered | Fate::MovedOn => Some(ink.good),
        Fate::Stuck | Fate::Looping => Some(ink.bad),
        _ => None,
    }
}

impl Chart {
    pub fn new(
        diagram: &Diagram,
        algorithm: &Algorithm,
        shown: &BTreeSet<usize>,
        form: Form,
        flow: Flow,
    ) -> Self {
        let indices = Vec::from_iter(shown.iter().copied());
        let arrows: Vec<Edge> = indices
            .iter()
            .flat_map(|&from| leaving(diagram, from))
            .filter(|arrow| shown.contains(&arrow.to))
            .map(|arrow| Edge::of(arrow, algorithm))
            .collect();
        let sizes: Vec<Vec2> = indices
            .iter()
            .map(|&index| form.size(&diagram.configurations()[index].groups) + vec2(0.0, 16.0))
            .collect();
        let rank = |index: usize| indices.partition_point(|&other| other < index);
        let links: Vec<_> =
            arrows.iter().map(|arrow| ([arrow.from, arrow.to].map(rank), label_size(&arrow.label))).collect();
        let (size, rects, routes) = placement::place(&sizes, &links, flow);
        let spot = |(&index, rect)| Spot {
            index,
            rect,
            folded: leaving(diagram, index).filter(|arrow| !shown.contains(&arrow.to)).count(),
        };
        Self {
            size,
            boxes: indices.iter().zip(rects).map(spot).collect(),
            arrows: arrows.into_iter().zip(routes).collect(),
            form,
        }
    }

    /// Explains arrows that seem to leave an end, if there are any.
    pub fn remark(&self, diagram: &Diagram) -> &'static str {
        let fate = |index: usize| diagram.configurations()[index].fate;
        let leaves_an_end = |(arrow, _): &(Edge, Route)| match fate(arrow.from) {
            Fate::Gathered => fate(arrow.to) != Fate::Gathered,
            other => other == Fate::Stuck,
        };
        match self.arrows.iter().any(leaves_an_end) {
            true => " An arrow out of an end is of robots that were still in mid-cycle there.",
            false => "",
        }
    }

    pub fn draw(&self, drawing: &mut Drawing, ink: &Ink, diagram: &Diagram, lit: &Lit) {
        let fate =
            |index: usize| if lit.hides_fates { Fate::Passing } else { diagram.configurations()[index].fate };
        for (arrow, route) in &self.arrows {
            let is_taken = lit.run.windows(2).any(|pair| pair == [arrow.from, arrow.to]);
            let color = match (fate(arrow.from), fate(arrow.to)) {
                _ if is_taken => ink.accent,
                (Fate::Looping, Fate::Looping) => ink.bad,
                _ => ink.track,
            };
            let stroke = (if is_taken { 2.4 } else { 1.2 }, color);
            if arrow.is_shortcut {
                drawing.dashed(route.points.clone(), stroke)
            } else {
                drawing.line(route.points.clone(), stroke)
            }
            if let [.., before, tip] = route.points[..] {
                drawing.arrowhead(tip, (tip - before).normalized(), 8.0, color);
            }
        }
        for (arrow, route) in self.arrows.iter().filter(|(arrow, _)| !arrow.label.is_empty()) {
            let text = &arrow.label;

            drawing.rectangle(
                Rect::from_center_size(route.label, label_size(text)),
                3.0,
                ink.canvas,
                (0.0, Color32::TRANSPARENT),
            );
            drawing.text(route.label, text, LABEL, ink.text);
        }
        for &Spot { index, rect, .. } in &self.boxes {
            let tone = fate_color(fate(index), ink);
            if lit.current == Some(index) {
                drawing.rectangle(rect.expand(4.0), 11.0, ink.wash(ink.accent), (2.5, ink.accent));
            }
            let outline = tone
                .or(lit.run.contains(&index).then_some(ink.accent))
                .map_or((1.0, ink.track), |color| (1.8, color));
            drawing.rectangle(rect, 8.0, tone.map_or(ink.panel, |tone| ink.wash(tone)), outline);
            let caption = rect.left_top() + vec2(6.0, 10.0);
            drawing.aligned_text(caption, Align::Min, index + 1, 10.0, ink.weak);
            if let Some(name) = fate_name(fate(index), lit.goal).or((index == 0).then_some("start")) {
                drawing.aligned_text(
                    caption + vec2(rect.width() - 12.0, 0.0),
                    Align::Max,
                    name,
                    10.0,
                    tone.unwrap_or(ink.weak),
                );
            }
            self.form.draw(
                drawing,
                ink,
                &diagram.configurations()[index].groups,
                rect.with_min_y(rect.top() + 16.0),
            );
        }
    }
}
