//! Looks for a non-negative combination of products of facts and squares that is identically zero
//! (Handelman, 1988). Doubles only choose the products; their weights are solved for exactly.

use std::collections::BTreeMap;

use itertools::Itertools;
use rug::Rational;

use super::boxes::offset;
use super::least_squares::non_negative_support;
use super::system::System;
use super::{Failure, Progressed, Prover};
use crate::algebra::{Matrix, Monomial, Point, Polynomial, Variable};
use crate::kernel::certificate::{Product, Proof};
use crate::number::Signs;
use crate::search::is_on;
use crate::search::point::point_within;

/// Few enough to try on every branch.
const FEW_COLUMNS: usize = 250;
/// As many as the last round can afford to fit.
const MANY_COLUMNS: usize = 6000;
/// The point is only a hint, so it gets a quick search.
const TIGHT_POINT_STEPS: usize = 30_000;

/// A product that is known not to be negative, with its expansion.
#[derive(Clone)]
pub(super) struct Unknown {
    product: Product,
    pub expansion: Polynomial,
}

impl Unknown {
    fn of(product: Product) -> Self {
        Self {
            expansion: product.expand(),
            product,
        }
    }

    pub fn square(root: &Polynomial) -> Self {
        Self::of(Product::constant(1).times(root, 2))
    }

    pub fn signs(&self, system: &System) -> Signs {
        system.assumed.signs_of_product(&self.product)
    }

    pub fn times(&self, other: &Self) -> Self {
        let mut product = self.product.clone().scaled(&other.product.coefficient);
        for (factor, power) in &other.product.factors {
            match product
                .factors
                .iter_mut()
                .find(|(known, _)| known == factor)
            {
                Some((_, own_power)) => *own_power += power,
                None => product.factors.push((factor.clone(), *power)),
            }
        }
        Self {
            product,
            expansion: &self.expansion * &other.expansion,
        }
    }
}

/// The degrees that no product may exceed.
pub(super) struct Degrees {
    variables: Vec<Variable>,
    /// The total degree, and then that in each variable.
    most: Vec<u32>,
}

impl Degrees {
    pub fn of(system: &System, extra: u32) -> Self {
        let variables = system.variables().into_iter().collect_vec();
        let most = vec![extra; variables.len() + 1];
        let mut degrees = Self { variables, most };
        for fact in &system.active {
            for (index, degree) in degrees.of_each(fact).into_iter().enumerate() {
                degrees.most[index] = degrees.most[index].max(degree + extra);
            }
        }
        degrees
    }

    /// The degrees of a polynomial whose square fits.
    pub fn halved(&self) -> Self {
        Self {
            variables: self.variables.clone(),
            most: self.most.iter().map(|most| most / 2).collect(),
        }
    }

    fn variables(&self) -> Vec<Unknown> {
        let variables = self.variables.iter().copied().map(Polynomial::variable);
        variables.map(|x| Unknown::of(Product::of(&x))).collect()
    }

    /// A polynomial's degrees, in the order of the limits.
    fn of_each(&self, polynomial: &Polynomial) -> Vec<u32> {
        let each = self
            .variables
            .iter()
            .map(|&variable| polynomial.degree_in(variable));
        [polynomial.degree()].into_iter().chain(each).collect()
    }

    fn fit(&self, a: &[u32], b: &[u32]) -> bool {
        itertools::izip!(a, b, &self.most).all(|(a, b, most)| a + b <= *most)
    }

    pub fn allow(&self, a: &Polynomial, b: &Polynomial) -> bool {
        self.fit(&self.of_each(a), &self.of_each(b))
    }
}

impl Prover {
    pub(super) fn combine_few(&mut self, system: System) -> Progressed {
        self.combine(&system, 1, &[false], FEW_COLUMNS)
    }

    pub(super) fn combine_many(&mut self, system: System) -> Progressed {
        self.combine(
            &system,
            2,
            &[false, is_on("products with squares")],
            MANY_COLUMNS,
        )
    }

    /// Tries ever higher degrees, up to `most_extra` above the facts' own. `squares` says, for each
    /// try at one degree, whether squares are among the products.
    fn combine(
        &mut self,
        system: &System,
        most_extra: u32,
        squares: &[bool],
        limit: usize,
    ) -> Progressed {
        for (extra, &with_squares) in itertools::iproduct!(0..=most_extra, squares) {
            let columns = self.columns(system, &Degrees::of(system, extra), with_squares, limit)?;
            if let Some(identity) = self.vanishing_sum(system, &columns)? {
                return Ok(Proof::Identity(identity));
            }
        }
        Err(Failure::Stuck)
    }

    pub(super) fn columns(
        &mut self,
        system: &System,
        degrees: &Degrees,
        with_squares: bool,
        limit: usize,
    ) -> Result<Vec<Unknown>, Failure> {
        let mut inequalities = Vec::new();
        let mut seeds = Vec::new();
        for fact in &system.active {
            let plus = Product::of(fact);
            let minus = Product::of(fact).negated();
            match system.signs(fact) {
                Signs::ZERO => seeds.extend([plus, minus].map(Unknown::of)),
                Signs::NON_ZERO => inequalities.push(Unknown::square(fact)),
                signs if signs.is_within(Signs::NON_NEGATIVE) => {
                    inequalities.push(Unknown::of(plus))
                }
                _ => inequalities.push(Unknown::of(minus)),
            }
        }
        let mut columns = self.multiples(seeds, &degrees.variables(), degrees, limit)?;
        let mut seeds = vec![Unknown::of(Product::constant(1))];
        if with_squares {
            let monomials = self.monomials(degrees, limit)?;
            let centre = self.tight_point(system);
            let roots = square_candidates(system, &monomials, degrees, &centre)
                .into_iter()
                .take(limit);
            seeds.extend(roots.map(|root| Unknown::square(&root)));
        }
        columns.extend(self.multiples(seeds, &inequalities, degrees, limit)?);
        Ok(columns)
    }

    pub(super) fn monomials(
        &mut self,
        degrees: &Degrees,
        limit: usize,
    ) -> Result<Vec<Unknown>, Failure> {
        let one = vec![Unknown::of(Product::constant(1))];
        self.multiples(one, &degrees.variables(), degrees, limit)
    }

    /// A point where the facts would all hold if none were strict. Useful squares vanish there.
    fn tight_point(&mut self, system: &System) -> Point {
        let closed = system.formula(|signs| signs.union(Signs::ZERO));
        point_within(&closed, TIGHT_POINT_STEPS, &mut self.budget).unwrap_or_default()
    }

    /// Each seed times every product of the factors that the degrees allow.
    fn multiples(
        &mut self,
        mut columns: Vec<Unknown>,
        factors: &[Unknown],
        degrees: &Degrees,
        limit: usize,
    ) -> Result<Vec<Unknown>, Failure> {
        // Degrees add up, so they alone tell whether there are too many, before any is multiplied out.
        let mut known: Vec<_> = columns
            .iter()
            .map(|seed| degrees.of_each(&seed.expansion))
            .collect();
        let mut products = Vec::new();
        for factor in factors {
            let of_factor = degrees.of_each(&factor.expansion);
            let mut index = 0;
            while let Some(of_column) = known.get(index) {
                self.budget.spend(2)?;
                if degrees.fit(of_column, &of_factor) {
                    let sums = of_column.iter().zip(&of_factor).map(|(a, b)| a + b);
                    known.push(sums.collect());
                    products.push((index, factor));
                }
                if known.len() > limit {
                    return Err(Failure::Stuck);
                }
                index += 1;
            }
        }
        for (index, factor) in products {
            let column = &columns[index];
            self.budget
                .spend(column.expansion.weight() * factor.expansion.weight())?;
            columns.push(column.times(factor));
        }
        Ok(columns)
    }

    /// Row 0 asks that the strictly positive columns have weight 1; each other row is a monomial.
    pub(super) fn vanishing_sum(
        &mut self,
        system: &System,
        columns: &[Unknown],
    ) -> Result<Option<Vec<Product>>, Failure> {
        let mut rows: BTreeMap<&Monomial, usize> = BTreeMap::new();
        let mut sparse: Vec<Vec<(usize, &Rational)>> = Vec::new();
        for column in columns {
            self.budget.spend(column.expansion.weight())?;
            let signs = column.signs(system);
            let mut entries =
                Vec::from_iter((signs == Signs::POSITIVE).then_some((0, Rational::ONE)));
            for (monomial, value) in column.expansion.terms() {
                let next = rows.len() + 1;
                entries.push((*rows.entry(monomial).or_insert(next), value));
            }
            sparse.push(entries);
        }
        let height = rows.len() + 1;
        let Some(support) = non_negative_support(&sparse, height, &mut self.budget)? else {
            return Ok(None);
        };
        self.budget.spend(height * support.len().pow(2) / 4)?;
        let matrix = Matrix::from_fn(height, support.len(), |row, column| {
            let entry = sparse[support[column]]
                .iter()
                .find(|(index, _)| *index == row);
            entry.map_or_else(Rational::new, |(_, value)| Rational::clone(value))
        });
        let target = (0..height)
            .map(|row| Rational::from(row == 0))
            .collect_vec();
        let solutions = matrix.solve(&target);
        let identity = (support.iter().zip(&solutions.particular))
            .filter(|(_, weight)| !weight.is_zero())
            .map(|(&index, weight)| columns[index].product.clone().scaled(weight))
            .collect_vec();
        let is_contradiction = !Signs::ZERO.is_within(system.assumed.signs_of_sum(&identity));
        Ok((solutions.conditions.is_empty() && is_contradiction).then_some(identity))
    }
}

/// The squares of these two make up for either sign of the product `a·b`.
pub(super) fn difference_and_sum([a, b]: [&Polynomial; 2]) -> [Polynomial; 2] {
    [a.clone() - b, a.clone() + b]
}

/// Polynomials whose squares may help: monomials about the origin or the centre, sums and
/// differences of two, and the slopes of quadratic facts.
fn square_candidates(
    system: &System,
    monomials: &[Unknown],
    degrees: &Degrees,
    centre: &Point,
) -> Vec<Polynomial> {
    let mut roots = Vec::new();
    for fact in &system.active {
        let quadratic = fact
            .variables()
            .into_iter()
            .filter(|&x| fact.degree_in(x) == 2);
        roots.extend(quadratic.map(|variable| fact.derivative(variable)));
    }
    roots.retain(|root| degrees.allow(root, root));
    let mut halves = monomials
        .iter()
        .map(|column| column.expansion.clone())
        .collect_vec();
    halves.retain(|root| degrees.allow(root, root));
    let mut centred = halves.clone();
    centred.retain(|root| root.degree() > 0);
    for (&variable, value) in centre {
        for root in &mut centred {
            *root = root.at_ratio(variable, &offset(variable, value), &Polynomial::constant(1));
        }
    }
    roots.extend(halves.iter().chain(&centred).cloned());
    let pairs = [&halves, &centred]
        .into_iter()
        .flat_map(|list| list.iter().array_combinations());
    roots.extend(pairs.flat_map(difference_and_sum).take(MANY_COLUMNS));
    roots.retain(|root| root.degree() > 0);
    roots.into_iter().unique().collect()
}
