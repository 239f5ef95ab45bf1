//! The adversary's choices.

use crate::model::Direction;

/// The adversary activates a robot.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
pub struct Choice {
    robot: u32,
    direction: Option<Direction>,
    crash: Option<Crash>,
    starts_step: bool,
}

/// When in a step a robot stops for good.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Crash {
    /// In place of its next phase. It need not be able to act.
    AtOnce,
    /// In a round: after its Compute, and in place of its Move.
    BeforeMove,
}

impl Choice {
    /// Activates `robot`. A direction is needed only at a Look whose rule leaves it to the adversary.
    pub fn new(robot: usize, direction: Option<Direction>) -> Self {
        Self { robot: robot.try_into().unwrap_or(u32::MAX), direction, crash: None, starts_step: false }
    }

    /// The same choice, with a crash or without.
    pub fn crashing(self, crash: Option<Crash>) -> Self {
        Self { crash, ..self }
    }

    /// How the robot crashes, if it does.
    pub fn crash(self) -> Option<Crash> {
        self.crash
    }

    /// The robot.
    pub fn robot(self) -> usize {
        self.robot as usize
    }

    /// The direction that the adversary picks.
    pub fn direction(self) -> Option<Direction> {
        self.direction
    }
}

/// All the choices of a run. It replays the same whatever becomes of the schedulers.
///
/// Under ASYNC a step is one choice, which runs that robot's next phase. Under the other timings a
/// step lists the robots of one round. Disabled robots are left out.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
pub struct Schedule {
    choices: Vec<Choice>,
    steps: usize,
    loop_start: Option<usize>,
}

impl Schedule {
    /// Appends a step, unless it is empty.
    pub fn push(&mut self, step: impl IntoIterator<Item = Choice>) {
        let before = self.choices.len();
        let marked = step.into_iter().enumerate().map(|(i, choice)| Choice { starts_step: i == 0, ..choice });
        self.choices.extend(marked);
        if self.choices.len() > before {
            self.steps += 1;
        }
    }

    /// Says that the steps appended from now on form a fair loop.
    pub fn start_loop(&mut self) {
        self.loop_start = Some(self.steps);
    }

    /// The index of the loop's first step.
    pub fn loop_start(&self) -> Option<usize> {
        self.loop_start
    }

    /// The same steps, open to more.
    pub fn without_loop(self) -> Self {
        Self { loop_start: None, ..self }
    }

    /// The number of choices in all steps.
    pub fn choices(&self) -> usize {
        self.choices.len()
    }

    /// The steps, in order.
    pub fn steps(&self) -> impl Iterator<Item = &[Choice]> {
        self.choices.chunk_by(|_, next| !next.starts_step)
    }
}

/// A schedule does not fit its start.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("step {} of the schedule does not fit: {reason}", step + 1)]
#[non_exhaustive]
pub struct ScheduleError {
    /// The index of the step.
    pub step: usize,
    /// What is wrong with it.
    pub reason: String,
}
