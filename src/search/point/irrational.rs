//! Points with algebraic coordinates, for formulas that have no rational ones.
//!
//! Such a point lies where surfaces cross or touch, so two polynomials vanish there: two facts, or
//! one and its derivative. Euclid's algorithm makes them linear in a variable, which is then
//! solved for. When a variable stands alone, the real roots of its polynomials are tried.

use std::sync::Arc;

use itertools::Itertools;
use rug::Rational;

use super::cells::LineCells;
use super::descent::{RoughPoint, roundings};
use super::equation::required_equations;
use super::project::remainder_step;
use super::{Candidate, ExactValue, USUAL_BITS};
use crate::algebra::{
    AlgebraicNumber, Budget, Formula, OutOfSteps, Polynomial, RationalFunction, Variable, factor,
    gcd, nearby_fraction, real_roots,
};
use crate::number::{Field, Signs};
use crate::search::is_on;

const GUESSES: usize = 3;
/// The sign of a polynomial that does not vanish at a root is read this close to it.
const SIGN_BISECTIONS: u32 = 120;
const MAX_TERMS: usize = 300;

type IsFound = Result<bool, OutOfSteps>;

/// A ratio of two coordinates that is this close to a simple fraction is taken for it.
const RATIO_WIDTH: (u32, u32) = (1, 300);
const MAX_RATIO_DENOMINATOR: u32 = 12;
/// After a numerical guess, little is left to eliminate.
const STEPS_PER_HINT: usize = 20_000;
const MAX_HINTS: usize = 40;

/// Equations of degree 1 that may hold at the point, each with the variable to solve it for.
type Hint = Vec<(Variable, Polynomial)>;

/// `guesses` are where the formula seems to hold, in doubles.
pub fn irrational_point(
    formula: &Formula,
    variables: &[Variable],
    guesses: &[RoughPoint],
    steps: usize,
    accept: &mut dyn FnMut(Candidate) -> bool,
) -> bool {
    let mut search = |steps, hint: &Hint, order: &[Variable]| {
        let mut search = Elimination {
            budget: Budget::new(steps),
            removed: Vec::new(),
            accept,
        };
        search.after(hint, formula, order) == Ok(true)
    };
    let equations = required_equations(formula).count();
    let mut hints = guesses.iter().map(simple_ratios).collect_vec();
    hints.extend(
        guesses
            .iter()
            .flat_map(|guess| fixed_but_for(equations, guess)),
    );
    hints.retain(|hint| !hint.is_empty() && is_on("numerical hints"));
    let mut hints = hints.iter().unique().take(MAX_HINTS);
    if hints.any(|hint| search(STEPS_PER_HINT, hint, variables)) {
        return true;
    }
    (0..variables.len()).any(|turn| {
        let order = [&variables[turn..], &variables[..turn]].concat();
        search(steps / variables.len(), &Hint::new(), &order)
    })
}

/// An extreme point often lies on a rational line through the origin, as on the diagonal.
fn simple_ratios(guess: &RoughPoint) -> Hint {
    let Some((&base, largest)) = guess.iter().max_by(|a, b| a.1.abs().total_cmp(&b.1.abs())) else {
        return Hint::new();
    };
    let on_line = |(&variable, value): (&Variable, &f64)| {
        let ratio = nearby_fraction(&Rational::from_f64(value / largest)?, &RATIO_WIDTH.into());
        let equation = Polynomial::variable(variable) - &Polynomial::variable(base).scaled(&ratio);
        (variable != base && *ratio.denom() <= MAX_RATIO_DENOMINATOR)
            .then_some((variable, equation))
    };
    guess.iter().filter_map(on_line).collect()
}

/// The guess rounded, with as many variables left open as there are equations to meet.
fn fixed_but_for(equations: usize, guess: &RoughPoint) -> Vec<Hint> {
    let points = roundings(guess).skip(1).step_by(2).take(3).collect_vec();
    let choices = guess
        .keys()
        .copied()
        .combinations(guess.len().saturating_sub(equations));
    let mut hints = Vec::new();
    for (fixed, point) in choices.take(MAX_HINTS).cartesian_product(&points) {
        let equations = fixed.iter().map(|&x| {
            (
                x,
                Polynomial::variable(x) - &Polynomial::constant(&point[&x]),
            )
        });
        hints.push(equations.collect());
    }
    hints
}

struct Elimination<'a> {
    budget: Budget,
    /// Each in terms of those removed after it.
    removed: Candidate,
    accept: &'a mut dyn FnMut(Candidate) -> bool,
}

impl Elimination<'_> {
    fn after(&mut self, hint: &Hint, formula: &Formula, order: &[Variable]) -> IsFound {
        let mut rest = formula.clone();
        let mut order = order.to_vec();

        for (variable, equation) in hint {
            let value = -&equation.coefficients(*variable)[0];
            rest = rest.with_value(*variable, &value);
            order.retain(|other| other != variable);
            self.removed
                .push((*variable, ExactValue::Value(value.into())));
        }
        self.extend(&rest, &order)
    }

    fn extend(&mut self, formula: &Formula, order: &[Variable]) -> IsFound {
        self.budget.spend(formula.weight())?;
        let parts = formula.conjuncts();
        if let Some((index, Formula::Any(options))) = parts
            .iter()
            .find_position(|part| matches!(part, Formula::Any(_)))
        {
            let chosen = |option: &Formula| {
                let mut chosen = parts.to_vec();
                chosen[index] = option.clone();
                Formula::all(chosen)
            };
            return self.any(options, |search, option| {
                search.extend(&chosen(option), order)
            });
        }
        let Some(&first) = order.first() else {
            return Ok((self.accept)(self.removed.iter().rev().cloned().collect()));
        };
        let atoms = formula.atoms();
        let stands_alone = |&variable: &Variable| {
            atoms.iter().all(|atom| {
                atom.polynomial.degree_in(variable) == 0
                    || atom.polynomial.only_variable().is_some()
            })
        };
        if let Some(variable) = order.iter().copied().find(stands_alone) {
            return Ok(self.guess(formula, order, variable, 1)?
                || self.at_roots(formula, order, variable)?);
        }
        let solvable = itertools::iproduct!(required_equations(formula), order)
            .filter(|(equation, variable)| equation.degree_in(**variable) == 1);
        if let Some((equation, &variable)) =
            solvable.min_by_key(|(equation, variable)| equation.derivative(**variable).degree())
        {
            return self.solve(formula, order, variable, equation);
        }
        Ok(
            (is_on("contacts") && self.at_contacts(formula, order, first)?)
                || self.guess(formula, order, first, GUESSES)?,
        )
    }

    fn any<T>(
        &mut self,
        choices: impl IntoIterator<Item = T>,
        mut attempt: impl FnMut(&mut Self, T) -> IsFound,
    ) -> IsFound {
        for choice in choices {
            if attempt(self, choice)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn without(
        &mut self,
        rest: &Formula,
        order: &[Variable],
        variable: Variable,
        removed: ExactValue,
    ) -> IsFound {
        self.removed.push((variable, removed));
        let others = order.iter().copied().filter(|&other| other != variable);
        let found = self.extend(rest, &others.collect_vec());
        self.removed.pop();
        found
    }

    fn guess(
        &mut self,
        formula: &Formula,
        order: &[Variable],
        variable: Variable,
        count: usize,
    ) -> IsFound {
        let cells = LineCells::of(formula, &[], variable, USUAL_BITS, &mut self.budget)?;
        self.any(cells.simplest_first().take(count), |search, value| {
            let rest = formula.at(variable, &value);
            let coordinate = ExactValue::Value(RationalFunction::constant(value));
            search.without(&rest, order, variable, coordinate)
        })
    }

    /// Where two of the surfaces that the point may lie on meet, or one of them turns back.
    fn at_contacts(
        &mut self,
        formula: &Formula,
        order: &[Variable],
        variable: Variable,
    ) -> IsFound {
        let closed = formula.atoms().into_iter().filter(|atom| {
            Signs::ZERO.is_within(atom.signs) && atom.polynomial.degree_in(variable) > 0
        });
        let surfaces = closed
            .sorted_by_key(|atom| (atom.signs != Signs::ZERO, atom.polynomial.degree() == 1))
            .map(|atom| Polynomial::clone(&atom.polynomial))
            .collect_vec();
        let crossings = surfaces.iter().cloned().array_combinations();
        let turns = surfaces
            .iter()
            .map(|surface| [surface.clone(), surface.derivative(variable)]);
        self.any(crossings.chain(turns), |search, mut pair| {
            let on_both = formula.and(
                pair.iter()
                    .map(|surface| Formula::sign(surface, Signs::ZERO)),
            );
            loop {
                pair.sort_by_key(|polynomial| polynomial.degree_in(variable));
                match pair[0].degree_in(variable) {
                    1 => return search.solve(&on_both, order, variable, &pair[0]),
                    degree if degree == 0 || pair[1].term_count() > MAX_TERMS => return Ok(false),
                    _ => pair[1] = remainder_step(&pair, variable, &mut search.budget)?,
                }
            }
        })
    }

    /// `linear` vanishes at the point and has degree 1 in the variable.
    fn solve(
        &mut self,
        formula: &Formula,
        order: &[Variable],
        variable: Variable,
        linear: &Polynomial,
    ) -> IsFound {
        let top = -&linear.coefficients(variable)[0];
        let bottom = linear.derivative(variable);
        for atom in formula.atoms() {
            let growth = linear
                .weight()
                .saturating_pow(atom.polynomial.degree_in(variable).min(3));
            self.budget
                .spend(atom.polynomial.weight().saturating_mul(growth))?;
        }
        let rest = formula.map_atoms(&mut |atom| {
            let degree = atom.polynomial.degree_in(variable);
            if degree == 0 {
                return Formula::Atom(atom.clone());
            }
            let cleared = atom.polynomial.at_ratio(variable, &top, &bottom);
            match atom.signs {
                Signs::ZERO if cleared.degree() > 0 && cleared.term_count() <= MAX_TERMS => {
                    Formula::any(
                        factor(&cleared)
                            .1
                            .keys()
                            .map(|factor| Formula::sign(factor, Signs::ZERO)),
                    )
                }
                signs if degree % 2 == 1 && signs != signs.negated() => {
                    Formula::sign(&(&cleared * &bottom), signs)
                }
                signs => Formula::sign(&cleared, signs),
            }
        });
        let rest = rest.and([Formula::sign(&bottom, Signs::NON_ZERO)]);
        let value = RationalFunction::from(top) / RationalFunction::from(bottom);
        self.without(&rest, order, variable, ExactValue::Value(value))
    }

    /// Tries each irrational root of the polynomials that have only this variable.
    fn at_roots(&mut self, formula: &Formula, order: &[Variable], variable: Variable) -> IsFound {
        let mut own = formula
            .atoms()
            .iter()
            .map(|atom| atom.polynomial.clone())
            .collect_vec();
        own.retain(|polynomial| polynomial.degree_in(variable) > 0);
        let factors = own.iter().flat_map(|whole| factor(whole).1.into_keys());
        let factors = factors.filter(|factor| factor.degree() > 1).unique();
        for polynomial in factors.sorted_by_key(Polynomial::degree) {
            let roots = real_roots(&polynomial, variable, USUAL_BITS, &mut self.budget)?;
            let roots = roots.into_iter().sorted().rev();
            let all_ends = roots.map(|root| [root.lower, root.upper]).collect_vec();
            for ends in &all_ends {
                self.budget
                    .spend(SIGN_BISECTIONS as usize * polynomial.weight())?;
                let Some(root) = least_form(&polynomial, &own, ends, &all_ends) else {
                    continue;
                };
                let rest = at_root(formula, variable, &root);
                if self.without(&rest, order, variable, ExactValue::Root(root))? {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }
}

/// The formula with a root put in for a variable that shares no atom with another.
fn at_root(formula: &Formula, variable: Variable, root: &AlgebraicNumber) -> Formula {
    let [near, _] = root.narrowed(SIGN_BISECTIONS);
    let vanishing = root.polynomial_in(variable);
    formula.map_atoms(&mut |atom| match atom.polynomial.divided_by(&vanishing) {
        Some(_) => Formula::sign(&Polynomial::default(), atom.signs),
        None => Formula::Atom(atom.clone()).at(variable, &near),
    })
}

/// The root by a polynomial that divides each of `others` that vanishes there, between the
/// simplest ends that keep the other roots out.
fn least_form(
    polynomial: &Polynomial,
    others: &[Arc<Polynomial>],
    ends: &[Rational; 2],
    all_ends: &[[Rational; 2]],
) -> Option<AlgebraicNumber> {
    let least = others.iter().fold(polynomial.clone(), |least, other| {
        let shared = gcd(&least, other);
        if AlgebraicNumber::new(&shared, ends.clone()).is_some() {
            shared
        } else {
            least
        }
    });
    let widened = (0..USUAL_BITS).map(|bits| {
        let unit = Rational::two() >> (bits + 1);
        [
            (ends[0].clone() / &unit).floor() * &unit,
            (ends[1].clone() / &unit).ceil() * unit,
        ]
    });
    let isolates = |[lower, upper]: &[Rational; 2]| {
        all_ends
            .iter()
            .filter(|other| other[1] >= *lower && other[0] <= *upper)
            .count()
            == 1
    };
    widened
        .filter(isolates)
        .chain([ends.clone()])
        .find_map(|ends| AlgebraicNumber::new(&least, ends))
}
