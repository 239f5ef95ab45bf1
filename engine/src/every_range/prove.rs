//! Decides a claim for every φ, and looks for the smallest φ at which it fails.

use super::claim::{Claim, Part};
use super::near_sighted::{NotShown, Obstacle, SymbolicRules};
use super::sight::Ranges;
use super::states::States;
use crate::classes::{self, Family};
use crate::limits;
use crate::verify::{Answer, Budget, Undecided};

/// An answer for every φ, and what it rests on.
#[derive(Debug, Clone, PartialEq, Eq)]
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Report {
    /// The answer.
    pub answer: Answer,
    /// The states of all searches together.
    pub states: usize,
    /// With [`Answer::Fails`]: the range at which the run fails. No failure was found at a smaller one.
    pub failing_phi: Option<usize>,
    /// With [`Undecided::NotNearSighted`]: the rule that is the cause.
    pub obstacle: Option<Obstacle>,
}

/// Decides gathering for every φ ≥ 1 and every start of the class: every ring size, span and tower height.
///
/// A failure has been replayed by the simulator. Rules that are not shown to be near-sighted are undecided.
pub fn prove(claim: &Claim, budget: &Budget) -> Report {
    let mut proof = Proof { claim, parts: claim.parts(), budget, states: 0, failing_phi: None };
    let mut obstacle = None;
    let answer = match proof.attempt() {
        Ok(answer) => answer,
        Err(NotShown::Limit(limit)) => Answer::Undecided(limit),
        Err(NotShown::Obstacle(found)) => {
            obstacle = Some(found);
            Answer::Undecided(Undecided::NotNearSighted)
        }
    };
    Report { answer, states: proof.states, failing_phi: proof.failing_phi, obstacle }
}

struct Proof<'a> {
    claim: &'a Claim,
    parts: Vec<Part>,
    budget: &'a Budget,
    states: usize,
    failing_phi: Option<usize>,
}

impl Proof<'_> {
    fn attempt(&mut self) -> Result<Answer, NotShown> {
        if let Some(why) = Undecided::of_any_height(self.claim.timing.into()) {
            return Err(NotShown::Limit(why));
        }
        for part in &self.parts {
            SymbolicRules::near_sighted(&part.rules, self.budget)?;
        }
        let mut answer = Answer::Gathers;
        for ranges in Ranges::BOTH {
            match self.decide(ranges) {
                Answer::Gathers => {}
                // A greater range may still give a run that fails.
                doubt @ Answer::Undecided(Undecided::Unconfirmed | Undecided::NotToldByParities) => {
                    answer = doubt
                }
                last => return Ok(last),
            }
        }
        Ok(answer)
    }

    fn decide(&mut self, ranges: Ranges) -> Answer {
        match (self.explore(ranges), ranges) {
            (Ok(()), _) => Answer::Gathers,
            (Err(Undecided::Unconfirmed), Ranges::One) => self.decide_at(1),
            (Err(Undecided::Unconfirmed), Ranges::FromTwo) => self.find_failure(),
            (Err(limit), _) => Answer::Undecided(limit),
        }
    }

    fn explore(&mut self, ranges: Ranges) -> Result<(), Undecided> {
        if !self.claim.has_a_cover() {
            return Err(Undecided::Unconfirmed);
        }
        for part in &self.parts {
            let mut states = States::new(part, ranges, self.claim.timing);
            let result = states.explore(part, &self.budget.after(self.states));
            self.states += states.len();
            result?;
        }
        Ok(())
    }

    /// Tries each range from 2 on that the simulator can replay.
    fn find_failure(&mut self) -> Answer {
        for phi in 2..=limits::PHI {
            match self.decide_at(phi) {
                Answer::Gathers | Answer::Undecided(Undecided::Unconfirmed) => {}
                last => return last,
            }
        }
        Answer::Undecided(Undecided::Unconfirmed)
    }

    fn decide_at(&mut self, phi: usize) -> Answer {
        let Claim { rules, timing, .. } = self.claim.clone();
        // Near-sighted guards fit every φ, but a listed ring may have a color that the rules lack.
        let Ok(family) = Family::of_set(self.claim.set(), rules, phi) else {
            return Answer::Undecided(Undecided::NotToldByParities);
        };
        let report = classes::prove(&family.in_model(timing.into()), &self.budget.after(self.states));
        self.states += report.states;
        if matches!(report.answer, Answer::Fails(_)) {
            self.failing_phi = Some(phi);
        }
        report.answer
    }
}
