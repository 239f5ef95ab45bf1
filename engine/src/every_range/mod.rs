//! Proofs for every range φ at once, and a theorem for Lean 4 that checks them.
//!
//! They apply to *near-sighted* rules: only borders act, they move only inward, and at every φ ≥ 2 the decision is
//! one and the same function of the robot's color, the colors on its own node and on the next, and whether anybody is
//! in sight beyond that.
//!
//! ```
//! use ringlight_engine::classes::Class;
//! use ringlight_engine::every_range::{self, Claim};
//! use ringlight_engine::rules::Builtin;
//! use ringlight_engine::verify::{Answer, Budget};
//!
//! let theorem_9 = Claim::new(Class::MOdd, Some(Builtin::OddSpan.rules()));
//! assert_eq!(every_range::prove(&theorem_9, &Budget::default()).answer, Answer::Gathers);
//! assert!(every_range::lean(&theorem_9, &Budget::default())?.ends_with("#print axioms gathers\n"));
//! # Ok::<(), every_range::LeanError>(())
//! ```

mod claim;
mod end;
mod guard;
mod lean;
mod near_sighted;
mod outline;
mod prove;
mod sight;
mod states;

pub use claim::Claim;
pub use lean::{LeanError, lean, lean_statement};
pub(crate) use lean::{MODEL, algorithm_1_statement};
pub(crate) use near_sighted::is_near_sighted;
pub use near_sighted::{Cause, Obstacle};
pub use outline::{Beyond, Border, Finish, Ground, Hop, Outline, OutlineError, Parity, Place, Way, outline};
pub use prove::{Report, prove};
