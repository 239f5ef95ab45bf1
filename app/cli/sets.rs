//! Turns options into a set of starts, its bounds, and the rules to try on it.

use engine::classes::{Class, Heights, Shape, StartSet};
use engine::limits;
use engine::rules::{Algorithm, Builtin};

use super::args::{Ranges, SetOptions, SizeOptions, Subject};
use super::inputs::{self, NamedInput};
use crate::fault::Fault;
use crate::files::Kind;
use crate::scenario::{AlgorithmChoice, Bounds, Scenario, Unfinished};
use crate::wording::starts;

impl SetOptions {
    /// The set that the options name, if they name one.
    pub fn named(&self) -> Result<Option<StartSet>, Fault> {
        let parse = |text: &str| text.parse().map_err(|error| Fault::in_text("--starts", text, error));
        Ok(self.starts.as_deref().map(parse).transpose()?.or(self.class.map(StartSet::from)))
    }

    /// That, or else the set that `algorithm` claims.
    pub fn or_claim_of(&self, algorithm: &AlgorithmChoice) -> Result<StartSet, Fault> {
        let missing = "these rules claim no starts; give --starts or --class, or add a line such as `starts: M odd` to them";
        self.named()?.or(algorithm.claim()).ok_or(Fault::new(missing))
    }

    /// The set to sweep. Scripts rely on the class `all` for rules that claim nothing, and for the algorithms that were
    /// built in before rules had claims.
    pub fn to_sweep(&self, algorithm: &AlgorithmChoice) -> Result<StartSet, Fault> {
        let claim = match algorithm {
            AlgorithmChoice::Auto
            | AlgorithmChoice::Builtin(Builtin::OddSpan | Builtin::OddOccupied | Builtin::ThreeColors) => {
                None
            }
            _ => algorithm.claim(),
        };
        Ok(self.named()?.or(claim).unwrap_or_else(|| Class::All.into()))
    }
}

/// `phi` is `None` for every range.
pub fn refuse_if_empty(set: &StartSet, phi: Option<usize>) -> Result<(), Fault> {
    if set.is_plainly_empty(phi) {
        let range = phi.map(|phi| format!(" at φ = {phi}")).unwrap_or_default();
        return Err(Fault::new(format!("“{}”: {}{range}", starts::label(set), starts::EMPTY)));
    }
    Ok(())
}

/// The option that bounds the size of the starts of `set`.
pub fn size_option(set: &StartSet) -> &'static str {
    if set.shape() == Shape::Span { "--max-span" } else { "--max-nodes" }
}

impl SizeOptions {
    pub fn are_given(&self) -> bool {
        self.max_span.or(self.max_nodes).or(self.max_tower).is_some()
    }

    /// What the options leave out is taken from `usual`, if there is that.
    pub fn bounds(&self, set: &StartSet, usual: Option<Bounds>) -> Result<Bounds, Fault> {
        let (size, other) = if set.shape() == Shape::Span {
            (self.max_span, self.max_nodes)
        } else {
            (self.max_nodes, self.max_span)
        };
        let fallback = usual.map(|usual| usual.max_size).or(set.largest_size()).filter(|_| other.is_none());
        let Some(max_size) = size.or(fallback) else {
            let what = if set.shape() == Shape::Span { "span" } else { "number of nodes" };
            return Err(Fault::new(format!(
                "the set “{}” needs a bound on its {what}; give {}",
                starts::label(set),
                size_option(set)
            )));
        };
        let heights = self
            .max_tower
            .map(Heights::UpTo)
            .or(usual.map(|usual| usual.heights))
            .unwrap_or(Heights::UpTo(1));
        Ok(Bounds { max_size, heights })
    }
}

impl Subject {
    /// A scenario without robots that has the rules, the range and the model. The rules fit that range or, for
    /// [`Ranges::All`], some range.
    pub fn load(&self, phi: Option<Ranges>) -> Result<Scenario, Fault> {
        let input =
            self.scenario.as_deref().map(|path| NamedInput::read(path, &[Kind::Scenario])).transpose()?;
        let source = input.as_ref().map(NamedInput::source);
        let saved = source.as_ref().map(inputs::read_scenario).transpose()?.unwrap_or_else(Scenario::blank);
        let algorithm = self.common.choice_among(&saved)?.unwrap_or(saved.algorithm.clone());
        let mut scenario = Scenario { algorithm, phi: saved.phi, bounds: saved.bounds, ..Scenario::blank() };
        scenario.set_model(self.model.over(saved.model()));
        scenario.timing = self.timing.unwrap_or(saved.timing);
        if let Some(Ranges::One(phi)) = phi {
            scenario.phi = inputs::checked_phi(phi)?;
        }
        let locate = |error| match (&self.common.algorithm, &source) {
            (None, Some(source)) => source.locate(&Unfinished::Rules(error)),
            (path, _) => inputs::locate(&scenario.algorithm, path.as_deref(), error),
        };
        if let Some(rules) = scenario.algorithm.rules().map_err(locate)? {
            let fits_some_range = || (1..=limits::PHI).any(|phi| Algorithm::new(rules.clone(), phi).is_ok());
            if !(matches!(phi, Some(Ranges::All)) && fits_some_range()) {
                Algorithm::new(rules, scenario.phi).map_err(locate)?;
            }
        }
        Ok(scenario)
    }
}
