use std::io::{self, Write};
use std::ops::Range;

use engine::Progress;
use engine::run::Recording;

use crate::wording::{direction_name, results, spreadsheet_text};

pub fn write(
    recording: &Recording,
    range: Range<usize>,
    out: &mut dyn Write,
    progress: &Progress,
) -> csv::Result<()> {
    let rules = recording.setup().algorithm().rules().list();
    let labels: Vec<String> = rules.iter().map(|rule| spreadsheet_text(rule.label())).collect();
    let mut table = csv::Writer::from_writer(out);
    table.write_record(["event", "robot", "phase", "node", "rule", "color", "direction", "outdated"])?;
    for (number, event) in (range.start + 1..).zip(recording.events(range)) {
        if progress.is_cancelled() {
            return Err(io::Error::other("it was cancelled").into());
        }
        let phase = results::event_kind(&event);
        let direction = event.direction.map(direction_name);
        table.serialize((
            number,
            event.robot,
            phase,
            event.node,
            results::rule_of(&event).map(|rule| &labels[rule]),
            event.color.letter(),
            direction,
            event.outdated,
        ))?;
    }
    Ok(table.flush()?)
}
