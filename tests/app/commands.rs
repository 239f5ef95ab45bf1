//! The names, exit codes and JSON keys that scripts depend on.

use serde_json::json;

use crate::program::Folder;

#[test]
fn each_command_gives_its_status_and_its_keys() {
    let folder = Folder::new();
    for name in ["rules/walk-inward.rules", "rules/blinking.rules", "rules/without-r3a-1.rules"] {
        folder.fetch(name);
    }
    folder.write("start.ron", r#"(ring: "W3.W.W...", phi: 2)"#);
    for (arguments, status, expected) in [
        (
            "check start.ron",
            0,
            json!({"n": 8, "robots": 5, "m": 5, "o": 3, "h_init": 2, "h_max": 3, "groups": 1, "verdict": "guaranteed"}),
        ),
        ("check start.ron --phi 1", 0, json!({"m": null, "groups": 3, "verdict": "impossible-if-cautious"})),
        ("check start.ron --ring ww.. --phi 1", 0, json!({"verdict": "impossible"})),
        (
            "run start.ron --timing FSync",
            0,
            json!({"outcome": "gathered", "events": 32, "moves": 8, "final": "..(WR4)....."}),
        ),
        ("run start.ron --max-events 5", 3, json!({"outcome": "limit", "events": 5})),
        ("run --ring WW.. --phi 1 --timing fsync", 1, json!({"outcome": "stuck", "final": "RR.."})),
        (
            "run --ring WW.. --phi 1 --timing fsync --algorithm walk-inward.rules",
            1,
            json!({"outcome": "livelock"}),
        ),
        ("verify start.ron --timing ssync", 0, json!({"verdict": "gathers", "reason": null, "states": 95})),
        ("verify start.ron --any-towers", 0, json!({"verdict": "gathers", "any_towers": true})),
        (
            "verify start.ron --timing fsync --any-towers",
            0,
            json!({"verdict": "gathers", "any_towers": true}),
        ),
        (
            "verify --ring WW.. --phi 1 --algorithm odd-span --timing ssync --any-towers",
            1,
            json!({"verdict": "fails"}),
        ),
        ("verify start.ron --costs", 0, json!({"gathering_nodes": [0, 1, 2, 3, 4], "fewest_moves": 6})),
        (
            "verify start.ron --max-states 10",
            3,
            json!({"verdict": "undecided", "reason": "the search reached its state limit"}),
        ),
        (
            "verify --ring W.WW... --phi 2 --algorithm ODD-SPAN",
            1,
            json!({"verdict": "fails", "reason": "stuck"}),
        ),
        (
            "sweep --phi 2 --max-span 7 --max-tower 2 --class m-odd",
            0,
            json!({"starts": 411, "gathers": 411, "fails": 0, "undecided": 0}),
        ),
        ("sweep --phi 1 --max-span 4 --any-towers", 1, json!({"starts": 3, "gathers": 1, "fails": 2})),
        (
            "sweep --phi 2 --max-span 5 --class m-odd --max-states 1",
            3,
            json!({"gathers": 0, "unused_rules": []}),
        ),
        (
            "sweep --phi 1 --max-span 3 --timing fsync",
            1,
            json!({"unused_rules": ["R2a of Algorithm 1", "R3a of Algorithm 1", "R3b of Algorithm 1", "R4a of Algorithm 1", "R4b of Algorithm 1", "R5 of Algorithm 1"]}),
        ),
        ("verify --ring W^400... --phi 2", 1, json!({"reason": "stuck"})),
        ("verify --ring W^301... --phi 2", 0, json!({"strategy": "two-ends"})),
        ("verify start.ron --max-seconds 0", 3, json!({"reason": "the search reached its time limit"})),
        (
            "prove --phi 2 --class m-odd --max-seconds 0",
            3,
            json!({"reason": "the search reached its time limit"}),
        ),
        (
            "sweep --phi 2 --max-span 5 --max-seconds 0",
            3,
            json!({"starts": 0, "stopped": "the search reached its time limit"}),
        ),
        (
            "prove --phi 1 --class m-odd --timing fsync --algorithm walk-inward.rules",
            0,
            json!({"verdict": "gathers"}),
        ),
        (
            "verify --ring WWW.. --phi 1 --algorithm walk-inward.rules --shortest",
            1,
            json!({"shortest": true, "counterexamples": [{"reason": "livelock", "events": 15, "final": ".W2W.."}]}),
        ),
        ("prove --phi 2 --class M-Odd", 0, json!({"verdict": "gathers"})),
        (
            "prove --phi 2 --class m-even-o-odd --algorithm without-r3a-1.rules",
            1,
            json!({"verdict": "fails", "reason": "stuck"}),
        ),
        ("prove --phi 1 --class m-odd --algorithm blinking.rules", 3, json!({"verdict": "undecided"})),
    ] {
        let output = folder.run(&format!("{arguments} --json"));
        assert_eq!(output.status, status, "{arguments}: {}{}", output.out, output.err);
        for (key, value) in expected.as_object().unwrap() {
            assert_eq!(output.json().get(key), Some(value), "{arguments}: {key}");
        }
        assert_eq!(folder.run(arguments).status, status, "{arguments}");
    }
}

#[test]
fn saved_runs_and_counterexamples_replay() {
    let folder = Folder::new();
    folder.fetch("rules/walk-inward.rules");
    let first = folder.run("run --ring W^41... --phi 2 --seed 7 --save run.ron --json");
    assert_eq!(folder.run("run run.ron --json").result(), first.result());
    assert_ne!(folder.run("run run.ron --seed 8 --json").result(), first.result());
    for (search, outcome) in [
        ("verify --ring WWW.. --phi 1 --algorithm walk-inward.rules", "livelock"),
        ("verify --ring W.WW... --phi 2 --algorithm odd-span --any-towers", "stuck"),
        ("prove --phi 2 --class even-even", "stuck"),
    ] {
        assert_eq!(folder.run(&format!("{search} --counterexample failure.ron")).status, 1);
        let replay = folder.run("run failure.ron --json");
        assert_eq!((replay.status, &replay.json()["outcome"]), (1, &json!(outcome)), "{search}");
    }
    let costs = folder.run("verify --ring W2.W... --phi 2 --worst-run worst.ron --json").json();
    assert_eq!(folder.run("run worst.ron --json").json()["moves"], costs["most_moves"]);
}

#[test]
fn a_run_that_cannot_be_saved_still_gives_its_answer_and_spares_the_file() {
    let (folder, typed) = (Folder::new(), "(ring: \"WW..\", phi: 1) // mine");
    folder.write("typed.ron", typed);
    let output = folder.run("run typed.ron --timing fsync --save typed.ron --json");
    assert!(
        output.status == 2 && output.out.contains("stuck") && output.err.contains("comments"),
        "{}",
        output.err
    );
    assert_eq!(folder.read("typed.ron"), typed);
}

#[test]
fn bad_input_is_refused_with_its_cause_and_place() {
    let folder = Folder::new();
    folder.write("broken.rules", "colors: W\n\nA: ∅^φ [W] ¬(∅^φ :: →\n");
    folder.write("deep.rules", format!("colors: W\nA: {}", "(".repeat(5_000)));
    std::fs::File::create(folder.path("huge.ron")).unwrap().set_len((256 << 20) + 1).unwrap();
    for (arguments, expected) in [
        ("check --ring W.x?. --phi 1", &["column 4", "`?`"][..]),
        ("check --ring .^99999999999 --phi 1", &["99999999999", "100000"]),
        ("check --ring W100001.. --phi 1", &["robots", "1 over"]),
        ("check --ring WW.. --phi 33", &["φ", "1 over"]),
        ("check --ring .... --phi 1", &["no robot"]),
        ("run --ring WG.. --phi 1", &["node 1", "color G"]),
        ("run --ring WW.. --phi 1 --max-events 10000001", &["events", "1 over"]),
        ("run --ring WW.. --phi 1 --algorithm broken.rules", &["broken.rules, line 3"]),
        ("run --ring WW.. --phi 1 --algorithm deep.rules", &["line 2", "32"]),
        ("run --ring WW.. --phi 1 --algorithm oddspam", &["odd-span"]),
        ("check missing.ron", &["missing.ron"]),
        ("check huge.ron", &["file size", "1 over"]),
        ("export --ring WW.. --phi 1 --output ring.jpg", &[".svg"]),
        ("sweep --phi 1 --max-span 3 --shard 4/3", &["I/N"]),
        ("chek", &["chek", "--help"]),
    ] {
        folder.refuses(arguments, expected);
    }
}

#[test]
#[cfg(target_os = "linux")]
fn the_window_without_a_display_names_the_commands_that_need_none() {
    Folder::new().refuses("", &["no display", "check, run, verify, sweep, prove, export"]);
}

#[test]
fn output_into_a_closed_pipe_ends_quietly() {
    for arguments in ["check --ring WWW.. --phi 1", "completions bash", "--help"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = Folder::new().command(arguments).stdout(writer).output().unwrap();
        assert!(output.status.success() && output.stderr.is_empty(), "{arguments}: {output:?}");
    }
}

#[test]
fn help_version_and_completions_are_there() {
    let folder = Folder::new();
    assert!(folder.run("--help").out.contains("ringlight verify start.ron"));
    assert_eq!(folder.run("--version").out.split(' ').nth(1), Some(env!("CARGO_PKG_VERSION")));
    folder.run("manual .");
    assert!(folder.read("ringlight-export.1").contains("grayscale"));
    assert!(folder.run("completions zsh").out.contains("--any-towers"));
}

#[test]
fn several_counterexamples_are_saved_as_branches() {
    let folder = Folder::new();
    folder.fetch("rules/r5-keeps-color.rules");
    folder.run("verify --ring W2W2W2... --phi 2 --algorithm r5-keeps-color.rules --counterexamples 3 --counterexample all.ron");
    let saved = crate::program::scenario(&folder.read("all.ron"));
    assert_eq!((saved.branches.len(), saved.current), (3, Some(0)));
}

#[test]
fn a_sweep_of_no_starts_says_so() {
    let output = Folder::new().run("sweep --phi 1 --max-span 9 --class m-even-o-odd");
    assert!(output.out.contains("nothing was checked"), "{}", output.out);
}

#[test]
#[cfg(unix)]
fn an_interrupted_sweep_reports_and_keeps_its_rows() {
    let folder = Folder::new();
    let mut sweep = folder.command("sweep --phi 3 --max-span 41 --class m-odd --csv rows.csv --json");
    let child = sweep.stdout(std::process::Stdio::piped()).spawn().unwrap();
    while std::fs::read_to_string(folder.path("rows.csv")).map_or(0, |rows| rows.lines().count()) < 3 {
        std::thread::yield_now();
    }
    std::process::Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap();
    let output = child.wait_with_output().unwrap();
    let reply: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!((output.status.code(), &reply["stopped"]), (Some(130), &json!("the search was cancelled")));
    assert_eq!(reply["gathers"], folder.read("rows.csv").lines().count() - 1);
}
