//! Any number as a factored fraction.
//!
//! Each root, exponential, logarithm and choice counts as one more variable, and is put back
//! afterwards. So it keeps the form in which it was written.

use super::equation::tidier;
use crate::algebra::{Kind, RationalFunction, Variable};
use crate::kernel::Lowering;
use crate::language::{Operation, Substitution, Term, Tidier};
use crate::number::Field;

/// Nobody reads a longer formula, and factoring it may be slow.
const MAX_TERMS: usize = 400;

/// Knows the parts that algebra does not look into.
#[derive(Default)]
pub struct Factoriser {
    /// What each placeholder stands for, and that multiplied out.
    parts: Vec<(Term, Option<RationalFunction>)>,
    lowering: Lowering,
}

impl Factoriser {
    /// It equals the term wherever that has a value. `None` if it is too large.
    pub fn fraction(&mut self, term: &Term) -> Option<RationalFunction> {
        let unguarded = term.replace(&mut |part| {
            let is_guard = *part.operation() == Operation::Power(0);
            is_guard.then(Term::one)
        });
        unguarded.within_limits_of_algebra().ok()?;
        let algebraic = unguarded.replace(&mut |part| {
            let written = as_one_part(part)?;
            Some(Term::variable(self.placeholder(written)))
        });
        let fraction = self.lowering.fraction(&algebraic).ok()??;
        let terms = fraction.numerator().term_count() + fraction.denominator().term_count();
        (terms <= MAX_TERMS).then_some(fraction)
    }

    /// Parts that multiply out alike, as `exp(2*x)` and `exp(x + x)` do, are one.
    fn placeholder(&mut self, part: Term) -> Variable {
        let lowered = self.lowering.fraction(&part).ok().flatten();
        let is_same = |(known, value): &(Term, _)| {
            known.is_same_as(&part) || (lowered.is_some() && *value == lowered)
        };
        let known = self.parts.iter().position(is_same);
        Kind::Placeholder.variable(known.unwrap_or_else(|| {
            self.parts.push((part, lowered));
            self.parts.len() - 1
        }))
    }

    /// What each placeholder stands for.
    pub fn parts(&self) -> Substitution {
        let numbered = self.parts.iter().enumerate();
        numbered
            .map(|(place, (part, _))| (Kind::Placeholder.variable(place), part.clone()))
            .collect()
    }

    pub fn factored(&self, fraction: &RationalFunction) -> Term {
        let tidy = tidier_for(fraction).fraction(fraction);
        tidy.substitute(&self.parts())
    }

    /// It or its negative, whichever is positive in a typical network.
    pub fn up_to_sign(&self, fraction: &RationalFunction) -> Term {
        match fraction.evaluate(&tidier_for(fraction).typical) {
            Some(value) if value < 0 => self.factored(&-fraction.clone()),
            _ => self.factored(fraction),
        }
    }
}

fn tidier_for(fraction: &RationalFunction) -> Tidier {
    let mut tidier = tidier();
    for variable in fraction.variables() {
        tidier.typical.entry(variable).or_insert((1, 3).into());
    }
    tidier
}

/// A name for a formula with cases stays. A name inside any other part goes, since `at` may have
/// moved what it stands for.
fn as_one_part(term: &Term) -> Option<Term> {
    use Operation::{Choice, Exp, Ln, Max, Min, RealPower, Root, Unclear};
    let is_named_choice = |term: &Term| {
        let is_choice = |part: &Term| part.as_choice().is_some();
        term.label().is_some() && term.subterms().into_iter().any(is_choice)
    };
    if is_named_choice(term) {
        return Some(term.clone());
    }
    let is_opaque = matches!(
        term.operation(),
        Root(..) | RealPower(_) | Exp(_) | Ln(_) | Min | Max | Choice | Unclear(_)
    );
    is_opaque.then(|| term.unlabelled_but(&is_named_choice))
}
