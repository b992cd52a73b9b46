//! The cells that every sweep has: its axes, the link terms and the best policy. They come from
//! the fast number type where that decides, and else exactly as `solve` finds them.

use itertools::Itertools;

use super::Sweep;
use super::memo::{Cursor, Memo, WORTH_EXACT_WORK};
use crate::model::{Description, Links, Optimum, Symbol};
use crate::number::{
    Certified, Decimal, Digits, Elementary, Exactness, Precision, PrecisionExhausted, Real,
    Undecided, refine,
};
use crate::table::{Head, RowWriter, Type};

type Refined<T> = Result<T, PrecisionExhausted>;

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
                self.shows_beta || self.base.values.contains_key(&Symbol::Eta),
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

    pub(super) fn optimum_head(&self, head: Head) -> Head {
        let links = self
            .repeating_columns()
            .into_iter()
            .filter_map(|column| match column {
                Repeating::Link(_, name) => Some(name),
                Repeating::Axis(_) => None,
            });
        head.reals(self.axes.iter().map(|axis| axis.name.text.as_str()))
            .located()
            .reals(links)
            .reals(
                ["iota_c", "iota_f"]
                    .into_iter()
                    .filter(|_| self.base.description == Description::Physical),
            )
            .column("regime", Type::Text)
            .reals(Optimum::<Real>::COLUMNS)
    }
}

/// What all threads share.
pub struct OptimumColumns<T> {
    repeating: Vec<(Repeating, Memo<Refined<Decimal>>)>,
    /// In the order of [`SHARED`].
    primitives: [Memo<T>; 7],
}

/// One thread's view of them.
pub struct OptimumWriter<'a, T> {
    sweep: &'a Sweep,
    digits: Digits,
    repeating: Vec<(Repeating, Cursor<'a, Refined<Decimal>>)>,
    primitives: [(bool, Cursor<'a, T>); 7],
}

impl<T: Certified> OptimumColumns<T> {
    pub fn new(sweep: &Sweep) -> Self {
        let memo = |column| match column {
            Repeating::Axis(index) => {
                Memo::new(sweep, |axis| axis.name.text == sweep.axes[index].name.text)
            }
            Repeating::Link(primitive, _) => {
                Memo::of_parameters(sweep, &sweep.base.inputs(primitive))
            }
        };
        Self {
            repeating: sweep
                .repeating_columns()
                .into_iter()
                .map(|column| (column, memo(column)))
                .collect(),
            primitives: SHARED
                .map(|primitive| Memo::of_parameters(sweep, &sweep.base.inputs(primitive))),
        }
    }

    pub fn writer<'a>(&'a self, sweep: &'a Sweep, digits: Digits) -> OptimumWriter<'a, T> {
        OptimumWriter {
            repeating: self
                .repeating
                .iter()
                .map(|(column, memo)| (*column, memo.cursor()))
                .collect_vec(),
            primitives: self
                .primitives
                .each_ref()
                .map(|memo| (memo.rows_served >= WORTH_EXACT_WORK, memo.cursor())),
            sweep,
            digits,
        }
    }
}

impl<T: Certified> OptimumWriter<'_, T> {
    /// `None` where ι_c is not below ι_f, which is no network.
    #[inline]
    pub fn links(&mut self, position: &[usize]) -> Refined<Option<Links<T>>> {
        let (sweep, precision) = (self.sweep, Precision::for_digits(self.digits));
        let network = std::cell::LazyCell::new(|| sweep.network(position));
        let mut shared = |primitive| {
            let slot = SHARED
                .iter()
                .position(|own| *own == primitive)
                .expect("it is shared");
            let (is_worth_exact_work, cursor) = &mut self.primitives[slot];
            let compute = || match is_worth_exact_work {
                true => T::enclosing(&network.value(primitive, precision)),
                false => network.value::<T>(primitive, precision).for_reuse(),
            };
            cursor.get(position, compute).clone()
        };
        let links = Links::from_fn(|symbol| match (symbol, sweep.base.description) {
            (Symbol::IotaC | Symbol::IotaF, Description::Physical) => symbol
                .definition(&mut shared, precision)
                .expect("it is tied"),
            _ => shared(symbol),
        });
        let is_ordered = sweep.base.description == Description::Physical
            || links
                .iota_c
                .compare(&links.iota_f)
                .map(std::cmp::Ordering::is_lt)
                .or_else(|_| network.is_ordered())?;
        Ok(is_ordered.then_some(links))
    }

    /// `optimum` is that of `links`, if they decide it.
    #[inline]
    pub fn write(
        &mut self,
        row: &mut RowWriter,
        position: &[usize],
        links: &Links<T>,
        optimum: Option<&Optimum<T>>,
    ) -> Refined<()> {
        let (sweep, digits) = (self.sweep, self.digits);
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
        let network = sweep.network(position);
        refine(digits, |precision| {
            let links = network.links(precision);
            row.attempt(|row| self.new_cells(row, &links, &Optimum::of(&links)?).map(drop))
        })
    }

    /// The cells that are new in every row. The result is `Unknown` if that of any cell is.
    #[inline]
    fn new_cells<N: Certified>(
        &self,
        row: &mut RowWriter,
        links: &Links<N>,
        optimum: &Optimum<N>,
    ) -> Result<Exactness, Undecided> {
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
    fn value<T: Elementary>(self, sweep: &Sweep, position: &[usize], precision: Precision) -> T {
        match self {
            Self::Axis(index) => sweep.axes[index].value(position[index]).at(precision),
            Self::Link(primitive, _) => sweep.network(position).value(primitive, precision),
        }
    }

    #[cold]
    fn cell<T: Certified>(
        self,
        sweep: &Sweep,
        position: &[usize],
        links: &Links<T>,
        digits: Digits,
    ) -> Refined<Decimal> {
        let name = match self {
            Self::Axis(index) => sweep.axes[index].name.text.as_str(),
            Self::Link(_, name) => name,
        };
        let first_try = match links.named().into_iter().find(|(own, _)| *own == name) {
            Some((_, value)) => value.clone(),
            None => self.value(sweep, position, Precision::for_digits(digits)),
        };
        Decimal::of(&first_try, digits).or_else(|_| {
            refine(digits, |precision| {
                Decimal::of(&self.value::<Real>(sweep, position, precision), digits)
            })
        })
    }
}
