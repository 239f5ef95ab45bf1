//! The command `grade`.

use std::path::Path;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use engine::Progress;
use engine::verify::Budget;
use serde_json::json;

use super::{Reply, Saved, Status, args, interrupt, provenance, remark};
use crate::fault::Fault;
use crate::files::{self, Input, Kind};
use crate::grading::{self, Grade, Mark};
use crate::scenario::{ExerciseKind, Scenario, Source};
use crate::wording::{abridged, count, sentence, spreadsheet_text};

const BETWEEN_POLLS: Duration = Duration::from_millis(50);
/// A search ends by itself at its limit of time, with a reason of its own. This is how long it gets for that.
const GRACE: Duration = Duration::from_secs(1);

/// Without it, Excel garbles every name that has an accent.
const BYTE_ORDER_MARK: &str = "\u{feff}";

struct Row {
    /// The file's name, or the place of a link among the answers.
    answer: String,
    student: String,
    grade: Grade,
}

enum Step {
    Read { student: String },
    Graded(Grade),
}

fn read_answer(path: &Path, exercise: &Scenario, progress: &Progress) -> Result<Scenario, Fault> {
    let name = files::name_of_input(path);
    let mut scenarios = Vec::new();
    for input in Input::read_all(path, &[Kind::Scenario], files::read_text)? {
        scenarios.push(Source { name: &name, text: &input.text }.read_unless_cancelled(progress)?);
    }
    // A reply often repeats the mail that had the link to the exercise.
    if scenarios.len() > 1 {
        scenarios.retain(|scenario| scenario != exercise);
    }
    files::only_one(scenarios, path)
}

/// The student's name and grade. The work has a thread of its own, so that an answer which never ends, even while it
/// is being read, can be left behind.
fn grade_one(exercise: &Scenario, kind: ExerciseKind, path: &Path, args: &args::Grade) -> (String, Grade) {
    let deadline = Instant::now() + args.max_seconds;
    let mut budget = Budget::default();
    budget.max_bytes = args.max_memory.saturating_mul(1 << 20);
    budget.deadline = Some(deadline);
    let progress: Progress = budget.progress.clone();
    let (outbox, inbox) = mpsc::channel();
    let exercise = exercise.clone();
    let path = path.to_owned();
    // Sending fails only if this answer has been left behind.
    std::thread::spawn(move || {
        let grade = match read_answer(&path, &exercise, &budget.progress) {
            Ok(answer) => {
                let student = answer.exercise.as_ref().map(|exercise| exercise.student.clone());
                let _ = outbox.send(Step::Read { student: student.unwrap_or_default() });
                grading::grade(&exercise, kind, &answer, &budget)
            }
            Err(fault) => Grade::new(Mark::Unreadable, format!("{fault}.")),
        };
        let _ = outbox.send(Step::Graded(grade));
    });

    let mut student = String::new();
    let reason = loop {
        match inbox.recv_timeout(BETWEEN_POLLS) {
            Ok(Step::Read { student: name }) => student = name,
            Ok(Step::Graded(grade)) => return (student, grade),
            Err(RecvTimeoutError::Disconnected) => break "Grading it has met a bug in Ringlight.",
            Err(_) if interrupt::has_happened() => break "Grading was interrupted.",
            Err(_) if Instant::now() > deadline + GRACE => {
                break "It has reached the time limit; --max-seconds sets that.";
            }
            Err(_) => {}
        }
    };
    progress.cancel();
    (student, Grade::new(Mark::Undecided, reason))
}

pub fn grade(args: &args::Grade) -> Result<Reply, Fault> {
    let name = files::name_of_input(&args.exercise);
    let exercise =
        Source { name: &name, text: &files::read_as(&args.exercise, &[Kind::Scenario])? }.read()?;
    let Some(kind) = exercise.exercise_kind() else {
        return Err(Fault::new(format!(
            "{name} is a scenario, but no exercise; File ▸ Share ▸ Make an exercise makes one"
        )));
    };
    if let Some(student) = exercise.exercise.as_ref().map(|own| &own.student).filter(|name| !name.is_empty())
    {
        return Err(Fault::new(format!(
            "{name} is the answer of {}; give your own copy of the exercise first",
            one_line(student)
        )));
    }
    exercise.setup().map_err(|problem| Fault::new(format!("{name} cannot run: {problem}")))?;
    if exercise.has_attempt() {
        remark(&format!("warning: {name} has a run; is it your own copy, and not a student's?"));
    }
    // From here on, a signal ends the grading with the rows that it has.
    interrupt::progress();

    let mut rows = Vec::new();
    for (index, path) in args.answers.iter().enumerate() {
        let is_link = files::link::in_place_of(path).is_some();
        let answer = if is_link { format!("link {}", index + 1) } else { files::name_of_input(path).into() };
        let (student, grade) = if interrupt::has_happened() {
            (String::new(), Grade::new(Mark::Undecided, "Grading was interrupted."))
        } else {
            grade_one(&exercise, kind, path, args)
        };
        rows.push(Row { answer, student, grade });
    }
    let mut reply = reply(&rows);
    reply.json["provenance"] = provenance::of_run(&exercise);
    if let Some(path) = &args.csv {
        reply.saved.push((path.clone(), Saved::Text("The table is", table(&rows).map_err(Fault::new)?)));
    }
    Ok(reply)
}

fn reply(rows: &[Row]) -> Reply {
    let with = |mark| rows.iter().filter(|row| row.grade.mark == mark).count();
    let status = if with(Mark::Fail) + with(Mark::Unreadable) > 0 {
        Status::DoesNotGather
    } else if with(Mark::Undecided) > 0 {
        Status::Undecided
    } else {
        Status::Success
    };
    let who = |row: &Row| match row.student.as_str() {
        "" => one_line(&row.answer),
        student => format!("{} ({})", one_line(&row.answer), one_line(&abridged(student, 60))),
    };
    let mut lines: Vec<String> = rows
        .iter()
        .map(|row| format!("{:<10} {}: {}", row.grade.mark.name(), who(row), one_line(&row.grade.reason)))
        .collect();
    let marks = [Mark::Pass, Mark::Fail, Mark::Undecided, Mark::Unreadable];
    let totals = marks.map(|mark| format!("{} {}", with(mark), mark.name()));
    lines.push(sentence(&format!("{}: {}", count(rows.len(), "answer"), totals.join(", "))));

    let row = |row: &Row| json!({ "answer": row.answer, "student": row.student, "result": row.grade.mark.name(), "reason": row.grade.reason });
    let mut json = json!({ "answers": Vec::from_iter(rows.iter().map(row)) });
    for mark in marks {
        json[mark.name()] = json!(with(mark));
    }
    Reply::new(status, lines, json)
}

/// What a student has typed must not move the terminal's cursor, or begin a row of its own.
fn one_line(text: &str) -> String {
    text.replace(char::is_control, " ")
}

fn table(rows: &[Row]) -> Result<String, Box<dyn std::error::Error>> {
    // The quotes keep a semicolon in its cell, also where a spreadsheet takes that for the separator.
    let mut writer = csv::WriterBuilder::new()
        .quote_style(csv::QuoteStyle::Always)
        .from_writer(Vec::from(BYTE_ORDER_MARK));
    writer.write_record(["answer", "student", "result", "reason"])?;
    for Row { answer, student, grade } in rows {
        let cells = [answer, student, grade.mark.name(), &grade.reason];
        writer.write_record(cells.map(|cell| spreadsheet_text(&one_line(cell))))?;
    }
    Ok(String::from_utf8(writer.into_inner()?)?)
}
