//! Standard input and output, the parts of a sweep, and what a result says of its own making.

use std::io::Write;
use std::process::Stdio;

use ringlight::window::state::FileCommand;
use serde_json::json;

use crate::driver::Window;
use crate::program::{Folder, Output, scenario};

fn piped(folder: &Folder, input: &str, arguments: &str) -> Output {
    let mut child = folder
        .command(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    child.wait_with_output().unwrap().into()
}

#[test]
fn a_dash_is_standard_input_or_output() {
    let folder = Folder::new();
    let failed =
        piped(&folder, r#"(ring: "W.WW...", phi: 2, algorithm: "odd-span")"#, "verify - --counterexample -");
    assert!(
        failed.status == 1
            && failed.err.contains("Fails: stuck")
            && scenario(&failed.out).branches.len() == 1
    );
    assert_eq!(piped(&folder, &failed.out, "run - --json").json()["outcome"], "stuck");
    let found = folder.run("discover --phi 1 --colors 1 --class m-odd --timing fsync --output -");
    assert_eq!(
        piped(&folder, &found.out, "prove --phi 1 --class m-odd --timing fsync --algorithm -").status,
        0
    );
    assert!(piped(&folder, "(ring: 1)", "check -").err.contains("standard input, line 1"));
    assert_eq!(
        folder.run("sweep --phi 1 --max-span 2 --csv -").out,
        "ring,m,o,verdict,reason\nWW..,2,2,fails,stuck\n"
    );
    for output in ["-", "/dev/stdout"] {
        let svg = folder.run(&format!("export --ring WWW.. --phi 1 --format svg --output {output}"));
        assert!(svg.out.starts_with("<?xml") && svg.out.ends_with("</svg>\n") && svg.err.is_empty());
    }
    assert_eq!(folder.path("").read_dir().unwrap().count(), 0);
    folder.refuses("verify - --algorithm -", &["only once"]);
    folder.refuses("sweep --phi 1 --max-span 2 --csv - --save -", &["only one file"]);
    folder.refuses("run --ring WWW.. --phi 1 --save - --json", &["both want"]);
}

#[test]
fn a_counterexample_from_earlier_is_pointed_out_and_kept() {
    let folder = Folder::new();
    let verify =
        |ring: &str| folder.run(&format!("verify --ring {ring} --phi 1 --counterexample old.ron --json")).err;
    assert_eq!([verify("WWW.."), verify("WW..")], ["", ""]);
    assert!(verify("WWW..").contains("old.ron is from earlier"));
    assert_eq!(scenario(&folder.read("old.ron")).ring.to_string(), "WW..");
}

#[test]
fn a_result_is_reproduced_from_its_provenance() {
    let folder = Folder::new();
    let first =
        folder.run("verify --ring W.WW... --phi 2 --timing ssync --crashes --max-states 5000 --json").json();
    let origin = &first["provenance"];
    assert_eq!(origin["version"], env!("CARGO_PKG_VERSION"));
    assert_eq!(origin["model"], json!({"timing": "ssync", "goal": "gather", "crashes": true}));
    assert_eq!(origin["limits"], json!({"max_states": 5000, "max_memory_mib": 2048, "max_seconds": null}));
    folder.write("cited.rules", origin["rules"][0]["text"].as_str().unwrap());
    let again = folder
        .run(&format!(
            "verify --ring {} --phi {} --timing ssync --crashes --algorithm cited.rules --json",
            origin["ring"].as_str().unwrap(),
            origin["phi"]
        ))
        .json();
    assert_eq!((&again["verdict"], &again["states"]), (&first["verdict"], &first["states"]));
    for (class, names) in [
        ("m-odd", &["odd-span"][..]),
        ("m-even-o-odd", &["odd-occupied"]),
        ("o-odd", &["odd-span", "odd-occupied"]),
    ] {
        let proof = folder.run(&format!("prove --phi 2 --class {class} --json")).json();
        assert_eq!(
            Vec::from_iter(
                proof["provenance"]["rules"]
                    .as_array()
                    .unwrap()
                    .iter()
                    .map(|rules| rules["name"].as_str().unwrap())
            ),
            names
        );
    }
    assert!(include_str!("../../CITATION.cff").contains(concat!(
        "\nversion: ",
        env!("CARGO_PKG_VERSION"),
        "\n"
    )));
}

fn sweep_in_parts(folder: &Folder) {
    for (shard, name) in [("", "whole"), ("--shard 1/3", "a"), ("--shard 2/3", "b"), ("--shard 3/3", "c")] {
        folder.run(&format!(
            "sweep --phi 2 --max-span 5 --max-tower 2 {shard} --save {name}.sweep --csv {name}.csv"
        ));
    }
}

#[test]
fn merged_parts_equal_the_whole_and_a_missing_one_is_noticed() {
    let folder = Folder::new();
    sweep_in_parts(&folder);
    let merged = folder.run("merge c.sweep a.sweep b.sweep a.sweep --save all.sweep --csv all.csv --json");
    assert_eq!((merged.status, &merged.json()["complete"]), (1, &json!(true)));
    assert_eq!(
        [folder.read("all.sweep"), folder.read("all.csv")],
        [folder.read("whole.sweep"), folder.read("whole.csv")]
    );
    assert_eq!(folder.run("merge a.csv b.csv c.csv --json").json()["starts"], merged.json()["starts"]);
    folder.run("sweep --phi 2 --max-span 5 --class m-odd --shard 1/2 --save half.sweep");
    let half = folder.run("merge half.sweep");
    assert!(half.status == 3 && half.out.contains("have not been checked"), "{}", half.out);
    folder.write(
        "lie.sweep",
        folder.read("whole.sweep").replace("WW...,2,2,fails,stuck", "WW...,2,2,gathers,"),
    );
    folder.write("cut.sweep", folder.read("a.sweep") + "WW.");
    folder.refuses("merge a.sweep half.sweep", &["not parts of one sweep", "M odd"]);
    folder.refuses("merge whole.sweep lie.sweep", &["lie.sweep, line 3", "opposite"]);
    folder.refuses("merge cut.sweep", &["5 cells"]);
    folder.refuses("merge a.csv --save x.sweep", &["plain CSV"]);
}

#[test]
fn a_saved_sweep_opens_in_the_map() {
    let mut window = Window::new();
    window.send(FileCommand::Open(
        window.folder.write("first.sweep", include_str!("../formats/version-1.sweep")),
    ));
    window.expect("5 starts: 2 gather, 2 fail, 1 undecided.");
    window.expect("Custom rules · φ = 1 · Any M and O · SSYNC");
    assert_eq!((window.ring(), window.state().filing.file_name()), ("WW..".into(), "Untitled".into()));
    window.click("M = 3, O = 3: gathers");
    window.click_containing("WWW..");
    window.expect("Gathers under every schedule");
    assert!(
        window.folder.run("export first.sweep --format svg --output -").out.contains("5 starts: 2 gather")
    );
}
