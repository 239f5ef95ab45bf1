//! The gallery in `scenarios/`, built into the program.

use std::sync::LazyLock;

use engine::checks::Checks;

use super::{Scenario, Source};

pub struct Example {
    pub file: &'static str,
    pub section: &'static str,
    pub scenario: Scenario,
    /// The gallery draws them on each frame, and finding them parses the rules.
    pub checks: Checks,
}

macro_rules! gallery {
    ($($section:literal: $($file:literal),+;)+) => {
        [$($(($section, $file, include_str!(concat!("../../scenarios/", $file, ".ron")))),+),+]
    };
}

/// In the order of the gallery. The window opens on the first.
pub fn all() -> &'static [Example] {
    static ALL: LazyLock<Vec<Example>> = LazyLock::new(|| {
        let files = gallery! {
            "Starts that gather": "welcome", "paper-example-1", "paper-example-2", "towers", "range-one", "across-node-zero", "odd-ring", "hundreds";

            "Hard starts": "edge-symmetry", "periodic", "no-border", "two-groups", "theorem-26", "even-even", "wrong-algorithm";
            "Rules for one start": "two-groups-gather", "even-even-gathers";
            "Rules that fail": "literal-question-mark", "r5-keeps-color", "livelock";
            "Fewer colors": "three-colors", "three-colors-towers";
            "M and O even": "compare-halves";
            "Robots that crash": "stand-up-two-colors", "stand-up-one-color", "stand-up-odd-occupied", "one-crash";
            "Exploring a ring": "explore-and-stop", "explore-without-counts", "patrol", "patrol-without-rounds";
            "Crashes on any nodes": "two-pairs";
            "Robots that count": "majority", "majority-of-four", "even-robots", "even-robots-even-hole";
            "A short course": "course/1-first-look", "course/2-rounds", "course/3-early-light", "course/4-missing-rule", "course/5-defeat-r5", "course/6-mend-r5";
        };
        let read = |(section, file, text)| {
            let scenario = Source { name: file, text }.read().expect("the tests read every example");
            Example { file, section, checks: scenario.checks(), scenario }
        };
        files.into_iter().map(read).collect()
    });
    &ALL
}

/// What a section is about. For algorithms from beyond the paper, that is their source, their model, and the starts
/// that they claim.
pub fn about(section: &str) -> Option<&'static str> {
    Some(match section {
        "Rules for one start" => {
            "Found by “Is there an algorithm?”. The paper's model; each is verified on its own start, and claims no other."
        }
        "Fewer colors" => {
            "Found by Ringlight's own search. The paper's model; every start with O odd, proved for every φ."
        }
        "M and O even" => {
            "Ringlight's own rules, with five colors. The paper's model; they claim every White span that Theorem 21 does not \
            rule out. That is checked within bounds, and not proved."
        }
        "Robots that crash" => {
            "Bramas, Kakugawa, Kamei, Lamani, Ooshita, Shibata and Tixeuil, “A Visibility vs. Memory Trade-Off for \
            Stand-Up Indulgent Gathering on Lines” (SIROCCO 2025). FSYNC, with crashes on one node; starts with M or O odd. The rules \
            are second-hand, from Quentin Bramas's Simulant."
        }
        "Exploring a ring" => {
            "Ooshita and Tixeuil, “Ring Exploration with Myopic Luminous Robots” (arXiv 1805.03965). FSYNC at φ = 1, with \
            counts; WWW, GWW or GWG in a row. The rules are second-hand, from Quentin Bramas's Simulant."
        }
        "Crashes on any nodes" => {
            "Ringlight's own rules. The adversary may stop a bounded number of robots, wherever they stand. It is checked within bounds."
        }
        "Robots that count" => {
            "Ringlight's own rules, for the assumptions in the first two rows of Table 1 of Kamei et al. ASYNC; the robots \
            know their number, which is odd for the first and even for the second, and begin one to a node."
        }
        "A short course" => {
            "Six exercises, from the first Look to the rule R5 of the paper. The window checks each answer."
        }
        _ => return None,
    })
}
