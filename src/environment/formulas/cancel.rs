//! Cancels a formula in φ, β and the two ι, before any number is put in.
//!
//! Many zeros are plain there, and hidden once the links are powers with many-digit exponents.

use rustc_hash::FxHashMap;

use crate::algebra::{Kind, factor};
use crate::kernel::Lowering;
use crate::language::{Condition, Operation, Substitution, Term, product_of};
use crate::number::Signs;

/// The same value wherever the result has one. `None` if the formula is too large to multiply out.
pub fn cancelled(term: &Term) -> Option<Term> {
    if term.has_game() {
        let of_operand = |operand: &Term| cancelled(operand).filter(|_| has_cases(operand));
        return Some(with_game_operands(&with_games_factored(term), of_operand));
    }
    term.within_limits_of_algebra().ok()?;
    let term = &term.shared();
    let simple = Lowering::cancelled(term).ok()?;
    // Cancelling may remove a denominator, so each side condition of the formula guards the result.
    let mut guard = Term::constant(1);
    for side_condition in term.side_conditions().iter().rev() {
        let holds = Condition::of(&Lowering::cancelled(side_condition.holds.term()).ok()?)?;
        guard = holds.choose(guard, Term::unclear("a requirement fails"));
    }
    Some(match Condition::of(&simple) {
        Some(truth) => Condition::all([Condition::sign(&guard, Signs::POSITIVE), truth])
            .term()
            .clone(),
        None => Term::product([guard, simple]),
    })
}

fn has_cases(term: &Term) -> bool {
    term.subterms()
        .into_iter()
        .any(|part| part.as_choice().is_some())
}

/// The same value, with each game's minors factored. One that is 0 by structure is then plainly 0,
/// and the others are quick to compute.
pub fn with_games_factored(term: &Term) -> Term {
    if !term.has_game() {
        return term.clone();
    }
    let mut factoring = Factoring::default();
    with_game_operands(&term.shared(), |operand| Some(factoring.factored(operand))).shared()
}

fn with_game_operands(term: &Term, mut change: impl FnMut(&Term) -> Option<Term>) -> Term {
    // The two players often have the same minors.
    let mut done = FxHashMap::default();
    term.transformed(&mut |part| {
        if !matches!(part.operation(), Operation::Nash(_)) {
            return part;
        }
        let operands = part.operands().iter().map(|operand| {
            // The operand is kept too, since its identity lasts only as long as it does.
            let (changed, _) = done.entry(operand.identity()).or_insert_with(|| {
                let changed = change(operand).unwrap_or_else(|| operand.clone());
                (changed, operand.clone())
            });
            changed.clone()
        });
        Term::new(part.operation().clone(), operands.collect())
    })
}

/// Factors fractions in which each other function, and each choice, counts as a variable.
#[derive(Default)]
pub struct Factoring {
    /// What each placeholder stands for.
    atoms: Substitution,
    lowering: Lowering,
}

impl Factoring {
    /// The same value wherever the term has one. A term that is too large stays as it is.
    pub fn factored(&mut self, term: &Term) -> Term {
        let algebraic = term.replace(&mut |part| self.placeholder(part));
        let is_small = algebraic.within_limits_of_algebra().is_ok();
        let Some(Ok(Some(fraction))) = is_small.then(|| self.lowering.fraction(&algebraic)) else {
            return term.clone();
        };
        if let Some(value) = fraction.as_constant() {
            return Term::constant(value);
        }
        let [(top, above), (bottom, below)] =
            [fraction.numerator(), fraction.denominator()].map(factor);
        let mut powers = Vec::new();
        for (factors, side) in [(above, 1), (below, -1)] {
            let written = factors
                .into_iter()
                .map(|(factor, power)| (Term::of_polynomial(&factor), side * power as i32));
            powers.extend(written);
        }
        product_of(&(top / bottom), powers).substitute(&self.atoms)
    }

    fn placeholder(&mut self, part: &Term) -> Option<Term> {
        use Operation::{Constant, Negation, Power, Product, Reciprocal, Sum, Variable};
        match part.operation() {
            Power(0) => return Some(Term::constant(1)),
            Constant(_) | Variable(_) | Sum | Negation | Product | Power(_) | Reciprocal(_) => {
                return None;
            }
            _ => {}
        }
        let known = self.atoms.values().position(|atom| atom.is_same_as(part));
        let placeholder = Kind::Placeholder.variable(known.unwrap_or(self.atoms.len()));
        self.atoms
            .entry(placeholder)
            .or_insert_with(|| part.clone());
        Some(Term::variable(placeholder))
    }
}
