//! Colors, and their numbers within one algorithm.

use std::fmt;

/// The paper's colors come first, so that towers read `(WRB)`. Robot numbers follow this order.
const LETTERS: &[u8; 26] = b"WRBPACDEFGHIJKLMNOQSTUVXYZ";

/// The color of a light, named by a letter.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
pub struct Color(u8);

impl Color {
    /// `W`, the start color of the paper's algorithms.
    pub const WHITE: Self = Self(0);

    /// The color of a letter from A to Z, in either case.
    pub fn from_letter(letter: char) -> Option<Self> {
        let upper = u8::try_from(letter.to_ascii_uppercase()).ok()?;
        LETTERS.iter().position(|&known| known == upper).map(|rank| Self(rank as u8))
    }

    /// The upper-case letter.
    pub fn letter(self) -> char {
        LETTERS[usize::from(self.0)].into()
    }
}

impl fmt::Display for Color {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.letter())
    }
}

impl fmt::Debug for Color {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// The colors on one node, which is all that a robot can see of it.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
pub struct ColorSet(u32);

impl ColorSet {
    /// Whether the set holds no color.
    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    /// The number of colors.
    pub fn len(self) -> usize {
        self.0.count_ones() as usize
    }

    /// Whether the set holds `color`.
    pub fn contains(self, color: Color) -> bool {
        self.0 >> color.0 & 1 == 1
    }

    /// The colors, in order.
    pub fn iter(self) -> impl Iterator<Item = Color> {
        (0..(u32::BITS - self.0.leading_zeros()) as u8).map(Color).filter(move |&c| self.contains(c))
    }
}

impl FromIterator<Color> for ColorSet {
    fn from_iter<I: IntoIterator<Item = Color>>(colors: I) -> Self {
        Self(colors.into_iter().fold(0, |bits, color| bits | 1 << color.0))
    }
}

/// A color as its index in a rule set's palette.
pub(crate) type Light = u8;
/// A set of [`Light`]s, one bit each.
pub(crate) type Lights = u8;

/// The colors of a rule set, in the order declared.
#[derive(Debug, Clone)]
pub(crate) struct Palette(pub Vec<Color>);

impl Palette {
    pub fn light(&self, color: Color) -> Option<Light> {
        self.0.iter().position(|&known| known == color).map(|index| index as Light)
    }

    pub fn color(&self, light: Light) -> Color {
        self.0[usize::from(light)]
    }

    pub fn lights(&self, colors: ColorSet) -> Option<Lights> {
        colors.iter().try_fold(0, |lights, color| Some(lights | 1 << self.light(color)?))
    }

    pub fn colors(&self, lights: Lights) -> ColorSet {
        self.all().filter(|light| lights >> light & 1 == 1).map(|light| self.color(light)).collect()
    }

    pub fn all(&self) -> std::ops::Range<Light> {
        0..self.0.len() as Light
    }
}
