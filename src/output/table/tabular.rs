//! A `tabular` for LaTeX that needs no package, with its numbers aligned on the decimal point.
//!
//! Cells are flush right, and each number is padded to the longest tail in its column.

use itertools::Itertools;

use crate::language::number_in_latex;

/// The first line of each such file.
pub const TABULAR_MARK: &str = "% Written by fdnash. Change the sweep, and not this file.";
const ROW_END: &str = r" \\";

pub enum Typeset {
    /// A decimal such as `-1.5e-7`.
    Number(String),
    /// One of the program's own words.
    Word(String),
    Empty,
}

pub struct TabularColumn {
    /// In LaTeX.
    pub heading: String,
    pub entries: Vec<Typeset>,
}

/// booktabs' rule if the document has it.
fn rule(name: &str) -> String {
    format!(r"\csname\ifdefined\{name} {name}\else hline\fi\endcsname")
}

/// There is at least one column.
pub fn tabular(columns: &[TabularColumn]) -> String {
    let has_words = |column: &TabularColumn| {
        column
            .entries
            .iter()
            .any(|entry| matches!(entry, Typeset::Word(_)))
    };
    let alignments = columns
        .iter()
        .map(|column| if has_words(column) { 'l' } else { 'r' });
    let headings = columns.iter().map(|column| &column.heading).join(" & ");
    let mut lines = vec![
        TABULAR_MARK.to_owned(),
        format!(r"\begin{{tabular}}{{{}}}", String::from_iter(alignments)),
        rule("toprule"),
        // A rule would take a bracket that starts a heading for its argument.
        format!("{{}}{headings}{ROW_END} % headings"),
        rule("midrule"),
    ];
    let cells = columns
        .iter()
        .map(|column| cells(&column.entries))
        .collect_vec();
    let row = |row: usize| cells.iter().map(|column| &column[row]).join(" & ") + ROW_END;
    lines.extend((0..cells[0].len()).map(row));
    lines.extend([rule("bottomrule"), r"\end{tabular}%".to_owned()]);
    lines.join("\n") + "\n"
}

/// A decimal in LaTeX, cut where its point is or would be.
fn at_point(decimal: &str) -> [String; 2] {
    let point = decimal.find(['.', 'e']).unwrap_or(decimal.len());
    let (whole, tail) = decimal.split_at(point);
    [whole.to_owned(), number_in_latex(tail)]
}

fn cells(entries: &[Typeset]) -> Vec<String> {
    let tails = entries.iter().filter_map(|entry| match entry {
        Typeset::Number(decimal) => Some(at_point(decimal)[1].clone()),
        _ => None,
    });
    let tails = tails.collect_vec();
    let has_powers = tails.iter().any(|tail| tail.contains('^'));
    // A power of ten takes about half the room of its source.
    let width = |tail: &&String| tail.len() - if tail.contains('^') { 8 } else { 0 };
    let longest = tails.iter().max_by_key(width).map_or("", String::as_str);
    let cell = |entry: &Typeset| match entry {
        Typeset::Empty => "--".to_owned(),
        Typeset::Word(word) => word.replace('_', "/"),
        Typeset::Number(decimal) => match at_point(decimal) {
            [whole, tail] if has_powers => {
                format!(r"${whole}\rlap{{${{}}{tail}$}}\phantom{{{{}}{longest}}}$")
            }
            [whole, tail] if tail.len() < longest.len() => {
                let padding = longest[tail.len()..].replace(char::is_numeric, "0");
                format!(r"${whole}{tail}\phantom{{{padding}}}$")
            }
            _ => format!("${decimal}$"),
        },
    };
    entries.iter().map(cell).collect()
}
