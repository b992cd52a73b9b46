//! Multiplies terms out into statements about the signs of polynomials.
//!
//! Invariant: a result means what its term means wherever none of the collected divisors is zero.

use std::collections::BTreeMap;
use std::sync::Arc;

use itertools::iproduct;

use super::{Condition, Operation, Term, TooLarge};
use crate::algebra::{Budget, Formula, Polynomial, RationalFunction, Variable};
use crate::number::{Field, Signs};

const STEPS: usize = 3_000_000;
const MAX_PIECES: usize = 256;
const MAX_TERMS: usize = 10_000;
const MAX_DEGREE: u32 = 256;

type Lowered<T> = Result<T, TooLarge>;

#[derive(Debug, Clone)]
pub struct Divisor {
    pub name: Arc<str>,
    /// Meaningful where the divisors before this one are not zero.
    pub is_zero: Formula,
}

/// The value where the guard holds. The guards of a term's pieces cover every point.
#[derive(Clone)]
struct Piece {
    guard: Formula,
    value: RationalFunction,
    /// Which piece of each piecewise subterm this one lies in, by the subterm's identity.
    branches: BTreeMap<usize, usize>,
}

impl Piece {
    fn new(guard: Formula, value: RationalFunction) -> Self {
        Self {
            guard,
            value,
            branches: BTreeMap::new(),
        }
    }

    /// A subterm that occurs twice takes the same branch in both places.
    fn can_meet(&self, other: &Self) -> bool {
        let agrees = |(term, branch)| other.branches.get(term).is_none_or(|own| own == branch);
        self.branches.iter().all(agrees)
    }
}

pub struct Lowering {
    budget: Budget,
    /// Inner ones first.
    divisors: Vec<Divisor>,
    /// Each term is kept alive, so that its identity is not reused.
    known: BTreeMap<usize, (Term, Vec<Piece>)>,
}

impl Default for Lowering {
    fn default() -> Self {
        Self {
            budget: Budget::new(STEPS),
            divisors: Vec::new(),
            known: BTreeMap::new(),
        }
    }
}

impl Lowering {
    /// The formula that the condition has this truth, and the divisors that it relies on.
    pub fn condition(
        &mut self,
        condition: &Condition,
        truth: bool,
    ) -> Lowered<(Formula, Vec<Divisor>)> {
        self.known.clear();
        self.divisors.clear();
        let formula = self.formula(condition.term(), truth)?;
        Ok((formula, std::mem::take(&mut self.divisors)))
    }

    /// `None` if `min`, `max` or `rank` make the term piecewise.
    pub fn fraction(&mut self, term: &Term) -> Lowered<Option<RationalFunction>> {
        Ok(match &self.pieces(term)?[..] {
            [only] => Some(only.value.clone()),
            _ => None,
        })
    }

    /// For each comparison of polynomials with an even power of a sum, its terms as written.
    pub fn sums(&mut self, condition: &Condition) -> Lowered<Vec<Vec<Polynomial>>> {
        let mut differences = Vec::new();
        condition.term().visit(&mut |term| {
            if let Operation::Sign(_) = term.operation() {
                differences.push(&term.operands()[0]);
            }
        });
        let mut sums = Vec::new();
        for difference in differences
            .into_iter()
            .filter(|term| term.has_square_of_sum())
        {
            let mut terms = Vec::new();
            for (sign, term) in difference.summands(1) {
                let fraction = self
                    .fraction(term)?
                    .filter(|fraction| fraction.denominator().degree() == 0);
                terms.push(fraction.map(|fraction| fraction.numerator().scaled(&sign.into())));
            }
            sums.extend(terms.into_iter().collect::<Option<Vec<_>>>());
        }
        Ok(sums)
    }

    /// A formula that holds everywhere still does so with any values for its variables.
    pub fn instance(
        &mut self,
        valid: &Formula,
        values: &BTreeMap<Variable, RationalFunction>,
    ) -> Lowered<Formula> {
        let mut terms = BTreeMap::new();
        let mut undefined = Vec::new();
        for (&variable, value) in values
            .iter()
            .filter(|(variable, _)| valid.variables().contains(variable))
        {
            terms.insert(variable, Term::of_fraction(value, "")?);
            undefined.push(Formula::sign(value.denominator(), Signs::ZERO));
        }
        let mut fault = None;
        let instance = valid.map_atoms(&mut |atom| {
            let term =
                Term::of_polynomial(&atom.polynomial).and_then(|term| term.substitute(&terms));
            term.and_then(|term| self.has_signs(&term, atom.signs))
                .unwrap_or_else(|limit| {
                    fault = Some(limit);
                    Formula::TRUE
                })
        });
        fault.map_or(
            Ok(Formula::any(undefined.into_iter().chain([instance]))),
            Err,
        )
    }

    fn spend(&mut self, steps: usize) -> Lowered<()> {
        self.budget.spend(steps).map_err(|_| TooLarge::Expansion)
    }

    fn formula(&mut self, term: &Term, truth: bool) -> Lowered<Formula> {
        let operands = term.operands();
        match term.operation() {
            Operation::Sign(signs) if truth => self.has_signs(&operands[0], *signs),
            Operation::Sign(signs) => self.has_signs(&operands[0], signs.complement()),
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

    fn has_signs(&mut self, term: &Term, signs: Signs) -> Lowered<Formula> {
        let pieces = self.pieces(term)?.into_iter();
        let on_piece = |piece: Piece| {
            Formula::all([piece.guard, Formula::sign_of_fraction(&piece.value, signs)])
        };
        Ok(Formula::any(pieces.map(on_piece)))
    }

    fn pieces(&mut self, term: &Term) -> Lowered<Vec<Piece>> {
        if let Some((_, pieces)) = self.known.get(&term.identity()) {
            return Ok(pieces.clone());
        }
        let everywhere = |value| vec![Piece::new(Formula::TRUE, value)];
        let operands = term.operands();
        let mut pieces = match term.operation() {
            Operation::Constant(value) => return Ok(everywhere(RationalFunction::constant(value))),
            Operation::Variable(variable) => {
                return Ok(everywhere(RationalFunction::variable(*variable)));
            }
            Operation::Sum => self.fold(operands, |this, a, b| this.add(a, b).map(everywhere))?,
            Operation::Product => {
                self.fold(operands, |this, a, b| this.multiply(a, b).map(everywhere))?
            }
            Operation::Min => self.fold(operands, |this, a, b| {
                this.extreme(a, b, Signs::NON_POSITIVE)
            })?,
            Operation::Max => self.fold(operands, |this, a, b| {
                this.extreme(a, b, Signs::NON_NEGATIVE)
            })?,
            Operation::Power(exponent) => self.power(&operands[0], *exponent)?,
            Operation::Reciprocal(name) => self.reciprocal(&operands[0], name)?,
            Operation::Rank(rank) => self.rank(operands, *rank)?,
            Operation::Sign(_) | Operation::All | Operation::Any | Operation::Not => {
                unreachable!("a truth is never used as a number")
            }
        };
        if matches!(
            term.operation(),
            Operation::Min | Operation::Max | Operation::Rank(_)
        ) {
            for (branch, piece) in pieces.iter_mut().enumerate() {
                piece.branches.insert(term.identity(), branch);
            }
        }
        self.known
            .insert(term.identity(), (term.clone(), pieces.clone()));
        Ok(pieces)
    }

    /// Combines every piece of one operand with every piece of the next.
    fn fold(
        &mut self,
        operands: &[Term],
        combine: impl Fn(&mut Self, &RationalFunction, &RationalFunction) -> Lowered<Vec<Piece>>,
    ) -> Lowered<Vec<Piece>> {
        let mut pieces = self.pieces(&operands[0])?;
        for operand in &operands[1..] {
            let (left, right) = (std::mem::take(&mut pieces), self.pieces(operand)?);
            for (left, right) in iproduct!(&left, &right).filter(|(a, b)| a.can_meet(b)) {
                for part in combine(self, &left.value, &right.value)? {
                    let guard = Formula::all([left.guard.clone(), right.guard.clone(), part.guard]);
                    self.spend(guard.atoms().len())?;
                    let branches = left
                        .branches
                        .clone()
                        .into_iter()
                        .chain(right.branches.clone())
                        .collect();
                    pieces.extend((guard != Formula::FALSE).then_some(Piece {
                        guard,
                        branches,
                        ..part
                    }));
                }
                if pieces.len() > MAX_PIECES {
                    return Err(TooLarge::Expansion);
                }
            }
        }
        Ok(pieces)
    }

    fn add(&mut self, a: &RationalFunction, b: &RationalFunction) -> Lowered<RationalFunction> {
        let crosswise =
            a.weight() * b.denominator().term_count() + b.weight() * a.denominator().term_count();
        self.spend(crosswise / 2)?;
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

    /// `a` where `a − b` has these signs, and `b` elsewhere.
    fn extreme(
        &mut self,
        a: &RationalFunction,
        b: &RationalFunction,
        signs: Signs,
    ) -> Lowered<Vec<Piece>> {
        let difference = self.add(a, &-b.clone())?;
        let piece = |value: &RationalFunction, signs| {
            Piece::new(Formula::sign_of_fraction(&difference, signs), value.clone())
        };
        Ok(vec![piece(a, signs), piece(b, signs.complement())])
    }

    fn power(&mut self, base: &Term, exponent: u32) -> Lowered<Vec<Piece>> {
        let mut pieces = self.pieces(base)?;
        for piece in &mut pieces {
            let mut factors = std::iter::repeat_n(&piece.value, exponent as usize);
            piece.value = factors.try_fold(RationalFunction::one(), |all, factor| {
                self.multiply(&all, factor)
            })?;
        }
        Ok(pieces)
    }

    fn reciprocal(&mut self, divisor: &Term, name: &Arc<str>) -> Lowered<Vec<Piece>> {
        let is_zero = self.has_signs(divisor, Signs::ZERO)?;
        if is_zero != Formula::FALSE && self.divisors.iter().all(|known| known.is_zero != is_zero) {
            self.divisors.push(Divisor {
                name: name.clone(),
                is_zero,
            });
        }
        let mut pieces = self.pieces(divisor)?;
        for piece in pieces.iter_mut().filter(|piece| !piece.value.is_zero()) {
            piece.value = RationalFunction::one() / &piece.value;
        }
        Ok(pieces)
    }

    fn rank(&mut self, operands: &[Term], rank: usize) -> Lowered<Vec<Piece>> {
        let (lower, minors) = operands.split_last().expect("a rank has its fallback");
        let vanishing = minors
            .iter()
            .map(|minor| self.has_signs(minor, Signs::ZERO));
        let all_vanish = Formula::all(vanishing.collect::<Lowered<Vec<_>>>()?);
        let mut pieces = self.pieces(lower)?;
        for piece in &mut pieces {
            piece.guard = Formula::all([all_vanish.clone(), piece.guard.clone()]);
        }
        pieces.push(Piece::new(
            all_vanish.negated(),
            RationalFunction::constant(rank),
        ));
        pieces.retain(|piece| piece.guard != Formula::FALSE);
        Ok(pieces)
    }
}

fn within_limits(value: RationalFunction) -> Lowered<RationalFunction> {
    let parts = [value.numerator(), value.denominator()];
    match parts
        .iter()
        .all(|part| part.term_count() <= MAX_TERMS && part.degree() <= MAX_DEGREE)
    {
        true => Ok(value),
        false => Err(TooLarge::Expansion),
    }
}
