//! A claim's conditions, as every printer shows them. With them a printed claim stands alone: only the
//! paper's standing assumptions are left out.

use serde::Serialize;

use crate::audit::{ClaimSet, NamedFormula};
use crate::language::{Joint, Parsed, Printed, Range, Text};

/// One formula, in the language and in LaTeX.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[serde(transparent)]
pub struct Stated {
    pub text: String,
    #[serde(skip)]
    pub latex: Printed,
}

#[derive(Debug, Clone, Default, Serialize)]
pub struct Premises {
    /// The declared ranges, and then `assume`.
    #[serde(rename = "if")]
    pub assumptions: Vec<Stated>,
    /// Those under `with`.
    #[serde(rename = "at")]
    pub values: Vec<Stated>,
    /// Those of the file, and any defining equation that the formulas alone would not bring in.
    #[serde(rename = "where")]
    pub definitions: Vec<Stated>,
}

/// The conditions of one kind, for a template.
#[derive(Debug, Clone, Serialize)]
pub struct Clause {
    /// It joins them to the formula before.
    pub word: &'static str,
    /// It starts a sentence that sets them up.
    pub opening: &'static str,
    pub texts: Vec<String>,
    pub latex: Vec<Printed>,
}

impl Premises {
    /// All that these parts of one claim rest on.
    pub fn of(set: &ClaimSet, parts: &[usize]) -> Self {
        let mut all = Self::default();
        for &part in parts {
            let wording = set.wording(part);
            for (name, range) in &wording.ranges {
                if set.says_something(part, name, range) {
                    add(&mut all.assumptions, in_range(set, part, name, range));
                }
            }
            for definition in wording.define.iter().chain(&wording.equations) {
                if !set.is_under_with(part, &definition.name) {
                    add(&mut all.definitions, equation(set, part, definition));
                }
            }
        }
        let claim = parts[0];
        for text in set.wording(claim).assume.iter().cloned() {
            let latex = set.in_latex(claim, &text);
            all.assumptions.push(Stated { text, latex });
        }
        let values = set.wording(claim).with.iter();
        all.values = values.map(|value| equation(set, claim, value)).collect();
        all
    }

    /// Those that have anything, in the order in which they follow a formula.
    pub fn clauses(&self) -> Vec<Clause> {
        let kinds = [
            ("if", "Suppose that", &self.assumptions),
            ("at", "Set", &self.values),
            ("where", "Write", &self.definitions),
        ];
        let mut clauses = Vec::new();
        for (word, opening, formulas) in kinds.into_iter().filter(|kind| !kind.2.is_empty()) {
            let (texts, latex) = formulas
                .iter()
                .map(|formula| (formula.text.clone(), formula.latex.clone()))
                .unzip();
            clauses.push(Clause {
                word,
                opening,
                texts,
                latex,
            });
        }
        clauses
    }
}

fn add(known: &mut Vec<Stated>, formula: Stated) {
    if !known.contains(&formula) {
        known.push(formula);
    }
}

fn equation(set: &ClaimSet, part: usize, NamedFormula { name, formula }: &NamedFormula) -> Stated {
    let text = Text::new(formula, None);
    let is_condition = Parsed::new(&text).is_ok_and(|parsed| parsed.is_condition());
    let relation = if is_condition { r" \iff " } else { " = " };
    let [left, right] = [name, formula].map(|side| set.in_latex(part, side));
    Stated {
        text: format!("{name} = {formula}"),
        latex: left.then(Some(Joint::Relation), relation, &right),
    }
}

fn in_range(set: &ClaimSet, part: usize, name: &str, range: &Range) -> Stated {
    match range.as_formula(name) {
        Some(text) => Stated {
            latex: set.in_latex(part, &text),
            text,
        },
        None => Stated {
            text: format!("{name} in {range}"),
            latex: set
                .in_latex(part, name)
                .between(r"-\infty < ", r" < \infty"),
        },
    }
}
