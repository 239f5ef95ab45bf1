//! Finds the columns of a sweep in CSV that a spreadsheet or R may have saved again.

use csv::{ReaderBuilder, StringRecord};

pub const COLUMNS: [&str; 5] = ["ring", "m", "o", "verdict", "reason"];
/// A sweep with costs has these too.
pub const COST_COLUMNS: [&str; 6] =
    ["fewest_rounds", "most_rounds", "fewest_moves", "most_moves", "fewest_changes", "most_changes"];
const SEPARATORS: [u8; 4] = *b",;\t|";
/// A title or a `sep=;` line may stand above the header.
const LINES_ABOVE_HEADER: usize = 10;

pub struct Columns {
    separator: u8,
    /// The byte at which the rows begin.
    first_row: usize,
    /// Where each of [`COLUMNS`] is in the header.
    places: [usize; 5],
    cost_places: [Option<usize>; 6],
    /// The cells of the header, not counting empty ones at its end.
    width: usize,
}

pub struct Cells<'a> {
    pub ring: &'a str,
    pub m: &'a str,
    pub o: &'a str,
    pub verdict: &'a str,
    pub reason: &'a str,
    /// Those of [`COST_COLUMNS`]. A column that is not there has empty cells.
    pub costs: [&'a str; 6],
}

/// A spreadsheet may format 3 as `3.0`, `3,00` or `3E+00`.
pub fn whole_number(cell: &str) -> Option<usize> {
    let number: f64 = cell.replace(',', ".").parse().ok()?;
    let is_whole = number.fract() == 0.0 && (0.0..=f64::from(u32::MAX)).contains(&number);
    is_whole.then_some(number as usize)
}

/// Each record that is not blank, with the byte at which it begins.
fn records(text: &str, separator: u8) -> impl Iterator<Item = (usize, StringRecord)> {
    let reader = ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(separator)
        .trim(csv::Trim::All)
        .from_reader(text.as_bytes());
    // Reading fails only on bytes that are not UTF-8, and `text` has none.
    let records = reader.into_records().flatten().filter(|record| record.iter().any(|cell| !cell.is_empty()));
    records.map(|record| (record.position().map_or(0, |position| position.byte() as usize), record))
}

impl Columns {
    /// Takes the first line that has the names of all columns, with whichever separator shows them.
    pub fn find(text: &str) -> Option<Self> {
        let mut first_row = 0;
        for line in text.split_inclusive('\n').take(LINES_ABOVE_HEADER + 1) {
            first_row += line.len();
            if let Some(columns) =
                SEPARATORS.into_iter().find_map(|separator| Self::of_header(line, separator, first_row))
            {
                return Some(columns);
            }
        }
        None
    }

    fn of_header(line: &str, separator: u8, first_row: usize) -> Option<Self> {
        let (_, header) = records(line, separator).next()?;
        let names: Vec<String> = header.iter().map(str::to_ascii_lowercase).collect();
        let mut places = [0; 5];
        for (place, column) in places.iter_mut().zip(COLUMNS) {
            *place = names.iter().position(|name| name == column)?;
        }
        let width = names.iter().rposition(|name| !name.is_empty())? + 1;
        let cost_places = COST_COLUMNS.map(|column| names.iter().position(|name| name == column));
        Some(Self { separator, first_row, places, cost_places, width })
    }

    pub fn has_costs(&self) -> bool {
        self.cost_places.iter().any(Option::is_some)
    }

    /// The rows of `text`, each with the byte at which it begins.
    pub fn records(&self, text: &str) -> impl Iterator<Item = (usize, StringRecord)> {
        records(&text[self.first_row..], self.separator).map(|(at, record)| (self.first_row + at, record))
    }

    pub fn cells<'a>(&self, record: &'a StringRecord) -> Result<Cells<'a>, String> {
        // R's `write.table` begins each row with its number, and has no name for that in the header.
        let has_row_number =
            record.len() > self.width && self.places[0] == 0 && whole_number(&record[0]).is_some();
        let [ring, m, o, verdict, reason] =
            self.places.map(|place| record.get(place + usize::from(has_row_number)));
        let costs = self.cost_places.map(|place| record.get(place? + usize::from(has_row_number)));
        // A row that was cut within its costs must not pass for one that has none.
        let lacks_costs = self.has_costs() && costs[0].is_some() && record.len() < self.width;
        match (ring, m, o, verdict, reason) {
            (Some(ring), Some(m), Some(o), Some(verdict), reason)
                if !lacks_costs && (reason.is_some() || record.len() + 1 == self.width) =>
            {
                let costs = costs.map(Option::unwrap_or_default);
                Ok(Cells { ring, m, o, verdict, reason: reason.unwrap_or_default(), costs })
            }
            _ => Err(format!(
                "a row has {} cells, and this has {}; if the sweep was killed here, delete the line",
                self.width,
                record.len()
            )),
        }
    }
}
