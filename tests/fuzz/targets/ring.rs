#![no_main]

use engine::checks::Checks;
use engine::model::{Model, Ring};

libfuzzer_sys::fuzz_target!(|text: &str| match text.parse::<Ring>() {
    // Large rings would only slow the search down.
    Ok(ring) if ring.nodes() > 3000 => {}
    Ok(ring) => {
        assert_eq!(Checks::in_model(&ring, 1 + text.len() % 3, Model::default()).robots, ring.robots());
        assert_eq!(ring.to_string().parse(), Ok(ring));
    }
    Err(error) => assert!(text.get(error.span).is_some()),
});
