//! Gives a task more stack in a worker than it has on a thread of the desktop.

fn main() {
    if std::env::var("CARGO_CFG_TARGET_FAMILY").is_ok_and(|family| family == "wasm") {
        println!("cargo::rustc-link-arg=-zstack-size=4194304");
    }
}
