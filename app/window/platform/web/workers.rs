//! Runs each task in a worker, which is another instance of this program with a memory of its own.

use std::cell::Cell;
use std::rc::Rc;
use std::sync::mpsc::Receiver;
use std::time::Duration;

use engine::Progress;
use wasm_bindgen::closure::Closure;
use web_time::Instant;

use super::host;
use crate::window::platform::interface::{Message, Task, cause_of_panic, from_bytes, to_bytes};

const BETWEEN_EXCHANGES: Duration = Duration::from_millis(100);
/// A search asks for every state whether it is cancelled, and reading the clock that often would slow it.
const MOST_CALLS_WITHOUT_THE_CLOCK: u32 = 64;

/// A task that is under way. Dropping this cancels it.
pub struct Running(host::Task);

impl Running {
    /// The states that it has explored so far.
    pub fn states(&self) -> usize {
        self.0.states() as usize
    }

    /// Asks it to end soon, with what it has.
    pub fn cancel(&self) {
        self.0.cancel();
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        self.0.abandon();
    }
}

pub fn spawn<T: Task>(name: &str, task: T, send: impl Fn(Message<T::Report>) + 'static) -> Running {
    let send = Rc::new(send);
    let on_report = {
        let send = send.clone();
        Closure::<dyn Fn(Vec<u8>)>::new(move |bytes: Vec<u8>| send(Message::Report(from_bytes(&bytes))))
    };
    let on_end = Closure::once_into_js(move |failure: Option<String>| {
        send(failure.map_or(Message::Finished, Message::Failed))
    });
    Running(host::start_task(name, T::RENDERS, to_bytes(&task), on_report.into_js_value(), on_end))
}

/// The next message, if there is one. Messages arrive only while the page is idle, so waiting would not help.
pub fn receive<T>(inbox: &Receiver<T>, _patience: Duration) -> Option<T> {
    inbox.try_recv().ok()
}

/// Runs one kind of task inside a worker.
pub type Runner = fn(&[u8]);

pub fn run_from_bytes<T: Task>(bytes: &[u8]) {
    std::panic::set_hook(Box::new(|panic| {
        host::note_failure(&cause_of_panic(panic.payload_as_str().unwrap_or("no message")))
    }));
    CALLS_TO_SKIP.set(0);
    LAST_READING.set(Instant::now());
    LAST_EXCHANGE.set(Instant::now());
    from_bytes::<T>(bytes)
        .run(&Progress::observed_by(observe), &|report| host::send_report(&to_bytes(&report)));
}

thread_local! {
    static CALLS_TO_SKIP: Cell<u32> = const { Cell::new(0) };
    static LAST_READING: Cell<Instant> = Cell::new(Instant::now());
    static LAST_EXCHANGE: Cell<Instant> = Cell::new(Instant::now());
}

/// A busy worker gets no messages, so from time to time it tells its progress and asks whether to stop.
fn observe(progress: &Progress) {
    if let Some(left) = CALLS_TO_SKIP.get().checked_sub(1) {
        return CALLS_TO_SKIP.set(left);
    }
    let now = Instant::now();
    if now - LAST_READING.replace(now) < Duration::from_millis(2) {
        CALLS_TO_SKIP.set(MOST_CALLS_WITHOUT_THE_CLOCK);
    }
    if now - LAST_EXCHANGE.get() >= BETWEEN_EXCHANGES {
        if host::exchange_progress(progress.states() as f64) {
            progress.cancel();
        }
        LAST_EXCHANGE.set(Instant::now());
    }
}
