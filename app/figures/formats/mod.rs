//! The formats in which figures, events and models are written.

mod dot;
mod events_csv;
mod gif;
mod latex;
mod render;
mod svg;
mod tikz;

use std::io::{self, Write};
use std::ops::{Range, RangeInclusive};
use std::path::Path;

use egui::ColorImage;
use engine::Progress;

use super::print::{self, Animation, Page};
use super::{Figure, Material, Options};
use crate::fault::Fault;
use crate::files;
use crate::scenario::Keyword;

/// A preview has no more lines or frames than this.
const PREVIEWED: usize = 150;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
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
        (Self::Csv, "csv", "Events as CSV"),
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

#[derive(Debug, Clone, PartialEq)]
pub struct Export {
    pub format: Format,
    pub options: Options,
    /// Pixels to the inch. `None` is the usual number for the format.
    pub dpi: Option<usize>,
}

/// What an export would write, or the beginning of it.
pub enum Preview {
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
        !self.format.is_a_figure() || self.options.figure.needs_start()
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
            return Ok(Preview::Text(text.split_inclusive('\n').take(PREVIEWED).collect()));
        }
        let pages = match self.format {
            Format::Csv => {
                let (times, mut text) = (material.times(&self.options)?, Vec::new());
                Self::events(
                    material,
                    times.start..times.end.min(times.start + PREVIEWED),
                    &mut text,
                    progress,
                )
                .map_err(Fault::new)?;
                return Ok(Preview::Text(String::from_utf8_lossy(&text).into()));
            }
            Format::Gif => Animation::new(material, &self.options)?.frames().take(PREVIEWED).collect(),
            _ => vec![(print::page(material, &self.options, progress)?, 0.0)],
        };
        match (self.format, pages.first()) {
            (Format::Tex, Some((page, _))) => drop(tikz::render(page)?),
            (Format::Png | Format::Gif, Some((page, _))) => drop(render::pixel_size(page, self.dpi())?),
            _ => {}
        }
        Ok(Preview::Pages(pages))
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

    /// Returns the measure of the page, if there is one.
    pub fn write(
        &self,
        path: &Path,
        material: &Material,
        progress: &Progress,
    ) -> Result<Option<String>, Fault> {
        let (bytes, measure) = match (self.text(material, progress)?, self.format) {
            (Some(text), _) => (text.into_bytes(), None),
            (None, Format::Csv) => {
                let times = material.times(&self.options)?;
                return files::write_atomically(path, |out| Self::events(material, times, out, progress))
                    .map(|()| None);
            }
            (None, Format::Gif) => {
                (gif::render(&Animation::new(material, &self.options)?, self.dpi(), progress)?, None)
            }
            (None, format) => {
                let page = print::page(material, &self.options, progress)?;
                let bytes = match format {
                    Format::Pdf => render::pdf(&page)?,
                    Format::Png => render::png(&page, self.dpi())?,
                    Format::Tex => tikz::render(&page)?.into_bytes(),
                    _ => svg::render(&page).into_bytes(),
                };
                (bytes, Some(page.measure()))
            }
        };
        if progress.is_cancelled() {
            return Err(Fault::on_file("write", path, "it was cancelled"));
        }
        files::write_atomically(path, |out| out.write_all(&bytes)).map(|()| measure)
    }
}
