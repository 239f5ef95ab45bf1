//! The edits that act on the selection and the clipboard.

use engine::model::{Color, Direction};
use engine::rules::Builtin;

use super::document::clipboard::{self, Excerpt};
use super::{Edit, RingEdit, State};
use crate::scenario::AlgorithmChoice;
use crate::window::platform;
use crate::wording::number;

/// What the window knows of the clipboard beyond its text.
#[derive(Default)]
pub struct Clipboard {
    last_copy: Option<Excerpt>,
    /// Whether that was cut, so that pasting it puts it back.
    is_cut: bool,
    /// The node whose menu has asked for the paste that is on its way.
    requested_at: Option<usize>,
}

impl State {
    pub(super) fn copy(&mut self) {
        let excerpt = clipboard::copy(&self.scenario().ring, &self.playback.selection);
        self.ctx.copy_text(excerpt.text.clone());
        self.clipboard = Clipboard { last_copy: Some(excerpt), ..Clipboard::default() };
    }

    pub(super) fn cut(&mut self) {
        self.copy();
        self.clipboard.is_cut = true;
        self.edit(Edit::Ring(RingEdit::Remove(self.playback.selection.clone())));
    }

    pub(super) fn request_paste(&mut self, node: Option<usize>) {
        self.clipboard.requested_at = node;
        platform::request_paste(&self.ctx);
    }

    pub(super) fn paste(&mut self, text: &str, pointed: Option<usize>) {
        let requested_at = self.clipboard.requested_at.take();
        let own = self.clipboard.last_copy.as_ref().filter(|copy| copy.text == text);
        let node = requested_at.or(pointed).or(own.filter(|_| self.clipboard.is_cut).map(|cut| cut.first));
        // Automatic can turn to Algorithm 2, which has every color of Algorithm 1 and one more.
        let colors = match self.scenario().algorithm {
            AlgorithmChoice::Auto => Builtin::OddOccupied.rules().colors().to_vec(),
            _ => self.playback.session.colors.clone(),
        };
        match clipboard::paste(text, own.map(|copy| copy.extent), &self.scenario().ring, node, &colors) {
            Ok(edit) => self.edit(Edit::Ring(edit)),
            Err(refusal) => self.view.notify(refusal),
        }
    }

    /// In mid-run, or while clicks run robots, such a click is too often a miss to count as an edit.
    pub(super) fn add_by_click(&mut self, node: usize) {
        let edit = RingEdit::Add { node, color: self.brush() };
        let reason = match self.playback.playhead.time {
            0 if !self.click_runs() => return self.edit(Edit::Ring(edit)),
            0 => "Clicks run robots while you play the adversary.".into(),
            time => format!("Robots can be added only to the start, and this is event {}.", number(time)),
        };
        self.view.notify_with_button(reason, "Add a robot to the start", edit);
    }

    pub(super) fn shift_of_selection(&self, direction: Direction) -> RingEdit {
        let nodes = direction.neighbor(0, self.scenario().ring.nodes());
        RingEdit::Shift { robots: self.playback.selection.clone(), nodes }
    }

    /// The color that comes after that of the first selected robot.
    pub(super) fn next_color(&self) -> Color {
        let colors = &self.playback.session.colors;
        let groups = self.playback.selection.groups(&self.scenario().ring);
        let place = groups.first().and_then(|group| colors.iter().position(|&color| color == group.color));
        colors[place.map_or(0, |place| (place + 1) % colors.len())]
    }
}
