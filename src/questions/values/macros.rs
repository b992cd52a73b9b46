//! The `.tex` file of a `values` stage. Any number of such files may be read by one document.

use itertools::Itertools;

use crate::environment::Evaluated;
use crate::language::number_in_latex;

const PRELUDE: &str = include_str!("macros.tex");
/// The kinds of definition that hold a value.
const OF_A_VALUE: [&str; 3] = ["value", "base", "number"];

/// Each entry is a key, its value, and its formula in LaTeX.
pub fn file<'a>(entries: impl Iterator<Item = (String, &'a Evaluated, &'a str)>) -> String {
    let mut text = PRELUDE.replace("\r\n", "\n");
    let mut define = |kind: &str, key: &str, latex: &str| {
        text += &format!("\\fdnashdefine{{{kind}}}{{{key}}}{{{latex}}}%\n");
    };
    let entries = entries.collect_vec();
    let capitals = entries.iter().counts_by(|(key, ..)| key.to_uppercase());
    for (key, value, formula) in &entries {
        for (kind, latex) in OF_A_VALUE.into_iter().zip(forms(value)) {
            define(kind, key, &latex);
        }
        define("formula", key, formula);
        // Some classes turn a title into capitals before its macros run.
        if capitals[&key.to_uppercase()] == 1 {
            define(
                "capitals",
                &key.to_uppercase(),
                &format!(r"\detokenize{{{key}}}"),
            );
        }
    }
    text
}

/// In the order of [`OF_A_VALUE`].
fn forms(value: &Evaluated) -> [String; 3] {
    let bare = value.to_string();
    let latex = match value {
        Evaluated::Number(_) => number_in_latex(&bare),
        _ => format!(r"\text{{{bare}}}"),
    };
    let needs_brackets = value.as_number().is_some() && bare.contains(['-', 'e']);
    let base = if needs_brackets {
        format!("({latex})")
    } else {
        latex.clone()
    };
    [latex, base, bare]
}
