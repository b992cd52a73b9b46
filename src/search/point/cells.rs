//! The pieces of one variable's line on which a formula can still hold.

use std::collections::{BTreeMap, BTreeSet};

use rug::{Integer, Rational};

use crate::algebra::{
    Budget, Formula, OutOfSteps, Point, Polynomial, Variable, real_roots, simplest_between,
};

/// How complicated a fraction looks.
pub fn height(value: &Rational) -> Integer {
    value.numer().clone().abs() + value.denom()
}

#[derive(Clone)]
pub enum LineCell {
    Root(Rational),
    /// An open interval. `None` is an infinite end.
    Gap(Option<Rational>, Option<Rational>),
}

impl LineCell {
    pub fn simplest(&self) -> Rational {
        match self {
            Self::Root(value) => value.clone(),
            Self::Gap(lower, upper) => simplest_between(lower.as_ref(), upper.as_ref()),
        }
    }
}

pub struct LineCells(pub Vec<LineCell>);

impl LineCells {
    /// Cuts at the roots of every atom and guide that has no other variable.
    pub fn of(
        formula: &Formula,
        guides: &[Polynomial],
        variable: Variable,
        root_bits: u32,
        budget: &mut Budget,
    ) -> Result<Self, OutOfSteps> {
        budget.spend(formula.weight())?;
        let atoms = formula.atoms().into_iter().map(|atom| &*atom.polynomial);
        let cutting: BTreeSet<&Polynomial> = atoms
            .chain(guides)
            .filter(|cut| cut.only_variable() == Some(variable))
            .collect();
        let mut roots = BTreeSet::new();
        for polynomial in &cutting {
            roots.extend(real_roots(polynomial, variable, root_bits, budget)?);
        }

        let mut cells = Vec::new();
        let mut reached: Option<Rational> = None;
        for root in roots {
            if reached.as_ref().is_none_or(|reached| *reached < root.lower) {
                cells.push(LineCell::Gap(reached.clone(), Some(root.lower.clone())));
            }
            if root.is_exact() {
                cells.push(LineCell::Root(root.lower));
            }
            reached = reached.max(Some(root.upper));
        }
        cells.push(LineCell::Gap(reached, None));

        budget.spend(cells.len() * (4 + cutting.iter().map(|cut| cut.weight()).sum::<usize>()))?;
        cells.retain(|cell| {
            formula.truth_at(&Point::from([(variable, cell.simplest())])) != Some(false)
        });
        Ok(Self(cells))
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }

    /// The simplest fraction of every cell first, by height; then all the others, by height.
    pub fn simplest_first(self) -> impl Iterator<Item = Rational> {
        let entry = |cell: LineCell, is_repeat: bool| {
            let value = cell.simplest();
            (
                (is_repeat, height(&value), value.is_negative(), value),
                cell,
            )
        };
        let mut queue: BTreeMap<_, _> = self.0.into_iter().map(|cell| entry(cell, false)).collect();
        std::iter::from_fn(move || {
            let ((_, _, _, value), cell) = queue.pop_first()?;
            if let LineCell::Gap(lower, upper) = cell {
                let halves = [
                    LineCell::Gap(lower, Some(value.clone())),
                    LineCell::Gap(Some(value.clone()), upper),
                ];
                queue.extend(halves.map(|half| entry(half, true)));
            }
            Some(value)
        })
    }
}
