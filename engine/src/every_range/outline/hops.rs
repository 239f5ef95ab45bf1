//! Folds the states of one end into borders and hops.

use std::collections::{BTreeMap, BTreeSet};

use super::steps::{Edge, Steps};
use super::{Beyond, Border, Ground, Hop, Parity, Way};
use crate::every_range::end::NearSightedEnd;
use crate::model::Palette;
use crate::verify::local::lights_on;
use crate::verify::{Budget, Undecided};

type RuleSet = BTreeSet<usize>;

/// A border that has begun a hop.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Departure {
    pub from: usize,
    pub onto: Ground,
}

pub(super) struct Hops {
    pub borders: Vec<Border>,
    /// For each end that has left its node, the index of the border that it has become.
    pub border_of: BTreeMap<usize, usize>,
    /// For each end, the hops that it may be in.
    pub departures: Vec<BTreeSet<Departure>>,
    /// For each hop and the border after it, the rules by what is seen beyond the next node.
    cases: BTreeMap<(Departure, usize), BTreeMap<Beyond, RuleSet>>,
}

impl Hops {
    pub fn of(
        ends: &[NearSightedEnd],
        steps: &Steps,
        palette: &Palette,
        budget: &Budget,
    ) -> Result<Self, Undecided> {
        let mut hops = Self {
            borders: Vec::new(),
            border_of: BTreeMap::new(),
            departures: vec![BTreeSet::new(); ends.len()],
            cases: BTreeMap::new(),
        };
        for (id, end) in ends.iter().enumerate().filter(|(_, end)| end.has_left()) {
            hops.add_border(id, end, palette);
        }
        for (id, from) in hops.border_of.clone() {
            for edge in steps.edges[id].iter().filter(|edge| !ends[edge.to].has_left()) {
                budget.check_time()?;
                hops.follow(from, edge.to, ends, steps);
            }
        }
        Ok(hops)
    }

    fn add_border(&mut self, id: usize, end: &NearSightedEnd, palette: &Palette) {
        let colors = palette.colors(lights_on(&end.robots, 1));
        let index =
            self.borders.iter().position(|border| border.colors == colors).unwrap_or(self.borders.len());
        if index == self.borders.len() {
            self.borders.push(Border { colors, ways: Vec::new(), may_stay: false });
        }
        let parity = |bit| if bit == 0 { Parity::Even } else { Parity::Odd };
        let way = Way { distance: parity(end.parities.m()), occupied: parity(end.parities.o()) };
        let ways = &mut self.borders[index].ways;
        if let Err(place) = ways.binary_search(&way) {
            ways.insert(place, way);
        }
        self.border_of.insert(id, index);
    }

    /// Follows the border `from`, which has just become the end `first`, until it has left its node.
    fn follow(&mut self, from: usize, first: usize, ends: &[NearSightedEnd], steps: &Steps) {
        let is_occupied = lights_on(&ends[first].robots, 1) != 0;
        let departure = Departure { from, onto: if is_occupied { Ground::Occupied } else { Ground::Empty } };
        let leaving = |id: usize| if ends[id].has_left() { &[][..] } else { &steps.edges[id] };
        for (id, rules) in rules_on_the_way(first, leaving) {
            self.departures[id].insert(departure);
            self.borders[from].may_stay |= steps.fails[id];
            if let Some(&to) = self.border_of.get(&id) {
                let beyond = match (ends[first].sees_beyond, ends[id].sees_beyond) {
                    (true, _) => Beyond::Somebody,
                    (false, false) => Beyond::Nobody,
                    (false, true) => Beyond::OtherBorderArrives,
                };
                self.cases.entry((departure, to)).or_default().entry(beyond).or_default().extend(rules);
            }
        }
    }

    /// One hop for all that may be seen beyond.
    pub fn merged(&self) -> Vec<Hop> {
        let mut hops = Vec::new();
        for (&(Departure { from, onto }, to), cases) in &self.cases {
            let needs = match [Beyond::Somebody, Beyond::Nobody].map(|beyond| cases.contains_key(&beyond)) {
                // Beyond an empty node there is always somebody.
                _ if onto == Ground::Empty => None,
                [true, true] => None,
                [true, false] => Some(Beyond::Somebody),
                [false, true] => Some(Beyond::Nobody),
                [false, false] => Some(Beyond::OtherBorderArrives),
            };
            let rules: RuleSet = cases.values().flatten().copied().collect();
            hops.push(Hop { from, to, onto, needs, rules: rules.into_iter().collect() });
        }
        hops
    }
}

/// The states that `first` leads to, each with the rules that decide on some way there.
fn rules_on_the_way<'a>(first: usize, leaving: impl Fn(usize) -> &'a [Edge]) -> BTreeMap<usize, RuleSet> {
    let mut reached = BTreeMap::from([(first, RuleSet::new())]);
    let mut changed = vec![first];
    while let Some(id) = changed.pop() {
        for edge in leaving(id) {
            let before = reached.get(&edge.to).map(RuleSet::len);
            let rules: Vec<usize> = reached[&id].iter().chain(&edge.rules).copied().collect();
            let known = reached.entry(edge.to).or_default();
            known.extend(rules);
            if before != Some(known.len()) {
                changed.push(edge.to);
            }
        }
    }
    reached
}
