//! The one place where a formula is greatest.
//!
//! Where its slope has a sign, a formula is greater at one end. So the candidates are the ends of
//! the interval, the borders between cases, and the zeros of the slope, unless the formula rises
//! away from them. Each gets an enclosure of its values, and the answer is the one that certainly
//! beats all others.

use std::cmp::Ordering;

use super::border::BorderPoint;
use super::cases::{Case, Cases};
use super::cell::{Cell, IsolatingInterval};
use super::chart::{RootIsolator, sign_of, slope, times};
use super::{Line, Miss, at};
use crate::language::Term;
use crate::number::{SignedInterval, Signs};

/// A place where the formula may be greatest.
struct Contender {
    kind: Summit,
    /// A point, or some number of a narrow cell.
    place: Term,
    /// Holds every value that the formula may have there.
    possible: SignedInterval,
}

enum Summit {
    /// The formula is this term at the place.
    Point(Term),
    /// It is this term, and constant, on the whole cell.
    Flat(Term, Cell),
    /// It rises toward the place, and is not shown to reach its limit there.
    Approach,
    /// Too much may happen there.
    Unclear,
}

fn is_below(low: &SignedInterval, high: &SignedInterval) -> bool {
    high.plus(&low.negated()).signs() == Signs::POSITIVE
}

pub fn find(formula: &Term, isolator: &mut RootIsolator) -> Result<Term, Miss> {
    let mut contest = Contest {
        cases: Cases::of(formula),
        candidates: Vec::new(),
        best: None,
    };
    contest.run(isolator)?;
    let mut leaders = std::mem::take(&mut contest.candidates);
    leaders.retain(|candidate| !contest.beats(&candidate.possible));
    leaders.sort_by_key(|leader| Cell::around(&leader.place));
    winner(&leaders, isolator)
}

/// The place of the one leader, or else why there is no one place.
fn winner(leaders: &[Contender], isolator: &mut RootIsolator) -> Result<Term, Miss> {
    let line = isolator.line;
    let mut values = Vec::new();
    for leader in leaders {
        match &leader.kind {
            Summit::Point(_) if leaders.len() == 1 => return Ok(leader.place.clone()),
            Summit::Point(term) | Summit::Flat(term, _) => values.push(at(term, &leader.place)),
            Summit::Approach | Summit::Unclear => return Err(unreached(leader, leaders, line)),
        }
    }
    let Some((first, others)) = values.split_first() else {
        let words = "has no answer: the formula has no value in that interval";
        return Err(Miss::NoOneValue(words.to_owned()));
    };
    let places = line.listed(leaders.iter().map(|leader| &leader.place));
    for other in others {
        if !isolator.is_zero(&(other.clone() - first))? {
            let words = format!("cannot tell apart the values at {places}");
            return Err(Miss::Doubt(words));
        }
    }
    let extent = match flat_run(leaders) {
        Some(ends) => format!("all the way {}", line.stretch(&ends)),
        None => format!("at {places}"),
    };
    let best = line.search.aim.superlative();
    let words = format!("has several answers: it is {best} {extent}");
    Err(Miss::NoOneValue(words))
}

/// What to say if one of the leaders is a value that the formula is not shown to reach.
fn unreached(leader: &Contender, leaders: &[Contender], line: &Line) -> Miss {
    let (best, place) = (line.search.aim.superlative(), line.listed([&leader.place]));
    let mut kinds = leaders.iter().map(|other| &other.kind);
    if kinds.all(|kind| matches!(kind, Summit::Approach)) {
        return Miss::NoOneValue(format!(
            "has no answer: the formula has no {best} value, as it runs into a pole, a jump or a gap at {place}"
        ));
    }
    let doubt = match flat_run(leaders).map(|ends| line.stretch(&ends)) {
        Some(stretch) => format!("is constant {stretch}, and may pass that value beside"),
        None => "may have a pole, a jump or a gap at".to_owned(),
    };
    Miss::Doubt(format!(
        "cannot tell where it is {best}: the formula {doubt} {place}"
    ))
}

/// The ends of the first run of flat stretches, which are the points beside it if those tie too.
fn flat_run(leaders: &[Contender]) -> Option<[Term; 2]> {
    let flat = |index: usize| match &leaders.get(index)?.kind {
        Summit::Flat(_, cell) => Some(cell),
        _ => None,
    };
    let first = (0..leaders.len()).find(|&index| flat(index).is_some())?;
    let onward = (first..)
        .step_by(2)
        .take_while(|&index| flat(index).is_some());
    let last = onward.last()?;
    let ends = [
        (first.checked_sub(1), &flat(first)?.lower),
        (Some(last + 1), &flat(last)?.upper),
    ];
    let reach = (flat(first)?.hull(flat(last)?)).width() >> 32;
    Some(ends.map(|(beside, end)| {
        let near = Cell::new(end.clone() - &reach, end.clone() + &reach);
        let place = beside.and_then(|index| Some(leaders.get(index)?.place.clone()));
        let place = place.filter(|place| Cell::around(place).meets(&near));
        place.unwrap_or_else(|| near.any())
    }))
}

struct Contest {
    cases: Cases,
    candidates: Vec<Contender>,
    /// Holds the greatest of the values that the formula has been seen to have.
    best: Option<SignedInterval>,
}

impl Contest {
    fn beats(&self, values: &SignedInterval) -> bool {
        (self.best.as_ref()).is_some_and(|best| is_below(values, best))
    }

    /// Notes that the formula equals this term somewhere in the cell, so its greatest value is no lower.
    /// Returns an enclosure of the term there.
    fn see(
        &mut self,
        term: &Term,
        cell: &Cell,
        isolator: &mut RootIsolator,
    ) -> Result<SignedInterval, Miss> {
        let value = isolator.span(term, cell)?;
        self.best = Some(self.best.as_ref().unwrap_or(&value).greatest(&value));
        Ok(value)
    }

    fn add(&mut self, kind: Summit, place: Term, possible: SignedInterval) {
        self.candidates.push(Contender {
            kind,
            place,
            possible,
        });
    }

    fn add_point(
        &mut self,
        term: &Term,
        place: Term,
        isolator: &mut RootIsolator,
    ) -> Result<(), Miss> {
        let value = self.see(term, &Cell::around(&place), isolator)?;
        self.add(Summit::Point(term.clone()), place, value);
        Ok(())
    }

    fn run(&mut self, isolator: &mut RootIsolator) -> Result<(), Miss> {
        let pieces = self.cases.pieces(isolator)?;
        let mut borders = pieces.borders;
        let mut monotone = Vec::new();
        for (cell, case) in pieces.plain {
            if let Case::Smooth(term) = case {
                let chart = isolator.chart(&slope(&term), &cell)?;
                borders.extend(chart.unsigned);
                for (cell, trend) in chart.signed {
                    monotone.push((cell, trend, term.clone()));
                }
            }
        }
        let borders = IsolatingInterval::joined(borders);
        for (cell, trend, term) in monotone {
            if !borders.iter().any(|border| border.cell.holds(&cell)) {
                self.on_stretch(&term, cell, trend, isolator)?;
            }
        }
        for interval in borders {
            let possible = isolator.span(&self.cases.unguarded, &interval.cell)?;
            if !self.beats(&possible) && !self.at_border(&interval, isolator)? {
                self.within(&interval, possible, isolator)?;
            }
        }
        Ok(())
    }

    /// Takes up a cell on which the formula only rises, only falls or is flat. Its higher end is a
    /// candidate only if the interval ends there.
    fn on_stretch(
        &mut self,
        term: &Term,
        cell: Cell,
        trend: Ordering,
        isolator: &mut RootIsolator,
    ) -> Result<(), Miss> {
        let whole = &isolator.line.whole;
        for (end, of_whole, outward) in [
            (&cell.lower, &whole.lower, Ordering::Less),
            (&cell.upper, &whole.upper, Ordering::Greater),
        ] {
            if end == of_whole && trend != outward.reverse() {
                self.add_point(term, Term::constant(end), isolator)?;
            } else if trend == outward {
                self.see(term, &Cell::point(end), isolator)?;
            }
        }
        if trend.is_eq() {
            let middle = cell.middle();
            let value = self.see(term, &Cell::point(&middle), isolator)?;
            self.add(
                Summit::Flat(term.clone(), cell),
                Term::constant(middle),
                value,
            );
        }
        Ok(())
    }

    /// Returns whether all that happens in the interval is shown to happen at one point.
    fn at_border(
        &mut self,
        interval: &IsolatingInterval,
        isolator: &mut RootIsolator,
    ) -> Result<bool, Miss> {
        let Some(BorderPoint { point, at, sides }) =
            BorderPoint::of(interval, &self.cases, isolator)?
        else {
            return Ok(false);
        };
        let mut trends = Vec::new();
        for (side, case) in &sides {
            if let Case::Smooth(term) = case {
                let Some(sign) = side.sign(&slope(term), isolator)? else {
                    return Ok(false);
                };
                trends.push((side, term, times(sign, side.direction)));
            }
        }
        let mut is_surpassed = false;
        for (side, term, outward) in trends {
            let is_continuous = match &at {
                Case::Smooth(value) => {
                    value.is_same_as(term)
                        || isolator.is_zero_at(&(term.clone() - value), &point)?
                }
                _ => false,
            };
            is_surpassed |= is_continuous && outward.is_gt();
            let end = side.far_end();
            let whole = &isolator.line.whole;
            if outward.is_lt() && !is_continuous {
                self.see(term, &end, isolator)?;
                self.add(Summit::Approach, point.clone(), side.span(term, isolator)?);
            } else if outward.is_ge() && [&whole.lower, &whole.upper].contains(&&end.lower) {
                self.add_point(term, Term::constant(end.lower), isolator)?;
            }
        }
        if let (Case::Smooth(value), false) = (&at, is_surpassed) {
            self.add_point(value, point, isolator)?;
        }
        Ok(true)
    }

    /// Takes up a narrow cell whose events could not be pinned to one point. If the formula is smooth
    /// there, some point of the cell is a candidate.
    fn within(
        &mut self,
        interval: &IsolatingInterval,
        possible: SignedInterval,
        isolator: &mut RootIsolator,
    ) -> Result<(), Miss> {
        let cell = &interval.cell;
        let case = self.cases.by_signs(isolator, |difference, isolator| {
            Ok(sign_of(&isolator.span(difference, cell)?))
        })?;
        match case {
            Some(Case::Smooth(term)) => self.add_point(&term, cell.any(), isolator)?,
            Some(_) => {}
            None => self.add(Summit::Unclear, interval.place(), possible),
        }
        Ok(())
    }
}
