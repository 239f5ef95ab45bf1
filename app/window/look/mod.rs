//! Fonts, spacing, icons and the small widgets that the panels share.

pub mod icons;
mod notation;
mod paint;
mod theme;
pub mod widgets;

pub use icons::Icon;
pub use notation::typeset;
pub use paint::paint;
pub use theme::{GAP, ink, install, magnify, scale, strong_font, strong_style};
