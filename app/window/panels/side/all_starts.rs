//! All starts that the rules claim: the claim, the strongest thing that is known of it, and the map.

use egui::Ui;
use engine::classes::{Shape, StartSet};
use engine::every_range::{self, Claim};
use engine::model::Timing;
use engine::rules::Property;
use engine::verify::{Answer, Report};

use super::claim::ClaimForm;
use super::map::{self, MapPanel};
use crate::sweeps::Map;
use crate::window::look::widgets::{self, hint};
use crate::window::panels::Scene;
use crate::window::state::searches::{Proof, has_any_towers};
use crate::window::state::{FileCommand, FoundRun, Purpose, SearchKind, Searching, State};
use crate::wording::scope::ResultScope;
use crate::wording::{self, Statement, Tone, count, quoted, results, sentence, starts};

#[derive(Default)]
pub struct AllStartsPanel {
    claim: ClaimForm,
    map: MapPanel,
}

impl AllStartsPanel {
    pub fn show(&mut self, ui: &mut Ui, scene: &mut Scene) {
        if scene.state.playback.session.rule_error.is_some() {
            widgets::problem(ui, "The rules have an error. Mend it under Edit rules first.");
            return;
        }
        self.claim.show(ui, scene);
        let Some(set) = scene.state.starts() else { return };
        if is_empty(ui, scene.state, &set) {
            return;
        }
        let map = map::current(scene);
        result(ui, scene, &set, map);
        self.map.show(ui, scene, &set, map);
    }
}

/// Says so if it is.
pub fn is_empty(ui: &mut Ui, state: &State, set: &StartSet) -> bool {
    let phi = state.scenario().phi;
    let is_empty = set.is_plainly_empty(Some(phi));
    if is_empty {
        widgets::problem(ui, sentence(&format!("{} at φ = {phi}", starts::EMPTY)));
    }
    is_empty
}

/// A proof, unless it is known that none can apply.
pub fn strongest_check(state: &State) -> SearchKind {
    let session = &state.playback.session;
    let inner_robots_act =
        session.lints.latest().is_some_and(|lints| lints.inner_robots_wait != Property::Holds);
    let is_of_spans = state.starts().is_some_and(|set| set.shape() == Shape::Span && !set.has_any_colors());
    let has_failed_to_apply =
        state.searches.proof.latest().and_then(Proof::doubt).is_some_and(results::is_beyond_proofs);
    if is_of_spans && has_any_towers(session.start.checks.model) && !inner_robots_act && !has_failed_to_apply
    {
        SearchKind::Proof
    } else {
        SearchKind::Map
    }
}

fn result(ui: &mut Ui, scene: &mut Scene, set: &StartSet, map: Option<&Map>) {
    let state = scene.state;
    let proof = state.searches.proof.latest();
    if let Some(start) = map.and_then(Map::smallest_failure) {
        let statement = Statement::new(
            Tone::Bad,
            format!("Fails on {}", quoted(&start.ring)),
            "The claim does not hold.",
        );
        return widgets::card(ui, &statement, |ui| {
            hint(ui, ResultScope::of_set(state.scenario(), set).to_string());
            scene
                .command_button(ui, "Watch the counterexample", || map::open(start, state.scenario().timing));
        });
    }
    match proof {
        Some(Proof { every_range: Some((claim, report)), every_ring: None }) => {
            return every_range(ui, scene, claim, report);
        }
        Some(proof @ Proof { every_ring: Some(report), .. }) if proof.doubt().is_none() => {
            return every_ring(ui, scene, set, report, proof);
        }
        _ => {}
    }
    let strongest = strongest_check(state);
    let checked = map.filter(|map| map.is_decided() && map.totals.starts() > 0);
    let mut next_step = |ui: &mut Ui| {
        if let Some(why) = proof.and_then(Proof::doubt) {
            hint(ui, format!("There is no proof, because {why}."));
        }
        let is_done = strongest == SearchKind::Map && map.is_some_and(Map::is_decided);
        if !scene.progress(ui, SearchKind::Proof) && !is_done {
            check_button(ui, scene, strongest);
        }
    };
    match checked {
        Some(map) => widgets::card(ui, &within_bounds(map), |ui| {
            hint(ui, map.plan.to_string());
            next_step(ui);
        }),
        None => next_step(ui),
    }
}

fn check_button(ui: &mut Ui, scene: &mut Scene, check: SearchKind) {
    let (label, tooltip) = match check {
        SearchKind::Proof => (
            "Prove it for all starts",
            "Tries a proof for every φ, and then one for every ring at this φ. If neither applies, it sweeps thoroughly.",
        ),
        _ if scene.state.searches.running(SearchKind::Map).is_some() => return,
        _ => (
            "Sweep thoroughly",
            "No proof applies here. The first sweep gives each start only a little time, and this one goes up to the memory limit.",
        ),
    };
    scene.command_button(ui, label, || Searching::Start(check)).on_hover_text(tooltip);
}

fn within_bounds(map: &Map) -> Statement {
    let plan = &map.plan;
    let all = count(map.totals.starts(), "start");
    if plan.starts.largest_size().is_some_and(|size| size <= plan.bounds.max_size) {
        return Statement::new(
            Tone::Good,
            "Verified on the whole list",
            format!("No schedule fails on its {all}."),
        );
    }
    let heading = format!("Checked up to {} = {}", starts::size_name(&plan.starts), plan.bounds.max_size);
    if let Some(warning) = plan.warning() {
        return Statement::new(
            Tone::Doubtful,
            heading,
            format!("No schedule fails on {all}, but {warning}."),
        );
    }
    Statement::new(
        Tone::Good,
        heading,
        format!("No schedule fails on {all}. This is a sweep, and proves nothing of larger ones."),
    )
}

fn every_range(ui: &mut Ui, scene: &mut Scene, claim: &Claim, report: &every_range::Report) {
    widgets::card(ui, &wording::every_range::proof(report, claim), |ui| {
        hint(ui, wording::every_range::scope(scene.state.scenario(), &claim.set()));
        if claim.timing != Timing::Async {
            return;
        }
        if claim.needs_two_algorithms() {
            hint(ui, "A proof for Lean speaks of one algorithm. To save one, pick an algorithm.");
            return;
        }
        scene
            .command_button(ui, "Save the proof for Lean…", || FileCommand::ChoosePath(Purpose::SaveLean))
            .on_hover_text("One file that Lean 4 checks, with no trust in Ringlight");
    });
}

fn every_ring(ui: &mut Ui, scene: &mut Scene, set: &StartSet, report: &Report, proof: &Proof) {
    let scope = ResultScope::of_set(scene.state.scenario(), set);
    let mut statement = results::proof(report, set, &scope);
    if report.answer == Answer::Gathers {
        statement.heading = format!("Proved for every ring at φ = {}", scope.phi);
    }
    widgets::card(ui, &statement, |ui| {
        hint(ui, scope.to_string());
        if let Answer::Fails(example) = &report.answer {
            scene
                .command_button(ui, "Watch the counterexample", || FoundRun::of(example, scope.model.timing));
        }
        let Some((claim, of_ranges)) =
            proof.every_range.as_ref().filter(|_| report.answer == Answer::Gathers)
        else {
            return;
        };
        if let (Answer::Fails(example), Some(phi)) = (&of_ranges.answer, of_ranges.failing_phi) {
            ui.label(format!("At φ = {phi} these rules fail, on {}.", quoted(&example.ring)));
            let run = || FoundRun { phi: Some(phi), ..FoundRun::of(example, claim.timing) };
            scene.command_button(ui, &format!("Watch it at φ = {phi}"), run);
        } else {
            hint(ui, wording::every_range::proof(of_ranges, claim).reason);
        }
    });
}
