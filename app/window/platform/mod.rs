//! All that the window needs of the system: background work, the clock, files and file dialogs.
//!
//! No other part of the window reaches these directly, and a test checks that. `desktop/` and `web/` offer the
//! same items, and the build takes one of them.

#[cfg(not(target_family = "wasm"))]
mod desktop;
pub mod disk;
mod interface;
#[cfg(target_family = "wasm")]
mod web;

#[cfg(not(target_family = "wasm"))]
pub use desktop::*;
pub use interface::{Answer, Message, Mode, Request, Task};

#[cfg(target_family = "wasm")]
pub use web::*;
pub use web_time::Instant;
