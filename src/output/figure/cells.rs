//! A grid of coloured cells.

use std::collections::BTreeMap;

use super::palette::Colour;

pub struct Cells {
    pub top_left: (f64, f64),
    pub cell_size: (f64, f64),
    /// From the top. `None` is left unpainted.
    pub rows: Vec<Vec<Option<Colour>>>,
}

/// Neighbours in a row that have one colour.
pub struct CellRun {
    pub row: usize,
    pub column: usize,
    pub length: usize,
}

impl Cells {
    pub fn runs_by_colour(&self) -> BTreeMap<Colour, Vec<CellRun>> {
        let mut runs = BTreeMap::<Colour, Vec<CellRun>>::new();
        for (row, cells) in self.rows.iter().enumerate() {
            let mut column = 0;
            for same in cells.chunk_by(|a, b| a == b) {
                if let Some(colour) = same[0] {
                    runs.entry(colour).or_default().push(CellRun {
                        row,
                        column,
                        length: same.len(),
                    });
                }
                column += same.len();
            }
        }
        runs
    }
}
