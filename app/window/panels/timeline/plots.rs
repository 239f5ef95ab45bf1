//! Charts of the paper's quantities over time.

use egui::{Button, Rect, RichText, Sense, Ui, vec2};
use egui_plot::{GridMark, Line, LineStyle, Plot, PlotPoint, VLine};
use engine::run::Sample;

use super::axis::{GUTTER, TimeAxis};
use super::ruler;
use crate::figures::drawing::round_step;
use crate::figures::plots::{self, Quantity};
use crate::window::look::widgets;
use crate::window::panels::Scene;
use crate::window::state::Run;
use crate::wording::number;

/// In a lower panel, one chart shows at a time.
const ROOM_FOR_ALL: f32 = 190.0;

#[derive(Default)]
pub struct Plots {
    chosen: usize,
}

impl Plots {
    pub fn show(&mut self, ui: &mut Ui, scene: &mut Scene, run: &Run) {
        let Some(analysis) = &run.analysis else {
            widgets::hint(ui, "The charts follow when the run is recorded.");
            return;
        };
        let charts = plots::charts(run.recording.setup());
        let frame = ui.available_rect_before_wrap();
        let axis = TimeAxis::across(scene, frame);
        let shows_all = frame.height() >= ROOM_FOR_ALL;
        ruler::backdrop(ui, scene, axis, frame.y_range());
        for (index, (title, curves)) in charts.iter().enumerate() {
            let third = frame.height() / charts.len() as f32;
            let row = Rect::from_min_size(
                frame.min + vec2(0.0, index as f32 * if shows_all { third } else { 22.0 }),
                vec2(frame.width(), third),
            );
            let name = Button::selectable(!shows_all && self.chosen == index, RichText::new(*title).small())
                .small()
                .wrap_mode(egui::TextWrapMode::Extend);
            if ui.put(Rect::from_min_size(row.min, vec2(GUTTER - 20.0, 20.0)), name).clicked() {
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

fn chart(
    ui: &mut Ui,
    scene: &mut Scene,
    axis: TimeAxis,
    title: &str,
    curves: &[Quantity],
    samples: &[Sample],
) {
    let window = axis.window;
    let time = scene.state.time();
    let ink = scene.ink;
    ui.spacing_mut().item_spacing.y = 0.0;
    ui.spacing_mut().interact_size.y = 15.0;
    ui.horizontal(|ui| {
        for curve in curves {
            ui.spacing_mut().item_spacing.x = 2.0;
            ui.label(
                RichText::new(if curve.is_dashed() { "┅" } else { "━" }).small().color(curve.color(ink)),
            );
            ui.spacing_mut().item_spacing.x = 10.0;
            let now =
                scene.state.playback.now.as_ref().and_then(|now| curve.at(&now.moment, &now.picture.checks));
            widgets::hint(ui, format!("{} = {}", curve.name(), now.map_or("–".into(), number)));
        }
    });
    let highest = plots::highest(curves, samples) as f64;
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
                let style = if curve.is_dashed() { LineStyle::dashed_dense() } else { LineStyle::Solid };
                for piece in curve.steps(samples, axis.scale()) {
                    plot.line(
                        Line::new(curve.name(), piece)
                            .color(curve.color(ink))
                            .style(style)
                            .width(1.6)
                            .allow_band(false),
                    );
                }
            }
            plot.vline(VLine::new("Cursor", time as f64).color(scene.ink.accent).width(2.0));
        });
    for value in [0, highest as usize / step * step] {
        let at = shown.transform.position_from_point(&PlotPoint::new(window.start, value as f64));
        // The numbers stand left of the chart, where the cursor cannot strike them.
        ui.ctx().layer_painter(ui.layer_id()).text(
            at - vec2(6.0, 0.0),
            egui::Align2::RIGHT_CENTER,
            number(value),
            egui::FontId::proportional(10.0),
            scene.ink.weak,
        );
    }
    axis.interact(ui, scene, &shown.response.accessible_name(format!("Chart: {title}")));
}
