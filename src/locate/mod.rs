//! `root`, `argmax` and `argmin`: the one place in an interval that has a property.
//!
//! Nothing is sampled. `chart` finds the sign of a smooth formula on the whole interval, by
//! enclosures. `cases` uses such charts to cut the interval wherever the formula changes its case
//! or leaves its domain, and `border` looks at each such place closely. `root` and `peak` then read
//! their answer off the pieces.

mod border;
mod cases;
mod cell;
mod chart;
mod factors;
mod peak;
mod root;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use itertools::Itertools;

use self::cell::Cell;
use self::chart::RootIsolator;
use crate::algebra::{OutOfSteps, Variable};
use crate::error::Result;
use crate::language::{
    Aim, Cause, Computed, Condition, Evaluation, Limit, Opaque, OpaqueFunction, Operation, Part,
    Region, Stop, Substitution, Term, UNKNOWN,
};
use crate::number::{Field, Precision, SignedInterval, Signs};

/// What is still in doubt at this precision is most likely a tie that algebra has missed.
const LAST_PRECISION: Precision = Precision::of_bits(1 << 14);
const TOO_LONG: &str =
    "takes more steps than the limit for these digits; search a shorter interval";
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
}

/// Why a search has no answer. The words follow the call in a message.
enum Miss {
    /// There is none, or there are several.
    NoOneValue(String),
    /// More precision may tell.
    Doubt(String),
    /// More precision would not help.
    Limit(String),
    OutOfSteps,
}

impl From<OutOfSteps> for Miss {
    fn from(_: OutOfSteps) -> Self {
        Self::OutOfSteps
    }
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

    fn into_term(mut self) -> Term {
        let parts = self.ends.iter().chain([&self.formula]);
        let variables = parts.flat_map(Term::variables).unique();
        let parameters = variables
            .filter(|&variable| variable != self.unknown)
            .collect_vec();
        if parameters.is_empty() {
            self.formula = self
                .formula
                .substitute(&[(self.unknown, Term::variable(UNKNOWN))].into());
            self.unknown = UNKNOWN;
        }
        let operands = parameters.iter().copied().map(Term::variable).collect();
        let locator = Locator {
            search: self,
            parameters,
        };
        Term::new(Operation::Opaque(Opaque(Arc::new(locator))), operands)
    }

    /// For a search that has no variable but its unknown. Doubt is met with more precision.
    fn run(
        &self,
        mut precision: Precision,
        evaluation: &mut Evaluation,
    ) -> Computed<(Term, Precision)> {
        let saying = |words: &str| {
            self.call
                .saying(&format!("`{}` {words}", self.call.words()))
        };
        let mut doubt = None;
        let words = loop {
            let (line, formula) = Line::of(self, precision, evaluation)?;
            let mut isolator = RootIsolator::new(&line, evaluation);
            let found = match self.aim {
                Aim::Root => root::find(&formula, &mut isolator),
                Aim::Greatest => peak::find(&formula, &mut isolator),
                Aim::Least => peak::find(&-formula, &mut isolator),
            };
            match found {
                Ok(place) => return Ok((line.value(&place), precision)),
                Err(Miss::NoOneValue(words)) => {
                    return Err(Stop::no_value(Cause::Unclear, &saying(&words)));
                }
                Err(Miss::Doubt(words)) if precision < LAST_PRECISION => doubt = Some(words),
                Err(Miss::Doubt(words) | Miss::Limit(words)) => break words,
                Err(Miss::OutOfSteps) => break doubt.unwrap_or_else(|| TOO_LONG.to_owned()),
            }
            precision = precision.doubled();
        };
        Err(Stop::Limit(Box::new(Limit::Search(saying(&words)))))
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

    fn definition(&self) -> Option<(Aim, [&Term; 3])> {
        let Search {
            aim,
            formula,
            ends: [from, to],
            ..
        } = &self.search;
        self.parameters
            .is_empty()
            .then_some((*aim, [formula, from, to]))
    }

    fn answer(
        &self,
        precision: Precision,
        evaluation: &mut Evaluation,
    ) -> Computed<(Term, Precision)> {
        self.search.run(precision, evaluation)
    }
}

/// The interval that is searched. Its ends are fractions, so that they can be tested exactly.
struct Line<'a> {
    search: &'a Search,
    whole: Cell,
    /// The user's variable, in terms of the unknown.
    variable: Term,
    precision: Precision,
}

impl<'a> Line<'a> {
    /// The search's line, and its formula in terms of the line's unknown. An interval with an irrational
    /// end is mapped to [0, 1].
    fn of(
        search: &'a Search,
        precision: Precision,
        evaluation: &mut Evaluation,
    ) -> Computed<(Self, Term)> {
        let formula = evaluation.searched(&search.formula, precision)?;
        let from = evaluation.searched(&search.ends[0], precision)?;
        let to = evaluation.searched(&search.ends[1], precision)?;
        let start = evaluation.exact_enclosure(&from, precision)?;
        let end = evaluation.exact_enclosure(&to, precision)?;
        let is_in_order = Condition::compare(&from, Signs::NEGATIVE, &to);
        if !matches!(
            evaluation.truth(&is_in_order, [precision, LAST_PRECISION]),
            Ok(true)
        ) {
            let words = format!("`{}` needs its lower end first", search.call.words());
            return Err(Stop::no_value(Cause::Unclear, &search.call.saying(&words)));
        }
        let unknown = Term::variable(UNKNOWN);
        let (whole, variable) = match start.as_rational().zip(end.as_rational()) {
            Some((lower, upper)) => (Cell::new(lower.clone(), upper.clone()), unknown),
            None => (Cell::new(0.into(), 1.into()), unknown * (to - &from) + from),
        };
        let formula = at(&formula, &variable);
        let line = Self {
            search,
            whole,
            variable,
            precision,
        };
        Ok((line, formula))
    }

    /// The user's variable at a point of the line.
    fn value(&self, point: &Term) -> Term {
        at(&self.variable, point)
    }

    fn region(&self, cell: &Cell) -> Region {
        let span = SignedInterval::between(&cell.lower, &cell.upper, self.precision);
        Region::from([(UNKNOWN, span)])
    }

    /// The place with as many digits as are certain, up to 20.
    fn text(&self, place: &Term) -> String {
        let value = self.value(place).enclosure(self.precision);
        cell::certain_digits(&value.expect("the ends of the line have values"))
    }

    /// As in "from kappa = 1.1 to 1.5".
    fn stretch(&self, [from, to]: &[Term; 2]) -> String {
        format!("from {} to {}", self.listed([from]), self.text(to))
    }

    /// As in "kappa = 1.1 and 1.5".
    fn listed<'t>(&self, places: impl IntoIterator<Item = &'t Term>) -> String {
        let mut texts: Vec<_> = places.into_iter().map(|place| self.text(place)).collect();
        if texts.len() > MAX_LISTED {
            let rest = texts.split_off(MAX_LISTED);
            texts.push(format!("{} more", rest.len()));
        }
        let name = &self.search.name;
        let last = texts.pop().unwrap_or_default();
        if texts.is_empty() {
            format!("{name} = {last}")
        } else {
            format!("{name} = {} and {last}", texts.join(", "))
        }
    }
}

/// The term with this value for the unknown.
fn at(term: &Term, point: &Term) -> Term {
    term.substitute(&[(UNKNOWN, point.clone())].into())
}
