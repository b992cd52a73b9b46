//! Runs the generic model on symbols. Every result comes from the model by elimination or
//! differentiation; none is typed in.

mod code;
mod domain;
mod equilibrium;
mod learning;
mod optimum;

use std::sync::LazyLock;

pub use self::domain::positive_factors;
use crate::algebra::{Matrix, Point, RationalFunction};
use crate::language::{Condition, Part, Term, Value};
use crate::model::{Links, Symbol};
use crate::number::{Field, Signs};

/// A function with the signs that it must have.
type Sign = (RationalFunction, Signs);

#[derive(Debug, Clone)]
pub struct Derived {
    pub name: String,
    /// The place in the paper. It is empty for a name that the derivation does not list.
    pub section: &'static str,
    pub meaning: String,
    /// The left side of its equation, in LaTeX.
    pub symbol: String,
    pub value: Value,
}

impl Derived {
    /// A name that the derivation does not list. It is the term's label.
    pub(super) fn of(term: Term, symbol: &str, meaning: &str) -> Self {
        Self {
            name: term.label().expect("the term has a name").to_owned(),
            section: "",
            meaning: meaning.to_owned(),
            symbol: symbol.to_owned(),
            value: Value::of(term),
        }
    }
}

/// Groups of results, each derived when it is first asked for. In the paper's order.
pub(super) static PARTS: [LazyLock<Vec<Derived>>; 9] = [
    LazyLock::new(|| {
        Deriver::of(|derivation| {
            derivation.link_terms();
            derivation.payoffs();
            derivation.linear_system();
        })
    }),
    LazyLock::new(|| Deriver::of(Deriver::rank)),
    LazyLock::new(|| Deriver::of(Deriver::family)),
    LazyLock::new(|| Deriver::of(Deriver::surface)),
    LazyLock::new(|| Deriver::of(Deriver::edges)),
    LazyLock::new(|| Deriver::of(Deriver::optimum)),
    LazyLock::new(|| Deriver::of(Deriver::regimes)),
    LazyLock::new(|| Deriver::of(Deriver::code)),
    LazyLock::new(|| Deriver::of(Deriver::learning)),
];

pub fn all() -> &'static [&'static Derived] {
    static ALL: LazyLock<Vec<&Derived>> =
        LazyLock::new(|| PARTS.iter().flat_map(|part| part.iter()).collect());
    &ALL
}

pub fn named(name: &str) -> Option<&'static Derived> {
    let mut in_order = PARTS.iter().flat_map(|part| part.iter());
    in_order.find(|derived| derived.name == name)
}

/// Collects the results, section by section.
struct Deriver {
    links: Links<RationalFunction>,
    section: &'static str,
    entries: Vec<Derived>,
}

impl Deriver {
    fn of(derive: fn(&mut Self)) -> Vec<Derived> {
        let mut derivation = Self {
            links: Links::from_fn(Symbol::fraction),
            section: "",
            entries: Vec::new(),
        };
        derive(&mut derivation);
        derivation.entries
    }

    fn record(&mut self, name: &str, symbol: &str, meaning: &str, result: impl Derivable) {
        let denominator = Part::called(&format!("the denominator of {name}"));
        self.entries.push(Derived {
            name: name.to_owned(),
            section: self.section,
            meaning: meaning.to_owned(),
            symbol: symbol.to_owned(),
            value: result.value(&denominator).labelled(name),
        });
    }
}

/// What a derivation may arrive at.
trait Derivable {
    fn value(&self, denominator: &Part) -> Value;
}

impl<T: Derivable> Derivable for &T {
    fn value(&self, denominator: &Part) -> Value {
        T::value(self, denominator)
    }
}

impl Derivable for RationalFunction {
    fn value(&self, denominator: &Part) -> Value {
        Value::Number(Term::of_fraction(self, denominator))
    }
}

impl Derivable for Matrix<RationalFunction> {
    fn value(&self, denominator: &Part) -> Value {
        Value::Matrix(self.map(|entry| Term::of_fraction(entry, denominator)))
    }
}

/// The greater of a function and 0.
struct PositivePart(RationalFunction);

impl Derivable for PositivePart {
    fn value(&self, denominator: &Part) -> Value {
        Value::Number(Term::zero().greatest(&Term::of_fraction(&self.0, denominator)))
    }
}

/// Holds if all the signs of any one option do.
type Alternatives = Vec<Vec<Sign>>;

impl Derivable for Alternatives {
    fn value(&self, denominator: &Part) -> Value {
        let has_signs =
            |(value, signs): &Sign| Condition::sign(&Term::of_fraction(value, denominator), *signs);
        let options = self
            .iter()
            .map(|signs| Condition::all(signs.iter().map(has_signs)));
        Value::Condition(Condition::any(options))
    }
}

/// A point of the domain, where a printed factor should be positive.
pub fn typical_point() -> Point {
    use Symbol::*;
    let hundredths = |symbol| match symbol {
        Beta => 70,
        IotaF => 60,
        CFd => 50,
        CHd => 40,
        IotaC | PiW | PiFd | GainFar => 30,
        PiA | PiB | PiHd => 20,
        _ => 100,
    };
    Symbol::all()
        .map(|symbol| (symbol.variable(), (hundredths(symbol), 100).into()))
        .collect()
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
