//! The sign of a smooth formula at every point of a cell.
//!
//! A cell is cut until an enclosure shows the formula's sign on it, or that of its slope. In
//! the second case it has at most one zero, which interval Newton steps pin down (Moore, 1966).
//! What is left around each zero is an *isolating interval*. Where that takes many cells, the
//! formula is factored first.

use std::cmp::Ordering;
use std::collections::VecDeque;

use rug::Rational;

use super::cell::{Cell, IsolatingInterval};
use super::factors::factors;
use super::{Line, Miss, at};
use crate::algebra::simplest_inside;
use crate::language::{
    Condition, Encloser, Evaluation, IsolatedZero, Limit, Operation, Program, Term, UNKNOWN,
    Unanswered, slope_where_smooth,
};
use crate::number::{Field, Precision, SignedInterval, Signs};

/// What cutting a cell costs beside its enclosures, in operations.
const OPERATIONS_PER_CELL: usize = 10;
/// An isolating interval is widened by this many bits, so that rounding cannot hide a sign at its
/// ends.
const GUARD_BITS: u32 = 16;
/// An isolating interval may have at most 2 to the minus this power of the interval's width.
const LEAST_NARROWNESS: u32 = 32;
/// A formula that takes more cells is factored, and one with a factor that takes more is not.
const FIRST_CELLS: usize = 128;
const CELLS_PER_FACTOR: usize = 4096;
const ENCLOSURES_PER_CELL: usize = 2;

const VALUE: usize = 0;
const SLOPE: usize = 1;

/// Cells, each with the sign that a formula has all over it, if it has one.
type Parts = Vec<(Cell, Option<Ordering>)>;

/// The signs of a formula on a cell.
#[derive(Default)]
pub struct Chart {
    /// The formula has this sign at every point of each. They are in order.
    pub signed: Vec<(Cell, Ordering)>,
    /// It may be 0 in these.
    pub unsigned: Vec<IsolatingInterval>,
}

impl Chart {
    fn of_sign(cell: &Cell, sign: Ordering) -> Self {
        Self {
            signed: vec![(cell.clone(), sign)],
            unsigned: Vec::new(),
        }
    }
}

/// The work of one search at one precision.
pub struct RootIsolator<'a> {
    pub line: &'a Line<'a>,
    precision: Precision,
    evaluation: &'a mut Evaluation,
}

/// A formula and its slope, compiled.
struct Graph<'a> {
    encloser: Encloser<'a>,
    program: &'a Program,
    line: &'a Line<'a>,
    /// The cell that is charted.
    whole: &'a Cell,
}

impl Graph<'_> {
    fn over(&mut self, output: usize, cell: &Cell) -> SignedInterval {
        self.encloser.forget();
        self.encloser.span(output, &self.line.region(cell))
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

pub fn strict(span: &SignedInterval) -> Option<Ordering> {
    sign_of(span).filter(|sign| sign.is_ne())
}

pub fn times(sign: Ordering, other: Ordering) -> Ordering {
    (sign as i32 * other as i32).cmp(&0)
}

pub fn of_power(sign: Ordering, is_odd: bool) -> Ordering {
    if is_odd { sign } else { times(sign, sign) }
}

pub fn slope(term: &Term) -> Term {
    slope_where_smooth(term, UNKNOWN)
}

impl<'a> RootIsolator<'a> {
    pub fn new(line: &'a Line<'a>, evaluation: &'a mut Evaluation) -> Self {
        Self {
            line,
            precision: line.precision,
            evaluation,
        }
    }

    /// Pays for enclosing the program this many times.
    pub fn spend(&mut self, program: &Program, times: usize) -> Result<(), Miss> {
        let of_cell = OPERATIONS_PER_CELL * self.precision.cost_of_operation();
        let steps = times * (of_cell + program.cost(self.precision));
        Ok(self.evaluation.budget.spend(steps)?)
    }

    pub fn spend_on_rewriting(&mut self, term: &Term) -> Result<(), Miss> {
        Ok(self.evaluation.budget.spend(2 * term.subterms().len())?)
    }

    pub fn span(&mut self, term: &Term, cell: &Cell) -> Result<SignedInterval, Miss> {
        self.span_where(term, cell, &[])
    }

    /// Encloses the term over those points of the cell where the `known` terms have their signs. A known
    /// term must be listed before any that contains it.
    pub fn span_where(
        &mut self,
        term: &Term,
        cell: &Cell,
        known: &[(Term, Ordering)],
    ) -> Result<SignedInterval, Miss> {
        let program = Program::compile(known.iter().map(|(part, _)| part).chain([term]));
        self.spend(&program, 2)?;
        let region = self.line.region(cell);
        let mut encloser = Encloser::new(&program, self.precision);
        for (output, (_, sign)) in known.iter().enumerate() {
            encloser.assume(output, Signs::of(*sign), &region);
        }
        Ok(encloser.span(known.len(), &region))
    }

    /// The condition's truth all over the cell, wherever it has one, if an enclosure shows it.
    pub fn truth(&mut self, condition: &Term, cell: &Cell) -> Result<Option<bool>, Miss> {
        let program = Program::compile([condition]);
        self.spend(&program, 2)?;
        Ok(Encloser::new(&program, self.precision).truth(0, &self.line.region(cell)))
    }

    /// Whether the term is shown to have a value at the point, and that to be 0.
    pub fn is_zero_at(&mut self, term: &Term, point: &Term) -> Result<bool, Miss> {
        let equation = match point.operation() {
            Operation::Isolated(zero) => zero.equation.as_ref(),
            _ => None,
        };
        // The point's own equation needs no algebra.
        let known = term.replace(&mut |part| equation?.is_same_as(part).then(Term::zero));
        self.is_zero(&at(&known, point))
    }

    /// Whether a term without the unknown is shown to be 0.
    pub fn is_zero(&mut self, term: &Term) -> Result<bool, Miss> {
        let is_zero = Condition::sign(term, Signs::ZERO);
        match self.evaluation.truth(&is_zero, [self.precision; 2]) {
            Err(Unanswered::Limit(Limit::Steps)) => Err(Miss::OutOfSteps),
            outcome => Ok(matches!(outcome, Ok(true))),
        }
    }

    /// Whether algebra shows that the term is 0 all over a narrow cell. An analytic function is
    /// then 0 on any cell around that one.
    pub fn vanishes(&mut self, term: &Term, narrow: &Cell) -> Result<bool, Miss> {
        self.is_zero_at(term, &narrow.any())
    }

    /// The signs of a term that is analytic on the cell.
    pub fn chart(&mut self, term: &Term, cell: &Cell) -> Result<Chart, Miss> {
        let mut sign = sign_of(&self.span(term, cell)?);
        // The test for being 0 everywhere uses a tiny cell, at a share that is unlikely to be special.
        let lower = cell.width() * Rational::from((377, 987)) + &cell.lower;
        let upper = (cell.width() >> (self.precision.bits() / 2)) + &lower;
        if sign.is_none() && self.vanishes(term, &Cell::new(lower, upper))? {
            sign = Some(Ordering::Equal);
        }
        if let Some(sign) = sign {
            return Ok(Chart::of_sign(cell, sign));
        }
        if let Some(chart) = self.by_cutting(term, cell, FIRST_CELLS)? {
            return Ok(chart);
        }
        if let Some(chart) = self.by_factors(term, cell)? {
            return Ok(chart);
        }
        self.by_cutting(term, cell, usize::MAX)?
            .ok_or(Miss::OutOfSteps)
    }

    pub fn factors(&mut self, term: &Term) -> Option<Vec<(Term, bool)>> {
        factors(term, &mut self.evaluation.budget)
    }

    /// Charts each factor where those before it have a sign.
    fn by_factors(&mut self, term: &Term, cell: &Cell) -> Result<Option<Chart>, Miss> {
        let Some(factors) = self.factors(term) else {
            return Ok(None);
        };
        let mut chart = Chart::of_sign(cell, Ordering::Greater);
        for (factor, is_odd) in factors {
            for (cell, so_far) in std::mem::take(&mut chart.signed) {
                let part = match sign_of(&self.span(&factor, &cell)?) {
                    Some(sign) => Some(Chart::of_sign(&cell, sign)),
                    None => self.by_cutting(&factor, &cell, CELLS_PER_FACTOR)?,
                };
                let Some(part) = part else {
                    return Ok(None);
                };
                chart.unsigned.extend(part.unsigned);
                for (cell, sign) in part.signed {
                    chart
                        .signed
                        .push((cell, times(so_far, of_power(sign, is_odd))));
                }
            }
        }
        Ok(Some(chart))
    }

    /// `None` if it takes more than this many cells.
    fn by_cutting(
        &mut self,
        term: &Term,
        whole: &Cell,
        mut cells: usize,
    ) -> Result<Option<Chart>, Miss> {
        let program = Program::compile([term, &slope(term)]);
        let mut curve = Graph {
            encloser: Encloser::new(&program, self.precision),
            program: &program,
            line: self.line,
            whole,
        };
        let mut signs = Parts::new();
        let mut pending = VecDeque::from([whole.clone()]);
        while let Some(cell) = pending.pop_front() {
            if cells == 0 {
                return Ok(None);
            }
            cells -= 1;
            self.spend(&program, ENCLOSURES_PER_CELL)?;
            match self.settled(&mut curve, &cell)? {
                Some(parts) => signs.extend(parts),
                None => pending.extend(cell.parts(whole)),
            }
        }
        signs.sort();
        signs.dedup_by(|(next, next_sign), (cell, sign)| {
            let goes_on = sign == next_sign && cell.meets(next);
            if goes_on {
                *cell = cell.hull(next);
            }
            goes_on
        });
        let mut chart = Chart::default();
        for (cell, sign) in signs {
            match sign {
                Some(sign) => chart.signed.push((cell, sign)),
                None => chart.unsigned.push(self.unsigned(term, &mut curve, cell)?),
            }
        }
        Ok(Some(chart))
    }

    /// The cell in parts, each with its sign if it has one. `None` if it should be cut.
    fn settled(&mut self, curve: &mut Graph, cell: &Cell) -> Result<Option<Parts>, Miss> {
        let whole = |sign| Ok(Some(vec![(cell.clone(), sign)]));

        if let Some(sign) = strict(&curve.over(VALUE, cell)) {
            return whole(Some(sign));
        }
        // The encloser still holds this cell's values, which the slope shares.
        let slope = curve.encloser.span(SLOPE, &self.line.region(cell));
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
                _ => self.around_zero(curve, cell, direction).map(Some),
            };
        }
        let is_lost_in_rounding = strict(&middle).is_none() && at_ends() == [None, None];
        if self.is_narrow(cell) || (is_lost_in_rounding && self.may_be_isolating(cell)) {
            return whole(None);
        }
        Ok(None)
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

    /// Narrows down the one zero in a cell on which the formula only rises or only falls.
    fn around_zero(
        &mut self,
        curve: &mut Graph,
        cell: &Cell,
        direction: Ordering,
    ) -> Result<Parts, Miss> {
        let finest = cell.size() >> self.precision.bits();
        let mut zero = cell.clone();
        while zero.width() > finest {
            self.spend(curve.program, ENCLOSURES_PER_CELL)?;
            let has_stalled;
            (zero, has_stalled) = newton_step(curve, &zero, direction);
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
        Ok(parts)
    }

    /// The cell as an isolating interval. Its point is a short fraction at which the term is 0, or else
    /// the one place where the term crosses 0, if either can be shown.
    fn unsigned(
        &mut self,
        term: &Term,
        curve: &mut Graph,
        cell: Cell,
    ) -> Result<IsolatingInterval, Miss> {
        if !self.may_be_isolating(&cell) {
            return Err(Miss::Doubt("is lost in rounding errors".to_owned()));
        }
        let margin = cell.width() >> GUARD_BITS;
        let fraction = simplest_inside(&(cell.lower.clone() - &margin), &(margin + &cell.upper));
        let is_short = cell.width() * fraction.denom() * fraction.denom() < 1.0 / 4096.0;
        let mut points = Vec::new();
        if is_short
            && cell.holds(&Cell::point(&fraction))
            && self.is_zero_at(term, &Term::constant(&fraction))?
        {
            points.push(Term::constant(fraction));
        } else if curve.at(&cell.lower).times(&curve.at(&cell.upper)).signs() == Signs::NEGATIVE
            && strict(&curve.over(SLOPE, &cell)).is_some()
        {
            let ends = [cell.lower.clone(), cell.upper.clone()];
            points.push(IsolatedZero::term(ends, Some(term.clone())));
        }
        Ok(IsolatingInterval { cell, points })
    }
}

/// A part of the cell. Left of it the formula has the sign opposite to `direction`, and right of
/// it that sign. The flag says that rounding errors keep it from shrinking.
fn newton_step(curve: &mut Graph, cell: &Cell, direction: Ordering) -> (Cell, bool) {
    let [left, right] = cell.parts(curve.whole);
    let cut = left.upper.clone();
    let value = curve.at(&cut);
    let part = match strict(&value) {
        Some(sign) if sign == direction => left,
        Some(_) => right,
        None => cell.clone(),
    };
    let step = value.times(&curve.over(SLOPE, cell).reciprocal());
    let landing = SignedInterval::around(&cut, curve.line.precision).plus(&step.negated());
    // An end that is too small for a fraction reads as 0, which may be on its wrong side.
    let is_true_end = |end: &Rational| !end.is_zero() || landing.signs() == Signs::ZERO;
    let [lower, upper] = landing.ends().map(|end| end.filter(is_true_end));
    let clamped = |end: Rational| Ord::clamp(end, part.lower.clone(), part.upper.clone());
    let next = Cell::new(
        lower.map_or(part.lower.clone(), clamped),
        upper.map_or(part.upper.clone(), clamped),
    );
    let has_stalled = strict(&value).is_none() && next.width() * 2u32 > cell.width();
    (next, has_stalled)
}
