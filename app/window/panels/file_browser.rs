//! A file dialog inside the window, for desktops that have none.

use std::path::{Path, PathBuf};

use egui::{Button, Key, ScrollArea, TextEdit, Ui, vec2};

use crate::window::job::Derived;
use crate::window::look::widgets;
use crate::window::platform::disk::{self, Entry};
use crate::window::state::{Purpose, Reply};
use crate::window::tasks::housekeeping::ListFolder;

pub struct FileBrowser {
    purpose: Purpose,
    folder: PathBuf,
    /// A folder on a network drive can take long to list.
    listing: Derived<PathBuf, Result<Vec<Entry>, String>>,
    name: String,
    wants_focus: bool,
}

impl FileBrowser {
    pub fn new(purpose: Purpose, suggestion: &Path) -> Self {
        let mut name = String::new();
        if purpose.writes() {
            name = suggestion.file_name().unwrap_or_default().to_string_lossy().into();
        }
        let folder = suggestion.parent().unwrap_or(suggestion).to_owned();
        Self { purpose, listing: Derived::default(), folder, name, wants_focus: true }
    }

    fn enter(&mut self, folder: PathBuf) {
        // This gives up on a folder that is still being listed.
        self.listing = Derived::default();
        self.folder = folder;
    }

    pub fn show(&mut self, ui: &mut Ui) -> Option<Reply> {
        ui.set_width(480.0);
        ui.heading(self.purpose.title());
        let mut chosen = None;
        ui.horizontal(|ui| {
            for (label, folder) in
                [("Up", self.folder.parent().map(Path::to_owned)), ("Home", disk::home_folder())]
            {
                if folder.is_some() && ui.button(label).clicked() {
                    chosen = folder;
                }
            }
            ui.add(egui::Label::new(self.folder.to_string_lossy()).truncate());
        });
        egui::Frame::canvas(ui.style())
            .inner_margin(4)
            .show(ui, |ui| chosen = self.entries(ui).or(chosen.take()));

        let mut field = TextEdit::singleline(&mut self.name)
            .hint_text("A file name, or a whole path")
            .desired_width(f32::INFINITY)
            .show(ui);
        let response = field.response.response.clone().accessible_name("File name");
        if std::mem::take(&mut self.wants_focus) {
            response.request_focus();
            field.state.cursor.set_char_range(Some(egui::text::CCursorRange::select_all(&field.galley)));
            field.state.store(ui.ctx(), response.id);
        }
        let verb = if self.purpose.writes() { "Save here" } else { "Open this file" };
        let reply = widgets::buttons(ui, &[(verb, Reply::Yes), ("Cancel", Reply::Cancel)]);
        let is_confirmed = reply == Some(Reply::Yes)
            || (response.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter)));
        if is_confirmed && !self.name.trim().is_empty() {
            chosen = Some(self.typed_path());
            self.name.clear();
            self.wants_focus = true;
        }
        match chosen {
            Some(folder) if disk::is_folder(&folder) => self.enter(folder),
            Some(file) => return Some(Reply::Path(file)),
            None => {}
        }
        reply.filter(|reply| *reply == Reply::Cancel)
    }

    fn typed_path(&self) -> PathBuf {
        let in_home = Path::new(self.name.trim()).strip_prefix("~").ok().zip(disk::home_folder());
        in_home.map_or_else(|| self.folder.join(self.name.trim()), |(rest, home)| home.join(rest))
    }

    fn entries(&mut self, ui: &mut Ui) -> Option<PathBuf> {
        ui.set_height(230.0);
        ui.spacing_mut().item_spacing.y = 0.0;
        let extensions = self.purpose.extensions().into_iter().map(String::from).collect();
        let listing = |folder: &PathBuf| ListFolder { folder: folder.clone(), extensions };
        let entries = match self.listing.get(ui.ctx(), self.folder.clone(), listing) {
            Some((_, Ok(entries))) => &entries[..],
            Some((_, Err(error))) => {
                widgets::problem(ui, format!("This folder cannot be read: {error}."));
                &[]
            }
            None => &[],
        };
        let mut chosen = None;
        ScrollArea::vertical().id_salt(&self.folder).auto_shrink(false).show_rows(
            ui,
            ui.spacing().interact_size.y,
            entries.len(),
            |ui, rows| {
                for Entry { is_file, path } in &entries[rows] {
                    let name = path.file_name().unwrap_or_default().to_string_lossy();
                    let label = if *is_file {
                        name.to_string()
                    } else {
                        format!("{name}{}", std::path::MAIN_SEPARATOR)
                    };
                    let row = ui.add(
                        Button::selectable(name == self.name, label)
                            .right_text("")
                            .truncate()
                            .min_size(vec2(ui.available_width(), 0.0)),
                    );
                    if row.double_clicked() || (row.clicked() && !is_file) {
                        chosen = Some(path.clone());
                    } else if row.clicked() {
                        self.name = name.into();
                    }
                }
            },
        );
        chosen
    }
}
