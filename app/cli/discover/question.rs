//! Turns the files and options of `discover` into a question.

use engine::classes::Class;
use engine::discover::{Actors, Moves, Question, QuestionError, Scope};
use engine::model::{Model, Ring};
use engine::rules::{Algorithm, Builtin, Rules};

use crate::cli::inputs::{self, NamedInput};
use crate::cli::{args, remark};
use crate::fault::Fault;
use crate::files::Kind;
use crate::scenario::{Keyword, Scenario};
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
    let subjects = subjects(args)?;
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
    let mut scope = Scope::new(first.phi, colors, args.class.unwrap_or(Class::All))?;
    scope.model = first.model;
    scope.moves = args.moves;
    scope.actors =
        args.actors.unwrap_or(if args.moves == Moves::Any { Actors::Everyone } else { Actors::Borders });
    scope.sight = args.sight.unwrap_or(scope.sight);
    let mut question = Question::new(scope);
    question.starts = subjects.iter().filter_map(|subject| subject.ring.clone()).collect();
    question.from = rules_to_stay_close_to(args, &question)?;
    question.seed = args.seed;
    question.begins_simple = args.sight.is_none();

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
            "--moves any: {error}; give scenario files or --ring in place of --class"
        ))),
        Err(error) => Err(Fault::new(error)),
    }
}

fn subjects(args: &args::Discover) -> Result<Vec<Subject>, Fault> {
    let subject = |origin: String, ring: Option<Ring>, saved: &Scenario| {
        let mut model = args.model.over(saved.model());
        model.timing = args.timing.unwrap_or(model.timing);
        Subject { origin, ring, phi: args.phi.unwrap_or(saved.phi), model }
    };
    let mut subjects = Vec::new();
    for path in &args.scenarios {
        let input = NamedInput::read(path, &[Kind::Scenario])?;
        let source = input.source();
        let scenario = source.read()?;
        if let Some(warning) = source.warning() {
            remark(&format!("warning: {warning}"));
        }
        subjects.push(subject(source.name.into(), Some(Ring::clone(&scenario.ring)), &scenario));
    }
    for text in &args.ring {
        let ring = text.parse().map_err(|error| Fault::in_text("--ring", text, error))?;
        subjects.push(subject(format!("--ring {text}"), Some(ring), &Scenario::blank()));
    }
    if args.class.is_some() {
        subjects.push(subject("--class".into(), None, &Scenario::blank()));
    }
    Ok(subjects)
}

fn rules_to_stay_close_to(args: &args::Discover, question: &Question) -> Result<Option<Rules>, Fault> {
    let Some(name) = args.from.as_deref() else { return Ok(None) };
    let scope = question.scope;
    let choice = inputs::algorithm_named(name)?;
    let locate = |error| inputs::locate(&choice, Some(name), error);
    let span = match question.starts.first() {
        Some(ring) => Scenario::new(ring.clone(), scope.phi).checks().m(),
        None if scope.class.contains(3, 2) => Some(3),
        None => Some(2),
    };
    let rules = choice.rules().map_err(locate)?.unwrap_or_else(|| Builtin::for_span(span).rules());
    Algorithm::new(rules.clone(), scope.phi).map_err(locate)?;
    Ok(Some(rules))
}
