//! Every small start of a set. The answers do not depend on the number of threads.

use std::num::NonZero;
use std::ops::ControlFlow;

use rayon::prelude::*;

use super::{Family, Members};
use crate::limits::LimitError;
use crate::model::{Model, Reduction, Ring, Timing};
use crate::run::Cost;
use crate::verify::{
    Answer, Budget, Costs, Report, Strategy, Towers, Undecided, costs, run_strategies, verify,
};

/// Starts are verified in parallel, and reported in order, in batches that grow to this size.
const LARGEST_BATCH: usize = 512;
/// The most states of a search that only saves work, or only tells which rules are used.
const SIDE_SEARCH: usize = 200_000;

/// Listing the starts of a class takes fewer steps than this for each, so no class is taken for rare.
const STEPS_PER_START: usize = 64;
const LEAST_STEPS: usize = 200_000;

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

/// Every start of a family up to a size, as [`Members`] lists them.
#[derive(Debug, Clone)]
pub struct Sweep {
    family: Family,
    members: Members,
    heights: Heights,
    shard: (usize, NonZero<usize>),
    most_starts: usize,
    has_costs: bool,
}

/// One start of a sweep, and its answer.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct SweptStart {
    /// The start.
    pub ring: Ring,
    /// Its span M, or 0 if it has none.
    pub m: usize,
    /// Its number O of occupied nodes.
    pub o: usize,
    /// Whether it gathers.
    pub answer: Answer,
    /// In a sweep [with costs](Sweep::with_costs), those of a start that meets its goal, or why they are not known.
    pub costs: Option<Result<Costs, Undecided>>,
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
    ///
    /// `max_size` bounds M for spans, and N for other shapes. [`Heights::Any`] goes beyond a set that
    /// [depends on heights](super::StartSet::depends_on_heights).
    pub fn new(
        family: Family,
        max_size: usize,
        heights: Heights,
        timing: Timing,
    ) -> Result<Self, LimitError> {
        let model = family.model(Model { timing, ..family.model });
        let max_tower = if let Heights::UpTo(height) = heights { height } else { 1 };
        Ok(Self {
            members: family.members(model, max_size, max_tower)?,
            family,
            heights,
            shard: (0, NonZero::<usize>::MIN),
            most_starts: usize::MAX,
            has_costs: false,
        })
    }

    /// The same sweep in another model.
    pub fn in_model(mut self, model: Model) -> Self {
        self.members.model = self.family.model(model);
        self
    }

    /// Also finds the costs of each start that meets its goal. With [`Heights::Any`] they are those of the lowest towers.
    pub fn with_costs(self) -> Self {
        Self { has_costs: true, ..self }
    }

    /// Keeps no more than the first `starts`, and does not look long for those.
    pub(super) fn first_few(self, starts: usize) -> Self {
        Self { most_starts: starts, ..self }
    }

    /// Keeps the starts whose place in the whole sweep is `index` modulo `shards`.
    pub fn shard(self, index: usize, shards: NonZero<usize>) -> Self {
        Self { shard: (index % shards, shards), ..self }
    }

    /// The number of starts. `None` if there are more than `most`, or if they are too rare to be found soon.
    pub fn count(&self, most: usize) -> Option<usize> {
        let mut count = 0;
        let most_steps =
            most.saturating_mul(self.shard.1.get()).saturating_mul(STEPS_PER_START).max(LEAST_STEPS);
        for (steps, ring) in self.search().enumerate() {
            count += usize::from(ring.is_some());
            if count > most || steps > most_steps {
                return None;
            }
        }
        Some(count)
    }

    /// Roughly the number of starts, at once. It errs low where members of the set are rare.
    pub fn estimate(&self) -> f64 {
        self.members.estimate() / self.shard.1.get() as f64
    }

    /// Like [`Members::search`], for the shard.
    fn search(&self) -> impl Iterator<Item = Option<Ring>> {
        let (index, shards) = self.shard;
        let mut place = 0;
        let steps =
            self.members.search().take(self.most_starts.saturating_mul(STEPS_PER_START).max(LEAST_STEPS));
        steps.map_while(move |ring| {
            place += usize::from(ring.is_some());
            (place <= self.most_starts).then(|| ring.filter(|_| (place - 1) % shards == index))
        })
    }

    /// Verifies the starts on all cores, and hands each to `found`, smallest first. It ends early
    /// if `found` breaks, or at the budget's deadline or cancellation, with the starts that were finished.
    pub fn run(&self, budget: &Budget, mut found: impl FnMut(SweptStart) -> ControlFlow<()>) -> Totals {
        let mut totals = Totals::default();
        let mut search = self.search();
        // For each algorithm that has gathered a start: which of its rules may have decided.
        let mut used: Vec<Option<Vec<bool>>> = vec![None; self.family.algorithms.len()];
        let mut proofs = Vec::new();
        let mut size = 8;
        'sweep: while totals.stopped.is_none() {
            let batch = match next_batch(&mut search, size, budget) {
                Ok(batch) if !batch.is_empty() => batch,
                Ok(_) => break,
                Err(why) => {
                    totals.stopped = Some(why);
                    break;
                }
            };
            size = (2 * size).min(LARGEST_BATCH);
            self.update_proofs(&mut proofs, &batch, budget);
            let proof_of = |ring: &Ring| {
                let pattern = ring.capped(1);
                proofs
                    .iter()
                    .find(|known| known.0 == pattern && known.1.answer == Answer::Gathers)
                    .map(|known| &known.1)
            };
            let decide = |ring: &Ring, budget: &Budget| {
                let known = &used[self.family.algorithm_index(self.family.span_of(ring))];
                let report = self.decide(ring, proof_of(ring), known, budget);
                let costs =
                    (self.has_costs && report.answer == Answer::Gathers).then(|| self.costs(ring, budget));
                (report, costs)
            };
            let results = on_all_cores(&batch, budget, decide, |(report, costs)| {
                report.was_cramped || costs.as_ref().is_some_and(lacks_memory)
            });
            for (ring, (report, costs)) in batch.iter().zip(results) {
                let m = self.family.span_of(ring);
                match report.answer {
                    Answer::Undecided(why @ (Undecided::Cancelled | Undecided::TimeLimit)) => {
                        totals.stopped = Some(why);
                        continue;
                    }
                    Answer::Gathers => {
                        let known = used[self.family.algorithm_index(m)]
                            .get_or_insert_with(|| report.rules_used.clone());
                        known.iter_mut().zip(&report.rules_used).for_each(|(known, used)| *known |= used);
                    }
                    _ => totals.conflicts.extend(report.contradicts_a_proof.then(|| ring.clone())),
                }
                totals.add(&report.answer);
                let o = ring.towers().iter().filter(|tower| !tower.is_empty()).count();
                if found(SweptStart { ring: ring.clone(), m, o, answer: report.answer, costs }).is_break() {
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
    fn update_proofs(&self, proofs: &mut Vec<(Ring, Report)>, batch: &[Ring], budget: &Budget) {
        if matches!(self.heights, Heights::Any | Heights::UpTo(1))
            || !self.members.model.allows(Reduction::AnyHeight)
        {
            return;
        }
        let mut patterns: Vec<Ring> = batch.iter().map(|ring| ring.capped(1)).collect();
        patterns.dedup();
        proofs.retain(|known| patterns.contains(&known.0));
        patterns.retain(|pattern| proofs.iter().all(|known| known.0 != *pattern));
        let search = |pattern: &Ring, budget: &Budget| {
            self.family
                .setup_on(pattern.clone(), self.members.model)
                .map_or_else(unfit, |setup| run_strategies(&setup, Towers::Any, None, budget))
        };
        let reports =
            on_all_cores(&patterns, &budget.capped(SIDE_SEARCH), search, |report| report.was_cramped);
        proofs.extend(patterns.into_iter().zip(reports));
    }

    fn costs(&self, ring: &Ring, budget: &Budget) -> Result<Costs, Undecided> {
        let setup = self.family.setup_on(ring.clone(), self.members.model).ok_or(Undecided::Inconclusive)?;
        costs(&setup, budget)?.ok_or(Undecided::Unconfirmed)
    }

    /// `known` are the rules that earlier starts have used.
    fn decide(
        &self,
        ring: &Ring,
        proof: Option<&Report>,
        known: &Option<Vec<bool>>,
        budget: &Budget,
    ) -> Report {
        if let Err(why) = budget.check_time() {
            return Report::new(Answer::Undecided(why), 0, Towers::Given, None);
        }
        let Some(setup) = self.family.setup_on(ring.clone(), self.members.model) else { return unfit() };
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

fn lacks_memory(costs: &Result<Costs, Undecided>) -> bool {
    let rounds = costs.as_ref().map_err(|&why| why).and_then(|costs| costs.range(Cost::Rounds));
    rounds == Err(Undecided::MemoryLimit)
}

fn unfit() -> Report {
    Report::new(Answer::Undecided(Undecided::Inconclusive), 0, Towers::Given, None)
}

/// The threads share the memory. Whatever finds its share too small is done again alone, with all of it.
fn on_all_cores<T: Send>(
    rings: &[Ring],
    budget: &Budget,
    work: impl Fn(&Ring, &Budget) -> T + Sync,
    was_cramped: impl Fn(&T) -> bool,
) -> Vec<T> {
    if !budget.may_use_threads() {
        return rings.iter().map(|ring| work(ring, budget)).collect();
    }
    // A search that waited for threads of its own would be handed another start meanwhile, beyond the shares.
    let share = Budget {
        max_bytes: budget.max_bytes / rayon::current_num_threads(),
        single_threaded: true,
        ..budget.clone()
    };
    let reports: Vec<T> = rings.par_iter().with_max_len(1).map(|ring| work(ring, &share)).collect();
    let is_shared = share.max_bytes < budget.max_bytes;
    reports
        .into_iter()
        .zip(rings)
        .map(|(report, ring)| if was_cramped(&report) && is_shared { work(ring, budget) } else { report })
        .collect()
}

/// Up to `size` starts. Where they are rare it gives fewer, so that those that are found do not wait.
fn next_batch(
    search: &mut impl Iterator<Item = Option<Ring>>,
    size: usize,
    budget: &Budget,
) -> Result<Vec<Ring>, Undecided> {
    let mut batch = Vec::new();
    for (steps, ring) in (1..).zip(search) {
        batch.extend(ring);
        let is_long = steps % LEAST_STEPS == 0;
        if batch.len() == size || (is_long && !batch.is_empty()) {
            break;
        }
        if is_long {
            budget.check_time()?;
        }
    }
    Ok(batch)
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
