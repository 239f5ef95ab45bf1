//! Finds the links in a text such as a mail.

use super::link::{self, Link, begins_with_our_key};
use crate::fault::Fault;

/// Each link may unpack to a large text, so only this many are read.
const MOST_LINKS: usize = 4;

/// The first few links to different scenarios. Quoted lines count only if the others have no link.
pub fn links_in(text: &str) -> Result<Vec<Link>, Fault> {
    let text = without_transfer_encoding(text);
    let mut found = find(text.lines().filter(|line| !line.starts_with('>')));
    if found.is_empty() {
        found = find(text.lines().map(|line| line.trim_start_matches(['>', ' '])));
    }
    let mut links: Vec<Link> = Vec::new();
    for text in found {
        let link = link::read(&text)?;
        // A mail may have its link twice, as text and as HTML.
        if links.iter().all(|other| other.scenario_text != link.scenario_text) {
            links.push(link);
        }
    }
    Ok(links)
}

/// Undoes as much of the quoted-printable encoding of a saved mail as touches a link.
fn without_transfer_encoding(text: &str) -> String {
    const HEADER: &str = "Content-Transfer-Encoding: quoted-printable";
    if text.lines().any(|line| line.trim_end().eq_ignore_ascii_case(HEADER)) {
        text.replace("=\r\n", "").replace("=\n", "").replace("=3D", "=")
    } else {
        text.into()
    }
}

/// The text of each link, from its `#` on.
fn find<'a>(lines: impl Iterator<Item = &'a str>) -> Vec<String> {
    let mut links = Vec::new();
    let mut lines = lines.peekable();
    while let Some(line) = lines.next() {
        let words = line.split(|sign: char| sign.is_whitespace() || "<>\"".contains(sign));
        let fragments = words.filter_map(|word| word.find('#').map(|at| &word[at..]));
        for fragment in fragments.filter(|fragment| begins_with_our_key(&fragment[1..])) {
            let mut link = fragment.to_owned();
            // Mail breaks a long link into lines. A line too many does no harm, because packed data marks its own end.
            let goes_on = |line: &&str| !line.trim().is_empty() && !line.trim().contains([' ', '#', '&']);
            while link.contains("&s=")
                && let Some(rest) = lines.next_if(goes_on)
            {
                link += rest.trim();
            }
            links.push(link);
            if links.len() == MOST_LINKS {
                return links;
            }
        }
    }
    links
}
