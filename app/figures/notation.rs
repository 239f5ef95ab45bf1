//! The paper's notation: `H_init` has a subscript, and `∅^(φ-1)` an exponent.

const SUBSCRIPTED: [&str; 3] = ["H_init", "H_max", "#O_W"];
/// Of a script, as a share of the text's size.
pub const SCRIPT_SIZE: f32 = 0.76;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Level {
    Base,
    Below,
    Above,
}

/// The bytes of the script that the sign at `at` begins, and where the text goes on.
fn script(text: &str, at: usize) -> Option<(&str, usize)> {
    let rest = &text[at + 1..];
    if text[at..].starts_with('_') {
        let (_, index) = SUBSCRIPTED
            .iter()
            .filter_map(|name| name.split_once('_'))
            .find(|(base, index)| text[..at].ends_with(base) && rest.starts_with(index))?;
        return Some((index, at + 1 + index.len()));
    }
    if rest.starts_with(['(', '{']) {
        let close = rest.find([')', '}'])?;
        return Some((&rest[1..close], at + 2 + close));
    }
    // In a claim, ring text with a raised k would look like an ellipsis.
    if text[..at].ends_with('.') && rest.starts_with('k') {
        return None;
    }
    let digits = rest.find(|c: char| !c.is_ascii_digit()).unwrap_or(rest.len());
    let len = ["φ", "phi", "k"].into_iter().find(|name| rest.starts_with(name)).map_or(digits, str::len);
    (len > 0).then(|| (&rest[..len], at + 1 + len))
}

pub fn pieces(text: &str) -> Vec<(Level, String)> {
    let mut pieces = Vec::new();
    let mut done = 0;
    for (at, sign) in text.match_indices(['_', '^']) {
        if at < done {
            continue;
        }
        let Some((script, end)) = script(text, at) else { continue };
        pieces.push((Level::Base, text[done..at].into()));
        pieces.push((
            if sign == "^" { Level::Above } else { Level::Below },
            script.replace("phi", "φ").replace('-', "−"),
        ));
        done = end;
    }
    pieces.push((Level::Base, text[done..].into()));
    pieces
}
