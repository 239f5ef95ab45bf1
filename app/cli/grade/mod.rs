//! The command `grade`.

mod choice;
mod reading;
mod submissions;

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use engine::Progress;
use engine::verify::Budget;
use serde_json::json;
use submissions::{Collector, Content, Submission};

use super::{Reply, Saved, Status, args, interrupt, provenance, remark};
use crate::allowance::Allowance;
use crate::fault::Fault;
use crate::files::{self, Identity, Kind};
use crate::grading::{self, Grade, Mark};
use crate::scenario::{ExerciseKind, Scenario, Source};
use crate::wording::{abridged, count, sentence, spreadsheet_text};

const BETWEEN_POLLS: Duration = Duration::from_millis(50);
/// A search ends by itself at its limit of time, with a reason of its own. This is how long it gets for that.
const GRACE: Duration = Duration::from_secs(1);
const INTERRUPTED: &str = "Grading was interrupted.";
/// Every row is held until the end, so no name may be large.
const LONGEST_NAME: usize = 1000;

/// Without it, Excel garbles every name that has an accent.
const BYTE_ORDER_MARK: &str = "\u{feff}";

struct Row {
    /// The name of its submission.
    answer: String,
    student: String,
    grade: Grade,
}

/// Runs `work` on a thread of its own, so that an answer which never ends, even while it is being read, can be left
/// behind. The error is the reason why there is no result.
fn within<T: Send + 'static>(
    budget: &Budget,
    work: impl FnOnce(&Budget) -> T + Send + 'static,
) -> Result<T, &'static str> {
    if interrupt::has_happened() {
        return Err(INTERRUPTED);
    }
    let (outbox, inbox) = mpsc::channel();
    let own_budget = budget.clone();
    // Sending fails only if this answer has been left behind.
    std::thread::spawn(move || drop(outbox.send(work(&own_budget))));
    let reason = loop {
        match inbox.recv_timeout(BETWEEN_POLLS) {
            Ok(result) => return Ok(result),
            Err(RecvTimeoutError::Disconnected) => break "Grading it has met a bug in Ringlight.",
            Err(_) if interrupt::has_happened() => break INTERRUPTED,
            Err(_) if budget.deadline.is_some_and(|deadline| Instant::now() > deadline + GRACE) => {
                break "It has reached the time limit; --max-seconds sets that.";
            }
            Err(_) => {}
        }
    };
    budget.progress.cancel();
    Err(reason)
}

fn budget(args: &args::Grade, time_used: Duration) -> Budget {
    let mut budget = Budget::default();
    budget.max_bytes = args.max_memory.saturating_mul(1 << 20);
    budget.deadline = Some(Instant::now() + args.max_seconds.saturating_sub(time_used));
    budget
}

/// The answers in `content`, or the grade that says why there is none.
fn find_answers(
    exercise: &Scenario,
    kind: &ExerciseKind,
    content: &Content,
    budget: &Budget,
) -> Result<Vec<Scenario>, Grade> {
    let allowance = Allowance::of(budget.max_bytes, &budget.progress);
    let findings = reading::read(content, exercise, &allowance);
    if allowance.is_exceeded() {
        return Err(Grade::new(
            Mark::Undecided,
            "Reading it has reached the memory limit; --max-memory sets that.",
        ));
    }
    choice::answers(exercise, kind, findings)
        .map_err(|fault| Grade::new(Mark::Unreadable, format!("{fault}.")))
}

fn rows_of(exercise: &Scenario, kind: &ExerciseKind, submission: Submission, args: &args::Grade) -> Vec<Row> {
    let Submission { name, student, content } = submission;
    let undecided = |reason| Grade::new(Mark::Undecided, reason);
    let began = Instant::now();
    let (own_copy, own_kind) = (exercise.clone(), kind.clone());
    let found = within(&budget(args, Duration::ZERO), move |budget| {
        find_answers(&own_copy, &own_kind, &content, budget)
    });
    let answers = match found.unwrap_or_else(|reason| Err(undecided(reason))) {
        Ok(answers) => answers,
        Err(grade) => return vec![Row { answer: name, student, grade }],
    };
    let time_to_read = began.elapsed();
    let mut rows = Vec::new();
    for answer in answers {
        let signed = Some(choice::student_of(&answer)).filter(|name| !name.is_empty());
        let student = abridged(signed.unwrap_or(&student), LONGEST_NAME).into_owned();
        let (own_copy, own_kind) = (exercise.clone(), kind.clone());
        let graded = within(&budget(args, time_to_read), move |budget| {
            grading::grade(&own_copy, &own_kind, &answer, budget)
        });
        rows.push(Row { answer: name.clone(), student, grade: graded.unwrap_or_else(undecided) });
    }
    rows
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

    let own_files =
        [&args.exercise].into_iter().chain(&args.csv).filter_map(|path| Identity::of_input(path)).collect();
    let new_allowance = &|| Allowance::of(args.max_memory.saturating_mul(1 << 20), &Progress::default());
    let mut collector = Collector { own_files, new_allowance, submissions: Vec::new() };
    for (number, argument) in (1..).zip(&args.answers) {
        collector.add_argument(number, argument);
    }
    if collector.submissions.is_empty() {
        return Err(Fault::new(
            "there is no answer to grade; the files that macOS adds to an archive are passed over",
        ));
    }
    let mut rows = Vec::new();
    for submission in collector.submissions {
        rows.extend(rows_of(&exercise, kind, submission, args));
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

/// What a student has typed must not begin a row of its own.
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
