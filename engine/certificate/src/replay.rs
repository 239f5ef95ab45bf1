//! Checks that the steps of a claim are legal, and that its state really is a failure.

use std::collections::HashSet;

use crate::claim::Activation;
use crate::robot::{Decision, Robot, View, are_on_one_node, sorted};
use crate::scope::{Scope, Timing};
use crate::track::Track;

/// The error says why a claim is not true.
pub(crate) type Justified<T> = Result<T, &'static str>;

pub(crate) fn require(condition: bool, reason: &'static str) -> Justified<()> {
    if condition { Ok(()) } else { Err(reason) }
}

/// A decision that a claim relies on, and the view on which it is taken.
pub(crate) struct Look {
    pub view: View,
    pub decision: Decision,
}

/// Carries out one step, which is a phase under ASYNC and a round otherwise. Returns its Looks.
pub(crate) fn step(
    robots: &mut [Robot],
    activations: &[Activation],
    scope: Scope,
    track: Track,
) -> Justified<Vec<Look>> {
    check_who_is_activated(robots, activations, scope.timing)?;
    // In a round all robots look before any of them computes.
    let before = robots.to_vec();
    let mut looks = Vec::new();
    for activation in activations {
        let mut robot = before[activation.robot];
        if let Some(decision) = activation.decision {
            looks.push(Look { view: View::of(robot, &before, scope.phi, track), decision });
        }
        if activation.crashes {
            check_crash(robots, activation, scope)?;
            if let Some(decision) = activation.decision {
                robot.pending = decision;
                robot.compute();
            }
            robot.crash();
        } else {
            let has_look = activation.decision.is_some();
            require(robot.is_idle() == has_look, "a decision belongs to a Look, and to nothing else")?;
            match activation.decision {
                Some(decision) => robot.pending = decision,
                None => robot.run_next_phase(track),
            }
            if scope.timing != Timing::Async {
                robot.compute();
                robot.make_move(track);
            }
        }
        robots[activation.robot] = robot;
    }
    Ok(looks)
}

fn check_who_is_activated(robots: &[Robot], activations: &[Activation], timing: Timing) -> Justified<()> {
    let mut named = HashSet::new();
    for activation in activations {
        let is_new = named.insert(activation.robot);
        require(is_new && activation.robot < robots.len(), "a robot is named twice, or does not exist")?;
    }
    require(named.iter().all(|&index| !robots[index].has_crashed), "a robot has crashed")?;
    if timing == Timing::Async {
        return require(activations.len() == 1, "under ASYNC a step is one robot");
    }
    require(robots.iter().all(|robot| robot.is_idle()), "a round begins in mid-cycle")?;
    if timing == Timing::Fsync {
        let living = robots.iter().filter(|robot| !robot.has_crashed).count();
        require(activations.len() == living, "under FSYNC a round has every robot")?;
    }
    Ok(())
}

/// Robots that crash on two nodes could never gather, so the model lets them crash on one node only.
fn check_crash(robots: &[Robot], activation: &Activation, scope: Scope) -> Justified<()> {
    let node = robots[activation.robot].node;
    let has_crash_elsewhere = robots.iter().any(|other| other.has_crashed && other.node != node);
    // Under ASYNC a Look and a crash are two steps.
    let is_two_steps = scope.timing == Timing::Async && activation.decision.is_some();
    require(scope.crashes && !has_crash_elsewhere && !is_two_steps, "the model has no such crash")
}

/// Replays steps that are claimed to be a loop, which the adversary may repeat for ever without a gathering.
///
/// The loop is fair if every robot is activated again and again. It is enough that, for each [`Robot`] value
/// at the beginning, some step activates a robot with that value. Any other value is absent at the beginning, so
/// a robot that gets it leaves it again within the loop. Equal robots are interchangeable, so the adversary can
/// always pick the one that has waited longest, and then each gets its turn. Crashed robots need none.
pub(crate) struct Loop<'a> {
    first: &'a [Robot],
    robots: Vec<Robot>,
    /// The values of `first` with which no robot has been activated yet.
    starved: HashSet<Robot>,
    is_gathered_throughout: bool,
}

impl<'a> Loop<'a> {
    pub fn from(first: &'a [Robot]) -> Self {
        let starved = first.iter().copied().filter(|robot| !robot.has_crashed).collect();
        Self { first, robots: first.to_vec(), starved, is_gathered_throughout: true }
    }

    /// Carries out the next step, and returns its Looks.
    pub fn step(&mut self, activations: &[Activation], scope: Scope, track: Track) -> Justified<Vec<Look>> {
        let before = self.robots.clone();
        let looks = step(&mut self.robots, activations, scope, track)?;

        for activation in activations {
            self.starved.remove(&before[activation.robot]);
        }
        let has_move = self.robots.iter().zip(&before).any(|(now, before)| now.node != before.node);
        if has_move || !are_on_one_node(&self.robots) {
            self.is_gathered_throughout = false;
        }
        Ok(looks)
    }

    pub fn finish(self) -> Justified<()> {
        require(sorted(&self.robots) == sorted(self.first), "the cycle does not come back")?;
        require(self.starved.is_empty(), "the cycle is not fair")?;
        require(!self.is_gathered_throughout, "the robots are gathered throughout")
    }
}

/// Checks that nobody is in mid-cycle, and that the robots have not gathered.
pub(crate) fn check_idle_and_apart(robots: &[Robot]) -> Justified<()> {
    require(robots.iter().all(|robot| robot.is_idle()), "a robot is in mid-cycle")?;
    require(!are_on_one_node(robots), "the robots are on one node")
}
