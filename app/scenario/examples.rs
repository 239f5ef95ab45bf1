//! The gallery in `scenarios/`, built into the program.

use std::sync::LazyLock;

use super::{Scenario, Source};

pub struct Example {
    pub file: &'static str,
    pub section: &'static str,
    pub scenario: Scenario,
}

macro_rules! gallery {
    ($($section:literal: $($file:literal),+;)+) => {
        [$($(($section, $file, include_str!(concat!("../../scenarios/", $file, ".ron")))),+),+]
    };
}

/// In the order of the Examples menu. The window opens on the first.
pub fn all() -> &'static [Example] {
    static ALL: LazyLock<Vec<Example>> = LazyLock::new(|| {
        let files = gallery! {
            "Starts that gather": "welcome", "paper-example-1", "paper-example-2", "towers", "range-one", "across-node-zero", "odd-ring", "hundreds";
            "Fewer colors": "three-colors", "three-colors-towers";
            "Hard starts": "edge-symmetry", "periodic", "no-border", "two-groups", "theorem-26", "even-even", "wrong-algorithm";
            "Rules that fail": "literal-question-mark", "r5-keeps-color", "livelock";
        };
        let read = |(section, file, text)| {
            let scenario = Source { name: file, text }.read().expect("the tests read every example");
            Example { file, section, scenario }
        };
        files.into_iter().map(read).collect()
    });
    &ALL
}
