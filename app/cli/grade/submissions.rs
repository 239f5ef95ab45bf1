//! Turns the arguments of `grade` into submissions. Each is what one student has handed in.

use std::path::{Path, PathBuf};

use crate::allowance::Allowance;
use crate::fault::Fault;
use crate::files::{self, Identity, link};

/// Links to folders can form a circle.
const DEEPEST_FOLDER: usize = 8;

pub struct Submission {
    /// The name of its file or folder, or its place among the arguments or in a table.
    pub name: String,
    /// The name that a form has asked for. It serves where the answer has none.
    pub student: String,
    pub content: Content,
}

pub enum Content {
    Files(Vec<PathBuf>),
    /// A link on the command line.
    Link(String),
    /// One row of a form's responses.
    Cells(String),
    Unreadable(Fault),
}

pub struct Collector<'a> {
    /// The exercise and the table of marks may lie among the answers.
    pub own_files: Vec<Identity>,
    pub new_allowance: &'a dyn Fn() -> Allowance,
    pub submissions: Vec<Submission>,
}

/// macOS packs these beside the real files.
fn is_of_macos(path: &Path) -> bool {
    path.iter().any(|part| part == "__MACOSX") || name_begins_with(path, "._")
}

fn name_begins_with(path: &Path, prefix: &str) -> bool {
    path.file_name().is_some_and(|name| name.to_string_lossy().starts_with(prefix))
}

fn is_table(path: &Path) -> bool {
    files::has_extension(path, "csv") || files::has_extension(path, "tsv")
}

impl Collector<'_> {
    /// `number` is the place of `argument` among the answers, from 1.
    pub fn add_argument(&mut self, number: usize, argument: &Path) {
        if let Some(link) = link::in_place_of(argument) {
            self.push(format!("link {number}"), Content::Link(link.into()));
        } else if argument.is_dir() && !is_of_macos(argument) {
            self.add_folder(argument, 0);
        } else if !is_of_macos(argument) {
            self.add_file(argument);
        }
    }

    fn push(&mut self, name: String, content: Content) {
        self.submissions.push(Submission { name, student: String::new(), content });
    }

    /// The folder that was named holds a class. One within it that has only files is one student's.
    fn add_folder(&mut self, folder: &Path, depth: usize) {
        let name = folder.display().to_string();
        let entries = match self.entries(folder) {
            Ok(entries) => entries,
            Err(fault) => return self.push(name, Content::Unreadable(fault)),
        };
        let is_of_one_student = depth > 0 && !entries.iter().any(|entry| entry.is_dir() || is_table(entry));
        if is_of_one_student || entries.is_empty() || depth == DEEPEST_FOLDER {
            return self.push(name, Content::Files(entries));
        }
        for entry in entries {
            if entry.is_dir() { self.add_folder(&entry, depth + 1) } else { self.add_file(&entry) }
        }
    }

    fn entries(&self, folder: &Path) -> Result<Vec<PathBuf>, Fault> {
        let mut entries = Vec::new();
        for entry in folder.read_dir().map_err(|error| Fault::on_file("read", folder, error))? {
            let path = entry.map_err(|error| Fault::on_file("read", folder, error))?.path();
            let is_own = Identity::of_input(&path).is_some_and(|identity| self.own_files.contains(&identity));
            if !is_own && !is_of_macos(&path) && !name_begins_with(&path, ".") {
                entries.push(path);
            }
        }
        entries.sort();
        Ok(entries)
    }

    fn add_file(&mut self, path: &Path) {
        let name = files::name_of_input(path).into_owned();
        // A table that cannot be read as one gets its error when it is read as a single answer.
        match if is_table(path) { self.responses(path, &name) } else { None } {
            Some(mut responses) => self.submissions.append(&mut responses),
            None => self.push(name, Content::Files(vec![path.into()])),
        }
    }

    /// A submission for each row of a form's responses. `None` if no row has a link.
    fn responses(&self, path: &Path, name: &str) -> Option<Vec<Submission>> {
        let allowance = (self.new_allowance)();
        let text = files::decode(files::read_bytes(path, &allowance).ok()?).ok()?;
        allowance.take(2 * text.len()).ok()?;
        if !link::is_in(&text) {
            return None;
        }
        // A title or the details of an export may stand above the headings.
        let line_with_a_link = text.lines().find(|line| link::is_in(line)).or(text.lines().next())?;
        let separator = [b'\t', b';', b',']
            .into_iter()
            .max_by_key(|&sign| line_with_a_link.matches(char::from(sign)).count())?;
        let mut reader = csv::ReaderBuilder::new()
            .delimiter(separator)
            .has_headers(false)
            .flexible(true)
            .from_reader(text.as_bytes());
        let mut column_of_names = None;
        let mut has_met_a_link = false;
        let mut responses = Vec::new();
        for (number, record) in (1..).zip(reader.records()) {
            let record = record.ok()?;
            allowance.take(size_of::<Submission>() * 2 + name.len()).ok()?;
            // An empty line between the cells keeps each from being taken for the rest of a link before it.
            let cells = Vec::from_iter(&record).join("\n\n");
            has_met_a_link = has_met_a_link || link::is_in(&cells);
            let names = record.iter().position(|heading| heading.to_lowercase().contains("name"));
            if !has_met_a_link && column_of_names.is_none() && (number == 1 || names.is_some()) {
                column_of_names = names;
                responses.clear();
            } else if !cells.trim().is_empty() {
                let student =
                    column_of_names.and_then(|column| record.get(column)).unwrap_or_default().into();
                responses.push(Submission {
                    name: format!("{name}, row {number}"),
                    student,
                    content: Content::Cells(cells),
                });
            }
        }
        Some(responses)
    }
}
