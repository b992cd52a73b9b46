//! The sign of a smooth formula at every point of a cell.
//!
//! A cell is halved until an enclosure shows the formula's sign on it, or that of its slope. In
//! the second case it has at most one zero, which interval Newton steps pin down (Moore, 1966).
//! What is left around each zero is an *isolating interval*.

use std::cmp::Ordering;

use rug::Rational;

use super::cell::{Cell, IsolatingInterval};
use super::{Line, Miss};
use crate::algebra::simplest_between;
use crate::language::{
    Condition, Encloser, Evaluation, IsolatedZero, Program, Region, Term, slope_where_smooth,
};
use crate::number::{Precision, SignedInterval, Signs};

/// What cutting a cell costs beside its enclosures, in operations.
const OPERATIONS_PER_CELL: usize = 20;
/// An isolating interval is widened by this many bits, so that rounding cannot hide a sign at its
/// ends.
const GUARD_BITS: u32 = 16;
/// An isolating interval may have at most 2 to the minus this power of the interval's width.
const LEAST_NARROWNESS: u32 = 32;
/// A zero at a fraction is recognised up to this multiplicity.
const MAX_MULTIPLICITY: usize = 6;
const MAX_NODES_TO_DIFFERENTIATE: usize = 20_000;

const VALUE: usize = 0;
const SLOPE: usize = 1;

pub enum Stretch {
    /// The formula has this sign at every point.
    Signed(Cell, Ordering),
    /// It may be 0 here. The flag says that it is, at exactly one point.
    Unsigned(IsolatingInterval, bool),
}

/// Draws the charts of one search, on one budget.
pub struct RootIsolator<'a> {
    pub line: &'a Line<'a>,
    precision: Precision,
    evaluation: &'a mut Evaluation,
}

/// A formula and its slope, compiled.
struct Curve<'a> {
    encloser: Encloser<'a>,
    line: &'a Line<'a>,
}

impl Curve<'_> {
    fn region(&self, cell: &Cell) -> Region {
        let span = SignedInterval::between(&cell.lower, &cell.upper, self.line.precision);
        Region::from([(self.line.search.unknown, span)])
    }

    fn over(&mut self, output: usize, cell: &Cell) -> SignedInterval {
        self.encloser.forget();
        self.encloser.span(output, &self.region(cell))
    }

    fn at(&mut self, point: &Rational) -> SignedInterval {
        self.over(VALUE, &Cell::point(point))
    }
}

pub fn sign_of(span: &SignedInterval) -> Option<Ordering> {
    let signs = [Ordering::Less, Ordering::Equal, Ordering::Greater];
    signs
        .into_iter()
        .find(|&sign| span.signs() == Signs::of(sign))
}

impl<'a> RootIsolator<'a> {
    pub fn new(line: &'a Line<'a>, evaluation: &'a mut Evaluation) -> Self {
        Self {
            line,
            precision: line.precision,
            evaluation,
        }
    }

    /// Pays for the work on one cell.
    pub fn spend(&mut self, program: &Program) -> Result<(), Miss> {
        let of_cell = OPERATIONS_PER_CELL * self.precision.cost_of_operation();
        Ok(self
            .evaluation
            .budget
            .spend(of_cell + 3 * program.cost(self.precision))?)
    }

    fn curve<'p>(&'p self, program: &'p Program) -> Curve<'p> {
        Curve {
            encloser: Encloser::new(program, self.precision),
            line: self.line,
        }
    }

    pub fn span(&self, term: &Term, cell: &Cell) -> SignedInterval {
        self.curve(&Program::compile([term])).over(VALUE, cell)
    }

    pub fn slope(&self, term: &Term) -> Term {
        slope_where_smooth(term, self.line.search.unknown)
    }

    pub fn is_zero_at(&self, term: &Term, point: &Rational) -> bool {
        let point = [(self.line.search.unknown, Term::constant(point))].into();
        let is_zero = Condition::sign(&term.substitute(&point), Signs::ZERO);
        is_zero.is_true(self.precision)
    }

    /// Whether algebra shows that the term is 0 on the whole cell.
    pub fn is_zero_on(&self, term: &Term, cell: &Cell) -> bool {
        if cell.width().is_zero() {
            return self.is_zero_at(term, &cell.lower);
        }
        let any = IsolatedZero::term([cell.lower.clone(), cell.upper.clone()], None);
        Condition::sign(&super::at(term, &any), Signs::ZERO).is_true(self.precision)
    }

    /// The stretches from left to right. The term is analytic on the cell.
    pub fn chart(&mut self, term: &Term, cell: &Cell) -> Result<Vec<Stretch>, Miss> {
        if let Some(sign) = sign_of(&self.span(term, cell)) {
            return Ok(vec![Stretch::Signed(cell.clone(), sign)]);
        }
        if self.vanishes(term, cell) {
            return Ok(vec![Stretch::Signed(cell.clone(), Ordering::Equal)]);
        }
        let program = Program::compile([term, &self.slope(term)]);
        let mut curve = Curve {
            encloser: Encloser::new(&program, self.precision),
            line: self.line,
        };
        let mut signs: Vec<(Cell, Option<Ordering>)> = Vec::new();
        let mut pending = vec![cell.clone()];
        while let Some(cell) = pending.pop() {
            self.spend(&program)?;
            let Some(parts) = self.settled(&mut curve, &cell) else {
                pending.extend(cell.halves().into_iter().rev());
                continue;
            };
            for (part, sign) in parts {
                match signs.last_mut() {
                    Some((last, last_sign)) if *last_sign == sign => *last = last.hull(&part),
                    _ => signs.push((part, sign)),
                }
            }
        }
        let stretch = |(cell, sign)| match sign {
            Some(sign) => Ok(Stretch::Signed(cell, sign)),
            None => self.unsigned(term, &mut curve, cell),
        };
        signs.into_iter().map(stretch).collect()
    }

    /// An analytic function that is 0 on some part of a cell is 0 on all of it.
    fn vanishes(&self, term: &Term, cell: &Cell) -> bool {
        let lower = cell.width() * Rational::from((377, 987)) + &cell.lower;
        let upper = (cell.width() >> (self.precision.bits() / 2)) + &lower;
        let may_be_zero = self.span(term, &Cell::point(&lower)).signs();
        may_be_zero.contains(Ordering::Equal) && self.is_zero_on(term, &Cell::new(lower, upper))
    }

    /// The cell in parts, each with its sign if it has one. `None` if it should be halved.
    fn settled(&self, curve: &mut Curve, cell: &Cell) -> Option<Vec<(Cell, Option<Ordering>)>> {
        let whole = |sign| Some(vec![(cell.clone(), sign)]);
        let strict = |span: &SignedInterval| sign_of(span).filter(|sign| sign.is_ne());
        if let Some(sign) = strict(&curve.over(VALUE, cell)) {
            return whole(Some(sign));
        }
        // The encloser still holds this cell's values, which the slope shares.
        let slope = curve.encloser.span(SLOPE, &curve.region(cell));
        let middle = curve.at(&cell.middle());
        let radius = cell.width() / 2u32;
        let offset = SignedInterval::between(&-radius.clone(), &radius, self.precision);
        if let Some(sign) = strict(&middle.plus(&slope.times(&offset))) {
            return whole(Some(sign));
        }
        let mut at_ends = || [&cell.lower, &cell.upper].map(|end| strict(&curve.at(end)));
        if let Some(direction) = strict(&slope) {
            return match at_ends() {
                [Some(left), Some(right)] if left == right => whole(Some(left)),
                _ => Some(self.around_zero(curve, cell, direction)),
            };
        }
        let is_lost_in_rounding = strict(&middle).is_none() && at_ends() == [None, None];
        if self.is_narrow(cell) || (is_lost_in_rounding && self.may_be_isolating(cell)) {
            return whole(None);
        }
        None
    }

    /// Beside a double zero, a cell of this width has values as small as their rounding errors.
    fn is_narrow(&self, cell: &Cell) -> bool {
        let whole = self.line.whole.width();
        let bits = self.precision.bits();
        cell.width() <= cell.size().min(whole.clone()) >> (bits / 2 - GUARD_BITS)
            || cell.width() <= whole >> bits
    }

    fn may_be_isolating(&self, cell: &Cell) -> bool {
        cell.width() <= self.line.whole.width() >> LEAST_NARROWNESS
    }

    /// For a cell on which the formula only rises or only falls.
    fn around_zero(
        &self,
        curve: &mut Curve,
        cell: &Cell,
        direction: Ordering,
    ) -> Vec<(Cell, Option<Ordering>)> {
        let finest = cell.size() >> self.precision.bits();
        let mut zero = cell.clone();
        while zero.width() > finest {
            let next = newton_step(curve, &zero, direction);
            let has_stalled = next.width() * 2u32 > zero.width();
            zero = next;
            if has_stalled {
                break;
            }
        }
        let margin = zero.width().max(finest) << GUARD_BITS;
        let lower = (zero.lower - &margin).max(cell.lower.clone());
        let upper = (zero.upper + &margin).min(cell.upper.clone());
        let mut parts = vec![
            (
                Cell::new(cell.lower.clone(), lower.clone()),
                Some(direction.reverse()),
            ),
            (Cell::new(lower, upper.clone()), None),
            (Cell::new(upper, cell.upper.clone()), Some(direction)),
        ];
        parts.retain(|(part, sign)| sign.is_none() || !part.width().is_zero());
        parts
    }

    fn unsigned(&self, term: &Term, curve: &mut Curve, cell: Cell) -> Result<Stretch, Miss> {
        if !self.may_be_isolating(&cell) {
            return Err(Miss::Doubt("is lost in rounding errors".to_owned()));
        }
        let ends = [&cell.lower, &cell.upper].map(|end| curve.at(end).signs());
        let crosses = ends[0].times(ends[1]) == Signs::NEGATIVE
            && !curve.over(SLOPE, &cell).signs().contains(Ordering::Equal);
        let exactly = self.only_zero(term, &cell);
        let has_one_zero = crosses || exactly.is_some();
        Ok(Stretch::Unsigned(
            IsolatingInterval {
                cell,
                exactly,
                equation: crosses.then(|| term.clone()),
            },
            has_one_zero,
        ))
    }

    /// A short fraction that is the term's only zero in the cell. By Taylor's theorem it is, if
    /// the first derivatives are 0 there too, and the next has one sign on the whole cell.
    fn only_zero(&self, term: &Term, cell: &Cell) -> Option<Rational> {
        let margin = cell.width() >> GUARD_BITS;
        let (lower, upper) = (cell.lower.clone() - &margin, margin + &cell.upper);
        let point = simplest_between(Some(&lower), Some(&upper));
        let is_short = cell.width() * point.denom() * point.denom() < 1.0 / 4096.0;
        if !is_short || !cell.meets(&Cell::point(&point)) {
            return None;
        }
        let mut derivative = term.clone();
        for _ in 0..MAX_MULTIPLICITY {
            if derivative.node_count() > MAX_NODES_TO_DIFFERENTIATE
                || !self.is_zero_at(&derivative, &point)
            {
                return None;
            }
            derivative = self.slope(&derivative);
            if sign_of(&self.span(&derivative, cell)).is_some_and(Ordering::is_ne) {
                return Some(point);
            }
        }
        None
    }
}

/// A part of the cell. Left of it the formula has the sign opposite to `direction`, and right of
/// it that sign.
fn newton_step(curve: &mut Curve, cell: &Cell, direction: Ordering) -> Cell {
    let middle = cell.middle();
    let value = curve.at(&middle);
    let [left, right] = cell.halves();
    let half = match sign_of(&value) {
        Some(sign) if sign == direction => left,
        Some(sign) if sign == direction.reverse() => right,
        _ => cell.clone(),
    };
    let step = value.times(&curve.over(SLOPE, cell).reciprocal());
    let landing = SignedInterval::around(&middle, curve.line.precision).plus(&step.negated());
    let [lower, upper] = landing.ends();
    let clamped = |end: Rational| Ord::clamp(end, half.lower.clone(), half.upper.clone());
    Cell::new(
        lower.map_or(half.lower.clone(), clamped),
        upper.map_or(half.upper.clone(), clamped),
    )
}
