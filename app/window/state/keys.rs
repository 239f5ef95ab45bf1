//! What each key stands for.

use egui::{Key, KeyboardShortcut, Modifiers};

use super::{Action, Command, Permission, Show, State, Switch};

/// Keys that people try out of habit, beside the ones that the menus name.
const ALIASES: [(Action, Modifiers, Key); 7] = [
    (Action::Delete, Modifiers::NONE, Key::Backspace),
    (Action::StepBack, Modifiers::NONE, Key::ArrowLeft),
    (Action::StepForward, Modifiers::NONE, Key::ArrowRight),
    (Action::StepBack, Modifiers::NONE, Key::PageUp),
    (Action::StepForward, Modifiers::NONE, Key::PageDown),
    (Action::ZoomIn, Modifiers::NONE, Key::Plus),
    (Action::Redo, Modifiers::COMMAND, Key::Y),
];

/// The action that has these `keys` wherever they are pressed.
pub fn action_of(keys: KeyboardShortcut) -> Option<Action> {
    let named = Action::ALL.iter().filter_map(|&action| Some((action, action.shortcut()?)));
    let aliases = ALIASES.map(|(action, modifiers, key)| (action, KeyboardShortcut::new(modifiers, key)));
    let matching = named.chain(aliases).filter(|(_, shortcut)| {
        shortcut.logical_key == keys.logical_key && keys.modifiers.matches_logically(shortcut.modifiers)
    });
    // A shortcut also matches with Shift or Alt held, so one that names them goes first.
    matching
        .min_by_key(|(_, shortcut)| !(shortcut.modifiers.shift || shortcut.modifiers.alt))
        .map(|found| found.0)
}

impl State {
    /// Whether a clicker goes from bookmark to bookmark.
    pub fn clicker_strides(&self) -> bool {
        !self.scenario().bookmarks().is_empty()
            && !self.view.is_on(Switch::ClickerByEvents)
            && self.playback.comparison.is_none()
    }

    pub(super) fn command_of_key(&self, keys: KeyboardShortcut) -> Option<Command> {
        if self.filing.prompt.is_some() || self.view.dialog.is_some() {
            return None;
        }
        let is_presenting = self.view.is_on(Switch::Presenting);
        let is_arranging = self.playback.is_arranging && self.may(Permission::EditStart);
        let bookmarks = if self.clicker_strides() { self.scenario().bookmarks() } else { &[] };
        let time = self.playback.playhead.time;
        let has_later = bookmarks.last().is_some_and(|bookmark| bookmark.time > time);
        let has_earlier = bookmarks.first().is_some_and(|bookmark| bookmark.time < time);
        let forward = if has_later { Action::NextBookmark } else { Action::StepForward };
        let back = if has_earlier { Action::PreviousBookmark } else { Action::StepBack };
        let action = match keys.logical_key {
            _ if keys.modifiers.command || keys.modifiers.alt => action_of(keys)?,
            // These are the keys that a presenter's remote control sends.
            Key::PageDown => forward,
            Key::PageUp => back,
            Key::ArrowRight | Key::ArrowDown if is_presenting => forward,
            Key::ArrowLeft | Key::ArrowUp if is_presenting => back,
            Key::B if is_presenting => return Some(Show::Toggle(Switch::ClickerByEvents).into()),
            Key::Escape if is_presenting => Action::Present,
            Key::ArrowRight if is_arranging => Action::MoveClockwise,
            Key::ArrowLeft if is_arranging => Action::MoveBack,
            _ => action_of(keys)?,
        };
        Some(action.into())
    }
}
