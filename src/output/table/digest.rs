//! The SHA-256 of a table's schema and values, whatever its bytes and its batches.
//!
//! `docs/config.md` gives the layout, so that others can recompute it.

use sha2::{Digest as _, Sha256};

use super::{Batch, Cell, Head};

pub fn sha256(bytes: &[u8]) -> String {
    hex::encode(Sha256::digest(bytes))
}

/// One hash for each column.
pub struct Digest(Vec<Sha256>);

impl Digest {
    pub(super) fn new<'a>(names_and_types: impl Iterator<Item = (&'a str, &'a str)>) -> Self {
        let start = |(name, kind)| Sha256::new_with_prefix(format!("{name}\n{kind}\n"));
        Self(names_and_types.map(start).collect())
    }

    pub fn of_head(head: &Head) -> Self {
        Self::new(
            head.columns
                .iter()
                .map(|(name, kind)| (name.as_str(), kind.name())),
        )
    }

    pub fn add(&mut self, batch: &Batch) {
        for column in 0..self.0.len() {
            self.add_cells(
                column,
                (0..batch.row_count()).map(|row| batch.cell(column, row)),
            );
        }
    }

    pub(super) fn add_cells<'a>(
        &mut self,
        column: usize,
        cells: impl IntoIterator<Item = Cell<'a>>,
    ) {
        let mut bytes = Vec::new();
        for cell in cells {
            match cell {
                Cell::Double(bits) => bytes.extend(bits.to_le_bytes()),
                Cell::Integer(value) => bytes.extend(value.to_le_bytes()),
                Cell::Flag(value) => bytes.push(value.into()),
                Cell::Text(text) => bytes.extend(text.iter().chain(b"\n")),
                Cell::Null => bytes.extend(b"null\n"),
            }
        }
        self.0[column].update(bytes);
    }

    pub fn finish(self) -> String {
        sha256(
            &self
                .0
                .into_iter()
                .flat_map(Sha256::finalize)
                .collect::<Vec<_>>(),
        )
    }
}
