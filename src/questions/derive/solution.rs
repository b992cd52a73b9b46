//! Solves an equation for one variable, where it has degree 1 or 2 once denominators are cleared.
//!
//! The numerator is factored, and each factor is solved case by case: a coefficient, or a square in
//! the discriminant, may be 0. A case keeps the conditions under which the equation has a value, and
//! is left out if they cannot hold. The variable moves as it does under `at`.

use itertools::Itertools;
use rug::{Integer, Rational};

use crate::algebra::{Polynomial, RationalFunction, Variable, discriminant, factor};
use crate::environment::Environment;
use crate::error::Result;
use crate::language::{Condition, Operation, Parsed, Part, Substitution, Term, Text};
use crate::model::Symbol::{self, PiA, PiB, PiFd, PiHd, PiW};
use crate::number::{Field, Signs};
use crate::paper::VariableNames;
use crate::typeset::{Conditions, Factoriser, conditions_of};

/// Squares of numbers up to this are taken out of a root.
const MAX_SQUARE_FACTOR: u32 = 1000;
/// The name of the new value of the variable that is solved for.
pub const UNKNOWN: &str = "the_unknown_";
const BY_SEARCH: &str = "to find a number, use `fdnash eval 'root(f, x, from, to)'`";

pub struct ClosedForm {
    /// `None` if every value of the variable solves the equation.
    pub value: Option<Term>,
    /// Those that the model does not grant.
    pub conditions: Vec<Condition>,
}

/// A solution of one factor, if certain polynomials have certain signs.
struct Branch {
    value: Option<RationalFunction>,
    signs: Vec<(Polynomial, Signs)>,
}

pub struct Equation {
    whole: Part,
    name: String,
    pub variable: Variable,
    /// It stands for the variable's new value.
    unknown: Variable,
    /// The left side less the right.
    difference: Term,
    /// Where the equation is within the model.
    requirements: Vec<Condition>,
    factoriser: Factoriser,
}

impl Equation {
    pub fn read(
        text: &Text,
        name: &Text,
        environment: &mut Environment,
        names: &mut VariableNames,
    ) -> Result<Self> {
        let whole = text.whole();
        let reading = environment.read(text)?;
        let condition = reading.term();
        if *condition.operation() != Operation::Compare(Signs::ZERO) {
            let error = whole.error("`--for` needs one equation between two numbers");
            return Err(error.help("as in `fdnash derive 'c1 == c2' --for c_hd`"));
        }
        let variable = environment.names.cell_of(name)?;
        conditions_of(&reading, &whole)?;
        let to_unknown = [Parsed::new(name)?, Parsed::new(&Text::new(UNKNOWN, None))?];
        let moved = environment.read_after(&[to_unknown], text)?;
        let unknown = names.own(UNKNOWN);
        let renaming: Substitution = [(variable, Term::variable(unknown))].into();
        let in_place = difference_of(condition).substitute(&renaming);
        let requirements = reading.usage.requirements.iter();
        Ok(Self {
            difference: without_old_value(&difference_of(moved.term()), variable)
                .unwrap_or(in_place),
            requirements: requirements
                .map(|each| each.holds.substitute(&renaming))
                .collect(),
            name: environment.names.name_of(variable).to_owned(),
            factoriser: Factoriser::default(),
            unknown,
            variable,
            whole,
        })
    }

    pub fn solve(&mut self) -> Result<Vec<ClosedForm>> {
        let mut cases = Vec::new();
        for factor in factor(&self.polynomial()?).1.into_keys() {
            cases.extend(self.cases(&factor)?);
        }
        let in_order = cases.iter().sorted_by_key(|case| case.value.is_none());
        Ok(in_order.filter_map(|case| self.solution(case)).collect())
    }

    fn fraction(&mut self, term: &Term) -> Result<RationalFunction> {
        let fraction = self.factoriser.fraction(term);
        let too_large = || {
            self.whole
                .error("the equation is too large to multiply out")
        };
        fraction.ok_or_else(|| too_large().help(BY_SEARCH))
    }

    fn polynomial(&mut self) -> Result<Polynomial> {
        let fraction = self.fraction(&self.difference.clone())?;
        let name = &self.name;
        let mut parts = self.factoriser.parts();
        parts.retain(|placeholder, _| fraction.variables().contains(placeholder));
        if (parts.values()).any(|part| part.variables().contains(&self.unknown)) {
            let cause = format!("{name} stands inside a root, a power, `exp`, `ln` or a choice");
            return Err(self.whole.error(cause).help(BY_SEARCH));
        }
        match fraction.numerator().degree_in(self.unknown) {
            1 | 2 => Ok(fraction.numerator().clone()),
            0 if fraction.is_zero() => Err(self.whole.error(format!(
                "the equation holds for every {name}, wherever it has a value"
            ))),
            0 => Err(self.whole.error(format!(
                "once denominators are cleared, the equation has no {name}"
            ))),
            degree => {
                let cause = format!("the equation has degree {degree} in {name}; the limit is 2");
                Err(self.whole.error(cause).help(BY_SEARCH))
            }
        }
    }

    /// Each way for a factor to be zero, from its full degree down to all coefficients being 0.
    fn cases(&mut self, factor: &Polynomial) -> Result<Vec<Branch>> {
        let mut coefficients = factor.coefficients(self.unknown);
        let (mut cases, mut vanishing) = (Vec::new(), Vec::new());
        while let Some(leading) = coefficients.pop() {
            let roots = match &coefficients[..] {
                [] => Vec::new(),
                _ if leading.is_zero() => Vec::new(),
                [constant] => {
                    let [top, bottom] =
                        [constant, &leading].map(|part| RationalFunction::from(part.clone()));
                    let (value, signs) = (Some(-top / bottom), Vec::new());
                    vec![Branch { value, signs }]
                }
                [.., linear] => self.quadratic_roots(factor, linear, &leading)?,
            };
            for mut root in roots {
                let has_degree = [(leading.clone(), Signs::NON_ZERO)];
                root.signs = [&vanishing[..], &has_degree, &root.signs].concat();
                cases.push(root);
            }
            vanishing.push((leading, Signs::ZERO));
        }
        cases.push(Branch {
            value: None,
            signs: vanishing,
        });
        Ok(cases)
    }

    /// With the discriminant as a²·b, there are two roots where b ≥ 0, and else one where a = 0.
    fn quadratic_roots(
        &mut self,
        factor: &Polynomial,
        linear: &Polynomial,
        quadratic: &Polynomial,
    ) -> Result<Vec<Branch>> {
        let discriminant = discriminant(factor, self.unknown).expect("the degree is 2");
        let (outside, inside) = without_squares(&discriminant);
        let twice = RationalFunction::two() * RationalFunction::from(quadratic.clone());
        let vertex = -RationalFunction::from(linear.clone()) / &twice;
        let radicand = self.factoriser.factored(&inside.clone().into());
        let mut cases = Vec::new();
        if !inside.as_constant().is_some_and(Rational::is_negative) {
            let root = radicand.raised(&Term::half(), &Part::called("the discriminant"));
            let distance = self.fraction(&root)? * RationalFunction::from(outside.clone()) / &twice;
            cases.extend([-distance.clone(), distance].map(|distance| Branch {
                value: Some(distance + &vertex),
                signs: vec![(inside.clone(), Signs::NON_NEGATIVE)],
            }));
        }
        cases.push(Branch {
            value: Some(vertex),
            signs: vec![(outside, Signs::ZERO), (inside, Signs::NEGATIVE)],
        });
        Ok(cases)
    }

    /// `None` if the case never occurs, or only where the equation has no value.
    fn solution(&self, case: &Branch) -> Option<ClosedForm> {
        let value = case
            .value
            .as_ref()
            .map(|value| self.factoriser.factored(value));
        let mut conditions = Conditions::within_model(&self.difference.variables());
        // The parts of the equation that are free of the unknown must have values before a case can
        // speak of them.
        for part in self
            .difference
            .outermost(|part| !part.variables().contains(&self.unknown))
        {
            conditions.require_value_of(&part).ok()?;
        }
        for (polynomial, signs) in &case.signs {
            let term = self.factoriser.factored(&polynomial.clone().into());
            conditions.require(&Condition::sign(&term, *signs)).ok()?;
        }
        let put_in: Substitution = value
            .iter()
            .map(|value| (self.unknown, value.clone()))
            .collect();
        conditions
            .require_value_of(&self.difference.substitute(&put_in))
            .ok()?;
        for requirement in &self.requirements {
            conditions.require(&requirement.substitute(&put_in)).ok()?;
        }
        let renaming = [(self.unknown, Term::variable(self.variable))].into();
        let conditions = conditions
            .open
            .iter()
            .map(|each| each.substitute(&renaming))
            .collect();
        Some(ClosedForm { value, conditions })
    }
}

fn difference_of(equation: &Term) -> Term {
    equation.operands()[0].clone() - &equation.operands()[1]
}

/// Writes the polynomial as a²·b with as much as possible in a, and returns a and b.
fn without_squares(polynomial: &Polynomial) -> (Polynomial, Polynomial) {
    let (content, factors) = factor(polynomial);
    let mut whole = Integer::from(content.numer() * content.denom());
    let mut taken = Rational::from((1, content.denom()));
    for root in 2..=MAX_SQUARE_FACTOR {
        while whole.is_divisible_u(root * root) {
            whole /= root * root;
            taken *= root;
        }
    }
    let mut parts = (Polynomial::constant(taken), Polynomial::constant(whole));
    for (factor, power) in factors {
        parts.0 = &parts.0 * &factor.power(power / 2);
        parts.1 = &parts.1 * &factor.power(power % 2);
    }
    parts
}

/// A probability moves against the others, which leaves its old value in the formula until their
/// sum is put in. `None` if it stays, or if the move has no one meaning, as for π_w.
fn without_old_value(moved: &Term, variable: Variable) -> Option<Term> {
    let [half, from_a, from_b, full] = [PiHd, PiA, PiB, PiFd].map(Symbol::term);
    let waiting = |halves: Term| (PiW.variable(), Term::one() - halves - &full);
    let halves = from_a + from_b;
    let sums: [Substitution; 3] = [
        [].into(),
        [waiting(Term::two() * half)].into(),
        [
            waiting(halves.clone()),
            (PiHd.variable(), halves / Term::two()),
        ]
        .into(),
    ];
    let is_unclear = |part: &Term| matches!(part.operation(), Operation::Unclear(_));
    let is_free = |term: &Term| {
        let mut factoriser = Factoriser::default();
        let Some(fraction) = factoriser.fraction(term) else {
            return true;
        };
        let written = Term::of_fraction(&fraction, &Part::called("a denominator"));
        let written = written.substitute(&factoriser.parts());
        let mut parts = written.subterms().into_iter();
        !parts.any(|part| part.as_variable() == Some(variable) || is_unclear(part))
    };
    sums.iter().map(|sum| moved.substitute(sum)).find(is_free)
}
