//! The dialogs that copy and open links.

use egui::{Key, TextEdit, Ui};

use super::Scene;
use crate::scenario::Keyword;
use crate::window::look::widgets::{self, hint};
use crate::window::platform::{self, disk::link::Layout};
use crate::window::state::{Departure, FileCommand, Reply};

/// Each method returns a reply once its dialog is done.
#[derive(Default)]
pub struct LinkDialogs {
    layout: Layout,
    typed_link: String,
}

impl LinkDialogs {
    pub fn share(&mut self, ui: &mut Ui, scene: &mut Scene) -> Option<Reply> {
        widgets::set_dialog_width(ui);
        ui.heading("Copy a link");
        ui.label("The link holds the whole scenario and the event on show. No server stores it.");
        widgets::section(ui, "It opens");
        for &(layout, _, label) in Layout::ALL {
            ui.radio_value(&mut self.layout, layout, label);
        }
        if platform::own_address().is_none() {
            widgets::section(ui, "Address of the page");
            let address = &scene.state.filing.preferences.page_address;
            scene.offer(widgets::text_field(ui, "Address", address, 1).map(FileCommand::SetPageAddress));
            hint(ui, "Where Ringlight's page is published. Without it, only this program opens the link.");
        }
        let reply = widgets::buttons(ui, &[("Copy the link", Reply::Yes), ("Close", Reply::Cancel)]);
        if reply == Some(Reply::Yes) {
            scene.send(scene.state.copy_link(self.layout));
        }
        reply
    }

    pub fn open(&mut self, ui: &mut Ui, scene: &mut Scene) -> Option<Reply> {
        widgets::set_dialog_width(ui);
        ui.heading("Open a link");
        let field = TextEdit::singleline(&mut self.typed_link)
            .hint_text("#ring=W3.W.W...&phi=2")
            .desired_width(f32::INFINITY);
        let field = ui.add(field).accessible_name("Link");
        let is_entered = field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
        if ui.memory(|memory| memory.focused().is_none()) && !is_entered {
            field.request_focus();
        }
        hint(ui, "Paste or type it. Its address is not contacted.");
        let clicked = widgets::buttons(ui, &[("Open it", Reply::Yes), ("Cancel", Reply::Cancel)]);
        let reply = if is_entered { Some(Reply::Yes) } else { clicked };
        if reply == Some(Reply::Yes) {
            scene.send(FileCommand::Depart(Departure::Link(std::mem::take(&mut self.typed_link))));
        }
        reply
    }
}
