//! The inside of the `ringlight` program. It is a library only so that its tests and benchmarks
//! can reach it, and is no stable interface: programs use `ringlight-engine`.

#![doc(hidden)]

pub mod cli;
pub mod fault;
pub mod figures;
pub mod files;
pub mod scenario;
pub mod window;
mod wording;
