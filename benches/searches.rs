//! Times whole `ringlight` processes, and Spin on the exported models beside them.
//!
//! It needs Spin and gcc for the ratios, and GNU time for the memory. An argument picks cases by name.

use std::path::Path;
use std::process::{Command, Output};
use std::time::{Duration, Instant};

const RINGLIGHT: &str = env!("CARGO_BIN_EXE_ringlight");

/// A start, what Spin checks, the options for compiling its search, and those for running it.
const AGAINST_SPIN: [(&str, &str, &str, &str); 2] = [
    ("W2W.W.WW2...", "liveness with weak fairness", "-DNOREDUCE -DNFAIR=4", "-a -f"),
    ("W2WW.WWW2...", "reachability alone", "-DSAFETY -DNOCLAIM", "-E"),
];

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
        assert!(output.status.success(), "{output:?}");
        times.push(time);
        answer = output.stdout;
    }
    times.sort();
    let timed =
        Command::new("time").args(["-f", "%M", RINGLIGHT]).args(arguments.split_whitespace()).output();
    let kibibytes =
        timed.ok().and_then(|output| String::from_utf8_lossy(&output.stderr).trim().parse::<f64>().ok());
    let memory = kibibytes.map_or("memory not measured".into(), |size| format!("{:.0} MiB", size / 1024.0));
    let median = times[times.len() / 2];
    print!(
        "{arguments}\n    {median:.2?} (median of {}), {memory}: {}",
        times.len(),
        String::from_utf8_lossy(&answer)
    );
    median
}

/// The time of Spin's search alone, without generating and compiling it.
fn spin(folder: &Path, start: &str, compiling: &str, running: &str) -> std::io::Result<Duration> {
    run(folder, RINGLIGHT, &format!("export {start} --output model.pml"))?;
    run(folder, "spin", "-a model.pml")?;
    run(folder, "gcc", &format!("-O2 {compiling} -o pan pan.c"))?;
    let (time, output) =
        run(folder, &folder.join("pan").to_string_lossy(), &format!("{running} -m1000000 -w26"))?;
    let report = String::from_utf8_lossy(&output.stdout);
    assert!(
        report.contains("errors: 0") && !report.contains("too small") && !report.contains("not completed"),
        "{report}"
    );
    Ok(time)
}

fn main() {
    let folder = tempfile::tempdir().unwrap();
    let filter = std::env::args().skip(1).find(|argument| !argument.starts_with('-')).unwrap_or_default();
    for (ring, task, compiling, running) in AGAINST_SPIN.into_iter().filter(|_| "spin".contains(&filter)) {
        let start = format!("--ring {ring} --phi 2");
        let ours = measure(folder.path(), &format!("verify {start}"));
        match spin(folder.path(), &start, compiling, running) {
            Ok(time) => println!(
                "    Spin, {task}: {time:.2?}, which is {:.0} times as long",
                time.div_duration_f64(ours)
            ),
            Err(error) => println!("    Spin was left out: {error}"),
        }
    }
    let verifications = ["W2W.W.WW2...", "W2WW.WWW2...", "W6W5W4.W4W5W6..."]
        .map(|ring| format!("verify --ring {ring} --phi 2"));
    let others = [
        "verify --ring W6W5W4.W4W5W6... --phi 2 --costs",
        "sweep --phi 2 --max-span 7 --max-tower 2 --class m-odd",
    ]
    .map(String::from);
    let proofs = (1..=4)
        .flat_map(|phi| ["m-odd", "m-even-o-odd"].map(|class| format!("prove --phi {phi} --class {class}")));
    for arguments in
        verifications.into_iter().chain(others).chain(proofs).filter(|case| case.contains(&filter))
    {
        measure(folder.path(), &arguments);
    }
}
