//! The command that writes figures, animations, tables and models: `export`.

use std::fmt::Display;
use std::io::{self, IsTerminal};
use std::ops::{Range, RangeInclusive};
use std::path::PathBuf;
use std::str::FromStr;

use clap::Args;
use engine::Progress;
use engine::classes::{Class, Heights};
use engine::diagram::Detail;
use engine::verify::Budget;
use serde_json::json;

use super::args::{Scheduling, Start, keyword};
use super::{Reply, Status, provenance, remark};
use crate::fault::Fault;
use crate::figures::{self, Figure, Format, Material, Options, Theme, Written};
use crate::files::{self, Kind};
use crate::numbers;
use crate::scenario::{Keyword, Scenario, Source};
use crate::sweeps::table::Table;
use crate::sweeps::{Map, Plan};

/// A figure of one ring looks this far into the run, to learn whether it ends in a loop.
const LOOKAHEAD: usize = 200_000;

#[derive(Args)]
#[command(mut_arg("scenario", |scenario| scenario.required_unless_present("phi").help("A scenario file, or for the map a .sweep file; options override it")))]
pub struct Export {
    #[command(flatten)]
    pub start: Start,
    /// The extension picks the format
    #[arg(long, value_name = "FILE")]
    pub output: PathBuf,
    /// The format, where the name of the output does not tell it
    #[arg(long, value_parser = keyword::<Format>(), ignore_case = true)]
    format: Option<Format>,
    #[command(flatten)]
    scheduling: Scheduling,
    #[command(flatten, next_help_heading = "What is shown")]
    content: Content,
    #[command(flatten, next_help_heading = "How it looks")]
    looks: Looks,
    #[command(flatten, next_help_heading = "The starts of a map")]
    starts: Starts,
}

#[derive(Args)]
struct Content {
    /// border, map and rules need no ring [default: ring; diagram for .dot; map for a sweep]
    #[arg(long, value_parser = keyword::<Figure>(), ignore_case = true)]
    figure: Option<Figure>,
    /// Show the ring after this many events
    #[arg(long, value_name = "N", default_value_t = 0)]
    at: usize,
    /// Show this part of the run; either end may be left out
    #[arg(long, value_name = "A..B", value_parser = range)]
    events: Option<Range<usize>>,
    /// Show the bookmarks, or the time from the first to the last; a strip does so where there are any
    #[arg(long, conflicts_with_all = ["events", "moments"])]
    bookmarks: bool,
    /// A strip of this many evenly spaced moments [default: 6]
    #[arg(long, value_name = "N", value_parser = within(Options::MOMENTS))]
    moments: Option<usize>,
    /// What a state diagram tells apart
    #[arg(long, value_parser = keyword::<Detail>(), ignore_case = true, default_value = "colors")]
    detail: Detail,
}

#[derive(Args)]
struct Looks {
    #[arg(long, value_name = "CM", value_parser = centimeters, default_value_t = Options::default().centimeters, help = "The width of the figure")]
    width: f32,
    /// The columns of a strip [default: as many as stay legible]
    #[arg(long, value_name = "N", value_parser = within(Options::COLUMNS))]
    columns: Option<usize>,
    /// In place of the scenario's title; "" is none
    #[arg(long, value_name = "TEXT")]
    title: Option<String>,
    /// Leave out the legend and the scope
    #[arg(long)]
    no_legend: bool,
    /// Label each robot with its number
    #[arg(long)]
    numbers: bool,
    /// Draw the span as a row
    #[arg(long)]
    unrolled: bool,
    #[arg(long, value_parser = keyword::<Theme>(), ignore_case = true, default_value = "light")]
    theme: Theme,
    /// Pixels to the inch [default: 300 for PNG, 160 for GIF]
    #[arg(long, value_name = "N", value_parser = within(figures::Export::DPI))]
    dpi: Option<usize>,
    /// The speed of a GIF
    #[arg(long, value_name = "N", value_parser = decimal_within(Options::STEPS_PER_SECOND), default_value_t = Options::default().steps_per_second)]
    steps_per_second: f32,
}

#[derive(Args)]
struct Starts {
    #[arg(long, value_parser = keyword::<Class>(), ignore_case = true, default_value = "all")]
    class: Class,
    /// The largest span
    #[arg(long, value_name = "M", default_value_t = 7)]
    max_span: usize,
    /// The tallest tower
    #[arg(long, value_name = "T", default_value_t = 2)]
    max_tower: usize,
}

fn within<T: FromStr + PartialOrd + Display + Clone>(
    range: RangeInclusive<T>,
) -> impl Fn(&str) -> Result<T, String> + Clone {
    move |text| {
        text.trim().parse().ok().filter(|value| range.contains(value)).ok_or(format!(
            "expected a number from {} to {}",
            range.start(),
            range.end()
        ))
    }
}

fn centimeters(text: &str) -> Result<f32, String> {
    decimal_within(Options::CENTIMETERS)(text.trim_end_matches("cm"))
}

fn decimal_within(range: RangeInclusive<f32>) -> impl Fn(&str) -> Result<f32, String> + Clone {
    move |text| within(range.clone())(&numbers::decimal(text).unwrap_or(f64::NAN).to_string())
}

fn range(text: &str) -> Result<Range<usize>, &'static str> {
    let end =
        |text: &str, open: usize| if text.trim().is_empty() { Some(open) } else { text.trim().parse().ok() };
    let range = text.split_once("..").and_then(|(first, last)| Some(end(first, 0)?..end(last, usize::MAX)?));
    range
        .filter(|range| range.start <= range.end)
        .ok_or("expected two times, the earlier first, such as 10..40")
}

impl Export {
    fn format(&self) -> Result<Format, Fault> {
        let named = self.output.extension().and_then(|extension| Format::from_keyword(extension.to_str()?));
        let format = self.format.or(named).ok_or_else(|| {
            let extensions = Format::keywords().collect::<Vec<_>>().join(", .");
            Fault::on_file(
                "export to",
                &self.output,
                format!("its name must end in .{extensions}, unless --format names one of these"),
            )
        })?;
        if format.is_binary() && files::is_standard_output(&self.output) && io::stdout().is_terminal() {
            return Err(Fault::new(format!(
                "a {} file would garble the terminal; redirect the output, or name a file",
                format.keyword()
            )));
        }
        Ok(format)
    }

    fn settings(&self, format: Format, is_of_a_sweep: bool) -> figures::Export {
        let (content, looks) = (&self.content, &self.looks);
        let usual = match format {
            _ if is_of_a_sweep => Figure::Map,
            Format::Dot => Figure::Diagram,
            _ => Figure::Ring,
        };
        let options = Options {
            figure: content.figure.unwrap_or(usual),
            at: content.at,
            events: content.events.clone().or(content.moments.map(|_| 0..usize::MAX)),
            bookmarks: content.bookmarks,
            moments: content.moments.unwrap_or(Options::default().moments),
            columns: looks.columns,
            centimeters: looks.width,
            title: looks.title.clone(),
            legend: !looks.no_legend,
            numbers: looks.numbers,
            unrolled: looks.unrolled,
            theme: looks.theme,
            detail: content.detail,
            steps_per_second: looks.steps_per_second,
        };
        figures::Export { format, options, dpi: looks.dpi }
    }

    fn map(&self, scenario: &Scenario, export: &figures::Export) -> Result<Option<Map>, Fault> {
        let Starts { class, max_span, max_tower } = self.starts;
        let sweep = || {
            Map::sweep(
                Plan::new(scenario, class, max_span, Heights::UpTo(max_tower)),
                &Budget::default(),
                &drop,
            )
        };
        (export.options.figure == Figure::Map && export.format.is_a_figure()).then(sweep).transpose()
    }

    fn material(&self, source: Option<&Source>, export: &figures::Export) -> Result<Material, Fault> {
        if let (None, None, Some(phi)) = (source, &self.start.ring, self.start.phi) {
            if export.needs_start() {
                return Err(Fault::new("this needs a start: give a scenario file, or --ring"));
            }
            let model = self.start.model.over(self.start.timing.unwrap_or_default());
            let (_, scenario) = self.start.common.family(self.starts.class, phi, model)?;
            return Material::without_start(&scenario, self.map(&scenario, export)?);
        }
        let (mut scenario, setup) = self.start.load_from(source)?;
        let mut recorder = self.scheduling.recorder(&mut scenario, &setup)?;
        if scenario.branch().is_none() {
            recorder.advance(match (export.format, export.options.figure) {
                (Format::Pml, _) => 0,
                (Format::Gif | Format::Csv, _) => usize::MAX,
                (_, Figure::Ring | Figure::Diagram) => self.content.at.max(LOOKAHEAD),
                (_, figure) => {
                    if figure.is_of_a_run() {
                        usize::MAX
                    } else {
                        0
                    }
                }
            });
        }
        let map = self.map(&scenario, export)?;
        Ok(Material::new(scenario, recorder.recording().clone(), map))
    }
}

pub fn export(args: &Export) -> Result<Reply, Fault> {
    let (format, file) = (args.format()?, args.start.read(&[Kind::Scenario, Kind::Sweep])?);
    let source = file.as_ref().map(|(name, text)| Source { name, text });
    let map = source
        .as_ref()
        .filter(|source| Kind::of(source.text) == Some(Kind::Sweep))
        .map(Table::map)
        .transpose()?;
    let export = args.settings(format, map.is_some());
    let material = match map {
        Some(map) => Material::without_start(&map.plan.scenario.clone(), Some(map))?,
        None => args.material(source.as_ref(), &export)?,
    };
    let Written { measure, warning } = export.write(&args.output, &material, &Progress::default())?;
    if let Some(warning) = warning {
        remark(&format!("warning: {warning}"));
    }
    let output = args.output.display().to_string();
    let line = format!(
        "Wrote {output}{}",
        measure.as_ref().map(|measure| format!(" ({measure})")).unwrap_or_default()
    );
    let origin = match &material.map {
        Some(map) => provenance::of_plan(&map.plan),
        None if material.has_start => provenance::of_run(&material.scenario),
        None => provenance::of_class(&material.scenario, args.starts.class),
    };
    let lines = Vec::from_iter((!files::is_standard_output(&args.output)).then_some(line));
    Ok(Reply::new(Status::Success, lines, json!({ "output": output, "size": measure, "provenance": origin })))
}
