#![no_main]

use engine::Setup;
use engine::model::Timing;
use engine::rules::{Algorithm, Lints};
use engine::run::Recorder;

libfuzzer_sys::fuzz_target!(|text: &str| {
    match text.parse().and_then(|rules| Algorithm::new(rules, 1 + text.len() % 3)) {
        Ok(algorithm) => exercise(text, &algorithm),
        Err(error) => assert!(text.get(error.span).is_some()),
    }
});

fn exercise(text: &str, algorithm: &Algorithm) {
    assert!(Lints::of(algorithm).warnings.into_iter().all(|warning| text.get(warning.span).is_some()));
    let ring = "W2W.W...".replace('W', &algorithm.rules().colors()[0].to_string());
    let setup = Setup::new(ring.parse().unwrap(), algorithm.clone(), Timing::Async).unwrap();
    let view = Recorder::new(&setup).limited_to(60).finish().moment(60).view(0);
    let first_match =
        algorithm.explain_counted(&(&view).into()).iter().position(|fit| fit.fails_at.is_none());
    assert_eq!(first_match, algorithm.decide_counted(&(&view).into()).map(|decision| decision.rule));
}
