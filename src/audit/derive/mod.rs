//! Runs the generic model on symbols. Every result comes from the model by elimination or
//! differentiation; none is typed in.

mod code;
mod domain;
mod equilibrium;
mod optimum;
mod render;

use std::sync::OnceLock;

use super::symbol::Symbol;
use crate::algebra::{Matrix, RationalFunction, Variable};
use crate::model::Links;
use crate::number::{Field, Signs};

/// A function with the signs that it must have.
type Sign = (RationalFunction, Signs);

#[derive(Debug, Clone)]
pub enum Quantity {
    Number(RationalFunction),
    Max(Vec<RationalFunction>),
    Matrix(Matrix<RationalFunction>),
    /// Holds if all the signs of any one option do.
    Condition(Vec<Vec<Sign>>),
}

#[derive(Debug, Clone)]
pub struct Derived {
    pub name: String,
    /// The place in the paper.
    pub section: &'static str,
    pub meaning: String,
    /// The left side of its equation, in LaTeX.
    symbol: String,
    pub quantity: Quantity,
}

/// In the paper's order.
pub fn all() -> &'static [Derived] {
    static ALL: OnceLock<Vec<Derived>> = OnceLock::new();
    ALL.get_or_init(|| {
        let links = Links {
            phi: Symbol::Phi.fraction(),
            beta: Symbol::Beta.fraction(),
            iota_c: Symbol::IotaC.fraction(),
            iota_f: Symbol::IotaF.fraction(),
        };
        let mut ledger = Ledger {
            links,
            section: "",
            entries: Vec::new(),
        };
        ledger.link_terms();
        ledger.payoffs();
        let family = ledger.equilibria();
        ledger.optimum(&family);
        ledger.code();
        ledger.entries
    })
}

struct Ledger {
    links: Links<RationalFunction>,
    section: &'static str,
    entries: Vec<Derived>,
}

impl Ledger {
    fn record(&mut self, name: &str, symbol: &str, meaning: &str, quantity: impl Into<Quantity>) {
        self.entries.push(Derived {
            name: name.to_owned(),
            section: self.section,
            meaning: meaning.to_owned(),
            symbol: symbol.to_owned(),
            quantity: quantity.into(),
        });
    }
}

impl From<RationalFunction> for Quantity {
    fn from(fraction: RationalFunction) -> Self {
        Self::Number(fraction)
    }
}

impl From<&RationalFunction> for Quantity {
    fn from(fraction: &RationalFunction) -> Self {
        Self::Number(fraction.clone())
    }
}

impl From<Matrix<RationalFunction>> for Quantity {
    fn from(matrix: Matrix<RationalFunction>) -> Self {
        Self::Matrix(matrix)
    }
}

impl Quantity {
    pub fn uses(&self, variable: Variable) -> bool {
        let uses = |fraction: &RationalFunction| fraction.variables().contains(&variable);
        match self {
            Self::Number(fraction) => uses(fraction),
            Self::Max(fractions) => fractions.iter().any(uses),
            Self::Matrix(matrix) => matrix.entries().any(uses),
            Self::Condition(options) => {
                options.iter().flatten().any(|(fraction, _)| uses(fraction))
            }
        }
    }
}

fn at(function: &RationalFunction, values: &[(Symbol, &RationalFunction)]) -> RationalFunction {
    let values = values
        .iter()
        .map(|&(symbol, value)| (symbol.variable(), value.clone()));
    function.substitute(&values.collect())
}

/// The one common zero of functions that are affine in the unknowns.
fn common_zero<const N: usize>(
    functions: [&RationalFunction; N],
    unknowns: [Symbol; N],
) -> [RationalFunction; N] {
    let zero = RationalFunction::zero();
    let origin = unknowns.map(|unknown| (unknown, &zero));
    let slopes = Matrix::from_fn(N, N, |row, column| {
        functions[row].derivative(unknowns[column].variable())
    });
    let solution = slopes
        .solve(&functions.map(|function| -at(function, &origin)))
        .unique();
    solution
        .and_then(|values| values.try_into().ok())
        .expect("the model's systems are regular")
}

fn root(function: &RationalFunction, unknown: Symbol) -> RationalFunction {
    let [root] = common_zero([function], [unknown]);
    root
}
