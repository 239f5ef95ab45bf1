//! Tries to prove rules of one's own for every start with an odd span, under each timing.
//!
//! `cargo run -p ringlight-engine --example prove`

use std::error::Error;

use ringlight_engine::classes::{Class, Family, prove};
use ringlight_engine::model::Timing;
use ringlight_engine::verify::{Answer, Budget};

/// Borders simply walk inward. That is enough only if they keep step.
const RULES: &str = "colors: W
    In: ∅^φ [W] ¬(∅^φ) :: →";

fn main() -> Result<(), Box<dyn Error>> {
    for timing in [Timing::Fsync, Timing::Ssync, Timing::Async] {
        let family = Family::new(Class::MOdd, Some(RULES.parse()?), 2)?.in_model(timing.into());
        match prove(&family, &Budget::default()).answer {
            Answer::Gathers => println!("{timing:?}: proved for every ring at φ = 2"),
            Answer::Fails(example) => println!("{timing:?}: fails on {}", example.ring),
            Answer::Undecided(why) => println!("{timing:?}: undecided, because {why}"),
        }
    }
    Ok(())
}
