//! Widgets that know nothing of the window's state.

use std::cell::RefCell;
use std::ops::{Range, RangeInclusive};

use egui::{
    Button, Color32, ComboBox, Context, DragValue, Frame, Key, KeyboardShortcut, Label, ModifierNames,
    Response, RichText, Role, Sense, Stroke, TextEdit, TextStyle, Ui, WidgetInfo, vec2,
};

use super::{GAP, Icon, ink, scale, strong_font, strong_style, typeset};
use crate::numbers;
use crate::scenario::Keyword;
use crate::wording::{Statement, Tone, abridged, glossary, number};

/// Laying out a text field longer than this would slow every frame.
pub const EDITABLE_BYTES: usize = 100_000;
/// How fast a number follows a drag.
const NUMBERS_IN_A_POINT: f64 = 0.1;

pub fn strong(text: impl Into<String>) -> RichText {
    RichText::new(text).text_style(strong_style())
}

/// Gives a widget that shows `text` a tooltip with the meaning of each term in it.
pub fn with_terms(response: Response, text: &str) -> Response {
    if !response.contains_pointer() {
        return response;
    }
    let terms = glossary::terms_in(text);
    if terms.is_empty() {
        return response;
    }
    response.on_hover_ui(|ui| {
        for term in terms {
            ui.label(notation(ui, &format!("{}: {}", term.name, term.meaning)));
        }
    })
}

pub fn section(ui: &mut Ui, title: &str) -> Response {
    ui.add_space(GAP / 2.0);
    let text = RichText::new(title.to_uppercase()).font(strong_font(10.5 * scale(ui)));
    with_terms(ui.label(text.extra_letter_spacing(0.6).weak()), title)
}

/// Small print without a tooltip, for where something around it has one.
pub fn small_print(ui: &mut Ui, text: &str) -> Response {
    let text = typeset(&abridged(text, 600), TextStyle::Small.resolve(ui.style()), ink(ui).weak);
    ui.add(Label::new(text).wrap())
}

pub fn hint(ui: &mut Ui, text: impl AsRef<str>) -> Response {
    with_terms(small_print(ui, text.as_ref()), text.as_ref())
}

pub fn prose(ui: &mut Ui, text: &str) -> Response {
    with_terms(ui.label(notation(ui, &abridged(text, 600))), text)
}

/// Body text that may hold the paper's notation.
pub fn notation(ui: &Ui, text: &str) -> egui::text::LayoutJob {
    typeset(text, TextStyle::Body.resolve(ui.style()), ink(ui).text)
}

/// An error. What the command line puts in backticks goes in quotation marks.
pub fn problem(ui: &mut Ui, text: impl AsRef<str>) -> Response {
    let text = abridged(text.as_ref(), 600);
    let quoted: String = text
        .split('`')
        .enumerate()
        .map(|(index, part)| if index % 2 == 1 { format!("“{part}”") } else { part.into() })
        .collect();
    ui.add(Label::new(RichText::new(quoted).small().color(ink(ui).bad)).wrap())
}

/// Gives a widget that is drawn by hand its accessible name.
pub fn name(response: &Response, role: Role, label: impl Fn() -> String) {
    response.widget_info(|| WidgetInfo::labeled(role, response.enabled(), label()));
}

/// A shortcut as this system writes it.
pub fn keys(ctx: &Context, shortcut: KeyboardShortcut) -> String {
    // On a Mac egui would use symbols, some of which the fonts lack.
    shortcut.format(&ModifierNames::NAMES, ctx.os().is_mac()).replace(
        shortcut.logical_key.name(),
        match shortcut.logical_key {
            Key::ArrowUp => "↑",
            Key::ArrowDown => "↓",
            Key::ArrowLeft => "←",
            Key::ArrowRight => "→",
            other => other.symbol_or_name(),
        },
    )
}

/// A hint that speaks of Ctrl, with the name of the key that does its work on this system.
pub fn with_own_keys(ctx: &Context, hint: &str) -> String {
    if ctx.os().is_mac() { hint.replace("Ctrl", "Cmd") } else { hint.into() }
}

pub fn icon_button(ui: &Ui, icon: Icon) -> Button<'static> {
    Button::new(icon.image(ui.ctx())).image_tint_follows_text_color(true).frame_when_inactive(false)
}

pub fn tab(ui: &mut Ui, is_selected: bool, label: &str, tooltip: &str) -> bool {
    let text = RichText::new(label).color(if is_selected { ink(ui).text } else { ink(ui).weak });
    ui.add(Button::selectable(is_selected, text)).on_hover_text(tooltip).clicked()
}

/// A statement in a box of its tone's color, with `more` under it.
pub fn card(ui: &mut Ui, statement: &Statement, more: impl FnOnce(&mut Ui)) {
    let color = ink(ui).tone(statement.tone);
    let fill = ink(ui).canvas;
    let frame = Frame::new()
        .fill(ink(ui).panel.lerp_to_gamma(color, 0.1))
        .stroke(Stroke::new(1.0, color.gamma_multiply(0.45)));
    frame.corner_radius(7).inner_margin(9).show(ui, |ui| {
        ui.set_width(ui.available_width());
        let heading = RichText::new(format!("{}  {}", statement.tone.mark(), statement.heading));
        with_terms(ui.label(heading.heading().color(color)), &statement.heading);
        if !statement.reason.is_empty() {
            prose(ui, &statement.reason);
        }
        let button = &mut ui.visuals_mut().widgets.inactive;
        button.weak_bg_fill = fill;
        button.bg_stroke = Stroke::new(1.0, color);
        more(ui);
    });
}

/// A mark, and beside it whatever `content` adds. The response covers the whole row.
pub fn marked(ui: &mut Ui, tone: Tone, content: impl FnOnce(&mut Ui)) -> Response {
    let row = ui.horizontal_top(|ui| {
        let (mark, _) = ui.allocate_exact_size(vec2(12.0, 16.0), Sense::hover());
        ui.painter().text(
            mark.center(),
            egui::Align2::CENTER_CENTER,
            tone.mark(),
            strong_font(13.0),
            ink(ui).tone(tone),
        );
        ui.vertical(|ui| {
            ui.spacing_mut().item_spacing.y = 1.0;
            ui.set_width(ui.available_width());
            content(ui);
        });
    });
    row.response
}

/// A statement as a row that lights up under the pointer.
pub fn row(ui: &mut Ui, statement: &Statement) -> Response {
    let backdrop = ui.painter().add(egui::Shape::Noop);
    let response = marked(ui, statement.tone, |ui| {
        ui.label(&statement.heading);
        if !statement.reason.is_empty() {
            small_print(ui, &statement.reason);
        }
    });
    let fill = if response.contains_pointer() { ink(ui).raised } else { Color32::TRANSPARENT };
    ui.painter().set(backdrop, egui::Shape::rect_filled(response.rect.expand2(vec2(3.0, 2.0)), 5, fill));
    with_terms(response, &statement.to_string())
}

/// A drop-down list. Returns the value that the user picks.
pub fn pick<T: Keyword>(ui: &mut Ui, label: &str, current: &T, width: f32) -> Option<T> {
    pick_among(ui, label, current, T::ALL.iter().map(|entry| entry.0.clone()), width)
}

pub fn pick_among<T: Keyword>(
    ui: &mut Ui,
    label: &str,
    current: &T,
    choices: impl Iterator<Item = T>,
    width: f32,
) -> Option<T> {
    let list = ComboBox::from_id_salt(label)
        .selected_text(current.label())
        .width(width)
        .height(400.0)
        .show_ui(ui, |ui| {
            choices
                .filter(|choice| {
                    with_terms(ui.selectable_label(choice == current, choice.label()), choice.label())
                        .clicked()
                })
                .fold(None, |_, choice| Some(choice))
        });
    with_terms(list.response.accessible_name(label), current.label());
    list.inner.flatten()
}

/// Notes why what was typed into `field` is not taken.
pub fn refuse(field: &Response, reason: String) {
    let now = field.ctx.input(|input| input.time);
    field.ctx.data_mut(|data| data.insert_temp(field.id.with("refusal"), (reason, now)));
}

/// Shows that reason beside the field for some seconds.
pub fn show_refusal(field: &Response) {
    const SECONDS_SHOWN: f64 = 5.0;
    let now = field.ctx.input(|input| input.time);
    if let Some((reason, since)) =
        field.ctx.data(|data| data.get_temp::<(String, f64)>(field.id.with("refusal")))
        && now - since < SECONDS_SHOWN
        && (since == now || !field.changed())
    {
        field.show_tooltip_ui(|ui| drop(problem(ui, reason)));
        field.ctx.request_repaint_after_secs(SECONDS_SHOWN as f32);
    } else {
        field.ctx.data_mut(|data| data.remove::<(String, f64)>(field.id.with("refusal")));
    }
}

/// When a typed number counts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Commit {
    /// On Enter, or on leaving the field.
    AtTheEnd,
    /// For a number that a preview follows.
    AtEachKey,
}

/// Whether Escape was pressed in this pass or the one before. egui takes a field's text in both passes after it has
/// lost the focus, but looks for Escape only in the first.
fn has_just_escaped(ctx: &egui::Context) -> bool {
    let (id, pass) = (egui::Id::unique("last Escape"), ctx.cumulative_pass_nr());
    if ctx.input(|input| input.key_pressed(Key::Escape)) {
        ctx.data_mut(|data| data.insert_temp(id, pass));
    }
    ctx.data(|data| data.get_temp::<u64>(id)).is_some_and(|pressed| pass <= pressed + 1)
}

/// Shows a field for a number. Text that is no number in `range` leaves it as it was, and the field says so.
fn number_widget(
    ui: &mut Ui,
    label: &str,
    field: DragValue,
    range: RangeInclusive<f64>,
    commit: Commit,
    parse: fn(&str) -> Option<f64>,
) -> Response {
    let refusal = RefCell::new(None);
    let is_escaping = has_just_escaped(ui.ctx());
    let parser = |text: &str| {
        if is_escaping {
            return None;
        }
        let parsed = parse(text);
        let [least, most] = [range.start(), range.end()]
            .map(|&end| if end.fract() == 0.0 { number(end as usize) } else { format!("{end:.1}") });
        let text = abridged(text.trim(), 20);
        *refusal.borrow_mut() = match parsed {
            None => Some(format!("“{text}” is not a number for this field.")),
            Some(value) if !range.contains(&value) => {
                Some(format!("{text} is not taken: this goes from {least} to {most}."))
            }
            Some(_) => None,
        };
        parsed.filter(|value| range.contains(value))
    };
    let field = field.range(range.clone()).clamp_existing_to_range(false).speed(NUMBERS_IN_A_POINT);
    let field = field.update_while_editing(commit == Commit::AtEachKey).custom_parser(parser);
    let response = ui.add(field).accessible_name(label);
    if let Some(reason) = refusal.take() {
        refuse(&response, reason);
    }
    show_refusal(&response);
    response
}

/// A whole number to drag or type. Returns it when it changes.
pub fn number_field(ui: &mut Ui, label: &str, value: usize, range: RangeInclusive<usize>) -> Option<usize> {
    whole_field(ui, label, value, range, Commit::AtTheEnd)
}

pub fn whole_field(
    ui: &mut Ui,
    label: &str,
    mut value: usize,
    range: RangeInclusive<usize>,
    commit: Commit,
) -> Option<usize> {
    let range = *range.start() as f64..=*range.end() as f64;
    let parse = |text: &str| numbers::whole(text).map(|number| number as f64);
    let before = value;
    let response = number_widget(ui, label, DragValue::new(&mut value), range.clone(), commit, parse);
    // egui adds up the moves of a drag and rounds them, and so may not come back to the number that it began with.
    if response.drag_started() {
        ui.data_mut(|data| data.insert_temp(response.id.with("first"), before));
    }
    if response.dragged()
        && let Some(first) = ui.data(|data| data.get_temp::<usize>(response.id.with("first")))
        && let Some((from, to)) =
            ui.input(|input| input.pointer.press_origin().zip(input.pointer.latest_pos()))
    {
        let steps = f64::from((to.x - from.x) - (to.y - from.y)) * NUMBERS_IN_A_POINT;
        value = (first as f64 + steps.round()).clamp(*range.start(), *range.end()) as usize;
    }
    (value != before).then_some(value)
}

/// A number with one decimal, to drag or type. It follows each key.
pub fn decimal_field(ui: &mut Ui, label: &str, value: &mut f32, range: RangeInclusive<f32>) {
    // The ends are rounded as they are shown, or typing 0.2 would fall short of the `f32` nearest to it.
    let [least, most] = [range.start(), range.end()].map(|&end| (f64::from(end) * 10.0).round() / 10.0);
    number_widget(
        ui,
        label,
        DragValue::new(value).max_decimals(1),
        least..=most,
        Commit::AtEachKey,
        numbers::decimal,
    );
}

/// A text field as wide as there is room. Returns the text when it changes.
pub fn text_field(ui: &mut Ui, label: &str, text: &str, rows: usize) -> Option<String> {
    if text.len() > EDITABLE_BYTES {
        hint(ui, format!("{label}: too long to edit here."));
        return None;
    }
    let mut text = text.to_owned();
    let field = if rows > 1 {
        TextEdit::multiline(&mut text).desired_rows(rows)
    } else {
        TextEdit::singleline(&mut text)
    };
    ui.add(field.hint_text(label.to_owned()).desired_width(f32::INFINITY))
        .accessible_name(label)
        .changed()
        .then_some(text)
}

/// The indices on the page that the user has turned to. A list of one page shows no controls.
pub fn page(ui: &mut Ui, list: &str, len: usize, per_page: usize, turn_to: Option<usize>) -> Range<usize> {
    let id = egui::Id::unique(("page", list));
    let last = len.saturating_sub(1) / per_page;
    let mut page =
        turn_to.map(|index| index / per_page).or(ui.data(|data| data.get_temp(id))).unwrap_or(0).min(last);
    let indices = |page: usize| page * per_page..len.min((page + 1) * per_page);
    if last > 0 {
        ui.horizontal(|ui| {
            for (label, target) in [("Earlier", page.saturating_sub(1)), ("Later", (page + 1).min(last))] {
                if ui.add_enabled(target != page, Button::new(label).small()).clicked() {
                    page = target;
                }
            }
            hint(
                ui,
                format!(
                    "{} to {} of {}",
                    number(indices(page).start + 1),
                    number(indices(page).end),
                    number(len)
                ),
            );
        });
    }
    ui.data_mut(|data| data.insert_temp(id, page));
    indices(page)
}

/// A sign of life that, unlike egui's spinner, leaves the cores to the work that it stands for.
pub fn busy(ui: &mut Ui) {
    let (rect, _) = ui.allocate_exact_size(vec2(26.0, 16.0), Sense::hover());
    let lit = (ui.input(|input| input.time) * 5.0) as usize % 3;
    for dot in 0..3 {
        let color = if dot == lit { ink(ui).accent } else { ink(ui).track };
        ui.painter().circle_filled(rect.left_center() + vec2(4.0 + 9.0 * dot as f32, 0.0), 2.8, color);
    }
    ui.ctx().request_repaint_after(std::time::Duration::from_millis(200));
}

/// The first of `replies` is the usual one.
pub fn buttons<T: Clone>(ui: &mut Ui, replies: &[(&str, T)]) -> Option<T> {
    ui.add_space(GAP);
    let row = ui.allocate_ui_with_layout(
        egui::vec2(ui.available_width(), 26.0),
        egui::Layout::right_to_left(egui::Align::Center),
        |ui| {
            let clicked = replies.iter().enumerate().filter(|(index, (label, _))| {
                ui.add(egui::Button::new(*label).selected(*index == 0).min_size(egui::vec2(0.0, 26.0)))
                    .clicked()
            });
            clicked.fold(None, |_, (_, (_, reply))| Some(reply.clone()))
        },
    );
    row.inner
}

/// Stands in for a value that a job has not brought: a sign of work, or the `failure` that has stopped it.
pub fn waiting(ui: &mut Ui, failure: Option<&str>) {
    match failure {
        Some(cause) => drop(problem(ui, format!("This cannot be shown: {cause}."))),
        None => busy(ui),
    }
}

/// Gives a dialog its usual width, or what a phone has.
pub fn set_dialog_width(ui: &mut Ui) {
    ui.set_width((ui.ctx().content_rect().width() - 50.0).min(420.0));
}
