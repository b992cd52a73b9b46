//! All that a proof may know about roots, large powers, `exp` and `ln`.
//!
//! Each `exp(u)` or `ln(u)` gives a point (a, b) of the curve b = exp(a). Adding the a and
//! multiplying the b gives further points, which is the rule of sums and products. At each, the
//! error of a Padé approximant has a known sign (Baker and Graves-Morris, *Padé Approximants*).
//! Order 0 is monotonicity, and order 1 is a tangent line.

use rug::{Integer, Rational};

use crate::algebra::{Auxiliaries, Auxiliary, Formula, RationalFunction, Variable};
use crate::number::{Elementary, Field, Ordered, Precision, Real, Signs};

#[derive(Debug, Clone, PartialEq)]
pub enum Rule {
    /// A root r of u has r ≥ 0 and rⁿ = u. An exponential is positive. A power has its base's sign.
    Definition(Variable),
    /// Two like powers or roots are in the order of their bases. `None` is the power of 1.
    Monotonicity(Variable, Option<Variable>),
    /// A bound at a point of the curve. A strict one adds that it is an equality only at (0, 1).
    Curve {
        at: Combination,
        bound: Bound,
        is_strict: bool,
    },
    /// A bound about a rational point that lies on or below the curve.
    Anchored {
        at: Combination,
        bound: Bound,
        anchor: Anchor,
    },
}

/// Whole multiples of auxiliary variables for `exp` and `ln`.
#[derive(Debug, Clone, PartialEq)]
pub struct Combination(pub Vec<(Variable, i32)>);

#[derive(Debug, Clone, PartialEq)]
pub struct Anchor {
    pub a: Rational,
    pub b: Rational,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Bound {
    /// `P(a)/Q(a)` for `exp(a)`, with these degrees.
    Exp { top: u32, bottom: u32 },
    /// This convergent of `ln(1 + x) = x/(1 + 1²x/(2 + 1²x/(3 + 2²x/(4 + 2²x/(5 + …)))))`.
    Ln { order: u32 },
}

impl Bound {
    pub fn order(self) -> u32 {
        match self {
            Self::Exp { top, bottom } => top + bottom,
            Self::Ln { order } => order,
        }
    }

    /// An error and an offset. On the curve the error has the sign of `offset^(order + 1)`.
    pub fn error<T: Field>(self, a: &T, b: &T, constant: impl Fn(Rational) -> T) -> (T, T) {
        let alternate = |error: T, count: u32| {
            if count.is_multiple_of(2) {
                error
            } else {
                -error
            }
        };
        match self {
            Self::Exp { top, bottom } => {
                let series = |degree: u32, x: T| {
                    (0..=degree).rev().fold(T::zero(), |higher, power| {
                        let weight = Integer::from(Integer::factorial(top + bottom - power))
                            * Integer::from(degree).binomial(power);
                        higher * &x + constant(weight.into())
                    })
                };
                (
                    alternate(
                        series(bottom, -a.clone()) * b - series(top, a.clone()),
                        bottom,
                    ),
                    a.clone(),
                )
            }
            Self::Ln { order } => {
                let x = b.clone() - T::one();
                // Both Q and P follow the convergents' recurrence, and so does Q·a − P.
                let mut before = -T::one();
                let mut error = a.clone();
                for step in 1..=order {
                    let next = error.clone() * constant(step.into())
                        + before * &x * constant((step / 2).max(1).pow(2).into());
                    (before, error) = (error, next);
                }
                (alternate(error, order), x)
            }
        }
    }

    /// Whether the error can only grow if b does, so that it stays positive above the curve.
    pub fn holds_above_the_curve(self) -> bool {
        self.order() % 2 == 1 && matches!(self, Self::Exp { bottom: 0, .. } | Self::Ln { .. })
    }
}

impl Combination {
    /// The point (a, b), from each part's own.
    pub fn point<T: Field>(
        &self,
        mut of: impl FnMut(Variable) -> Option<[T; 2]>,
    ) -> Option<[T; 2]> {
        self.0
            .iter()
            .try_fold([T::zero(), T::one()], |[a, b], &(variable, multiple)| {
                let [own_a, own_b] = of(variable)?;
                let power = (0..multiple.abs()).fold(T::one(), |power, _| power * &own_b);
                Some([
                    a + own_a * T::integer(multiple),
                    if multiple < 0 { b / power } else { b * power },
                ])
            })
    }

    /// The point, and the formula that some part is outside its domain.
    fn symbolic(&self, auxiliaries: &Auxiliaries) -> Option<([RationalFunction; 2], Formula)> {
        let mut outside = Vec::new();
        let point = self.point(|variable| {
            let auxiliary = auxiliaries.get(variable)?;
            let value = RationalFunction::variable(variable);
            outside.push(outside_domain(auxiliary));
            match auxiliary {
                Auxiliary::Exp(argument) => Some([argument.clone(), value]),
                Auxiliary::Ln(argument) => Some([value, argument.clone()]),
                _ => None,
            }
        })?;
        Some((point, Formula::any(outside)))
    }
}

impl Anchor {
    fn is_on_or_below_the_curve(&self) -> bool {
        let gap = Real::rational(&self.a).exp(Precision::LEAST) - Real::rational(&self.b);
        self.b > 0 && gap.sign().is_ok_and(|sign| sign.is_ge())
    }
}

fn outside_domain(auxiliary: &Auxiliary) -> Formula {
    let argument = auxiliary.argument();
    let excluded = match auxiliary {
        Auxiliary::Root { .. } => Formula::sign_of_fraction(argument, Signs::NEGATIVE),
        Auxiliary::Ln(_) => Formula::sign_of_fraction(argument, Signs::NON_POSITIVE),
        Auxiliary::Exp(_) | Auxiliary::Power { .. } => Formula::FALSE,
    };
    Formula::any([Formula::sign(argument.denominator(), Signs::ZERO), excluded])
}

/// `value` has the sign of `base^exponent`.
fn has_sign_of(value: &RationalFunction, base: &RationalFunction, exponent: u32) -> Formula {
    let sign = Formula::sign_of_fraction;
    if exponent.is_multiple_of(2) {
        Formula::all([
            sign(value, Signs::NON_NEGATIVE),
            Formula::any(
                [Signs::ZERO, Signs::NON_ZERO]
                    .map(|signs| Formula::all([sign(base, signs), sign(value, signs)])),
            ),
        ])
    } else {
        Formula::any(
            Signs::ANY
                .members()
                .map(|signs| Formula::all([sign(base, signs), sign(value, signs)])),
        )
    }
}

impl Rule {
    /// What the rule says at every real point. `None` if it does not apply.
    pub fn fact(&self, auxiliaries: &Auxiliaries) -> Option<Formula> {
        let sign = Formula::sign_of_fraction;
        let constant = RationalFunction::constant;
        Some(match self {
            Self::Definition(variable) => {
                let auxiliary = auxiliaries.get(*variable)?;
                let value = RationalFunction::variable(*variable);
                let inside = |fact| Formula::any([outside_domain(auxiliary), fact]);
                match auxiliary {
                    Auxiliary::Root { radicand, index } => Formula::all([
                        sign(&value, Signs::NON_NEGATIVE),
                        inside(sign(&(value.power(*index) - radicand), Signs::ZERO)),
                    ]),
                    Auxiliary::Power { base, exponent } => {
                        inside(has_sign_of(&value, base, *exponent))
                    }
                    Auxiliary::Exp(_) => sign(&value, Signs::POSITIVE),
                    Auxiliary::Ln(_) => Formula::TRUE,
                }
            }
            Self::Monotonicity(first, second) => monotonicity(*first, *second, auxiliaries)?,
            Self::Curve {
                at,
                bound,
                is_strict,
            } => {
                let ([a, b], outside) = at.symbolic(auxiliaries)?;
                let (error, offset) = bound.error(&a, &b, constant);
                Formula::any([
                    outside,
                    if bound.order() % 2 == 1 && !is_strict {
                        sign(&error, Signs::NON_NEGATIVE)
                    } else {
                        has_sign_of(&error, &offset, bound.order() + 1)
                    },
                ])
            }
            Self::Anchored { at, bound, anchor } => {
                let ([a, b], outside) = at.symbolic(auxiliaries).filter(|_| {
                    bound.holds_above_the_curve() && anchor.is_on_or_below_the_curve()
                })?;
                let (error, _) = bound.error(
                    &(a - constant(anchor.a.clone())),
                    &(b / constant(anchor.b.clone())),
                    constant,
                );
                Formula::any([outside, sign(&error, Signs::NON_NEGATIVE)])
            }
        })
    }

    pub fn name(&self) -> String {
        match self {
            Self::Definition(_) => "definition".to_owned(),
            Self::Monotonicity(..) => "monotonicity".to_owned(),
            Self::Curve { bound, .. } => match bound.order() {
                0 => "monotonicity, with the laws of exponents".to_owned(),
                1 => "a tangent line".to_owned(),
                order => format!("a Padé bound of order {order}"),
            },
            Self::Anchored { bound, anchor, .. } => format!(
                "a bound of order {} about exp({}) >= {}",
                bound.order(),
                anchor.a,
                anchor.b
            ),
        }
    }
}

fn monotonicity(
    first: Variable,
    second: Option<Variable>,
    auxiliaries: &Auxiliaries,
) -> Option<Formula> {
    // Each with its base and its exponent.
    let power = |variable| {
        let (base, exponent) = match auxiliaries.get(variable)? {
            Auxiliary::Power { base, exponent } => (base, Rational::from(*exponent)),
            Auxiliary::Root { radicand, index } => (radicand, Rational::from((1, *index))),
            _ => return None,
        };
        Some((RationalFunction::variable(variable), base.clone(), exponent))
    };
    let (value, base, exponent) = power(first)?;
    let one = (
        RationalFunction::one(),
        RationalFunction::one(),
        exponent.clone(),
    );
    let (other_value, other_base, _) = second
        .map_or(Some(one), power)
        .filter(|other| other.2 == exponent)?;
    let takes_any_base = exponent.is_integer() && exponent.numer().is_odd();
    let mut options = Vec::new();
    for base in [&base, &other_base] {
        options.push(Formula::sign(base.denominator(), Signs::ZERO));
        options.extend((!takes_any_base).then(|| Formula::sign_of_fraction(base, Signs::NEGATIVE)));
    }
    options.push(has_sign_of(&(value - other_value), &(base - other_base), 1));
    Some(Formula::any(options))
}
