//! No command destroys a file that it was not meant to, and a file in the wrong place is named.

use std::collections::BTreeMap;

use crate::program::Folder;

/// A folder with one file of each kind.
fn stocked() -> Folder {
    let folder = Folder::new();
    folder.write("mine.rules", include_str!("../../scenarios/rules/r5-keeps-color.rules"));
    folder.write("a.ron", r#"(ring: "W.W...", phi: 2)"#);
    folder.write("c.cert", include_str!("../../scenarios/results/m-odd.1.ssync.1.cert"));
    folder.run("sweep --phi 2 --max-span 3 --save keep.sweep --csv keep.csv");
    folder
}

fn contents(folder: &Folder) -> BTreeMap<std::path::PathBuf, Vec<u8>> {
    let paths = folder.path("").read_dir().unwrap().map(|entry| entry.unwrap().path());
    paths.map(|path| (path.clone(), std::fs::read(path).unwrap_or_default())).collect()
}

#[test]
fn a_command_that_would_destroy_a_file_touches_none() {
    let folder = stocked();
    std::fs::create_dir(folder.path("sub")).unwrap();
    std::fs::hard_link(folder.path("mine.rules"), folder.path("hard")).unwrap();
    folder.write("notes.csv", "ring,m,o,verdict,reason,mine\nWW...,2,2,fails,stuck,look\n");
    let before = contents(&folder);
    for (command, cause) in [
        (
            "prove --phi 2 --class o-odd --algorithm mine.rules --counterexample mine.rules",
            "rules of --algorithm",
        ),
        (
            "prove --phi 2 --class o-odd --algorithm mine.rules --counterexample sub/../mine.rules",
            "rules of --algorithm",
        ),
        ("verify a.ron --algorithm mine.rules --counterexample hard", "rules of --algorithm"),
        ("run a.ron --algorithm mine.rules --save mine.rules", "rules of --algorithm"),
        ("discover --check c.cert --dimacs c.cert", "certificate of --check"),
        (
            "discover --phi 2 --colors 3 --class m-odd --from mine.rules --certificate mine.rules",
            "rules of --from",
        ),
        ("export a.ron --format svg --output a.ron", "would overwrite the scenario"),
        ("sweep --phi 2 --max-span 5 --algorithm mine.rules --save mine.rules", "rules of --algorithm"),
        ("sweep --phi 2 --max-span 5 --save keep.sweep --csv nodir/x.csv", "its folder does not exist"),
        ("sweep --phi 2 --max-span 5 --csv keep.csv --save sub", "it is a folder"),
        ("sweep --phi 2 --max-span 5 --csv x --save ./x", "also the file of --csv"),
        ("merge keep.sweep --csv keep.sweep", "a part to merge"),
        ("merge notes.csv --csv notes.csv", "a part to merge"),
        ("prove --phi 2 --class all --counterexample c.cert", "a scenario in place of a certificate"),
    ] {
        folder.refuses(command, &[cause]);
        assert!(contents(&folder) == before, "{command}");
    }
}

#[cfg(unix)]
#[test]
fn symbolic_links_and_redirections_do_not_hide_a_file() {
    let folder = stocked();
    std::os::unix::fs::symlink("a.ron", folder.path("link.svg")).unwrap();
    std::os::unix::fs::symlink("new", folder.path("dangling")).unwrap();
    folder.refuses("export a.ron --output link.svg", &["would overwrite the scenario"]);
    folder.refuses("sweep --phi 2 --max-span 3 --csv new --save dangling", &["also the file of --csv"]);
    let scenario = std::fs::File::open(folder.path("a.ron")).unwrap();
    let piped = folder.command("export - --output link.svg").stdin(scenario).output().unwrap();
    assert_eq!((piped.status.code(), &*folder.read("a.ron")), (Some(2), r#"(ring: "W.W...", phi: 2)"#));
    assert_eq!(
        folder.run("sweep --phi 2 --max-span 3 --class m-odd --csv /dev/null --save /dev/null").status,
        0
    );
}

#[test]
fn a_file_may_be_updated_in_place() {
    let folder = stocked();
    assert_eq!(folder.run("run a.ron --save a.ron").status, 0);
    assert!(folder.read("a.ron").contains("schedule"));
    assert_eq!(
        folder.run("discover --phi 2 --colors 3 --class m-odd --from mine.rules --output mine.rules").status,
        0
    );
    assert_eq!(folder.run("prove --phi 2 --class m-odd --algorithm mine.rules").status, 0);
    for command in ["merge keep.sweep --save keep.sweep --json", "merge keep.csv --csv keep.csv --json"] {
        assert_eq!(folder.run(command).json()["starts"], 3);
    }
}

#[test]
fn a_file_in_the_wrong_place_is_named_for_what_it_is() {
    let folder = stocked();
    for format in ["pdf", "png", "gif", "svg", "tex", "csv", "pml", "dot"] {
        folder.run(&format!("export a.ron --events 0..1 --dpi 30 --output out.{format}"));
        let kind = if format == "pdf" { "a PDF file" } else { "an export" };
        folder.refuses(&format!("check out.{format}"), &[&format!("is {kind}, not a scenario")]);
    }
    let files = [
        ("a.ron", "is a scenario", "first argument of `check`"),
        ("mine.rules", "is a rule file", "--algorithm"),
        ("c.cert", "is a certificate", "discover --check"),
        ("keep.sweep", "is a sweep", "merge"),
        ("keep.csv", "is the CSV of a sweep", "merge"),
    ];
    for (command, right) in [
        ("check", "a.ron"),
        ("prove --phi 2 --class m-odd --algorithm", "mine.rules"),
        ("discover --phi 2 --colors 3 --class m-odd --from", "mine.rules"),
        ("discover --check", "c.cert"),
        ("merge", "keep."),
    ] {
        for (file, kind, place) in files.into_iter().filter(|(file, ..)| !file.starts_with(right)) {
            folder.refuses(&format!("{command} {file}"), &[kind, place]);
        }
    }
}

#[test]
fn an_output_replaces_only_what_it_could_have_written() {
    let folder = Folder::new();
    folder.write("ex.ron", include_str!("../answers/exercise.ron"));
    folder.write("a.eml", include_str!("../answers/base64-body.eml"));
    folder.write("b.eml", include_str!("../answers/attachment-only.eml"));
    folder.write("form.csv", include_str!("../answers/form-responses.csv"));
    let before = contents(&folder);
    for command in [
        "grade ex.ron --csv a.eml b.eml",
        "grade ex.ron --csv form.csv b.eml",
        "sweep --phi 1 --max-span 3 --csv a.eml",
        "run ex.ron --save a.eml",
        "export ex.ron --format csv --output form.csv",
    ] {
        folder.refuses(command, &["in place of a file that Ringlight has not written"]);
    }
    assert_eq!(contents(&folder), before);
    for _ in 0..2 {
        assert_eq!(folder.run("grade ex.ron a.eml b.eml --csv marks.txt").status, 0);
    }
}

#[test]
fn a_candidate_replaces_an_earlier_one_only_if_nobody_has_edited_that() {
    let folder = Folder::new();
    let search = "discover --phi 2 --colors 2 --class even-even --actors everyone --timing fsync --max-seconds 0.5 --output mine.rules";
    folder.write("mine.rules", "colors: W R # mine");
    assert!(folder.run(search).out.contains("is left as it is"));
    folder.write("mine.rules", "");
    assert!(folder.run(search).out.contains("saved as mine.rules"));
    assert!(folder.run(search).out.contains("saved as mine.rules"));
    let edited = format!("{}Mine: * * [W] * * :: W\n", folder.read("mine.rules"));
    folder.write("mine.rules", &edited);
    assert!(folder.run(search).out.contains("is left as it is"));
    assert_eq!(folder.read("mine.rules"), edited);
}

#[test]
fn a_save_removes_what_a_killed_one_has_left_but_not_what_another_is_writing() {
    let folder = Folder::new();
    let [killed, living, users] = [".ringlight-AbC123.tmp", ".ringlight-XyZ789.tmp", ".ringlight-notes"]
        .map(|name| folder.write(name, "(ring"));
    let open = std::fs::File::open(&living).unwrap();
    open.lock().unwrap();
    folder.run("run --ring WWW.. --phi 1 --save run.ron");
    assert_eq!([killed, living, users].map(|path| path.exists()), [false, true, true]);
}

#[test]
fn no_control_character_of_a_file_reaches_the_terminal() {
    let folder = Folder::new();
    let rules = r"name: N\u{1b}[2J\ncolors: W\nA\u{1b}[31m\u{9b}: _ [W] ? :: ->";
    let file = format!(
        r#"(ring: "WW....", phi: 1, rules: "{rules}", branches: [(name: "B\u{{7}}\u{{9b}}", schedule: "0")])"#
    );
    folder.write("a.ron", &file);
    folder.write("bad.ron", file.replace("phi: 1", "phi: \u{1b}1"));
    for command in [
        "run a.ron",
        "run a.ron --json",
        "verify a.ron",
        "check a.ron",
        "check bad.ron",
        "check a.ron --phi 2",
    ] {
        let output = folder.run(command);
        let printed = format!("{}{}", output.out, output.err);
        assert!(
            printed.len() > 20 && !printed.contains(['\u{1b}', '\u{7}', '\u{9b}']),
            "{command}: {printed:?}"
        );
    }
    assert_eq!(folder.run("run a.ron --json").json()["provenance"]["saved_schedule"], "B\u{7}\u{9b}");
}
