//! Limits a search by steps, never by time, so that it ends the same way on every machine.

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct OutOfSteps;

/// One step is about one operation on a polynomial's term.
#[derive(Debug)]
pub struct Budget {
    pub(super) remaining: usize,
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
}
