//! Steps that remove a variable or a product from the system.
//!
//! An equation of degree 1 is solved and substituted. A variable of degree 1 in every fact goes
//! by Fourier-Motzkin elimination: each lower bound is below each upper one. Both need the sign
//! of the variable's coefficient, and split on it where the box does not show it.

use std::sync::Arc;

use super::boxes::Bounds;
use super::system::{Halt, System};
use super::{Failure, Progressed, Prover};
use crate::algebra::{Polynomial, Variable, discriminant};
use crate::kernel::certificate::Product;
use crate::number::Signs;

/// Each pair of bounds makes a new fact, so elimination must stop before they swamp the rest.
const MAX_PAIRS: usize = 100;
/// In pairs: a coefficient of unknown sign triples the branches, and one that is no constant
/// raises the degree of every pair that it is in.
const COST_OF_UNKNOWN_SIGN: usize = 8;
const COST_OF_CURVED_SLOPE: usize = 2;

/// What a step needs next.
pub(super) enum Next {
    /// The system changed.
    Continue,
    /// The sign of this polynomial must be known first.
    Split(Arc<Polynomial>),
    Stuck,
}

/// A fact as `slope·variable^degree + rest`.
pub(super) struct Leading {
    fact: Arc<Polynomial>,
    pub slope: Polynomial,
    slope_signs: Signs,
}

impl Prover {
    /// A step after which the system has a solution exactly if it had one before.
    pub(super) fn exact_step(&mut self, system: System) -> Progressed {
        self.step(system, |prover, system, bounds| {
            if let Some(next) = prover.substitute_equation(system, bounds)? {
                return Ok(next);
            }
            if let Some(next) = prover.open_product(system, bounds)? {
                return Ok(next);
            }
            let mut candidates = system.variables().into_iter().collect::<Vec<_>>();
            candidates.retain(|&x| system.active.iter().all(|fact| fact.degree_in(x) <= 1));
            prover.eliminate_cheapest(system, bounds, candidates)
        })
    }

    /// Replaces a quadratic fact by what `4a·p = (2ax + b)² − discriminant` says
    /// of the discriminant.
    pub(super) fn complete_square(&mut self, system: System) -> Progressed {
        self.step(system, |prover, system, bounds| {
            for fact in system.active.clone() {
                for variable in fact.variables() {
                    if fact.degree_in(variable) != 2 {
                        continue;
                    }
                    let leading = prover.leading(system, bounds, &fact, variable)?;
                    if !leading
                        .slope_signs
                        .times(system.signs(&fact))
                        .is_within(Signs::NON_POSITIVE)
                    {
                        continue;
                    }
                    if let Some(next) = prover.settle_slope(system, bounds, &leading, variable)? {
                        return Ok(next);
                    }
                    prover.budget.spend(fact.weight().pow(2))?;
                    let parts = vec![
                        Product::constant(1).times(&fact.derivative(variable), 2),
                        Product::constant(-4)
                            .times(&leading.slope, 1)
                            .times(&fact, 1),
                    ];
                    let discriminant = discriminant(&fact, variable).unwrap_or_default();
                    if system.conclude(parts, &discriminant)? {
                        system.retire(&fact);
                        return Ok(Next::Continue);
                    }
                }
            }
            Ok(Next::Stuck)
        })
    }

    pub(super) fn step(
        &mut self,
        system: System,
        find: impl FnOnce(&mut Self, &mut System, &Bounds) -> Result<Next, Halt>,
    ) -> Progressed {
        let find = |prover: &mut Self, system: &mut System| {
            let bounds = Bounds::of(system)?;
            find(prover, system, &bounds)
        };
        self.deducing(system, find, |prover, system, next| match next {
            Next::Continue => prover.simplified(system, Self::reduce),
            Next::Split(on) => prover.split(&system, &on, Signs::ANY.members(), Self::reduce),
            Next::Stuck => Err(Failure::Stuck),
        })
    }

    /// A factor to split on, if some fact is a product.
    fn open_product(&mut self, system: &mut System, bounds: &Bounds) -> Result<Option<Next>, Halt> {
        for fact in system.active.clone() {
            let product = self.factored(&fact)?;
            if !product.is_single_factor()
                && let Some(factor) = self.undecided_factor(system, bounds, &product)?
            {
                return Ok(Some(Next::Split(factor)));
            }
        }
        Ok(None)
    }

    fn undecided_factor(
        &mut self,
        system: &mut System,
        bounds: &Bounds,
        product: &Product,
    ) -> Result<Option<Arc<Polynomial>>, Halt> {
        let open = self.open_factors(system, bounds, product)?;
        let factors = open.into_iter().map(|index| &product.factors[index].0);
        let undecided = factors.filter(|factor| system.signs(factor) != Signs::ZERO);
        Ok(undecided
            .min_by_key(|factor| (factor.degree(), factor.term_count()))
            .cloned())
    }

    pub(super) fn leading(
        &mut self,
        system: &mut System,
        bounds: &Bounds,
        fact: &Arc<Polynomial>,
        variable: Variable,
    ) -> Result<Leading, Halt> {
        self.budget.spend(fact.weight())?;
        let slope = fact.coefficients(variable).pop().unwrap_or_default();
        Ok(Leading {
            fact: fact.clone(),
            slope_signs: self.signs_of(system, bounds, &slope)?,
            slope,
        })
    }

    /// `None` if the slope has a strict sign. A slope that is zero takes its term with it.
    pub(super) fn settle_slope(
        &mut self,
        system: &mut System,
        bounds: &Bounds,
        leading: &Leading,
        variable: Variable,
    ) -> Result<Option<Next>, Halt> {
        if leading.slope_signs.is_strict() {
            return Ok(None);
        }
        if leading.slope_signs == Signs::ZERO {
            let power = leading.fact.degree_in(variable);
            let term = Product::of(&leading.slope).times(&Polynomial::variable(variable), power);
            let rest = Polynomial::clone(&leading.fact) - &term.expand();
            let parts = vec![Product::of(&leading.fact), term.negated()];
            system.conclude(parts, &rest)?;
            system.retire(&leading.fact);
            return Ok(Some(Next::Continue));
        }
        let product = self.factored(&Arc::new(leading.slope.primitive().1))?;
        let factor = self.undecided_factor(system, bounds, &product)?;
        Ok(Some(factor.map_or(Next::Stuck, Next::Split)))
    }

    /// Solves an equation for a variable of degree 1, and puts the solution into the other facts.
    fn substitute_equation(
        &mut self,
        system: &mut System,
        bounds: &Bounds,
    ) -> Result<Option<Next>, Halt> {
        let mut candidates = Vec::new();
        for fact in system.active.clone() {
            for variable in fact.variables() {
                if system.signs(&fact) == Signs::ZERO && fact.degree_in(variable) == 1 {
                    candidates.push((self.leading(system, bounds, &fact, variable)?, variable));
                }
            }
        }
        let Some((equation, variable)) = candidates.into_iter().min_by_key(|(leading, _)| {
            (
                !leading.slope_signs.is_strict(),
                leading.slope.degree(),
                leading.fact.term_count(),
            )
        }) else {
            return Ok(None);
        };
        if let Some(next) = self.settle_slope(system, bounds, &equation, variable)? {
            return Ok(Some(next));
        }
        system.retire(&equation.fact);
        let top = -&equation.fact.coefficients(variable)[0];
        for fact in system.facts_with(variable) {
            let degree = fact.degree_in(variable);
            let growth = equation.fact.weight().saturating_pow(degree.min(3));
            self.budget
                .spend(growth.saturating_mul(fact.weight() * degree as usize))?;
            let reduced = fact.at_ratio(variable, &top, &equation.slope);
            let scaled = Product::of(&fact).times(&equation.slope, degree);
            let multiple = (reduced.clone() - &scaled.expand()).divided_by(&equation.fact);
            let multiple = multiple.ok_or(Halt::Failed(Failure::Stuck))?;
            let parts = vec![scaled, Product::of(&equation.fact).times(&multiple, 1)];
            system.retire(&fact);
            system.conclude(parts, &reduced)?;
        }
        Ok(Some(Next::Continue))
    }

    /// Fourier-Motzkin: replaces a variable's bounds by "each lower is below each upper".
    fn eliminate_cheapest(
        &mut self,
        system: &mut System,
        bounds: &Bounds,
        candidates: Vec<Variable>,
    ) -> Result<Next, Halt> {
        let mut choices = Vec::new();
        for variable in candidates {
            let facts = (system.facts_with(variable).iter())
                .map(|fact| self.leading(system, bounds, fact, variable))
                .collect::<Result<Vec<_>, _>>()?;
            choices.push((variable, facts));
        }
        let side = |system: &System, leading: &Leading| {
            leading.slope_signs.times(system.signs(&leading.fact))
        };
        let is_lower = |signs: Signs| signs.is_within(Signs::NON_NEGATIVE);
        let cost = |(_, facts): &(Variable, Vec<Leading>)| {
            let unsettled = facts
                .iter()
                .filter(|fact| !fact.slope_signs.is_strict())
                .count();
            let lower = facts
                .iter()
                .filter(|fact| is_lower(side(system, fact)))
                .count();
            let curved = facts.iter().filter(|fact| fact.slope.degree() > 0).count();
            COST_OF_UNKNOWN_SIGN * unsettled
                + COST_OF_CURVED_SLOPE * curved * curved
                + lower * (facts.len() - lower)
        };
        let cheapest = choices
            .into_iter()
            .min_by_key(cost)
            .filter(|choice| cost(choice) <= MAX_PAIRS);
        let Some((variable, facts)) = cheapest else {
            return Ok(Next::Stuck);
        };
        for leading in &facts {
            if system.signs(&leading.fact) == Signs::NON_ZERO {
                return Ok(Next::Split(leading.fact.clone()));
            }
            if let Some(next) = self.settle_slope(system, bounds, leading, variable)? {
                return Ok(next);
            }
        }
        let (lower, upper): (Vec<_>, Vec<_>) =
            facts.iter().partition(|fact| is_lower(side(system, fact)));
        facts
            .iter()
            .for_each(|leading| system.retire(&leading.fact));
        for (lower, upper) in itertools::iproduct!(&lower, &upper) {
            self.budget
                .spend(2 * lower.fact.weight() * upper.fact.weight())?;
            let parts = vec![
                Product::of(&lower.fact).times(&upper.slope, 1),
                Product::of(&upper.fact).times(&lower.slope, 1).negated(),
            ];
            let combined = parts[0].expand() + &parts[1].expand();
            system.conclude(parts, &combined)?;
        }
        Ok(Next::Continue)
    }
}
