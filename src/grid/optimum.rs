//! The cells that every sweep has: its axes, the link terms and the optimal strategy. They come from
//! the fast number type where that decides, and else exactly as `solve` finds them.

use itertools::Itertools;

use super::Sweep;
use super::memo::{Cursor, Memo};
use crate::environment::Formulas;
use crate::error::Result;
use crate::input::Setting;
use crate::language::{Condition, Evaluation, Term};
use crate::model::{Description, Links, OPTIMUM, Optimum, Symbol};
use crate::number::{
    Certified, Decided, Decimal, Digits, Exactness, Precision, Real, Undecided, refine,
};
use crate::output::table::{Head, RowWriter, Type};
use crate::paper::best;

/// A column that depends on few axes, and so repeats along the others.
#[derive(Clone, Copy)]
enum Repeating {
    Axis(usize),
    Link(Symbol, &'static str),
}

impl Sweep {
    fn repeating_columns(&self) -> Vec<Repeating> {
        let is_abstract = self.base.description == Description::Abstract;
        let links = [
            (Symbol::Phi, "phi", true),
            (
                Symbol::Beta,
                "beta",
                self.shows_beta || !self.base.values.contains_key(&Symbol::Beta),
            ),
            (Symbol::IotaC, "iota_c", is_abstract),
            (Symbol::IotaF, "iota_f", is_abstract),
        ];
        let shown = links.into_iter().filter(|(_, name, is_shown)| {
            *is_shown && self.axes.iter().all(|axis| axis.name.text != *name)
        });
        (0..self.axes.len())
            .map(Repeating::Axis)
            .chain(shown.map(|(primitive, name, _)| Repeating::Link(primitive, name)))
            .collect()
    }

    /// The heading of one of [`Optimum::COLUMNS`].
    pub fn column_of_optimum(&self, name: &str) -> String {
        let place = Optimum::<Real>::COLUMNS
            .iter()
            .position(|column| *column == name);
        self.optimum_headings[place.expect("the optimum has it")].clone()
    }

    pub(super) fn optimum_head(&self, head: Head) -> Head {
        let links = self
            .repeating_columns()
            .into_iter()
            .filter_map(|column| match column {
                Repeating::Link(_, name) => Some(name),
                Repeating::Axis(_) => None,
            });
        let is_physical = self.base.description == Description::Physical;
        let of_network = |head: Head| {
            head.reals(links)
                .reals(["iota_c", "iota_f"].into_iter().filter(|_| is_physical))
                .column("regime", Type::Text)
                .reals(self.optimum_headings.iter().map(String::as_str))
        };
        let head = head.reals(self.axes.iter().map(|axis| axis.name.text.as_str()));
        match self.is_network {
            Some(_) => head.ending_coordinates().with_nulls(of_network),
            None => of_network(head.ending_coordinates()),
        }
    }
}

/// A column is the name that heads it. So where the user sets a probability or a price, the
/// optimum's columns take their full names, such as `best_throughput`. If the user has taken that
/// name too, it is `optimum_throughput`.
pub(super) fn headings(formulas: &Formulas, columns: &[(Setting, Setting)]) -> [String; 6] {
    let names = &formulas.environment.names;
    let mut of_play = Symbol::all().filter(|symbol| symbol.is_of_play());
    let has_own_play =
        of_play.any(|symbol| formulas.is_replaced(symbol)) || names.is_users("throughput");
    Optimum::<Real>::COLUMNS.map(|name| {
        let full = format!("best_{name}");
        if !has_own_play {
            name.to_owned()
        } else if names.is_users(&full) || columns.iter().any(|(own, _)| own.text == full) {
            format!("optimum_{name}")
        } else {
            full
        }
    })
}

/// What all threads share.
pub struct OptimumColumns {
    repeating: Vec<(Repeating, Memo<Result<Decimal>>)>,
}

/// One thread's view of them.
pub struct OptimumWriter<'a> {
    sweep: &'a Sweep,
    digits: Digits,
    repeating: Vec<(Repeating, Cursor<'a, Result<Decimal>>)>,
}

impl OptimumColumns {
    pub fn new(sweep: &Sweep) -> Self {
        let repeating = sweep.repeating_columns().into_iter().map(|column| {
            let memo = match column {
                Repeating::Axis(axis) => Memo::new(sweep, |index| index == axis),
                Repeating::Link(link, _) => Memo::of_term(sweep, &link.term()),
            };
            (column, memo)
        });
        Self {
            repeating: repeating.collect(),
        }
    }

    pub fn writer<'a>(&'a self, sweep: &'a Sweep, digits: Digits) -> OptimumWriter<'a> {
        OptimumWriter {
            repeating: self
                .repeating
                .iter()
                .map(|(column, memo)| (*column, memo.cursor()))
                .collect_vec(),
            sweep,
            digits,
        }
    }
}

impl OptimumWriter<'_> {
    /// `optimum` is that of `links`, if they decide it.
    #[inline]
    pub fn write<T: Certified>(
        &mut self,
        row: &mut RowWriter,
        position: &[usize],
        links: &Links<T>,
        optimum: Option<&Optimum<T>>,
    ) -> Result<()> {
        let sweep = self.sweep;
        let digits = self.digits;
        for (column, cursor) in &mut self.repeating {
            let cell = cursor.get(position, || column.cell(sweep, position, links, digits));
            row.decimal(cell.as_ref().map_err(Clone::clone)?);
        }
        // The fast way may be unable to tell whether a decimal is exact. The slow way has the last
        // word.
        let quickly = |optimum| {
            row.attempt(|row| match self.new_cells(row, links, optimum)? {
                Exactness::Unknown => Err(Undecided::ROUNDING),
                _ => Ok(()),
            })
        };
        if optimum.map(quickly) == Some(Ok(())) {
            return Ok(());
        }
        if !sweep.changed.is_empty() {
            return self.new_cells_by_formulas(row, position);
        }
        Ok(refine(digits, |precision| {
            let links = sweep.network(position).links(precision);
            row.attempt(|row| self.new_cells(row, &links, &Optimum::of(&links)?).map(drop))
        })?)
    }

    /// A link that the user has changed may lie on a border between regimes, where only the
    /// algebra of formulas can tell the side.
    #[cold]
    fn new_cells_by_formulas(&self, row: &mut RowWriter, position: &[usize]) -> Result<()> {
        let (sweep, digits) = (self.sweep, self.digits);
        let precisions = [Precision::for_digits(digits), Precision::CAP];
        let mut evaluation = Evaluation::at(precisions[0]);
        let links = Links::from_fn(|link| sweep.closed(&link.term(), position));
        let mut enclose = |link: &Term| {
            evaluation
                .exact_enclosure(link, precisions[0])
                .map_err(|_| Undecided::SIGN)
        };
        let by_enclosures = links.try_map(&mut enclose).and_then(|links| {
            row.attempt(|row| self.new_cells(row, &links, &Optimum::of(&links)?).map(drop))
        });
        if by_enclosures.is_ok() {
            return Ok(());
        }
        if sweep.base.description == Description::Physical {
            for iota in [&links.iota_c, &links.iota_f] {
                row.decimal(&evaluation.decimal(iota, digits, Precision::CAP)?);
            }
        }
        for rule in OPTIMUM {
            let tests = rule
                .tests
                .iter()
                .map(|(border, signs)| Condition::sign(&border.value(&links), *signs));
            if evaluation.truth(&Condition::all(tests), precisions)? {
                row.text(rule.regime.name());
                break;
            }
        }
        for value in best() {
            let closed = sweep.closed(value, position);
            row.decimal(&evaluation.decimal(&closed, digits, Precision::CAP)?);
        }
        Ok(())
    }

    /// The cells that are new in every row. The result is `Unknown` if that of any cell is.
    #[inline]
    fn new_cells<N: Certified>(
        &self,
        row: &mut RowWriter,
        links: &Links<N>,
        optimum: &Optimum<N>,
    ) -> Decided<Exactness> {
        let mut is_known = true;
        if self.sweep.base.description == Description::Physical {
            for iota in [&links.iota_c, &links.iota_f] {
                is_known &= row.real(iota, self.digits)? != Exactness::Unknown;
            }
        }
        row.text(optimum.regime.name());
        for value in optimum.values() {
            is_known &= row.real(value, self.digits)? != Exactness::Unknown;
        }
        Ok(if is_known {
            Exactness::Inexact
        } else {
            Exactness::Unknown
        })
    }
}

impl Repeating {
    fn value(self, sweep: &Sweep, position: &[usize], precision: Precision) -> Real {
        match self {
            Self::Axis(index) => sweep.axes[index].value(position[index]).at(precision),
            Self::Link(link, _) => sweep.network(position).value(link, precision),
        }
    }

    #[cold]
    fn cell<T: Certified>(
        self,
        sweep: &Sweep,
        position: &[usize],
        links: &Links<T>,
        digits: Digits,
    ) -> Result<Decimal> {
        let first_try = match self {
            Self::Axis(index) => sweep.axes[index]
                .value(position[index])
                .at(Precision::for_digits(digits)),
            Self::Link(link, _) => links.get(link).clone(),
        };
        match (Decimal::of(&first_try, digits), self) {
            (Ok(decimal), _) => Ok(decimal),
            (_, Self::Link(link, _)) if sweep.changed.contains(&link) => {
                Ok(sweep.closed(&link.term(), position).decimal(digits)?)
            }
            _ => Ok(refine(digits, |precision| {
                Decimal::of(&self.value(sweep, position, precision), digits)
            })?),
        }
    }
}
