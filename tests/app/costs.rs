//! Costs on the command line and in the window, and two runs side by side.

use egui::{Key, Modifiers, PointerButton};
use engine::rules::Builtin;
use engine::run::{Cost, Outcome};
use ringlight::figures::Figure;
use ringlight::scenario::AlgorithmChoice;
use ringlight::window::state::{Action, Playing, RingEdit, Setting};
use serde_json::json;

use crate::driver::Window;
use crate::program::Folder;

const THREE_COLORS: AlgorithmChoice = AlgorithmChoice::Builtin(Builtin::ThreeColors);

fn cost_of_the_run(window: &Window, cost: Cost) -> usize {
    window.state().playback.session.analysis().unwrap().cost(cost)
}

#[test]
fn run_and_verify_give_all_three_costs() {
    let folder = Folder::new();
    let run = folder.run("run --ring W.W2WW... --phi 2 --timing fsync --json").json();
    assert_eq!([&run["rounds"], &run["moves"], &run["changes"]], [4, 5, 10]);
    let all = folder.run("verify --ring W.W.W2... --phi 2 --costs --json").json();
    let keys =
        ["fewest_rounds", "most_rounds", "fewest_moves", "most_moves", "fewest_changes", "most_changes"];
    assert_eq!(keys.map(|key| all[key].as_u64().unwrap()), [1, 8, 6, 14, 8, 18]);
    folder.fetch("rules/blinking.rules");
    let blinking = folder.run("verify --ring WRW.. --phi 1 --algorithm blinking.rules --costs --json").json();
    assert_eq!(blinking.get("most_rounds"), Some(&json!(null)));
}

#[test]
fn a_sweep_has_columns_for_the_costs_and_merge_keeps_them() {
    let folder = Folder::new();
    let sweep = "sweep --phi 1 --max-span 5 --algorithm odd-span";
    let whole = folder.run(&format!("{sweep} --costs --csv whole.csv"));
    assert!(whole.out.contains("Most moves: 15, from “WWWWW..”"), "{}", whole.out);
    let rows = folder.read("whole.csv");
    assert!(rows.starts_with("ring,m,o,verdict,reason,fewest_rounds,most_rounds,fewest_moves,most_moves,"));
    assert!(
        rows.contains("\nWW..,2,2,fails,stuck,,,,,,\n") && rows.contains("\nWWW..,3,3,gathers,,1,"),
        "{rows}"
    );
    for part in 1..=2 {
        folder.run(&format!("{sweep} --costs --shard {part}/2 --save {part}.sweep"));
    }
    folder.run(&format!("{sweep} --save plain.sweep"));
    folder.run("merge plain.sweep 1.sweep 2.sweep --csv merged.csv");
    assert_eq!(folder.read("merged.csv"), rows);
    folder.write("cut.csv", &rows[..rows.len() - 6]);
    folder.refuses("merge cut.csv", &["cells"]);
    folder.write("other.csv", rows.replace(",15,", ",16,"));
    folder.refuses("merge whole.csv other.csv", &["other costs"]);
}

#[test]
fn the_plot_of_costs_is_exported_as_csv_with_a_curve_for_each_algorithm() {
    let folder = Folder::new();
    folder.run("export --phi 1 --algorithm odd-span --figure costs --max-span 7 --output costs.csv");
    let rows = folder.read("costs.csv");
    assert!(rows.starts_with("algorithm,cost,m,most,exact,ring\n"));
    for row in
        ["Algorithm 1,moves,7,28,true,WWWWWWW..", "Three colors,rounds,3,", "Compare halves,changes,5,"]
    {
        assert!(rows.contains(row), "{row} in {rows}");
    }
    folder.fetch("patrol.ron");
    folder.refuses("export patrol.ron --figure costs --output costs.svg", &["no costs"]);
}

#[test]
fn a_number_of_the_table_plays_its_run() {
    let mut window = Window::on(r#"ring: "W.W.W2...", phi: 2"#);
    window.click("Costs");
    for text in [
        "Most rounds of Algorithm 1: 8",
        "Fewest moves of Algorithm 2: 6",
        "Compare halves",
        "can gather on nodes",
    ] {
        window.expect(text);
    }
    window.click("Most rounds of Algorithm 1: 8");
    assert_eq!(
        (cost_of_the_run(&window, Cost::Rounds), &window.state().scenario().algorithm),
        (8, &AlgorithmChoice::Auto)
    );
    window.click("Most changes of Three colors: 11");
    assert_eq!(
        (cost_of_the_run(&window, Cost::Changes), &window.state().scenario().algorithm),
        (11, &THREE_COLORS)
    );
    window.send(RingEdit::Type("W.WW.W.W...".parse().unwrap()));
    assert!(!window.shows("of Algorithm 1"));
}

#[test]
fn out_of_reach_the_table_has_bounds_from_runs() {
    let mut window = Window::on(r#"ring: "W^61...", phi: 1, algorithm: "odd-span""#);
    window.click("Costs");
    window.expect("Most moves of Algorithm 1: ≥");
    window.expect("Fewest moves of Algorithm 1: ≤");
    window.expect("bounds from a few runs");
}

#[test]
fn a_point_of_the_plot_opens_its_start_and_its_worst_run() {
    let fields = r#"ring: "WWW..", phi: 1, algorithm: "odd-span", bounds: (max_span: 5)"#;
    let mut window = Window::on(fields);
    window.click("Costs");
    window.click("For all starts");
    let point = "Algorithm 1, M = 5: 15 moves, from “WWWWW..”";
    window.click_at(window.place(point), PointerButton::Primary);
    assert_eq!((window.ring(), cost_of_the_run(&window, Cost::Moves)), ("WWWWW..".into(), 15));
    window.send(Setting::Algorithm(THREE_COLORS));
    window.expect(point);
    window.send(Action::Export);
    assert_eq!(window.state().filing.export.options.figure, Figure::Costs);
    window.until(|window| window.shows("12.0 × "));
}

#[test]
fn a_curve_has_no_point_where_its_algorithm_fails() {
    let mut window = Window::on_example("r5-keeps-color");
    window.click("Costs");
    window.expect("Some run misses the goal.");
    window.send(Setting::Claim("M = 3".parse().ok()));
    window.click("For all starts");
    window.expect("fails on 2 starts, and has no point");
    window.expect("Algorithm 1, M = 3:");
    assert!(!window.shows("R5, M = 3:"));
}

fn times(window: &Window) -> [usize; 2] {
    let comparison = window.state().playback.comparison.as_ref().unwrap();
    [window.state().time(), comparison.now.as_ref().unwrap().moment.time()]
}

#[test]
fn two_runs_are_kept_together_by_rounds_also_while_presenting() {
    let mut window = Window::on(r#"ring: "W2.W.W2...", phi: 2, timing: "ssync""#);
    let before = window.state().scenario().clone();
    window.click("Costs");
    window.click("Compare with Three colors");
    let runs = [
        window.state().playback.session.run.latest(),
        window.state().playback.comparison.as_ref().unwrap().run.latest(),
    ];
    let round_ends = runs.map(|run| run.unwrap().analysis.as_ref().unwrap().round_ends.clone());
    let ends = runs.map(|run| run.unwrap().recording.len());
    assert_ne!(round_ends[0].len(), round_ends[1].len());
    window.send(Action::Present);
    let mut seen = vec![times(&window)];
    while window.state().allows(Action::StepForward) {
        window.press(Modifiers::NONE, Key::PageDown);
        seen.push(times(&window));
    }
    for (&first, &second) in round_ends[0].iter().zip(&round_ends[1]) {
        assert!(seen.contains(&[first, second]), "{first} and {second} in {seen:?}");
    }
    assert_eq!((times(&window), window.count("✓ Gathered for good")), (ends, 2));
    window.click("Stop comparing");
    assert!(window.state().playback.comparison.is_none() && *window.state().scenario() == before);
}

#[test]
fn the_first_difference_is_marked_and_follows_an_edit() {
    let mut window = Window::on(r#"ring: "W.W...", phi: 2, timing: "ssync", seed: 1, algorithm: "odd-span""#);
    window.send(Action::DuplicateAlgorithm);
    let original = AlgorithmChoice::Builtin(Builtin::OddSpan);
    window.send(Playing::Compare(Some(original.clone())));
    window.expect("The two runs are the same.");
    let changed = window.state().rule_text().replace("B! ∅^(φ-1) :: B, →", "B! ∅^(φ-1) :: →");
    window.send(Setting::RuleText(changed));
    window.send(RingEdit::Type("W.W.W...".parse().unwrap()));
    window.click_containing("They first differ in round");
    let [time, other_time] = times(&window);
    let runs = [
        window.state().playback.session.run.latest(),
        window.state().playback.comparison.as_ref().unwrap().run.latest(),
    ];
    let [first, second] = runs.map(|run| &run.unwrap().recording);
    assert!(first.events(0..time - 1).eq(second.events(0..other_time - 1)));
    assert_ne!(first.event(time - 1), second.event(other_time - 1));
    window.send(Setting::Algorithm(original));
    assert!(window.state().playback.comparison.is_none());
    assert_eq!(window.outcome(), Some(Outcome::Gathered));
}
