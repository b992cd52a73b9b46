//! Uses an equation to remove a variable, since no guess would ever meet it.

use std::sync::Arc;

use crate::algebra::{Budget, Formula, OutOfSteps, Polynomial, Variable};
use crate::number::Signs;

/// The formula without `variable`, which must then take `value`.
pub struct Isolated {
    pub variable: Variable,
    pub value: Polynomial,
    pub rest: Formula,
}

impl Isolated {
    /// The variables of `order` that are still to be fixed.
    pub fn others(&self, order: &[Variable]) -> Vec<Variable> {
        let others = order.iter().filter(|&&other| other != self.variable);
        others.copied().collect()
    }
}

/// The polynomials that the formula needs to be zero, whichever option it takes.
pub fn required_equations(formula: &Formula) -> impl Iterator<Item = &Arc<Polynomial>> + Clone {
    formula.conjuncts().iter().filter_map(|part| match part {
        Formula::Atom(atom) if atom.signs == Signs::ZERO => Some(&atom.polynomial),
        _ => None,
    })
}

/// Solves a required equation for the latest variable that it has with a constant slope.
pub fn solve_equation(
    formula: &Formula,
    order: &[Variable],
    budget: &mut Budget,
) -> Result<Option<Isolated>, OutOfSteps> {
    let solve = |(&variable, equation): (&Variable, &Arc<Polynomial>)| match &equation
        .coefficients(variable)[..]
    {
        [rest, slope] => Some((
            variable,
            rest.scaled(&-slope.as_constant()?.clone().recip()),
        )),
        _ => None,
    };
    let Some((variable, value)) =
        itertools::iproduct!(order.iter().rev(), required_equations(formula)).find_map(solve)
    else {
        return Ok(None);
    };
    for atom in formula.atoms() {
        let growth = value
            .term_count()
            .saturating_pow(atom.polynomial.degree_in(variable));
        budget.spend(atom.polynomial.weight().saturating_mul(growth))?;
    }
    let rest = formula.with_value(variable, &value);
    Ok(Some(Isolated {
        variable,
        value,
        rest,
    }))
}
