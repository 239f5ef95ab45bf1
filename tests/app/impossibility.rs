//! The theorems of impossibility, from the commands and from the window.

use engine::impossibility;
use engine::model::Model;

use crate::driver::Window;
use crate::program::Folder;

fn theorem(ring: &str) -> String {
    impossibility::lean_for_start(&ring.parse().unwrap(), 2, Model::default()).unwrap()
}

#[test]
fn check_writes_the_theorem_of_an_impossible_start_or_says_why_not() {
    let folder = Folder::new();
    let output = folder.run("check --ring WW.... --phi 2 --lean a.lean --json");
    assert_eq!((output.status, &output.json()["lean"]), (0, &"a.lean".into()));
    assert_eq!(folder.read("a.lean"), theorem("WW...."));

    folder.write("counts.rules", "colors: W\nA: ∅^φ [W=1] ¬(∅^φ) :: →");
    for (options, reason) in [
        ("--ring WWW..", "do not find this start impossible"),
        ("--ring WW.... --timing ssync", "ASYNC only"),
        ("--ring WW.... --crashes", "neither count nor crash"),
        ("--ring WW.... --algorithm counts.rules", "neither count nor crash"),
    ] {
        let output = folder.run(&format!("check {options} --phi 2 --lean b.lean"));
        assert!(output.status == 0 && output.out.contains(reason), "{}{}", output.out, output.err);
        assert!(!folder.path("b.lean").exists());
    }
}

#[test]
fn discover_writes_the_theorem_only_for_the_question_that_it_answers() {
    let folder = Folder::new();
    let output = folder.run("discover --class even-even --phi 2 --colors 8 --lean a.lean --json");
    assert_eq!((output.status, &output.json()["lean"]), (1, &"a.lean".into()));
    assert_eq!(folder.read("a.lean"), impossibility::lean_for_even_even());
    for options in
        ["--class m-odd", "--class even-even --actors everyone", "--class even-even --timing ssync"]
    {
        let output =
            folder.run(&format!("discover {options} --phi 2 --colors 1 --lean b.lean --json")).json();
        assert!(output["lean"].is_null() && output["lean_reason"].is_string(), "{output}");
        assert!(!folder.path("b.lean").exists());
    }
}

#[test]
fn the_window_offers_the_theorem_under_the_checks_of_an_impossible_start() {
    let mut window = Window::on(r#"ring: "WW..W....", phi: 2"#);
    window.click("Save the proof for Lean…");
    window.choose("groups.lean");
    assert_eq!(window.folder.read("groups.lean"), theorem("WW..W...."));
    for fields in [r#"ring: "WWW..", phi: 2"#, r#"ring: "WW....", phi: 2, timing: "fsync""#] {
        assert!(!Window::on(fields).shows("for Lean"), "{fields}");
    }
}
