//! Every color of the window and of the figures.

use egui::Color32;
use egui::ecolor::Hsva;
use engine::model::Color;

use crate::wording::Tone;

const fn rgb(hex: u32) -> Color32 {
    Color32::from_rgb((hex >> 16) as u8, (hex >> 8) as u8, hex as u8)
}

#[derive(Debug, PartialEq)]
pub struct Ink {
    pub is_dark: bool,
    pub is_gray: bool,
    pub canvas: Color32,
    pub panel: Color32,
    /// Buttons and cards.
    pub raised: Color32,
    pub hovered: Color32,
    /// Separators and grid lines.
    pub faint: Color32,
    /// The ring and its nodes.
    pub track: Color32,
    pub text: Color32,
    pub weak: Color32,
    pub accent: Color32,
    pub good: Color32,
    pub bad: Color32,
    pub warning: Color32,
    /// The mark of an outdated view. It is too pale for text.
    pub outdated: Color32,
    pub robot_outline: Color32,
}

pub const DARK: Ink = Ink {
    is_dark: true,
    is_gray: false,
    canvas: rgb(0x12151c),
    panel: rgb(0x1b1f29),
    raised: rgb(0x2a303e),
    hovered: rgb(0x394154),
    faint: rgb(0x323949),
    track: rgb(0x5b657d),
    text: rgb(0xe6e9f0),
    weak: rgb(0xa0a9bc),
    accent: rgb(0x4fd1c5),
    good: rgb(0x68d391),
    bad: rgb(0xff8585),
    warning: rgb(0xf6c051),
    outdated: rgb(0xf6c051),
    robot_outline: rgb(0x0a0c10),
};

pub const LIGHT: Ink = Ink {
    is_dark: false,
    is_gray: false,
    canvas: rgb(0xffffff),
    panel: rgb(0xf3f4f7),
    raised: rgb(0xe2e5ec),
    hovered: rgb(0xd0d5e0),
    faint: rgb(0xd8dce4),
    track: rgb(0x7f899e),
    text: rgb(0x1a1f2b),
    weak: rgb(0x555e72),
    accent: rgb(0x09746e),
    good: rgb(0x17743b),
    bad: rgb(0xbe2525),
    warning: rgb(0x975a00),
    outdated: rgb(0xd98b00),
    robot_outline: rgb(0x1a1f2b),
};

pub const GRAY: Ink = Ink {
    is_dark: false,
    is_gray: true,
    canvas: rgb(0xffffff),
    panel: rgb(0xf4f4f4),
    raised: rgb(0xe5e5e5),
    hovered: rgb(0xd4d4d4),
    faint: rgb(0xdcdcdc),
    track: rgb(0x9b9b9b),
    text: rgb(0x111111),
    weak: rgb(0x555555),
    accent: rgb(0x333333),
    good: rgb(0x666666),
    bad: rgb(0x000000),
    warning: rgb(0x444444),
    outdated: rgb(0x000000),
    robot_outline: rgb(0x111111),
};

impl Ink {
    pub fn tone(&self, tone: Tone) -> Color32 {
        match tone {
            Tone::Good => self.good,
            Tone::Bad | Tone::Obstacle => self.bad,
            Tone::Doubtful => self.warning,
            Tone::Neutral => self.weak,
        }
    }

    /// A pale tint of `color`, for shading behind things.
    pub fn wash(&self, color: Color32) -> Color32 {
        self.canvas.lerp_to_gamma(color, 0.17)
    }

    /// A light's color for thin lines, where White would vanish on a light ground.
    pub fn trace(&self, color: Color) -> Color32 {
        match color {
            Color::WHITE if self.is_gray => rgb(0xcccccc),
            Color::WHITE if !self.is_dark => self.weak,
            _ => self.light(color),
        }
    }

    /// The fill of a robot. Red and Blue are equally bright, so in gray each light has a shade of its own.
    pub fn light(&self, color: Color) -> Color32 {
        if !self.is_gray {
            return hue(color);
        }
        Color32::from_gray(match color.letter() {
            'W' => 0xff,
            'R' => 0x7c,
            'B' => 0x18,
            'P' => 0x4c,
            'G' => 0xa8,
            'Y' => 0xd8,
            other => 0x30 + other as u8 % 6 * 0x20,
        })
    }

    /// The color of a letter on a robot.
    pub fn on_light(&self, color: Color) -> Color32 {
        if self.light(color).intensity() > 0.55 { self.on_pale() } else { Color32::WHITE }
    }

    pub fn on_pale(&self) -> Color32 {
        if self.is_dark { LIGHT.text } else { self.text }
    }
}

fn hue(color: Color) -> Color32 {
    match color.letter() {
        'W' => rgb(0xf7f8fa),
        'R' => rgb(0xd93a3f),
        'B' => rgb(0x2f6fe4),
        'P' => rgb(0x9149d8),
        'G' => rgb(0x1f8a4c),
        'Y' => rgb(0xe8c515),
        'O' => rgb(0xf58a2e),
        'C' => rgb(0x2cc3dd),
        'K' => rgb(0x4a505e),
        other => Hsva::new((f32::from(other as u8) * 0.382).fract(), 0.7, 0.6, 1.0).into(),
    }
}
