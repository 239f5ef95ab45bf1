//! What this start costs under each algorithm.

use egui::{Button, Grid, Label, RichText, Sides, Ui};
use engine::run::Cost;

use super::cost_plot;
use crate::costs::{Case, CostRow, Extremes, Measured};
use crate::scenario::{AlgorithmChoice, Keyword};
use crate::window::look::widgets::{self, hint};
use crate::window::panels::Scene;
use crate::window::state::{FoundRun, Permission, Playing, SearchKind, Searching, Show, Switch};
use crate::wording::{abridged, costs, number, sentence};

pub fn show(ui: &mut Ui, scene: &mut Scene) {
    let is_of_a_set = scene.state.view.is_on(Switch::CostsOfAllStarts);
    ui.horizontal(|ui| {
        for (label, is_open) in [("For this start", !is_of_a_set), ("For all starts", is_of_a_set)] {
            let is_clicked = ui.add(Button::selectable(is_open, RichText::new(label).small())).clicked();
            scene.offer((is_clicked && !is_open).then_some(Show::Toggle(Switch::CostsOfAllStarts)));
        }
    });
    if scene.state.playback.session.rule_error.is_some() {
        hint(ui, "The costs follow once the rules have no error.");
    } else if is_of_a_set {
        cost_plot::show(ui, scene);
    } else if scene.state.playback.session.verifiable().is_none() {
        hint(ui, "There are no costs until the start has robots, and rules that fit it.");
    } else {
        table(ui, scene);
    }
}

fn table(ui: &mut Ui, scene: &mut Scene) {
    let state = scene.state;
    let job = state.searches.costs.as_ref();
    scene.offer(job.is_none().then_some(Searching::Want(SearchKind::Costs)));
    let rows = job.and_then(|job| job.latest()).map_or(&[][..], Vec::as_slice);
    let width = (ui.available_width() - 8.0) / Cost::ALL.len() as f32;
    let columns = |ui: &mut Ui, id: usize, cell: &mut dyn FnMut(&mut Ui, usize)| {
        Grid::new(("costs", id)).min_col_width(width).max_col_width(width).spacing([4.0, 0.0]).show(
            ui,
            |ui| {
                (0..Cost::ALL.len()).for_each(|column| cell(ui, column));
            },
        );
    };
    ui.spacing_mut().item_spacing.y = 2.0;
    columns(ui, 0, &mut |ui, column| {
        let label = Cost::ALL[column].label();
        widgets::with_terms(ui.label(RichText::new(label).small().weak()), label);
    });
    if let Some(analysis) = state.playback.session.analysis() {
        ui.separator();
        ui.label("The run on show");
        columns(ui, 1, &mut |ui, column| drop(ui.label(number(analysis.cost(Cost::ALL[column])))));
    }
    for (index, row) in rows.iter().enumerate() {
        ui.separator();
        heading(ui, scene, row, index == 0);
        match &row.measured {
            Some(Measured::Known { extremes, .. }) => columns(ui, index + 2, &mut |ui, column| {
                ui.horizontal_wrapped(|ui| {
                    range(ui, scene, &row.algorithm, Cost::ALL[column], extremes[column].as_ref())
                });
            }),
            Some(Measured::Fails) => drop(widgets::problem(ui, "Some run misses the goal.")),
            Some(Measured::CannotRun(problem)) => drop(hint(ui, sentence(problem))),
            None => drop(hint(ui, "Not measured yet.")),
        }
        if let (0, Some(Measured::Known { gathering_nodes, .. })) = (index, &row.measured) {
            costs::gathering_nodes(gathering_nodes).into_iter().for_each(|text| drop(hint(ui, text)));
        }
    }
    ui.separator();
    ui.spacing_mut().item_spacing.y = 6.0;
    hint(ui, "The fewest and the most, over all fair runs. Click a number to watch its run.");
    let is_inexact = rows.iter().any(|row| row.measured.as_ref().is_none_or(Measured::is_inexact));
    if !scene.progress(ui, SearchKind::Costs) && is_inexact {
        hint(
            ui,
            "Numbers with ≤ and ≥ are bounds from a few runs, because the search has reached its limit.",
        );
        scene.command_button(ui, "Search for exact costs", || Searching::Start(SearchKind::Costs));
    }
}

fn heading(ui: &mut Ui, scene: &mut Scene, row: &CostRow, is_running: bool) {
    let name = abridged(&row.algorithm.title(), 60).into_owned();
    let may_compare = !is_running && !matches!(row.measured, Some(Measured::CannotRun(_)));
    let text = if is_running { widgets::strong(&name) } else { RichText::new(&name) };
    let compare = |ui: &mut Ui| {
        may_compare
            && ui
                .add(Button::new("Compare").small())
                .accessible_name(format!("Compare with {name}"))
                .on_hover_text("Show its run beside the one on show")
                .clicked()
    };
    let (_, is_clicked) =
        Sides::new().shrink_left().truncate().show(ui, |ui| ui.add(Label::new(text).truncate()), compare);
    scene.offer(is_clicked.then(|| Playing::Compare(Some(row.algorithm.clone()))));
}

fn range(ui: &mut Ui, scene: &mut Scene, algorithm: &AlgorithmChoice, cost: Cost, known: Option<&Extremes>) {
    let Some(known) = known else { return drop(ui.weak("not known")) };
    ui.spacing_mut().item_spacing.x = 3.0;
    let [at_most, at_least] = if known.is_exact { ["", ""] } else { ["≤", "≥"] };
    watch(ui, scene, algorithm, &known.fewest, (costs::run_name(cost, "Fewest"), at_most));
    if known.is_exact && known.most.as_ref().is_some_and(|most| most.value == known.fewest.value) {
        return;
    }
    ui.weak("to");
    match &known.most {
        Some(most) => watch(ui, scene, algorithm, most, (costs::run_name(cost, "Most"), at_least)),
        None => drop(ui.label("∞").on_hover_text("There is no bound.")),
    }
}

/// A number that plays its run.
fn watch(
    ui: &mut Ui,
    scene: &mut Scene,
    algorithm: &AlgorithmChoice,
    case: &Case,
    (name, sign): (String, &str),
) {
    let scenario = scene.state.scenario();
    let value = format!("{sign}{}", number(case.value));
    let link = ui
        .add_enabled(scene.state.may(Permission::SeeSolution), egui::Link::new(&value))
        .accessible_name(format!("{name} of {}: {value}", algorithm.title()));
    if link.on_hover_text("Watch this run").clicked() {
        scene.send(FoundRun {
            name: name.into(),
            algorithm: Some(algorithm.clone()),
            schedule: Some((*case.schedule).clone()),
            ..FoundRun::start((*scenario.ring).clone(), scenario.timing)
        });
    }
}
