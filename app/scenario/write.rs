//! Writes scenario files. Fields at their defaults are left out.

use ron::extensions::Extensions;
use ron::ser::PrettyConfig;
use serde::Serialize;

use super::{
    AlgorithmChoice, Bounds, Branch, ChosenBounds, Exercise, ExerciseKind, Keyword, OtherAlgorithm, RuleText,
    Scenario, named_class, schedule_text,
};
use crate::fault::Fault;
use engine::model::Timing;
use engine::rules::{Builtin, Proviso, Rule, Rules, find_name, find_starts};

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
    max_crashes: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    scheduler: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    seed: Option<u64>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    branches: Vec<BranchRecord<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    current: Option<usize>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    other_algorithms: Vec<AlgorithmRecord<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    bounds: Option<BoundsRecord>,
    #[serde(skip_serializing_if = "Option::is_none")]
    exercise: Option<ExerciseRecord<'a>>,
}

#[derive(Serialize)]
struct BoundsRecord {
    #[serde(skip_serializing_if = "Option::is_none")]
    max_span: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    max_nodes: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    max_tower: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    any_towers: Option<bool>,
}

#[derive(Serialize)]
struct AlgorithmRecord<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    algorithm: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    rules: Option<&'a str>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    branches: Vec<BranchRecord<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    current: Option<usize>,
}

#[derive(Serialize)]
struct ExerciseRecord<'a> {
    kind: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    class: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    starts: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    max_size: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    max_tower: Option<usize>,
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

/// Branches are counted from 1, and the first is shown unless the file says otherwise.
fn current_number(branches: &[Branch], current: Option<usize>) -> Option<usize> {
    Some(current.map_or(0, |index| index + 1)).filter(|&number| number != 1 && !branches.is_empty())
}

fn algorithm_record(other: &OtherAlgorithm) -> AlgorithmRecord<'_> {
    let rules = other.choice.text().map(|text| &**text);
    AlgorithmRecord {
        algorithm: rules.is_none().then(|| other.choice.keyword()),
        rules,
        branches: other.branches.iter().map(branch_record).collect(),
        current: current_number(&other.branches, other.current),
    }
}

fn bounds_record(ChosenBounds { are_of_spans, bounds }: ChosenBounds) -> BoundsRecord {
    BoundsRecord {
        max_span: are_of_spans.then_some(bounds.max_size),
        max_nodes: (!are_of_spans).then_some(bounds.max_size),
        max_tower: bounds.max_tower(),
        any_towers: bounds.max_tower().is_none().then_some(true),
    }
}

fn exercise_record(exercise: &Exercise) -> ExerciseRecord<'_> {
    let mut record = ExerciseRecord {
        kind: "defeat",
        class: None,
        starts: None,
        max_size: None,
        max_tower: None,
        instructions: &exercise.instructions,
        student: &exercise.student,
    };
    if let ExerciseKind::Mend(starts, bounds) = &exercise.kind {
        record.kind = "mend";
        record.class =
            named_class(starts).filter(|_| *bounds == Bounds::default()).map(|class| class.keyword());
        if record.class.is_none() {
            record.starts = Some(starts.to_string());
            record.max_size = Some(bounds.max_size);
            record.max_tower = bounds.max_tower();
        }
    }
    record
}

impl Scenario {
    /// The oldest format that can hold this scenario, so that as many releases as possible open it.
    fn version(&self) -> u32 {
        if self.needs_version_4() {
            4
        } else if self.exercise.is_some() {
            3
        } else if self.needs_version_2() {
            2
        } else {
            1
        }
    }

    /// Whether its adversary is one that scenarios before version 4, and sweeps of version 1, do not have.
    pub fn has_a_newer_adversary(&self) -> bool {
        self.timing == Timing::Sequential || self.max_crashes > 0
    }

    fn needs_version_4(&self) -> bool {
        let has_new_signs = |text: &RuleText| {
            let is_new = |rule: &Rule| {
                let code = text[rule.span()].replace(char::is_whitespace, "").to_lowercase();
                let has_new_proviso = rule.proviso().is_family()
                    || (rule.range().is_none() && rule.proviso() != Proviso::default());
                has_new_proviso || ["@", "half-", "half+"].iter().any(|sign| code.contains(sign))
            };
            find_name(text).or(find_starts(text)).is_some()
                || text.parse().is_ok_and(|rules: Rules| rules.list().iter().any(is_new))
        };
        !self.other_algorithms.is_empty()
            || self.bounds.is_some()
            || self.has_a_newer_adversary()
            || self.exercise.as_ref().is_some_and(|exercise| exercise_record(exercise).starts.is_some())
            || self.algorithm == AlgorithmChoice::Builtin(Builtin::CompareHalves)
            || self.algorithm.text().is_some_and(has_new_signs)
    }

    fn needs_version_2(&self) -> bool {
        let is_new =
            |rules: Rules| rules.count_robots() || rules.list().iter().any(|rule| rule.range().is_some());
        !self.has_the_papers_model()
            || self.algorithm == AlgorithmChoice::Builtin(Builtin::ThreeColors)
            || self.algorithm.rules().ok().flatten().is_some_and(is_new)
    }

    pub fn to_text(&self) -> Result<String, Fault> {
        self.on_its_own_start().written()
    }

    fn written(&self) -> Result<String, Fault> {
        let rules = self.algorithm.text().map(|text| &**text);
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
            max_crashes: Some(self.max_crashes).filter(|&most| most > 0),
            scheduler: unless_default(self.scheduler),
            seed: Some(self.seed).filter(|&seed| seed != 0),
            branches: self.branches.iter().map(branch_record).collect(),
            current: current_number(&self.branches, self.current),
            other_algorithms: self.other_algorithms.iter().map(algorithm_record).collect(),
            bounds: self.bounds.map(bounds_record),
            exercise: self.exercise.as_ref().map(exercise_record),
        };
        // Reading turns every line ending into `\n`, so a carriage return survives only as an escape.
        let names = self
            .all_branches()
            .flat_map(|branch| branch.bookmarks.iter().map(|mark| &*mark.name).chain([&*branch.name]));
        let of_exercise =
            record.exercise.iter().flat_map(|exercise| [exercise.instructions, exercise.student]);
        let has_returns = names
            .chain([record.title, record.notes])
            .chain(self.own_algorithms().into_iter().map(|text| &**text))
            .chain(of_exercise)
            .any(|text| text.contains('\r'));
        let style = PrettyConfig::new().new_line("\n").depth_limit(4).escape_strings(has_returns);
        let options = ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME);
        options.to_string_pretty(&record, style).map(|text| text + "\n").map_err(Fault::new)
    }
}
