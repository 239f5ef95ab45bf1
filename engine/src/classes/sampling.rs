//! Random starts of a set, and an estimate of how many it has.

use super::backtracking::Rows;
use super::members::Members;
use crate::limits;
use crate::model::{Color, Model, Ring};
use crate::random::Random;
use crate::start_set::{Shape, StartSet};

/// About so many nodes are filled in all tries for a random start, or for the estimate of one size.
const EFFORT: usize = 100_000;
const MOST_TRIES: usize = 400;
/// The estimate takes only the largest sizes, which outweigh the others wherever the number is large.
const SIZES_TO_ESTIMATE: usize = 4;

impl Members {
    /// Roughly how many starts there are, by random probes. It errs low where members are rare.
    pub fn estimate(&self) -> f64 {
        if self.set.shape() == Shape::Listed {
            return self
                .sizes()
                .map(|nodes| {
                    self.set.0.patterns.iter().filter(|pattern| pattern.has_size(nodes)).count() as f64
                })
                .sum();
        }
        let mut random = Random::new(0);
        let mut total = 0.0;
        let largest =
            self.sizes().rev().filter_map(|size| Some((size, self.patterns(size, self.nodes(size))?)));
        for (size, patterns) in largest.take(SIZES_TO_ESTIMATE) {
            let probes = (EFFORT / size / self.towers.len()).clamp(1, MOST_TRIES);
            for _ in 0..probes {
                let mut pick = |choices: &[usize]| choices[random.below(choices.len())];
                let Some((pattern, like_patterns)) = patterns.descend(&mut pick) else { continue };
                let towers = patterns.towers_on(&pattern);
                let Some((choices, like_towers)) = towers.descend(&mut pick) else { continue };
                if towers.member(&towers.row(&pattern, &choices)).is_some() {
                    // A span is met from either end, and a ring also from each of its occupied nodes.
                    let readings = if self.set.shape() == Shape::Span { 2 } else { 2 * choices.len() };
                    total += like_patterns * like_towers / (readings * probes) as f64;
                }
            }
        }
        total
    }

    /// A random start of this `size`, on a ring of `nodes` nodes.
    fn random(&self, size: usize, nodes: usize, random: &mut Random) -> Option<Ring> {
        let patterns = self.patterns(size, nodes)?;
        let spacing = if self.set.shape() == Shape::Span { 2 } else { 2 + random.below(nodes / 2) };
        let (pattern, _) = patterns
            .descend(|choices| choices[if random.below(spacing) == 0 { choices.len() - 1 } else { 0 }])?;
        let towers = patterns.towers_on(&pattern);
        let (choices, _) = towers.descend(|choices| {
            // Three of four towers are as low as they can be.
            let lowest = self.towers[choices[0]].height();
            let low = choices.partition_point(|&choice| self.towers[choice].height() == lowest);
            let is_low = low == choices.len() || random.below(4) > 0;
            choices[if is_low { random.below(low) } else { low + random.below(choices.len() - low) }]
        })?;
        towers.member(&towers.row(&pattern, &choices))
    }
}

impl StartSet {
    /// A seeded random start of the set on a ring of `nodes` nodes, or `None` if none is found. The first of the
    /// `colors` is the initial one.
    ///
    /// # Panics
    /// If there is no color.
    pub fn random_start(
        &self,
        nodes: usize,
        phi: usize,
        colors: &[Color],
        model: Model,
        seed: u64,
    ) -> Option<Ring> {
        let mut random = Random::new(seed);
        let is_span = self.shape() == Shape::Span;
        let largest = if is_span { nodes.checked_sub(phi)?.min(limits::NODES - phi - 1) } else { nodes };
        let tries = (EFFORT / nodes.max(1)).clamp(40, MOST_TRIES);
        // Tall towers and short spans are tried only where the set has no other starts.
        for tallest in [2, 6] {
            let members = Members::new(
                self.clone(),
                phi,
                colors,
                model,
                largest,
                tallest.min(limits::ROBOTS / largest.max(1)),
            )
            .ok()?;
            if self.shape() == Shape::Listed {
                let mut listed = members.listed(nodes);
                random.shuffle(&mut listed);
                return listed.pop();
            }
            let mut longest = largest;
            for attempt in 1..=tries {
                let size = if is_span {
                    2 + random.below(longest - 1).max(random.below(longest - 1))
                } else {
                    nodes
                };
                if let Some(ring) = members.random(size, nodes, &mut random) {
                    return Some(ring);
                }
                if attempt % (tries / 20) == 0 {
                    longest = (longest / 2).max(largest.min(8));
                }
            }
        }
        None
    }
}
