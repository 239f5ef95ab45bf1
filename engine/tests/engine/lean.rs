//! Has Lean 4 check the exported theorems, and their statement, when asked with `--ignored`.

use rand::Rng;
use ringlight_engine::Setup;
use ringlight_engine::classes::Class;
use ringlight_engine::every_range::{self, Claim};
use ringlight_engine::model::Direction;
use ringlight_engine::model::Timing::Async;
use ringlight_engine::rules::{Builtin, Rules};
use ringlight_engine::run::{Choice, Outcome, Phase, Recorder, Recording, Robot, Schedule, Scheduler};
use ringlight_engine::verify::{Answer, Budget};

use crate::lean_program::{STANDARD_AXIOMS, VERSION, check, is_installed, run_lean};
use crate::support::{named_rules, random, random_setup, random_span, setup, setup_of};

/// What the tests append to a statement to speak of recorded runs.
const REPLAY: [&str; 4] = [
    include_str!("../../lean/Basics.lean"),
    include_str!("../../lean/Decisions.lean"),
    include_str!("../../lean/FairRuns.lean"),
    include_str!("../../lean/Replay.lean"),
];

fn export(rules: Rules, class: Class) -> String {
    every_range::lean(&Claim::new(class, Some(rules)), &Budget::default()).unwrap()
}

fn statement(rules: &Rules, class: Class) -> String {
    every_range::lean_statement(&Claim::new(class, Some(rules.clone()))).unwrap()
}

/// The definitions of `rules` and `inClass`, which in a namespace take the place of those outside it.
fn definitions(rules: &Rules, class: Class) -> String {
    let statement = statement(rules, class);
    let rules = &statement[statement.find("def rules").unwrap()..];
    format!("{}{}", &rules[..rules.find("\n]\n").unwrap() + 3], &rules[rules.find("def inClass").unwrap()..])
}

#[test]
fn an_exported_file_begins_with_its_statement_and_takes_no_shortcut() {
    for (builtin, class) in [
        (Builtin::OddSpan, Class::MOdd),
        (Builtin::OddOccupied, Class::OOdd),
        (Builtin::ThreeColors, Class::OOdd),
    ] {
        let text = export(builtin.rules(), class);
        assert!(text.starts_with(&statement(&builtin.rules(), class)));
        assert!(text.contains(&format!("Tested with Lean {VERSION}")));
        assert!(text.ends_with("\n#print axioms gathers\n"));
        for word in ["sorry", "native_decide", "\naxiom", "import", "debug.", "if_pos", "if_neg"] {
            assert!(!text.contains(word), "{word}");
        }
    }
}

/// Has Lean check the file for these rules, and returns it.
fn check_result(rules: Rules, class: Class) -> String {
    let text = export(rules, class);
    if is_installed() {
        assert_eq!(check(&text), Ok(format!("'gathers' {STANDARD_AXIOMS}")));
    }
    text
}

#[test]
#[ignore = "Lean is slow"]
fn theorem_9_is_checked() {
    check_result(Builtin::OddSpan.rules(), Class::MOdd);
}

#[test]
#[ignore = "Lean is slow"]
fn theorem_19_is_checked() {
    check_result(Builtin::OddOccupied.rules(), Class::OOdd);
}

#[test]
#[ignore = "Lean is slow"]
fn three_colors_are_checked() {
    check_result(Builtin::ThreeColors.rules(), Class::OOdd);
}

/// These rules have what the three results lack: a measure of two levels, eight colors, a guard that faces left, and a
/// class with no start at φ = 1.
#[test]
#[ignore = "Lean is slow"]
fn other_rules_are_checked() {
    let mut text = Builtin::OddOccupied.rules().text().to_owned();
    for (old, new) in [
        ("\nR2a-2:", "\nX: ∅^φ [R & [B]] P ∅^(φ-1) :: W\nR2a-2:"),
        ("colors: W R B P", "colors: W M N O A R B P"),
        ("∅^φ [?] P ∅^(φ-1) :: →", "∅^(φ-1) P [?] ∅ ∅^(φ-1) :: ←"),
    ] {
        assert!(text.contains(old));
        text = text.replace(old, new);
    }
    let file = check_result(text.parse().unwrap(), Class::MEvenOOdd);
    assert!(file.contains("⟩, ⟨#"), "no state has two levels");
}

/// `certificate` without the last of its states that have no subtree.
fn without_a_state(certificate: &str) -> String {
    let states = certificate.match_indices("(entry .leaf\n").map(|(start, opening)| {
        start..start + opening.len() + certificate[start + opening.len()..].find([')', '(']).unwrap() + 1
    });
    let state = states.filter(|state| certificate[state.clone()].ends_with(".leaf)")).last().unwrap();
    format!("{}.leaf{}", &certificate[..state.start], &certificate[state.end..])
}

/// `certificate` with its highest rank set to 0.
fn with_a_rank_changed(certificate: &str) -> String {
    let ranks = certificate.lines().filter(|line| line.starts_with("  #0x"));
    let highest =
        ranks.filter_map(|line| line.split_whitespace().nth(2)?[1..].parse::<u32>().ok()).max().unwrap();
    certificate.replacen(&format!(" #{highest} w"), " #0 w", 1)
}

#[test]
#[ignore = "Lean is slow"]
fn a_certificate_that_does_not_fit_is_rejected() {
    if !is_installed() {
        return;
    }
    // These rules take the paths that the three results leave: a rule for φ = 1, and one that ends a comment.
    let extra = "colors: W R B\nX -/: ∅ [W!] ? :: R when φ = 1";
    let rules: Rules = Builtin::OddSpan.rules().text().replace("colors: W R B", extra).parse().unwrap();
    let text = export(rules, Class::MOdd);
    let [first, second] = ["φ = 1", "every φ ≥ 2"]
        .map(|ranges| text.find(&format!("/-! ## The certificate for {ranges}")).unwrap());
    // The checker is compiled once. The certificate for φ = 1 is the smaller, and passes the same checker.
    let folder = tempfile::tempdir().unwrap();
    run_lean(folder.path(), &text[..first], &["-o", "Proof.olean"]).unwrap();
    let check = |certificate: &str| {
        let text = format!("import Proof\nnamespace Test\n{certificate}\n#print axioms One.passes\n");
        run_lean(folder.path(), &text, &[])
    };
    let certificate = &text[first..second];
    let passed = check(certificate).unwrap();
    assert!(!passed.contains("sorry"), "{passed}");
    for (fault, changed) in [
        ("a state left out", without_a_state(certificate)),
        ("a rank changed", with_a_rank_changed(certificate)),
        ("other rules", definitions(&Builtin::ThreeColors.rules(), Class::MOdd) + certificate),
        ("one rule changed", definitions(&named_rules("r5-keeps-color"), Class::MOdd) + certificate),
        ("another class", definitions(&Builtin::OddSpan.rules(), Class::All) + certificate),
    ] {
        let printed = check(&changed).expect_err(fault);
        assert!(printed.contains("`decide`") && printed.contains("sorryAx"), "{fault}: {printed}");
    }
}

fn robot_text(robot: &Robot) -> String {
    let hop = |direction| match direction {
        None => "0",
        Some(Direction::Clockwise) => "1",
        Some(Direction::Counterclockwise) => "(-1)",
    };
    let phase = match robot.pending {
        None => ".look".into(),
        Some(pending) if pending.phase == Phase::Move => format!(".move {}", hop(pending.direction)),
        Some(pending) => format!(".compute .{} {}", pending.color, hop(pending.direction)),
    };
    format!("⟨{}, .{}, {phase}⟩", robot.node, robot.color)
}

/// Defines `start` and `events`, and has the kernel check that each event is a step of the model.
fn replay_text(recording: &Recording) -> String {
    let setup = recording.setup();
    let start: Vec<String> = recording.moment(0).robots().iter().map(robot_text).collect();
    let mut events = Vec::new();
    for (index, event) in recording.events(0..recording.len()).enumerate() {
        events.push(format!(
            "({}, {})",
            event.robot,
            robot_text(&recording.moment(index + 1).robots()[event.robot])
        ));
    }
    format!(
        "def start : Configuration Color {robots} := (#v[{start}] : Vector (Robot Color) {robots}).get
def events : List (Event {robots}) := [{events}]
theorem replays : Replays rules {nodes} {phi} start events := by decide +kernel
",
        robots = start.len(),
        start = start.join(", "),
        events = events.join(", "),
        nodes = setup.ring().nodes(),
        phi = setup.algorithm().phi(),
    )
}

/// The schedule that is saved with one of the paper's examples.
fn paper_run(number: usize, setup: &Setup) -> Recording {
    let path = format!("{}/../scenarios/paper-example-{number}.ron", env!("CARGO_MANIFEST_DIR"));
    let scenario = std::fs::read_to_string(path).unwrap();
    let robots = scenario.split("schedule: \"").nth(1).unwrap().split('"').next().unwrap();
    let mut schedule = Schedule::default();
    for robot in robots.split(' ') {
        schedule.push([Choice::new(robot.parse().unwrap(), None)]);
    }
    let recording = Recorder::replay(setup, &schedule).unwrap().recording().clone();
    assert_eq!(recording.outcome(), Some(Outcome::Gathered));
    recording
}

fn recorded_runs() -> Vec<Recording> {
    let mut runs = vec![
        paper_run(1, &setup("odd-span", 2, Async, "W3.W.W...")),
        paper_run(2, &setup("odd-occupied", 3, Async, "W.W..W2....")),
    ];
    let mut random = random(22);
    let record =
        |setup: Setup| Recorder::new(&setup).scheduled_by(Scheduler::Random, 7).limited_to(40).finish();
    for builtin in [Builtin::OddSpan, Builtin::OddOccupied, Builtin::ThreeColors] {
        let phi = random.random_range(1..5);
        runs.push(record(setup_of(builtin.rules(), phi, Async, random_span(&mut random, phi, 3, 2))));
    }
    // These have views that wrap round, rules that match both ways, and every kind of move.
    let loose = std::iter::repeat_with(|| record(random_setup(&mut random).in_model(Async.into())));
    runs.extend(loose.filter(|run| run.len() >= 10).take(25));
    runs
}

#[test]
#[ignore = "Lean is slow"]
fn recorded_runs_are_runs_of_the_model() {
    if !is_installed() {
        return;
    }
    let runs = recorded_runs();
    // Algorithm 2 declares the colors of all these rules, and in the same order.
    let mut text = statement(&Builtin::OddOccupied.rules(), Class::All) + &REPLAY.concat();
    for (index, run) in runs.iter().enumerate() {
        let rules = definitions(run.setup().algorithm().rules(), Class::All);
        text += &format!("namespace Run{index}\n{rules}{}end Run{index}\n", replay_text(run));
    }
    // The model does not take just any run: not one of other rules, of another range, or with an event left out.
    text += "example : ¬ Replays Run1.rules 9 2 Run0.start Run0.events := by decide +kernel
example : ¬ Replays Run0.rules 9 1 Run0.start Run0.events := by decide +kernel
example : ¬ Replays Run0.rules 9 2 Run0.start Run0.events.tail := by decide +kernel
example : Start 0 9 2 5 3 Run0.start := ⟨0, by decide⟩
example : Start 0 10 3 6 3 Run1.start := ⟨0, by decide⟩
";
    assert_eq!(check(&text), Ok(String::new()));
}

#[test]
#[ignore = "Lean is slow"]
fn rules_that_fail_do_not_satisfy_the_statement() {
    if !is_installed() {
        return;
    }
    let rules = named_rules("r5-keeps-color");
    let report = every_range::prove(&Claim::new(Class::MOdd, Some(rules.clone())), &Budget::default());
    let (Answer::Fails(example), Some(phi)) = (report.answer, report.failing_phi) else {
        panic!("they fail")
    };
    let occupied: Vec<usize> =
        (0..example.ring.nodes()).filter(|&node| !example.ring.towers()[node].is_empty()).collect();
    let (first, o) = (occupied[0], occupied.len());
    let m = occupied[o - 1] - first + 1;
    let recorder =
        Recorder::replay(&setup_of(rules.clone(), phi, Async, example.ring), &example.schedule).unwrap();
    let text = format!(
        "{}{}{}
theorem fails : ¬ Gathers rules inClass :=
  not_gathers (M := {m}) (O := {o}) ⟨{first}, by decide⟩ (by decide) replays (by decide +kernel)
#print axioms fails
",
        statement(&rules, Class::MOdd),
        REPLAY.concat(),
        replay_text(recorder.recording())
    );
    assert_eq!(check(&text), Ok(format!("'fails' {STANDARD_AXIOMS}")));
}
