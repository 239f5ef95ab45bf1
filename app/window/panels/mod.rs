//! The panels. Each draws the state, and sends commands instead of changing it.

mod algorithms;
mod challenge;
mod compact;
mod comparison;
mod diagram;
mod dialogs;
mod discover;
mod editor;
mod exercise;
mod export;
mod file_browser;
mod gallery;
mod headline;
mod help;
mod keyboard;
mod legend;
mod menu;
mod middle;
mod next_phase;
mod notice;
mod outline;
mod presenting;
mod ring;
mod sharing;
mod side;
mod start;
mod strips;
mod timeline;

use egui::{Button, CentralPanel, Frame, Margin, Panel, Response, RichText, Sides, Ui, Vec2, vec2};

use super::look::{self, Icon, widgets};
use super::state::{Action, Command, Permission, SearchKind, Searching, State, Switch};
use crate::figures::ink::Ink;
use crate::wording::count;

/// What a panel draws from, and where it sends its commands.
struct Scene<'a> {
    state: &'a State,
    ink: &'static Ink,
    commands: Vec<Command>,
}

impl Scene<'_> {
    fn send(&mut self, command: impl Into<Command>) {
        self.commands.push(command.into());
    }

    /// Sends the command that a widget has asked for, if it has.
    fn offer(&mut self, command: Option<impl Into<Command>>) {
        self.commands.extend(command.map(Into::into));
    }

    fn permits(&self, needs: &[Permission]) -> bool {
        self.state.modes().first_refusal(needs).is_none()
    }

    /// Whether a panel with these `needs` may be shown. If not, this says why in its place.
    fn admits(&self, ui: &mut Ui, needs: &[Permission]) -> bool {
        let Some(refusal) = self.state.modes().first_refusal(needs) else { return true };
        widgets::hint(ui, refusal);
        false
    }

    fn trigger(&mut self, ui: &mut Ui, action: Action, button: Button) -> Response {
        let keys =
            action.shortcut().map(|keys| format!(" ({})", widgets::keys(ui.ctx(), keys))).unwrap_or_default();
        let tooltip =
            format!("{}{keys}\n{}", action.label(), widgets::with_own_keys(ui.ctx(), action.tooltip()));
        let refusal = self.state.modes().first_refusal(action.needs());
        let response = ui
            .add_enabled(self.state.allows(action), button)
            .on_hover_text(&tooltip)
            .on_disabled_hover_text(refusal.unwrap_or(&tooltip));
        self.offer(response.clicked().then_some(action));
        response
    }

    fn button(&mut self, ui: &mut Ui, action: Action) {
        self.trigger(ui, action, Button::new(action.label()));
    }

    fn icon(&mut self, ui: &mut Ui, action: Action, icon: Icon) {
        let is_on = self.state.is_on(action);
        self.trigger(ui, action, widgets::icon_button(ui, icon).selected(is_on).frame_when_inactive(is_on))
            .accessible_name(action.label());
    }

    /// A button that stays lit while its action is on.
    fn toggle(&mut self, ui: &mut Ui, action: Action, label: &str) {
        let button = Button::new(label).selected(self.state.is_on(action));
        self.trigger(ui, action, button).accessible_name(action.label());
    }

    /// A switch that is shown by a sign.
    fn sign(&mut self, ui: &mut Ui, action: Action, sign: &str) {
        let color = if self.state.is_on(action) { self.ink.accent } else { self.ink.weak };
        self.trigger(ui, action, Button::new(RichText::new(sign).color(color)).frame_when_inactive(false))
            .accessible_name(action.label());
    }

    fn command_button<C: Into<Command>>(
        &mut self,
        ui: &mut Ui,
        label: &str,
        command: impl FnOnce() -> C,
    ) -> Response {
        let response = ui.button(label);
        self.offer(response.clicked().then(command));
        response
    }

    /// Shows how far `search` is, with a button that cancels it. Returns whether it is running.
    fn progress(&mut self, ui: &mut Ui, search: SearchKind) -> bool {
        let Some(progress) = self.state.searches.running(search) else { return false };
        let limit = format!(
            "It ends undecided if a search needs over {} MiB. The menu Solve sets that.",
            self.state.searches.settings.memory_mib
        );
        self.cancellable(ui, search, &format!("{} so far", count(progress.states(), "state")))
            .on_hover_text(limit);
        true
    }

    /// A row for a running search. Cancel stands at its right end, because the buttons of the result will
    /// stand at the left, and a late click must not land on one of them.
    fn cancellable(&mut self, ui: &mut Ui, search: SearchKind, status: &str) -> Response {
        let left = |ui: &mut Ui| {
            widgets::busy(ui);
            widgets::hint(ui, status)
        };
        Sides::new()
            .shrink_left()
            .show(ui, left, |ui| self.command_button(ui, "Cancel", || Searching::Cancel(search)))
            .0
    }
}

/// What the panels keep between frames for themselves.
#[derive(Default)]
pub struct Panels {
    keyboard: keyboard::Keyboard,
    start: start::StartPanel,
    middle: middle::MiddlePanel,
    timeline: timeline::Timeline,
    side: side::SidePanel,
    dialogs: dialogs::Dialogs,
    last_size: Vec2,
}

/// Draws one panel and applies its commands at once, so that the panels after it show their effect.
fn draw<T>(ui: &mut Ui, state: &mut State, panel: impl FnOnce(&mut Ui, &mut Scene) -> T) -> T {
    let mut scene = Scene { state, ink: look::ink(ui), commands: Vec::new() };
    let result = panel(ui, &mut scene);
    for command in scene.commands {
        state.apply(command);
        ui.ctx().request_repaint();
    }
    result
}

/// The headline and the sentence on the event, for those who cannot see the window.
pub fn status(state: &State) -> String {
    format!("{} {}", headline::text(state), timeline::narration(state))
}

impl Panels {
    pub fn show(&mut self, ui: &mut Ui, state: &mut State) {
        let size = ui.available_size();
        let ink = look::ink(ui);
        let frame = |x, y| Frame::new().fill(ink.panel).inner_margin(Margin::symmetric(x, y));
        let usual = vec2((size.x * 0.26).clamp(300.0, 420.0), (size.y * 0.25).clamp(222.0, 320.0));
        // A window that shrinks takes the room from the panels, and not from the ring alone.
        let shrank = (std::mem::replace(&mut self.last_size, size) - size).max_elem() > 0.0;
        let largest = if shrank { usual } else { (size * vec2(0.5, 0.7)).max(usual) };
        draw(ui, state, |ui, scene| self.keyboard.read(ui.ctx(), scene, self.middle.pointed_node()));
        if state.view.is_compact() {
            compact::show(ui, state, &mut self.middle);
            return draw(ui, state, |ui, scene| dialogs::show(ui.ctx(), scene, &mut self.dialogs));
        }
        if state.view.is_on(Switch::Presenting) {
            presenting::show(ui, state, &mut self.middle);
            return draw(ui, state, |ui, scene| dialogs::show(ui.ctx(), scene, &mut self.dialogs));
        }
        Panel::top("menu").frame(frame(8, 3)).show(ui, |ui| draw(ui, state, menu::show));

        let side =
            Panel::right("side").frame(frame(10, 8)).default_size(usual.x).size_range(290.0..=largest.x);
        let evidence = state
            .view
            .is_on(Switch::SidePanel)
            .then(|| side.show(ui, |ui| draw(ui, state, |ui, scene| self.side.show(ui, scene))).inner);
        let timeline = match state.view.is_on(Switch::TimeViews) {
            _ if state.playback.comparison.is_some() => {
                Panel::bottom("both runs").resizable(false).min_size(comparison::TIMELINE_HEIGHT)
            }
            true => {
                Panel::bottom("timeline").resizable(true).default_size(usual.y).size_range(170.0..=largest.y)
            }
            false => Panel::bottom("transport").resizable(false).exact_size(timeline::folded_height(state)),
        };
        timeline.frame(frame(8, 5)).show(ui, |ui| {
            if !draw(ui, state, comparison::timeline_if_any) {
                self.timeline.show(ui, state);
            }
        });
        if state.view.is_on(Switch::StartPanel) {
            let start =
                Panel::left("start").frame(frame(10, 6)).default_size(230.0).size_range(230.0..=340.0);
            start.show(ui, |ui| draw(ui, state, |ui, scene| self.start.show(ui, scene)));
        }
        CentralPanel::no_frame()
            .frame(Frame::new().fill(ink.canvas))
            .show(ui, |ui| draw(ui, state, |ui, scene| self.middle.show(ui, scene, evidence.flatten())));
        draw(ui, state, |ui, scene| dialogs::show(ui.ctx(), scene, &mut self.dialogs));
    }
}
