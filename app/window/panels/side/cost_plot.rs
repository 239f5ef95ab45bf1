//! The worst cost of each algorithm over the starts that the rules claim.

use egui::{Id, Pos2, Rect, Role, Sense, TextStyle, Ui, Vec2};
use egui_plot::{
    Corner, GridInput, GridMark, ItemId, Legend, Line, LineStyle, Plot, PlotMemory, PlotPoint, PlotTransform,
    Points,
};
use engine::run::Cost;

use super::{all_starts, map};
use crate::costs::{Axis, CostPlot, Curve, Point};
use crate::figures::drawing::round_step;
use crate::figures::{Figure, costs};
use crate::scenario::Keyword;
use crate::window::look::widgets::{self, hint, pick, pick_among};
use crate::window::panels::Scene;
use crate::window::state::{Action, FoundRun, SearchKind, Searching, Show};
use crate::wording::{self, number, quoted};

const RADIUS: f32 = 4.0;
/// A point is under the pointer if it is this near.
const REACH: f32 = 12.0;

/// The plot, which is begun as soon as a panel wants it.
pub fn current<'a>(scene: &mut Scene<'a>) -> Option<&'a CostPlot> {
    let job = scene.state.searches.cost_plot.as_ref();
    let want = Searching::Want(SearchKind::CostPlot);
    scene.offer((job.is_none() && scene.permits(want.needs())).then_some(want));
    job?.latest()
}

pub fn show(ui: &mut Ui, scene: &mut Scene) {
    let state = scene.state;
    let job = state.searches.cost_plot.as_ref();
    let plot = current(scene);
    let Some(set) = plot.map(|plot| plot.plan.starts.clone()).or(state.starts()) else {
        hint(ui, "These rules claim no starts yet. Say which they are for, under All starts.");
        return;
    };
    if all_starts::is_empty(ui, state, &set) {
        return;
    }
    let cost = state.view.cost();
    let axis = state.view.cost_axis.for_set(&set);
    ui.horizontal(|ui| {
        scene.offer(pick(ui, "Cost", &cost, 84.0).map(Show::Cost));
        ui.label("against");
        let axes = Axis::ALL.iter().map(|entry| entry.0).filter(|axis| axis.for_set(&set) == *axis);
        scene.offer(pick_among(ui, "Size", &axis, axes, 84.0).map(Show::CostAxis));
    });
    let Some(plot) = plot else { return widgets::waiting(ui, job.and_then(|job| job.failure())) };
    ui.horizontal_wrapped(|ui| map::bounds(ui, scene, &set, plot.plan.bounds));
    chart(ui, scene, plot, cost, axis);
    hint(ui, costs::scope(plot));
    for note in costs::notes(plot, cost, axis) {
        hint(ui, note);
    }
    if scene.progress(ui, SearchKind::CostPlot) {
        return;
    }
    ui.horizontal_wrapped(|ui| {
        if state.starts().is_some_and(|claim| claim != set) {
            scene.command_button(ui, "Plot what these rules claim", || Searching::Want(SearchKind::CostPlot));
        } else if plot.has_lower_bounds(cost, axis) {
            scene.command_button(ui, "Search for exact costs", || Searching::Start(SearchKind::CostPlot));
        }
        if state.may_export(Figure::Costs) {
            scene.button(ui, Action::Export);
        }
    });
}

/// Sizes and costs are whole numbers.
fn whole_marks(input: GridInput) -> Vec<GridMark> {
    let step = round_step(input.base_step_size * 4.0) as f64;
    let (first, last) =
        ((input.bounds.0 / step).ceil().max(0.0) as u64, (input.bounds.1 / step).max(0.0) as u64);
    // A mark of a large step is drawn in full strength, and with its number.
    (first..=last)
        .take(200)
        .map(|mark| GridMark { value: mark as f64 * step, step_size: 3.0 * step })
        .collect()
}

fn position((size, point): &(usize, Point)) -> [f64; 2] {
    [*size as f64, point.case.value as f64]
}

fn chart(ui: &mut Ui, scene: &mut Scene, plot: &CostPlot, cost: Cost, axis: Axis) {
    let ink = scene.ink;
    let curves = Vec::from_iter(plot.curves.iter().map(|curve| (curve, curve.points(cost, axis))));
    let id = Id::unique(("plot of costs", cost.name(), axis.keyword()));
    let legend =
        Legend::default().position(Corner::LeftTop).text_style(TextStyle::Small).follow_insertion_order(true);
    let chart = Plot::new(id)
        .id(id)
        .height((ui.available_width() * 0.8).clamp(200.0, 420.0))
        .legend(legend)
        .x_axis_label(axis.label())
        .y_axis_label(costs::cost_label(cost))
        .x_grid_spacer(whole_marks)
        .y_grid_spacer(whole_marks)
        .grid_color(ink.faint)
        .include_y(0.0)
        .set_margin_fraction(Vec2::splat(0.08))
        // The wheel scrolls the panel, and with Ctrl it zooms.
        .allow_scroll(false)
        .show_x(false)
        .show_y(false);
    let shown = chart.show(ui, |chart| {
        for (index, (curve, points)) in curves.iter().enumerate() {
            let name = costs::curve_name(curve);
            let color = costs::curve_color(ink, index);
            let style = if index % 2 == 1 { LineStyle::dashed_loose() } else { LineStyle::Solid };
            let line = Line::new(&name, Vec::from_iter(points.iter().map(position)));
            chart.line(line.color(color).style(style).width(1.6).allow_band(false));
            for is_exact in [true, false] {
                let some = points.iter().filter(|point| point.1.is_exact == is_exact).map(position);
                chart.points(
                    Points::new(&name, Vec::from_iter(some)).color(color).radius(RADIUS).filled(is_exact),
                );
            }
        }
    });
    let hidden = PlotMemory::load(ui.ctx(), id).map(|memory| memory.hidden_items).unwrap_or_default();
    let is_shown = |curve: &Curve| !hidden.contains(&ItemId::new(costs::curve_name(curve)));
    let visible = curves.iter().filter(|(curve, _)| is_shown(curve));
    let spots =
        Vec::from_iter(visible.flat_map(|(curve, points)| points.iter().map(|point| Spot { curve, point })));
    name_spots(ui, &spots, &shown.transform, cost, axis);

    let pointer = shown.response.hover_pos().or(shown.response.interact_pointer_pos());
    let distance =
        |spot: &Spot| pointer.map_or(f32::MAX, |pointer| spot.center(&shown.transform).distance(pointer));
    let nearest = spots.iter().map(distance).fold(REACH, f32::min);
    // Curves may coincide, and then the first is opened.
    let pointed = Vec::from_iter(spots.iter().filter(|spot| distance(spot) <= nearest));
    let Some(first) = pointed.first() else { return };
    ui.painter().circle_stroke(first.center(&shown.transform), RADIUS + 3.0, (1.5, ink.text));
    if shown.response.clicked() {
        scene.send(FoundRun {
            name: wording::costs::run_name(cost, "Most").into(),
            algorithm: Some(first.curve.algorithm.clone()),
            schedule: Some((*first.point.1.case.schedule).clone()),
            ..FoundRun::start(first.point.1.ring.clone(), plot.plan.scenario.timing)
        });
    }
    let lines = Vec::from_iter(pointed.iter().map(|spot| spot.text(cost, axis)));
    shown.response.on_hover_text_at_pointer(format!("{}\nClick to watch this run.", lines.join("\n")));
}

struct Spot<'a> {
    curve: &'a Curve,
    point: &'a (usize, Point),
}

impl Spot<'_> {
    fn center(&self, transform: &PlotTransform) -> Pos2 {
        transform.position_from_point(&PlotPoint::from(position(self.point)))
    }

    fn text(&self, cost: Cost, axis: Axis) -> String {
        let (size, point) = self.point;
        format!(
            "{}, {} = {size}: {}{} {}, from {}",
            costs::curve_name(self.curve),
            axis.letter(),
            if point.is_exact { "" } else { "at least " },
            number(point.case.value),
            cost.name(),
            quoted(&point.ring)
        )
    }
}

/// For those who cannot see the plot.
fn name_spots(ui: &Ui, spots: &[Spot], transform: &PlotTransform, cost: Cost, axis: Axis) {
    for (index, spot) in
        spots.iter().enumerate().filter(|(_, spot)| transform.frame().contains(spot.center(transform)))
    {
        let place = Rect::from_center_size(spot.center(transform), Vec2::splat(RADIUS));
        let response = ui.interact(place, ui.scope_id().with(("cost", index)), Sense::hover());
        widgets::name(&response, Role::Label, || spot.text(cost, axis));
    }
}
