//! The program that writes exports. The page loads it at the first one.

#[cfg(target_family = "wasm")]
#[wasm_bindgen::prelude::wasm_bindgen]
pub fn render(bytes: &[u8]) {
    ringlight::window::page::run_rendering(bytes);
}

fn main() {}
