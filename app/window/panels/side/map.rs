//! Every small start of a class as a grid of M against O, and the proof for all the others.

use egui::{
    Align2, FontId, Grid, ProgressBar, Rect, RichText, Role, ScrollArea, Sense, StrokeKind, Ui, Vec2, vec2,
};
use engine::classes::{Class, Heights, SweptStart, Totals};
use engine::model::Timing;
use engine::verify::Answer;

use super::verify;
use crate::window::look::widgets::{self, hint, number_field, pick, section};
use crate::window::look::{GAP, strong_font};
use crate::window::panels::Scene;
use crate::window::state::searches::{Cell, Map, has_any_towers};
use crate::window::state::{FoundRun, Middle, Search, SearchSettings, Searching};
use crate::wording::{Tone, count, results, sentence};

const LARGEST_SPAN: usize = 24;
const TALLEST_TOWER: usize = 8;
const CELL: f32 = 30.0;

#[derive(Default)]
pub struct MapPanel {
    /// M and O of the cell whose starts are listed.
    open_cell: Option<(usize, usize)>,
    shows_proof: bool,
}

/// The map, which is begun as soon as a panel wants it.
pub fn current<'a>(scene: &mut Scene<'a>) -> Option<&'a Map> {
    let map = scene.state.searches.map.as_ref();
    scene.offer(map.is_none().then_some(Searching::WantMap));
    map?.latest()
}

pub fn open(start: &SweptStart, timing: Timing) -> FoundRun {
    match &start.answer {
        Answer::Fails(example) => FoundRun::of(example, timing),
        _ => FoundRun { name: "", ring: start.ring.clone(), timing, schedule: None },
    }
}

pub fn class_picker(ui: &mut Ui, scene: &mut Scene) {
    let settings = scene.state.searches.settings;
    let class = pick(ui, "Class of starts", &settings.class, 130.0);
    scene.offer(class.map(|class| Searching::Configure(SearchSettings { class, ..settings })));
}

pub fn show(ui: &mut Ui, scene: &mut Scene, panel: &mut MapPanel) {
    let MapPanel { open_cell, shows_proof } = panel;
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
            ui.label(results::totals(&map.totals, scene.state.scenario().goal));
        }
        results::conflicts(&map.totals)
            .iter()
            .for_each(|conflicts| drop(widgets::problem(ui, sentence(conflicts))));
        hint(ui, scene.state.class_scope().to_string());
    }
    if !scene.progress(ui, Search::Map) && map.is_some_and(|map| !map.is_whole || map.totals.undecided > 0) {
        let again = scene.command_button(ui, "Sweep again, thoroughly", || Searching::Start(Search::Map));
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
    proof(ui, scene, shows_proof);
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

fn standing(totals: &Totals) -> (Tone, &'static str, &'static str) {
    match (totals.gathers, totals.fails, totals.undecided) {
        (_, 0, 0) => (Tone::Good, "✓", "gathers"),
        (0, 1.., _) => (Tone::Bad, "✗", "fails"),
        (_, 0, _) => (Tone::Neutral, "?", "undecided"),
        _ => (Tone::Doubtful, "±", "mixed"),
    }
}

fn promise(m: usize, o: usize) -> Option<&'static str> {
    let promises = [
        (Class::MOdd, "The paper: Algorithm 1 gathers these (Theorem 9)."),
        (Class::OOdd, "The paper: Algorithm 2 gathers these (Theorem 19)."),
    ];
    promises.into_iter().find_map(|(class, promise)| class.contains(m, o).then_some(promise))
}

fn grid(ui: &mut Ui, scene: &Scene, map: &Map, open_cell: &mut Option<(usize, usize)>) {
    let (ink, largest) = (scene.ink, scene.state.searches.settings.max_span);
    let size = (ui.available_width() / (largest as f32 + 0.6)).clamp(20.0, CELL);
    ScrollArea::horizontal().show(ui, |ui| {
        let (area, _) = ui.allocate_exact_size(
            vec2(size * (largest as f32 + 0.6), size * (largest as f32 - 0.3)),
            Sense::hover(),
        );
        let center = |m: usize, o: usize| area.min + vec2(o as f32 + 0.1, m as f32 - 0.8) * size;
        for value in 2..=largest {
            for (at, name) in [
                (center(value, 1) - vec2(size * 0.3, 0.0), "M"),
                (center(1, value) + vec2(0.0, size * 0.15), "O"),
            ] {
                let label = if value == 2 { format!("{name}=2") } else { value.to_string() };
                ui.painter().text(at, Align2::CENTER_CENTER, label, FontId::proportional(11.0), ink.weak);
            }
        }
        let (class, phi) = (scene.state.searches.settings.class, scene.state.scenario().phi);
        for (m, o) in (2..=largest)
            .flat_map(|m| ((m - 1).div_ceil(phi) + 1..=m).map(move |o| (m, o)))
            .filter(|&(m, o)| class.contains(m, o))
        {
            ui.painter().rect_filled(
                Rect::from_center_size(center(m, o), Vec2::splat(size - 3.0)),
                4,
                ink.raised,
            );
        }
        for (&(m, o), cell) in &map.cells {
            let (rect, (tone, mark, word)) =
                (Rect::from_center_size(center(m, o), Vec2::splat(size - 3.0)), standing(&cell.totals));
            let response = ui.interact(rect, ui.scope_id().with((m, o)), Sense::click());
            widgets::name(&response, Role::Button, || format!("M = {m}, O = {o}: {word}"));
            let is_lit = *open_cell == Some((m, o)) || response.hovered() || response.has_focus();
            ui.painter().rect(
                rect,
                4,
                ink.panel.lerp_to_gamma(ink.tone(tone), 0.22),
                (if is_lit { 1.5 } else { 0.0 }, ink.text),
                StrokeKind::Inside,
            );
            ui.painter().text(rect.center(), Align2::CENTER_CENTER, mark, strong_font(13.0), ink.tone(tone));
            let is_the_papers = scene.state.scenario().model() == scene.state.scenario().timing.into();
            if promise(m, o).is_some() && is_the_papers {
                ui.painter().circle_filled(rect.right_top() + vec2(-4.5, 4.5), 2.0, ink.text);
            }
            let paper = promise(m, o)
                .unwrap_or("The paper: no algorithm gathers every start with M and O even (Corollary 22).");
            let paper = if is_the_papers && !scene.state.playback.session.start.checks.model.counts {
                paper
            } else {
                ""
            };
            if response
                .on_hover_text(format!(
                    "M = {m}, O = {o}\n{}\n{paper}",
                    results::totals(&cell.totals, scene.state.scenario().goal)
                ))
                .clicked()
            {
                *open_cell = Some((m, o)).filter(|key| Some(*key) != *open_cell);
            }
        }
    });
    hint(
        ui,
        "✓ gathers   ✗ fails   ± mixed   ? undecided\n• the paper has an algorithm for these. Click a cell.",
    );
}

fn starts(ui: &mut Ui, scene: &mut Scene, cell: &Cell) {
    ScrollArea::vertical().id_salt("starts").max_height(150.0).auto_shrink([false, true]).show(ui, |ui| {
        for start in &cell.starts {
            let (tone, verdict) = (
                results::tone(&start.answer),
                results::reason(&start.answer)
                    .unwrap_or(results::verdict(&start.answer, scene.state.scenario().goal).into()),
            );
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
            scene.offer(row.clicked().then(|| open(start, scene.state.scenario().timing)));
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

fn proof(ui: &mut Ui, scene: &mut Scene, was_shown: &mut bool) {
    let searches = &scene.state.searches;
    hint(
        ui,
        "Decides gathering for every ring size, span and tower height at once, at this range and timing.",
    );
    if !scene.progress(ui, Search::Proof)
        && searches.proof.latest().is_none_or(|report| matches!(report.answer, Answer::Undecided(_)))
    {
        scene.command_button(ui, "Prove", || Searching::Start(Search::Proof));
    }
    if let Some(report) = searches.proof.latest() {
        let scope = scene.state.class_scope();
        widgets::card(ui, &results::proof(report, &scope), |ui| {
            hint(ui, scope.to_string());
            verify::counterexample_button(ui, scene, report, scope.model.timing)
        });
    }
    let is_shown = searches.proof.latest().is_some();
    if !std::mem::replace(was_shown, is_shown) && (is_shown || searches.proof.is_running()) {
        ui.scroll_to_cursor(None);
    }
}
