//! A figure's label as LaTeX text, so that a table's headings are written as labels are.

use itertools::Itertools;

use super::prose::escaped;
use crate::output::figure::label::{Face, Label, Level};

pub fn label_in_latex(label: &Label) -> String {
    let mut latex = String::new();
    for spans in label.0.chunk_by(|a, b| is_text(a) == is_text(b)) {
        if is_text(&spans[0]) {
            latex.extend(spans.iter().map(|(_, text)| escaped(text)));
        } else {
            latex += &format!("${}$", mathematics(spans));
        }
    }
    latex
}

fn is_text((face, _): &(Face, String)) -> bool {
    *face == Face::UPRIGHT
}

fn mathematics(spans: &[(Face, String)]) -> String {
    let mut latex = String::new();
    let mut scripts = 0;
    for run in spans.chunk_by(|a, b| a.0.level == b.0.level) {
        let inside = run.iter().map(symbols).join(" ");
        let mark = match run[0].0.level {
            Level::Line => None,
            Level::Low => Some('_'),
            Level::High => Some('^'),
        };
        let Some(mark) = mark else {
            latex += &inside;
            scripts = 0;
            continue;
        };
        // One base takes a script of each kind, and no more.
        let base = if scripts > 0 && scripts % 2 == 0 {
            "{}"
        } else {
            ""
        };
        latex += &format!("{base}{mark}{{{inside}}}");
        scripts += 1;
    }
    latex
}

fn symbols((face, text): &(Face, String)) -> String {
    let symbol = |character: char| {
        let as_text = escaped(&character.to_string());
        let inside = as_text
            .strip_prefix(r"\ensuremath{{")
            .and_then(|rest| rest.strip_suffix("}}"));
        match inside {
            Some(command) => format!("{command} "),
            None if character.is_ascii_alphanumeric() || "+=,./()".contains(character) => as_text,
            None => format!(r"\mbox{{\scriptsize {as_text}}}"),
        }
    };
    let latex = String::from_iter(text.chars().map(symbol))
        .trim_end()
        .to_owned();
    if face.is_italic || !text.contains(char::is_alphabetic) {
        latex
    } else {
        format!(r"\mathrm{{{latex}}}")
    }
}
