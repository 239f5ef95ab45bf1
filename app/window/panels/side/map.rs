//! Every small start of a class as a grid of M against O, and the proof for all the others.

use egui::{Grid, ProgressBar, RichText, Role, ScrollArea, Sense, StrokeKind, Ui, vec2};
use engine::classes::{Class, Heights};
use engine::model::Timing;
use engine::verify::Answer;

use super::verify;
use crate::figures::drawing::Drawing;
use crate::figures::map::{self, standing};
use crate::sweeps::{Cell, Map, Row, RowAnswer};
use crate::window::look::widgets::{self, hint, number_field, pick, section};
use crate::window::look::{GAP, paint};
use crate::window::panels::Scene;
use crate::window::state::searches::has_any_towers;
use crate::window::state::{FileCommand, Purpose};
use crate::window::state::{FoundRun, Middle, SearchKind, SearchSettings, Searching, Show, SideTab};
use crate::wording;
use crate::wording::{count, results, sentence};

const LARGEST_SPAN: usize = 24;
const TALLEST_TOWER: usize = 8;

#[derive(Default)]
pub struct MapPanel {
    /// M and O of the cell whose starts are listed.
    open_cell: Option<(usize, usize)>,
    last_seen: Seen,
}

/// What decides where the results of proofs stand in the panel.
#[derive(Clone, Copy, Default, PartialEq)]
struct Seen {
    proofs: usize,
    has_map: bool,
}

/// The map, which is begun as soon as a panel wants it.
pub fn current<'a>(scene: &mut Scene<'a>) -> Option<&'a Map> {
    let map = scene.state.searches.map.as_ref();
    scene.offer((map.is_none() && scene.permits(Searching::WantMap.needs())).then_some(Searching::WantMap));
    map?.latest()
}

pub fn open(start: &Row, timing: Timing) -> FoundRun {
    match &start.example {
        Some(example) => FoundRun::of(example, timing),
        None => FoundRun::start(start.ring.clone(), timing),
    }
}

pub fn class_picker(ui: &mut Ui, scene: &mut Scene) {
    let settings = scene.state.searches.settings;
    let class = pick(ui, "Class of starts", &settings.class, 130.0);
    scene.offer(class.map(|class| Searching::Configure(SearchSettings { class, ..settings })));
}

pub fn show(ui: &mut Ui, scene: &mut Scene, panel: &mut MapPanel) {
    let MapPanel { open_cell, last_seen } = panel;
    let cell_before = *open_cell;
    if scene.state.playback.session.rule_error.is_some() {
        widgets::problem(ui, "The rules have an error. Mend it under Edit rules first.");
        return;
    }
    hint(
        ui,
        "Verifies every connected start with two borders and all robots in the initial color, with this \
         range, algorithm and timing.",
    );
    Grid::new("sweep").num_columns(2).show(ui, |ui| controls(ui, scene));
    let map = current(scene);
    if let Some(map) = map {
        grid(ui, scene, map, open_cell);
        if !map.is_whole {
            let part =
                map.expected.map_or(0.0, |expected| map.totals.starts() as f32 / expected.max(1) as f32);
            ui.add(ProgressBar::new(part).desired_height(4.0).fill(scene.ink.accent))
                .accessible_name("Starts verified");
        }
        if map.is_whole || map.totals.starts() > 0 {
            ui.label(map.summary());
        }
        results::conflicts(&map.totals)
            .iter()
            .for_each(|conflicts| drop(widgets::problem(ui, sentence(conflicts))));
        hint(ui, scene.state.class_scope().to_string());
    }
    if !scene.progress(ui, SearchKind::Map)
        && map.is_some_and(|map| !map.is_whole || map.totals.undecided > 0)
    {
        let again = scene.command_button(ui, "Sweep again, thoroughly", || Searching::Start(SearchKind::Map));
        again.on_hover_text(
            "The first sweep gives each start only a little time. This one goes up to the memory budget.",
        );
    }
    if let Some((&(m, o), cell)) = map.zip(*open_cell).and_then(|(map, key)| map.cells.get_key_value(&key)) {
        section(ui, &format!("Starts with M = {m} and O = {o}"));
        starts(ui, scene, cell);
        if cell_before != *open_cell {
            ui.scroll_to_cursor(None);
        }
    }
    ui.add_space(GAP);
    section(ui, "Proof for every ring");
    proof(ui, scene, last_seen);
}

fn controls(ui: &mut Ui, scene: &mut Scene) {
    let settings = scene.state.searches.settings;
    let mut map = settings;
    if !matches!(scene.state.view.middle, Middle::Editor | Middle::Discover) {
        ui.label("Class");
        class_picker(ui, scene);
        ui.end_row();
    }
    ui.label("Span M up to");
    map.max_span = number_field(ui, "Largest span", map.max_span, 2..=LARGEST_SPAN).unwrap_or(map.max_span);
    ui.end_row();
    ui.label("Towers up to");
    ui.horizontal(|ui| {
        if let Heights::UpTo(height) = map.heights {
            map.heights =
                Heights::UpTo(number_field(ui, "Tallest tower", height, 1..=TALLEST_TOWER).unwrap_or(height));
        }
        let mut any = map.heights == Heights::Any;
        if ui
            .add_enabled(
                any || has_any_towers(scene.state.playback.session.start.checks.model),
                egui::Checkbox::new(&mut any, "any height"),
            )
            .changed()
        {
            map.heights = if any { Heights::Any } else { Heights::UpTo(2) };
        }
    });
    ui.end_row();
    scene.offer((map != settings).then_some(Searching::Configure(map)));
}

fn promise(m: usize, o: usize) -> &'static str {
    match (Class::MOdd.contains(m, o), Class::OOdd.contains(m, o)) {
        (true, _) => "The paper: Algorithm 1 gathers these (Theorem 9).",
        (_, true) => "The paper: Algorithm 2 gathers these (Theorem 19).",
        _ => "The paper: no algorithm gathers every start with M and O even (Corollary 22).",
    }
}

fn grid(ui: &mut Ui, scene: &Scene, map: &Map, open_cell: &mut Option<(usize, usize)>) {
    let grid = map::Grid::new(map, ui.available_width(), 20.0);
    let is_the_papers = map.plan.is_in_the_papers_model;
    ScrollArea::horizontal().show(ui, |ui| {
        let corner = ui.allocate_exact_size(grid.size(), Sense::hover()).0.min;
        let mut drawing = Drawing::default();
        grid.draw(&mut drawing, scene.ink, corner);
        paint(ui.painter(), &drawing);
        for (&(m, o), cell) in map.cells.range(..(map::LARGEST_SPAN + 1, 0)) {
            let rect = grid.rect(m, o).translate(corner.to_vec2());
            let response = ui.interact(rect, ui.scope_id().with((m, o)), Sense::click());
            widgets::name(&response, Role::Button, || {
                format!("M = {m}, O = {o}: {}", standing(&cell.totals).2)
            });
            if *open_cell == Some((m, o)) || response.hovered() || response.has_focus() {
                ui.painter().rect_stroke(rect, 4, (1.5, scene.ink.text), StrokeKind::Inside);
            }
            let totals = results::totals(&cell.totals, map.plan.scenario.goal);
            let about =
                format!("M = {m}, O = {o}\n{totals}\n{}", if is_the_papers { promise(m, o) } else { "" });
            if response.on_hover_text(about.trim_end()).clicked() {
                *open_cell = Some((m, o)).filter(|key| Some(*key) != *open_cell);
            }
        }
    });
    let paper = if is_the_papers { format!("{}. ", map::PAPER_KEY) } else { String::new() };
    hint(ui, format!("{}\n{paper}Click a cell.", map::KEY));
}

fn starts(ui: &mut Ui, scene: &mut Scene, cell: &Cell) {
    ScrollArea::vertical().id_salt("starts").max_height(150.0).auto_shrink([false, true]).show(ui, |ui| {
        for start in &cell.starts {
            let tone = start.verdict.tone();
            let verdict = match (&start.reason, start.verdict) {
                (Some(reason), _) => reason,
                (None, RowAnswer::Gathers) => results::verdict(&Answer::Gathers, scene.state.scenario().goal),
                (None, _) => "",
            };
            let button = egui::Button::new((
                RichText::new(tone.mark()).color(scene.ink.tone(tone)),
                RichText::new(start.ring.to_string()).monospace(),
            ));
            let row = ui.add(
                button
                    .right_text(RichText::new(verdict).weak())
                    .truncate()
                    .frame_when_inactive(false)
                    .min_size(vec2(ui.available_width(), 0.0)),
            );
            if row.clicked() {
                scene.send(open(start, scene.state.scenario().timing));
                // The list stays, for going through its starts one by one.
                scene.send(Show::Side(SideTab::Map));
            }
        }
        if cell.totals.starts() > cell.starts.len() {
            hint(
                ui,
                format!(
                    "{}; `ringlight sweep --csv` lists all.",
                    count(cell.totals.starts() - cell.starts.len(), "more start")
                ),
            );
        }
    });
}

fn proof(ui: &mut Ui, scene: &mut Scene, last_seen: &mut Seen) {
    let searches = &scene.state.searches;
    hint(
        ui,
        "Decides gathering for every ring size, span and tower height at once, at this range and timing.",
    );
    if !scene.progress(ui, SearchKind::Proof)
        && searches.proof.latest().is_none_or(|report| matches!(report.answer, Answer::Undecided(_)))
    {
        scene.command_button(ui, "Prove", || Searching::Start(SearchKind::Proof));
    }
    if let Some(report) = searches.proof.latest() {
        let scope = scene.state.class_scope();
        widgets::card(ui, &results::proof(report, &scope), |ui| {
            hint(ui, scope.to_string());
            verify::counterexample_button(ui, scene, report, scope.model.timing)
        });
    }
    // The proof for every φ knows no crashes and no other goal.
    if scene.state.scenario().has_the_papers_model() {
        every_range(ui, scene);
    }
    // A new result is scrolled into view, and again if the map then appears above it.
    let seen = Seen {
        proofs: usize::from(searches.proof.latest().is_some())
            + usize::from(searches.every_range.latest().is_some()),
        has_map: searches.map.as_ref().is_some_and(|map| map.latest().is_some()),
    };
    if std::mem::replace(last_seen, seen) != seen && seen.proofs > 0 {
        ui.scroll_to_cursor(None);
    }
}

fn every_range(ui: &mut Ui, scene: &mut Scene) {
    let state = scene.state;
    let Some((claim, report)) = state.searches.every_range.latest() else {
        if !scene.progress(ui, SearchKind::EveryRange) {
            scene
                .command_button(ui, "Prove for every φ", || Searching::Start(SearchKind::EveryRange))
                .on_hover_text("Decide all ranges at once. It needs rules that look no further than the next node, and whether anybody is beyond it.");
        }
        return;
    };
    widgets::card(ui, &wording::every_range::proof(report, claim), |ui| {
        hint(ui, wording::every_range::scope(state.scenario(), claim.class));
        match (&report.answer, report.failing_phi) {
            (Answer::Gathers, _) if claim.timing != Timing::Async => {}
            (Answer::Gathers, _) if claim.needs_two_algorithms() => {
                hint(
                    ui,
                    "A proof for Lean speaks of one algorithm. To save one, pick an algorithm or a narrower class.",
                );
            }
            (Answer::Gathers, _) => {
                scene
                    .command_button(ui, "Save the proof for Lean…", || {
                        FileCommand::ChoosePath(Purpose::SaveLean)
                    })
                    .on_hover_text("One file that Lean 4 checks, with no trust in Ringlight");
            }
            (Answer::Fails(example), Some(phi)) => {
                let watch = ui.button(format!("Watch it at φ = {phi}"));
                if watch.clicked() {
                    scene.send(FoundRun { phi: Some(phi), ..FoundRun::of(example, claim.timing) });
                }
            }
            (Answer::Undecided(_), _) if report.obstacle.is_none() => {
                scene.command_button(ui, "Try again", || Searching::Start(SearchKind::EveryRange));
            }
            _ => {}
        }
    });
}
