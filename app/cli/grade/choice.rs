//! Picks what is certainly a student's answer. Anything else would get a mark that looks like a real one.

use std::collections::HashSet;

use super::reading::{Candidate, Findings, Origin};
use crate::fault::Fault;
use crate::grading;
use crate::scenario::{ExerciseKind, Scenario};
use crate::wording::abridged;

/// What a scenario is to the exercise, from the surest answer to what is none.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Standing {
    Answer,
    /// The lecturer may have changed the title since.
    AnswerUnderAnotherTitle,
    /// It is meant for this exercise, but has changed what the exercise has locked.
    TamperedAnswer,
    Untouched,
    Foreign,
}

pub fn student_of(scenario: &Scenario) -> &str {
    scenario.exercise.as_ref().map_or("", |exercise| exercise.student.trim())
}

fn standing(
    exercise: &Scenario,
    kind: &ExerciseKind,
    Candidate { scenario, origin }: &Candidate,
) -> Standing {
    let is_signed = !student_of(scenario).is_empty();
    let has_work = match kind {
        ExerciseKind::Defeat => scenario.branches.iter().any(|branch| branch.schedule.choices() > 0),
        ExerciseKind::Mend(..) => scenario.algorithm != exercise.algorithm,
    };
    let has_the_title = scenario.title == exercise.title;
    let fits = grading::misfit(exercise, kind, scenario).is_none()
        && scenario.exercise_kind().is_none_or(|own| own == kind);
    if scenario.has_the_work_of(exercise) || (fits && !is_signed && !has_work) {
        return Standing::Untouched;
    }
    // A link in a mail may be the lecturer's, to a demonstration or to another exercise.
    let is_handed_in = is_signed || *origin == Origin::File;
    let has_played = *kind == ExerciseKind::Defeat && scenario.exercise.is_some();
    match (fits, has_the_title) {
        (true, true) if is_handed_in || scenario.exercise.is_some() => Standing::Answer,
        (true, _) if is_handed_in || has_played => Standing::AnswerUnderAnotherTitle,
        (false, _) if is_handed_in && (has_the_title || scenario.title.is_empty()) => {
            Standing::TamperedAnswer
        }
        _ => Standing::Foreign,
    }
}

/// The answer, or one for each student where the answers of several are in one text.
pub fn answers(exercise: &Scenario, kind: &ExerciseKind, findings: Findings) -> Result<Vec<Scenario>, Fault> {
    let Findings { candidates, damage, remarks } = findings;
    let mut ranked = Vec::new();
    for candidate in candidates {
        ranked.push((
            standing(exercise, kind, &candidate),
            candidate.origin == Origin::Quotation,
            candidate.scenario,
        ));
    }
    // A damaged link may be the real answer, so an earlier or a doubtful one is not graded in its place.
    let is_sure = |standing: Standing, is_quoted: bool| match standing {
        Standing::Answer | Standing::AnswerUnderAnotherTitle => !is_quoted || damage.is_empty(),
        Standing::TamperedAnswer => damage.is_empty(),
        Standing::Untouched | Standing::Foreign => false,
    };
    let sure = ranked.iter().filter(|(standing, is_quoted, _)| is_sure(*standing, *is_quoted));
    let Some(best) = sure.map(|(standing, is_quoted, _)| (*is_quoted, *standing)).min() else {
        let nearest = ranked.iter().min_by_key(|entry| entry.0);
        return Err(damage.into_iter().chain(remarks).next().unwrap_or_else(|| match nearest {
            Some((Standing::Untouched, ..)) => {
                Fault::new("it has only the untouched exercise, with no answer in it")
            }
            Some((.., other)) if !other.title.is_empty() => Fault::new(format!(
                "it has only “{}”, which is not this exercise",
                abridged(&other.title, 60)
            )),
            Some(_) => Fault::new("it has only a scenario that is not this exercise"),
            None => Fault::new("it has no answer: no scenario, no rule file and no link"),
        }));
    };
    let mut answers: Vec<Scenario> = Vec::new();
    for (standing, is_quoted, scenario) in ranked {
        if (is_quoted, standing) == best && !answers.iter().any(|answer| answer.has_the_work_of(&scenario)) {
            answers.push(scenario);
        }
    }
    let students: HashSet<&str> = answers.iter().map(student_of).filter(|name| !name.is_empty()).collect();
    if answers.len() > 1 && students.len() < answers.len() {
        return Err(Fault::new(
            "it has several links or files that could be the answer; keep only the one that is meant",
        ));
    }
    Ok(answers)
}
