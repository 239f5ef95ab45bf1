//! PDF and pixels, both made from the SVG of a page, with the program's own fonts where they suffice.

use egui::Color32;
use engine::limits::LimitError;
use krilla::geom::Size;
use krilla::metadata::Metadata;
use krilla::num::NormalizedF32;
use krilla::page::PageSettings;
use krilla_svg::{SurfaceExt, SvgSettings};
use resvg::tiny_skia::{Color, Pixmap, Transform};

use resvg::usvg::{FontResolver, Options, Tree};

use super::svg;
use crate::fault::Fault;

use crate::figures::fonts;
use crate::figures::print::Page;

const MOST_PIXELS: usize = 100_000_000;
const LONGEST_SIDE: usize = u16::MAX as usize;

fn tree(page: &Page) -> Result<Tree, Fault> {
    let fontdb =
        if page.characters().any(fonts::is_foreign) { fonts::ALL.clone() } else { fonts::OWN.clone() };
    let font_resolver = FontResolver {
        // The window picks the same font.
        select_fallback: Box::new(|character, tried, _| {
            let own = fonts::OWN.faces().map(|face| face.id).find(|id| !tried.contains(id));
            if fonts::is_foreign(character) {
                fonts::face_with(character).map(|face| face.id).filter(|id| !tried.contains(id))
            } else {
                own
            }
        }),
        ..FontResolver::default()
    };
    Tree::from_str(&svg::render(page), &Options { fontdb, font_resolver, ..Options::default() })
        .map_err(|error| Fault::new(format!("cannot draw the figure: {error}")))
}

pub fn pdf(page: &Page) -> Result<Vec<u8>, Fault> {
    let size =
        Size::from_wh(page.size.x * 0.75, page.size.y * 0.75).ok_or(Fault::new("the figure is empty"))?;
    // pdflatex warns of every included file that is newer than its own output.
    let configuration = krilla::configure::ConfigurationBuilder::new()
        .with_version(krilla::configure::PdfVersion::Pdf15)
        .finish()
        .unwrap_or_default();
    let mut document =
        krilla::Document::new_with(krilla::SerializeSettings { configuration, ..Default::default() });
    document.set_metadata(Metadata::new().title(page.title.clone()).creator(crate::NAME_AND_VERSION.into()));
    let mut sheet = document.start_page_with(PageSettings::new(size));
    let mut surface = sheet.surface();
    // Where other text is to be copied than the picture shows, the picture's own becomes outlines.
    let settings = SvgSettings { embed_text: page.copied_text.is_none(), ..Default::default() };
    surface.draw_svg(&tree(page)?, size, settings);
    if let Some(text) = &page.copied_text {
        let mut layer = page.clone();
        layer.drawing = text.clone();
        layer.ground = Color32::TRANSPARENT;
        surface.push_opacity(NormalizedF32::ZERO);
        surface.draw_svg(&tree(&layer)?, size, Default::default());
        surface.pop();
    }
    surface.finish();
    sheet.finish();
    document.finish().map_err(|error| Fault::new(format!("cannot make a PDF: {error}")))
}

pub fn pixel_size(page: &Page, dpi: usize) -> Result<[u32; 2], Fault> {
    let [width, height] = [page.size.x, page.size.y].map(|side| (side * dpi as f32 / 96.0).round() as u32);
    let fits = LimitError::check("pixels in a column", height.into(), 1..=LONGEST_SIDE)
        .and(LimitError::check("pixels", u128::from(width) * u128::from(height), 1..=MOST_PIXELS));
    fits.map(|()| [width, height])
        .map_err(|limit| Fault::new(format!("{limit}; lower the dpi, show less, or write a PDF")))
}

pub fn pixels(page: &Page, dpi: usize) -> Result<Pixmap, Fault> {
    let ([width, height], tree) = (pixel_size(page, dpi)?, tree(page)?);
    let mut pixels = Pixmap::new(width, height).ok_or(Fault::new("the figure is empty"))?;
    pixels.fill(Color::from_rgba8(page.ground.r(), page.ground.g(), page.ground.b(), u8::MAX));
    let scale = width as f32 / tree.size().width();
    resvg::render(&tree, Transform::from_scale(scale, scale), &mut pixels.as_mut());
    Ok(pixels)
}

/// It carries its size in print, and its title as text.
pub fn png(page: &Page, dpi: usize) -> Result<Vec<u8>, Fault> {
    let pixels = pixels(page, dpi)?;
    let mut bytes = Vec::new();
    let per_meter = (dpi as f32 / 0.0254).round() as u32;
    let mut encoder = png::Encoder::new(&mut bytes, pixels.width(), pixels.height());
    encoder.set_color(png::ColorType::Rgba);
    encoder.set_pixel_dims(Some(png::PixelDimensions {
        xppu: per_meter,
        yppu: per_meter,
        unit: png::Unit::Meter,
    }));
    let encode = || {
        encoder.add_itxt_chunk("Title".into(), page.title.clone())?;
        encoder.write_header()?.write_image_data(pixels.data())
    };
    encode().map_err(Fault::new)?;
    Ok(bytes)
}
