//! Cheap steps taken on every branch: factor each fact, and hold it against the box.
//!
//! A fact that the box implies is retired, and one that it contradicts ends the branch. Of a
//! product, the factors with a known sign are divided out.

use std::sync::Arc;

use super::boxes::Bounds;
use super::system::{Halt, System};
use super::{Progressed, Prover, Tactic};
use crate::algebra::{Polynomial, factor};
use crate::kernel::certificate::Product;
use crate::number::Signs;

impl Prover {
    pub(super) fn simplified(&mut self, system: System, method: Tactic) -> Progressed {
        self.deducing(system, Self::simplify, |prover, system, ()| {
            method(prover, system)
        })
    }

    fn simplify(&mut self, system: &mut System) -> Result<(), Halt> {
        let mut done = Vec::new();
        let mut bounds = Bounds::of(system)?;
        while let Some(fact) = (system.active.iter())
            .find(|&fact| !done.contains(&(fact.clone(), system.signs(fact))))
            .cloned()
        {
            self.budget.spend(system.size())?;
            if fact.degree() == 1 && fact.only_variable().is_some() {
                let latest = Bounds::of(system)?;
                if latest != bounds {
                    done.clear();
                    bounds = latest;
                }
            }
            if !bounds.is_end(&fact) {
                self.simplify_fact(system, &bounds, &fact)?;
            }
            done.push((fact.clone(), system.signs(&fact)));
        }
        Ok(())
    }

    fn simplify_fact(
        &mut self,
        system: &mut System,
        bounds: &Bounds,
        fact: &Arc<Polynomial>,
    ) -> Result<(), Halt> {
        let required = system.signs(fact);
        if self.box_signs(system, bounds, fact)?.is_within(required) {
            system.retire(fact);
            return Ok(());
        }
        if let Some(terms) = self.sums.get(fact).cloned() {
            for term in &terms {
                self.signs_of(system, bounds, term)?;
            }
            let terms = terms.iter().map(Product::of).collect();
            system.deduce(terms, fact)?;
        }
        let mut product = self.factored(fact)?;
        if product.is_single_factor() {
            return Ok(());
        }
        let open = self.open_factors(system, bounds, &product)?;
        system.test(vec![Product::of(fact), product.clone().negated()])?;
        if system
            .assumed
            .signs_of_product(&product)
            .is_within(required)
        {
            system.retire(fact);
        } else if let [index] = open[..] {
            let (last, power) = product.factors.remove(index);
            let deduced = system.deduce_power(vec![Product::of(fact)], product, (&last, power))?;
            deduced.inspect(|(factor, signs)| system.activate(factor, *signs));
            system.retire(fact);
        }
        Ok(())
    }

    /// Learns what the box says of each factor. Returns the indices of those whose power may
    /// still be zero or have either sign.
    pub(super) fn open_factors(
        &mut self,
        system: &mut System,
        bounds: &Bounds,
        product: &Product,
    ) -> Result<Vec<usize>, Halt> {
        let mut open = Vec::new();
        for (index, (factor, power)) in product.factors.iter().enumerate() {
            if !system.signs(factor).power(*power).is_strict() {
                self.box_signs(system, bounds, factor)?;
            }
            if !system.signs(factor).power(*power).is_strict() {
                open.push(index);
            }
        }
        Ok(open)
    }

    /// The signs of any polynomial, as far as its factors and the box show them.
    pub(super) fn signs_of(
        &mut self,
        system: &mut System,
        bounds: &Bounds,
        polynomial: &Polynomial,
    ) -> Result<Signs, Halt> {
        let whole = [Product::of(polynomial)];
        if let [(primitive, _)] = &whole[0].factors[..]
            && !system.signs(primitive).is_strict()
            && !self.box_signs(system, bounds, primitive)?.is_strict()
        {
            let product = self.factored(primitive)?;
            if !product.is_single_factor() {
                self.open_factors(system, bounds, &product)?;
                system.deduce(vec![product], primitive)?;
            }
        }
        Ok(system.assumed.signs_of_sum(&whole))
    }

    pub(super) fn factored(&mut self, fact: &Arc<Polynomial>) -> Result<Product, Halt> {
        if let Some(known) = self.factorisations.get(fact) {
            return Ok(known.clone());
        }
        // Factoring takes about a gcd for each variable, and a gcd a pass for each degree.
        let passes = (fact.degree() as usize + 2) * (fact.variables().len() + 1);
        self.budget
            .spend(fact.weight() * passes * (1 + fact.term_count() / 100))?;
        let (content, factors) = factor(fact);
        let mut product = Product::constant(content);
        for (factor, power) in factors {
            product = product.times(&factor, power);
        }
        self.factorisations.insert(fact.clone(), product.clone());
        Ok(product)
    }
}

impl Product {
    pub(super) fn is_single_factor(&self) -> bool {
        matches!(self.factors[..], [(_, 1)])
    }
}
