//! The formats in which figures, events and models are written.

mod costs_csv;
mod dot;
mod events_csv;
mod gif;
mod latex;
mod render;
mod svg;
mod tikz;

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::ops::{Range, RangeInclusive};

use egui::ColorImage;
use engine::Progress;
use serde::{Deserialize, Serialize};

use super::print::{self, Animation, Page};
use super::{Figure, Material, Options, fonts};
use crate::fault::Fault;

use crate::scenario::Keyword;
use crate::wording::some_of;

/// A preview has no more lines or frames than this.
const PREVIEWED: usize = 150;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Format {
    Pdf,
    Svg,
    Tex,
    Png,
    Gif,
    Dot,
    Csv,
    Pml,
}

/// The keywords are the extensions.
impl Keyword for Format {
    const ALL: &[(Self, &str, &str)] = &[
        (Self::Pdf, "pdf", "PDF"),
        (Self::Svg, "svg", "SVG"),
        (Self::Tex, "tex", "LaTeX"),
        (Self::Png, "png", "PNG"),
        (Self::Gif, "gif", "Animated GIF"),
        (Self::Dot, "dot", "Graphviz"),
        (Self::Csv, "csv", "CSV"),
        (Self::Pml, "pml", "Promela, for Spin"),
    ];
}

impl Format {
    pub fn is_binary(self) -> bool {
        matches!(self, Self::Pdf | Self::Png | Self::Gif)
    }

    /// Otherwise the figure that is chosen means nothing to it.
    pub fn is_a_figure(self) -> bool {
        !matches!(self, Self::Csv | Self::Pml)
    }

    pub fn suits(self, figure: Figure) -> bool {
        match self {
            Self::Gif => figure.is_of_a_run(),
            Self::Dot => figure.is_diagram(),
            _ => true,
        }
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Export {
    pub format: Format,
    pub options: Options,
    /// Pixels to the inch. `None` is the usual number for the format.
    pub dpi: Option<usize>,
}

/// What an export would write, or the beginning of it.
#[derive(Serialize, Deserialize)]
pub struct Preview {
    pub content: Previewed,
    /// Where the file differs from the run or from this preview. Each is a clause, like an error.
    pub warnings: Vec<String>,
}

#[derive(Serialize, Deserialize)]
pub enum Previewed {
    /// Each with the seconds for which it stays.
    Pages(Vec<(Page, f32)>),
    Text(String),
}

impl Export {
    pub const DPI: RangeInclusive<usize> = 30..=1200;

    pub fn dpi(&self) -> usize {
        self.dpi.unwrap_or(if self.format == Format::Gif { 160 } else { 300 })
    }

    pub fn needs_start(&self) -> bool {
        !self.shows_the_figure() || self.options.figure.needs_start()
    }

    /// Otherwise it has the events or the model, whichever figure is chosen.
    pub fn shows_the_figure(&self) -> bool {
        self.format.is_a_figure() || (self.format, self.options.figure) == (Format::Csv, Figure::Costs)
    }

    fn check(&self, material: &Material) -> Result<(), Fault> {
        match self.format {
            _ if self.needs_start() && !material.has_start => {
                Err(Fault::new("this needs a start with robots"))
            }
            format if format.suits(self.options.figure) => Ok(()),
            Format::Dot => {
                Err(Fault::new("Graphviz takes a state diagram: the figure `diagram` or `border`"))
            }
            _ => Err(Fault::new(
                "a GIF shows a run: the figure `ring`, or with the ring `space-time`, `lanes` or `plots`",
            )),
        }
    }

    /// The text, where the export is no page and is short enough to hold.
    fn text(&self, material: &Material, progress: &Progress) -> Result<Option<String>, Fault> {
        self.check(material)?;
        Ok(Some(match (self.format, self.options.figure) {
            (Format::Pml, _) => engine::verify::promela(material.recording.setup())?,
            (Format::Dot, _) => dot::render(material, &self.options, progress),
            (Format::Csv, Figure::Costs) => costs_csv::render(material.cost_plot()?, self.options.against)?,
            (Format::Tex, Figure::Rules) => latex::rule_table(material, &self.options)?,
            _ => return Ok(None),
        }))
    }

    fn events(
        material: &Material,
        range: Range<usize>,
        out: &mut dyn Write,
        progress: &Progress,
    ) -> io::Result<()> {
        events_csv::write(&material.recording, range, out, progress).map_err(|error| {
            match error.into_kind() {
                csv::ErrorKind::Io(error) => error,
                other => io::Error::other(format!("{other:?}")),
            }
        })
    }

    pub fn preview(&self, material: &Material, progress: &Progress) -> Result<Preview, Fault> {
        if let Some(text) = self.text(material, progress)? {
            let content = Previewed::Text(text.split_inclusive('\n').take(PREVIEWED).collect());
            return Ok(Preview { content, warnings: Vec::from_iter(self.warning_on_text(&text)) });
        }
        let mut warnings = Vec::new();
        let mut pages = match self.format {
            Format::Csv => {
                let times = material.times(&self.options)?;
                let first = times.start..times.end.min(times.start + PREVIEWED);
                let mut text = Vec::new();
                Self::events(material, first, &mut text, progress).map_err(Fault::new)?;
                return Ok(Preview {
                    content: Previewed::Text(String::from_utf8_lossy(&text).into()),
                    warnings,
                });
            }
            Format::Gif => {
                let animation = Animation::new(material, &self.options)?;
                warnings.extend(warning_on_animation(&animation));
                let mut frames = animation.frames();
                let pages = Vec::from_iter(frames.by_ref().take(PREVIEWED));
                if frames.next().is_some() {
                    warnings.push(format!(
                        "the preview plays only the first {PREVIEWED} frames, and the file goes on to the end"
                    ));
                }
                pages
            }
            _ => {
                let page = print::page(material, &self.options, progress)?;
                warnings.extend(self.warning(&page));
                vec![(page, 0.0)]
            }
        };
        match (self.format, pages.first()) {
            (Format::Tex, Some((page, _))) => drop(tikz::render(page)?),
            (Format::Png | Format::Gif, Some((page, _))) => drop(render::pixel_size(page, self.dpi())?),
            _ => {}
        }
        // The window has fonts of its own, for emoji, that the file will lack.
        let missing = without_font(pages.iter().flat_map(|(page, _)| page.characters()));
        for (page, _) in &mut pages {
            page.drawing.replace_characters(&missing, "□");
        }
        Ok(Preview { content: Previewed::Pages(pages), warnings })
    }

    /// The figure, for the clipboard.
    pub fn image(&self, material: &Material, progress: &Progress) -> Result<ColorImage, Fault> {
        self.check(material)?;
        let pixels = render::pixels(&print::page(material, &self.options, progress)?, self.dpi())?;
        Ok(ColorImage::from_rgba_premultiplied(
            [pixels.width() as usize, pixels.height() as usize],
            pixels.data(),
        ))
    }

    pub fn render<'a>(&self, material: &'a Material, progress: &'a Progress) -> Result<Rendered<'a>, Fault> {
        let mut measure = None;
        let mut warning = None;
        let content = match (self.text(material, progress)?, self.format) {
            (Some(text), _) => {
                warning = self.warning_on_text(&text);
                Content::Bytes(text.into_bytes())
            }
            (None, Format::Csv) => {
                Content::Events { material, times: material.times(&self.options)?, progress }
            }
            (None, Format::Gif) => {
                let animation = Animation::new(material, &self.options)?;
                warning = warning_on_animation(&animation);
                Content::Bytes(gif::render(&animation, self.dpi(), progress)?)
            }
            (None, format) => {
                let page = print::page(material, &self.options, progress)?;
                measure = Some(page.measure());
                warning = self.warning(&page);
                Content::Bytes(match format {
                    Format::Pdf => render::pdf(&page)?,
                    Format::Png => render::png(&page, self.dpi())?,
                    Format::Tex => tikz::render(&page)?.into_bytes(),
                    _ => svg::render(&page).into_bytes(),
                })
            }
        };
        if progress.is_cancelled() {
            return Err(Fault::new("the export was cancelled"));
        }
        Ok(Rendered { measure, warning, content })
    }

    fn warning_on_text(&self, text: &str) -> Option<String> {
        if self.format == Format::Tex { lacking(self.format, latex::missing_characters(text)) } else { None }
    }

    fn warning(&self, page: &Page) -> Option<String> {
        let missing = match self.format {
            Format::Tex => latex::missing_characters(&latex::escape(&page.characters().collect::<String>())),
            _ => without_font(page.characters()),
        };
        lacking(self.format, missing)
    }
}

/// An export that is ready to be written.
pub struct Rendered<'a> {
    /// The size of the page, if it is one.
    pub measure: Option<String>,
    /// On what the file cannot show.
    pub warning: Option<String>,
    content: Content<'a>,
}

enum Content<'a> {
    Bytes(Vec<u8>),
    /// A table of events can be too long to hold, so it is made while it is written.
    Events {
        material: &'a Material,
        times: Range<usize>,
        progress: &'a Progress,
    },
}

impl Rendered<'_> {
    pub fn write_to(&self, out: &mut dyn Write) -> io::Result<()> {
        match &self.content {
            Content::Bytes(bytes) => out.write_all(bytes),
            Content::Events { material, times, progress } => {
                Export::events(material, times.clone(), out, progress)
            }
        }
    }
}

fn warning_on_animation(animation: &Animation) -> Option<String> {
    let warnings = [animation.omission(), lacking(Format::Gif, without_font(animation.characters()))];
    warnings.into_iter().flatten().reduce(|first, second| format!("{first}; and {second}"))
}

fn without_font(characters: impl Iterator<Item = char>) -> Vec<char> {
    let foreign: BTreeSet<char> = characters.filter(|&character| fonts::is_foreign(character)).collect();
    foreign.into_iter().filter(|&character| fonts::face_with(character).is_none()).collect()
}

fn lacking(format: Format, missing: Vec<char>) -> Option<String> {
    let missing: BTreeSet<char> = missing.into_iter().collect();
    let named =
        some_of(missing.iter().map(|&character| format!("{character} (U+{:04X})", u32::from(character))));
    match format {
        _ if missing.is_empty() => None,
        Format::Tex => Some(format!(
            "pdflatex cannot set {named}, so the file gives their numbers; a PDF export can use the system's fonts"
        )),
        _ => Some(format!("no font on this system has {named}, so the figure cannot show them")),
    }
}
