//! The engine, tested through its public API.

mod checks;
mod classes;
mod diagrams;
mod naive;
mod rules;
mod runs;
mod spin;
mod support;
mod text;
mod verdicts;
