//! Finds links in text that people, mail programs and link scanners have handled. It takes linear time.

use std::borrow::Cow;

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use percent_encoding::percent_decode_str;

use super::keys::{begins_with_our_key, is_our_key};

/// No more different links of one text are found.
const MOST_MENTIONS: usize = 500;
/// A link may have passed several scanners, and each has encoded it again.
const MOST_WRAPPINGS: usize = 3;

/// A place in a text that looks like one of our links.
#[derive(PartialEq, Eq)]
pub struct Mention {
    /// What may stand after its `#`: first within one line, and then with the lines that may go on with it.
    pub readings: Vec<String>,
    /// Whether it stands in an earlier mail that the text repeats.
    pub is_quoted: bool,
}

/// A word that may be a link, and the same word with its continuation in the following lines.
struct Run<'a> {
    word: &'a str,
    joined: String,
    is_quoted: bool,
}

/// In the order of the text, and each once.
pub fn mentions(text: &str) -> Vec<Mention> {
    let text = cleaned(text);
    let mut found = Vec::new();
    let mut run: Option<Run> = None;
    let mut blockquotes = 0_usize;
    let mut is_below_the_reply = false;
    for line in text.lines() {
        is_below_the_reply |= line.contains("-----Original Message") || line.contains("divRplyFwdMsg");
        let words = line.split(|sign: char| sign.is_whitespace() || "<>\"".contains(sign));
        let mut words = words.filter(|word| !word.is_empty()).enumerate().peekable();
        if words.peek().is_none() {
            add_mentions(&mut found, run.take());
        }
        for (place, word) in words {
            match word {
                "blockquote" => blockquotes += 1,
                "/blockquote" => blockquotes = blockquotes.saturating_sub(1),
                _ => {}
            }
            let is_quoted = line.starts_with('>') || blockquotes > 0 || is_below_the_reply;
            let may_begin_a_link = ["://", "#", "%23"].iter().any(|sign| word.contains(sign));
            match &mut run {
                // A word too many does no harm, because packed data marks its own end.
                Some(run) if place == 0 && !may_begin_a_link && run.is_quoted == is_quoted => {
                    run.joined += word
                }
                _ => {
                    add_mentions(&mut found, run.take());
                    run = may_begin_a_link.then(|| Run { word, joined: word.into(), is_quoted });
                }
            }
        }
    }
    add_mentions(&mut found, run);
    found
}

fn add_mentions(found: &mut Vec<Mention>, run: Option<Run>) {
    let Some(Run { word, joined, is_quoted }) = run.filter(|_| found.len() < MOST_MENTIONS) else { return };
    let mut within_the_line = fragments(word, MOST_WRAPPINGS).into_iter();
    for whole in fragments(&joined, MOST_WRAPPINGS) {
        let mut readings = Vec::from_iter(within_the_line.next().into_iter().chain([whole]));
        readings.dedup();
        let mention = Mention { readings, is_quoted };
        if found.len() < MOST_MENTIONS && !found.contains(&mention) {
            found.push(mention);
        }
    }
}

/// `text` without what HTML, Markdown and mail put into a link.
fn cleaned(text: &str) -> String {
    const IN_HTML: [(&str, &str); 10] = [
        ("&amp;", "&"),
        ("&#38;", "&"),
        ("&#x26;", "&"),
        ("&#35;", "#"),
        ("&#61;", "="),
        ("&#x3D;", "="),
        ("&shy;", ""),
        ("<wbr>", ""),
        ("<wbr/>", ""),
        ("<wbr />", ""),
    ];
    const IN_QUOTED_PRINTABLE: [(&str, &str); 3] = [("=\r\n", ""), ("=\n", ""), ("=3D", "=")];
    const HEADER: &str = "Content-Transfer-Encoding: quoted-printable";
    let mut text = Cow::Borrowed(text);
    if text.lines().any(|line| line.trim_end().eq_ignore_ascii_case(HEADER)) {
        text = replaced(&text, &IN_QUOTED_PRINTABLE).into();
    }
    let mut text = replaced(&text, &IN_HTML);
    // No link has a backslash, so each is an escape of Markdown's.
    text.retain(|sign| !matches!(sign, '\\' | '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}'));
    text
}

fn replaced(mut text: &str, replacements: &[(&str, &str)]) -> String {
    let mut result = String::with_capacity(text.len());
    while let Some(at) = text.find(['&', '<', '=']) {
        let (before, rest) = text.split_at(at);
        let replacement = replacements.iter().find(|(old, _)| rest.starts_with(old));
        let (old, new) = replacement.copied().unwrap_or((&rest[..1], &rest[..1]));
        result += before;
        result += new;
        text = &rest[old.len()..];
    }
    result + text
}

/// What stands after the `#` of each of our links in `word`, which may be wrapped this many times.
fn fragments(word: &str, wrappings: usize) -> Vec<String> {
    let word = without_url_defense(word).map_or(Cow::Borrowed(word), Cow::Owned);
    let with_hashes = word.replace("%23", "#");
    for word in [&*word, &with_hashes] {
        let ours = word.split('#').skip(1).filter(|fragment| begins_with_our_key(fragment));
        let found: Vec<String> = ours.take(MOST_MENTIONS).map(|fragment| trimmed(fragment).into()).collect();
        if !found.is_empty() {
            return found;
        }
    }
    // Safe Links and its like put the whole link, percent-encoded, into one field of their own.
    let mut found = Vec::new();
    for field in word.split('&').filter(|field| wrappings > 0 && field.contains('%')) {
        if found.len() < MOST_MENTIONS {
            found.extend(fragments(&percent_decode_str(field).decode_utf8_lossy(), wrappings - 1));
        }
    }
    found
}

/// The link that Proofpoint's URL Defense has wrapped in `word`, if it has.
fn without_url_defense(word: &str) -> Option<String> {
    if let Some((_, fields)) = word.split_once("/v2/url?") {
        let encoded = fields.split('&').find_map(|field| field.strip_prefix("u="))?;
        let encoded = encoded.replace('-', "%").replace('_', "/");
        return Some(percent_decode_str(&encoded).decode_utf8_lossy().into());
    }
    // Version 3 has a `*` for each sign that it has moved to the end, and `**` with a digit of base64 for several.
    const DIGITS: &str = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";
    let (link, rest) = word.split_once("/v3/__")?.1.split_once("__;")?;
    let moved = String::from_utf8(URL_SAFE_NO_PAD.decode(rest.split('!').next()?).ok()?).ok()?;
    let mut moved = moved.chars();
    let mut signs = link.chars().peekable();
    let mut restored = String::new();
    while let Some(sign) = signs.next() {
        if sign != '*' {
            restored.push(sign);
        } else if signs.next_if_eq(&'*').is_some() {
            restored.extend(moved.by_ref().take(DIGITS.find(signs.next()?)? + 2));
        } else {
            restored.push(moved.next()?);
        }
    }
    Some(restored)
}

/// `fragment` without what the sentence or a scanner has put after it.
fn trimmed(fragment: &str) -> &str {
    let mut fragment = fragment.split("](").next().unwrap_or_default();
    let key =
        |field: &'_ str| field.split('=').next().unwrap_or_default().trim_end_matches(is_closing).to_owned();
    if fragment.split('&').any(|field| key(field) == "s") {
        let ours =
            fragment.split_inclusive('&').take_while(|field| is_our_key(&key(field.trim_end_matches('&'))));
        fragment = &fragment[..ours.map(str::len).sum()];
    }
    // In ring text a full stop is a node, and a bracket ends a tower.
    let ends_in_a_ring = fragment.rsplit('&').next().is_some_and(|field| key(field) == "ring");
    fragment.trim_end_matches(|sign| is_closing(sign) && !(ends_in_a_ring && matches!(sign, '.' | ')')))
}

fn is_closing(sign: char) -> bool {
    ".,;:!?)]}'*`’”»。".contains(sign)
}
