//! Multiplies terms out into statements about the signs of polynomials.
//!
//! A term becomes *pieces*: a quotient of polynomials for each case of its minima, maxima and
//! choices. A root, an exponential or a logarithm becomes a new variable, a [`Auxiliary`].
//!
//! Invariant: a result means what its term means wherever that term's side conditions hold.

use std::collections::BTreeMap;

use itertools::iproduct;
use rug::Rational;
use rustc_hash::FxHashMap;

use crate::algebra::{Auxiliaries, Auxiliary, Budget, Formula, Polynomial, RationalFunction};
use crate::language::{Condition, MAX_DEGREE, Operation, Part, Substitution, Term, TooLarge};
use crate::number::{Field, Signs};

#[cfg(test)]
mod tests;

const STEPS: usize = 3_000_000;
const MAX_PIECES: usize = 256;
const MAX_TERMS: usize = 10_000;
/// A root of a higher index is written with `exp` and `ln`, whose rules have lower degrees.
const MAX_ROOT_INDEX: u32 = 12;
/// In a compact expansion, a power above this degree is kept whole...
const COMPACT_DEGREE: u32 = 12;
/// ...and so is a power or a repeated factor with more terms than this.
const COMPACT_TERMS: usize = 8;

type Lowered<T> = Result<T, TooLarge>;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Expansion {
    Full,
    /// Large powers and factors become variables. That forgets facts, but invents none.
    Compact,
}

/// The value where the guard holds. The guards of a term's pieces cover every point.
#[derive(Clone)]
struct Guarded {
    guard: Formula,
    value: RationalFunction,
    /// The side that this piece takes of each test, by the test's identity.
    sides: BTreeMap<usize, bool>,
}

impl Guarded {
    fn everywhere(value: RationalFunction) -> Self {
        Self {
            guard: Formula::TRUE,
            value,
            sides: BTreeMap::new(),
        }
    }

    /// A test that occurs twice has one truth in both places.
    fn can_meet(&self, other: &Self) -> bool {
        let agrees = |(test, side)| other.sides.get(test).is_none_or(|taken| taken == side);
        self.sides.iter().all(agrees)
    }

    /// This value, only where the other piece applies too.
    fn within(mut self, other: &Self) -> Self {
        self.guard = Formula::all([other.guard.clone(), self.guard]);
        self.sides.extend(&other.sides);
        self
    }
}

pub struct Lowering {
    expansion: Expansion,
    budget: Budget,
    pub auxiliaries: Auxiliaries,
    /// Each term is kept alive, so that its identity is not reused.
    known: FxHashMap<usize, (Term, Vec<Guarded>)>,
}

impl Default for Lowering {
    fn default() -> Self {
        Self::new(Expansion::Full)
    }
}

impl Lowering {
    pub fn new(expansion: Expansion) -> Self {
        Self {
            expansion,
            budget: Budget::new(STEPS),
            auxiliaries: Auxiliaries::default(),
            known: FxHashMap::default(),
        }
    }

    /// The formula that the condition has this truth.
    pub fn condition(&mut self, condition: &Condition, truth: bool) -> Lowered<Formula> {
        self.formula(condition.term(), truth)
    }

    /// `None` if the term has several pieces.
    pub fn fraction(&mut self, term: &Term) -> Lowered<Option<RationalFunction>> {
        Ok(match &self.pieces(term)?[..] {
            [only] => Some(only.value.clone()),
            _ => None,
        })
    }

    /// The same number or truth wherever both have one, with all that cancels cancelled.
    pub fn cancelled(term: &Term) -> Lowered<Term> {
        let mut lowering = Self::default();
        let part = Part::called("a denominator");
        let condition = |formula: &Formula| {
            Condition::of_formula(formula, &mut |polynomial| Term::of_polynomial(polynomial))
        };
        let lowered = if term.is_truth() {
            condition(&lowering.formula(term, true)?).term().clone()
        } else {
            let pieces = lowering.pieces(term)?.into_iter().rev();
            pieces.fold(Term::unclear("no case applies"), |otherwise, piece| {
                condition(&piece.guard).choose(Term::of_fraction(&piece.value, &part), otherwise)
            })
        };
        let mut meanings = Substitution::new();
        for (variable, auxiliary) in lowering.auxiliaries.iter() {
            meanings.insert(
                variable,
                Term::of_auxiliary(auxiliary).substitute(&meanings),
            );
        }
        Ok(lowered.substitute(&meanings))
    }

    /// For each comparison of polynomials with a power of a sum, its terms as written.
    pub fn sums(&mut self, condition: &Condition) -> Lowered<Vec<Vec<Polynomial>>> {
        let mut sums = Vec::new();
        for comparison in condition.term().subterms() {
            let (Operation::Compare(_), [left, right]) =
                (comparison.operation(), comparison.operands())
            else {
                continue;
            };
            if !comparison.subterms().into_iter().any(is_power_of_sum) {
                continue;
            }
            let mut terms = Vec::new();
            for (sign, term) in [summands(left, 1), summands(right, -1)].concat() {
                let fraction = self
                    .fraction(term)?
                    .filter(|fraction| fraction.denominator().degree() == 0);
                terms.push(fraction.map(|fraction| fraction.numerator().scaled(&sign.into())));
            }
            sums.extend(terms.into_iter().collect::<Option<Vec<_>>>());
        }
        Ok(sums)
    }

    pub fn steps_spent(&self) -> usize {
        STEPS - self.budget.remaining
    }

    fn spend(&mut self, steps: usize) -> Lowered<()> {
        self.budget.spend(steps).map_err(|_| TooLarge::Steps(STEPS))
    }

    fn formula(&mut self, term: &Term, truth: bool) -> Lowered<Formula> {
        let operands = term.operands();
        match term.operation() {
            Operation::Compare(signs) => {
                let signs = if truth { *signs } else { signs.complement() };
                let differences = self.fold(operands, |this, a, b| {
                    this.add(a, &-b.clone()).map(everywhere)
                })?;
                let on_piece = |piece: Guarded| {
                    Formula::all([piece.guard, Formula::sign_of_fraction(&piece.value, signs)])
                };
                Ok(Formula::any(differences.into_iter().map(on_piece)))
            }
            Operation::Not => self.formula(&operands[0], !truth),
            operation => {
                self.spend(operands.len().pow(2) / 16)?;
                let parts = operands.iter().map(|operand| self.formula(operand, truth));
                let parts = parts.collect::<Lowered<Vec<_>>>()?;
                let needs_all = matches!(operation, Operation::All) == truth;
                Ok(if needs_all {
                    Formula::all(parts)
                } else {
                    Formula::any(parts)
                })
            }
        }
    }

    fn pieces(&mut self, term: &Term) -> Lowered<Vec<Guarded>> {
        if let Some((_, pieces)) = self.known.get(&term.identity()) {
            return Ok(pieces.clone());
        }
        let operands = term.operands();
        let pieces = match term.operation() {
            Operation::Constant(value) => return Ok(everywhere(RationalFunction::constant(value))),
            Operation::Variable(variable) => {
                return Ok(everywhere(RationalFunction::variable(*variable)));
            }
            // Where there is no value, any will do.
            Operation::Unclear(_) => everywhere(RationalFunction::zero()),
            Operation::Reciprocal(_) => self.map(&operands[0], |_, value| {
                Ok(everywhere(if value.is_zero() {
                    value.clone()
                } else {
                    RationalFunction::one() / value
                }))
            })?,
            Operation::Negation => {
                self.map(&operands[0], |_, value| Ok(everywhere(-value.clone())))?
            }
            Operation::Sum => self.fold(operands, |this, a, b| this.add(a, b).map(everywhere))?,
            Operation::Product => self.fold(operands, |this, a, b| {
                let [a, b] = [a, b].map(|factor| this.kept_whole(factor));
                this.multiply(&a, &b).map(everywhere)
            })?,
            Operation::Power(0) => everywhere(RationalFunction::one()),
            Operation::Power(exponent) => self.map(&operands[0], |this, base| {
                this.power(base, *exponent).map(everywhere)
            })?,
            Operation::Root(exponent, _) => {
                self.map(&operands[0], |this, base| this.root(base, exponent))?
            }
            Operation::RealPower(_) => self.fold(operands, |this, base, exponent| {
                this.real_power(base, exponent).map(everywhere)
            })?,
            Operation::Exp(_) => self.map(&operands[0], |this, value| {
                Ok(everywhere(
                    this.auxiliaries.value_of(Auxiliary::Exp(value.clone())),
                ))
            })?,
            Operation::Ln(_) => self.map(&operands[0], |this, value| {
                Ok(everywhere(
                    this.auxiliaries.value_of(Auxiliary::Ln(value.clone())),
                ))
            })?,
            Operation::Min => self.fold(operands, |this, a, b| {
                this.extreme(term, [a, b], Signs::NON_POSITIVE)
            })?,
            Operation::Max => self.fold(operands, |this, a, b| {
                this.extreme(term, [a, b], Signs::NON_NEGATIVE)
            })?,
            Operation::Opaque(_) | Operation::Nash(_) => return Err(TooLarge::Search),
            Operation::Choice => self.choice(operands)?,
            other => unreachable!("{other:?} is a truth, or a coordinate of a point"),
        };
        self.known
            .insert(term.identity(), (term.clone(), pieces.clone()));
        Ok(pieces)
    }

    fn map(
        &mut self,
        operand: &Term,
        apply: impl Fn(&mut Self, &RationalFunction) -> Lowered<Vec<Guarded>>,
    ) -> Lowered<Vec<Guarded>> {
        let mut pieces = Vec::new();
        for piece in self.pieces(operand)? {
            pieces.extend(
                apply(self, &piece.value)?
                    .into_iter()
                    .map(|part| part.within(&piece)),
            );
        }
        Ok(pieces)
    }

    /// Combines every piece of one operand with every piece of the next.
    fn fold(
        &mut self,
        operands: &[Term],
        combine: impl Fn(&mut Self, &RationalFunction, &RationalFunction) -> Lowered<Vec<Guarded>>,
    ) -> Lowered<Vec<Guarded>> {
        let mut pieces = self.pieces(&operands[0])?;
        for operand in &operands[1..] {
            let left = std::mem::take(&mut pieces);
            let right = self.pieces(operand)?;
            for (left, right) in iproduct!(&left, &right).filter(|(a, b)| a.can_meet(b)) {
                for part in combine(self, &left.value, &right.value)? {
                    let piece = part.within(right).within(left);
                    self.spend(piece.guard.atoms().len())?;
                    pieces.extend((piece.guard != Formula::FALSE).then_some(piece));
                }
                if pieces.len() > MAX_PIECES {
                    return Err(TooLarge::Cases(MAX_PIECES));
                }
            }
        }
        Ok(pieces)
    }

    fn add(&mut self, a: &RationalFunction, b: &RationalFunction) -> Lowered<RationalFunction> {
        self.spend(a.cost_of_sum(b))?;
        within_limits(a.clone() + b)
    }

    fn multiply(
        &mut self,
        a: &RationalFunction,
        b: &RationalFunction,
    ) -> Lowered<RationalFunction> {
        self.spend(a.weight() * b.weight())?;
        within_limits(a.clone() * b)
    }

    fn kept_whole(&mut self, value: &RationalFunction) -> RationalFunction {
        if self.expansion == Expansion::Compact && value.numerator().term_count() > COMPACT_TERMS {
            self.auxiliaries.value_of(Auxiliary::Power {
                base: value.clone(),
                exponent: 1,
            })
        } else {
            value.clone()
        }
    }

    fn power(&mut self, base: &RationalFunction, exponent: u32) -> Lowered<RationalFunction> {
        let base = self.kept_whole(base);
        let degree = base.numerator().degree().max(base.denominator().degree());
        if self.expansion == Expansion::Compact && degree * exponent > COMPACT_DEGREE {
            return Ok(self
                .auxiliaries
                .value_of(Auxiliary::Power { base, exponent }));
        }
        (0..exponent).try_fold(RationalFunction::one(), |all, _| self.multiply(&all, &base))
    }

    fn root(&mut self, base: &RationalFunction, exponent: &Rational) -> Lowered<Vec<Guarded>> {
        let whole = exponent
            .clone()
            .floor()
            .numer()
            .to_u32()
            .filter(|&whole| u64::from(whole) <= MAX_DEGREE)
            .ok_or(TooLarge::Degree)?;
        let Some(index) = exponent
            .denom()
            .to_u32()
            .filter(|&index| index <= MAX_ROOT_INDEX)
        else {
            let positive = self.real_power(base, &RationalFunction::constant(exponent))?;
            let piece = |(value, signs)| Guarded {
                guard: Formula::sign_of_fraction(base, signs),
                ..Guarded::everywhere(value)
            };
            return Ok([
                (positive, Signs::NON_ZERO),
                (RationalFunction::zero(), Signs::ZERO),
            ]
            .map(piece)
            .to_vec());
        };
        let root = self.auxiliaries.value_of(Auxiliary::Root {
            radicand: base.clone(),
            index,
        });
        let whole = self.power(base, whole)?;
        let rest = self.power(&root, exponent.numer().mod_u(index))?;
        self.multiply(&whole, &rest).map(everywhere)
    }

    fn real_power(
        &mut self,
        base: &RationalFunction,
        exponent: &RationalFunction,
    ) -> Lowered<RationalFunction> {
        let logarithm = self.auxiliaries.value_of(Auxiliary::Ln(base.clone()));
        let product = self.multiply(&logarithm, exponent)?;
        Ok(self.auxiliaries.value_of(Auxiliary::Exp(product)))
    }

    /// `a` where `a − b` has these signs, and `b` elsewhere.
    fn extreme(
        &mut self,
        term: &Term,
        [a, b]: [&RationalFunction; 2],
        signs: Signs,
    ) -> Lowered<Vec<Guarded>> {
        let difference = self.add(a, &-b.clone())?;
        let piece = |value: &RationalFunction, signs, side| Guarded {
            guard: Formula::sign_of_fraction(&difference, signs),
            value: value.clone(),
            sides: [(term.identity(), side)].into(),
        };
        Ok(vec![
            piece(a, signs, true),
            piece(b, signs.complement(), false),
        ])
    }

    fn choice(&mut self, operands: &[Term]) -> Lowered<Vec<Guarded>> {
        let test = &operands[0];
        let mut pieces = Vec::new();
        for (side, value) in [(true, &operands[1]), (false, &operands[2])] {
            let branch = Guarded {
                guard: self.formula(test, side)?,
                value: RationalFunction::zero(),
                sides: [(test.identity(), side)].into(),
            };
            if branch.guard != Formula::FALSE {
                let possible = self
                    .pieces(value)?
                    .into_iter()
                    .filter(|piece| piece.can_meet(&branch));
                pieces.extend(possible.map(|piece| piece.within(&branch)));
            }
        }
        Ok(pieces)
    }
}

fn everywhere(value: RationalFunction) -> Vec<Guarded> {
    vec![Guarded::everywhere(value)]
}

fn within_limits(value: RationalFunction) -> Lowered<RationalFunction> {
    for part in [value.numerator(), value.denominator()] {
        if part.term_count() > MAX_TERMS {
            return Err(TooLarge::Terms(MAX_TERMS));
        }
        if u64::from(part.degree()) > 2 * MAX_DEGREE {
            return Err(TooLarge::Degree);
        }
    }
    Ok(value)
}

fn is_power_of_sum(term: &Term) -> bool {
    matches!(term.operation(), Operation::Power(2..))
        && *term.operands()[0].operation() == Operation::Sum
}

/// The terms of nested sums and differences, each with its sign times `sign`.
fn summands(term: &Term, sign: i32) -> Vec<(i32, &Term)> {
    match (term.operation(), term.operands()) {
        (Operation::Sum, terms) => terms.iter().flat_map(|term| summands(term, sign)).collect(),
        (Operation::Negation, [inner]) => summands(inner, -sign),
        _ => vec![(sign, term)],
    }
}
