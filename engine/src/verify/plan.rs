//! A portfolio of strategies. They take turns, each going twice as far as in its last turn, until one has the answer.

use super::attempts::{Attempt, Conclusion, Question};
use super::{Answer, Budget, Report, Strategy, Towers, Undecided};
use crate::model::Timing;

/// A strategy's place in the plan.
#[derive(Clone, Copy)]
struct Planned {
    strategy: Strategy,
    /// The height of the towers, for [`Strategy::LowTowers`].
    height: usize,
    /// The turn in which it begins.
    first_turn: u32,
    /// How many states it may search in turn 0, on a small start.
    pace: usize,
}

/// A strategy that can only find failures gives up after this many states.
const SIDE_SEARCH: usize = 500_000;

/// A strategy that is unlikely to answer first goes at this fraction of its pace, from the turn after these.
const UNLIKELY: usize = 32;
const QUICK_TURNS: u32 = 3;

fn plan(timing: Timing) -> [Planned; 9] {
    let planned = |strategy, height, first_turn, pace| Planned { strategy, height, first_turn, pace };
    // Rounds have few states, so there the given robots are worth a long try.
    let (given_pace, sets_turn) = if timing == Timing::Async { (256, 0) } else { (4096, 2) };
    [
        // Copycats of low towers make the shortest loops.
        planned(Strategy::LowTowers, 1, 0, 128),
        planned(Strategy::GivenRobots, 0, 0, given_pace),
        planned(Strategy::AnyHeight, 0, sets_turn, 1024),
        planned(Strategy::LowTowers, 2, 3, 64),
        planned(Strategy::TrialRuns, 0, 3, 256),
        planned(Strategy::TwoEnds, 0, 3, 2048),
        planned(Strategy::CountedEnds, 0, 3, 2048),
        planned(Strategy::LowTowers, 3, 6, 32),
        planned(Strategy::LowTowers, 4, 6, 32),
    ]
}

impl Planned {
    fn begin(self, question: Question<'_>) -> Option<Box<dyn Attempt + '_>> {
        match self.strategy {
            Strategy::GivenRobots => question.given_robots(),
            Strategy::AnyHeight => question.any_height(),
            Strategy::TwoEnds => question.two_ends(),
            Strategy::CountedEnds => question.counted_ends(),
            Strategy::LowTowers => question.low_towers(self.height),
            Strategy::TrialRuns => question.trial_runs(),
        }
    }

    fn can_prove(self) -> bool {
        !matches!(self.strategy, Strategy::LowTowers | Strategy::TrialRuns)
    }

    /// A state of the whole ring costs time for each of its `groups` of robots.
    fn allowance(self, turn: u32, groups: usize) -> usize {
        let is_whole_ring =
            !matches!(self.strategy, Strategy::TwoEnds | Strategy::CountedEnds | Strategy::TrialRuns);
        self.pace.saturating_mul(2usize.saturating_pow(turn))
            / if is_whole_ring { groups.div_ceil(12) } else { 1 }
    }
}

/// Follows the plan, or `only` the part of it that uses one strategy.
pub(super) fn run_strategies(question: Question, only: Option<Strategy>, budget: &Budget) -> Report {
    let chosen = plan(question.setup.timing())
        .into_iter()
        .filter(|planned| only.is_none_or(|only| planned.strategy == only));
    let report = Report::new(Answer::Undecided(Undecided::Inconclusive), 0, question.towers, None);
    let mut portfolio = Portfolio { question, budget, report, crowded_out: Vec::new() };
    if !portfolio.take_turns(chosen.collect()) {
        std::mem::take(&mut portfolio.crowded_out)
            .into_iter()
            .any(|planned| portfolio.take_turns(vec![planned]));
    }
    portfolio.report
}

struct Portfolio<'a> {
    question: Question<'a>,
    budget: &'a Budget,
    /// The answer, or the most telling reason so far for the lack of one.
    report: Report,
    /// Those that ran out of memory while others held much of it. They get another try, alone.
    crowded_out: Vec<Planned>,
}

impl Portfolio<'_> {
    /// Returns whether there is nothing more to try.
    fn take_turns(&mut self, mut waiting: Vec<Planned>) -> bool {
        let groups = self.question.setup.groups().count();
        let mut running = Vec::<(Planned, Box<dyn Attempt>)>::new();
        for turn in 0.. {
            let due = waiting.extract_if(.., |planned| planned.first_turn <= turn);
            running.extend(due.filter_map(|planned| Some((planned, planned.begin(self.question)?))));
            let mut index = 0;
            while let Some(&(planned, _)) = running.get(index) {
                let others =
                    running.iter().map(|other| other.1.memory()).sum::<usize>() - running[index].1.memory();
                let most =
                    self.budget.max_states.min(if planned.can_prove() { usize::MAX } else { SIDE_SEARCH });
                let slowing = if self.is_unlikely(planned, turn) { UNLIKELY } else { 1 };
                let allowance = (planned.allowance(turn, groups) / slowing).min(most);
                let result = running[index].1.resume(&self.budget.without(others).capped(allowance));
                if matches!(result, Err(Undecided::StateLimit)) && allowance < most {
                    index += 1;
                    continue;
                }
                if matches!(result, Err(Undecided::MemoryLimit))
                    && planned.can_prove()
                    && others > self.budget.max_bytes / 4
                {
                    self.crowded_out.push(planned);
                }
                if self.note(planned, running.remove(index).1.states(), result) {
                    return true;
                }
            }
            if running.is_empty() && waiting.is_empty() {
                break;
            }
        }
        false
    }

    /// Where inner robots act, a search for any height mixes colors on every node, and so has far more states than one of
    /// a start without towers.
    fn is_unlikely(&self, planned: Planned, turn: u32) -> bool {
        let Question { setup, towers, .. } = self.question;
        planned.strategy == Strategy::AnyHeight
            && turn >= QUICK_TURNS
            && towers == Towers::Given
            && setup.groups().all(|(_, _, robots)| robots == 1)
            && !self.budget.inner_rules(setup.algorithm()).is_empty()
    }

    /// Takes in how an attempt has ended, and returns whether that ends the whole search.
    fn note(&mut self, planned: Planned, states: usize, result: Result<Conclusion, Undecided>) -> bool {
        let report = &mut self.report;
        report.was_cramped |= matches!(result, Err(Undecided::MemoryLimit));
        let weight = |why: Undecided, can_prove: bool| match why {
            Undecided::Cancelled | Undecided::TimeLimit => 5,
            Undecided::EventLimit => 4,
            Undecided::MemoryLimit | Undecided::StateLimit if can_prove => 3,
            Undecided::Unconfirmed => 2,
            Undecided::MemoryLimit | Undecided::StateLimit => 1,
            _ => 0,
        };
        report.answer = match (result, &report.answer) {
            (Ok(Conclusion::Gathers(rules_used)), _) => {
                report.rules_used = rules_used;
                report.towers = if matches!(planned.strategy, Strategy::GivenRobots | Strategy::CountedEnds) {
                    Towers::Given
                } else {
                    Towers::Any
                };
                Answer::Gathers
            }
            (Ok(Conclusion::Fails(example)), _) => Answer::Fails(example),
            (Err(why), &Answer::Undecided(known)) => {
                let could_prove = !matches!(report.strategy, Some(Strategy::LowTowers | Strategy::TrialRuns));
                if weight(why, planned.can_prove()) < weight(known, could_prove) {
                    return false;
                }
                Answer::Undecided(why)
            }
            (Err(_), _) => return true,
        };
        report.states = states;
        report.strategy = Some(planned.strategy);
        !matches!(report.answer, Answer::Undecided(why) if !matches!(why, Undecided::Cancelled | Undecided::TimeLimit))
    }
}
