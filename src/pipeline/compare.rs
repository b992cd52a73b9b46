//! Holds one computed output against its file, and says exactly what moved.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use indexmap::IndexMap;
use itertools::Itertools;
use similar::{Algorithm, DiffTag};

use super::drift::{Drift, DriftKind};
use super::migration::name_in_version_1;
use crate::error::Result;
use crate::input::{decode, version_control_debris};
use crate::observer::Observer;
use crate::output::content::Content;
use crate::output::store::{Mode, Replacement};
use crate::output::table::{Batch, Cell, Digest, Head, Rows, Stored, sha256, write_parquet};
use crate::paper::plain_spelling;

/// Differences listed for each file. The rest are counted.
const MAX_LISTED: usize = 10;
/// Above this many lines the texts are compared line for line, since aligning them is quadratic.
const MAX_ALIGNED_LINES: usize = 20_000;

pub struct Comparison {
    /// Of the computed content.
    pub hash: String,
    pub drift: Vec<Drift>,
    /// Whether the file is known to hold just what `run` would write.
    pub is_identical: bool,
    /// Whether it is a table with the right values, some of them under former names.
    pub is_only_renamed: bool,
}

pub fn compare(
    root: &Path,
    file: &str,
    content: &Content,
    observer: &dyn Observer,
) -> Result<Comparison> {
    let path = root.join(file);
    let mut differences = Differences {
        file,
        listed: Vec::new(),
        renamed: Vec::new(),
        unlisted: IndexMap::new(),
    };
    if !path.is_file() {
        differences
            .listed
            .push(Drift::new(file, DriftKind::Missing));
    }
    let (hash, has_other_bytes) = match content {
        Content::Text(text) => {
            if let Some(bytes) = differences.read(&path) {
                match decode(&bytes) {
                    Ok(stored) => differences.of_text(&stored, text),
                    Err(cause) => differences.damaged(cause.message),
                }
            }
            (sha256(text.as_bytes()), false)
        }
        Content::Bytes(computed) => {
            if differences
                .read(&path)
                .is_some_and(|bytes| bytes != *computed)
            {
                differences.add("its bytes", |drift| drift);
            }
            (sha256(computed), false)
        }

        Content::Table(rows) => differences.of_table(&path, &**rows, observer)?,
    };
    let renamed = std::mem::take(&mut differences.renamed);
    let mut drift = differences.finish();
    let is_only_renamed = drift.is_empty() && !renamed.is_empty();
    drift.extend(renamed.into_iter().take(1));
    Ok(Comparison {
        hash,
        is_identical: drift.is_empty() && !has_other_bytes,
        is_only_renamed,
        drift,
    })
}

struct Differences<'a> {
    file: &'a str,
    listed: Vec<Drift>,
    renamed: Vec<Drift>,
    /// Counts, by what they are of.
    unlisted: IndexMap<String, usize>,
}

impl Differences<'_> {
    fn add(&mut self, group: &str, drift: impl FnOnce(Drift) -> Drift) {
        if self.listed.len() < MAX_LISTED {
            self.listed
                .push(drift(Drift::new(self.file, DriftKind::Changed)));
        } else if let Some(count) = self.unlisted.get_mut(group) {
            *count += 1;
        } else {
            self.unlisted.insert(group.to_owned(), 1);
        }
    }

    /// `None` if the file is missing or damaged.
    fn read(&mut self, path: &Path) -> Option<Vec<u8>> {
        let bytes = path
            .is_file()
            .then(|| std::fs::read(path))?
            .map_err(|cause| cause.to_string());
        bytes
            .and_then(|bytes| version_control_debris(&bytes).map_or(Ok(bytes), Err))
            .map_err(|cause| self.damaged(cause))
            .ok()
    }

    fn damaged(&mut self, cause: String) {
        self.listed
            .push(Drift::new(self.file, DriftKind::Damaged).because(cause));
    }

    fn finish(mut self) -> Vec<Drift> {
        if !self.unlisted.is_empty() {
            let counts: Vec<_> = self
                .unlisted
                .iter()
                .map(|(group, count)| format!("{count} in {group}"))
                .collect();
            let summary = format!(
                "{} more differences: {}",
                self.unlisted.values().sum::<usize>(),
                counts.join(", ")
            );
            self.listed
                .push(Drift::new(self.file, DriftKind::Changed).because(summary));
        }
        self.listed
    }

    fn of_text(&mut self, recorded: &str, computed: &str) {
        let [old, new] = [recorded, computed].map(|text| text.split('\n').collect_vec());
        let changes = if old.len().max(new.len()) <= MAX_ALIGNED_LINES {
            similar::capture_diff_slices(Algorithm::Myers, &old, &new)
                .iter()
                .map(|op| op.as_tag_tuple())
                .collect_vec()
        } else {
            vec![(DiffTag::Replace, 0..old.len(), 0..new.len())]
        };
        for (_, before, after) in changes {
            for offset in 0..before.len().max(after.len()) {
                let recorded = old[before.clone()].get(offset);
                let computed = new[after.clone()].get(offset);
                if recorded != computed {
                    let line = Some(1 + before.start + offset.min(before.len()));
                    let [recorded, computed] =
                        around_first_difference([recorded, computed].map(|line| line.copied()));
                    self.add("its lines", |drift| Drift {
                        line,
                        recorded,
                        computed,
                        ..drift
                    });
                }
            }
        }
    }

    /// Returns the computed hash, and whether the file's bytes differ from those `run` would write.
    fn of_table(
        &mut self,
        path: &Path,
        rows: &dyn Rows,
        observer: &dyn Observer,
    ) -> Result<(String, bool)> {
        let head = rows.head();
        let opened = path.is_file().then(|| Stored::of_file(path));
        let mut stored = opened.and_then(|opened| {
            opened
                .map_err(|cause| self.damaged(debris_at(path).unwrap_or(cause.message)))
                .ok()
        });
        if let Some(stored) = &mut stored {
            self.take_new_names(stored, head);
        }
        let shared = stored
            .as_ref()
            .map(|stored| self.of_schema(stored, head))
            .unwrap_or_default();

        let mut digest = Digest::of_head(head);
        let mut bytes = Replacement::new(
            &path.canonicalize().unwrap_or(path.to_owned()),
            Mode::Compare,
        );
        let mut start = 0;
        let written = write_parquet(
            rows,
            &mut bytes,
            &|done, total| observer.progress(done, total),
            Some(&mut |batch| {
                digest.add(batch);
                if let Some(Err(cause)) = stored
                    .as_ref()
                    .map(|stored| self.of_cells(stored, start, head, batch, &shared))
                {
                    self.damaged(cause.message);
                    stored = None;
                }
                start += batch.row_count();
            }),
        );
        let (bytes, count) = bytes.finish(written)?;
        if let Some(stored) = stored.filter(|stored| stored.row_count != count) {
            let drift = Drift::new(self.file, DriftKind::Changed).because("the number of rows");
            self.listed
                .insert(0, drift.between(stored.row_count, count));
        }
        Ok((digest.finish(), bytes.differs))
    }

    /// A column that an upgrade has renamed is compared under its new name.
    fn take_new_names(&mut self, stored: &mut Stored, head: &Head) {
        for ((old, _), (new, _)) in stored.columns.iter_mut().zip(&head.columns) {
            if name_in_version_1(new) == Some(old) && head.position(old).is_none() {
                let drift = Drift::new(self.file, DriftKind::Changed).because("a column's name");
                self.renamed.push(drift.between(&old, new));
                old.clone_from(new);
            }
        }
    }

    /// Returns the columns whose values can be compared.
    fn of_schema(&mut self, stored: &Stored, head: &Head) -> Vec<usize> {
        let mut differ = |name: &str, recorded: &str, computed: &str| {
            self.add("its schema", |drift| Drift {
                column: Some(name.to_owned()),
                ..drift.because("the type").between(recorded, computed)
            });
        };
        let mut shared = Vec::new();
        for (index, (name, kind)) in head.columns.iter().enumerate() {
            match stored.columns.iter().find(|(heading, _)| heading == name) {
                Some((_, found)) if found == kind.name() => shared.push(index),
                found => differ(
                    name,
                    found.map_or("absent", |(_, found)| found),
                    kind.name(),
                ),
            }
        }
        let extra = stored
            .columns
            .iter()
            .filter(|(name, _)| head.columns.iter().all(|(heading, _)| heading != name));
        extra.for_each(|(name, kind)| differ(name, kind, "absent"));
        let is_in_order = stored
            .columns
            .iter()
            .map(|(name, _)| name)
            .eq(head.columns.iter().map(|(name, _)| name));
        if self.listed.is_empty() && !is_in_order {
            self.add("its schema", |drift| {
                drift.because("the order of the columns")
            });
        }
        shared
    }

    fn of_cells(
        &mut self,
        stored: &Stored,
        start: usize,
        head: &Head,
        batch: &Batch,
        shared: &[usize],
    ) -> Result<()> {
        let length = batch
            .row_count()
            .min(stored.row_count.saturating_sub(start));
        if length == 0 {
            return Ok(());
        }
        let frame = stored.slice(start, length)?;
        let columns = shared
            .iter()
            .map(|&column| Ok((column, frame.cells(&head.columns[column].0)?)));
        let columns = columns.collect::<Result<Vec<_>>>()?;
        for (row, (column, cells)) in itertools::iproduct!(0..length, &columns) {
            let name = &head.columns[*column].0;
            let computed = batch.cell(*column, row);
            if cells[row] != computed && !is_respelling(name, [cells[row], computed]) {
                let coordinate = |&index: &usize| {
                    let name = &head.columns[index].0;
                    (
                        name.strip_suffix("_digits").unwrap_or(name).to_owned(),
                        batch.cell(index, row).to_string(),
                    )
                };
                self.add(name, |drift| Drift {
                    row: Some(head.coordinates.iter().map(coordinate).collect()),
                    column: Some(name.clone()),
                    ..drift.between(cells[row], computed)
                });
            }
        }
        Ok(())
    }
}

/// A table of values holds each formula as it was typed.
fn is_respelling(column: &str, cells: [Cell; 2]) -> bool {
    let formulas = cells.iter().map(|cell| plain_spelling(&cell.to_string()));
    column == "formula"
        && matches!(cells, [Cell::Text(_), Cell::Text(_)])
        && formulas.dedup().count() == 1
}

/// Looks at a file's start only, since a table may be of any size.
fn debris_at(path: &Path) -> Option<String> {
    const LOOKED_AT: u64 = 1 << 20;
    let mut start = Vec::new();
    File::open(path)
        .ok()?
        .take(LOOKED_AT)
        .read_to_end(&mut start)
        .ok()?;
    version_control_debris(&start)
}

/// Cuts two long lines down to the place where they part.
fn around_first_difference(lines: [Option<&str>; 2]) -> [Option<String>; 2] {
    const BEFORE: usize = 40;
    const LENGTH: usize = 160;
    let [first, second] = lines.map(|line| line.unwrap_or_default().chars());
    let is_long = lines
        .iter()
        .flatten()
        .any(|line| line.chars().count() > LENGTH);
    let skipped = first
        .zip(second)
        .take_while(|(a, b)| is_long && a == b)
        .count()
        .saturating_sub(BEFORE);
    lines.map(|line| {
        let mut rest = line?.chars().skip(skipped);
        let shown: String = rest.by_ref().take(LENGTH).collect();
        let ellipsis = |is_cut: bool| if is_cut { "…" } else { "" };
        Some(format!(
            "{}{shown}{}",
            ellipsis(skipped > 0),
            ellipsis(rest.next().is_some())
        ))
    })
}
