//! The panels. Each draws the state, and sends commands instead of changing it.

mod dialogs;
mod file_browser;
mod help;
mod keyboard;
mod menu;
mod ring;
mod side;
mod start;
mod timeline;

use egui::{Button, CentralPanel, Frame, Margin, Panel, Response, Ui, Vec2, vec2};

use super::look::{self, Icon, widgets};
use super::state::{Action, Command, Search, SideTab, State};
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

    fn trigger(&mut self, ui: &mut Ui, action: Action, button: Button) -> Response {
        let keys = action
            .shortcut()
            .map(|keys| format!(" ({})", keyboard::describe(ui.ctx(), keys)))
            .unwrap_or_default();
        let tooltip = format!("{}{keys}\n{}", action.label(), action.tooltip());
        let response = ui
            .add_enabled(self.state.allows(action), button)
            .on_hover_text(&tooltip)
            .on_disabled_hover_text(&tooltip);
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

    fn command_button(&mut self, ui: &mut Ui, label: &str, command: impl FnOnce() -> Command) -> Response {
        let response = ui.button(label);
        self.offer(response.clicked().then(command));
        response
    }

    /// A click activates a robot, and with Shift only selects it.
    fn click_robot(&mut self, ui: &Ui, robot: usize) {
        let only_selects = ui.input(|input| input.modifiers.shift);
        self.send(if only_selects { Command::Select(robot) } else { Command::Activate(robot, None) });
    }

    /// Shows how far `search` is, with a button that cancels it. Returns whether it is running.
    fn progress(&mut self, ui: &mut Ui, search: Search) -> bool {
        let Some(progress) = self.state.searches.running(search) else { return false };
        ui.horizontal(|ui| {
            widgets::busy(ui);
            self.command_button(ui, "Cancel", || Command::Cancel(search));
            let limit = format!(
                "It ends undecided if a search needs over {} MiB. The Verify panel sets that.",
                self.state.searches.settings.memory_mib
            );
            widgets::hint(ui, format!("{} so far", count(progress.states(), "state"))).on_hover_text(limit);
        });
        true
    }
}

/// What the panels keep between frames for themselves.
#[derive(Default)]
pub struct Panels {
    start: start::StartPanel,
    ring: ring::RingView,
    timeline: timeline::Timeline,
    side: side::SidePanel,
    browser: Option<file_browser::FileBrowser>,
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

impl Panels {
    pub fn show(&mut self, ui: &mut Ui, state: &mut State) {
        let (size, ink) = (ui.available_size(), look::ink(ui));
        let frame = |x, y| Frame::new().fill(ink.panel).inner_margin(Margin::symmetric(x, y));
        let usual = vec2((size.x * 0.27).clamp(312.0, 420.0), (size.y * 0.31).clamp(150.0, 320.0));
        // A window that shrinks takes the room from the panels, and not from the ring alone.
        let shrank = (std::mem::replace(&mut self.last_size, size) - size).max_elem() > 0.0;
        let largest = if shrank { size - vec2(720.0, 460.0) } else { size * vec2(0.5, 0.7) }.max(usual);
        draw(ui, state, |ui, scene| keyboard::read(ui.ctx(), scene));
        Panel::top("menu").frame(frame(8, 3)).show(ui, |ui| draw(ui, state, menu::show));

        // Rule text needs more room than the rest.
        let is_editing = state.viewpoint.side_tab == SideTab::Rules && state.viewpoint.shows_rule_text;
        let narrowest = if is_editing { 372.0 } else { 290.0 };
        let side = Panel::right("side")
            .frame(frame(10, 8))
            .default_size(usual.x)
            .size_range(narrowest..=largest.x.max(narrowest));
        let evidence = side.show(ui, |ui| draw(ui, state, |ui, scene| self.side.show(ui, scene))).inner;

        let timeline = Panel::bottom("timeline")
            .frame(frame(8, 6))
            .resizable(true)
            .default_size(usual.y)
            .size_range(150.0..=largest.y);
        timeline.show(ui, |ui| self.timeline.show(ui, state));

        let start = Panel::left("start").frame(frame(10, 6)).default_size(218.0).size_range(218.0..=340.0);
        start.show(ui, |ui| draw(ui, state, |ui, scene| self.start.show(ui, scene)));

        CentralPanel::no_frame()
            .frame(Frame::new().fill(ink.canvas))
            .show(ui, |ui| draw(ui, state, |ui, scene| self.ring.show(ui, scene, evidence)));
        draw(ui, state, |ui, scene| dialogs::show(ui.ctx(), scene, &mut self.browser));
    }
}
