//! What a formula is at the one point of an isolating interval where something happens, and on
//! either side of that point.
//!
//! A cell, however narrow, may hide a second border or a peak. So nothing is said to happen exactly
//! at a point until each comparison is shown to keep one sign all the way to the cell's ends. A term
//! that is 0 at the point has beside it the sign that its slope gives, by the mean value theorem.

use std::cmp::Ordering;

use rug::Rational;

use super::Miss;
use super::cases::{Case, Cases};
use super::cell::{Cell, IsolatingInterval};
use super::chart::{RootIsolator, of_power, sign_of, slope, strict, times};
use crate::language::{Term, UNKNOWN};
use crate::number::SignedInterval;

/// A zero is recognised up to this multiplicity.
const MAX_MULTIPLICITY: usize = 6;
const MAX_NODES_TO_DIFFERENTIATE: usize = 20_000;
/// If one of an interval's points will not do, the others are most likely the same one.
const MAX_POINTS: usize = 2;

pub struct BorderPoint {
    /// A fraction or an isolated zero.
    pub point: Term,
    /// What the formula is at the point itself.
    pub at: Case,
    /// What it is on each side. A point at an end of the cell has only one side.
    pub sides: Vec<(Flank, Case)>,
}

/// The points of an isolating interval on one side of its border.
pub struct Flank {
    point: Term,
    /// How they compare with the border.
    pub direction: Ordering,
    /// A cell that holds all those points, and perhaps the border too.
    cell: Cell,
    /// The terms whose signs there have been found, inner ones first.
    known: Vec<(Term, Ordering)>,
}

impl BorderPoint {
    /// `None` if something may happen at more than one point.
    pub fn of(
        interval: &IsolatingInterval,
        cases: &Cases,
        isolator: &mut RootIsolator,
    ) -> Result<Option<Self>, Miss> {
        let mut points = Vec::from_iter(&interval.points);
        points.sort_by_key(|point| point.as_constant().is_none());
        for point in points.into_iter().take(MAX_POINTS) {
            if let Some(border) = Self::at(point, &interval.cell, cases, isolator)? {
                return Ok(Some(border));
            }
        }
        Ok(None)
    }

    fn at(
        point: &Term,
        cell: &Cell,
        cases: &Cases,
        isolator: &mut RootIsolator,
    ) -> Result<Option<Self>, Miss> {
        let Some(at) = case_at(point, cases, isolator)? else {
            return Ok(None);
        };
        let mut sides = Vec::new();
        for mut side in Flank::both(point, cell) {
            let case = cases.by_signs(isolator, |difference, isolator| {
                let sign = side.sign(difference, isolator)?;
                side.known
                    .extend(sign.map(|sign| (difference.clone(), sign)));
                Ok(sign)
            })?;
            let Some(case) = case else {
                return Ok(None);
            };
            sides.push((side, case));
        }
        let point = point.clone();
        Ok(Some(Self { point, at, sides }))
    }
}

fn case_at(point: &Term, cases: &Cases, isolator: &mut RootIsolator) -> Result<Option<Case>, Miss> {
    let cell = Cell::around(point);
    cases.by_signs(isolator, |difference, isolator| {
        Ok(match sign_of(&isolator.span(difference, &cell)?) {
            None => isolator
                .is_zero_at(difference, point)?
                .then_some(Ordering::Equal),
            sign => sign,
        })
    })
}

impl Flank {
    fn both(point: &Term, cell: &Cell) -> Vec<Self> {
        let around = Cell::around(point);
        let cells = [
            (Ordering::Less, Cell::new(cell.lower.clone(), around.upper)),
            (
                Ordering::Greater,
                Cell::new(around.lower, cell.upper.clone()),
            ),
        ];
        let offset = Term::variable(UNKNOWN) - point;
        let side = |(direction, cell)| Self {
            point: point.clone(),
            direction,
            cell,
            known: vec![(offset.clone(), direction)],
        };
        let filled = cells
            .into_iter()
            .filter(|(_, cell)| cell.lower < cell.upper);
        filled.map(side).collect()
    }

    /// The end that is away from the border.
    pub fn far_end(&self) -> Cell {
        Cell::point(if self.direction.is_lt() {
            &self.cell.lower
        } else {
            &self.cell.upper
        })
    }

    pub fn span(&self, term: &Term, isolator: &mut RootIsolator) -> Result<SignedInterval, Miss> {
        isolator.span_where(term, &self.cell, &self.known)
    }

    /// The one sign of a term that is analytic on this side, if that can be shown.
    pub fn sign(&self, term: &Term, isolator: &mut RootIsolator) -> Result<Option<Ordering>, Miss> {
        if let Some(sign) = self.sign_by_slopes(term, MAX_MULTIPLICITY, isolator)? {
            return Ok(Some(sign));
        }
        let Some(factors) = isolator.factors(term) else {
            return Ok(None);
        };
        let mut product = Ordering::Greater;
        for (factor, is_odd) in factors {
            match self.sign_by_slopes(&factor, MAX_MULTIPLICITY, isolator)? {
                Some(sign) => product = times(product, of_power(sign, is_odd)),
                None => return Ok(None),
            }
        }
        Ok(Some(product))
    }

    fn sign_by_slopes(
        &self,
        term: &Term,
        multiplicity: usize,
        isolator: &mut RootIsolator,
    ) -> Result<Option<Ordering>, Miss> {
        if let Some(sign) = sign_of(&self.span(term, isolator)?) {
            return Ok(Some(sign));
        }
        if multiplicity == 0 || term.node_count() > MAX_NODES_TO_DIFFERENTIATE {
            return Ok(None);
        }
        let slope = slope(term);
        if strict(&self.span(&slope, isolator)?).is_none()
            && isolator.vanishes(term, &self.far_part())?
        {
            return Ok(Some(Ordering::Equal));
        }
        if !isolator.is_zero_at(term, &self.point)? {
            return Ok(None);
        }
        let of_slope = self.sign_by_slopes(&slope, multiplicity - 1, isolator)?;
        Ok(of_slope.map(|sign| times(sign, self.direction)))
    }

    fn far_part(&self) -> Cell {
        let inward: Rational = self.cell.width() / -4 * self.direction as i32;
        let end = self.far_end();
        end.hull(&Cell::point(&(inward + &end.lower)))
    }
}
