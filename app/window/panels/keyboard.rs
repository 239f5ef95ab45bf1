use egui::{Context, Key, KeyboardShortcut, Modifiers};

use super::{Scene, presenting};
use crate::window::state::{Action, Show, Switch};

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
    if !only_with_ctrl || scene.state.view.is_on(Switch::Presenting) {
        clicker(ctx, scene);
    }
    let named = Action::ALL.iter().filter_map(|&action| Some((action, action.shortcut()?)));
    let mut shortcuts: Vec<_> = named
        .chain(ALIASES.map(|(action, modifiers, key)| (action, KeyboardShortcut::new(modifiers, key))))
        .collect();
    // A shortcut without Shift also matches with it, so those with Shift go first.
    shortcuts.sort_by_key(|(_, keys)| !keys.modifiers.shift);
    for (action, keys) in shortcuts {
        if (keys.modifiers.command || action == Action::Present || !only_with_ctrl)
            && ctx.input_mut(|input| input.consume_shortcut(&keys))
        {
            scene.send(action);
        }
    }
}

/// The keys that a presenter's remote control sends.
fn clicker(ctx: &Context, scene: &mut Scene) {
    let (state, is_presenting) = (scene.state, scene.state.view.is_on(Switch::Presenting));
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
