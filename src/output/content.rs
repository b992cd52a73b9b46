//! What stages make, and where it may go.

use crate::output::figure::Format;
use crate::output::table::Rows;

pub const MANIFEST: &str = "data/manifest.json";
pub const CLAIMS_FOLDER: &str = "paper-checks";
pub const FOLDERS: [&str; 3] = ["data", "figures", CLAIMS_FOLDER];
pub const DERIVATION: &str = "paper-checks/derivation.md";
pub const AUDIT: &str = "paper-checks/audit.md";
pub const REPORT: &str = "paper-checks/report.html";

pub enum Content {
    Text(String),
    Bytes(Vec<u8>),
    /// Its rows may be computed only as they are written.
    Table(Box<dyn Rows>),
}

/// Whether a file only shows results that tables and verdicts hold.
pub fn is_presentation(path: &str) -> bool {
    !path.starts_with("data/")
}

pub fn is_macros(path: &str) -> bool {
    path.ends_with(".tex")
}

pub fn table_path(stem: &str) -> String {
    format!("data/{stem}.parquet")
}

pub fn macros_path(stem: &str) -> String {
    format!("data/{stem}.tex")
}

pub fn figure_path(stem: &str, format: Format) -> String {
    format!("figures/{stem}.{}", format.extension())
}

/// Safe in a file name, a link and a dotted key.
pub fn is_plain_name(name: &str) -> bool {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || c == '_' || c == '-';
    name.starts_with(|c: char| c.is_ascii_alphanumeric()) && name.chars().all(is_plain)
}

/// Whether some stage could have written this path. No other is ever deleted.
pub fn could_be_output(path: &str) -> bool {
    let stem = path
        .split(['/', '.'])
        .nth(1)
        .filter(|stem| is_plain_name(stem));
    [DERIVATION, AUDIT, REPORT].contains(&path)
        || stem.is_some_and(|stem| {
            path == table_path(stem)
                || path == macros_path(stem)
                || Format::ALL
                    .into_iter()
                    .any(|format| path == figure_path(stem, format))
        })
}
