use egui::{Context, Key, KeyboardShortcut, Modifiers};

use super::Scene;
use crate::window::state::Action;

/// Keys that people try out of habit, beside the ones that the menus name.
const ALIASES: [(Action, Modifiers, Key); 4] = [
    (Action::StepBack, Modifiers::NONE, Key::ArrowLeft),
    (Action::StepForward, Modifiers::NONE, Key::ArrowRight),
    (Action::ZoomIn, Modifiers::NONE, Key::Plus),
    (Action::Redo, Modifiers::COMMAND, Key::Y),
];

pub fn describe(ctx: &Context, keys: KeyboardShortcut) -> String {
    ctx.format_shortcut(&keys).replace(
        keys.logical_key.name(),
        match keys.logical_key {
            Key::ArrowUp => "↑",
            Key::ArrowDown => "↓",
            other => other.symbol_or_name(),
        },
    )
}

pub fn read(ctx: &Context, scene: &mut Scene) {
    if scene.state.is_covered() {
        return;
    }
    // A focused widget or an open menu needs the plain keys for itself.
    let only_with_ctrl = ctx.egui_wants_keyboard_input() || egui::Popup::is_any_open(ctx);
    let named = Action::ALL.iter().filter_map(|&action| Some((action, action.shortcut()?)));
    let mut shortcuts: Vec<_> = named
        .chain(ALIASES.map(|(action, modifiers, key)| (action, KeyboardShortcut::new(modifiers, key))))
        .collect();
    // A shortcut without Shift also matches with it, so those with Shift go first.
    shortcuts.sort_by_key(|(_, keys)| !keys.modifiers.shift);
    for (action, keys) in shortcuts {
        if (keys.modifiers.command || !only_with_ctrl) && ctx.input_mut(|input| input.consume_shortcut(&keys))
        {
            scene.send(action);
        }
    }
}
