//! The fonts of the window and of the figures, and the room that text takes in them.

use std::sync::{Arc, LazyLock};

use resvg::usvg::fontdb::{Database, FaceInfo, Source, Style};
use skrifa::charmap::Charmap;
use skrifa::instance::{LocationRef, Size};
use skrifa::metrics::GlyphMetrics;
use skrifa::{FontRef, MetadataProvider};

use super::notation::{self, Level, SCRIPT_SIZE};

pub static INTER: &[u8] = include_bytes!("../fonts/Inter-Regular.otf");
pub static INTER_SEMIBOLD: &[u8] = include_bytes!("../fonts/Inter-SemiBold.otf");
/// It has the mathematics that Inter lacks.
pub static DEJAVU: &[u8] = include_bytes!("../fonts/DejaVuSans.ttf");

/// What it takes to measure text in one font.
struct Metrics {
    glyphs: Charmap<'static>,
    advances: GlyphMetrics<'static>,
    units_per_em: f32,
}

impl Metrics {
    fn of(font: FontRef<'static>) -> Self {
        let size = Size::unscaled();
        let location = LocationRef::default();
        Self {
            glyphs: font.charmap(),
            advances: font.glyph_metrics(size, location),
            units_per_em: f32::from(font.metrics(size, location).units_per_em),
        }
    }

    fn advance(&self, character: char) -> Option<f32> {
        let glyph = self.glyphs.map(character)?;
        Some(self.advances.advance_width(glyph)? / self.units_per_em)
    }
}

/// In ems, if one of the fonts has the character.
pub fn advance(character: char) -> Option<f32> {
    static FONTS: LazyLock<Vec<Metrics>> =
        LazyLock::new(|| [INTER, DEJAVU].into_iter().flat_map(FontRef::new).map(Metrics::of).collect());
    FONTS.iter().find_map(|font| font.advance(character))
}

/// The fonts that are built in.
pub static OWN: LazyLock<Arc<Database>> = LazyLock::new(|| {
    let mut database = Database::new();
    for font in [INTER, DEJAVU] {
        database.load_font_source(Source::Binary(Arc::new(font)));
    }
    Arc::new(database)
});

/// Ours, and then the system's. Those are slow to list and differ between machines, so they serve only for
/// what ours lack.
pub static ALL: LazyLock<Arc<Database>> = LazyLock::new(|| {
    let mut database = Database::clone(&OWN);
    database.load_system_fonts();
    Arc::new(database)
});

/// Whether a character needs a glyph that our own fonts lack.
pub fn is_foreign(character: char) -> bool {
    !character.is_ascii()
        && !character.is_whitespace()
        && !character.is_control()
        && advance(character).is_none()
}

/// The font with `character` that looks most like ours: upright, of normal weight and without serifs.
pub fn face_with(character: char) -> Option<&'static FaceInfo> {
    let mut faces: Vec<&FaceInfo> = ALL.faces().collect();
    faces.sort_by_cached_key(|face| {
        let is_sans = ["Sans", "Gothic"].iter().any(|word| face.post_script_name.contains(word));
        (
            face.style != Style::Normal,
            face.weight.0.abs_diff(400),
            !is_sans,
            face.monospaced,
            face.index,
            face.post_script_name.clone(),
        )
    });
    let has_it = |data: &[u8], index| {
        FontRef::from_index(data, index).is_ok_and(|font| font.charmap().map(character).is_some())
    };
    faces.into_iter().find(|face| ALL.with_face_data(face.id, has_it) == Some(true))
}

pub fn width(text: &str, size: f32) -> f32 {
    size * text.chars().map(|character| advance(character).unwrap_or(1.0)).sum::<f32>()
}

pub fn notation_width(text: &str, size: f32) -> f32 {
    let scaled = |level| if level == Level::Base { size } else { size * SCRIPT_SIZE };
    notation::pieces(text).iter().map(|(level, piece)| width(piece, scaled(*level))).sum()
}

/// Breaks `text` into lines that fit `room`. A word that is longer is broken too.
pub fn wrap(text: &str, size: f32, room: f32) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        match lines.last_mut().filter(|line| width(line, size) + width(" ", size) + width(word, size) <= room)
        {
            Some(line) => line.push(' '),
            None => lines.push(String::new()),
        }
        for character in word.chars() {
            let letter = character.to_string();
            match lines
                .last_mut()
                .filter(|line| line.is_empty() || width(line, size) + width(&letter, size) <= room + 0.01)
            {
                Some(line) => line.push(character),
                None => lines.push(letter),
            }
        }
    }
    lines
}
