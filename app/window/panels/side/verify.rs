//! What the headline leaves out of the search of this start: any tower height, the costs, and the limit.

use egui::Ui;
use engine::model::{Goal, Timing};
use engine::verify::{Answer, Report};

use crate::window::look::widgets::{self, hint, section};
use crate::window::panels::Scene;
use crate::window::state::{FoundRun, SearchKind, SearchSettings, Searching, searches};

use crate::window::platform;
use crate::wording::results;

pub fn counterexample_button(ui: &mut Ui, scene: &mut Scene, report: &Report, timing: Timing) {
    if let Answer::Fails(example) = &report.answer {
        scene.command_button(ui, "Watch the counterexample", || FoundRun::of(example, timing));
    }
}

pub fn show(ui: &mut Ui, scene: &mut Scene) {
    let state = scene.state;
    let settings = scene.state.searches.settings;
    let is_possible = searches::has_any_towers(state.playback.session.start.checks.model);
    let mut any_towers = settings.any_towers && is_possible;
    if is_possible
        && ui
            .checkbox(&mut any_towers, "Any tower height")
            .on_hover_text("Cover every number of robots, one or more, in each group of the start.")
            .changed()
    {
        scene.send(Searching::Configure(SearchSettings { any_towers, ..settings }));
    }
    if state.playback.session.verifiable().is_none() {
        hint(ui, "There is nothing to verify until the start has robots, and rules that fit it.");
        return;
    }
    let report = state.searches.verification.latest();
    if let Some(report) = report.filter(|_| any_towers) {
        widgets::prose(ui, &results::verification(report, &state.scope()).reason);
    }
    if report.is_some_and(|report| report.answer == Answer::Gathers) && state.scenario().goal == Goal::Gather
    {
        section(ui, "Where, and in how many moves");
        costs(ui, scene);
    }
    section(ui, "Limit");
    ui.horizontal(|ui| {
        ui.label("Memory for a search, in MiB")
            .on_hover_text("Past this, the answer is “undecided”. It holds for the map and the proof too.");
        let budget = widgets::number_field(
            ui,
            "Memory for a search",
            settings.memory_mib,
            1..=platform::MOST_MEMORY_MIB,
        );
        scene.offer(budget.map(|memory_mib| Searching::Configure(SearchSettings { memory_mib, ..settings })));
    });
}

fn costs(ui: &mut Ui, scene: &mut Scene) {
    let scenario = scene.state.scenario();
    let found = scene.state.searches.costs.latest();
    if let Some(Ok(Some(costs))) = found {
        ui.label(results::costs(costs));
        if let Some((_, schedule)) = &costs.most_moves {
            let command = || FoundRun {
                name: "Worst run",
                ring: (*scenario.ring).clone(),
                timing: scenario.timing,
                phi: None,
                schedule: Some(schedule.clone()),
            };
            scene.command_button(ui, "Watch the worst run", command);
        }
        return;
    }
    if let Some(Err(why)) = found {
        hint(ui, format!("They are not known, because {why}."));
    }
    if !scene.progress(ui, SearchKind::Costs) {
        scene.command_button(ui, "Find the nodes and the moves", || Searching::Start(SearchKind::Costs));
    }
}
