//! Proves a built-in algorithm for every φ, and prints the proof as a file for Lean 4.
//!
//! `cargo run -p ringlight-engine --example every_range odd-span > Theorem9.lean && lean Theorem9.lean`

use ringlight_engine::classes::Class;
use ringlight_engine::every_range::{self, Claim};
use ringlight_engine::rules::Builtin;
use ringlight_engine::verify::Budget;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let (algorithm, class) = match std::env::args().nth(1).as_deref() {
        Some("odd-span") | None => (Builtin::OddSpan, Class::MOdd),
        Some("odd-occupied") => (Builtin::OddOccupied, Class::OOdd),
        Some("three-colors") => (Builtin::ThreeColors, Class::OOdd),
        Some(_) => return Err("name one of odd-span, odd-occupied and three-colors".into()),
    };
    let claim = Claim::new(class, Some(algorithm.rules()));
    let report = every_range::prove(&claim, &Budget::default());
    eprintln!("{}, by {} states", report.answer.name(), report.states);
    print!("{}", every_range::lean(&claim, &Budget::default())?);
    Ok(())
}
