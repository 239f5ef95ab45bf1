//! The engine, tested through its public API.

mod adversaries;
mod cases;
mod checks;
mod classes;
mod costs;
mod deprecated;
mod diagrams;
mod discovery;
mod every_range;
mod families;
mod given_starts;
mod impossibility;
mod lean;
mod lean_program;
mod lopsided;
mod naive;
mod outlines;
mod pasted;
mod properties;
mod rules;
mod runs;
mod shortest;
mod spin;
mod start_sets;
mod strategies;
mod support;
mod text;
#[path = "../../../tests/tools.rs"]
mod tools;
mod verdicts;
mod wider;
