//! Some of a table's columns, in a chosen order.

use super::{Batch, Head, Rows};
use crate::error::Result;

pub struct Selection<'a> {
    rows: &'a dyn Rows,
    columns: Vec<usize>,
    head: Head,
}

impl<'a> Selection<'a> {
    /// Each name must be that of a column.
    pub fn of(rows: &'a dyn Rows, names: &[String]) -> Self {
        let whole = rows.head();
        let columns: Vec<_> = names
            .iter()
            .filter_map(|name| whole.position(name))
            .collect();
        let among = |indices: &[usize]| {
            let kept = (0..columns.len()).filter(|&index| indices.contains(&columns[index]));
            kept.collect()
        };
        let head = Head {
            columns: columns
                .iter()
                .map(|&column| whole.columns[column].clone())
                .collect(),
            coordinates: among(&whole.coordinates),
            nullable: among(&whole.nullable),
            prose: among(&whole.prose),
            parameters: whole.parameters.clone(),
        };
        Self {
            rows,
            columns,
            head,
        }
    }
}

impl Rows for Selection<'_> {
    fn head(&self) -> &Head {
        &self.head
    }

    fn batch_count(&self) -> usize {
        self.rows.batch_count()
    }

    fn batch(&self, index: usize) -> Result<Batch> {
        let mut batch = self.rows.batch(index)?;
        let kept = self
            .columns
            .iter()
            .map(|&column| batch.columns[column].clone());
        batch.columns = kept.collect();
        Ok(batch)
    }
}
