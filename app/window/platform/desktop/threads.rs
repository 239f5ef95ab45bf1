//! Runs each task on a thread of its own.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::mpsc::Receiver;
use std::time::Duration;

use engine::Progress;

use crate::window::platform::interface::{Message, Task, cause_of_panic, from_bytes, to_bytes};

/// A task that is under way. Dropping this cancels it.
pub struct Running(Progress);

impl Running {
    /// The states that it has explored so far.
    pub fn states(&self) -> usize {
        self.0.states()
    }

    /// Asks it to end soon, with what it has.
    pub fn cancel(&self) {
        self.0.cancel();
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        self.cancel();
    }
}

/// A debug build sends every value through bytes, as the page does, so that all tests of the window try that too.
fn as_received<T: serde::Serialize + serde::de::DeserializeOwned>(value: T) -> T {
    if cfg!(debug_assertions) { from_bytes(&to_bytes(&value)) } else { value }
}

pub fn spawn<T: Task>(
    _name: &str,
    task: T,
    send: impl Fn(Message<T::Report>) + Send + Sync + 'static,
) -> Running {
    let progress = Progress::default();
    let running = Running(progress.clone());
    std::thread::spawn(move || {
        let work = || as_received(task).run(&progress, &|report| send(Message::Report(as_received(report))));
        // The work owns all that it can change, and that is dropped with it.
        send(match panic::catch_unwind(AssertUnwindSafe(work)) {
            Ok(()) => Message::Finished,
            Err(payload) => {
                let text = payload.downcast_ref::<&str>().map(|text| text.to_string());
                let text = text.or(payload.downcast_ref::<String>().cloned());
                Message::Failed(cause_of_panic(text.as_deref().unwrap_or("no message")))
            }
        });
    });
    running
}

thread_local! {
    static ARE_MESSAGES_HELD: Cell<bool> = const { Cell::new(false) };
}

/// While this is on, no work answers the window of this thread. Tests use it to make work late, as it is on a page.
pub fn hold_messages(is_on: bool) {
    ARE_MESSAGES_HELD.set(is_on);
}

/// The next message, if one comes within `patience`.
pub fn receive<T>(inbox: &Receiver<T>, patience: Duration) -> Option<T> {
    if ARE_MESSAGES_HELD.get() {
        return None;
    }
    inbox.recv_timeout(patience).ok()
}
