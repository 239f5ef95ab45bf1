//! What follows when a link is opened or copied.

use super::{Command, Dialog, FileCommand, Show, State, Switch};
use crate::window::platform::disk::link::{Layout, Opening};
use crate::wording::number;

/// Some mail and chat programs cut a link that is longer.
const SAFE_LENGTH: usize = 8_000;

impl State {
    /// Copies a link to the moment on show.
    pub fn copy_link(&self, layout: Layout) -> Command {
        let scenario = self.playback.on_show(self.scenario());
        FileCommand::CopyLink(Box::new(scenario), Opening { at: self.time(), layout }).into()
    }

    pub(in crate::window) fn follow_link(&mut self, opening: Opening) {
        self.playback.playhead.jump(opening.at);
        self.view.set(Switch::Presenting, opening.layout == Layout::Present);
        self.view.set(Switch::Embedded, opening.layout == Layout::Embed);
    }

    pub(super) fn tell_of_link(&mut self, link: &str) {
        let mut text = String::from("The link is on the clipboard.");
        // A lecturer who has tried the exercise may be about to send the solution to a class.
        let is_edited = self.document.history.previous().is_some();
        if self.scenario().exercise.is_some() && (is_edited || self.scenario().has_attempt()) {
            text += " It shows your answer to whoever opens it.";
        } else if self.scenario().is_to_be_mended() {
            // A saved answer does not keep the rules of the exercise, so it cannot be told from them.
            text += " It has the rules as they are now, mended or not.";
        }
        if link.len() > SAFE_LENGTH {
            text +=
                &format!(" It has {} characters, and mail may cut it. A file is safer.", number(link.len()));
        }
        if link.starts_with('#') {
            text += " Ringlight opens it. For a browser it needs the page's address.";
            self.view.notify_with_button(text, "Set the address…", Show::Dialog(Some(Dialog::Share)));
        } else {
            self.view.notify(text);
        }
    }
}
