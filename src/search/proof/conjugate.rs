//! Removes a square root: a variable r with an equation `c·r² = u`.
//!
//! The equation first brings every other fact down to `A·r + B`. If the two terms have one sign,
//! the fact is settled. If not, its conjugate `A·r − B` has a known sign, and their product
//! `A²·u/c − B²` is free of r.

use std::sync::Arc;

use super::boxes::Bounds;
use super::eliminate::Next;
use super::system::{Halt, System};
use super::{Failure, Progressed, Prover};
use crate::algebra::{Polynomial, Variable};
use crate::kernel::certificate::Product;
use crate::number::Signs;

impl Prover {
    pub(super) fn remove_square_root(&mut self, system: System) -> Progressed {
        self.step(system, |prover, system, bounds| match latest_root(system) {
            Some((equation, root)) => prover.conjugate_step(&equation, root, system, bounds),
            None => Ok(Next::Stuck),
        })
    }

    fn conjugate_step(
        &mut self,
        equation: &Arc<Polynomial>,
        root: Variable,
        system: &mut System,
        bounds: &Bounds,
    ) -> Result<Next, Halt> {
        let leading = self.leading(system, bounds, equation, root)?;
        if let Some(next) = self.settle_slope(system, bounds, &leading, root)? {
            return Ok(next);
        }
        let r = Arc::new(Polynomial::variable(root));
        let others = system
            .facts_with(root)
            .into_iter()
            .filter(|fact| fact != equation && *fact != r);
        let Some(fact) = others.max_by_key(|fact| fact.degree_in(root)) else {
            // All that is left of the root is that u has the sign of a square.
            system.retire(equation);
            system.retire(&r);
            let parts = vec![
                Product::of(equation),
                Product::of(&leading.slope).times(&r, 2).negated(),
            ];
            system.conclude(parts, &equation.coefficients(root)[0])?;
            return Ok(Next::Continue);
        };
        self.budget
            .spend(fact.weight().pow(2) * equation.weight())?;
        if fact.degree_in(root) > 1 {
            return lower_degree(system, Product::of(&fact), &fact, equation, root);
        }

        let slope = fact.derivative(root);
        let rest = fact.coefficients(root).swap_remove(0);
        for part in [&*r, &slope, &rest] {
            if self.signs_of(system, bounds, part)?.members().count() > 1 {
                return Ok(Next::Split(Arc::new(part.primitive().1)));
            }
        }
        let with_root = Product::of(&slope).times(&r, 1);
        let alone = Product::of(&rest);
        let terms = vec![with_root.clone(), alone.clone()];
        system.deduce(terms.clone(), &fact)?;
        if system
            .assumed
            .signs_of_sum(&terms)
            .is_within(system.signs(&fact))
        {
            system.retire(&fact);
            return Ok(Next::Continue);
        }
        let conjugate = with_root.expand() - &rest;
        system.deduce(vec![with_root, alone.negated()], &conjugate)?;
        let product = Product::of(&fact).times(&conjugate, 1);
        lower_degree(system, product, &fact, equation, root)
    }
}

/// The last variable that has an equation `c·r² = u`, with that equation.
fn latest_root(system: &System) -> Option<(Arc<Polynomial>, Variable)> {
    let mut roots = Vec::new();
    for equation in system
        .active
        .iter()
        .filter(|fact| system.signs(fact) == Signs::ZERO)
    {
        for variable in equation.variables() {
            if matches!(&equation.coefficients(variable)[..], [_, linear, _] if linear.is_zero()) {
                roots.push((equation.clone(), variable));
            }
        }
    }
    roots.into_iter().max_by_key(|(_, variable)| *variable)
}

/// Replaces `fact` by what is left of `multiple`, a product that has it, when the equation
/// cancels the highest power of the root.
fn lower_degree(
    system: &mut System,
    multiple: Product,
    fact: &Arc<Polynomial>,
    equation: &Polynomial,
    root: Variable,
) -> Result<Next, Halt> {
    let leading = |polynomial: &Polynomial| polynomial.coefficients(root).pop().unwrap_or_default();
    let expanded = multiple.expand();
    let shift = expanded
        .degree_in(root)
        .checked_sub(2)
        .ok_or(Halt::Failed(Failure::Stuck))?;
    let cancelling = &leading(&expanded) * &Polynomial::power_of(root, shift);
    let parts = vec![
        multiple.times(&leading(equation), 1),
        Product::of(equation).times(&cancelling, 1).negated(),
    ];
    let reduced = parts[0].expand() + &parts[1].expand();
    system.retire(fact);
    system.conclude(parts, &reduced)?;
    Ok(Next::Continue)
}
