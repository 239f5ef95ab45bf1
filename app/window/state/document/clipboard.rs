//! Robots as ring text, to and from the clipboard.

use engine::limits::MIN_NODES;
use engine::model::{Color, Ring, Tower};

use super::RingEdit;
use crate::window::selection::Selection;
use crate::wording::{abridged, color_name};

/// Ring text for a stretch of nodes, and the node at which it began.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Excerpt {
    pub text: String,
    pub first: usize,
    pub extent: Extent,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    Stretch,
    WholeRing,
}

/// The shortest stretch that has the selected robots. If none or all are selected, the whole ring.
pub fn copy(ring: &Ring, selection: &Selection) -> Excerpt {
    if selection.is_empty() || selection.robots().len() == ring.robots() {
        return Excerpt { text: ring.to_string(), first: 0, extent: Extent::WholeRing };
    }
    let mut towers = vec![Tower::default(); ring.nodes()];
    for group in selection.groups(ring) {
        towers[group.node].add(group.color, group.count);
    }
    let hole = longest_hole(&towers);
    let first = hole.end % ring.nodes();
    towers.rotate_left(first);
    towers.truncate(ring.nodes() - hole.len());
    Excerpt { text: towers.iter().map(Tower::to_string).collect(), first, extent: Extent::Stretch }
}

/// The longest run of empty nodes. Its end lies past the last node if it crosses node 0.
fn longest_hole(towers: &[Tower]) -> std::ops::Range<usize> {
    let mut occupied: Vec<usize> = (0..towers.len()).filter(|&node| !towers[node].is_empty()).collect();
    let Some(&first) = occupied.first() else { return 0..towers.len() };
    occupied.push(first + towers.len());
    occupied.windows(2).map(|pair| pair[0] + 1..pair[1]).max_by_key(|hole| hole.len()).unwrap_or_default()
}

/// What pasting `text` does. A whole ring replaces the start. A stretch adds its robots from the node `at` on, or else
/// in the longest hole. Where the `extent` is not known, text with an empty node at either end, or too long to fit, is a
/// whole ring. The error is a sentence.
pub fn paste(
    text: &str,
    extent: Option<Extent>,
    ring: &Ring,
    at: Option<usize>,
    colors: &[Color],
) -> Result<RingEdit, String> {
    let text = text.trim();
    let refusal = |cause: String| format!("“{}” cannot be pasted as ring text: {cause}.", abridged(text, 24));
    // A stretch may have fewer nodes than a ring needs, so it is read after some empty ones.
    let padded: Ring = format!("{}{text}", ".".repeat(MIN_NODES))
        .parse()
        .or_else(|_| text.parse())
        .map_err(|error: engine::TextError| refusal(error.message))?;
    if let Some(color) = padded.colors().iter().find(|color| !colors.contains(color)) {
        return Err(refusal(format!("these rules have no {}", color_name(color))));
    }
    if let Ok(whole) = text.parse::<Ring>() {
        let ends = [0, whole.nodes() - 1].map(|node| &whole.towers()[node]);
        let is_too_long = whole.nodes() > ring.nodes();
        match extent {
            Some(Extent::Stretch) if is_too_long => {
                return Err(refusal(format!(
                    "it has {} nodes, and the ring only {}",
                    whole.nodes(),
                    ring.nodes()
                )));
            }
            Some(Extent::WholeRing) => return Ok(RingEdit::PasteRing(whole)),
            None if is_too_long || ends.iter().any(|tower| tower.is_empty()) => {
                return Ok(RingEdit::PasteRing(whole));
            }
            _ => {}
        }
    }
    let first = at.unwrap_or_else(|| longest_hole(ring.towers()).start);
    Ok(RingEdit::Paste { first, towers: padded.towers()[MIN_NODES..].to_vec() })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_selection_is_copied_as_its_shortest_stretch() {
        let ring: Ring = "W2.R....B.".parse().unwrap();
        for (robots, text, first) in [
            (&[][..], "W2.R....B.", 0),
            (&[0, 1, 2, 3], "W2.R....B.", 0),
            (&[1], "W", 0),
            (&[0, 1, 2], "W2.R", 0),
            (&[0, 3], "B.W", 7),
        ] {
            let excerpt = copy(&ring, &robots.iter().copied().collect());
            assert_eq!((&*excerpt.text, excerpt.first), (text, first));
        }
    }

    #[test]
    fn a_stretch_is_added_and_a_whole_ring_replaces() {
        let ring: Ring = "W.W....".parse().unwrap();
        for (text, at, result) in [
            ("W", Some(0), "W2.W...."),
            ("w2.w\n", None, "W.WW2.W."),
            ("WW", Some(6), "W2.W...W"),
            ("WWW..", Some(3), "WWW.."),
            ("W^8", None, "WWWWWWWW"),
        ] {
            let edit = paste(text, None, &ring, at, &[Color::WHITE]).unwrap();
            assert_eq!(edit.applied_to(&ring).unwrap().ring.to_string(), result);
        }
        for (text, cause) in [("hello.", "have no color"), ("W, W", "found `,`")] {
            let refusal = paste(text, None, &ring, None, &[Color::WHITE]).unwrap_err();
            assert!(refusal.contains(cause), "{refusal}");
        }
    }
}
