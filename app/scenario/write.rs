//! Writes scenario files. Fields at their defaults are left out.

use ron::extensions::Extensions;
use ron::ser::PrettyConfig;
use serde::Serialize;

use super::{AlgorithmChoice, Branch, Exercise, ExerciseKind, Keyword, Scenario, schedule_text};
use crate::fault::Fault;
use engine::rules::{Builtin, Rules};

#[derive(Serialize)]
struct ScenarioRecord<'a> {
    version: u32,
    #[serde(skip_serializing_if = "str::is_empty")]
    title: &'a str,
    #[serde(skip_serializing_if = "str::is_empty")]
    notes: &'a str,
    ring: String,
    phi: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    algorithm: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    rules: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    timing: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    goal: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    crashes: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    scheduler: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    seed: Option<u64>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    branches: Vec<BranchRecord<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    current: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    exercise: Option<ExerciseRecord<'a>>,
}

#[derive(Serialize)]
struct ExerciseRecord<'a> {
    kind: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    class: Option<&'a str>,
    #[serde(skip_serializing_if = "str::is_empty")]
    instructions: &'a str,
    #[serde(skip_serializing_if = "str::is_empty")]
    student: &'a str,
}

#[derive(Serialize)]
struct BranchRecord<'a> {
    name: &'a str,
    schedule: String,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    bookmarks: Vec<BookmarkRecord<'a>>,
}

#[derive(Serialize)]
struct BookmarkRecord<'a> {
    at: usize,
    name: &'a str,
}

fn unless_default<T: Keyword + Default>(value: T) -> Option<&'static str> {
    (value != T::default()).then(|| value.keyword())
}

fn branch_record(branch: &Branch) -> BranchRecord<'_> {
    let bookmarks = branch.bookmarks.iter().map(|mark| BookmarkRecord { at: mark.time, name: &mark.name });
    BranchRecord {
        name: &branch.name,
        schedule: schedule_text::write(&branch.schedule),
        bookmarks: bookmarks.collect(),
    }
}

fn exercise_record(exercise: &Exercise) -> ExerciseRecord<'_> {
    let (kind, class) = match exercise.kind {
        ExerciseKind::Defeat => ("defeat", None),
        ExerciseKind::Mend(class) => ("mend", Some(class.keyword())),
    };
    ExerciseRecord { kind, class, instructions: &exercise.instructions, student: &exercise.student }
}

impl Scenario {
    /// The oldest format that can hold this scenario, so that as many releases as possible open it.
    fn version(&self) -> u32 {
        if self.exercise.is_some() {
            3
        } else if self.needs_version_2() {
            2
        } else {
            1
        }
    }
    fn needs_version_2(&self) -> bool {
        let is_new =
            |rules: Rules| rules.count_robots() || rules.list().iter().any(|rule| rule.range().is_some());
        !self.has_the_papers_model()
            || self.algorithm == AlgorithmChoice::Builtin(Builtin::ThreeColors)
            || self.algorithm.rules().ok().flatten().is_some_and(is_new)
    }

    pub fn to_text(&self) -> Result<String, Fault> {
        let rules = if let AlgorithmChoice::Custom(text) = &self.algorithm { Some(&**text) } else { None };
        let record = ScenarioRecord {
            version: self.version(),
            title: &self.title,
            notes: &self.notes,
            ring: self.ring.to_string(),
            phi: self.phi,
            algorithm: matches!(self.algorithm, AlgorithmChoice::Builtin(_))
                .then(|| self.algorithm.keyword()),
            rules,
            timing: unless_default(self.timing),
            goal: unless_default(self.goal),
            crashes: self.crashes.then_some(true),
            scheduler: unless_default(self.scheduler),
            seed: Some(self.seed).filter(|&seed| seed != 0),
            branches: self.branches.iter().map(branch_record).collect(),
            current: Some(self.current.map_or(0, |index| index + 1))
                .filter(|&number| number != 1 && !self.branches.is_empty()),
            exercise: self.exercise.as_ref().map(exercise_record),
        };
        // Reading turns every line ending into `\n`, so a carriage return survives only as an escape.
        let names = self
            .branches
            .iter()
            .flat_map(|branch| branch.bookmarks.iter().map(|mark| &*mark.name).chain([&*branch.name]));
        let of_exercise =
            record.exercise.iter().flat_map(|exercise| [exercise.instructions, exercise.student]);
        let has_returns = names
            .chain([record.title, record.notes])
            .chain(rules)
            .chain(of_exercise)
            .any(|text| text.contains('\r'));
        let style = PrettyConfig::new().new_line("\n").depth_limit(4).escape_strings(has_returns);
        let options = ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME);
        options.to_string_pretty(&record, style).map(|text| text + "\n").map_err(Fault::new)
    }
}
