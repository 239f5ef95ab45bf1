//! Every small start of a class. The answers do not depend on the number of threads.

use std::num::NonZero;
use std::ops::ControlFlow;

use rayon::prelude::*;

use super::Family;
use super::starts::{self, Span};
use crate::limits::{self, LimitError};
use crate::model::{Model, Reduction, Ring, Timing};
use crate::verify::{Answer, Budget, Report, Strategy, Towers, Undecided, run_strategies, verify};

/// Starts are verified in parallel, and reported in order, in batches that grow to this size.
const LARGEST_BATCH: usize = 512;
/// The most states of a search that only saves work, or only tells which rules are used.
const SIDE_SEARCH: usize = 200_000;

/// The towers that a sweep tries on each occupied node.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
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
    model: Model,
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
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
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
    /// Starts that fail by a run that replays, although another search has proved them. Each is a
    /// bug in this library. They count as failures.
    pub conflicts: Vec<Ring>,
    /// Why the sweep ended before its last start, if the budget ended it.
    pub stopped: Option<Undecided>,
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
    /// A sweep under `timing`, and otherwise in the model of `family`. The largest start must be within the limits.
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
        Ok(Self {
            model: family.model(Model { timing, ..family.model }),
            family,
            max_span,
            heights,
            shard: (0, NonZero::<usize>::MIN),
        })
    }

    /// The same sweep in another model.
    pub fn in_model(self, model: Model) -> Self {
        Self { model: self.family.model(model), ..self }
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

    /// Verifies the starts on all cores, and hands each to `found`, shortest span first. It ends early
    /// if `found` breaks, or at the budget's deadline or cancellation, with the starts that were finished.
    pub fn run(&self, budget: &Budget, mut found: impl FnMut(SweptStart) -> ControlFlow<()>) -> Totals {
        let mut totals = Totals::default();
        let mut spans = self.spans();
        // For each algorithm that has gathered a start: which of its rules may have decided.
        let mut used: Vec<Option<Vec<bool>>> = vec![None; self.family.algorithms.len()];
        let mut proofs = Vec::new();
        let mut size = 8;
        'sweep: while totals.stopped.is_none() {
            let batch: Vec<Span> = spans.by_ref().take(size).collect();
            if batch.is_empty() {
                break;
            }
            size = (2 * size).min(LARGEST_BATCH);
            self.update_proofs(&mut proofs, &batch, budget);
            let proof_of = |span: &Span| {
                let pattern = pattern_of(span);
                proofs
                    .iter()
                    .find(|known| known.0 == pattern && known.1.answer == Answer::Gathers)
                    .map(|known| &known.1)
            };
            let decide = |span: &Span, budget: &Budget| {
                self.decide(span, proof_of(span), &used[self.family.algorithm_index(span.len())], budget)
            };
            for (span, report) in batch.iter().zip(on_all_cores(&batch, budget, decide)) {
                let Some(ring) = self.family.setup(span, self.model).map(|setup| setup.ring().clone()) else {
                    continue;
                };
                match report.answer {
                    Answer::Undecided(why @ (Undecided::Cancelled | Undecided::TimeLimit)) => {
                        totals.stopped = Some(why);
                        continue;
                    }
                    Answer::Gathers => {
                        let known = used[self.family.algorithm_index(span.len())]
                            .get_or_insert_with(|| report.rules_used.clone());
                        known.iter_mut().zip(&report.rules_used).for_each(|(known, used)| *known |= used);
                    }
                    _ => totals.conflicts.extend(report.contradicts_a_proof.then(|| ring.clone())),
                }
                totals.add(&report.answer);
                if found(SweptStart { ring, m: span.len(), o: starts::occupied(span), answer: report.answer })
                    .is_break()
                {
                    break 'sweep;
                }
            }
        }
        let names: &[&str] = if used.len() == 1 { &[""] } else { &[" of Algorithm 2", " of Algorithm 1"] };
        for ((algorithm, used), name) in self.family.algorithms.iter().zip(used).zip(names) {
            for (index, is_used) in used.unwrap_or_default().into_iter().enumerate() {
                if !is_used && algorithm.is_in_force(index) {
                    totals.unused_rules.push([algorithm.rules().list()[index].label(), name].concat());
                }
            }
        }
        totals
    }

    /// Keeps, for each pattern in `batch`, the result of one search for any height.
    fn update_proofs(&self, proofs: &mut Vec<(Span, Report)>, batch: &[Span], budget: &Budget) {
        if matches!(self.heights, Heights::Any | Heights::UpTo(1)) || !self.model.allows(Reduction::AnyHeight)
        {
            return;
        }
        let mut patterns: Vec<Span> = batch.iter().map(|span| pattern_of(span)).collect();
        patterns.dedup();
        proofs.retain(|known| patterns.contains(&known.0));
        patterns.retain(|pattern| proofs.iter().all(|known| known.0 != *pattern));
        let reports = on_all_cores(&patterns, &budget.capped(SIDE_SEARCH), |pattern, budget| {
            self.family
                .setup(pattern, self.model)
                .map_or_else(unfit, |setup| run_strategies(&setup, Towers::Any, None, budget))
        });
        proofs.extend(patterns.into_iter().zip(reports));
    }

    /// `known` are the rules that earlier starts have used.
    fn decide(
        &self,
        span: &Span,
        proof: Option<&Report>,
        known: &Option<Vec<bool>>,
        budget: &Budget,
    ) -> Report {
        if let Err(why) = budget.check_time() {
            return Report::new(Answer::Undecided(why), 0, Towers::Given, None);
        }
        let Some(setup) = self.family.setup(span, self.model) else { return unfit() };
        let (towers, exact) = match self.heights {
            Heights::Any => (Towers::Any, Strategy::AnyHeight),
            Heights::UpTo(_) => (Towers::Given, Strategy::GivenRobots),
        };
        let report = proof
            .map(|proof| Report { was_cramped: false, ..proof.clone() })
            .unwrap_or_else(|| verify(&setup, towers, budget));
        let adds_no_rule = known
            .as_ref()
            .is_some_and(|known| report.rules_used.iter().zip(known).all(|(used, known)| !used || *known));
        if report.answer != Answer::Gathers || report.strategy == Some(exact) || adds_no_rule {
            return report;
        }
        // A search that covers more than this start may have used more rules than the start needs.
        reconciled(report, run_strategies(&setup, towers, Some(exact), &budget.capped(SIDE_SEARCH)))
    }
}

/// What to report of a start that has a `proof`, after a `closer` look.
fn reconciled(proof: Report, closer: Report) -> Report {
    let was_cramped = proof.was_cramped || closer.was_cramped;
    match closer.answer {
        Answer::Undecided(_) => Report { was_cramped, ..proof },
        Answer::Gathers => Report { was_cramped, ..closer },
        Answer::Fails(_) => Report { was_cramped, contradicts_a_proof: true, ..closer },
    }
}

fn unfit() -> Report {
    Report::new(Answer::Undecided(Undecided::Inconclusive), 0, Towers::Given, None)
}

/// The threads share the memory. Whatever finds its share too small is done again alone, with all of it.
fn on_all_cores(
    spans: &[Span],
    budget: &Budget,
    work: impl Fn(&Span, &Budget) -> Report + Sync,
) -> Vec<Report> {
    if !budget.may_use_threads() {
        return spans.iter().map(|span| work(span, budget)).collect();
    }
    // A search that waited for threads of its own would be handed another start meanwhile, beyond the shares.
    let share = Budget {
        max_bytes: budget.max_bytes / rayon::current_num_threads(),
        single_threaded: true,
        ..budget.clone()
    };
    let reports: Vec<Report> = spans.par_iter().with_max_len(1).map(|span| work(span, &share)).collect();
    let is_shared = share.max_bytes < budget.max_bytes;
    reports
        .into_iter()
        .zip(spans)
        .map(|(report, span)| if report.was_cramped && is_shared { work(span, budget) } else { report })
        .collect()
}

fn pattern_of(span: &[usize]) -> Span {
    span.iter().map(|&height| height.min(1)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::classes::Class;

    #[test]
    fn a_run_that_fails_outweighs_a_proof_and_is_marked() {
        let setup = Family::new(Class::All, None, 1).unwrap().setup(&[1, 1], Model::default()).unwrap();
        let failure = verify(&setup, Towers::Given, &Budget::default());
        let report = reconciled(Report { answer: Answer::Gathers, ..unfit() }, failure.clone());
        assert!(matches!(report.answer, Answer::Fails(_)) && report.contradicts_a_proof);
        assert!(!failure.contradicts_a_proof);
    }
}
