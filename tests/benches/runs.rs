//! Recording, entering a recording, and building a frame: White robots in a row, φ = 2, random ASYNC.

use divan::counter::ItemsCount;
use divan::{AllocProfiler, Bencher, black_box};
use egui::{RawInput, Rect, vec2};
use engine::Setup;
use engine::run::{Recorder, Recording};
use ringlight::scenario::Scenario;
use ringlight::window::Ringlight;
use ringlight::window::state::{
    Action, Command, Playing, Preferences, RingEdit, Selection, Setting, Show, SideTab, TimelineTab,
};

#[global_allocator]
static ALLOCATOR: AllocProfiler = AllocProfiler::system();

const ROBOTS: [usize; 2] = [1_001, 10_001];

fn main() {
    for robots in ROBOTS {
        println!(
            "{robots} robots: {} events. Bytes an event are “max alloc” of `record`, divided by this.",
            record_whole(robots).len()
        );
    }
    divan::main();
}

fn row(robots: usize) -> Scenario {
    Scenario::new(format!("W^{robots}...").parse().unwrap(), 2)
}

fn setup(robots: usize) -> Setup {
    row(robots).setup().unwrap()
}

fn record_whole(robots: usize) -> Recording {
    Recorder::new(&setup(robots)).finish()
}

/// Times that are spread over a recording, and never twice the same in a row.
fn scattered(events: usize) -> impl FnMut() -> usize {
    let mut time = 0;
    move || {
        time = (time + events * 618 / 1000 + 1) % events;
        time
    }
}

#[divan::bench(args = ROBOTS, sample_count = 10)]
fn record(bencher: Bencher, robots: usize) {
    let setup = setup(robots);
    bencher
        .counter(ItemsCount::new(record_whole(robots).len()))
        .bench_local(|| Recorder::new(&setup).finish());
}

#[divan::bench(args = ROBOTS, sample_count = 500)]
fn enter(bencher: Bencher, robots: usize) {
    let recording = record_whole(robots);
    let mut next = scattered(recording.len());
    bencher.bench_local(|| recording.moment(next()));
}

/// A whole frame of a 1360×860 window, tessellation included, with the cursor at a new time.
fn scrub(bencher: Bencher, robots: usize, commands: impl IntoIterator<Item = Command>) {
    let ctx = egui::Context::default();
    let mut app = Ringlight::new(&ctx, Preferences::default());
    app.state.apply(RingEdit::Type((*row(robots).ring).clone()));
    app.state.apply(Setting::Scheduler(Default::default()));
    let frame = |app: &mut Ringlight| {
        let input = RawInput {
            screen_rect: Some(Rect::from_min_size(Default::default(), vec2(1360.0, 860.0))),
            ..Default::default()
        };
        let mut output = ctx.run_ui(input, |ui| app.show(ui));
        black_box(ctx.tessellate(std::mem::take(&mut output.shapes), output.pixels_per_point));
        output.drop_without_applying_deltas();
    };
    let settle = |app: &mut Ringlight| {
        frame(app);
        while app.state.is_busy() {
            frame(app);
        }
    };
    settle(&mut app);
    commands
        .into_iter()
        .chain([Playing::Select(Selection::one(0)).into()])
        .for_each(|command| app.state.apply(command));
    settle(&mut app);
    let mut next = scattered(app.state.playback.session.events());
    bencher.bench_local(|| {
        app.state.apply(Playing::Seek(next()));
        frame(&mut app);
    });
}

#[divan::bench(args = TimelineTab::ALL.map(|tab| tab.0), sample_count = 300)]
fn frame_by_timeline_view(bencher: Bencher, tab: TimelineTab) {
    scrub(bencher, ROBOTS[0], [Show::Timeline(tab).into()]);
}

#[divan::bench(args = SideTab::ALL.map(|tab| tab.0), sample_count = 300)]
fn frame_by_side_panel(bencher: Bencher, tab: SideTab) {
    scrub(bencher, ROBOTS[0], [Show::Side(tab).into()]);
}

#[divan::bench(sample_count = 300)]
fn frame_zoomed_in_on_time(bencher: Bencher) {
    scrub(bencher, ROBOTS[0], [Action::ZoomIn; 13].map(Command::from));
}

#[divan::bench(args = [10_001, 99_997], sample_count = 50)]
fn frame_with_more_robots(bencher: Bencher, robots: usize) {
    scrub(bencher, robots, []);
}
