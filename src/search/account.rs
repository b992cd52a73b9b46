//! The steps that all the searches for one claim may take together.
//!
//! Each method has a budget of its own, but a claim may set any number of tasks. So each also draws
//! on one account, and gets nothing once that is empty.

use std::cell::Cell;

use crate::algebra::Budget;

pub struct Account(Cell<usize>);

impl Account {
    pub fn new(steps: usize) -> Self {
        Self(Cell::new(steps))
    }

    pub fn has(&self, steps: usize) -> bool {
        self.0.get() >= steps
    }

    /// Gives the work a budget of at most this many steps, and pays for those that it uses.
    pub fn lend<T>(&self, steps: usize, work: impl FnOnce(&mut Budget) -> T) -> T {
        let lent = steps.min(self.0.get());
        let mut budget = Budget::new(lent);
        let outcome = work(&mut budget);
        self.pay(lent - budget.remaining);
        outcome
    }

    /// Lets the work draw on two thirds of what is left, so that one in vain starves no later one.
    pub fn share<T>(&self, work: impl FnOnce(&Self) -> T) -> T {
        let granted = self.0.get() / 3 * 2;
        let share = Self::new(granted);
        let outcome = work(&share);
        self.pay(granted - share.0.get());
        outcome
    }

    pub fn pay(&self, steps: usize) {
        self.0.set(self.0.get().saturating_sub(steps));
    }
}
