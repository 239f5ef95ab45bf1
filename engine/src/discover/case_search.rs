//! Finds a tree of cases for the clauses of a certificate.
//!
//! Given the decisions, the claims derive reachable states one from another, so a case needs no solver.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use checker::{Claim, Formula, Meaning, NumberedClaim};

use super::cases::{Branch, Cases, Ending};
use super::start;
use super::tuning::TUNING;
use crate::verify::{Budget, Undecided};

/// Why there is no tree.
pub(super) enum NoCases {
    TooLarge,
    Satisfiable,
    Limit(Undecided),
}

/// The decisions that the scope allows on one view.
struct View {
    robot: String,
    actions: Vec<String>,
}

/// One of the actions of one view.
#[derive(Clone, Copy)]
struct Decision {
    view: usize,
    action: usize,
}

/// A claim: if a state is reachable and the robots decide so, then another state is reachable, or the run fails.
struct Implication<'a> {
    claim: &'a NumberedClaim,
    /// `None` for a start.
    before: Option<usize>,
    decisions: Vec<Decision>,
    after: Option<usize>,
}

/// What some decisions lead to.
enum Consequence {
    /// These implications, in order, are a run that fails.
    Fails(Vec<usize>),
    /// Only a decision on one of these views can lead any further.
    Open(BTreeSet<usize>),
}

struct CaseSearch<'a> {
    views: Vec<View>,
    implications: Vec<Implication<'a>>,
    /// The implications that begin in each state, and under `None` the starts.
    leaving: BTreeMap<Option<usize>, Vec<usize>>,
    /// For each view, the action that the present case assumes.
    assumed: Vec<Option<usize>>,
    splits: usize,
    scope: checker::Scope,
    budget: &'a Budget,
}

pub(super) fn cases(
    certificate: &checker::Certificate,
    formula: &Formula,
    budget: &Budget,
) -> Result<Cases, NoCases> {
    let mut views: Vec<View> = Vec::new();
    let mut decisions = BTreeMap::new();
    // The variables of one view are numbered in a row.
    for (variable, meaning) in (1..).zip(formula.meanings()) {
        let Meaning::MayDecide { robot, action } = meaning else { continue };
        if views.last().is_none_or(|view| view.robot != robot) {
            views.push(View { robot, actions: Vec::new() });
        }
        let view = views.len() - 1;
        decisions.insert(variable, Decision { view, action: views[view].actions.len() });
        views[view].actions.push(action);
    }
    let mut implications = Vec::new();
    let mut leaving: BTreeMap<_, Vec<usize>> = BTreeMap::new();
    for (numbered, clause) in certificate.claims.iter().zip(formula.clauses_of_claims()) {
        let mut implication =
            Implication { claim: numbered, before: None, decisions: Vec::new(), after: None };
        for &literal in clause {
            let variable = literal.unsigned_abs() as usize;
            match decisions.get(&variable) {
                Some(&decision) => implication.decisions.push(decision),
                None if literal < 0 => implication.before = Some(variable),
                None => implication.after = Some(variable),
            }
        }
        leaving.entry(implication.before).or_default().push(implications.len());
        implications.push(implication);
    }
    // Where the scope leaves no choice, there is nothing to tell apart.
    let assumed = views.iter().map(|view| (view.actions.len() == 1).then_some(0)).collect();
    let mut search =
        CaseSearch { views, implications, leaving, assumed, splits: 0, scope: certificate.scope, budget };
    Ok(search.refute()?.cases)
}

/// A tree, and the views whose assumed decisions it rests on.
struct Refutation {
    cases: Cases,
    rests_on: BTreeSet<usize>,
}

impl CaseSearch<'_> {
    fn refute(&mut self) -> Result<Refutation, NoCases> {
        let open = match self.consequence() {
            Consequence::Fails(run) => return self.end(&run).ok_or(NoCases::TooLarge),
            Consequence::Open(open) => open,
        };
        self.splits += 1;
        if self.splits > TUNING.most_case_splits {
            return Err(NoCases::TooLarge);
        }
        let view = self.best_split(&open)?;
        let refutation = self.split(view);
        self.assumed[view] = None;
        refutation
    }

    /// The view on which the fewest decisions escape at once.
    fn best_split(&mut self, open: &BTreeSet<usize>) -> Result<usize, NoCases> {
        let mut scores = Vec::new();
        for &view in open {
            let mut escapes = 0;
            for action in 0..self.views[view].actions.len() {
                self.budget.check_time().map_err(NoCases::Limit)?;
                self.assumed[view] = Some(action);
                if matches!(self.consequence(), Consequence::Open(_)) {
                    escapes += 1;
                }
            }
            self.assumed[view] = None;
            scores.push((escapes, view));
        }
        scores.into_iter().min().map(|(_, view)| view).ok_or(NoCases::Satisfiable)
    }

    fn split(&mut self, view: usize) -> Result<Refutation, NoCases> {
        let mut branches = Vec::new();
        let mut rests_on = BTreeSet::new();
        for (index, action) in self.views[view].actions.clone().into_iter().enumerate() {
            self.assumed[view] = Some(index);
            let mut refutation = self.refute()?;
            // A tree that does not use this decision serves for all of them.
            if !refutation.rests_on.remove(&view) {
                return Ok(refutation);
            }
            rests_on.append(&mut refutation.rests_on);
            branches.push(Branch { action, cases: refutation.cases });
        }
        let cases = Cases::Split { robot: self.views[view].robot.clone(), branches };
        if cases.ends() > TUNING.most_case_ends {
            Err(NoCases::TooLarge)
        } else {
            Ok(Refutation { cases, rests_on })
        }
    }

    /// Follows the claims from the starts, breadth first, so that a run that fails is a shortest one.
    fn consequence(&self) -> Consequence {
        let mut reached_by: BTreeMap<usize, usize> = BTreeMap::new();
        let mut queue = VecDeque::from([None]);
        let mut open = BTreeSet::new();
        while let Some(state) = queue.pop_front() {
            for &index in self.leaving.get(&state).into_iter().flatten() {
                let Implication { decisions, after, .. } = &self.implications[index];
                let assumed = |decision: &Decision| self.assumed[decision.view];
                if decisions
                    .iter()
                    .any(|decision| assumed(decision).is_some_and(|action| action != decision.action))
                {
                    continue;
                }
                let mut undecided =
                    decisions.iter().filter(|decision| assumed(decision).is_none()).peekable();
                if undecided.peek().is_some() {
                    open.extend(undecided.map(|decision| decision.view));
                } else if let &Some(after) = after {
                    if *reached_by.entry(after).or_insert(index) == index {
                        queue.push_back(Some(after));
                    }
                } else {
                    let earlier = |&index: &usize| Some(reached_by[&self.implications[index].before?]);
                    let mut run: Vec<usize> = std::iter::successors(Some(index), earlier).collect();
                    run.reverse();
                    return Consequence::Fails(run);
                }
            }
        }
        Consequence::Open(open)
    }

    /// `None` if the start of the run is over the limits of a ring.
    fn end(&self, run: &[usize]) -> Option<Refutation> {
        let steps: Vec<&Implication> = run.iter().map(|&index| &self.implications[index]).collect();
        let mut start = None;
        let mut ending = Ending::Stuck;
        for step in &steps {
            match step.claim.claim {
                Claim::Start(_) | Claim::GivenStart(_) => start = start::listed_by(step.claim, self.scope),
                Claim::Step(..) | Claim::Stuck(_) => {}
                Claim::Cycle(..) => ending = Ending::Livelock,
                Claim::Split(_) => ending = Ending::OutOfSight,
                Claim::Mirrored(_) => ending = Ending::Mirrored,
                Claim::Periodic(_) => ending = Ending::Periodic,
            }
        }
        Some(Refutation {
            cases: Cases::Fails {
                start: start?,
                ending,
                lines: steps.iter().map(|step| step.claim.line).collect(),
            },
            rests_on: steps.iter().flat_map(|step| &step.decisions).map(|decision| decision.view).collect(),
        })
    }
}
