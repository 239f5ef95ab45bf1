//! Follows an ASYNC run with SSYNC rounds, to find the first Look that they cannot match.
//!
//! An SSYNC run matches if each robot takes the same decisions in it. A cycle may take effect later there than
//! in the ASYNC run, as long as its robot would still decide the same. So a matching run is given by the set of
//! robots whose last cycle is still *open*, and all such sets are followed at once.

use std::collections::BTreeSet;

use engine::model::{Color, CountedView, Decision, Motion, Ring, Timing, Tower};
use engine::run::{Event, Phase, Recording};

/// The most nodes and robots that are read, in all views together.
const EFFORT: usize = 20_000_000;
/// Every subset of the open cycles is tried.
const MOST_OPEN_CYCLES: usize = 12;

/// How an ASYNC run compares with the SSYNC runs, up to its first crash.
pub enum Comparison {
    /// An SSYNC run matches it, so the timing is not to blame.
    Matched,
    /// None matches from this Look on.
    Differs(AsyncLook),
    /// The run is too large to follow, or is not under ASYNC.
    Unknown,
}

/// A Look that no matching SSYNC run has.
pub struct AsyncLook {
    /// The index of the event.
    pub index: usize,
    /// What a matching SSYNC run has in its place.
    pub ring: Ring,
    /// What the robot decides there.
    pub decision: Option<Decision>,
}

#[derive(Clone, Copy)]
struct Place {
    node: usize,
    color: Color,
}

type OpenCycles = Vec<usize>;

struct Rounds<'a> {
    recording: &'a Recording,
    /// Where each robot is after all its cycles so far.
    places: Vec<Place>,
    /// The last Look of each robot.
    looks: Vec<Option<Event>>,
    effort_left: usize,
}

/// Whether a robot that takes `decision` does what it has decided in `event`.
pub fn is_same_decision(decision: Option<Decision>, event: &Event) -> bool {
    let Some(decision) = decision.filter(|decision| decision.acts) else { return false };
    let is_same_move = match decision.motion {
        Motion::Either => event.direction.is_some(),
        motion => motion == event.direction.map_or(Motion::Stay, Motion::Toward),
    };
    is_same_move && decision.color == event.color
}

impl Comparison {
    pub fn of(recording: &Recording) -> Self {
        if recording.setup().timing() != Timing::Async {
            return Self::Unknown;
        }
        Self::within_effort(recording).unwrap_or(Self::Unknown)
    }

    fn within_effort(recording: &Recording) -> Option<Self> {
        let start = recording.moment(0);
        let mut rounds = Rounds {
            recording,
            places: start
                .robots()
                .iter()
                .map(|robot| Place { node: robot.node, color: robot.color })
                .collect(),
            looks: vec![None; start.robots().len()],
            effort_left: EFFORT,
        };
        let mut matching = BTreeSet::from([OpenCycles::new()]);
        let events = recording.events(0..recording.len()).take_while(|event| !event.crashes);
        for (index, look) in events.enumerate().filter(|(_, event)| event.phase == Phase::Look) {
            let before = rounds.after_further_rounds(&matching, look.robot)?;
            let decisions =
                Vec::from_iter(before.into_iter().map(|open| (rounds.decision(look.robot, &open), open)));
            matching.clear();
            for (decision, open) in &decisions {
                if is_same_decision(*decision, &look) {
                    let mut open = [&open[..], &[look.robot]].concat();
                    open.sort_unstable();
                    matching.insert(open);
                }
            }
            if matching.is_empty() {
                // A rule that decides says more than none that matches.
                let (decision, open) =
                    decisions.iter().min_by_key(|(decision, open)| (decision.is_none(), open.len()))?;
                return Some(Self::Differs(AsyncLook {
                    index,
                    ring: rounds.ring(open)?,
                    decision: *decision,
                }));
            }
            rounds.carry_out(look);
        }
        Some(Self::Matched)
    }
}

impl Rounds<'_> {
    fn carry_out(&mut self, look: Event) {
        let size = self.recording.setup().ring().nodes();
        let node = look.direction.map_or(look.node, |way| way.neighbor(look.node, size));
        self.places[look.robot] = Place { node, color: look.color };
        self.looks[look.robot] = Some(look);
    }

    /// What can still be open after one more round, if `robot` must be idle then.
    fn after_further_rounds(
        &mut self,
        matching: &BTreeSet<OpenCycles>,
        robot: usize,
    ) -> Option<Vec<OpenCycles>> {
        let mut subsets = BTreeSet::new();
        for open in matching {
            let others: OpenCycles = open.iter().copied().filter(|&other| other != robot).collect();
            if others.len() > MOST_OPEN_CYCLES {
                return None;
            }
            self.spend((others.len() + 1) << others.len())?;
            for chosen in 0..1_usize << others.len() {
                let members = others.iter().enumerate().filter(|(bit, _)| chosen >> bit & 1 == 1);
                subsets.insert(OpenCycles::from_iter(members.map(|(_, &other)| other)));
            }
        }
        let still_decides_the_same = |other: usize, open: &[usize]| {
            self.looks[other].is_some_and(|look| is_same_decision(self.decision(other, open), &look))
        };
        Some(
            subsets
                .into_iter()
                .filter(|open| open.iter().all(|&other| still_decides_the_same(other, open)))
                .collect(),
        )
    }

    fn place(&self, robot: usize, open: &[usize]) -> Place {
        match self.looks[robot] {
            Some(look) if open.contains(&robot) => Place { node: look.node, color: look.old_color },
            _ => self.places[robot],
        }
    }

    fn towers(&self, open: &[usize]) -> Vec<Tower> {
        let mut towers = vec![Tower::default(); self.recording.setup().ring().nodes()];
        for robot in 0..self.places.len() {
            let place = self.place(robot, open);
            towers[place.node].add(place.color, 1);
        }
        towers
    }

    fn ring(&self, open: &[usize]) -> Option<Ring> {
        Ring::new(self.towers(open)).ok()
    }

    /// Accounts for reading so many views. `None` if the effort is spent.
    fn spend(&mut self, views: usize) -> Option<()> {
        let setup = self.recording.setup();
        let of_one_view = setup.ring().nodes() + self.places.len() + 2 * setup.algorithm().phi();
        self.effort_left = self.effort_left.checked_sub(views.checked_mul(of_one_view)?)?;
        Some(())
    }

    /// What `robot` decides while the `open` cycles have had no effect yet.
    fn decision(&self, robot: usize, open: &[usize]) -> Option<Decision> {
        let algorithm = self.recording.setup().algorithm();
        let phi = algorithm.phi();
        let towers = self.towers(open);
        let place = self.place(robot, open);
        let leftmost = place.node + phi * (towers.len() - 1);
        let nodes =
            (0..=2 * phi).map(|position| towers[(leftmost + position) % towers.len()].clone()).collect();
        algorithm.decide_counted(&CountedView::new(place.color, nodes, self.places.len()))
    }
}
