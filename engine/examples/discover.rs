//! Finds the fewest colors with which borders gather every odd span at φ = 1, under ASYNC.
//!
//! `cargo run -p ringlight-engine --example discover`

use std::error::Error;
use std::time::{Duration, Instant};

use ringlight_engine::classes::Class;
use ringlight_engine::discover::{Discovery, Question, Scope, discover};
use ringlight_engine::verify::Budget;

fn main() -> Result<(), Box<dyn Error>> {
    let mut budget = Budget::default();
    budget.deadline = Some(Instant::now() + Duration::from_secs(60));
    for colors in 1..=4 {
        let question = Question::new(Scope::new(1, colors, Class::MOdd)?);
        match discover(&question, &budget, &|_progress| {})?.discovery {
            Discovery::None(certificate) => {
                println!("{colors} colors: none, by a certificate of {} clauses", certificate.clauses());
            }
            Discovery::Undecided(why, _) => println!("{colors} colors: undecided, because {why}"),
            Discovery::Found(rules) => {
                println!("{colors} colors: found\n\n{}", rules.text());
                break;
            }
        }
    }
    Ok(())
}
