use std::io::Cursor;

use egui::{ColorImage, IconData, Id, Image, TextureHandle, TextureOptions, Vec2};

const SIZE: f32 = 18.0;

#[derive(Clone, Copy)]
pub struct Icon {
    name: &'static str,
    png: &'static [u8],
}

macro_rules! icons {
    ($($constant:ident: $name:literal),+) => {
        $(pub const $constant: Self = Self { name: $name, png: include_bytes!(concat!("../../../icons/toolbar/", $name, ".png")) };)+
    };
}

impl Icon {
    icons! {
        PLAY: "play", PAUSE: "pause", STEP_BACK: "step-back", STEP_FORWARD: "step-forward", TO_START: "to-start",
        TO_END: "to-end", LOOP: "loop", BOOKMARK: "bookmark", UNDO: "undo", REDO: "redo", ROTATE: "rotate",
        ROTATE_BACK: "rotate-back", MIRROR: "mirror", RANDOM: "random", CLEAR: "clear", FIT_TIMELINE: "fit-timeline",
        FIT_RING: "fit-ring", FIT_SPAN: "fit-span", OPEN: "open", SAVE: "save"
    }

    /// The icon in white, for tinting.
    pub fn image(self, ctx: &egui::Context) -> Image<'static> {
        let id = Id::unique(("icon", self.name));
        let texture = ctx.data(|data| data.get_temp::<TextureHandle>(id)).unwrap_or_else(|| {
            let IconData { rgba, width, height } = decode(self.png);
            let pixels = ColorImage::from_rgba_unmultiplied([width as usize, height as usize], &rgba);
            let texture = ctx.load_texture(self.name, pixels, TextureOptions::LINEAR);
            ctx.data_mut(|data| data.insert_temp(id, texture.clone()));
            texture
        });
        Image::new((texture.id(), Vec2::splat(SIZE)))
    }
}

/// `icons/render.sh` writes every icon with 8 bits for each of red, green, blue and alpha.
pub fn decode(png: &[u8]) -> IconData {
    let mut reader =
        png::Decoder::new(Cursor::new(png)).read_info().expect("the built-in icons are PNG files");
    let (width, height) = reader.info().size();
    let mut rgba = vec![0; 4 * (width * height) as usize];
    reader.next_frame(&mut rgba).expect("the built-in icons are whole");
    IconData { rgba, width, height }
}
