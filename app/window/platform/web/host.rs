//! The functions of the page's scripts in `app/web/`, which say more about each.

use wasm_bindgen::prelude::*;

#[wasm_bindgen(raw_module = "./pool.js")]
extern "C" {
    pub type Task;

    #[wasm_bindgen(js_name = startTask)]
    pub fn start_task(name: &str, renders: bool, bytes: Vec<u8>, on_report: JsValue, on_end: JsValue)
    -> Task;

    #[wasm_bindgen(method, getter)]
    pub fn states(this: &Task) -> f64;

    #[wasm_bindgen(method)]
    pub fn cancel(this: &Task);

    #[wasm_bindgen(method)]
    pub fn abandon(this: &Task);
}

#[wasm_bindgen(raw_module = "./in-worker.js")]
extern "C" {
    #[wasm_bindgen(js_name = sendReport)]
    pub fn send_report(bytes: &[u8]);

    #[wasm_bindgen(js_name = sendDownload)]
    pub fn send_download(name: &str, bytes: &[u8]);

    #[wasm_bindgen(js_name = noteFailure)]
    pub fn note_failure(cause: &str);

    /// Returns whether the task has been cancelled.
    #[wasm_bindgen(js_name = exchangeProgress)]
    pub fn exchange_progress(states: f64) -> bool;

    #[wasm_bindgen(js_name = fileSize)]
    pub fn file_size(name: &str) -> Option<f64>;

    #[wasm_bindgen(js_name = readFile)]
    pub fn read_file(name: &str) -> Option<Vec<u8>>;
}

#[wasm_bindgen(raw_module = "./files.js")]
extern "C" {
    #[wasm_bindgen(js_name = pickFile)]
    pub fn pick_file(on_answer: JsValue);
}

#[wasm_bindgen(raw_module = "./unsaved.js")]
extern "C" {
    /// Returns false if the browser will not store it.
    #[wasm_bindgen(js_name = keepWork)]
    pub fn keep_work(text: Option<String>, file_name: Option<String>, is_saved: bool) -> bool;

    #[wasm_bindgen(js_name = keepPlace)]
    pub fn keep_place(at: usize, is_presenting: bool, is_verdict_hidden: bool);

    pub type Place;

    #[wasm_bindgen(js_name = placeBeforeReload)]
    pub fn place_before_reload() -> Option<Place>;

    #[wasm_bindgen(method, getter)]
    pub fn at(this: &Place) -> usize;

    #[wasm_bindgen(method, getter, js_name = isPresenting)]
    pub fn is_presenting(this: &Place) -> bool;

    #[wasm_bindgen(method, getter, js_name = isVerdictHidden)]
    pub fn is_verdict_hidden(this: &Place) -> bool;

    /// Returns false if the browser will not store it.
    #[wasm_bindgen(js_name = keepDownload)]
    pub fn keep_download(file_name: &str, text: &str) -> bool;

    #[wasm_bindgen(js_name = namesOfDownloads)]
    pub fn names_of_downloads() -> Vec<String>;

    #[wasm_bindgen(js_name = textOfDownload)]
    pub fn text_of_download(file_name: &str) -> Option<String>;

    #[wasm_bindgen(js_name = askBeforeLeaving)]
    pub fn ask_before_leaving(is_on: bool);

    pub type LeftWork;

    #[wasm_bindgen(js_name = leftWork)]
    pub fn left_work() -> Option<LeftWork>;

    #[wasm_bindgen(method, getter)]
    pub fn text(this: &LeftWork) -> String;

    #[wasm_bindgen(method, getter, js_name = fileName)]
    pub fn file_name(this: &LeftWork) -> Option<String>;

    #[wasm_bindgen(method, getter, js_name = isOwn)]
    pub fn is_own(this: &LeftWork) -> bool;

    #[wasm_bindgen(method, getter, js_name = isSaved)]
    pub fn is_saved(this: &LeftWork) -> bool;

    #[wasm_bindgen(method)]
    pub fn discard(this: &LeftWork);
}

#[wasm_bindgen(raw_module = "./shell.js")]
extern "C" {
    #[wasm_bindgen(js_name = ownAddress)]
    pub fn own_address() -> String;

    #[wasm_bindgen(js_name = setTitle)]
    pub fn set_title(title: &str);

    #[wasm_bindgen(js_name = setStatus)]
    pub fn set_status(text: &str);

    #[wasm_bindgen(js_name = setFullscreen)]
    pub fn set_fullscreen(is_on: bool);

    #[wasm_bindgen(js_name = watchFullscreen)]
    pub fn watch_fullscreen(on_left: JsValue);

    #[wasm_bindgen(js_name = isInFrame)]
    pub fn is_in_frame() -> bool;

    #[wasm_bindgen(js_name = reserveClipboard)]
    pub fn reserve_clipboard(media_type: &str);

    #[wasm_bindgen(js_name = copyLink)]
    pub fn copy_link(link: &str, on_done: JsValue);

    #[wasm_bindgen(js_name = copyPng)]
    pub fn copy_png(bytes: Vec<u8>, on_done: JsValue);

    #[wasm_bindgen(js_name = requestPaste)]
    pub fn request_paste(on_ready: JsValue);

    #[wasm_bindgen(js_name = takePaste)]
    pub fn take_paste() -> Option<String>;

    #[wasm_bindgen(js_name = takeLink)]
    pub fn take_link() -> Option<String>;

    #[wasm_bindgen(js_name = forgetLink)]
    pub fn forget_link();

    #[wasm_bindgen(js_name = showWindow)]
    pub fn show_window();

    #[wasm_bindgen(js_name = showFailure)]
    pub fn show_failure(text: &str);
}
