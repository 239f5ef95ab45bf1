//! Proofs for every range, on the command line and in the window, and the figures of a paper.

use engine::classes::Class;
use engine::every_range::{self, Claim};
use engine::rules::Builtin;
use engine::run::Outcome;
use engine::verify::Budget;
use ringlight::window::state::{Show, SideTab};

use crate::driver::Window;
use crate::program::Folder;

/// The engine's tests have Lean check this text.
fn theorem_9() -> String {
    every_range::lean(&Claim::new(Class::MOdd, Some(Builtin::OddSpan.rules())), &Budget::default()).unwrap()
}

#[test]
fn the_three_results_are_proved_for_every_range_under_each_timing() {
    let folder = Folder::new();
    for claim in ["m-odd", "m-even-o-odd", "o-odd --algorithm three-colors", "either-odd"] {
        for timing in ["async", "ssync", "fsync"] {
            let output = folder.run(&format!("prove --phi all --class {claim} --timing {timing} --json"));
            let json = output.json();
            assert_eq!((output.status, json["verdict"].as_str()), (0, Some("gathers")), "{claim} {timing}");
            assert!(json["failing_phi"].is_null() && json["provenance"]["phi"] == "all");
        }
    }
    assert_eq!(folder.run("prove --phi all --class m-odd --lean t9.lean").status, 0);
    assert_eq!(folder.read("t9.lean"), theorem_9());
}

#[test]
fn a_failure_has_its_smallest_range_and_a_run_that_replays() {
    let folder = Folder::new();
    folder.fetch("rules/literal-question-mark.rules");
    let rules = Builtin::OddSpan.rules();
    // At φ = 1 no border has an empty node before it, so only larger ranges miss this case.
    folder.write("late.rules", rules.text().replace("(∅,R!)", "R!"));
    let output = folder.run(
        "prove --phi all --class m-odd --algorithm late.rules --counterexample c.ron --lean no.lean --json",
    );
    assert_eq!((output.status, output.json()["failing_phi"].as_u64()), (1, Some(2)));
    assert_eq!(folder.run("run c.ron --json").json()["outcome"], "stuck");
    assert!(folder.read("c.ron").contains("phi: 2") && !folder.path("no.lean").exists());

    let output = folder.run("prove --phi all --class m-odd --algorithm literal-question-mark.rules --json");
    assert_eq!((output.status, output.json()["rule"].as_str()), (3, Some("R2b")));
    assert!(output.json()["reason"].as_str().unwrap().contains("W ?^(φ-1)"));
}

#[test]
fn what_cannot_be_proved_for_every_range_is_refused() {
    let folder = Folder::new();
    folder.write("short.rules", "colors: W\nA: ∅^φ [W] :: →");
    for (options, words) in [
        ("--phi 2 --class m-odd --lean t.lean", "give --phi all"),
        ("--phi all --class m-odd --timing fsync --lean t.lean", "ASYNC only"),
        ("--phi all --class either-odd --lean t.lean", "name one with --algorithm"),
        ("--phi all --class m-odd --crashes", "without crashes"),
        ("--phi all --class m-odd --algorithm short.rules", "short.rules, line 2"),
        ("--phi every --class m-odd", "or `all`"),
    ] {
        folder.refuses(&format!("prove {options}"), &[words]);
    }
}

#[test]
fn the_window_proves_every_range_and_saves_the_proof_or_shows_the_failure() {
    let mut window = Window::on(r#"ring: "W.W...", phi: 2, algorithm: "odd-span""#);
    window.send(Show::Side(SideTab::AllStarts));
    window.click("Prove it for all starts");
    window.expect("Proved for every φ");
    window.click("Save the proof for Lean…");
    window.choose("t9.lean");
    assert_eq!(window.folder.read("t9.lean"), theorem_9());

    let mut window = Window::on(r#"ring: "W.W...", phi: 2"#);
    window.send(Show::Side(SideTab::AllStarts));
    window.click("Prove it for all starts");
    window.expect("pick an algorithm");
    assert!(!window.shows("Save the proof for Lean…"));

    // R2a is for holes and outdated moves, and cannot match at φ = 1.
    let rules = Builtin::OddSpan.rules().text().replace("R2a:", "# R2a:");
    let mut window = Window::on(&format!(r#"ring: "WWW..", phi: 1, rules: {rules:?}"#));
    window.send(Show::Side(SideTab::AllStarts));
    window.click("Prove it for all starts");
    window.expect("Proved for every ring at φ = 1");
    window.click("Watch it at φ = 2");
    assert_eq!((window.state().scenario().phi, window.outcome()), (2, Some(Outcome::Stuck)));
}

#[test]
fn a_small_certificate_reads_as_cases() {
    let folder = Folder::new();
    folder.run("discover --phi 1 --colors 1 --class m-odd --certificate none.cert");
    let output = folder.run("discover --check none.cert --cases");
    assert!(output.status == 0 && output.out.contains("may\n- wait: from “"), "{}", output.out);
}

#[test]
fn the_figures_of_the_papers_examples_fit_a_page() {
    let folder = Folder::new();
    let export = |options: &str| {
        let size = folder.run(&format!("export {options} --output f.svg --json")).json()["size"]
            .as_str()
            .unwrap()
            .to_owned();
        let height: f32 = size.split(' ').nth(2).unwrap().parse().unwrap();
        assert!(height <= 19.0 && !size.contains("smallest text"), "{options}: {size}");
        folder.read("f.svg")
    };
    for (file, title) in [("paper-example-1.ron", "first example"), ("paper-example-2.ron", "second example")]
    {
        folder.fetch(file);
        assert!(export(&format!("{file} --figure strip")).contains(title));
        assert!(export(&format!("{file} --figure diagram")).contains("✓ gathered"));
        for figure in ["rules", "map", "border"] {
            assert!(!export(&format!("{file} --figure {figure}")).contains(title), "{figure}");
        }
    }
    for algorithm in ["odd-span", "odd-occupied", "three-colors"] {
        let outline = export(&format!("--phi 2 --algorithm {algorithm} --timing ssync --figure border"));
        assert!(
            outline.contains("SSYNC") && outline.contains("How two borders finish") && !outline.contains('✗')
        );
    }
    folder.fetch("r5-keeps-color.ron");
    let cut = export("r5-keeps-color.ron --ring W2.W.W.W... --figure diagram");
    assert!(cut.contains("✗ stuck") && cut.contains("✓ gathered"));
}
