use egui::{Context, Event, Id, Key, KeyboardShortcut, Modifiers, TextEdit};

use super::{Scene, editor, presenting};
use crate::window::platform;
use crate::window::state::{Action, Command, Permission, Show, Switch};

/// Keys that people try out of habit, beside the ones that the menus name.
const ALIASES: [(Action, Modifiers, Key); 5] = [
    (Action::Delete, Modifiers::NONE, Key::Backspace),
    (Action::StepBack, Modifiers::NONE, Key::ArrowLeft),
    (Action::StepForward, Modifiers::NONE, Key::ArrowRight),
    (Action::ZoomIn, Modifiers::NONE, Key::Plus),
    (Action::Redo, Modifiers::COMMAND, Key::Y),
];

/// While a text field has the focus, these keys edit its text and nothing else.
const TEXT_EDITING: [Action; 4] = [Action::SelectAll, Action::Cut, Action::Copy, Action::Paste];

/// `pointed_node` is where pasted robots go.
pub fn read(ctx: &Context, scene: &mut Scene, pointed_node: Option<usize>) {
    if scene.state.is_covered() {
        return;
    }
    // A focused widget or an open menu needs the plain keys for itself.
    // Escape has already taken the focus away when it arrives here, and is still the widget's.
    let has_lost_focus = leave_field(ctx);
    let only_with_ctrl = ctx.egui_wants_keyboard_input() || has_lost_focus || egui::Popup::is_any_open(ctx);
    let is_typing = ctx.text_edit_focused();
    if !only_with_ctrl || scene.state.view.is_on(Switch::Presenting) {
        clicker(ctx, scene);
    }
    if !is_typing {
        clipboard(ctx, scene, pointed_node);
    }
    // The desktop can make the window fill the screen too.
    let is_fullscreen = ctx.input(|input| input.viewport().fullscreen == Some(true));
    if is_fullscreen
        && !only_with_ctrl
        && !scene.state.allows(Action::Deselect)
        && ctx.input(|input| input.key_pressed(Key::Escape))
    {
        platform::set_fullscreen(ctx, false);
    }
    let mut shortcuts: Vec<_> =
        Action::ALL.iter().filter_map(|&action| Some((action, action.shortcut()?))).collect();
    if scene.state.playback.is_arranging && scene.state.may(Permission::EditStart) {
        shortcuts.push((Action::MoveClockwise, KeyboardShortcut::new(Modifiers::NONE, Key::ArrowRight)));
        shortcuts.push((Action::MoveBack, KeyboardShortcut::new(Modifiers::NONE, Key::ArrowLeft)));
    }
    shortcuts.extend(ALIASES.map(|(action, modifiers, key)| (action, KeyboardShortcut::new(modifiers, key))));
    // A shortcut also matches with Shift or Alt held, so those that name one of them go first.
    shortcuts.sort_by_key(|(_, keys)| !(keys.modifiers.shift || keys.modifiers.alt));
    for (action, keys) in shortcuts {
        if is_typing && TEXT_EDITING.contains(&action) {
            continue;
        }
        if is_typing && matches!(action, Action::Undo | Action::Redo) {
            undo_while_typing(ctx, scene, action, keys);
            continue;
        }
        if (keys.modifiers.command || action == Action::Present || !only_with_ctrl)
            && ctx.input_mut(|input| input.consume_shortcut(&keys))
        {
            scene.send(action);
        }
    }
}

/// A text field undoes its own typing. In the rule editor that is the scenario's undo, for as long as it
/// concerns the rules, because it also brings back the runs that the typing has dropped.
fn undo_while_typing(ctx: &Context, scene: &mut Scene, action: Action, keys: KeyboardShortcut) {
    let is_in_rules = ctx.memory(|memory| memory.has_focus(editor::text_id()));
    if !is_in_rules || !ctx.input_mut(|input| input.consume_shortcut(&keys)) {
        return;
    }
    let history = &scene.state.document.history;
    let restored = if action == Action::Undo { history.previous() } else { history.next() };
    if restored.is_some_and(|restored| restored.algorithm != scene.state.scenario().algorithm) {
        scene.send(action);
    }
}

/// Returns whether a text field has lost the focus since the last frame. Its own undo is then emptied,
/// because other edits may now change its text.
fn leave_field(ctx: &Context) -> bool {
    let focused = ctx.memory(|memory| memory.focused());
    let id = Id::unique("last focus");
    let before =
        ctx.data_mut(|data| std::mem::replace(data.get_temp_mut_or_default::<Option<Id>>(id), focused));
    let Some(left) = before.filter(|&before| Some(before) != focused) else { return false };
    let Some(mut field) = TextEdit::load_state(ctx, left) else { return false };
    field.clear_undoer();
    field.store(ctx, left);
    true
}

/// The system reports the clipboard's shortcuts as events of their own, and not as keys.
fn clipboard(ctx: &Context, scene: &mut Scene, pointed_node: Option<usize>) {
    ctx.input(|input| {
        for event in &input.events {
            match event {
                Event::Cut => scene.send(Action::Cut),
                Event::Copy => scene.send(Action::Copy),
                Event::Paste(text) => scene.send(Command::Paste { text: text.clone(), node: pointed_node }),
                _ => {}
            }
        }
    });
}

/// The keys that a presenter's remote control sends.
fn clicker(ctx: &Context, scene: &mut Scene) {
    let state = scene.state;
    let is_presenting = scene.state.view.is_on(Switch::Presenting);
    let pressed = |key| ctx.input_mut(|input| input.consume_key(Modifiers::NONE, key));
    for (page, arrows, stride, step) in [
        (Key::PageDown, [Key::ArrowRight, Key::ArrowDown], Action::NextBookmark, Action::StepForward),
        (Key::PageUp, [Key::ArrowLeft, Key::ArrowUp], Action::PreviousBookmark, Action::StepBack),
    ] {
        if pressed(page) || (is_presenting && arrows.into_iter().any(pressed)) {
            scene.send(if presenting::strides(state) && state.allows(stride) { stride } else { step });
        }
    }
    if is_presenting {
        scene.offer(pressed(Key::B).then_some(Show::Toggle(Switch::ClickerByEvents)));
        scene.offer(pressed(Key::Escape).then_some(Action::Present));
        // The arrows would otherwise wander among the buttons.
        ctx.memory_mut(|memory| memory.move_focus(egui::FocusDirection::None));
    }
}
