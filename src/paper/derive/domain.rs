//! Signs on the paper's domain, each by a checked proof.

use std::collections::BTreeMap;

use super::Sign;
use crate::algebra::{Formula, Polynomial, RationalFunction, factor};
use crate::kernel::Lowering;
use crate::language::Condition;
use crate::model::Symbol;
use crate::number::{Field, Signs};
use crate::search::prove_impossible;

/// The signs that matter here are plain to see. Any other counts as unknown.
const STEPS: usize = 20_000;

pub struct Domain {
    formula: Formula,
    known: BTreeMap<Polynomial, Signs>,
}

impl Domain {
    pub fn new() -> Self {
        let ranges = [Symbol::Beta, Symbol::Phi, Symbol::IotaC, Symbol::IotaF].map(|symbol| {
            let range = Condition::all(symbol.range().condition(&symbol.term()));
            Lowering::default()
                .condition(&range, true)
                .expect("a range is within every limit")
        });
        let gap = Symbol::IotaF.fraction() - Symbol::IotaC.fraction();
        let ordered = Formula::sign_of_fraction(&gap, Signs::POSITIVE);
        Self {
            formula: Formula::all(ranges.into_iter().chain([ordered])),
            known: BTreeMap::new(),
        }
    }

    /// One strict sign if that is proved, and else any.
    fn signs(&mut self, polynomial: &Polynomial) -> Signs {
        let formula = &self.formula;
        *self.known.entry(polynomial.clone()).or_insert_with(|| {
            let typical = polynomial
                .evaluate(&super::typical_point())
                .unwrap_or_default();
            let sign = Signs::of(typical.cmp0());
            let otherwise = Formula::all([
                formula.clone(),
                Formula::sign(polynomial, sign.complement()),
            ]);
            let is_proved = prove_impossible(&otherwise, &[], STEPS)
                .is_ok_and(|proof| proof.check(&otherwise).is_ok());
            if is_proved { sign } else { Signs::ANY }
        })
    }

    /// The same condition without the factors whose sign never changes.
    pub fn simplified(&mut self, function: &RationalFunction, mut signs: Signs) -> Sign {
        let mut rest = RationalFunction::one();
        for (part, is_below) in [
            (function.numerator(), false),
            (function.denominator(), true),
        ] {
            let (content, factors) = factor(part);
            if content.is_zero() {
                return (RationalFunction::zero(), signs);
            }
            signs = signs.times(Signs::of(content.cmp0()));
            for (factor, power) in factors {
                let sign = self.signs(&factor);
                let factor = RationalFunction::from(factor.power(power));
                match (sign.is_strict(), is_below) {
                    (true, _) => signs = signs.times(sign.power(power)),
                    (false, false) => rest = rest * factor,
                    (false, true) => rest = rest / factor,
                }
            }
        }
        (rest, signs)
    }

    pub fn never_vanishes(&mut self, function: &RationalFunction) -> bool {
        self.simplified(function, Signs::NON_ZERO).0 == RationalFunction::one()
    }

    /// When none of these is negative. `None` if that never happens.
    pub fn none_negative(
        &mut self,
        functions: impl IntoIterator<Item = RationalFunction>,
    ) -> Option<Vec<Sign>> {
        let mut conditions = Vec::new();
        for function in functions {
            let (rest, signs) = self.simplified(&function, Signs::NON_NEGATIVE);
            match rest.as_constant() {
                Some(value) if signs.contains(value.cmp0()) => {}
                Some(_) => return None,
                None if conditions.contains(&(rest.clone(), signs)) => {}
                None => conditions.push((rest, signs)),
            }
        }
        Some(conditions)
    }
}
