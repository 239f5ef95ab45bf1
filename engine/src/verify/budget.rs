//! The limits of a search.

use std::ops::{Add, Sub};
use std::sync::LazyLock;

use super::{Strategy, Undecided};
use crate::progress::Progress;
use crate::rules::{Algorithm, Lints};
use web_time::Instant;

/// How far a search may go.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Budget {
    /// The most states of one strategy. There is no limit by default.
    pub max_states: usize,
    /// The most bytes that all strategies together allocate: 2 GiB by default.
    pub max_bytes: usize,
    /// When to give up. There is no limit by default.
    pub deadline: Option<Instant>,
    /// The one strategy that [`verify`](super::verify) may use. By default it uses all in turn. Where this one
    /// cannot tell, the answer is [`Undecided::Inconclusive`].
    pub only_strategy: Option<Strategy>,
    /// Keeps a search to the thread that calls it. No answer depends on this. It is off by default.
    pub single_threaded: bool,
    /// Counts the states, and cancels.
    pub progress: Progress,
}

/// What a search, or a part of one, holds of a [`Budget`].
#[derive(Debug, Default, Clone, Copy)]
pub(crate) struct Usage {
    pub states: usize,
    pub bytes: usize,
}

impl Add for Usage {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { states: self.states + other.states, bytes: self.bytes + other.bytes }
    }
}

impl Sub for Usage {
    type Output = Self;

    fn sub(self, part: Self) -> Self {
        Self { states: self.states - part.states, bytes: self.bytes - part.bytes }
    }
}

impl Default for Budget {
    fn default() -> Self {
        Self {
            max_states: usize::MAX,
            max_bytes: 2 << 30,
            deadline: None,
            only_strategy: None,
            single_threaded: false,
            progress: Progress::default(),
        }
    }
}

impl Budget {
    /// [`Lints::of`], unless the deadline or cancelling comes first.
    pub fn lints<'a>(&self, algorithm: &'a Algorithm) -> Result<&'a Lints, Undecided> {
        algorithm.lints(&|| self.check_time())
    }

    /// The rules that may decide for a robot that sees others on both sides. Without time to tell, that is all.
    pub(crate) fn inner_rules(&self, algorithm: &Algorithm) -> Vec<usize> {
        match self.lints(algorithm) {
            Ok(lints) => lints.inner_rules.clone(),
            Err(_) => (0..algorithm.rules().list().len()).collect(),
        }
    }

    pub(crate) fn capped(&self, max_states: usize) -> Self {
        Self { max_states: self.max_states.min(max_states), ..self.clone() }
    }

    /// False also where the system has one processor, or no threads at all.
    pub(crate) fn may_use_threads(&self) -> bool {
        static HAS_SEVERAL: LazyLock<bool> =
            LazyLock::new(|| std::thread::available_parallelism().is_ok_and(|threads| threads.get() > 1));
        !self.single_threaded && *HAS_SEVERAL
    }

    /// What is left while `bytes` are in other use.
    pub(crate) fn without(&self, bytes: usize) -> Self {
        Self { max_bytes: self.max_bytes.saturating_sub(bytes), ..self.clone() }
    }

    /// What is left for one part of a search, beside what its `other_parts` hold.
    pub(crate) fn beside(&self, other_parts: Usage) -> Self {
        self.without(other_parts.bytes).capped(self.max_states.saturating_sub(other_parts.states))
    }

    /// What is left after searches that have met `states`, and have freed their memory since.
    pub(crate) fn after(&self, states: usize) -> Self {
        self.beside(Usage { states, bytes: 0 })
    }

    /// Whether work may go on at all.
    pub(crate) fn check_time(&self) -> Result<(), Undecided> {
        if self.progress.is_cancelled() {
            Err(Undecided::Cancelled)
        } else if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            Err(Undecided::TimeLimit)
        } else {
            Ok(())
        }
    }

    pub(crate) fn check_memory(&self, bytes: usize) -> Result<(), Undecided> {
        if bytes > self.max_bytes { Err(Undecided::MemoryLimit) } else { Ok(()) }
    }

    /// Whether work that holds `bytes` may go on.
    pub(crate) fn check(&self, bytes: usize) -> Result<(), Undecided> {
        self.check_time().and(self.check_memory(bytes))
    }
}
