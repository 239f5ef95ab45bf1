//! Derives each clause anew from its claim. Every algorithm of the scope that gathers the starts
//! satisfies them all, with "reachable" read as it is meant.

use std::collections::{HashMap, HashSet};

use super::{Certificate, Claim, Deed, Flaw};
use crate::discover::{Actors, Eyesight, Scope};
use crate::model::{Direction, Light, Lights, Timing};
use crate::run::{Rehearsal, Stance};
use crate::sat::{Meter, Sat};
use crate::verify::local::Local;
use crate::verify::{Budget, Undecided};

type Justified<T> = Result<T, &'static str>;
type Decision = (Light, Option<Direction>);
/// A light, and what it sees.
type Seen = (Light, Vec<Lights>);

/// Variables count from 1, and a negative number is a negation, as in DIMACS.
pub(super) struct Formula {
    scope: Scope,
    variables: i32,
    states: HashMap<Vec<Stance>, i32>,
    /// For a view: each decision that it may take, with its variable.
    views: HashMap<Seen, Vec<(Decision, i32)>>,
    clauses: Vec<Vec<i32>>,
}

fn require(condition: bool, reason: &'static str) -> Justified<()> {
    if condition { Ok(()) } else { Err(reason) }
}

fn sorted(stances: impl Iterator<Item = Stance>) -> Vec<Stance> {
    let mut stances: Vec<Stance> = stances.collect();
    stances.sort_unstable();
    stances
}

fn is_apart(robots: &Rehearsal) -> bool {
    robots.stances().map(|stance| stance.0).collect::<HashSet<_>>().len() > 1
}

impl Formula {
    pub fn of(certificate: &Certificate, budget: &Budget) -> Result<Self, Flaw> {
        let mut formula = Self {
            scope: certificate.scope,
            variables: 0,
            states: HashMap::new(),
            views: HashMap::new(),
            clauses: Vec::new(),
        };
        for (line, claim) in &certificate.claims {
            budget.check(200 * formula.clauses.len()).map_err(Flaw::Undecided)?;
            let clause = formula.clause(claim).map_err(|reason| Flaw::Unjustified { line: *line, reason })?;
            formula.clauses.push(clause);
        }
        Ok(formula)
    }

    fn clause(&mut self, claim: &Claim) -> Justified<Vec<i32>> {
        match claim {
            Claim::Start(span) => self.start(span),
            Claim::Step(robots, deeds) => {
                let (mut robots, mut clause) = self.premise(robots);
                self.step(&mut robots, deeds, &mut clause)?;
                clause.push(self.reachable(robots.stances()));
                Ok(clause)
            }
            Claim::Stuck(robots) => {
                let (robots, mut clause) = self.idle_premise(robots)?;
                for (view, stance) in
                    robots.views().into_iter().zip(robots.stances()).filter(|(_, stance)| !stance.4)
                {
                    clause.push(-self.decides(stance.1, view, (stance.1, None))?);
                }
                Ok(clause)
            }
            Claim::Cycle(robots, steps) => self.cycle(robots, steps),
            Claim::Split(robots) => {
                let (robots, clause) = self.idle_premise(robots)?;
                let is_split =
                    sorted(robots.stances()).windows(2).any(|pair| pair[1].0 - pair[0].0 > self.scope.phi);
                require(is_split, "the robots see each other").map(|()| clause)
            }
            Claim::Mirrored(robots) => {
                let (robots, clause) = self.idle_premise(robots)?;
                let shown: HashSet<(usize, Light)> =
                    robots.stances().map(|stance| (stance.0, stance.1)).collect();
                let sum =
                    shown.iter().min().zip(shown.iter().max()).map_or(0, |(first, last)| first.0 + last.0);
                let is_mirrored =
                    sum % 2 == 1 && shown.iter().all(|&(node, light)| shown.contains(&(sum - node, light)));
                require(
                    is_mirrored && robots.stances().all(|stance| !stance.4),
                    "the robots are not mirrored about an edge",
                )
                .map(|()| clause)
            }
        }
    }

    fn start(&mut self, span: &[usize]) -> Justified<Vec<i32>> {
        let has_borders = span.len() > 1 && span[0] > 0 && span[span.len() - 1] > 0;
        let is_connected = span.windows(self.scope.phi).all(|nodes| nodes.iter().any(|&height| height > 0));
        require(has_borders && is_connected && self.scope.has_start(span), "the start is not in the class")?;
        let robots = span
            .iter()
            .enumerate()
            .flat_map(|(node, &height)| std::iter::repeat_n((node, 0, 0, None, false), height));
        Ok(vec![self.reachable(robots)])
    }

    /// The robots on a ring with room on both sides, and a clause that says that they are not reachable.
    fn premise(&mut self, robots: &[Local]) -> (Rehearsal, Vec<i32>) {
        let room = 2 * self.scope.phi + 2;
        let nodes = robots.iter().map(|robot| robot.node()).max().unwrap_or(0) + 2 * room;
        let stances = robots.iter().map(|robot| {
            (robot.node() + room, robot.light(), robot.target(), robot.direction(), robot.has_crashed())
        });
        let robots = Rehearsal::new(stances, nodes, self.scope.phi);
        let clause = vec![-self.reachable(robots.stances())];
        (robots, clause)
    }

    fn idle_premise(&mut self, robots: &[Local]) -> Justified<(Rehearsal, Vec<i32>)> {
        let (rehearsal, clause) = self.premise(robots);
        require((0..robots.len()).all(|robot| rehearsal.is_idle(robot)), "a robot is in mid-cycle")?;
        require(is_apart(&rehearsal), "the robots are on one node").map(|()| (rehearsal, clause))
    }

    /// The variable of a state, up to shift and mirror.
    fn reachable(&mut self, robots: impl Iterator<Item = Stance>) -> i32 {
        let robots = sorted(robots);
        let (first, last) =
            robots.first().zip(robots.last()).map_or((0, 0), |(first, last)| (first.0, last.0));
        let forward = robots
            .iter()
            .map(|&(node, light, target, way, crashed)| (node - first, light, target, way, crashed));
        let backward = robots.iter().map(|&(node, light, target, way, crashed)| {
            (last - node, light, target, way.map(Direction::opposite), crashed)
        });
        *self.states.entry(sorted(forward).min(sorted(backward))).or_insert_with(|| {
            self.variables += 1;
            self.variables
        })
    }

    /// The variable for "a robot with the light `own` takes `decision` on `view`, or leaves that way open".
    fn decides(&mut self, own: Light, mut view: Vec<Lights>, (light, mut way): Decision) -> Justified<i32> {
        let Scope { phi, colors, actors, sight, .. } = self.scope;
        if sight == Eyesight::Near && phi > 1 {
            let anybody = |nodes: &[Lights]| Lights::from(nodes.iter().any(|&lights| lights != 0));
            view = [&[anybody(&view[..phi - 1])], &view[phi - 1..=phi + 1], &[anybody(&view[phi + 2..])]]
                .concat();
        }
        let mirrored: Vec<Lights> = view.iter().rev().copied().collect();
        // On a symmetric view the two ways are one decision.
        let is_symmetric = mirrored == view;
        if mirrored < view || (is_symmetric && way == Some(Direction::Counterclockwise)) {
            (view, way) = (mirrored, way.map(Direction::opposite));
        }
        let options = self.views.entry((own, view)).or_insert_with_key(|(_, view)| {
            let (left, right) = (&view[..view.len() / 2], &view[view.len() / 2 + 1..]);
            let [sees_left, sees_right] = [left, right].map(|side| side.iter().any(|&lights| lights != 0));
            let ways = [
                (true, None),
                (sees_right, Some(Direction::Clockwise)),
                (sees_left && !is_symmetric, Some(Direction::Counterclockwise)),
            ];
            let cautious = ways
                .into_iter()
                .filter(|way| way.0)
                .flat_map(|(_, way)| (0..colors as Light).map(move |light| (light, way)));
            let may_act = actors == Actors::Everyone || sees_left != sees_right;
            let options: Vec<_> = cautious
                .filter(|&decision| may_act || decision == (own, None))
                .zip(self.variables + 1..)
                .collect();
            self.variables += options.len() as i32;
            self.clauses.push(options.iter().map(|option| option.1).collect());
            options
        });
        options
            .iter()
            .find(|option| option.0 == (light, way))
            .map(|option| option.1)
            .ok_or("no algorithm of the scope decides so")
    }

    /// Carries out one phase or one round, and adds to `clause` that its decisions are not all taken.
    fn step(&mut self, robots: &mut Rehearsal, deeds: &[Deed], clause: &mut Vec<i32>) -> Justified<()> {
        let (timing, views, stances) =
            (self.scope.model.timing, robots.views(), Vec::from_iter(robots.stances()));
        let named: HashSet<usize> =
            deeds.iter().map(|deed| deed.robot).filter(|&robot| robot < stances.len()).collect();
        require(named.len() == deeds.len(), "a robot is named twice, or does not exist")?;
        require(named.iter().all(|&robot| !stances[robot].4), "a robot has crashed")?;
        match timing {
            Timing::Async => require(deeds.len() == 1, "under ASYNC a step is one robot")?,
            _ => {
                require((0..stances.len()).all(|robot| robots.is_idle(robot)), "a round begins in mid-cycle")?
            }
        }
        require(
            timing != Timing::Fsync || deeds.len() == stances.iter().filter(|stance| !stance.4).count(),
            "under FSYNC a round has every robot",
        )?;
        for &Deed { robot, decision, crashes } in deeds {
            if crashes {
                let is_alone = robots.stances().all(|other| !other.4 || other.0 == stances[robot].0);
                require(
                    self.scope.model.crashes && is_alone && (decision.is_none() || timing != Timing::Async),
                    "the model has no such crash",
                )?;
                if let Some((light, way)) = decision {
                    clause.push(-self.decides(stances[robot].1, views[robot].clone(), (light, way))?);
                    robots.look(robot, light, way);
                    if light != stances[robot].1 {
                        robots.go_on(robot);
                    }
                }
                robots.crash(robot);
                continue;
            }
            require(
                robots.is_idle(robot) == decision.is_some(),
                "a decision belongs to a Look, and to nothing else",
            )?;
            match decision {
                Some(decision) => {
                    clause.push(-self.decides(stances[robot].1, views[robot].clone(), decision)?);
                    robots.look(robot, decision.0, decision.1);
                }
                None => robots.go_on(robot),
            }
            while timing != Timing::Async && !robots.is_idle(robot) {
                robots.go_on(robot);
            }
        }
        Ok(())
    }

    /// Equal robots can take turns, so it is fair if each stance is somewhere absent or activated.
    fn cycle(&mut self, robots: &[Local], steps: &[Vec<Deed>]) -> Justified<Vec<i32>> {
        let (mut robots, mut clause) = self.premise(robots);
        let first = sorted(robots.stances());
        let (mut unserved, mut is_bad) = (first.clone(), false);
        for deeds in steps {
            let before: Vec<Stance> = robots.stances().collect();
            self.step(&mut robots, deeds, &mut clause)?;
            unserved.retain(|stance| {
                !stance.4 && before.contains(stance) && deeds.iter().all(|deed| before[deed.robot] != *stance)
            });
            is_bad |=
                is_apart(&robots) || robots.stances().zip(before).any(|(now, before)| now.0 != before.0);
        }
        require(sorted(robots.stances()) == first, "the cycle does not come back")?;
        require(unserved.is_empty(), "the cycle is not fair")?;
        require(is_bad, "the robots are gathered throughout").map(|()| clause)
    }

    pub fn is_satisfiable(&self, budget: &Budget) -> Result<bool, Undecided> {
        let mut sat = Sat::new(Meter::unlimited(budget));
        let variables: Vec<_> = (0..self.variables).map(|_| sat.variable()).collect();
        for clause in &self.clauses {
            sat.add(
                clause
                    .iter()
                    .map(|&literal| variables[literal.unsigned_abs() as usize - 1] ^ (literal < 0))
                    .collect(),
            );
        }
        sat.is_satisfiable(&[])
    }

    pub fn dimacs(&self) -> String {
        let line = |clause: &Vec<i32>| {
            clause.iter().map(|literal| format!("{literal} ")).chain(["0\n".into()]).collect::<String>()
        };
        format!(
            "p cnf {} {}\n{}",
            self.variables,
            self.clauses.len(),
            self.clauses.iter().map(line).collect::<String>()
        )
    }
}
