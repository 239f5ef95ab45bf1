//! The window. Each frame the state ticks, the panels draw it, and their commands are applied.

#[cfg(not(target_family = "wasm"))]
pub mod desktop;
mod job;
mod look;
#[cfg(target_family = "wasm")]
pub mod page;
mod panels;
#[cfg(not(target_family = "wasm"))]
mod placement;
mod platform;
mod ring_edit;
mod selection;
pub mod state;
mod tasks;

use panels::Panels;
#[cfg(not(target_family = "wasm"))]
pub use platform::hold_messages;
use state::{FileCommand, Preferences, State};

const SMALLEST_SIDE: f32 = 100.0;

pub struct Ringlight {
    pub state: State,
    panels: Panels,
    #[cfg(not(target_family = "wasm"))]
    placement: placement::Placement,

    title: String,
}

impl Ringlight {
    pub fn new(ctx: &egui::Context, preferences: Preferences) -> Self {
        look::install(ctx);
        Self {
            state: State::new(ctx, preferences),
            panels: Panels::default(),
            #[cfg(not(target_family = "wasm"))]
            placement: Default::default(),
            title: String::new(),
        }
    }

    fn as_last_time(creation: &eframe::CreationContext) -> Self {
        let preferences = creation.storage.and_then(|storage| eframe::get_value(storage, eframe::APP_KEY));
        Self::new(&creation.egui_ctx, preferences.unwrap_or_default())
    }

    fn remember(&self, storage: &mut dyn eframe::Storage) {
        eframe::set_value(storage, eframe::APP_KEY, &self.state.filing.preferences);
    }

    pub fn show(&mut self, ui: &mut egui::Ui) {
        // A page that is hidden has no size, and the panels would remember that as their own.
        if ui.available_size().min_elem() < SMALLEST_SIDE {
            return;
        }
        self.state.tick();
        self.sync_with_system(ui.ctx());
        self.panels.show(ui, &mut self.state);
    }

    /// The headline and the sentence on the event, as plain text.
    pub fn status(&self) -> String {
        panels::status(&self.state)
    }

    fn sync_with_system(&mut self, ctx: &egui::Context) {
        let dropped = ctx.input(|input| input.raw.dropped_files.first().map(|file| file.path().to_owned()));
        if let Some(path) = dropped
            && !self.state.is_covered()
        {
            self.state.apply(FileCommand::Open(path));
        }

        let title = format!(
            "{}{} – Ringlight",
            self.state.filing.file_name(),
            if self.state.filing.is_unsaved { " •" } else { "" }
        );
        if title != self.title {
            platform::set_title(ctx, &title);
            self.title = title;
        }
    }
}
