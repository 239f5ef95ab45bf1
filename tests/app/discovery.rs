//! `discover` from the command line and in the window, and the results that the repository ships.

use std::path::{Path, PathBuf};
use std::process::Command;

use ringlight::window::state::{Action, SearchKind, Searching};
use serde_json::json;

use crate::driver::Window;
use crate::program::Folder;
use crate::tools;

#[test]
fn each_verdict_has_its_status_its_keys_and_its_file() {
    let folder = Folder::new();
    let found =
        folder.run("discover --phi 1 --colors 2 --class m-odd --timing ssync --output new.rules --json");
    assert_eq!((found.status, &found.json()["rules"]), (0, &json!(folder.read("new.rules"))));
    assert!(
        folder
            .read("new.rules")
            .starts_with("# Proved to gather every start with M odd at φ = 1 under SSYNC")
    );
    assert_eq!(folder.run("prove --phi 1 --class m-odd --timing ssync --algorithm new.rules").status, 0);

    let none = folder.run("discover --phi 1 --colors 2 --class m-odd --certificate none.cert --json");
    assert_eq!(
        (none.status, &none.json()["verdict"], &none.json()["rules"]),
        (1, &json!("none"), &json!(null))
    );
    let checked = folder.run("discover --check none.cert");
    assert!(
        checked.status == 0 && checked.out.contains(none.json()["starts"][0].as_str().unwrap()),
        "{}",
        checked.out
    );
    folder.write("short.cert", folder.read("none.cert").lines().take(12).collect::<Vec<_>>().join("\n"));
    assert_eq!(folder.run("discover --check short.cert").status, 1);
    folder.write("bad.cert", folder.read("none.cert") + "step 0G");
    folder.refuses("discover --check bad.cert", &["bad.cert, line", "colors"]);
    folder.refuses("discover --phi 1 --colors 9 --class m-odd", &["colors", "1 over"]);

    let undecided = folder.run("discover --phi 2 --colors 3 --class either-odd --max-memory 4 --json");
    assert!(
        undecided.status == 3
            && undecided.json()["candidate"].is_string()
            && undecided.json()["failing_start"].is_string()
    );
}

#[test]
fn a_repair_is_shown_as_a_diff() {
    let folder = Folder::new();
    folder.fetch("rules/r5-keeps-color.rules");
    let output = folder.run("discover --phi 2 --colors 3 --class m-odd --from r5-keeps-color.rules");
    assert!(
        output.out.contains("-R5:  ∅^φ [R!] B! ∅^(φ-1) :: →\n+R5:  ∅^φ [R!] B! ∅^(φ-1) :: B, →"),
        "{}",
        output.out
    );
}

#[test]
fn a_repair_deletes_a_rule_rather_than_hide_it() {
    let folder = Folder::new();
    folder.write(
        "idea.rules",
        "colors: W R\nMark: ∅^φ [W!] ¬(∅^φ) :: R\nStep: ∅^φ [R!] ¬(∅^φ) :: W, →\nJoin: ∅^φ [R & [W]] ¬(∅^φ) :: R",
    );
    let found =
        folder.run("discover --phi 3 --colors 2 --class m-odd --timing ssync --from idea.rules --json");
    let rules = found.json()["rules"].as_str().unwrap().parse().unwrap();
    let lints = engine::rules::Lints::of(&engine::rules::Algorithm::new(rules, 3).unwrap());
    assert!(lints.warnings.is_empty(), "{}", found.out);
}

#[test]
fn a_repair_drops_the_claim_that_it_outdates() {
    let folder = Folder::new();
    folder.run("discover --phi 2 --colors 1 --class m-odd --timing fsync --output old.rules");
    let found =
        folder.run("discover --phi 2 --colors 2 --class o-odd --timing fsync --from old.rules --json");
    let rules = found.json()["rules"].as_str().unwrap().to_owned();
    assert!(rules.contains("with O odd") && !rules.contains("with M odd"), "{rules}");
}

#[test]
fn an_empty_class_is_called_empty() {
    let folder = Folder::new();
    let output = folder.run("discover --phi 1 --colors 1 --class even-even --output mine.rules");
    assert!(
        output.out.starts_with("The class is empty.") && !folder.path("mine.rules").exists(),
        "{}",
        output.out
    );
}

#[test]
fn a_forgotten_twin_rule_comes_back() {
    let (folder, whole) = (Folder::new(), engine::rules::Builtin::OddOccupied.rules());
    folder.write("less.rules", whole.text().replace("R4b:", "# R4b:"));
    let output = folder.run("discover --phi 2 --colors 4 --class o-odd --from less.rules");
    assert!(output.out.contains("+Fix1: ∅^φ [B & [W]] ¬(∅^φ) :: B\n"), "{}", output.out);
}

fn shipped(extension: &str) -> Vec<PathBuf> {
    let files = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("scenarios/results")
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let files: Vec<PathBuf> =
        files.filter(|path| path.extension().is_some_and(|found| found == extension)).collect();
    assert!(!files.is_empty());
    files
}

/// The class, the range, the timing and the number of colors in a name such as `m-odd.2.async.3.rules`.
fn cell(path: &Path) -> [String; 4] {
    std::array::from_fn(|part| {
        path.file_name().unwrap().to_str().unwrap().split('.').nth(part).unwrap().into()
    })
}

#[test]
fn the_shipped_rules_are_proved() {
    let folder = Folder::new();
    for path in shipped("rules") {
        let ([class, phi, timing, colors], text) = (cell(&path), std::fs::read_to_string(&path).unwrap());
        assert_eq!(text.parse::<engine::rules::Rules>().unwrap().colors().len().to_string(), colors);
        folder.write("shipped.rules", text);
        assert_eq!(
            folder
                .run(&format!(
                    "prove --class {class} --phi {phi} --timing {timing} --algorithm shipped.rules"
                ))
                .status,
            0,
            "{path:?}"
        );
    }
}

#[test]
fn the_shipped_rules_for_both_parities_are_proved_for_every_range() {
    let folder = Folder::new();
    for text in [
        include_str!("../../scenarios/results/either-odd.2.async.5.rules"),
        include_str!("../../scenarios/results/either-odd.2.async.6.rules"),
    ] {
        folder.write("shipped.rules", text);
        assert_eq!(folder.run("prove --phi all --class either-odd --algorithm shipped.rules").status, 0);
    }
}

#[test]
#[ignore = "it takes minutes"]
fn the_idea_of_two_parities_is_mended_with_six_colors() {
    let folder = Folder::new();
    folder.fetch("rules/both-parities.rules");
    assert_eq!(
        folder.run("discover --phi 2 --colors 6 --class either-odd --from both-parities.rules").status,
        0
    );
}

#[test]
fn the_shipped_certificates_are_sound_for_two_solvers() {
    let folder = Folder::new();
    let has_cadical =
        tools::is_available("CaDiCaL", Command::new("cadical").arg("--version").output().is_ok());
    for path in shipped("cert") {
        folder.write("shipped.cert", std::fs::read(&path).unwrap());
        let checked = folder.run("discover --check shipped.cert --dimacs shipped.cnf --json");
        let scope = ["class", "phi", "timing", "colors"]
            .map(|key| checked.json()["scope"][key].to_string().replace('"', ""));
        assert_eq!((checked.status, scope), (0, cell(&path)));
        if has_cadical {
            let second = Command::new("cadical").arg("-q").arg(folder.path("shipped.cnf")).output().unwrap();
            assert_eq!(String::from_utf8_lossy(&second.stdout).trim(), "s UNSATISFIABLE", "{path:?}");
        }
    }
}

#[test]
fn a_fix_is_accepted_and_undone() {
    let mut window = Window::on_example("r5-keeps-color");
    let broken = window.state().rule_text().to_owned();
    window.click("Suggest a fix");
    window.expect("+R5:  ∅^φ [R!] B! ∅^(φ-1) :: B, →");
    window.click("Accept");
    window.expect("Gathers under every schedule");
    window.click("Undo");
    assert_eq!(window.state().rule_text(), broken);
}

#[test]
fn a_fix_adds_colors_where_it_must() {
    let mut window = Window::on_example("livelock");
    window.click("Suggest a fix");
    window.expect("colors: W R B");
    window.expect("No rules with 2 colors can do it");
}

#[test]
fn the_discover_view_opens_what_it_finds_and_saves_what_rules_the_rest_out() {
    let mut window = Window::on(r#"ring: "WWW..", phi: 1"#);
    window.send(Action::Discover);
    for label in ["Search", "Open in the rule editor"] {
        window.click(label);
    }
    assert!(window.state().rule_text().starts_with("# Proved to gather"));
    window.click("Discover");
    window.type_into("Most colors", "2");
    window.press(egui::Modifiers::NONE, egui::Key::Enter);
    window.click("Search");
    window.expect("No cautious algorithm with at most 2 colors");
    window.click("Save the certificate…");
    window.choose("two");
    assert_eq!(window.folder.run("discover --check two.cert").status, 0);
}

#[test]
fn a_long_search_plays_its_failures_until_it_is_cancelled() {
    let mut window = Window::on(r#"ring: "WWW....", phi: 3"#);
    window.send(Action::Discover);
    window.harness.state_mut().state.apply(Searching::Start(SearchKind::Discovery));
    window.until(|window| window.shows("How the latest proposal fails"));
    window.click("Cancel");
    window.expect("The best candidate fails on");
}
