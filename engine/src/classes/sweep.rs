use std::num::NonZero;
use std::ops::ControlFlow;

use rayon::prelude::*;

use super::Family;
use super::starts::{self, Span};
use crate::limits::{self, LimitError};
use crate::model::{Ring, Timing};
use crate::verify::{Answer, Budget, Report, Towers, verify};

/// Starts are verified in parallel, and reported in order, this many for each core at a time.
const BATCH_PER_CORE: usize = 16;
/// The search for any height is only a shortcut here, so it must stay cheap.
const SHORTCUT_STATES: usize = 200_000;

/// The towers that a sweep tries on each occupied node.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Heights {
    /// Each height from 1 to this, as separate starts.
    UpTo(usize),
    /// Any height at once.
    Any,
}

/// Every start of a family up to a span, on a ring with a hole of φ + 1 nodes.
#[derive(Debug, Clone)]
pub struct Sweep {
    family: Family,
    max_span: usize,
    heights: Heights,
    timing: Timing,
    shard: (usize, NonZero<usize>),
}

/// One start of a sweep, and its answer.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct SweptStart {
    /// The start.
    pub ring: Ring,
    /// Its span M.
    pub m: usize,
    /// Its number O of occupied nodes.
    pub o: usize,
    /// Whether it gathers.
    pub answer: Answer,
}

/// What a sweep found.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Totals {
    /// Starts that gather.
    pub gathers: usize,
    /// Starts that fail.
    pub fails: usize,
    /// Starts without an answer.
    pub undecided: usize,
    /// The labels of the rules that no start which gathers needed. Other searches end early, and so
    /// say nothing. Where both built-in algorithms run, a label names its algorithm.
    pub unused_rules: Vec<String>,
}

impl Totals {
    /// All starts.
    pub fn starts(&self) -> usize {
        self.gathers + self.fails + self.undecided
    }

    /// Counts one more start.
    pub fn add(&mut self, answer: &Answer) {
        *match answer {
            Answer::Gathers => &mut self.gathers,
            Answer::Fails(_) => &mut self.fails,
            Answer::Undecided(_) => &mut self.undecided,
        } += 1;
    }
}

impl Sweep {
    /// Checks that the largest start is within the limits.
    pub fn new(
        family: Family,
        max_span: usize,
        heights: Heights,
        timing: Timing,
    ) -> Result<Self, LimitError> {
        LimitError::check("span", max_span as u128, 2..=limits::NODES - family.phi() - 1)?;
        if let Heights::UpTo(height) = heights {
            LimitError::check("tower height", height as u128, 1..=limits::ROBOTS)?;
            LimitError::check(
                "robots of the largest start",
                height as u128 * max_span as u128,
                0..=limits::ROBOTS,
            )?;
        }
        Ok(Self { family, max_span, heights, timing, shard: (0, NonZero::<usize>::MIN) })
    }

    /// Keeps the starts whose place in the whole sweep is `index` modulo `shards`.
    pub fn shard(self, index: usize, shards: NonZero<usize>) -> Self {
        Self { shard: (index % shards, shards), ..self }
    }

    /// The number of starts, or `None` if there are more than `most`.
    pub fn count(&self, most: usize) -> Option<usize> {
        Some(self.spans().take(most.saturating_add(1)).count()).filter(|&count| count <= most)
    }

    fn spans(&self) -> impl Iterator<Item = Span> {
        let max_tower = if let Heights::UpTo(height) = self.heights { height } else { 1 };
        let patterns = starts::patterns(self.family.class, self.family.phi(), self.max_span);
        patterns
            .flat_map(move |pattern| starts::with_towers(pattern, max_tower))
            .skip(self.shard.0)
            .step_by(self.shard.1.get())
    }

    /// Verifies the starts on all cores, which share the memory budget, and hands each to `found`,
    /// shortest span first. It ends early if `found` breaks or the budget's progress is cancelled.
    pub fn run(&self, budget: &Budget, mut found: impl FnMut(SweptStart) -> ControlFlow<()>) -> Totals {
        let cores = rayon::current_num_threads();
        let budget = Budget { max_bytes: budget.max_bytes / cores, ..budget.clone() };
        let (mut totals, mut spans) = (Totals::default(), self.spans());
        // For each algorithm that has gathered a start: which of its rules have decided.
        let mut used: Vec<Option<Vec<bool>>> = vec![None; self.family.algorithms.len()];
        let mut shortcuts = Vec::new();
        'sweep: loop {
            let batch: Vec<Span> = spans.by_ref().take(BATCH_PER_CORE * cores).collect();
            self.update_shortcuts(&mut shortcuts, &batch, &budget);
            let results: Vec<_> = batch
                .par_iter()
                .with_max_len(1)
                .filter_map(|span| self.decide(span, &shortcuts, &used, &budget))
                .collect();
            if batch.is_empty() || budget.progress.is_cancelled() {
                break;
            }
            for (start, rules_used) in results {
                if start.answer == Answer::Gathers {
                    let known =
                        used[self.family.algorithm_index(start.m)].get_or_insert_with(|| rules_used.clone());
                    known.iter_mut().zip(rules_used).for_each(|(known, used)| *known |= used);
                }
                totals.add(&start.answer);
                if found(start).is_break() {
                    break 'sweep;
                }
            }
        }
        let names: &[&str] = if used.len() == 1 { &[""] } else { &[" of Algorithm 2", " of Algorithm 1"] };
        for ((algorithm, used), name) in self.family.algorithms.iter().zip(used).zip(names) {
            let unused =
                algorithm.rules().list().iter().zip(used.unwrap_or_default()).filter(|(_, used)| !used);
            totals.unused_rules.extend(unused.map(|(rule, _)| [rule.label(), name].concat()));
        }
        totals
    }

    /// Keeps, for each pattern in `batch`, the result of one search for any height.
    fn update_shortcuts(&self, shortcuts: &mut Vec<(Span, Report)>, batch: &[Span], budget: &Budget) {
        if matches!(self.heights, Heights::Any | Heights::UpTo(1)) {
            return;
        }
        let mut patterns: Vec<Span> = batch.iter().map(|span| pattern_of(span)).collect();
        patterns.dedup();
        shortcuts.retain(|known| patterns.contains(&known.0));
        patterns.retain(|pattern| shortcuts.iter().all(|known| known.0 != *pattern));
        shortcuts.par_extend(patterns.into_par_iter().filter_map(|pattern| {
            let setup = self.family.setup(&pattern, self.family.phi() + 1, Timing::Async)?;
            Some((pattern, verify(&setup, Towers::Any, &budget.capped(SHORTCUT_STATES))))
        }));
    }

    fn decide(
        &self,
        span: &Span,
        shortcuts: &[(Span, Report)],
        used: &[Option<Vec<bool>>],
        budget: &Budget,
    ) -> Option<(SweptStart, Vec<bool>)> {
        let setup = self.family.setup(span, self.family.phi() + 1, self.timing)?;
        let pattern = pattern_of(span);
        let proof = shortcuts.iter().find(|known| known.0 == pattern && known.1.answer == Answer::Gathers);
        // Taller towers may use more rules, so a proof for any height stands in only if it uses no new one.
        let known = used[self.family.algorithm_index(span.len())].as_ref();
        let adds_no_rule = |proof: &Report| {
            known.is_some_and(|known| proof.rules_used.iter().zip(known).all(|(used, known)| !used || *known))
        };
        let report = match proof {
            Some((_, proof)) if adds_no_rule(proof) => proof.clone(),
            _ => {
                verify(&setup, if self.heights == Heights::Any { Towers::Any } else { Towers::Given }, budget)
            }
        };
        let Report { answer, rules_used, .. } =
            proof.filter(|_| report.answer != Answer::Gathers).map_or(report, |proof| proof.1.clone());
        Some((
            SweptStart { ring: setup.ring().clone(), m: span.len(), o: starts::occupied(span), answer },
            rules_used,
        ))
    }
}

fn pattern_of(span: &[usize]) -> Span {
    span.iter().map(|&height| height.min(1)).collect()
}
