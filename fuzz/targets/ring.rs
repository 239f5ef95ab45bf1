#![no_main]

use engine::checks::Checks;
use engine::model::Ring;

libfuzzer_sys::fuzz_target!(|text: &str| match text.parse::<Ring>() {
    // Large rings would only slow the search down.
    Ok(ring) if ring.nodes() > 3000 => {}
    Ok(ring) => {
        assert_eq!(Checks::of(&ring, 1 + text.len() % 3).robots, ring.robots());
        assert_eq!(ring.to_string().parse(), Ok(ring));
    }
    Err(error) => assert!(text.get(error.span).is_some()),
});
