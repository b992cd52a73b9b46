//! Limits a search by steps, never by time, so that it ends the same way on every machine.

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct OutOfSteps;

/// Floating-point operations that cost as much as one exact step.
const OPERATIONS_PER_STEP: usize = 150;

/// One step is about one operation on a polynomial's term.
#[derive(Debug, Clone)]
pub struct Budget {
    pub remaining: usize,
}

impl Budget {
    pub fn new(steps: usize) -> Self {
        Self { remaining: steps }
    }

    /// Call before the work. A refusal costs nothing, so cheaper work may still follow.
    pub fn spend(&mut self, steps: usize) -> Result<(), OutOfSteps> {
        self.remaining = self.remaining.checked_sub(steps).ok_or(OutOfSteps)?;
        Ok(())
    }

    pub fn spend_on_doubles(&mut self, operations: usize) -> Result<(), OutOfSteps> {
        self.spend(1 + operations / OPERATIONS_PER_STEP)
    }
}
