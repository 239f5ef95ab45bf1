//! The edits of a start's ring.

use std::cmp::Reverse;

use engine::limits::{self, LimitError};
use engine::model::{Color, Direction, Ring, Tower};

use crate::fault::Fault;
use crate::wording::count;

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum RingEdit {
    Add {
        node: usize,
        color: Color,
    },
    /// One robot of a color, or else the whole tower, goes to another node or off the ring.
    Carry {
        from: usize,
        color: Option<Color>,
        to: Option<usize>,
    },
    Recolor {
        node: usize,
        color: Color,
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
}

impl RingEdit {
    pub fn name(&self) -> &'static str {
        match self {
            Self::Add { .. } => "add a robot",
            Self::Carry { to: None, .. } => "remove robots",
            Self::Carry { .. } => "move robots",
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

    pub fn is_gradual(&self) -> bool {
        matches!(self, Self::SetHeight { .. } | Self::Resize(_) | Self::Type(_))
    }

    pub fn applied_to(&self, ring: &Ring) -> Result<Ring, Fault> {
        let mut towers = ring.towers().to_vec();
        let existing =
            |node: usize| LimitError::check("node number", node as u128, 0..=ring.nodes() - 1).map(|()| node);
        match *self {
            Self::Add { node, color } => towers[existing(node)?].add(color, 1),
            Self::Carry { from, color, to } => {
                let source = &ring.towers()[existing(from)?];
                for (carried, present) in
                    source.groups().filter(|group| color.is_none_or(|color| color == group.0))
                {
                    let number = if color.is_some() { 1 } else { present };
                    towers[from].set(carried, present - number);
                    if let Some(to) = to {
                        towers[existing(to)?].add(carried, number);
                    }
                }
            }
            Self::Recolor { node, color } => {
                towers[node] = Tower::of(color, towers[existing(node)?].height())
            }
            Self::SetHeight { node, color, height } => towers[existing(node)?].set(color, height),
            Self::InsertNodeAfter(node) => towers.insert(existing(node)? + 1, Tower::default()),
            Self::RemoveNode(node) => drop(towers.remove(existing(node)?)),
            Self::Resize(nodes) => resize(&mut towers, nodes)?,
            Self::Rotate(Direction::Clockwise) => towers.rotate_right(1),
            Self::Rotate(Direction::Counterclockwise) => towers.rotate_left(1),
            Self::Mirror => towers[1..].reverse(),
            Self::Clear => towers.fill(Tower::default()),
            Self::Type(ref typed) => return Ok(typed.clone()),
        }
        Ok(Ring::new(towers)?)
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
    let (empty, present) = (holes(towers).concat(), towers.len());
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn edits_change_the_ring_as_named() {
        let (white, red) = (Color::WHITE, Color::from_letter('R').unwrap());
        for (before, edit, after) in [
            ("W.W...", RingEdit::Resize(8), "W.W....."),
            ("W...W.", RingEdit::Resize(4), "W.W."),
            ("..W.W.", RingEdit::Resize(4), ".W.W"),
            ("W.W...W", RingEdit::Resize(3), "WWW"),
            ("WWW", RingEdit::Resize(4), "WWW."),
            ("(W2R)..", RingEdit::Carry { from: 0, color: Some(white), to: Some(1) }, "(WR)W."),
            ("(W2R).W", RingEdit::Carry { from: 0, color: None, to: Some(2) }, "..(W3R)"),
            ("(W2R)..", RingEdit::Carry { from: 0, color: None, to: Some(0) }, "(W2R).."),
            ("(W2R)..", RingEdit::Carry { from: 0, color: Some(red), to: None }, "W2.."),
            ("(W2R)..", RingEdit::Recolor { node: 0, color: red }, "R3.."),
            ("WR..", RingEdit::Mirror, "W..R"),
            ("WR..", RingEdit::Rotate(Direction::Clockwise), ".WR."),
            ("WR..", RingEdit::InsertNodeAfter(0), "W.R.."),
        ] {
            assert_eq!(edit.applied_to(&before.parse().unwrap()).unwrap().to_string(), after, "{edit:?}");
        }
    }

    #[test]
    fn shrinking_never_drops_a_robot() {
        let fault = RingEdit::Resize(3).applied_to(&"WW.WW".parse().unwrap()).unwrap_err();
        assert!(fault.to_string().contains("4 occupied nodes"), "{fault}");
    }
}
