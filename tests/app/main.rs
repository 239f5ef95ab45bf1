//! Tests of the program as its users meet it. They share one binary, because linking is slow.

mod adversaries;
mod adversary;
mod algorithms;
mod answers;
mod architecture;
mod claims;
mod classroom;
mod commands;
mod costs;
mod discovery;
mod driver;
mod editing;
mod every_range;
mod exercises;
mod explanations;
mod exports;
mod filing;
mod formats;
mod gallery;
mod gestures;
mod given_starts;
mod grading;
mod keywords;
mod links;
mod modes;
mod monkey;
mod named_files;
mod pictures;
mod pipes;
mod program;
mod quick_input;
mod renderer;
mod ring;
mod rule_editor;
mod searches;
#[cfg(unix)]
mod signals;
mod start_sets;
mod statements;
mod surprises;
#[path = "../tools.rs"]
mod tools;
mod typed;
mod wider;
mod window;
