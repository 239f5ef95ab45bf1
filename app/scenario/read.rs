//! Reads scenario files.

use std::cell::LazyCell;
use std::sync::Arc;

use engine::Setup;
use engine::TextError;
use engine::classes::{Class, Heights};
use engine::limits;
use engine::run::{Choice, Recorder};

use super::ron_text::{Document, Fields, Read, Value, misread_backslash};
use super::{
    AlgorithmChoice, Bookmark, Bounds, Branch, ChosenBounds, Exercise, ExerciseKind, OtherAlgorithm,
    Scenario, Unfinished, VERSION, schedule_text,
};
use crate::allowance::Allowance;
use crate::fault::Fault;

/// Reading a string and then parsing it as rules holds this many copies of it at most.
const COPIES_OF_A_TEXT: usize = 3;
/// What one item of a list takes in memory beside its texts, with room for the list to grow.
const BYTES_OF_A_BRANCH: usize = 320;
const BYTES_OF_A_BOOKMARK: usize = 96;

const FIELDS: &[&str] = &[
    "version",
    "title",
    "notes",
    "ring",
    "phi",
    "algorithm",
    "rules",
    "timing",
    "goal",
    "crashes",
    "max_crashes",
    "scheduler",
    "seed",
    "branches",
    "current",
    "other_algorithms",
    "bounds",
    "exercise",
];

/// The text of a scenario file, and the name by which errors call it.
pub struct Source<'a> {
    pub name: &'a str,
    pub text: &'a str,
}

impl Source<'_> {
    /// Reads the scenario, and replays its schedules to check them. Unfinished work is no error here.
    pub fn read(&self) -> Result<Scenario, Fault> {
        self.read_within(&Allowance::unlimited())
    }

    /// A file can hold so many runs that replaying them takes minutes, and far more memory than its text.
    pub fn read_within(&self, allowance: &Allowance) -> Result<Scenario, Fault> {
        allowance.take(self.text.len().saturating_mul(COPIES_OF_A_TEXT))?;
        read(Document::new(self.text).whole(), allowance)
            .map_err(|error| Fault::in_text(self.name, self.text, error))
    }

    /// Something in a readable file that is probably not what was meant.
    pub fn warning(&self) -> Option<Fault> {
        Some(Fault::in_text(self.name, self.text, misread_backslash(self.text)?))
    }

    /// Points at what makes this file's scenario unfinished.
    pub fn locate(&self, problem: &Unfinished) -> Fault {
        let located = Document::new(self.text).whole().fields("Scenario").and_then(|fields| match problem {
            Unfinished::Start(error) => Ok(fields.require("ring")?.error(error)),
            Unfinished::Rules(error) => {
                let rules = fields.require("rules")?;
                Ok(rules.locate(&rules.parse::<String>()?, error.clone()))
            }
        });
        located.map_or_else(|_| Fault::new(problem), |error| Fault::in_text(self.name, self.text, error))
    }
}

fn read(file: Value, allowance: &Allowance) -> Read<Scenario> {
    let fields = file.fields("Scenario")?;
    if let Some(value) = fields.get("version") {
        let version: u64 = value.parse()?;
        if version > VERSION.into() {
            let message = format!(
                "this file has format version {version}, from a newer Ringlight; this one reads up to \
                 version {VERSION}"
            );
            return Err(value.error(message));
        }
    }
    fields.allow_only(FIELDS)?;
    let ring = parse_text(fields.require("ring")?, str::parse)?;
    let phi = fields.require("phi")?;
    limits::check_phi(phi.parse()?).map_err(|limit| phi.error(limit))?;

    let mut scenario = Scenario::new(ring, phi.parse()?);
    scenario.title = fields.or_default("title")?;
    scenario.notes = fields.or_default("notes")?;
    scenario.seed = fields.or_default("seed")?;
    scenario.timing = fields.get("timing").map_or(Ok(scenario.timing), |value| value.keyword("timing"))?;
    scenario.goal = fields.get("goal").map_or(Ok(scenario.goal), |value| value.keyword("goal"))?;
    scenario.crashes = fields.or_default("crashes")?;
    scenario.max_crashes = fields.or_default("max_crashes")?;
    if scenario.crashes && scenario.max_crashes > 0 {
        return Err(fields.require("max_crashes")?.error("give `crashes` or `max_crashes`, not both"));
    }
    scenario.scheduler =
        fields.get("scheduler").map_or(Ok(scenario.scheduler), |value| value.keyword("scheduler"))?;
    fields.for_each_item("other_algorithms", |value| {
        allowance.take(BYTES_OF_A_BRANCH).map_err(|fault| value.error(fault))?;
        let fields = value.fields("Algorithm")?;
        fields.allow_only(&["algorithm", "rules", "branches", "current"])?;
        let other = read_algorithm(&fields, &scenario, allowance)?;
        scenario.other_algorithms.push(other);
        Ok(())
    })?;
    scenario.tidy_other_algorithms();
    let running = read_algorithm(&fields, &scenario, allowance)?;
    scenario.algorithm = running.choice;
    scenario.branches = running.branches;
    scenario.current = running.current;
    scenario.bounds = fields.get("bounds").map(read_bounds).transpose()?;
    scenario.exercise = fields.get("exercise").map(read_exercise).transpose()?;
    scenario.show_an_attempt();
    Ok(scenario)
}

/// Reads an algorithm and its runs, which are replayed on the start of `scenario`.
fn read_algorithm(fields: &Fields, scenario: &Scenario, allowance: &Allowance) -> Read<OtherAlgorithm> {
    let choice = match (fields.get("algorithm"), fields.get("rules")) {
        (None, None) => AlgorithmChoice::Auto,
        (Some(name), None) => name.keyword("algorithm")?,
        (None, Some(rules)) => AlgorithmChoice::Custom(rules.parse::<String>()?.into()),
        (Some(name), Some(_)) => return Err(name.error("give `algorithm` or `rules`, not both")),
    };
    let setup = LazyCell::new(|| {
        let mut alone = Scenario {
            ring: scenario.ring.clone(),
            phi: scenario.phi,
            algorithm: choice.clone(),
            ..Scenario::blank()
        };
        alone.set_model(scenario.model());
        alone.setup().ok()
    });
    let mut branches = Vec::new();
    fields.for_each_item("branches", |value| {
        branches.push(read_branch(value, setup.as_ref(), allowance)?);
        Ok(())
    })?;
    drop(setup);
    let current = match fields.get("current") {
        None => (!branches.is_empty()).then_some(0),
        Some(value) => match value.parse::<usize>()? {
            number if number <= branches.len() => number.checked_sub(1),
            number => return Err(value.error(format!("there is no branch {number}"))),
        },
    };
    Ok(OtherAlgorithm { choice, branches, current })
}

fn read_bounds(value: Value) -> Read<ChosenBounds> {
    let fields = value.fields("Bounds")?;
    fields.allow_only(&["max_span", "max_nodes", "max_tower", "any_towers"])?;
    let size = match (fields.get("max_span"), fields.get("max_nodes")) {
        (Some(size), None) | (None, Some(size)) => size,
        _ => return Err(value.error("bounds have either `max_span` or `max_nodes`")),
    };
    let within = |value: Value, most: usize| match value.parse()? {
        number if (1..=most).contains(&number) => Ok(number),
        _ => Err(value.error(format!("a bound is from 1 to {most}"))),
    };
    let heights = match fields.get("max_tower") {
        _ if fields.or_default("any_towers")? => Heights::Any,
        Some(height) => Heights::UpTo(within(height, Bounds::TALLEST_TOWER)?),
        None => Heights::UpTo(1),
    };
    let bounds = Bounds { max_size: within(size, Bounds::LARGEST_SIZE)?, heights };
    Ok(ChosenBounds { are_of_spans: fields.get("max_span").is_some(), bounds })
}

fn read_exercise(value: Value) -> Read<Exercise> {
    let fields = value.fields("Exercise")?;
    fields.allow_only(&["kind", "class", "starts", "max_size", "max_tower", "instructions", "student"])?;
    let kind = fields.require("kind")?;
    let kind =
        match (kind.parse::<String>()?.to_lowercase().as_str(), fields.get("class").or(fields.get("starts")))
        {
            ("defeat", None) => ExerciseKind::Defeat,
            ("defeat", Some(class)) => {
                return Err(class.error("only an exercise of the kind \"mend\" has a class or starts"));
            }
            ("mend", _) => {
                let starts = match (fields.get("starts"), fields.get("class")) {
                    (Some(_), Some(class)) => {
                        return Err(class.error("an exercise has a class or starts, and not both"));
                    }
                    (Some(starts), None) => starts
                        .parse::<String>()?
                        .parse()
                        .map_err(|error: TextError| starts.error(error.message))?,
                    (None, _) => fields.require("class")?.keyword::<Class>("class")?.into(),
                };
                let mut bounds = Bounds::default();
                if let Some(size) = fields.get("max_size") {
                    bounds.max_size = size.parse()?;
                }
                if let Some(height) = fields.get("max_tower") {
                    bounds.heights = Heights::UpTo(height.parse()?);
                }
                ExerciseKind::Mend(starts, bounds)
            }
            _ => return Err(kind.error("the kind of an exercise is \"defeat\" or \"mend\"")),
        };
    Ok(Exercise {
        kind,
        instructions: fields.or_default("instructions")?,
        student: fields.or_default("student")?,
        own_start: None,
    })
}

fn parse_text<T>(value: Value, parse: impl FnOnce(&str) -> Result<T, TextError>) -> Read<T> {
    let content: String = value.parse()?;
    parse(&content).map_err(|error| value.locate(&content, error))
}

fn read_branch(value: Value, setup: Option<&Setup>, allowance: &Allowance) -> Read<Branch> {
    let fields = value.fields("Branch")?;
    fields.allow_only(&["name", "schedule", "bookmarks"])?;
    let text = fields.require("schedule")?;
    // A choice has two bytes of text or more.
    let most_choices = (text.span().len() / 2).min(limits::EVENTS);
    allowance
        .take(BYTES_OF_A_BRANCH + 2 * most_choices * size_of::<Choice>())
        .map_err(|fault| text.error(fault))?;
    let schedule = parse_text(text, schedule_text::read)?;
    let events = match setup {
        Some(setup) => {
            Recorder::replay(setup, &schedule).map_err(|misfit| text.error(misfit))?.recording().len()
        }
        None => limits::EVENTS,
    };
    let mut bookmarks = Vec::new();
    fields.for_each_item("bookmarks", |value| {
        allowance.take(BYTES_OF_A_BOOKMARK).map_err(|fault| value.error(fault))?;
        bookmarks.push(read_bookmark(value, events)?);
        Ok(())
    })?;
    bookmarks.sort_by_key(|bookmark| bookmark.time);
    let name = fields.get("name").map_or(Ok("Schedule".into()), Value::parse)?;
    Ok(Branch { name, schedule: Arc::new(schedule), bookmarks })
}

fn read_bookmark(value: Value, events: usize) -> Read<Bookmark> {
    let fields = value.fields("Bookmark")?;
    fields.allow_only(&["at", "name"])?;
    let at = fields.require("at")?;
    match at.parse()? {
        time if time <= events => Ok(Bookmark { time, name: fields.or_default("name")? }),
        time => Err(at.error(format!("a bookmark at {time} lies past the schedule's {events} events"))),
    }
}
