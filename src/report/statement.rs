//! A claim's conditions, as every printer shows them. With them a printed claim stands alone: only the
//! paper's standing assumptions are left out.

use itertools::Itertools;
use serde::Serialize;

use crate::audit::{ClaimSet, NamedFormula};
use crate::language::{Parsed, Range, Text};

/// One formula, in the language and in LaTeX.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[serde(transparent)]
pub struct Written {
    pub text: String,
    #[serde(skip)]
    pub latex: String,
}

#[derive(Debug, Clone, Default, Serialize)]
pub struct Premises {
    /// The declared ranges, and then `assume`.
    #[serde(rename = "if")]
    pub assumptions: Vec<Written>,
    /// Those under `with`.
    #[serde(rename = "at")]
    pub values: Vec<Written>,
    /// Those of the file, and any defining equation that the formulas alone would not bring in.
    #[serde(rename = "where")]
    pub definitions: Vec<Written>,
}

/// The conditions of one kind, for a template.
#[derive(Debug, Clone, Serialize)]
pub struct Clause {
    /// It joins them to the formula before.
    pub word: &'static str,
    /// It starts a sentence that sets them up.
    pub opening: &'static str,
    pub texts: Vec<String>,
    pub latex: Vec<String>,
}

impl Premises {
    /// All that these parts of one claim rest on.
    pub fn of(set: &ClaimSet, parts: &[usize]) -> Self {
        let mut all = Self::default();
        for &part in parts {
            let wording = set.wording(part);
            let ranges = wording
                .ranges
                .iter()
                .filter(|(name, range)| set.says_something(part, name, range));
            add(
                &mut all.assumptions,
                ranges.map(|(name, range)| in_range(set, part, name, range)),
            );
            let definitions = wording.define.iter().chain(&wording.equations);
            let definitions =
                definitions.filter(|definition| !set.is_under_with(part, &definition.name));
            add(
                &mut all.definitions,
                definitions.map(|definition| equation(set, part, definition)),
            );
        }
        let wording = set.wording(parts[0]);
        all.assumptions
            .extend(wording.assume.iter().map(|text| Written {
                text: text.clone(),
                latex: set.in_latex(parts[0], text),
            }));
        all.values.extend(
            wording
                .with
                .iter()
                .map(|value| equation(set, parts[0], value)),
        );
        all
    }

    /// Those that have anything, in the order in which they follow a formula.
    pub fn clauses(&self) -> Vec<Clause> {
        let kinds = [
            ("if", "Suppose that", &self.assumptions),
            ("at", "Set", &self.values),
            ("where", "Write", &self.definitions),
        ];
        let clauses = kinds.map(|(word, opening, formulas)| Clause {
            word,
            opening,
            texts: formulas
                .iter()
                .map(|formula| formula.text.clone())
                .collect(),
            latex: formulas
                .iter()
                .map(|formula| formula.latex.clone())
                .collect(),
        });
        clauses
            .into_iter()
            .filter(|clause| !clause.texts.is_empty())
            .collect()
    }
}

fn add(known: &mut Vec<Written>, formulas: impl Iterator<Item = Written>) {
    let new = formulas
        .filter(|formula| !known.contains(formula))
        .collect_vec();
    known.extend(new);
}

fn equation(set: &ClaimSet, part: usize, NamedFormula { name, formula }: &NamedFormula) -> Written {
    let text = Text::new(formula, None);
    let is_condition = Parsed::new(&text).is_ok_and(|parsed| parsed.is_condition());
    let relation = if is_condition { r"\iff" } else { "=" };
    Written {
        text: format!("{name} = {formula}"),
        latex: format!(
            "{} {relation} {}",
            set.in_latex(part, name),
            set.in_latex(part, formula)
        ),
    }
}

fn in_range(set: &ClaimSet, part: usize, name: &str, range: &Range) -> Written {
    match range.as_formula(name) {
        Some(text) => Written {
            latex: set.in_latex(part, &text),
            text,
        },
        None => Written {
            text: format!("{name} in {range}"),
            latex: format!(r"-\infty < {} < \infty", set.in_latex(part, name)),
        },
    }
}
