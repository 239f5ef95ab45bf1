//! The table of events, with a filter, beside the run's totals.

use super::ruler;
use egui::{Align2, Frame, Margin, Panel, Role, ScrollArea, Sense, TextEdit, TextStyle, Ui, vec2};

use engine::run::{Event, Recording};

use crate::window::job::Derived;
use crate::window::look::widgets::{self, hint};
use crate::window::panels::Scene;
use crate::window::state::{Playing, Run};
use crate::window::tasks::views::FilterEvents;
use crate::wording::{self, abridged, color_name, direction_name, number, results};

const ROW: f32 = 17.0;
/// Screen coordinates lose their precision in a list much longer than this.
const ROWS_ON_A_PAGE: usize = 20_000;
const COLUMNS: [(&str, f32); 7] = [
    ("Event", 0.0),
    ("Robot", 0.14),
    ("Phase", 0.24),
    ("Rule", 0.38),
    ("Color", 0.49),
    ("Direction", 0.6),
    ("View", 0.86),
];

#[derive(Clone, PartialEq)]
struct Key {
    run: u64,
    events: usize,
    filter: String,
}

#[derive(Default)]
pub struct EventTable {
    filter: String,
    /// The indices of the events that pass the filter.
    passing: Derived<Key, Vec<u32>>,
    /// The time that the table was last scrolled to.
    followed: Option<usize>,
}

impl EventTable {
    pub fn show(&mut self, ui: &mut Ui, scene: &mut Scene, run: &Run) {
        let side = Panel::right("totals")
            .resizable(false)
            .exact_size(160.0)
            .frame(Frame::new().inner_margin(Margin { left: 8, ..Margin::ZERO }));
        side.show(ui, |ui| {
            let field = TextEdit::singleline(&mut self.filter)
                .hint_text("Filter: 2 move R2a")
                .desired_width(f32::INFINITY);
            ui.add(field)
                .accessible_name("Filter the events")
                .on_hover_text("Robot numbers, phases, rule labels, or “outdated”.");
            ScrollArea::vertical().id_salt("totals").auto_shrink(false).show(ui, |ui| totals(ui, run));
        });

        let recording = &run.recording;
        let time = scene.state.time();
        let filtering = |key: &Key| FilterEvents { run: run.shared(), filter: key.filter.clone() };
        let key = Key { run: run.id, events: recording.len(), filter: self.filter.clone() };
        let passing = (!self.filter.trim().is_empty()).then(|| {
            self.passing
                .get(ui.ctx(), key, filtering)
                .filter(|shown| shown.0.run == run.id)
                .map_or(&[][..], |shown| &shown.1)
        });
        let rows = passing.map_or(recording.len(), <[u32]>::len);
        let current = passing
            .map_or(time, |passing| passing.partition_point(|&index| (index as usize) < time))
            .saturating_sub(1);
        let reveal =
            (self.followed.replace(time) != Some(time) && !ui.ui_contains_pointer()).then_some(current);

        let page = widgets::page(ui, "events", rows, ROWS_ON_A_PAGE, reveal);
        ui.spacing_mut().item_spacing.y = 0.0;
        table_row(ui, COLUMNS.map(|column| column.0.into()), scene.ink.weak, None);
        let mut list = ScrollArea::vertical().id_salt("events").auto_shrink(false);
        if let Some(row) = reveal {
            list = list.vertical_scroll_offset(
                ((row - page.start) as f32 * ROW - ui.available_height() / 2.0 + ROW).max(0.0),
            );
        }
        list.show_rows(ui, ROW, page.len(), |ui, visible| {
            for index in visible
                .map(|row| row + page.start)
                .map(|row| passing.map_or(row, |passing| passing[row] as usize))
            {
                let Some(event) = recording.event(index) else { continue };
                let color = if event.outdated { scene.ink.warning } else { scene.ink.text };
                let mut cells = cells(index, &event, recording);
                if ruler::endless(scene.state).is_some_and(|looped| looped.contains(&index)) {
                    cells[0] += " ↻ loop";
                }
                if table_row(ui, cells, color, Some(index + 1 == time)) {
                    scene.send(Playing::Seek(index + 1));
                    scene.send(Playing::Inspect(event.robot));
                }
            }
        });
    }
}

fn cells(index: usize, event: &Event, recording: &Recording) -> [String; 7] {
    [
        number(index + 1),
        event.robot.to_string(),
        results::event_kind(event).into(),
        abridged(results::rule_of(event).map_or("", |rule| results::rule_label(recording.setup(), rule)), 7)
            .into(),
        color_name(event.color),
        event.direction.map_or("", direction_name).into(),
        if event.outdated { "outdated" } else { "" }.into(),
    ]
}

/// Returns whether the row was clicked. The header has no `is_current`.
fn table_row(ui: &mut Ui, cells: [String; 7], color: egui::Color32, is_current: Option<bool>) -> bool {
    let (rect, response) = ui.allocate_exact_size(
        vec2(ui.available_width(), ROW),
        if is_current.is_some() { Sense::CLICK } else { Sense::hover() },
    );
    widgets::name(&response, Role::Row, || cells.join(" "));
    if is_current == Some(true) || (is_current.is_some() && response.hovered()) {
        ui.painter().rect_filled(
            rect,
            3,
            if is_current == Some(true) {
                ui.visuals().selection.bg_fill
            } else {
                ui.visuals().widgets.inactive.weak_bg_fill
            },
        );
    }
    for (text, (_, start)) in cells.iter().zip(COLUMNS) {
        ui.painter().text(
            rect.left_center() + vec2(4.0 + start * rect.width().min(640.0), 0.0),
            Align2::LEFT_CENTER,
            text,
            TextStyle::Small.resolve(ui.style()),
            color,
        );
    }
    response.clicked()
}

fn totals(ui: &mut Ui, run: &Run) {
    let Some(analysis) = &run.analysis else { return };
    let heading = ui.label(wording::costs::of_run(analysis));
    heading.on_hover_text("In a round every robot ends a cycle, or is disabled at some time.");
    let uses = run
        .recording
        .setup()
        .algorithm()
        .rules()
        .list()
        .iter()
        .zip(&analysis.rule_uses)
        .filter(|(_, uses)| **uses > 0);
    hint(
        ui,
        uses.map(|(rule, &uses)| format!("{}\u{a0}×{}", abridged(rule.label(), 12), number(uses)))
            .collect::<Vec<_>>()
            .join("   "),
    );
}
