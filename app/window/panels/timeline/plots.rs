//! Charts of the paper's quantities over time.

use egui::{Button, Color32, Rect, RichText, Sense, Ui, vec2};
use egui_plot::{GridMark, Line, LineStyle, Plot, PlotPoint, VLine};
use engine::run::Sample;

use super::axis::{GUTTER, TimeAxis};
use super::ruler;
use crate::figures::drawing::round_step;
use crate::window::look::widgets;
use crate::window::panels::Scene;
use crate::window::state::Run;
use crate::wording::number;
use engine::model::Goal;

/// A curve has no more corners than about twice this.
const POINTS: usize = 200;

type Quantity = dyn Fn(&Sample) -> Option<usize>;

struct Curve {
    name: String,
    color: Color32,
    style: LineStyle,
    value: Box<Quantity>,
    /// The exact value at the cursor. The samples of a long run may miss it.
    now: Option<usize>,
}

/// In a lower panel, one chart shows at a time.
const ROOM_FOR_ALL: f32 = 190.0;

#[derive(Default)]
pub struct Plots {
    chosen: usize,
}

impl Plots {
    pub fn show(&mut self, ui: &mut Ui, scene: &mut Scene, run: &Run) {
        let (Some(analysis), Some(now), ink) = (&run.analysis, &scene.state.playback.now, scene.ink) else {
            widgets::hint(ui, "The charts follow when the run is recorded.");
            return;
        };
        let (checks, robots) = (&now.picture.checks, now.moment.robots());
        let curve =
            |name: &str, color, style, now, value| Curve { name: name.into(), color, style, value, now };
        let quantities = vec![
            curve(
                "Distance D",
                ink.accent,
                LineStyle::Solid,
                checks.m().map(|m| m - 1),
                Box::new(|sample| sample.d),
            ),
            curve(
                "Occupied O",
                ink.warning,
                LineStyle::dashed_dense(),
                Some(checks.o),
                Box::new(|sample| Some(sample.o)),
            ),
            curve(
                "White inner nodes #O_W",
                ink.weak,
                LineStyle::dotted_dense(),
                Some(checks.white_inner_nodes),
                Box::new(|sample| Some(sample.white_inner_nodes)),
            ),
        ];
        let by_color =
            run.recording.setup().algorithm().rules().colors().iter().enumerate().map(|(index, &color)| {
                let now = robots.iter().filter(|robot| robot.color == color).count();
                curve(
                    &color.to_string(),
                    ink.trace(color),
                    LineStyle::Solid,
                    Some(now),
                    Box::new(move |sample| Some(sample.by_color[index])),
                )
            });
        let outdated =
            robots.iter().filter(|robot| robot.pending.is_some_and(|pending| pending.outdated)).count();
        let outdated = vec![curve(
            "Outdated robots",
            ink.warning,
            LineStyle::Solid,
            Some(outdated),
            Box::new(|sample| Some(sample.outdated)),
        )];
        let visits = now.moment.last_visits();
        let longest_wait = visits.iter().map(|last| now.moment.time() - last.unwrap_or(0)).max();
        let unvisited = visits.iter().filter(|last| last.is_none()).count();
        let progress = match scene.state.scenario().goal {
            Goal::Explore => (
                "Visits",
                vec![curve(
                    "Nodes not yet visited",
                    ink.accent,
                    LineStyle::Solid,
                    Some(unvisited),
                    Box::new(|sample| Some(sample.unvisited)),
                )],
            ),
            Goal::Patrol => (
                "Visits",
                vec![curve(
                    "Longest wait of a node, in events",
                    ink.accent,
                    LineStyle::Solid,
                    longest_wait,
                    Box::new(|sample| Some(sample.longest_wait)),
                )],
            ),
            _ => ("Span", quantities),
        };
        let charts = [progress, ("Colors", by_color.collect()), ("Outdated", outdated)];
        let frame = ui.available_rect_before_wrap();
        let (axis, shows_all) = (TimeAxis::across(scene, frame), frame.height() >= ROOM_FOR_ALL);
        ruler::backdrop(ui, scene, axis, frame.y_range());
        for (index, (title, curves)) in charts.iter().enumerate() {
            let third = frame.height() / charts.len() as f32;
            let row = Rect::from_min_size(
                frame.min + vec2(0.0, index as f32 * if shows_all { third } else { 22.0 }),
                vec2(frame.width(), third),
            );
            let name = Button::selectable(!shows_all && self.chosen == index, RichText::new(*title).small());
            if ui.put(Rect::from_min_size(row.min, vec2(GUTTER - 8.0, 20.0)), name).clicked() {
                self.chosen = index;
            }
            if shows_all || self.chosen == index {
                let area = Rect::from_x_y_ranges(
                    axis.pixels,
                    if shows_all { row.y_range() } else { frame.y_range() },
                );
                chart(
                    &mut ui.new_child(egui::UiBuilder::new().max_rect(area)),
                    scene,
                    axis,
                    title,
                    curves,
                    &analysis.samples,
                );
            }
        }
    }
}

/// The corners of a step curve, in pieces that end where the quantity is not defined.
fn steps(samples: &[Sample], value: &Quantity) -> Vec<Vec<[f64; 2]>> {
    let stride = samples.len().div_ceil(POINTS).max(1);
    let thinned: Vec<_> = samples
        .iter()
        .step_by(stride)
        .chain(samples.last())
        .map(|sample| (sample.time as f64, value(sample)))
        .collect();
    let corners = |piece: &[(f64, Option<usize>)]| {
        let levels: Vec<_> = piece.chunk_by(|a, b| a.1 == b.1).collect();
        let ends = levels.iter().skip(1).map(|level| level[0].0).chain(piece.last().map(|last| last.0));
        let stretch = |(level, end): (&&[(f64, Option<usize>)], f64)| {
            [level[0].0, end].map(|time| [time, level[0].1.unwrap_or(0) as f64])
        };
        levels.iter().zip(ends).flat_map(stretch).collect()
    };
    thinned.split(|point| point.1.is_none()).map(corners).collect()
}

fn chart(ui: &mut Ui, scene: &mut Scene, axis: TimeAxis, title: &str, curves: &[Curve], samples: &[Sample]) {
    let (window, time) = (axis.window, scene.state.time());
    ui.spacing_mut().item_spacing.y = 0.0;
    ui.spacing_mut().interact_size.y = 15.0;
    ui.horizontal(|ui| {
        for curve in curves {
            ui.spacing_mut().item_spacing.x = 2.0;
            ui.label(
                RichText::new(if curve.style == LineStyle::Solid { "━" } else { "┅" })
                    .small()
                    .color(curve.color),
            );
            ui.spacing_mut().item_spacing.x = 10.0;
            widgets::hint(ui, format!("{} = {}", curve.name, curve.now.map_or("–".into(), number)));
        }
    });
    let highest =
        curves.iter().flat_map(|curve| samples.iter().filter_map(&curve.value)).max().unwrap_or(0).max(1)
            as f64;
    let first = samples.partition_point(|sample| sample.time as f64 <= window.start).saturating_sub(1);
    let visible = &samples[first
        ..(samples.partition_point(|sample| (sample.time as f64) < window.start + window.len) + 1)
            .min(samples.len())];
    let step = round_step(highest * 26.0 / f64::from(ui.available_height().max(26.0)));
    let marks = (0..=highest as usize)
        .step_by(step)
        .map(move |value| GridMark { value: value as f64, step_size: highest });
    let plot = Plot::new(title)
        .allow_zoom(false)
        .allow_drag(false)
        .allow_scroll(false)
        .allow_boxed_zoom(false)
        .allow_axis_zoom_drag(false)
        .allow_double_click_reset(false);
    let plot = plot
        .show_x(false)
        .show_y(false)
        .show_axes(false)
        .show_background(false)
        .show_grid([false, true])
        .grid_color(scene.ink.faint)
        .y_grid_spacer(move |_| marks.clone().collect());
    let shown = plot
        .min_size(egui::Vec2::splat(30.0))
        .sense(Sense::click_and_drag() - Sense::FOCUSABLE)
        .show(ui, |plot| {
            plot.set_plot_bounds_x(window.start..=window.start + window.len);
            plot.set_plot_bounds_y(-0.08 * highest..=1.1 * highest);
            for curve in curves {
                steps(visible, &curve.value).into_iter().for_each(|piece| {
                    plot.line(
                        Line::new(&curve.name, piece)
                            .color(curve.color)
                            .style(curve.style)
                            .width(1.6)
                            .allow_band(false),
                    )
                });
            }
            plot.vline(VLine::new("Cursor", time as f64).color(scene.ink.accent).width(2.0));
        });
    for value in [0, highest as usize / step * step] {
        let at = shown.transform.position_from_point(&PlotPoint::new(window.start, value as f64));
        ui.painter().text(
            at + vec2(3.0, 0.0),
            egui::Align2::LEFT_CENTER,
            number(value),
            egui::FontId::proportional(10.0),
            scene.ink.weak,
        );
    }
    axis.interact(ui, scene, &shown.response.accessible_name(format!("Chart: {title}")));
}
