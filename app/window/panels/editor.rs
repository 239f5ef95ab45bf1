//! Rule text, highlighted and checked as it is typed.

use std::ops::Range;

use egui::text::{CCursor, CCursorRange, LayoutJob};
use egui::{
    Color32, CursorIcon, Frame, Id, Margin, Panel, RichText, ScrollArea, Sense, Stroke, TextBuffer, TextEdit,
    TextFormat, TextStyle, Ui, Vec2,
};
use engine::model::Color;

use super::side::map;
use super::{Scene, middle};
use crate::fault::Fault;
use crate::figures::ink::Ink;
use crate::window::look::widgets::{self, EDITABLE_BYTES, hint};
use crate::window::state::{Action, Middle, Search, Searching, Setting, Show, SideTab};
use crate::wording::{Statement, Tone, count, results, sentence};

const SYMBOLS: [(&str, &str); 7] = [
    ("∅", "An empty node. Type _"),
    ("φ", "The range. Type phi"),
    ("¬", "Not. Type ~"),
    ("→", "Move toward the guard's right. Type ->"),
    ("←", "Move toward the guard's left. Type <-"),
    ("↔", "Move as the adversary picks. Type <->"),
    ("⊥", "Do not move. Type stay"),
];

const SYNTAX: &str = "label: guard :: new color, move

A guard is φ nodes, [the own node], φ nodes.
∅ empty    ? not empty    * any node
R has Red    R! only Red    {R,B} exactly these
p^3, p^φ, p^(φ-1) repeat    ¬p not
(p & q) both    (p, q) either
[R & [W]] a White robot on a node with Red
The line “colors: W R B” names up to 8 colors.";

fn error(ui: &mut Ui, scene: &Scene) {
    if let Some(error) = &scene.state.playback.session.rule_error {
        widgets::problem(ui, sentence(error));
        let line = Fault::in_text("", scene.state.rule_text(), error.clone());
        ui.add(
            egui::Label::new(RichText::new(line.excerpt().unwrap_or_default()).monospace().weak()).truncate(),
        );
    }
}

pub fn show(ui: &mut Ui, scene: &mut Scene) {
    let frame = Frame::new().fill(scene.ink.panel).inner_margin(Margin::symmetric(12, 6));
    Panel::bottom("trial").resizable(false).exact_size(92.0).frame(frame).show(ui, |ui| {
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            match scene.state.playback.session.rule_error {
                Some(_) => error(ui, scene),
                None => {
                    trial(ui, scene);
                    let warnings = scene
                        .state
                        .playback
                        .session
                        .lints
                        .latest()
                        .into_iter()
                        .flat_map(|lints| &lints.warnings);
                    warnings.take(5).for_each(|warning| {
                        drop(ui.small(RichText::new(sentence(&warning.message)).color(scene.ink.warning)))
                    });
                }
            }
        })
    });
    let foot = ui.available_rect_before_wrap().bottom();
    Frame::new().inner_margin(Margin::symmetric(10, 4)).show(ui, |ui| text_area(ui, scene));
    middle::notice(ui, scene, foot);
}

/// Whether the rules work on the small starts of the class.
fn trial(ui: &mut Ui, scene: &mut Scene) {
    ui.horizontal(|ui| {
        ui.label("Do they work on small starts with");
        map::class_picker(ui, scene);
    });
    let (scope, timing) = (scene.state.class_scope(), scene.state.scenario().timing);
    let class = scene.state.searches.settings.class;
    match map::current(scene).map(|map| (map, map.smallest_failure())) {
        Some((_, Some(start))) => {
            let statement =
                Statement::new(Tone::Bad, format!("It fails on “{}”", start.ring), scope.to_string());
            ui.horizontal(|ui| {
                scene.command_button(ui, "Show me", || map::open(start, timing));
                if scene
                    .command_button(ui, "Fix", || Searching::Fix(class))
                    .on_hover_text(Action::SuggestFix.tooltip())
                    .clicked()
                {
                    scene.send(Show::Middle(Middle::Discover));
                }
                widgets::row(ui, &statement);
            });
        }
        Some((map, None)) if map.is_whole && map.totals.undecided == 0 => {
            let reach = format!("{scope}, up to span {}.", scene.state.searches.settings.max_span);
            ui.horizontal(|ui| {
                if ui.button("Prove it").on_hover_text("Decide every ring of the class").clicked() {
                    scene.send(Show::Side(SideTab::Map));
                    scene.send(Searching::Start(Search::Proof));
                }
                widgets::row(
                    ui,
                    &Statement::new(
                        Tone::Good,
                        format!("No failure in {}", count(map.totals.gathers, "start")),
                        reach,
                    ),
                );
            });
        }
        _ if scene.progress(ui, Search::Map) => {}
        _ => drop(hint(ui, "Undecided. The Map panel has the details.")),
    }
}

fn text_area(ui: &mut Ui, scene: &mut Scene) {
    let (state, id) = (scene.state, Id::unique("rule text"));
    if state.rule_text().len() > EDITABLE_BYTES {
        hint(ui, "This text is too long to edit here. Save it, and use a text editor.");
        return;
    }
    let mut text = state.rule_text().to_owned();
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing.x = 3.0;
        for (symbol, meaning) in SYMBOLS {
            if ui.button(RichText::new(symbol).monospace()).on_hover_text(meaning).clicked() {
                insert(ui, id, &mut text, symbol);
            }
        }
        ui.add_space(4.0);
        ui.weak("Syntax").on_hover_text(SYNTAX);
        if state.playback.session.builtin.is_some() {
            ui.add_space(8.0);
            hint(ui, "Typing makes a copy in the scenario.");
        }
    });

    let error_span =
        state.playback.session.rule_error.as_ref().map(|error| (error.span.clone(), scene.ink.bad));
    let warnings = state.playback.session.lints.latest().into_iter().flat_map(|lints| &lints.warnings);
    let underlined: Vec<_> =
        warnings.map(|warning| (warning.span.clone(), scene.ink.warning)).chain(error_span.clone()).collect();
    let firing = state
        .playback
        .last_event()
        .zip(state.playback.session.algorithm.as_ref().filter(|_| error_span.is_none()));
    let lit = firing.and_then(|(event, algorithm)| {
        Some(algorithm.rules().list()[results::rule_of(&event)?].action_span().start)
    });
    let mut layouter = |ui: &Ui, text: &dyn TextBuffer, width: f32| {
        let mut job = highlight(ui, scene.ink, text.as_str(), &underlined, lit);
        job.wrap.max_width = width;
        ui.fonts_mut(|fonts| fonts.layout_job(job))
    };
    let rows = (ui.available_height() / 16.0) as usize;
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        let editor = TextEdit::multiline(&mut text)
            .id(id)
            .font(TextStyle::Monospace)
            .frame(Frame::new().inner_margin(Margin { left: 36, ..Margin::same(4) }));
        let output = editor
            .desired_width(f32::INFINITY)
            .desired_rows(rows.saturating_sub(2))
            .layouter(&mut layouter)
            .show(ui);
        output.response.response.clone().accessible_name("Rule text");
        let faulty = state.playback.session.rule_error.as_ref().map(|error| error.line);
        for (line, rows) in (1..).zip(output.galley.rows.split_inclusive(|row| row.ends_with_newline)) {
            let at = output.galley_pos + egui::vec2(-10.0, rows[0].rect().center().y);
            if ui.clip_rect().y_range().expand(10.0).contains(at.y) {
                let color = if faulty == Some(line) { scene.ink.bad } else { scene.ink.weak };
                ui.painter().text(at, egui::Align2::RIGHT_CENTER, line, egui::FontId::monospace(11.0), color);
            }
        }
        let blank = ui.allocate_response(ui.available_size().max(Vec2::ZERO), Sense::CLICK);
        if blank.on_hover_cursor(CursorIcon::Text).clicked() {
            ui.memory_mut(|memory| memory.request_focus(id));
        }
    });
    if text != state.rule_text() {
        scene.send(Setting::RuleText(text));
    }
}

/// Types `symbol` at the editor's cursor.
fn insert(ui: &Ui, editor: Id, text: &mut String, symbol: &str) {
    let mut state = TextEdit::load_state(ui.ctx(), editor).unwrap_or_default();
    let selection =
        state.cursor.char_range().unwrap_or(CCursorRange::one(CCursor::new(text.chars().count())));
    let mut cursor = text.delete_selected(&selection);
    text.insert_text_at(&mut cursor, symbol, usize::MAX);
    state.cursor.set_char_range(Some(CCursorRange::one(cursor)));
    state.store(ui.ctx(), editor);
    ui.memory_mut(|memory| memory.request_focus(editor));
}

fn highlight(
    ui: &Ui,
    ink: &Ink,
    text: &str,
    underlined: &[(Range<usize>, Color32)],
    lit: Option<usize>,
) -> LayoutJob {
    let (mut job, mut line_start) = (LayoutJob::default(), 0);
    let mut run = (0, TextFormat::simple(TextStyle::Monospace.resolve(ui.style()), ink.text));
    for line in text.split_inclusive('\n') {
        let (comment, bytes) = (line.find('#').unwrap_or(line.len()), line_start..line_start + line.len());
        let (label, code_end) = (line[..comment].find(':').unwrap_or(0), line[..comment].trim_end().len());
        let background = if lit.is_some_and(|at| bytes.contains(&at)) {
            ui.visuals().selection.bg_fill
        } else {
            Color32::TRANSPARENT
        };
        // A fault at the end of a line has nothing of its own to underline, so it takes the last character.
        let last = line_start + line.floor_char_boundary(code_end.saturating_sub(1));
        let marks: Vec<_> = underlined
            .iter()
            .filter(|mark| {
                (bytes.start..=bytes.start + line.trim_end_matches('\n').len()).contains(&mark.0.start)
            })
            .collect();
        for (offset, character) in line.char_indices() {
            let at = line_start + offset;
            let color = match Color::from_letter(character).filter(|_| character.is_uppercase()) {
                _ if offset >= comment => ink.weak,
                _ if offset < label => ink.accent,
                Some(Color::WHITE) | None => ink.text,
                Some(color) => ink.light(color).lerp_to_gamma(ink.text, 0.3),
            };
            let mark = marks.iter().find(|(span, _)| span.contains(&at) || at == span.start.min(last));
            let font_id =
                if offset >= comment { TextStyle::Small } else { TextStyle::Monospace }.resolve(ui.style());
            let format = TextFormat {
                font_id,
                color,
                background,
                underline: mark.map_or(Stroke::NONE, |mark| Stroke::new(2.0, mark.1)),
                ..run.1.clone()
            };
            if format != run.1 {
                let (start, format) = std::mem::replace(&mut run, (at, format));
                job.append(&text[start..at], 0.0, format);
            }
        }
        line_start = bytes.end;
    }
    job.append(&text[run.0..], 0.0, run.1);
    job
}
