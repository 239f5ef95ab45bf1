//! What a paper must cite for a result to be reproduced: the version, the rules, the model and the limits.

use engine::classes::{Shape, StartSet};

use engine::model::Model;
use engine::rules::Builtin;
use serde_json::{Value, json};

use super::args::Limits;
use crate::scenario::{AlgorithmChoice, Keyword, Scenario};
use crate::sweeps::Plan;

pub fn of_model(phi: usize, model: Model) -> Value {
    let mut origin = json!({
        "version": env!("CARGO_PKG_VERSION"),
        "phi": phi,
        "model": { "timing": model.timing.keyword(), "goal": model.goal.keyword(), "crashes": model.crashes },
    });
    if model.max_crashes > 0 {
        origin["model"]["max_crashes"] = json!(model.max_crashes);
    }
    origin
}

/// The name and the text of each algorithm.
pub fn rules(choices: impl IntoIterator<Item = AlgorithmChoice>) -> Value {
    let entry = |choice: AlgorithmChoice| {
        Some(
            json!({ "name": choice.keyword(), "title": choice.title(), "text": choice.rules().ok()??.text() }),
        )
    };
    choices.into_iter().filter_map(entry).collect()
}

pub fn of_start(scenario: &Scenario) -> Value {
    let mut origin = of_model(scenario.phi, scenario.model());
    origin["ring"] = json!(scenario.ring.to_string());
    origin["rules"] = rules([scenario.running_algorithm()]);
    origin
}

pub fn of_run(scenario: &Scenario) -> Value {
    let mut origin = of_start(scenario);
    (origin["scheduler"], origin["seed"]) = (json!(scenario.scheduler.keyword()), json!(scenario.seed));
    origin["saved_schedule"] = json!(scenario.branch().map(|branch| &branch.name));
    origin
}

pub fn of_set(scenario: &Scenario, set: &StartSet) -> Value {
    let mut origin = of_model(scenario.phi, scenario.model());
    let has_span = |&m: &usize| set.class().is_none_or(|class| class.contains(m, 2) || class.contains(m, 3));
    let spans = [3, 4].into_iter().filter(has_span);
    origin["class"] = json!(set.class().map(|class| class.keyword()));
    origin["set"] = json!(set.to_string());
    origin["rules"] = match &scenario.algorithm {
        AlgorithmChoice::Auto => rules(spans.map(|m| AlgorithmChoice::Builtin(Builtin::for_span(Some(m))))),
        chosen => rules([chosen.clone()]),
    };
    origin
}

pub fn of_plan(plan: &Plan) -> Value {
    let mut origin = of_set(&plan.scenario, &plan.starts);
    note_bounds(&mut origin, &plan.starts, plan.bounds.max_size, plan.bounds.max_tower());
    origin
}

pub fn note_bounds(origin: &mut Value, set: &StartSet, max_size: usize, max_tower: Option<usize>) {
    origin[if set.shape() == Shape::Span { "max_span" } else { "max_nodes" }] = json!(max_size);
    origin["max_tower"] = json!(max_tower);
}

impl Limits {
    /// `origin` with these limits. A null is no limit.
    pub fn noted_in(&self, mut origin: Value) -> Value {
        origin["limits"] = json!({
            "max_states": self.max_states,
            "max_memory_mib": self.max_memory.unwrap_or(engine::verify::Budget::default().max_bytes >> 20),
            "max_seconds": self.max_seconds.map(|time| time.as_secs_f64()),
        });
        origin
    }
}
