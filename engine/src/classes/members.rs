//! Lists the starts of a set: first which nodes are occupied, and then the towers on them.
//!
//! Both steps drop a prefix as soon as the set's condition cannot hold for it. Shards are cut from this order, so it
//! must stay the same: by size, then by occupied nodes with the empty first, and then by towers with the low first.

use std::iter::once;
use std::ops::RangeInclusive;

use super::backtracking::{Backtracking, Rows};
use super::membership::{Reading, are_alike, facts_of_a_span};
use crate::limits::{self, LimitError};
use crate::model::{Color, Model, Ring, Tower};
use crate::start_set::{Condition, Facts, Quantity, Shape, StartSet, Values};

const MOST_KINDS_OF_TOWER: usize = 100_000;

/// The starts of a set, up to a size and a height. Those that are mirror images or turns of each other come once.
#[derive(Debug, Clone)]
pub struct Members {
    pub(super) set: StartSet,
    pub(super) phi: usize,
    pub(super) model: Model,
    pub(super) initial: Color,
    pub(super) max_size: usize,
    /// What an occupied node may hold, from low to high.
    pub(super) towers: Vec<Tower>,
}

impl Members {
    /// `max_size` bounds M for spans, and N for other [shapes](Shape). A span stands on a ring with φ + 1 more nodes.
    /// The first of the `colors` is the initial one.
    ///
    /// # Panics
    /// If there is no color.
    pub fn new(
        set: StartSet,
        phi: usize,
        colors: &[Color],
        model: Model,
        max_size: usize,
        max_tower: usize,
    ) -> Result<Self, LimitError> {
        limits::check_phi(phi)?;
        if set.shape() == Shape::Span {
            LimitError::check("span", max_size as u128, 2..=limits::NODES - phi - 1)?;
        } else {
            LimitError::check("nodes", max_size as u128, limits::MIN_NODES..=limits::NODES)?;
        }
        LimitError::check("tower height", max_tower as u128, 1..=limits::ROBOTS)?;
        LimitError::check(
            "robots of the largest start",
            max_tower as u128 * max_size as u128,
            0..=limits::ROBOTS,
        )?;
        let used = if set.has_any_colors() { colors } else { &colors[..1] };
        let towers = kinds_of_tower(&set.0.condition, phi, used, max_tower)?;
        Ok(Self { set, phi, model, initial: colors[0], max_size, towers })
    }

    /// The starts, smallest first. It also gives `None` now and then, so that a caller can give up where they are rare.
    pub fn search(&self) -> impl Iterator<Item = Option<Ring>> {
        self.sizes().flat_map(move |size| -> Box<dyn Iterator<Item = Option<Ring>>> {
            if self.set.shape() == Shape::Listed {
                return Box::new(self.listed(size).into_iter().map(Some).chain(once(None)));
            }
            let Some(patterns) = self.patterns(size, self.nodes(size)) else { return Box::new(once(None)) };
            Box::new(Backtracking::new(patterns).flat_map(move |pattern| self.with_towers(patterns, pattern)))
        })
    }

    pub(super) fn sizes(&self) -> RangeInclusive<usize> {
        (if self.set.shape() == Shape::Span { 2 } else { limits::MIN_NODES })..=self.max_size
    }

    pub(super) fn nodes(&self, size: usize) -> usize {
        if self.set.shape() == Shape::Span { size + self.phi + 1 } else { size }
    }

    pub(super) fn listed(&self, nodes: usize) -> Vec<Ring> {
        let mut rings: Vec<Ring> = Vec::new();
        for ring in self.set.0.patterns.iter().filter_map(|pattern| pattern.with_nodes(nodes)) {
            if !rings.iter().any(|known| are_alike(known, &ring)) {
                rings.push(ring);
            }
        }
        rings
    }

    /// `None` if no start of this size can be in the set.
    pub(super) fn patterns(&self, size: usize, nodes: usize) -> Option<Patterns<'_>> {
        let mut facts = Facts::NONE;
        facts.phi = Some(self.phi);
        if self.set.shape() == Shape::Span {
            facts = facts_of_a_span(facts.phi);
            facts[Quantity::Span] = Values::exactly(size);
        }
        facts[Quantity::Nodes] = Values::exactly(nodes);
        facts[Quantity::Tower] = Values::between(1, self.towers.last()?.height());
        let patterns = Patterns { members: self, size, facts };
        let first = patterns.facts_after(Placed { occupied: 1, gap: 0, longest_gap: 0 }, size - 1);
        self.set.0.condition.may_hold(&first).then_some(patterns)
    }

    fn with_towers<'a>(
        &'a self,
        patterns: Patterns<'a>,
        pattern: Option<Vec<usize>>,
    ) -> Box<dyn Iterator<Item = Option<Ring>> + 'a> {
        let Some((symmetries, pattern)) =
            pattern.and_then(|pattern| Some((self.symmetries(&pattern)?, pattern)))
        else {
            return Box::new(once(None));
        };
        let towers = patterns.towers_on(&pattern);
        Box::new(Backtracking::new(towers).map(move |choices| {
            let row = towers.row(&pattern, &choices?);
            let is_first_of_its_kind = symmetries.iter().all(|reading| row.iter().le(reading.of(&row)));
            if is_first_of_its_kind { towers.member(&row) } else { None }
        }))
    }

    /// The ways to read `pattern` that leave it as it is. `None` if another reading of it stands for it.
    fn symmetries(&self, pattern: &[usize]) -> Option<Vec<Reading>> {
        let mut symmetries = Vec::new();
        let is_span = self.set.shape() == Shape::Span;
        let readings = if is_span {
            vec![Reading::mirrored(pattern.len())]
        } else {
            Reading::all(pattern.len()).collect()
        };
        for reading in readings {
            match pattern.iter().cmp(reading.of(pattern)) {
                std::cmp::Ordering::Equal => symmetries.push(reading),
                // Of a span the least reading is taken. Of a ring it is the greatest, which has a robot on node 0.
                order if order.is_gt() == is_span => return None,
                _ => {}
            }
        }
        Some(symmetries)
    }
}

/// Every tower of these `colors` that is low enough for `condition`.
fn kinds_of_tower(
    condition: &Condition,
    phi: usize,
    colors: &[Color],
    max_tower: usize,
) -> Result<Vec<Tower>, LimitError> {
    let mut towers = Vec::new();
    // Each has the index of its last color, so that robots are added in the order of the colors.
    let mut layer = vec![(Tower::default(), 0)];
    for height in 1..=max_tower {
        let mut facts = Facts::NONE;
        facts.phi = Some(phi);
        facts[Quantity::Tower] = Values::between(height, max_tower);
        facts[Quantity::Robots] = Values::between(height, usize::MAX);
        if condition.holds(&facts) == Some(false) {
            break;
        }
        let mut higher = Vec::new();
        for (tower, last) in &layer {
            for (index, &color) in colors.iter().enumerate().skip(*last) {
                let mut tower = tower.clone();
                tower.add(color, 1);
                higher.push((tower, index));
            }
        }
        layer = higher;
        towers.extend(layer.iter().map(|(tower, _)| tower.clone()));
        LimitError::check("kinds of tower", towers.len() as u128, 0..=MOST_KINDS_OF_TOWER)?;
    }
    Ok(towers)
}

/// The choices of which nodes are occupied, for one size. 1 is occupied.
#[derive(Clone, Copy)]
pub(super) struct Patterns<'a> {
    members: &'a Members,
    size: usize,
    facts: Facts,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Placed {
    occupied: usize,
    /// The empty nodes since the last occupied one.
    gap: usize,
    longest_gap: usize,
}

impl<'a> Patterns<'a> {
    fn is_of_spans(&self) -> bool {
        self.members.set.shape() == Shape::Span
    }

    fn facts_after(&self, placed: Placed, nodes_left: usize) -> Facts {
        let mut facts = self.facts;
        let mut least = placed.occupied;
        let most = placed.occupied + nodes_left;
        if self.is_of_spans() {
            least += (placed.gap + nodes_left).div_ceil(self.members.phi);
            let step = placed.longest_gap + 1;
            facts[Quantity::LongestStep] =
                Values::between(step, if nodes_left == 0 { step } else { self.members.phi });
        } else {
            facts[Quantity::Span].least = least;
        }
        facts[Quantity::Occupied] = Values::between(least, most);
        facts[Quantity::Robots] = Values::between(least, most.saturating_mul(facts[Quantity::Tower].most));
        facts
    }

    pub fn towers_on(&self, pattern: &[usize]) -> Towers<'a> {
        let occupied = pattern.iter().sum();
        let longest_gap = pattern.split(|&node| node == 1).map(<[usize]>::len).max().unwrap_or(0);
        Towers {
            members: self.members,
            occupied,
            facts: self.facts_after(Placed { occupied, gap: 0, longest_gap }, 0),
        }
    }
}

impl Rows for Patterns<'_> {
    type Prefix = Placed;

    fn len(&self) -> usize {
        self.size
    }

    fn choices(&self) -> usize {
        2
    }

    fn extend(&self, before: Placed, node: usize, choice: usize) -> Option<Placed> {
        let gap = if choice == 1 { 0 } else { before.gap + 1 };
        let nodes_left = self.size - node - 1;
        let breaks_the_span = self.is_of_spans() && (nodes_left == 0 || gap >= self.members.phi);
        if choice == 0 && (node == 0 || breaks_the_span) {
            return None;
        }
        let placed =
            Placed { occupied: before.occupied + choice, gap, longest_gap: before.longest_gap.max(gap) };
        (self.members.set.0.condition.holds(&self.facts_after(placed, nodes_left)) != Some(false))
            .then_some(placed)
    }
}

/// The choices of a tower for each occupied node of one pattern.
#[derive(Clone, Copy)]
pub(super) struct Towers<'a> {
    members: &'a Members,
    occupied: usize,
    facts: Facts,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Stacked {
    robots: usize,
    tallest: usize,
}

impl Towers<'_> {
    /// For each node, 0 if it is empty, and else one more than the index of its tower.
    pub fn row(&self, pattern: &[usize], choices: &[usize]) -> Vec<usize> {
        let mut choices = choices.iter();
        pattern
            .iter()
            .map(|&node| if node == 1 { choices.next().map_or(0, |choice| choice + 1) } else { 0 })
            .collect()
    }

    /// The ring of a [`row`](Self::row), if the set has it.
    pub fn member(&self, row: &[usize]) -> Option<Ring> {
        let Members { set, phi, model, initial, towers, .. } = self.members;
        let tower =
            |&entry: &usize| entry.checked_sub(1).map_or_else(Tower::default, |index| towers[index].clone());
        let mut nodes: Vec<Tower> = row.iter().map(tower).collect();
        nodes.resize(self.facts[Quantity::Nodes].least, Tower::default());
        let ring = Ring::new(nodes).ok()?;
        // Measuring the ring takes longer than all the rest.
        let is_member =
            set.0.condition.holds(&self.facts) == Some(true) || set.contains(&ring, *phi, *model, *initial);
        is_member.then_some(ring)
    }
}

impl Rows for Towers<'_> {
    type Prefix = Stacked;

    fn len(&self) -> usize {
        self.occupied
    }

    fn choices(&self) -> usize {
        self.members.towers.len()
    }

    fn extend(&self, before: Stacked, place: usize, choice: usize) -> Option<Stacked> {
        let height = self.members.towers[choice].height();
        let stacked = Stacked { robots: before.robots + height, tallest: before.tallest.max(height) };
        let left = self.occupied - place - 1;
        let mut facts = self.facts;
        let tallest = if left == 0 { stacked.tallest } else { facts[Quantity::Tower].most };
        facts[Quantity::Tower] = Values::between(stacked.tallest, tallest);
        facts[Quantity::Robots] = Values::between(stacked.robots + left, stacked.robots + left * tallest);
        (self.members.set.0.condition.holds(&facts) != Some(false)).then_some(stacked)
    }
}
