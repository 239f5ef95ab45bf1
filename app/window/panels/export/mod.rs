//! The export dialog: options on the left, and on the right what they would write.

mod options;

use std::time::Duration;

use egui::{Button, Frame, Label, RichText, Role, ScrollArea, Sense, Ui, Vec2, vec2};

use super::Scene;
use super::side::{cost_plot, map};
use crate::fault::Fault;
use crate::figures::print::Page;
use crate::figures::{Export, Figure, Format, Preview, Previewed};
use crate::scenario::Keyword;
use crate::window::job::Derived;
use crate::window::look::{GAP, paint, widgets};
use crate::window::state::{FileCommand, Reply, SearchKind};
use crate::window::tasks::views::PreviewExport;
use crate::wording::sentence;

const OPTIONS_WIDTH: f32 = 250.0;

/// How far the sweep behind a figure has come: the starts that are done, and whether that is all.
type SweepStage = Option<(usize, bool)>;

#[derive(Default)]
pub struct ExportDialog {
    /// Nothing but a sweep can change under the dialog.
    preview: Derived<(Export, SweepStage), Result<Preview, Fault>>,
}

impl ExportDialog {
    pub fn show(&mut self, ui: &mut Ui, scene: &mut Scene) -> Option<Reply> {
        let state = scene.state;
        let export = &scene.state.filing.export;
        let size = (ui.ctx().content_rect().size() - vec2(70.0, 140.0)).min(vec2(1180.0, 780.0));
        let is_running = |search| state.searches.running(search).is_some();
        let (stage, is_sweeping) = match export.options.figure {
            _ if !export.shows_the_figure() => (None, false),
            Figure::Map => (
                map::current(scene).map(|map| (map.totals.starts(), map.is_whole)),
                is_running(SearchKind::Map),
            ),
            Figure::Costs => {
                let is_sweeping = is_running(SearchKind::CostPlot);
                (cost_plot::current(scene).map(|plot| (plot.measured, !is_sweeping)), is_sweeping)
            }
            _ => (None, false),
        };
        let previewing = |_: &_| PreviewExport { export: export.clone(), source: state.material() };
        let failure = self.preview.failure().map(str::to_owned);
        let shown = self.preview.get(ui.ctx(), (export.clone(), stage), previewing);
        let is_current = shown.is_some_and(|(key, _)| key.0 == *export && key.1 == stage);
        let preview = shown.map(|(_, preview)| preview);

        ui.set_width(size.x);
        ui.heading("Export");
        ui.horizontal_top(|ui| {
            ui.set_height(size.y);
            ui.vertical(|ui| {
                ui.set_width(OPTIONS_WIDTH);
                ScrollArea::vertical()
                    .id_salt("options")
                    .auto_shrink(false)
                    .show(ui, |ui| options::show(ui, scene));
            });
            Frame::new().fill(scene.ink.raised).corner_radius(6).inner_margin(GAP).show(ui, |ui| {
                ui.vertical(|ui| {
                    for warning in preview.into_iter().flatten().flat_map(|preview| &preview.warnings) {
                        let warning =
                            RichText::new(format!("⚠ {}", sentence(warning))).color(scene.ink.warning);
                        ui.add(Label::new(warning).wrap());
                    }
                    ScrollArea::both()
                        .id_salt("preview")
                        .auto_shrink(false)
                        .show(ui, |ui| content(ui, preview, failure.as_deref()))
                })
            });
        });
        footer(ui, scene, preview.and_then(|preview| preview.as_ref().ok()), is_current && !is_sweeping)
    }
}

fn content(ui: &mut Ui, preview: Option<&Result<Preview, Fault>>, failure: Option<&str>) {
    match preview {
        None => widgets::waiting(ui, failure),
        Some(Err(fault)) => drop(widgets::problem(ui, sentence(fault))),
        Some(Ok(preview)) => match &preview.content {
            Previewed::Text(text) => drop(ui.add(Label::new(RichText::new(text).monospace()).extend())),
            Previewed::Pages(pages) => playing(ui, pages).into_iter().for_each(|shown| page(ui, shown)),
        },
    }
}

/// The page whose turn it is.
fn playing<'a>(ui: &Ui, pages: &'a [(Page, f32)]) -> Option<&'a Page> {
    let [_, _, ..] = pages else { return pages.first().map(|only| &only.0) };
    let mut left = -(ui.input(|input| input.time) as f32 % pages.iter().map(|page| page.1).sum::<f32>());
    let due = pages.iter().find(|(_, seconds)| {
        left += seconds;
        left > 0.0
    });
    ui.ctx().request_repaint_after(Duration::from_secs_f32(left.max(0.0)));
    due.or(pages.last()).map(|due| &due.0)
}

/// All of it if that stays legible, and else at its own size, to be scrolled.
fn page(ui: &mut Ui, page: &Page) {
    let room = ui.available_size();
    let fitting = room / page.size;
    let scale = fitting.min_elem().max(fitting.x.min(1.0)).min(2.0);
    let (area, response) =
        ui.allocate_exact_size(room.max(page.size * scale) - Vec2::splat(0.5), Sense::hover());
    widgets::name(&response, Role::Image, || "Preview".into());
    let paper = egui::Rect::from_center_size(area.center(), page.size * scale);
    let mut drawing = page.drawing.clone();
    drawing.transform(scale, paper.min.to_vec2());
    ui.painter().rect_filled(paper, 0, page.ground);
    paint(&ui.painter_at(paper), &drawing);
}

fn footer(ui: &mut Ui, scene: &mut Scene, preview: Option<&Preview>, is_ready: bool) -> Option<Reply> {
    let format = scene.state.filing.export.format;
    let first = match preview.map(|preview| &preview.content) {
        Some(Previewed::Pages(pages)) => pages.first(),
        _ => None,
    };
    ui.add_space(GAP / 2.0);
    let row = egui::Sides::new().shrink_left().truncate().height(26.0).show(
        ui,
        |ui| match first {
            _ if !is_ready => widgets::busy(ui),
            Some((page, _)) => drop(ui.weak(page.measure())),
            None => drop(preview.map(|_| ui.weak("The file begins like this."))),
        },
        |ui| {
            let button = |label: &str| Button::new(label.to_owned()).min_size(vec2(0.0, 26.0));
            let save = button(&format!("Save as .{}…", format.keyword())).selected(true);
            let mut reply = None;
            if ui.add_enabled(preview.is_some(), save).clicked() {
                reply = Some(Reply::Yes);
            }
            let is_still_picture = first.is_some() && format != Format::Gif;
            if ui.add_enabled(is_still_picture, button("Copy the picture")).clicked() {
                scene.send(FileCommand::CopyFigure);
            }
            if ui.add(button("Close")).clicked() {
                reply = Some(Reply::Cancel);
            }
            reply
        },
    );
    row.1
}
