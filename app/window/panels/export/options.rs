//! The options of an export. Each appears only where it changes something.

use std::ops::RangeInclusive;

use egui::{Grid, Ui};
use engine::checks::Checks;
use engine::diagram::Detail;

use crate::figures::marks::is_doomed_by_symmetry;
use crate::figures::{Export, Figure, Format, Options};
use crate::scenario::{Keyword, Scenario};
use crate::window::look::widgets::{Commit, decimal_field, hint, pick, pick_among, text_field, whole_field};
use crate::window::panels::Scene;
use crate::window::state::FileCommand;
use crate::window::state::State;

const FIELD: f32 = 160.0;

pub fn show(ui: &mut Ui, scene: &mut Scene) {
    let scenario = scene.state.scenario();
    let events = scene.state.playback.session.events();
    let mut export = scene.state.filing.export.clone();
    Grid::new("export").num_columns(2).min_col_width(72.0).show(ui, |ui| {
        kind(ui, scene.state, &mut export);
        if export.options.figure == Figure::Costs && export.shows_the_figure() {
            costs(ui, &mut export);
        } else if export.format != Format::Pml {
            times(ui, &mut export, scenario, events);
        }
        if export.format.is_a_figure() {
            size(ui, &mut export);
            looks(ui, &mut export, scenario, &scene.state.playback.session.start.checks);
        }
    });
    ui.add_space(4.0);
    hint(ui, advice(&export));
    scene.offer((export != scene.state.filing.export).then_some(FileCommand::Preview(export)));
}

fn advice(export: &Export) -> &'static str {
    match (export.format, export.options.figure) {
        (Format::Csv, Figure::Costs) => "A row for each point, of all three costs.",
        (Format::Csv, _) => "A row for each event.",
        (Format::Pml, _) => "The start and the rules as a model. Its first comment says how to check it.",
        (_, Figure::Map) => "The tab All starts sets the starts and their bounds.",
        (_, Figure::Costs) => "The tab Costs sets the starts and their bounds.",
        (Format::Pdf, _) => "In LaTeX, \\includegraphics shows it at this size.",
        (Format::Tex, _) => "It compiles as it is. Its first comment says how a paper inputs it.",
        (Format::Dot, _) => "Every configuration, for Graphviz to lay out.",
        (Format::Gif, _) => "The ring in motion. Choose space-time, lanes or plots to have that under it.",
        _ => "",
    }
}

fn row(ui: &mut Ui, label: &str, content: impl FnOnce(&mut Ui)) {
    ui.label(label);
    ui.horizontal(content);
    ui.end_row();
}

fn whole_number(ui: &mut Ui, label: &str, value: &mut usize, range: RangeInclusive<usize>) {
    *value = whole_field(ui, label, *value, range, Commit::AtEachKey).unwrap_or(*value);
}

fn fraction(ui: &mut Ui, label: &str, value: &mut f32, range: RangeInclusive<f32>, unit: &str) {
    decimal_field(ui, label, value, range);
    ui.weak(unit);
}

fn kind(ui: &mut Ui, state: &State, Export { format, options, .. }: &mut Export) {
    row(ui, "Figure", |ui| {
        let offered = Figure::ALL.iter().map(|entry| entry.0).filter(|&figure| state.may_export(figure));
        if let Some(figure) = pick_among(ui, "Figure to export", &options.figure, offered, FIELD) {
            options.figure = figure;
            *format = if format.is_a_figure() && format.suits(figure) { *format } else { Format::Pdf };
        }
    });
    row(ui, "Format", |ui| {
        let suitable = Format::ALL.iter().map(|entry| entry.0).filter(|format| format.suits(options.figure));
        *format = pick_among(ui, "Format of the file", format, suitable, FIELD).unwrap_or(*format);
    });
}

fn costs(ui: &mut Ui, Export { format, options, .. }: &mut Export) {
    if format.is_a_figure() {
        row(ui, "Cost", |ui| {
            options.cost = pick(ui, "Cost to plot", &options.cost, FIELD).unwrap_or(options.cost)
        });
    }
    row(ui, "Against", |ui| {
        options.against = pick(ui, "Size to plot against", &options.against, FIELD).unwrap_or(options.against)
    });
}

fn times(ui: &mut Ui, Export { format, options, .. }: &mut Export, scenario: &Scenario, events: usize) {
    let is_still = format.is_a_figure() && *format != Format::Gif;
    let is_strip = is_still && options.figure == Figure::Strip;
    if is_still && options.figure == Figure::Ring {
        return row(ui, "At event", |ui| whole_number(ui, "Event on show", &mut options.at, 0..=events));
    } else if is_still && !options.figure.is_of_a_run() {
        return;
    }
    let mut by_bookmarks = options.events.is_none() && (options.bookmarks || is_strip);
    if scenario.bookmarks().is_empty() {
        by_bookmarks = false;
    } else {
        row(ui, "Show", |ui| {
            if ui.selectable_value(&mut by_bookmarks, true, "Bookmarks").changed()
                | ui.selectable_value(&mut by_bookmarks, false, "A range").changed()
            {
                options.bookmarks = by_bookmarks;
                options.events = None;
            }
        });
    }
    if !by_bookmarks {
        let mut range = options.events.clone().unwrap_or(0..events);
        row(ui, "Events", |ui| {
            whole_number(ui, "First event", &mut range.start, 0..=range.end);
            ui.weak("to");
            whole_number(ui, "Last event", &mut range.end, range.start..=events);
        });
        options.events = Some(range).filter(|range| is_strip || *range != (0..events));
    }
    if is_strip && !by_bookmarks {
        row(ui, "Moments", |ui| {
            whole_number(ui, "Number of moments", &mut options.moments, Options::MOMENTS)
        });
    }
    if is_strip {
        row(ui, "Columns", |ui| {
            let mut is_automatic = options.columns.is_none();
            if ui.checkbox(&mut is_automatic, "as fit").changed() {
                options.columns = (!is_automatic).then_some(3);
            }
            options
                .columns
                .iter_mut()
                .for_each(|columns| whole_number(ui, "Number of columns", columns, Options::COLUMNS));
        });
    }
}

fn size(ui: &mut Ui, export: &mut Export) {
    if export.format != Format::Dot {
        row(ui, "Width", |ui| {
            fraction(ui, "Width in cm", &mut export.options.centimeters, Options::CENTIMETERS, "cm")
        });
    }
    if matches!(export.format, Format::Png | Format::Gif) {
        row(ui, "Pixels", |ui| {
            export.dpi = whole_field(ui, "Pixels to the inch", export.dpi(), Export::DPI, Commit::AtEachKey)
                .or(export.dpi);
            ui.weak("to the inch");
        });
    }
    if export.format == Format::Gif {
        row(ui, "Speed", |ui| {
            fraction(
                ui,
                "Steps a second",
                &mut export.options.steps_per_second,
                Options::STEPS_PER_SECOND,
                "steps a second",
            )
        });
    }
}

fn looks(ui: &mut Ui, Export { format, options, .. }: &mut Export, scenario: &Scenario, start: &Checks) {
    row(ui, "Title", |ui| {
        ui.set_max_width(FIELD);
        options.title =
            text_field(ui, "Title of the figure", options.title(scenario), 1).or(options.title.take());
    });
    if (*format, options.figure) != (Format::Tex, Figure::Rules) {
        row(ui, "Colors", |ui| {
            options.theme = pick(ui, "Colors of the figure", &options.theme, FIELD).unwrap_or(options.theme)
        });
    }
    if options.figure.is_diagram() {
        row(ui, "Tell apart", |ui| {
            options.detail =
                pick::<Detail>(ui, "Detail of the diagram", &options.detail, FIELD).unwrap_or(options.detail)
        });
    }
    let has_rings = *format == Format::Gif || matches!(options.figure, Figure::Ring | Figure::Strip);
    let may_unroll = has_rings || (options.figure == Figure::Diagram && *format != Format::Dot);
    for (applies, switch, label) in [
        (true, &mut options.legend, "With a legend"),
        (has_rings && is_doomed_by_symmetry(start), &mut options.symmetry, "With the symmetry"),
        (has_rings, &mut options.numbers, "With robot numbers"),
        (may_unroll, &mut options.unrolled, "Unrolled, as a row"),
    ] {
        if applies {
            row(ui, "", |ui| drop(ui.checkbox(switch, label)));
        }
    }
}
