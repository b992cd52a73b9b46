//! `root`, `argmax` and `argmin`: the one place in an interval that has a property.
//!
//! Nothing is sampled. `chart` finds the sign of a smooth formula on the whole interval, by
//! enclosures. `cases` uses such charts to cut the interval wherever the formula changes its case
//! or leaves its domain. `root` and `peak` then read their answer off the pieces.

mod cases;
mod cell;
mod chart;
mod peak;
mod root;

use std::sync::{Arc, Mutex};

use itertools::Itertools;
use rug::Rational;

use self::cell::{Cell, IsolatingInterval};
use self::chart::RootIsolator;
use crate::algebra::Variable;
use crate::error::Result;
use crate::language::{
    Aim, Cause, Computed, Condition, Limit, Opaque, OpaqueFunction, Operation, Part, Stop,
    Substitution, Term,
};
use crate::number::{Field, Precision, Real, Signs, Undecided};

/// What is still in doubt at this precision is most likely a tie that algebra has missed.
const LAST_PRECISION: Precision = Precision::of_bits(1024);
const MAX_LISTED: usize = 6;

impl Aim {
    fn superlative(self) -> &'static str {
        if self == Self::Least {
            "least"
        } else {
            "greatest"
        }
    }
}

/// One call of `root`, `argmax` or `argmin`.
#[derive(Debug, Clone)]
pub struct Search {
    pub aim: Aim,
    pub formula: Term,
    /// The variable that runs through the interval. Nothing outside the formula has it.
    pub unknown: Variable,
    /// Its name, as it was written.
    pub name: String,
    pub ends: [Term; 2],
    pub call: Part,
}

/// A search as an operation. Its operands are the values of its other variables, so a
/// substitution reaches those and never the unknown.
#[derive(Debug)]
struct Locator {
    search: Search,
    parameters: Vec<Variable>,
    /// The latest outcome, since a formula may ask for it many times.
    latest: Mutex<Option<(Precision, Computed<Real>)>>,
}

/// Why a search has no answer. The words follow the call in a message.
enum Miss {
    /// There is none, or there are several.
    NoOneValue(String),
    /// More precision may tell.
    Doubt(String),
    /// More precision would not help.
    Limit(String),
}

impl Search {
    /// The search as a term. It passes over the points that are not `allowed`.
    pub fn within(mut self, allowed: Vec<Condition>) -> Result<Term> {
        if !allowed.is_empty() {
            let outside = Term::unclear("the search passes over this point");
            let allowed = Condition::all(allowed);
            self.formula = if self.formula.is_truth() {
                self.formula.needing([allowed.choose(Term::one(), outside)])
            } else {
                allowed.choose(self.formula, outside)
            };
        }
        let size = self.formula.within_limits();
        size.map_err(|limit| self.call.error(limit.to_string()))?;
        let moves_inside = |part: &&Term| {
            matches!(part.operation(), Operation::Opaque(_))
                && part.variables().contains(&self.unknown)
        };
        if self.formula.subterms().iter().any(moves_inside) {
            let message = "a search inside another one may not depend on the outer one's variable";
            let help = "make that variable an axis of a sweep";
            return Err(self.call.error(message).help(help));
        }
        Ok(self.into_term())
    }

    fn into_term(self) -> Term {
        let parts = self.ends.iter().chain([&self.formula]);
        let variables = parts.flat_map(Term::variables).unique();
        let parameters = variables
            .filter(|&variable| variable != self.unknown)
            .collect_vec();
        let operands = parameters.iter().copied().map(Term::variable).collect();
        let locator = Locator {
            search: self,
            parameters,
            latest: Mutex::new(None),
        };
        Term::new(Operation::Opaque(Opaque(Arc::new(locator))), operands)
    }

    /// For a search that has no variable but its unknown.
    fn run(&self, precision: Precision) -> Computed<Real> {
        for inner in self.formula.subterms() {
            if matches!(inner.operation(), Operation::Opaque(_)) {
                inner.enclosure(precision)?;
            }
        }
        let (line, formula) = Line::of(self, precision)?;
        let mut isolator = RootIsolator::new(&line, precision);
        let found = match self.aim {
            Aim::Root => root::find(&formula, &mut isolator),
            Aim::Greatest => peak::find(&formula, &mut isolator),
            Aim::Least => peak::find(&-formula, &mut isolator),
        };
        let saying = |words: &str| {
            self.call
                .saying(&format!("`{}` {words}", self.call.words()))
        };
        match found {
            Ok(interval) => Ok(line.value(&interval)),
            Err(Miss::NoOneValue(words)) => Err(Stop::no_value(Cause::Unclear, &saying(&words))),
            Err(Miss::Doubt(_)) if precision < LAST_PRECISION => {
                Err(Undecided("the answer of a search").into())
            }
            Err(Miss::Doubt(words) | Miss::Limit(words)) => {
                Err(Stop::Limit(Box::new(Limit::Search(saying(&words)))))
            }
        }
    }
}

impl OpaqueFunction for Locator {
    fn applied_to(&self, values: &[Term]) -> Term {
        let values: Substitution = self
            .parameters
            .iter()
            .copied()
            .zip(values.to_vec())
            .collect();
        let search = Search {
            formula: self.search.formula.substitute(&values),
            ends: self.search.ends.clone().map(|end| end.substitute(&values)),
            ..self.search.clone()
        };
        search.into_term()
    }

    fn value(&self, precision: Precision) -> Computed<Real> {
        if !self.parameters.is_empty() {
            return Err(Undecided("a search whose parameters have no exact value").into());
        }
        let latest = || self.latest.lock().expect("no search panics");
        if let Some((known_at, outcome)) = &*latest()
            && *known_at == precision
        {
            return outcome.clone();
        }
        let outcome = self.search.run(precision);
        *latest() = Some((precision, outcome.clone()));
        outcome
    }
}

/// The interval that is searched. Its ends are fractions, so that they can be tested exactly.
struct Line<'a> {
    search: &'a Search,
    whole: Cell,
    /// The user's variable is `start + unknown·unit`.
    start: Real,
    unit: Real,
    precision: Precision,
}

impl<'a> Line<'a> {
    /// With the formula on that line. An interval with an irrational end becomes [0, 1].
    fn of(search: &'a Search, precision: Precision) -> Computed<(Self, Term)> {
        let [from, to] = &search.ends;
        let [start, end] = [
            from.exact_enclosure(precision)?,
            to.exact_enclosure(precision)?,
        ];
        if !Condition::compare(from, Signs::NEGATIVE, to).is_true(LAST_PRECISION) {
            let words = format!("`{}` needs its lower end first", search.call.words());
            return Err(Stop::no_value(Cause::Unclear, &search.call.saying(&words)));
        }
        let line = |whole, start, unit| Self {
            search,
            whole,
            start,
            unit,
            precision,
        };
        if let (Some(lower), Some(upper)) = (start.as_rational(), end.as_rational()) {
            let whole = Cell::new(lower.clone(), upper.clone());
            return Ok((
                line(whole, Real::zero(), Real::one()),
                search.formula.clone(),
            ));
        }
        let stretched = Term::variable(search.unknown) * (to.clone() - from) + from;
        let formula = search
            .formula
            .substitute(&[(search.unknown, stretched)].into());
        let whole = Cell::new(Rational::new(), Rational::from(1));
        Ok((line(whole, start.clone(), end - start), formula))
    }

    fn value(&self, interval: &IsolatingInterval) -> Real {
        let on_line = match &interval.exactly {
            Some(point) => Real::from(point.clone()),
            None => Real::between(&interval.cell.lower, &interval.cell.upper, self.precision),
        };
        on_line * &self.unit + &self.start
    }

    /// The isolating interval with as many digits as are certain, up to 20.
    fn text(&self, interval: &IsolatingInterval) -> String {
        cell::certain_digits(&self.value(interval))
    }

    /// As in "kappa = 1.1 and 1.5".
    fn listed(&self, texts: impl IntoIterator<Item = String>) -> String {
        let mut texts = Vec::from_iter(texts);
        if texts.len() > MAX_LISTED {
            let rest = texts.split_off(MAX_LISTED);
            texts.push(format!("{} more", rest.len()));
        }
        let name = &self.search.name;
        match texts.split_last() {
            Some((last, [_, ..])) => {
                let others = texts[..texts.len() - 1].join(", ");
                format!("{name} = {others} and {last}")
            }
            _ => format!("{name} = {}", texts.concat()),
        }
    }

    fn near(&self, interval: &IsolatingInterval) -> String {
        self.listed([self.text(interval)])
    }
}
