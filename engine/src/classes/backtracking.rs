//! Lists the rows of choices that pass a test of each prefix, in lexicographic order.

pub(super) trait Rows {
    /// What is known after some choices.
    type Prefix: Copy + Default;

    fn len(&self) -> usize;

    /// Each place has the choices below this.
    fn choices(&self) -> usize;

    /// `None` if no row goes on so.
    fn extend(&self, prefix: Self::Prefix, place: usize, choice: usize) -> Option<Self::Prefix>;

    /// One row, and an unbiased estimate of the number of rows if `pick` is uniform (Knuth, 1975). `pick` is given the
    /// possible choices for a place. `None` at a dead end.
    fn descend(&self, mut pick: impl FnMut(&[usize]) -> usize) -> Option<(Vec<usize>, f64)> {
        let mut row = Vec::new();
        let mut prefix = Self::Prefix::default();
        let mut estimate = 1.0;
        for place in 0..self.len() {
            let possible: Vec<usize> =
                (0..self.choices()).filter(|&choice| self.extend(prefix, place, choice).is_some()).collect();
            if possible.is_empty() {
                return None;
            }
            let choice = pick(&possible);
            estimate *= possible.len() as f64;
            prefix = self.extend(prefix, place, choice)?;
            row.push(choice);
        }
        Some((row, estimate))
    }
}

/// It gives `None` each time that it turns back, so that a caller can give up where rows are rare.
pub(super) struct Backtracking<R: Rows> {
    rows: R,
    row: Vec<usize>,
    /// One for the empty row, and one for each choice made.
    prefixes: Vec<R::Prefix>,
    next_choice: usize,
}

impl<R: Rows> Backtracking<R> {
    pub fn new(rows: R) -> Self {
        Self { rows, row: Vec::new(), prefixes: vec![R::Prefix::default()], next_choice: 0 }
    }

    fn turn_back(&mut self) {
        self.prefixes.pop();
        self.next_choice = self.row.pop().map_or(0, |choice| choice + 1);
    }
}

impl<R: Rows> Iterator for Backtracking<R> {
    type Item = Option<Vec<usize>>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let prefix = *self.prefixes.last()?;
            let place = self.row.len();
            if place == self.rows.len() {
                let row = self.row.clone();
                self.turn_back();
                return Some(Some(row));
            }
            let mut choices = self.next_choice..self.rows.choices();
            let Some((choice, longer)) =
                choices.find_map(|choice| Some((choice, self.rows.extend(prefix, place, choice)?)))
            else {
                self.turn_back();
                return Some(None);
            };
            self.row.push(choice);
            self.prefixes.push(longer);
            self.next_choice = 0;
        }
    }
}
