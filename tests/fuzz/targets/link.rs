#![no_main]

use ringlight::files::link;
use ringlight::scenario::Source;

libfuzzer_sys::fuzz_target!(|text: &str| {
    link::is_pasted(text);
    let Ok(read) = link::read(text) else { return };
    let Ok(scenario) = Source { name: "link", text: &read.scenario_text }.read() else { return };
    let again = link::read(&link::write("", &scenario, read.opening).unwrap()).unwrap();
    assert_eq!(again.opening, read.opening);
    assert_eq!(Source { name: "again", text: &again.scenario_text }.read(), Ok(scenario));
});
