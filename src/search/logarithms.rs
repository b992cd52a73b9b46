//! Writes a logarithm as a multiple of another, whose bounds fit the formula better.
//!
//! No fraction in x grows like √x, so no bound on ln x by such a fraction can show that
//! ln x ≤ 2(√x − 1). But ln x = 2·ln √x, and a tangent line of that logarithm does.

use super::is_on;
use crate::algebra::{
    Auxiliaries, Auxiliary, Formula, Polynomial, RationalFunction, Variable, factor,
};
use crate::kernel::certificate::{Bound, Combination, Rule};
use crate::number::Field;

/// Further logarithms, and the rules that link those of the formula to them.
#[derive(Default)]
pub struct Rewritten {
    pub helpers: Vec<Auxiliary>,
    pub links: Vec<Rule>,
    /// The logarithms that need no bounds of their own any more.
    pub replaced: Vec<Variable>,
}

/// Adds the helpers to the auxiliary variables.
pub fn rewritten(formula: &Formula, auxiliaries: &mut Auxiliaries) -> Rewritten {
    let present = auxiliaries_of(formula, auxiliaries);
    let mut rewritten = Rewritten::default();
    for &logarithm in &present {
        let Some(Auxiliary::Ln(argument)) = auxiliaries.get(logarithm) else {
            continue;
        };
        let as_root = |&variable: &Variable| match auxiliaries.get(variable)? {
            Auxiliary::Root { radicand, index } => {
                let power = power_of(argument, radicand)?;
                Some((RationalFunction::variable(variable), power * *index as i32))
            }
            _ => None,
        };
        let found = present.iter().find_map(as_root);
        let Some((base, multiple)) =
            found.or_else(|| as_perfect_power(argument).filter(|_| is_on("perfect powers")))
        else {
            continue;
        };
        let helper = Auxiliary::Ln(base);
        let value = auxiliaries.value_of(helper.clone());
        let Some(variable) = value.numerator().only_variable() else {
            continue;
        };
        rewritten.helpers.push(helper);
        rewritten.replaced.push(logarithm);
        rewritten.links.push(Rule::Curve {
            at: Combination(vec![(logarithm, 1), (variable, -multiple)]),
            bound: Bound::Exp { top: 0, bottom: 0 },
            is_strict: true,
        });
    }
    rewritten
}

/// The small whole power of `base` that `value` is.
fn power_of(value: &RationalFunction, base: &RationalFunction) -> Option<i32> {
    let inverse = RationalFunction::one() / base;
    (1..=3).find_map(|count| {
        let signed = [(base, count), (&inverse, -count)];
        let fits = |(base, _): &(&RationalFunction, i32)| base.power(count as u32) == *value;
        signed.into_iter().find(fits).map(|(_, power)| power)
    })
}

/// A base and an exponent above 1.
fn as_perfect_power(value: &RationalFunction) -> Option<(RationalFunction, i32)> {
    let [top, bottom] = [value.numerator(), value.denominator()].map(|part| factor(part).1);
    let most = top.values().chain(bottom.values()).min()?;
    (2..=*most).rev().find_map(|index| {
        let root = |factors: &std::collections::BTreeMap<Polynomial, u32>| {
            let powers = factors.iter();
            powers.fold(RationalFunction::one(), |all, (factor, count)| {
                all * RationalFunction::from(factor.clone()).power(count / index)
            })
        };
        let base = root(&top) / root(&bottom);
        (base.power(index) == *value).then_some((base, index as i32))
    })
}

/// Those of the formula, and those inside their arguments.
pub fn auxiliaries_of(formula: &Formula, auxiliaries: &Auxiliaries) -> Vec<Variable> {
    let mut variables = formula.variables();
    auxiliaries.close(&mut variables);
    variables.retain(|&variable| auxiliaries.get(variable).is_some());
    Vec::from_iter(variables)
}
