//! Solves an equation for one variable, where it has degree 1 or 2 once denominators are cleared.
//!
//! The variable moves as it does under `at`. Each solution is printed, read again, and put back
//! into the equation, so what the reader gets is what was checked.

use itertools::Itertools;
use rug::{Integer, Rational};

use crate::algebra::{Polynomial, RationalFunction, Variable, discriminant, factor};
use crate::environment::Environment;
use crate::error::{Error, Result};
use crate::kernel::Expansion;
use crate::kernel::goal::Goal;
use crate::kernel::statement::{Origin, Premise, Statement};
use crate::language::{Chain, Condition, Operation, Part, Substitution, Term, Text};
use crate::model::Symbol::{self, IotaC, IotaF, PiA, PiB, PiFd, PiHd, PiW};
use crate::number::{Field, Signs};
use crate::paper::VariableNames;
use crate::search::{Account, find_certificate};
use crate::typeset::Factoriser;

/// Squares of numbers up to this are taken out of a root.
const MAX_SQUARE_FACTOR: u32 = 1000;
/// The name of the new value of the variable that is solved for.
pub const UNKNOWN: &str = "the_unknown_";
const PROOF_STEPS: usize = 20_000;
const BY_SEARCH: &str = "to find a number, use `fdnash eval 'root(f, x, from, to)'`";

pub struct Solutions {
    /// In the formula language.
    pub values: Vec<String>,
    /// What they need, beyond that the variable is in its range.
    pub conditions: Vec<String>,
    /// What they need too, and the model's ranges give.
    pub evident: Vec<String>,
    pub range: Option<String>,
}

pub struct Equation<'a> {
    environment: &'a mut Environment,
    whole: Part,
    variable: Variable,
    /// It stands for the variable's new value.
    unknown: Variable,
    /// The left side less the right.
    difference: Term,
    factoriser: Factoriser,
}

impl<'a> Equation<'a> {
    pub fn read(
        text: &Text,
        name: &Text,
        environment: &'a mut Environment,
        names: &mut VariableNames,
    ) -> Result<Self> {
        let whole = text.whole();
        let condition = environment.read(text)?.value;
        let is_equation = *condition.terms()[0].operation() == Operation::Compare(Signs::ZERO);
        let chain = Chain::of(text.as_str()).filter(|_| is_equation);
        let Some([left, right]) = chain.as_ref().map(Chain::outer_sides) else {
            let error = whole.error("`--for` needs one equation between two numbers");
            return Err(error.help("as in `fdnash derive 'c1 == c2' --for c_hd`"));
        };
        let variable = environment.names.cell_of(name)?;
        let moved = format!("at(({left}) - ({right}), {}, {UNKNOWN})", name.as_str());
        let moved = environment
            .read(&Text::implied(&moved, whole.place()))?
            .term()
            .clone();
        let moved = Term::new(moved.operation().clone(), moved.operands().to_vec());
        let unknown = names.own(UNKNOWN);
        let in_place = || {
            let sides = condition.terms()[0].operands();
            let difference = sides[0].clone() - &sides[1];
            difference.substitute(&[(variable, Term::variable(unknown))].into())
        };
        Ok(Self {
            difference: without_old_value(&moved, variable).unwrap_or_else(in_place),
            unknown,
            factoriser: Factoriser::default(),
            environment,
            variable,
            whole,
        })
    }

    pub fn solve(mut self) -> Result<Solutions> {
        let polynomial = self.polynomial()?;
        let leading = polynomial.coefficients(self.unknown).pop();
        let mut needs = self.nonzero(&leading.expect("it has the unknown").into());
        let mut values = Vec::new();
        for (factor, _) in factor(&polynomial).1 {
            for root in self.roots(&factor, &mut needs)? {
                let text = self.text(&self.factoriser.factored(&root));
                values.extend(self.is_solution(&text)?.then_some(text));
            }
        }
        for need in self.difference.side_conditions() {
            needs.extend(self.tidied(&need.holds)?);
        }
        if needs.iter().any(|need| is_evident(&need.negated())) {
            values.clear();
        }
        needs.retain(|need| need.term().has_variables());
        let (evident, open): (Vec<_>, Vec<_>) = needs.into_iter().partition(is_evident);
        let texts = |needs: &[Condition]| {
            let texts = needs.iter().map(|need| self.text(need.term()));
            texts.unique().collect()
        };
        Ok(Solutions {
            values,
            conditions: texts(&open),
            evident: texts(&evident),
            range: Symbol::of(self.variable).map(|symbol| symbol.range().to_string()),
        })
    }

    fn name(&self) -> &str {
        self.environment.names.name_of(self.variable)
    }

    fn text(&self, term: &Term) -> String {
        term.text(&|variable| self.environment.names.name_of(variable).to_owned())
    }

    fn fraction(&mut self, term: &Term) -> Result<RationalFunction> {
        let fraction = self.factoriser.fraction(term);
        fraction.ok_or_else(|| {
            let error = self
                .whole
                .error("the equation is too large to multiply out");
            error.help(BY_SEARCH)
        })
    }

    fn polynomial(&mut self) -> Result<Polynomial> {
        let fraction = self.fraction(&self.difference.clone())?;
        let name = self.name();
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

    /// Of a factor that does not split further.
    fn roots(
        &mut self,
        factor: &Polynomial,
        needs: &mut Vec<Condition>,
    ) -> Result<Vec<RationalFunction>> {
        let coefficients = factor.coefficients(self.unknown).into_iter();
        let coefficients = coefficients.map(RationalFunction::from).collect_vec();
        let (linear, quadratic) = match &coefficients[..] {
            [constant, linear] => return Ok(vec![-constant.clone() / linear]),
            [_, linear, quadratic] => (linear, quadratic),
            _ => return Ok(Vec::new()),
        };
        let discriminant = discriminant(factor, self.unknown).expect("the degree is 2");
        let (outside, inside) = without_squares(&discriminant);
        if inside.as_constant().is_some_and(Rational::is_negative) {
            return Ok(Vec::new());
        }
        let radicand = self.factoriser.factored(&inside.into());
        needs.push(Condition::sign(&radicand, Signs::NON_NEGATIVE));
        let root = radicand.raised(&Term::half(), &Part::called("the discriminant"));
        let distance = self.fraction(&root)? * RationalFunction::from(outside);
        let twice = RationalFunction::two() * quadratic;
        let ends = [-distance.clone(), distance];
        Ok(ends.map(|end| (end - linear) / &twice).to_vec())
    }

    /// False if it only solves the equation with its denominators cleared.
    fn is_solution(&mut self, text: &str) -> Result<bool> {
        let value = self
            .environment
            .read(&Text::new(text, None))?
            .term()
            .clone();
        let there = self.difference.substitute(&[(self.unknown, value)].into());
        let mut needs = there.side_conditions().into_iter().map(|need| need.holds);
        if needs.any(|need| is_evident(&need.negated())) {
            return Ok(false);
        }
        for part in there.subterms() {
            if let (Operation::Reciprocal(_), [divisor]) = (part.operation(), part.operands())
                && self.is_zero(divisor)?
            {
                return Ok(false);
            }
        }
        if self.is_zero(&there)? {
            return Ok(true);
        }
        Err(Error::internal(format!(
            "`{text}` does not solve the equation"
        )))
    }

    /// Whether it is so by algebra, and by what the square of each square root is.
    fn is_zero(&mut self, term: &Term) -> Result<bool> {
        let mut value = RationalFunction::from(self.fraction(term)?.numerator().clone());
        for (placeholder, part) in self.factoriser.parts().into_iter().rev() {
            if !matches!(part.operation(), Operation::Root(exponent, _) if *exponent == 0.5) {
                continue;
            }
            let square = self.fraction(&part.operands()[0])?;
            let powers = value.numerator().coefficients(placeholder);
            let reduced = powers.into_iter().zip(0..).map(|(coefficient, power)| {
                let odd = RationalFunction::variable(placeholder).power(power % 2);
                RationalFunction::from(coefficient) * square.power(power / 2) * odd
            });
            value = RationalFunction::total(reduced);
        }
        Ok(value.is_zero())
    }

    /// That no factor of it is zero.
    fn nonzero(&self, fraction: &RationalFunction) -> Vec<Condition> {
        let factors = factor(fraction.numerator()).1.into_keys();
        let written = factors.map(|factor| self.factoriser.up_to_sign(&factor.into()));
        written
            .map(|factor| Condition::sign(&self.in_variable(&factor), Signs::NON_ZERO))
            .collect()
    }

    fn tidied(&mut self, need: &Condition) -> Result<Vec<Condition>> {
        match (need.term().operation(), need.term().operands()) {
            (Operation::Compare(Signs::NON_ZERO), [divisor, _]) => {
                let divisor = self.fraction(divisor)?;
                Ok(self.nonzero(&divisor))
            }
            _ => Ok(Vec::from_iter(Condition::of(
                &self.in_variable(&need.term().unlabelled()),
            ))),
        }
    }

    fn in_variable(&self, term: &Term) -> Term {
        term.substitute(&[(self.unknown, Term::variable(self.variable))].into())
    }
}

/// a and b, where the polynomial is a²·b.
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

/// Whether a quick proof shows it from the ranges of the model's variables, where it has a value.
fn is_evident(condition: &Condition) -> bool {
    let variables = Vec::from_iter(condition.term().variables());
    let symbols = variables.iter().copied().filter_map(Symbol::of);
    let ranges = symbols.filter_map(|symbol| symbol.range().condition(&symbol.term()));
    let order = Condition::compare(&IotaC.term(), Signs::NEGATIVE, &IotaF.term());
    let premises = ranges.chain([order]);
    let statement = Statement {
        premises: Vec::from_iter(premises.map(|premise| Premise::new(Origin::Range, premise))),
        conclusion: condition.clone(),
        values: Substitution::new(),
        variables,
    };
    let Ok(goal) = Goal::new(&statement, Expansion::Full) else {
        return false;
    };
    let [is_false, _] = goal.failures();
    let failure = goal.domain().and([is_false]);
    let account = Account::new(4 * PROOF_STEPS);
    find_certificate(&failure, &goal.auxiliaries, &[], PROOF_STEPS, &account)
        .is_ok_and(|certificate| certificate.check(&failure, &goal.auxiliaries).is_ok())
}
