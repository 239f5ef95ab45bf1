//! What is asked of a search for algorithms.

use crate::classes::{Class, Members, StartSet};
use crate::limits::{self, LimitError};
use crate::model::{Color, Model, Ring};
use crate::rules::Rules;

/// Which robots may act.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Actors {
    /// Only a robot that sees somebody on exactly one side.
    #[default]
    Borders,
    /// Any robot. A cautious one that sees nobody may only change its color.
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

/// Where a robot may go.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Moves {
    /// Only toward a side on which it sees somebody.
    #[default]
    Cautious,
    /// Either way, even if it sees nobody. Where its view is symmetric, the adversary picks the way.
    Any,
}

/// A set of algorithms for robots that cannot count, and the starts that one of them would have to gather.
///
/// The starts are those of [`prove`](crate::classes::prove). Of [`Class::EvenEven`], those that are
/// their own mirror image are left out. [`Question::starts`] can take their place.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Scope {
    /// The visibility range.
    pub phi: usize,
    /// The most colors.
    pub colors: usize,
    /// The starts, unless some are given.
    pub class: Class,
    /// The model.
    pub model: Model,
    /// Which robots may act.
    pub actors: Actors,
    /// What a decision may depend on.
    pub sight: Eyesight,
    /// Where a robot may go. For a class it must be cautious.
    pub moves: Moves,
}

impl Scope {
    /// In the paper's model, where cautious borders act on their whole view.
    pub fn new(phi: usize, colors: usize, class: Class) -> Result<Self, LimitError> {
        let scope = Self {
            phi,
            colors,
            class,
            model: Model::default(),
            actors: Actors::Borders,
            sight: Eyesight::Full,
            moves: Moves::Cautious,
        };
        scope.check().map(|()| scope)
    }

    fn check(self) -> Result<(), LimitError> {
        limits::check_phi(self.phi)?;
        LimitError::check("colors", self.colors as u128, 1..=limits::COLORS)
    }

    /// At φ = 1, near sight is the whole view.
    pub(super) fn hides_part_of_the_view(self) -> bool {
        self.sight == Eyesight::Near && self.phi > 1
    }

    /// Whether `span`, a connected row of tower heights, is one of the starts.
    pub(super) fn has_start(self, span: &[usize]) -> bool {
        let occupied = || span.iter().map(|&height| height > 0);
        self.class.contains(span.len(), occupied().filter(|&is| is).count())
            && (self.class != Class::EvenEven || !occupied().eq(occupied().rev()))
    }
}

/// The most starts that a question takes from a set.
const MOST_STARTS_OF_A_SET: usize = 20_000;
/// Listing those takes fewer steps than this, unless they are rare.
const MOST_STEPS_IN_A_SET: usize = 5_000_000;

/// The part of a set of starts that a question is about.
#[derive(Debug, Clone, PartialEq, Eq)]
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct BoundedSet {
    /// The set.
    pub starts: StartSet,
    /// As for [`Members::new`].
    pub max_size: usize,
    /// The tallest tower.
    pub max_tower: usize,
}

/// Is there an algorithm in a scope?
#[derive(Debug, Clone)]
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Question {
    /// The algorithms and the starts.
    pub scope: Scope,
    /// If there are any, they take the place of the scope's class, and one algorithm must gather them all. Each
    /// is taken as it is, with its ring, its colors and its heights.
    pub starts: Vec<Ring>,
    /// Where those starts come from, if [`within`](Self::within) has listed them. "None" then holds for the whole set, and
    /// "found" only within the bounds.
    pub set: Option<BoundedSet>,
    /// Whether simpler algorithms are tried first: near sight before full, borders before everyone, and cautious
    /// robots before others.
    pub begins_simple: bool,
    /// Rules to stay close to. They are a preference, and never a restriction.
    pub from: Option<Rules>,
    /// The same seed gives the same answer.
    pub seed: u64,
}

/// Why a question cannot be asked.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum QuestionError {
    /// The scope or a start is outside the limits.
    #[error(transparent)]
    Limit(#[from] LimitError),
    /// Robots that are not cautious were asked for a class.
    #[error("robots that are not cautious need given starts, because the size of their ring matters")]
    ClassNeedsCaution,
    /// A given start is empty.
    #[error("a start has no robot")]
    NoRobots,
    /// The starts have more colors than the scope. This is one that does not fit.
    #[error("a start has the color {0}, which takes more colors than the search may use")]
    TooFewColors(Color),
    /// A set has no start within the bounds.
    #[error("the set has no start within these bounds")]
    NoStarts,
    /// A set has too many starts within the bounds, or they cannot be listed soon.
    #[error("within these bounds the set is too large: a search takes at most {MOST_STARTS_OF_A_SET} starts")]
    TooManyStarts,
}

impl Question {
    /// For the scope's class. It is from nothing, with seed 0, and simpler algorithms first.
    pub fn new(scope: Scope) -> Self {
        Self { scope, starts: Vec::new(), set: None, begins_simple: true, from: None, seed: 0 }
    }

    /// The same question about the starts of a set within bounds. Set the scope and [`from`](Self::from) first.
    pub fn within(
        mut self,
        starts: StartSet,
        max_size: usize,
        max_tower: usize,
    ) -> Result<Self, QuestionError> {
        self.scope.check()?;
        self.starts.clear();
        let members = Members::new(
            starts.clone(),
            self.scope.phi,
            &self.colors(),
            self.scope.model,
            max_size,
            max_tower,
        )?;
        for (steps, ring) in members.search().enumerate() {
            self.starts.extend(ring);
            if self.starts.len() > MOST_STARTS_OF_A_SET || steps > MOST_STEPS_IN_A_SET {
                return Err(QuestionError::TooManyStarts);
            }
        }
        if self.starts.is_empty() {
            return Err(QuestionError::NoStarts);
        }
        self.set = Some(BoundedSet { starts, max_size, max_tower });
        self.check().map(|()| self)
    }

    /// Whether [`discover`](super::discover) takes it.
    pub fn check(&self) -> Result<(), QuestionError> {
        self.scope.check()?;
        if self.starts.is_empty() && self.scope.moves != Moves::Cautious {
            return Err(QuestionError::ClassNeedsCaution);
        }
        let colors = self.colors();
        for start in &self.starts {
            // A certificate could not hold a larger one.
            LimitError::check("nodes of a given start", start.nodes() as u128, 0..=checker::LARGEST_CLAIM)?;
            LimitError::check("robots of a given start", start.robots() as u128, 0..=checker::LARGEST_CLAIM)?;
            if start.robots() == 0 {
                return Err(QuestionError::NoRobots);
            }
            if let Some(color) = start.colors().iter().find(|color| !colors.contains(color)) {
                return Err(QuestionError::TooFewColors(color));
            }
        }
        Ok(())
    }

    /// The rules to stay close to, unless their colors leave no room for those of the starts.
    pub(super) fn rules_to_follow(&self) -> Option<&Rules> {
        let rules = self.from.as_ref()?;
        let colors = self.colors_after(rules.colors());
        self.starts
            .iter()
            .all(|start| start.colors().iter().all(|color| colors.contains(&color)))
            .then_some(rules)
    }

    /// As many colors as the scope has: those of the rules to follow, those of the starts, and the usual ones.
    pub(super) fn colors(&self) -> Vec<Color> {
        self.colors_after(self.rules_to_follow().map_or(&[], Rules::colors))
    }

    fn colors_after(&self, first: &[Color]) -> Vec<Color> {
        let of_starts = self.starts.iter().flat_map(|start| start.colors().iter());
        let usual = checker::USUAL_LETTERS.into_iter().filter_map(Color::from_letter);
        let mut colors = Vec::new();
        for color in first.iter().copied().chain(of_starts).chain(usual) {
            if colors.len() < self.scope.colors && !colors.contains(&color) {
                colors.push(color);
            }
        }
        colors
    }
}
