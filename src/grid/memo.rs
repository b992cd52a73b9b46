//! Computes a value once for each combination of the axes that it depends on.

use std::sync::OnceLock;

use super::Sweep;
use crate::language::Term;
use crate::model::Symbol;

/// A value that serves this many rows is worth working out the slow way, for a tighter enclosure.
pub const WORTH_EXACT_WORK: usize = 32;
/// Bounds the memory, whatever the grid.
const MAX_SHARED: usize = 1 << 16;

pub struct Memo<T> {
    /// Each axis that matters, with its stride in the key.
    strides: Vec<(usize, usize)>,
    /// For all threads. Empty if no key comes back after a different one.
    shared: Vec<OnceLock<T>>,
    /// About how many rows one computed value serves.
    pub rows_served: usize,
}

impl<T> Memo<T> {
    /// `matters` says whether the value depends on the axis with this index.
    pub fn new(sweep: &Sweep, matters: impl Fn(usize) -> bool) -> Self {
        let mut strides = Vec::new();
        let mut keys = 1;
        let mut comes_back = false;
        for (index, axis) in sweep.axes.iter().enumerate().rev() {
            if matters(index) {
                strides.push((index, keys));
                keys *= axis.points;
            } else {
                comes_back |= !strides.is_empty();
            }
        }
        let slots = if comes_back { keys.min(MAX_SHARED) } else { 0 };
        let is_forgotten = comes_back && keys > MAX_SHARED;
        let computations = if is_forgotten {
            sweep.point_count()
        } else {
            keys
        };
        Self {
            strides,
            rows_served: sweep.point_count() / computations,
            shared: (0..slots).map(|_| OnceLock::new()).collect(),
        }
    }

    pub fn of_parameters(sweep: &Sweep, inputs: &[Symbol]) -> Self {
        Self::new(sweep, |index| {
            sweep.axes[index]
                .parameter
                .is_some_and(|parameter| inputs.contains(&parameter))
        })
    }

    /// For a term in the links and the inputs.
    pub fn of_term(sweep: &Sweep, term: &Term) -> Self {
        let inputs = term.substitute(&sweep.links).variables();
        Self::new(sweep, |index| inputs.contains(&sweep.variables[index]))
    }

    pub fn is_constant(&self) -> bool {
        self.strides.is_empty()
    }

    pub fn cursor(&self) -> Cursor<'_, T> {
        Cursor {
            memo: self,
            latest: None,
        }
    }
}

/// One thread's view, which also remembers its latest value.
pub struct Cursor<'a, T> {
    memo: &'a Memo<T>,
    latest: Option<(usize, T)>,
}

impl<T> Cursor<'_, T> {
    #[inline]
    pub fn get(&mut self, position: &[usize], compute: impl FnOnce() -> T) -> &T {
        let key: usize = self
            .memo
            .strides
            .iter()
            .map(|&(axis, stride)| position[axis] * stride)
            .sum();
        if let Some(slot) = self.memo.shared.get(key) {
            return slot.get_or_init(compute);
        }
        if self
            .latest
            .as_ref()
            .is_some_and(|(latest, _)| *latest != key)
        {
            self.latest = None;
        }
        &self.latest.get_or_insert_with(|| (key, compute())).1
    }
}
