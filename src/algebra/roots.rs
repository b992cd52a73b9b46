//! Real roots of a polynomial in one variable, by Descartes' rule and bisection
//! (Collins and Akritas, 1976), and the simplest fraction between two numbers.

use itertools::Itertools;
use rug::{Integer, Rational};

use super::budget::OutOfSteps;
use super::gcd::gcd;
use super::{Budget, Monomial, Polynomial, Variable};

/// A rational root has equal ends. An irrational one lies strictly between them.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Root {
    pub lower: Rational,
    pub upper: Rational,
}

impl Root {
    fn exact(value: Rational) -> Self {
        Self {
            lower: value.clone(),
            upper: value,
        }
    }

    pub fn is_exact(&self) -> bool {
        self.lower == self.upper
    }
}

/// Irrational roots are enclosed to within `2^-bits` or better.
pub fn real_roots(
    polynomial: &Polynomial,
    variable: Variable,
    bits: u32,
    budget: &mut Budget,
) -> Result<Vec<Root>, OutOfSteps> {
    budget.spend(polynomial.weight())?;
    if let Some(root) = linear_root(polynomial, variable) {
        return Ok(vec![Root::exact(root)]);
    }
    let cost = (polynomial.degree() as usize + 1).pow(2) * (2 + polynomial.bits() as usize / 128);
    budget.spend(cost)?;
    let repeated = gcd(polynomial, &polynomial.derivative(variable));
    let simple = polynomial
        .divided_by(&repeated)
        .unwrap_or_default()
        .primitive()
        .1;
    let bound = Rational::from(1) << (simple.bits() + 1);

    let mut roots = Vec::new();
    let mut pending = vec![(-bound.clone(), bound)];
    while let Some((lower, upper)) = pending.pop() {
        budget.spend(cost * (1 + lower.denom().significant_bits() as usize / 32))?;
        match sign_changes(&on_half_line(&simple, variable, &lower, &upper)) {
            0 => {}
            1 => roots.push(narrow(
                &simple,
                variable,
                Root { lower, upper },
                bits,
                budget,
            )?),
            _ => {
                let middle = Rational::from(&lower + &upper) / 2u32;
                if simple.at(variable, &middle).is_zero() {
                    roots.push(Root::exact(middle.clone()));
                }
                pending.extend([(lower, middle.clone()), (middle, upper)]);
            }
        }
    }
    Ok(roots)
}

/// The root of a polynomial of degree 1 that has no other variable.
pub fn linear_root(polynomial: &Polynomial, variable: Variable) -> Option<Rational> {
    let is_linear = polynomial.only_variable() == Some(variable) && polynomial.degree() == 1;
    let constant = polynomial.coefficient(&Monomial::default());
    let (_, slope) = polynomial.terms().next_back().filter(|_| is_linear)?;
    Some(-Rational::from(constant / slope))
}

/// Maps `(lower, upper)` to `(0, ∞)`. With n the degree, the coefficient of `x^k` is that of
/// `(x − lower)^k (upper − x)^(n − k)` in the polynomial, times `(upper − lower)^n`.
pub fn on_half_line(
    polynomial: &Polynomial,
    variable: Variable,
    lower: &Rational,
    upper: &Rational,
) -> Polynomial {
    let x = Polynomial::variable(variable);
    let top = x.scaled(upper) + &Polynomial::constant(lower);
    polynomial.at_ratio(variable, &top, &(x + &Polynomial::constant(1)))
}

fn sign_changes(polynomial: &Polynomial) -> usize {
    let runs = polynomial.terms().map(|(_, value)| value.cmp0()).dedup();
    runs.count().saturating_sub(1)
}

/// Bisects an open interval with one simple root until it has room for only one fraction whose
/// denominator divides the leading coefficient, and tries that fraction.
fn narrow(
    polynomial: &Polynomial,
    variable: Variable,
    mut root: Root,
    bits: u32,
    budget: &mut Budget,
) -> Result<Root, OutOfSteps> {
    let sign_at = |polynomial: &Polynomial, x: &Rational| {
        polynomial
            .at(variable, x)
            .as_constant()
            .map_or(0, |value| value.cmp0() as i32)
    };
    let sign_above_lower = match sign_at(polynomial, &root.lower) {
        0 => sign_at(&polynomial.derivative(variable), &root.lower),
        sign => sign,
    };
    let leading = polynomial
        .terms()
        .next_back()
        .map_or(Rational::ONE, |(_, value)| value);
    let width = leading.clone().recip() >> (bits + 1);
    while Rational::from(&root.upper - &root.lower) > width {
        let middle = Rational::from(&root.lower + &root.upper) / 2u32;
        let size = middle.denom().significant_bits() * polynomial.degree();
        budget.spend(polynomial.weight() * (1 + size as usize / 512))?;
        match sign_at(polynomial, &middle) {
            0 => return Ok(Root::exact(middle)),
            sign if sign == sign_above_lower => root.lower = middle,
            _ => root.upper = middle,
        }
    }
    let candidate = (Rational::from(&root.lower * leading).floor() + 1u32) / leading;
    let is_root = candidate < root.upper && sign_at(polynomial, &candidate) == 0;
    Ok(if is_root {
        Root::exact(candidate)
    } else {
        root
    })
}

/// The fraction with the least numerator and denominator strictly between two different ends.
/// `None` is an infinite end.
pub fn simplest_between(lower: Option<&Rational>, upper: Option<&Rational>) -> Rational {
    match (lower, upper) {
        (Some(lower), _) if *lower >= 0 => simplest_above(lower.clone(), upper.cloned()),
        (_, Some(upper)) if *upper <= 0 => {
            -simplest_above(-upper.clone(), lower.map(|lower| -lower.clone()))
        }
        _ => Rational::new(),
    }
}

/// The same for two finite ends, in either order.
pub fn simplest_inside(a: &Rational, b: &Rational) -> Rational {
    simplest_between(Some(a.min(b)), Some(a.max(b)))
}

/// The simplest fraction within `width` of the value.
pub fn nearby_fraction(value: &Rational, width: &Rational) -> Rational {
    simplest_inside(&(value.clone() - width), &(value.clone() + width))
}

/// Follows the continued fractions of two non-negative ends until they part.
fn simplest_above(mut lower: Rational, mut upper: Option<Rational>) -> Rational {
    let mut shared: Vec<Integer> = Vec::new();
    loop {
        let (fraction, whole) = lower.fract_floor(Integer::new());
        let next = Rational::from(&whole) + 1u32;
        let Some(end) = upper.filter(|upper| *upper <= next) else {
            return shared
                .iter()
                .rfold(next, |tail, whole| tail.recip() + whole);
        };
        lower = (end - &whole).recip();
        upper = (!fraction.is_zero()).then(|| fraction.recip());
        shared.push(whole);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::testing::exact;

    #[test]
    fn tells_rational_roots_from_irrational_ones() {
        let x = Polynomial::variable(Variable(0));
        let minus = |base: Polynomial, value: &str| base - &Polynomial::constant(exact(value));
        let polynomial = &(&minus(x.power(2), "2") * &minus(x.clone(), "5/7").power(2)) * &x;
        let roots = real_roots(&polynomial, Variable(0), 20, &mut Budget::new(1 << 20)).unwrap();
        let [low, zero, middle, high] = &roots.into_iter().sorted().collect_vec()[..] else {
            panic!("there are four distinct roots");
        };
        assert_eq!(
            [zero, middle],
            [&Root::exact(exact("0")), &Root::exact(exact("5/7"))]
        );
        assert!(high.lower > 1.414_212 && high.upper < 1.414_215 && low.upper < -1.414_212);
    }

    #[test]
    fn finds_the_simplest_fraction_in_an_open_interval() {
        let cases = [
            ("0", "1", "1/2"),
            ("1/3", "1/2", "2/5"),
            ("-3.15", "-3.14", "-22/7"),
            ("-1", "5", "0"),
        ];
        for (lower, upper, simplest) in cases {
            assert_eq!(
                simplest_between(Some(&exact(lower)), Some(&exact(upper))),
                exact(simplest)
            );
        }
        assert_eq!(simplest_between(Some(&exact("7")), None), 8);
    }
}
