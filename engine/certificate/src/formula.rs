//! Turns claims into clauses.

use std::collections::HashMap;
use std::fmt::Write;

use crate::claim::{Certificate, Claim};
use crate::hopeless;
use crate::names::Meaning;
use crate::replay::{self, Justified, Look, Loop, require};
use crate::robot::{Decision, Direction, Light, Robot, View, fit_on, least_copy};
use crate::scope::{Actors, Eyesight, Moves, Scope, Starts};
use crate::solve::{self, Literal};
use crate::track::Track;
use crate::{Rejection, ShouldStop};

/// An estimate, which includes the clause's share of the states and views.
const BYTES_PER_CLAUSE: usize = 200;

/// A decision that an algorithm of the scope could take on some view.
struct Choice {
    decision: Decision,
    variable: Literal,
}

/// Why a claim has given no clause.
enum NoClause {
    Unjustified(&'static str),
    Stopped,
}

impl From<&'static str> for NoClause {
    fn from(reason: &'static str) -> Self {
        Self::Unjustified(reason)
    }
}

/// The clauses of a certificate's claims. An algorithm of the scope that gathers every start satisfies them all.
pub struct Formula {
    scope: Scope,
    variables: Literal,
    /// The variable for "this state, or a shifted or mirrored copy of it, is reachable".
    states: HashMap<(Track, Vec<Robot>), Literal>,
    /// The variables for "a robot with this view may decide so".
    views: HashMap<View, Vec<Choice>>,
    clauses: Vec<Vec<Literal>>,
    /// For each claim, the index of its clause.
    claim_clauses: Vec<usize>,
}

impl Formula {
    /// Replays each claim, and derives its clause.
    pub fn of(certificate: &Certificate, should_stop: ShouldStop) -> Result<Self, Rejection> {
        if !certificate.scope.is_valid() {
            return Err(Rejection::InvalidScope);
        }
        let mut formula = Self {
            scope: certificate.scope,
            variables: 0,
            states: HashMap::new(),
            views: HashMap::new(),
            clauses: Vec::new(),
            claim_clauses: Vec::new(),
        };
        for numbered in &certificate.claims {
            if should_stop(formula.bytes()) {
                return Err(Rejection::Stopped);
            }
            match formula.clause(&numbered.claim, numbered.track, should_stop) {
                Ok(clause) => {
                    formula.claim_clauses.push(formula.clauses.len());
                    formula.clauses.push(clause);
                }
                Err(NoClause::Stopped) => return Err(Rejection::Stopped),
                Err(NoClause::Unjustified(reason)) => {
                    return Err(Rejection::Unjustified { line: numbered.line, reason });
                }
            }
        }
        Ok(formula)
    }

    /// Shows with a SAT solver that the clauses contradict each other.
    pub fn refute(&self, should_stop: ShouldStop) -> Result<(), Rejection> {
        solve::refute(self.variables, &self.clauses, should_stop)
    }

    /// What the variables mean, from variable 1 on.
    pub fn meanings(&self) -> Vec<Meaning> {
        let mut meanings = Vec::new();
        for ((track, robots), &variable) in &self.states {
            meanings.push((variable, Meaning::of_state(robots, *track, self.scope)));
        }
        for (view, choices) in &self.views {
            for choice in choices {
                meanings.push((choice.variable, Meaning::of_decision(view, choice.decision, self.scope)));
            }
        }
        meanings.sort_by_key(|(variable, _)| *variable);
        meanings.into_iter().map(|(_, meaning)| meaning).collect()
    }

    /// The clause of each claim, in order. The other clauses say that each view has a decision.
    pub fn clauses_of_claims(&self) -> impl Iterator<Item = &[Literal]> {
        self.claim_clauses.iter().map(|&index| &self.clauses[index][..])
    }

    /// The clauses in the DIMACS format, for another solver to refute. Comments say what each variable means.
    pub fn to_dimacs(&self) -> String {
        let mut text = String::new();
        // Writing to a string cannot fail.
        for (variable, meaning) in (1..).zip(self.meanings()) {
            let _ = writeln!(text, "c {variable} {meaning}");
        }
        let _ = writeln!(text, "p cnf {} {}", self.variables, self.clauses.len());
        for clause in &self.clauses {
            for literal in clause {
                let _ = write!(text, "{literal} ");
            }
            text.push_str("0\n");
        }
        text
    }

    fn bytes(&self) -> usize {
        BYTES_PER_CLAUSE * self.clauses.len()
    }

    fn clause(
        &mut self,
        claim: &Claim,
        track: Track,
        should_stop: ShouldStop,
    ) -> Result<Vec<Literal>, NoClause> {
        let scope = self.scope;
        let is_of_the_scope = match track {
            Track::Line => scope.starts != Starts::Given,
            Track::Ring(_) => scope.starts == Starts::Given,
        };
        require(
            is_of_the_scope && fit_on(claim.robots(), track),
            "the robots are not on a ring of the scope",
        )?;
        match claim {
            Claim::Start(heights) => {
                require(scope.has_start(heights), "the start is not in the class")?;
                Ok(vec![self.reachable(&starting_robots(heights), track)])
            }
            Claim::GivenStart(robots) => {
                let are_idle = robots.iter().all(|&robot| robot == Robot::idle(robot.node, robot.light));
                require(scope.starts == Starts::Given && are_idle, "this is no start of the scope")?;
                Ok(vec![self.reachable(robots, track)])
            }
            Claim::Step(before, activations) => {
                let mut after = before.clone();
                let looks = replay::step(&mut after, activations, scope, track)?;
                let mut clause = self.not_all_of(before, track, looks)?;
                clause.push(self.reachable(&after, track));
                Ok(clause)
            }
            Claim::Cycle(robots, steps) => {
                let mut clause = vec![-self.reachable(robots, track)];
                let mut replayed = Loop::from(robots);
                for activations in steps {
                    if should_stop(self.bytes()) {
                        return Err(NoClause::Stopped);
                    }
                    for look in replayed.step(activations, scope, track)? {
                        clause.push(-self.may_decide(look)?);
                    }
                }
                replayed.finish()?;
                Ok(clause)
            }
            // If each of these robots may wait, then none ever acts, and they stay apart.
            Claim::Stuck(robots) => {
                replay::check_idle_and_apart(robots)?;
                let mut looks = Vec::new();
                for &robot in robots.iter().filter(|robot| !robot.has_crashed) {
                    let view = View::of(robot, robots, scope.phi, track);
                    looks.push(Look { view, decision: Decision::to_wait(robot.light) });
                }
                Ok(self.not_all_of(robots, track, looks)?)
            }
            Claim::Split(robots) => {
                replay::check_idle_and_apart(robots)?;
                require(
                    hopeless::is_split(robots, scope, track),
                    "the robots see each other, or need not be cautious",
                )?;
                Ok(vec![-self.reachable(robots, track)])
            }
            Claim::Mirrored(robots) => {
                replay::check_idle_and_apart(robots)?;
                require(
                    hopeless::is_mirrored(robots, scope, track),
                    "the robots are not mirrored about an edge, or can leave the mirror",
                )?;
                Ok(vec![-self.reachable(robots, track)])
            }
            Claim::Periodic(robots) => {
                replay::check_idle_and_apart(robots)?;
                require(hopeless::is_periodic(robots, track), "the robots are not periodic")?;
                Ok(vec![-self.reachable(robots, track)])
            }
        }
    }

    /// The clause for "`robots` are not reachable, or one of the `looks` cannot end in its decision".
    fn not_all_of(&mut self, robots: &[Robot], track: Track, looks: Vec<Look>) -> Justified<Vec<Literal>> {
        let mut clause = vec![-self.reachable(robots, track)];
        for look in looks {
            clause.push(-self.may_decide(look)?);
        }
        Ok(clause)
    }

    fn new_variable(&mut self) -> Literal {
        self.variables += 1;
        self.variables
    }

    /// Robots know neither their node nor which way is clockwise. So a shifted or mirrored state has the same
    /// runs, shifted or mirrored, and can share the variable.
    fn reachable(&mut self, robots: &[Robot], track: Track) -> Literal {
        let state = (track, least_copy(robots, track));
        if let Some(&variable) = self.states.get(&state) {
            return variable;
        }
        let variable = self.new_variable();
        self.states.insert(state, variable);
        variable
    }

    /// An algorithm decides on a mirrored view as on the view itself, with the move mirrored. So the two share
    /// their variables, which are kept under the lesser of them.
    fn may_decide(&mut self, look: Look) -> Justified<Literal> {
        let Look { mut view, mut decision } = look;
        if self.scope.sight == Eyesight::Near {
            view = view.near();
        }
        let mirrored = view.mirrored();
        // On a symmetric view a robot cannot tell the two ways apart. If it moves, the adversary picks the
        // way, so both are one decision, which is kept as clockwise.
        let is_kept_mirrored = if mirrored == view {
            decision.direction == Some(Direction::Counterclockwise)
        } else {
            mirrored.nodes < view.nodes
        };
        if is_kept_mirrored {
            view = mirrored;
            decision = decision.mirrored();
        }
        if !self.views.contains_key(&view) {
            self.add_view(&view);
        }
        match self.views[&view].iter().find(|choice| choice.decision == decision) {
            Some(choice) => Ok(choice.variable),
            None => Err("no algorithm of the scope decides so"),
        }
    }

    /// An algorithm has at least one decision for each view. No clause says "at most one", because a rule may
    /// leave the direction to the adversary. Leaving a clause out only makes a refutation harder, so it is sound.
    fn add_view(&mut self, view: &View) {
        let mut choices = Vec::new();
        for decision in allowed_decisions(view, self.scope) {
            choices.push(Choice { decision, variable: self.new_variable() });
        }
        self.clauses.push(choices.iter().map(|choice| choice.variable).collect());
        self.views.insert(view.clone(), choices);
    }
}

fn starting_robots(heights: &[usize]) -> Vec<Robot> {
    let mut robots = Vec::new();
    for (node, &height) in (0..).zip(heights) {
        robots.extend(std::iter::repeat_n(Robot::idle(node, 0), height));
    }
    robots
}

/// Every decision that an algorithm of the scope could take on `view`. Leaving one out would be unsound.
fn allowed_decisions(view: &View, scope: Scope) -> Vec<Decision> {
    let sees_clockwise = view.sees_robots(Direction::Clockwise);
    let sees_counterclockwise = view.sees_robots(Direction::Counterclockwise);
    let is_border = sees_clockwise != sees_counterclockwise;
    if scope.actors == Actors::Borders && !is_border {
        return vec![Decision::to_wait(view.own_light)];
    }
    // A cautious robot moves only toward a side on which it sees somebody.
    let may_go_anywhere = scope.moves == Moves::Any;
    let mut moves = vec![None];
    if sees_clockwise || may_go_anywhere {
        moves.push(Some(Direction::Clockwise));
    }
    if (sees_counterclockwise || may_go_anywhere) && view.mirrored() != *view {
        moves.push(Some(Direction::Counterclockwise));
    }
    let mut decisions = Vec::new();
    for direction in moves {
        for light in 0..scope.colors as Light {
            decisions.push(Decision { light, direction });
        }
    }
    decisions
}
