//! Sets of starts on the command line and in files.

use ringlight::scenario::{AlgorithmChoice, Keyword, examples};
use serde_json::json;

use crate::program::{Folder, Output, scenario};

fn counts(output: &Output) -> [u64; 3] {
    ["starts", "gathers", "fails"].map(|key| output.json()[key].as_u64().unwrap())
}

#[test]
fn a_sweep_begins_from_the_claim_of_the_rules() {
    let folder = Folder::new();
    for file in ["rules/majority.rules", "patrol.ron", "three-colors.ron"] {
        folder.fetch(file);
    }
    let link = folder.run("link three-colors.ron").out;
    for (arguments, expected) in [
        ("--algorithm majority.rules --phi 2 --max-span 7 --max-tower 2", [11, 11, 0]),
        ("--algorithm majority.rules --phi 2 --max-span 3 --class all", [3, 1, 2]),
        ("--algorithm compare-halves --phi 2 --max-span 5", [7, 7, 0]),
        ("patrol.ron --max-nodes 12", [10, 10, 0]),
        ("patrol.ron --max-nodes 5 --timing ssync", [3, 0, 3]),
        (&format!("{link} --max-span 5"), [5, 5, 0]),
        // This command was there before claims were, and keeps its meaning.
        ("--algorithm odd-span --phi 1 --max-span 4", [3, 1, 2]),
    ] {
        assert_eq!(counts(&folder.run(&format!("sweep {arguments} --json"))), expected, "{arguments}");
    }
    let overridden = folder.run_on(
        "any shape, R = 3",
        "sweep --phi 2 --algorithm odd-span --timing fsync --max-nodes 9 --max-tower 3 --json",
    );
    assert_eq!(counts(&overridden), [49, 24, 25]);
    let origin = &overridden.json()["provenance"];
    assert_eq!(
        [&origin["set"], &origin["class"], &origin["max_nodes"]],
        [&json!("any shape, R = 3"), &json!(null), &json!(9)]
    );
}

#[test]
fn the_parts_of_any_set_merge_into_the_whole() {
    let folder = Folder::new();
    let sweep = |options: &str| {
        folder.run_on(
            "any shape, R ≤ 3",
            &format!("sweep --phi 2 --timing fsync --max-nodes 8 --max-tower 2 {options}"),
        )
    };
    sweep("--save whole.sweep");
    for part in 0..3 {
        sweep(&format!("--shard {part}/3 --save {part}.sweep"));
    }
    assert_eq!(folder.run("merge 0.sweep 1.sweep --json").json()["complete"], false);
    assert_eq!(
        folder.run("merge 2.sweep 0.sweep 1.sweep --save merged.sweep --json").json()["complete"],
        true
    );
    assert_eq!(folder.read("merged.sweep"), folder.read("whole.sweep"));
    folder.write("alien.sweep", folder.read("whole.sweep") + "WWWW....,4,4,gathers,\n");
    folder.refuses("merge alien.sweep", &["not one of those"]);
}

#[test]
fn the_frozen_files_with_sets_open_whole() {
    const EXERCISE: &str = include_str!("../formats/version-4-claims.ron");
    assert_eq!(scenario(EXERCISE).to_text().unwrap(), EXERCISE);
    let folder = Folder::new();
    folder.write("old.sweep", include_str!("../formats/version-2.sweep"));
    let merged = folder.run("merge old.sweep --json");
    assert_eq!((counts(&merged), &merged.json()["complete"]), ([5, 2, 3], &json!(true)));
}

#[test]
fn a_scenario_keeps_the_bounds_of_its_map() {
    let folder = Folder::new();
    for (bounds, starts) in [("max_span: 5, max_tower: 2", 61), ("max_span: 5, any_towers: true", 6)] {
        let saved =
            scenario(&format!(r#"(ring: "WWW...", phi: 2, algorithm: "odd-span", bounds: ({bounds}))"#));
        assert_eq!(scenario(&saved.to_text().unwrap()), saved);
        folder.write("saved.ron", saved.to_text().unwrap());
        assert_eq!(counts(&folder.run("sweep saved.ron --json"))[0], starts);
    }
}

#[test]
fn a_set_that_cannot_be_swept_says_why_at_once() {
    let folder = Folder::new();
    for (starts, options, words) in [
        ("R odd and R even", "sweep --phi 2 --max-span 900", "has no start"),
        ("R odd and R even", "prove --phi all", "has no start"),
        ("any shape", "sweep --phi 2 --max-nodes 60", "too many to sweep"),
        ("any shape", "sweep --phi 2 --max-span 6", "give --max-nodes"),
        ("R = 3", "sweep --phi 2", "give --max-span"),
        ("R = 3", "sweep --phi 2 --max-span 5 --any-towers", "depends on which robots"),
        ("R = 3", "discover --phi 2 --colors 2", "give --max-span"),
        ("R = 9", "discover --phi 2 --colors 2 --max-span 5", "no start within"),
        ("\"GW.^k\"", "sweep --phi 2 --max-nodes 6", "color G"),
        ("M odd and Q", "sweep --phi 2 --max-span 6", "--starts, line 1, column 11"),
    ] {
        let output = folder.run_on(starts, options);
        assert!(output.status == 2 && output.err.contains(words), "{starts}: {}", output.err);
    }
    assert_eq!(folder.run_on("R = 3 and tower = 2", "sweep --phi 2 --max-span 6").status, 3);
    folder.write("bare.rules", "colors: W\nIn: ∅^φ [W] ¬(∅^φ) :: →");
    folder.refuses("prove --phi 2 --algorithm bare.rules", &["claim no starts"]);
}

#[test]
fn a_proof_takes_the_claim_or_names_a_sweep_that_runs() {
    let folder = Folder::new();
    folder.fetch("r5-keeps-color.ron");
    assert_eq!(folder.run("prove --phi all --algorithm three-colors").status, 0);
    assert_eq!(folder.run("prove r5-keeps-color.ron --json").json()["failing_start"], "W.W...");
    assert!(
        folder.run_on("M odd and R ≤ 4", "prove --phi 2").out.contains("which has all of “M odd and R ≤ 4”")
    );
    let undecided = folder.run_on("R = 3 and tower = 1", "prove --phi 2 --algorithm odd-occupied");
    assert_eq!(undecided.status, 3);
    let advice = "ringlight sweep --algorithm 'odd-occupied' --phi 2 --timing async --starts 'R = 3 and tower = 1' --max-span 7";
    let quote = if cfg!(windows) { "\"" } else { "'" };
    assert!(undecided.out.contains(&advice.replace('\'', quote)), "{}", undecided.out);
}

#[test]
fn rules_that_are_found_for_a_set_claim_it() {
    let folder = Folder::new();
    let found = folder.run_on("R = 3", "discover --phi 2 --colors 2 --max-span 5 --output three.rules");
    assert!(found.out.contains("Nothing is known beyond these bounds"), "{}", found.out);
    assert!(folder.read("three.rules").contains("\nstarts: R = 3\n"));
    assert_eq!(counts(&folder.run("sweep --phi 2 --max-span 5 --algorithm three.rules --json")), [3, 3, 0]);
    folder.run("discover --ring WW.W.W... --phi 2 --colors 2 --output one.rules");
    assert_eq!(counts(&folder.run("sweep --phi 2 --algorithm one.rules --json")), [1, 1, 0]);
    folder.fetch("rules/r5-keeps-color.rules");
    assert_eq!(
        folder.run("discover --phi 2 --colors 3 --from r5-keeps-color.rules --output mended.rules").status,
        0
    );
    assert_eq!(folder.run("prove --phi 2 --algorithm mended.rules").status, 0);
}

#[test]
fn theorem_26_has_a_certificate_for_two_colors() {
    let folder = Folder::new();
    let search = "discover --phi 1 --colors 2 --actors everyone --max-span 6 --certificate t26.cert";
    let none = folder.run_on("any colors, M even and open", search);
    assert!(none.status == 1 && none.out.contains("So none gathers the whole set"), "{}", none.out);
    assert_eq!(folder.run("discover --check t26.cert --json").json()["verdict"], "sound");
}

#[test]
fn an_exercise_on_a_set_is_graded_within_its_bounds() {
    let folder = Folder::new();
    folder.write("task.ron", include_str!("../formats/version-4-claims.ron"));
    folder.write("right.rules", "colors: W\nstarts: R = 9\nIn: ∅^φ [?<half] ¬(∅^φ) :: →");
    folder.write("wrong.rules", "colors: W\nstarts: \"WWW...\"\nIn: ∅^φ [?] W ? :: →");
    let answers = folder.run("grade task.ron right.rules wrong.rules --json").json()["answers"].clone();
    assert_eq!([&answers[0]["result"], &answers[1]["result"]], ["pass", "fail"]);
    assert!(
        answers[0]["reason"]
            .as_str()
            .unwrap()
            .contains("all 3 starts of “R = 3 and tower = 1” with M up to 5")
    );
}

#[test]
fn every_algorithm_that_ships_has_a_name_and_a_claim() {
    let of_examples = examples::all().iter().filter(|example| example.scenario.exercise.is_none());
    let mut algorithms = Vec::from_iter(of_examples.map(|example| example.scenario.algorithm.clone()));
    algorithms.extend(AlgorithmChoice::ALL.iter().map(|entry| entry.0.clone()));
    for folder in ["scenarios/rules", "scenarios/results"] {
        for entry in std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join(folder).read_dir().unwrap() {
            let path = entry.unwrap().path();
            if path.extension().is_some_and(|extension| extension == "rules") {
                algorithms.push(AlgorithmChoice::Custom(std::fs::read_to_string(path).unwrap().into()));
            }
        }
    }
    for algorithm in algorithms {
        assert!(
            algorithm.claim().is_some() && algorithm.text().is_none_or(|text| text.name().is_some()),
            "{algorithm:?}"
        );
    }
}
