//! The theorems of impossibility. Lean checks them when asked with `--ignored`.

use std::collections::BTreeMap;

use rand::Rng;
use ringlight_engine::checks::{Checks, Verdict};
use ringlight_engine::classes::Class;
use ringlight_engine::every_range::{self, Claim};
use ringlight_engine::impossibility::{NoTheorem, lean_for_even_even, lean_for_start};
use ringlight_engine::model::{Goal, Model, Ring, Timing};
use ringlight_engine::rules::Builtin;
use ringlight_engine::verify::Budget;

use crate::lean_program::{STANDARD_AXIOMS, check, is_installed, run_lean};
use crate::support::random;

const END_OF_STATEMENT: &str = "/-! ## Basic facts";

fn file(ring: &str, phi: usize) -> String {
    lean_for_start(&ring.parse().unwrap(), phi, Model::default()).unwrap()
}

/// The part of `text` from `first` up to `last`.
fn between<'a>(text: &'a str, first: &str, last: &str) -> &'a str {
    let rest = &text[text.find(first).unwrap()..];
    &rest[..rest.find(last).unwrap()]
}

fn start_of(file: &str) -> &str {
    between(file, "noncomputable def start", END_OF_STATEMENT)
}

fn theorem_of(file: &str) -> &str {
    between(file, "theorem impossible :", "#print")
}

#[test]
fn a_file_has_a_short_statement_on_the_shared_model_and_takes_no_shortcut() {
    let gathering = every_range::lean_statement(&Claim::new(Class::MOdd, None)).unwrap();
    let model = between(&gathering, "/-! # The statement", "\nend\n");
    for text in [file("WW....", 2), file("W^3000.^2", 2), lean_for_even_even()] {
        assert!(text.starts_with(model) && model.contains("def FairRun"));
        assert!(between(&text, "/-! # The statement", END_OF_STATEMENT).lines().count() < 150);
        assert!(text.ends_with("\n#print axioms impossible\n"));
        for word in ["sorry", "native_decide", "\naxiom", "import", "debug.", "if_pos", "if_neg"] {
            assert!(!text.contains(word), "{word}");
        }
    }
}

#[test]
fn there_is_a_file_only_for_an_impossible_start_in_the_papers_model() {
    let refusal = |ring: &str, change: &dyn Fn(&mut Model)| {
        let mut model = Model::default();
        change(&mut model);
        lean_for_start(&ring.parse().unwrap(), 2, model).err()
    };
    for ring in ["W....", "WWW..", "WW.W.W...", "....."] {
        assert_eq!(refusal(ring, &|_| {}), Some(NoTheorem::NotImpossible), "{ring}");
    }
    assert_eq!(refusal("WW....", &|_| {}), None);
    assert_eq!(refusal("WW....", &|model| model.timing = Timing::Fsync), Some(NoTheorem::NeedsAsync));
    assert_eq!(refusal("WW....", &|model| model.counts = true), Some(NoTheorem::WiderModel));
    assert_eq!(refusal("WW....", &|model| model.max_crashes = 1), Some(NoTheorem::WiderModel));
    assert_eq!(refusal("WW....", &|model| model.goal = Goal::Patrol), Some(NoTheorem::WiderModel));
    assert_eq!(refusal("W^20000", &|_| {}), Some(NoTheorem::TooLarge));
}

#[test]
#[ignore = "Lean is slow"]
fn the_theorem_on_m_and_o_even_is_checked() {
    if is_installed() {
        assert_eq!(check(&lean_for_even_even()), Ok(format!("'impossible' {STANDARD_AXIOMS}")));
    }
}

/// Files for random small starts, as many of each of the four reasons.
fn files_of_each_reason(each: usize) -> Vec<String> {
    let mut random = random(31);
    let mut by_reason: BTreeMap<String, Vec<String>> = BTreeMap::new();
    while by_reason.values().map(Vec::len).sum::<usize>() < 4 * each {
        let nodes = random.random_range(3..13);
        let towers = (0..nodes).map(|_| [".", ".", ".", "W", "W2", "(WR)"][random.random_range(0..6)]);
        let ring: Ring = towers.collect::<String>().parse().unwrap();
        let phi = random.random_range(1..5);
        let verdict = Checks::in_model(&ring, phi, Model::default()).verdict();
        let found = lean_for_start(&ring, phi, Model::default());
        assert_eq!(found.is_ok(), matches!(verdict, Verdict::Impossible | Verdict::ImpossibleIfCautious));
        let Ok(text) = found else { continue };
        let files = by_reason.entry(between(theorem_of(&text), "Layout.", " ").into()).or_default();
        if files.len() < each {
            files.push(text);
        }
    }
    by_reason.into_values().flatten().collect()
}

#[test]
#[ignore = "Lean is slow"]
fn starts_are_checked_and_changed_starts_are_rejected() {
    if !is_installed() {
        return;
    }
    // The first file is checked whole, and the others use its lemmas.
    let folder = tempfile::tempdir().unwrap();
    let printed = run_lean(folder.path(), &file("W2W....", 2), &["-o", "Proof.olean"]);
    assert_eq!(printed, Ok(format!("'impossible' {STANDARD_AXIOMS}")));
    let check = |parts: &str| run_lean(folder.path(), &format!("import Proof\n{parts}"), &[]);
    let part = |index: usize, start: &str, theorem: &str| {
        format!("namespace Start{index}\n{start}{theorem}end Start{index}\n")
    };

    let mut files = files_of_each_reason(40);
    files.extend([file("W.^49999W.^49999", 32), file("W^200.^3", 3), file("WW.W^70..W...", 2)]);
    let parts = files.iter().enumerate().map(|(index, file)| part(index, start_of(file), theorem_of(file)));
    assert_eq!(check(&parts.collect::<String>()), Ok(String::new()));

    // With a robot on each of these nodes, Algorithm 1 gathers.
    let gathering = "def start : Layout := [(0, ['W']), (1, ['W']), (2, ['W'])]\n";
    for (ring, reason) in
        [("WW....", "mirror"), ("W..W..W..", "rotation"), ("WW..W....", "groups"), ("WW.....", "span")]
    {
        let file = file(ring, 2);
        assert!(theorem_of(&file).contains(reason));
        let printed = check(&part(0, gathering, theorem_of(&file))).expect_err(ring);
        assert!(printed.contains("decide"), "{printed}");
    }
}

/// Theorem 9 refutes the statement for a start that Algorithm 1 gathers, so the statement can be false.
#[test]
#[ignore = "Lean is slow"]
fn the_statement_is_false_for_a_start_that_gathers() {
    if !is_installed() {
        return;
    }
    let impossibility = file("WW....", 2);
    let text = format!(
        "{}{}{}
theorem refuted : ¬ Impossible 5 2 [(0, ['W']), (1, ['W']), (2, ['W'])] := fun impossible => by
  have shows : Shows (idleOn [0, 1, 2]) [(0, ['W']), (1, ['W']), (2, ['W'])] (fun _ => 0) :=
    ⟨by decide, fun node color => by simp [idleOn, Fin.exists_fin_succ, or_and_right, exists_or, and_assoc, eq_comm]⟩
  have ⟨run, first, fair, fails⟩ := impossible _ (.ofRules rules 2) _ _ _ shows
  exact fails (gathers 2 5 _ 3 3 run (by omega) (by omega) (first ▸ ⟨0, by decide⟩) (by decide) fair)
#print axioms refuted
",
        every_range::lean(&Claim::new(Class::MOdd, Some(Builtin::OddSpan.rules())), &Budget::default()).unwrap(),
        between(&impossibility, "/-- Any algorithm", "/-- The start."),
        between(&impossibility, "def Algorithm.ofRules", "\nsection"),
    );
    assert_eq!(check(&text), Ok(format!("'gathers' {STANDARD_AXIOMS}'refuted' {STANDARD_AXIOMS}")));
}
