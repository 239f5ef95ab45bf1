//! The window. Each frame the state ticks, the panels draw it, and their commands are applied.

mod job;
mod look;
mod panels;
mod placement;
mod platform;
mod ring_edit;
mod selection;
pub mod state;
mod tasks;

use std::path::PathBuf;

use egui::{ViewportBuilder, ViewportCommand, pos2};
use panels::Panels;
use placement::Placement;
use state::{Action, FileCommand, Preferences, State};

use crate::fault::Fault;
use crate::files;

const APP_ID: &str = "ringlight";

pub struct Ringlight {
    pub state: State,
    panels: Panels,
    placement: Placement,
    title: String,
}

/// Shows the window until it is closed.
pub fn open(file: Option<PathBuf>) -> Result<(), Fault> {
    if let Some(Err(error)) = file
        .as_deref()
        .filter(|path| !files::is_standard_stream(path) && files::link::in_place_of(path).is_none())
        .map(|path| path.metadata().map_err(|error| Fault::on_file("read", path, error)))
    {
        return Err(Fault::new(format!("{error}; `ringlight --help` lists the commands")));
    }
    let viewport = ViewportBuilder::default()
        .with_app_id(APP_ID)
        .with_inner_size([1360.0, 860.0])
        .with_min_inner_size([900.0, 560.0])
        .with_icon(look::app_icon());
    let options = eframe::NativeOptions { viewport, ..Default::default() };
    let create = |creation: &eframe::CreationContext| {
        let preferences = creation.storage.and_then(|storage| eframe::get_value(storage, eframe::APP_KEY));
        let mut app = Ringlight::new(&creation.egui_ctx, preferences.unwrap_or_default());
        let folder = eframe::storage_dir(APP_ID);
        if let Some(folder) = &folder {
            app.state.filing.share_recent_files(folder.join("recent.txt"));
        }
        if let Some(path) = file {
            app.state.apply(FileCommand::Open(path));
        }
        if let Some(folder) = folder {
            app.state.recover_from(folder.join("recovery"));
        }
        Ok(Box::new(app) as Box<dyn eframe::App>)
    };
    eframe::run_native("Ringlight", options, Box::new(create)).map_err(|error| {
        let cause = match &error {
            eframe::Error::WinitEventLoop(_) => "there is no display to show it on".into(),
            other => other.to_string(),
        };
        Fault::new(format!(
            "cannot open the window: {cause}.\nThese commands need no display: check, run, verify, sweep, \
             prove, export, discover, merge. See `ringlight --help`."
        ))
    })
}

impl Ringlight {
    pub fn new(ctx: &egui::Context, preferences: Preferences) -> Self {
        look::install(ctx);
        Self {
            state: State::new(ctx, preferences),
            panels: Panels::default(),
            placement: Placement::default(),
            title: String::new(),
        }
    }

    pub fn show(&mut self, ui: &mut egui::Ui) {
        self.state.tick();
        self.sync_with_desktop(ui.ctx());
        self.panels.show(ui, &mut self.state);
    }

    /// The headline and the sentence on the event, as plain text.
    pub fn status(&self) -> String {
        panels::status(&self.state)
    }

    fn sync_with_desktop(&mut self, ctx: &egui::Context) {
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
            ctx.send_viewport_cmd(ViewportCommand::Title(title.clone()));
            self.title = title;
        }
    }
}

impl eframe::App for Ringlight {
    /// Unlike `ui`, this is called while the window is minimized.
    fn logic(&mut self, ctx: &egui::Context, _: &mut eframe::Frame) {
        let filing = &self.state.filing;
        if ctx.input(|input| input.viewport().close_requested()) && filing.is_unsaved && !filing.may_close {
            for command in
                [ViewportCommand::CancelClose, ViewportCommand::Minimized(false), ViewportCommand::Focus]
            {
                ctx.send_viewport_cmd(command);
            }
            self.state.apply(Action::Quit);
        }
    }

    fn ui(&mut self, ui: &mut egui::Ui, frame: &mut eframe::Frame) {
        let screen_origin = || {
            let corner = frame.winit_window()?.current_monitor()?.position();
            Some(pos2(corner.x as f32, corner.y as f32) / ui.ctx().pixels_per_point())
        };
        self.placement.mend(ui.ctx(), screen_origin);
        self.show(ui);
    }

    fn save(&mut self, storage: &mut dyn eframe::Storage) {
        eframe::set_value(storage, eframe::APP_KEY, &self.state.filing.preferences);
    }
}
