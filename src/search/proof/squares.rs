//! Looks for sums of squares that, times products of facts, add up to zero (Parrilo, 2003).
//! Doubles only suggest the squares; their weights are solved for exactly.

use std::collections::BTreeMap;

use itertools::{Itertools, chain, iproduct};
use rug::Rational;

use super::combine::{Degrees, Unknown, difference_and_sum};
use super::semidefinite::{Block, feasible_point};
use super::system::System;
use super::{Failure, Progressed, Prover};
use crate::algebra::{Cholesky, Dense, Monomial, Polynomial, nearby_fraction};
use crate::kernel::certificate::Proof;
use crate::number::Signs;

/// The semidefinite solver is cubic in this, and the last round cannot afford more.
const MAX_COLUMNS: usize = 600;
/// A pivot below this is taken for zero.
const RANK_FLOOR: f64 = 1e-6;
/// How far a span's coefficients may lie from the fractions that they stand for.
const SPAN_TOLERANCE: (u32, u32) = (1, 500);
/// Coarse roots come first, since they make a shorter certificate.
const ROOT_SCALES: [f64; 4] = [1.0, 4.0, 30.0, 1e3];

/// A factor times a sum of squares of combinations of `basis`.
struct SquareSum {
    factor: Unknown,
    basis: Vec<Polynomial>,
}

impl Prover {
    pub(super) fn sum_of_squares(&mut self, system: System) -> Progressed {
        for extra in 0..=2 {
            let summands = self.summands(&system, &Degrees::of(&system, extra))?;
            let Some(solved) = self.solve_strictly(summands)? else {
                continue;
            };
            for scale in ROOT_SCALES {
                let mut columns = Vec::new();
                for (summand, gram) in &solved {
                    self.budget
                        .spend(summand.cost() * summand.basis.len().pow(2) / 4)?;
                    columns.extend(summand.columns(gram, scale));
                }
                if let Some(identity) = self.vanishing_sum(&system, &columns)? {
                    return Ok(Proof::Identity(identity));
                }
            }
        }
        Err(Failure::Stuck)
    }

    fn summands(&mut self, system: &System, degrees: &Degrees) -> Result<Vec<SquareSum>, Failure> {
        let monomials = self.monomials(&degrees.halved(), MAX_COLUMNS)?;
        let mut summands = Vec::new();
        for factor in self.columns(system, degrees, false, MAX_COLUMNS)? {
            self.budget.spend(4 * monomials.len())?;
            let signs = factor.signs(system);
            let fits = |root: &&Polynomial| {
                degrees.allow(&factor.expansion, &root.power(2))
                    && (signs != Signs::ZERO || root.degree() == 0)
            };
            let basis = monomials
                .iter()
                .map(|column| &column.expansion)
                .filter(fits);
            let basis = basis.cloned().collect_vec();
            summands.push(SquareSum { factor, basis });
        }
        self.keep_to_newton_polytope(&mut summands)?;
        Ok(summands)
    }

    /// Drops each monomial m for which a term of `factor·m²` could cancel against nothing of the
    /// other sign, until none is left. For one polynomial, what stays lies in half its Newton
    /// polytope (Reznick, 1978; Löfberg, 2009).
    fn keep_to_newton_polytope(&mut self, summands: &mut Vec<SquareSum>) -> Result<(), Failure> {
        loop {
            self.budget
                .spend(summands.iter().map(SquareSum::cost).sum())?;
            let mut signs: BTreeMap<Monomial, Signs> = BTreeMap::new();
            for summand in summands.iter() {
                for (a, b) in iproduct!(&summand.basis, &summand.basis).filter(|(a, b)| a <= b) {
                    for (monomial, value) in (&summand.factor.expansion * &(a * b)).terms() {
                        // Only a square's weight has a known sign.
                        let of_entry = if a == b {
                            Signs::of(value.cmp0())
                        } else {
                            Signs::NON_ZERO
                        };
                        let known = signs.entry(monomial.clone()).or_insert(of_entry);
                        *known = known.union(of_entry);
                    }
                }
            }
            let mut has_dropped = false;
            for SquareSum { factor, basis } in summands.iter_mut() {
                let is_stranded = |member: &mut Polynomial| {
                    (&factor.expansion * &member.power(2))
                        .terms()
                        .any(|(monomial, _)| signs[monomial].is_strict())
                };
                has_dropped |= basis.extract_if(.., is_stranded).count() > 0;
            }
            summands.retain(|summand| !summand.basis.is_empty());
            if !has_dropped {
                return Ok(());
            }
        }
    }

    /// Rounding needs room on every side. So where a claim is tight, each basis is narrowed to
    /// the span that the solutions use, until their Gram matrices are regular.
    fn solve_strictly(
        &mut self,
        mut summands: Vec<SquareSum>,
    ) -> Result<Option<Vec<(SquareSum, Cholesky)>>, Failure> {
        while !summands.is_empty() {
            self.budget
                .spend(summands.iter().map(SquareSum::cost).sum())?;
            let (blocks, equation_count) = blocks(&summands);
            let Some(grams) = feasible_point(blocks, equation_count, &mut self.budget)? else {
                return Ok(None);
            };
            // Dropping whole members needs no guess at a fraction, so it comes first.
            let mut has_dropped = false;
            for (summand, gram) in summands.iter_mut().zip(&grams) {
                has_dropped |= summand.drop_unused(gram);
            }
            if has_dropped {
                summands.retain(|summand| !summand.basis.is_empty());
                continue;
            }
            let factored = grams.iter().map(|gram| gram.cholesky(RANK_FLOOR));
            let solved = summands.into_iter().zip(factored).collect_vec();
            if (solved.iter()).all(|(summand, gram)| gram.rows.len() == summand.basis.len()) {
                return Ok(Some(solved));
            }
            summands = solved
                .into_iter()
                .map(|(summand, gram)| summand.narrowed(gram))
                .collect();
        }
        Ok(None)
    }
}

/// Each equation asks that one monomial cancels.
fn blocks(summands: &[SquareSum]) -> (Vec<Block>, usize) {
    let mut numbers = BTreeMap::new();
    let mut blocks = Vec::new();
    for summand in summands {
        let size = summand.basis.len();
        let mut equations = BTreeMap::<usize, Vec<_>>::new();
        let factor = &summand.factor.expansion;
        let largest = factor.terms().map(|(_, value)| value.clone().abs()).max();
        let factor = factor.scaled(&largest.map_or_else(Rational::new, Rational::recip));
        for (row, column) in iproduct!(0..size, 0..size) {
            let product = &factor * &(&summand.basis[row] * &summand.basis[column]);
            for (monomial, value) in product.terms() {
                let next = numbers.len();
                let number = *numbers.entry(monomial.clone()).or_insert(next);
                let entry = ((row, column), value.to_f64());
                equations.entry(number).or_default().push(entry);
            }
        }
        blocks.push(Block { size, equations });
    }
    (blocks, numbers.len())
}

impl SquareSum {
    fn cost(&self) -> usize {
        let terms: usize = self.basis.iter().map(Polynomial::term_count).sum();
        self.factor.expansion.weight() * terms.pow(2)
    }

    fn combination(&self, weights: impl Iterator<Item = Rational>) -> Polynomial {
        let terms = self.basis.iter().zip(weights);
        terms.fold(Polynomial::default(), |sum, (member, weight)| {
            sum + &member.scaled(&weight)
        })
    }

    /// Returns whether any member was unused.
    fn drop_unused(&mut self, gram: &Dense) -> bool {
        let used = (0..gram.size).filter(|&index| gram[(index, index)] > RANK_FLOOR);
        self.basis = used.map(|index| self.basis[index].clone()).collect();
        self.basis.len() < gram.size
    }

    /// Never empty: after `drop_unused`, the largest diagonal entry is a pivot.
    fn narrowed(self, gram: Cholesky) -> Self {
        let tolerance = Rational::from(SPAN_TOLERANCE);
        let nearby = |&value: &f64| {
            nearby_fraction(&Rational::from_f64(value).unwrap_or_default(), &tolerance)
        };
        let member = |row: &Vec<f64>| self.combination(row.iter().map(nearby));
        let basis = gram.echelon().iter().map(member).collect_vec();
        Self { basis, ..self }
    }

    /// The squares of the rounded roots, and those that can absorb the rounding.
    fn columns(&self, gram: &Cholesky, scale: f64) -> Vec<Unknown> {
        let least = (gram.pivots.iter().zip(&gram.rows))
            .map(|(&pivot, row)| row[pivot])
            .fold(f64::INFINITY, f64::min);
        let whole = |value: &f64| Rational::from((value / least * scale).round() as i64);
        let rounded = |row: &Vec<f64>| self.combination(row.iter().map(whole));
        let roots = gram.rows.iter().map(rounded).collect_vec();
        let pairs = roots.iter().array_combinations();
        let mixed = pairs.flat_map(difference_and_sum);
        let times_square = |root: Polynomial| {
            let (_, root) = root.primitive();
            match root.degree() {
                0 => self.factor.clone(),
                _ => self.factor.times(&Unknown::square(&root)),
            }
        };
        // No square is known to be positive, so only a factor alone can make the sum so.
        let alone = Polynomial::constant(1);
        chain!([alone], roots.iter().cloned(), mixed)
            .map(times_square)
            .collect()
    }
}
