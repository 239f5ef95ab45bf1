//! The one spelling of each choice, for files, options and menus.

use engine::classes::{Class, StartSet};
use engine::model::{Goal, Timing};
use engine::run::{Cost, Scheduler};

use engine::discover::{Actors, Eyesight, Moves};

pub trait Keyword: Clone + PartialEq + Send + Sync + 'static {
    /// Each value, its keyword and its label. The engine's types may grow, so a test checks that none is missing.
    const ALL: &[(Self, &str, &str)];

    fn keyword(&self) -> &'static str {
        self.words().0
    }

    fn label(&self) -> &'static str {
        self.words().1
    }

    /// The keyword and the label.
    fn words(&self) -> (&'static str, &'static str) {
        listed_words(self)
    }

    fn keywords() -> impl Iterator<Item = &'static str> {
        Self::ALL.iter().map(|entry| entry.1)
    }

    fn from_keyword(word: &str) -> Option<Self> {
        let letters = |word: &str| word.replace(['-', '_'], "").to_ascii_lowercase();
        Self::ALL.iter().find(|entry| letters(entry.1) == letters(word)).map(|entry| entry.0.clone())
    }
}

pub(super) fn listed_words<T: Keyword>(value: &T) -> (&'static str, &'static str) {
    let entry =
        T::ALL.iter().find(|entry| entry.0 == *value).expect("the tests find each value in its table");
    (entry.1, entry.2)
}

impl Keyword for Timing {
    const ALL: &[(Self, &str, &str)] = &[
        (Self::Fsync, "fsync", "FSYNC"),
        (Self::Ssync, "ssync", "SSYNC"),
        (Self::Async, "async", "ASYNC"),
        (Self::Sequential, "sequential", "Sequential"),
    ];
}

impl Keyword for Cost {
    const ALL: &[(Self, &str, &str)] = &[
        (Self::Rounds, "rounds", "Rounds"),
        (Self::Moves, "moves", "Moves"),
        (Self::Changes, "changes", "Changes"),
    ];
}

impl Keyword for Scheduler {
    const ALL: &[(Self, &str, &str)] = &[
        (Self::Random, "random", "Random"),
        (Self::RoundRobin, "round-robin", "Round robin"),
        (Self::Stale, "stale", "Outdated views"),
        (Self::Symmetric, "symmetric", "Keep symmetry"),
    ];
}

/// The class whose name stands for just this text.
pub fn named_class(starts: &StartSet) -> Option<Class> {
    starts.class().filter(|&class| StartSet::from(class) == *starts)
}

impl Keyword for Class {
    const ALL: &[(Self, &str, &str)] = &[
        (Self::MOdd, "m-odd", "M odd"),
        (Self::OOdd, "o-odd", "O odd"),
        (Self::MEvenOOdd, "m-even-o-odd", "M even, O odd"),
        (Self::EitherOdd, "either-odd", "M or O odd"),
        (Self::EvenEven, "even-even", "M and O even"),
        (Self::All, "all", "Any M and O"),
    ];
}

impl Keyword for Actors {
    const ALL: &[(Self, &str, &str)] =
        &[(Self::Borders, "borders", "Only borders"), (Self::Everyone, "everyone", "Everyone")];
}

impl Keyword for Moves {
    const ALL: &[(Self, &str, &str)] = &[(Self::Cautious, "cautious", "Cautious"), (Self::Any, "any", "Any")];
}

/// `None` tries near sight first, and then full sight.
impl Keyword for Option<Eyesight> {
    const ALL: &[(Self, &str, &str)] = &[
        (None, "auto", "Near, then full"),
        (Some(Eyesight::Near), "near", "Near"),
        (Some(Eyesight::Full), "full", "Full"),
    ];
}

impl Keyword for Goal {
    const ALL: &[(Self, &str, &str)] = &[
        (Self::Gather, "gather", "Gather"),
        (Self::Explore, "explore", "Explore"),
        (Self::Patrol, "patrol", "Patrol"),
    ];
}
