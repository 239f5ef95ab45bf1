//! Writes scenario files. Fields at their defaults are left out.

use ron::extensions::Extensions;
use ron::ser::PrettyConfig;
use serde::Serialize;

use super::{AlgorithmChoice, Branch, Keyword, Scenario, VERSION, schedule_text};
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

impl Scenario {
    /// A scenario that uses nothing new is written so that the first release can open it.
    fn needs_version_2(&self) -> bool {
        let is_new =
            |rules: Rules| rules.count_robots() || rules.list().iter().any(|rule| rule.range().is_some());
        self.model() != self.timing.into()
            || self.algorithm == AlgorithmChoice::Builtin(Builtin::ThreeColors)
            || self.algorithm.rules().ok().flatten().is_some_and(is_new)
    }

    pub fn to_text(&self) -> Result<String, Fault> {
        let rules = if let AlgorithmChoice::Custom(text) = &self.algorithm { Some(&**text) } else { None };
        let record = ScenarioRecord {
            version: if self.needs_version_2() { VERSION } else { 1 },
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
        };
        // Reading turns every line ending into `\n`, so a carriage return survives only as an escape.
        let names = self
            .branches
            .iter()
            .flat_map(|branch| branch.bookmarks.iter().map(|mark| &*mark.name).chain([&*branch.name]));
        let has_returns =
            names.chain([record.title, record.notes]).chain(rules).any(|text| text.contains('\r'));
        let style = PrettyConfig::new().new_line("\n").depth_limit(4).escape_strings(has_returns);
        let options = ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME);
        options.to_string_pretty(&record, style).map(|text| text + "\n").map_err(Fault::new)
    }
}
