//! Every small start of a class, sorted by M and O.

use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::sync::Arc;
use std::time::{Duration, Instant};

use engine::classes::{Sweep, SweptStart, Totals};
use engine::verify::{Answer, Budget};

/// A cell of the map lists at most this many starts.
const LISTED: usize = 100;
const REPORT_EVERY: Duration = Duration::from_millis(80);

#[derive(Clone, Default)]
pub struct Cell {
    pub totals: Totals,
    /// Failures first, then undecided starts; within each, the fewest robots first.
    pub starts: Vec<Arc<SweptStart>>,
}

#[derive(Clone, Default)]
pub struct Map {
    /// By M and O.
    pub cells: BTreeMap<(usize, usize), Cell>,
    pub totals: Totals,
    pub expected: Option<usize>,
    pub is_whole: bool,
}

impl Map {
    pub fn sweep(sweep: &Sweep, budget: &Budget, report: &dyn Fn(Self)) {
        let (mut map, mut reported) =
            (Self { expected: sweep.count(100_000), ..Self::default() }, Instant::now());
        map.totals = sweep.run(budget, |start| {
            let is_first_failure = map.totals.fails == 0 && matches!(start.answer, Answer::Fails(_));
            map.add(start);
            if is_first_failure || reported.elapsed() >= REPORT_EVERY {
                report(map.clone());
                reported = Instant::now();
            }
            ControlFlow::Continue(())
        });
        report(Self { is_whole: !budget.progress.is_cancelled(), ..map });
    }

    fn add(&mut self, start: SweptStart) {
        let rank = |start: &SweptStart| {
            (!matches!(start.answer, Answer::Fails(_)), start.answer == Answer::Gathers, start.ring.robots())
        };
        let cell = self.cells.entry((start.m, start.o)).or_default();
        self.totals.add(&start.answer);
        cell.totals.add(&start.answer);
        let place = cell.starts.partition_point(|known| rank(known) <= rank(&start));
        cell.starts.insert(place, Arc::new(start));
        cell.starts.truncate(LISTED);
    }

    pub fn smallest_failure(&self) -> Option<&SweptStart> {
        self.cells.values().find(|cell| cell.totals.fails > 0).map(|cell| &*cell.starts[0])
    }
}
