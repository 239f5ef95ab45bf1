//! `grade` on answers as students, mail programs and course platforms really hand them in.

use std::path::Path;

use ringlight::files::link::{self, Opening};
use ringlight::scenario::{AlgorithmChoice, Scenario, examples};

use crate::program::{Folder, scenario};

const ANSWERS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/answers");

/// The name, the student, the result and the reason of each row.
fn rows(folder: &Folder, arguments: &[&str]) -> Vec<[String; 4]> {
    let output = folder.command("grade --json").args(arguments).output().unwrap();
    let json: serde_json::Value =
        serde_json::from_slice(&output.stdout).unwrap_or_else(|_| panic!("{output:?}"));
    let cells = |row: &serde_json::Value| {
        ["answer", "student", "result", "reason"].map(|key| row[key].as_str().unwrap().into())
    };
    json["answers"].as_array().unwrap().iter().map(cells).collect()
}

fn sample(name: &str) -> String {
    std::fs::read_to_string(Path::new(ANSWERS).join(name)).unwrap()
}

fn link_to(scenario: &Scenario) -> String {
    link::write("https://example.org/ringlight/", scenario, Opening::default()).unwrap()
}

fn course(file: &str) -> Scenario {
    examples::all().iter().find(|example| example.file == format!("course/{file}")).unwrap().scenario.clone()
}

#[test]
fn every_sample_answer_gets_its_mark() {
    let rows = rows(&Folder::new(), &[&format!("{ANSWERS}/exercise.ron"), ANSWERS]);
    let unreadable = [
        ("address-bar-after-solving.txt", "only the untouched exercise"),
        ("link-in-word.docx", "is a Word document"),
        ("report-with-link.pdf", "is a PDF file"),
    ];
    for [name, student, result, reason] in &rows {
        match unreadable.iter().find(|(file, _)| name.ends_with(file)) {
            Some((_, cause)) => assert!(result == "unreadable" && reason.contains(cause), "{name}: {reason}"),
            None => assert!(result == "pass" && !student.is_empty(), "{name}: {result}, {reason}"),
        }
    }
    let of = |file: &str| Vec::from_iter(rows.iter().filter(|row| row[0].contains(file)).map(|row| &*row[1]));
    assert_eq!(of("form-responses.csv"), ["Ada Quill", "Bo Tarn", "Cy Dorn"]);
    assert_eq!(of("moodle"), ["Bo Tarn", "Inés Marlow"]);
    assert_eq!((of("mac-zip").len(), rows.len()), (1, 25));
}

#[test]
fn only_what_is_certainly_an_answer_is_graded() {
    let folder = Folder::new();
    folder.write("exercise.ron", sample("exercise.ron"));
    let exercise = scenario(&sample("exercise.ron"));
    let answer = scenario(&sample("mac-zip/answer.ron"));
    let mut failing = answer.clone();
    failing.branches.clear();
    let mut for_another = course("2-rounds");
    for_another.exercise.as_mut().unwrap().student = "Inés Marlow".into();
    let [task, good, bad, other] = [&exercise, &answer, &failing, &for_another].map(link_to);
    let cut = &good[..good.len() - 20];
    for (text, result, cause) in [
        (format!("See the file.\n> {task}"), "unreadable", "untouched exercise"),
        (format!("{other}\n{good}\n{task}"), "pass", "Stuck"),
        (format!("{other}\n> {task}"), "unreadable", "untouched exercise"),
        (other.clone(), "unreadable", "which is not this exercise"),
        (format!("{cut} or rather {good}. See https://example.org/#ring=x"), "pass", "Stuck"),
        (format!("{cut}\n\n> First try: {bad}"), "unreadable", "cut off"),
        (format!("(Sorry that it is late.) {good}"), "pass", "Stuck"),
        (format!("Colors do not matter here: {good}"), "pass", "Stuck"),
        (bad.clone(), "fail", "no run"),
        ("colors: W".into(), "unreadable", "asks for a run"),
    ] {
        folder.write("mail.txt", &text);
        let [row] = &rows(&folder, &["exercise.ron", "mail.txt"])[..] else { panic!("{text}") };
        assert!(row[2] == result && row[3].contains(cause), "{text}: {row:?}");
    }

    folder.write("form.csv", format!("Name;Link\nAda;{cut}\nBo;\nCy;{good}\n"));
    let marks = Vec::from_iter(
        rows(&folder, &["exercise.ron", "form.csv"]).into_iter().map(|row| format!("{} {}", row[1], row[2])),
    );
    assert_eq!(marks, ["Ada unreadable", "Bo unreadable", "Inés Marlow pass"]);
}

#[test]
fn a_rule_file_answers_an_exercise_in_mending_and_wrong_rules_fail() {
    let folder = Folder::new();
    let exercise = course("6-mend-r5");
    folder.write("exercise.ron", exercise.to_text().unwrap());
    let right = engine::rules::Builtin::OddSpan.rules().text().to_owned();
    let swapped = right
        .replace("colors: W R B", "colors: R W B")
        .replace('W', "w")
        .replace("[R", "[W")
        .replace("[w", "[R");
    for (rules, result, cause) in [
        (right.clone(), "pass", "proved"),
        (swapped, "fail", "begin White"),
        ("colors: W R B\nInner: ? * [W] * ? :: R".into(), "fail", "no robot can act"),
        (format!("{right}Oops: ["), "fail", "an error"),
        (exercise.algorithm.text().unwrap().to_string(), "unreadable", "untouched"),
    ] {
        folder.write("mine.rules", &rules);
        let row = &rows(&folder, &["exercise.ron", "mine.rules"])[0];
        assert!(row[2] == result && row[3].contains(cause), "{rules}: {row:?}");
    }
}

#[test]
fn an_answer_that_is_too_large_to_read_costs_only_its_own_row() {
    let folder = Folder::new();
    folder.write("exercise.ron", sample("exercise.ron"));
    let answer = scenario(&sample("mac-zip/answer.ron"));
    let padding = "#".repeat(3 << 20);
    let rules = AlgorithmChoice::Custom(format!("{}{padding}", &**answer.algorithm.text().unwrap()).into());
    folder.write("rules.txt", link_to(&Scenario { algorithm: rules, ..answer.clone() }));
    let many = format!("branches: [{}", "(schedule:\"\"),".repeat(40_000));
    folder.write("branches.ron", sample("mac-zip/answer.ron").replace("branches: [", &many));
    folder.write("plain.txt", link_to(&answer));
    for (memory, results) in [("8", ["undecided", "undecided", "pass"]), ("100", ["pass"; 3])] {
        let rows = rows(
            &folder,
            &["exercise.ron", "rules.txt", "branches.ron", "plain.txt", "--max-memory", memory],
        );
        assert_eq!(Vec::from_iter(rows.iter().map(|row| &*row[2])), results, "{rows:?}");
    }
}

#[test]
fn no_error_repeats_a_word_of_any_length() {
    let word = "a".repeat(50_000);
    for text in [
        word.clone(),
        format!("({word}: 1)"),
        format!("(ring: {word}, phi: 2)"),
        format!("(ring: \"W.W..\", phi: {word})"),
        format!("(ring: \"W.W..\", phi: \"{word}\")"),
        format!("(ring: \"W.W..\", phi: 2, timing: {word})"),
        format!("(ring: \"W.W..\", phi: 2, branches: [{word}()])"),
        format!("#![enable({word})] (ring: \"W.W..\", phi: 2)"),
    ] {
        let fault = ringlight::scenario::Source { name: "long.ron", text: &text }.read().unwrap_err();
        assert!(fault.render().len() < 1000, "{}", &fault.render()[..300]);
    }
}

#[test]
fn what_stands_above_the_headings_of_a_form_is_no_student() {
    let folder = Folder::new();
    let responses = sample("form-responses.csv");
    for text in [
        format!("sep=;\n{}", responses.replace(',', ";")),
        format!("Week 3\n\nExported,2026-10-04\n{responses}"),
    ] {
        folder.write("form.csv", text);
        let rows = rows(&folder, &[&format!("{ANSWERS}/exercise.ron"), "form.csv"]);
        let marks = Vec::from_iter(rows.iter().map(|row| format!("{}: {}", row[1], row[2])));
        assert_eq!(marks, ["Ada Quill: pass", "Bo Tarn: pass", "Cy Dorn: pass"]);
    }
}
