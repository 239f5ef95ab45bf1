//! The edits of a start's ring.

use std::cmp::Reverse;

use engine::limits::{self, LimitError};
use engine::model::{Color, Direction, Ring, Tower};
use serde::{Deserialize, Serialize};

use super::selection::Selection;
use crate::fault::Fault;

use crate::wording::count;

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum RingEdit {
    Add {
        node: usize,
        color: Color,
    },
    /// Moves robots clockwise by a number of nodes.
    Shift {
        robots: Selection,
        nodes: usize,
    },
    Remove(Selection),
    Recolor {
        robots: Selection,
        color: Color,
    },
    /// Adds the robots of consecutive nodes, clockwise from the `first`.
    Paste {
        first: usize,
        towers: Vec<Tower>,
    },
    SetHeight {
        node: usize,
        color: Color,
        height: usize,
    },
    InsertNodeAfter(usize),
    RemoveNode(usize),
    Resize(usize),
    Rotate(Direction),
    Mirror,
    Clear,
    Type(Ring),
    /// Takes a whole ring from the clipboard.
    PasteRing(Ring),
}

/// A ring after an edit.
pub struct EditedRing {
    pub ring: Ring,
    /// The robots that the edit has moved, recolored or pasted, by their new numbers.
    pub selection: Selection,
}

impl RingEdit {
    pub fn name(&self) -> &'static str {
        match self {
            Self::Add { .. } => "add a robot",
            Self::Remove(_) => "remove robots",
            Self::Shift { .. } => "move robots",
            Self::Paste { .. } | Self::PasteRing(_) => "paste",
            Self::Recolor { .. } => "recolor",
            Self::SetHeight { .. } => "set a height",
            Self::InsertNodeAfter(_) => "insert a node",
            Self::RemoveNode(_) => "remove a node",
            Self::Resize(_) => "set N",
            Self::Rotate(_) => "rotate",
            Self::Mirror => "mirror",
            Self::Clear => "clear",
            Self::Type(_) => "type the ring",
        }
    }

    pub fn applied_to(&self, ring: &Ring) -> Result<EditedRing, Fault> {
        let mut towers = ring.towers().to_vec();
        // The robots that will be selected afterwards.
        let mut placed = vec![Tower::default(); ring.nodes()];
        let existing =
            |node: usize| LimitError::check("node number", node as u128, 0..=ring.nodes() - 1).map(|()| node);
        if let Self::Shift { robots, .. } | Self::Remove(robots) | Self::Recolor { robots, .. } = self {
            for group in robots.groups(ring) {
                let left = towers[group.node].count(group.color) - group.count;
                towers[group.node].set(group.color, left);
            }
        }
        match *self {
            Self::Add { node, color } => towers[existing(node)?].add(color, 1),
            Self::Shift { ref robots, nodes } => {
                for group in robots.groups(ring) {
                    placed[(group.node + nodes) % ring.nodes()].add(group.color, group.count);
                }
            }
            Self::Remove(_) => {}
            Self::Recolor { ref robots, color } => {
                for group in robots.groups(ring) {
                    placed[group.node].add(color, group.count);
                }
            }
            Self::Paste { first, towers: ref pasted } => {
                for (offset, tower) in pasted.iter().enumerate() {
                    for (color, count) in tower.groups() {
                        placed[(first + offset) % ring.nodes()].add(color, count);
                    }
                }
            }
            Self::SetHeight { node, color, height } => towers[existing(node)?].set(color, height),
            Self::InsertNodeAfter(node) => towers.insert(existing(node)? + 1, Tower::default()),
            Self::RemoveNode(node) => drop(towers.remove(existing(node)?)),
            Self::Resize(nodes) => resize(&mut towers, nodes)?,
            Self::Rotate(Direction::Clockwise) => towers.rotate_right(1),
            Self::Rotate(Direction::Counterclockwise) => towers.rotate_left(1),
            Self::Mirror => towers[1..].reverse(),
            Self::Clear => towers.fill(Tower::default()),
            Self::Type(ref new) | Self::PasteRing(ref new) => towers = new.towers().to_vec(),
        }
        let placed = Ring::new(placed)?;
        for (node, color, count) in placed.groups() {
            towers[node].add(color, count);
        }
        let ring = Ring::new(towers)?;
        let selection =
            if placed.robots() == 0 { Selection::default() } else { Selection::of_part(&ring, &placed) };
        Ok(EditedRing { ring, selection })
    }
}

/// The empty nodes of each hole, the longest hole first.
fn holes(towers: &[Tower]) -> Vec<Vec<usize>> {
    let first_robot = towers.iter().position(|tower| !tower.is_empty()).unwrap_or(0);
    let circuit: Vec<usize> = (first_robot..towers.len()).chain(0..first_robot).collect();
    let runs = circuit.split(|&node| !towers[node].is_empty()).filter(|run| !run.is_empty());
    let mut holes: Vec<Vec<usize>> = runs.rev().map(<[usize]>::to_vec).collect();
    holes.sort_by_key(|hole| Reverse(hole.len()));
    holes.iter_mut().for_each(|hole| hole.sort_by_key(|&node| Reverse(node)));
    holes
}

/// Grows or shrinks the longest hole, so that the span stays as it is for as long as it can.
fn resize(towers: &mut Vec<Tower>, nodes: usize) -> Result<(), Fault> {
    LimitError::check("nodes", nodes as u128, limits::MIN_NODES..=limits::NODES)?;
    let empty = holes(towers).concat();
    let present = towers.len();
    if nodes >= present {
        let at = empty.first().map_or(present, |node| node + 1);
        towers.splice(at..at, vec![Tower::default(); nodes - present]);
        return Ok(());
    }
    let Some(removed) = empty.get(..present - nodes) else {
        let occupied = count(present - empty.len(), "occupied node");
        return Err(Fault::new(format!("the robots need {occupied}; remove some before making N = {nodes}")));
    };
    let mut kept = vec![true; present];
    removed.iter().for_each(|&node| kept[node] = false);
    let mut kept = kept.into_iter();
    towers.retain(|_| kept.next() == Some(true));
    Ok(())
}

/// What is being dragged.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub enum Dragged {
    New(Color),
    /// Robots of the start. The pointer holds `robot`, which begins on `node`.
    Placed {
        robots: Selection,
        robot: usize,
        node: usize,
        color: Color,
    },
}

impl Dragged {
    /// The edit that a drop on `node` makes, on a ring of `nodes` nodes.
    pub fn dropped_on(&self, node: usize, nodes: usize) -> RingEdit {
        match self {
            Self::New(color) => RingEdit::Add { node, color: *color },
            Self::Placed { robots, node: from, .. } => {
                RingEdit::Shift { robots: robots.clone(), nodes: (node + nodes - from) % nodes }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn edits_change_the_ring_as_named() {
        let red = Color::from_letter('R').unwrap();
        let robots = |numbers: &[usize]| Selection::from_iter(numbers.iter().copied());
        for (before, edit, after) in [
            ("W.W...", RingEdit::Resize(8), "W.W....."),
            ("W...W.", RingEdit::Resize(4), "W.W."),
            ("..W.W.", RingEdit::Resize(4), ".W.W"),
            ("W.W...W", RingEdit::Resize(3), "WWW"),
            ("WWW", RingEdit::Resize(4), "WWW."),
            ("(W2R)..", RingEdit::Shift { robots: robots(&[0]), nodes: 1 }, "(WR)W."),
            ("(W2R).W", RingEdit::Shift { robots: robots(&[0, 1, 2]), nodes: 2 }, "..(W3R)"),
            ("W.RW", RingEdit::Shift { robots: robots(&[1, 2]), nodes: 1 }, "W2..R"),
            ("(W2R)..", RingEdit::Remove(robots(&[2])), "W2.."),
            ("(W2R)..", RingEdit::Recolor { robots: robots(&[1]), color: red }, "(WR2).."),
            ("W...", RingEdit::Paste { first: 3, towers: vec![Tower::of(red, 2); 2] }, "(WR2)..R2"),
            ("WR..", RingEdit::Mirror, "W..R"),
            ("WR..", RingEdit::Rotate(Direction::Clockwise), ".WR."),
            ("WR..", RingEdit::InsertNodeAfter(0), "W.R.."),
        ] {
            assert_eq!(
                edit.applied_to(&before.parse().unwrap()).unwrap().ring.to_string(),
                after,
                "{edit:?}"
            );
        }
    }

    #[test]
    fn shrinking_never_drops_a_robot() {
        let fault = RingEdit::Resize(3).applied_to(&"WW.WW".parse().unwrap()).err().unwrap();
        assert!(fault.to_string().contains("4 occupied nodes"), "{fault}");
    }
}
