//! Verifies one start, and prints how it fails if it does.
//!
//! `cargo run -p ringlight-engine --example verify -- W.WW... 2`

use std::error::Error;

use ringlight_engine::Setup;
use ringlight_engine::model::{Ring, Timing};
use ringlight_engine::rules::{Algorithm, Builtin};
use ringlight_engine::run::Recorder;
use ringlight_engine::verify::{Answer, Budget, Towers, verify};

fn main() -> Result<(), Box<dyn Error>> {
    let mut arguments = std::env::args().skip(1);
    let ring: Ring = arguments.next().as_deref().unwrap_or("WW...").parse()?;
    let phi: usize = arguments.next().as_deref().unwrap_or("2").parse()?;

    let algorithm = Algorithm::new(Builtin::OddSpan.rules(), phi)?;
    let setup = Setup::new(ring, algorithm, Timing::Async)?;
    let report = verify(&setup, Towers::Given, &Budget::default());

    println!("Algorithm 1 on {} at φ = {phi}, ASYNC: {}", setup.ring(), report.answer.name());
    if let Answer::Fails(example) = report.answer {
        let recorder = Recorder::replay(&setup, &example.schedule)?;
        let run = recorder.recording();
        for time in 0..=run.len() {
            println!("after {time:3} events: {}", run.moment(time).ring());
        }
    }
    Ok(())
}
