//! Turns the files and options of `discover` into a question.

use engine::classes::{Class, StartSet};
use engine::discover::{Actors, Moves, Question, QuestionError, Scope};
use engine::model::{Model, Ring};
use engine::rules::{Algorithm, Builtin, Rules};

use crate::cli::inputs::{self, NamedInput};
use crate::cli::{args, sets};
use crate::fault::Fault;
use crate::files::Kind;
use crate::scenario::{AlgorithmChoice, Keyword, Scenario};
use crate::wording::scope;

/// A given start, or with no ring the class, and what it is asked under.
struct Subject {
    /// The file or the option that gave it.
    origin: String,
    ring: Option<Ring>,
    phi: usize,
    model: Model,
}

impl Subject {
    fn describe(&self) -> String {
        let model = scope::model(self.model);
        format!(
            "{} has φ = {} under {model}, and the goal {}",
            self.origin,
            self.phi,
            self.model.goal.keyword()
        )
    }
}

pub fn of(args: &args::Discover) -> Result<Question, Fault> {
    let from = args.from.as_deref().map(inputs::algorithm_named).transpose()?;
    let (subjects, set) = subjects(args, from.as_ref())?;
    // A class needs no bounds, because what is found for it is proved.
    let class = set.as_ref().and_then(StartSet::class).filter(|_| !args.sizes.are_given());
    let (Some(first), Some(colors)) = (subjects.first(), args.colors) else {
        return Err(Fault::new("give --colors, and scenario files or --phi"));
    };
    if let Some(other) = subjects.iter().find(|other| (other.phi, other.model) != (first.phi, first.model)) {
        return Err(Fault::new(format!(
            "{}, but {}; choose with --phi, --timing, --crashes or --goal",
            first.describe(),
            other.describe()
        )));
    }
    let mut scope = Scope::new(first.phi, colors, class.unwrap_or(Class::All))?;
    scope.model = first.model;
    scope.moves = args.moves;
    scope.actors =
        args.actors.unwrap_or(if args.moves == Moves::Any { Actors::Everyone } else { Actors::Borders });
    scope.sight = args.sight.unwrap_or(scope.sight);
    let mut question = Question::new(scope);
    question.starts = subjects.iter().filter_map(|subject| subject.ring.clone()).collect();
    question.from = from.map(|from| rules_to_stay_close_to(args, &from, &question)).transpose()?;
    question.seed = args.seed;
    question.begins_simple = args.sight.is_none();
    if let Some(set) = set.filter(|_| class.is_none()) {
        sets::refuse_if_empty(&set, Some(scope.phi))?;
        let bounds = args.sizes.bounds(&set, None)?;
        return question.within(set, bounds.max_size, bounds.max_tower().unwrap_or(1)).map_err(Fault::new);
    }

    // Each start is checked alone first, so that an error can say where it came from.
    for subject in &subjects {
        let Some(ring) = &subject.ring else { continue };
        let mut alone = question.clone();
        alone.starts = vec![ring.clone()];
        alone.check().map_err(|error| Fault::new(format!("{}: {error}", subject.origin)))?;
    }
    match question.check() {
        Ok(()) => Ok(question),
        Err(error @ QuestionError::ClassNeedsCaution) => Err(Fault::new(format!(
            "--moves any: {error}; give scenario files or --ring in place of --class, or bound it with --max-span"
        ))),
        Err(error) => Err(Fault::new(error)),
    }
}

/// With a set, there is one subject, and it has no ring.
fn subjects(
    args: &args::Discover,
    from: Option<&AlgorithmChoice>,
) -> Result<(Vec<Subject>, Option<StartSet>), Fault> {
    let subject = |origin: String, ring: Option<Ring>, saved: &Scenario| {
        let mut model = args.model.over(saved.model());
        model.timing = args.timing.unwrap_or(model.timing);
        Subject { origin, ring, phi: args.phi.unwrap_or(saved.phi), model }
    };
    let mut scenarios = Vec::new();
    for path in &args.scenarios {
        let input = NamedInput::read(path, &[Kind::Scenario])?;
        scenarios.push((input.source().name.to_owned(), inputs::read_scenario(&input.source())?));
    }
    let named = args.set.named()?;
    if named.is_some() || args.sizes.are_given() || (scenarios.is_empty() && args.ring.is_empty()) {
        if scenarios.len() > 1 {
            return Err(Fault::new("with a set or with bounds, give one scenario at most"));
        }
        let saved = scenarios.pop().map(|(_, scenario)| scenario);
        let claim = from
            .and_then(AlgorithmChoice::claim)
            .or(saved.as_ref().and_then(|saved| saved.algorithm.claim()));
        let set = named.or(claim).ok_or(Fault::new(
            "give the starts: --class, --starts, --ring, scenario files, or --from with rules that have a line `starts:`",
        ))?;
        return Ok((
            vec![subject("the set".into(), None, &saved.unwrap_or_else(Scenario::blank))],
            Some(set),
        ));
    }
    let mut subjects = Vec::new();
    for (name, scenario) in scenarios {
        subjects.push(subject(name, Some(Ring::clone(&scenario.ring)), &scenario));
    }
    for text in &args.ring {
        let ring = text.parse().map_err(|error| Fault::in_text("--ring", text, error))?;
        subjects.push(subject(format!("--ring {text}"), Some(ring), &Scenario::blank()));
    }
    Ok((subjects, None))
}

fn rules_to_stay_close_to(
    args: &args::Discover,
    choice: &AlgorithmChoice,
    question: &Question,
) -> Result<Rules, Fault> {
    let scope = question.scope;
    let locate = |error| inputs::locate(choice, args.from.as_deref(), error);
    let span = match question.starts.first() {
        Some(ring) => Scenario::new(ring.clone(), scope.phi).checks().m(),
        None if scope.class.contains(3, 2) => Some(3),
        None => Some(2),
    };
    let rules = choice.rules().map_err(locate)?.unwrap_or_else(|| Builtin::for_span(span).rules());
    Algorithm::new(rules.clone(), scope.phi).map_err(locate)?;
    Ok(rules)
}
