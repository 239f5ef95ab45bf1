//! The inside of the `ringlight` program. It is a library only so that its tests and benchmarks
//! can reach it, and is no stable interface: programs use `ringlight-engine`.

#![doc(hidden)]

pub mod allowance;
mod causes;
#[cfg(not(target_family = "wasm"))]
pub mod cli;
pub mod costs;
pub mod fault;
pub mod figures;
pub mod files;
mod grading;
mod numbers;
pub mod scenario;
pub mod sweeps;
mod terminal;
pub mod window;
mod wording;

const NAME_AND_VERSION: &str = concat!("Ringlight ", env!("CARGO_PKG_VERSION"));
