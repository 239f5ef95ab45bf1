//! Every small start of a set, as a grid.

use egui::{Checkbox, ProgressBar, RichText, Role, ScrollArea, Sense, StrokeKind, Ui, vec2};
use engine::classes::{Class, Heights, Shape, StartSet};
use engine::model::Timing;
use engine::verify::Answer;

use crate::figures::drawing::Drawing;
use crate::figures::map::{self, standing};
use crate::scenario::{Bounds, ChosenBounds};
use crate::sweeps::{Cell, Map, Row, RowAnswer};
use crate::window::look::paint;
use crate::window::look::widgets::{self, hint, number_field, section};
use crate::window::panels::Scene;
use crate::window::state::searches::has_any_towers;
use crate::window::state::{FoundRun, SearchKind, Searching, Setting, Show, SideTab};
use crate::wording::{count, results, sentence, starts};

#[derive(Default)]
pub struct MapPanel {
    /// The row and the column of the cell whose starts are listed.
    open_cell: Option<(usize, usize)>,
}

/// The map, which is begun as soon as a panel wants it.
pub fn current<'a>(scene: &mut Scene<'a>) -> Option<&'a Map> {
    let map = scene.state.searches.map.as_ref();
    let want = Searching::Want(SearchKind::Map);
    scene.offer((map.is_none() && scene.permits(want.needs())).then_some(want));
    map?.latest()
}

pub fn open(start: &Row, timing: Timing) -> FoundRun {
    match &start.example {
        Some(example) => FoundRun::of(example, timing),
        None => FoundRun::start(start.ring.clone(), timing),
    }
}

impl MapPanel {
    pub fn show(&mut self, ui: &mut Ui, scene: &mut Scene, set: &StartSet, map: Option<&Map>) {
        section(ui, "The small starts");
        if let Some(bounds) =
            scene.state.searches.bounds(scene.state.scenario()).or(map.map(|map| map.plan.bounds))
        {
            ui.horizontal_wrapped(|ui| controls(ui, scene, set, bounds));
        }
        let cell_before = self.open_cell;
        if let Some(map) = map {
            if let Some(count) = map.too_many {
                let size = starts::roughly(count);
                widgets::problem(
                    ui,
                    format!("These are {size} starts, too many to sweep. The smallest come first."),
                );
            }
            if !map.cells.is_empty() {
                grid(ui, scene, map, &mut self.open_cell);
            }
            totals(ui, scene, map);
        }
        scene.progress(ui, SearchKind::Map);
        let Some((map, key)) = map.zip(self.open_cell) else { return };
        if let Some(cell) = map.cells.get(&key) {
            section(ui, &format!("Starts with {}", map.axes.place(key)));
            list(ui, scene, cell);
            if cell_before != self.open_cell {
                ui.scroll_to_cursor(None);
            }
        }
    }
}

fn totals(ui: &mut Ui, scene: &Scene, map: &Map) {
    if !map.is_whole {
        let part = map.expected.map_or(0.0, |expected| map.totals.starts() as f32 / expected.max(1) as f32);
        ui.add(ProgressBar::new(part).desired_height(4.0).fill(scene.ink.accent))
            .accessible_name("Starts verified");
    }
    if map.is_whole || map.totals.starts() > 0 {
        ui.label(map.summary());
    }
    if let Some(conflicts) = results::conflicts(&map.totals) {
        widgets::problem(ui, sentence(&conflicts));
    }
}

/// The fields for the largest size and the tallest tower.
pub fn bounds(ui: &mut Ui, scene: &mut Scene, set: &StartSet, before: Bounds) {
    let mut bounds = before;
    let is_of_spans = set.shape() == Shape::Span;
    ui.spacing_mut().item_spacing.x = 4.0;
    ui.spacing_mut().interact_size.x = 30.0;
    ui.label(format!("{} up to", starts::size_name(set)));
    let (name, least) = if is_of_spans { ("Largest span", 2) } else { ("Largest ring", 3) };
    bounds.max_size =
        number_field(ui, name, bounds.max_size, least..=Bounds::LARGEST_SIZE).unwrap_or(bounds.max_size);
    if set.shape() != Shape::Listed
        && let Some(height) = bounds.max_tower()
    {
        ui.label("towers up to");
        bounds.heights = Heights::UpTo(
            number_field(ui, "Tallest tower", height, 1..=Bounds::TALLEST_TOWER).unwrap_or(height),
        );
    }
    scene.offer((bounds != before).then(|| Setting::Bounds(ChosenBounds::new(set, bounds))));
}

fn controls(ui: &mut Ui, scene: &mut Scene, set: &StartSet, before: Bounds) {
    bounds(ui, scene, set, before);
    let mut is_any = before.heights == Heights::Any;
    let may_be_any =
        has_any_towers(scene.state.playback.session.start.checks.model) && !set.depends_on_heights();
    if (is_any || may_be_any) && ui.add(Checkbox::new(&mut is_any, "any height")).changed() {
        let heights = if is_any { Heights::Any } else { Bounds::default().heights };
        scene.send(Setting::Bounds(ChosenBounds::new(set, Bounds { heights, ..before })));
    }
}

fn promise(m: usize, o: usize) -> &'static str {
    match (Class::MOdd.contains(m, o), Class::OOdd.contains(m, o)) {
        (true, _) => "The paper: Algorithm 1 gathers these (Theorem 9).",
        (_, true) => "The paper: Algorithm 2 gathers these (Theorem 19).",
        _ => "The paper: no one algorithm gathers all starts with M and O even (Corollary 22).",
    }
}

fn grid(ui: &mut Ui, scene: &Scene, map: &Map, open_cell: &mut Option<(usize, usize)>) {
    let grid = map::Grid::new(map, ui.available_width(), 20.0);
    let goal = map.plan.scenario.goal;
    ScrollArea::horizontal().show(ui, |ui| {
        let corner = ui.allocate_exact_size(grid.size(), Sense::hover()).0.min;
        let mut drawing = Drawing::default();
        grid.draw(&mut drawing, scene.ink, corner);
        paint(ui.painter(), &drawing);
        for (&key, cell) in &map.cells {
            let Some(rect) = grid.rect(key).map(|rect| rect.translate(corner.to_vec2())) else { continue };
            let response = ui.interact(rect, ui.scope_id().with(key), Sense::click());
            widgets::name(&response, Role::Button, || {
                format!("{}: {}", map.axes.place(key), standing(&cell.totals, goal).2)
            });
            if *open_cell == Some(key) || response.hovered() || response.has_focus() {
                ui.painter().rect_stroke(rect, 4, (1.5, scene.ink.text), StrokeKind::Inside);
            }
            let of_the_paper = if map::shows_the_paper(map) { promise(key.0, key.1) } else { "" };
            let about =
                format!("{}\n{}\n{of_the_paper}", map.axes.place(key), results::totals(&cell.totals, goal));
            if response.on_hover_text(about.trim_end()).clicked() {
                *open_cell = Some(key).filter(|key| Some(*key) != *open_cell);
            }
        }
    });
    let paper = if map::shows_the_paper(map) { format!("{}. ", map::PAPER_KEY) } else { String::new() };
    hint(ui, format!("{}\n{paper}Click a cell.", map::key(goal).join("   ")));
}

fn list(ui: &mut Ui, scene: &mut Scene, cell: &Cell) {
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
                scene.send(Show::Side(SideTab::AllStarts));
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
