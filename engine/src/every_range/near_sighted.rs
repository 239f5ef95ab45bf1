//! Decides from the guards, with φ as a symbol, whether rules are near-sighted.

use super::guard::SymbolicRule;
use super::sight::{Candidate, KnownView, Node, Outcome, Ranges, Side};
use crate::limits;
use crate::model::{Direction, Light, Lights, Palette};
use crate::rules::Rules;
use crate::verify::{Budget, Undecided};

/// A rule that keeps a rule set from being shown near-sighted.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
#[error("rule {label} {cause}")]
#[non_exhaustive]
pub struct Obstacle {
    /// The index of the rule.
    pub rule: usize,
    /// Its label.
    pub label: String,
    /// What is the matter with it.
    pub cause: Cause,
}

/// Why a rule is not known to be near-sighted. It prints as a sentence without its subject.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Cause {
    /// Its guard counts robots.
    #[error("counts robots")]
    Counts,
    /// It is in force at one φ other than 1.
    #[error("is in force at one range only")]
    OneRange,
    /// Its guard has an exponent other than 1, φ and φ − 1, or does not fill the view at every φ.
    #[error("has a side that is not written as φ nodes, or as one node and φ − 1 nodes")]
    Width,
    /// It may decide for a robot that sees others on both sides.
    #[error("may let a robot act that is not a border")]
    NonBorderActs,
    /// It may move a border away from the others.
    #[error("may move a border away from the others")]
    MovesOutward,
    /// It may move a robot that sees nobody.
    #[error("may move a robot that sees nobody")]
    MovesAlone,
    /// Whether it matches may depend on where the robots beyond the next node are, or on their colors.
    #[error("may ask more of the nodes beyond the next than whether anybody is there")]
    SeesFar,
    /// It is a family, or is in force at some ranges only.
    #[error("is a family, or is in force at some ranges only")]
    DependsOnRange,
}

/// Why the check has not passed.
pub(super) enum NotShown {
    Obstacle(Obstacle),
    Limit(Undecided),
}

impl NotShown {
    pub fn into_error<E: From<Obstacle> + From<Undecided>>(self) -> E {
        match self {
            Self::Obstacle(obstacle) => obstacle.into(),
            Self::Limit(limit) => limit.into(),
        }
    }
}

/// A rule set whose guards are all written for every φ.
pub(super) struct SymbolicRules {
    pub written: Rules,
    pub list: Vec<SymbolicRule>,
}

impl SymbolicRules {
    pub fn of(rules: &Rules) -> Result<Self, Obstacle> {
        let palette = Palette(rules.colors().to_vec());
        let mut list = Vec::new();
        for (index, rule) in rules.list().iter().enumerate() {
            if rule.counts() {
                return Err(obstacle(rules, index, Cause::Counts));
            }
            if rule.range().is_some_and(|phi| phi != 1) {
                return Err(obstacle(rules, index, Cause::OneRange));
            }
            if rule.proviso().is_family() || (rule.names_ranges() && rule.range().is_none()) {
                return Err(obstacle(rules, index, Cause::DependsOnRange));
            }
            if rule.looks_for_the_nearest() {
                return Err(obstacle(rules, index, Cause::SeesFar));
            }
            let symbolic = rules.value(index).and_then(|value| SymbolicRule::of(&value, &palette));
            list.push(symbolic.ok_or_else(|| obstacle(rules, index, Cause::Width))?);
        }
        Ok(Self { written: rules.clone(), list })
    }

    /// The rules, if they are near-sighted.
    pub fn near_sighted(rules: &Rules, budget: &Budget) -> Result<Self, NotShown> {
        let symbolic = Self::of(rules).map_err(NotShown::Obstacle)?;
        let colors = rules.colors().len();
        let nodes = 0..=Lights::MAX >> (limits::COLORS - colors);
        for ranges in [Ranges::FromTwo, Ranges::One] {
            for here in nodes.clone() {
                for own in (0..colors as Light).filter(|own| here >> own & 1 == 1) {
                    budget.check_time().map_err(NotShown::Limit)?;
                    let alone = KnownView {
                        ranges,
                        own,
                        left: Side::NOBODY,
                        here: Node::Shows(here),
                        right: Side::NOBODY,
                    };
                    symbolic.check_non_borders(alone).map_err(NotShown::Obstacle)?;
                    for next in nodes.clone() {
                        for &sees_beyond in ranges.beyond() {
                            let right = Side { next: Node::Shows(next), sees_beyond };
                            symbolic
                                .border_decision(KnownView { right, ..alone })
                                .map_err(NotShown::Obstacle)?;
                        }
                    }
                }
            }
        }
        Ok(symbolic)
    }

    /// Checks the robot of the view `alone`, and the same robot between others.
    fn check_non_borders(&self, alone: KnownView) -> Result<(), Obstacle> {
        // All robots are then on one node, which every range sees alike. So a change of color does no harm.
        self.refuse(&alone.candidates(&self.list), Cause::MovesAlone, |candidate| {
            candidate.outcome.direction.is_some()
        })?;
        let sides = Side::somebody(alone.ranges);
        let inner =
            sides.iter().flat_map(|&left| sides.iter().map(move |&right| KnownView { left, right, ..alone }));
        for view in inner {
            let candidates = view.candidates(&self.list);
            self.refuse(&candidates, Cause::NonBorderActs, |candidate| candidate.outcome != view.disabled())?;
        }
        Ok(())
    }

    /// What a robot that sees nobody on its left does on every such view, at each of its ranges.
    pub fn border_decision(&self, view: KnownView) -> Result<Outcome, Obstacle> {
        let candidates = view.candidates(&self.list);
        let first = candidates[0].outcome;
        let moves_outward =
            |candidate: &Candidate| candidate.outcome.direction == Some(Direction::Counterclockwise);
        self.refuse(&candidates[..1], Cause::MovesOutward, moves_outward)?;
        if candidates.iter().any(|candidate| candidate.outcome != first) {
            self.refuse(&candidates, Cause::SeesFar, |candidate| !candidate.is_certain)?;
            self.refuse(&candidates, Cause::MovesOutward, moves_outward)?;
        }
        Ok(first)
    }

    fn refuse(
        &self,
        candidates: &[Candidate],
        cause: Cause,
        offends: impl Fn(&Candidate) -> bool,
    ) -> Result<(), Obstacle> {
        match candidates.iter().filter(|candidate| offends(candidate)).find_map(|candidate| candidate.rule) {
            Some(rule) => Err(obstacle(&self.written, rule, cause)),
            None => Ok(()),
        }
    }
}

/// Whether the guards show that `rules` are near-sighted.
pub(crate) fn is_near_sighted(rules: &Rules, budget: &Budget) -> bool {
    SymbolicRules::near_sighted(rules, budget).is_ok()
}

fn obstacle(rules: &Rules, rule: usize, cause: Cause) -> Obstacle {
    Obstacle { rule, label: rules.list()[rule].label().into(), cause }
}
