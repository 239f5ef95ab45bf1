//! Simulates and verifies short-sighted robots with lights that must gather on a ring.
//!
//! The model is that of Kamei, Lamani, Ooshita, Tixeuil and Wada, *Gathering on Rings for Myopic
//! Asynchronous Robots with Lights*. This library knows no window and no file system.
//!
//! ```
//! use ringlight_engine::checks::{Checks, Verdict};
//! use ringlight_engine::model::{Model, Ring, Timing};
//! use ringlight_engine::Setup;
//! use ringlight_engine::rules::{Algorithm, Builtin};
//! use ringlight_engine::run::{Outcome, Recorder, Scheduler};
//! use ringlight_engine::verify::{self, Answer, Budget, Towers};
//!
//! let ring: Ring = "W3.W.W...".parse()?;
//! assert_eq!(Checks::in_model(&ring, 2, Model::default()).verdict(), Verdict::Guaranteed);
//!
//! let algorithm = Algorithm::new(Builtin::OddSpan.rules(), 2)?;
//! let setup = Setup::new(ring, algorithm, Timing::Async)?;
//! let recording = Recorder::new(&setup).scheduled_by(Scheduler::Random, 7).finish();
//! assert_eq!(recording.outcome(), Some(Outcome::Gathered));
//!
//! let report = verify::verify(&setup, Towers::Any, &Budget::default());
//! assert!(matches!(report.answer, Answer::Gathers));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The folder `examples/` has whole programs that verify, prove and discover.
//!
//! The feature `transfer` lets values pass between two processes of one build, by serde. Reading them checks
//! nothing, and neither their format nor the items of that feature stay the same in later releases.
//!
//! Robots and nodes are numbered from 0. A method that takes such a number panics if it is out of range.

#![warn(missing_docs)]

mod arithmetic;
pub mod checks;
pub mod classes;
pub mod diagram;
pub mod discover;
pub mod every_range;
pub mod impossibility;
pub mod limits;
pub mod model;
mod progress;
mod random;
pub mod rules;
pub mod run;
mod setup;
mod start_set;
mod text;
#[cfg(feature = "transfer")]
mod transfer;
mod typography;
pub mod verify;

pub use progress::Progress;
pub use setup::{Setup, SetupError};
pub use text::TextError;
