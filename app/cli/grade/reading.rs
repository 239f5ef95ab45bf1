//! Finds all scenarios and rules in one submission: in its files, its mail, its attachments and its links.

use std::path::Path;

use engine::rules::Rules;
use mail_parser::{Message, MessageParser, MimeHeaders, PartType};

use super::submissions::Content;
use crate::allowance::Allowance;
use crate::fault::Fault;
use crate::files::{self, Kind, link};
use crate::scenario::{AlgorithmChoice, ExerciseKind, Scenario, Source};

/// A mail may be attached to a mail, but not without end.
const DEEPEST_MAIL: usize = 4;
/// Finding links holds this many copies of a text at most.
const COPIES_FOR_FINDING: usize = 4;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Origin {
    /// A whole file, or a link that stands alone.
    File,
    /// A link within some text.
    Text,
    /// A link within an earlier mail that the text repeats.
    Quotation,
}

pub struct Candidate {
    pub scenario: Scenario,
    pub origin: Origin,
}

#[derive(Default)]
pub struct Findings {
    pub candidates: Vec<Candidate>,
    /// On what was meant as a scenario or a link, and so may be the answer.
    pub damage: Vec<Fault>,
    /// On files that hold nothing that can be graded.
    pub remarks: Vec<Fault>,
}

pub fn read(content: &Content, exercise: &Scenario, allowance: &Allowance) -> Findings {
    let mut reader = Reader { exercise, allowance, findings: Findings::default() };
    match content {
        Content::Files(paths) => {
            for path in paths {
                match files::read_bytes(path, allowance) {
                    Ok(bytes) => reader.file(&files::name_of_input(path), bytes, 0),
                    Err(fault) => reader.findings.damage.push(fault),
                }
            }
        }
        Content::Link(text) => {
            let link = link::read_within(text, allowance);
            reader.add(link.and_then(|link| reader.scenario(link::NAME, &link.scenario_text)), Origin::File);
        }
        Content::Cells(text) => drop(reader.links(text)),
        Content::Unreadable(fault) => reader.findings.damage.push(fault.clone()),
    }
    reader.findings
}

fn is_mail(name: &str, bytes: &[u8]) -> bool {
    let beginning = String::from_utf8_lossy(&bytes[..bytes.len().min(1 << 16)]).to_lowercase();
    let headers: Vec<&str> = beginning.lines().take_while(|line| !line.trim().is_empty()).collect();
    let has = |header| headers.iter().any(|line| line.starts_with(header));
    files::has_extension(Path::new(name), "eml")
        || (has("from:") && (has("mime-version:") || has("content-type:")))
}

struct Reader<'a> {
    exercise: &'a Scenario,
    allowance: &'a Allowance,
    findings: Findings,
}

impl Reader<'_> {
    fn scenario(&self, name: &str, text: &str) -> Result<Scenario, Fault> {
        Source { name, text }.read_within(self.allowance)
    }

    fn add(&mut self, read: Result<Scenario, Fault>, origin: Origin) {
        match read {
            Ok(scenario) => self.findings.candidates.push(Candidate { scenario, origin }),
            Err(fault) if origin == Origin::Quotation => self.findings.remarks.push(fault),
            Err(fault) => self.findings.damage.push(fault),
        }
    }

    /// `depth` counts the mails that it is attached to.
    fn file(&mut self, name: &str, bytes: Vec<u8>, depth: usize) {
        // Decoding or parsing it makes another copy or two.
        if let Err(fault) = self.allowance.take(2 * bytes.len()) {
            return self.findings.damage.push(fault);
        }
        if depth < DEEPEST_MAIL
            && is_mail(name, &bytes)
            && let Some(mail) = MessageParser::default().parse(&bytes).filter(|mail| mail.from().is_some())
        {
            return self.mail(name, &mail, depth);
        }
        match files::decode(bytes) {
            Ok(text) => self.text(name, text),
            Err(cause) => self.findings.remarks.push(Fault::new(format!("cannot read {name}: {cause}"))),
        }
    }

    fn mail(&mut self, name: &str, mail: &Message, depth: usize) {
        for part in &mail.parts {
            let attached = part.attachment_name().map(|attachment| format!("{attachment} in {name}"));
            match (&part.body, attached) {
                (PartType::Message(inner), _) if depth < DEEPEST_MAIL => self.mail(name, inner, depth + 1),
                (PartType::Text(text) | PartType::Html(text), None) => drop(self.links(text)),
                (PartType::Multipart(_) | PartType::Message(_), _) => {}
                (_, attached) => {
                    self.file(attached.as_deref().unwrap_or(name), part.contents().into(), depth + 1)
                }
            }
        }
    }

    fn text(&mut self, name: &str, text: String) {
        let named_kind = Kind::by_extension(Path::new(name.split(" in ").next().unwrap_or(name)));
        let named_kind = named_kind.or(Kind::by_extension(Path::new(name)));
        // A message may begin as our files do, with a bracket or with the word “Colors”.
        match Kind::of(&text).or(named_kind) {
            Some(Kind::Scenario) => match self.scenario(name, &text) {
                Err(_) if self.links(&text) => {}
                read => self.add(read, Origin::File),
            },
            Some(Kind::Rules) => {
                let are_rules = named_kind == Some(Kind::Rules) || text.parse::<Rules>().is_ok();
                if are_rules || !self.links(&text) {
                    self.rules(name, text);
                }
            }
            _ if self.links(&text) => {}
            Some(kind) => self.findings.remarks.push(kind.in_place_of(Kind::Scenario, name)),
            None => self
                .findings
                .remarks
                .push(Fault::new(format!("{name} is no scenario, and has no link to one"))),
        }
    }

    fn rules(&mut self, name: &str, text: String) {
        if self.exercise.exercise_kind() == Some(&ExerciseKind::Defeat) {
            let fault = Fault::new(format!("{name} is a rule file, and this exercise asks for a run"));
            return self.findings.remarks.push(fault);
        }
        let answer = self.exercise.edited(|answer| answer.algorithm = AlgorithmChoice::Custom(text.into()));
        self.add(Ok(answer), Origin::File);
    }

    /// Returns whether `text` has any link of ours.
    fn links(&mut self, text: &str) -> bool {
        if let Err(fault) = self.allowance.take(text.len().saturating_mul(COPIES_FOR_FINDING)) {
            self.findings.damage.push(fault);
            return true;
        }
        let mentions = link::mentions(text);
        for mention in &mentions {
            let read =
                mention.read(self.allowance).and_then(|link| self.scenario(link::NAME, &link.scenario_text));
            self.add(read, if mention.is_quoted { Origin::Quotation } else { Origin::Text });
        }
        !mentions.is_empty()
    }
}
