//! The box that the variables lie in, and signs read off in its Bernstein basis.
//!
//! On [a, b] a polynomial is a sum of multiples of `(x − a)^k (b − x)^(n − k)`, none of which is
//! negative. If all the multiples have one sign, so does the polynomial (Bernstein, 1915).

use std::collections::BTreeMap;
use std::sync::Arc;

use rug::Rational;
use rug::ops::Pow;

use super::Prover;
use super::system::{Halt, System};
use crate::algebra::{Polynomial, Variable, linear_root, on_half_line};
use crate::kernel::certificate::Product;
use crate::number::Signs;

/// A larger basis costs more than a round has, so the plain monomials serve in its place.
const MAX_BASIS: usize = 5000;

#[derive(Clone, PartialEq)]
pub struct BoxEnd {
    pub value: Rational,
    /// The multiple of `variable − value` whose sign is known.
    pub fact: Arc<Polynomial>,
}

#[derive(Clone, Default, PartialEq)]
pub struct BoxSide {
    pub lower: Option<BoxEnd>,
    pub upper: Option<BoxEnd>,
}

impl BoxSide {
    fn ends(self) -> [Option<Rational>; 2] {
        [self.lower, self.upper].map(|end| Some(end?.value))
    }
}

/// A polynomial, with the two ends of each of its variables.
pub type InBox = (Polynomial, Vec<[Option<Rational>; 2]>);

#[derive(PartialEq)]
pub struct Bounds(BTreeMap<Variable, BoxSide>);

impl Bounds {
    /// Stops with a proof if two bounds cross.
    pub fn of(system: &System) -> Result<Self, Halt> {
        let mut ranges: BTreeMap<Variable, BoxSide> = BTreeMap::new();
        for fact in system.active.iter().filter(|fact| fact.term_count() <= 2) {
            let Some(variable) = fact.only_variable() else {
                continue;
            };
            let Some(value) = linear_root(fact, variable) else {
                continue;
            };
            let signs = system.signs(fact);
            let range = ranges.entry(variable).or_default();
            let end = BoxEnd {
                value,
                fact: fact.clone(),
            };
            let (lower, upper) = (range.lower.as_ref(), range.upper.as_ref());
            let raises = lower.is_none_or(|known| known.value < end.value);
            let lowers = upper.is_none_or(|known| known.value > end.value);
            if signs.is_within(Signs::NON_NEGATIVE) && raises {
                range.lower = Some(end.clone());
            }
            if signs.is_within(Signs::NON_POSITIVE) && lowers {
                range.upper = Some(end);
            }
        }
        for (&variable, range) in &ranges {
            if let Some((lower, upper)) = range.lower.as_ref().zip(range.upper.as_ref())
                && lower.value > upper.value
            {
                system.test(vec![
                    Product::of(&offset(variable, &lower.value)),
                    Product::of(&offset(variable, &upper.value)).negated(),
                    Product::constant(&lower.value - &upper.value),
                ])?;
            }
        }
        Ok(Self(ranges))
    }

    pub fn range(&self, variable: Variable) -> BoxSide {
        self.0.get(&variable).cloned().unwrap_or_default()
    }

    pub fn is_end(&self, fact: &Arc<Polynomial>) -> bool {
        let mut ends = self
            .0
            .values()
            .flat_map(|range| [&range.lower, &range.upper])
            .flatten();
        ends.any(|end| end.fact == *fact)
    }
}

pub fn offset(variable: Variable, value: &Rational) -> Polynomial {
    Polynomial::variable(variable) - &Polynomial::constant(value)
}

/// For one variable, the basis `rising^k · falling^(degree − k)`.
struct Basis {
    variable: Variable,
    degree: u32,
    rising: Polynomial,
    falling: Polynomial,
}

impl Prover {
    /// The signs that the box alone gives a primitive polynomial. The system learns them.
    pub(super) fn box_signs(
        &mut self,
        system: &mut System,
        bounds: &Bounds,
        polynomial: &Polynomial,
    ) -> Result<Signs, Halt> {
        let variables = polynomial.variables();
        let lengths = variables
            .iter()
            .map(|&x| polynomial.degree_in(x) as usize + 1);
        let size = lengths.clone().fold(1, usize::saturating_mul);
        let is_plain = size > MAX_BASIS;
        let growth = if is_plain {
            0
        } else {
            size * lengths.sum::<usize>()
        };
        self.budget
            .spend(polynomial.weight() + growth * (1 + polynomial.bits() as usize / 256))?;

        // Most facts come back on every branch, in the same box.
        let ends = variables.iter().map(|&x| bounds.range(x).ends());
        let question = (polynomial.clone(), ends.collect());
        if self.unsigned.contains(&question) {
            return Ok(Signs::ANY);
        }

        // The exponents of `expansion` and `one` index the basis.
        let mut expansion = polynomial.clone();
        let mut one = Polynomial::constant(1);
        let mut bases = Vec::new();
        for &variable in &variables {
            let range = if is_plain {
                BoxSide::default()
            } else {
                bounds.range(variable)
            };
            bases.push(change_basis(&mut expansion, &mut one, variable, range));
        }
        let is_positive = expansion.terms().all(|(_, value)| *value > 0);
        if !is_positive && expansion.terms().any(|(_, value)| *value > 0) {
            self.unsigned.insert(question);
            return Ok(Signs::ANY);
        }
        // Splitting off a constant shows a strict sign on a closed box.
        let margins = one
            .terms()
            .map(|(index, unit)| Rational::from(expansion.coefficient(index) / unit));
        let margin = if is_positive {
            margins.min()
        } else {
            margins.max()
        }
        .unwrap_or_default();
        let expansion = expansion - &one.scaled(&margin);

        self.budget.spend(expansion.weight() * bases.len() * 4)?;
        let mut parts = vec![Product::constant(margin)];
        parts.extend(expansion.terms().map(|(index, value)| {
            bases
                .iter()
                .fold(Product::constant(value), |product, basis| {
                    let power = index.degree_in(basis.variable);
                    product
                        .times(&basis.rising, power)
                        .times(&basis.falling, basis.degree - power)
                })
        }));
        let deduced = system.deduce(parts, polynomial)?;
        Ok(deduced.map_or(Signs::ANY, |(_, signs)| signs))
    }
}

fn change_basis(
    expansion: &mut Polynomial,
    one: &mut Polynomial,
    variable: Variable,
    range: BoxSide,
) -> Basis {
    let x = Polynomial::variable(variable);
    let unit = Polynomial::constant(1);
    let degree = expansion.degree_in(variable);
    let (rising, falling) = match (range.lower, range.upper) {
        (Some(lower), Some(upper)) if lower.value < upper.value => {
            let scale = Rational::from(&upper.value - &lower.value)
                .recip()
                .pow(degree);
            *expansion =
                on_half_line(expansion, variable, &lower.value, &upper.value).scaled(&scale);
            *one = &*one * &(x + &unit).power(degree).scaled(&scale);
            (
                offset(variable, &lower.value),
                -&offset(variable, &upper.value),
            )
        }
        (Some(lower), _) => {
            *expansion =
                expansion.at_ratio(variable, &offset(variable, &-lower.value.clone()), &unit);
            (offset(variable, &lower.value), unit)
        }
        (None, Some(upper)) => {
            let distance = -&offset(variable, &upper.value);
            *expansion = expansion.at_ratio(variable, &distance, &unit);
            (distance, unit)
        }
        (None, None) => (x, unit),
    };
    Basis {
        variable,
        degree,
        rising,
        falling,
    }
}
