//! Times whole `ringlight` processes, and Spin on a model that favors it beside them.
//!
//! It needs Spin and gcc for the ratios, and GNU time for the memory. An argument picks cases by name.

use std::path::Path;
use std::process::{Command, Output};
use std::time::{Duration, Instant};

use engine::Setup;
use engine::model::Timing;
use engine::rules::{Algorithm, Builtin};
use engine::verify::{Budget, Strategy, Towers, verify};

const RINGLIGHT: &str = env!("CARGO_BIN_EXE_ringlight");

/// A start, and the heights of its span.
const AGAINST_SPIN: [(&str, &str); 2] =
    [("W2W.W.WW2...", "2,1,0,1,0,1,2"), ("W6W5W4.W4W5W6...", "6,5,4,0,4,5,6")];

fn run(folder: &Path, program: &str, arguments: &str) -> std::io::Result<(Duration, Output)> {
    let start = Instant::now();
    let output = Command::new(program).args(arguments.split_whitespace()).current_dir(folder).output()?;
    Ok((start.elapsed(), output))
}

/// Prints and returns the median time of up to 101 runs, or of as many as fit in three seconds.
fn measure(folder: &Path, arguments: &str) -> Duration {
    let (begun, mut times, mut answer) = (Instant::now(), Vec::new(), Vec::new());
    while times.is_empty() || (times.len() < 101 && begun.elapsed() < Duration::from_secs(3)) {
        let (time, output) = run(folder, RINGLIGHT, &format!("{arguments} --json")).unwrap();
        assert!(matches!(output.status.code(), Some(0 | 1)), "{output:?}");
        times.push(time);
        answer = output.stdout;
    }
    times.sort();
    let timed = Command::new("time")
        .args(["-f", "%M", RINGLIGHT])
        .args(arguments.split_whitespace())
        .current_dir(folder)
        .output();
    let kibibytes = timed
        .ok()
        .and_then(|output| String::from_utf8_lossy(&output.stderr).lines().last()?.parse::<f64>().ok());
    let memory = kibibytes.map_or("memory not measured".into(), |size| format!("{:.0} MiB", size / 1024.0));
    let median = times[times.len() / 2];
    let answer: serde_json::Value = serde_json::from_slice(&answer).unwrap();
    let facts = ["verdict", "strategy", "states", "starts", "gathers", "proposals"].map(|key| {
        answer
            .get(key)
            .filter(|value| !value.is_array())
            .map(|value| format!(", {key} {value}"))
            .unwrap_or_default()
    });
    println!("{arguments}\n    {median:.2?} (median of {}), {memory}{}", times.len(), facts.concat());
    median
}

/// The time of Spin's search alone, without generating and compiling it.
fn spin(folder: &Path, heights: &str) -> std::io::Result<Duration> {
    std::fs::write(folder.join("model.pml"), include_str!("merged.pml"))?;
    for (program, arguments) in [
        ("spin", &*format!("-DSTART={heights} -a model.pml")),
        ("gcc", "-O2 -DSAFETY -DNOREDUCE -DNOBOUNDCHECK -o pan pan.c"),
    ] {
        let (_, output) = run(folder, program, arguments)?;
        assert!(output.status.success(), "{output:?}");
    }
    // The best size of its hash table depends on the start.
    let runs =
        [16, 24].map(|bits| run(folder, &folder.join("pan").to_string_lossy(), &format!("-m2000 -w{bits}")));
    let (time, output) =
        runs.into_iter().collect::<std::io::Result<Vec<_>>>()?.into_iter().min_by_key(|run| run.0).unwrap();
    let report = String::from_utf8_lossy(&output.stdout);
    assert!(
        report.contains("errors: 0") && !report.contains("too small") && !report.contains("not completed"),
        "{report}"
    );
    Ok(time)
}

/// Searches on which no reduction works, so that only more threads can help.
fn on_one_thread_and_on_all() {
    let majority = include_str!("../../scenarios/rules/majority.rules");
    for (rules, phi, ring) in
        [(majority.parse().unwrap(), 1, "W^101..."), (Builtin::OddSpan.rules(), 2, "W6W5W4.W4W5W6...")]
    {
        let setup =
            Setup::new(ring.parse().unwrap(), Algorithm::new(rules, phi).unwrap(), Timing::Async).unwrap();
        let mut budget = Budget::default();
        budget.only_strategy = Some(Strategy::GivenRobots);
        let mut times = [Vec::new(), Vec::new()];
        let mut states = 0;
        for round in 0..10 {
            budget.single_threaded = round % 2 == 0;
            let start = Instant::now();
            states = verify(&setup, Towers::Given, &budget).states;
            times[round % 2].push(start.elapsed());
        }
        let [one, all] = times.map(|mut times| {
            times.sort();
            times[times.len() / 2]
        });
        println!("given-robots on {ring}, {states} states");
        println!(
            "    {one:.2?} on one thread, {all:.2?} on all, which is {:.2} times as fast",
            one.div_duration_f64(all)
        );
    }
}

/// Every search behind the table of single starts.
fn single_starts(folder: &Path) {
    let mut times = Vec::new();
    for row in include_str!("../../engine/tests/engine/cases/single-starts.tsv").lines().skip(1) {
        let [ring, phi, timing, actors, moves, _, fewest] = Vec::from_iter(row.split('\t'))[..] else {
            panic!("{row}")
        };
        for colors in 1..=fewest.parse().unwrap_or(3) {
            let arguments = format!(
                "discover --ring {ring} --phi {phi} --timing {timing} --actors {actors} --moves {moves} --colors {colors}"
            );
            let (time, output) = run(folder, RINGLIGHT, &arguments).unwrap();
            assert!(matches!(output.status.code(), Some(0 | 1)), "{output:?}");
            times.push((time, arguments));
        }
    }
    times.sort();
    let (slowest, arguments) = &times[times.len() - 1];
    println!("{} searches for single starts", times.len());
    println!("    median {:.2?}, slowest {slowest:.2?}: {arguments}", times[times.len() / 2].0);
}

fn main() {
    let folder = tempfile::tempdir().unwrap();
    let filter = std::env::args().skip(1).find(|argument| !argument.starts_with('-')).unwrap_or_default();
    for (ring, heights) in AGAINST_SPIN.into_iter().filter(|_| "spin".contains(&filter)) {
        let ours = measure(folder.path(), &format!("verify --ring {ring} --phi 2"));
        match spin(folder.path(), heights) {
            Ok(time) => {
                println!("    Spin: {time:.2?}, which is {:.1} times as long", time.div_duration_f64(ours))
            }
            Err(error) => println!("    Spin was left out: {error}"),
        }
    }
    if "threads".contains(&filter) {
        on_one_thread_and_on_all();
    }
    if "single starts".contains(&filter) {
        single_starts(folder.path());
    }
    let others = [
        "verify --ring W^301... --phi 2",
        "verify --ring W^3001... --phi 2",
        "verify --ring W^3001... --phi 2 --algorithm RULES/without-r3a-1.rules",
        "verify --ring W6W5W4.W4W5W6... --phi 2 --costs",
        "verify --ring WWWWW.W.WWWW... --phi 2 --algorithm compare-halves",
        "sweep --starts \"WWW^k...\" --max-nodes 18 --phi 2 --algorithm odd-span --costs",
        "verify --ring W3.W3.W3.W3.W3... --phi 2 --algorithm RULES/r5-keeps-color.rules --shortest",
        "verify --ring W^61... --phi 1 --algorithm RULES/majority.rules",
        "verify --ring W^101... --phi 1 --algorithm RULES/majority.rules",
        "sweep --phi 2 --max-span 7 --max-tower 2 --class m-odd",
        "sweep --phi 2 --max-span 11 --max-tower 2 --class either-odd --timing fsync --crashes --algorithm RULES/stand-up-two-colors.rules",
        "discover --phi 1 --colors 2 --class m-odd --actors everyone",
        "discover --phi 1 --colors 3 --class m-odd",
        "discover --phi 3 --colors 2 --class m-odd",
        "discover --phi 2 --colors 2 --class m-even-o-odd",
        "discover --phi 2 --colors 3 --class o-odd --from odd-occupied",
        "discover --phi 2 --colors 3 --class o-odd",
        "discover --phi 2 --colors 3 --class m-odd --from RULES/literal-question-mark.rules",
    ];
    let claims = ["m-odd", "m-even-o-odd", "o-odd --algorithm three-colors"];
    let proofs = ["2", "12", "32", "all"]
        .into_iter()
        .flat_map(|phi| claims.map(|claim| format!("prove --phi {phi} --class {claim}")));
    for arguments in others.map(String::from).into_iter().chain(proofs).filter(|case| case.contains(&filter))
    {
        measure(Path::new(env!("CARGO_MANIFEST_DIR")), &arguments.replace("RULES", "scenarios/rules"));
    }
}
