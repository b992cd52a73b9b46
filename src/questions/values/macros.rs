//! The `.tex` file of a `values` stage. Any number of such files may be read by one document.

use crate::environment::Evaluated;
use crate::language::number_in_latex;

/// A key is detokenised, so that `_` is safe whatever a package has made of it.
const PRELUDE: &str = r"% Written by fdnash. Change pipeline.yaml, and not this file. It needs amsmath.
\providecommand{\fdnashdefine}[3]{\expandafter\gdef\csname fdnash:#1:\detokenize{#2}\endcsname{\ensuremath{#3}}}%
\providecommand{\fdnashlookup}[2]{\ifcsname fdnash:#1:\detokenize{#2}\endcsname
  \csname fdnash:#1:\detokenize{#2}\expandafter\endcsname
  \else\PackageError{fdnash}{Unknown key `\detokenize{#2}'}{A key is STAGE.NAME, from a values stage.}\fi}%
\providecommand{\fdnashvalue}[1]{\fdnashlookup{value}{#1}}%
\providecommand{\fdnashformula}[1]{\fdnashlookup{formula}{#1}}%
";

/// Each entry is a key, its value, and its formula in LaTeX.
pub fn file<'a>(entries: impl Iterator<Item = (String, &'a Evaluated, &'a str)>) -> String {
    let mut text = PRELUDE.replace("\r\n", "\n");
    for (key, value, formula) in entries {
        let value = match value {
            Evaluated::Number(number) => number_in_latex(&number.text),
            other => format!(r"\text{{{other}}}"),
        };
        for (kind, latex) in [("value", value.as_str()), ("formula", formula)] {
            text += &format!("\\fdnashdefine{{{kind}}}{{{key}}}{{{latex}}}%\n");
        }
    }
    text
}

/// The lines of such a file that define a value.
pub fn quoted_values(file: &str) -> impl Iterator<Item = &str> {
    file.lines()
        .filter(|line| line.starts_with(r"\fdnashdefine{value}"))
}
