//! The formats that a command can write, and which files each of them may replace.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::error::{Error, Result};
use crate::output::figure::Format;
use crate::output::store::Destination;
use crate::output::table::TABULAR_MARK;

/// A Parquet file under one of these endings would mislead whatever opens it.
const OTHER_FORMATS: &str = "bib csv dat gz htm html ipynb json jsonl log m markdown md nfg ods pdf \
                             png py r rst smt2 svg tab tex text toml tsv txt v xls xlsx xml yaml yml";

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum FileFormat {
    Csv,
    Parquet,
    Latex,
    Picture(Format),
    Game,
}

impl FileFormat {
    /// What `-o` writes there.
    pub fn of_table(table: &Destination) -> Result<Self> {
        let ending = table.extension();
        match ending.as_str() {
            "csv" => Ok(Self::Csv),
            "tex" => Ok(Self::Latex),
            "parquet" => Ok(Self::Parquet),
            _ if table.is_stream() => Ok(Self::Csv),
            _ if OTHER_FORMATS.split(' ').any(|other| other == ending) => Err(no_table(table)),
            _ => Ok(Self::Parquet),
        }
    }

    /// What `--plot` writes there.
    pub fn of_picture(plot: &Destination) -> Result<Format> {
        let named = Format::ALL
            .into_iter()
            .find(|format| format.extension() == plot.extension());
        named
            .or(plot.is_stream().then_some(Format::Svg))
            .ok_or_else(|| {
                Error::new(format!(
                    "`--plot` must end in .svg or .pdf, but is `{}`",
                    plot.path.display()
                ))
            })
    }

    /// Refuses to replace a file of another kind.
    pub fn spare_other_kinds(self, destination: &Destination) -> Result<()> {
        let Some(file) = destination.file().filter(|file| !self.may_replace(file)) else {
            return Ok(());
        };
        let kind = match self {
            Self::Csv => "no CSV file",
            Self::Parquet => "no Parquet file",
            Self::Latex => "not a table that `fdnash sweep` wrote",
            Self::Picture(_) => "no picture of that format",
            Self::Game => "no .nfg file",
        };
        let name = if destination.path.is_symlink() {
            file
        } else {
            &destination.path
        };
        let message = format!("{} is there already, and is {kind}", name.display());
        Err(Error::new(message).help("choose another name, or remove that file first"))
    }

    /// A file is of this format if its ending or its first bytes say so. A `.tex` file is more
    /// often a paper than a table, so there only the bytes count.
    fn may_replace(self, file: &Path) -> bool {
        let (own_ending, mark) = match self {
            Self::Csv => (Some("csv"), None),
            Self::Parquet => (Some("parquet"), Some("PAR1")),
            Self::Latex => (None, Some(TABULAR_MARK)),
            Self::Picture(Format::Svg) => (Some("svg"), Some("<svg")),
            Self::Picture(Format::Pdf) => (Some("pdf"), Some("%PDF")),
            Self::Game => (Some("nfg"), Some("NFG")),
        };
        let ending = file.extension().unwrap_or_default();
        if !file.exists() || own_ending.is_some_and(|own| ending.eq_ignore_ascii_case(own)) {
            return true;
        }
        let mut start = Vec::new();
        let read = File::open(file).and_then(|file| file.take(100).read_to_end(&mut start));
        read.is_ok()
            && (start.is_empty() || mark.is_some_and(|mark| start.starts_with(mark.as_bytes())))
    }
}

pub fn no_table(table: &Destination) -> Error {
    let message = format!(
        "`-o {}`: this table cannot be written as .{}",
        table.path.display(),
        table.extension()
    );
    Error::new(message).help("end the name in .csv for text or a spreadsheet, or in .parquet")
}
