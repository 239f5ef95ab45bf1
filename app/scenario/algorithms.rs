//! The algorithms of a scenario. One of them runs, and choosing another loses nothing.

use std::borrow::Cow;
use std::sync::LazyLock;

use engine::TextError;
use engine::classes::{Class, StartSet};
use engine::rules::{Builtin, Rules};
use serde::{Deserialize, Serialize};

use super::keyword::listed_words;
use super::rule_text::RuleText;
use super::{Branch, Keyword, Scenario};

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub enum AlgorithmChoice {
    Auto,
    Builtin(Builtin),
    Custom(RuleText),
}

/// An algorithm that does not run now. A built-in one is kept only for its runs.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct OtherAlgorithm {
    pub choice: AlgorithmChoice,
    pub branches: Vec<Branch>,
    /// The branch that was shown when it last ran.
    pub current: Option<usize>,
}

impl Keyword for AlgorithmChoice {
    const ALL: &[(Self, &str, &str)] = &[
        (Self::Auto, "auto", "Automatic"),
        (Self::Builtin(Builtin::OddSpan), "odd-span", "Algorithm 1"),
        (Self::Builtin(Builtin::OddOccupied), "odd-occupied", "Algorithm 2"),
        (Self::Builtin(Builtin::ThreeColors), "three-colors", "Three colors"),
        (Self::Builtin(Builtin::CompareHalves), "compare-halves", "Compare halves"),
    ];

    /// The user's rules are not in the table, because no word stands for them alone.
    fn words(&self) -> (&'static str, &'static str) {
        match self {
            Self::Custom(_) => ("custom", "Custom rules"),
            Self::Auto | Self::Builtin(_) => listed_words(self),
        }
    }
}

impl AlgorithmChoice {
    /// The rules, unless they depend on the start.
    pub fn rules(&self) -> Result<Option<Rules>, TextError> {
        match self {
            Self::Auto => Ok(None),
            Self::Builtin(builtin) => Ok(Some(builtin.rules())),
            Self::Custom(text) => text.parse().map(Some),
        }
    }

    /// The starts that it claims. Automatic has those of its two algorithms.
    pub fn claim(&self) -> Option<StartSet> {
        static OF_AUTOMATIC: LazyLock<StartSet> = LazyLock::new(|| Class::EitherOdd.into());
        match self {
            Self::Auto => Some(OF_AUTOMATIC.clone()),
            Self::Builtin(builtin) => builtin.rules().starts().cloned(),
            Self::Custom(text) => text.starts().cloned(),
        }
    }

    /// `None` if it is built in.
    pub fn text(&self) -> Option<&RuleText> {
        if let Self::Custom(text) = self { Some(text) } else { None }
    }

    pub fn name(&self) -> &str {
        self.text().and_then(RuleText::name).unwrap_or(self.label())
    }

    /// What results call it. Rules of the user's do not pass for a built-in algorithm by taking its name.
    pub fn title(&self) -> Cow<'_, str> {
        let namesake = Self::ALL.iter().find(|entry| entry.2 == self.name());
        match (self, namesake.map(|entry| &entry.0)) {
            (Self::Custom(text), Some(Self::Builtin(builtin))) if **text == *builtin.rules().text() => {
                self.name().into()
            }
            (Self::Custom(_), Some(_)) => format!("{} (edited)", self.name()).into(),
            _ => self.name().into(),
        }
    }

    /// Whether the two differ in nothing but their names and their claims.
    pub fn has_the_rules_of(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Custom(own), Self::Custom(other)) => own.has_the_rules_of(other),
            _ => self == other,
        }
    }
}

impl Scenario {
    /// The user's own algorithms, the one that runs among them, in the order of their names.
    pub fn own_algorithms(&self) -> Vec<&RuleText> {
        let others = self.other_algorithms.iter().map(|other| &other.choice);
        let mut choices: Vec<&AlgorithmChoice> = others.chain([&self.algorithm]).collect();
        choices.sort_by_cached_key(|choice| choice.name().to_lowercase());
        choices.into_iter().filter_map(AlgorithmChoice::text).collect()
    }

    /// The scenario with `choice` running, and with the runs that were recorded for it.
    pub fn with_algorithm(&self, choice: AlgorithmChoice) -> Self {
        let mut scenario = self.clone();
        if choice == self.algorithm {
            return scenario;
        }
        let chosen = match self.other_algorithms.iter().position(|other| other.choice == choice) {
            Some(index) => scenario.other_algorithms.remove(index),
            None => OtherAlgorithm { choice, branches: Vec::new(), current: None },
        };
        let before = OtherAlgorithm {
            choice: std::mem::replace(&mut scenario.algorithm, chosen.choice),
            branches: std::mem::replace(&mut scenario.branches, chosen.branches),
            current: std::mem::replace(&mut scenario.current, chosen.current),
        };
        scenario.other_algorithms.push(before);
        scenario.tidy_other_algorithms();
        scenario
    }

    /// The scenario with `text` running as one more of the user's algorithms, unless it has that already.
    pub fn with_new_algorithm(&self, text: RuleText) -> Self {
        let choice = AlgorithmChoice::Custom(text.clone());
        let is_the_same = |own: &&RuleText| {
            own.has_the_rules_of(&text)
                && own.starts() == text.starts()
                && own.name().unwrap_or(choice.label()).starts_with(choice.name())
        };
        let name = self.free_name(choice.name());
        self.with_algorithm(match self.own_algorithms().into_iter().find(is_the_same) {
            Some(own) => AlgorithmChoice::Custom(own.clone()),
            None if name == choice.name() => choice,
            None => AlgorithmChoice::Custom(text.with_name(&name)),
        })
    }

    /// The scenario with `text` in place of the rules that run. A built-in algorithm stays, and a copy is changed.
    pub fn with_rule_text(&self, text: RuleText) -> Self {
        let Some(builtin) = self.builtin(&self.checks()) else {
            return self.edited(|scenario| scenario.algorithm = AlgorithmChoice::Custom(text));
        };
        let original = RuleText::from(builtin.rules().text());
        let name = self.name_of_a_copy(AlgorithmChoice::Builtin(builtin).name());
        let copy = if text.name() == original.name() { text.with_name(&name) } else { text };
        if copy == original.with_name(&name) {
            return self.clone();
        }
        self.with_algorithm(AlgorithmChoice::Custom(copy))
    }

    /// The scenario in which the rules that run claim `starts`. Of a built-in algorithm, a copy does.
    pub fn with_claim(&self, starts: Option<&StartSet>) -> Self {
        if self.algorithm.claim().as_ref() == starts {
            return self.clone();
        }
        let original = if self.algorithm.text().is_some() { self } else { &self.with_duplicate() };
        original.edited(|scenario| {
            if let AlgorithmChoice::Custom(text) = &mut scenario.algorithm {
                *text = text.with_starts(starts);
            }
        })
    }

    /// The scenario with a copy running of the algorithm that ran, and of its runs.
    pub fn with_duplicate(&self) -> Self {
        let original = self.running_algorithm();
        let text = match &original {
            AlgorithmChoice::Builtin(builtin) => builtin.rules().text().into(),
            _ => original.text().cloned().unwrap_or("".into()),
        };
        let copy = AlgorithmChoice::Custom(text.with_name(&self.name_of_a_copy(original.name())));
        Self { branches: self.branches.clone(), current: self.current, ..self.with_algorithm(copy) }
    }

    /// The scenario without the user's algorithm that runs. Another of theirs then runs, or else Automatic.
    pub fn without_the_algorithm(&self) -> Self {
        let Some(deleted) = self.algorithm.text() else { return self.clone() };
        let next = self.own_algorithms().into_iter().find(|&own| own != deleted).cloned();
        let mut scenario = self.with_algorithm(next.map_or(AlgorithmChoice::Auto, AlgorithmChoice::Custom));
        scenario.other_algorithms.retain(|other| other.choice != self.algorithm);
        scenario
    }

    /// Whether the algorithm that runs is the one that ran `before`, perhaps edited, or a new copy of that.
    pub fn revises_the_algorithm_of(&self, before: &Self) -> bool {
        if self.algorithm.text().is_none() {
            return self.algorithm == before.algorithm;
        }
        let has_the_same_others = self.own_algorithms().len() == before.own_algorithms().len()
            && before.other_algorithms.iter().all(|other| other.choice != self.algorithm);
        match before.algorithm {
            AlgorithmChoice::Custom(_) => has_the_same_others,
            _ => self.algorithm.name() == before.name_of_a_copy(before.running_algorithm().name()),
        }
    }

    /// Whether the algorithm that runs shares its name with another.
    pub fn has_a_namesake(&self) -> bool {
        let others = self.other_algorithms.iter().map(|other| &other.choice);
        let mut others = others.chain(AlgorithmChoice::ALL.iter().map(|entry| &entry.0));
        self.algorithm.text().is_some() && others.any(|other| other.name() == self.algorithm.name())
    }

    /// What runs on this start. It is never Automatic.
    pub fn running_algorithm(&self) -> AlgorithmChoice {
        match self.algorithm {
            AlgorithmChoice::Auto => AlgorithmChoice::Builtin(Builtin::for_span(self.checks().m())),
            _ => self.algorithm.clone(),
        }
    }

    /// The recorded runs of all algorithms.
    pub fn all_branches(&self) -> impl Iterator<Item = &Branch> {
        self.branches.iter().chain(self.other_algorithms.iter().flat_map(|other| &other.branches))
    }

    pub fn has_algorithm_named(&self, name: &str) -> bool {
        let others = self.other_algorithms.iter().map(|other| &other.choice);
        let built_in = AlgorithmChoice::ALL.iter().map(|entry| &entry.0);
        others.chain([&self.algorithm]).chain(built_in).any(|choice| choice.name() == name)
    }

    fn name_of_a_copy(&self, name: &str) -> String {
        self.free_name(&format!("Copy of {name}"))
    }

    /// `wanted`, with a number after it if an algorithm has that name.
    fn free_name(&self, wanted: &str) -> String {
        let mut name = wanted.to_owned();
        let mut number = 1;
        while self.has_algorithm_named(&name) {
            number += 1;
            name = format!("{wanted} ({number})");
        }
        name
    }

    /// The order does not depend on what ran when, so choosing another algorithm and back changes nothing.
    pub(super) fn tidy_other_algorithms(&mut self) {
        self.other_algorithms.retain(|other| other.choice.text().is_some() || !other.branches.is_empty());
        self.other_algorithms.sort_by(|a, b| {
            let texts = [a, b].map(|other| other.choice.text().map(|text| &**text));
            a.choice.name().cmp(b.choice.name()).then(texts[0].cmp(&texts[1]))
        });
    }
}
