//! Solves the defining equations backward: from the values of φ, ι, β or a gain to a network that
//! has them.
//!
//! The defining equations are triangular. The geometry is solved for κ or α, then an ι for θ, and
//! last φ for the SNR and β for r.

use std::collections::BTreeSet;

use rug::Rational;

use crate::algebra::Variable;
use crate::elaborate::Claim;
use crate::kernel::statement::ExactPoint;
use crate::language::{Part, Term};
use crate::model::Symbol::{
    self, Alpha, Beta, Eta, GainFar, GainNear, IotaC, IotaF, Kappa, Phi, R, Snr, Theta,
};
use crate::number::{Elementary, Field, Precision};
use crate::search::is_on;

/// The point with some of its `open` variables changed, or `None` if no defining equation needs
/// that.
pub fn solve_equations(
    claim: &Claim,
    point: &ExactPoint,
    open: &BTreeSet<Variable>,
) -> Option<ExactPoint> {
    let mut solver = EquationSolver {
        claim,
        point: point.clone(),
        open: open.clone(),
        has_work: false,
    };
    solver.solve();
    (solver.has_work && is_on("solving backward")).then_some(solver.point)
}

struct EquationSolver<'a> {
    claim: &'a Claim,
    point: ExactPoint,
    open: BTreeSet<Variable>,
    has_work: bool,
}

fn power(base: Term, exponent: &Term) -> Term {
    base.power(exponent, Precision::OF_TERMS)
}

fn ln(value: &Term) -> Term {
    value.logarithm(&Part::called("a dependent variable"))
}

impl EquationSolver<'_> {
    fn value(&self, symbol: Symbol) -> Term {
        let term = self.claim.domain().term_of(symbol);
        value_at(self.claim, &term, &self.point)
    }

    /// The value that the point gives a computed link term.
    fn wanted(&mut self, symbol: Symbol) -> Option<Term> {
        self.claim.definition(symbol.variable())?;
        let value = self.point.get(&symbol.variable())?;
        self.has_work = true;
        Some(value.clone())
    }

    fn is_open(&self, symbol: Symbol) -> bool {
        let variable = self.claim.domain().term_of(symbol).as_variable();
        variable.is_some_and(|variable| self.open.contains(&variable))
    }

    /// Does nothing unless the variable is open.
    fn set(&mut self, symbol: Symbol, value: Term) -> bool {
        let variable = self.claim.domain().term_of(symbol).as_variable();
        let Some(variable) = variable.filter(|variable| self.open.remove(variable)) else {
            return false;
        };
        let value = value.rational_value().map_or(value, Term::constant);
        self.point.insert(variable, value);
        self.has_work = true;
        true
    }

    fn solve(&mut self) {
        let phi = self.wanted(Phi);
        if let Some(phi) = &phi
            && !self.is_open(Snr)
        {
            self.set(Theta, -ln(phi) * self.value(Snr));
        }
        self.solve_interference();
        if let Some(phi) = &phi {
            self.set(Snr, -self.value(Theta) / ln(phi));
        }
        self.solve_leak();
    }

    /// Each ι asks that θ times its gain be 1/ι − 1.
    fn solve_interference(&mut self) {
        let products =
            [IotaC, IotaF].map(|iota| Some(Term::one() / self.wanted(iota)? - Term::one()));
        let mut gains = [GainNear, GainFar].map(|gain| self.wanted(gain));
        for (product, gain) in products.iter().zip(&gains) {
            if let Some((product, gain)) = product.as_ref().zip(gain.as_ref()) {
                self.set(Theta, product.clone() / gain);
            }
        }
        if !self.is_open(Theta) {
            for (product, gain) in products.iter().zip(&mut gains) {
                *gain = gain
                    .take()
                    .or_else(|| Some(product.clone()? / self.value(Theta)));
            }
        }
        match (gains, &products) {
            ([Some(near), _], _) => self.solve_near_gain(near),
            ([_, Some(far)], _) => self.solve_far_gain(far),
            (_, [Some(near), Some(far)]) => self.solve_ratio(near.clone() / far),
            _ => {}
        }
        for (product, gain) in products.into_iter().zip([GainNear, GainFar]) {
            if let Some(product) = product {
                self.set(Theta, product / self.value(gain));
            }
        }
    }

    fn solve_near_gain(&mut self, gain: Term) {
        let kappa = power(gain.clone(), &(-Term::one() / self.alpha_for_kappa()));
        if !self.set(Kappa, kappa) {
            self.set(Alpha, -ln(&gain) / ln(&self.value(Kappa)));
        }
    }

    fn solve_far_gain(&mut self, gain: Term) {
        let squared = power(gain.clone(), &(-Term::two() / self.alpha_for_kappa())) - Term::one();
        if !self.set(Kappa, power(squared, &Term::half())) {
            let squared_length = self.value(Kappa) * self.value(Kappa) + Term::one();
            self.set(Alpha, -Term::two() * ln(&gain) / ln(&squared_length));
        }
    }

    /// The near gain over the far one is (1 + κ^−2)^(α/2).
    fn solve_ratio(&mut self, ratio: Term) {
        let inverse_square =
            power(ratio.clone(), &(Term::two() / self.alpha_for_kappa())) - Term::one();
        if !self.set(Kappa, power(inverse_square, &-Term::half())) {
            let base = power(self.value(Kappa), &-Term::two()) + Term::one();
            self.set(Alpha, Term::two() * ln(&ratio) / ln(&base));
        }
    }

    /// If both are open and the user has not confined α, it becomes 2, which keeps κ² a fraction.
    fn alpha_for_kappa(&mut self) -> Term {
        let range = self.claim.domain().ranges.get(&Alpha.variable());
        let allows_two =
            range.is_some_and(|range| range.contains(&Rational::from(2).into()) == Ok(true));
        if self.is_open(Kappa) && allows_two {
            self.set(Alpha, Term::two());
        }
        self.value(Alpha)
    }

    fn solve_leak(&mut self) {
        let Some(beta) = self.wanted(Beta) else {
            return;
        };
        let decay = -ln(&beta) / self.value(Theta);
        if beta.rational_value().is_some_and(|value| value == 1) {
            self.set(Eta, Term::zero());
        } else if !self.set(
            R,
            power(
                decay.clone() / self.value(Eta),
                &(Term::one() / self.value(Alpha)),
            ),
        ) {
            self.set(Eta, decay / power(self.value(R), &self.value(Alpha)));
        }
    }
}

/// A dependent variable that the point lacks takes its definition.
pub fn value_at(claim: &Claim, term: &Term, point: &ExactPoint) -> Term {
    term.replace(&mut |part| {
        let variable = part.as_variable()?;
        let given = point.get(&variable).cloned();
        given.or_else(|| Some(value_at(claim, claim.definition(variable)?, point)))
    })
}
