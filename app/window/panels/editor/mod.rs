//! Rule text, highlighted and checked as it is typed.

mod completion;
mod find;
mod highlight;
mod lines;
mod text_area;
mod trial;

use std::ops::Range;

use egui::{Frame, Id, Key, KeyboardShortcut, Margin, Modifiers, Panel, RichText, ScrollArea, Ui};
use engine::rules::find_name;
use lines::Edited;
pub use text_area::id as text_id;

use super::Scene;
use crate::window::look::widgets::{self, EDITABLE_BYTES, hint};
use crate::window::state::{Action, FileCommand, Permission, Setting, Way};

/// Of what stands under the text.
pub const TRIAL_HEIGHT: f32 = 92.0;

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
The line “colors: W R B” names up to 8 colors,
and “name: My rules” names the algorithm.";

/// What the editor can do to its text, by a menu or a key.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Tool {
    Find,
    Comment,
    MoveUp,
    MoveDown,
    Complete,
}

const TOOLS: [(Tool, &str, KeyboardShortcut); 5] = [
    (Tool::Find, "Find", KeyboardShortcut::new(Modifiers::COMMAND, Key::F)),
    (Tool::Comment, "Comment or uncomment", KeyboardShortcut::new(Modifiers::COMMAND, Key::Slash)),
    (Tool::MoveUp, "Move the rule up", KeyboardShortcut::new(Modifiers::ALT, Key::ArrowUp)),
    (Tool::MoveDown, "Move the rule down", KeyboardShortcut::new(Modifiers::ALT, Key::ArrowDown)),
    (Tool::Complete, "Suggest what comes next", KeyboardShortcut::new(Modifiers::CTRL, Key::Space)),
];

/// The editor's keys, and what each does.
pub fn shortcuts() -> impl Iterator<Item = (KeyboardShortcut, &'static str)> {
    TOOLS.into_iter().map(|(_, label, keys)| (keys, label))
}

#[derive(Default)]
pub struct Editor {
    find: find::Find,
    completion: completion::Completion,
    /// A byte of the text that is to be scrolled into view.
    reveal: Option<usize>,
    /// The field that is to get the focus. A click takes the focus from every field, so this waits for its end.
    wants_focus: Option<Id>,
    /// The text as the editor last left it.
    last_text: String,
}

impl Editor {
    pub fn show(&mut self, ui: &mut Ui, scene: &mut Scene) {
        let frame = Frame::new().fill(scene.ink.panel).inner_margin(Margin::symmetric(12, 6));
        Panel::bottom("trial")
            .resizable(false)
            .exact_size(TRIAL_HEIGHT)
            .frame(frame)
            .show(ui, |ui| ScrollArea::vertical().auto_shrink(false).show(ui, |ui| trial::show(ui, scene)));
        Frame::new().inner_margin(Margin::symmetric(10, 4)).show(ui, |ui| self.tools_and_text(ui, scene));
    }

    fn tools_and_text(&mut self, ui: &mut Ui, scene: &mut Scene) {
        let state = scene.state;
        if state.rule_text().len() > EDITABLE_BYTES {
            hint(ui, "This text is too long to edit here. Save it, and use a text editor.");
            return;
        }
        let mut text = state.rule_text().to_owned();
        self.follow_undo(ui, &text);
        let tool = ui.horizontal_wrapped(|ui| self.toolbar(ui, scene, &mut text)).inner;
        if let Some(tool) = tool.or_else(|| pressed_tool(ui, scene)) {
            self.apply(ui, tool, &mut text);
        }
        if self.find.is_open {
            if let Some(found) = ui.horizontal(|ui| self.find.show(ui, &text)).inner {
                self.reveal = Some(found.start);
                text_area::select(ui, &text, found);
            }
            if !self.find.is_open {
                self.wants_focus = Some(text_id());
            }
        }
        origin(ui, scene);
        self.grant_focus(ui);
        if let Some((word, replacement)) = self.completion.read_keys(ui) {
            self.replace(ui, &mut text, word, &replacement);
        }
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| self.text_area(ui, scene, &mut text));
        if text != state.rule_text() && state.playback.session.builtin.is_some() {
            name_the_copy(ui, scene, &mut text);
        }
        self.last_text.clone_from(&text);
        if self.wants_focus.is_some() {
            ui.ctx().request_repaint();
        }
        if text != state.rule_text() {
            scene.send(Setting::RuleText(text));
        }
    }

    fn grant_focus(&mut self, ui: &Ui) {
        let is_clicking = ui.input(|input| input.pointer.any_down() || input.pointer.any_released());
        if !is_clicking && let Some(field) = self.wants_focus.take() {
            ui.memory_mut(|memory| memory.request_focus(field));
        }
    }

    /// Puts the caret at the end of what Undo or Redo has changed.
    fn follow_undo(&mut self, ui: &Ui, text: &str) {
        if self.last_text == text || !ui.memory(|memory| memory.has_focus(text_id())) {
            return;
        }
        let same = |(old, new): &(u8, u8)| old == new;
        let start = self.last_text.bytes().zip(text.bytes()).take_while(same).count();
        let unchanged_end = self
            .last_text
            .bytes()
            .skip(start)
            .rev()
            .zip(text.bytes().skip(start).rev())
            .take_while(same)
            .count();
        let caret = text.ceil_char_boundary(text.len() - unchanged_end);
        text_area::select(ui, text, caret..caret);
        self.reveal = Some(caret);
    }

    /// Returns the tool that the user has picked.
    fn toolbar(&mut self, ui: &mut Ui, scene: &mut Scene, text: &mut String) -> Option<Tool> {
        ui.spacing_mut().item_spacing.x = 3.0;
        for (symbol, meaning) in SYMBOLS {
            if ui.button(RichText::new(symbol).monospace()).on_hover_text(meaning).clicked() {
                self.replace(ui, text, text_area::selection(ui, text), symbol);
            }
        }
        ui.add_space(4.0);
        let mut picked = None;
        ui.menu_button("Tools", |ui| {
            for (tool, label, keys) in TOOLS {
                if ui.add(egui::Button::new(label).shortcut_text(widgets::keys(ui.ctx(), keys))).clicked() {
                    picked = Some(tool);
                }
            }
        });
        ui.menu_button("Syntax", |ui| ui.add(egui::Label::new(SYNTAX).extend()));
        scene.toggle(ui, Action::EditorBesideRing, "Beside ring");
        picked
    }

    fn apply(&mut self, ui: &Ui, tool: Tool, text: &mut String) {
        let selection = text_area::selection(ui, text);
        let edited = match tool {
            Tool::Find => {
                self.find.open();
                self.wants_focus = Some(find::field_id());
                return;
            }
            Tool::Complete => {
                self.completion.is_asked_for = true;
                None
            }
            Tool::Comment => Some(lines::toggle_comment(text, selection)),
            Tool::MoveUp => lines::move_rule(text, selection.start, Way::Back),
            Tool::MoveDown => lines::move_rule(text, selection.start, Way::Forward),
        };
        self.wants_focus = Some(text_id());
        if let Some(edited) = edited {
            self.take_over(ui, text, edited);
        }
    }

    /// Puts `new` in place of the bytes `old`, and the caret after it.
    fn replace(&mut self, ui: &Ui, text: &mut String, old: Range<usize>, new: &str) {
        let (Some(before), Some(after)) = (text.get(..old.start), text.get(old.end..)) else { return };
        let caret = old.start + new.len();
        let edited = Edited { text: [before, new, after].concat(), selection: caret..caret };
        self.take_over(ui, text, edited);
    }

    fn take_over(&mut self, ui: &Ui, text: &mut String, edited: Edited) {
        *text = edited.text;
        self.reveal = Some(edited.selection.start);
        self.completion.close();
        text_area::select(ui, text, edited.selection);
        self.wants_focus = Some(text_id());
    }
}

/// The first key makes a copy of a built-in algorithm under another name, which must not shift the caret.
fn name_the_copy(ui: &Ui, scene: &Scene, text: &mut String) {
    let copy = scene.state.scenario().with_rule_text(text.as_str().into());
    let Some(named) = copy.algorithm.text() else { return };
    let name_end = find_name(text).map_or(0, |name| name.end);
    let shifted = |at: usize| if at >= name_end { (at + named.len()).saturating_sub(text.len()) } else { at };
    let selection = text_area::selection(ui, text);
    text_area::select(ui, named, shifted(selection.start)..shifted(selection.end));
    *text = named.to_string();
}

/// Find works wherever the focus is. The other keys need it in the text.
fn pressed_tool(ui: &Ui, scene: &Scene) -> Option<Tool> {
    if scene.state.is_covered() {
        return None;
    }
    let has_focus = ui.memory(|memory| memory.has_focus(text_id()));
    let mut usable = TOOLS.into_iter().filter(|&(tool, ..)| has_focus || tool == Tool::Find);
    usable.find(|(.., keys)| ui.input_mut(|input| input.consume_shortcut(keys))).map(|(tool, ..)| tool)
}

/// A line on where the text comes from, or on why it cannot be changed.
fn origin(ui: &mut Ui, scene: &mut Scene) {
    let state = scene.state;
    let file = state.filing.rules_file.as_ref();
    ui.horizontal(|ui| {
        if let Some(lock) = state.modes().refusal(Permission::EditRules) {
            hint(ui, lock);
        } else if state.scenario().has_a_namesake() {
            widgets::problem(ui, "Another algorithm has this name. Change the line “name:”.");
        } else if state.playback.session.builtin.is_some() {
            hint(ui, "Typing makes a copy in the scenario.");
        } else if let Some(file) = file
            && state.scenario().algorithm.text().is_some_and(|text| text.has_the_rules_of(&file.text))
        {
            hint(ui, format!("From {}, and loaded again when that changes.", file.name()));
        } else if let Some(file) = file {
            hint(ui, format!("This differs from {}.", file.name()));
            scene.command_button(ui, "Load the file", || FileCommand::Open(file.path.clone()));
        } else {
            hint(ui, "These rules are saved with the scenario.");
        }
    });
}
