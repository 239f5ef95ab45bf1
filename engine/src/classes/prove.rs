//! Decides a whole class at once, by a search from [both ends](crate::verify::ends) of every span.

use std::ops::ControlFlow;

use super::{Family, Heights, Shape, Sweep, starts};
use crate::model::{Model, Reduction};
use crate::verify::concretize::ConcreteRun;
use crate::verify::ends::{NoProof, TwoEnds, Witness};
use crate::verify::{Answer, Budget, Report, Strategy, Towers, Undecided, run_strategies};

/// A proof that fails is followed by this many of the smallest starts, in the hope of a small failure.
const SMALL_STARTS: usize = 64;
const SMALL_START_STATES: usize = 5_000;
/// A set that parities do not tell is tried up to this span.
const SMALL_SPAN: usize = 10;
/// A few are also tried before the proof, which failing rules can blow up.
const FIRST_TRIES: usize = 12;
const FIRST_TRY_STATES: usize = 300;

/// Decides gathering for every start of `family`, in its model: every ring size, span and tower height.
///
/// It applies to rules under which no robot acts while it sees others on both sides. For other rules it
/// answers undecided.
///
/// A set that is not [told by parities](super::StartSet::is_told_by_parities) gathers if its
/// [cover](super::StartSet::parity_cover) does, and fails if a small start of it does. Otherwise it is undecided.
pub fn prove(family: &Family, budget: &Budget) -> Report {
    if family.starts.is_told_by_parities() {
        return prove_parities(family, budget);
    }
    let mut report = Report::new(Answer::Undecided(Undecided::NotToldByParities), 0, Towers::Any, None);
    if let Some(starts) = family.starts.parity_cover() {
        let of_cover = prove_parities(&Family { starts, ..family.clone() }, budget);
        match &of_cover.answer {
            Answer::Gathers => return of_cover,
            Answer::Fails(example) if family.contains(&example.ring) => return of_cover,
            Answer::Undecided(limit @ (Undecided::StateLimit | Undecided::MemoryLimit)) => {
                report.answer = Answer::Undecided(*limit)
            }
            _ => {}
        }
        report.states = of_cover.states;
    }
    if let Some(failure) = failure_on_a_small_start(family, budget) {
        report.answer = failure;
    } else if let Err(why) = budget.check_time() {
        report.answer = Answer::Undecided(why);
    }
    report
}

fn failure_on_a_small_start(family: &Family, budget: &Budget) -> Option<Answer> {
    let size = if family.starts.shape() == Shape::Span { SMALL_SPAN } else { SMALL_SPAN + family.phi() };
    let size = family.starts.largest_size().unwrap_or(size);
    let mut failure = None;
    for tallest in [1, 2] {
        let sweep = Sweep::new(family.clone(), size, Heights::UpTo(tallest), family.model.timing).ok()?;
        sweep.first_few(SMALL_STARTS).run(&budget.capped(SMALL_START_STATES), |start| {
            if matches!(start.answer, Answer::Fails(_)) {
                failure = Some(start.answer);
                return ControlFlow::Break(());
            }
            ControlFlow::Continue(())
        });
        if failure.is_some() {
            break;
        }
    }
    failure
}

fn prove_parities(family: &Family, budget: &Budget) -> Report {
    let proof = Proof { family, model: family.model(family.model), budget };
    let mut states = 0;
    let answer = proof.attempt(&mut states).unwrap_or_else(Answer::Undecided);
    Report::new(answer, states, Towers::Any, Some(Strategy::TwoEnds))
}

/// Like [`prove`], in `model`.
#[deprecated(note = "use `prove(&family.in_model(model), budget)`")]
pub fn prove_in(model: Model, family: &Family, budget: &Budget) -> Report {
    prove(&family.clone().in_model(model), budget)
}

struct Proof<'a> {
    family: &'a Family,
    model: Model,
    budget: &'a Budget,
}

impl Proof<'_> {
    fn attempt(&self, states: &mut usize) -> Result<Answer, Undecided> {
        let family = self.family;
        if !self.model.allows(Reduction::AnyHeight) || !self.model.allows(Reduction::UntouchedMiddle) {
            return Err(Undecided::of_any_height(self.model).unwrap_or(Undecided::Inconclusive));
        }
        let parities = family.starts.parities().ok_or(Undecided::NotToldByParities)?;
        // Each pair of parities that occurs at all has a span of five nodes or fewer.
        let short = starts::patterns(family.starts.clone(), family.phi(), 5, |_| true, usize::MAX);
        let has_starts =
            |&index: &usize| short.iter().any(|span| family.algorithm_index(span.len()) == index);
        let needed: Vec<usize> = (0..family.algorithms.len()).filter(has_starts).collect();
        needed.iter().try_for_each(|&index| TwoEnds::check(&family.algorithms[index], self.budget))?;
        let small_budget = self.budget.capped(FIRST_TRY_STATES);
        let first_try = |span: Vec<usize>| {
            self.failure_of(&span, Towers::Given, Some(Strategy::GivenRobots), &small_budget)
        };
        if let Some(report) = self.smallest(FIRST_TRIES).find_map(first_try) {
            *states = report.states;
            return Ok(report.answer);
        }
        for index in needed {
            let covers = |m, o| parities.contains(m, o) && family.algorithm_index(m) == index;
            let mut ends = TwoEnds::of_class(&family.algorithms[index], self.model, covers);
            let result = ends.resume(&self.budget.after(*states));
            *states += ends.states();
            drop(ends);
            if let Err(no_proof) = result {
                return self.resolve(no_proof);
            }
        }
        Ok(Answer::Gathers)
    }

    fn smallest(&self, count: usize) -> impl Iterator<Item = Vec<usize>> {
        starts::patterns(self.family.starts.clone(), self.family.phi(), SMALL_STARTS, |_| true, count)
            .into_iter()
    }

    fn failure_of(
        &self,
        span: &[usize],
        towers: Towers,
        only: Option<Strategy>,
        budget: &Budget,
    ) -> Option<Report> {
        let report = run_strategies(&self.family.setup(span, self.model)?, towers, only, budget);
        matches!(report.answer, Answer::Fails(_)).then_some(report)
    }

    /// Looks for a concrete failure: on a shorter start if there is one, and else on the witness.
    fn resolve(&self, no_proof: NoProof) -> Result<Answer, Undecided> {
        let (mut reason, witness) = match no_proof {
            NoProof::Limit(limit) => (limit, None),
            NoProof::Fails(witness) => (Undecided::Unconfirmed, Some(witness)),
            NoProof::Strays(witness) => (Undecided::RobotsStray, Some(witness)),
        };
        let small = self.budget.capped(SMALL_START_STATES);
        let mut shorter = self
            .smallest(SMALL_STARTS)
            .take_while(|span| witness.as_ref().is_none_or(|witness| span.len() <= witness.span.len()));
        if let Some(report) = shorter.find_map(|span| self.failure_of(&span, Towers::Any, None, &small)) {
            return Ok(report.answer);
        }
        if let Some(Witness { span, trace }) = witness {
            let span: Vec<usize> = span.into_iter().map(usize::from).collect();
            if reason == Undecided::Unconfirmed
                && let Some(setup) = self.family.setup(&span, self.model)
            {
                match ConcreteRun::of_trace(&setup, &trace, self.budget)
                    .and_then(|run| run.counterexample(&setup, Towers::Any))
                {
                    Ok(example) => return Ok(Answer::Fails(example)),
                    Err(why) => reason = why,
                }
            }
            if let Some(report) = self.failure_of(&span, Towers::Any, None, self.budget) {
                return Ok(report.answer);
            }
        }
        self.budget.check_time().and(Err(reason))
    }
}
