//! The program that the page loads first: the window, and every task but rendering.

#[cfg(target_family = "wasm")]
mod exports {
    use eframe::web_sys::HtmlCanvasElement;
    use ringlight::window::page;
    use wasm_bindgen::prelude::*;

    #[wasm_bindgen]
    pub async fn start(canvas: HtmlCanvasElement, keeps_work: bool) -> Result<(), JsValue> {
        page::start(canvas, keeps_work).await
    }

    #[wasm_bindgen(js_name = isEmbedding)]
    pub fn is_embedding(link: &str) -> bool {
        ringlight::files::link::is_embedding(link)
    }

    #[wasm_bindgen(js_name = runTask)]
    pub fn run_task(name: &str, bytes: &[u8]) {
        page::run_task(name, bytes);
    }

    #[wasm_bindgen]
    pub fn controls() -> String {
        page::controls()
    }
}

fn main() {}
