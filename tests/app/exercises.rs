//! Exercises: making them, solving them in the window, and grading the answers.

use std::sync::Arc;

use engine::classes::Class;
use engine::model::Timing;
use engine::rules::Builtin;
use engine::verify::{Answer, Budget, Towers, verify};
use ringlight::figures::Figure;
use ringlight::files::link::{self, Opening};
use ringlight::scenario::{AlgorithmChoice, Bounds, Exercise, ExerciseKind, Scenario, examples};
use ringlight::window::state::{Action, Departure, FileCommand, Middle, Playing, RingEdit, Setting};

use crate::driver::Window;
use crate::program::{Folder, scenario};
use egui::{Key, Modifiers};

fn course() -> Vec<Scenario> {
    let examples = examples::all().iter().filter(|example| example.file.starts_with("course/"));
    examples.map(|example| example.scenario.clone()).collect()
}

fn solved(exercise: &Scenario) -> Scenario {
    if exercise.exercise_kind() != Some(&ExerciseKind::Defeat) {
        return Scenario {
            algorithm: AlgorithmChoice::Custom(Builtin::OddSpan.rules().text().into()),
            ..exercise.clone()
        };
    }
    match verify(&exercise.setup().unwrap(), Towers::Given, &Budget::default()).answer {
        Answer::Fails(example) => exercise.with_run("Attempt", &example.ring, &example.schedule),
        other => panic!("{}: {other:?}", exercise.title),
    }
}

fn signed(mut answer: Scenario, student: &str) -> Scenario {
    answer.exercise.as_mut().unwrap().student = student.into();
    answer
}

/// The result and the reason of each answer.
fn grades(exercise: &Scenario, answers: &[String]) -> Vec<(String, String)> {
    let folder = Folder::new();
    folder.write("exercise.ron", exercise.to_text().unwrap());
    let mut command = String::from("grade exercise.ron --json");
    for (index, answer) in answers.iter().enumerate() {
        folder.write(&format!("{index}.ron"), answer);
        command += &format!(" {index}.ron");
    }
    let text = |value: &serde_json::Value| value.as_str().unwrap().to_owned();
    let json = folder.run(&command).json();
    json["answers"]
        .as_array()
        .unwrap()
        .iter()
        .map(|row| (text(&row["result"]), text(&row["reason"])))
        .collect()
}

#[track_caller]
fn assert_grades(exercise: &Scenario, cases: &[(String, &str, &str)]) {
    let answers = Vec::from_iter(cases.iter().map(|case| case.0.clone()));
    let rows = grades(exercise, &answers);
    assert_eq!(rows.len(), cases.len());
    for ((result, reason), (_, expected, words)) in rows.iter().zip(cases) {
        assert!(
            result == expected && reason.contains(words),
            "{result}: {reason}; expected {expected}: {words}"
        );
    }
}

fn text(scenario: Scenario) -> String {
    scenario.to_text().unwrap()
}

#[test]
fn a_file_of_version_3_opens_whole_and_only_an_exercise_needs_that_version() {
    let frozen = include_str!("../formats/version-3.ron");
    let opened = scenario(frozen);
    let expected = Exercise {
        kind: ExerciseKind::Mend(Class::OOdd.into(), Bounds::default()),
        instructions: "Two lines,\nand φ.".into(),
        student: "Zoë O'Neil".into(),
        own_start: None,
    };
    assert_eq!(opened.exercise, Some(expected));
    assert_eq!(scenario(&text(opened.clone())), opened);
    assert!(text(opened.clone()).contains("version: 3"));
    assert!(text(Scenario { exercise: None, ..opened }).contains("version: 1"));
}

#[test]
fn each_exercise_of_the_course_is_unsolved_and_has_an_answer() {
    assert_eq!(course().len(), 6);
    for exercise in course() {
        assert_grades(
            &exercise,
            &[(text(signed(exercise.clone(), "Ada")), "fail", ""), (text(solved(&exercise)), "pass", "")],
        );
    }
}

#[test]
fn a_run_passes_only_if_it_defeats_the_lecturers_rules_on_the_lecturers_start() {
    let exercise = &course()[4];
    let right = text(solved(exercise));
    let other = |change: &dyn Fn(&mut Scenario)| text(solved(&exercise.edited(change)));
    let with_schedule = |schedule: &str| {
        text(exercise.clone()).replace("schedule: \"\"", &format!("schedule: \"{schedule}\""))
    };
    assert_grades(
        exercise,
        &[
            (right.replace("colors: W R B", "# Mine\ncolors:  W R B"), "pass", "Stuck"),
            (right.replace("R5:", "# This one is wrong.\nR5:"), "pass", "Stuck"),
            (other(&|own| own.ring = Arc::new("WW....".parse().unwrap())), "fail", "the start “WW....”"),
            (other(&|own| own.phi = 1), "fail", "φ = 1"),
            (other(&|own| own.crashes = true), "fail", "ASYNC with crashes"),
            (
                other(&|own| {
                    own.algorithm = AlgorithmChoice::Custom("colors: W\nA: ∅^φ [W] ∅^φ :: ⊥".into())
                }),
                "fail",
                "other rules",
            ),
            (with_schedule("0 0"), "fail", "After 2 events the run is neither"),
            (with_schedule("| 0 0"), "unreadable", "does not come back"),
            (right[..right.len() / 2].into(), "unreadable", "line"),
        ],
    );
}

#[test]
fn rules_pass_only_if_they_are_proved_for_the_lecturers_class_and_timing() {
    let exercise = &course()[5];
    let with_rules =
        |rules: &str| Scenario { algorithm: AlgorithmChoice::Custom(rules.into()), ..exercise.clone() };
    let inward = with_rules("colors: W\nIn: ∅^φ [W] ¬(∅^φ) :: →");
    assert_grades(
        exercise,
        &[
            (text(signed(exercise.clone(), "Ada")), "fail", "the adversary"),
            (
                text(Scenario { timing: Timing::Fsync, ..inward }),
                "fail",
                "FSYNC, where the exercise has ASYNC",
            ),
            (
                text(with_rules(Builtin::OddOccupied.rules().text())).replace("m-odd", "o-odd"),
                "fail",
                "the adversary",
            ),
            (text(with_rules("colors: W\nA: ??")), "fail", "The rules have an error"),
            (r#"(ring: "W.W...", phi: 2)"#.into(), "fail", "no rules of its own"),
        ],
    );
}

#[cfg(unix)]
#[test]
fn an_answer_that_never_ends_does_not_stop_the_rest_and_names_stay_text() {
    let folder = Folder::new();
    let exercise = &course()[0];
    folder.write("exercise.ron", text(exercise.clone()));
    folder.tool(&["mkfifo", "endless.ron"]).unwrap();
    folder.write("=a.ron", text(signed(solved(exercise), "=1+1;\n\u{1b}[2J")));
    let link = link::write("", &signed(solved(exercise), "Zoë"), Opening::default()).unwrap();
    let output = folder.run(&format!(
        "grade exercise.ron endless.ron gone.ron =a.ron {link} --max-seconds 1 --csv marks.csv"
    ));
    assert_eq!(output.status, 1);
    assert!(output.out.contains("4 answers: 2 pass, 0 fail, 1 undecided, 1 unreadable."), "{}", output.out);
    assert!(!output.out.contains('\u{1b}'));
    let table = folder.read("marks.csv").strip_prefix('\u{feff}').unwrap().to_owned();
    let beginnings = [
        r#""answer","student","result","reason""#,
        r#""endless.ron","","undecided","It has reached the time limit"#,
        r#""gone.ron","","unreadable","cannot read gone.ron"#,
        r#""'=a.ron","'=1+1;  [2J","pass","Stuck."#,
        r#""link 4","Zoë","pass""#,
    ];
    assert!(
        table.lines().count() == 5
            && table.lines().zip(beginnings).all(|(line, start)| line.starts_with(start)),
        "{table}"
    );

    assert_eq!(folder.run("grade exercise.ron =a.ron").status, 0);
    folder.refuses("grade exercise.ron =a.ron --csv =a.ron", &["would overwrite an answer"]);
    folder.refuses("grade =a.ron exercise.ron", &["your own copy"]);
    folder.refuses("link exercise.ron --timing ssync", &["the start of an exercise"]);
    assert!(folder.run("link =a.ron").err.contains("has a run"));
    folder.refuses("grade #ring=WW...&phi=1 =a.ron", &["no exercise"]);
}

#[test]
fn a_lecturer_makes_an_exercise_that_leaves_the_answer_out() {
    let mut window = Window::on_example("r5-keeps-color");
    let before = window.state().scenario().clone();
    window.send(Action::MakeExercise);
    window.type_into("Instructions", "Get them stuck.");
    window.click("Close");
    window.send(Action::MakeExercise);
    window.click("Save a file…");
    window.choose("task.ron");
    let saved = window.folder.read("task.ron");
    assert!(saved.contains("Get them stuck.") && saved.contains("schedule: \"\""), "{saved}");
    assert!(!saved.contains("Blue") && !saved.contains("change of color"), "{saved}");
    assert_eq!((window.state().scenario(), &window.state().filing.path), (&before, &None));

    window.click("Close");
    window
        .send(FileCommand::Depart(Departure::Link("#ring=WW...&phi=2&algorithm=odd-span&title=Next".into())));
    window.send(Action::MakeExercise);
    window.click("Save a file…");
    window.choose("next.ron");
    let saved = window.folder.read("next.ron");
    assert!(saved.contains("title: \"Next\"") && !saved.contains("Get them stuck."), "{saved}");

    let mut window = Window::on_example("paper-example-1");
    window.send(Action::MakeExercise);
    window.expect("No schedule defeats these rules");
    window.click("Save a file…");
    assert!(window.state().filing.prompt.is_none());
}

#[test]
fn a_student_defeats_the_rules_and_hands_in_a_file_that_passes() {
    let mut window = Window::on_example("course/1-first-look");
    window.expect("Each click on a robot runs its next phase");
    assert!(!window.shows("Fails") && !window.shows("Hint") && !window.shows("Reveal"));
    for action in [Action::HideVerdict, Action::ShowWhy, Action::Finish, Action::Discover, Action::Clear] {
        assert!(!window.state().allows(action), "{action:?}");
    }
    window.press(Modifiers::NONE, Key::Num2);
    assert!(window.state().view.middle == Middle::Ring && !window.shows("Diagram"));
    window.send(Action::Export);
    assert_eq!(window.state().filing.export.options.figure, Figure::Ring);
    window.click("Close");
    window.send(Setting::RuleText("colors: W".into()));
    window.expect("The start of an exercise is locked.");
    window.click("Check my answer");
    window.expect("Not solved yet");
    for robot in [0, 1, 0, 0, 1, 1] {
        window.send(Playing::Activate(robot, None));
    }
    window.expect("You have won");
    window.send(Action::HandIn);
    window.expect("Solved");
    window.type_into("Name", "Ada");
    window.click("Save a file…");
    window.choose("ada.ron");
    let answer = window.folder.read("ada.ron");
    assert!(answer.contains("student: \"Ada\""));
    assert_grades(&course()[0], &[(answer, "pass", "Stuck")]);
}

#[test]
fn a_student_may_mend_the_rules_and_nothing_else() {
    let mut window = Window::on_example("course/6-mend-r5");
    assert!(!window.shows("It fails on") && !window.shows("Suggest a fix"));
    window.send(RingEdit::Mirror);
    window.send(Setting::Timing(Timing::Fsync));
    assert!(window.state().scenario().has_the_setup_of(&course()[5]));
    window.click("Check my answer");
    window.expect("Not solved yet");
    let mended = window.state().rule_text().replace("∅^(φ-1) :: →", "∅^(φ-1) :: B, →");
    window.send(Setting::RuleText(mended));
    assert!(!window.shows("Not solved yet"));
    window.click("Check my answer");
    window.expect("The rules are proved for M odd at φ = 2 under ASYNC.");
    window.expect("6. Mend R5");
}

#[test]
fn a_link_to_an_exercise_says_when_it_holds_an_answer() {
    let mut window = Window::on_example("course/6-mend-r5");
    window.clipboard_after_command(Action::CopyLink);
    window.expect("The link is on the clipboard. It has the rules as they are now, mended or not.");
    assert!(!window.shows("It shows your answer"));
    window.send(Setting::RuleText(Builtin::OddSpan.rules().text().into()));
    window.clipboard_after_command(Action::CopyLink);
    window.expect("It shows your answer");
}

#[test]
fn an_answer_is_found_in_a_mail_as_mail_programs_save_it() {
    let exercise = &course()[0];
    let link =
        |scenario: &Scenario| link::write("https://example.org/", scenario, Opening::default()).unwrap();
    let task = link(exercise);
    let answer = link(&signed(solved(exercise), "Ada"));
    let in_lines = |text: &str, joint: &str| {
        Vec::from_iter(text.as_bytes().chunks(70).map(|line| str::from_utf8(line).unwrap())).join(joint)
    };
    let html = format!("<a href=\"{0}\">{0}</a>", answer.replace('&', "&amp;"));
    let encoded = in_lines(&format!("{answer} {html}").replace('=', "=3D"), "=\r\n");
    assert_grades(
        exercise,
        &[
            (format!("Here it is: {answer}\n\n> {}", in_lines(&task, "\n> ")), "pass", "Stuck"),
            (format!("{answer}\n\n-----Original Message-----\nPlease solve {task}"), "pass", "Stuck"),
            (format!("Forwarded:\n> {}", in_lines(&answer, "\n> ")), "pass", "Stuck"),
            (format!("Content-Transfer-Encoding: quoted-printable\r\n\r\n{encoded}"), "pass", "Stuck"),
            (format!("{}\n\nYou wrote: {task}", &answer[..100]), "unreadable", "cut off"),
            (format!("{answer} or {}", link(&solved(exercise))), "unreadable", "several links"),
        ],
    );
}

#[test]
fn a_student_watches_the_failing_start_and_hands_in_on_the_exercises_own() {
    let mut window = Window::on_example("course/4-missing-rule");
    let own = window.ring();
    window.send(Setting::RuleText("colors: W R B".into()));
    window.click("Check my answer");
    window.click("Watch it fail");
    assert!(window.ring() != own && window.outcome() == Some(engine::run::Outcome::Stuck));
    window.send(RingEdit::Mirror);
    window.expect("The start of an exercise is locked.");

    window.send(Setting::RuleText(Builtin::OddSpan.rules().text().into()));
    assert_grades(&course()[3], &[(text(window.state().scenario().clone()), "pass", "")]);
    window.click("Back to the exercise's start");
    assert_eq!(window.ring(), own);
}

#[test]
fn an_exercise_that_nobody_can_pass_is_not_set_and_another_can_be_corrected() {
    let mut window = Window::on_example("r5-keeps-color");
    window.send(Action::MakeExercise);
    for label in ["Mend these rules, for", "Class of the exercise", "Any M and O"] {
        window.click(label);
    }
    window.until(|window| window.shows("Nobody can pass this"));

    let mut window = Window::on_example("course/1-first-look");
    window.send(Action::CorrectExercise);
    window.type_into("Title of the exercise", "Week 3");
    window.click("Save a file…");
    window.expect("week-3-exercise.ron");
    window.choose("task.ron");
    let expected = Scenario { title: "Week 3".into(), ..course()[0].clone() };
    assert_eq!(crate::program::scenario(&window.folder.read("task.ron")), expected);
}

#[test]
fn a_phone_and_an_embedded_view_show_the_task_the_rules_and_the_controls() {
    let exercise = &course()[4];
    let embedded = link::write("", exercise, Opening { at: 0, layout: link::Layout::Embed }).unwrap();
    for (size, is_embedded) in [([390.0, 760.0], false), ([760.0, 340.0], false), ([700.0, 520.0], true)] {
        let mut window = Window::on_example("course/5-defeat-r5");
        if is_embedded {
            window.paste(&embedded);
        }
        window.harness.set_size(size.into());
        window.settle();
        window.expect("Defeat these rules.");
        for control in ["Play", "Timeline"] {
            assert!(
                window.harness.ctx.content_rect().contains_rect(window.find(control).rect()),
                "{control} at {size:?}"
            );
        }
        window.find("The rules").scroll_to_me();
        window.rest();
        window.click("The rules");
        window.expect("R5");
    }
}
