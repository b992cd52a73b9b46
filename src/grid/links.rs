//! The four links of each row.
//!
//! A link that follows from the parameters alone is computed by its definition in the table of
//! variables. One that the user changed is a formula like any column.

use std::cell::LazyCell;
use std::cmp::Ordering;

use super::Sweep;
use super::compiled::{Compiled, RowInputs, Runner};
use super::memo::{Cursor, Memo, WORTH_EXACT_WORK};
use crate::error::Result;
use crate::language::{Condition, Evaluation, Unanswered};
use crate::model::{Description, Links, Symbol};
use crate::number::{Certified, Digits, Precision, Real, Signs};

/// What a row takes from a memo. The field operations make the rest.
const SHARED: [Symbol; 7] = [
    Symbol::Phi,
    Symbol::Beta,
    Symbol::Theta,
    Symbol::GainNear,
    Symbol::GainFar,
    Symbol::IotaC,
    Symbol::IotaF,
];

/// What all threads share.
pub struct LinkCells<T> {
    /// In the order of [`SHARED`].
    memos: [Memo<T>; SHARED.len()],
    changed: Vec<(Symbol, Compiled<T>)>,
    is_network: Option<Compiled<T>>,
}

/// One thread's view of them.
pub struct LinkSource<'a, T: Certified> {
    sweep: &'a Sweep,
    precision: Precision,
    /// Each with whether it serves enough rows to be worked out exactly.
    cursors: [(bool, Cursor<'a, T>); SHARED.len()],
    changed: Vec<(Symbol, Runner<'a, T>)>,
    is_network: Option<Runner<'a, T>>,
}

impl<T: Certified> LinkCells<T> {
    pub fn new(sweep: &Sweep) -> Self {
        let changed = sweep.changed.iter().map(|&link| {
            let term = link.term().substitute(&sweep.links);
            (link, Compiled::link(&term, sweep))
        });
        Self {
            memos: SHARED.map(|symbol| Memo::of_parameters(sweep, &sweep.base.inputs(symbol))),
            is_network: (sweep.is_network.as_ref()).map(|test| Compiled::link(test.term(), sweep)),
            changed: changed.collect(),
        }
    }

    pub fn source<'a>(&'a self, sweep: &'a Sweep, digits: Digits) -> LinkSource<'a, T> {
        let precision = Precision::for_digits(digits);
        let changed = (self.changed.iter())
            .map(|(link, compiled)| (*link, Runner::new(compiled, sweep, precision)));
        LinkSource {
            sweep,
            precision,
            cursors: (self.memos.each_ref())
                .map(|memo| (memo.rows_served >= WORTH_EXACT_WORK, memo.cursor())),
            is_network: (self.is_network.as_ref()).map(|test| Runner::new(test, sweep, precision)),
            changed: changed.collect(),
        }
    }
}

impl<T: Certified> LinkSource<'_, T> {
    /// Whether each variable that the user has set is within its range.
    #[inline]
    pub fn is_network(&mut self, position: &[usize]) -> Result<bool> {
        let (Some(runner), Some(test)) = (&mut self.is_network, &self.sweep.is_network) else {
            return Ok(true);
        };
        if let Ok(holds) = runner.truth(&RowInputs::before_links(position)) {
            return Ok(holds);
        }
        match test
            .substitute(&self.sweep.inputs(position))
            .truth(Precision::CAP)
        {
            Err(Unanswered::NoValue(_)) => Ok(false),
            outcome => Ok(outcome?),
        }
    }

    /// `None` where ι_c is not below ι_f, which is no network.
    #[inline]
    pub fn links(&mut self, position: &[usize]) -> Result<Option<Links<T>>> {
        let Self {
            sweep, precision, ..
        } = *self;
        let is_physical = sweep.base.description == Description::Physical;
        let changed = self.changed_links(position)?;
        let network = LazyCell::new(|| sweep.network(position));
        let mut shared = |symbol| {
            let slot = SHARED.iter().position(|shared| *shared == symbol);
            let (is_worth_exact_work, cursor) = &mut self.cursors[slot.expect("it is shared")];
            let value = cursor.get(position, || {
                if *is_worth_exact_work {
                    T::enclosing(&network.value(symbol, precision))
                } else {
                    network.value::<T>(symbol, precision).for_reuse()
                }
            });
            value.clone()
        };
        let links = Links::from_fn(|symbol| {
            if let Some((_, value)) = changed.iter().find(|(moved, _)| *moved == symbol) {
                value.clone()
            } else if is_physical && matches!(symbol, Symbol::IotaC | Symbol::IotaF) {
                (symbol.definition(&mut shared, precision)).expect("it is tied")
            } else {
                shared(symbol)
            }
        });

        // The geometry orders the links of a physical network, unless the user has changed them.
        let is_ordered = (is_physical && changed.is_empty())
            || match links.iota_c.compare(&links.iota_f) {
                Ok(order) => order.is_lt(),
                Err(_) => sweep.is_ordered(position)?,
            };
        Ok(is_ordered.then_some(links))
    }

    #[inline]
    fn changed_links(&mut self, position: &[usize]) -> Result<Vec<(Symbol, T)>> {
        let point = RowInputs::before_links(position);
        let mut values = Vec::new();
        for (link, runner) in &mut self.changed {
            let value = match runner.number(&point) {
                Ok(value) if is_plainly_a_probability(&value) => value,
                _ => T::enclosing(&self.sweep.link_with_care(*link, position)?),
            };
            values.push((*link, value));
        }
        Ok(values)
    }
}

fn is_plainly_a_probability<T: Certified>(value: &T) -> bool {
    value.sign() == Ok(Ordering::Greater) && value.compare(&T::one()) == Ok(Ordering::Less)
}

impl Sweep {
    fn holds(&self, condition: &Condition, position: &[usize]) -> Result<bool> {
        let closed = condition.substitute(&self.links);
        let closed = closed.substitute(&self.inputs(position));
        Ok(closed.truth(Precision::CAP)?)
    }

    pub(super) fn is_ordered(&self, position: &[usize]) -> Result<bool> {
        let [near, far] = [Symbol::IotaC, Symbol::IotaF].map(Symbol::term);
        self.holds(&Condition::compare(&near, Signs::NEGATIVE, &far), position)
    }

    #[cold]
    fn link_with_care(&self, link: Symbol, position: &[usize]) -> Result<Real> {
        let closed = self.closed(&link.term(), position);
        Ok(Evaluation::at(Precision::LEAST).first_enclosure(&closed)?)
    }
}
