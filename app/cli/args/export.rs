//! The options of `export`.

use std::fmt::Display;
use std::ops::{Range, RangeInclusive};
use std::path::PathBuf;
use std::str::FromStr;

use clap::Args;
use engine::diagram::Detail;
use engine::run::Cost;

use super::{Scheduling, SetOptions, SizeOptions, Start, keyword};
use crate::costs::Axis;
use crate::figures::{self, Figure, Format, Options, Theme};
use crate::numbers;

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
    pub format: Option<Format>,
    #[command(flatten)]
    pub scheduling: Scheduling,
    #[command(flatten, next_help_heading = "What is shown")]
    pub content: Content,
    #[command(flatten, next_help_heading = "How it looks")]
    pub looks: Looks,
    #[command(flatten, next_help_heading = "The starts of a map, or of a plot of costs")]
    pub starts: Starts,
}

#[derive(Args)]
pub struct Content {
    /// border, map, costs and rules need no ring [default: ring; diagram for .dot; map for a sweep]
    #[arg(long, value_parser = keyword::<Figure>(), ignore_case = true)]
    pub figure: Option<Figure>,
    /// Show the ring after this many events [default: 0, or the event of a link]
    #[arg(long, value_name = "N")]
    pub at: Option<usize>,
    /// Show this part of the run; either end may be left out
    #[arg(long, value_name = "A..B", value_parser = range)]
    pub events: Option<Range<usize>>,
    /// Show the bookmarks, or the time from the first to the last; a strip does so where there are any
    #[arg(long, conflicts_with_all = ["events", "moments"])]
    pub bookmarks: bool,
    /// A strip of this many evenly spaced moments [default: 6]
    #[arg(long, value_name = "N", value_parser = within(Options::MOMENTS))]
    pub moments: Option<usize>,
    /// What a state diagram tells apart
    #[arg(long, value_parser = keyword::<Detail>(), ignore_case = true, default_value = "colors")]
    pub detail: Detail,
    /// What the figure `costs` plots
    #[arg(long, value_parser = keyword::<Cost>(), ignore_case = true, default_value = "moves")]
    pub cost: Cost,
    /// Against the span M, the robots R or the nodes N
    #[arg(long, value_parser = keyword::<Axis>(), ignore_case = true, default_value = "m")]
    pub against: Axis,
}

#[derive(Args)]
pub struct Looks {
    #[arg(long, value_name = "CM", value_parser = centimeters, default_value_t = Options::default().centimeters, help = "The width of the figure")]
    pub width: f32,
    /// The columns of a strip [default: as many as stay legible]
    #[arg(long, value_name = "N", value_parser = within(Options::COLUMNS))]
    pub columns: Option<usize>,
    /// In place of the scenario's title; "" is none
    #[arg(long, value_name = "TEXT")]
    pub title: Option<String>,
    /// Leave out the legend and the scope
    #[arg(long)]
    pub no_legend: bool,
    /// Leave out mirror axes and the lines between twins
    #[arg(long)]
    pub no_symmetry: bool,
    /// Label each robot with its number
    #[arg(long)]
    pub numbers: bool,
    /// Draw the span as a row
    #[arg(long)]
    pub unrolled: bool,
    #[arg(long, value_parser = keyword::<Theme>(), ignore_case = true, default_value = "light")]
    pub theme: Theme,
    /// Pixels to the inch [default: 300 for PNG, 160 for GIF]
    #[arg(long, value_name = "N", value_parser = within(figures::Export::DPI))]
    pub dpi: Option<usize>,
    /// The speed of a GIF
    #[arg(long, value_name = "N", value_parser = decimal_within(Options::STEPS_PER_SECOND), default_value_t = Options::default().steps_per_second)]
    pub steps_per_second: f32,
}

#[derive(Args)]
pub struct Starts {
    #[command(flatten)]
    pub set: SetOptions,
    #[command(flatten)]
    pub sizes: SizeOptions,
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
