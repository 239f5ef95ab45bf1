//! Rings, colors, views and decisions: the words that the rest of the engine speaks.

mod assumptions;
mod color;
mod ring;
mod ring_text;
mod sightlines;
mod timing;
pub(crate) mod verdict;
mod view;

pub(crate) use assumptions::Crashes;
pub use assumptions::{Goal, Model, Reduction};
pub use color::{Color, ColorSet};
pub(crate) use color::{Light, Lights, Palette};
pub use ring::{Direction, Ring, Tower};
pub(crate) use sightlines::Sightlines;
pub use timing::Timing;
pub(crate) use view::{Action, Census, Counts, Sight};
pub use view::{CountedView, Decision, Motion, View};
