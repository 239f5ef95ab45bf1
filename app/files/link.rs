//! Links: a page's address, `#`, and a whole scenario. Only the part after the `#` is ever read.
//!
//! Ringlight writes `v=1&at=12&s=…`, where `s` is the scenario's file, compressed with zlib and written in base64url.
//! People can type `ring=W3.W.W...&phi=2`.

use std::io::{self, Read, Write};
use std::path::Path;

use base64::Engine;
use base64::alphabet::URL_SAFE;
use base64::engine::general_purpose::{GeneralPurpose, NO_PAD, URL_SAFE_NO_PAD};
use engine::limits;
use engine::model::Ring;
use flate2::Compression;
use flate2::read::ZlibDecoder;
use flate2::write::ZlibEncoder;
use percent_encoding::percent_decode_str;
use serde::{Deserialize, Serialize};

use super::FILE_BYTES;
use super::decode::decode;
use crate::fault::Fault;
use crate::scenario::{Keyword, Scenario};

/// The newest format of links that this release reads.
const VERSION: u32 = 1;
/// What errors call the scenario of a link.
pub const NAME: &str = "the link";
const COMMON_KEYS: [&str; 4] = ["v", "at", "embed", "present"];
const TYPED_KEYS: [&str; 9] =
    ["ring", "phi", "algorithm", "timing", "goal", "crashes", "scheduler", "seed", "title"];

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

/// Whether `text` is meant as a link, be it whole or not.
pub fn is_link(text: &str) -> bool {
    let Some((address, fragment)) = text.trim().split_once('#') else { return false };
    !address.contains(char::is_whitespace) && (begins_with_our_key(fragment) || address.contains("://"))
}

pub(super) fn begins_with_our_key(fragment: &str) -> bool {
    let key = fragment.split(['=', '&']).next().unwrap_or_default();
    (key == "s" || COMMON_KEYS.contains(&key) || TYPED_KEYS.contains(&key)) && fragment.contains('=')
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
    let packed = encoder.write_all(text.as_bytes()).and_then(|()| encoder.finish()).map_err(Fault::new)?;

    let mut link = format!("{address}#v={VERSION}");
    if opening.at > 0 {
        link += &format!("&at={}", opening.at);
    }
    if opening.layout != Layout::Window {
        link += &format!("&{}", opening.layout.keyword());
    }
    Ok(format!("{link}&s={}", URL_SAFE_NO_PAD.encode(packed)))
}

pub fn read(text: &str) -> Result<Link, Fault> {
    let Some((_, fragment)) = text.split_once('#') else {
        return Err(Fault::new("the link has no scenario: the part from the `#` on is missing"));
    };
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
            unpack(packed)?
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

fn unpack(packed: &str) -> Result<String, Fault> {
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
    let size = io::copy(&mut counted, &mut io::sink()).map_err(|_| damaged())?;
    if size > FILE_BYTES as u64 {
        return Err(Fault::new(format!(
            "the link would unpack to more than the limit of {} MiB",
            FILE_BYTES >> 20
        )));
    }
    let mut text = Vec::with_capacity(size as usize);
    ZlibDecoder::new(&bytes[..]).read_to_end(&mut text).map_err(|_| damaged())?;
    decode(&text).map_err(|_| damaged())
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
    scenario.crashes = fields.switch("crashes")?;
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
        for field in fragment.replace("&amp;", "&").split('&').filter(|field| !field.trim().is_empty()) {
            let (key, value) = field.split_once('=').unwrap_or((field, ""));
            fields.push((decoded(key).to_lowercase(), decoded(value)));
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
