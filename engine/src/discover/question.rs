//! What is asked of a search for algorithms.

use crate::classes::Class;
use crate::limits::{self, LimitError};
use crate::model::{Color, Model};
use crate::rules::Rules;

/// Which robots may act.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Actors {
    /// Only a robot that sees somebody on exactly one side.
    #[default]
    Borders,
    /// Any robot. One that sees nobody may only change its color.
    Everyone,
}

/// What a decision may depend on.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Eyesight {
    /// The own node and, on each side, the next node and whether anybody is beyond it.
    Near,
    /// The whole view.
    Full,
}

/// A set of cautious algorithms, and the starts that one of them would have to gather.
///
/// The starts are those of [`prove`](crate::classes::prove). Of [`Class::EvenEven`], those that are
/// their own mirror image are left out.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Scope {
    /// The visibility range.
    pub phi: usize,
    /// The most colors.
    pub colors: usize,
    /// The starts.
    pub class: Class,
    /// The model.
    pub model: Model,
    /// Which robots may act.
    pub actors: Actors,
    /// What a decision may depend on.
    pub sight: Eyesight,
}

impl Scope {
    /// In the paper's model, where borders act on their whole view.
    pub fn new(phi: usize, colors: usize, class: Class) -> Result<Self, LimitError> {
        let scope = Self {
            phi,
            colors,
            class,
            model: Model::default(),
            actors: Actors::Borders,
            sight: Eyesight::Full,
        };
        scope.check().map(|()| scope)
    }

    pub(super) fn check(self) -> Result<(), LimitError> {
        limits::check_phi(self.phi)?;
        LimitError::check("colors", self.colors as u128, 1..=limits::COLORS)
    }

    /// Whether `span`, a connected row of tower heights, is one of the starts.
    pub(super) fn has_start(self, span: &[usize]) -> bool {
        let occupied = || span.iter().map(|&height| height > 0);
        self.class.contains(span.len(), occupied().filter(|&is| is).count())
            && (self.class != Class::EvenEven || !occupied().eq(occupied().rev()))
    }
}

/// Is there an algorithm in a scope?
#[derive(Debug, Clone)]
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Question {
    /// The algorithms and the starts.
    pub scope: Scope,
    /// Whether simpler algorithms are tried first: near sight before full, borders before everyone.
    pub begins_simple: bool,
    /// Rules to stay close to. They are a preference, and never a restriction.
    pub from: Option<Rules>,
    /// The same seed gives the same answer.
    pub seed: u64,
}

impl Question {
    /// From nothing, with seed 0, and simpler algorithms first.
    pub fn new(scope: Scope) -> Self {
        Self { scope, begins_simple: true, from: None, seed: 0 }
    }
}

/// The first `count` colors: those that are `given`, and then the usual ones.
pub(super) fn palette(given: &[Color], count: usize) -> Vec<Color> {
    let usual = "WRBPGYOC".chars().filter_map(Color::from_letter).filter(|color| !given.contains(color));
    given.iter().copied().chain(usual).take(count).collect()
}
