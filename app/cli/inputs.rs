//! Turns files and options into what the engine takes.

use std::path::Path;
use std::sync::Arc;

use engine::Setup;
use engine::TextError;
use engine::limits::{self, LimitError};
use engine::model::{Model, Ring};
use engine::verify::Budget;

use super::args::{Common, Limits, Start, WiderModel};
use super::{interrupt, remark};
use crate::fault::Fault;
use crate::files::link::Opening;
use crate::files::{self, Input, Kind};
use crate::scenario::{AlgorithmChoice, Keyword, Scenario, Source, Unfinished};
use std::time::Instant;

pub fn checked_phi(phi: usize) -> Result<usize, LimitError> {
    limits::check_phi(phi).map(|()| phi)
}

/// A built-in algorithm, or else a rule file.
pub fn algorithm_named(value: &Path) -> Result<AlgorithmChoice, Fault> {
    if let Some(named) = value.to_str().and_then(AlgorithmChoice::from_keyword) {
        return Ok(named);
    }
    if value.extension().is_none() && !value.exists() && !files::is_standard_stream(value) {
        let names = AlgorithmChoice::keywords().collect::<Vec<_>>().join(", ");
        return Err(Fault::new(format!(
            "unknown algorithm `{}`; give one of {names}, or a rule file",
            value.display()
        )));
    }
    Ok(AlgorithmChoice::Custom(files::read_as(value, &[Kind::Rules])?.into()))
}

/// Places an error in the rules of `choice`, which came from `path`.
pub fn locate(choice: &AlgorithmChoice, path: Option<&Path>, error: TextError) -> Fault {
    match (choice, path) {
        (AlgorithmChoice::Custom(text), Some(path)) => {
            Fault::in_text(&files::name_of_input(path), text, error)
        }
        _ => Fault::new(error),
    }
}

impl WiderModel {
    /// `model`, with what these options say.
    pub fn over(&self, model: impl Into<Model>) -> Model {
        let mut model = model.into();
        model.goal = self.goal.unwrap_or(model.goal);
        if self.crashes.is_some() || self.max_crashes.is_some() {
            model.crashes = self.crashes.unwrap_or(false);
            model.max_crashes = self.max_crashes.unwrap_or(0);
        }
        model
    }
}

impl Common {
    pub fn choice(&self) -> Result<Option<AlgorithmChoice>, Fault> {
        self.algorithm.as_deref().map(algorithm_named).transpose()
    }

    /// As [`choice`](Self::choice), but the name of one of the scenario's own algorithms will do too.
    pub fn choice_among(&self, scenario: &Scenario) -> Result<Option<AlgorithmChoice>, Fault> {
        let name = self.algorithm.as_deref().filter(|name| !name.exists()).and_then(Path::to_str);
        let name = name.filter(|name| AlgorithmChoice::from_keyword(name).is_none());
        match scenario.own_algorithms().into_iter().find(|own| name.is_some() && own.name() == name) {
            Some(own) => Ok(Some(AlgorithmChoice::Custom(own.clone()))),
            None => self.choice(),
        }
    }

    /// A scenario without robots that has these rules, which must fit `phi`.
    pub fn without_start(&self, phi: usize, model: Model) -> Result<Scenario, Fault> {
        let algorithm = self.choice()?.unwrap_or(AlgorithmChoice::Auto);
        let mut scenario = Scenario { algorithm, phi: checked_phi(phi)?, ..Scenario::blank() };
        scenario.set_model(model);
        scenario
            .bound_algorithm()
            .map_err(|error| locate(&scenario.algorithm, self.algorithm.as_deref(), error))?;
        Ok(scenario)
    }
}

pub struct NamedInput {
    name: String,
    text: String,
    pub opening: Opening,
}

impl NamedInput {
    pub fn read(path: &Path, kinds: &[Kind]) -> Result<Self, Fault> {
        let Input { text, opening } = Input::read(path, kinds, files::read_text)?;
        Ok(Self { name: files::name_of_input(path).into(), text, opening: opening.unwrap_or_default() })
    }

    pub fn source(&self) -> Source<'_> {
        Source { name: &self.name, text: &self.text }
    }
}

pub fn read_scenario(source: &Source) -> Result<Scenario, Fault> {
    let scenario = source.read()?;
    if let Some(warning) = source.warning() {
        remark(&format!("warning: {warning}"));
    }
    Ok(scenario)
}

impl Start {
    /// The scenario's file or link, if there is one.
    pub fn read(&self, kinds: &[Kind]) -> Result<Option<NamedInput>, Fault> {
        self.scenario.as_deref().map(|path| NamedInput::read(path, kinds)).transpose()
    }

    /// The scenario with the options applied. Unfinished work is refused.
    pub fn load(&self) -> Result<(Scenario, Setup), Fault> {
        self.load_from(self.read(&[Kind::Scenario])?.as_ref().map(NamedInput::source).as_ref())
    }

    pub fn load_from(&self, source: Option<&Source>) -> Result<(Scenario, Setup), Fault> {
        let parse = |text: &str| text.parse::<Ring>().map_err(|error| Fault::in_text("--ring", text, error));
        let ring = self.ring.as_deref().map(parse).transpose()?;
        let phi = self.phi.map(checked_phi).transpose()?;
        let saved = match (&source, &ring, phi) {
            (Some(source), ..) => read_scenario(source)?,
            (None, Some(ring), Some(phi)) => Scenario::new(ring.clone(), phi),
            _ => return Err(Fault::new("give a scenario file, or --ring and --phi")),
        };
        let saved = match self.common.choice_among(&saved)? {
            Some(choice) => saved.with_algorithm(choice),
            None => saved,
        };
        let scenario = saved.edited(|scenario| {
            scenario.ring = ring.map_or(saved.ring.clone(), Arc::new);
            scenario.phi = phi.unwrap_or(saved.phi);
            scenario.set_model(self.model.over(saved.model()));
            scenario.timing = self.timing.unwrap_or(saved.timing);
        });
        if scenario.all_branches().count() < saved.all_branches().count() {
            remark("note: the options change the scenario, so its saved schedules are left out");
        }
        let setup = scenario.setup().map_err(|problem| match (problem, &source) {
            (Unfinished::Rules(error), _) if self.common.algorithm.is_some() => {
                locate(&scenario.algorithm, self.common.algorithm.as_deref(), error)
            }
            (problem @ Unfinished::Start(_), _) if self.ring.is_some() => {
                Fault::new(format!("--ring: {problem}"))
            }
            (problem, Some(source)) => source.locate(&problem),
            (problem, None) => Fault::new(problem),
        })?;
        Ok((scenario, setup))
    }
}

impl Limits {
    pub fn budget(&self) -> Budget {
        let mut budget = Budget::default();
        budget.max_states = self.max_states.unwrap_or(budget.max_states);
        budget.max_bytes =
            self.max_memory.map_or(budget.max_bytes, |mebibytes| mebibytes.saturating_mul(1 << 20));
        budget.deadline = self.max_seconds.map(|time| Instant::now() + time);
        budget.progress = interrupt::progress();
        budget
    }
}
