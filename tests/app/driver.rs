//! Drives the real window without a display.

use std::time::{Duration, Instant};

use egui::{Event, Key, Modifiers, PointerButton, Pos2, Role};
use egui_kittest::kittest::{NodeT, Queryable};
use egui_kittest::{Harness, Node};
use ringlight::window::state::{Command, Departure, FileCommand, Preferences, State};
use ringlight::window::{Ringlight, hold_messages};

use crate::program::Folder;
use crate::renderer::SoftwareRenderer;
use engine::run::Outcome;
use ringlight::scenario::examples;

pub struct Window {
    pub harness: Harness<'static, Ringlight>,
    pub folder: Folder,
}

impl Window {
    pub fn new() -> Self {
        let preferences = Preferences { built_in_dialog: true, ..Preferences::default() };
        let harness = Harness::builder()
            .with_size([1360.0, 1100.0])
            .with_step_dt(0.1)
            .renderer(SoftwareRenderer::default())
            .build_eframe(|creation| Ringlight::new(&creation.egui_ctx, preferences));
        let mut window = Self { harness, folder: Folder::new() };
        window.settle();
        window
    }

    /// A window on the file `start.ron` with these fields.
    pub fn on(fields: &str) -> Self {
        let mut window = Self::new();
        let path = window.folder.write("start.ron", format!("({fields})"));
        window.send(FileCommand::Open(path));
        window
    }

    /// A window on the example in `scenarios/` with this name.
    pub fn on_example(file: &str) -> Self {
        let mut window = Self::new();
        let index = examples::all().iter().position(|example| example.file == file).unwrap();
        window.send(FileCommand::Depart(Departure::Example(index)));
        window
    }

    pub fn outcome(&self) -> Option<Outcome> {
        self.state().playback.session.recording().unwrap().outcome()
    }

    pub fn state(&self) -> &State {
        &self.harness.state().state
    }

    pub fn ring(&self) -> String {
        self.state().scenario().ring.to_string()
    }

    /// The ring at the cursor.
    pub fn now(&self) -> String {
        self.state().playback.now.as_ref().unwrap().moment.ring().to_string()
    }

    /// Draws frames until `is_done`. The deadline is there only to end a test that hangs.
    #[track_caller]
    pub fn until(&mut self, is_done: impl Fn(&Self) -> bool) {
        let deadline = Instant::now() + Duration::from_secs(120);
        while !is_done(self) {
            assert!(Instant::now() < deadline, "it never happened; the window shows {:#?}", self.texts());
            self.harness.step();
        }
    }

    pub fn settle(&mut self) {
        self.harness.run_steps(2);
        self.until(|window| !window.state().is_busy());
        self.harness.step();
    }

    /// Draws frames until the window asks for no more, and no view waits for work on another thread.
    pub fn rest(&mut self) {
        self.settle();
        self.until(|window| !window.harness.ctx.has_requested_repaint() && !window.state().is_busy());
    }

    pub fn send(&mut self, command: impl Into<Command>) {
        self.harness.state_mut().state.apply(command);
        self.settle();
    }

    fn texts(&self) -> Vec<String> {
        self.harness
            .root()
            .children_recursive()
            .filter_map(|node| node.accesskit_node().label().or(node.value()))
            .map(|text| text.replace('\u{a0}', " "))
            .collect()
    }

    pub fn shows(&self, text: &str) -> bool {
        self.texts().iter().any(|shown| shown.contains(text))
    }

    #[track_caller]
    pub fn expect(&self, text: &str) {
        assert!(self.shows(text), "no “{text}” in {:#?}", self.texts());
    }

    /// The topmost control with this name.
    #[track_caller]
    pub fn find<'a>(&'a self, label: &'a str) -> Node<'a> {
        self.harness
            .query_all_by_label(label)
            .last()
            .unwrap_or_else(|| panic!("no “{label}” in {:#?}", self.texts()))
    }

    #[track_caller]
    pub fn click(&mut self, label: &str) {
        self.find(label).click();
        self.settle();
    }

    /// Clicks the topmost button whose name has `words` in it.
    #[track_caller]
    pub fn click_containing(&mut self, words: &str) {
        let buttons =
            self.harness.query_all_by_role(Role::Button).filter_map(|node| node.accesskit_node().label());
        let label = buttons.rev().find(|label| label.contains(words));
        self.click(&label.unwrap_or_else(|| panic!("no “{words}” in {:#?}", self.texts())));
    }

    pub fn count(&self, label: &str) -> usize {
        self.harness.query_all_by_label(label).count()
    }

    pub fn press(&mut self, modifiers: Modifiers, key: Key) {
        self.harness.key_press_modifiers(modifiers, key);
        self.settle();
    }

    /// Presses all `keys` within one frame, while no work in the background answers.
    pub fn press_quickly(&mut self, keys: &[(Modifiers, Key)]) {
        hold_messages(true);
        for &(modifiers, key) in keys {
            for pressed in [true, false] {
                let event = Event::Key { key, physical_key: None, pressed, repeat: false, modifiers };
                self.harness.input_mut().events.push(event);
            }
        }
        self.harness.run_steps(3);
        hold_messages(false);
        self.settle();
    }

    /// Replaces the text of a field by typing, and leaves the focus there.
    pub fn type_into(&mut self, label: &str, text: &str) {
        self.find(label).focus();
        self.press(Modifiers::COMMAND, Key::A);
        self.harness.event(Event::Text(text.into()));
        self.settle();
    }

    pub fn place(&self, label: &str) -> Pos2 {
        self.find(label).rect().center()
    }

    pub fn node(&self, node: usize) -> Pos2 {
        self.place(&format!("Node {node}"))
    }

    /// Presses at `from`, and moves to `to` without letting go.
    pub fn hold(&mut self, from: Pos2, to: Pos2) {
        self.harness.hover_at(from);
        self.harness.drag_at(from);
        for part in [0.3, 1.0, 1.0] {
            self.harness.hover_at(from.lerp(to, part));
        }
        self.settle();
    }

    /// Moves a pointer that is held.
    pub fn move_to(&mut self, to: Pos2) {
        self.harness.hover_at(to);
        self.settle();
    }

    pub fn release_at(&mut self, at: Pos2) {
        self.harness.drop_at(at);
        self.settle();
    }

    pub fn drag(&mut self, from: Pos2, to: Pos2) {
        self.hold(from, to);
        self.release_at(to);
    }

    pub fn click_at(&mut self, pos: Pos2, button: PointerButton) {
        self.harness.hover_at(pos);
        self.press_and_release(pos, button);
        self.settle();
        // After this pause, another click is no double click.
        self.harness.run_steps(4);
    }

    fn press_and_release(&mut self, pos: Pos2, button: PointerButton) {
        for pressed in [true, false] {
            self.harness.event(Event::PointerButton { pos, button, pressed, modifiers: Modifiers::NONE });
        }
    }

    pub fn double_click_node(&mut self, node: usize) {
        let pos = self.node(node);
        self.harness.hover_at(pos);
        self.press_and_release(pos, PointerButton::Primary);
        self.press_and_release(pos, PointerButton::Primary);
        self.settle();
    }

    /// Clicks the robot at the foot of a node.
    pub fn click_node(&mut self, node: usize) {
        self.click_at(self.node(node), PointerButton::Primary);
    }

    pub fn shift_click_node(&mut self, node: usize) {
        self.harness.event(Event::ModifiersChanged(Modifiers::SHIFT));
        self.click_node(node);
        self.harness.event(Event::ModifiersChanged(Modifiers::NONE));
    }

    pub fn selection(&self) -> &[usize] {
        self.state().playback.selection.robots()
    }

    /// Sends a cut or a copy, and returns the text that the window puts on the clipboard.
    pub fn clipboard_after(&mut self, event: Event) -> Option<String> {
        self.harness.event(event);
        self.harness.step();
        let copied = self.copied();
        self.settle();
        copied
    }

    fn copied(&self) -> Option<String> {
        self.harness.output().platform_output.commands.iter().find_map(|command| match command {
            egui::OutputCommand::CopyText(text) => Some(text.clone()),
            _ => None,
        })
    }

    /// Waits for the text that `command` puts on the clipboard.
    pub fn clipboard_after_command(&mut self, command: impl Into<Command>) -> String {
        self.harness.state_mut().state.apply(command);
        self.until(|window| window.copied().is_some());
        let copied = self.copied().unwrap();
        self.settle();
        copied
    }

    pub fn paste(&mut self, text: &str) {
        self.harness.event(Event::Paste(text.into()));
        self.settle();
    }

    /// Types a path into the built-in file dialog.
    pub fn choose(&mut self, name: &str) {
        self.type_into("File name", self.folder.path(name).to_str().unwrap());
        self.press(Modifiers::NONE, Key::Enter);
    }
}
