//! The window as a page in a browser. The programs in `app/web/programs/` export these functions to the page's scripts.

use std::cell::{Cell, RefCell};

use eframe::web_sys::HtmlCanvasElement;
use egui::Event;
use egui::accesskit::TreeUpdate;
use wasm_bindgen::JsValue;
use wasm_bindgen::closure::Closure;

use super::platform::disk::link::{Layout, Opening};
use super::platform::{self, Autosave, host};
use super::state::{Action, Departure, FileCommand, Switch};
use super::{Ringlight, tasks};

struct WebApp {
    app: Ringlight,
    status: String,
    is_shown: bool,
    keeps_work: bool,
    place: Option<Place>,
}

/// What the browser keeps for a reload, beside the work.
#[derive(Clone, Copy, PartialEq)]
struct Place {
    at: usize,
    is_presenting: bool,
    is_verdict_hidden: bool,
}

/// Starts the window on `canvas`. An embedded page has no work to keep, and must leave that of others alone.
pub async fn start(canvas: HtmlCanvasElement, keeps_work: bool) -> Result<(), JsValue> {
    let _ = eframe::WebLogger::init(log::LevelFilter::Error);
    let runner = eframe::WebRunner::new();
    let log_panic = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        log_panic(panic);
        host::show_failure(&format!(
            "Ringlight has met a bug: {}.",
            panic.payload_as_str().unwrap_or("no message")
        ));
    }));
    let create = move |creation: &eframe::CreationContext| {
        CONTEXT.set(Some(creation.egui_ctx.clone()));
        let mut app = Ringlight::as_last_time(creation);
        if keeps_work {
            app.state.recover_with(Autosave::default());
            if let Some(place) = host::place_before_reload() {
                let layout = if place.is_presenting() { Layout::Present } else { Layout::Window };
                app.state.follow_link(Opening { at: place.at(), layout });
                app.state.view.set(Switch::VerdictHidden, place.is_verdict_hidden());
            }
        }
        let ctx = creation.egui_ctx.clone();
        let on_left = move || {
            HAS_LEFT_FULLSCREEN.set(true);
            ctx.request_repaint();
        };
        host::watch_fullscreen(Closure::<dyn Fn()>::new(on_left).into_js_value());
        Ok(Box::new(WebApp { app, status: String::new(), is_shown: false, keeps_work, place: None })
            as Box<dyn eframe::App>)
    };
    let should_prevent_default = Box::new(|event: &Event| !is_scrolling_the_host(event));
    let options = eframe::WebOptions { should_prevent_default, ..Default::default() };
    runner.start(canvas, options, Box::new(create)).await
}

/// A reader scrolls past an embedded run as past a picture, by the wheel or by a finger. Ctrl+scroll still zooms.
fn is_scrolling_the_host(event: &Event) -> bool {
    IS_EMBEDDED.get()
        && match event {
            Event::MouseWheel { modifiers, .. } => !modifiers.command,
            Event::PointerMoved(_) | Event::PointerButton { pressed: true, .. } => true,
            _ => false,
        }
}

/// Runs one task to its end. Only a worker calls this.
pub fn run_task(name: &str, bytes: &[u8]) {
    let (_, run) =
        tasks::RUNNERS.iter().find(|runner| runner.0 == name).expect("only listed tasks are started");
    run(bytes);
}

/// Runs the one task that writes PDF and pixels. Only a worker of the second program calls this.
pub fn run_rendering(bytes: &[u8]) {
    platform::run_from_bytes::<tasks::rendering::Render>(bytes);
}

impl WebApp {
    fn keep_place(&mut self) {
        let state = &self.app.state;
        let place = Place {
            at: state.playback.playhead.time,
            is_presenting: state.is_on(Action::Present),
            is_verdict_hidden: state.is_on(Action::HideVerdict),
        };
        if self.keeps_work && self.place.replace(place) != Some(place) {
            host::keep_place(place.at, place.is_presenting, place.is_verdict_hidden);
        }
    }
}

impl eframe::App for WebApp {
    fn raw_input_hook(&mut self, _: &egui::Context, input: &mut egui::RawInput) {
        input
            .events
            .retain(|event| !(matches!(event, Event::MouseWheel { .. }) && is_scrolling_the_host(event)));
        input.events.extend(host::take_paste().map(Event::Paste));
    }

    fn ui(&mut self, ui: &mut egui::Ui, _: &mut eframe::Frame) {
        if let Some(link) = host::take_link() {
            self.app.state.apply(FileCommand::Depart(Departure::Link(link)));
        }
        if HAS_LEFT_FULLSCREEN.take() && self.app.state.is_on(Action::Present) {
            self.app.state.apply(Action::Present);
        }
        self.app.show(ui);
        self.keep_place();
        IS_EMBEDDED.set(self.app.state.modes().is_embedded);
        // The example that the window begins with must not be seen or read out in place of a link's scenario.
        if !self.is_shown && !self.app.state.filing.access.is_running() {
            self.is_shown = true;
            host::show_window();
        }
        // A damaged link, or a file that is dropped on an embedded page, brings up the whole window.
        if !self.keeps_work && self.app.state.filing.is_unsaved && !IS_EMBEDDED.get() {
            self.keeps_work = true;
            self.app.state.recover_with(Autosave::default());
        }
        let status = self.app.status();
        if self.is_shown && status != self.status {
            host::set_status(&status);
            self.status = status;
        }
    }

    fn save(&mut self, storage: &mut dyn eframe::Storage) {
        self.app.remember(storage);
    }
}

thread_local! {
    static HAS_LEFT_FULLSCREEN: Cell<bool> = const { Cell::new(false) };
    static IS_EMBEDDED: Cell<bool> = const { Cell::new(false) };
    static CONTEXT: RefCell<Option<egui::Context>> = const { RefCell::new(None) };
    static LAST_TREE: RefCell<Option<TreeUpdate>> = const { RefCell::new(None) };
}

struct TreeKeeper;

impl egui::Plugin for TreeKeeper {
    fn debug_name(&self) -> &'static str {
        "tree keeper"
    }

    fn output_hook(&mut self, _: &egui::Context, output: &mut egui::FullOutput) {
        LAST_TREE.set(output.platform_output.accesskit_update.take());
    }
}

/// The name and the place of each control in the last frame, as JSON. A canvas has no elements, so the tests of
/// the page find controls by this. It is empty until a frame after its first call.
pub fn controls() -> String {
    let tree = LAST_TREE.with_borrow(Clone::clone);
    if tree.is_none()
        && let Some(ctx) = CONTEXT.with_borrow(Clone::clone)
    {
        ctx.enable_accesskit();
        ctx.add_plugin(TreeKeeper);
        ctx.request_repaint();
    }
    let mut controls = Vec::new();
    for (_, node) in tree.iter().flat_map(|tree| &tree.nodes) {
        if let (Some(name), Some(place)) = (node.label().or(node.value()), node.bounds()) {
            controls.push(serde_json::json!({ "name": name, "x": place.x0, "y": place.y0, "width": place.width(), "height": place.height() }));
        }
    }
    serde_json::Value::from(controls).to_string()
}
