//! The window as a program of the desktop.

use std::path::PathBuf;

use egui::{ViewportBuilder, ViewportCommand, pos2};

use super::platform::Autosave;
use super::state::{Action, FileCommand};
use super::{Ringlight, look};
use crate::fault::Fault;
use crate::files;

const APP_ID: &str = "ringlight";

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
        .with_icon(look::icons::decode(include_bytes!("../../icons/ringlight.png")));
    let options = eframe::NativeOptions {
        viewport,
        // The Quit of the usual menu ends the program without a question. With no menu, Cmd+Q comes as a key.
        #[cfg(target_os = "macos")]
        event_loop_builder: Some(Box::new(|builder| {
            winit::platform::macos::EventLoopBuilderExtMacOS::with_default_menu(builder, false);
        })),
        ..Default::default()
    };
    let create = |creation: &eframe::CreationContext| {
        let mut app = Ringlight::as_last_time(creation);
        let folder = eframe::storage_dir(APP_ID);
        if let Some(folder) = &folder {
            app.state.filing.share_recent_files(folder.join("recent.txt"));
        }
        if let Some(path) = file {
            app.state.apply(FileCommand::Open(path));
        }
        if let Some(folder) = folder {
            app.state.recover_with(Autosave::start(folder.join("recovery")));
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
             prove, export, discover, merge, link, grade. See `ringlight --help`."
        ))
    })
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
        self.remember(storage);
    }
}
