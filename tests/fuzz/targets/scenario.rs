#![no_main]

use ringlight::files::decode;
use ringlight::scenario::{Source, has_comments};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(text) = decode(bytes.into()) else { return };
    let source = Source { name: "typed", text: &text };
    has_comments(&text);
    let fault = match source.read() {
        // Large rings would only slow the search down.
        Ok(scenario) if scenario.ring.nodes() > 3000 => None,
        Ok(scenario) => {
            let saved = decode(scenario.to_text().unwrap().into_bytes()).unwrap();
            assert_eq!(Source { name: "saved", text: &saved }.read().as_ref(), Ok(&scenario));
            scenario.setup().err().map(|problem| source.locate(&problem))
        }
        Err(fault) => Some(fault),
    };
    assert!(fault.is_none_or(|fault| fault.render().contains("line")));
});
