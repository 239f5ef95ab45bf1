//! Pictures of rings, runs and rules. Each is one [`Drawing`](drawing::Drawing), whether it goes to the
//! screen or, laid out by [`print`], to a file in one of the [`formats`].

pub(crate) mod caption;
pub(crate) mod costs;
pub(crate) mod diagram;
pub(crate) mod drawing;
pub mod fonts;
mod formats;
pub(crate) mod glide;
pub(crate) mod guard;
pub(crate) mod guard_node;
pub(crate) mod ink;
pub(crate) mod lanes;
pub(crate) mod map;
pub(crate) mod marks;
pub(crate) mod notation;
pub(crate) mod outline;
pub(crate) mod pairing;
pub(crate) mod plots;
pub(crate) mod print;
pub(crate) mod ring;
pub(crate) mod ring_layout;
pub(crate) mod robot;
pub(crate) mod sighting;
pub(crate) mod space_time;
pub(crate) mod step;
pub(crate) mod time;
pub(crate) mod token;
pub(crate) mod visits;

pub use formats::{Export, Format, Preview, Previewed};
pub use print::{Figure, Material, Options, Theme};
