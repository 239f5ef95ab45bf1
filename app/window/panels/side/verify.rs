//! Whether this start gathers under every schedule.

use egui::{Checkbox, Ui};
use engine::model::Timing;
use engine::verify::{Answer, Counterexample, Report, Undecided};

use crate::window::look::widgets::{self, hint, section};
use crate::window::panels::Scene;
use crate::window::state::{Action, Command, Search, SearchSettings, SideTab};
use crate::wording::checks::algorithm_name;
use crate::wording::{Statement, Tone, results};

pub fn show_counterexample(example: &Counterexample, timing: Timing) -> Command {
    Command::ShowRun {
        name: "Counterexample",
        ring: example.ring.clone(),
        timing,
        schedule: Some(example.schedule.clone()),
    }
}

pub fn counterexample_button(ui: &mut Ui, scene: &mut Scene, report: &Report, timing: Timing) {
    if let Answer::Fails(example) = &report.answer {
        scene.command_button(ui, "Watch the counterexample", || show_counterexample(example, timing));
    }
}

/// Whether the answer is still to be had from a search without the small limits.
fn needs_asking(scene: &Scene) -> bool {
    let searches = &scene.state.searches;
    searches
        .verification
        .latest()
        .is_none_or(|report| matches!(report.answer, Answer::Undecided(why) if why != Undecided::Unconfirmed))
}

/// The result in brief, to stand beside the paper's verdict.
pub fn summary(ui: &mut Ui, scene: &mut Scene) {
    let state = scene.state;
    if state.verifiable().is_none() {
        return;
    }
    let report = state.searches.verification.latest().filter(|_| state.preview.is_none());
    let subject = format!(
        "{}, {}",
        algorithm_name(state.session.builtin),
        crate::scenario::Keyword::label(&state.scenario.timing)
    );
    let statement = match report.map(|report| &report.answer) {
        _ if state.preview.is_some() => Statement::new(Tone::Neutral, "Drop the robot to verify", subject),
        Some(Answer::Gathers) => Statement::new(Tone::Good, "Verified over every schedule", subject),
        Some(Answer::Fails(_)) => Statement::new(Tone::Bad, "Some schedule fails", subject),
        Some(Answer::Undecided(_)) => Statement::new(Tone::Doubtful, "Verification is undecided", subject),
        None if state.searches.verification.is_running() => {
            Statement::new(Tone::Neutral, "Verifying…", subject)
        }
        None => Statement::new(Tone::Neutral, "Not verified yet", subject),
    };
    ui.add_space(2.0);
    egui::Sides::new().shrink_left().show(
        ui,
        |ui| drop(widgets::row(ui, &statement)),
        |ui| match report.map(|report| &report.answer) {
            Some(Answer::Fails(example)) => drop(
                scene.command_button(ui, "Watch it", || show_counterexample(example, state.scenario.timing)),
            ),
            _ if needs_asking(scene) && !state.searches.verification.is_running() => {
                drop(scene.trigger(ui, Action::Verify, egui::Button::new("Verify now")))
            }
            _ => drop(scene.command_button(ui, "Details", || Command::ShowSide(SideTab::Verify))),
        },
    );
}

pub fn show(ui: &mut Ui, scene: &mut Scene) {
    let (state, settings, timing) = (scene.state, scene.state.searches.settings, scene.state.scenario.timing);
    hint(
        ui,
        "One run shows little. This searches every fair schedule of the start for an end that is stuck, \
         or a loop that never gathers.",
    );
    let mut any_towers = settings.any_towers && timing == Timing::Async;
    let choice = ui.add_enabled(timing == Timing::Async, Checkbox::new(&mut any_towers, "Any tower height"));
    if choice
        .on_hover_text("Cover every number of robots, one or more, in each group of the start.")
        .on_disabled_hover_text("Under ASYNC only.")
        .changed()
    {
        scene.send(Command::Configure(SearchSettings { any_towers, ..settings }));
    }
    if state.verifiable().is_none() {
        hint(ui, "There is nothing to verify until the start has robots, and rules that fit it.");
        return;
    }
    let report = state.searches.verification.latest();
    if let Some(report) = report {
        widgets::card(ui, &results::verification(report, timing), |ui| {
            counterexample_button(ui, scene, report, timing);
            if needs_asking(scene) && !state.searches.was_asked {
                hint(ui, "That was the quick search, which runs as you edit.");
            }
        });
    }
    if !scene.progress(ui, Search::Verification) && needs_asking(scene) {
        scene.button(ui, Action::Verify);
    }
    if report.is_some_and(|report| report.answer == Answer::Gathers) {
        section(ui, "Where, and in how many moves");
        costs(ui, scene);
    }
    section(ui, "Limit");
    ui.horizontal(|ui| {
        ui.label("Memory for a search, in MiB")
            .on_hover_text("Past this, the answer is “undecided”. It holds for the map and the proof too.");
        let budget = widgets::number_field(ui, "Memory for a search", settings.memory_mib, 1..=1 << 20);
        scene.offer(budget.map(|memory_mib| Command::Configure(SearchSettings { memory_mib, ..settings })));
    });
}

fn costs(ui: &mut Ui, scene: &mut Scene) {
    let (scenario, found) = (&scene.state.scenario, scene.state.searches.costs.latest());
    if let Some(Ok(Some(costs))) = found {
        ui.label(results::costs(costs));
        if let Some((_, schedule)) = &costs.most_moves {
            let command = || Command::ShowRun {
                name: "Worst run",
                ring: (*scenario.ring).clone(),
                timing: scenario.timing,
                schedule: Some(schedule.clone()),
            };
            scene.command_button(ui, "Watch the worst run", command);
        }
        return;
    }
    if let Some(Err(why)) = found {
        hint(ui, format!("They are not known, because {why}."));
    }
    if !scene.progress(ui, Search::Costs) {
        scene.command_button(ui, "Find the nodes and the moves", || Command::Start(Search::Costs));
    }
}
