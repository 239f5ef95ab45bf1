//! Links: a page's address, `#`, and a whole scenario. Only the part after the `#` is ever read.
//!
//! Ringlight writes `v=1&at=12&s=…`, where `s` is the scenario's file, compressed with zlib and written in base64url.
//! People can type `ring=W3.W.W...&phi=2`.

mod find;
mod keys;

use std::io::{self, Read, Write};
use std::path::Path;

use base64::Engine;
use base64::alphabet::URL_SAFE;
use base64::engine::general_purpose::{GeneralPurpose, NO_PAD, URL_SAFE_NO_PAD};
use engine::model::Ring;
use engine::{Progress, limits};
pub use find::{Mention, mentions};
use flate2::Compression;
use flate2::read::ZlibDecoder;
use flate2::write::ZlibEncoder;
use keys::{COMMON_KEYS, TYPED_KEYS, begins_with_our_key, is_for_tracking};
use percent_encoding::percent_decode_str;
use serde::{Deserialize, Serialize};

use super::FILE_BYTES;
use super::decode::decode;
use crate::allowance::Allowance;
use crate::fault::Fault;
use crate::scenario::{Keyword, Scenario};

/// The newest format of links that this release reads.
const VERSION: u32 = 1;
const MOST_FIELDS: usize = 1000;
/// What errors call the scenario of a link.
pub const NAME: &str = "the link";

/// How much of the window a link shows.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Layout {
    #[default]
    Window,
    Embed,
    Present,
}

impl Keyword for Layout {
    const ALL: &[(Self, &str, &str)] = &[
        (Self::Window, "window", "The whole window"),
        (Self::Embed, "embed", "Only the ring and the timeline"),
        (Self::Present, "present", "Presenting"),
    ];
}

/// What a link says beside its scenario.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Opening {
    /// The number of events that have happened.
    pub at: usize,
    pub layout: Layout,
}

pub struct Link {
    /// As a file would hold it.
    pub scenario_text: String,
    pub opening: Opening,
}

/// Whether `text` is nothing but a link, be it whole or not.
fn is_link(text: &str) -> bool {
    let Some((address, fragment)) = text.trim().split_once('#') else { return false };
    !address.contains(char::is_whitespace) && (begins_with_our_key(fragment) || address.contains("://"))
}

/// Whether `text` mentions one of our links, be it whole or not.
pub fn is_in(text: &str) -> bool {
    !mentions(text).is_empty()
}

/// Whether pasted `text` is meant as a link, and not as ring text.
pub fn is_pasted(text: &str) -> bool {
    is_link(text) || is_in(text)
}

/// The link that stands in the place of a file's name. A file of that very name goes first.
pub fn in_place_of(path: &Path) -> Option<&str> {
    let text = path.to_str()?;
    let is_meant = is_link(text) || text.starts_with('#') || text.contains("://");
    (is_meant && !path.exists()).then_some(text)
}

/// `address` may be empty. The scenario comes last, so a link that is cut anywhere fails its checksum.
pub fn write(address: &str, scenario: &Scenario, opening: Opening) -> Result<String, Fault> {
    let address = address.split('#').next().unwrap_or_default().trim().replace(' ', "%20");
    let text = scenario.to_text()?;
    super::check_size(text.len() as u64)?;
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::best());
    let mut packed =
        encoder.write_all(text.as_bytes()).and_then(|()| encoder.finish()).map_err(Fault::new)?;

    let mut link = format!("{address}#v={VERSION}");
    if opening.at > 0 {
        link += &format!("&at={}", opening.at);
    }
    if opening.layout != Layout::Window {
        link += &format!("&{}", opening.layout.keyword());
    }
    // Mail and chat programs take a last `_` or `-` for punctuation. A reader ignores bytes after the packed data.
    if URL_SAFE_NO_PAD.encode(&packed).ends_with(['_', '-']) {
        packed.push(0);
    }
    Ok(format!("{link}&s={}", URL_SAFE_NO_PAD.encode(packed)))
}

/// Reads a link that may stand within a sentence, or have passed through mail.
pub fn read(text: &str) -> Result<Link, Fault> {
    read_within(text, &usual_allowance())
}

/// Damaged links that each unpack to a large text must not take for ever.
fn usual_allowance() -> Allowance {
    Allowance::of(4 * FILE_BYTES, &Progress::default())
}

pub fn read_within(text: &str, allowance: &Allowance) -> Result<Link, Fault> {
    // A typed link may have spaces in its values, so text that is one link is first read as it is.
    if let Some((_, fragment)) = text.split_once('#') {
        let has_more_links = fragment.contains('#') && mentions(text).len() > 1;
        if is_link(text) && !has_more_links {
            match read_fragment(fragment, allowance) {
                Ok(link) => return Ok(link),
                Err(first) => return read_among(text, allowance).map_err(|_| first),
            }
        }
        if !is_in(text) {
            return read_fragment(fragment, allowance);
        }
    }
    if is_in(text) {
        read_among(text, allowance)
    } else {
        Err(Fault::new("the link has no scenario: the part from the `#` on is missing"))
    }
}

/// Reads the one scenario that `text` has links to. Quoted links count only if there is no other of ours.
fn read_among(text: &str, allowance: &Allowance) -> Result<Link, Fault> {
    let (quoted, own): (Vec<_>, Vec<_>) = mentions(text).into_iter().partition(|mention| mention.is_quoted);
    let mut found: Option<Link> = None;
    let mut first_fault = None;
    for mention in if own.is_empty() { quoted } else { own } {
        match (mention.read(allowance), &found) {
            (Ok(link), None) => found = Some(link),
            // A mail may have its link twice, as text and as HTML.
            (Ok(link), Some(first)) if link.scenario_text == first.scenario_text => {}
            (Ok(_), Some(_)) => {
                return Err(Fault::new("it has several links; keep only the one that is meant"));
            }
            (Err(fault), _) => drop(first_fault.get_or_insert(fault)),
        }
    }
    found.ok_or_else(|| first_fault.unwrap_or_else(|| Fault::new("it has no link")))
}

impl Mention {
    pub fn read(&self, allowance: &Allowance) -> Result<Link, Fault> {
        let mut first_fault = None;
        for reading in &self.readings {
            match read_fragment(reading, allowance) {
                Ok(link) => return Ok(link),
                Err(fault) => drop(first_fault.get_or_insert(fault)),
            }
        }
        Err(first_fault.unwrap_or_else(damaged))
    }
}

fn read_fragment(fragment: &str, allowance: &Allowance) -> Result<Link, Fault> {
    let fields = Fields::of(fragment);
    if let Some(version) = fields.number::<u32>("v")?
        && version > VERSION
    {
        return Err(Fault::new(format!(
            "the link has format version {version}, from a newer Ringlight; this one reads up to version {VERSION}"
        )));
    }
    let scenario_text = match (fields.get("s"), fields.get("ring")) {
        (Some(packed), _) => {
            fields.allow_only(&["s"])?;
            unpack(packed, allowance)?
        }
        (None, Some(ring)) => {
            fields.allow_only(&TYPED_KEYS)?;
            typed_scenario(ring, &fields)?.to_text()?
        }
        (None, None) if fields.get("v").is_some() => return Err(damaged()),
        (None, None) => {
            return Err(Fault::new(
                "the link has no scenario; a typed one looks like `#ring=W3.W.W...&phi=2`",
            ));
        }
    };
    let layout = fields.layout()?;
    Ok(Link { scenario_text, opening: Opening { at: fields.number("at")?.unwrap_or(0), layout } })
}

/// Whether the link asks to be embedded. Its scenario is not read.
pub fn is_embedding(text: &str) -> bool {
    text.split_once('#')
        .is_some_and(|(_, fragment)| matches!(Fields::of(fragment).layout(), Ok(Layout::Embed)))
}

fn damaged() -> Fault {
    Fault::new("the link is cut off or damaged; copy all of it again, or ask for the file")
}

fn unpack(packed: &str, allowance: &Allowance) -> Result<String, Fault> {
    // Mail breaks long lines, and a sentence may leave its full stop or a bracket at the end.
    let is_digit = |sign: &char| sign.is_ascii_alphanumeric() || "-_".contains(*sign);
    let mut digits: String =
        packed.chars().filter(|sign| !sign.is_whitespace()).take_while(is_digit).collect();
    // One digit alone is no byte.
    if digits.len() % 4 == 1 {
        digits.pop();
    }
    let lenient = GeneralPurpose::new(&URL_SAFE, NO_PAD.with_decode_allow_trailing_bits(true));
    let bytes = lenient.decode(digits).map_err(|_| damaged())?;

    // The first pass only counts, so that no memory is taken for what will be refused.
    let mut counted = ZlibDecoder::new(&bytes[..]).take(FILE_BYTES as u64 + 1);
    let counting = io::copy(&mut counted, &mut io::sink());
    allowance.take(counted.get_ref().total_out() as usize)?;
    let size = counting.map_err(|_| damaged())?;
    if size > FILE_BYTES as u64 {
        return Err(Fault::new(format!(
            "the link would unpack to more than the limit of {} MiB",
            FILE_BYTES >> 20
        )));
    }
    let mut text = Vec::with_capacity(size as usize);
    ZlibDecoder::new(&bytes[..]).read_to_end(&mut text).map_err(|_| damaged())?;
    decode(text).map_err(|_| damaged())
}

fn typed_scenario(ring: &str, fields: &Fields) -> Result<Scenario, Fault> {
    let ring: Ring = ring.parse().map_err(|error| Fault::in_text("the link's ring", ring, error))?;
    let phi =
        fields.number("phi")?.ok_or(Fault::new("the link lacks the range; add `&phi=2`, for example"))?;
    limits::check_phi(phi)?;
    let mut scenario = Scenario::new(ring, phi);
    scenario.algorithm = fields.keyword("algorithm")?.unwrap_or(scenario.algorithm);
    scenario.timing = fields.keyword("timing")?.unwrap_or_default();
    scenario.goal = fields.keyword("goal")?.unwrap_or_default();
    scenario.scheduler = fields.keyword("scheduler")?.unwrap_or_default();
    scenario.max_crashes = fields.number("max_crashes")?.unwrap_or(0);
    scenario.crashes = fields.switch("crashes")? && scenario.max_crashes == 0;
    scenario.seed = fields.number("seed")?.unwrap_or(0);
    scenario.title = fields.get("title").unwrap_or_default().into();
    Ok(scenario)
}

/// The keys and values after the `#`.
struct Fields(Vec<(String, String)>);

impl Fields {
    fn of(fragment: &str) -> Self {
        let decoded = |text: &str| percent_decode_str(text).decode_utf8_lossy().trim().to_owned();
        let mut fields = Vec::new();
        // A link that was copied from the source of a page has `&amp;`.
        let fragment = fragment.trim_start_matches('#').replace("&amp;", "&");
        for field in fragment.split('&').filter(|field| !field.trim().is_empty()).take(MOST_FIELDS) {
            let (key, value) = field.split_once('=').unwrap_or((field, ""));
            // A tracker that finds no `?` in a link begins its fields with one.
            let is_tracked =
                |(_, rest): &(&str, &str)| is_for_tracking(rest.split('=').next().unwrap_or_default());
            let value = value.rsplit_once('?').filter(is_tracked).map_or(value, |(value, _)| value);
            if !is_for_tracking(key) {
                fields.push((decoded(key).to_lowercase(), decoded(value)));
            }
        }
        Self(fields)
    }

    /// The last one counts, so that `&at=7` can be added to any link.
    fn get(&self, key: &str) -> Option<&str> {
        self.0.iter().rfind(|field| field.0 == key).map(|field| field.1.as_str())
    }

    fn allow_only(&self, own_keys: &[&str]) -> Result<(), Fault> {
        let keys = [own_keys, &COMMON_KEYS].concat();
        match self.0.iter().find(|field| !keys.contains(&field.0.as_str())) {
            Some((key, _)) => Err(Fault::new(format!(
                "the link has `{}`, which is none of {}",
                shortened(key),
                keys.join(", ")
            ))),
            None => Ok(()),
        }
    }

    fn parse<T>(
        &self,
        key: &str,
        wanted: &str,
        parse: impl Fn(&str) -> Option<T>,
    ) -> Result<Option<T>, Fault> {
        let Some(value) = self.get(key) else { return Ok(None) };
        match parse(value) {
            Some(parsed) => Ok(Some(parsed)),
            None => Err(Fault::new(format!(
                "the link has `{key}={}`, where {wanted} is expected",
                shortened(value)
            ))),
        }
    }

    fn number<T: std::str::FromStr>(&self, key: &str) -> Result<Option<T>, Fault> {
        self.parse(key, "a whole number", |value| value.parse().ok())
    }

    fn keyword<T: Keyword>(&self, key: &str) -> Result<Option<T>, Fault> {
        self.parse(key, &format!("one of {}", Vec::from_iter(T::keywords()).join(", ")), T::from_keyword)
    }

    fn layout(&self) -> Result<Layout, Fault> {
        Ok(if self.switch("embed")? {
            Layout::Embed
        } else if self.switch("present")? {
            Layout::Present
        } else {
            Layout::Window
        })
    }

    /// A key alone is on.
    fn switch(&self, key: &str) -> Result<bool, Fault> {
        let is_on = self.parse(key, "true or false", |value| match value {
            "" | "1" | "true" => Some(true),
            "0" | "false" => Some(false),
            _ => None,
        });
        Ok(is_on?.unwrap_or(false))
    }
}

fn shortened(text: &str) -> String {
    text[..text.floor_char_boundary(40)].escape_debug().to_string()
}
