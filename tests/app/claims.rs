//! The window judges rules by the starts that they claim.

use egui::{Key, Modifiers};
use engine::classes::StartSet;
use engine::model::{Color, Model};
use engine::rules::Builtin;
use ringlight::files::link::{self, Opening};
use ringlight::scenario::AlgorithmChoice;
use ringlight::window::state::{Action, Departure, FileCommand, RingEdit, Setting, Show, SideTab};

use crate::driver::Window;

fn all_starts_of(example: &str) -> Window {
    let mut window = Window::on_example(example);
    window.click("All starts");
    window
}

fn claim(window: &Window) -> Option<String> {
    window.state().scenario().algorithm.claim().map(|set| set.to_string())
}

#[test]
fn correct_rules_have_a_green_map_in_the_words_of_their_goal() {
    let window = all_starts_of("patrol");
    for text in
        ["claim to patrol from \"GW.^k\"", "Checked up to N = 12", "R = 2, N = 7: patrols", "✓ patrols"]
    {
        window.expect(text);
    }
    assert!(!window.shows("Prove it") && !window.shows("gathers"));

    let mut window = all_starts_of("majority");
    window.expect("R is odd and tower = 1");
    window.expect("M = 5, R = 5: gathers");
    window.send(Action::EditRules);
    window.expect("No failure in 11 starts");
}

#[test]
fn one_button_runs_the_strongest_check_and_the_result_names_it() {
    let mut window = all_starts_of("three-colors");
    window.expect("Checked up to M = 7");
    window.click("Prove it for all starts");
    window.expect("Proved for every φ");

    let far_sighted =
        format!("{}Far: ∅^φ [W] ∅^(φ-1) B :: ⊥ when φ ≥ 3\n", Builtin::ThreeColors.rules().text());
    window.send(Setting::RuleText(far_sighted));
    assert!(!window.shows("Proved"));
    window.click("Prove it for all starts");
    window.expect("Proved for every ring at φ = 3");

    window.send(Setting::Claim("R = 3 and tower = 1".parse().ok()));
    window.click("Prove it for all starts");
    window.expect("There is no proof, because");
    window.expect("This is a sweep");
}

#[test]
fn the_form_edits_the_line_of_the_claim_and_keeps_the_runs() {
    let mut window = all_starts_of("r5-keeps-color");
    window.expect("Fails on “W.W...”");
    window.click("Change the claim");
    window.click("Add");
    assert_eq!(claim(&window).unwrap(), "M odd and R = 3");
    window.click("Remove M odd");
    window.click("Any colors");
    assert!(window.state().rule_text().contains("\nstarts: any colors, R = 3\n"));
    assert_eq!(window.state().scenario().branches.len(), 1);
    window.expect("These rules do not claim this start.");
    assert!(!window.state().allows(Action::SuggestFix));

    window.click("Claim nothing");
    window.send(Action::EditRules);
    window.expect("claim no starts");
    assert!(!window.shows("It fails on") && !window.shows("Fails on"));
    window.send(Action::Undo);
    assert_eq!(claim(&window).unwrap(), "any colors, R = 3");
}

#[test]
fn a_claim_travels_in_a_link_and_gives_the_same_result() {
    let mut sender = all_starts_of("welcome");
    sender.send(Setting::Claim("any shape, R = 3".parse().ok()));
    assert!(sender.state().scenario().algorithm.name().starts_with("Copy of"));
    sender.type_into("Largest ring", "7");
    sender.press(Modifiers::NONE, Key::Enter);
    let summary = |window: &Window| window.state().searches.map.as_ref().unwrap().latest().unwrap().summary();
    let mut receiver = Window::new();
    let link = link::write("", sender.state().scenario(), Opening::default()).unwrap();
    receiver.send(FileCommand::Depart(Departure::Link(link)));
    receiver.click("All starts");
    assert_eq!(summary(&receiver), summary(&sender));
    receiver.expect("every ring of White robots in which R = 3");
    assert!(receiver.shows("N = 7: mixed") && !receiver.shows("N = 8"));
}

#[test]
fn each_listed_ring_is_checked_or_the_result_says_that_one_is_not() {
    let rules = "colors: F L\nstarts: \"FLF...^k\", \"L.F..F.^8\"\nIn: ∅^φ [F!] ¬(∅^φ) :: →";
    let mut window = Window::on(&format!(r#"ring: "WWW...", phi: 2, rules: {rules:?}"#));
    window.click("Take a start that the rules claim");
    window.click("All starts");
    window.expect("Fails on “L.F..F");
    window.type_into("Largest ring", "12");
    window.press(Modifiers::NONE, Key::Enter);
    window.expect("but a listed ring has 14 nodes or more");
    window.click("Rules");
    assert!(!window.shows("unused"));
}

#[test]
fn a_set_that_is_empty_says_so() {
    let mut window = all_starts_of("majority");
    window.send(Setting::Claim("H_center > φ".parse().ok()));
    window.expect("This set has no start");
    window.send(Setting::Claim("M odd and O = 1 or tower = 9".parse().ok()));
    window.expect("nothing was checked");
    assert!(!window.shows("Checked up to"));
}

#[test]
fn a_random_start_can_be_one_of_the_claim() {
    let mut window = Window::on_example("majority");
    let set: StartSet = "R odd and tower = 1".parse().unwrap();
    for _ in 0..5 {
        window.click("Random start");
        window.click_containing("One that the rules claim");
        assert!(set.contains(&window.state().scenario().ring, 2, Model::default(), Color::WHITE));
    }
}

#[test]
fn why_is_there_only_while_something_fails() {
    let mut window = Window::on_example("welcome");
    assert_eq!(window.count("Why"), 0);
    window.send(RingEdit::Type("W.W.WW...".parse().unwrap()));
    window.click("Why");
    window.expect("outside what these rules claim");
    window.send(Action::Undo);
    assert_eq!((window.count("Why"), window.state().side_tab()), (0, SideTab::Checks));
}

#[test]
fn tools_for_gathering_are_not_offered_for_a_patrol() {
    let mut window = Window::on_example("patrol-without-rounds");
    window.send(Show::Side(SideTab::Rules));
    window.click("Solve");
    assert!(["Discover an algorithm", "any tower height", "Costs"].iter().all(|tool| !window.shows(tool)));
    window.press(Modifiers::NONE, Key::Escape);
    window.send(Action::EditRules);
    window.expect("It fails on");
    assert_eq!(window.count("Fix"), 0);
}

#[test]
fn an_open_start_offers_compare_halves_once_a_search_has_shown_that_it_gathers() {
    let mut window = Window::on_example("even-even");
    window.expect("Compare halves gathers it");
    window.expect("Mega-cycle");
    window.click("Run Compare halves");
    assert_eq!(window.state().scenario().algorithm, AlgorithmChoice::Builtin(Builtin::CompareHalves));
    window.expect("Gathers under every schedule");
    window.expect("No theorem settles this start");
    assert!(window.count("Round") == 1 && !window.shows("Mega-cycle"));
    for example in ["welcome", "edge-symmetry", "theorem-26", "no-border", "one-crash"] {
        assert!(!Window::on_example(example).shows("Run Compare halves"), "{example}");
    }
}

#[test]
fn a_fix_keeps_to_a_claim_that_no_proof_covers() {
    let mut window =
        Window::on(r#"ring: "WWW..", phi: 1, rules: "colors: W R\nstarts: R = 3 and tower = 1\n""#);
    window.click("Suggest a fix");
    window.expect("Nothing is known beyond these bounds");
    window.send(Action::AcceptRules);
    window.expect("Gathers under every schedule");
    assert_eq!(claim(&window).unwrap(), "R = 3 and tower = 1");
}

#[test]
fn a_certificate_is_opened_and_checked() {
    let mut window = Window::new();
    let text = include_str!("../formats/version-1.cert");
    let start = window.ring();
    for (text, verdict) in [(text.to_owned(), "Sound"), (text.replace("0=W+", "0=W-"), "Not accepted")] {
        let path = window.folder.write("one.cert", text);
        window.send(FileCommand::Open(path));
        window.expect(verdict);
    }
    window.expect("line 5");
    assert_eq!(window.ring(), start);
}
