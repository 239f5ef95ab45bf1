//! Shares the keys between the text field that has the focus and the window. Each press is one command, in order.

use egui::{Context, Event, Id, Key, KeyboardShortcut, TextEdit};

use super::{Scene, editor};
use crate::window::platform;
use crate::window::state::{Action, Command, Switch, keys};

/// The system reports these as events of their own. A browser reports the keys too, which must not count again.
const CLIPBOARD: [Action; 3] = [Action::Cut, Action::Copy, Action::Paste];

#[derive(Default)]
pub struct Keyboard {
    last_focus: Option<Id>,
    /// What was typed into a field while the document was behind. The field would have added it to an older text.
    typed_ahead: Vec<Event>,
}

/// Who has the keys that are pressed without Ctrl.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Focus {
    Window,
    /// A button or an open menu.
    Widget,
    TextField(Id),
}

impl Keyboard {
    /// `pointed_node` is where pasted robots go.
    pub fn read(&mut self, ctx: &Context, scene: &mut Scene, pointed_node: Option<usize>) {
        let state = scene.state;
        let focus = self.focus(ctx);
        if !matches!(focus, Focus::TextField(_)) {
            // Letters that were meant for a field must not become shortcuts.
            self.typed_ahead.clear();
        }
        let mut events = std::mem::take(&mut self.typed_ahead);
        events.append(&mut ctx.input_mut(|input| std::mem::take(&mut input.events)));
        let mut left = Vec::new();
        let is_in_dialog = state.filing.prompt.is_some() || state.view.dialog.is_some();
        for event in events {
            let is_typed = matches!(
                event,
                Event::Key { .. } | Event::Text(_) | Event::Paste(_) | Event::Cut | Event::Ime(_)
            );
            // The field must also see what a key before it in this frame has done.
            let is_behind = state.is_behind() || !scene.commands.is_empty();
            if is_typed && is_behind && matches!(focus, Focus::TextField(_)) {
                self.typed_ahead.push(event);
            } else if is_in_dialog || !take(ctx, scene, focus, &event, pointed_node) {
                left.push(event);
            }
        }
        ctx.input_mut(|input| input.events = left);
        if state.view.is_on(Switch::Presenting) && !is_in_dialog {
            // The arrows would otherwise wander among the buttons.
            ctx.memory_mut(|memory| memory.move_focus(egui::FocusDirection::None));
        }
    }

    fn focus(&mut self, ctx: &Context) -> Focus {
        let focused = ctx.memory(|memory| memory.focused());
        let left = std::mem::replace(&mut self.last_focus, focused).filter(|&before| Some(before) != focused);
        // Other edits may now change the text of a field that was left.
        let has_left_a_field = left.is_some_and(|field| clear_own_undo(ctx, field));
        match focused {
            Some(field) if ctx.text_edit_focused() => Focus::TextField(field),
            // Escape has already taken the focus away when it arrives here, and is still the field's.
            _ if has_left_a_field || ctx.egui_wants_keyboard_input() || egui::Popup::is_any_open(ctx) => {
                Focus::Widget
            }
            _ => Focus::Window,
        }
    }
}

/// Returns whether `field` is a text field.
fn clear_own_undo(ctx: &Context, field: Id) -> bool {
    let Some(mut state) = TextEdit::load_state(ctx, field) else { return false };
    state.clear_undoer();
    state.store(ctx, field);
    true
}

/// Returns whether `event` is the window's, so that no widget gets it.
fn take(ctx: &Context, scene: &mut Scene, focus: Focus, event: &Event, pointed_node: Option<usize>) -> bool {
    let is_typing = matches!(focus, Focus::TextField(_));
    match *event {
        Event::Cut if !is_typing => scene.send(Action::Cut),
        Event::Copy if !is_typing => scene.send(Action::Copy),
        Event::Paste(ref text) if !is_typing => {
            scene.send(Command::Paste { text: text.clone(), node: pointed_node })
        }
        Event::Key { key, modifiers, pressed: true, .. } => {
            return take_key(ctx, scene, focus, KeyboardShortcut::new(modifiers, key));
        }
        _ => return false,
    }
    true
}

fn take_key(ctx: &Context, scene: &mut Scene, focus: Focus, pressed: KeyboardShortcut) -> bool {
    let state = scene.state;
    let Some(action) = keys::action_of(pressed).filter(|action| !CLIPBOARD.contains(action)) else {
        return false;
    };
    let is_presenting = state.view.is_on(Switch::Presenting);
    let is_ours = match focus {
        Focus::TextField(field) if matches!(action, Action::Undo | Action::Redo) => {
            return undo_while_typing(ctx, scene, field, action);
        }
        Focus::TextField(_) if action == Action::SelectAll => false,
        _ if pressed.modifiers.command || action == Action::Present => true,
        // A clicker must work after a click on a button, which keeps only the keys that press it.
        Focus::Widget if is_presenting => ![Key::Space, Key::Enter].contains(&pressed.logical_key),
        _ => focus == Focus::Window,
    };
    if !is_ours {
        return false;
    }
    // The desktop can make the window fill the screen too.
    let is_fullscreen = ctx.input(|input| input.viewport().fullscreen == Some(true));
    if action == Action::Deselect && is_fullscreen && !is_presenting && !state.allows(action) {
        platform::set_fullscreen(ctx, false);
    }
    scene.send(Command::Key(pressed));
    true
}

/// Undo in a field takes back only what was typed there. If that has changed the scenario, it is the scenario's own
/// undo, which also brings back what the typing has dropped. Returns whether the field itself must not undo.
fn undo_while_typing(ctx: &Context, scene: &mut Scene, field: Id, action: Action) -> bool {
    let state = scene.state;
    let history = &state.document.history;
    let step = if action == Action::Undo { history.previous() } else { history.next() };
    // The tools of the rule editor change its text while they have the focus.
    let is_in_rules = field == editor::text_id();
    let is_of_the_field = step.is_some_and(|step| {
        step.field == Some(field)
            || (is_in_rules && step.snapshot.scenario.algorithm != state.scenario().algorithm)
    });
    if is_of_the_field {
        clear_own_undo(ctx, field);
        scene.send(action);
    }
    is_of_the_field || is_in_rules
}
