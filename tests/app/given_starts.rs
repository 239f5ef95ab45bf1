//! The search for rules that gather given starts, and the answer for M and O even that needs no search.

use ringlight::window::state::Action;
use serde_json::json;

use crate::driver::Window;
use crate::program::Folder;

#[test]
fn rules_for_two_groups_are_verified_and_fewer_colors_have_a_certificate() {
    let folder = Folder::new();
    let found = folder.run("discover --ring WW.W. --phi 1 --colors 2 --moves any --output two.rules --json");
    let scope = &found.json()["scope"];
    assert_eq!((found.status, &found.json()["starts"]), (0, &json!(["WW.W."])));
    assert_eq!(
        [&scope["class"], &scope["moves"], &scope["actors"]],
        [&json!(null), &json!("any"), &json!("everyone")]
    );
    assert_eq!(folder.run("verify --ring WW.W. --phi 1 --algorithm two.rules").status, 0);

    for (options, words) in
        [("--colors 1 --moves any", "cautious or not"), ("--colors 3", "No cautious algorithm")]
    {
        let none =
            folder.run(&format!("discover --ring WW.W. --phi 1 {options} --certificate none.cert --json"));
        assert_eq!((none.status, &none.json()["evidence"]), (1, &json!("certificate")));
        let checked = folder.run("discover --check none.cert");
        assert!(
            checked.status == 0 && checked.out.contains(words) && checked.out.contains("“WW.W.”"),
            "{}",
            checked.out
        );
    }
}

#[test]
fn rules_that_are_found_for_two_groups_also_gather_them_far_apart() {
    let folder = Folder::new();
    let model = "--phi 2 --timing fsync";
    folder.run(&format!("discover --ring WW.W.^10W.^11 {model} --colors 2 --moves any --output far.rules"));
    assert_eq!(folder.run(&format!("verify --ring WW.W.^500W.^501 {model} --algorithm far.rules")).status, 0);
}

#[test]
fn one_algorithm_must_gather_every_start_of_a_list() {
    let folder = Folder::new();
    let status = |rings: &str| folder.run(&format!("discover --ring {rings} --phi 1 --colors 2")).status;
    assert_eq!([status("WWW.."), status("WWW.. WWWWW.."), status("WWW.. --ring WWWWW..")], [0, 1, 1]);
}

#[test]
fn files_give_their_range_and_timing_and_must_agree() {
    let folder = Folder::new();
    folder.write("a.ron", r#"(ring: "WWW..", phi: 1, timing: "ssync")"#);
    folder.write("b.ron", r#"(ring: "WWWWW..", phi: 1, timing: "ssync")"#);
    folder.write("c.ron", r#"(ring: "WRW...", phi: 2)"#);
    assert_eq!(folder.run("discover a.ron b.ron --colors 2").status, 0);
    assert_eq!(folder.run("discover a.ron b.ron --colors 2 --timing async").status, 1);
    folder.refuses("discover a.ron c.ron --colors 2", &["a.ron has φ = 1 under SSYNC", "c.ron has φ = 2"]);
    folder.refuses("discover c.ron --colors 1", &["c.ron", "more colors"]);
    folder.refuses("discover a.ron --colors 2 --output a.ron", &["would overwrite"]);
    folder.refuses("discover --ring W?W --phi 1 --colors 2", &["--ring"]);
    folder.refuses("discover --class m-odd --phi 1 --colors 2 --moves any", &["given starts"]);
}

#[test]
fn even_even_is_answered_by_the_argument_with_a_start_that_replays() {
    let folder = Folder::new();
    let question = "discover --phi 2 --class even-even";
    let none =
        folder.run(&format!("{question} --colors 8 --from odd-occupied --counterexample run.ron --json"));
    assert_eq!(
        (none.status, &none.json()["verdict"], &none.json()["evidence"]),
        (1, &json!("none"), &json!("argument"))
    );
    assert!(folder.read("run.ron").contains(none.json()["failing_start"].as_str().unwrap()));
    assert_eq!(folder.run("run run.ron").status, 1);

    let unwritten = folder.run(&format!("{question} --colors 5 --certificate five.cert"));
    assert!(unwritten.out.contains("five.cert is not written") && !folder.path("five.cert").exists());
    let certified = folder.run(&format!("{question} --colors 1 --certificate one.cert --json"));
    assert_eq!(certified.json()["evidence"], json!("certificate"));
    assert_eq!(folder.run("discover --check one.cert").status, 0);
}

#[test]
fn the_checks_panel_finds_rules_and_runs_them_until_undo() {
    for (start, colors) in [(r#"ring: "WW.W.W...", phi: 2"#, 2), (r#"ring: "WW.W.", phi: 1"#, 2)] {
        let mut window = Window::on(start);
        let before = window.state().scenario().clone();
        window.click("Is there an algorithm?");
        window.expect(&format!("rules with {colors} colors"));
        window.expect("No rules with 1 color can do it");
        window.expect("Gathers under every schedule");
        window.click("Undo");
        assert_eq!(window.state().scenario(), &before);
        window.click("Run these rules");
        window.expect("Gathers under every schedule");
    }
}

#[test]
fn the_checks_panel_says_what_is_ruled_out_until_the_start_changes() {
    let mut window = Window::on(r#"ring: "W.W...", phi: 1"#);
    window.click("Is there an algorithm?");
    window.expect("No algorithm with at most 3 colors, cautious or not");
    window.click("Save the certificate…");
    window.choose("three");
    assert_eq!(window.folder.run("discover --check three.cert").status, 0);
    window.send(Action::RotateClockwise);
    assert!(!window.shows("No algorithm with at most") && window.shows("Is there an algorithm?"));
}

#[test]
fn rules_of_the_user_are_replaced_only_on_request() {
    let mut window = Window::on(r#"ring: "W.W.WW...", phi: 2, rules: "colors: W # mine""#);
    window.click("Is there an algorithm?");
    assert_eq!(window.state().rule_text(), "colors: W # mine");
    window.click("Run these rules");
    window.expect("Gathers under every schedule");
}

#[test]
fn a_start_that_is_settled_has_no_such_offer() {
    for example in ["welcome", "edge-symmetry", "even-even-gathers", "patrol"] {
        assert!(!Window::on_example(example).shows("Is there an algorithm?"), "{example}");
    }
}

#[test]
fn the_discover_view_gives_the_argument_and_defeats_the_rules_that_run() {
    let mut window = Window::on(r#"ring: "W.W.W...", phi: 2"#);
    window.send(Action::Discover);
    window.click("Class of starts");
    window.click("M and O even");
    window.click("Search");
    window.expect("There is none, by an argument");
    window.click("Defeat the rules that run");
    let checks = window.state().scenario().checks();
    assert!(
        checks.m().unwrap().is_multiple_of(2) && checks.o.is_multiple_of(2) && !checks.span_is_palindrome
    );
    assert!(!window.outcome().unwrap().is_success());
}
